"""Check a claim on every shape, or every pair of shapes, in ranges that any executor can run."""

import pickle
from collections import deque
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from functools import lru_cache
from itertools import product

import numpy as np

from combinatorics import limits, progress
from combinatorics.errors import InputError
from combinatorics.exact.lanes import Array, Column
from combinatorics.exact.logarithms import Log2
from combinatorics.families.family import shapes, trees_at
from combinatorics.indices.comparison import dense_ranks
from combinatorics.indices.index import (
    Index,
    toll_at,
)
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim

BLOCK = 2**16
IN_FLIGHT = 256
Positions = tuple[int, ...]


def first_failing_pair(
    claim: Claim, n: int, columns: list[Column], start: int, stop: int
) -> Positions | None:
    """Among the pairs of rows whose first is one of start..stop-1."""
    size = columns[0].size
    for low in range(start, stop, step := max(BLOCK // size, 1)):
        first, second = np.divmod(np.arange(low * size, min(low + step, stop) * size), size)
        sides = [c.take(rows) for rows in (first, second) for c in columns]
        if (row := claim.first_failure(n, sides)) is not None:
            return int(first[row]), int(second[row])
    return None


@lru_cache(maxsize=1)
def _distinct(claim: Claim, n: int) -> tuple[Array, list[Column]]:
    """One shape for each combination of values, by position, and those values."""
    columns = claim.blocks.columns(n, 0, shapes(n).count())
    ranks = np.stack(list(map(dense_ranks, columns)), axis=1)
    positions = np.sort(np.unique(ranks, axis=0, return_index=True)[1])
    return positions, [c.take(positions) for c in columns]


def scan(claim: Claim, n: int, start: int, stop: int) -> Positions | None:
    """One task: the positions of the first counterexample in a range, or None."""
    if not claim.measures:
        family = shapes(n)
        ranges = [range(start, stop), range(family.count())][: len(claim.trees)]
        cases = product(*(zip(r, trees_at(family, r), strict=True) for r in ranges))
        failures = (case for case in cases if not claim.holds_at(n, *(tree for _, tree in case)))
        return next((tuple(position for position, _ in case) for case in failures), None)
    if len(claim.trees) == 2:
        positions, columns = _distinct(claim, n)
        pair = first_failing_pair(claim, n, columns, start, stop)
        return pair and tuple(int(positions[row]) for row in pair)
    for low in range(start, stop, BLOCK):
        columns = claim.blocks.columns(n, low, min(low + BLOCK, stop))
        if (row := claim.first_failure(n, columns)) is not None:
            return (low + row,)
    return None


class Sweep:
    def __init__(self, claim: Claim, executor: Executor | None) -> None:
        self._claim, self._executor = claim, executor
        self._pairs = len(claim.trees) == 2
        self._slow = not claim.measures or any(
            isinstance(m, Index) and isinstance(toll_at(m, 2, 2), Log2) for m in claim.measures
        )
        self.method = f"every {'pair of shapes' if self._pairs else 'shape'}"
        self.default = (11 if self._slow else 16) if self._pairs else (18 if self._slow else 26)
        if isinstance(executor, ProcessPoolExecutor):
            try:
                pickle.dumps(claim)
            except (pickle.PicklingError, AttributeError, TypeError):
                raise InputError(
                    "other processes cannot receive a lambda or a local function; "
                    "define it at the top of a module, or write it as a formula"
                ) from None

    def refuse_beyond_reach(self, to: int, subject: str) -> None:
        limit = limits.PAIRS if self._pairs else limits.SWEPT_SLOWLY if self._slow else limits.SWEPT
        limit.enforce(to, subject)

    def counterexample(self, n: int) -> tuple[Tree, ...] | None:
        claim = self._claim
        count = len(_distinct(claim, n)[0]) if self._pairs and claim.measures else shapes(n).count()
        size = 2**14 if self._slow else 2**22 if self._executor else 2**20
        size = max(size // count, 8) if self._pairs else size
        ranges = ((low, min(low + size, count)) for low in range(0, count, size))
        results = (
            self._in_order(n, ranges) if self._executor else (scan(claim, n, *r) for r in ranges)
        )
        for done, positions in enumerate(results, 1):
            if positions:
                return tuple(trees_at(shapes(n), positions))
            progress.report(f"shapes with {n} leaves", min(done * size, count), count)
        return None

    def _in_order(self, n: int, ranges: Iterator[tuple[int, int]]) -> Iterator[Positions | None]:
        """Results in the order of their ranges, so the answer is that of a single core."""
        assert self._executor
        waiting: deque[Future[Positions | None]] = deque()
        try:
            for bounds in ranges:
                waiting.append(self._executor.submit(scan, self._claim, n, *bounds))
                if len(waiting) >= IN_FLIGHT:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BrokenExecutor:
            raise InputError(f"a worker died at n = {n}, perhaps for lack of memory") from None
        finally:
            for future in waiting:
                future.cancel()
