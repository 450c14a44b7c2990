"""Confirm a counterexample apart from the search, and collect the values that show it.

The claim is read as written, by the plain evaluator. A question about all trees is answered by
brute force, then by plain tables, and only beyond those by the library again.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from combinatorics.counting.pace import patience
from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold, unfolded
from combinatorics.indices.literal import Literal, all_shapes, as_ours, copies
from combinatorics.indices.lowering import lowered
from combinatorics.language.callables import Function
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    TRUE,
    Constant,
    Node,
    Variable,
)
from combinatorics.language.plain import TooLarge, Variables, aggregated, tidy, whole
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.conjectures import tables
from proofs.conjectures.claim import Claim
from sequences.triangles import Triangle
from sequences.vocabulary import SHAPES, Catalogued

_EVERY_SHAPE = 14
_SECONDS = 20  # for a table of the library's
_SETS = {"shapes": "shapes", "uniform": "labelled", "yule": "ranked"}
_LITERAL = "the literal definitions"
_ALL_SPLITS = "the optimum over all splits"
_MOMENTS = "the moments over all splits"
_RULES = "the rules of the indices in plain arithmetic"
_SPECIAL = "a special tree that is proved to be optimal"
_AGAIN = "a second evaluation only, being too large for the literal definitions"
_UNCONFIRMED = "its proof only, being too large to evaluate"


@dataclass(frozen=True)
class Counterexample:
    """An n at which a claim fails, and the trees T and U if it speaks of them.

    `values` holds the sides of the claim's comparisons there. n is known to be the `least`, or not.
    """

    n: int
    trees: tuple[Tree, ...]
    values: dict[str, Any]
    confirmed_by: str
    least: bool = True


class _Check(Literal):
    """`ways` holds what it has used besides the literal definitions."""

    def __init__(self) -> None:
        super().__init__()
        self.ways: set[str] = set()
        self._answer = cache(self._answered)

    def confirmed_by(self) -> str:
        if _AGAIN in self.ways:
            return _AGAIN
        first = _RULES if self.by_rule else _LITERAL
        return " and ".join([first, *sorted(self.ways)])

    def called(self, function: Function, args: tuple[Any, ...]) -> Any:
        if isinstance(function, Catalogued):
            whole(args[0], function.offset)
        if isinstance(function, Triangle):
            return self.called(function.entry, function.place(whole(args[0])))
        try:
            if isinstance(function, Question):
                model = function.model and function.model.name
                return self._answer(function.kind, function.fold, _SETS.get(model or ""), args[0])
            if function is SHAPES:
                n = whole(args[0], 1)
                return len(all_shapes(n)) if n <= _EVERY_SHAPE else tables.shapes(n)
            return super().called(function, args)
        except TooLarge:
            if isinstance(function, Question) and (tree := function.special_tree):
                if tree not in (function.kind, "caterpillar"):
                    self.ways.add(_SPECIAL)
                    return self.called(function.fold, (SPECIAL_TREES[tree](args[0]),))
            if isinstance(function, Fold | Defined):
                raise
            self.ways.add(_AGAIN)
            return tidy(function(*map(as_ours, args)))

    def _answered(self, kind: str, fold: Fold, of_set: str | None, leaves: Any) -> Any:
        n, end = whole(leaves, 1), kind[-3:]
        if kind in SPLITS:
            if kind == "caterpillar" and n > 20000:
                raise TooLarge("this caterpillar is too long")
            return self.called(fold, (SPECIAL_TREES[kind](n),))
        if n <= _EVERY_SHAPE:
            values = {tree: self.called(fold, (tree,)) for tree in all_shapes(n)}
            weighted = ((x, copies(tree, of_set or "shapes")) for tree, x in values.items())
            found = aggregated(kind if of_set else end, weighted)
            if of_set or kind == end:
                return found
            optima = [tree for tree, value in values.items() if value == found]
            splits = {tree.children[1].leaves for tree in optima if tree.children}
            return len(optima if kind == f"count_{end}" else splits)
        if of_set == "shapes":
            raise TooLarge("there are too many shapes")
        if of_set:
            mean, variance = tables.moments(fold, of_set == "ranked", n, kind == "variance")
            self.ways.add(_MOMENTS)
            scale = fold.scale(n) if fold.scale else 1
            return mean * Fraction(1, scale) if kind == "mean" else Fraction(variance, scale**2)
        optimum = tables.optimum(fold, end, n)
        self.ways.add(_ALL_SPLITS)
        if kind == end:
            return optimum.total * Fraction(1, fold.scale(n) if fold.scale else 1)
        return optimum.shapes() if kind == f"count_{end}" else len(optimum.parts[n])

    def members(self, node: Node, variables: Variables) -> Iterable[tuple[Any, int]]:
        if not node.function:
            return super().members(node, variables)
        if (n := whole(self.read(node.args[2], variables), 1)) > _EVERY_SHAPE:
            raise TooLarge("there are too many shapes")
        return ((tree, copies(tree, node.words[1])) for tree in all_shapes(n))

    def aggregate(self, node: Node, variables: Variables) -> Any:
        (operation, over), (term, condition, size, *_) = node.words, node.args
        try:
            if isinstance(term.function, Fold) and term.args == (Variable(node.name),):
                if condition == TRUE and operation in ("min", "max", "mean", "variance"):
                    of_set = over if operation in ("mean", "variance") else None
                    return self._answer(
                        operation, term.function, of_set, self.read(size, variables)
                    )
            return super().aggregate(node, variables)
        except TooLarge:
            self.ways.add(_AGAIN)
            sizes = {x: Constant(T.leaves) for x, T in variables.items() if isinstance(T, Tree)}
            code = compiled(unfolded(lowered(node, sizes), sizes))
            return tidy(code({name: as_ours(value) for name, value in variables.items()}))


def confirmed(claim: Claim, n: int, trees: tuple[Tree, ...]) -> Counterexample:
    """Raises AssertionError if the claim is not false there after all."""
    if not claim.is_formula:
        if claim.holds_at(n, *trees):
            raise InputError(f"the predicate gives different answers for one case at n = {n}")
        return Counterexample(n, trees, {}, "a second call of the predicate")
    check, given = _Check(), {"n": n, **dict(zip(claim.trees, trees, strict=True))}
    with patience(_SECONDS):
        try:
            holds, way = check.value(claim.node, given), check.confirmed_by()
        except TooLarge:
            try:
                holds, way = claim.holds_at(n, *trees), _AGAIN
            except LimitError:
                holds, way = False, _UNCONFIRMED
        except LimitError:
            holds, way = False, _UNCONFIRMED
        if holds:
            raise AssertionError(
                f"the definitions deny a counterexample at n = {n}: a bug in treeblocks"
            )
    with patience(1):
        return Counterexample(n, trees, dict(_sides(claim.node, check, given)), way)


def _sides(claim: Node, check: _Check, given: Variables) -> Iterator[tuple[str, Scalar]]:
    for side in (side for node in claim.walk() if node.kind == "compare" for side in node.args):
        has_names = any(part.kind in ("name", "call") for part in side.walk())
        if has_names and side.text not in given and side.names <= given.keys():
            with suppress(InputError):  # a side that was not reached
                yield side.text, as_ours(check.value(side, given))
