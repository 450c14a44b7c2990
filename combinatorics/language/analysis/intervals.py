"""Interval arithmetic on formulas: ends between which a formula lies, given ranges for its parts.

The ends are exact. They are sound but need not be the closest ones.

>>> from combinatorics.language.parsing.resolving import parsed
>>> x = parsed("x", "x")
>>> bounds(parsed("2*x + 1", "x"), {x: (0, 10)})
(1, 21)
>>> decided(parsed("x if x < 20 else 0", "x"), {x: (0, 10)}) == x
True
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import assert_never

from combinatorics.language.functions import BuiltInFunction
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
)

End = int | Fraction | float  # a float only for an infinite end
Interval = tuple[End, End]
Ranges = Mapping[Node, Interval]
ANYTHING: Interval = (-math.inf, math.inf)
_UNSURE: Interval = (0, 1)


def _add(x: End, y: End) -> End:
    return x if isinstance(x, float) else y if isinstance(y, float) else x + y


def _times(x: Interval, y: Interval) -> Interval:
    def end(p: End, q: End) -> End:
        if p and q and float in (type(p), type(q)):
            return math.inf if (p > 0) == (q > 0) else -math.inf
        return p * q if p and q else 0

    ends = [end(p, q) for p in x for q in y]
    return min(ends), max(ends)


def _inverse(x: Interval) -> Interval:
    def end(p: End, infinite: float) -> End:
        return 0 if isinstance(p, float) else 1 / Fraction(p) if p else infinite

    return (
        ANYTHING if x[0] < 0 < x[1] or x == (0, 0) else (end(x[1], -math.inf), end(x[0], math.inf))
    )


def _rounded(x: Interval, up: bool = False) -> Interval:
    low, high = (p if isinstance(p, float) else math.ceil(p) if up else math.floor(p) for p in x)
    return low, high


def _compare(sign: str, x: Interval, y: Interval) -> Interval:
    if sign in (">", ">="):
        return _compare(sign.replace(">", "<"), y, x)
    if sign == "!=":
        low, high = _compare("==", x, y)
        return 1 - high, 1 - low
    if sign == "==":
        return int(x[0] == x[1] == y[0] == y[1]), int(x[0] <= y[1] and y[0] <= x[1])
    if sign == "<":
        return int(x[1] < y[0]), int(x[0] < y[1])
    return int(x[1] <= y[0]), int(x[0] <= y[1])


def bounds(node: Node, ranges: Ranges) -> Interval:
    """Ends between which a formula lies wherever it is defined; a truth lies in 0..1."""
    if node in ranges:
        return ranges[node]
    match node:
        case Constant(value) | Boolean(value):
            return value, value
        case Variable() | Aggregate() | Coefficient():
            return ANYTHING
        case Indicator(operand):
            return bounds(operand, ranges)
        case Negative(operand):
            low, high = bounds(operand, ranges)
            return -high, -low
        case Not(operand):
            low, high = bounds(operand, ranges)
            return 1 - high, 1 - low
        case Arithmetic(sign, left, right):
            return _arithmetic_bounds(sign, bounds(left, ranges), bounds(right, ranges))
        case Connective(word, left, right):
            return _connective_bounds(word, bounds(left, ranges), bounds(right, ranges))
        case Relation(signs, sides):
            each = [bounds(side, ranges) for side in sides]
            return _least(list(map(_compare, signs, each, each[1:])))
        case Conditional():
            truth, then, otherwise = (bounds(arg, ranges) for arg in node.args)
            if truth != _UNSURE:
                return then if truth[0] else otherwise
            return min(then[0], otherwise[0]), max(then[1], otherwise[1])
        case Call():
            return _call_bounds(node, ranges)
        case _:
            assert_never(node)


def _least(intervals: Sequence[Interval]) -> Interval:
    return min(low for low, _ in intervals), min(high for _, high in intervals)


def _greatest(intervals: Sequence[Interval]) -> Interval:
    return max(low for low, _ in intervals), max(high for _, high in intervals)


def _arithmetic_bounds(sign: str, x: Interval, y: Interval) -> Interval:
    match sign:
        case "+":
            return _add(x[0], y[0]), _add(x[1], y[1])
        case "-":
            return _add(x[0], -y[1]), _add(x[1], -y[0])
        case "*":
            return _times(x, y)
        case "/":
            return _times(x, _inverse(y))
        case "//":
            return _rounded(_times(x, _inverse(y)))
        case "%" if y[0] > 0:
            return 0, y[1]
        case "^" if x[0] >= 1 and y[0] >= 0:
            return 1, math.inf
        case "^" if x[0] >= 0 or (y[0] == y[1] and y[0] % 2 == 0):
            return 0, math.inf
    return ANYTHING


def _connective_bounds(word: str, x: Interval, y: Interval) -> Interval:
    if word == "and":
        return _least([x, y])
    if word == "or":
        return _greatest([x, y])
    if word == "implies":
        return _greatest([(1 - x[1], 1 - x[0]), y])
    return _compare("==", x, y)


def _call_bounds(node: Call, ranges: Ranges) -> Interval:
    if not isinstance(record := node.meaning, BuiltInFunction):
        return ANYTHING
    args = [bounds(arg, ranges) for arg in node.arguments]
    low, high = args[0]
    match record.name:
        case "floor" | "ceil":
            return _rounded(args[0], up=record.name == "ceil")
        case "abs":
            return max(low, -high, 0), max(-low, high)
        case "min":
            return _least(args)
        case "max":
            return _greatest(args)
        case "log2" if low >= 1:
            return 0, math.inf
        case "binomial" if isinstance(node.args[0], Variable) and isinstance(low, int) and low >= 0:
            return 0, math.inf  # a variable whose range starts at a whole number is one
    return ANYTHING if record.least_value is None else (record.least_value, math.inf)


def decided(node: Node, ranges: Ranges) -> Node:
    """The formula without the branches that the ranges rule out."""
    if node.bound or not node.args:  # a bound variable may hide one that has a range
        return node
    node = node.with_args(decided(arg, ranges) for arg in node.args)
    match node:
        case Relation(_, sides) if all(isinstance(x, Variable | Constant) for x in sides):
            truth = bounds(node, ranges)  # with such sides it is defined, and so may be dropped
            return node if truth == _UNSURE else Boolean(bool(truth[0]))
        case Conditional(Boolean(holds), then, otherwise):
            return then if holds else otherwise
        case Connective("and", Boolean(holds), right):
            return right if holds else FALSE
        case Connective("or", Boolean(holds), right):
            return TRUE if holds else right
        case Connective("implies", Boolean(holds), right):
            return right if holds else TRUE
        case Not(Boolean(holds)):
            return Boolean(not holds)
        case Indicator(Boolean(holds)):
            return Constant(int(holds))
    return node
