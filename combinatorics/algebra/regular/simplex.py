"""Whether a vector is a sum of others with factors that are not negative, in exact arithmetic."""

import math
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from combinatorics.algebra.regular.effort import spend

Row = tuple[int, ...]


def ray(entries: Iterable[fmpq | int]) -> Row:
    """The positive multiple whose entries are whole and have no common factor."""
    numbers = list(map(int, fmpq_mat([list(entries)]).numer_denom()[0].entries()))
    common = math.gcd(*numbers) or 1
    return tuple(x // common for x in numbers)


def _unit(i: int, last: int) -> fmpz_mat:
    return fmpz_mat([[int(k == i) for k in range(last + 1)]])


def in_cone(target: Row, rows: Sequence[Row]) -> dict[Row, fmpq] | None:
    """The positive factors, or None if there are none: the first phase of the simplex method.

    After a while Bland's rule chooses the pivots, so it ends. The answer is multiplied out.

    >>> in_cone((3, 1), [(1, -1), (1, 1)]), in_cone((1, 3), [(1, -1), (1, 1)])
    ({(1, -1): 1, (1, 1): 2}, None)
    """
    size, count = len(target), len(rows)
    lines = [[x if line[-1] >= 0 else -x for x in line] for line in zip(*rows, target, strict=True)]
    table = fmpz_mat([*lines, list(map(sum, zip(*lines, strict=True)))])
    basis = list(range(-size, 0))  # artificial variables, whose sum is in the last line
    below, steps = fmpz(1), 0  # the table is kept whole, over this common denominator
    lengths = [sum(map(abs, row)) or 1 for row in rows]
    while table[size, count]:
        gains = (_unit(size, size) * table).entries()[:-1]
        if not (better := [j for j, gain in enumerate(gains) if gain > 0]):
            return None
        steps += 1
        spend(
            (size + 5) * (count + 10) * (1 + (below.bit_length() > 30) + below.bit_length() // 128)
        )
        j = (
            max(better, key=lambda j: (gains[j] << 30) // lengths[j])
            if steps < 3 * size
            else better[0]
        )
        column = [table[i, j] for i in range(size + 1)]
        ratios = (
            (fmpq(table[i, count], x), basis[i], i) for i, x in enumerate(column[:-1]) if x > 0
        )
        i = min(ratios)[2]
        pivot, column[i] = column[i], column[i] - below
        table = (table * pivot - fmpz_mat(size + 1, 1, column) * (_unit(i, size) * table)) / below
        basis[i], below = j, pivot
    ends = ((j, fmpq(table[i, count], below)) for i, j in enumerate(basis))
    factors = {rows[j]: factor for j, factor in sorted(ends) if j >= 0 and factor}
    total = [sum(c * row[k] for row, c in factors.items()) for k in range(size)]
    if total != list(target) or any(c < 0 for c in factors.values()):
        raise AssertionError("the simplex method went wrong: a bug in treeblocks")
    return factors
