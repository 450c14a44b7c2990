"""Expand the formula of a power series, to the precision of a ring.

The parts that are numbers go to the ordinary evaluator, which is handed in. The series of an
equation comes from the solver, which in turn has the sides of the equation expanded here.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import count
from typing import Self

from combinatorics.algebra.series import composition
from combinatorics.algebra.series.equations import Lookup, Solver
from combinatorics.algebra.series.errors import NoSolution, NotFixed
from combinatorics.algebra.series.growth import Exact
from combinatorics.algebra.series.linearised import Linearised
from combinatorics.algebra.series.truncated import SeriesRing, Truncated
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import whole
from combinatorics.language.inlining import inlined
from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Arithmetic,
    Call,
    Conditional,
    Negative,
    Node,
    Variable,
)
from combinatorics.language.series import branches, calls
from combinatorics.language.series.orders import Beginning, cutoff
from combinatorics.language.series_symbols import CALCULUS, ByFormula, Series, SeriesFunction
from combinatorics.runtime import budget, limits

Values = Mapping[str, object]
Compiler = Callable[[Node], Callable[[dict[str, object]], object]]
_OVER_TREES = (
    "a power series cannot stand in an aggregate over trees. "
    "Count them instead, as in count(T for T in shapes(n) if sackin(T) == k)"
)
_OPERATORS: dict[str, Callable[[Linearised, Linearised], Linearised]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}


class Expander:
    """Expands formulas, and keeps the solutions of their equations.

    `check_signs` is that of `roots`, which itself expands formulas. With `as_written`, it reads the
    definitions as the user wrote them, not as they are run.
    """

    def __init__(
        self,
        compiler: Compiler,
        check_signs: Callable[["DefiningEquation", "Frame"], None],
        as_written: bool = False,
    ) -> None:
        self._compiler, self.check_signs, self._as_written = compiler, check_signs, as_written
        self._codes: dict[Node, Callable[[dict[str, object]], object]] = {}
        self._written_out: dict[Node, Node] = {}
        self.solver = Solver()

    def afresh(self) -> "Expander":
        """One that has solved nothing yet."""
        return Expander(self._compiler, self.check_signs, self._as_written)

    def value(self, node: Node, values: Values) -> object:
        if node not in self._codes:
            self._codes[node] = self._compiler(node)
        return self._codes[node](dict(values))

    def body(self, function: ByFormula) -> Node:
        return function.body if self._as_written else function.node

    def written_out(self, call: Call) -> Node:
        if call not in self._written_out:
            self._written_out[call] = inlined(call, self.body(calls.formula_of(call)))
        return self._written_out[call]


@dataclass(frozen=True)
class DefiningEquation:
    """The equation of a user's function. It has `numbers` for some parameters, None for others."""

    function: ByFormula
    numbers: tuple[Exact | None, ...]
    expander: Expander = field(compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name in self.function.parameters if name not in self.values)

    @property
    def values(self) -> dict[str, Exact]:
        pairs = zip(self.function.parameters, self.numbers, strict=True)
        return {name: number for name, number in pairs if number is not None}

    def _called(self, others: Iterable[str]) -> str:
        rest = iter(others)
        arguments = (next(rest) if number is None else str(number) for number in self.numbers)
        return f"{self.function.name}({', '.join(arguments)})"

    @property
    def call(self) -> str:
        return self._called(self.names)

    @property
    def at_zero(self) -> str:
        return self._called(["0"] * self.variables)

    @property
    def variables(self) -> int:
        return self.numbers.count(None)

    @property
    def body(self) -> Node:
        """Its formula, without the constant term that may be stored in it."""
        return calls.constant_term(self.expander.body(self.function), self.names)[1]

    def with_numbers(self, places: Iterable[int], number: int | None) -> Self:
        changed = dict(enumerate(self.numbers)) | dict.fromkeys(places, number)
        return replace(self, numbers=tuple(changed.values()))

    def afresh(self) -> Self:
        """With a solver of its own, which may run in the midst of another."""
        return replace(self, expander=self.expander.afresh())

    @cached_property
    def _general(self) -> branches.WithParameters | None:
        names = self.function.parameters
        free = names if self._given else calls.series_parameters(self.function)
        return branches.generalised(self, (i for i, name in enumerate(names) if name in free))

    @property
    def _given(self) -> tuple[Exact, ...]:
        return self.function.first_terms if isinstance(self.function, Series) else ()

    @property
    def first_terms(self) -> tuple[Exact, ...]:
        """Those that the user has given. They belong to the series with the most variables."""
        constant, _ = calls.constant_term(self.expander.body(self.function), self.names)
        if constant is not None:
            values = self.values | dict.fromkeys(self.names, 0)
            return (_rational(constant, self.expander.value(constant, values)),)
        if self._given[1:] and len(self.numbers) > 1:
            raise InputError(f"{self.call} has several parameters: give only its constant term")
        return () if self._given and self._general else self._given

    def inherited_constant(self) -> Exact | None:
        return branches.constant_term(self, self._general) if self._general else None

    @property
    def is_implicit(self) -> bool:
        return isinstance(self.function, Series) and self.function.is_implicit

    def frame(self, ring: SeriesRing, lookup: Lookup) -> "Frame":
        return Frame.of(self.expander, ring, lookup, self.names, self.values)

    def formula(self, ring: SeriesRing, lookup: Lookup) -> Linearised:
        self.expander.check_signs(self, frame := self.frame(ring, lookup))
        return frame.series(self.body)

    def check_roots(self, cap: int) -> None:
        """For a formula that is written out in place, and so is never solved."""
        ring = SeriesRing(self.variables, cap)
        self.expander.check_signs(self, self.frame(ring, self.expander.afresh().solver.lookup))

    def solution(self, precision: int) -> Truncated:
        return self.expander.solver.lookup(self, precision).value


def _rational(node: Node, value: object) -> Exact:
    if not isinstance(value, int | Fraction):
        raise node.error("the numbers in a power series must be rational")
    return value


@dataclass(frozen=True)
class Frame:
    """The meanings of the names. Inside a sum, `outer` is the frame without its `index`."""

    expander: Expander
    ring: SeriesRing
    lookup: Lookup
    variables: Mapping[str, int]
    values: Values
    outer: "Frame | None" = None
    index: str = ""
    done: dict[Node, Linearised] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        expander: Expander,
        ring: SeriesRing,
        lookup: Lookup,
        names: Iterable[str],
        values: Values,
    ) -> "Frame":
        return cls(expander, ring, lookup, {name: i for i, name in enumerate(names)}, values)

    def is_series(self, node: Node) -> bool:
        return calls.is_series(node, self.variables)

    def body(self, function: ByFormula) -> Node:
        return self.expander.body(function)

    def value(self, node: Node) -> object:
        if self.is_series(node):
            raise node.error(calls.NO_SERIES)
        return self.expander.value(node, self.values)

    def number(self, node: Node) -> Exact:
        return _rational(node, self.value(node))

    def series(self, node: Node) -> Linearised:
        if self.outer and self.index not in node.names:
            return self.outer.series(node)
        if node not in self.done:
            try:
                self.done[node] = self._expanded(node)
            except (NotFixed, NoSolution, budget.OutOfTime):
                raise
            except ZeroDivisionError:
                raise node.error("division by zero", UndefinedError) from None
            except InputError as error:
                if "\n" in str(error):
                    raise
                raise node.error(str(error), type(error)) from None
        return self.done[node]

    def _expanded(self, node: Node) -> Linearised:
        if not self.is_series(node):
            return Linearised(self.ring.constant(self.number(node)))
        budget.check()
        match node:
            case Variable(name):
                return Linearised(self.ring.variable(self.variables[name]))
            case Negative(operand):
                return -self.series(operand)
            case Arithmetic("^", base, exponent) if self.is_series(exponent):
                return (self.series(base).applied("log") * self.series(exponent)).applied("exp")
            case Arithmetic("^", base, exponent):
                return self.series(base).power(self.number(exponent))
            case Arithmetic("/", left, right):
                return self._quotient(left, self.series(right))
            case Arithmetic(sign, left, right) if sign in _OPERATORS:
                return _OPERATORS[sign](self.series(left), self.series(right))
            case Conditional(condition, then, otherwise):
                return self.series(then if self.value(condition) else otherwise)
            case Aggregate("sum" | "product", "range" | "from"):
                return self._aggregate(node)
            case Aggregate() if node.function:
                raise node.error(_OVER_TREES)
            case Call(meaning=SeriesFunction(name=name)):
                return self._function(name, node)
            case Call():
                return self._call(node)
        raise node.error(calls.NO_SERIES)

    def _quotient(self, numerator: Node, divisor: Linearised) -> Linearised:
        """A division by x^d loses d terms, so the numerator is expanded further."""
        if (lost := divisor.value.shift) <= 0:
            return self.series(numerator) / divisor
        ring = self.ring._replace(cap=self.ring.cap + lost)
        quotient = replace(self, ring=ring, outer=None, done={}).series(numerator) / divisor
        return Linearised(quotient.value.in_ring(self.ring), quotient.slopes)

    def _function(self, name: str, call: Call) -> Linearised:
        argument = self.series(call.arguments[0])
        if name == "sqrt":
            return argument.power(calls.HALF)
        if name not in CALCULUS:
            return argument.applied(name)
        variable = self.variables[calls.variable_of(call, self.variables)]
        if name == "reversion":
            return Linearised(composition.reversion(argument.enclosure()))
        operation = composition.derivative if name == "derivative" else composition.integral
        return argument.mapped(partial(operation, variable=variable))

    def equation(self, call: Call) -> tuple[DefiningEquation, list[Node]]:
        """The equation of the series that is called, and what is put in for its variables."""
        function = calls.formula_of(call)
        numbers = [None if self.is_series(x) else self.number(x) for x in call.arguments]
        if None not in numbers:
            if any(numbers):
                raise call.error(f"the power series {function.name} has a value only at 0")
            numbers = [None] * len(numbers)
        inner = [x for x, number in zip(call.arguments, numbers, strict=True) if number is None]
        return DefiningEquation(function, tuple(numbers), self.expander), inner

    def _call(self, call: Call) -> Linearised:
        if not calls.is_equation(function := calls.formula_of(call)):
            found = self.series(self.expander.written_out(call))
            with suppress(UndefinedError):  # an argument that the formula does not use
                numbers = [None if self.is_series(x) else self.value(x) for x in call.arguments]
                exact = tuple(x if isinstance(x, int | Fraction) else None for x in numbers)
                DefiningEquation(function, exact, self.expander).check_roots(self.ring.cap)
            return found
        equation, inner = self.equation(call)
        arguments = [self.series(argument) for argument in inner]
        is_alike = len(inner) == self.ring.variables and not self.ring.iterated
        if is_alike and all(map(_is_variable, arguments, count())):
            found = self.lookup(equation, self.ring.cap)
            return Linearised(found.value.in_ring(self.ring), found.slopes)
        step = composition.least_order([argument.enclosure() for argument in arguments])
        precision = -(-self.ring.cap // int(min(step, self.ring.cap)))
        return self.lookup(equation, precision).composed(arguments)

    def indices(self, node: Aggregate) -> range:
        ends = [whole(self.value(bound), "the end of a range") for bound in node.bounds]
        if node.over == "from":
            hidden = self.inside(node.variable, ends[0])
            return range(ends[0], cutoff(node, ends[0], self.ring.cap, hidden))
        if ends[2:] == [0]:
            raise InputError("the step of a range cannot be 0")
        return range(*ends)

    def inside(self, index: str, value: int) -> "Frame":
        variables = {name: i for name, i in self.variables.items() if name != index}
        values = {**self.values, index: value}
        return replace(self, variables=variables, values=values, outer=self, index=index, done={})

    def of_terms(self, node: Aggregate, indices: range) -> Iterator["Frame"]:
        """One for each of these indices that meets the condition."""
        limits.SUM_TERMS.enforce(len(indices[: limits.SUM_TERMS.most + 1]), "too long a range")
        for index in indices:
            frame = self.inside(node.variable, index)
            if node.condition == TRUE or frame.value(node.condition):
                yield frame

    def _aggregate(self, node: Aggregate) -> Linearised:
        indices, is_sum = self.indices(node), node.operation == "sum"

        def terms() -> Iterator[Linearised]:
            neutral = self.ring.constant(0 if is_sum else 1)
            yield Linearised(neutral.cut(self.ring.cap) if node.over == "from" else neutral)
            for frame in self.of_terms(node, indices):
                yield frame.series(node.term)

        return _in_pairs(_OPERATORS["+" if is_sum else "*"], terms())

    def beginning(self, node: Node) -> Beginning:
        return _beginning(self.series(node).enclosure())

    def beginning_of_called(self, call: Call) -> Beginning:
        return _beginning(self.lookup(self.equation(call)[0], min(self.ring.cap, 8)).enclosure())


def _is_variable(series: Linearised, index: int) -> bool:
    value = series.value
    return not series.slopes and value.is_monomial and (value - value.ring.variable(index)).is_zero


def _beginning(series: Truncated) -> Beginning:
    if not series.has_terms:
        return Beginning(None if series.is_zero else int(series.order))
    first_term = series.cut(series.shift + 1).as_polynomial()
    rest = series - first_term
    gap = None if rest.is_zero else int(rest.order) - series.shift
    return Beginning(series.shift, True, series.first_number(), gap)


def _in_pairs(
    join: Callable[[Linearised, Linearised], Linearised], parts: Iterable[Linearised]
) -> Linearised:
    """Join neighbours first, so that long series are rarely touched and few are held at a time."""
    pending: list[Linearised] = []
    for number, part in enumerate(parts, 1):
        pending.append(part)
        while number % 2 == 0:
            pending.append(join(pending.pop(), pending.pop()))
            number //= 2
    while len(pending) > 1:
        pending.append(join(pending.pop(), pending.pop()))
    return pending[0]
