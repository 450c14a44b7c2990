"""Read a formula as a 2-regular sequence, and show on the way that it is defined.

Sums, products and roundings of such sequences are 2-regular again, and so are their values at
arguments like `2*n + 1` or `n//2`. A condition becomes a sequence of 0 and 1. In
`1/(n - 3) if n % 2 == 0 else 0` the first branch is read under a guard that is 1 at the even n,
so the division has to be defined only there.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple, Protocol, assert_never

from combinatorics.algebra.regular import automata
from combinatorics.algebra.regular.automata import POPCOUNT, at_least, composed
from combinatorics.algebra.regular.failures import Failure
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.inequalities import Invariants, not_negative
from combinatorics.algebra.regular.sequence import NotRegular, Regular, shifted
from combinatorics.algebra.regular.signs import BIT_LENGTH, made_whole, signs
from combinatorics.exact.numbers import whole
from combinatorics.indices.lowering import ANY_SIZE, POWER_OF_TWO
from combinatorics.language import (
    RELATIONS,
    Aggregate,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Function,
    Indicator,
    Negative,
    Node,
    Not,
    Primitive,
    Relation,
    Variable,
    written,
)
from combinatorics.language.analysis.derived_operations import (
    MOST_FACTORS,
    binomial_as_product,
    derived,
)
from combinatorics.reference.plain import TooLarge
from proofs.provers.shared.plain_values import PlainValues
from proofs.provers.two_regular.ratios import ONE, ZERO, Ratio, number, product

_HIGHEST_POWER = 20  # it is multiplied out, and each factor raises the dimension


def _natural(x: object) -> int:
    return whole(x, "this number", 0)


NATURAL = Primitive("natural", _natural)  # x itself, if that is whole and not negative


class KnownSequence(NamedTuple):
    """A function is this `sequence` from the argument `first` on."""

    sequence: Regular
    first: int


class Library(Protocol):
    """What a reader leaves to others: named sequences, sums and series."""

    plain: PlainValues

    def called(self, reader: "RegularReader", function: Function, args: list[Ratio]) -> Ratio: ...
    def expanded(self, reader: "RegularReader", node: Aggregate | Coefficient) -> Ratio: ...


@cache
def _digit_functions() -> dict[str, KnownSequence]:
    return {
        "popcount": KnownSequence(POPCOUNT, 0),
        "floor_log2": KnownSequence(BIT_LENGTH - 1, 1),
        "ceil_log2": KnownSequence(shifted(BIT_LENGTH, -1), 1),
        "valuation": KnownSequence(shifted(POPCOUNT, -1) - POPCOUNT + at_least(1), 1),
    }


@dataclass(frozen=True)
class RegularReader:
    """What it returns is defined and right at each n >= `start` where `guard` is 1 and not 0.

    `values` gives the variables. While a recurrence is being checked, its sequences are `assumed`
    at smaller arguments; `require_smaller` checks an argument for that, and `unfolded` holds those
    whose rule is being read at n itself.
    """

    start: int
    values: Mapping[str, Ratio]
    library: Library
    guard: Regular = field(default_factory=lambda: ONE)
    depth: int = 0
    assumed: Mapping[Function, KnownSequence] = field(default_factory=dict)
    require_smaller: Callable[["RegularReader", Regular], None] | None = None
    unfolded: tuple[Function, ...] = ()

    def with_values(self, values: Mapping[str, Ratio]) -> "RegularReader":
        return replace(self, values=values)

    def where(self, condition: Regular) -> "RegularReader | None":
        """Under one more condition, or None if that is never met."""
        if (guard := product(self.guard, condition)).first_difference(0, self.start) is None:
            return None
        same = guard.first_difference(self.guard, self.start) is None
        return self if same else replace(self, guard=guard)

    def nonzero_at(self, x: Regular) -> int | None:
        return product(self.guard, x).first_difference(0, self.start)

    def excess(self, x: Regular, strict: bool = False) -> Regular:
        """A sequence that is negative just where x fails to be positive, or to be at least 0."""
        guarded = product(self.guard, x)
        return made_whole(guarded) - self.guard if strict else guarded

    def bounded(self, x: Regular, strict: bool = False) -> Invariants | Failure:
        return not_negative(self.excess(x, strict), self.start)

    def is_never_negative(self, x: Regular) -> bool:
        return not isinstance(self.bounded(x), Failure)

    def require(self, x: Regular, otherwise: str) -> None:
        """That x is never negative."""
        is_simple = self.guard is not ONE and x.dimension < 3
        if is_simple and not isinstance(not_negative(x, self.start), Failure):
            return
        if isinstance(failure := self.bounded(x), Failure):
            raise NotRegular(f"{otherwise} at n = {failure.n}")

    def argument(self, x: Ratio, least: int) -> Regular:
        found = self.whole(x)
        self.require(found - least, "an argument is out of range")
        return found

    def whole(self, x: Ratio) -> Regular:
        if (found := self.floor(x)) is not x.numerator or x.denominator is not ONE:
            if (n := self.nonzero_at(product(found, x.denominator) - x.numerator)) is not None:
                raise NotRegular(f"an argument is not whole at n = {n}")
        return found

    def floor(self, x: Ratio) -> Regular:
        top, bottom = x
        if bottom is ONE and automata.denominator(top):
            return automata.floor(top)

        def mismatch(fits: list[Regular]) -> int | None:
            rest = top - product(fits[0], bottom)
            for part, strict in ((rest, False), (bottom - rest, True)):
                if isinstance(outcome := self.bounded(part, strict), Failure):
                    return outcome.n
            if automata.denominator(fits[0]) != 1:
                raise NotRegular("a rounded quotient is not 2-regular")
            return None

        return fitted([lambda n: x.at(n) // 1], mismatch)[0]

    def sequence(self, x: Ratio) -> Regular:
        top, bottom = x
        if bottom is ONE:
            return top
        return fitted([x.at], lambda fits: self.nonzero_at(fits[0] * bottom - top))[0]

    def sign(self, x: Ratio) -> Regular:
        return signs(x.numerator, self.start, None if self.guard is ONE else self.guard)

    def truth(self, node: Node) -> Regular:
        """1 where a statement is true, and 0 where it is false."""
        match node:
            case Boolean(value):
                return ONE if value else ZERO
            case Relation((sign, *later), (left, right, *others)):
                first = self._compared(self.value(left), sign, self.value(right))
                if not later:
                    return first
                return self._truth_under(first, Relation(tuple(later), (right, *others)))
            case Not(operand):
                return 1 - self.truth(operand)
            case Connective("iff", left, right):
                return 1 - (self.truth(left) - self.truth(right)) ** 2
            case Connective("and", left, right):
                return self._truth_under(self.truth(left), right)
            case Connective(word, left, right):
                decides = self.truth(left) if word == "or" else 1 - self.truth(left)
                return decides + self._truth_under(1 - decides, right)
            case Conditional(condition, then, otherwise):
                met = self.truth(condition)
                return self._truth_under(met, then) + self._truth_under(1 - met, otherwise)
        raise NotRegular(f"{written(node)} is no statement")

    def _truth_under(self, condition: Regular, node: Node) -> Regular:
        inner = self.where(condition)
        return condition * inner.truth(node) if inner else ZERO

    def _compared(self, x: Ratio, relation: str, y: Ratio) -> Regular:
        """The truth as a quadratic polynomial in the sign of the difference."""
        sign = self.sign(x.plus(y, -1))
        below, equal, above = (int(RELATIONS[relation](s, 0)) for s in (-1, 0, 1))
        return equal + (sign * (above - below) + sign * sign * (above + below - 2 * equal)) / 2

    def value(self, node: Node) -> Ratio:
        match node:
            case Constant(value):
                return number(value)
            case Variable(name) if name in self.values:
                return self.values[name]
            case Indicator(operand):
                return Ratio(self.truth(operand))
            case Conditional(condition, then, otherwise):
                return self._chosen(self.truth(condition), then, otherwise)
            case Aggregate() | Coefficient():
                return self.library.expanded(self, node)
            case Arithmetic() | Negative() | Call():
                return self._applied(node, list(map(self.value, node.args)))
            case Variable() | Boolean() | Not() | Connective() | Relation():
                raise NotRegular(f"{written(node)} is not 2-regular")
            case _:
                assert_never(node)

    def _chosen(self, condition: Regular, then: Node, otherwise: Node) -> Ratio:
        if not (yes := self.where(condition)):
            return self.value(otherwise)
        if not (no := self.where(1 - condition)):
            return self.value(then)
        x, y = yes.value(then), no.value(otherwise)
        top = y.numerator + condition * (x.numerator - y.numerator)
        if x.denominator is y.denominator:
            return Ratio(top, x.denominator)
        return Ratio(top, y.denominator + condition * (x.denominator - y.denominator))

    def _applied(self, node: Arithmetic | Negative | Call, args: list[Ratio]) -> Ratio:
        constants = [Constant(c) for arg in args if (c := arg.constant) is not None]
        if len(constants) == len(args):
            try:
                return number(self.library.plain.value(node.with_args(constants), {}))
            except TooLarge:
                pass
        names = [Variable(f"argument {i}") for i in range(len(args))]
        simpler = derived(node.with_args(names))
        match node, args[-1].constant:
            case Call("binomial", _, BuiltInFunction()), int(k) if k <= MOST_FACTORS:
                simpler = binomial_as_product(names[0], k)
        if simpler:
            values = {name.name: arg for name, arg in zip(names, args, strict=True)}
            return self.with_values(values).value(simpler)
        match node:
            case Negative():
                return args[0].times(number(-1))
            case Arithmetic(sign):
                return self._arithmetic(sign, *args)
            case Call(name, _, BuiltInFunction()):
                return self._built_in(name, args)
        assert node.function
        if node.function is NATURAL:
            return Ratio(self.argument(args[0], 0))
        if node.function is POWER_OF_TWO:
            self.require(1 - composed(POPCOUNT, self.argument(args[0], 1)), "there is no such tree")
        if node.function in (ANY_SIZE, POWER_OF_TWO):
            return Ratio(self.argument(args[0], 1))
        return self.library.called(self, node.function, args)

    def _arithmetic(self, sign: str, x: Ratio, y: Ratio) -> Ratio:
        match sign:
            case "+" | "-":
                return x.plus(y, 1 if sign == "+" else -1)
            case "*":
                return x.times(y)
            case "/":
                return x.times(self._inverse(y))
            case "//":
                return Ratio(self.floor(x.times(self._inverse(y))))
            case "^" if isinstance(k := y.constant, int) and abs(k) <= _HIGHEST_POWER:
                top, bottom = x if k >= 0 else self._inverse(x)
                return Ratio(top ** abs(k), ONE if bottom is ONE else bottom ** abs(k))
            case "^" if base := x.constant:
                return Ratio(automata.power(base, self.whole(y)))
        raise NotRegular(f"this {sign} is not 2-regular")

    def _built_in(self, name: str, args: list[Ratio]) -> Ratio:
        x, second = args[0], args[-1].constant
        if name == "floor":
            return Ratio(self.floor(x))
        if name == "max":
            for y in args[1:]:
                x = x.plus(y).plus(self._size(x.plus(y, -1))).times(number(Fraction(1, 2)))
            return x
        if name == "gcd" and len(args) == 2 and isinstance(second, int) and second:
            first = self.whole(x)
            if rests := automata.automaton(first - second * automata.floor(first / second)):
                return Ratio(rests.sequence(lambda rest: math.gcd(int(rest), int(second))))
        if name in _digit_functions() and (name != "valuation" or second == 2):
            outer, least = _digit_functions()[name]
            return Ratio(composed(outer, self.argument(x, least)))
        raise NotRegular(f"this {name} is not 2-regular")

    def _one_sign(self, x: Regular, strict: bool) -> int:
        """1 or -1 if that times x is always positive, or at least 0; and else 0."""
        first = self.nonzero_at(x)
        sign = -1 if first is not None and x(first) < 0 else 1
        return 0 if isinstance(self.bounded(x * sign, strict), Failure) else sign

    def _size(self, x: Ratio) -> Ratio:
        sign = self._one_sign(x.numerator, False) or self.sign(x)
        return Ratio(x.numerator * sign, x.denominator)

    def _inverse(self, x: Ratio) -> Ratio:
        if constant := x.constant:
            return number(1 / Fraction(constant))
        sign = ONE * self._one_sign(x.numerator, True)
        if sign == 0 and (n := self.nonzero_at(1 - (sign := self.sign(x)) ** 2)) is not None:
            raise NotRegular(f"a division by zero at n = {n}")
        return Ratio(x.denominator * sign, x.numerator * sign)
