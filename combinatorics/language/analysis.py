"""What can be said of a formula without running it: bounds, monotonicity, polynomial form.

Each answer is sound but not complete: "unknown" is always allowed, a wrong "yes" never is.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Arithmetic,
    Conditional,
    Constant,
    Node,
    conjuncts,
    joined,
    rewritten,
)

End = int | Fraction | float  # a float only for an infinite end
Interval = tuple[End, End]
Ranges = Mapping[Node, Interval]
ANYTHING: Interval = (-math.inf, math.inf)
_UNSURE: Interval = (0, 1)
_NOT_NEGATIVE = ("popcount", "floor_log2", "ceil_log2", "isqrt", "valuation", "gcd", "harmonic")
_POSITIVE = ("factorial", "double_factorial", "catalan", "denominator")


def primitive(node: Node) -> str:
    """The name of the operator or built-in function at the top of a formula."""
    if node.kind != "call":
        return node.kind
    return node.name if FUNCTIONS.get(node.name) is node.function else ""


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
    if node.kind in ("number", "truth"):
        return node.value, node.value
    if not (kind := primitive(node)) or kind in ("name", "aggregate"):
        return ANYTHING
    args = [bounds(arg, ranges) for arg in node.args]
    x, y = args[0], args[-1]
    lows, highs = zip(*args, strict=True)
    match kind:
        case "indicator":
            return x
        case "+":
            return _add(x[0], y[0]), _add(x[1], y[1])
        case "-":
            return _add(x[0], -y[1]), _add(x[1], -y[0])
        case "negate":
            return -x[1], -x[0]
        case "*":
            return _times(x, y)
        case "/":
            return _times(x, _inverse(y))
        case "//":
            return _rounded(_times(x, _inverse(y)))
        case "floor" | "ceil":
            return _rounded(x, kind == "ceil")
        case "%" if y[0] > 0:
            return 0, y[1]
        case "abs":
            return max(x[0], -x[1], 0), max(-x[0], x[1])
        case "min" | "and":
            return min(lows), min(highs)
        case "max" | "or":
            return max(lows), max(highs)
        case "not":
            return 1 - x[1], 1 - x[0]
        case "implies":
            return max(1 - x[1], y[0]), max(1 - x[0], y[1])
        case "iff":
            return _compare("==", x, y)
        case "compare":
            lows, highs = zip(*map(_compare, node.words, args, args[1:]), strict=True)
            return min(lows), min(highs)
        case "if":
            return args[1] if x[0] else y if not x[1] else (min(lows[1:]), max(highs[1:]))
        case "^" if x[0] >= 1 and y[0] >= 0:
            return 1, math.inf
        case "^" if x[0] >= 0 or (y[0] == y[1] and y[0] % 2 == 0):
            return 0, math.inf
        case "log2" if x[0] >= 1:
            return 0, math.inf
        case "binomial" if node.args[0].kind == "name" and isinstance(x[0], int) and x[0] >= 0:
            return 0, math.inf  # a variable whose range starts at a whole number is one
    if kind in (*_NOT_NEGATIVE, *_POSITIVE):
        return int(kind in _POSITIVE), math.inf
    return ANYTHING


def decided(node: Node, ranges: Ranges) -> Node:
    """The formula without the branches that the ranges rule out."""

    def rule(part: Node) -> Node:
        if part.kind == "aggregate" or not part.args:
            return part
        if part.kind == "compare" and (truth := bounds(part, ranges)) != _UNSURE:
            if all(arg.kind in ("name", "number") for arg in part.args):  # so it is defined
                return TRUE if truth[0] else FALSE
        if (first := part.args[0]).kind != "truth":
            return part
        return {
            "if": part.args[1 if first.value else -1] if part.kind == "if" else part,
            "and": part.args[-1] if first.value else FALSE,
            "or": TRUE if first.value else part.args[-1],
            "implies": part.args[-1] if first.value else TRUE,
            "not": FALSE if first.value else TRUE,
            "indicator": Constant(first.value),
        }.get(part.kind, part)

    if node.kind == "aggregate":  # its variable may hide one that has a range
        return node
    return rule(node.with_args(decided(arg, ranges) for arg in node.args))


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
    first, last = bounds(node.args[0], ranges), bounds(node.args[-1], ranges)
    match primitive(node):
        case "indicator" | "+" | "log2":
            return _together(trends)
        case "-":
            return _together([x, y.scaled(_DOWN)])
        case "negate" | "not":
            return x.scaled(_DOWN)
        case "*":
            both = _together([x.scaled(last), y.scaled(first)])
            if both and x == y == (1, True) and min(first[0], last[0]) >= 0:
                return x
            return both
        case "/" if not y.sign:
            return x.scaled(last)
        case "/" if last[0] > 0:
            return _together([x, y.scaled((-first[1], -first[0]))])
        case "//" if not y.sign:
            return _together([x.scaled(last)], "none")
        case "floor" | "ceil" | "floor_log2" | "ceil_log2" | "isqrt" | "and" | "or":
            return _together(trends, "none")
        case "implies":
            return _together([x.scaled(_DOWN), y], "none")
        case "min" | "max":
            return _together(trends, "all")
        case "abs":
            return x.scaled(first) and Trend(x.sign if first[0] >= 0 else -x.sign, x.strict)
        case "^" if not y.sign and first[0] >= 0 and last[0] > 0:
            return x
        case "^" if not x.sign and first[0] > 1:
            return y
        case "if" if not x.sign:
            return _together(trends[1:], "all")
        case "if" if not y.sign and trends[1] == y:
            return _together([x.scaled(bounds(Arithmetic("-", *node.args[1:]), ranges))], "none")
        case "compare" if len(node.words) > 1:
            return _trend(joined("and", conjuncts(node)), atom, ranges)
        case "compare" if node.words[0][0] in "<>":
            rising = _together([x, y.scaled(_DOWN)], "none")
            return rising and (rising if node.words[0][0] == ">" else rising.scaled(_DOWN))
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
            return chosen[pair] if part.name == "max" else next(iter(pair - {chosen[pair]}))

        if _trend(rewritten(node, piece), atom, ranges) != (found.sign, True):
            return found
    return Trend(found.sign, True)


def covers(node: Node, atom: Node, ranges: Ranges) -> bool:
    """Whether the formula is at least the atom."""
    if node == atom:
        return True
    each = [covers(arg, atom, ranges) for arg in node.args]
    lows = [bounds(arg, ranges)[0] for arg in node.args]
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
        case "if":
            return all(each[1:])
    return False


Monomial = tuple[int, ...]  # places in a list of atoms, rising, each as often as its power
Polynomial = dict[Monomial, Node]
_ZERO, _ONE = Constant(0), Constant(1)
_MOST_DEGREE = 8


def _arithmetic(sign: str, x: Node, y: Node) -> Node:
    if x.kind == y.kind == "number":
        return Constant(x.value + y.value if sign == "+" else x.value * y.value)
    neutral = _ZERO if sign == "+" else _ONE
    return y if x == neutral else x if y == neutral else Arithmetic(sign, x, y)


def _product(x: Polynomial, y: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for (p, c), (q, d) in product(x.items(), y.items()):
        key = tuple(sorted(p + q))
        result[key] = _arithmetic("+", result.get(key, _ZERO), _arithmetic("*", c, d))
    return result


def polynomial(node: Node, atoms: Sequence[Node]) -> Polynomial | None:
    """The formula as a polynomial in the atoms, with coefficients that are free of them.

    A power 0 of an atom is refused, as it would hide an undefined base.
    """
    if node in atoms:
        return {(atoms.index(node),): _ONE}
    if not mentions(node, atoms):
        return {(): node}
    parts = [part for arg in node.args if (part := polynomial(arg, atoms)) is not None]
    if len(parts) < len(node.args):
        return None
    x, y = parts[0], parts[-1]
    minus: Polynomial = {(): Constant(-1)}
    match node.kind:
        case "+" | "-":
            y = _product(y, minus) if node.kind == "-" else y
            return {key: _arithmetic("+", x.get(key, _ZERO), y.get(key, _ZERO)) for key in x | y}
        case "negate":
            return _product(x, minus)
        case "*" if max(map(len, x)) + max(map(len, y)) <= _MOST_DEGREE:
            return _product(x, y)
        case "/" if set(y) == {()}:
            return {key: Arithmetic("/", c, y[()]).at(node) for key, c in x.items()}
        case "^" if (k := node.args[1]).kind == "number" and k.value in range(1, _MOST_DEGREE + 1):
            return polynomial(joined("*", [node.args[0]] * int(k.value), _ONE), atoms)
        case "if" if set(x) == {()}:
            sides = parts[1:]
            return {
                key: Conditional(x[()], *(side.get(key, _ZERO) for side in sides))
                for key in sides[0] | sides[1]
            }
    return None


def degree(node: Node) -> int | None:
    """A bound on the degree of a polynomial in the variables, with rational coefficients."""
    if not node.args:
        return len(node.names)
    degrees = [found for arg in node.args if (found := degree(arg)) is not None]
    kind, last = primitive(node), node.args[-1]
    if len(degrees) < len(node.args) or kind in ("", "log2", "aggregate"):
        return None
    if kind in ("^", "binomial") and last.kind == "number" and last.value in range(65):
        return degrees[0] * int(last.value)
    if kind in ("+", "-", "negate") or not any(degrees) or (kind == "/" and not degrees[1]):
        return max(degrees)
    return sum(degrees) if kind == "*" else None
