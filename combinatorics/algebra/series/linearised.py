"""A power series as a linear function of what is not yet known, for Newton's iteration.

If A is known to be P + O(x^p), write A = P + x^p*e with an unknown power series e. A formula in A
is then value + slope*e, where the terms of higher degree in e go into the O-term of the value. For
example A^2 = (P^2 + O(x^(2p))) + 2*P*x^p*e. This is an enclosure, and no approximation.

>>> from combinatorics.algebra.series.truncated import SeriesRing
>>> ring = SeriesRing(variables=1, cap=10)
>>> a = Linearised.around(ring.beginning([1, 1]), Remainder(0, is_number=False))
>>> (a * a).value.precision, (a * a).first_doubt
(4, 2)
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.series import composition, elementary
from combinatorics.algebra.series.truncated import EXACT, Order, Truncated, plus


class Remainder(NamedTuple):
    """The rest of the series with this number: all of it, or only its next coefficient.

    One that `is_number` can be taken out of a derivative, an integral or a substitution.
    """

    series: int
    is_number: bool


class Linearised:
    """value + the sum of slope * unknown."""

    def __init__(
        self, value: Truncated, slopes: Mapping[Remainder, Truncated] | None = None
    ) -> None:
        self.value, self.slopes = value, slopes or {}

    @classmethod
    def around(cls, known: Truncated, unknown: Remainder) -> "Linearised":
        """A series of which these terms are known."""
        precision, value = int(known.precision), known.as_polynomial()
        if unknown.is_number:
            value = value.cut(precision + 1)
        return cls(value, {unknown: known.ring.constant(1).shifted(precision)})

    @property
    def first_doubt(self) -> Order:
        """The least degree that an unknown can change."""
        return min((slope.order for slope in self.slopes.values()), default=EXACT)

    def enclosure(self) -> Truncated:
        """What is certain, whatever the unknowns are."""
        return self.value.cut(self.first_doubt)

    def _times(self, factor: Truncated) -> dict[Remainder, Truncated]:
        return {unknown: slope * factor for unknown, slope in self.slopes.items()}

    def __neg__(self) -> "Linearised":
        return Linearised(-self.value, {unknown: -x for unknown, x in self.slopes.items()})

    def __add__(self, other: "Linearised") -> "Linearised":
        return Linearised(self.value + other.value, _added(self.slopes, other.slopes))

    def __sub__(self, other: "Linearised") -> "Linearised":
        return self + -other

    def __mul__(self, other: "Linearised") -> "Linearised":
        value = (self.value * other.value).cut(plus(self.first_doubt, other.first_doubt))
        return Linearised(value, _added(self._times(other.value), other._times(self.value)))

    def __truediv__(self, other: "Linearised") -> "Linearised":
        if other.slopes:
            return self * other.power(-1)
        slopes = {unknown: slope / other.value for unknown, slope in self.slopes.items()}
        return Linearised(self.value / other.value, slopes)

    def power(self, exponent: int | Fraction) -> "Linearised":
        if self.slopes and exponent.denominator == 1 and 0 < exponent <= 64:
            result = self
            for digit in bin(int(exponent))[3:]:
                result = result * result
                if digit == "1":
                    result = result * self
            return result
        base, doubt = self.value, self.first_doubt
        if doubt == EXACT or not base.has_terms or doubt <= base.order or exponent == 0:
            return Linearised(self.enclosure().power(exponent))
        value, certain = base.power(exponent), doubt - base.order
        factor = (value.cut(value.order + certain) / base).scaled(exponent)
        return Linearised(value.cut(value.order + 2 * certain), self._times(factor))

    def applied(self, name: str) -> "Linearised":
        """An elementary function of it."""
        doubt = self.first_doubt
        if doubt == EXACT or doubt < 1:
            return Linearised(elementary.applied(name, self.enclosure()))
        value = elementary.applied(name, self.value.cut(2 * doubt))
        factor = elementary.DERIVATIVES[name](self.value.cut(doubt), value.cut(doubt))
        return Linearised(value, self._times(factor))

    def _numbers_only(self) -> "Linearised":
        """With the unknown series moved into the O-term."""
        numbers = {unknown: x for unknown, x in self.slopes.items() if unknown.is_number}
        return self if len(numbers) == len(self.slopes) else Linearised(self.enclosure())

    def mapped(self, linear: Callable[[Truncated], Truncated]) -> "Linearised":
        """The image under a map that is linear over the numbers, such as the derivative."""
        kept = self._numbers_only()
        return Linearised(linear(kept.value), {x: linear(y) for x, y in kept.slopes.items()})

    def composed(self, arguments: Sequence["Linearised"]) -> "Linearised":
        """This series with others in the places of its variables."""
        certain = [argument.enclosure() for argument in arguments]
        inner = arguments[0]._numbers_only()
        if len(arguments) > 1 or inner.first_doubt == EXACT:
            return self.mapped(lambda outer: composition.composed(outer, certain))
        composition.least_order(certain)
        result = self.mapped(lambda outer: composition.composed(outer, [inner.value]))
        rate = composition.derivative(self.enclosure(), 0)
        if rate.order < 0:
            rate = rate.ring.unknown(0)  # the derivative of a power series is one
        moved = inner._times(composition.composed(rate, certain))
        return Linearised(result.value.cut(2 * inner.first_doubt), _added(result.slopes, moved))


def _added(
    some: Mapping[Remainder, Truncated], others: Mapping[Remainder, Truncated]
) -> dict[Remainder, Truncated]:
    found = dict(some)
    for unknown, slope in others.items():
        found[unknown] = found[unknown] + slope if unknown in found else slope
    return found


def solved(rows: Sequence[Linearised]) -> dict[Remainder, Truncated]:
    """Enclosures of the unknowns that make all rows 0, by Gaussian elimination.

    An unknown about which the rows say nothing is left out. Each is a power series, so O(1).
    """
    waiting, pivots = list(rows), list[tuple[Remainder, Linearised]]()
    while choices := [
        (plus(row.value.precision, -slope.shift), -place, unknown)
        for place, row in enumerate(waiting)
        for unknown, slope in row.slopes.items()
        if slope.has_terms and slope.order == row.first_doubt < row.value.precision
    ]:
        _, place, unknown = max(choices)
        row = waiting.pop(-place)
        equal_to = -_without(row, unknown) / Linearised(row.slopes[unknown])
        pivots.append((unknown, equal_to))
        waiting = [_substituted(other, unknown, equal_to) for other in waiting]
    found: dict[Remainder, Truncated] = {}
    for unknown, equal_to in reversed(pivots):
        for later, value in found.items():
            equal_to = _substituted(equal_to, later, Linearised(value))
        found[unknown] = equal_to.enclosure()
    return found


def _without(row: Linearised, unknown: Remainder) -> Linearised:
    return Linearised(row.value, {key: x for key, x in row.slopes.items() if key != unknown})


def _substituted(row: Linearised, unknown: Remainder, equal_to: Linearised) -> Linearised:
    if unknown not in row.slopes:
        return row
    return _without(row, unknown) + Linearised(row.slopes[unknown]) * equal_to
