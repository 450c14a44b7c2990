"""Confirm a counterexample by the literal definitions, and collect the values that show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from combinatorics.errors import InputError
from combinatorics.exact.numbers import whole
from combinatorics.indices import literal
from combinatorics.indices.index import Index
from combinatorics.indices.names import Measure
from combinatorics.language.formula import Formula
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import VARIABLES, Claim
from proofs.paper.regular_forms import OWN_DEFINITIONS
from sequences.named import NamedSequence
from sequences.names import Meaning, meaning, sequence

_EVERY_SHAPE, _ALL_SPLITS = 14, 3000
_WAYS = (
    "the literal definitions",
    "the literal definitions and the optimum over all splits",
    "a second evaluation only, being too large for the literal definitions",
)


@dataclass(frozen=True)
class Counterexample:
    """The least n at which a claim fails, and the trees T and U if it speaks of them.

    `values` holds the sides of the claim's comparisons there.
    """

    n: int
    trees: tuple[Tree, ...]
    values: dict[str, Any]
    confirmed_by: str


class _Literal:
    """The functions of the language by their slow twins. `way` is the weakest one used."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.way = claim, 0

    def measure(self, measure: Measure) -> Callable[[Tree], Any]:
        def value(tree: Tree) -> Any:
            if literal.has_definition(measure, tree.leaves):
                return literal.value(measure, tree)
            self.way = 2
            return measure(tree)

        return value

    def sequence(self, named: NamedSequence) -> Callable[[Any], Any]:
        what = meaning(named.name)

        @cache
        def term(argument: Any) -> Any:
            n = whole(argument, "n") + what.shift
            fast = self.claim.functions[named.name].call(argument)
            if n < 1 or named.name in OWN_DEFINITIONS:
                return fast
            if not what.of:
                self.way = max(self.way, 2 * (n > _EVERY_SHAPE))
                return fast if n > _EVERY_SHAPE else len(literal.all_shapes(n))
            index: Any = self.claim.known[what.of]
            if what.kind in SPLITS and literal.has_definition(index, n):
                return literal.value(index, SPECIAL_TREES[what.kind](n))
            if what.kind in SPLITS or n > _ALL_SPLITS:
                self.way = 2
                return fast
            if n <= _EVERY_SHAPE:
                return _by_brute_force(index, what, n)
            self.way = max(self.way, 1)
            return sequence(f"{what.kind}_plain", [_plain(index)])(n)

        return term


@cache
def _plain(index: Index) -> Index:
    """The same toll, without the formulas that the index knows."""
    return Index(index.toll, "plain", scale=index.scale)


def _by_brute_force(index: Index, what: Meaning, n: int) -> Any:
    values = {tree: literal.value(index, tree) for tree in literal.all_shapes(n)}
    best = (min if what.kind.endswith("min") else max)(values.values())
    optima = [tree for tree, value in values.items() if value == best]
    if what.kind.startswith("partitions"):
        return len({tree.children[1].leaves for tree in optima if tree.children})
    return len(optima) if what.kind.startswith("count") else best


def confirmed(claim: Claim, n: int, trees: tuple[Tree, ...]) -> Counterexample:
    if not claim.is_formula:
        if claim.holds_at(n, *trees):
            raise InputError(f"the predicate gives different answers for one case at n = {n}")
        return Counterexample(n, trees, {}, "a second call of the predicate")
    twins = _Literal(claim)
    functions = claim.table(twins.sequence, twins.measure, SPECIAL_TREES.__getitem__)
    given = {"n": n, **dict(zip(claim.trees, trees, strict=True))}
    if Formula(claim.node, VARIABLES, functions)(**given):
        raise AssertionError(
            f"the definitions deny a counterexample at n = {n}: a bug in treeblocks"
        )
    way, values = _WAYS[twins.way], {}
    for side in (
        side for node in claim.node.walk() if node.kind == "compare" for side in node.args
    ):
        if side.text not in given and any(
            part.kind == "name" or part.kind == "call" for part in side.walk()
        ):
            try:
                values[side.text] = Formula(side, VARIABLES, functions)(**given)
            except InputError:  # a side that was not reached, or that lies inside a sum
                continue
    return Counterexample(n, trees, values, way)
