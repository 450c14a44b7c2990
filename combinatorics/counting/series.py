"""The number of Sackin minima, which comes faster from a series than from the sum over splits."""

import math
from typing import TYPE_CHECKING

from combinatorics import limits, progress
from combinatorics.exact.numbers import brief
from combinatorics.trees.enumeration import unordered_pairs

if TYPE_CHECKING:
    from flint import fmpz_poly

_rows: dict[int, tuple[int, "fmpz_poly"]] = {}


def count_sackin_minima(n: int) -> int:
    """The coefficient of x^j in F_h, n = 2^h + j, where F_0 = 1 + x and F_h pairs F_(h-1).

    A minimum is a fully balanced tree in which j leaves have become cherries. Taking the other
    leaves in their place shows that F_h is symmetric, so only its shorter end is computed.
    """
    from flint import fmpz_poly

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
