"""Start a process that serves this one through two pipes, and that ends with it.

It is a fork where that is safe, since a fork starts at once. Otherwise it is a fresh interpreter
that runs only our own code, so a user's script needs no guard for it.
"""

import contextvars
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import IO, NoReturn, cast

from combinatorics.errors import WorkerCrashed
from combinatorics.runtime import budget
from combinatorics.runtime.lifeline import end_with_parent

Serve = Callable[[IO[bytes], IO[bytes]], None]  # it reads tasks, and writes answers
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import main; main()"
_READY = b"treeblocks: the answers begin here\n"
_SECONDS_TO_START = 30.0  # by the wall clock
_silent_programs: set[str] = set()  # where Python is embedded, sys.executable may be anything


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def start_reader(read: Callable[[], None]) -> threading.Thread:
    """A thread that only reads from a process. It holds no lock of others, so a fork stays safe."""
    reader = threading.Thread(target=read, name=__name__, daemon=True)
    try:
        reader.start()
    except RuntimeError as error:
        raise OSError(error) from None
    return reader


def _may_fork() -> bool:
    me = threading.current_thread()
    others = (x for x in threading.enumerate() if x is not me and x.name != __name__)
    return sys.platform == "linux" and me is threading.main_thread() and not any(others)


class Process:
    """It runs `serve`, and shares `descriptors`. `OSError` if it cannot be started."""

    tasks: IO[bytes]
    answers: IO[bytes]

    def __init__(self, serve: Serve, *descriptors: int) -> None:
        self._spawned: subprocess.Popen[bytes] | None = None
        with ExitStack() as theirs, ExitStack() as ours:
            lifeline, held = _pipe(theirs, ours)
            if _may_fork():
                (tasks, to_tasks), (from_answers, answers) = (
                    _pipe(theirs, ours),
                    _pipe(ours, theirs),
                )
                self._pid = _fork(serve, tasks, answers, lifeline.fileno(), descriptors)
                self.tasks, self.answers = to_tasks, from_answers
            else:
                self._spawn(serve, lifeline.fileno(), descriptors)
            self._held = held
            ours.pop_all()

    def _spawn(self, serve: Serve, lifeline: int, descriptors: tuple[int, ...]) -> None:
        if not sys.executable or sys.executable in _silent_programs:
            raise OSError("there is no interpreter to start")
        self._spawned = spawned = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=descriptors if sys.platform == "win32" else (lifeline, *descriptors),
        )
        self.tasks = cast(IO[bytes], spawned.stdin)
        self.answers = cast(IO[bytes], spawned.stdout)
        try:
            self.send((serve, os.getpid(), lifeline))
            self._await_start()
        except BaseException:
            spawned.kill()
            spawned.wait()
            with suppress(OSError):
                self.tasks.close()
            raise

    def _await_start(self) -> None:
        """Pass whatever the interpreter prints while it starts."""
        ready, seconds = threading.Event(), min(_SECONDS_TO_START, max(budget.clock_left(), 0))

        def read() -> None:
            if any(line.endswith(_READY) for line in self.answers):
                ready.set()
            else:
                self.answers.close()

        reader = start_reader(read)
        reader.join(seconds)
        if reader.is_alive() and seconds == _SECONDS_TO_START:
            _silent_programs.add(sys.executable)
        if not ready.is_set():
            raise OSError("the interpreter did not start")

    def send(self, task: object) -> None:
        with suppress(OSError):  # it has ended, as the wait for its answer will show
            self.tasks.write(pickle.dumps(task))
            self.tasks.flush()

    def is_alive(self) -> bool:
        if self._spawned:
            return self._spawned.poll() is None
        with suppress(ChildProcessError):
            return not os.waitid(os.P_PID, self._pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        return False

    def kill(self) -> int:
        """Its exit status, or minus the signal that ended it; 0 if the system does not tell."""
        status = 0
        if self._spawned:
            self._spawned.kill()
            status = self._spawned.wait()
        elif self._pid:
            pid, self._pid = self._pid, 0
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        self._held.close()
        with suppress(OSError):
            self.tasks.close()
        return status


def crash(status: int) -> WorkerCrashed:
    """The error for a process that ended unasked, with this result of `Process.kill`."""
    names = {-number: number.name for number in signal.Signals}
    how = names.get(status, f"exit status {status}" if status else "cause unknown")
    hint = "; it was stopped, or ran out of memory" if how in ("SIGKILL", "SIGTERM") else ""
    return WorkerCrashed(f"a worker process crashed ({how}){hint}")


def _pipe(reader: ExitStack, writer: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    """Its two ends. Neither has the number of a standard stream, even if that one is closed."""
    with ExitStack() as standard:
        while min(ends := os.pipe()) <= 2:
            for end in ends:
                standard.callback(os.close, end)
    return reader.enter_context(open(ends[0], "rb")), writer.enter_context(open(ends[1], "wb"))


def _fork(
    serve: Serve, tasks: IO[bytes], answers: IO[bytes], lifeline: int, shared: tuple[int, ...]
) -> int:
    parent = os.getpid()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # numpy's threads
        if pid := os.fork():
            return pid
    try:
        # Inherited files are pointed at nothing, so that no reader of them waits for this process.
        kept = {tasks.fileno(), answers.fileno(), lifeline, *shared}
        point_at_nothing(*set(map(int, os.listdir("/proc/self/fd"))) - kept)
        become_worker(parent, lifeline)
        contextvars.Context().run(serve, tasks, answers)
    finally:
        os._exit(1)


def point_at_nothing(*descriptors: int) -> None:
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in descriptors:
        os.dup2(nothing, descriptor)


def become_worker(parent: int, lifeline: int) -> None:
    """From now on this process leaves Ctrl-C to its parent, and ends with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    end_with_parent(parent, lifeline)


def main() -> NoReturn:
    """The start of a fresh interpreter. It takes its standard input and output for itself alone."""
    try:
        tasks, answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
        point_at_nothing(0, 1)
        serve, parent, lifeline = pickle.load(tasks)
        become_worker(parent, lifeline)
        answers.write(_READY)
        answers.flush()
        serve(tasks, answers)
    finally:
        os._exit(1)
