"""Tell a file's kind by its first bytes: unpack what Python can, and name what is not text."""

import io
import re
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, TYPE_CHECKING

from combinatorics.errors import InputError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK = 2**20
_PACKED = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ|\x5d\x00\x00..\xff{8}",
    "zip": rb"PK\x03\x04",
}
_FOREIGN = {
    rb".{257}ustar(\x0000|  \x00)": "a tar archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    rb"\x04\x22\x4d\x18": "compressed with lz4; unpack it first",
    rb"\x1f\x9d": "compressed with compress; unpack it first",
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"Rar!\x1a": "a RAR archive; unpack it first",
    rb"%PDF": "a PDF file; save it as plain text",
    rb"\{\\rtf": "a rich-text file; save it as plain text",
    rb"\xd0\xcf\x11\xe0": "an office document; save it as plain text or CSV",
    rb"RD[XA][23]\n|X\n\x00\x00\x00": "an R data file; save it as plain text",
    rb"\x93NUMPY|\x80[\x04\x05]\x95|PAR1\x15|\x89HDF": "a binary data file; save it as plain text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, not text",
    rb".*?\x00{64}": "not a text file",
}


class _Joined(io.RawIOBase):
    """Chunks of bytes as a stream."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        room, rest = memoryview(buffer), self.rest or memoryview(next(self.chunks, b""))
        size = min(len(room), len(rest))
        room[:size], self.rest = rest[:size], rest[size:]
        return size


def unpacked(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The chunks of a file, out of up to three layers of compression."""
    for _ in range(4):
        first = next(chunks, b"")
        head, chunks = first[:4096], chain([first], chunks)
        kind = next((k for k, mark in _PACKED.items() if re.match(mark, head, re.DOTALL)), None)
        if kind is None:
            for mark, what in _FOREIGN.items():
                if re.match(mark, head, re.DOTALL):
                    raise InputError(f"{name} is {what}")
            return chunks
        chunks = _inflated(io.BufferedReader(_Joined(chunks)), kind, name)
    raise InputError(f"{name} is compressed over and over; unpack it first")


def _inflated(stream: IO[bytes], kind: str, name: str) -> Iterator[bytes]:
    try:
        with ExitStack() as stack, _opened(stream, kind, name, stack) as inner:
            while chunk := inner.read(CHUNK):
                yield chunk
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise InputError(f"{name} is a {kind} file, which this Python cannot unpack") from None
    except Exception:  # each of the modules has errors of its own
        raise InputError(f"{name} is a {kind} file that is damaged or cut short") from None


def _opened(
    stream: IO[bytes], kind: str, name: str, stack: ExitStack
) -> IO[bytes] | io.BufferedIOBase:
    if kind == "gzip":
        import gzip

        return gzip.GzipFile(fileobj=stream)
    if kind == "bzip2":
        import bz2

        return bz2.BZ2File(stream)
    if kind == "xz":
        import lzma

        return lzma.LZMAFile(stream)
    import shutil
    import tempfile
    import zipfile

    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)  # a zip archive is read from its end
    archive = zipfile.ZipFile(copy)
    files = [x for x in archive.infolist() if not re.search(r"/$|^__MACOSX/", x.filename)]
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError(f"{name} is an office document; save it as plain text or CSV")
    if len(files) != 1:
        raise InputError(f"{name} is a zip archive of {len(files)} files; unpack it first")
    if files[0].flag_bits & 1:
        raise InputError(f"{name} is a zip archive with a password; unpack it first")
    return archive.open(files[0])
