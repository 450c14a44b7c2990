"""Find linear relations between formulas, from columns of their values on samples."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from combinatorics.exact.scalar import Rational
from combinatorics.language import Node, linear_combination


def linear_relations(columns: Mapping[Node, Sequence[Rational]]) -> Iterator[tuple[Node, Node]]:
    """Each term whose column is a linear combination of those before it, with that combination."""
    from flint import fmpq, fmpq_mat

    terms = list(columns)
    rows = dict.fromkeys(zip(*columns.values(), strict=True))
    entries = [[fmpq(x.numerator, x.denominator) for x in row] for row in rows]
    matrix, rank = fmpq_mat(entries).rref()
    pivots = [next(j for j in range(len(terms)) if matrix[i, j]) for i in range(rank)]
    for j, term in enumerate(terms):
        if j not in pivots:
            shares = [
                (Fraction(int(matrix[i, j].p), int(matrix[i, j].q)), terms[pivot])
                for i, pivot in enumerate(pivots)
            ]
            yield term, linear_combination(reversed(shares))
