"""Confirm a counterexample by the literal definitions, and collect the values that show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.numbers import leaf_count
from combinatorics.indices import literal
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import Index, as_fold
from combinatorics.indices.lowering import lowered
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import Function, Node, Value
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import SIZES, Claim
from proofs.paper.regular_forms import OWN_DEFINITIONS, by_own_definition
from sequences.vocabulary import SHAPES

_EVERY_SHAPE, _ALL_SPLITS = 14, 3000
_WAYS = (
    "the literal definitions",
    "the literal definitions and the optimum over all splits",
    "a second evaluation only, being too large for the literal definitions",
)


@dataclass(frozen=True)
class Counterexample:
    """An n at which a claim fails, and the trees T and U if it speaks of them.

    `values` holds the sides of the claim's comparisons there. n is known to be the `least`, or not.
    """

    n: int
    trees: tuple[Tree, ...]
    values: dict[str, Value]
    confirmed_by: str
    least: bool = True


class _Literal:
    """The functions of the language by their slow twins. `way` is the weakest one used."""

    def __init__(self) -> None:
        self.way = 0

    def evaluated(self, node: Node, values: dict[str, Value]) -> Value:
        if any(part.kind == "aggregate" and part.function for part in node.walk()):
            self.way, node = 2, lowered(node, SIZES)
        return compiled(node, self.meaning)(values)

    def meaning(self, function: Function) -> Callable[..., Value]:
        if isinstance(function, Fold):
            return partial(self.measure, function)
        if isinstance(function, Question):
            return cache(lambda n: self.answer(function, leaf_count(n)))
        if function is SHAPES:
            return self.shapes
        if isinstance(function, Defined) and not function.is_recursive:
            if function.name not in OWN_DEFINITIONS:
                names = function.parameters
                return lambda *xs: self.evaluated(function.body, dict(zip(names, xs, strict=True)))
        return by_own_definition(function)

    def shapes(self, n: int) -> Value:
        self.way = max(self.way, 2 * (leaf_count(n) > _EVERY_SHAPE))
        return SHAPES(n) if n > _EVERY_SHAPE else len(literal.all_shapes(n))

    def measure(self, fold: Fold, tree: Tree) -> Value:
        if literal.has_definition(fold, tree.leaves):
            return literal.value(fold, tree)
        self.way = 2
        return fold(tree)

    def answer(self, question: Question, n: int) -> Value:
        fold, kind = question.fold, question.kind
        if kind in SPLITS and literal.has_definition(fold, n):
            return literal.value(fold, SPECIAL_TREES[kind](n))
        if kind not in SPLITS and not question.model:
            if n <= _EVERY_SHAPE:
                return _by_brute_force(fold, kind, n)
            if n <= _ALL_SPLITS and fold.toll:
                self.way = max(self.way, 1)
                return Question(kind, _plain(fold))(n)
        self.way = 2
        return question(n)


@cache
def _plain(fold: Fold) -> Fold:
    """The same toll, without the formulas that the index knows."""
    return as_fold(Index(fold.toll or "", "plain", scale=fold.scale))


def _by_brute_force(fold: Fold, kind: str, n: int) -> Value:
    values = {tree: literal.value(fold, tree) for tree in literal.all_shapes(n)}
    best = (min if kind.endswith("min") else max)(values.values())
    optima = [tree for tree, value in values.items() if value == best]
    if kind.startswith("partitions"):
        return len({tree.children[1].leaves for tree in optima if tree.children})
    return len(optima) if kind.startswith("count") else best


def confirmed(claim: Claim, n: int, trees: tuple[Tree, ...]) -> Counterexample:
    if not claim.is_formula:
        if claim.holds_at(n, *trees):
            raise InputError(f"the predicate gives different answers for one case at n = {n}")
        return Counterexample(n, trees, {}, "a second call of the predicate")
    twins = _Literal()
    given = {"n": n, **dict(zip(claim.trees, trees, strict=True))}
    if twins.evaluated(claim.node, given):
        raise AssertionError(
            f"the definitions deny a counterexample at n = {n}: a bug in treeblocks"
        )
    way, values = _WAYS[twins.way], {}
    for side in (
        side for node in claim.node.walk() if node.kind == "compare" for side in node.args
    ):
        if (
            side.text not in given
            and side.names <= set(given)
            and any(part.kind == "name" or part.kind == "call" for part in side.walk())
        ):
            try:
                values[side.text] = twins.evaluated(side, given)
            except InputError:  # a side that was not reached
                continue
    return Counterexample(n, trees, values, way)
