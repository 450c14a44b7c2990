"""Check facts on real trees and numbers, against ground truth that uses no formula of ours.

Up to `max_n` leaves the ground truth is the literal definition on every shape. From there to
REACH it is the optimum over all splits.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from combinatorics.exact.lanes import Lanes
from combinatorics.exact.numbers import ceil_log2, divide
from combinatorics.exact.vectorise import column, each
from combinatorics.families.all_splits import AllSplits
from combinatorics.indices import literal
from combinatorics.indices.index import (
    Index,
    rescaled,
)
from combinatorics.recursion import Call, unwind
from combinatorics.trees.special import SPLITS, binary_expansion, grower
from combinatorics.trees.tree import LEAF, Tree
from proofs.engine.facts import Choice, Excluded, Fact
from proofs.engine.world import World

REACH = 2048
_EXCLUDED = 2
_TOLLS = {
    index.name: index
    for index in (
        Index(lambda x, y: x + y, "sackin"),
        Index(lambda x, y: abs(x - y), "colless"),
        Index(lambda x, y: max(x, y), "na"),
        Index(lambda x, y: min(x, y), "nb"),
        Index(lambda x, y: abs(x - y) - (x + y), "delta_cs"),
        Index(lambda x, y: x + y - abs(x - y), "delta_sc"),
        Index(lambda x, y: divide(min(x, y), max(x, y)), "stairs2", scale=lambda n: n - 1),
    )
}
_OEIS_SUMMANDS: dict[str, Callable[[int], int]] = {
    "A000788": lambda i: f"{i:b}".count("1"),
    "A006520": lambda i: i & -i,
}


class Checked(NamedTuple):
    cases: int
    scope: str
    counterexample: str | None
    findings: tuple[str, ...] = ()


class ConcreteWorld(World):
    def __init__(self, max_n: int) -> None:
        super().__init__()
        self.max_n = max_n
        self.findings: list[str] = []
        self._literal: dict[Tree, dict[str, Any]] = {}
        self._of_listed: dict[int, dict[str, Any]] = {}  # by identity, for the keys of _literal
        self._memo: dict[Any, dict[Tree, Any]] = {}
        self.all_splits = cache(lambda name, sign: AllSplits(_TOLLS[name], sign))
        self._extremes = cache(self._tabulate)
        self._specials = {kind: _grower(kind) for kind in SPLITS}

    def shapes(self, n: int) -> list[Tree]:
        return literal.all_shapes(n)

    def every_shape(self) -> Iterable[Tree]:
        return (tree for n in range(1, self.max_n + 1) for tree in self.shapes(n))

    def value(self, index: Index, T: Tree) -> Any:
        if values := self._of_listed.get(id(T)):
            return values[index.name]
        if T.leaves <= self.max_n:
            return self._by_definition(T)[index.name]
        plain = _TOLLS[index.name]
        tolls = self._upwards(
            index.name, T, 0, lambda V, x, y: x + y + plain.toll(*(c.leaves for c in V.children))
        )
        return rescaled(plain, tolls, T.leaves)

    def extreme(self, index: Index, sign: int, n: Any) -> Any:
        values, lanes = self._extremes(index.name, sign)
        return lanes.take(n.array) if isinstance(n, Lanes) else values[n]

    def special(self, kind: str, n: int) -> Tree:
        return self._specials[kind](n)

    def join(self, T: Tree, U: Tree) -> Tree:
        return Tree(T, U)

    def everywhere(self, T: Tree, holds: Callable[..., Any], *fixed: str) -> Any:
        return self._upwards(
            (holds, fixed), T, True, lambda V, x, y: x and y and holds(self, V, *fixed)
        )

    def edge_counts(self, T: Tree) -> tuple[Any, Any, Any]:
        return self._by_definition(T)["edges"]  # type: ignore[no-any-return]

    def oeis(self, a_number: str, n: int) -> Any:
        return _partial_sums(a_number)[n]

    def _by_definition(self, T: Tree) -> dict[str, Any]:
        if (values := self._literal.get(T)) is None:
            anatomy = literal.Anatomy(T)
            values = self._literal[T] = {
                name: literal.DEFINITIONS[name](anatomy) for name in _TOLLS
            }
            self._of_listed[id(T)] = values
            steps = [step for path in anatomy.leaves for step in path]
            values["edges"] = steps.count(0), steps.count(1), len(steps)
        return values

    def _upwards(self, key: Any, T: Tree, at_leaf: Any, combine: Callable[..., Any]) -> Any:
        known = self._memo.setdefault(key, {LEAF: at_leaf})

        def visit(V: Tree) -> Call[Any]:
            if V not in known:
                known[V] = combine(V, (yield visit(V.children[0])), (yield visit(V.children[1])))
            return known[V]

        return unwind(visit(T))

    def _tabulate(self, name: str, sign: int) -> tuple[list[int | Fraction], Any]:
        best, plain = min if sign > 0 else max, _TOLLS[name]
        table = self.all_splits(name, sign)
        table.value(REACH)
        values = [0] + [
            best(self._by_definition(tree)[name] for tree in self.shapes(n))
            if n <= self.max_n
            else rescaled(plain, table.value(n), n)
            for n in range(1, REACH + 1)
        ]
        return values, column(values)

    def check(self, fact: Fact) -> Checked:
        """Run a fact on all its cases, the smallest first. Meeting no case is an error."""
        met, scope, self.findings = 0, "", []
        for choice in fact.every_choice():
            cases, scope = self._cases(fact)
            count, failure = self._run(fact, choice, cases)
            if failure is not None:
                shown = [*choice, *zip(fact.variables, failure, strict=True)]
                texts = [f"{name} = {_shown(value)}" for name, value in shown if name != "e"]
                return Checked(met + count, scope, ", ".join(texts) or "its one case")
            if not count:
                raise AssertionError(f"the check of {fact.name} met no case")
            met += count
        return Checked(met, scope, None, tuple(self.findings))

    def _run(self, fact: Fact, choice: Choice, cases: Any) -> tuple[int, tuple[Any, ...] | None]:
        chosen = self.arguments(fact, choice, ())

        def outcome(*values: Any) -> Any:
            try:
                return 1 if fact.says(self, *chosen, *values) else 0
            except Excluded:
                return _EXCLUDED

        if isinstance(cases, tuple):
            outcomes = np.array(each(outcome, *cases).tolist())
            wrong = np.flatnonzero(outcomes == 0)
            failure = tuple(int(side.array[wrong[0]]) for side in cases) if len(wrong) else None
            return int(np.count_nonzero(outcomes != _EXCLUDED)), failure
        met = 0
        for values in cases:
            result = outcome(*values)
            met += result != _EXCLUDED
            if not result:
                return met, values
        return met, None

    def _cases(self, fact: Fact) -> tuple[Any, str]:
        if fact.cases:
            return fact.cases(self), fact.scope.format(max_n=self.max_n, reach=REACH)
        match fact.variables:
            case ("T",):
                return ((tree,) for tree in self.every_shape()), f"shapes to n = {self.max_n}"
            case ("n",):
                return ((n,) for n in range(1, REACH + 1)), f"values to n = {REACH}"
            case ("k",):
                return ((k,) for k in range(ceil_log2(REACH) + 1)), f"values to n = {REACH}"
            case ("e", "m"):
                return map(binary_expansion, range(1, REACH + 1)), f"values to n = {REACH}"
            case ("a", "b"):
                return _every_split(), f"splits to n = {REACH}"
            case ():
                return [()], fact.scope
        raise AssertionError(f"{fact.name} does not say which cases to check")


def _grower(kind: str) -> Callable[[int], Tree]:
    return grower(lambda n: SPLITS[kind](n)[1])


@cache
def _partial_sums(a_number: str) -> list[int]:
    return list(accumulate(map(_OEIS_SUMMANDS[a_number], range(REACH + 1))))


@cache
def _every_split() -> tuple[Lanes, Lanes]:
    sizes = np.arange(2, REACH + 1)
    b = np.concatenate([np.arange(1, n // 2 + 1) for n in sizes])
    return Lanes.of(np.repeat(sizes, sizes // 2) - b), Lanes.of(b)


def _shown(value: Any) -> str:
    return value.newick() if isinstance(value, Tree) else str(value)
