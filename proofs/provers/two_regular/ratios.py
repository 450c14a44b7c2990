"""Fractions of 2-regular sequences. A formula that divides by a sequence is read as one.

>>> from combinatorics.algebra.regular.automata import N
>>> Ratio(N, N + 1).plus(number(1)).at(3)
Fraction(7, 4)
"""

from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.regular.sequence import NotRegular, Regular
from combinatorics.exact.scalar import Rational

ZERO, ONE = Regular(0), Regular(1)


class Ratio(NamedTuple):
    """A fraction of two 2-regular sequences. The denominator is positive wherever it is used."""

    numerator: Regular
    denominator: Regular = ONE

    def plus(self, other: "Ratio", factor: int = 1) -> "Ratio":
        """self + factor * other."""
        if self.denominator is other.denominator:
            return Ratio(self.numerator + other.numerator * factor, self.denominator)
        mine = product(self.numerator, other.denominator)
        theirs = product(other.numerator, self.denominator)
        return Ratio(mine + theirs * factor, product(self.denominator, other.denominator))

    def times(self, other: "Ratio") -> "Ratio":
        return Ratio(*map(product, self, other))

    def at(self, n: int) -> Rational:
        below = self.denominator(n)
        return Fraction(self.numerator(n)) / below if below else 0

    @property
    def constant(self) -> Rational | None:
        """Its value, if that is plainly the same for all n."""
        top = self.numerator
        is_constant = self.denominator is ONE and top.dimension == 1 and top == top(0)
        return top(0) if is_constant else None


def product(x: Regular, y: Regular) -> Regular:
    """x * y, with no work if one of them is `ONE`."""
    if x is ONE:
        return y
    return x if y is ONE else x * y


def number(value: object) -> Ratio:
    if not isinstance(value, int | Fraction):
        raise NotRegular("a logarithm is not a rational number")
    return Ratio(Regular(value))
