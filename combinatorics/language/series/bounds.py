"""Bounds on a number that depends on the index k of an infinite sum, such as an exponent.

For k >= 1, the exponent `floor(k/2) + 2^k` lies between k/2 - 1 + 2^k and k/2 + 2^k. A formula that
no rule here covers has no bounds.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.series.growth import Exact, Growth
from combinatorics.language.callables import Function
from combinatorics.language.functions import BuiltInFunction
from combinatorics.language.inlining import inlined
from combinatorics.language.nodes import Arithmetic, Call, Indicator, Negative, Node, Variable
from combinatorics.language.series.calls import is_equation
from combinatorics.language.series_symbols import ByFormula

# A power or a binomial coefficient is bounded by multiplying out this many factors at most.
_HIGHEST_DEGREE = 12
# Built-in functions f with f(m) >= m - 1 wherever they are defined, for m >= 0.
_AT_LEAST_LINEAR = ("factorial", "double_factorial", "catalan")


class Bounds(NamedTuple):
    """None stands for no bound."""

    low: Growth | None = None
    high: Growth | None = None

    @classmethod
    def exactly(cls, value: Growth | Exact) -> "Bounds":
        return cls(Growth.of(value), Growth.of(value))

    @property
    def exact(self) -> Growth | None:
        return self.low if self.low == self.high else None

    @property
    def number(self) -> Exact | None:
        return self.exact.as_number() if self.exact else None

    def plus(self, other: "Bounds") -> "Bounds":
        return Bounds(*(a + b if a and b else None for a, b in zip(self, other, strict=True)))

    def scaled(self, factor: Exact) -> "Bounds":
        low, high = (bound * factor if bound else None for bound in self)
        return Bounds(low, high) if factor >= 0 else Bounds(high, low)


class Numbers(NamedTuple):
    """Finds bounds that hold for all k >= `first`.

    `moving` has those of k and of the indices of inner sums. `value` evaluates a part without them.
    """

    first: int
    moving: Mapping[str, Bounds]
    value: Callable[[Node], Exact]

    def is_at_least(self, bound: Growth | None, least: Growth | Exact) -> bool:
        return bound is not None and (bound - least).is_nonnegative_from(self.first)

    def bounds(self, node: Node) -> Bounds:
        if node.names.isdisjoint(self.moving):
            return Bounds.exactly(self.value(node))
        match node:
            case Negative(operand):
                return self.bounds(operand).scaled(-1)
            case Indicator():
                return Bounds(Growth.of(0), Growth.of(1))
            case Arithmetic(sign, left, right):
                return self._arithmetic(sign, self.bounds(left), self.bounds(right))
            case Call(meaning=Function(takes="number") as function) if isinstance(
                function, ByFormula
            ):
                if not is_equation(function):
                    return self.bounds(inlined(node, function.body))
            case Call(name, arguments, BuiltInFunction()):
                return self._built_in(name, [self.bounds(argument) for argument in arguments])
            case Variable(name):
                return self.moving[name]
        return Bounds()

    def _arithmetic(self, sign: str, left: Bounds, right: Bounds) -> Bounds:
        if sign in ("+", "-"):
            return left.plus(right if sign == "+" else right.scaled(-1))
        if sign == "*":
            return self.product(left, right)
        if sign == "^":
            return self._power(left, right)
        if not (divisor := right.number):
            return Bounds()
        if sign == "%":
            return Bounds(Growth.of(min(0, divisor)), Growth.of(max(0, divisor)))
        quotient = left.scaled(1 / Fraction(divisor))
        return quotient if sign == "/" else self._built_in("floor", [quotient])

    def product(self, left: Bounds, right: Bounds) -> Bounds:
        if left.exact and right.exact:
            return Bounds.exactly(left.exact * right.exact)
        for one, other in ((left, right), (right, left)):
            if one.number is not None:
                return other.scaled(one.number)
        if self.is_at_least(left.low, 0) and self.is_at_least(right.low, 0):
            return Bounds(*(a * b if a and b else None for a, b in zip(left, right, strict=True)))
        return Bounds()

    def _power(self, base: Bounds, exponent: Bounds) -> Bounds:
        if isinstance(exponent.number, int) and 0 <= exponent.number <= _HIGHEST_DEGREE:
            result = Bounds.exactly(1)
            for _ in range(exponent.number):
                result = self.product(result, base)
            return result
        if base.number == -1:
            return Bounds(Growth.of(-1), Growth.of(1))
        if base.number is not None and base.number >= 1:
            low, high = (_exponential(base.number, bound) for bound in exponent)
            if low:
                return Bounds(low, high)
        if self.is_at_least(base.low, 2) and self.is_at_least(exponent.low, 0):
            return Bounds(exponent.low)
        return Bounds(Growth.of(0)) if self.is_at_least(base.low, 0) else Bounds()

    def _built_in(self, name: str, arguments: list[Bounds]) -> Bounds:
        first = arguments[0]
        if name == "floor":
            return first.plus(Bounds(Growth.of(-1), Growth.of(0)))
        if name == "ceil":
            return first.plus(Bounds(Growth.of(0), Growth.of(1)))
        if name == "abs":
            return first if self.is_at_least(first.low, 0) else Bounds(Growth.of(0))
        if name == "binomial" and isinstance(degree := arguments[1].number, int):
            result = Bounds.exactly(1) if 0 <= degree <= _HIGHEST_DEGREE else Bounds()
            for i in range(min(degree, _HIGHEST_DEGREE)):
                factor = first.plus(Bounds.exactly(-i)).scaled(Fraction(1, i + 1))
                result = self.product(result, factor)
            return result
        if name in _AT_LEAST_LINEAR and first.low and self.is_at_least(first.low, 0):
            return Bounds(first.low - 1)
        return Bounds()


def _exponential(base: Exact, exponent: Growth | None) -> Growth | None:
    """base^exponent, if the exponent is linear with small whole coefficients."""
    line = exponent.as_line() if exponent else None
    if line is None or any(part.denominator != 1 or abs(part.numerator) > 1000 for part in line):
        return None
    slope, start = (Fraction(base) ** int(part) for part in line)
    return Growth.exponential(slope) * start
