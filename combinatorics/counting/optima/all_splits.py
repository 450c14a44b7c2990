"""The optimum of a sum of tolls by dynamic programming over all splits, in O(n^2) array steps.

The best tree with n leaves joins the best trees with a and b leaves, for the best split (a, b).

>>> from combinatorics.indices.table import built_in
>>> least_colless = AllSplits(built_in("colless"), 1)
>>> least_colless.value(10), least_colless.parts(10)
(4, [4, 5])
"""

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from combinatorics.exact.columns import ROOM, Array, Column, NumberColumn
from combinatorics.exact.numbers import Number, brief, simplest
from combinatorics.exact.vectorise import span
from combinatorics.indices.fold import Fold, toll_column, tolls_at_once
from combinatorics.runtime import budget, limits, progress


class AllSplits:
    """A growing table of the least (sign 1) or greatest (sign -1) sum of tolls for each n.

    While all values fit they are compared as machine words. Otherwise the splits are compared
    exactly, but for those that `_contenders` shows to lose.
    """

    def __init__(self, fold: Fold, sign: int) -> None:
        self._fold, self._sign = fold, sign
        self._values: list[Number] = [0, 0]
        self._few_parts: list[Sequence[int] | None] = [(), ()]
        self._integers: Array | None = np.zeros(64, dtype=np.int64)
        self._floats = np.zeros(64)
        self._largest: Number = 0
        self._growing = threading.Lock()

    def value(self, n: int) -> Any:
        if n >= len(self._values):
            with self._growing:
                self._extend(n)
        return self._values[n]

    def parts(self, n: int) -> Sequence[int]:
        self.value(n)
        return self._few_parts[n] or self._solve(n)[1].tolist()

    def refuse_beyond_reach(self, n: int) -> None:
        subject = f"cannot optimise {self._fold.name} for {brief(n)} leaves"
        limits.ALL_SPLITS.enforce(n, subject)
        if n > limits.SLOW_SPLITS.most:
            b = span(1, n // 2 + 1)
            tolls = tolls_at_once(self._fold, n - b, b)
            if tolls is None or (
                isinstance(tolls, NumberColumn) and tolls.bound is None and tolls.integral
            ):
                raise limits.SLOW_SPLITS.error(subject)

    def _extend(self, last: int) -> None:
        if last < len(self._values):
            return
        if last > len(self._values) or last == limits.SLOW_SPLITS.most + 1 or last % 1000 == 1:
            self.refuse_beyond_reach(last)
        if last >= len(self._floats):
            self._floats = np.resize(self._floats, 2 * last)
            if self._integers is not None:
                self._integers = np.resize(self._integers, 2 * last)
        first = len(self._values)
        for n in range(first, last + 1):
            if n % 64 == 0 and first < last:
                progress.report(f"optimising {self._fold.name}", n * n, last * last)
            budget.check()
            value, parts = self._solve(n)
            self._largest = max(self._largest, abs(value))
            if self._integers is not None and type(value) is int and abs(value) < ROOM // 4:
                self._integers[n] = value
            else:
                self._integers = None
            self._floats[n] = float(value) if abs(value) < 1e300 else np.nan
            self._few_parts[n:] = [_compact(parts)]
            self._values.append(value)

    def _solve(self, n: int) -> tuple[Any, Array]:
        half = n // 2
        tolls = toll_column(self._fold, span(n - 1, n - half - 1, -1), span(1, half + 1))
        table = self._integers
        if table is not None and isinstance(tolls, NumberColumn) and tolls.bound is not None:
            sums = table[n - 1 : n - half - 1 : -1] + table[1 : half + 1]
            sums += tolls.array
            best = sums.min() if self._sign > 0 else sums.max()
            return int(best), np.flatnonzero(sums == best) + 1
        near = self._contenders(n, tolls)
        exact = [
            self._values[n - b] + self._values[b] + toll
            for b, toll in zip((near + 1).tolist(), tolls.take(near).tolist(), strict=True)
        ]
        best = min(exact) if self._sign > 0 else max(exact)
        return simplest(best), near[[value == best for value in exact]] + 1

    def _contenders(self, n: int, tolls: Column) -> Array:
        """The splits whose enclosure meets that of the best one.

        Each of the three floats in a sum is off by under 10^-13 of its size, or by under 10^-301.
        So `slack` is over twice the error of a sum. A number too large for a float keeps all.
        """
        half = n // 2
        try:
            rough = tolls.floats()
            slack = 1e-12 * (2 * float(self._largest) + abs(rough).max()) + 1e-300
        except OverflowError:
            return np.arange(half)
        sums = self._sign * (
            rough + self._floats[n - 1 : n - half - 1 : -1] + self._floats[1 : half + 1]
        )
        return np.flatnonzero(~(sums > sums.min() + slack))


def _compact(parts: Array) -> Sequence[int] | None:
    """The optimal b in constant space, or None if they are better found again when needed."""
    if len(parts) <= 32:
        return parts.tolist()  # type: ignore[no-any-return]
    step = int(parts[1] - parts[0])
    return (
        range(int(parts[0]), int(parts[-1]) + 1, step) if (np.diff(parts) == step).all() else None
    )
