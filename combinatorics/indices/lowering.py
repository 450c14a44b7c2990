"""Rewrite a formula so that it speaks of a tree only through the values of folds on it.

After that it runs on a `State`, and so on arrays of trees and on tallies:

| written | lowered |
|---|---|
| `I(mb(m))` | a function of the number m |
| `T == mb(m)` | T has m leaves, and a fold says that it is maximally balanced |
| `L == R`; `T == U` | a variable; equal sizes and Furnas ranks |
| an aggregate over trees | a function of its size and of its free variables |
"""

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cache, partial
from typing import Any

from combinatorics.exact.numbers import leaf_count, pointwise
from combinatorics.indices.fold import TWINS, VARIABLES, Fold, Toll, as_number, reading, unfolded
from combinatorics.indices.fold import scaled as scaled_value
from combinatorics.indices.fold import toll_at as checked_toll
from combinatorics.indices.special_values import on_special
from combinatorics.language.callables import Function
from combinatorics.language.functions import FUNCTIONS, Primitive
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Aggregate,
    Conditional,
    Connective,
    Constant,
    Node,
    Not,
    Variable,
    call,
    compared,
    conjuncts,
    joined,
    rewritten,
    substituted,
)
from combinatorics.language.resolving import Names, resolved
from combinatorics.language.syntax import parse
from combinatorics.trees.enumeration import count_shapes, shapes_before
from combinatorics.trees.special import SPECIAL_TREES, SPLITS, fully_balanced_size

TREE, SIZE = "#T", Variable("#n")  # the tree of a lowered aggregate, and its number of leaves
TREE_FUNCTIONS = {name: Primitive(name, tree, gives="tree") for name, tree in SPECIAL_TREES.items()}
ANY_SIZE = Primitive("leaves", partial(pointwise, leaf_count))
POWER_OF_TWO = Primitive("leaves", partial(pointwise, fully_balanced_size))


class _Local(Names):
    def __init__(self, functions: Mapping[str, Function]) -> None:
        self.functions = {**FUNCTIONS, **functions}

    def names(self) -> Collection[str]:
        return self.functions

    def function(self, name: str) -> Function:
        return self.functions[name]


def define(fold: Fold, text: str, **functions: Function) -> Fold:
    """Give a fold its definition, in which `it` is the fold itself."""
    names = _Local({"it": fold, **functions})
    return fold.define(resolved(parse(text), VARIABLES, names, "number"), lowered)


def sum_of(fold: Fold, toll: Node) -> Fold:
    """Define a fold as the sum over the inner vertices of a resolved formula."""
    rule = joined("+", [reading(fold, "L"), reading(fold, "R"), toll])
    at_leaf = compared(Variable("n"), "==", Constant(1))
    return fold.define(Conditional(at_leaf, Constant(0), rule), lowered)


def sum_in_python(fold: Fold, toll: Toll) -> Fold:
    fold.given_toll = toll
    given = Primitive("toll", partial(pointwise, partial(checked_toll, fold)), (2, 2), opaque=True)
    return sum_of(fold, call(given, Variable("a"), Variable("b")))


def scaled_in_python(fold: Fold, total: Fold, scale: Callable[[int], int]) -> Fold:
    fold.total, fold.scale = total, scale
    share = Primitive("share", partial(scaled_value, fold.name, scale, 1), opaque=True)
    return define(fold, "total(T)*share(n)", total=total, share=share)


def fold_in_python(
    fold: Fold,
    leaf: Hashable,
    join: Callable[..., Hashable],
    finish: Callable[..., Hashable] | None,
    opaque: bool = True,
) -> Fold:
    """Define a fold as finish(state, n), for states that go by join(of L, of R, a, b)."""

    def given(name: str, function: Callable[..., Any], count: int) -> Primitive:
        return Primitive(name, partial(pointwise, function), (count, count), opaque=opaque)

    state = define(
        Fold(f"{fold.name}_state"),
        "leaf(n) if n == 1 else join(it(L), it(R), a, b)",
        leaf=given("leaf", partial(_first, leaf), 1),
        join=given("join", join, 4),
    )
    last = given("finish", partial(_finished, fold.name, finish or _first), 2)
    return define(fold, "finish(state(T), n)", finish=last, state=state)


def _first(value: Hashable, _: object) -> Hashable:
    return value


def _finished(name: str, finish: Callable[..., Hashable], state: Hashable, n: int) -> Hashable:
    return as_number(finish(state, n), name)


@cache
def furnas_rank() -> Fold:
    fold = Fold("furnas")
    fold.rebuilt = furnas_rank, ()
    return define(
        fold,
        "1 if n == 1 else before(n, b) + (it(R) - 1)*shapes(a) + it(L)"
        " - (binomial(it(R), 2) if a == b else 0)",
        before=Primitive("shapes_before", partial(pointwise, shapes_before), (2, 2)),
        shapes=Primitive("shapes", partial(pointwise, count_shapes)),
    )


@cache
def is_special(kind: str) -> Fold:
    """The fold that is 1 on the special trees of one kind, and 0 on all others."""
    fold = Fold(f"is_{kind}")
    fold.a_condition, fold.rebuilt = True, (is_special, (kind,))
    part = Primitive(f"{kind}_part", lambda n: SPLITS[kind](n)[1])
    return define(fold, "n == 1 or (b == part(n) and it(L) and it(R))", part=part)


def _is_tree(node: Node, sizes: Mapping[str, Node]) -> bool:
    if node.kind == "if":
        return _is_tree(node.args[1], sizes)
    return (
        node.name in sizes if node.kind == "name" else getattr(node.function, "gives", "") == "tree"
    )


def _special(tree: Node) -> tuple[str, Node]:
    """The kind of a special tree, and its size as a formula that fails where there is none."""
    if tree.name in SPLITS:
        return tree.name, call(ANY_SIZE, *tree.args).at(tree)
    return "mb", call(POWER_OF_TWO, *tree.args).at(tree)


def _equal(x: Node, y: Node, sizes: Mapping[str, Node]) -> Node | None:
    if x.kind != "name":
        return _equal(y, x, sizes) if y.kind == "name" else None
    if y.kind != "name":
        kind, size = _special(y)
        of_kind = compared(reading(is_special(kind), x.name), "!=", Constant(0))
        if y.name in SPLITS and y.args[0] == sizes[x.name]:
            return of_kind
        return Connective("and", compared(sizes[x.name], "==", size), of_kind)
    if x == y:
        return TRUE
    pair = {sizes[x.name].name, sizes[y.name].name}
    if {x.name, y.name} <= {"T", "L", "R"} and pair in ({"a", "b"}, {"n", "a"}, {"n", "b"}):
        return FALSE if "n" in pair else compared(TWINS, ">", Constant(0))
    ranks = [reading(furnas_rank(), tree.name) for tree in (x, y)]
    same_size = [compared(sizes[x.name], "==", sizes[y.name])] * (sizes[x.name] != sizes[y.name])
    return joined("and", [*same_size, compared(ranks[0], "==", ranks[1])])


def lowered(node: Node, sizes: Mapping[str, Node] = {}) -> Node:
    """`sizes` gives the number of leaves of each free variable that is a tree."""
    if node.kind == "aggregate":
        return _aggregate(node, sizes)
    of_trees = bool(node.args) and _is_tree(node.args[0], sizes)
    if of_trees and len(node.words) > 1:
        return lowered(joined("and", conjuncts(node)), sizes)
    for i, arg in enumerate(node.args if of_trees else ()):
        if arg.kind == "if":
            ways = (node.with_args([*node.args[:i], x, *node.args[i + 1 :]]) for x in arg.args[1:])
            return lowered(Conditional(arg.args[0], *ways), sizes)
    if not node.args:
        return node
    node = node.with_args(lowered(arg, sizes) for arg in node.args)
    if isinstance(node.function, Fold) and node.args[0].kind == "call":
        kind, size = _special(node.args[0])
        return call(on_special(node.function, kind), size).at(node)
    if of_trees and node.kind == "compare" and (equal := _equal(node.args[0], node.args[1], sizes)):
        return equal if node.words == ("==",) else Not(equal)
    return node


def _aggregate(node: Node, sizes: Mapping[str, Node]) -> Node:
    bounds = [lowered(bound, sizes) for bound in node.args[2:]]
    hidden = f"#{node.name}{node.depth}"  # a name of its own, which hides no other
    inner = [substituted(part, {node.name: Variable(hidden)}) for part in node.args[:2]]
    if not node.function:
        parts = [*(lowered(part, sizes) for part in inner), *bounds]
        return Aggregate(
            node.operation, node.over, hidden, parts[0], parts[1], tuple(parts[2:])
        ).at(node)
    own = Variable(f"{hidden} leaves")
    sizes = {**sizes, hidden: own}
    passed: dict[Node, Node] = {}

    def hoisted(part: Node) -> Node:
        """A reading of an outer tree is one more parameter."""
        if isinstance(part.function, Fold) and part.args[0].name != hidden:
            return passed.setdefault(part, Variable(f"#{len(passed)}"))
        return part

    inner = [rewritten(unfolded(lowered(part, sizes), sizes), hoisted) for part in inner]
    free = sorted((inner[0].names | inner[1].names) - {hidden, own.name})
    given = {name.name: part for part, name in passed.items()}
    plain = {hidden: Variable(TREE), own.name: SIZE}
    term, condition = (substituted(part, plain) for part in inner)
    function = node.function(*node.words, term, condition, tuple(free))
    return call(function, bounds[0], *(given.get(x) or Variable(x) for x in free)).at(node)
