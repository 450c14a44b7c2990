"""Write a series as a formula: a quotient, a quotient with a square root, or by its equations.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> x = SeriesAlgebra().x
>>> written(series_formula(x**4 / ((1 - x) ** 2 * (1 - x**2)))[0])
'(x^4/((1 - x)^3*(1 + x)))'
"""

from fractions import Fraction
from functools import reduce

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.rational_functions import primitive
from combinatorics.algebra.quotients import by_powers
from combinatorics.algebra.series_equations.algebra import (
    Expression,
    SeriesAtom,
    atoms_of,
    order_of,
    reached,
)
from combinatorics.algebra.series_equations.elementary_functions import power, rational_root
from combinatorics.algebra.series_equations.linear import polynomial_equation
from combinatorics.algebra.series_equations.resultants import is_algebraic
from combinatorics.algebra.series_equations.uniqueness import terms_that_fix
from combinatorics.exact.numbers import decimal, from_flint, to_flint
from combinatorics.language import (
    Arithmetic,
    Call,
    Node,
    in_brackets,
    polynomial_node,
    product_node,
    raised,
    signed_sum,
    sum_node,
    written,
)
from sequences.derived.series_nodes import atom_node, expression_node, factored_in_x, quotient_node

# A longer system is no help to a reader.
_MOST_EQUATIONS = 4
_LETTERS = "ABGPQVWYZ"  # an equation that is not solved for its series names it by one letter


def series_formula(series: Expression) -> tuple[Node, tuple[str, ...]]:
    """The formula that may follow `[x^n]`, and the definitions of the series that it names."""
    if not all(is_algebraic(atom.unknown) for atom in series.atoms):
        return _by_system(series)
    equation = polynomial_equation(series)
    if len(equation) == 2:
        return in_brackets(quotient_node(-equation[0], equation[1])), ()
    if len(equation) == 3:
        return in_brackets(_with_root(series, *equation)), ()
    return _by_polynomial(series, equation)


def _with_root(series: Expression, c: fmpq_poly, b: fmpq_poly, a: fmpq_poly) -> Node:
    """(-b + s sqrt(r))/(2a), where the discriminant is s^2 r, and r begins with 1."""
    discriminant, algebra = b * b - 4 * a * c, series.algebra
    square, radicand = fmpq_poly([1]), fmpq_poly([1])
    for part, times in discriminant.factor()[1]:
        square, radicand = square * part ** (times // 2), radicand * part ** (times % 2)
    if not radicand[0]:
        raise Underivable("the series has a root of x")
    radicand /= radicand[0]
    scale = rational_root(from_flint((discriminant // (square**2 * radicand))[0]), 2)
    root = power(algebra.polynomial(radicand), Fraction(1, 2)) * algebra.polynomial(square)
    own = series * algebra.polynomial(2 * a) + algebra.polynomial(b)
    if scale is None or not (
        sign := own.coefficient(root.order()) / Fraction(root.coefficient(root.order()))
    ):
        raise Underivable("the series has an irrational root")
    parts = [-b, square * to_flint(sign), 2 * a]
    common = reduce(lambda p, q: p.gcd(q), parts)
    rest, factor, bottom = primitive([p // common for p in parts])
    number, below = factored_in_x(bottom)
    if number < 0:
        rest, factor, number = -rest, -factor, -number
    multiple, factors = factored_in_x(factor)
    radical = Call("sqrt", (polynomial_node(radicand, "x", rising=True),))
    above = signed_sum(
        [polynomial_node(rest, "x", rising=True), product_node(multiple, [*factors, radical])]
    )
    if number == 1 and not below:
        return above
    return product_node(Fraction(1, number), [in_brackets(above)], below)


def _by_polynomial(series: Expression, equation: list[fmpq_poly]) -> tuple[Node, tuple[str, ...]]:
    """An equation for A(x), with as many derivatives at 0 as tell which root is meant."""
    algebra = series.algebra
    if (letter := next((x for x in _LETTERS if x not in algebra.names), None)) is None:
        raise Underivable("no letter is free for the series")
    own = algebra.unknown(letter, series.expansion)
    own.obeys(
        sum((algebra.polynomial(p) * own.series**i for i, p in enumerate(equation)), series * 0)
    )
    if (needed := terms_that_fix([own])) is None:
        raise Underivable("the equation of the series does not fix it")
    sign = -1 if equation[0][order_of(equation[0]) or 0] < 0 else 1
    terms, series_at_x = [], atom_node(SeriesAtom(own))
    for i, p in enumerate(equation):
        number, factors = factored_in_x(p * sign)
        terms.append((number, [*factors, *raised(series_at_x, i)]))
    clauses, weight = [f"{written(sum_node(terms))} = 0"], 1
    for i in range(needed):
        weight *= i or 1
        primes = "'" * i
        clauses.append(f"{own.name}{primes}(0) = {decimal(series.coefficient(i) * weight)}")
    return series_at_x, ("; ".join(clauses),)


def _by_system(series: Expression) -> tuple[Node, tuple[str, ...]]:
    """Each unknown must stand alone in its equation, as A(x) does in that of the shapes."""
    algebra, unknowns = series.algebra, reached(series.atoms)
    atoms = [*series.atoms, *(atom for unknown in unknowns for atom in atoms_of(unknown))]
    is_plain = not any(x.order or x.unknown in algebra.meanings for x in atoms)
    if len(unknowns) > _MOST_EQUATIONS or not is_plain:
        raise Underivable("the series has no short equation")
    definitions = []
    for unknown in unknowns:
        if unknown.equation is None or terms_that_fix([unknown]) != 1:
            raise Underivable("the series has no short equation")
        linear = by_powers(unknown.equation, algebra.place(SeriesAtom(unknown)))[1]
        if not (
            factor := from_flint(
                linear.subs(dict.fromkeys(range(linear.context().nvars()), 0)).leading_coefficient()
            )
        ):
            raise Underivable("the series has no short equation")
        right = expression_node(unknown.series - Expression(algebra, unknown.equation) / factor)
        first = unknown.series.coefficient(0)
        definitions.append(
            f"{unknown.name}(x) = {written(right)}; {unknown.name}(0) = {decimal(first)}"
        )
    node = expression_node(series)
    has_product = any(isinstance(x, Arithmetic) and x.sign == "*" for x in node.walk())
    is_single = len(series.top) == 1 and series.bottom.is_one() and not has_product
    return node if is_single else in_brackets(node), tuple(definitions)
