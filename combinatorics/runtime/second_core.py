"""A second process for long arithmetic, which holds Python's lock and so cannot use a thread."""

import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, TypeVar, TypeVarTuple

from combinatorics.runtime.processes import Process, cores, crash

R = TypeVar("R")
Args = TypeVarTuple("Args")


class SecondCore:
    """It takes one task at a time, and a task finds what the earlier ones have left there."""

    def __init__(self, process: Process) -> None:
        self._process = process

    def start(self, task: Callable[[*Args], R], *args: *Args) -> Callable[[], R]:
        """Begin task(*args). The function that is returned waits for its result."""
        self._process.send((task, args))

        def result() -> R:
            try:
                answer: R | Exception = pickle.load(self._process.answers)
            except (EOFError, pickle.UnpicklingError):
                raise crash(self._process.kill()) from None
            if isinstance(answer, Exception):
                raise answer
            return answer

        return result


def _serve(tasks: IO[bytes], answers: IO[bytes]) -> None:
    while True:  # until it is killed, or its input ends
        task, args = pickle.load(tasks)
        try:
            answer = task(*args)
        except (OSError, MemoryError) as error:
            answer = error
        pickle.dump(answer, answers)
        answers.flush()


@contextmanager
def second_core(*descriptors: int) -> Iterator[SecondCore | None]:
    """None where there is no such core, or the process cannot start. It shares `descriptors`."""
    process = None
    if os.name == "posix" and cores() > 1:
        with suppress(OSError):
            process = Process(_serve, *descriptors)
    try:
        yield SecondCore(process) if process else None
    finally:
        if process:
            process.kill()
            process.answers.close()
