"""Share ranges of work among the workers of any executor, with the answer of a single core.

Results come in the order of their cases, whichever worker finishes first.

>>> from concurrent.futures import ThreadPoolExecutor
>>> with ThreadPoolExecutor(2) as executor, using(executor):
...     list(in_order(pow, [(2, 5), (3, 2)], n=5))
[32, 9]
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, TypeVar, TypeVarTuple

from combinatorics.errors import InputError, WorkerCrashed

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

R = TypeVar("R")
Args = TypeVarTuple("Args")
IN_FLIGHT = 256
workers: "ContextVar[Executor | None]" = ContextVar("workers", default=None)


@contextmanager
def using(executor: "Executor | None") -> Iterator[None]:
    """Meanwhile, sweeps over shapes run on this executor."""
    token = workers.set(executor)
    try:
        yield
    finally:
        workers.reset(token)


@cache
def _free_a_large_block() -> None:
    bytes(2**25 - 2**13)


@contextmanager
def keeping_memory() -> Iterator[None]:
    """Keep glibc from handing each freed array back to the system, which is five times slower.

    Left to itself it stops doing so once it has seen a large block freed. Dask turns that off by
    setting a threshold, so then the thresholds are raised, and that one is put back afterwards.
    """
    given = os.environ.get("MALLOC_TRIM_THRESHOLD_", "")
    if sys.platform != "linux" or not given.isdigit():
        _free_a_large_block()
        yield
        return
    import ctypes

    mallopt = getattr(ctypes.CDLL(None), "mallopt", lambda option, value: 0)
    trim, mapped = -1, -3
    mallopt(trim, 2**28)
    mallopt(mapped, 2**25)
    try:
        yield
    finally:
        mallopt(trim, min(int(given), 2**31 - 1))


class _OutdatedWorker(Exception):
    """It has imported a user's function by its name, and holds another version of that."""


def _version(case: object) -> Hashable:
    """That of the user's code in a case, as far as it can be seen."""
    import pickle

    from combinatorics.runtime.user_code import fingerprint, user_code_in

    try:
        return fingerprint(code) if (code := user_code_in(case)) else None
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
        return None


def _alone(task: Callable[[*Args], R], args: tuple[*Args], version: Hashable) -> R:
    if version and _version(args) != version:
        raise _OutdatedWorker
    with using(None), keeping_memory():  # a forked worker has inherited the executor
        return task(*args)


def _unpacked(parcel: bytes) -> object:
    """Unpickled here, so that a failure is reported, and does not kill the worker."""
    import pickle

    try:
        task, args, version = pickle.loads(parcel)
    except (AttributeError, ImportError) as error:
        raise InputError(
            f"a worker cannot import a function that it was given ({error}); define it in a "
            "module, not in a notebook or at a prompt, or write it as a formula"
        ) from None
    return _alone(task, args, version)


def _submitted(
    executor: "Executor", task: Callable[[*Args], R], args: tuple[*Args], version: Hashable
) -> "Future[R]":
    import pickle
    from concurrent.futures import ProcessPoolExecutor

    if not isinstance(executor, ProcessPoolExecutor):
        return executor.submit(_alone, task, args, version)
    try:
        parcel = pickle.dumps((task, args, version))
    except (pickle.PicklingError, AttributeError, TypeError):
        raise InputError(
            "other processes cannot receive a lambda or a local function; "
            "define it at the top of a module, or write it as a formula"
        ) from None
    try:
        return executor.submit(_unpacked, parcel)  # type: ignore[arg-type]
    except OSError as error:
        raise WorkerCrashed(f"a worker process cannot be started: {error.strerror}") from None


def in_order(
    task: Callable[[*Args], R], cases: Iterable[tuple[*Args]], n: int
) -> Generator[R, None, None]:
    """task(*case) for each case, in their order. What a worker is too old for is done here."""
    if (executor := workers.get()) is None:
        with keeping_memory():
            yield from (task(*case) for case in cases)
        return
    from concurrent.futures import BrokenExecutor

    waiting: deque[tuple[Future[R], tuple[*Args]]] = deque()

    def next_result() -> R:
        future, case = waiting.popleft()
        try:
            return future.result()
        except _OutdatedWorker:
            return _alone(task, case, None)

    try:
        version = None
        for done, case in enumerate(cases):
            version = version if done else _version(case)  # all cases have the same code
            waiting.append((_submitted(executor, task, case, version), case))
            if len(waiting) >= IN_FLIGHT:
                yield next_result()
        while waiting:
            yield next_result()
    except BrokenExecutor:
        raise WorkerCrashed(
            f"a worker died at n = {n}: it crashed, was stopped, ran out of memory, or could not "
            'start. A script that starts workers needs the guard if __name__ == "__main__"'
        ) from None
    finally:
        for future, _ in waiting:
            future.cancel()
