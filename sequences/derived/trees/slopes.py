"""Measure an index from a multiple of n, so that `height(T) == n - 2` has few states.

The height itself takes ever more values. But g = height - n is the same for all the trees that meet
the condition, and it has a rule of its own: g(T) = max(g(L) - b + 1, g(R) - a + 1).

>>> from combinatorics.language import parsed
>>> from combinatorics.language import written
>>> written(collected(parsed("1 + max(x + a, y + b) - (a + b)", "a", "b", "x", "y"), {A, B}))
'max(x + -1*b, y + -1*a) + 1'
"""

from collections.abc import Collection, Mapping
from fractions import Fraction

from combinatorics.exact.numbers import simplest
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import A, B, Fold
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import (
    Arithmetic,
    Call,
    Conditional,
    Constant,
    Negative,
    Node,
    Relation,
    Variable,
    compared,
    joined,
    mentions,
    primitive,
    rewritten,
)

Linear = dict[Node, Rational]  # factors by the parts that are not sums
_ONE = Constant(1)
_SIZES: dict[str, Node] = {"L": A, "R": B, "T": A + B, TREE: SIZE}


def _sum(*parts: tuple[Linear, Rational]) -> Linear:
    total: Linear = {}
    for linear, factor in parts:
        for key, c in linear.items():
            total[key] = simplest(total.get(key, 0) + c * factor)
    return total


def _linear(node: Node) -> Linear:
    match node:
        case Constant(value):
            return {_ONE: value}
        case Negative(operand):
            return _sum((_linear(operand), -1))
        case Arithmetic("+" | "-" as sign, left, right):
            return _sum((_linear(left), 1), (_linear(right), 1 if sign == "+" else -1))
        case Arithmetic("*", Constant(c), other) | Arithmetic("*", other, Constant(c)):
            return _sum((_linear(other), c))
        case Arithmetic("/", other, Constant(c)) if c:
            return _sum((_linear(other), 1 / Fraction(c)))
        case Arithmetic("//", other, Constant(c) as divisor) if c:
            remainder: Linear = {other % divisor: -1}
            return _sum((_linear(other), 1 / Fraction(c)), (remainder, 1 / Fraction(c)))
    return {node: 1}


def _node(linear: Linear) -> Node:
    """A part with the factor 0 is kept unless it is a variable, since it might be undefined."""
    parts: list[Node] = []
    for part, c in sorted(linear.items(), key=lambda item: item[0] == _ONE):
        if c or not isinstance(part, Variable | Constant):
            multiple = Constant(c) if part == _ONE else Constant(c) * part
            parts.append(part if c == 1 else multiple)
    return joined("+", parts, Constant(0))


def collected(node: Node, sizes: Collection[Node]) -> Node:
    """The same formula with like terms collected, also through `min`, `max` and `if`."""
    if isinstance(node, Relation) and len(node.signs) == 1:
        difference = collected(Arithmetic("-", *node.sides), sizes)
        return compared(difference, node.signs[0], Constant(0))
    if (linear := _linear(node)) == {node: 1}:
        return node if node.bound else node.with_args(collected(x, sizes) for x in node.args)
    choices = (x for x in linear if isinstance(x, Conditional) or primitive(x) in ("min", "max"))
    choice = next((x for x in choices if linear[x] and mentions(x, sizes)), None)
    if choice is not None:
        factor = linear.pop(choice)
        moved = _node({x: Fraction(linear.pop(x)) / factor for x in sizes if x in linear})
        kept = 1 if isinstance(choice, Conditional) else 0
        branches = (x + moved for x in choice.args[kept:])
        linear = _sum(
            ({choice.with_args([*choice.args[:kept], *branches]): factor}, 1), (linear, 1)
        )
    return _node(_sum(*(({collected(part, sizes): c}, 1) for part, c in linear.items())))


def slopes_in(condition: Node) -> dict[Fold, Rational]:
    """For each index that the condition compares with a multiple of n, that multiple."""
    found: dict[Fold, Rational] = {}
    for node in condition.walk():
        if isinstance(node, Relation) and len(node.signs) == 1:
            linear = _linear(Arithmetic("-", *node.sides))
            folds = {x.function: c for x, c in linear.items() if isinstance(x.function, Fold) and c}
            if len(folds) == 1 and linear.get(SIZE):
                ((fold, c),) = folds.items()
                found[fold] = simplest(-Fraction(linear[SIZE]) / c)
    return found


def from_slopes(node: Node, slopes: Mapping[Fold, Rational], less: Rational = 0) -> Node:
    """A rule or condition in which each index now means its excess over slope * size.

    `less` is the slope of the index that the rule is for.
    """

    def restored(part: Node) -> Node:
        match part:
            case Call(_, (Variable(tree),), Fold() as fold) if fold in slopes:
                return part + Constant(slopes[fold]) * _SIZES[tree]
            case Variable("n"):
                return _SIZES["T"]
        return part

    if not slopes:
        return node
    node = rewritten(node, restored)
    if less:
        node = node - Constant(less) * _SIZES["T"]
    return collected(node, (A, B, SIZE))
