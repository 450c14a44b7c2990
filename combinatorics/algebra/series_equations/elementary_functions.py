"""Roots, exponentials, logarithms and integrals of series, as unknowns with their equations.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> exponential(SeriesAlgebra().x).coefficient(4)
Fraction(1, 24)
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from flint import fmpq, fmpq_poly, fmpz

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.differential import DifferentialEquation
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.algebra.series_equations.algebra import Expression, Unknown
from combinatorics.exact.numbers import from_flint
from combinatorics.exact.scalar import Rational

# The degree of a root multiplies that of every resultant with it.
_HIGHEST_ROOT = 12


def rational_root(number: Rational, degree: int) -> Fraction | None:
    """The positive root of a positive number, if it is rational."""
    if number <= 0:
        return None
    top, bottom = (int(fmpz(x).root(degree)) for x in (number.numerator, number.denominator))
    return Fraction(top, bottom) if Fraction(top, bottom) ** degree == number else None


def _shared(pattern: str, series: Expression, make: Callable[[], Unknown]) -> Expression:
    """The same function of the same expression is the same unknown."""
    algebra, key = series.algebra, (pattern, str(series))
    if key not in algebra.elementary:
        algebra.elementary[key] = unknown = make()
        algebra.meanings[unknown] = pattern, series
    return algebra.elementary[key].series


def _function_of(series: Expression, name: str, function: Literal["exp", "sin", "cos"]) -> Unknown:
    return series.algebra.unknown(
        name, lambda length: Univariate(series.expansion(length)).applied(function, length).poly
    )


def exponential(series: Expression) -> Expression:
    if not series.below(1).top.is_zero():
        raise Underivable("exp takes a series with no constant term")

    def make() -> Unknown:
        unknown = _function_of(series, "E", "exp")
        unknown.obeys(unknown.series.theta() - series.theta() * unknown.series)
        return unknown

    return _shared("exp({})", series, make)


def power(series: Expression, exponent: Rational) -> Expression:
    """The root that leads with a positive coefficient."""
    if exponent.denominator == 1:
        return series ** int(exponent)
    order, degree = series.order(), exponent.denominator
    leading = rational_root(series.coefficient(order), degree)
    if leading is None or order % degree or degree > _HIGHEST_ROOT:
        raise Underivable("this root is not a power series with rational coefficients")
    x = series.algebra.x
    unit = series / (x**order * series.coefficient(order))

    def expand(length: int) -> fmpq_poly:
        return Univariate(unit.expansion(length)).power(fmpq(1, degree), length).poly

    def make() -> Unknown:
        unknown = series.algebra.unknown("R", expand)
        unknown.obeys(unknown.series**degree - unit)
        return unknown

    root = _shared(f"({{}})^(1/{degree})", unit, make) * x ** (order // degree) * leading
    whole, rest = divmod(exponent.numerator, degree)
    return series**whole * root**rest


def with_theta(theta: Expression) -> Expression:
    """The series with no constant term whose theta is given."""
    if not theta.below(1).top.is_zero():
        raise Underivable("this integral is not a power series")

    def expand(length: int) -> fmpq_poly:
        return theta.expansion(length).right_shift(1).integral()

    def make() -> Unknown:
        unknown = theta.algebra.unknown("L", expand)
        unknown.obeys(unknown.series.theta() - theta)
        return unknown

    return _shared("integral(({})/x, x)", theta, make)


def logarithm(series: Expression) -> Expression:
    if series.below(1).constant != 1:
        raise Underivable("log takes a series with the constant term 1")
    return with_theta(series.theta() / series)


def sine_and_cosine(series: Expression) -> tuple[Expression, Expression]:
    if not series.below(1).top.is_zero():
        raise Underivable("sin and cos take a series with no constant term")
    rate = series.theta()
    sine = _shared("sin({})", series, lambda: _function_of(series, "Sin", "sin"))
    cosine = _shared("cos({})", series, lambda: _function_of(series, "Cos", "cos"))
    sine.atoms[0].unknown.obeys(sine.theta() - rate * cosine)
    cosine.atoms[0].unknown.obeys(cosine.theta() + rate * sine)
    return sine, cosine


def applied(polynomial: fmpq_poly, series: Expression) -> Expression:
    """The series whose coefficient of x^n is polynomial(n) times that of this one."""
    total = series * 0
    for i, c in enumerate(polynomial.coeffs()):
        series = series.theta() if i else series
        total += series * from_flint(c)
    return total


def left_side(equation: DifferentialEquation, series: Expression) -> Expression:
    """The expression that is 0 if the series obeys the equation."""
    algebra = series.algebra
    total = -algebra.polynomial(equation.right)
    for i, coefficient in enumerate(equation.coefficients):
        series = series.theta() if i else series
        total += algebra.polynomial(coefficient) * series
    return total
