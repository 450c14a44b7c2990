"""The classical functions of whole numbers. Each refuses a result that would be too long.

>>> binomial(10, 3), double_factorial(7), harmonic(3), valuation(48, 2)
(120, 105, Fraction(11, 6), 4)
"""

import math
from typing import Any

from combinatorics.errors import LimitError, UndefinedError
from combinatorics.exact.numbers import (
    divide,
    exact,
    fraction_total,
    is_column,
    pointwise,
    rational_if_possible,
    simplest,
    whole,
)
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import limits

_LONGEST_PRODUCT = 64  # factors in the binomial coefficient of a fraction or a symbol


def binomial(n: Any, k: Any) -> Any:
    """n (n-1) ... (n-k+1) / k!, for any n and whole k; 0 if k < 0. Both may be columns."""
    if is_column(k):
        return pointwise(binomial, n, k)
    n, k = rational_if_possible(n), whole(k, "the second argument of binomial")
    if k < 0:
        return 0
    if isinstance(n, int):
        return _whole_binomial(n, k)
    if k > _LONGEST_PRODUCT:
        raise LimitError(f"binomial of a fraction takes a second argument up to {_LONGEST_PRODUCT}")
    falling = math.prod((n - i for i in range(1, k)), start=n if k else 1)
    if getattr(n, "integral", False):
        return falling // math.factorial(k)
    return exact(divide(falling, math.factorial(k)))


def _whole_binomial(n: int, k: int) -> int:
    if n < 0:
        positive = _whole_binomial(k - n - 1, k)
        return -positive if k % 2 else positive
    if (k := min(k, n - k)) <= 0:
        return int(k == 0)
    digits = min(k, 10**9) * (math.log10(n) - math.log10(k) + 0.3)
    limits.NUMBER_DIGITS.enforce(digits, "too large a binomial coefficient")
    if k < 200 or n >= 2**62:
        return math.comb(n, k)
    from flint import fmpz

    return int(fmpz.bin_uiui(n, k))


def catalan(n: int) -> int:
    return _whole_binomial(2 * n, n) // (n + 1)


def factorial(n: int) -> int:
    digits = min(n, 10**9) * (math.log10(n or 1) - 0.43)
    limits.NUMBER_DIGITS.enforce(digits, "too large a factorial")
    return math.factorial(n)


def double_factorial(n: int) -> int:
    """n (n - 2) (n - 4) ..., which is 1 at -1 and at 0."""
    half = (n + 1) // 2
    even = factorial(half) << half
    return math.perm(2 * half, half) >> half if n % 2 else even


_latest_harmonic: dict[int, tuple[int, Rational]] = {}  # for each order: an n, and the value there


def harmonic(n: int, order: int = 1) -> Rational:
    """The sum of 1/i^order for i = 1..n."""
    digits = min(n, 10**9) * min(abs(order), 10**9) * 0.43
    limits.NUMBER_DIGITS.enforce(max(digits, n // 10), "too long a harmonic number")
    if order < 1:
        return sum(int(i**-order) for i in range(1, n + 1))
    last, known = _latest_harmonic.get(order, (0, 0))
    if last > n:
        last, known = 0, 0
    bottoms = [i**order for i in range(last + 1, n + 1)]
    value = simplest(known + fraction_total([1] * len(bottoms), bottoms))
    _latest_harmonic[order] = n, value
    return value


def valuation(n: int, base: int) -> int:
    """How often `base` divides n."""
    if not n or base < 2:
        raise UndefinedError("valuation takes a number other than 0, and a base from 2")
    if base == 2:
        return (n & -n).bit_length() - 1
    times = 0
    while n % base == 0:
        power, exponent = base, 1
        while n % (power * power) == 0:
            power, exponent = power * power, 2 * exponent
        n, times = n // power, times + exponent
    return times
