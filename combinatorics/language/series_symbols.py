"""The names that stand for power series: functions such as `exp`, and a user's own series.

They have no value at a number. Only `[x^n] ...` gives them a meaning.

>>> SERIES_FUNCTIONS["atan"].name
'arctan'
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import NoReturn, Protocol, runtime_checkable

from combinatorics.errors import InputError
from combinatorics.language.callables import Function
from combinatorics.language.nodes import Node

ELEMENTARY = (
    *("sqrt", "exp", "log", "LambertW"),
    *("sin", "cos", "tan", "sec", "arcsin", "arctan"),
    *("sinh", "cosh", "tanh", "sech", "arcsinh", "arctanh"),
)
CALCULUS = ("derivative", "integral", "reversion")  # the second argument names the variable


class SeriesFunction(Function):
    """A built-in function of power series."""

    def __call__(self, *args: object) -> NoReturn:
        raise InputError(f"{self.name} takes a power series, as in [x^n] {self.name}(...)")

    def __reduce__(self) -> tuple[object, ...]:
        return _built_in, (self.name,)


def _built_in(name: str) -> Function:
    return SERIES_FUNCTIONS[name]


SERIES_FUNCTIONS = {name: SeriesFunction(name) for name in ELEMENTARY}
SERIES_FUNCTIONS |= {name: SeriesFunction(name, (1, 2)) for name in CALCULUS}
SERIES_FUNCTIONS |= {
    spelling: SERIES_FUNCTIONS[name]
    for spelling, name in {
        "ln": "log",
        "asin": "arcsin",
        "atan": "arctan",
        "asinh": "arcsinh",
        "atanh": "arctanh",
        "Series_Reversion": "reversion",
        "serreverse": "reversion",
        "Integral": "integral",
    }.items()
}


@runtime_checkable
class ByFormula(Protocol):
    """A function that is given by a formula in its parameters: a series, or a user's sequence."""

    name: str
    parameters: tuple[str, ...]
    body: Node

    @property
    def node(self) -> Node:
        """The form of the body that is run."""

    def __hash__(self) -> int: ...


class Series(Function):
    """The power series with `name(parameters) = body`, or with `body = 0` if it `is_implicit`.

    The body may call the series itself, and others. A parameter that is given a number is a number,
    and the others are the variables of the series. `first_terms` are the coefficients of x^0, x^1,
    ... of a series in one variable; they choose among the solutions of the equation.
    """

    body: Node
    first_terms: tuple[int | Fraction, ...] = ()
    is_implicit = False

    def __init__(self, name: str, parameters: tuple[str, ...]) -> None:
        super().__init__(name, (len(parameters),) * 2)
        self.parameters = parameters

    def define(
        self,
        body: Node,
        lower: Callable[[Node], Node] | None = None,
        *,
        first_terms: Iterable[int | Fraction] = (),
        is_implicit: bool = False,
    ) -> "Series":
        self.body, self._lower = body, lower
        self.first_terms, self.is_implicit = tuple(first_terms), is_implicit
        return self

    @cached_property
    def node(self) -> Node:
        return self._lower(self.body) if self._lower else self.body

    def uses(self) -> Iterable[Function]:
        return self.body.functions()

    def __call__(self, *args: object) -> NoReturn:
        call = f"{self.name}({', '.join(self.parameters)})"
        raise InputError(
            f"{self.name} is a power series: ask for a coefficient, as in "
            f"[{self.parameters[0]}^n] {call}"
        )
