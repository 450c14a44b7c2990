"""Linear relations between columns of numbers, and sums as formulas that read well."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from combinatorics.language.nodes import (
    Arithmetic,
    Constant,
    Negative,
    Node,
)

Rational = int | Fraction
_ONE = Constant(1)


def combination(terms: Iterable[tuple[Rational, Node | None]]) -> Node:
    """The sum of coefficient * term, over one denominator. None stands for 1.

    >>> from combinatorics.language.nodes import variable
    >>> from combinatorics.language.writing import written
    >>> written(combination([(Fraction(1, 2), variable("n")), (-1, None)]))
    '(n - 2)/2'
    """
    parts = [(c, term or _ONE) for c, term in terms if c]
    scale, total = math.lcm(*(c.denominator for c, _ in parts)), None
    for c, term in parts:
        size = Constant(abs(int(c * scale)))
        part = size if term == _ONE else term if size == _ONE else Arithmetic("*", size, term)
        if total is None:
            total = part if c > 0 else Negative(part)
        else:
            total = Arithmetic("+" if c > 0 else "-", total, part)
    total = total or Constant(0)
    return total if scale == 1 else Arithmetic("/", total, Constant(scale))


def relations(columns: Mapping[Node, Sequence[Rational]]) -> Iterator[tuple[Node, Node]]:
    """Each term whose column is a linear combination of those before it, with that combination."""
    from flint import fmpq, fmpq_mat

    terms = list(columns)
    rows = list(dict.fromkeys(zip(*columns.values(), strict=True)))
    matrix, rank = fmpq_mat(
        [[fmpq(x.numerator, x.denominator) for x in row] for row in rows]
    ).rref()
    pivots = [next(j for j in range(len(terms)) if matrix[i, j]) for i in range(rank)]
    for j, term in enumerate(terms):
        if j not in pivots:
            shares = (Fraction(int(matrix[i, j].p), int(matrix[i, j].q)) for i in range(rank))
            yield (
                term,
                combination(reversed([*zip(shares, (terms[p] for p in pivots), strict=True)])),
            )
