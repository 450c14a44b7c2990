"""The rows that no other beats: the least of each group, and the corners of a convex hull.

>>> x, y = NumberColumn.of([0, 1, 2, 3]), NumberColumn.of([3, 0, 2, 1])
>>> corners(x, y).tolist()
[0, 1, 3]
"""

from fractions import Fraction

import numpy as np

from combinatorics.exact.columns import Array, Column, FractionColumn, NumberColumn, objects
from combinatorics.exact.numbers import Number
from combinatorics.exact.vectorise import dense_ranks

STEEPEST = 2**62  # above the key of every slope
_FRACTION_BITS, _LEADING_BITS = 2048, 36


def least_rows(values: Column, places: Array, count: int) -> Array:
    """The rows that are least in their group. `places` gives the group of each, below `count`."""

    def within(numbers: Array, rows: Array) -> Array:
        least = np.empty(count, dtype=numbers.dtype)
        least[places[rows]] = numbers
        np.minimum.at(least, places[rows], numbers)
        return np.asarray(rows[numbers <= least[places[rows]]])

    rows = np.arange(values.size)
    if isinstance(values, NumberColumn):
        return within(values.array, rows)
    rows = within(_rounded_down(values), rows)  # rounding keeps the order, so no least row is lost
    return within(objects(values.take(rows).tolist()), rows)


def _rounded_down(values: FractionColumn) -> Array:
    """Each value times one power of two, rounded down. In machine words, if they have room."""
    top, bottom = values.parts()
    if isinstance(values.bottom, int):
        return top
    if object not in (top.dtype, bottom.dtype):
        spare = 62 - int(abs(top).max(initial=0)).bit_length()
        if spare >= 16:
            return np.asarray((top << spare) // bottom)
    return np.asarray((top.astype(object) << 32) // bottom.astype(object))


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


def _slope_key(rise: Number, run: Number) -> int:
    """A machine word that never falls as rise/run rises: its sign, length and leading digits."""
    assert isinstance(run, int | Fraction)
    scaled = int((rise if rise > 0 else -rise) * (1 << _FRACTION_BITS) // run)
    length = scaled.bit_length()
    key = (length << _LEADING_BITS) + (scaled >> max(length - _LEADING_BITS, 0))
    return key if rise > 0 else -key


def edge_slopes(x: Column, y: Column) -> Array:
    """For each corner in turn, the keys of the slopes before and after it.

    Slopes that are close may share a key. That only makes more corners face each other.
    """
    after, before = slice(1, None), slice(None, -1)
    runs, rises = ((z.take(after) - z.take(before)).tolist() for z in (x, y))
    keys = list(map(_slope_key, rises, runs))
    return np.array([[-STEEPEST, *keys], [*keys, STEEPEST]], dtype=np.int64)
