"""Whether the late terms of an infinite sum or product have no negative power of a variable.

Looking at some of them cannot show that: x^((k - 10)^2 - 1) has one only at k = 10. So, as in
`orders`, a bound for all large k is read from the formula of the term.
"""

from collections.abc import Callable
from typing import NamedTuple

from combinatorics.algebra.series.growth import Exact, Growth
from combinatorics.language.inlining import inlined
from combinatorics.language.nodes import Aggregate, Arithmetic, Call, Conditional, Negative, Node
from combinatorics.language.series import calls
from combinatorics.language.series.bounds import Bounds
from combinatorics.language.series.orders import NoBound, OrderBounds, Sharpness
from combinatorics.language.series_symbols import SeriesFunction


class Tail(NamedTuple):
    """`orders` bounds the total degree, and `fixed` the exponent of a variable where no k is."""

    orders: OrderBounds
    variables: frozenset[str]
    fixed: Callable[[Node, str], Exact]

    def is_power_series_in(self, x: str, node: Node, least: Exact = 0) -> bool:
        """With no exponent of x below `least`."""
        try:
            return self.orders.numbers.is_at_least(self._lowest(x, node), least)
        except NoBound:
            return False

    def _lowest(self, x: str, node: Node) -> Growth:
        if x not in node.names:
            return Growth.of(0)
        if node.names.isdisjoint(self.orders.numbers.moving):
            return Growth.of(self.fixed(node, x))
        if node.names & self.variables == {x}:
            return self.orders.onset(node).order
        match node:
            case Negative(operand):
                return self._lowest(x, operand)
            case Arithmetic("+" | "-", one, other) | Conditional(_, one, other):
                return self.orders.least(self._lowest(x, one), self._lowest(x, other))
            case Arithmetic("*", left, right):
                return self._lowest(x, left) + self._lowest(x, right)
            case Arithmetic("/", left, right):
                return self._lowest(x, left) + self._of_any_power(x, right, Bounds.exactly(-1))
            case Arithmetic("^", base, exponent) if not self.orders.evaluator.is_series(exponent):
                return self._of_power(x, base, exponent)
            case Aggregate("sum", "range" | "from"):
                return self._replace(orders=self.orders.inside(node))._lowest(x, node.term)
            case Aggregate("product", "range" | "from"):
                return self._replace(orders=self.orders.inside(node))._of_function(x, node.term)
            case Call(meaning=SeriesFunction(name="sqrt")):
                return self._of_any_power(x, node.arguments[0], Bounds.exactly(calls.HALF))
            case Call() if not isinstance(node.meaning, SeriesFunction):
                if not calls.is_equation(function := calls.formula_of(node)):
                    body = self.orders.evaluator.body(function)
                    return self._lowest(x, inlined(node, body))
        return self._of_function(x, *node.args)

    def _of_function(self, x: str, *arguments: Node) -> Growth:
        if not all(self.is_power_series_in(x, argument) for argument in arguments):
            raise NoBound
        return Growth.of(0)

    def _of_power(self, x: str, base: Node, exponent: Node) -> Growth:
        numbers = self.orders.numbers
        times = numbers.bounds(exponent)
        has_root = any(isinstance(y, Arithmetic) and y.sign == "/" for y in exponent.walk())
        if not numbers.is_at_least(times.low, 0) or (has_root and not _is_monomial(base)):
            return self._of_any_power(x, base, times)
        return _low(numbers.product(Bounds.exactly(self._lowest(x, base)), times))

    def _of_any_power(self, x: str, base: Node, times: Bounds) -> Growth:
        """The first terms of the base, by total degree, must have its lowest power of x."""
        if x not in base.names:
            return Growth.of(0)
        onset = self.orders.onset(base)
        if onset.sharpness == Sharpness.LOWER_BOUND:
            raise NoBound
        if base.names & self.variables == {x} and times.exact:
            return onset.order * times.exact
        if onset.order != 0:
            raise NoBound
        for y in self.variables:
            self._of_function(y, base)
        return Growth.of(0)


def _low(bounds: Bounds) -> Growth:
    if bounds.low is None:
        raise NoBound
    return bounds.low


def _is_monomial(node: Node) -> bool:
    match node:
        case Arithmetic("*" | "/") | Negative():
            return all(map(_is_monomial, node.args))
        case Arithmetic("^", base, _):
            return _is_monomial(base)
    return not node.args
