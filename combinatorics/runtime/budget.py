"""One budget for all optional work: probes, samples, and searches for a proof.

A budget counts seconds of CPU time, so a busy machine gets as far as an idle one. A deadline counts
by the wall clock; it serves `--timeout`. Both nest, and both are cooperative: a long loop calls
`check`. What must stop even inside one huge operation runs in another process (`isolation`).

>>> with limited(0):
...     check()
Traceback (most recent call last):
combinatorics.runtime.budget.OutOfTime: the time for this work is up
"""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from combinatorics.errors import InputError, LimitError

_cpu_end: ContextVar[float] = ContextVar("end of the budget", default=math.inf)
_clock_end: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(LimitError):
    """The budget is spent, or the deadline has passed. Nothing follows about the mathematics."""

    def __init__(self, message: str = "the time for this work is up") -> None:
        super().__init__(message)


class _Elsewhere(threading.local):
    seconds = 0.0


_elsewhere = _Elsewhere()


def cpu_used() -> float:
    """The seconds of CPU time of this thread, and of the processes that have worked for it."""
    return time.thread_time() + _elsewhere.seconds


def charge(seconds: float) -> None:
    """Count CPU time that another process has spent on behalf of this thread."""
    _elsewhere.seconds += seconds


@contextmanager
def _ending_by(end: ContextVar[float], moment: float) -> Iterator[None]:
    token = end.set(min(moment, end.get()))
    try:
        yield
    finally:
        end.reset(token)


@contextmanager
def limited(seconds: float) -> Iterator[None]:
    """Meanwhile there are so many seconds of CPU time, or what is left of an outer budget."""
    with _ending_by(_cpu_end, cpu_used() + seconds):
        yield


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """Meanwhile all work ends after so many seconds by the wall clock; with None, it need not."""
    if seconds is not None and not seconds > 0:
        raise InputError(f"a timeout is a positive number of seconds, not {seconds}")
    with _ending_by(_clock_end, math.inf if seconds is None else time.monotonic() + seconds):
        yield


def cpu_left() -> float:
    """The seconds of CPU time that are left; infinite outside any budget."""
    end = _cpu_end.get()
    return end if end == math.inf else end - cpu_used()


def clock_left() -> float:
    """The seconds until the deadline; infinite if there is none."""
    return _clock_end.get() - time.monotonic()


def left() -> float:
    """The seconds until either the budget or the deadline ends the work."""
    return min(cpu_left(), clock_left())


def check() -> None:
    """Raise `OutOfTime` if no time is left. Call it where no table is half written."""
    if left() <= 0:
        raise OutOfTime
