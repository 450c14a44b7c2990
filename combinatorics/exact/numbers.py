"""Integers and fractions of any length, and loops that symbols can run too.

The closed forms and split rules are plain functions of these helpers and Python's operators.
The same code therefore runs on integers, on arrays, on sympy symbols and inside the provers.

>>> divide(6, 4), divide(6, 3), brief(10**100)
(Fraction(3, 2), 2, '10000000000000000000...00000000000000000000 (101 digits)')
"""

import math
import numbers
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast, overload

from combinatorics.errors import InexactError, InputError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.scalar import Rational, Scalar
from combinatorics.runtime import limits

if TYPE_CHECKING:
    from flint import fmpq, fmpz

T = TypeVar("T")
Number = int | Fraction | Log2
DIGITS_PER_BIT = math.log10(2)


def ceil_log2(n: int) -> int:
    """The paper's k_n: the least k with n <= 2^k."""
    return (n - 1).bit_length()


def iterate(step: Callable[..., T], start: T, times: int, *fixed: object) -> T:
    """x_times, where x_0 = start and x_i = step(x_(i-1), i, *fixed)."""
    if hasattr(times, "iterate"):
        return times.iterate(step, start, *fixed)  # type: ignore[no-any-return]
    for i in range(1, times + 1):
        start = step(start, i, *fixed)
    return start


def _add_term(subtotal: int, i: int, term: Callable[..., int], *fixed: object) -> int:
    return subtotal + term(i, *fixed)


def series(term: Callable[..., int], last: int, *fixed: object) -> int:
    """The sum of term(i, *fixed) for i = 1..last."""
    return iterate(_add_term, 0, last, term, *fixed)


def whole(value: Any, what: str, least: int | None = None) -> int:
    """`value` as an int, or an error that calls it `what`."""
    if type(value) is not int:
        value = rational_if_possible(value)
    try:
        number = operator.index(value)
    except TypeError:
        shown = brief(repr(value) if isinstance(value, str) else value)
        raise InputError(f"{what} must be a whole number, not {shown}") from None
    if least is not None and number < least:
        raise UndefinedError(f"{what} must be at least {least}, not {brief(number)}")
    return number


def leaf_count(n: object) -> int:
    """Check a number of leaves. There is no empty tree, so it starts at 1."""
    if type(n) is not int or not 0 < n < 2**62:
        n = whole(n, "the number of leaves", 1)
        limits.LEAVES_DIGITS.enforce(int(n.bit_length() * DIGITS_PER_BIT), "n is too large")
    return n


def long(value: int | str) -> "fmpz":
    """One of FLINT's integers, which multiply and print far faster than Python's when long."""
    from flint import fmpz

    return fmpz(value)


def decimal(value: object) -> str:
    """The digits of an integer or fraction, past the interpreter's limit of 4300 too."""
    if isinstance(value, int):
        return str(value) if value.bit_length() < 2000 else str(long(value))
    if isinstance(value, Fraction):
        top = decimal(value.numerator)
        return top if value.denominator == 1 else f"{top}/{decimal(value.denominator)}"
    return str(value)


def from_decimal(digits: str) -> int:
    return int(digits) if len(digits) < 600 else int(long(digits.lstrip("+")))


def brief(value: object) -> str:
    """A value as a message shows it: a long one by its two ends."""
    text = decimal(value)
    length = f"{len(text.lstrip('-')):,} {'digits' if isinstance(value, int) else 'characters'}"
    return text if len(text) <= 60 else f"{text[:20]}...{text[-20:]} ({length})"


class _LowestTerms(NamedTuple):
    """Lets Fraction take a reduced pair without its own gcd, which is quadratic."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def from_flint(value: "fmpq | fmpz | int") -> int | Fraction:
    top, bottom = int(value.numerator), int(value.denominator)
    return top if bottom == 1 else Fraction(_LowestTerms(top, bottom))  # type: ignore[call-overload]


def to_flint(value: int | Fraction) -> "fmpq":
    from flint import fmpq

    return fmpq(value.numerator, value.denominator)


def simplest(value: T) -> T:
    """A fraction with denominator 1 as an int; anything else unchanged."""
    if type(value) is Fraction and (fraction := cast(Fraction, value)).denominator == 1:
        return cast(T, fraction.numerator)
    return value


def rational_if_possible(value: T) -> T | Rational:
    """A rational logarithm, such as log2(8), as an int or a Fraction; and so a whole fraction."""
    if isinstance(value, Log2) and (found := value.rational()) is not None:
        return simplest(found)
    return simplest(value)


def exact(value: T) -> T:
    """The result of an operation in its simplest form. A float is refused."""
    if isinstance(value, float):
        raise InexactError
    return simplest(value)


@overload
def divide(x: int | Fraction, y: int | Fraction) -> int | Fraction: ...
@overload
def divide(x: Any, y: Any) -> Any: ...
def divide(x: Scalar, y: Scalar) -> Scalar:
    """x / y, exactly."""
    if isinstance(x, int) and isinstance(y, int):
        if x.bit_length() > 4000 and y.bit_length() > 4000:
            return from_flint(to_flint(x) / y)
        quotient, rest = divmod(x, y)
        return Fraction(x, y) if rest else quotient
    return simplest(x / y)


def is_column(value: object) -> bool:
    """Whether it stands for many numbers at once, as the classes of `columns` do."""
    return hasattr(value, "distinctly")


def pointwise(function: Callable[..., Any], *args: Any) -> Any:
    """A function of single numbers on these arguments, of which some may be columns."""
    for arg in args:
        if type(arg) is not int and is_column(arg):
            return arg.distinctly(function, args)
    return function(*args)


def total(values: Iterable[Any]) -> Number:
    """An exact sum. Fractions are added in pairs, which keeps a long sum from being quadratic."""
    values = list(values)
    kinds = set(map(type, values))
    if float in kinds:
        raise InexactError
    if Log2 in kinds:
        return Log2.total(values)
    if Fraction not in kinds:
        return sum(values)
    return fraction_total([x.numerator for x in values], [x.denominator for x in values])


def fraction_total(tops: list[int], bottoms: list[int]) -> int | Fraction:
    """The sum of top / bottom over two lists."""
    if len(tops) < 300:
        common = math.lcm(*bottoms)
        return divide(int(sum(map(operator.mul, tops, map(common.__floordiv__, bottoms)))), common)
    return total_in_blocks([(tops, bottoms)])


def total_in_blocks(blocks: Iterable[tuple[list[int], list[int]]]) -> int | Fraction:
    """The `fraction_total` of lists that come in parts, of which only one is held at a time."""
    from flint import fmpq

    return from_flint(_in_pairs([_in_pairs(list(map(fmpq, *block))) for block in blocks]))


def _in_pairs(terms: "list[fmpq]") -> "fmpq":
    while len(terms) > 1:
        terms = [*map(operator.add, terms[::2], terms[1::2]), *terms[len(terms) // 2 * 2 :]]
    return terms[0]
