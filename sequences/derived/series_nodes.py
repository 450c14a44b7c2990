"""Series and recurrences as formulas. A prefix D on a series stands for theta = x d/dx.

>>> from combinatorics.language import written
>>> algebra = SeriesAlgebra()
>>> F = algebra.unknown("F", lambda length: fmpq_poly([1] * length))
>>> written(expression_node(F.series.theta() * algebra.x))
'x*DF(x)'
>>> written(recurrence_node(Recurrence.of([[-2, -4], [2, 1]], 0), "c"))
'(n + 1)*c(n) - 2*(2*n - 1)*c(n - 1) == 0'
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq_mpoly, fmpq_poly

from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import X, primitive
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.algebra.series_equations.algebra import (
    X_PLACE,
    Y_PLACE,
    Z_PLACE,
    Expression,
    SeriesAlgebra,
    SeriesAtom,
    places,
)
from combinatorics.algebra.series_equations.elementary_functions import rational_root
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    Constant,
    Node,
    ScaledProduct,
    Variable,
    compared,
    factored,
    factored_sum,
    in_brackets,
    linear_node,
    polynomial_node,
    product_node,
    raised,
    signed_sum,
    sum_node,
)

_ONE = fmpq_poly([1])


def first_coefficient(polynomial: fmpq_poly) -> Rational:
    """That of the lowest power, with which it is written."""
    return from_flint(polynomial[Univariate(polynomial).valuation()])


def factored_in_x(polynomial: fmpq_poly) -> ScaledProduct:
    """As in the OEIS: the power of x comes first, and the powers within a factor rise."""
    return factored(polynomial, "x", lambda p, times: (p[0] != 0, p.degree(), -times), rising=True)


def quotient_node(top: fmpq_poly, bottom: fmpq_poly = _ONE, times: Sequence[Node] = ()) -> Node:
    """In lowest terms and factored, with the further factors `times` above the line.

    >>> from combinatorics.language import written
    >>> written(quotient_node(fmpq_poly([0, 2]), fmpq_poly([1, -1, -1, 1])))
    '2*x/((1 - x)^2*(1 + x))'
    """
    common = top.gcd(bottom)
    (p, above), (q, below) = factored_in_x(top // common), factored_in_x(bottom // common)
    return product_node(Fraction(p, q), [*above, *times], below)


def quadratic_roots(c: fmpq_poly, b: fmpq_poly, a: fmpq_poly) -> Iterator[Node]:
    """The two solutions of c + b A + a A^2 = 0, if they are series that need a square root."""
    content, parts = (b * b - 4 * a * c).factor_squarefree()
    outside, inside = _ONE, fmpq_poly([content])
    for part, times in parts:
        outside, inside = outside * part ** (times // 2), inside * part ** (times % 2)
    if inside.degree() < 1 or not (root := rational_root(from_flint(inside[0]), 2)):
        return
    outside, inside = outside * to_flint(root), inside / inside[0]
    radical = Call("sqrt", (polynomial_node(inside, "x", rising=True),))
    common = b.gcd(outside).gcd(a)
    for sign in (-1, 1):
        free, factor, bottom = primitive([p // common for p in (-b, outside * sign, 2 * a)])
        if first_coefficient(bottom) < 0:
            free, factor, bottom = -free, -factor, -bottom
        if not free.is_zero():
            with_root = quotient_node(factor, times=[radical])
            top = signed_sum([polynomial_node(free, "x", rising=True), with_root])
            yield top if bottom.is_one() else quotient_node(_ONE, bottom, [in_brackets(top)])
        elif (bottom % inside).is_zero():  # the root is then simpler below the line
            yield quotient_node(factor, bottom // inside) / radical
        else:
            yield quotient_node(factor, bottom, [radical])


def atom_node(atom: SeriesAtom) -> Node:
    argument = product_node(atom.factor, raised(Variable("x"), atom.power))
    return Call("D" * atom.order + atom.unknown.name, (argument,))


def in_atoms(algebra: SeriesAlgebra, polynomial: fmpq_mpoly, z: str = "z") -> Node:
    """A polynomial of the algebra, with `z` as the name of that generator."""
    nodes: dict[int, Node] = {X_PLACE: Variable("x"), Y_PLACE: Variable("y"), Z_PLACE: Variable(z)}
    nodes |= {algebra.place(atom): atom_node(atom) for atom in algebra.atoms(polynomial)}
    used = places(polynomial)
    return sum_node(
        (from_flint(c), [x for i in used for x in raised(nodes[i], int(e[i]))])
        for e, c in sorted(polynomial.terms(), key=lambda term: term[0][::-1])
    )


def expression_node(series: Expression) -> Node:
    """A true quotient gets integer coefficients, and a positive first term below the line."""
    top, bottom = series.top, series.bottom
    if bottom.is_one():
        return in_atoms(series.algebra, top)
    scale = math.lcm(*(int(c.q) for p in (top, bottom) for c in p.coeffs()))
    if min(bottom.terms(), key=lambda term: term[0][::-1])[1] < 0:
        scale = -scale
    return in_atoms(series.algebra, top * scale) / in_atoms(series.algebra, bottom * scale)


def recurrence_node(rule: Recurrence, name: str, variable: str = "n") -> Node:
    """As an equation in name(n), name(n - 1), ..., which holds for n >= start + order."""
    terms = (
        (p(X - rule.order), [Call(name, (linear_node(1, variable, -back),))])
        for back, p in enumerate(reversed(rule.coefficients))
    )
    return compared(factored_sum(terms, variable), "==", Constant(0))
