"""Logarithms to base 2 that add and compare exactly."""

import math
import numbers
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, ctx, fmpq, fmpz

from combinatorics import limits
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.operators import Subtracts


def _ordering(holds: Callable[[Any, Any], bool]) -> Callable[["Log2", Any], Any]:
    def compare(self: "Log2", other: Any) -> Any:
        if isinstance(other, Log2 | int | Fraction):
            return holds(self._sign_against(other), 0)
        return holds(float(self), other) if isinstance(other, float) else NotImplemented

    return compare


def _inexact(apply: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return (lambda x, y: apply(float(x), float(y))), (lambda y, x: apply(float(x), float(y)))


class Log2(Subtracts):
    """The logarithm of a product of prime powers. It prints as a float, and `float` takes it.

    Sums, rational multiples and comparisons are exact, so ties need no tolerance. Other
    arithmetic gives floats. It is no subclass of float, which Fraction would round.

    >>> log2(6) + log2(10) == log2(15) + 2
    True
    """

    __slots__ = ("_powers", "_rough", "_slack")
    imag = 0

    def __init__(self, powers: Mapping[int, int | Fraction]) -> None:
        terms = [exponent * math.log2(prime) for prime, exponent in powers.items()]
        self._powers = {prime: exponent for prime, exponent in powers.items() if exponent}
        self._rough, self._slack = math.fsum(terms), 1e-14 * sum(map(abs, terms)) + 1e-300

    @property
    def real(self) -> "Log2":
        return self

    def __float__(self) -> float:
        return self._rough

    def __repr__(self) -> str:
        return repr(self._rough)

    def __format__(self, specification: str) -> str:
        return format(self._rough, specification)

    def __round__(self, digits: int | None = None) -> float:
        return round(self._rough, digits)

    def __bool__(self) -> bool:
        return bool(self._powers)

    __pow__, __rpow__ = _inexact(operator.pow)
    __floordiv__, __rfloordiv__ = _inexact(operator.floordiv)
    __mod__, __rmod__ = _inexact(operator.mod)
    __rtruediv__ = _inexact(operator.truediv)[1]

    @staticmethod
    def total(values: Iterable["Log2 | int | Fraction"]) -> "Log2":
        powers: Counter[int] = Counter()
        for value in values:
            powers.update(value._powers if isinstance(value, Log2) else {2: value})
        return Log2(powers)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Log2 | int | Fraction):
            return Log2.total((self, other))
        return float(self) + other if isinstance(other, float) else NotImplemented

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int | Fraction):
            return Log2({prime: exponent * other for prime, exponent in self._powers.items()})
        return float(self) * float(other) if isinstance(other, float | Log2) else NotImplemented

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, int | Fraction):
            return self * Fraction(1, other)
        return float(self) / float(other) if isinstance(other, float | Log2) else NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __floor__(self) -> int:
        guess = math.floor(float(self))
        while self < guess:
            guess -= 1 + int(float(guess - self) / 2)
        while self >= guess + 1:
            guess += 1 + int(float(self - guess) / 2)
        return guess

    def __ceil__(self) -> int:
        return -math.floor(-self)  # type: ignore[no-any-return]

    def _sign_against(self, other: "Log2 | int | Fraction") -> int:
        if not isinstance(other, Log2):
            if not -1e300 < other < 1e300:
                return -1 if other > 0 else 1
            other = Log2({2: other})
        rough = float(self) - float(other)
        if abs(rough) > self._slack + other._slack:
            return 1 if rough > 0 else -1
        if self._powers == other._powers:
            return 0
        # Unequal products have unequal logarithms, so intervals part them in the end.
        powers, bits = (self - other)._powers, 128
        while True:
            with ctx.workprec(bits):
                ball = sum(
                    arb(p).log() * fmpq(e.numerator, e.denominator) for p, e in powers.items()
                )
                if ball > 0 or ball < 0:
                    return 1 if ball > 0 else -1
            bits *= 2

    __eq__, __ne__ = _ordering(operator.eq), _ordering(operator.ne)
    __lt__, __le__ = _ordering(operator.lt), _ordering(operator.le)
    __gt__, __ge__ = _ordering(operator.gt), _ordering(operator.ge)

    def __hash__(self) -> int:
        return hash(self._powers.get(2, 0) if self._powers.keys() <= {2} else float(self))


numbers.Real.register(Log2)


@lru_cache(maxsize=4096)
def _log2(m: int) -> Log2:
    if m.bit_length() > 64:
        limits.LOG_DIGITS.enforce(len(str(fmpz(m))), "this logarithm is out of reach")
    return Log2({int(prime): exponent for prime, exponent in fmpz(m).factor()})


def log2(x: Any) -> Log2:
    """The exact logarithm to base 2 of a positive integer or fraction."""
    if isinstance(x, float | Log2):
        raise InputError("log2 takes an integer or a fraction")
    if x <= 0:
        raise UndefinedError("log2 takes a positive number")
    if isinstance(x, Fraction):
        return _log2(x.numerator) - _log2(x.denominator)  # type: ignore[no-any-return]
    return _log2(operator.index(x))
