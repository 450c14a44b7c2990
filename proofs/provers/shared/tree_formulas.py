"""Formulas about a tree T, and what they say when T is the join of two subtrees L and R.

At a join, `sackin(T) >= n` reads `sackin(L) + sackin(R) + (a + b) >= n`, where L has a leaves and
R has b <= a. A *special tree* is given by one rule for the split at each size, as mb(n) is. Its
`kind` is the function that builds it.
"""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from combinatorics.counting.questions import Question
from combinatorics.exact.numbers import leaf_count
from combinatorics.indices.fold import SIZES, TWINS, A, B, Fold, N, carried
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.indices.table import BuiltIn
from combinatorics.language import (
    TRUE,
    Call,
    Connective,
    Constant,
    Defined,
    Function,
    Node,
    Not,
    Relation,
    Variable,
    call,
    compared,
    formula,
    joined,
    parse,
    reached,
    resolved,
    rewritten,
    substituted,
)
from combinatorics.trees.special import SPLIT_RULES, grower
from combinatorics.trees.tree import Tree
from proofs.core.argument import Step
from proofs.core.warrants import DEFINITION

T, L, R = map(Variable, "TLR")
_VARIABLES = dict.fromkeys("abknxyz", "number") | dict.fromkeys("TLR", "tree")


@cache
def _parsed(text: str) -> Node:
    return resolved(parse(text), _VARIABLES, BuiltIn())


def template(text: str, **parts: Node) -> Node:
    """A formula that we wrote ourselves, with nodes in place of some of its variables.

    >>> from combinatorics.language import written
    >>> written(template("sackin(T) >= x", x=template("2*n - 2")))
    'sackin(T) >= 2*n - 2'
    """
    return substituted(_parsed(text), parts) if parts else _parsed(text)


class TreeByRule(Function):
    """A special tree of the provers' own making. It serves as a witness in a proof."""

    gives = "tree"

    def __init__(self, name: str, smaller_part: str) -> None:
        super().__init__(name)
        self.smaller_part = smaller_part
        self._grow = grower(formula(smaller_part, "n"))

    def __call__(self, *args: Any) -> Tree:
        return self._grow(leaf_count(args[0]))

    def definition(self) -> Step:
        text = (
            f"Let `{self.name}(n)` be the tree in which each subtree with `n >= 2` leaves has "
            f"`{self.smaller_part}` of them on its smaller side."
        )
        return Step(text, DEFINITION)


CATERPILLAR, MB, GFB, ECHELON, FULLY_BALANCED = TREE_FUNCTIONS.values()
NAMED_KINDS: tuple[Function, ...] = (MB, CATERPILLAR, ECHELON, GFB)
# A comb is a caterpillar with small subtrees in place of its leaves.
COMBS = (
    TreeByRule("comb_of_cherries", "min(2, n//2)"),
    TreeByRule("comb_of_triples", "3 if n >= 6 else 1"),
    TreeByRule("comb_of_quartets", "min(4, n//2)"),
)
KINDS = (*NAMED_KINDS, *COMBS)


def smaller_part(kind: Function) -> Node:
    """The b of the split of a special tree, as a formula in n >= 2."""
    rule = kind if isinstance(kind, TreeByRule) else SPLIT_RULES[kind.name]
    return template(rule.smaller_part)


def kind_of(function: Function | None) -> Function | None:
    """The kind of special tree that a function builds, if it builds one."""
    if function is FULLY_BALANCED:
        return MB
    return function if function in NAMED_KINDS or isinstance(function, TreeByRule) else None


def kinds_in(*nodes: Node) -> list[Function]:
    """The kinds of special tree that occur in the formulas."""
    used = [kind_of(function) for node in nodes for function in node.functions()]
    return [kind for kind in dict.fromkeys([*KINDS, *used]) if kind and kind in used]


def folds_in(*nodes: Node) -> tuple[Fold, ...]:
    """The carried folds that the formulas need."""
    used = [function for node in nodes for function in node.functions()]
    for function in reached(used):
        if isinstance(function, Question):
            used.append(function.fold)
        elif isinstance(function, Defined):
            used += function.body.functions()
    return carried(function for function in used if isinstance(function, Fold))


def index_on(fold: Fold, kind: Function | None = None) -> Node:
    """The fold on T, or on the special tree of this kind with n leaves."""
    return call(fold, call(kind, N) if kind else T)


def is_special_tree(kind: Function) -> Node:
    """The statement that T is the special tree of this kind."""
    return compared(T, "==", call(kind, N))


def only_on(fold: Fold, kind: Function, value: Node | None = None) -> Node:
    """The statement that a special tree alone has a value: by default, the one that it has."""
    has_value = compared(index_on(fold), "==", value or index_on(fold, kind))
    return Connective("iff", has_value, is_special_tree(kind))


def is_defined(node: Node) -> Node:
    """The statement that a formula has a value."""
    return compared(node, "==", node)


def has_question(node: Node) -> bool:
    """Whether a formula calls a sequence of an index, such as `min_sackin`."""
    return any(isinstance(function, Question) for function in node.functions())


def implies(premise: Node, conclusion: Node) -> Node:
    return Connective("implies", premise, conclusion)


def from_size(start: int, claim: Node) -> Node:
    """The claim for trees with at least `start` leaves."""
    return implies(compared(N, ">=", Constant(start)), claim) if start > 1 else claim


def with_special_trees(claim: Node) -> Node:
    """`mb_I(m)` as `I(mb(m))`, and so for each special tree."""

    def rule(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked.tree:
            return call(asked.fold, call(TREE_FUNCTIONS[asked.tree], *node.args))
        return node

    return rewritten(claim, rule)


_TWINS = compared(TWINS, ">", Constant(0))


@lru_cache(maxsize=512)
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
    parts: list[Node] = [compared(B, "==", smaller_part(kind))]
    parts += [compared(side, "==", call(kind, SIZES[side.name])) for side in (L, R)]
    if other != call(kind, N):  # the other tree must exist, and have n leaves
        parts = [is_defined(other), compared(other.args[0], "==", N), *parts]
    return joined("and", parts)


def at_a_join(claim: Node) -> Node:
    """A formula in T as one in its subtrees L and R. T stays only where that cannot be done."""

    if claim.bound or not claim.args:  # an aggregate may have a T, or an a, of its own
        return claim
    match node := claim.with_args(map(at_a_join, claim.args)):
        case Call(meaning=Fold() as fold, arguments=(Variable("T"),)):
            return rule_of(fold)
        case Relation((sign,), (Variable("T"), other) | (other, Variable("T"))):
            equal = _join_equals(other)
            return equal if sign == "==" else Not(equal)
    return node


def _without_trivia(node: Node) -> Node:
    match node:
        case Relation(("==",), (Call(arguments=(size,)) as tree, other)) if tree == other:
            return TRUE if kind_of(tree.meaning) is tree.meaning and size in (A, B) else node
        case Connective("and", left, right) if TRUE in (left, right):
            return right if left == TRUE else left
    return node


def on_special_subtrees(claim: Node, kind: Function) -> Node:
    """What a formula in T says of the join of two special trees, as one in a and b."""
    sides: Mapping[str, Node] = {"L": call(kind, A), "R": call(kind, B)}
    return rewritten(substituted(at_a_join(claim), sides), _without_trivia)
