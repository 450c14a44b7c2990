"""How a formula moves as one of its parts grows.

An *atom* is a part of the formula that is taken as an unknown, such as a variable or `sackin(L)`.

>>> from combinatorics.language.parsing.resolving import parsed
>>> x = parsed("x", "x")
>>> trend(parsed("5 - x//2", "x"), x, {})
Trend(sign=-1, strict=False)
"""

from collections.abc import Collection, Mapping
from itertools import product
from typing import NamedTuple

from combinatorics.language.analysis.intervals import Interval, Ranges, bounds
from combinatorics.language.functions import BuiltInFunction, Monotonicity
from combinatorics.language.nodes import (
    Arithmetic,
    Call,
    Conditional,
    Connective,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    conjuncts,
    joined,
    rewritten,
)


def built_in_function(node: Node) -> BuiltInFunction | None:
    """The record of the function at the top of a formula, if that is a built-in one."""
    return node.function if isinstance(node.function, BuiltInFunction) else None


def primitive(node: Node) -> str:
    """The sign of the arithmetic at the top of a formula, "negate", or the name of the built-in
    function there. It is "" for any other node."""
    match node:
        case Arithmetic(sign):
            return sign
        case Negative():
            return "negate"
        case Call(meaning=BuiltInFunction(name)):
            return name
    return ""


def mentions(node: Node, atoms: Collection[Node]) -> bool:
    return any(part in atoms for part in node.walk())


class Trend(NamedTuple):
    """As the atom rises a formula rises (1), falls (-1) or stays (0); perhaps strictly."""

    sign: int
    strict: bool = False

    def scaled(self, factor: Interval) -> "Trend | None":
        if not self.sign:
            return self
        if factor[0] < 0 < factor[1]:
            return None
        return Trend(
            self.sign if factor[0] >= 0 else -self.sign,
            self.strict and (factor[0] > 0 or factor[1] < 0),
        )


_DOWN: Interval = (-1, -1)


def _together(trends: list[Trend | None], strict: str = "any") -> Trend | None:
    """The trend of a sum; with `strict` "all" or "none", of other rising functions."""
    known = [trend for trend in trends if trend]
    signs = {trend.sign for trend in known} - {0}
    if len(known) < len(trends) or len(signs) > 1:
        return None
    each = [trend.strict for trend in known]
    return Trend(sum(signs), {"any": any(each), "all": all(each), "none": False}[strict])


def _trend(node: Node, atom: Node, ranges: Ranges) -> Trend | None:
    if node == atom:
        return Trend(1, True)
    if not mentions(node, [atom]):
        return Trend(0)
    trends = [_trend(arg, atom, ranges) for arg in node.args]
    if (x := trends[0]) is None or (y := trends[-1]) is None:
        return None
    match node:
        case Indicator():
            return x
        case Negative() | Not():
            return x.scaled(_DOWN)
        case Arithmetic(sign, left, right):
            return _arithmetic_trend(sign, x, y, bounds(left, ranges), bounds(right, ranges))
        case Connective("and" | "or"):
            return _together(trends, "none")
        case Connective("implies"):
            return _together([x.scaled(_DOWN), y], "none")
        case Conditional() if not x.sign:
            return _together(trends[1:], "all")
        case Conditional(_, then, otherwise) if not y.sign and trends[1] == y:
            return _together([x.scaled(bounds(then - otherwise, ranges))], "none")
        case Relation(signs) if len(signs) > 1:
            return _trend(joined("and", conjuncts(node)), atom, ranges)
        case Relation((">" | ">=",)):
            return _together([x, y.scaled(_DOWN)], "none")
        case Relation(("<" | "<=",)):
            return _together([x.scaled(_DOWN), y], "none")
        case Call("min" | "max", _, BuiltInFunction()):
            return _together(trends, "all")
        case Call("abs", (operand,), BuiltInFunction()):
            low, high = bounds(operand, ranges)
            if low >= 0:
                return x
            return x.scaled(_DOWN) if high <= 0 else None
        case Call(meaning=BuiltInFunction() as record) if all(t == Trend(0) for t in trends[1:]):
            if record.monotonicity is not Monotonicity.UNKNOWN:
                is_strict = record.monotonicity is Monotonicity.STRICTLY_RISING
                return Trend(x.sign, x.strict and is_strict)
    return None


def _arithmetic_trend(
    sign: str, x: Trend, y: Trend, left: Interval, right: Interval
) -> Trend | None:
    """From the trends and the bounds of the two operands."""
    match sign:
        case "+":
            return _together([x, y])
        case "-":
            return _together([x, y.scaled(_DOWN)])
        case "*" if x == y == Trend(1, True) and min(left[0], right[0]) >= 0:
            return x
        case "*":
            return _together([x.scaled(right), y.scaled(left)])
        case "/" if not y.sign:
            return x.scaled(right)
        case "/" if right[0] > 0:
            return _together([x, y.scaled((-left[1], -left[0]))])
        case "//" if not y.sign:
            return _together([x.scaled(right)], "none")
        case "^" if not y.sign and left[0] >= 0 and right[0] > 0:
            return x
        case "^" if not x.sign and left[0] > 1:
            return y
    return None


def trend(node: Node, atom: Node, ranges: Ranges) -> Trend | None:
    """How a formula moves with one atom while all else stays, or None if that is not known.

    A formula with min and max in it passes from one piece to the next without a jump. So it is
    strictly monotone if each piece is, as max(x, y)^2 + min(x, y) is.
    """
    found = _trend(node, atom, ranges)
    pairs = {frozenset(p.args) for p in node.walk() if primitive(p) in ("min", "max")}
    pairs = {pair for pair in pairs if pair <= ranges.keys() and len(pair) == 2}
    if not found or found.strict or not 0 < len(pairs) <= 3:
        return found
    for greater in product(*pairs):
        chosen = dict(zip(pairs, greater, strict=True))

        def piece(part: Node, chosen: Mapping[frozenset[Node], Node] = chosen) -> Node:
            if (
                primitive(part) not in ("min", "max")
                or (pair := frozenset(part.args)) not in chosen
            ):
                return part
            return chosen[pair] if primitive(part) == "max" else next(iter(pair - {chosen[pair]}))

        if _trend(rewritten(node, piece), atom, ranges) != (found.sign, True):
            return found
    return Trend(found.sign, True)


def covers(node: Node, atom: Node, ranges: Ranges) -> bool:
    """Whether the formula is at least the atom."""
    if node == atom:
        return True
    each = [covers(arg, atom, ranges) for arg in node.args]
    lows = [bounds(arg, ranges)[0] for arg in node.args]
    if isinstance(node, Conditional):
        return all(each[1:])
    match primitive(node):
        case "+":
            return (each[0] and lows[1] >= 0) or (each[1] and lows[0] >= 0)
        case "-":
            return each[0] and bounds(node.args[1], ranges)[1] <= 0
        case "*" if bounds(atom, ranges)[0] >= 0:
            return (each[0] and lows[1] >= 1) or (each[1] and lows[0] >= 1)
        case "max":
            return any(each)
        case "min":
            return all(each)
    return False
