"""Run a function of exact numbers on whole columns of them.

The function may branch. The rows are then parted by the way that they take, and each part is run
by itself.

>>> at_once(lambda n: 3 * n + 1 if n % 2 else n // 2, span(1, 6)).tolist()
[4, 1, 10, 2, 16]
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from combinatorics.exact.columns import Array, Column, Diverged, FractionColumn, NumberColumn
from combinatorics.exact.columns import column as column
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.scalar import Scalar
from combinatorics.runtime.budget import OutOfTime

MOST_BRANCHES = 200


def span(start: int, stop: int, step: int = 1) -> NumberColumn:
    """The column of range(start, stop, step).

    numpy's own `arange` divides floats to find its length, and so may drop the last entry.
    """
    places = np.arange(len(range(start, stop, step)))
    return NumberColumn(start + step * places, max(abs(start), abs(stop)))


def _spread(value: Scalar, size: int) -> Column:
    if isinstance(value, NumberColumn | FractionColumn):
        return value
    if not isinstance(value, int | Fraction | Log2):
        raise TypeError("not an exact number")
    return column([value]).take(np.zeros(size, dtype=np.intp))


def concatenate(columns: Sequence[Column]) -> Column:
    plain = [part for part in columns if isinstance(part, NumberColumn)]
    if len(plain) == len(columns):
        bounds = [part.bound for part in plain if part.bound is not None]
        return NumberColumn(
            np.concatenate([part.array for part in plain]),
            max(bounds) if len(bounds) == len(plain) else None,
            all(part.integral for part in plain),
        )
    if not all(part.integral for part in plain):
        return NumberColumn.of([value for part in columns for value in part.tolist()])
    ratios = [FractionColumn.of(part) for part in columns]
    if all(isinstance(part.bottom, int) for part in ratios):
        common = math.lcm(*(part.bottom for part in ratios))
        return FractionColumn(concatenate([x.top * (common // x.bottom) for x in ratios]), common)
    tops, bottoms = zip(*(part.parts() for part in ratios), strict=True)
    return FractionColumn(
        NumberColumn.of(np.concatenate(tops)), NumberColumn.of(np.concatenate(bottoms))
    )


def at_once(function: Callable[..., Scalar], *columns: Column) -> Column | None:
    """`function` on every row of the columns, or None if it does not run on columns."""
    if not (size := columns[0].size):
        return NumberColumn.of([])
    pending: list[Array | None] = [None]
    places, results = [], []
    for _ in range(MOST_BRANCHES):
        rows = pending.pop()
        try:
            if rows is None:
                return _spread(function(*columns), size)
            results.append(_spread(function(*(c.take(rows) for c in columns)), len(rows)))
            places.append(rows)
        except Diverged as branch:
            sides = np.flatnonzero(branch.mask), np.flatnonzero(~branch.mask)
            pending += [side if rows is None else rows[side] for side in sides]
        except (MemoryError, OutOfTime):
            raise
        except Exception:
            # If the function itself is at fault, the call on single numbers raises it again.
            return None
        if not pending:
            order = np.empty(size, dtype=np.intp)
            order[np.concatenate(places)] = np.arange(size)
            return concatenate(results).take(order)
    return None


def dense_ranks(values: Column) -> Array:
    """0 for the least value, 1 for the next, and so on."""
    if isinstance(values, FractionColumn) and isinstance(values.bottom, int):
        assert isinstance(values.top, NumberColumn)
        values = values.top
    if isinstance(values, FractionColumn) or values.bound is None:
        entries = values.tolist()
        rank = {value: i for i, value in enumerate(sorted(set(entries)))}
        return np.array([rank[value] for value in entries])
    return np.asarray(np.unique(values.array, return_inverse=True)[1])


def each(function: Callable[..., Scalar], *columns: Column) -> Column:
    """`function` on every row: at once if it can, else row by row."""
    result = at_once(function, *columns)
    if result is None:
        return column(list(map(function, *(c.tolist() for c in columns))))
    return result


class Lookup:
    """A function of one number on columns. Its values at small whole numbers are kept."""

    _MOST = 2**20

    def __init__(self, function: Callable[[Scalar], Scalar]) -> None:
        self._function = function
        self._words = np.zeros(self._MOST, dtype=np.int64)  # pages cost nothing until written
        self._known = np.zeros(self._MOST, dtype=bool)
        self._all_are_words = True

    def __call__(self, at: Column) -> Scalar:
        if (
            self._all_are_words
            and isinstance(at, NumberColumn)
            and at.bound is not None
            and 0 <= at.array.min(initial=0) <= at.array.max(initial=0) < self._MOST
        ):
            missing = np.unique(at.array[~self._known[at.array]])
            found = NumberColumn.of([self._function(n) for n in missing.tolist()])
            self._all_are_words &= found.bound is not None
            if found.bound is not None:
                self._words[missing], self._known[missing] = found.array, True
                return NumberColumn.of(self._words[at.array])
        return at.distinctly(self._function, (at,))
