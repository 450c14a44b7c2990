"""Substitution into a power series, its reversion, its derivatives and its integrals.

>>> from combinatorics.algebra.series.truncated import SeriesRing
>>> x = SeriesRing(variables=1, cap=6).variable(0)
>>> catalan = reversion(x - x * x)
>>> catalan.coefficient((5,)), composed(catalan, [x - x * x]).coefficient((5,))
(14, 0)
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from flint import fmpq

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.algebra.series.polynomials import Exponents, Univariate
from combinatorics.algebra.series.truncated import EXACT, Order, Truncated, plus
from combinatorics.errors import InputError
from combinatorics.exact.numbers import from_flint
from combinatorics.runtime import budget


def least_order(arguments: Sequence[Truncated]) -> Order:
    """The least order of series that are to be substituted. None may have a constant term."""
    for argument in arguments:
        if argument.order < 1:
            if not argument.has_terms:
                raise Imprecise
            raise InputError("a series that is put into another must have the constant term 0")
    return min(argument.order for argument in arguments)


def composed(outer: Truncated, arguments: Sequence[Truncated]) -> Truncated:
    """outer(arguments), in the ring of the arguments. `outer` has no negative exponent."""
    ring = arguments[0].ring
    step = int(min(least_order(arguments), max(ring.cap, 1)))
    if outer.order < 0:
        raise InputError("this is no power series: it has a negative exponent")
    is_constant = outer.is_zero or (outer.is_monomial and outer.shift == 0)
    if is_constant or (outer.precision > 0 and all(argument.is_zero for argument in arguments)):
        return ring.constant(outer.coefficient((0,) * outer.ring.variables))
    if outer.precision == EXACT and any(argument.is_zero for argument in arguments):
        return _by_horner(outer.monomials(), arguments)
    # An error in an argument is multiplied by a derivative of the outer series.
    derivative_order = max(int(outer.order) - 1, 0) * step
    precision = min(plus(argument.precision, derivative_order) for argument in arguments)
    if outer.precision != EXACT:
        precision = min(precision, int(outer.precision) * step)
    terms = int(min(precision, max(ring.cap, 1)))
    outer = outer.cut(-(-terms // step))
    if not outer.has_terms:
        return ring.unknown(terms)
    if isinstance(outer.poly, Univariate):
        inner = arguments[0].cut(terms)
        poly = inner.poly.shifted(inner.shift).inside(outer.poly.shifted(outer.shift), terms)
        return Truncated(ring, poly, 0, terms)
    known = [argument.as_polynomial().cut(terms) for argument in arguments]
    images = [list(argument.monomials().items()) for argument in known]
    if all(len(image) == 1 for image in images):
        return ring.polynomial(_at_monomials(outer.monomials(), [x for (x,) in images]), terms)
    return _by_horner(outer.monomials(), known).cut(terms)


def _at_monomials(
    outer: Mapping[Exponents, fmpq], images: Sequence[tuple[Exponents, fmpq]]
) -> dict[Exponents, fmpq]:
    found: dict[Exponents, fmpq] = defaultdict(fmpq)
    for exponents, value in outer.items():
        degrees = [0] * len(images[0][0])
        for exponent, (image, factor) in zip(exponents, images, strict=True):
            degrees = [old + exponent * new for old, new in zip(degrees, image, strict=True)]
            value = value * factor**exponent
        found[tuple(degrees)] += value
    return found


def _by_horner(outer: Mapping[Exponents, fmpq], arguments: Sequence[Truncated]) -> Truncated:
    first, *others = arguments
    rows: dict[int, dict[Exponents, fmpq]] = defaultdict(dict)
    for exponents, value in outer.items():
        rows[exponents[0]][exponents[1:]] = value
    result = first.ring.constant(0)
    for degree in range(max(rows), -1, -1):
        budget.check()
        result = result * first
        if row := rows.get(degree):
            part = _by_horner(row, others) if others else first.ring.constant(from_flint(row[()]))
            result = result + part
    return result


def reversion(series: Truncated) -> Truncated:
    """The series g with series(g) = x."""
    if not isinstance(series.poly, Univariate):
        raise InputError("reversion takes a series in one variable; define this by its equation")
    if series.order <= 1 and not series.has_terms:
        raise Imprecise
    if series.order != 1:
        raise InputError("reversion needs a series that begins with a multiple of x")
    terms = int(min(series.precision, max(series.ring.cap, 2)))
    return Truncated(series.ring, series.poly.shifted(1).reversion(terms), 0, terms)


def derivative(series: Truncated, variable: int) -> Truncated:
    ring, poly = series.ring, series.poly
    precision = plus(series.precision, -ring.variable(variable).shift)
    if ring.variables == 1:
        times_x = poly.scaled(series.shift) + poly.derivative().shifted(1)
        return Truncated(ring, times_x, series.shift - 1, precision)
    terms = {
        _moved(exponents, variable, -1): value * exponents[variable]
        for exponents, value in series.monomials().items()
        if exponents[variable]
    }
    return ring.polynomial(terms, precision)


def integral(series: Truncated, variable: int) -> Truncated:
    """The integral from 0."""
    ring = series.ring
    precision = plus(series.precision, ring.variable(variable).shift)
    if series.order < 0:
        if not series.has_terms:
            raise Imprecise
        raise InputError("this integral from 0 does not exist: the series has a negative exponent")
    if ring.variables == 1 and series.shift <= len(series.poly):
        return Truncated(ring, series.poly.shifted(series.shift).integral(), 0, precision)
    terms = {
        _moved(exponents, variable, 1): value / (exponents[variable] + 1)
        for exponents, value in series.monomials().items()
    }
    return ring.polynomial(terms, precision)


def _moved(exponents: Exponents, variable: int, step: int) -> Exponents:
    return (*exponents[:variable], exponents[variable] + step, *exponents[variable + 1 :])
