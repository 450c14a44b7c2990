"""Linear combinations of formulas: write them, and take them apart.

`2*(n - 1) + n/2` has the terms 2*n, -2 and n/2. In a list of terms, None stands for the formula 1.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from combinatorics.exact.scalar import Rational
from combinatorics.language.analysis.polynomials import polynomial
from combinatorics.language.nodes import Arithmetic, Constant, Negative, Node

Term = tuple[Rational, Node | None]
_ONE = Constant(1)


def _multiple(size: int, term: Node | None) -> Node:
    if term is None or term == _ONE:
        return Constant(size)
    return term if size == 1 else Constant(size) * term


def linear_combination(terms: Iterable[Term]) -> Node:
    """The sum of coefficient * term, over one denominator. A term with coefficient 0 is dropped.

    >>> from combinatorics.language.nodes import Variable
    >>> from combinatorics.language.writing import written
    >>> written(linear_combination([(Fraction(1, 2), Variable("n")), (-1, None)]))
    '(n - 2)/2'
    """
    kept = [(coefficient, term) for coefficient, term in terms if coefficient]
    denominator = math.lcm(*(coefficient.denominator for coefficient, _ in kept))
    total: Node | None = None
    for coefficient, term in kept:
        part = _multiple(abs(int(coefficient * denominator)), term)
        if total is None:
            total = part if coefficient > 0 else -part
        else:
            total = Arithmetic("+" if coefficient > 0 else "-", total, part)
    total = total or Constant(0)
    return total if denominator == 1 else total / Constant(denominator)


def constant_value(node: Node) -> Rational | None:
    """The value of a formula that is made of numerals by + - * and /."""
    terms = linear_terms(node)
    return sum(c for c, _ in terms) if all(term is None for _, term in terms) else None


def linear_terms(node: Node, factor: Rational = 1) -> list[Term]:
    """The terms of factor * node. Like terms are not collected, since they may be undefined."""
    match node:
        case Constant(value):
            return [(factor * value, None)]
        case Negative(operand):
            return linear_terms(operand, -factor)
        case Arithmetic("+", left, right):
            return linear_terms(left, factor) + linear_terms(right, factor)
        case Arithmetic("-", left, right):
            return linear_terms(left, factor) + linear_terms(right, -factor)
        case Arithmetic("*", left, right) if not left.names and (c := constant_value(left)):
            return linear_terms(right, factor * c)
        case Arithmetic("*", left, right) if not right.names and (c := constant_value(right)):
            return linear_terms(left, factor * c)
        case Arithmetic("/", left, right) if not right.names and (c := constant_value(right)):
            return linear_terms(left, Fraction(factor) / c)
    return [(factor, node)]


def collected(terms: Iterable[Term]) -> list[Term]:
    """With like terms added up. Those that cancel are dropped, whether they are defined or not."""
    totals: dict[Node | None, Rational] = {}
    for coefficient, term in terms:
        totals[term] = totals.get(term, 0) + coefficient
    return [(coefficient, term) for term, coefficient in totals.items() if coefficient]


class AffineForm(NamedTuple):
    """The sum of factors[i] * atoms[i], plus the `rest`. Factors and rest are free of the atoms."""

    factors: dict[int, Node]
    rest: Node


def affine(node: Node, atoms: Sequence[Node]) -> AffineForm | None:
    """The formula as a polynomial of degree at most 1 in the atoms, if it is one.

    An atom that cancels keeps its factor, since it may be undefined.

    >>> from combinatorics.language.nodes import Variable
    >>> x, y = Variable("x"), Variable("y")
    >>> affine(x*y + 3, [x]) == ({0: y}, Constant(3)), affine(x*y + 3, [x, y])
    (True, None)
    """
    terms = polynomial(node, atoms)
    if terms is None or max(map(len, terms)) > 1:
        return None
    rest = terms.pop((), Constant(0))
    return AffineForm({place: factor for (place,), factor in terms.items()}, rest)
