"""A power series of which the first terms are known, with the arithmetic that keeps them certain.

A `Truncated` stands for every series that agrees with it below its `precision`, as 1 + x + O(x^2)
does. Each operation gives a result that is right for all of them. Finitely many negative exponents
are allowed. In several variables, orders and precisions count the total degree, or else that in the
first variable alone.

>>> ring = SeriesRing(variables=1, cap=6)
>>> one, x = ring.constant(1), ring.variable(0)
>>> catalan = (one - (one - x.scaled(4)).power(Fraction(1, 2))) / x.scaled(2)
>>> [catalan.coefficient((n,)) for n in range(5)], catalan.precision
([1, 1, 2, 5, 14], 5)
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.algebra.series.polynomials import Exponents, Multivariate, Polynomial, Univariate
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import brief, from_flint, to_flint
from combinatorics.runtime import limits

EXACT = math.inf  # the precision of a polynomial, and the order of 0
Order = int | float  # a whole number, or EXACT


def plus(order: Order, other: Order) -> Order:
    """The sum of two orders, of which one may be too long for a float."""
    return EXACT if EXACT in (order, other) else order + other


class SeriesRing(NamedTuple):
    """The series in so many `variables`. Terms of degree `cap` or more need not be computed.

    If it is `iterated`, only the first variable has a degree. The coefficients of its powers are
    rational functions of the others, which are expanded in turn when a number is asked for.
    """

    variables: int
    cap: int
    iterated: bool = False

    def degree(self, exponents: Exponents) -> int:
        return exponents[0] if self.iterated else sum(exponents)

    def polynomial(self, monomials: Mapping[Exponents, fmpq], precision: Order) -> "Truncated":
        """The series with these terms, in which no exponent is negative."""
        shift = min(map(self.degree, monomials), default=0)
        if self.variables > 1:
            graded = {(self.degree(key) - shift, *key[1:]): x for key, x in monomials.items()}
            return Truncated(self, Multivariate.of(self.variables, graded), shift, precision)
        degrees = range(shift, max(map(sum, monomials), default=0) + 1)
        values = [monomials.get((degree,), 0) for degree in degrees]
        return Truncated(self, Univariate.of(values), shift, precision)

    def constant(self, value: int | Fraction) -> "Truncated":
        if self.variables == 1:
            return Truncated(self, Univariate(fmpq_poly([to_flint(value)])), 0, EXACT)
        return self.polynomial({(0,) * self.variables: to_flint(value)}, EXACT)

    def variable(self, index: int) -> "Truncated":
        exponents = tuple(int(i == index) for i in range(self.variables))
        return self.polynomial({exponents: fmpq(1)}, EXACT)

    def unknown(self, order: Order) -> "Truncated":
        """O(x^order)."""
        return self.constant(0).cut(order)

    def beginning(self, first_terms: Sequence[int | Fraction]) -> "Truncated":
        """The series that begins with these coefficients of its first variable."""
        rest = (0,) * (self.variables - 1)
        terms = {(i, *rest): to_flint(value) for i, value in enumerate(first_terms)}
        return self.polynomial(terms, len(first_terms))


class Truncated:
    """t^order * poly + O(t^precision). If no term is known, `order` is the precision."""

    def __init__(self, ring: SeriesRing, poly: Polynomial, shift: int, precision: Order) -> None:
        if precision != EXACT:
            poly = poly.truncated(int(precision) - shift)
        if len(poly):
            zeros = poly.valuation()
            poly, shift = poly.shifted(-zeros), shift + zeros
        self.ring, self.poly, self.precision = ring, poly, precision
        self.has_terms = len(poly) > 0
        self.shift = shift if self.has_terms else 0
        self.order: Order = shift if self.has_terms else precision

    def _with(self, poly: Polynomial, shift: int, precision: Order) -> "Truncated":
        return Truncated(self.ring, poly, shift, precision)

    def _reach(self, shift: int, length: Order, precision: Order) -> tuple[int, Order]:
        """How many terms to compute of a result with this length, and how precise it then is.

        The first term is always computed, so that x^100/x^99 needs no long series.
        """
        room = max(self.ring.cap - shift, 1)
        if length > room:
            precision = min(precision, shift + room)
        terms = int(min(length, room, plus(precision, -shift)))
        limits.SERIES_TERMS.enforce(terms, "too long a series")
        return terms, precision

    @property
    def is_zero(self) -> bool:
        return self.order == EXACT

    @property
    def is_monomial(self) -> bool:
        return self.precision == EXACT and len(self.poly) == 1

    def cut(self, precision: Order) -> "Truncated":
        """Plus O(t^precision)."""
        return self if precision >= self.precision else self._with(self.poly, self.shift, precision)

    def as_polynomial(self) -> "Truncated":
        """The known terms, and no others."""
        return self._with(self.poly, self.shift, EXACT)

    def in_ring(self, ring: SeriesRing) -> "Truncated":
        """The same under another cap."""
        return Truncated(ring, self.poly, self.shift, self.precision)

    def shifted(self, places: int) -> "Truncated":
        return self._with(self.poly, self.shift + places, plus(self.precision, places))

    def scaled(self, factor: int | Fraction) -> "Truncated":
        if not factor:
            return self.ring.constant(0)
        return self._with(self.poly.scaled(to_flint(factor)), self.shift, self.precision)

    def __neg__(self) -> "Truncated":
        return self.scaled(-1)

    def __add__(self, other: "Truncated") -> "Truncated":
        precision = min(self.precision, other.precision)
        low, high = (self, other) if self.order <= other.order else (other, self)
        if not high.has_terms or not low.has_terms:
            return low.cut(precision)
        gap = high.shift - low.shift
        length = max(len(low.poly), gap + len(high.poly))
        terms, precision = self._reach(low.shift, length, precision)
        poly = low.poly.truncated(terms)
        if gap < terms:
            poly = poly + high.poly.truncated(terms - gap).shifted(gap)
        return self._with(poly, low.shift, precision)

    def __sub__(self, other: "Truncated") -> "Truncated":
        return self + -other

    def __mul__(self, other: "Truncated") -> "Truncated":
        precision = min(plus(self.precision, other.order), plus(other.precision, self.order))
        if not self.has_terms or not other.has_terms:
            return self.ring.unknown(precision)
        shift = self.shift + other.shift
        terms, precision = self._reach(shift, len(self.poly) + len(other.poly) - 1, precision)
        return self._with(self.poly.times(other.poly, terms), shift, precision)

    def _require_first_term(self) -> None:
        if self.is_zero:
            raise UndefinedError("division by zero")
        if not self.has_terms:
            raise Imprecise

    def __truediv__(self, other: "Truncated") -> "Truncated":
        other._require_first_term()
        if not self.has_terms:
            return self.shifted(-other.shift)
        shift = self.shift - other.shift
        known = min(plus(self.precision, -self.shift), plus(other.precision, -other.shift))
        length = len(self.poly) if len(other.poly) == 1 else EXACT
        terms, precision = self._reach(shift, length, plus(known, shift))
        return self._with(self.poly.times(other.poly.inverse(terms), terms), shift, precision)

    def power(self, exponent: int | Fraction) -> "Truncated":
        """A root of the first coefficient must be rational; of two, the positive one is taken."""
        if exponent == 0:
            return self.ring.constant(1)
        if exponent > 0 and not self.has_terms:
            if self.is_zero:
                return self
            if exponent.denominator == 1:
                return self.ring.unknown(int(self.order) * int(exponent))
        self._require_first_term()
        if (self.shift * exponent).denominator != 1:
            raise InputError("this is no power series: it begins with a fractional power")
        shift, is_natural = int(self.shift * exponent), exponent.denominator == 1 and exponent > 0
        length = EXACT
        if is_natural or len(self.poly) == 1:
            length = (len(self.poly) - 1) * int(exponent) + 1
        terms, precision = self._reach(shift, length, plus(self.precision, shift - self.shift))
        return self._with(self._power(exponent, terms), shift, precision)

    def _power(self, exponent: int | Fraction, terms: int) -> Polynomial:
        poly = self.poly
        if self.ring.iterated and isinstance(poly, Multivariate) and exponent.denominator > 1:
            if root := poly.first_root(exponent.denominator):
                unit = poly.times(root.whole_power(exponent.denominator, 1).inverse(1), terms)
                return _power(unit, exponent, terms).times(
                    _power(root, exponent.numerator, 1), terms
                )
        return _power(poly, exponent, terms)

    def first_number(self) -> int | Fraction | None:
        """The first coefficient that is not 0, if it is known and a number."""
        first = self.poly.first_number() if self.has_terms else None
        return None if first is None else from_flint(first)

    @property
    def is_power_series(self) -> bool:
        """Whether no known term has a negative exponent, as x^2/y has."""
        if self.ring.variables == 1:
            return self.shift >= 0
        try:
            self.monomials()
        except InputError:
            return False
        return True

    def terms(self) -> dict[Exponents, fmpq]:
        """The known terms, if they are finitely many."""
        found = self.poly.monomials(self.shift)
        if self.ring.iterated:
            return dict(found)
        return {(degree - sum(others), *others): x for (degree, *others), x in found}

    def monomials(self) -> dict[Exponents, fmpq]:
        """The known terms of a series in which no exponent is negative."""
        found = self.terms()
        if any(min(exponents) < 0 for exponents in found):
            raise InputError("this is no power series: it has a negative exponent")
        return found

    @cached_property
    def _by_degree(self) -> dict[int, dict[Exponents, fmpq]]:
        return {}

    def coefficient(self, exponents: Exponents) -> int | Fraction:
        degree = self.ring.degree(exponents)
        if degree >= self.precision:
            raise Imprecise
        if not 0 <= (place := degree - self.shift) < len(self.poly):
            return 0
        if isinstance(self.poly, Univariate):
            return from_flint(self.poly.poly[place])
        assert isinstance(self.poly, Multivariate)
        if degree not in self._by_degree:
            part = self.poly.shifted(-place).truncated(1)
            if self.ring.iterated and len(part.bottom) > 1:
                return _of_quotient(part, exponents[1:])
            self._by_degree[degree] = self._with(part, degree, EXACT).terms()
        return from_flint(self._by_degree[degree].get(exponents, 0))


def _of_quotient(quotient: Multivariate, exponents: Exponents) -> int | Fraction:
    """A coefficient of a rational function without t, expanded in its variables in turn."""
    ring = SeriesRing(len(exponents), exponents[0] + 1, iterated=True)
    top, bottom = (
        ring.polynomial({tuple(map(int, key[1:])): x for key, x in part.terms()}, EXACT)
        for part in (quotient.top, quotient.bottom)
    )
    return (top / bottom).coefficient(exponents)


def _power(poly: Polynomial, exponent: int | Fraction, terms: int) -> Polynomial:
    first = poly.first_number()
    if exponent.denominator == 1 and (first is None or (-64 <= exponent <= 64 and len(poly) > 1)):
        limits.NUMBER_DIGITS.enforce(abs(int(exponent)), "too large a power")
        result = poly.whole_power(abs(int(exponent)), terms)
        return result if exponent > 0 else result.inverse(terms)
    if first is None:
        raise InputError("this root is no power series: its first terms are no power of a variable")
    factor = _number_power(first, exponent)
    if len(poly) == 1:
        return poly.number(factor)
    return poly.scaled(1 / first).power(to_flint(exponent), terms).scaled(factor)


def _number_power(base: fmpq, exponent: int | Fraction) -> fmpq:
    if base == 1:
        return base
    if (degree := exponent.denominator) > 1:
        small = min(degree, base.height_bits() + 1)  # a higher root of anything but 1 is irrational
        root = fmpq(abs(base.numerator).root(small), base.denominator.root(small))
        root = root if base > 0 else -root
        if root ** (degree % 2 + 2 if abs(root) == 1 else degree) != base:
            shown = brief(from_flint(base))
            raise InputError(f"the coefficients are not rational: they need a root of {shown}")
        base = root
    if abs(base) == 1:
        return base ** (exponent.numerator % 2)
    digits = (base.height_bits() - 1) * abs(exponent.numerator) * 3 // 10
    limits.NUMBER_DIGITS.enforce(digits, "too large a power")
    return base**exponent.numerator
