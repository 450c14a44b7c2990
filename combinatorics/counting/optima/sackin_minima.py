"""The number of Sackin minima, which comes faster from a series than from the sum over splits.

>>> [count_sackin_minima(n) for n in range(8, 17)]
[1, 1, 3, 3, 5, 3, 3, 1, 1]
"""

import math
from typing import TYPE_CHECKING

from combinatorics.exact.numbers import brief, long
from combinatorics.runtime import limits, progress

if TYPE_CHECKING:
    from flint import fmpz

_BLOCK = 2048  # coefficients. One product of whole series would take ten times their memory.
_rows: dict[int, list["fmpz"]] = {}  # the first coefficients of F_h, as far as its middle at most


def _paired(row: list["fmpz"], length: int, known: list["fmpz"]) -> list["fmpz"]:
    """(F(x)^2 + F(x^2)) / 2, to `length` coefficients, of which the first are `known`."""
    from flint import fmpz_poly

    found, total = known[: len(known) // _BLOCK * _BLOCK], fmpz_poly()
    for start in range(max(len(found) - _BLOCK, 0), length, _BLOCK):  # a block carries to the next
        progress.report("counting Sackin minima", start, length)
        wanted = min(2 * _BLOCK, length - start)
        size = min(_BLOCK, wanted)
        for low in range(0, start // 2 + 1, _BLOCK):
            x = fmpz_poly(row[low : low + size])
            if 2 * low == start:
                total += x.mul_low(x, wanted)
            else:
                total += (2 * x).mul_low(fmpz_poly(row[start - low : start - low + size]), wanted)
        found += [
            (total[j - start] + (0 if j % 2 else row[j // 2])) >> 1
            for j in range(len(found), start + size)
        ]
        total = total.right_shift(_BLOCK)
    return found


def count_sackin_minima(n: int) -> int:
    """The coefficient of x^j in F_h, n = 2^h + j, where F_0 = 1 + x and F_h pairs F_(h-1).

    A minimum is a fully balanced tree in which j leaves have become cherries. Taking the other
    leaves in their place shows that F_h is symmetric, so only its first half is computed.
    """
    h = n.bit_length() - 1
    j = min(n - (1 << h), (2 << h) - n)
    if j >= (known := len(_rows.get(h, ()))):
        subject = f"cannot count the minima with {brief(n)} leaves"
        levels = h - j.bit_length() + 1
        most = limits.SACKIN_COUNT.most / math.sqrt(max(1, levels * levels.bit_length() / 4))
        if j > most:
            raise limits.SACKIN_COUNT.error(subject)
        limits.memory().enforce(j * j * levels // 12, subject)
        roomy = int(min(most, math.sqrt(12 * limits.memory().most / levels)))
        length = min(max(j, 8 * known, 8), roomy) + 1
        below = _rows.get(h - 1, [])
        goes_on = h > 0 and len(below) >= min(length, (1 << h - 1) // 2 + 1)
        first, row = (h - 1, below) if goes_on else (0, [long(1)])
        for level in range(first, h):
            progress.report("counting Sackin minima", level, h)
            degree = 1 << min(level, length.bit_length() + 1)
            mirrored = [row[degree - i] for i in range(len(row), min(degree + 1, length))]
            so_far = _rows.get(h, []) if level == h - 1 else []
            row = _paired(row + mirrored, min(degree + 1, length), so_far)
        if len(_rows) > 4000:
            _rows.clear()
        _rows[h] = row
    return int(_rows[h][j])
