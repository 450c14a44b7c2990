"""The operators of the language, exact and guarded against runaway sizes.

They take single numbers, columns of numbers, and the symbols of the provers.

>>> OPERATORS["/"](6, 4), OPERATORS["^"](2, -2)
(Fraction(3, 2), Fraction(1, 4))
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import (
    DIGITS_PER_BIT,
    divide,
    exact,
    is_column,
    pointwise,
    rational_if_possible,
    simplest,
    whole,
)
from combinatorics.exact.scalar import Scalar
from combinatorics.runtime import limits


def power(base: Any, exponent: Any) -> Any:
    if hasattr(exponent, "raise_to"):  # a prover's symbol
        return exponent.raise_to(base)
    if is_column(exponent):
        return pointwise(power, base, exponent)
    base = rational_if_possible(base)
    if isinstance(exponent, Fraction | Log2) or isinstance(base, int | Fraction):
        exponent = whole(exponent, "an exponent")
    if isinstance(base, int | Fraction):
        if digits := math.log10(max(abs(base.numerator), base.denominator)):
            limits.NUMBER_DIGITS.enforce(digits * min(abs(exponent), 10**9), "too large a power")
        return simplest(Fraction(base) ** exponent if exponent < 0 else base**exponent)
    if isinstance(base, Log2) and exponent in (0, 1):
        return base if exponent else 1
    return exact(base**exponent)


def _bits(x: object) -> int:
    if isinstance(x, int | Fraction):
        return max(x.numerator.bit_length(), x.denominator.bit_length())
    return 0


def multiply(x: Scalar, y: Scalar) -> Scalar:
    if type(x) is type(y) is int and x.bit_length() <= 64:
        return x * y
    shorter, longer = sorted((_bits(x), _bits(y)))
    limits.NUMBER_DIGITS.enforce(max(shorter, longer / 2) * DIGITS_PER_BIT, "too large a product")
    return exact(x * y)


RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPERATORS: dict[str, Callable[..., Scalar]] = {
    "+": lambda x, y: simplest(x + y),
    "-": lambda x, y: simplest(x - y),
    "*": multiply,
    "/": lambda x, y: exact(divide(x, y)),
    "//": lambda x, y: exact(x // y),
    "%": lambda x, y: exact(x % y),
    "^": power,
    "negate": operator.neg,
    "indicator": lambda truth: truth + 0,
    **RELATIONS,
}
