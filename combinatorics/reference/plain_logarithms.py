"""Logarithms for the plain evaluator, from Python's integers alone. They confirm `logarithms`.

It factors nothing, and uses neither FLINT nor floats. Equality is decided by greatest common
divisors, and order by the lengths of high powers.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.overloading import Subtracts
from combinatorics.exact.scalar import Rational

Terms = Iterable[tuple[int, Rational]]


@lru_cache(maxsize=4096)
def _scaled_bounds(m: int, squarings: int) -> tuple[int, int]:
    """Whole numbers below and above log2(m^(2^squarings)), from that power's leading digits."""
    low, high, dropped = m, m, 0
    for _ in range(squarings):
        cut = max(2 * high.bit_length() - squarings - 16, 0)
        low, high, dropped = low * low >> cut, -(-high * high >> cut), 2 * dropped + cut
    return dropped + low.bit_length() - 1, dropped + high.bit_length()


def _coprime(terms: Terms) -> dict[int, Rational]:
    """The same sum of factor * log2(m), over m > 1 that are coprime in pairs."""
    done: dict[int, Rational] = {}
    waiting = list(terms)
    while waiting:
        m, factor = waiting.pop()
        if m == 1 or not factor:
            continue
        if other := next((x for x in done if math.gcd(x, m) > 1), 0):
            common, its = math.gcd(other, m), done.pop(other)
            waiting += (m // common, factor), (other // common, its), (common, factor + its)
        else:
            done[m] = factor
    return done


def _ordering(holds: Callable[[int, int], bool]) -> Callable[["PlainLog", object], bool]:
    def compare(self: "PlainLog", other: object) -> bool:
        if not isinstance(other, PlainLog | Log2 | int | Fraction):
            return NotImplemented  # type: ignore[no-any-return]
        return holds((self - PlainLog.of(other))._rounded(lambda x: (x > 0) - (x < 0)), 0)

    return compare


class PlainLog(Subtracts):
    """A sum of terms factor * log2(m), with rational factors and whole m >= 1.

    It has +, -, comparisons, floor, ceil, and * / // % by a rational number. A `Log2` may stand
    on either side of a sum or a comparison, but hashes differently.

    >>> plain_log2(6) + plain_log2(10) == plain_log2(15) + 2
    True
    >>> math.floor(10**20 * plain_log2(3))
    158496250072115618145
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Terms) -> None:
        gathered: dict[int, Rational] = {}
        for m, factor in terms:
            gathered[m] = gathered.get(m, 0) + factor
        self.terms = [(m, factor) for m, factor in gathered.items() if factor and m > 1]

    @staticmethod
    def of(value: "PlainLog | Log2 | Rational") -> "PlainLog":
        if isinstance(value, PlainLog):
            return value
        if not isinstance(value, Log2 | int | Fraction):
            raise InputError("only an exact number can be added to a logarithm")
        return PlainLog(value.powers.items() if isinstance(value, Log2) else [(2, value)])

    @staticmethod
    def total(values: Iterable["PlainLog | Log2 | Rational"]) -> "PlainLog":
        return PlainLog(term for value in values for term in PlainLog.of(value).terms)

    def rational(self) -> Rational | None:
        """The value, if it is rational. Coprime numbers have independent logarithms."""
        twos: Rational = 0
        odd = []
        for m, factor in self.terms:
            zeros = (m & -m).bit_length() - 1
            twos += zeros * factor
            odd.append((m >> zeros, factor))
        return None if _coprime(odd) else twos

    def _bounds(self) -> Iterator[tuple[Rational, Rational]]:
        squarings = 64
        while True:
            ends = [sorted(c * x for x in _scaled_bounds(m, squarings)) for m, c in self.terms]
            low, high = (Fraction(sum(end[i] for end in ends), 1 << squarings) for i in (0, 1))
            yield low, high
            if squarings == 64 and (value := self.rational()) is not None:
                yield value, value
            squarings *= 2

    def _rounded(self, rounding: Callable[[Rational], int]) -> int:
        """The value of a rising step function whose steps are at rational numbers."""
        return next(whole for x, y in self._bounds() if (whole := rounding(x)) == rounding(y))

    def __floor__(self) -> int:
        return self._rounded(math.floor)

    def __ceil__(self) -> int:
        return self._rounded(math.ceil)

    def __add__(self, other: "PlainLog | Log2 | Rational") -> "PlainLog":
        return PlainLog.total((self, other))

    def __mul__(self, other: Rational) -> "PlainLog":
        if not isinstance(other, int | Fraction):
            raise InputError("a logarithm can be multiplied or divided by a rational number only")
        return PlainLog((m, factor * other) for m, factor in self.terms)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Rational) -> "PlainLog":
        return self * (Fraction(1, other) if isinstance(other, int | Fraction) else other)

    def __floordiv__(self, other: Rational) -> int:
        return math.floor(self / other)

    def __mod__(self, other: Rational) -> "PlainLog":
        return self - other * (self // other)

    def __abs__(self) -> "PlainLog":
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return self != 0

    __eq__, __ne__ = _ordering(operator.eq), _ordering(operator.ne)
    __lt__, __le__ = _ordering(operator.lt), _ordering(operator.le)
    __gt__, __ge__ = _ordering(operator.gt), _ordering(operator.ge)

    def __hash__(self) -> int:
        value = self.rational()
        return hash(math.floor(self * 2**32) if value is None else value)

    def __repr__(self) -> str:
        return " + ".join(f"{factor}*log2({m})" for m, factor in self.terms) or "0"


def plain_log2(x: Rational) -> PlainLog:
    """The logarithm to base 2 of a positive integer or fraction, of any length."""
    if not isinstance(x, int | Fraction):
        raise InputError("log2 takes an integer or a fraction")
    if x <= 0:
        raise UndefinedError("log2 takes a positive number")
    return PlainLog([(x.numerator, 1), (x.denominator, -1)])
