"""Make nodes of polynomials and their quotients, in the shape in which one writes them by hand.

A minus goes in front of its product, each term keeps its own denominator, and no factor is 1.

>>> from fractions import Fraction
>>> n = Variable("n")
>>> written(sum_node([(-1, raised(n, 2)), (Fraction(3, 2), [n]), (-4, [])]))
'-n^2 + 3*n/2 - 4'
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING

from combinatorics.exact.numbers import from_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language.nodes import Arithmetic, Constant, Negative, Node, Variable, rewritten
from combinatorics.language.parsing.precedence import POWER
from combinatorics.language.writing import written
from combinatorics.runtime import limits

if TYPE_CHECKING:
    from flint import fmpq, fmpq_poly

ScaledProduct = tuple[Rational, Sequence[Node]]  # a number times any factors
_ZERO = Constant(0)


@dataclass(frozen=True, eq=False)
class _Verbatim(Variable):
    """It is printed as its name, and stands for the `node`."""

    node: Node


def spelled(node: Node, text: str) -> Node:
    """A formula that is printed as this text, and gets no further brackets."""
    return node if text == written(node) else _Verbatim(text, node)


def in_brackets(node: Node) -> Node:
    """With brackets that are printed even where the grammar needs none."""
    return spelled(node, f"({written(node)})")


def unspelled(node: Node) -> Node:
    """Undo `spelled` everywhere, as must be done before a node is resolved."""
    return rewritten(node, lambda x: unspelled(x.node) if isinstance(x, _Verbatim) else x)


def raised(base: Node, exponent: Rational) -> list[Node]:
    """A power as a list of factors, which is empty for the exponent 0."""
    return [base if exponent == 1 else base**exponent] if exponent else []


def _shallow(left: Node, sign: str) -> Node:
    """The left side of a sign, as its text if it is too deep to be a formula.

    Sums of thousands of terms are printed in proofs, and printing, comparing and rewriting a node
    all recurse. Such a sum cannot be resolved.
    """
    return Variable(written(left, POWER[sign])) if left.depth > limits.NESTING.most else left


def _product(factors: Sequence[Node]) -> Node:
    return reduce(lambda left, right: _shallow(left, "*") * right, factors)


def product_node(number: Rational, above: Sequence[Node], below: Sequence[Node] = ()) -> Node:
    """A number times the factors `above`, divided by those `below`."""
    if not number:
        return _ZERO
    if abs(number.numerator) != 1 or not above:
        above = [Constant(abs(number.numerator)), *above]
    if number.denominator > 1:
        below = [Constant(number.denominator), *below]
    top = _product([-above[0] if number < 0 else above[0], *above[1:]])
    return top / _product(below) if below else top


def without_minus(node: Node) -> Node | None:
    """The opposite of a product or quotient that begins with a minus."""
    match node:
        case Negative(operand):
            return operand
        case Arithmetic("*" | "/" as sign, left, right) if positive := without_minus(left):
            return Arithmetic(sign, positive, right)
    return None


def _plus(left: Node, right: Node) -> Node:
    if isinstance(right, Arithmetic) and right.sign in "+-":
        return Arithmetic(right.sign, _plus(left, right.left), right.right)
    return left - positive if (positive := without_minus(right)) else left + right


def signed_sum(terms: Iterable[Node]) -> Node:
    """The sum without the terms that are 0, and with `a - b` for `a + -b`."""
    kept = [term for term in terms if term != _ZERO] or [_ZERO]
    return reduce(lambda left, right: _plus(_shallow(left, "+"), right), kept)


def sum_node(terms: Iterable[ScaledProduct]) -> Node:
    return signed_sum(product_node(*term) for term in terms)


def linear_node(slope: Rational, variable: str, offset: Rational = 0) -> Node:
    return sum_node([(slope, [Variable(variable)]), (offset, [])])


def polynomial_node(polynomial: "fmpq_poly", variable: str, rising: bool = False) -> Node:
    x = Variable(variable)
    terms = [(from_flint(c), raised(x, i)) for i, c in enumerate(polynomial.coeffs())]
    return sum_node(terms if rising else reversed(terms))


def _by_degree(factor: "fmpq_poly", _: int) -> "tuple[int | fmpq, ...]":
    return factor.degree(), factor[0] != 0, *factor.coeffs()[::-1]


def factored(
    polynomial: "fmpq_poly",
    variable: str,
    order: "Callable[[fmpq_poly, int], tuple[int | fmpq, ...]]" = _by_degree,
    rising: bool = False,
) -> ScaledProduct:
    """A number times the powers of the irreducible factors, which begin with positive terms.

    They are sorted by `order`, which is given a factor and its exponent.
    """
    content, parts = polynomial.factor()
    factors = []
    for part, times in sorted(parts, key=lambda pair: order(*pair)):
        sign = -1 if rising and part[0] < 0 else 1
        content *= sign**times
        node = polynomial_node(part * sign, variable, rising)
        factors += raised(in_brackets(node) if part[0] else node, times)
    return from_flint(content), factors


def factored_sum(terms: Iterable[tuple["fmpq_poly", Sequence[Node]]], variable: str) -> Node:
    """The sum of polynomials times products, with each polynomial in its irreducible factors.

    >>> from flint import fmpq_poly
    >>> written(factored_sum([(fmpq_poly([0, -2, 4]), [Variable("a")])], "n"))
    '2*n*(2*n - 1)*a'
    """
    products = []
    for polynomial, others in terms:
        number, factors = factored(polynomial, variable)
        products.append((number, [*factors, *others]))
    return sum_node(products)
