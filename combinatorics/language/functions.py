"""The built-in functions of the language, with one record for each.

A record holds all that the evaluator, the analysis of formulas, the provers and the LaTeX writer
know of a function. To add a function, write its record here and its definition in `plain`, which
is kept apart so that it can confirm the values. The tests hold each field against that definition.

>>> factorial = FUNCTIONS["factorial"]
>>> factorial(5), factorial.domain, factorial.least_value
(120, 'x == floor(x) and x >= 0', 1)
"""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple, NoReturn

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact import integer_functions
from combinatorics.exact.logarithms import Log2, log2
from combinatorics.exact.numbers import brief, ceil_log2, pointwise, rational_if_possible, whole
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


class Monotonicity(Enum):
    """How a function moves as its first argument rises through the domain, and the others stay."""

    UNKNOWN = "unknown"
    RISING = "rising"
    STRICTLY_RISING = "strictly rising"


class SolverFacts(NamedTuple):
    """What a solver is told of a function of one argument, in the language of claims.

    `always` is stated of every x that occurs, `pairs` of every two x and y, and `steps` of those x
    that occur outside these facts. They are trusted; the tests evaluate them.
    """

    always: str
    steps: str = "true"
    pairs: str = "true"


@dataclass(eq=False, repr=False)
class BuiltInFunction(Primitive):
    """The record of a built-in function. Its formulas call the arguments x and y.

    call:         gives the value. It takes columns too, and `is_vectorised` if that is quick.
    domain:       a formula that is true just where the function has a value, for rational x and
                  y. A missing y counts as 1, and any further argument is like y.
    takes_whole:  all arguments must be whole numbers.
    takes_logarithms: the arguments may be irrational.
    gives_whole:  all values are whole numbers.
    irrational:   a value may be irrational though the arguments are rational.
    least_value:  no value is smaller. So 0 or 1 gives the sign.
    derivation:   the same function in simpler ones, for `derived`.
    latex:        for each number of arguments, a pattern with %s for each. A pattern that starts
                  with %s is postfix. Without a pattern the function is written by its name.
    """

    name: str
    call: Callable[..., Any]
    arity: tuple[int, int] = (1, 1)
    _: KW_ONLY
    domain: str = "true"
    takes_whole: bool = False
    takes_logarithms: bool = False
    gives_whole: bool = False
    irrational: bool = False
    least_value: int | None = None
    monotonicity: Monotonicity = Monotonicity.UNKNOWN
    derivation: str | None = None
    latex: tuple[str, ...] = ()
    solver: SolverFacts | None = None
    is_vectorised: bool = False

    @property
    def runs_on_columns(self) -> bool:
        return self.is_vectorised

    def latex_pattern(self, count: int) -> str | None:
        """The pattern for so many arguments, if there is one."""
        return next((pattern for pattern in self.latex if pattern.count("%s") == count), None)

    def __reduce__(self) -> tuple[object, ...]:
        return _built_in, (self.name,)


def _built_in(name: str) -> Function:
    return FUNCTIONS[name]


def _whole_from(least: int | None, name: str, x: Any) -> Any:
    """The argument of a function: a whole number, or a column or a symbol that stands for some."""
    if isinstance(x, Fraction | Log2):
        x = whole(x, f"the argument of {name}")
    if least is not None and x < least:
        raise UndefinedError(f"{name} takes a whole number from {least}")
    return x


def _of_whole_numbers(
    name: str,
    function: Callable[..., Scalar],
    least: int | None,
    arity: tuple[int, int] = (1, 1),
    **fields: Any,
) -> BuiltInFunction:
    """The record of a function of whole numbers, of which the first is at least `least`."""

    def on_columns(x: Scalar) -> Scalar:
        return function(_whole_from(least, name, x))

    @lru_cache(maxsize=256)
    def on_numbers(*args: Scalar) -> Scalar:
        first, *others = (whole(x, f"the argument of {name}") for x in args)
        return function(_whole_from(least, name, first), *others)

    conditions = ["x == floor(x)"]
    if least is not None:
        conditions.append(f"x >= {least}")
    if arity[1] > 1:
        conditions.append("y == floor(y)")
    if "domain" in fields:
        conditions.append(fields["domain"])
    fields = {"gives_whole": True, **fields, "domain": " and ".join(conditions)}
    call = on_columns if fields.get("is_vectorised") else partial(pointwise, on_numbers)
    return BuiltInFunction(name, call, arity, takes_whole=True, **fields)


def _part_of_fraction(name: str, x: object) -> object:
    if not isinstance(x := rational_if_possible(x), int | Fraction):
        raise InputError(f"an irrational number has no {name}")
    return getattr(x, name)


def _undefined(*args: object) -> NoReturn:
    """What a definition by cases comes to where none of its cases applies."""
    raise UndefinedError(f"no case of the definition applies at {', '.join(map(brief, args))}")


def _extreme(name: str, x: Any, y: Any) -> Any:
    """The "min" or "max" of two numbers. Columns and symbols may find it without a branch."""
    for one, other in ((x, y), (y, x)):
        if hasattr(one, "extreme") and (both := one.extreme(name, other)) is not None:
            return both
    return min(x, y) if name == "min" else max(x, y)


_RECORDS = (
    BuiltInFunction(
        "abs",
        abs,
        takes_logarithms=True,
        least_value=0,
        derivation="max(x, -x)",
        latex=(r"\left\lvert %s \right\rvert",),
        is_vectorised=True,
    ),
    BuiltInFunction(
        "min",
        lambda *xs: reduce(partial(_extreme, "min"), xs),
        (2, MANY),
        takes_logarithms=True,
        monotonicity=Monotonicity.RISING,
        derivation="-max(-x, -y)",
        is_vectorised=True,
    ),
    BuiltInFunction(
        "max",
        lambda *xs: reduce(partial(_extreme, "max"), xs),
        (2, MANY),
        takes_logarithms=True,
        monotonicity=Monotonicity.RISING,
        is_vectorised=True,
    ),
    BuiltInFunction(
        "floor",
        math.floor,
        takes_logarithms=True,
        gives_whole=True,
        monotonicity=Monotonicity.RISING,
        latex=(r"\left\lfloor %s \right\rfloor",),
        is_vectorised=True,
    ),
    BuiltInFunction(
        "ceil",
        math.ceil,
        takes_logarithms=True,
        gives_whole=True,
        monotonicity=Monotonicity.RISING,
        derivation="-floor(-x)",
        latex=(r"\left\lceil %s \right\rceil",),
        is_vectorised=True,
    ),
    BuiltInFunction(
        "binomial",
        integer_functions.binomial,
        (2, 2),
        domain="y == floor(y)",
        latex=(r"\binom{%s}{%s}",),
        is_vectorised=True,
    ),
    _of_whole_numbers(
        "popcount",
        lambda n: n.bit_count(),
        0,
        least_value=0,
        solver=SolverFacts(
            "x >= 0 implies min(x, 1) <= popcount(x) <= x and (x == 2 implies popcount(x) == 1)",
            steps="x >= 1 implies popcount(x) == popcount(x//2) + x%2",
        ),
        is_vectorised=True,
    ),
    _of_whole_numbers(
        "floor_log2",
        lambda n: n.bit_length() - 1,
        1,
        least_value=0,
        monotonicity=Monotonicity.RISING,
        latex=(r"\left\lfloor \log_2(%s) \right\rfloor",),
        solver=SolverFacts(
            "x >= 1 implies 2^floor_log2(x) <= x < 2*2^floor_log2(x)",
            pairs="1 <= x <= y implies floor_log2(x) <= floor_log2(y)"
            " and (y <= 2*x + 1 implies floor_log2(y) <= floor_log2(x) + 1)",
        ),
        is_vectorised=True,
    ),
    _of_whole_numbers(
        "ceil_log2",
        ceil_log2,
        1,
        least_value=0,
        monotonicity=Monotonicity.RISING,
        latex=(r"\left\lceil \log_2(%s) \right\rceil",),
        solver=SolverFacts("x >= 1 implies x <= 2^ceil_log2(x) < 2*x"),
        is_vectorised=True,
    ),
    BuiltInFunction(
        "log2",
        partial(pointwise, log2),
        domain="x > 0",
        irrational=True,
        monotonicity=Monotonicity.STRICTLY_RISING,
        latex=(r"\log_2(%s)",),
        solver=SolverFacts(
            "x > 0 implies (x > 1 iff log2(x) > 0) and (x == 1 iff log2(x) == 0)"
            " and (x == 2 iff log2(x) == 1) and (x > 2 iff log2(x) > 1)",
            steps="x == floor(x) and x >= 1 implies floor_log2(x) <= log2(x) < floor_log2(x) + 1"
            " and (log2(x) == floor_log2(x) iff x == 2^floor_log2(x))",
            pairs="0 < x < y implies log2(x) < log2(y)"
            " and (y == 2*x implies log2(y) == log2(x) + 1)",
        ),
        is_vectorised=True,
    ),
    _of_whole_numbers(
        "factorial",
        integer_functions.factorial,
        0,
        least_value=1,
        monotonicity=Monotonicity.RISING,
        latex=("%s!",),
        solver=SolverFacts(
            "x >= 0 implies factorial(x) >= max(x, 1) and (x <= 1 implies factorial(x) == 1)",
            steps="x >= 1 implies factorial(x) == x*factorial(x - 1)",
        ),
    ),
    _of_whole_numbers(
        "double_factorial",
        integer_functions.double_factorial,
        -1,
        least_value=1,
        monotonicity=Monotonicity.RISING,
        latex=("%s!!",),
        solver=SolverFacts(
            "x >= -1 implies double_factorial(x) >= 1"
            " and (x <= 1 implies double_factorial(x) == 1)",
            steps="x >= 1 implies double_factorial(x) == x*double_factorial(x - 2)",
        ),
    ),
    _of_whole_numbers(
        "catalan", integer_functions.catalan, 0, least_value=1, monotonicity=Monotonicity.RISING
    ),
    _of_whole_numbers(
        "harmonic",
        integer_functions.harmonic,
        0,
        (1, 2),
        gives_whole=False,
        least_value=0,
        monotonicity=Monotonicity.STRICTLY_RISING,
        latex=("H_{%s}", "H_{%s}^{(%s)}"),
        solver=SolverFacts(
            "x >= 0 implies min(x, 1) <= harmonic(x) <= x",
            steps="x >= 1 implies harmonic(x) == harmonic(x - 1) + 1/x",
            pairs="0 <= x < y implies harmonic(x) < harmonic(y)",
        ),
    ),
    _of_whole_numbers("gcd", math.gcd, None, (2, MANY), least_value=0),
    _of_whole_numbers(
        "isqrt",
        math.isqrt,
        0,
        least_value=0,
        monotonicity=Monotonicity.RISING,
        latex=(r"\left\lfloor \sqrt{%s} \right\rfloor",),
    ),
    _of_whole_numbers(
        "valuation",
        integer_functions.valuation,
        None,
        (2, 2),
        domain="x != 0 and y >= 2",
        least_value=0,
    ),
    BuiltInFunction(
        "numerator", partial(pointwise, partial(_part_of_fraction, "numerator")), gives_whole=True
    ),
    BuiltInFunction(
        "denominator",
        partial(pointwise, partial(_part_of_fraction, "denominator")),
        gives_whole=True,
        least_value=1,
    ),
    BuiltInFunction("undefined", partial(pointwise, _undefined), (1, MANY), domain="false"),
)
FUNCTIONS = {record.name: record for record in _RECORDS}
