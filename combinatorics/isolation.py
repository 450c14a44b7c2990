"""Run work in another process, so that a budget can stop it even inside one huge operation.

A task is a generator function. What it has yielded by the time that it is stopped is not lost. Its
arguments, its results and its errors travel by pickle. A process that has finished its task is kept
for the next one, with all that it has imported and remembered.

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
import subprocess
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import IO, Generic, Self, TypeVar, TypeVarTuple, cast

from combinatorics import budget, progress
from combinatorics.errors import InputError

R = TypeVar("R")
Args = TypeVarTuple("Args")
_GRACE = 0.5  # seconds past its budget in which a task may still stop by itself
_MOST_IDLE = 3
_START = "import sys; sys.path[:] = sys.argv[1:]; from combinatorics.isolation import main; main()"
# "result", "progress", "error", "done" or "lost"; its content, pickled; and the CPU time so far.
_Message = tuple[str, bytes, float]
_is_serving = contextvars.ContextVar("is serving", default=False)


def has_spare_core() -> bool:
    """Whether two jobs may well run at once. A process that serves another has no core to spare."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return cores > 1 and not _is_serving.get()


def _serve(tasks: IO[bytes], answers: IO[bytes]) -> None:
    """The loop of the other process. It ends when its input does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process deals with it
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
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


def _die_with_parent() -> None:
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG


def main() -> None:
    """The start of a fresh interpreter that serves on its standard input and output."""
    _die_with_parent()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, BrokenPipeError):
        _serve(sys.stdin.buffer, answers)


class _Process:
    """A process that serves tasks. It is a fork where that is safe, since a fork starts at once."""

    def __init__(self) -> None:
        self._spawned: subprocess.Popen[bytes] | None = None
        if sys.platform == "linux" and _is_alone():
            self._pid, self.tasks, self.answers = _forked()
            return
        self._spawned = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.tasks = cast(IO[bytes], self._spawned.stdin)
        self.answers = cast(IO[bytes], self._spawned.stdout)

    def is_alive(self) -> bool:
        if self._spawned:
            return self._spawned.poll() is None
        with suppress(ChildProcessError):
            return not os.waitid(os.P_PID, self._pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        return False

    def kill(self) -> None:
        if self._spawned:
            self._spawned.kill()
            self._spawned.wait()
        else:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self._pid, signal.SIGKILL)
                os.waitpid(self._pid, 0)
        with suppress(OSError):
            self.tasks.close()


def _is_alone() -> bool:
    """Whether no thread runs but this one and our own readers, which hold no lock of others."""
    me = threading.current_thread()
    others = (x for x in threading.enumerate() if x is not me and x.name != __name__)
    return me is threading.main_thread() and not any(others)


def _forked() -> tuple[int, IO[bytes], IO[bytes]]:
    (task_end, task_start), (answer_end, answer_start) = os.pipe(), os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # numpy's threads
        pid = os.fork()
    if pid:
        os.close(task_end)
        os.close(answer_start)
        return pid, open(task_start, "wb"), open(answer_end, "rb")
    try:
        _die_with_parent()
        # Inherited files are pointed at nothing, so that no reader of them waits for this process.
        nothing = os.open(os.devnull, os.O_RDWR)
        for inherited in set(map(int, os.listdir("/proc/self/fd"))) - {task_end, answer_start}:
            os.dup2(nothing, inherited)
        with open(task_end, "rb") as tasks, open(answer_start, "wb") as answers:
            contextvars.Context().run(_serve, tasks, answers)
    finally:
        os._exit(0)


_idle: list[_Process] = []
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def dismiss() -> None:
    """End the processes that wait for a task."""
    while _idle:
        _idle.pop().kill()


def _process() -> _Process:
    with suppress(IndexError):
        while not (waiting := _idle.pop()).is_alive():
            waiting.kill()
        return waiting
    return _Process()


def can_travel(*things: object) -> bool:
    """Whether these can be the arguments of a task. A user's own Python code cannot.

    It would go by its name, to a process that may hold an older module or other globals.
    """
    from combinatorics.user_code import user_code_in

    try:
        return not user_code_in(things)
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
        return False


class Job(Generic[R]):
    """task(*args), begun at once with so many `seconds` of CPU time, within any outer budget.

    Iterating gives its results as they come. An error of the task is raised again, and
    `OutOfTime` if it had to be stopped. Leaving the `with` block stops it.
    """

    def __init__(
        self, task: Callable[[*Args], Iterable[R]], *args: *Args, seconds: float = math.inf
    ) -> None:
        work = pickle.dumps((task, args))
        cpu, clock = min(seconds, budget.cpu_left()), budget.clock_left()
        if sys.platform == "win32":  # it has no timer of CPU time
            clock = min(clock, 2 * cpu)
        self._end, self._is_limited = time.monotonic() + clock, min(cpu, clock) < math.inf
        self._allowed, self._charged = cpu if cpu < math.inf else 0, 0.0
        self._messages: queue.SimpleQueue[_Message] = queue.SimpleQueue()
        self._process: _Process | None = _process()
        self._arrival = threading.Event()
        with suppress(BrokenPipeError):  # the reader will say so
            self._process.tasks.write(
                pickle.dumps((work, cpu, clock, sys.get_int_max_str_digits()))
            )
            self._process.tasks.flush()
        reading = threading.Thread(target=self._read, args=(self._process.answers,), name=__name__)
        reading.daemon = True
        reading.start()

    def _read(self, answers: IO[bytes]) -> None:
        kind = ""
        while kind not in ("done", "error", "lost"):
            try:
                kind, content, spent = pickle.load(answers)
            except (EOFError, OSError, pickle.UnpicklingError):
                kind, content, spent = "lost", pickle.dumps(None), self._allowed
                answers.close()
            self._messages.put((kind, content, spent))
            self._arrival.set()

    def _is_ready(self) -> bool:
        return not self._messages.empty() or time.monotonic() >= self._end

    def _received(self) -> Iterator[R]:
        """The results that have come. The job is over once it has no process."""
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
            self.stop()
            if self._is_limited:
                raise budget.OutOfTime
            raise InputError("our second process was stopped, or ran out of memory")
        else:
            if self._process and len(_idle) < _MOST_IDLE:
                _idle.append(self._process)
                self._process = None
            self.stop()
            if kind == "error":
                raise content

    @property
    def is_over(self) -> bool:
        return self._process is None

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
            self._process = None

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
