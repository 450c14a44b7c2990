"""Standard streams that may be closed, full, or a pipe whose reader has gone."""

import errno
import io
import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class Outlet(io.RawIOBase):
    """An output that falls silent at its first failure, after telling `failed` of it."""

    def __init__(self, raw: io.RawIOBase, failed: Callable[[OSError], None]) -> None:
        self.raw, self.failed, self.silent = raw, failed, False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self.raw.fileno()

    def isatty(self) -> bool:
        return self.raw.isatty()

    def write(self, data: "ReadableBuffer") -> int | None:
        if not self.silent:
            try:
                return self.raw.write(data)
            except OSError as error:
                self.silent = True
                self.failed(error)
        return memoryview(data).nbytes


def output_failure(stop_with_reader: bool) -> Callable[[OSError], None]:
    """What a failure of standard output means. That nobody reads on is no error."""

    def failed(error: OSError) -> None:
        if error.errno == errno.EBADF:
            raise OSError(errno.EBADF, "standard output is closed")
        # Windows reports a closed pipe as EINVAL.
        if not isinstance(error, ConnectionError) and error.errno != errno.EINVAL:
            raise error
        if stop_with_reader:
            raise BrokenPipeError

    return failed


def _guarded(number: int, old: TextIO | None, failed: Callable[[OSError], None]) -> TextIO:
    """Always buffered, and never stopped by a character that the terminal lacks."""
    raw = open(number, "wb", buffering=0, closefd=False)  # noqa: SIM115
    return io.TextIOWrapper(
        io.BufferedWriter(Outlet(raw, failed)),
        old.encoding if old else "utf-8",
        "backslashreplace",
        line_buffering=number == 2 or raw.isatty(),
    )


def guard_streams(stop_with_reader: bool) -> None:
    """Replace standard output and standard error. A remark that cannot be shown is dropped."""
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:  # hold the number, or the next file that is opened would get it
            os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    sys.stdout = _guarded(1, sys.stdout, output_failure(stop_with_reader))
    sys.stderr = _guarded(2, sys.stderr, lambda _: None)
