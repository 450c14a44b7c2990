"""Run work in another process, so that a budget can stop it even inside one huge operation.

A task is a generator function. What it has yielded by the time that it is stopped is not lost. Its
arguments, its results and its errors travel by pickle. A process that has finished its task is kept
for the next one, with all that it has imported and remembered. Where no process can be started,
the task runs in this one, and only `budget.check` stops it.

>>> from itertools import repeat
>>> with Job(repeat, "term", 2, seconds=5) as job:
...     list(job)
['term', 'term']
"""

import atexit
import contextvars
import math
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import IO, Generic, Self, TypeVar, TypeVarTuple

from combinatorics.runtime import budget, progress
from combinatorics.runtime.processes import Process, cores, crash, start_reader

R = TypeVar("R")
Args = TypeVarTuple("Args")
_GRACE = 0.5  # seconds past its budget in which a task may still stop by itself
_MOST_IDLE = 3
# "result", "progress", "error", "done" or "lost"; its content, pickled; and the CPU time so far.
_Message = tuple[str, bytes, float]
_is_serving = contextvars.ContextVar("is serving", default=False)


def has_spare_core() -> bool:
    """Whether two jobs may well run at once. A process that serves another has no core to spare."""
    return cores() > 1 and not _is_serving.get()


def _serve(tasks: IO[bytes], answers: IO[bytes]) -> None:
    """The loop of the other process. It ends when its input does."""
    last_report = begun = 0.0

    def send(kind: str, content: object = None) -> None:
        answers.write(pickle.dumps((kind, pickle.dumps(content), budget.cpu_used() - begun)))
        answers.flush()

    def report(*state: object) -> None:
        nonlocal last_report
        if time.monotonic() > last_report + 0.1:
            last_report = time.monotonic()
            send("progress", state)

    progress.listener.set(report)
    _is_serving.set(True)
    while True:
        work, cpu, clock, digits = pickle.load(tasks)
        begun = budget.cpu_used()
        sys.set_int_max_str_digits(digits)
        _kill_after(min(cpu, clock) + _GRACE)
        try:
            with budget.limited(cpu), budget.deadline(max(clock, 1e-9)):
                task, args = pickle.loads(work)
                for result in task(*args):
                    send("result", result)
        except Exception as error:
            error.add_note(traceback.format_exc())
            try:
                pickle.loads(pickle.dumps(error))
            except Exception:
                error = RuntimeError(traceback.format_exc())
            send("error", error)
        else:
            send("done")
        _kill_after(math.inf)


def _kill_after(seconds: float) -> None:
    """Have the system end this process after so much more CPU time."""
    if sys.platform != "win32":
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, max(seconds, 1e-3) if seconds < 10**8 else 0)


_idle: list[Process] = []
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def dismiss() -> None:
    """End the processes that wait for a task."""
    while _idle:
        _idle.pop().kill()


def _process() -> Process:
    with suppress(IndexError):
        while not (waiting := _idle.pop()).is_alive():
            waiting.kill()
        return waiting
    return Process(_serve)


def can_travel(*things: object) -> bool:
    """Whether these can be the arguments of a task. A user's own Python code cannot.

    It would go by its name, to a process that may hold an older module or other globals.
    """
    from combinatorics.runtime.user_code import user_code_in

    try:
        return not user_code_in(things)
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
        return False


def _run_here(
    task: Callable[[*Args], Iterable[R]], args: tuple[*Args], seconds: float
) -> Iterator[R]:
    """The results of a task, whose budget does not bind those who receive them."""

    def results() -> Generator[R, None, None]:
        with budget.limited(seconds):
            budget.check()  # the wait for a process may have taken all the time
            yield from task(*args)

    context, running = contextvars.copy_context(), results()
    try:
        with suppress(StopIteration):
            while True:
                yield context.run(running.__next__)
    finally:
        context.run(running.close)


class Job(Generic[R]):
    """task(*args), begun at once with so many `seconds` of CPU time, within any outer budget.

    Iterating gives its results as they come. An error of the task is raised again;
    `OutOfTime` if it had to be stopped, and `WorkerCrashed` if its process ended in any other way.
    Leaving the `with` block stops it.
    """

    def __init__(
        self, task: Callable[[*Args], Iterable[R]], *args: *Args, seconds: float = math.inf
    ) -> None:
        work = pickle.dumps((task, args))
        cpu = min(seconds, budget.cpu_left())
        self._messages: queue.SimpleQueue[_Message] = queue.SimpleQueue()
        self._arrival, self._charged = threading.Event(), 0.0
        self._process: Process | None = None
        self._here: Iterator[R] | None = None
        try:
            self._process = process = _process()
            start_reader(lambda: self._read(process.answers))
        except OSError:
            self.stop()
            self._here = _run_here(task, args, seconds)
            return
        self._allowed, self._begun, clock = cpu, time.monotonic(), budget.clock_left()
        if sys.platform == "win32":  # it has no timer of CPU time
            clock = min(clock, 2 * cpu)
        self._end = self._begun + clock
        process.send((work, cpu, clock, sys.get_int_max_str_digits()))

    def _read(self, answers: IO[bytes]) -> None:
        kind = ""
        while kind not in ("done", "error", "lost"):
            try:
                kind, content, spent = pickle.load(answers)
            except (EOFError, OSError, pickle.UnpicklingError):
                kind, content, spent = "lost", pickle.dumps(None), 0.0
                answers.close()
            self._messages.put((kind, content, spent))
            self._arrival.set()

    def _is_ready(self) -> bool:
        return bool(self._here) or not self._messages.empty() or time.monotonic() >= self._end

    def _received(self) -> Iterator[R]:
        """The results that have come. The job is over once it has no process."""
        if self._here:
            with self:
                yield from self._here
            return
        if self._messages.empty():
            self.stop()
            raise budget.OutOfTime
        kind, pickled, spent = self._messages.get()
        budget.charge(max(spent - self._charged, 0))
        self._charged, content = spent, pickle.loads(pickled)
        if kind == "result":
            yield content
        elif kind == "progress":
            progress.report(*content)
        elif kind == "lost":
            raise self._why_lost()
        else:
            if self._process and len(_idle) < _MOST_IDLE:
                _idle.append(self._process)
                self._process = None
            self.stop()
            if kind == "error":
                raise content

    def _why_lost(self) -> Exception:
        status, self._process = self._process.kill() if self._process else 0, None
        by_timer = sys.platform != "win32" and status == -signal.SIGPROF
        if by_timer or (not status and time.monotonic() >= self._begun + self._allowed):
            budget.charge(max(self._allowed - self._charged, 0) if self._allowed < math.inf else 0)
            return budget.OutOfTime()
        return crash(status)

    @property
    def is_over(self) -> bool:
        return not (self._process or self._here)

    def __iter__(self) -> Iterator[R]:
        while not self.is_over:
            yield from first_ready([self]).results_so_far()

    def results_so_far(self) -> Iterator[R]:
        """What has come, without waiting for more."""
        while not self.is_over and self._is_ready():
            yield from self._received()

    def stop(self) -> None:
        if self._process:
            self._process.kill()
        self._process = self._here = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.stop()


def first_ready(jobs: Sequence[Job[R]]) -> Job[R]:
    """Wait until one of these jobs, of which none is over, has something to say."""
    wait_for_any(jobs, math.inf)
    return next(job for job in jobs if job._is_ready())


def wait_for_any(jobs: Sequence[Job[R]], seconds: float) -> None:
    """As `first_ready`, but for at most so many seconds by the wall clock."""
    arrival, end = threading.Event(), time.monotonic() + seconds
    for job in jobs:
        job._arrival = arrival
    while time.monotonic() < end:
        arrival.clear()
        if any(job._is_ready() for job in jobs):
            return
        arrival.wait(0.05)


def _once(task: Callable[[*Args], R], args: tuple[*Args]) -> Iterator[R]:
    yield task(*args)


def within(seconds: float, task: Callable[[*Args], R], *args: *Args) -> R:
    """task(*args), or `OutOfTime` after so many seconds of CPU time.

    If the task cannot travel it runs here, where only `budget.check` stops it.

    >>> within(5, pow, 2, 10)
    1024
    """
    if not can_travel(task, args):
        with budget.limited(seconds):
            return task(*args)
    with Job(_once, task, args, seconds=seconds) as job:
        (result,) = job
    return result
