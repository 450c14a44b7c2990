"""Counts that come faster from a generating function than from the sum over splits."""

import math
from functools import lru_cache

from flint import fmpz_poly

from combinatorics import limits, progress
from combinatorics.exact.numbers import brief


def unordered_pairs(series: fmpz_poly, length: int) -> fmpz_poly:
    """(F(x)^2 + F(x^2)) / 2, to `length` coefficients."""
    doubled = series.truncate((length + 1) // 2).inflate(2)
    return (series.mul_low(series, length) + doubled) / 2


@lru_cache(maxsize=16)
def _shapes(length: int) -> fmpz_poly:
    """B = x + (B(x)^2 + B(x^2)) / 2, by Newton's method; 1 / (1 - B) is refined beside it."""
    series, inverse, known = fmpz_poly([0, 1]), fmpz_poly([1, 1]), 2
    while known < length:
        progress.report("counting shapes", known, length)
        inverse = inverse.mul_low(2 - inverse.mul_low(1 - series, known), known)
        known = min(2 * known, length)
        error = fmpz_poly([0, 1]) + unordered_pairs(series, known) - series
        series += error.mul_low(inverse, known)
    return series


def count_shapes(n: int) -> int:
    """The Wedderburn-Etherington number of n."""
    if n > limits.SHAPES.most:
        raise limits.SHAPES.error(f"cannot count the shapes with {brief(n)} leaves")
    return int(_shapes(min(max(1 << n.bit_length(), 256), limits.SHAPES.most + 1))[n])


_rows: dict[int, tuple[int, fmpz_poly]] = {}


def count_sackin_minima(n: int) -> int:
    """The coefficient of x^j in F_h, n = 2^h + j, where F_0 = 1 + x and F_h pairs F_(h-1).

    A minimum is a fully balanced tree in which j leaves have become cherries. Taking the other
    leaves in their place shows that F_h is symmetric, so only its shorter end is computed.
    """
    h = n.bit_length() - 1
    j = min(n - (1 << h), (2 << h) - n)
    length, row = _rows.get(h, (0, fmpz_poly()))
    if j >= length:
        levels = h - j.bit_length() + 1
        most = limits.SACKIN_COUNT.most / math.sqrt(max(1, levels * levels.bit_length() / 4))
        if j > most:
            raise limits.SACKIN_COUNT.error(f"cannot count the minima with {brief(n)} leaves")
        length = min(max(j, 8 * length, 8), 1 << max(h - 1, 0), int(most)) + 1
        row = fmpz_poly([1, 1])
        for level in range(h):
            progress.report("counting Sackin minima", level, h)
            row = unordered_pairs(row, length)
        if len(_rows) > 4000:
            _rows.clear()
        _rows[h] = length, row
    return int(row[j])
