"""The rows that no other beats: the least of each group, and the corners of a convex hull."""

import numpy as np

from combinatorics.counting.pace import Inapplicable
from combinatorics.exact.lanes import Array, Column, Lanes, objects
from combinatorics.exact.vectorise import dense_ranks


def least_rows(values: Column, places: Array, count: int) -> Array:
    """The rows that are least in their group. Floats only rule out those that are far behind."""

    def within(numbers: Array, rows: Array, slack: float = 0) -> Array:
        least = np.empty(count, dtype=numbers.dtype)
        least[places[rows]] = numbers
        np.minimum.at(least, places[rows], numbers)
        return np.asarray(rows[numbers <= (least + slack if slack else least)[places[rows]]])

    rows = np.arange(values.size)
    if isinstance(values, Lanes):
        return within(values.array, rows)
    try:
        rough = values.floats()
        rows = within(rough, rows, 1e-12 * abs(rough).max() + 1e-300)
    except OverflowError:
        pass
    return within(objects(values.take(rows).tolist()), rows)


def corners(x: Column, y: Column) -> Array:
    """The rows at the corners of the lower convex hull, for distinct x."""
    rows = np.argsort(dense_ranks(x))
    while len(rows) > 2:
        dx, dy = (z.take(rows[1:]) - z.take(rows[:-1]) for z in (x, y))
        before, after = slice(None, -1), slice(1, None)
        bends = (dy.take(before) * dx.take(after) < dy.take(after) * dx.take(before)).array != 0
        if bends.all():
            break
        rows = rows[np.concatenate(([True], bends, [True]))]
    return rows


def edge_slopes(x: Column, y: Column) -> Array:
    """For each corner in turn, the slopes before and after it, with a wide margin for rounding."""
    after, before = slice(1, None), slice(None, -1)
    try:
        dx, dy = ((z.take(after) - z.take(before)).floats() for z in (x, y))
    except OverflowError:
        raise Inapplicable from None
    margin = 1e-9 * abs(slopes := dy / dx) + 1e-200
    return np.array([[-np.inf, *(slopes - margin)], [*(slopes + margin), np.inf]])
