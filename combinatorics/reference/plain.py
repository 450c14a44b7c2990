"""The plain evaluator: a formula read straight from its syntax tree, slowly.

It has Python's int and Fraction, plain logarithms, and each function by its definition. It shares
no arithmetic with the rest of the library, so it can confirm what that has found.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import count
from typing import Any, NoReturn, assert_never

from combinatorics.errors import InexactError, InputError, LimitError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Function,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
)
from combinatorics.reference.plain_logarithms import PlainLog, plain_log2
from combinatorics.runtime import budget

Variables = Mapping[str, Any]
Application = tuple[Function, tuple[object, ...]]
_FRAMES = 300  # of Python's call stack, for all nested definitions together
_MOST_TERMS = 10**6
_MOST_BITS = 2 * 10**6


class TooLarge(LimitError):
    """More work than the plain definitions are given."""


def _at_most(size: Rational, most: int) -> None:
    if size > most:
        raise TooLarge("this is too large for the plain definitions")


def tidy(x: Any) -> Any:
    """A rational number as an int or a Fraction, and any other logarithm as a `PlainLog`."""
    if isinstance(x, PlainLog | Log2):
        x = PlainLog.of(x)
        x = x if (value := x.rational()) is None else value
    return x.numerator if isinstance(x, Fraction) and x.denominator == 1 else x


def whole(x: object, least: int | None = None) -> int:
    if not isinstance(x := tidy(x), int):
        raise InputError("a whole number is needed here")
    if least is not None and x < least:
        raise UndefinedError(f"a whole number from {least} is needed here")
    return x


def _in_pairs(join: Callable[[Any, Any], Any], terms: list[Any], empty: int) -> Any:
    while len(terms) > 1:
        terms = [*map(join, terms[::2], terms[1::2]), *terms[len(terms) // 2 * 2 :]]
    return terms[0] if terms else empty


def _product(factors: range) -> int:
    _at_most(len(factors[: 10**5]), 50000)
    return int(_in_pairs(operator.mul, list(factors), 1))


def _rational(x: object) -> Fraction:
    if not isinstance(x := tidy(x), int | Fraction):
        raise InexactError
    return Fraction(x)


def _times(x: Any, y: Any) -> Any:
    x, y = tidy(x), tidy(y)
    return x * _rational(y) if isinstance(x, PlainLog) else _within_reach(x * y)


def _within_reach(x: Any) -> Any:
    if isinstance(x, int | Fraction):
        _at_most(max(x.numerator.bit_length(), x.denominator.bit_length()), _MOST_BITS)
    return x


def _quotient(x: Any, y: Any) -> Any:
    return x * (1 / _rational(y))


def _power(x: Any, y: Any) -> Any:
    if whole(y) in (0, 1):
        return x if y else 1
    x, y = _rational(x), whole(y)
    _at_most((max(abs(x.numerator), x.denominator).bit_length() - 1) * abs(y), _MOST_BITS)
    return x**y


def _binomial(n: Any, k: Any) -> Any:
    n, k = tidy(n), whole(k)
    if isinstance(n, int) and n >= 0:
        k = min(k, n - k)
    if k < 0:
        return 0
    _at_most(k, 50000)
    falling = _in_pairs(_times, [n - i for i in range(k)], 1)
    return _quotient(falling, _product(range(1, k + 1)))


def _harmonic(n: Any, order: Any = 1) -> Any:
    _at_most(whole(n, 0) * max(abs(whole(order)), 1), 10**5)
    return _in_pairs(operator.add, [Fraction(i + 1) ** -whole(order) for i in range(whole(n))], 0)


def _valuation(n: Any, base: Any) -> int:
    n, base = whole(abs(n), 1), whole(base, 2)
    return next(times for times in count() if n % base ** (times + 1))


def _undefined(*args: object) -> NoReturn:
    raise UndefinedError("no case of the definition applies")


def _digits(n: Number, least: int) -> str:
    return bin(whole(n, least))[2:].lstrip("0")


DEFINITIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": _times,
    "/": _quotient,
    "//": lambda x, y: math.floor(_quotient(x, y)),
    "%": lambda x, y: x - tidy(y) * math.floor(_quotient(x, y)),
    "^": _power,
    "abs": abs,
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
    "binomial": _binomial,
    "popcount": lambda n: _digits(n, 0).count("1"),
    "floor_log2": lambda n: len(_digits(n, 1)) - 1,
    "ceil_log2": lambda n: len(_digits(whole(n, 1) - 1, 0)),
    "log2": lambda x: plain_log2(tidy(x)),
    "factorial": lambda n: _product(range(whole(n, 0), 0, -1)),
    "double_factorial": lambda n: _product(range(whole(n, -1), 0, -2)),
    "catalan": lambda n: _binomial(2 * whole(n, 0), n) - _binomial(2 * n, n + 1),
    "harmonic": _harmonic,
    "gcd": lambda *numbers: math.gcd(*map(whole, numbers)),
    "isqrt": lambda n: math.isqrt(whole(n, 0)),
    "valuation": _valuation,
    "numerator": lambda x: _rational(x).numerator,
    "denominator": lambda x: _rational(x).denominator,
    "undefined": _undefined,
}
_RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _applied(name: str, *values: object) -> Any:
    try:
        return DEFINITIONS[name](*values)
    except ZeroDivisionError:
        raise UndefinedError("division by zero") from None


def aggregated(operation: str, weighted: Iterable[tuple[Any, int]]) -> Any:
    """Of terms, each with the number of times that it occurs."""
    pairs = list(weighted)
    if operation == "product":
        return _in_pairs(DEFINITIONS["*"], [x for x, _ in pairs], 1)
    total = _in_pairs(operator.add, [x * times for x, times in pairs], 0)
    if operation in ("count", "sum"):
        return total
    if not pairs:
        raise UndefinedError(f"this {operation} is over nothing")
    if operation in ("min", "max"):
        return DEFINITIONS[operation](x for x, _ in pairs)
    mean = _quotient(total, sum(times for _, times in pairs))
    if operation == "mean":
        return mean
    assert operation == "variance"
    return aggregated(
        "mean", (((_rational(x) - _rational(mean)) ** 2, times) for x, times in pairs)
    )


class _TooDeep(BaseException):
    """A value lies too deep for Python's stack: it is found first, and the work begun again."""


class Plain:
    """Evaluates resolved formulas. A subclass adds what it knows of trees.

    >>> from combinatorics.language import parsed
    >>> Plain().value(parsed("floor(log2(65537^3*65539))"), {})
    64
    """

    def __init__(self) -> None:
        self._known: dict[Application, Number] = {}
        self._series: dict[Any, Any] = {}  # the power series that have been expanded
        self._begun: set[Application] = set()  # the values that are being found
        self._frames = 0

    def value(self, node: Node, variables: Variables) -> Any:
        return self.finished(lambda: self.read(node, variables))

    def finished(self, work: Callable[[], Any]) -> Any:
        """The result of some work that calls `read` or `called`."""
        waiting: dict[Application, None] = {}
        while True:
            try:
                if not waiting:
                    return tidy(work())
                self.recalled(*next(reversed(waiting)))
                waiting.popitem()
            except _TooDeep as needed:
                if needed.args in waiting or len(waiting) > _MOST_TERMS // 50:
                    raise TooLarge("this recurrence does not end soon") from None
                waiting[needed.args] = None

    def read(self, node: Node, variables: Variables) -> Any:
        match node:
            case Constant(value) | Boolean(value):
                return value
            case Variable(name):
                return variables[name]
            case Arithmetic(sign, left, right):
                return _applied(sign, self.read(left, variables), self.read(right, variables))
            case Negative(operand):
                return -self.read(operand, variables)
            case Not(operand):
                return not self.read(operand, variables)
            case Indicator(operand):
                return int(self.read(operand, variables))
            case Connective():
                return self._connected(node, variables)
            case Relation():
                return self._compared(node, variables)
            case Conditional(condition, then, otherwise):
                return self.read(then if self.read(condition, variables) else otherwise, variables)
            case Call(name, arguments, meaning):
                assert meaning, "the formula must be resolved"
                values = [tidy(self.read(arg, variables)) for arg in arguments]
                if isinstance(meaning, BuiltInFunction):
                    return _applied(meaning.name, *values)
                return self.called(meaning, tuple(values))
            case Aggregate():
                return self.aggregate(node, variables)
            case Coefficient():
                from combinatorics.reference.plain_coefficients import plain_coefficient

                return plain_coefficient(node, variables, self.read, self._series)
            case _:
                assert_never(node)

    def _connected(self, node: Connective, variables: Variables) -> bool:
        left = bool(self.read(node.left, variables))
        if node.word == "and":
            return left and bool(self.read(node.right, variables))
        if node.word == "or":
            return left or bool(self.read(node.right, variables))
        if node.word == "implies":
            return not left or bool(self.read(node.right, variables))
        return left == bool(self.read(node.right, variables))

    def _compared(self, node: Relation, variables: Variables) -> bool:
        left = self.read(node.sides[0], variables)
        for sign, side in zip(node.signs, node.sides[1:], strict=True):
            right = self.read(side, variables)
            if not _RELATIONS[sign](left, right):
                return False
            left = right
        return True

    def aggregate(self, node: Aggregate, variables: Variables) -> Any:
        def terms() -> Iterator[tuple[Any, int]]:
            for member, times in self.members(node, variables):
                budget.check()
                inside = {**variables, node.variable: member}
                if self.read(node.condition, inside):
                    yield self.read(node.term, inside), times

        return aggregated(node.operation, terms())

    def members(self, node: Aggregate, variables: Variables) -> Iterable[tuple[Any, int]]:
        """What the variable of an aggregate runs through, and how often through each."""
        if node.over == "from":
            raise node.error("an infinite sum or product stands only inside [x^n] ...")
        if node.over != "range":
            raise TooLarge("the trees are not known here")
        ends = [whole(self.read(end, variables)) for end in node.bounds]
        if ends[2:] == [0]:
            raise InputError("the step of a range cannot be 0")
        numbers = range(*ends)
        _at_most(len(numbers[: _MOST_TERMS + 1]), _MOST_TERMS)
        return ((i, 1) for i in numbers)

    def called(self, function: Function, args: tuple[Any, ...]) -> Any:
        """A function that is not a formula can only be asked."""
        if isinstance(function, Defined):
            return self.recalled(function, args)
        return tidy(function(*args))

    def definition(self, function: Function, args: tuple[object, ...]) -> tuple[Node, Variables]:
        assert isinstance(function, Defined)
        return function.body, dict(zip(function.parameters, args, strict=True))

    def recalled(self, function: Function, args: tuple[object, ...]) -> Number:
        if (function, args) not in self._known:
            body, variables = self.definition(function, args)
            if (function, args) in self._begun:
                raise InputError(f"the recurrence does not end: {function.name} needs itself")
            frames = 4 * body.depth + 5
            if self._frames and self._frames + frames > _FRAMES:
                raise _TooDeep(function, args)
            _at_most(len(self._known), _MOST_TERMS // 3)
            budget.check()
            self._frames += frames
            self._begun.add((function, args))
            try:
                self._known[function, args] = self.read(body, variables)
            finally:
                self._frames -= frames
                self._begun.remove((function, args))
        return self._known[function, args]
