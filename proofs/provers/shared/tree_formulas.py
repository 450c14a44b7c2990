"""The statements of an induction at the root: what they may say, and how they read at a join."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import SIZES, TWINS, A, B, Fold, N, carried
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.indices.table import BuiltIn
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation import formula
from combinatorics.language.functions import Primitive
from combinatorics.language.nodes import (
    TRUE,
    Connective,
    Constant,
    Node,
    Not,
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
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS, grower
from combinatorics.trees.tree import Tree

T, L, R = map(Variable, "TLR")
NUMBER, SPLIT, TREE = range(3)
_VARIABLES = dict.fromkeys("abnxy", "number") | dict.fromkeys("TLR", "tree")


@cache
def _parsed(text: str, wanted: str | None) -> Node:
    return resolved(parse(text), _VARIABLES, BuiltIn(), wanted)


def said(text: str, wanted: str | None = None, **parts: Node) -> Node:
    """One of our own formulas, with nodes in place of some variables."""
    return substituted(_parsed(text, wanted), parts)


def _comb(part: str, n: int) -> Tree:
    return grower(formula(part, "n"))(n)


CATERPILLAR, MB, GFB, ECHELON, FULLY_BALANCED = TREE_FUNCTIONS.values()
_COMBS = {
    "comb_of_cherries": "min(2, n//2)",
    "comb_of_triples": "3 if n >= 6 else 1",
    "comb_of_quartets": "min(4, n//2)",
}
# The trees that are given by a rule: the smaller part of their split, for n >= 2.
PARTS: dict[Function, str] = {
    MB: "n//2",
    CATERPILLAR: "1",
    ECHELON: "n - 2^floor_log2(n - 1)",
    GFB: "max(1, 2^floor_log2(n - 1)//2, n - 2^floor_log2(n - 1))",
    **{Primitive(name, partial(_comb, x), gives="tree"): x for name, x in _COMBS.items()},
}


def kind_of(function: Function | None) -> Function | None:
    """The rule that a function builds its trees by, if it does."""
    return MB if function is FULLY_BALANCED else function if function in PARTS else None


def kinds_in(*nodes: Node) -> list[Function]:
    used = {kind_of(function) for node in nodes for function in node.functions()}
    return [kind for kind in PARTS if kind in used]


def folds_in(*nodes: Node) -> tuple[Fold, ...]:
    """The carried folds that the formulas need."""
    used = [x for node in nodes for x in node.functions()]
    for function in reached(used):
        used += [function.fold] if isinstance(function, Question) else []
        used += function.body.functions() if type(function) is Defined else []
    return carried(x for x in used if isinstance(x, Fold))


def on(fold: Fold, kind: Function | None = None) -> Node:
    """The fold on T, or on the special tree with n leaves."""
    return call(fold, call(kind, N) if kind else T)


def is_the(kind: Function) -> Node:
    return compared(T, "==", call(kind, N))


def implies(premise: Node, conclusion: Node) -> Node:
    return Connective("implies", premise, conclusion)


def from_size(start: int, claim: Node) -> Node:
    return implies(compared(N, ">=", Constant(start)), claim) if start > 1 else claim


def with_trees(claim: Node) -> Node:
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


def _is_joined(other: Node) -> Node:
    """That the join of L and R is the `other` tree."""
    if other == T:
        return TRUE
    if not (kind := kind_of(other.function)):
        return compared(T, "==", other)
    sized = [compared(other, "==", other), compared(other.args[0], "==", N)]
    parts = [compared(B, "==", said(PARTS[kind]))]
    parts += [compared(side, "==", call(kind, SIZES[side.name])) for side in (L, R)]
    return joined("and", [*sized * (other != call(kind, N)), *parts])


def at_a_join(claim: Node) -> Node:
    """A formula in T as one in its subtrees L and R. T stays only where that cannot be done."""

    def rule(node: Node) -> Node:
        if isinstance(node.function, Fold) and node.args == (T,):
            return rule_of(node.function)
        if node.kind == "compare" and T in node.args and len(node.args) == 2:
            equal = _is_joined(node.args[node.args[0] == T])
            return equal if node.words == ("==",) else Not(equal)
        return node

    return rewritten(claim, rule)


def _without_trivia(node: Node) -> Node:
    if node.kind == "compare" and node.words == ("==",) and node.args[0] == node.args[1]:
        return TRUE if node.args[0].function in PARTS and node.args[0].args[0] in (A, B) else node
    if node.kind == "and" and TRUE in node.args:
        return node.args[node.args[0] == TRUE]
    return node


def on_special_subtrees(claim: Node, kind: Function) -> Node:
    """What a formula in T says of the join of two special trees, as one in a and b."""
    sides: Mapping[str, Node] = {"L": call(kind, A), "R": call(kind, B)}
    return rewritten(substituted(at_a_join(claim), sides), _without_trivia)


@dataclass(frozen=True)
class Lemma:
    """It `says` something of each NUMBER n >= 1, each SPLIT a >= b >= 1 of n, or each TREE T.

    In a joint induction the levels come in this order: at one n, each may use those before it.
    """

    level: int
    says: Node

    @staticmethod
    def of(says: Node) -> "Lemma":
        level = TREE if "T" in says.names else SPLIT if says.names & {"a", "b"} else NUMBER
        return Lemma(level, says)

    @cached_property
    def kinds(self) -> frozenset[Function]:
        return frozenset(kinds_in(self.says))

    @cached_property
    def text(self) -> str:
        return written(self.says)

    def __hash__(self) -> int:
        return hash(self.text)
