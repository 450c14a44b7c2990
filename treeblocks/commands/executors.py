"""The workers of --jobs and --scheduler."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from combinatorics.counting.workers import using
from combinatorics.errors import InputError
from combinatorics.exact.numbers import whole
from treeblocks.commands.options import Jobs, Scheduler, at_most_one, needing_extra, number
from treeblocks.console import remark

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_ON_WINDOWS = 61


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _executor(jobs: int | None, scheduler: str | None) -> Iterator["Executor | None"]:
    if scheduler is not None:
        from concurrent.futures import CancelledError

        distributed = needing_extra("distributed", "cluster", "--scheduler")
        try:
            client = distributed.Client(scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        with client:
            if not client.nthreads():
                remark(f"waiting for a worker; start one with: dask worker {scheduler}")
            try:
                yield client.get_executor(pure=False)
            except (CancelledError, OSError, distributed.KilledWorker, ImportError) as error:
                raise InputError(f"the cluster at {scheduler} failed: {error!r}") from None
    elif jobs is None or whole(jobs, "--jobs", 1) == 1:
        yield None
    else:
        from concurrent.futures import ProcessPoolExecutor

        most = min(jobs, os.cpu_count() or 1, _MOST_ON_WINDOWS if os.name == "nt" else jobs)
        pool = ProcessPoolExecutor(most, initializer=_ignore_interrupts)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def working(jobs: Jobs, scheduler: Scheduler) -> Iterator["Executor | None"]:
    """Meanwhile, every sweep over shapes runs on the workers that the options ask for."""
    at_most_one(jobs=jobs, scheduler=scheduler)
    with _executor(number(jobs, "--jobs"), scheduler) as executor, using(executor):
        yield executor
