"""A second process for long arithmetic, which holds Python's lock and so cannot use a thread.

It is a fresh interpreter that runs only our own tasks, so a user's script needs no guard for it.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, TypeVar, TypeVarTuple

from combinatorics.errors import InputError

R = TypeVar("R")
Args = TypeVarTuple("Args")
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from combinatorics.second_core import serve; serve()"
)


class SecondCore:
    """It takes one task at a time."""

    def __init__(self, tasks: IO[bytes], answers: IO[bytes]) -> None:
        self._tasks, self._answers = tasks, answers

    def start(self, task: Callable[[*Args], R], *args: *Args) -> Callable[[], R]:
        """Begin task(*args). The function that is returned waits for its result."""
        with suppress(BrokenPipeError):  # the wait will say so
            self._tasks.write(pickle.dumps((task, args)))
            self._tasks.flush()

        def result() -> R:
            try:
                answer: R | Exception = pickle.load(self._answers)
            except (EOFError, pickle.UnpicklingError):
                raise InputError("our second process was stopped, or ran out of memory") from None
            if isinstance(answer, Exception):
                raise answer
            return answer

        return result


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process deals with it
    while True:  # until it is killed, or its input ends
        task, args = pickle.load(sys.stdin.buffer)
        try:
            answer = task(*args)
        except OSError as error:
            answer = error
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


@contextmanager
def second_core(*descriptors: int) -> Iterator[SecondCore | None]:
    """None where there is no such core, or the process cannot start. It shares `descriptors`."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    process = core = None
    try:
        if os.name == "posix" and cores > 1:
            with suppress(OSError, InputError):
                process = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    pass_fds=descriptors,
                )
                assert process.stdin
                assert process.stdout
                (trial := SecondCore(process.stdin, process.stdout)).start(int)()
                core = trial
        yield core
    finally:
        if process:
            with suppress(BrokenPipeError), process:
                process.kill()
