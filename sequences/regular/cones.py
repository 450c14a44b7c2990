"""Whether a vector is a sum of others with factors that are not negative, in exact arithmetic."""

import math
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mat

Row = tuple[int, ...]


def ray(entries: Iterable[fmpq | int]) -> Row:
    """The positive multiple whose entries are whole and have no common factor."""
    numbers = list(map(int, fmpq_mat([list(entries)]).numer_denom()[0].entries()))
    common = math.gcd(*numbers) or 1
    return tuple(x // common for x in numbers)


def in_cone(target: Row, rows: Sequence[Row]) -> dict[Row, fmpq] | None:
    """The positive factors, or None if there are none: the first phase of the simplex method.

    Bland's rule chooses the pivots. The answer is multiplied out before it is given.

    >>> in_cone((3, 1), [(1, -1), (1, 1)]), in_cone((1, 3), [(1, -1), (1, 1)])
    ({(1, -1): 1, (1, 1): 2}, None)
    """
    size, count = len(target), len(rows)
    lines = [[x if line[-1] >= 0 else -x for x in line] for line in zip(*rows, target, strict=True)]
    table = fmpq_mat([*lines, list(map(sum, zip(*lines, strict=True)))])
    basis = list(range(-size, 0))  # artificial variables, whose sum is in the last line
    while table[size, count]:
        if (j := next((j for j in range(count) if table[size, j] > 0), None)) is None:
            return None
        column = [table[i, j] for i in range(size + 1)]
        _, _, i = min(
            (table[i, count] / x, basis[i], i) for i, x in enumerate(column[:-1]) if x > 0
        )
        line = fmpq_mat([[int(k == i) for k in range(size + 1)]]) * table / column[i]
        column[i] -= 1
        table -= fmpq_mat(size + 1, 1, column) * line
        basis[i] = j
    factors = {rows[j]: table[i, count] for i, j in enumerate(basis) if j >= 0 and table[i, count]}
    total = [sum(c * row[k] for row, c in factors.items()) for k in range(size)]
    if total != list(target) or any(c < 0 for c in factors.values()):
        raise AssertionError("the simplex method went wrong: a bug in treeblocks")
    return factors
