"""The operators and functions of the language, exact and guarded against runaway sizes."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Any

from combinatorics import limits
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.logarithms import Log2, log2
from combinatorics.exact.numbers import (
    DIGITS_PER_BIT,
    ceil_log2,
    divide,
    fraction_total,
    is_column,
    pointwise,
    simplest,
    whole,
)
from combinatorics.exact.scalar import Scalar
from combinatorics.language.callables import Function

MANY = 10**6  # as a number of arguments


class Primitive(Function):
    """A function that is given in Python."""

    def __init__(
        self,
        name: str,
        call: Callable[..., Any],
        arity: tuple[int, int] = (1, 1),
        gives: str = "number",
        opaque: bool = False,
    ) -> None:
        super().__init__(name, arity)
        self.call, self.gives, self.opaque = call, gives, opaque

    def __call__(self, *args: Any) -> Any:
        return self.call(*args)

    @property
    def runs_on_lanes(self) -> bool:
        return self in FIRST_FUNCTIONS

    def __reduce__(self) -> tuple[object, ...]:
        if FUNCTIONS.get(self.name) is self:
            return _built_in, (self.name,)
        return Primitive, (self.name, self.call, self.arity, self.gives, self.opaque)


def _built_in(name: str) -> Function:
    return FUNCTIONS[name]


def exact(value: Scalar) -> Scalar:
    if type(value) is float:
        raise InputError("this is not exact: logarithms can only be added, scaled and compared")
    return simplest(value)


def power(base: Any, exponent: Any) -> Any:
    if hasattr(exponent, "raise_to"):  # a prover's symbol
        return exponent.raise_to(base)
    if is_column(exponent):
        return pointwise(power, base, exponent)
    if isinstance(exponent, Fraction | Log2) or isinstance(base, int | Fraction):
        exponent = whole(exponent, "an exponent")
    if isinstance(base, int | Fraction):
        if digits := math.log10(max(abs(base.numerator), base.denominator)):
            limits.NUMBER_DIGITS.enforce(digits * min(abs(exponent), 10**9), "too large a power")
        return simplest(Fraction(base) ** exponent) if exponent < 0 else simplest(base**exponent)
    return exact(base**exponent)


def _bits(x: Any) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length()) if type(x) in _RATIONAL else 0


_RATIONAL = (int, Fraction)


def multiply(x: Scalar, y: Scalar) -> Scalar:
    if type(x) is type(y) is int and x.bit_length() <= 64:
        return x * y
    shorter, longer = sorted((_bits(x), _bits(y)))
    limits.NUMBER_DIGITS.enforce(max(shorter, longer / 2) * DIGITS_PER_BIT, "too large a product")
    return exact(x * y)


def _integer(x: Any, name: str, least: int | None = None) -> Any:
    if isinstance(x, Fraction | Log2):
        x = whole(x, f"the argument of {name}")
    if least is not None and x < least:
        raise UndefinedError(f"{name} takes a whole number from {least}")
    return x


def binomial(n: Any, k: Any) -> Any:
    """n (n-1) ... (n-k+1) / k!, for any n and whole k; 0 if k < 0."""
    if is_column(k):
        return pointwise(binomial, n, k)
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
        if k < 200 or n >= 2**62:
            return math.comb(n, k)
        from flint import fmpz

        return int(fmpz.bin_uiui(n, k))
    if k > 64:
        raise InputError("binomial of a fraction takes a second argument up to 64")
    falling = math.prod((n - i for i in range(1, k)), start=n if k else 1)
    if getattr(n, "integral", False):
        return falling // math.factorial(k)
    return exact(divide(falling, math.factorial(k)))


def _of_integers(name: str, least: int | None, function: Callable[..., Scalar]) -> Primitive:
    """A function of whole numbers, which takes an array one distinct entry at a time."""

    @lru_cache(maxsize=256)
    def checked(*args: Scalar) -> Scalar:
        numbers = [whole(x, f"the argument of {name}") for x in args]
        return function(_integer(numbers[0], name, least), *numbers[1:])

    most = MANY if function is math.gcd else function.__code__.co_argcount
    fewest = 2 if function is math.gcd else most - len(function.__defaults__ or ())
    return Primitive(name, partial(pointwise, checked), (fewest, most))


def factorial(n: int) -> int:
    size = min(n, 10**9) * (math.log10(n or 1) - 0.43)
    limits.NUMBER_DIGITS.enforce(size, "too large a factorial")
    return math.factorial(n)


def double_factorial(n: int) -> int:
    """n (n - 2) (n - 4) ..., which is 1 at -1 and at 0."""
    half = (n + 1) // 2
    even = factorial(half) << half
    return math.perm(2 * half, half) >> half if n % 2 else even


def harmonic(n: int, order: int = 1) -> int | Fraction:
    """The sum of 1/i^order for i = 1..n."""
    size = min(n, 10**9) * min(abs(order), 10**9) * 0.43
    limits.NUMBER_DIGITS.enforce(max(size, n // 10), "too long a harmonic number")
    if order < 1:
        return sum(int(i**-order) for i in range(1, n + 1))
    last, known = _harmonic.get(order, (0, 0))
    last, known = (last, known) if last <= n else (0, 0)
    bottoms = [i**order for i in range(last + 1, n + 1)]
    _harmonic[order] = n, (value := simplest(known + fraction_total([1] * len(bottoms), bottoms)))
    return value


_harmonic: dict[int, tuple[int, int | Fraction]] = {}  # the latest of each order


def valuation(n: int, base: int) -> int:
    """How often `base` divides n."""
    if not n or base < 2:
        raise UndefinedError("valuation takes a number other than 0, and a base from 2")
    found = (n & -n).bit_length() - 1 if base == 2 else 0
    while base > 2 and not n % base:
        n, found = n // base, found + 1
    return found


def _part(name: str, x: object) -> object:
    if not isinstance(x, int | Fraction):
        raise InputError(f"an irrational number has no {name}")
    return getattr(x, name)


def _extreme(name: str, x: Any, y: Any) -> Any:
    for one, other in ((x, y), (y, x)):
        if hasattr(one, "extreme") and (both := one.extreme(name, other)) is not None:
            return both
    return min(x, y) if name == "min" else max(x, y)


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
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

FIRST_FUNCTIONS = (
    Primitive("abs", abs),
    Primitive("min", lambda *xs: reduce(partial(_extreme, "min"), xs), (2, MANY)),
    Primitive("max", lambda *xs: reduce(partial(_extreme, "max"), xs), (2, MANY)),
    Primitive("floor", math.floor),
    Primitive("ceil", math.ceil),
    Primitive("binomial", binomial, (2, 2)),
    Primitive("popcount", lambda x: _integer(x, "popcount", 0).bit_count()),
    Primitive("floor_log2", lambda x: _integer(x, "floor_log2", 1).bit_length() - 1),
    Primitive("ceil_log2", lambda x: ceil_log2(_integer(x, "ceil_log2", 1))),
    Primitive("log2", partial(pointwise, log2)),
)
FUNCTIONS: dict[str, Function] = {
    function.name: function
    for function in (
        *FIRST_FUNCTIONS,
        _of_integers("factorial", 0, factorial),
        _of_integers("double_factorial", -1, double_factorial),
        _of_integers("catalan", 0, lambda n: binomial(2 * n, n) // (n + 1)),
        _of_integers("harmonic", 0, harmonic),
        _of_integers("gcd", None, math.gcd),
        _of_integers("isqrt", 0, lambda n: math.isqrt(n)),
        _of_integers("valuation", None, valuation),
        Primitive("numerator", partial(pointwise, partial(_part, "numerator"))),
        Primitive("denominator", partial(pointwise, partial(_part, "denominator"))),
    )
}
