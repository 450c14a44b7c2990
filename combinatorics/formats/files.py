"""The one place that decodes users' files, and the one that writes them."""

import codecs
import errno
import filecmp
import gzip
import io
import os
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from combinatorics import limits
from combinatorics.errors import InputError

PathLike = str | os.PathLike[str]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"%PDF": "a PDF file",
    b"{\\rtf": "a rich-text file",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
}


def _limited(stream: io.BufferedIOBase | BinaryIO, name: str) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(2**26):
        if not chunks and b"\0" * 64 in chunk[:4096]:
            raise InputError(f"{name} is not a text file")
        chunks.append(chunk)
        limits.FILE_BYTES.enforce(size := size + len(chunk), f"{name} is too large")
    return b"".join(chunks)


def read_stream(stream: BinaryIO, name: str) -> bytes:
    """All bytes of a stream, unpacked if it is gzip."""
    data = _limited(stream, name)
    if data.startswith(b"\x1f\x8b"):
        try:
            return _limited(gzip.GzipFile(fileobj=io.BytesIO(data)), name)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{name} is a gzip file that is damaged or cut short") from None
    return data


def read_bytes(path: PathLike) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, os.fspath(path))
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror
        raise InputError(f"cannot read {brief_path(path)}: {cause}") from None


def brief_path(path: PathLike) -> str:
    name = os.fspath(path)
    return repr(name) if not name else name if len(name) < 200 else name[:60] + "..."


def decode(data: bytes, name: str) -> tuple[str, str]:
    """The text, with LF line ends and no byte-order mark, and the encoding that it had."""
    for start, what in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"{name} is {what}; save it as plain text")
    encoding = next((known for mark, known in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            cause = f"byte {error.start} is not valid {encoding.upper()}"
            raise InputError(f"{name} is damaged or cut short: {cause}") from None
        # Only ASCII carries meaning in our formats, so any code page gives the same result.
        encoding = "a legacy code page"
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: a zero byte; this is not text in one encoding")
    return tidy(text), encoding


def tidy(text: str) -> str:
    """Drop byte-order marks (joined files have several) and the DOS end mark; use LF."""
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


@contextmanager
def atomic_write(path: PathLike, overwrite: bool) -> Iterator[BinaryIO]:
    """A stream whose content reaches `path` whole or not at all.

    Without `overwrite`, an existing file with other content is kept and an error raised.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        if not os.path.basename(path) and not target.is_dir():
            raise FileNotFoundError(errno.ENOENT, "")
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "it is a folder")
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
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror
        raise InputError(f"cannot write {brief_path(path)}: {cause}") from None
