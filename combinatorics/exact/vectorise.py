"""Run a function of exact numbers on whole columns of them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from combinatorics.exact.lanes import Array, Column, Diverged, Lanes, Ratios
from combinatorics.exact.logarithms import Log2

MOST_BRANCHES = 200


def span(start: int, stop: int, step: int = 1) -> Lanes:
    """The lanes of range(start, stop, step)."""
    return Lanes(np.arange(start, stop, step), max(abs(start), abs(stop)))


def column(values: Sequence[Any]) -> Column:
    """A list of exact numbers as lanes, or as ratios if there are fractions."""
    kinds = set(map(type, values))
    if Fraction in kinds and kinds <= {Fraction, int, bool}:
        tops, bottoms = [x.numerator for x in values], [x.denominator for x in values]
        return Ratios(Lanes.of(tops), Lanes.of(bottoms))
    return Lanes.of(values)


def _spread(value: Any, size: int) -> Column:
    if isinstance(value, Lanes | Ratios):
        return value
    if not isinstance(value, int | Fraction | Log2):
        raise TypeError("not an exact number")
    return column([value]).take(np.zeros(size, dtype=np.intp))


def concatenate(columns: Sequence[Column]) -> Column:
    lanes = [part for part in columns if isinstance(part, Lanes)]
    if len(lanes) == len(columns):
        bounds = [part.bound for part in lanes if part.bound is not None]
        return Lanes(
            np.concatenate([part.array for part in lanes]),
            max(bounds) if len(bounds) == len(lanes) else None,
            all(part.integral for part in lanes),
        )
    if not all(part.integral for part in lanes):
        return Lanes.of([value for part in columns for value in part.tolist()])
    ratios = [Ratios.of(part) for part in columns]
    if all(isinstance(part.bottom, int) for part in ratios):
        common = math.lcm(*(part.bottom for part in ratios))
        return Ratios(concatenate([x.top * (common // x.bottom) for x in ratios]), common)
    tops, bottoms = zip(*(part.parts() for part in ratios), strict=True)
    return Ratios(Lanes.of(np.concatenate(tops)), Lanes.of(np.concatenate(bottoms)))


def at_once(function: Callable[..., Any], *columns: Column) -> Column | None:
    """`function` on every row of the columns, or None if it does not run on lanes."""
    size = columns[0].size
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
        except MemoryError:
            raise
        except Exception:
            # If the function itself is at fault, the call on single numbers raises it again.
            return None
        if not pending:
            order = np.empty(size, dtype=np.intp)
            order[np.concatenate(places)] = np.arange(size)
            return concatenate(results).take(order)
    return None


def each(function: Callable[..., Any], *columns: Column) -> Column:
    """`function` on every row: on lanes if it can, else row by row."""
    result = at_once(function, *columns)
    if result is None:
        return column(list(map(function, *(c.tolist() for c in columns))))
    return result
