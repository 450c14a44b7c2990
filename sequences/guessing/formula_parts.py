"""Put a formula together from numbers and factors, where a factor may be any formula of a user.

>>> written(sum_of([(-2, (N, N + 1)), *polynomial_terms([1, 0, -1])]))
'-2*n*(n + 1) - n^2 + 1'
"""

from collections.abc import Iterable

from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import (
    Arithmetic,
    Call,
    Constant,
    Node,
    ScaledProduct,
    in_brackets,
    raised,
    unspelled,
    written,
)


def names_called(node: Node) -> set[str]:
    return {part.name for part in unspelled(node).walk() if isinstance(part, Call)}


def as_factor(node: Node) -> Node:
    """In brackets, if it is printed with a blank or a minus outside all brackets."""
    depth = 0
    for letter in written(node):
        depth += (letter == "(") - (letter == ")")
        if not depth and letter in " -":
            return in_brackets(node)
    return node


def polynomial_terms(coefficients: Iterable[Rational], variable: Node = N) -> list[ScaledProduct]:
    """The coefficients come from the constant one up, and the terms from the highest power down."""
    return [(c, raised(variable, i)) for i, c in reversed([*enumerate(coefficients)])]


def _chain(factor: Node) -> list[tuple[str, Node]]:
    """The signs and operands of a factor such as x*y/z, which needs no brackets in a product."""
    match closed := as_factor(factor):
        case Arithmetic("*" | "/" as sign, left, right):
            return [*_chain(left), (sign, right)]
    return [("*", closed)]


def sum_of(summands: Iterable[ScaledProduct]) -> Node:
    """As `sum_node`, but a factor has the brackets of `as_factor`, and no others."""
    total: Node | None = None
    for c, factors in summands:
        if not c:
            continue
        size = abs(c.numerator)
        number = [] if size == 1 and factors else [Constant(size)]
        (_, term), *links = (link for x in (*number, *factors) for link in _chain(x))
        term = -term if c < 0 and not total else term
        for sign, operand in links:
            term = Arithmetic(sign, term, operand)
        term = term / c.denominator if c.denominator > 1 else term
        total = Arithmetic("+" if c > 0 else "-", total, term) if total else term
    return total or Constant(0)
