"""Quotients of polynomials over the rationals, in one variable or several.

FLINT has the rings but not their fields of fractions. Rational functions, closed forms and
expressions in series all take their arithmetic from here, and add what their generators mean.

>>> x = PolynomialQuotient(fmpq_poly([0, 1]))
>>> found = 1 / (2 * x - 2) - 1 / (2 * x + 2)
>>> found.top, found.bottom
(1, x^2 + (-1))
"""

import operator
from collections.abc import Callable, Sequence
from typing import Generic, Self, TypeVar

from flint import fmpq_mpoly, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.overloading import Subtracts
from combinatorics.exact.scalar import Rational

Element = TypeVar("Element", fmpq_poly, fmpq_mpoly)
_SIGNS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class PolynomialQuotient(Subtracts, Generic[Element]):
    """`top`/`bottom` in lowest terms, with a monic `bottom`: equal quotients have equal parts."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Element, bottom: Element | None = None) -> None:
        if bottom is None:
            bottom = top**0
        elif bottom.is_zero():
            raise Underivable("a division by zero")
        elif not bottom.is_one():
            common = (
                bottom if bottom.is_constant() else top.gcd(bottom) * bottom.leading_coefficient()
            )
            top, bottom = top / common, bottom / common
        self.top: Element = top
        self.bottom: Element = bottom

    def __str__(self) -> str:
        """In FLINT's notation. It serves as a key, since polynomials have no hash."""
        return f"({self.top})/({self.bottom})"

    def _like(self, top: Element, bottom: Element | None = None) -> Self:
        """Another quotient of this kind. Every result is made here."""
        return type(self)(top, bottom)

    def _lifted(self, other: Self | Rational) -> Self:
        if isinstance(other, PolynomialQuotient):
            return other
        return self._like(self.bottom**0 * to_flint(other))

    def __add__(self, other: Self | Rational) -> Self:
        y = self._lifted(other)
        if self.bottom == y.bottom:
            return self._like(self.top + y.top, self.bottom)
        return self._like(self.top * y.bottom + y.top * self.bottom, self.bottom * y.bottom)

    def __mul__(self, other: Self | Rational) -> Self:
        y = self._lifted(other)
        return self._like(self.top * y.top, self.bottom * y.bottom)

    def __truediv__(self, other: Self | Rational) -> Self:
        y = self._lifted(other)
        return self._like(self.top * y.bottom, self.bottom * y.top)

    def __radd__(self, other: Rational) -> Self:
        return self + other

    def __rmul__(self, other: Rational) -> Self:
        return self * other

    def __rtruediv__(self, other: Rational) -> Self:
        return self._lifted(other) / self

    def __pow__(self, exponent: int) -> Self:
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        return self._like(top ** abs(exponent), bottom ** abs(exponent))

    def joined(self, sign: str, other: Self) -> Self:
        """With one of the signs + - * / between the two."""
        result: Self = _SIGNS[sign](self, other)
        return result

    @property
    def constant(self) -> Rational | None:
        """Its value, if it is a number."""
        if self.top.is_constant() and self.bottom.is_one():
            return from_flint(self.top.leading_coefficient())
        return None

    def differentiated(self, derivative: Callable[[Element], Element]) -> Self:
        """By the quotient rule, for any derivation of the polynomials."""
        top = derivative(self.top) * self.bottom - self.top * derivative(self.bottom)
        return self._like(top, self.bottom**2)


InSeveral = TypeVar("InSeveral", bound=PolynomialQuotient[fmpq_mpoly])


def composed(quotient: InSeveral, new: Sequence[tuple[int, InSeveral]]) -> InSeveral:
    """With quotients in the place of the generators that have these numbers, all at once."""

    def horner(polynomial: fmpq_mpoly, done: int) -> InSeveral:
        """The recursion is as deep as there are generators to replace."""
        if done == len(new) or polynomial.is_constant():
            return quotient._like(polynomial)
        place, value = new[done]
        total, *lower = (horner(part, done + 1) for part in by_powers(polynomial, place)[::-1])
        for part in lower:
            total = total * value + part
        return total

    return horner(quotient.top, 0) / horner(quotient.bottom, 0)


def by_powers(polynomial: fmpq_mpoly, place: int) -> list[fmpq_mpoly]:
    """Its coefficients as a polynomial in one generator, from the constant one up."""
    found = []
    while not polynomial.is_zero():
        found.append(polynomial.subs({place: 0}))
        polynomial = (polynomial - found[-1]) / polynomial.context().gen(place)
    return found


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in which only the first generator occurs."""
    factors = {int(exponents[0]): factor for exponents, factor in polynomial.terms()}
    return fmpq_poly([factors.get(i, 0) for i in range(max(factors, default=0) + 1)])


def bivariate(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """One in which only the first two occur, by the powers of the second."""
    return [univariate(part) for part in by_powers(polynomial, 1)]
