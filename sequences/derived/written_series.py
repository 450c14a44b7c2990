"""Write a series as a formula: a quotient, a quotient with a square root, or by its equations.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> x = SeriesAlgebra().x
>>> series_text(x**4 / ((1 - x) ** 2 * (1 - x**2)))
('(x^4/((1 - x)^3*(1 + x)))', ())
"""

from fractions import Fraction
from functools import reduce

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.rational_functions import (
    polynomial_text,
    power_text,
    primitive,
    sum_text,
)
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

_MOST_EQUATIONS = 4
_LETTERS = "ABGPQVWYZ"  # an equation that is not solved for its series names it by one letter


def series_text(series: Expression) -> tuple[str, tuple[str, ...]]:
    """The text that may follow `[x^n]`, and the definitions of the series that it names."""
    if not all(is_algebraic(atom.unknown) for atom in series.atoms):
        return _by_system(series)
    equation = polynomial_equation(series)
    if len(equation) == 2:
        return f"({_quotient(-equation[0], equation[1])})", ()
    if len(equation) == 3:
        return f"({_with_root(series, *equation)})", ()
    return _by_polynomial(series, equation)


def _factors(polynomial: fmpq_poly) -> tuple[Fraction, list[str]]:
    """Each factor begins with a positive term."""
    content, parts = polynomial.factor()
    number, texts = Fraction(from_flint(content)), []
    for part, times in sorted(parts, key=lambda x: (x[0][0] != 0, x[0].degree(), -x[1])):
        scale = part.denom() / to_flint(int(part.numer().content()))
        scale = -scale if part[0] < 0 else scale
        number /= Fraction(from_flint(scale)) ** times
        text = polynomial_text(part * scale, "x", rising=True)
        texts.append(power_text(text if text == "x" else f"({text})", times))
    return number, texts


def _over(above: str, number: int, below: list[str]) -> str:
    below = below if number == 1 else [decimal(number), *below]
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({'*'.join(below)})"


def _quotient(top: fmpq_poly, bottom: fmpq_poly) -> str:
    if top.is_zero():
        return "0"
    (p, above), (q, below) = _factors(top), _factors(bottom)
    return _over(sum_text([((p / q).numerator, "*".join(above))]), (p / q).denominator, below)


def _with_root(series: Expression, c: fmpq_poly, b: fmpq_poly, a: fmpq_poly) -> str:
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
    number, below = _factors(bottom)
    if number < 0:
        rest, factor, number = -rest, -factor, -number
    multiple, texts = _factors(factor)
    terms = [(from_flint(x), power_text("x", i)) for i, x in enumerate(rest.coeffs())]
    terms.append((multiple, "*".join([*texts, f"sqrt({polynomial_text(radicand, 'x', True)})"])))
    above = sum_text(terms)
    return _over(f"({above})" if below or number != 1 else above, int(number), below)


def _by_polynomial(series: Expression, equation: list[fmpq_poly]) -> tuple[str, tuple[str, ...]]:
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
    terms = []
    for i, p in enumerate(equation):
        if p.length():
            number, texts = _factors(p * sign)
            terms.append(
                (number, "*".join(filter(None, [*texts, power_text(SeriesAtom(own).text, i)])))
            )
    clauses, weight = [f"{sum_text(terms)} = 0"], 1
    for i in range(needed):
        weight *= i or 1
        primes = "'" * i
        clauses.append(f"{own.name}{primes}(0) = {decimal(series.coefficient(i) * weight)}")
    return SeriesAtom(own).text, ("; ".join(clauses),)


def _by_system(series: Expression) -> tuple[str, tuple[str, ...]]:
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
        right = unknown.series - Expression(algebra, unknown.equation) / factor
        first = unknown.series.coefficient(0)
        definitions.append(
            f"{unknown.name}(x) = {right.text}; {unknown.name}(0) = {decimal(first)}"
        )
    is_single = len(series.top) == 1 and series.bottom.is_one() and series.text.count("*") == 0
    return series.text if is_single else f"({series.text})", tuple(definitions)
