"""Arithmetic on Laurent series whose coefficients are 2-regular.

A rational function stays one until it meets another series. Then its poles must be roots of unity,
or 0, since no other has 2-regular coefficients.

>>> one_minus_x = PolynomialRatio(1 - X, X**0)
>>> expanded(multiply(inverse(one_minus_x), inverse(one_minus_x))).coefficients
<Regular 1, 2, 3, 4, 5, 6, 7, 8, ...>
"""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.regular.automata import at_least
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.sequence import NotRegular, Regular, shifted
from combinatorics.algebra.regular.sums import convolution
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational

HIGHEST_DEGREE = 64  # of a rational function; the dimension of its sequence grows with it
_MOST_COEFFICIENTS = 2**14  # a fit may ask for a far one, which takes all those before it
X = fmpq_poly([0, 1])


class Laurent(NamedTuple):
    """The generating function of `coefficients`, divided by x^pole."""

    coefficients: Regular
    pole: int = 0

    def plus(self, other: "Laurent") -> "Laurent":
        pole = max(self.pole, other.pole)
        mine, theirs = (shifted(x.coefficients, x.pole - pole) for x in (self, other))
        return Laurent(mine + theirs, pole)

    def power_series(self) -> Regular:
        if any(map(self.coefficients, range(self.pole))):
            raise NotRegular("a series has a pole at 0")
        return shifted(self.coefficients, self.pole)


class PolynomialRatio(NamedTuple):
    """A rational function, as long as no other series has come in."""

    top: fmpq_poly
    bottom: fmpq_poly


RegularSeries = Laurent | PolynomialRatio
_UNIT = Laurent(1 - at_least(1))


def _times_polynomial(series: Regular, polynomial: fmpq_poly) -> Regular:
    terms = (shifted(series, -i) * from_flint(c) for i, c in enumerate(polynomial.coeffs()) if c)
    return sum(terms, Regular(0))


def _reciprocal(polynomial: fmpq_poly) -> Regular:
    if not all(factor.is_cyclotomic() for factor, _ in polynomial.numer().factor()[1]):
        raise NotRegular("a pole is no root of unity")
    factors = list(map(from_flint, polynomial.coeffs()))
    known: list[Rational] = []

    def term(n: int) -> Rational:
        within_reach(n)
        while len(known) <= n:
            earlier = sum(c * x for c, x in zip(factors[1:], reversed(known), strict=False))
            known.append(Fraction(int(not known) - earlier) / factors[0])
        return known[n]

    def mismatch(fits: list[Regular]) -> int | None:
        return _times_polynomial(fits[0], polynomial).first_difference(_UNIT.coefficients)

    return fitted([term], mismatch)[0]


def within_reach(n: int) -> None:
    if n > _MOST_COEFFICIENTS:
        raise NotRegular("no small linear representation fits the coefficients")


def _scaled(series: Laurent, factor: PolynomialRatio) -> Laurent:
    common = factor.top.gcd(factor.bottom)
    found, bottom = (
        _times_polynomial(series.coefficients, factor.top // common),
        factor.bottom // common,
    )
    pole = series.pole
    while not bottom(0):
        bottom, pole = bottom // X, pole + 1
    while not bottom(1):
        bottom, found = bottom // (1 - X), shifted(found.partial_sums(), 1)
    if bottom.degree() > 0:
        return Laurent(convolution(found, _reciprocal(bottom)), pole)
    return Laurent(found * (1 / Fraction(from_flint(bottom(0)))), pole)


def expanded(x: RegularSeries) -> Laurent:
    return x if isinstance(x, Laurent) else _scaled(_UNIT, x)


def constant(value: Rational) -> PolynomialRatio:
    return PolynomialRatio(fmpq_poly([to_flint(value)]), fmpq_poly([1]))


def add(x: RegularSeries, y: RegularSeries) -> RegularSeries:
    if isinstance(x, PolynomialRatio) and isinstance(y, PolynomialRatio):
        return _small(x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom)
    return expanded(x).plus(expanded(y))


def multiply(x: RegularSeries, y: RegularSeries) -> RegularSeries:
    if isinstance(x, PolynomialRatio):
        return (
            _small(x.top * y.top, x.bottom * y.bottom)
            if isinstance(y, PolynomialRatio)
            else _scaled(y, x)
        )
    if isinstance(y, PolynomialRatio):
        return _scaled(x, y)
    return Laurent(convolution(x.coefficients, y.coefficients), x.pole + y.pole)


def _small(top: fmpq_poly, bottom: fmpq_poly) -> PolynomialRatio:
    if max(top.degree(), bottom.degree()) > HIGHEST_DEGREE:
        raise NotRegular("a rational function has too high a degree")
    return PolynomialRatio(top, bottom)


def inverse(x: RegularSeries) -> PolynomialRatio:
    if isinstance(x, Laurent) or not x.top:
        raise NotRegular("a divisor is no rational function, or is 0")
    return PolynomialRatio(x.bottom, x.top)
