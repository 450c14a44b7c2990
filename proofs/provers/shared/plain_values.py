"""The plain evaluator on whole claims: the judge of base cases, proofs and counterexamples.

A formula is read as it is written. A question about all trees is answered by brute force over the
shapes, and for a sum of tolls beyond that by plain tables. None of the fast code takes part.

>>> from proofs.conjectures.claim import Claim
>>> claim = Claim("min_sackin(n) <= 2*n").node
>>> first_failure(claim, range(1, 9)).n
5
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from combinatorics.counting.questions import EXTREMES, Question, Topic
from combinatorics.errors import InputError, UndefinedError
from combinatorics.indices.fold import Fold, unfolded
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    TRUE,
    Aggregate,
    Constant,
    Defined,
    Function,
    Node,
    Variable,
    compiled,
    written,
)
from combinatorics.reference.literal import Literal, all_shapes, as_ours, copies
from combinatorics.reference.plain import TooLarge, Variables, aggregated, tidy, whole
from combinatorics.runtime import budget
from combinatorics.trees.special import SPECIAL_TREES
from combinatorics.trees.tree import Tree
from proofs.core.argument import Unproved
from proofs.core.goal import Refutation
from proofs.provers.shared import plain_tables
from sequences.known.own_definitions import OWN_DEFINITIONS
from sequences.known.triangles import Triangle
from sequences.known.vocabulary import SHAPES, Catalogued

_FEW_SHAPES, _EVERY_SHAPE = 8, 14  # leaves
_EVERY_PAIR = 10  # leaves; the pairs number the square of the shapes
_TOPICS = {x.name: x for x in (*map(Topic.value_at, EXTREMES), Topic("mean"), Topic("variance"))}
_SETS = {"shapes": "shapes", "uniform": "labelled", "yule": "ranked"}
_LITERAL = "the literal definitions"
_ALL_SPLITS = "the optimum over all splits"
_MOMENTS = "the moments over all splits"
_RULES = "the rules of the indices in plain arithmetic"
_SPECIAL = "a special tree that is proved to be optimal"
AGAIN = "a second evaluation only, being too large for the literal definitions"


class PlainValues(Literal):
    """The plain evaluator, with what it takes to answer questions about all trees.

    What is too large for it raises `TooLarge`, unless it `may_ask_library`. It remembers values.
    """

    def __init__(self, may_ask_library: bool = False) -> None:
        super().__init__()
        self._may_ask_library = may_ask_library
        self._ways: set[str] = set()
        self._answer = cache(self._answered)

    def sources(self) -> str:
        """Where its answers about trees have come from."""
        if AGAIN in self._ways:
            return AGAIN
        first = _RULES if self.by_rule else _LITERAL
        return " and ".join([first, *sorted(self._ways)])

    def called(self, function: Function, args: tuple[Any, ...]) -> Any:
        if isinstance(function, Catalogued):
            n = whole(args[0], function.offset)
            if function.name in OWN_DEFINITIONS:  # lest a sequence be compared with itself
                return OWN_DEFINITIONS[function.name]()(n)
        if isinstance(function, Triangle):
            if len(args) == 1:
                return self.called(function.entry, function.place(whole(args[0])))
            if whole(args[1]) not in function.row(whole(args[0], function.first)):
                raise UndefinedError(f"{function.name} has no such entry")
            return self.called(function.entry, args)
        try:
            if isinstance(function, Question):
                of_set = _SETS[function.model.name] if function.model else None
                return self._answer(function.topic, function.fold, of_set, args[0])
            if function is SHAPES:
                n = whole(args[0], 1)
                return len(all_shapes(n)) if n <= _EVERY_SHAPE else plain_tables.shapes(n)
            return super().called(function, args)
        except TooLarge:
            if not self._may_ask_library:
                raise
            if isinstance(function, Question) and (tree := function.special_tree):
                if tree not in (function.tree, "caterpillar"):
                    self._ways.add(_SPECIAL)
                    return self.called(function.fold, (SPECIAL_TREES[tree](args[0]),))
            if isinstance(function, Fold | Defined):
                raise
            self._ways.add(AGAIN)
            return tidy(function(*map(as_ours, args)))

    def _answered(self, topic: Topic, fold: Fold, of_set: str | None, leaves: Any) -> Any:
        n, (what, end, special) = whole(leaves, 1), topic
        if special:
            if special == "caterpillar" and n > 20000:
                raise TooLarge("this caterpillar is too long")
            return self.called(fold, (SPECIAL_TREES[special](n),))
        if n > _EVERY_SHAPE:
            return self._by_tables(topic, fold, of_set, n)
        if n > _FEW_SHAPES and not self._may_ask_library:  # no one reads its sources
            with suppress(TooLarge):
                return self._by_tables(topic, fold, of_set, n)
        values = {tree: self.called(fold, (tree,)) for tree in all_shapes(n)}
        weighted = ((x, copies(tree, of_set or "shapes")) for tree, x in values.items())
        found = aggregated(end or what, weighted)
        if not end or what == "value":
            return found
        optima = [tree for tree, value in values.items() if value == found]
        splits = {tree.children[1].leaves for tree in optima if tree.children}
        return len(optima if what == "count" else splits)

    def _by_tables(self, topic: Topic, fold: Fold, of_set: str | None, n: int) -> Any:
        what, end, _ = topic
        if of_set == "shapes":
            raise TooLarge("there are too many shapes")
        if not end:
            mean, variance = plain_tables.moments(fold, of_set == "ranked", n, what == "variance")
            self._ways.add(_MOMENTS)
            scale = fold.scale(n) if fold.scale else 1
            return mean * Fraction(1, scale) if what == "mean" else Fraction(variance, scale**2)
        optimum = plain_tables.optimum(fold, end, n)
        self._ways.add(_ALL_SPLITS)
        if what == "value":
            return optimum.total * Fraction(1, fold.scale(n) if fold.scale else 1)
        return optimum.counts()[n] if what == "count" else len(optimum.parts[n])

    def members(self, node: Aggregate, variables: Variables) -> Iterable[tuple[Any, int]]:
        if not node.function:
            return super().members(node, variables)
        if (n := whole(self.read(node.bounds[0], variables), 1)) > _EVERY_SHAPE:
            raise TooLarge("there are too many shapes")
        return ((tree, copies(tree, node.over)) for tree in all_shapes(n))

    def aggregate(self, node: Aggregate, variables: Variables) -> Any:
        index = node.term.function
        try:
            if isinstance(index, Fold) and node.term.args == (Variable(node.variable),):
                if node.condition == TRUE and (topic := _TOPICS.get(node.operation)):
                    size = self.read(node.bounds[0], variables)
                    return self._answer(topic, index, None if topic.end else node.over, size)
            return super().aggregate(node, variables)
        except TooLarge:
            if not self._may_ask_library:
                raise
            self._ways.add(AGAIN)
            sizes = {x: Constant(T.leaves) for x, T in variables.items() if isinstance(T, Tree)}
            code = compiled(unfolded(lowered(node, sizes), sizes))
            return tidy(code({name: as_ours(value) for name, value in variables.items()}))


def plain_value(node: Node, variables: Variables, plain: PlainValues | None = None) -> Any:
    """The value of a resolved formula, for a prover: `Unproved` if it is undefined or too large.

    Pass the same `plain` to several calls, so that they share the terms of recurrences.
    """
    try:
        return (plain or PlainValues()).value(node, variables)
    except budget.OutOfTime:
        raise
    except InputError as reason:
        raise Unproved(f"the plain evaluator has no value for {written(node)}: {reason}") from None


def every_case(claim: Node, n: int) -> Iterator[tuple[Tree, ...]]:
    """All values of the trees T and U, as far as the claim has them."""
    count = len(claim.names & {"T", "U"})
    if count and n > (_EVERY_SHAPE if count == 1 else _EVERY_PAIR):
        raise Unproved(f"the plain evaluator cannot go through the shapes with {n} leaves")
    return product(all_shapes(n) if count else (), repeat=count)


def first_failure(
    claim: Node, sizes: Iterable[int], plain: PlainValues | None = None
) -> Refutation | None:
    """The first of these n at which a claim in n, T and U is false, on any shapes; or None.

    This is how base cases are checked. The failure is not marked as the least. `Unproved` is
    raised where a case is undefined, or too large.
    """
    plain, names = plain or PlainValues(), sorted(claim.names & {"T", "U"})
    for n in sizes:
        for trees in every_case(claim, n):
            budget.check()
            if not plain_value(claim, {"n": n, **dict(zip(names, trees, strict=True))}, plain):
                return Refutation(n, False, "evaluation", trees)
    return None
