"""Where an infinite sum or product of power series may be cut off.

The order of a series is the least degree among its terms. A sum converges if the order of its k-th
term tends to infinity, and a product if that of its k-th factor minus 1 does. Looking at some terms
cannot show that: x^((k - 50)^2) seems to leave at first. So the formula of the term is read once,
for a lower bound on its order that holds for all large k. For k*x^(2^k)/(1 - x^k) that is 2^k.
If there is no such bound, the sum is refused.
"""

from enum import IntEnum
from fractions import Fraction
from itertools import count
from typing import NamedTuple, Protocol

from combinatorics.algebra.series.growth import Exact, Growth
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
from combinatorics.language.series.bounds import Bounds, Numbers
from combinatorics.language.series.calls import formula_of, is_equation
from combinatorics.language.series_symbols import ByFormula, SeriesFunction
from combinatorics.runtime import limits

TERMS_SET_ASIDE = (0, 1, 2, 4, 8, 32, 128, 1024)  # a bound need not hold for the first few
_BEGIN_WITH_ONE = ("exp", "cos", "cosh", "sec", "sech")
_BEGIN_WITH_X = ("LambertW", "sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arcsinh", "arctanh")
_TINY = Fraction(1, 2**64)


class Beginning(NamedTuple):
    """How one series begins. It is 0 if it has no `order`.

    If its first term `is_known`, `first` is the coefficient (if a number), and no other term comes
    sooner than `gap` degrees later (if at all). If not, the order is only a lower bound.
    """

    order: int | None
    is_known: bool = False
    first: Exact | None = None
    gap: int | None = None


class Evaluator(Protocol):
    """Finds the parts of a term that do not depend on k."""

    def is_series(self, node: Node) -> bool: ...
    def number(self, node: Node) -> Exact: ...
    def beginning(self, node: Node) -> Beginning: ...
    def body(self, function: ByFormula) -> Node: ...
    def beginning_of_called(self, call: Call) -> Beginning:
        """Of the series that is called, in its own variables."""


class Sharpness(IntEnum):
    LOWER_BOUND = 0
    EXACT_OR_ZERO = 1
    EXACT = 2


class _Onset(NamedTuple):
    """A `Beginning` for all large k. With a `first` coefficient, the `order` is exact."""

    order: Growth
    sharpness: Sharpness = Sharpness.LOWER_BOUND
    first: Exact | None = None
    gap: Growth | None = None


class NoBound(Exception):
    pass


def _unit(first: Exact, gap: Growth | None) -> _Onset:
    return _Onset(Growth.of(0), Sharpness.EXACT, first, gap)


def cutoff(node: Aggregate, first: int, precision: int, evaluator: Evaluator) -> int:
    """An index from which on the terms (or the factors, less 1) all have this order at least."""
    for start in (first + skipped for skipped in TERMS_SET_ASIDE):
        reader = OrderBounds.of(node.variable, start, evaluator)
        try:
            onset = reader.onset(node.term)
            if node.operation == "product":
                onset = reader.sum(onset, _unit(-1, None))
        except NoBound:
            continue
        if onset.order.is_unbounded:
            return _first_beyond(onset.order - precision, start)
    what = "terms" if node.operation == "sum" else "factors, less 1,"
    raise node.error(
        f"this {node.operation} does not converge as a power series, or that cannot be shown: "
        f"its {what} must begin with ever higher powers, as x^k does. "
        "If a finite range is enough, give its end"
    )


def _first_beyond(excess: Growth, start: int) -> int:
    """An index from which on the excess is never negative; nearly the least one."""
    low = high = start
    for step in (2**i for i in count()):
        if excess.is_nonnegative_from(high):
            break
        limits.SUM_TERMS.enforce(high - start, "too many terms of this series count")
        low, high = high, high + step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if excess.is_nonnegative_from(middle) else (middle, high)
    return high


class OrderBounds(NamedTuple):
    numbers: Numbers
    evaluator: Evaluator

    @classmethod
    def of(cls, index: str, start: int, evaluator: Evaluator) -> "OrderBounds":
        moving = {index: Bounds.exactly(Growth.of_k())}
        return cls(Numbers(start, moving, evaluator.number), evaluator)

    def onset(self, node: Node) -> _Onset:
        if not self._is_series(node):
            return self._of_number(self.numbers.bounds(node))
        if node.names.isdisjoint(self.numbers.moving):
            return self._of_beginning(self.evaluator.beginning(node))
        match node:
            case Negative(operand):
                return self._product(self.onset(operand), _unit(-1, None))
            case Arithmetic("+", left, right):
                return self.sum(self.onset(left), self.onset(right))
            case Arithmetic("-", left, right):
                return self.sum(self.onset(left), self.onset(-right))
            case Arithmetic("*", left, right):
                return self._product(self.onset(left), self.onset(right))
            case Arithmetic("/", left, right):
                inverse = self._power(self.onset(right), Bounds.exactly(-1))
                return self._product(self.onset(left), inverse)
            case Arithmetic("^", left, right) if self._is_series(right):
                exponent = self._product(self.onset(right), self._logarithm(self.onset(left)))
                return _unit(1, self._positive_order(exponent))
            case Arithmetic("^", left, right):
                return self._power(self.onset(left), self.numbers.bounds(right))
            case Conditional(_, then, otherwise):
                return _Onset(self.least(self.onset(then).order, self.onset(otherwise).order))
            case Aggregate("sum" | "product", "range" | "from"):
                return self._aggregate(node)
            case Call(meaning=SeriesFunction(name=name)):
                return self._function(name, node)
            case Call():
                return self._call(node)
        raise NoBound

    def _is_series(self, node: Node) -> bool:
        return self.evaluator.is_series(node)

    def _zero(self) -> _Onset:
        """Any bound holds for the series 0."""
        return _Onset(Growth.of_k() + (10**9 - self.numbers.first))

    def _of_number(self, bounds: Bounds) -> _Onset:
        if bounds.number is not None:
            return _unit(bounds.number, None) if bounds.number else self._zero()
        lows = (bounds.low, bounds.scaled(-1).low)
        is_nonzero = any(self.numbers.is_at_least(low, _TINY) for low in lows)
        return _Onset(Growth.of(0), Sharpness.EXACT if is_nonzero else Sharpness.EXACT_OR_ZERO)

    def _of_beginning(self, beginning: Beginning) -> _Onset:
        order, is_known, first, gap = beginning
        if order is None:
            return self._zero()
        if not is_known:
            return _Onset(Growth.of(order))
        return _Onset(Growth.of(order), Sharpness.EXACT, first, Growth.of(gap) if gap else None)

    def least(self, one: Growth, other: Growth) -> Growth:
        for low, high in ((one, other), (other, one)):
            if self.numbers.is_at_least(high, low):
                return low
        raise NoBound

    def _least_gap(self, one: Growth | None, other: Growth | None) -> Growth | None:
        return self.least(one, other) if one and other else one or other

    def _positive_order(self, onset: _Onset) -> Growth:
        if not self.numbers.is_at_least(onset.order, 1):
            raise NoBound
        return onset.order

    def sum(self, one: _Onset, other: _Onset) -> _Onset:
        if one.order == other.order and one.first and other.first:
            gap = self._least_gap(one.gap, other.gap)
            if first := one.first + other.first:
                return _Onset(one.order, Sharpness.EXACT, first, gap)
            return _Onset(one.order + gap) if gap else self._zero()
        for low, high in ((one, other), (other, one)):
            if low.sharpness == Sharpness.EXACT:
                if self.numbers.is_at_least(distance := high.order - low.order, 1):
                    gap = self._least_gap(low.gap, distance) if low.first else None
                    return low._replace(gap=gap)
        return _Onset(self.least(one.order, other.order))

    def _product(self, one: _Onset, other: _Onset) -> _Onset:
        onset = _Onset(one.order + other.order, min(one.sharpness, other.sharpness))
        if one.first and other.first:
            gap = self._least_gap(one.gap, other.gap)
            return onset._replace(first=one.first * other.first, gap=gap)
        return onset

    def _power(self, base: _Onset, exponent: Bounds) -> _Onset:
        is_sharp = base.sharpness != Sharpness.LOWER_BOUND
        if is_sharp and (exponent.exact or base.order == 0):
            order = base.order * (exponent.exact or 0)
            if base.first == 1:
                return base._replace(order=order)
            if base.first and (times := exponent.number) and abs(times) in range(65):
                return base._replace(order=order, first=Fraction(base.first) ** int(times))
            return _Onset(order, base.sharpness)
        if exponent.low and self.numbers.is_at_least(exponent.low, 0):
            if exponent.exact or self.numbers.is_at_least(base.order, 0):
                return _Onset(base.order * exponent.low)
        raise NoBound

    def _logarithm(self, argument: _Onset) -> _Onset:
        return _Onset(self._positive_order(self.sum(argument, _unit(-1, None))))

    def _function(self, name: str, call: Call) -> _Onset:
        argument = self.onset(call.arguments[0])
        if name == "sqrt":
            return self._power(argument, Bounds.exactly(Fraction(1, 2)))
        if name == "log":
            return self._logarithm(argument)
        if name in ("derivative", "integral"):
            step = self.onset(call.arguments[1]).order if call.arguments[1:] else Growth.of(1)
            return _Onset(argument.order + step if name == "integral" else argument.order - step)
        if name == "reversion":
            return _Onset(Growth.of(1), Sharpness.EXACT)
        order = self._positive_order(argument)
        if name in _BEGIN_WITH_ONE:
            return _unit(1, order)
        if name in _BEGIN_WITH_X:
            return _Onset(order, argument.sharpness)
        raise NoBound

    def _call(self, call: Call) -> _Onset:
        function = formula_of(call)
        if not is_equation(function):
            return self.onset(inlined(call, self.evaluator.body(function)))
        inner = [self.onset(argument) for argument in call.arguments if self._is_series(argument)]
        numbers = [argument for argument in call.arguments if not self._is_series(argument)]
        if not inner or any(not x.names.isdisjoint(self.numbers.moving) for x in numbers):
            raise NoBound
        step = self._positive_order(inner[0])
        for onset in inner[1:]:
            step = self.least(step, self._positive_order(onset))
        outer = self._of_beginning(self.evaluator.beginning_of_called(call))
        if outer.order == 0 and outer.first:
            return _unit(outer.first, outer.gap * step if outer.gap else None)
        is_exact = len(inner) == 1 and inner[0].sharpness == outer.sharpness == Sharpness.EXACT
        return _Onset(outer.order * step, Sharpness.EXACT if is_exact else Sharpness.LOWER_BOUND)

    def _ends(self, node: Aggregate) -> tuple[Bounds, Bounds]:
        ends = [self.numbers.bounds(bound) for bound in node.bounds]
        if node.over == "from":
            start, stop = ends[0], Bounds()
        else:
            start, stop = ends[:2] if len(ends) > 1 else (Bounds.exactly(0), ends[0])
        if len(ends) > 2 and not self.numbers.is_at_least(ends[2].low, 1):
            raise NoBound
        if self._is_series(Variable(node.variable)):
            raise NoBound
        return start, stop

    def inside(self, node: Aggregate) -> "OrderBounds":
        """For the term of an inner sum or product."""
        start, stop = self._ends(node)
        index = Bounds(start.low, stop.high - 1 if stop.high else None)
        inside = self.numbers._replace(moving={**self.numbers.moving, node.variable: index})
        return self._replace(numbers=inside)

    def _aggregate(self, node: Aggregate) -> _Onset:
        term = self.inside(node).onset(node.term)
        if node.operation == "sum":
            return _Onset(term.order)
        start, stop = self._ends(node)
        length, has_step = stop.plus(start.scaled(-1)), len(node.bounds) > 2
        if has_step or node.condition != TRUE or not self.numbers.is_at_least(length.low, 0):
            length = Bounds(Growth.of(0))
        return self._power(term, length)
