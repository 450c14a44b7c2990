"""Power series for the plain evaluator: dictionaries of fractions, and schoolbook arithmetic.

Nothing here is shared with `algebra.series`, so that it can confirm what that has found.
In a series in one variable, sympy's rational functions of others may stand for the fractions.

>>> x = PlainSeries({(1,): 1}, precision=6, variables=1)
>>> (x.constant(1) - x - x * x).power(-1).terms[5,]
Fraction(8, 1)
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.errors import InputError, LimitError
from combinatorics.runtime import budget

if TYPE_CHECKING:
    from sympy.polys.fields import FracElement

Exact = int | Fraction
Exponents = tuple[int, ...]


class PlainSeries:
    """The terms whose total degree is below `precision`. The others are not known."""

    def __init__(self, terms: Mapping[Exponents, Exact], precision: int, variables: int) -> None:
        self.terms = {key: x for key, x in terms.items() if x and sum(key) < precision}
        self.precision, self.variables = precision, variables
        self.order = min(map(sum, self.terms), default=precision)

    def like(self, terms: Mapping[Exponents, Exact], precision: int) -> "PlainSeries":
        return PlainSeries(terms, precision, self.variables)

    def constant(self, value: Exact) -> "PlainSeries":
        return self.like({(0,) * self.variables: value}, self.precision)

    def scaled(self, factor: Exact) -> "PlainSeries":
        return self.like({key: x * factor for key, x in self.terms.items()}, self.precision)

    def cut(self, precision: int) -> "PlainSeries":
        return self.like(self.terms, min(precision, self.precision))

    def __add__(self, other: "PlainSeries") -> "PlainSeries":
        keys = self.terms.keys() | other.terms.keys()
        total = {key: self.terms.get(key, 0) + other.terms.get(key, 0) for key in keys}
        return self.like(total, min(self.precision, other.precision))

    def __sub__(self, other: "PlainSeries") -> "PlainSeries":
        return self + other.scaled(-1)

    def __mul__(self, other: "PlainSeries") -> "PlainSeries":
        budget.check()
        precision = min(self.precision + other.order, other.precision + self.order)
        precision = min(precision, max(self.precision, other.precision))
        product: dict[Exponents, Exact] = defaultdict(int)
        for key, x in self.terms.items():
            room = precision - sum(key)
            for other_key, y in other.terms.items():
                if sum(other_key) < room:
                    product[tuple(map(operator.add, key, other_key))] += x * y
        return self.like(product, precision)

    def _moved(self, by: Sequence[int]) -> "PlainSeries":
        """Times a monomial."""
        terms = {tuple(map(operator.add, key, by)): x for key, x in self.terms.items()}
        return self.like(terms, self.precision + sum(by))

    def _by_degrees(self, weight: Callable[[int, int], Exact]) -> "PlainSeries":
        """The series g with g_0 = 1 and d*g_d = the sum over i = 1..d of weight(i, d)*f_i*g_(d-i).

        Here f_i is the part of this series that has degree i.
        """
        found: list[dict[Exponents, Exact]] = [{(0,) * self.variables: 1}]
        for degree in range(1, self.precision):
            budget.check()
            part: dict[Exponents, Exact] = defaultdict(int)
            for key, x in self.terms.items():
                if 1 <= (i := sum(key)) <= degree:
                    factor = x * Fraction(weight(i, degree), degree)
                    for other_key, y in found[degree - i].items():
                        part[tuple(map(operator.add, key, other_key))] += factor * y
            found.append({key: x for key, x in part.items() if x})
        return self.like({key: x for part in found for key, x in part.items()}, self.precision)

    def power(self, exponent: Exact) -> "PlainSeries":
        if exponent == 0:
            return self.like({(0,) * self.variables: 1}, max(self.precision, 1))
        first = [key for key in self.terms if sum(key) == self.order]
        if exponent.denominator == 1 and exponent > 0 and (len(first) != 1 or exponent < 4):
            if exponent == 1:
                return self
            half = self.power(exponent // 2)
            return half * half * self if exponent % 2 else half * half
        if not first:
            raise Imprecise
        if len(first) > 1:
            raise LimitError("the plain definitions divide only by what begins with a monomial")
        key, lead = first[0], self.terms[first[0]]
        if any((part * exponent).denominator != 1 for part in key):
            raise InputError("this is no power series: it begins with a fractional power")
        unit = self._moved([-part for part in key]).scaled(Fraction(1) / lead)
        result = unit._by_degrees(lambda i, degree: exponent * i - (degree - i))
        moved = result._moved([int(part * exponent) for part in key])
        if (number := as_number(lead)) is not None:
            return moved.scaled(_number_power(number, exponent))
        if exponent.denominator > 1 or abs(exponent.numerator) > 1000:
            raise LimitError("this is too large for the plain definitions")
        return moved.scaled(lead ** int(exponent))

    def _require_no_constant(self) -> None:
        if self.order < 1:
            if not self.terms:
                raise Imprecise
            raise InputError("this needs a power series with the constant term 0")

    def exp(self) -> "PlainSeries":
        self._require_no_constant()
        return self._by_degrees(lambda i, degree: i)

    def log(self) -> "PlainSeries":
        """Multiplying each term by its degree turns log f into (f, so multiplied) / f."""
        (self - self.constant(1))._require_no_constant()
        weighted = self.like({key: x * sum(key) for key, x in self.terms.items()}, self.precision)
        rate = weighted * self.power(-1)
        return self.like(
            {key: x * Fraction(1, sum(key)) for key, x in rate.terms.items()}, rate.precision
        )

    def at(self, arguments: Sequence["PlainSeries"]) -> "PlainSeries":
        """With series in the places of the variables."""
        for argument in arguments:
            argument._require_no_constant()
        if any(min(key) < 0 for key in self.terms):
            raise InputError("this is no power series: it has a negative exponent")
        step = min(argument.order for argument in arguments)
        precision = min(self.precision * step, *(argument.precision for argument in arguments))
        one = arguments[0].constant(1).cut(precision)
        total, powers = one.scaled(0), [[one] for _ in arguments]
        for key, x in self.terms.items():
            if sum(key) * step < precision:
                term = one.scaled(x)
                for known, argument, exponent in zip(powers, arguments, key, strict=True):
                    while len(known) <= exponent:
                        known.append(known[-1] * argument)
                    term = term * known[exponent]
                total = total + term
        return total

    def taylor(self, coefficient: Callable[[int], Exact]) -> "PlainSeries":
        """The sum of coefficient(i) * self^i."""
        terms: dict[Exponents, Exact] = {(i,): coefficient(i) for i in range(self.precision)}
        return PlainSeries(terms, max(self.precision, 1), 1).at([self])

    def derivative(self, variable: int) -> "PlainSeries":
        weighted = self.like(
            {key: x * key[variable] for key, x in self.terms.items()}, self.precision
        )
        return weighted._moved([-int(i == variable) for i in range(self.variables)])

    def integral(self, variable: int) -> "PlainSeries":
        if self.precision < 0:
            raise Imprecise
        if any(min(key) < 0 for key in self.terms):
            raise InputError("this integral from 0 does not exist")
        terms = {key: x * Fraction(1, key[variable] + 1) for key, x in self.terms.items()}
        return self.like(terms, self.precision)._moved(
            [int(i == variable) for i in range(self.variables)]
        )

    def reversion(self) -> "PlainSeries":
        """By Lagrange's formula: the coefficient of x^n is that of x^(n-1) in (x/f)^n, over n."""
        if self.precision < 2:
            raise Imprecise
        if self.variables > 1 or self.order != 1:
            raise InputError("reversion needs a series that begins with a multiple of x")
        ratio = self._moved([-1]).power(-1)
        power, terms = ratio, dict[Exponents, Exact]()
        for n in range(1, self.precision):
            terms[n,] = power.terms.get((n - 1,), 0) * Fraction(1, n)
            power = power * ratio
        return self.like(terms, self.precision)


def as_number(coefficient: "Exact | FracElement") -> Fraction | None:
    """None for a rational function that is not constant."""
    if isinstance(coefficient, int | Fraction):
        return Fraction(coefficient)
    value = coefficient.as_expr()
    return Fraction(int(value.p), int(value.q)) if value.is_Rational else None


def _number_power(base: Fraction, exponent: Exact) -> Fraction:
    size = max(abs(base.numerator), base.denominator).bit_length() - 1
    if size * abs(exponent.numerator) > 10**6 or exponent.denominator > 1000:
        raise LimitError("this is too large for the plain definitions")
    degree = exponent.denominator
    root = Fraction(_root(abs(base.numerator), degree), _root(base.denominator, degree))
    root = root if base > 0 else -root
    if root**degree != base:
        raise InputError("the coefficients are not rational")
    return root ** (exponent.numerator if size else exponent.numerator % 2)


def _root(number: int, degree: int) -> int:
    """Rounded down, bit by bit."""
    if degree == 1:
        return number
    root = 0
    for bit in reversed(range(number.bit_length() // degree + 1)):
        if (root | 1 << bit) ** degree <= number:
            root |= 1 << bit
    return root


def _every_other(parity: int, sign: int, size: Callable[[int], Exact]) -> "Elementary":
    """The function with the Taylor coefficients sign^(i//2) * size(i) at the i of one parity."""
    return lambda f: f.taylor(lambda i: sign ** (i // 2) * size(i) if i % 2 == parity else 0)


def _over_factorial(i: int) -> Fraction:
    return Fraction(1, math.factorial(i))


def _of_arcsin(i: int) -> Fraction:
    return Fraction(math.comb(i - 1, i // 2), 2 ** (i - 1) * i)


Elementary = Callable[[PlainSeries], PlainSeries]
FUNCTIONS: dict[str, Elementary] = {
    "exp": PlainSeries.exp,
    "log": PlainSeries.log,
    "LambertW": lambda f: f.taylor(lambda i: (-i) ** (i - 1) * _over_factorial(i) if i else 0),
    "sin": _every_other(1, -1, _over_factorial),
    "cos": _every_other(0, -1, _over_factorial),
    "sinh": _every_other(1, 1, _over_factorial),
    "cosh": _every_other(0, 1, _over_factorial),
    "arcsin": _every_other(1, 1, _of_arcsin),
    "arcsinh": _every_other(1, -1, _of_arcsin),
    "arctan": _every_other(1, -1, lambda i: Fraction(1, i)),
    "arctanh": _every_other(1, 1, lambda i: Fraction(1, i)),
    "sec": lambda f: FUNCTIONS["cos"](f).power(-1),
    "sech": lambda f: FUNCTIONS["cosh"](f).power(-1),
    "tan": lambda f: FUNCTIONS["sin"](f) * FUNCTIONS["sec"](f),
    "tanh": lambda f: FUNCTIONS["sinh"](f) * FUNCTIONS["sech"](f),
}
