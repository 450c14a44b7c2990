"""Generating functions that are finite sums of terms z^-k w^p y^j, with w = 1 - z and y = -ln w.

They are closed under products and derivatives, and for k = 0 under integrals. The binomial series
gives their coefficients, since w^p y^j is the j-th derivative of w^(p - e) by e at 0.

>>> w_to(-1).integral().terms, w_to(-1).integral().coefficient(4)
([((0, 0, 1), 1)], Fraction(1, 4))
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import (
    ONE,
    VARIABLES,
    ZERO,
    Form,
    Generator,
    factorial,
    harmonic,
    power,
    terms,
)
from combinatorics.algebra.errors import Underivable
from combinatorics.exact.numbers import from_flint, simplest, to_flint
from combinatorics.exact.overloading import Subtracts
from combinatorics.exact.scalar import Rational

Key = tuple[int, Rational, int]  # k, p, j
HALF = Fraction(1, 2)


class LogSeries(Subtracts):
    def __init__(self, terms: Iterable[tuple[Key, Rational]] = ()) -> None:
        gathered: dict[Key, Rational] = {}
        for key, factor in terms:
            gathered[key] = gathered.get(key, 0) + factor
        self.terms = [(key, simplest(factor)) for key, factor in gathered.items() if factor]

    def __add__(self, other: "LogSeries | Rational") -> "LogSeries":
        return LogSeries([*self.terms, *_lifted(other).terms])

    def __mul__(self, other: "LogSeries | Rational") -> "LogSeries":
        return LogSeries(
            ((k + l, p + q, i + j), c * d)
            for (l, q, j), d in _lifted(other).terms
            for (k, p, i), c in self.terms
        )

    __radd__, __rmul__ = __add__, __mul__

    def weighted(self, offset: int) -> "LogSeries":
        """With the coefficient of z^i multiplied by i + offset."""
        inner = LogSeries(
            term
            for (k, p, j), c in self.terms
            for term in (((k, p - 1, j), -p * c), ((k, p - 1, j - 1), j * c))
        )
        return z_to(1) * inner + LogSeries((key, (offset - key[0]) * c) for key, c in self.terms)

    def integral(self) -> "LogSeries":
        """From 0 to z, by parts."""
        found: list[tuple[Key, Rational]] = []
        for (k, p, j), c in self.terms:
            assert k == 0
            if p == -1:
                found.append(((0, 0, j + 1), Fraction(c, j + 1)))
                continue
            for i in range(j, -1, -1):
                found.append(((0, p + 1, i), -(c := Fraction(c) / (p + 1))))
                c *= i or 1
            found.append(((0, 0, 0), c))
        return LogSeries(found)

    def coefficient(self, i: int) -> Rational:
        return sum(c * _number(p, j, i + k) for (k, p, j), c in self.terms if i + k >= 0)

    def coefficients(self, i: Form) -> tuple[Form, int]:
        """The coefficient of z^i as a closed form, and the i from which that is right."""
        found = sum((_closed(p, j, i + k) * c for (k, p, j), c in self.terms), ZERO)
        return found, max((math.ceil(p) + 1 for (_, p, _), _ in self.terms if p > 0), default=1)


def _lifted(value: LogSeries | Rational) -> LogSeries:
    return value if isinstance(value, LogSeries) else LogSeries([((0, 0, 0), value)])


def w_to(p: Rational) -> LogSeries:
    return LogSeries([((0, simplest(p), 0), 1)])


def z_to(k: int) -> LogSeries:
    if k < 0:
        return LogSeries([((-k, 0, 0), 1)])
    return LogSeries(((0, i, 0), math.comb(k, i) * (-1) ** i) for i in range(k + 1))


def series_of(form: Form) -> LogSeries:
    """With these coefficients, for m >= 0: a polynomial in m, plus one times H(m)."""
    total, m, h = LogSeries(), VARIABLES[0], Generator("harmonic", 1)
    for powers, factor in terms(form.top):
        if powers.keys() - {m, h} or powers.get(h, 0) > 1 or not form.bottom.is_one():
            raise Underivable("the means of the two sides have no convolution in closed form")
        term = LogSeries([((0, -1, powers.get(h, 0)), factor)])
        for _ in range(powers.get(m, 0)):
            term = term.weighted(0)
        total += term
    return total


@lru_cache(maxsize=2**14)
def _number(p: Rational, j: int, i: int) -> Rational:
    rising = fmpq_poly([1])
    for t in range(i):
        rising = rising.mul_low(fmpq_poly([to_flint(t - p), 1]), j + 1)
    return from_flint(rising[j] * math.factorial(j) / math.factorial(i))


def _closed(p: Rational, j: int, i: Form) -> Form:
    """j! times the coefficient of e^j in (e - p) (e - p + 1) ... (e - p + i - 1) / i!."""
    if p % 1 == HALF and not j:
        t, first = i - p - HALF, int(-p - HALF)
        gamma = factorial(t * 2) / (power(4, t) * factorial(t))  # of t + 1/2, over that of 1/2
        above = math.prod(x + HALF for x in range(first))
        return gamma / factorial(i) * math.prod(x + HALF for x in range(first, 0)) / above
    if p % 1:
        raise Underivable("the generating function has coefficients with no closed form")
    last = i - p - 1
    # The factors from e + 1 to e + last give symmetric functions of 1, 1/2, ..., by Newton's rule.
    parts = [ONE]
    for k in range(1, j + 1 - (p >= 0)):
        sums = (parts[k - r] * harmonic(last, r) * (-1) ** (r - 1) for r in range(1, k + 1))
        parts.append(sum(sums, ZERO) / k)
    rest = fmpq_poly([1])
    for x in range(int(-p), 1):
        rest *= fmpq_poly([x, 1])
    for x in range(1, int(-p)):
        rest = rest.mul_low(
            fmpq_poly([-(to_flint(Fraction(-1, x)) ** (r + 1)) for r in range(j + 1)]), j + 1
        )
    found = sum((part * from_flint(rest[j - k]) for k, part in enumerate(parts)), ZERO)
    return found * math.factorial(j) * (factorial(last) / factorial(i))
