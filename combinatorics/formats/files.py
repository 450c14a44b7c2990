"""The one place that decodes users' files, and the one that writes them."""

import codecs
import errno
import io
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from combinatorics.errors import InputError
from combinatorics.formats.unpacking import CHUNK, unpacked
from combinatorics.runtime import limits

PathLike = str | os.PathLike[str]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_MARKUP = {"phyloxml": "phyloXML", "nexml": "NeXML", "html": "HTML"}


def brief_path(path: PathLike) -> str:
    name = os.fspath(path)
    return repr(name) if not name else name if len(name) < 200 else name[:60] + "..."


def opened(path: PathLike) -> BinaryIO:
    try:
        return open(path, "rb")
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror
        raise InputError(f"cannot read {brief_path(path)}: {cause}") from None


def byte_chunks(stream: BinaryIO, name: str) -> Iterator[bytes]:
    """The bytes of a stream, unpacked if they are compressed, a megabyte at a time."""

    def as_stored() -> Iterator[bytes]:
        try:
            while chunk := stream.read(CHUNK):
                yield chunk
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from None

    size = 0
    for chunk in unpacked(as_stored(), name):
        limits.FILE_BYTES.enforce(size := size + len(chunk), f"{name} is too large")
        yield chunk


def read_bytes(path: PathLike) -> bytes:
    with opened(path) as stream:
        return b"".join(byte_chunks(stream, brief_path(path)))


class _Decoder:
    """Turns the chunks of one file into text, in the encoding that its first bytes show."""

    def __init__(self, head: bytes, name: str) -> None:
        self.name, self.bytes_read, self.line = name, 0, 1
        self.encoding = next((known for mark, known in _MARKS if head.startswith(mark)), "utf-8")
        if self.encoding == "utf-8" and b"\0" in head[:2]:
            self.encoding = "utf-16-le" if head[0] else "utf-16-be"
        self.codec = codecs.getincrementaldecoder(self.encoding)()
        self.line_ends = io.IncrementalNewlineDecoder(None, translate=True)

    def text(self, data: bytes, final: bool) -> str:
        self.bytes_read += len(data)
        try:
            text = self.codec.decode(data, final)
        except UnicodeDecodeError as error:
            if self.encoding != "utf-8":
                place = self.bytes_read - len(error.object) + error.start
                cause = f"byte {place} is not valid {self.encoding.upper()}"
                raise InputError(f"{self.name} is damaged or cut short: {cause}") from None
            # Only ASCII carries meaning in our formats, so any code page gives the same result.
            self.encoding = "a legacy code page"
            self.codec = codecs.getincrementaldecoder("cp1252")("replace")
            text = self.codec.decode(error.object.replace(codecs.BOM_UTF8, b""))
        text = tidy(self.line_ends.decode(text, final))
        if "\0" in text:
            line = self.line + text.count("\n", 0, text.index("\0"))
            cause = "a zero byte; this is not text in one encoding"
            raise InputError(f"{self.name}, line {line}: {cause}")
        self.line += text.count("\n") if "\n" in text else 0
        return text


def decode(data: bytes, name: str) -> tuple[str, str]:
    """The text, with LF line ends and no byte-order mark, and the encoding that it had."""
    decoder = _Decoder(data, name)
    return decoder.text(data, final=True), decoder.encoding


def text_chunks(stream: BinaryIO, name: str) -> Iterator[str]:
    """The text of a stream, as `decode` gives it, without ever holding it all."""
    decoder = None
    for chunk in byte_chunks(stream, name):
        decoder = decoder or _Decoder(chunk, name)
        yield decoder.text(chunk, final=False)
    if decoder:
        yield decoder.text(b"", final=True)


def tidy(text: str) -> str:
    """Drop byte-order marks (joined files have several) and the DOS end mark; use LF."""
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def refuse_markup(text: str, name: str, advice: str) -> None:
    """An XML or HTML document is named, so that no text inside it is taken for data."""
    if re.match(r"\s*<(\?xml|!--|!doctype|[a-z][\w:]*(\s+[\w:]+=|>\s*<))", text, re.IGNORECASE):
        root = re.search(rf"<(?:\w+:|!doctype )?({'|'.join(_MARKUP)})\b", text[:4096].lower())
        raise InputError(f"{name} is {_MARKUP[root[1]] if root else 'XML'}; {advice}")


def _descriptor(path: PathLike) -> int | None:
    """The open descriptor that a name such as /dev/stdout or /dev/fd/3 stands for."""
    for _ in range(40):
        folder, last = os.path.split(path)
        if re.fullmatch(rf"/(dev|proc/{os.getpid()}(/task/\d+)?)/fd", os.path.realpath(folder)):
            return int(last) if re.fullmatch("[0-9]{1,9}", last) else None
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def atomic_write(path: PathLike, overwrite: bool) -> Iterator[BinaryIO]:
    """A stream whose content reaches `path` whole or not at all.

    Without `overwrite`, an existing file with other content is kept and an error raised.
    """
    import filecmp
    from pathlib import Path

    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        if not os.path.basename(path) and not target.is_dir():
            raise FileNotFoundError(errno.ENOENT, "")
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "it is a folder")
        if (descriptor := _descriptor(path)) is not None:
            with open(descriptor, "wb", closefd=False) as device:  # as the shell opened it
                yield device
            return
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # a pipe or device must not be replaced
                yield device
            return
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                if filecmp.cmp(draft, target, shallow=False):
                    return
                if not overwrite:
                    raise InputError(
                        f"{brief_path(path)} exists with other content and was kept; "
                        "use --force to replace it"
                    )
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            if os.path.exists(draft):
                with suppress(OSError):  # Windows does not delete a read-only file
                    os.chmod(draft, stat.S_IRUSR | stat.S_IWUSR)
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror
        raise InputError(f"cannot write {brief_path(path)}: {cause}") from None
