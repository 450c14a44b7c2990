"""The workers of --jobs and --scheduler."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from combinatorics.errors import InputError, WorkerCrashed
from combinatorics.exact.numbers import whole
from combinatorics.runtime.workers import using
from treeblocks.commands.options import Jobs, Scheduler, at_most_one, needing_extra, number
from treeblocks.console import remark

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_ON_WINDOWS = 61


def _start_worker() -> None:
    import multiprocessing

    from combinatorics.runtime.processes import become_worker, point_at_nothing

    parent = multiprocessing.parent_process()
    assert parent
    point_at_nothing(1)  # what its interpreter printed at the start is no part of our output
    become_worker(parent.pid or 0, parent.sentinel)


def _pool(size: int) -> "Executor | None":
    """So many processes, once they have shown that they work; else None, with a warning."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    try:
        pool = ProcessPoolExecutor(size, initializer=_start_worker)
        for trial in [pool.submit(int) for _ in range(size)]:
            trial.result()
    except (OSError, RuntimeError) as error:
        for started in set(multiprocessing.active_children()) - others:
            started.kill()
        cause = getattr(error, "strerror", None) or error
        remark(f"warning: the workers of --jobs cannot start, so one process does all: {cause}")
        return None
    return pool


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
        from concurrent.futures import BrokenExecutor

        most = min(jobs, os.cpu_count() or 1, _MOST_ON_WINDOWS if os.name == "nt" else jobs)
        pool = _pool(most)
        try:
            yield pool
        except BrokenExecutor:
            raise WorkerCrashed(
                "a worker of --jobs crashed, was stopped, or ran out of memory"
            ) from None
        finally:
            if pool:
                pool.shutdown(cancel_futures=True)


@contextmanager
def working(jobs: Jobs, scheduler: Scheduler) -> Iterator["Executor | None"]:
    """Meanwhile, every sweep over shapes runs on the workers that the options ask for."""
    at_most_one(jobs=jobs, scheduler=scheduler)
    with _executor(number(jobs, "--jobs"), scheduler) as executor, using(executor):
        yield executor
