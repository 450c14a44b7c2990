"""Read a formula as a 2-regular sequence, and show on the way that it is defined."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import NamedTuple

from combinatorics.exact.scalar import Scalar
from combinatorics.indices.lowering import ANY_SIZE, POWER_OF_TWO
from combinatorics.language.analysis import primitive
from combinatorics.language.callables import Function
from combinatorics.language.functions import OPERATORS
from combinatorics.language.nodes import (
    Node,
    Relation,
    Variable,
)
from combinatorics.language.writing import written
from proofs.library.regular_forms import POPCOUNT
from proofs.provers.closed_forms.reading import expanded
from sequences.regular import automata
from sequences.regular.automata import N, at_least, composed
from sequences.regular.failures import Failure
from sequences.regular.fitting import fitted
from sequences.regular.invariants import Invariants, not_negative
from sequences.regular.sequence import NotRegular, Rational, Regular, shifted
from sequences.regular.signs import BIT_LENGTH, made_whole, signs

ZERO, ONE = Regular(0), Regular(1)


class Quotient(NamedTuple):
    """The bottom is positive wherever the value is asked for."""

    top: Regular
    bottom: Regular = ONE

    def plus(self, other: "Quotient", factor: int = 1) -> "Quotient":
        if self.bottom is other.bottom:
            return Quotient(self.top + other.top * factor, self.bottom)
        top = times(self.top, other.bottom) + times(other.top, self.bottom) * factor
        return Quotient(top, times(self.bottom, other.bottom))

    def by(self, other: "Quotient") -> "Quotient":
        return Quotient(times(self.top, other.top), times(self.bottom, other.bottom))

    def at(self, n: int) -> Rational:
        below = self.bottom(n)
        return Fraction(self.top(n)) / below if below else 0

    @property
    def constant(self) -> Rational | None:
        is_constant = self.bottom is ONE and self.top.dimension == 1 and self.top == self.top(0)
        return self.top(0) if is_constant else None


def times(x: Regular, y: Regular) -> Regular:
    return y if x is ONE else x if y is ONE else x * y


def number(value: Scalar) -> Quotient:
    if not isinstance(value, int | Fraction):
        raise NotRegular("a logarithm is not a rational number")
    return Quotient(Regular(value))


@cache
def _of_digits() -> dict[str, tuple[Regular, int]]:
    """Each function with its least argument."""
    return {
        "popcount": (POPCOUNT, 0),
        "floor_log2": (BIT_LENGTH - 1, 1),
        "ceil_log2": (shifted(BIT_LENGTH, -1), 1),
        "valuation": (shifted(POPCOUNT, -1) - POPCOUNT + at_least(1), 1),
    }


Calls = Callable[["Reader", Function, list[Quotient]], Quotient]
_RELATIONS = {"==": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


class Reader(NamedTuple):
    """What it returns is defined and right at each n >= `start` where `guard` is 1 and not 0.

    `values` gives the variables, and `calls` the functions that are not built in.
    """

    start: int
    values: Mapping[str, Quotient]
    calls: Calls
    guard: Regular = ONE
    depth: int = 0

    def where(self, condition: Regular) -> "Reader | None":
        """Under one more condition, or None if that is never met."""
        if (guard := times(self.guard, condition)).first_difference(0, self.start) is None:
            return None
        same = guard.first_difference(self.guard, self.start) is None
        return self if same else self._replace(guard=guard)

    def nonzero_at(self, x: Regular) -> int | None:
        return times(self.guard, x).first_difference(0, self.start)

    def excess(self, x: Regular, strict: bool = False) -> Regular:
        """A sequence that is negative just where x fails to be positive, or to be at least 0."""
        return made_whole(times(self.guard, x)) - self.guard if strict else times(self.guard, x)

    def bounded(self, x: Regular, strict: bool = False) -> Invariants | Failure:
        return not_negative(self.excess(x, strict), self.start)

    def require(self, x: Regular, what: str) -> None:
        is_plain = self.guard is not ONE and x.dimension < 3
        if is_plain and not isinstance(not_negative(x, self.start), Failure):
            return
        if isinstance(failure := self.bounded(x), Failure):
            raise NotRegular(f"{what} at n = {failure.n}")

    def argument(self, x: Quotient, least: int) -> Regular:
        whole = self.whole(x)
        self.require(whole - least, "an argument is out of range")
        return whole

    def whole(self, x: Quotient) -> Regular:
        if (found := self.floor(x)) is not x.top or x.bottom is not ONE:
            if (n := self.nonzero_at(times(found, x.bottom) - x.top)) is not None:
                raise NotRegular(f"an argument is not whole at n = {n}")
        return found

    def floor(self, x: Quotient) -> Regular:
        if x.bottom is ONE and automata.denominator(x.top):
            return automata.floor(x.top)

        def mismatch(fits: list[Regular]) -> int | None:
            rest = x.top - times(fits[0], x.bottom)
            for outcome in (self.bounded(y, y is not rest) for y in (rest, x.bottom - rest)):
                if isinstance(outcome, Failure):
                    return outcome.n
            if automata.denominator(fits[0]) != 1:
                raise NotRegular("a rounded quotient is not 2-regular")
            return None

        return fitted([lambda n: x.at(n) // 1], mismatch)[0]

    def sequence(self, x: Quotient) -> Regular:
        if x.bottom is ONE:
            return x.top
        return fitted([x.at], lambda fits: self.nonzero_at(fits[0] * x.bottom - x.top))[0]

    def sign(self, x: Quotient) -> Regular:
        return signs(x.top, self.start, None if self.guard is ONE else self.guard)

    def truth(self, node: Node) -> Regular:
        """1 where a statement is true, and 0 where it is false."""
        if node.kind == "truth":
            return ONE if node.value else ZERO
        if node.kind == "compare":
            x, y = map(self.value, node.args[:2])
            sign, allowed = self.sign(x.plus(y, -1)), _RELATIONS[node.words[0]]
            below, equal, above = (int(s in allowed) for s in (-1, 0, 1))
            first = equal + (sign * (above - below) + sign * sign * (above + below - 2 * equal)) / 2
            if len(node.words) == 1 or not (inner := self.where(first)):
                return first
            return first * inner.truth(Relation(node.words[1:], node.args[1:]))
        first = self.truth(node.args[0])

        def under(condition: Regular, i: int) -> Regular:
            inner = self.where(condition)
            return condition * inner.truth(node.args[i]) if inner else ZERO

        match node.kind:
            case "not":
                return 1 - first
            case "and":
                return under(first, 1)
            case "or":
                return first + under(1 - first, 1)
            case "implies":
                return 1 - first + under(first, 1)
            case "iff":
                return 1 - (first - self.truth(node.args[1])) ** 2
        return under(first, 1) + under(1 - first, 2)

    def value(self, node: Node) -> Quotient:
        match node.kind:
            case "number":
                return number(node.value)
            case "name" if node.name in self.values:
                return self.values[node.name]
            case "indicator":
                return Quotient(self.truth(node.args[0]))
            case "if":
                return self._chosen(self.truth(node.args[0]), *node.args[1:])
            case "aggregate" if not node.function:
                return self._summed(node)
            case "aggregate" | "name":
                raise NotRegular(f"{written(node)} is not 2-regular")
        args = list(map(self.value, node.args))
        function = node.function or OPERATORS[node.kind]
        if None not in (numbers := [arg.constant for arg in args]):
            try:
                return number(function(*numbers))
            except ZeroDivisionError:
                raise NotRegular("a division by zero") from None
        if function is POWER_OF_TWO:
            self.require(1 - composed(POPCOUNT, self.argument(args[0], 1)), "there is no such tree")
        if function in (ANY_SIZE, POWER_OF_TWO):
            return Quotient(self.argument(args[0], 1))
        if node.function and not primitive(node):
            return self.calls(self, node.function, args)
        return self._applied(primitive(node), args)

    def _chosen(self, condition: Regular, then: Node, otherwise: Node) -> Quotient:
        if not (yes := self.where(condition)):
            return self.value(otherwise)
        if not (no := self.where(1 - condition)):
            return self.value(then)
        x, y = yes.value(then), no.value(otherwise)
        top = y.top + condition * (x.top - y.top)
        if x.bottom is y.bottom:
            return Quotient(top, x.bottom)
        return Quotient(top, y.bottom + condition * (x.bottom - y.bottom))

    def _applied(self, name: str, args: list[Quotient]) -> Quotient:
        x, y = args[0], args[-1]
        match name:
            case "+" | "-":
                return x.plus(y, 1 if name == "+" else -1)
            case "negate":
                return x.by(number(-1))
            case "*":
                return x.by(y)
            case "/":
                return x.by(self._inverse(y))
            case "//":
                return Quotient(self.floor(x.by(self._inverse(y))))
            case "%":
                return x.plus(y.by(self._applied("//", args)), -1)
            case "floor":
                return Quotient(self.floor(x))
            case "ceil":
                return Quotient(-self.floor(x.by(number(-1))))
            case "abs":
                return self._size(x)
            case "min" | "max":
                for other in args[1:]:
                    gap = self._size(x.plus(other, -1))
                    x = (
                        x.plus(other)
                        .plus(gap, 1 if name == "max" else -1)
                        .by(number(Fraction(1, 2)))
                    )
                return x
            case "^" if isinstance(k := y.constant, int) and abs(k) <= 20:
                x = x if k >= 0 else self._inverse(x)
                return Quotient(x.top ** abs(k), ONE if x.bottom is ONE else x.bottom ** abs(k))
            case "^" if base := x.constant:
                return Quotient(automata.power(base, self.whole(y)))
            case "binomial" if isinstance(k := y.constant, int) and k <= 20:
                factors = (x.plus(number(-i)).by(number(Fraction(1, i + 1))) for i in range(k))
                return reduce(Quotient.by, factors, number(int(k >= 0)))
            case "gcd" if len(args) == 2 and isinstance(k := y.constant, int) and k:
                whole = self.whole(x)
                if rests := automata.automaton(whole - k * automata.floor(whole / k)):
                    return Quotient(rests.sequence(lambda rest: math.gcd(int(rest), k)))
        if name in _of_digits() and (name != "valuation" or y.constant == 2):
            outer, least = _of_digits()[name]
            return Quotient(composed(outer, self.argument(x, least)))
        raise NotRegular(f"this {name} is not 2-regular")

    def _one_sign(self, x: Regular, strict: bool) -> int:
        """1 or -1 if that times x is always positive, or at least 0; and else 0."""
        first = self.nonzero_at(x)
        sign = -1 if first is not None and x(first) < 0 else 1
        return 0 if isinstance(self.bounded(x * sign, strict), Failure) else sign

    def _size(self, x: Quotient) -> Quotient:
        return Quotient(x.top * (self._one_sign(x.top, False) or self.sign(x)), x.bottom)

    def _inverse(self, x: Quotient) -> Quotient:
        if constant := x.constant:
            return number(1 / Fraction(constant))
        sign = ONE * self._one_sign(x.top, True)
        if sign == 0 and (n := self.nonzero_at(1 - (sign := self.sign(x)) ** 2)) is not None:
            raise NotRegular(f"a division by zero at n = {n}")
        return Quotient(x.bottom * sign, x.top * sign)

    def _summed(self, node: Node) -> Quotient:
        """A sum over a range whose terms are polynomials in the other variables."""
        term, condition, *ends = node.args
        low, high, *stride = [ZERO] * (len(ends) == 1) + [self.whole(self.value(x)) for x in ends]
        outer = [Variable(name) for name in sorted(term.names - {node.name})]
        parts, step = expanded(term, outer), Quotient(stride[0]).constant if stride else 1
        begin = Quotient(low).constant
        if node.words[0] not in ("sum", "count") or parts is None or not step or step < 0:
            raise NotRegular(f"{written(node)} is not 2-regular")
        if begin is None and step == 1:
            begin = next((i for i in (2, 1) if not isinstance(self.bounded(low - i), Failure)), 0)
        if begin is None or begin < 0:
            raise NotRegular(f"{written(node)} is not 2-regular")
        self.require(low - begin, "a range starts below 0")
        self.require(high - low, "a range runs backwards")
        each = Reader(int(begin), {node.name: Quotient(N)}, self.calls, depth=self.depth + 1)
        counted = automata.floor((N - begin) / step) - automata.floor((N - begin - 1) / step)
        if inner := each.where(counted):
            inner = inner.where(counted := counted * inner.truth(condition))
        total = number(0)
        if not inner:
            return total
        for key, part in parts.items():
            sums = (counted * inner.sequence(inner.value(part))).partial_sums()
            factors = (self.value(outer[i]) for i in key)
            between = Quotient(composed(sums, high) - composed(sums, low))
            total = total.plus(reduce(Quotient.by, factors, between))
        return total
