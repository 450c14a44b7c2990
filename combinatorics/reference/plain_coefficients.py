"""`[x^n] ...` for the plain evaluator, read straight from the syntax tree.

It has its own arithmetic (`plain_series`). Two things come from the fast side and are checked.
The solution of an equation is proposed by the solver, and put into the equation. The index at which
an infinite sum stops is found by `orders`, and the next terms must indeed be too high to count.

Several variables are expanded in the order written: in powers of the first, with rational functions
of the others as coefficients, and so on. Only where all that is divided by, or put into a function,
is a power series in all of them does the order not matter. They are then expanded together.
The fast side also says whether divisors cancel, and whether a number changes the sign of a root.
"""

from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    ByFormula,
    Call,
    Coefficient,
    Conditional,
    Negative,
    Node,
    SeriesFunction,
    Variable,
)
from combinatorics.language.series import calls
from combinatorics.language.series.orders import Beginning, OrderBounds, cutoff
from combinatorics.language.series.tails import Tail
from combinatorics.reference.plain_series import FUNCTIONS, Exact, PlainSeries, as_number

if TYPE_CHECKING:
    from sympy.polys.fields import FracElement

    from combinatorics.language.series.expanding import DefiningEquation, Expander

Values = Mapping[str, object]
Read = Callable[[Node, Values], object]
_MOST_DEGREE = {1: 260, 2: 70}  # by the number of variables; 24 for more
_MOST_INDICES = 10**4
_ENOUGH_TO_JUDGE = 10  # with fewer terms, a sum that converges may seem not to
_TERMS_PAST_THE_END = 3  # of an infinite sum, which are looked at although they do not count
_UNCHECKED = 2  # last terms of a solution, which its equation may not yet show to be wrong


def _too_large() -> LimitError:
    return LimitError("this is too large for the plain definitions")


class _NeedsOrder(LimitError):
    """The expansion may depend on the order of the variables."""


def _needs_order() -> _NeedsOrder:
    return _NeedsOrder("the plain definitions cannot divide so in an equation")


def plain_coefficient(
    node: Coefficient, values: Values, read: Read, cache: MutableMapping[object, PlainSeries]
) -> Exact:
    """The value of a coefficient. `read` evaluates numbers, and `cache` keeps the expansions."""
    node, orders = calls.merged(node)
    wanted = {
        x: _whole(read(e, values)) for x, e in zip(node.variables, node.exponents, strict=True)
    }
    numbers = {name: values[name] for name in sorted(node.series.names - set(node.variables))}

    def terms(
        variables: tuple[str, ...], later: Mapping[str, "FracElement"], cancels: bool = False
    ) -> Exact:
        """The coefficient of the powers of these variables. The `later` ones are left in it."""
        exponents = tuple(wanted[x] for x in variables)
        key, degree = (node.series, variables, tuple(later), *numbers.values()), sum(exponents)
        cap = max(degree + 1, 1)
        while key not in cache or cache[key].precision <= degree:
            if cap > _MOST_DEGREE.get(len(wanted), 24):
                raise _too_large()
            try:
                reader = _PlainExpander.of(variables, cap, numbers, read, cache, later)
                cache[key] = replace(reader, cancels=cancels).series(node.series)
                cap += max(degree + 1 - cache[key].precision, 1)
            except Imprecise:
                cap += cap // 2 + 1
            except InputError:
                if cap >= _ENOUGH_TO_JUDGE or not calls.may_look_ahead(node.series):
                    raise
                cap = _ENOUGH_TO_JUDGE
        return cache[key].terms.get(exponents, 0)

    def in_order(order: tuple[str, ...]) -> Exact:
        from sympy import QQ, Symbol
        from sympy.polys.fields import field

        functions, *later = field([Symbol(name) for name in order[1:]], QQ)
        try:
            found = terms(order[:1], dict(zip(order[1:], later, strict=True)))
        except (LimitError, UndefinedError):
            raise
        except InputError:  # it may be a series all the same, with coefficients such as exp(y)
            raise _too_large() from None
        for place, name in enumerate(order[1:]):
            found = _of_rational_function(functions.one * found, place, wanted[name])
        return _rational(as_number(found))

    try:
        found = {terms(node.variables, {})}
    except InputError as error:
        if len(wanted) == 1 or (isinstance(error, LimitError) and type(error) is not _NeedsOrder):
            raise
        if type(error) is _NeedsOrder and _divisors_cancel(node, numbers, read):
            found = {terms(node.variables, {}, cancels=True)}
        else:
            found = {in_order(order) for order in orders}
    if len(found) > 1:
        raise InputError(calls.ORDER_MATTERS)
    value = found.pop()
    return value.numerator if value.denominator == 1 else value


def _expander(read: Read) -> "Expander":
    from combinatorics.language.series.expanding import Expander
    from combinatorics.language.series.roots import check_signs

    return Expander(lambda part: partial(read, part), check_signs, as_written=True)


def _divisors_cancel(node: Coefficient, numbers: Values, read: Read) -> bool:
    from combinatorics.algebra.series.truncated import SeriesRing
    from combinatorics.language.series.cancelling import divisors_cancel
    from combinatorics.language.series.expanding import Frame

    expander, ring = _expander(read), SeriesRing(len(node.variables), 1)
    frame = Frame.of(expander, ring, expander.solver.lookup, node.variables, numbers)
    return divisors_cancel(node.series, frame)


def _of_rational_function(function: "FracElement", place: int, exponent: int) -> Exact:
    """The coefficient of a power of the variable at this place, as a function of the others."""
    top, bottom = function.numer, function.denom
    cap = max(exponent, 0) + 2 * bottom.degree(place) + 1
    if cap > _MOST_INDICES:
        raise _too_large()
    above, below = (
        PlainSeries({(i,): function.field(x.coeff_wrt(place, i)) for i in range(cap)}, cap, 1)
        for x in (top, bottom)
    )
    return (above * below.power(-1)).terms.get((exponent,), 0)


def _rational(value: object) -> Exact:
    if not isinstance(value, int | Fraction):
        raise InputError("the numbers in a power series must be rational")
    return value


def _whole(value: object) -> int:
    if (number := _rational(value)).denominator != 1:
        raise InputError("a whole number is needed here")
    return number.numerator


@dataclass(frozen=True)
class _PlainExpander:
    """`zero` has the precision of the work. `bound` gives the series that names stand for.

    `own` has those of the variables. If they are several, an operand has no negative exponent.
    """

    zero: PlainSeries
    variables: tuple[str, ...]
    bound: Mapping[str, PlainSeries]
    values: Values
    read: Read
    cache: MutableMapping[object, PlainSeries]
    own: tuple[PlainSeries, ...]
    in_operand: bool = False
    cancels: bool = False  # whether all divisors are known to cancel

    @classmethod
    def of(
        cls,
        variables: tuple[str, ...],
        cap: int,
        values: Values,
        read: Read,
        cache: MutableMapping[object, PlainSeries],
        later: Mapping[str, "FracElement"],
    ) -> "_PlainExpander":
        zero = PlainSeries({}, cap, len(variables))
        bound = {x: zero.like({tuple(int(x == y) for y in variables): 1}, cap) for x in variables}
        bound |= {name: zero.constant(function) for name, function in later.items()}
        return cls(zero, variables, bound, values, read, cache, tuple(bound.values()))

    def is_series(self, node: Node) -> bool:
        return calls.is_series(node, self.bound)

    def body(self, function: ByFormula) -> Node:
        return function.body

    def _value(self, node: Node) -> object:
        if self.is_series(node):
            raise InputError(calls.NO_SERIES)
        return self.read(node, self.values)

    def number(self, node: Node) -> Exact:
        return _rational(self._value(node))

    def series(self, node: Node) -> PlainSeries:
        if not self.is_series(node):
            return self.zero.constant(self.number(node))
        if self.in_operand and self._is_in_one_variable(node):
            found = replace(self, in_operand=False).series(node)
            if found.order < 0:
                raise _needs_order() if found.terms else Imprecise
            return found
        match node:
            case Variable(name):
                return self.bound[name]
            case Negative(operand):
                return self.series(operand).scaled(-1)
            case Arithmetic("+", left, right):
                return self.series(left) + self.series(right)
            case Arithmetic("-", left, right):
                return self.series(left) - self.series(right)
            case Arithmetic("*", left, right):
                return self.series(left) * self.series(right)
            case Arithmetic("/", left, right):
                if not self.is_series(right) and not self.number(right):
                    raise UndefinedError("division by zero")
                return self.series(left) * self._power(right, -1)
            case Arithmetic("^", left, right) if self.is_series(right):
                return (self._operand(left).log() * self._operand(right)).exp()
            case Arithmetic("^", left, right):
                return self._power(left, self.number(right)).cut(2 * self.zero.precision)
            case Conditional(condition, then, otherwise):
                return self.series(then if self._value(condition) else otherwise)
            case Aggregate("sum" | "product", "range" | "from"):
                return self._aggregate(node)
            case Call(meaning=SeriesFunction(name=name)):
                return self._function(name, node)
            case Call():
                return self._call(node)
        raise InputError(calls.NO_SERIES)

    def _is_in_one_variable(self, node: Node) -> bool:
        used = {self.bound[name] for name in node.names if name in self.bound}
        return self.zero.variables == 1 or (len(used) < 2 and used <= set(self.own))

    def _is_separable(self, node: Node) -> bool:
        """Whether it is a product of series in one variable each."""
        if isinstance(node, Arithmetic) and node.sign in ("*", "/"):
            return all(map(self._is_separable, node.args))
        return self._is_in_one_variable(node)

    def _operand(self, node: Node) -> PlainSeries:
        return replace(self, in_operand=self.zero.variables > 1 and not self.cancels).series(node)

    def _power(self, base: Node, exponent: Exact) -> PlainSeries:
        is_natural = exponent >= 0 and exponent.denominator == 1
        if is_natural or self.cancels or (self._is_separable(base) and not self.in_operand):
            return self.series(base).power(exponent)
        if (series := self._operand(base)).terms and series.order:
            raise _needs_order()
        return series.power(exponent)

    def _function(self, name: str, call: Call) -> PlainSeries:
        if name == "sqrt":
            return self._power(call.arguments[0], calls.HALF)
        evaluated = self.series if self._is_in_one_variable(call) else self._operand
        argument = evaluated(call.arguments[0])
        if name in FUNCTIONS:
            return FUNCTIONS[name](argument)
        variable = self.variables.index(calls.variable_of(call, self.variables))
        if name == "reversion":
            return argument.reversion()
        return (
            argument.derivative(variable) if name == "derivative" else argument.integral(variable)
        )

    def _inside(self, index: str, value: int) -> "_PlainExpander":
        bound = {name: series for name, series in self.bound.items() if name != index}
        return replace(self, bound=bound, values={**self.values, index: value})

    def _terms(self, node: Aggregate, indices: range) -> list[PlainSeries]:
        if len(indices[: _MOST_INDICES + 1]) > _MOST_INDICES:
            raise _too_large()
        readers = (self._inside(node.variable, index) for index in indices)
        return [reader.series(node.term) for reader in readers if reader._value(node.condition)]

    def _aggregate(self, node: Aggregate) -> PlainSeries:
        ends = [_whole(self._value(bound)) for bound in node.bounds]
        if ends[2:] == [0]:
            raise InputError("the step of a range cannot be 0")
        total = self.zero.constant(int(node.operation == "product"))
        if node.over == "from":
            inside = self._inside(node.variable, ends[0])
            ends.append(cutoff(node, ends[0], self.zero.precision, inside))
            self._check_the_end(node, ends[1], total)
            if self.in_operand:
                orders = OrderBounds.of(node.variable, ends[1], inside)
                tail = Tail(orders, frozenset(inside.bound), inside._no_pole)
                if not all(tail.is_power_series_in(x, node.term) for x in inside.bound):
                    raise _needs_order()
        for term in self._terms(node, range(*ends)):
            total = total + term if node.operation == "sum" else total * term
        return total

    def _no_pole(self, node: Node, variable: str) -> int:
        """A bound on the exponents of an operand, whose expansion fails if it is not one."""
        self.series(node)
        return 0

    def _check_the_end(self, node: Aggregate, end: int, neutral: PlainSeries) -> None:
        if not calls.may_look_ahead(node):
            return
        try:
            later = self._terms(node, range(end, end + _TERMS_PAST_THE_END))
        except _NeedsOrder:
            raise
        except (InputError, Imprecise):
            return
        if any((term - neutral).terms for term in later):
            raise RuntimeError(f"an infinite {node.operation} was cut off too soon: {node.text}")

    def _call(self, call: Call) -> PlainSeries:
        function = calls.formula_of(call)
        pairs = list(zip(function.parameters, call.arguments, strict=True))
        bound = {name: self._operand(part) for name, part in pairs if self.is_series(part)}
        if not calls.is_equation(function):
            values = {name: self.number(part) for name, part in pairs if name not in bound}
            numbers = tuple(values.get(name) for name in function.parameters)
            self._equation(function, numbers).check_roots(self.zero.precision)
            return replace(self, bound=bound, values=values).series(function.body)
        solution = self._solution(call)
        return solution.at(list(bound.values()) or [self.zero] * solution.variables)

    def _solution(self, call: Call) -> PlainSeries:
        """The series that is called, in its own variables."""
        function, cap = calls.formula_of(call), self.zero.precision
        numbers = tuple(None if self.is_series(x) else self.number(x) for x in call.arguments)
        if None not in numbers:
            if any(numbers):
                raise InputError(f"the power series {function.name} has a value only at 0")
            numbers = (None,) * len(numbers)
        key = function, numbers, cap
        if key not in self.cache:
            try:
                self._propose_and_check(function, numbers, key)
            except RecursionError:
                raise _too_large() from None
        return self.cache[key]

    def _equation(
        self, function: ByFormula, numbers: tuple[Exact | None, ...]
    ) -> "DefiningEquation":
        from combinatorics.language.series.expanding import DefiningEquation

        return DefiningEquation(function, numbers, _expander(self.read))

    def _propose_and_check(
        self, function: ByFormula, numbers: tuple[Exact | None, ...], key: object
    ) -> None:
        cap, equation = self.zero.precision, self._equation(function, numbers)
        found = equation.solution(cap).monomials()
        terms = {x: Fraction(int(y.numerator), int(y.denominator)) for x, y in found.items()}
        solution = self.cache[key] = PlainSeries(terms, cap, equation.variables)
        try:
            reader = _PlainExpander.of(
                equation.names, cap, equation.values, self.read, self.cache, {}
            )
            side, rest = reader.series(equation.body), (0,) * (equation.variables - 1)
            difference = side if equation.is_implicit else side - solution
            begins = all(terms.get((i, *rest), 0) == x for i, x in enumerate(equation.first_terms))
            if difference.terms or not begins:
                raise RuntimeError(f"the series {equation.call} does not obey its equation")
            checked = min(cap, difference.precision) - len(equation.first_terms) - _UNCHECKED
            self.cache[key] = solution.cut(max(checked, 0))
        except BaseException:
            del self.cache[key]
            raise

    def beginning(self, node: Node) -> Beginning:
        return _beginning(self.series(node))

    def beginning_of_called(self, call: Call) -> Beginning:
        return _beginning(self._solution(call))


def _beginning(series: PlainSeries) -> Beginning:
    if not series.terms:
        return Beginning(series.order)
    degrees = [sum(key) for key in series.terms]
    key = min(series.terms, key=sum)
    is_number = degrees.count(series.order) == 1 and not any(key[1:])
    later = min((degree for degree in degrees if degree > series.order), default=series.precision)
    return Beginning(
        series.order,
        True,
        as_number(series.terms[key]) if is_number else None,
        later - series.order,
    )
