"""Logarithms to base 2 that add and compare exactly.

A logarithm is kept as a sum of rational multiples of log2(p) over primes p. Two are equal just if
all multiples agree. Their order is read from bounds, which are made closer until they part.

>>> log2(12).powers, log2(12) > Fraction(7, 2)
({2: 2, 3: 1}, True)
"""

import math
import numbers
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.overloading import Subtracts
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import limits

_Binary = Callable[[Any, Any], Any]


def _ordering(holds: Callable[[float, float], bool]) -> Callable[["Log2", object], bool]:
    def compare(self: "Log2", other: object) -> bool:
        if isinstance(other, Log2 | int | Fraction):
            return holds(self._sign_against(other), 0)
        if isinstance(other, float):
            return holds(self._powers.get(2, 0) if self._is_rational else float(self), other)  # type: ignore[arg-type]
        return NotImplemented  # type: ignore[no-any-return]

    return compare


def _simplified(value: Any) -> Any:
    return value if not isinstance(value, Log2) or value.rational() is None else value.rational()


def _operator(
    exactly: _Binary, roughly: Callable[[float, float], float]
) -> tuple[_Binary, _Binary]:
    """An operator and its reflection: `exactly`, or in floats if that gives None."""

    def apply(x: Any, y: Any) -> Any:
        if not all(isinstance(z, Log2 | int | Fraction | float) for z in (x, y)):
            return NotImplemented
        is_exact = not isinstance(x, float) and not isinstance(y, float)
        result = exactly(_simplified(x), _simplified(y)) if is_exact else None
        return roughly(float(x), float(y)) if result is None else result

    return apply, lambda y, x: apply(x, y)


def _scaled(x: "Log2 | Rational", factor: Rational) -> "Log2":
    powers = x._powers if isinstance(x, Log2) else {2: x}
    return Log2({prime: exponent * factor for prime, exponent in powers.items()})


def _product(x: "Log2 | Rational", y: "Log2 | Rational") -> "Log2 | None":
    if not isinstance(y, Log2):
        return _scaled(x, y)
    return None if isinstance(x, Log2) else _scaled(y, x)


def _quotient(x: "Log2 | Rational", y: "Log2 | Rational") -> "Log2 | None":
    return None if isinstance(y, Log2) else _scaled(x, Fraction(1, y))


def _rounded_quotient(x: "Log2 | Rational", y: "Log2 | Rational") -> int | None:
    return None if isinstance(y, Log2) else _scaled(x, Fraction(1, y)).__floor__()


def _remainder(x: "Log2 | Rational", y: "Log2 | Rational") -> "Log2 | None":
    if isinstance(y, Log2):
        return None
    return Log2.total((x, -y * _scaled(x, Fraction(1, y)).__floor__()))


class Log2(Subtracts):
    """The logarithm of a product of prime powers. It prints as a float, and `float` takes it.

    Sums, comparisons, rounding, and * / // % by a rational number are exact, so ties need no
    tolerance. A rational logarithm such as log2(8) counts as that number. Other arithmetic gives
    floats, which no formula accepts. It is no subclass of float, which Fraction would round.

    >>> log2(6) + log2(10) == log2(15) + 2
    True
    """

    __slots__ = ("_powers", "_rough", "_slack")
    imag = 0

    def __init__(self, powers: Mapping[int, Rational]) -> None:
        """The keys must be primes: equality rests on unique factorisation."""
        self._powers = {prime: exponent for prime, exponent in powers.items() if exponent}
        # A term is off by a few parts in 10^16, or by less than 10^-300 where it underflows.
        try:
            terms = [exponent * math.log2(prime) for prime, exponent in self._powers.items()]
            self._rough, self._slack = math.fsum(terms), 1e-14 * math.fsum(map(abs, terms)) + 1e-300
        except (OverflowError, ValueError):
            self._rough, self._slack = 0.0, math.inf

    @property
    def powers(self) -> dict[int, Rational]:
        """The exponent of each prime."""
        return dict(self._powers)

    @property
    def real(self) -> "Log2":
        return self

    @property
    def _is_rational(self) -> bool:
        return self._powers.keys() <= {2}

    def rational(self) -> Rational | None:
        """The value, if it is rational."""
        return self._powers.get(2, 0) if self._is_rational else None

    def __float__(self) -> float:
        if self._slack < 1e-13 * abs(self._rough) or not self:
            return self._rough
        low = next(x for x, y in self._bounds() if (y - x) * 2**64 < max(x, -x))  # the terms cancel
        try:
            return float(low)
        except OverflowError:
            return math.inf if low > 0 else -math.inf

    def __repr__(self) -> str:
        return repr(float(self))

    def __format__(self, specification: str) -> str:
        return format(float(self), specification)

    def __round__(self, digits: int | None = None) -> float:
        if digits is not None:
            return round(float(self), digits)
        return self._rounded(round)

    def __bool__(self) -> bool:
        return bool(self._powers)

    __mul__, __rmul__ = _operator(_product, operator.mul)
    __truediv__, __rtruediv__ = _operator(_quotient, operator.truediv)
    __floordiv__, __rfloordiv__ = _operator(_rounded_quotient, operator.floordiv)
    __mod__, __rmod__ = _operator(_remainder, operator.mod)
    __pow__, __rpow__ = _operator(lambda x, y: None, operator.pow)

    @staticmethod
    def total(values: Iterable["Log2 | Rational"]) -> "Log2":
        powers: Counter[int] = Counter()
        for value in values:
            powers.update(value._powers if isinstance(value, Log2) else {2: value})
        return Log2(powers)

    def __add__(self, other: object) -> Any:
        if isinstance(other, Log2 | int | Fraction):
            return Log2.total((self, other))
        return float(self) + other if isinstance(other, float) else NotImplemented

    __radd__ = __add__

    def __pos__(self) -> "Log2":
        return self

    def __abs__(self) -> "Log2":
        return -self if self < 0 else self

    def __floor__(self) -> int:
        return self._rounded(math.floor)

    def __ceil__(self) -> int:
        return self._rounded(math.ceil)

    def __trunc__(self) -> int:
        return self._rounded(math.trunc)

    __int__ = __trunc__

    def _rounded(self, rounding: Callable[[Rational], int]) -> int:
        return next(whole for x, y in self._bounds() if (whole := rounding(x)) == rounding(y))

    def _bounds(self) -> Iterator[tuple[Rational, Rational]]:
        """Ever closer bounds. They meet if the value is rational, and else part it from any
        rational number in the end."""
        if self._is_rational:
            yield self._powers.get(2, 0), self._powers.get(2, 0)
        if self._slack < 1:
            yield Fraction(self._rough - self._slack), Fraction(self._rough + self._slack)
        from flint import arb, ctx, fmpq

        bits = 128
        while True:
            with ctx.workprec(bits):
                terms = (
                    arb(p).log() * fmpq(e.numerator, e.denominator) for p, e in self._powers.items()
                )
                ball = sum(terms, arb(0)) / arb(2).log()
                ends = ball.lower().man_exp(), ball.upper().man_exp()
            low, high = (int(digits) * Fraction(2) ** int(shift) for digits, shift in ends)
            yield low, high
            bits *= 2

    def _sign_against(self, other: "Log2 | Rational") -> int:
        if not isinstance(other, Log2):
            other = Log2({2: other})
        rough = self._rough - other._rough
        if abs(rough) > self._slack + other._slack:
            return 1 if rough > 0 else -1
        if self._powers == other._powers:
            return 0
        return next(1 if x > 0 else -1 for x, y in (self - other)._bounds() if x > 0 or y < 0)

    __eq__, __ne__ = _ordering(operator.eq), _ordering(operator.ne)
    __lt__, __le__ = _ordering(operator.lt), _ordering(operator.le)
    __gt__, __ge__ = _ordering(operator.gt), _ordering(operator.ge)

    def __hash__(self) -> int:
        return hash(self._powers.get(2, 0) if self._is_rational else float(self))


numbers.Real.register(Log2)


@lru_cache(maxsize=4096)
def _log2(m: int) -> Log2:
    from flint import fmpz

    if m.bit_length() > 64:
        limits.LOG_DIGITS.enforce(len(str(fmpz(m))), "this logarithm is out of reach")
    powers: Counter[int] = Counter()
    for prime, exponent in fmpz(m).factor():  # which may list a prime more than once
        powers[int(prime)] += exponent
    if math.prod(p**e for p, e in powers.items()) != m or not all(
        fmpz(p).is_prime() for p in powers
    ):
        raise ArithmeticError(f"FLINT did not split {m} into primes")
    return Log2(powers)


def log2(x: Rational) -> Log2:
    """The exact logarithm to base 2 of a positive integer or fraction."""
    if isinstance(x := _simplified(x), float | Log2):
        raise InputError("log2 takes an integer or a fraction")
    if x <= 0:
        raise UndefinedError("log2 takes a positive number")
    if isinstance(x, Fraction):
        return _log2(x.numerator) - _log2(x.denominator)
    return _log2(operator.index(x))
