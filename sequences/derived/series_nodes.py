"""Expressions in series, and recurrences, as formulas. A prefix D stands for theta = x d/dx.

>>> from flint import fmpq_poly
>>> from combinatorics.language import written
>>> algebra = SeriesAlgebra()
>>> F = algebra.unknown("F", lambda length: fmpq_poly([1] * length))
>>> written(expression_node(F.series.theta() * algebra.x))
'x*DF(x)'
>>> written(recurrence_node(Recurrence.of([[-2, -4], [2, 1]], 0), "c"))
'(n + 1)*c(n) - 2*(2*n - 1)*c(n - 1) == 0'
"""

import math

from flint import fmpq_mpoly

from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import X
from combinatorics.algebra.series_equations.algebra import (
    X_PLACE,
    Y_PLACE,
    Z_PLACE,
    Expression,
    SeriesAlgebra,
    SeriesAtom,
    places,
)
from combinatorics.exact.numbers import from_flint
from combinatorics.language import (
    Call,
    Constant,
    Node,
    Variable,
    compared,
    factored_sum,
    linear_node,
    product_node,
    raised,
    sum_node,
)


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
