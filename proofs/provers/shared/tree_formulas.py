"""Formulas about a tree T, and what they say when T is the join of two subtrees L and R.

At a join, `sackin(T) >= n` reads `sackin(L) + sackin(R) + (a + b) >= n`, where L has a leaves and
R has b <= a. A *special tree* is given by one rule for the split at each size, as mb(n) is. Its
`kind` is the function that builds it.
"""

from collections.abc import Mapping
from functools import cache, partial

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import SIZES, TWINS, A, B, Fold, N, carried
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.indices.table import BuiltIn
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation import formula
from combinatorics.language.functions import Primitive
from combinatorics.language.nodes import (
    TRUE,
    Call,
    Connective,
    Constant,
    Node,
    Not,
    Relation,
    Variable,
    call,
    compared,
    joined,
    rewritten,
    substituted,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.resolving import resolved
from combinatorics.language.syntax import parse
from combinatorics.trees.special import SPLITS, grower
from combinatorics.trees.tree import Tree

T, L, R = map(Variable, "TLR")
_VARIABLES = dict.fromkeys("abknxyz", "number") | dict.fromkeys("TLR", "tree")


@cache
def _parsed(text: str) -> Node:
    return resolved(parse(text), _VARIABLES, BuiltIn())


def template(text: str, **parts: Node) -> Node:
    """A formula that we wrote ourselves, with nodes in place of some of its variables.

    >>> from combinatorics.language.writing import written
    >>> written(template("sackin(T) >= x", x=template("2*n - 2")))
    'sackin(T) >= 2*n - 2'
    """
    return substituted(_parsed(text), parts)


def _comb(part: str, n: int) -> Tree:
    return grower(formula(part, "n"))(n)


CATERPILLAR, MB, GFB, ECHELON, FULLY_BALANCED = TREE_FUNCTIONS.values()
# A comb is a caterpillar with small subtrees in place of its leaves. Combs serve as witnesses.
_COMBS = {
    "comb_of_cherries": "min(2, n//2)",
    "comb_of_triples": "3 if n >= 6 else 1",
    "comb_of_quartets": "min(4, n//2)",
}
# For each kind of special tree, the smaller part of its split, for n >= 2.
SMALLER_PARTS: dict[Function, str] = {
    MB: "n//2",
    CATERPILLAR: "1",
    ECHELON: "n - 2^floor_log2(n - 1)",
    GFB: "max(1, 2^floor_log2(n - 1)//2, n - 2^floor_log2(n - 1))",
    **{Primitive(name, partial(_comb, x), gives="tree"): x for name, x in _COMBS.items()},
}


def kind_of(function: Function | None) -> Function | None:
    """The kind of special tree that a function builds, if it builds one."""
    if function is FULLY_BALANCED:
        return MB
    return function if function in SMALLER_PARTS else None


def kinds_in(*nodes: Node) -> list[Function]:
    """The kinds of special tree that occur in the formulas."""
    used = {kind_of(function) for node in nodes for function in node.functions()}
    return [kind for kind in SMALLER_PARTS if kind in used]


def folds_in(*nodes: Node) -> tuple[Fold, ...]:
    """The carried folds that the formulas need."""
    used = [function for node in nodes for function in node.functions()]
    for function in reached(used):
        if isinstance(function, Question):
            used.append(function.fold)
        elif type(function) is Defined:
            used += function.body.functions()
    return carried(function for function in used if isinstance(function, Fold))


def index_on(fold: Fold, kind: Function | None = None) -> Node:
    """The fold on T, or on the special tree of this kind with n leaves."""
    return call(fold, call(kind, N) if kind else T)


def is_special_tree(kind: Function) -> Node:
    """The statement that T is the special tree of this kind."""
    return compared(T, "==", call(kind, N))


def implies(premise: Node, conclusion: Node) -> Node:
    return Connective("implies", premise, conclusion)


def from_size(start: int, claim: Node) -> Node:
    """The claim for trees with at least `start` leaves."""
    return implies(compared(N, ">=", Constant(start)), claim) if start > 1 else claim


def with_special_trees(claim: Node) -> Node:
    """`mb_I(m)` as `I(mb(m))`, and so for each special tree."""

    def rule(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked.kind in SPLITS:
            return call(asked.fold, call(TREE_FUNCTIONS[asked.kind], *node.args))
        return node

    return rewritten(claim, rule)


_TWINS = compared(TWINS, ">", Constant(0))


@cache
def rule_of(fold: Fold) -> Node:
    """A fold on T, where n >= 2, in terms of carried folds on L and R."""
    rule = rewritten(fold.join, lambda x: compared(L, "==", R) if x == _TWINS else x)
    return at_a_join(rule)


def _join_equals(other: Node) -> Node:
    """The statement that the join of L and R is the `other` tree."""
    if other == T:
        return TRUE
    if not (kind := kind_of(other.function)):
        return compared(T, "==", other)
    parts = [compared(B, "==", template(SMALLER_PARTS[kind]))]
    parts += [compared(side, "==", call(kind, SIZES[side.name])) for side in (L, R)]
    if other != call(kind, N):  # the other tree must exist, and have n leaves
        parts = [compared(other, "==", other), compared(other.args[0], "==", N), *parts]
    return joined("and", parts)


def at_a_join(claim: Node) -> Node:
    """A formula in T as one in its subtrees L and R. T stays only where that cannot be done."""

    def rule(node: Node) -> Node:
        match node:
            case Call(meaning=Fold() as fold, arguments=(Variable("T"),)):
                return rule_of(fold)
            case Relation((sign,), (Variable("T"), other) | (other, Variable("T"))):
                equal = _join_equals(other)
                return equal if sign == "==" else Not(equal)
        return node

    return rewritten(claim, rule)


def _without_trivia(node: Node) -> Node:
    match node:
        case Relation(("==",), (Call(arguments=(size,)) as tree, other)) if tree == other:
            return TRUE if tree.meaning in SMALLER_PARTS and size in (A, B) else node
        case Connective("and", left, right) if TRUE in (left, right):
            return right if left == TRUE else left
    return node


def on_special_subtrees(claim: Node, kind: Function) -> Node:
    """What a formula in T says of the join of two special trees, as one in a and b."""
    sides: Mapping[str, Node] = {"L": call(kind, A), "R": call(kind, B)}
    return rewritten(substituted(at_a_join(claim), sides), _without_trivia)


said, on, is_the, PARTS = template, index_on, is_special_tree, SMALLER_PARTS  # UNTYPED alias
