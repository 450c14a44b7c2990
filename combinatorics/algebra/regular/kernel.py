"""The recurrences that fix a 2-regular sequence f, in terms of f alone.

The subsequences f(2^e n + r) are its 2-kernel. A few of them span all the others, so each of those
few, at 2n and at 2n + 1, is a combination of them at n.

>>> from combinatorics.algebra.regular.sequence import Regular
>>> recurrences(Regular.identity()).relations
[((1, 0), [2, 0]), ((2, 1), [2, 1]), ((2, 3), [-2, 3])]
"""

from typing import NamedTuple

from flint import fmpq_mat

from combinatorics.algebra.regular.sequence import Regular, linear
from combinatorics.exact.numbers import from_flint
from combinatorics.exact.scalar import Rational

Subsequence = tuple[int, int]  # (e, r) stands for n -> f(2^e n + r)


class Recurrences(NamedTuple):
    """Each of the `relations` gives a subsequence by its factors in the `basis`, for all n >= 0."""

    basis: list[Subsequence]
    relations: list[tuple[Subsequence, list[Rational]]]


def recurrences(sequence: Regular) -> Recurrences:
    """With the values of the basis at n = 0 they give every term. The sequence 0 has no basis."""
    form = linear(sequence)
    basis: list[Subsequence] = []
    rows: list[fmpq_mat] = []
    others: list[tuple[Subsequence, fmpq_mat]] = []
    waiting = [(0, 0, form.left)]
    for e, r, row in waiting:
        if fmpq_mat([x.entries() for x in (*rows, row)]).rank() > len(rows):
            basis.append((e, r))
            rows.append(row)
            waiting += [(e + 1, r + (d << e), row * form.steps[d]) for d in (0, 1)]
        else:
            others.append(((e, r), row))
    if not basis:
        return Recurrences([], [((0, 0), [])])
    inverse = fmpq_mat([row.entries() for row in rows]).inv()  # the representation is minimal
    relations = [(name, list(map(from_flint, (row * inverse).entries()))) for name, row in others]
    return Recurrences(basis, relations)
