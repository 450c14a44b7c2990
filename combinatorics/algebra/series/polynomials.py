"""The polynomials that hold the known terms of a power series.

A series in one variable x is held as a polynomial in t = x. A series in x and y is graded by total
degree: with x = t and y = t*u it becomes a series in t whose coefficients are rational functions
of u. So x^2 + x*y is t^2*(1 + u), and all that works for one variable works for several.
To expand in powers of x first, take x = t and y = u instead.

>>> Univariate.of([1, -1, -1]).inverse(6).coefficients()
[1, 1, 2, 3, 5, 8]
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Self

from flint import ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpq_series, fmpz, fmpz_poly

from combinatorics.algebra.quotients import PolynomialQuotient
from combinatorics.errors import InputError
from combinatorics.runtime import budget

Exponents = tuple[int, ...]
_SHORT = 24  # terms of a polynomial whose powers are quicker by their recurrence than by Newton
_cap_in_use = threading.Lock()


def doublings(terms: int) -> list[int]:
    """The precisions through which Newton's iteration goes from 1 term to so many."""
    return [*doublings((terms + 1) // 2), terms] if terms > 1 else []


class Polynomial(ABC):
    """A polynomial in t. A method that takes `terms` gives its result modulo t^terms."""

    @abstractmethod
    def number(self, value: fmpq | int) -> Self:
        """A number as a polynomial of this kind."""

    @abstractmethod
    def __len__(self) -> int:
        """The degree in t plus one."""

    @abstractmethod
    def valuation(self) -> int:
        """The least exponent of t, for a polynomial other than 0."""

    @abstractmethod
    def first_number(self) -> fmpq | None:
        """The coefficient of t^0, if that is a number."""

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def scaled(self, factor: fmpq | int) -> Self: ...

    @abstractmethod
    def times(self, other: Self, terms: int) -> Self: ...

    @abstractmethod
    def truncated(self, terms: int) -> Self: ...

    @abstractmethod
    def shifted(self, places: int) -> Self:
        """Times t^places, without the terms whose exponent becomes negative."""

    @abstractmethod
    def derivative(self) -> Self: ...

    @abstractmethod
    def integral(self) -> Self: ...

    @abstractmethod
    def inverse(self, terms: int) -> Self:
        """1 over a polynomial whose first coefficient is not 0."""

    @abstractmethod
    def bytes(self) -> int:
        """About how much memory it takes."""

    @abstractmethod
    def monomials(self, shift: int) -> Iterator[tuple[Exponents, fmpq]]:
        """The terms of t^shift times this, by the exponents of t, u, ..."""

    def whole_power(self, exponent: int, terms: int) -> Self:
        result = self.truncated(terms) if exponent else self.number(1)
        for digit in bin(exponent)[3:]:
            result = result.times(result, terms)
            if digit == "1":
                result = result.times(self, terms)
        return result

    def power(self, exponent: fmpq, terms: int) -> Self:
        """Any power of a polynomial that begins with 1."""
        return self.log(terms).scaled(exponent).exp(terms)

    def log(self, terms: int) -> Self:
        return self.derivative().times(self.inverse(terms), terms - 1).integral()

    def exp(self, terms: int) -> Self:
        result = self.number(1)
        for known in doublings(terms):
            error = self.truncated(known) + result.log(known).scaled(-1)
            result = result + result.times(error, known)
        return result

    def inside(self, outer: "Univariate", terms: int) -> Self:
        """outer(self) by Horner's rule, for a polynomial without a constant term."""
        result, order = self.number(0), self.valuation() if len(self) else terms
        for degree in reversed(range(min(len(outer), -(-terms // order)))):
            budget.check()
            result = result.times(self, terms - degree * order) + self.number(outer.poly[degree])
        return result


class Univariate(Polynomial):
    """The terms of a series in one variable."""

    def __init__(self, poly: fmpq_poly) -> None:
        self.poly = poly

    @classmethod
    def of(cls, coefficients: Sequence[fmpq | int]) -> Self:
        # FLINT keeps one denominator, and would rescale all earlier terms for each new one.
        common = fmpz(1)
        for value in coefficients:
            if value.denominator != 1:
                common = common.lcm(value.denominator)
        tops = coefficients if common == 1 else [value * common for value in coefficients]
        return cls(fmpq_poly(fmpz_poly([value.numerator for value in tops]), common))

    def coefficients(self) -> list[fmpq]:
        return self.poly.coeffs()

    def number(self, value: fmpq | int) -> Self:
        return type(self)(fmpq_poly([value]))

    def __len__(self) -> int:
        return self.poly.length()

    def valuation(self) -> int:
        return next(i for i in range(len(self)) if self.poly[i])

    def first_number(self) -> fmpq:
        return self.poly[0]

    def __add__(self, other: Self) -> Self:
        return type(self)(self.poly + other.poly)

    def scaled(self, factor: fmpq | int) -> Self:
        return self if factor == 1 else type(self)(self.poly * factor)

    def times(self, other: Self, terms: int) -> Self:
        return type(self)(self.poly.mul_low(other.poly, terms))

    def truncated(self, terms: int) -> Self:
        return self if terms >= len(self) else type(self)(self.poly.truncate(max(terms, 0)))

    def shifted(self, places: int) -> Self:
        if not places:
            return self
        poly = self.poly
        return type(self)(poly.left_shift(places) if places > 0 else poly.right_shift(-places))

    def derivative(self) -> Self:
        return type(self)(self.poly.derivative())

    def integral(self) -> Self:
        return type(self)(self.poly.integral())

    def bytes(self) -> int:
        return len(self) * (8 + self.poly.numer().height_bits() // 8)

    def monomials(self, shift: int) -> Iterator[tuple[Exponents, fmpq]]:
        return (((shift + i,), value) for i, value in enumerate(self.coefficients()) if value)

    def inflated(self, step: int) -> Self:
        """With t^step in the place of t."""
        if step == 1 or len(self) < 2:
            return self
        return type(self)(fmpq_poly(self.poly.numer().inflate(step), self.poly.denom()))

    def _deflated(self, terms: int) -> tuple[Self, int]:
        """The polynomial p and the largest step with self = p(t^step)."""
        short = self.truncated(terms)
        if len(short) < 2:
            return short, terms
        if short.poly[1]:
            return short, 1
        poly, step = short.poly.deflation()
        return type(self)(poly), step

    def as_series(self, terms: int) -> fmpq_series:
        return fmpq_series(self.poly.numer(), self.poly.denom(), prec=terms)

    def _by_flint(self, work: Callable[[], fmpq_series], terms: int) -> Self:
        """FLINT cuts each result at a cap that the whole process shares, so we lend it ours."""
        with _cap_in_use:
            old, ctx.cap = ctx.cap, terms
            try:
                result = work()
            finally:
                ctx.cap = old
        assert result.prec >= terms
        return type(self)(fmpq_poly(fmpz_poly(result.numer().coeffs()), result.denom()))

    def applied(self, method: str, terms: int) -> Self:
        """A function of it, by the name that FLINT's series give it."""
        short, step = self._deflated(terms)
        fewer = -(-terms // step)
        return self._by_flint(getattr(short.as_series(fewer), method), fewer).inflated(step)

    def reversion(self, terms: int) -> Self:
        return self._by_flint(self.as_series(terms).reversion, terms)

    def inverse(self, terms: int) -> Self:
        return self.applied("inv", terms)

    def log(self, terms: int) -> Self:
        return self.applied("log", terms)

    def exp(self, terms: int) -> Self:
        return self.applied("exp", terms)

    def power(self, exponent: fmpq, terms: int) -> Self:
        short, step = self._deflated(terms)
        if len(short) <= _SHORT:
            return short._power_by_recurrence(exponent, -(-terms // step)).inflated(step)
        if exponent.denominator == 2 and abs(exponent.numerator) < 20:
            root = self.applied("sqrt" if exponent > 0 else "rsqrt", terms)
            return root.whole_power(abs(int(exponent.numerator)), terms)
        return super().power(exponent, terms)

    def _power_by_recurrence(self, exponent: fmpq, terms: int) -> Self:
        """g = f^e obeys f g' = e f' g, which gives each term of g from those before it."""
        steps = [(i, value) for i, value in enumerate(self.coefficients()) if i and value]
        weighted = [(i, (exponent + 1) * i * value, value) for i, value in steps]
        found = [fmpq(1)]
        for n in range(1, terms):
            parts = ((first - n * second) * found[n - i] for i, first, second in weighted if i <= n)
            found.append(sum(parts, fmpq(0)) / n)
        return self.of(found)

    def inside(self, outer: "Univariate", terms: int) -> Self:
        inner = self.truncated(terms)
        if not len(inner):
            return self.number(outer.first_number())
        step = inner.valuation()
        outer = outer.truncated(-(-terms // step))
        if len(inner) == step + 1 and inner.poly[step] == 1:
            return type(self)(outer.poly).inflated(step)
        if len(inner) == step + 1:
            return type(self)(outer.poly(fmpq_poly([0, inner.poly[step]]))).inflated(step)
        return self._by_flint(lambda: outer.as_series(terms)(inner.as_series(terms)), terms)


class Multivariate(PolynomialQuotient[fmpq_mpoly], Polynomial):
    """The terms of a series in several variables: a polynomial in t, u, ... over one without t."""

    @classmethod
    def of(cls, variables: int, monomials: Mapping[Exponents, fmpq]) -> Self:
        """The polynomial with these terms, by the exponents of t, u, ..."""
        return cls(fmpq_mpoly_ctx.get(("u", variables), "lex").from_dict(dict(monomials)))

    def _t(self, exponent: int) -> fmpq_mpoly:
        return self.top.context().gen(0) ** exponent

    def number(self, value: fmpq | int) -> Self:
        return type(self)(self.top.context().constant(value))

    def __len__(self) -> int:
        return int(self.top.degrees()[0]) + 1

    def valuation(self) -> int:
        return int(self.top.monomial(len(self.top) - 1)[0])

    def first_number(self) -> fmpq | None:
        first = self.truncated(1)
        if first.bottom.is_one() and first.top.is_constant():
            return first.top.leading_coefficient()
        return None

    def first_root(self, degree: int) -> Self | None:
        """A root of the coefficient of t^0, but for a number. Its own expansion begins with 1."""
        first, roots = self.truncated(1), []
        for part in (first.top, first.bottom):
            root = part.context().constant(1)
            for factor, times in part.factor_squarefree()[1]:
                if times % degree:
                    return None
                root *= (factor / factor.coeffs()[-1]) ** (times // degree)
            roots.append(root)
        return type(self)(*roots)

    def scaled(self, factor: fmpq | int) -> Self:
        return type(self)(self.top * factor, self.bottom)

    def times(self, other: Self, terms: int) -> Self:
        return (self.truncated(terms) * other.truncated(terms)).truncated(terms)

    def truncated(self, terms: int) -> Self:
        if terms >= len(self):
            return self
        return type(self)(self.top % self._t(max(terms, 0)), self.bottom)

    def shifted(self, places: int) -> Self:
        top = self.top * self._t(places) if places >= 0 else self.top // self._t(-places)
        return type(self)(top, self.bottom)

    def derivative(self) -> Self:
        return type(self)(self.top.derivative(0), self.bottom)

    def integral(self) -> Self:
        return type(self)(self.top.integral(0), self.bottom)

    def inverse(self, terms: int) -> Self:
        result = self.truncated(1) ** -1
        for known in doublings(terms):
            error = 1 - self.times(result, known)
            result = result + result.times(error, known)
        return result

    def bytes(self) -> int:
        return sum(24 + value.height_bits() // 8 for value in self.top.coeffs())

    def monomials(self, shift: int) -> Iterator[tuple[Exponents, fmpq]]:
        if len(self.bottom) > 1:
            raise InputError("this is no power series: a divisor does not cancel")
        below = self.bottom.monomial(0)[1:]
        for (degree, *above), value in self.top.terms():
            others = [int(a - b) for a, b in zip(above, below, strict=True)]
            yield (int(degree) + shift, *others), value
