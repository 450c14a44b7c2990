"""The operators and functions of the language, exact and guarded against runaway sizes."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpz

from combinatorics import limits
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.logarithms import Log2, log2
from combinatorics.exact.numbers import DIGITS_PER_BIT, ceil_log2, divide, simplest, whole


class Function(NamedTuple):
    """A function of the language. `takes` and `gives` are "number" or "tree"."""

    call: Callable[..., Any]
    arity: int | None = 1  # None: two or more
    takes: str = "number"
    gives: str = "number"


def _digits(x: Any) -> float:
    if isinstance(x, int | Fraction):
        return math.log10(max(abs(x.numerator), x.denominator))
    return 0


def _exact(value: Any) -> Any:
    if type(value) is float:
        raise InputError("this is not exact: logarithms can only be added, scaled and compared")
    return simplest(value)


def power(base: Any, exponent: Any) -> Any:
    if hasattr(exponent, "raise_to"):  # a prover's symbol
        return exponent.raise_to(base)
    if isinstance(exponent, Fraction | Log2) or isinstance(base, int | Fraction):
        exponent = whole(exponent, "an exponent")
    if isinstance(base, int | Fraction):
        if digits := _digits(base):
            limits.NUMBER_DIGITS.enforce(digits * min(abs(exponent), 10**9), "too large a power")
        return simplest(Fraction(base) ** exponent) if exponent < 0 else simplest(base**exponent)
    return _exact(base**exponent)


def multiply(x: Any, y: Any) -> Any:
    if type(x) is int and type(y) is int and x.bit_length() > 64:
        shorter = min(x.bit_length(), y.bit_length()) * DIGITS_PER_BIT
        longer = max(x.bit_length(), y.bit_length()) * DIGITS_PER_BIT
        limits.NUMBER_DIGITS.enforce(max(shorter, longer / 2), "too large a product")
    return _exact(x * y)


def _integer(x: Any, name: str, least: int) -> Any:
    if isinstance(x, Fraction | Log2):
        x = whole(x, f"the argument of {name}")
    if x < least:
        raise UndefinedError(f"{name} takes a whole number from {least}")
    return x


def binomial(n: Any, k: Any) -> Any:
    """n (n-1) ... (n-k+1) / k!, for any n and whole k; 0 if k < 0."""
    k = whole(k, "the second argument of binomial")
    if k < 0:
        return 0
    if isinstance(n, int):
        if n < 0:
            return (-1) ** (k % 2) * binomial(k - n - 1, k)
        if (k := min(k, n - k)) <= 0:
            return int(k == 0)
        size = min(k, 10**9) * (math.log10(n) - math.log10(k) + 0.3)
        limits.NUMBER_DIGITS.enforce(size, "too large a binomial coefficient")
        return int(fmpz.bin_uiui(n, k)) if n < 2**62 else math.comb(n, k)
    if k > 64:
        raise InputError("binomial of a fraction takes a second argument up to 64")
    return _exact(divide(math.prod(n - i for i in range(k)), math.factorial(k)))


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda x, y: simplest(x + y),
    "-": lambda x, y: simplest(x - y),
    "*": multiply,
    "/": lambda x, y: _exact(divide(x, y)),
    "//": lambda x, y: _exact(x // y),
    "%": lambda x, y: _exact(x % y),
    "^": power,
    "negate": operator.neg,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

FUNCTIONS = {
    "abs": Function(abs),
    "min": Function(min, None),
    "max": Function(max, None),
    "floor": Function(math.floor),
    "ceil": Function(math.ceil),
    "binomial": Function(binomial, 2),
    "popcount": Function(lambda x: _integer(x, "popcount", 0).bit_count()),
    "floor_log2": Function(lambda x: _integer(x, "floor_log2", 1).bit_length() - 1),
    "ceil_log2": Function(lambda x: ceil_log2(_integer(x, "ceil_log2", 1))),
    "log2": Function(log2),
}
