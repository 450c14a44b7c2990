"""Check facts on real trees and numbers, against ground truth that uses no formula of ours.

Up to `max_n` leaves the ground truth is the literal definition on every shape. From there to
REACH it is the optimum over all splits.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cache
from itertools import accumulate, product
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from combinatorics.counting.optima.all_splits import AllSplits
from combinatorics.exact.columns import Column, NumberColumn
from combinatorics.exact.numbers import divide, leaf_count
from combinatorics.exact.vectorise import column, each
from combinatorics.indices.fold import Fold, rescaled, toll_of
from combinatorics.indices.index import Index, as_fold
from combinatorics.reference import literal
from combinatorics.runtime.recursion import Call, unwind
from combinatorics.trees.special import SPLITS, binary_expansion, grower
from combinatorics.trees.tree import LEAF, Tree
from proofs.core.argument import Excluded
from proofs.python_facts.proposition import REALS, TREES, Case, Choice, Proposition, Truth, Value
from proofs.python_facts.world import Joining, Quantity, World

REACH = 2048  # a fact in a and b is run on every split, and there are a million up to here
_EXCLUDED = 2  # the outcome of a case, beside 0 for false and 1 for true
_Result = TypeVar("_Result")
_Cases = Iterable[Case] | tuple[NumberColumn, NumberColumn]
_TOLLS = {
    index.name: index
    for index in (
        as_fold(Index(lambda x, y: x + y, "sackin")),
        as_fold(Index(lambda x, y: abs(x - y), "colless")),
        as_fold(Index(lambda x, y: max(x, y), "na")),
        as_fold(Index(lambda x, y: min(x, y), "nb")),
        as_fold(Index(lambda x, y: abs(x - y) - (x + y), "delta_cs")),
        as_fold(Index(lambda x, y: x + y - abs(x - y), "delta_sc")),
        as_fold(Index(lambda x, y: divide(min(x, y), max(x, y)), "stairs2", scale=lambda n: n - 1)),
    )
}
_OEIS_SUMMANDS: dict[str, Callable[[int], int]] = {
    "A000788": lambda i: f"{i:b}".count("1"),
    "A006520": lambda i: i & -i,
}


class CheckResult(NamedTuple):
    cases: int
    scope: str
    counterexample: str | None
    findings: tuple[str, ...] = ()


class ConcreteWorld(World):
    def __init__(self, max_n: int, reach: int = REACH) -> None:
        super().__init__()
        self.max_n, self.reach = max_n, reach
        self.findings: list[str] = []
        self._literal: dict[Tree, dict[str, Value]] = {}
        self._of_listed: dict[int, dict[str, Value]] = {}  # by identity, for the keys of _literal
        self._memo: dict[Hashable, dict[Tree, Any]] = {}
        self.all_splits = cache(lambda name, sign: AllSplits(_TOLLS[name], sign))
        self._extremes = cache(self._tabulate)
        self._counts = cache(self._count_minima)
        self._edges: dict[Tree, tuple[int, int, int]] = {}
        self._specials = {kind: _grower(kind) for kind in SPLITS}

    def shapes(self, n: int) -> list[Tree]:
        return literal.all_shapes(leaf_count(n))

    def every_shape(self) -> Iterable[Tree]:
        return (tree for n in range(1, self.max_n + 1) for tree in self.shapes(n))

    def value(self, index: Fold, T: Tree) -> Value:
        if values := self._of_listed.get(id(T)):
            return values[index.name]
        if T.leaves <= self.max_n:
            return self._by_definition(T)[index.name]
        return cast(Value, rescaled(_TOLLS[index.name], self.tolls(index, T), T.leaves))

    def tolls(self, index: Fold, T: Tree) -> Value:
        toll = toll_of(_TOLLS[index.name])
        return self._upwards(
            index.name, T, 0, lambda V, x, y: x + y + toll(*(c.leaves for c in V.children))
        )

    def extreme(self, index: Fold, sign: int, n: int | NumberColumn) -> Value:
        values, lanes = self._extremes(index.name, sign)
        return (
            cast(Value, lanes.take(n.array))
            if isinstance(n, NumberColumn)
            else values[leaf_count(n)]
        )

    def special(self, kind: str, n: int) -> Tree:
        return self._specials[kind](leaf_count(n))

    def join(self, T: Tree, U: Tree) -> Tree:
        return Tree(T, U)

    def everywhere(self, T: Tree, holds: Callable[..., Truth], *fixed: str) -> Truth:
        return self._upwards(
            (holds, fixed), T, True, lambda V, x, y: x and y and bool(holds(self, V, *fixed))
        )

    def fold(
        self, T: Tree, at_leaf: dict[str, int], join: Joining, *fixed: Fold
    ) -> tuple[int, ...]:
        first = tuple(at_leaf.values())
        return self._upwards((join, fixed, first), T, first, lambda _, x, y: join(x, y, *fixed))

    def depths(self, T: Tree) -> tuple[int, ...]:
        depths = T.leaf_depths()
        return min(depths), max(depths)

    def edge_counts(self, T: Tree) -> tuple[int, int, int]:
        self._by_definition(T)
        return self._edges[T]

    def minima(self, I: Quantity, n: int) -> int:
        return self._counts(I.name)[0][n]

    def minima_at(self, I: Quantity, a: int, b: int) -> int:
        return self._counts(I.name)[1][a, b]

    def _count_minima(self, name: str) -> tuple[list[int], Counter[tuple[int, ...]]]:
        """By looking at every shape; and then over the optimal splits, by Burnside's lemma."""
        I, counts = self.named(name), [0, 1]
        by_split: Counter[tuple[int, ...]] = Counter()
        for n in range(2, self.reach + 1):
            if n <= self.max_n:
                minima = filter(I.minimal, self.shapes(n))
                found = Counter(tuple(child.leaves for child in T.children) for T in minima)
            else:
                found = Counter(
                    {
                        (n - b, b): counts[n - b] * counts[b]
                        for b in self.all_splits(name, 1).parts(n)
                    }
                )
                if (even := (n // 2, n - n // 2)) in found:
                    found[even] = (found[even] + counts[n // 2]) // 2
            by_split.update(found)
            counts.append(found.total())
        return counts, by_split

    def oeis(self, a_number: str, n: int) -> int:
        return _partial_sums(a_number)[n]

    def _by_definition(self, T: Tree) -> dict[str, Value]:
        if (values := self._literal.get(T)) is None:
            anatomy = literal.Anatomy(T)
            values = self._literal[T] = {
                name: literal.DEFINITIONS[name](anatomy) for name in _TOLLS
            }
            self._of_listed[id(T)] = values
            steps = [step for path in anatomy.leaves for step in path]
            self._edges[T] = steps.count(0), steps.count(1), len(steps)
        return values

    def _upwards(
        self,
        key: Hashable,
        T: Tree,
        at_leaf: _Result,
        combine: Callable[[Tree, _Result, _Result], _Result],
    ) -> _Result:
        known: dict[Tree, _Result] = self._memo.setdefault(key, {LEAF: at_leaf})

        def visit(V: Tree) -> Call[_Result]:
            if V not in known:
                known[V] = combine(V, (yield visit(V.children[0])), (yield visit(V.children[1])))
            return known[V]

        return known[T] if T in known else unwind(visit(T))

    def _tabulate(self, name: str, sign: int) -> tuple[list[Value], Column]:
        best, plain = min if sign > 0 else max, _TOLLS[name]
        table = self.all_splits(name, sign)
        table.value(self.reach)
        values = [0] + [
            best(self._by_definition(tree)[name] for tree in self.shapes(n))
            if n <= self.max_n
            else rescaled(plain, table.value(n), n)
            for n in range(1, self.reach + 1)
        ]
        return values, column(values)

    def check(self, fact: Proposition) -> CheckResult:
        """Run a fact on all its cases, the smallest first. It may meet none."""
        met, scope, self.findings = 0, "", []
        for choice in fact.every_choice():
            cases, scope = self._cases(fact)
            count, failure = self._run(fact, choice, cases)
            if failure is not None:
                shown = [*choice, *zip(fact.variables, failure, strict=True)]
                texts = [f"{name} = {_shown(value)}" for name, value in shown if name != "e"]
                return CheckResult(met + count, scope, ", ".join(texts) or "its one case")
            met += count
        return CheckResult(met, scope, None, tuple(self.findings))

    def _run(self, fact: Proposition, choice: Choice, cases: _Cases) -> tuple[int, Case | None]:
        chosen = self.arguments(fact, choice, ())

        def outcome(*values: object) -> int:
            try:
                return 1 if fact.says(self, *chosen, *values) else 0
            except Excluded:
                return _EXCLUDED

        if isinstance(cases, tuple):
            cases = cast(tuple[NumberColumn, NumberColumn], cases)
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

    def _cases(self, fact: Proposition) -> tuple[_Cases, str]:
        if fact.cases:
            return fact.cases(self), fact.scope.format(max_n=self.max_n, reach=self.reach)
        match fact.variables:
            case ("T",):
                return ((tree,) for tree in self.every_shape()), f"shapes to n = {self.max_n}"
            case ("n",):
                return ((n,) for n in range(1, self.reach + 1)), f"values to n = {self.reach}"
            case ("k",):
                return ((k,) for k in range(self.reach.bit_length())), f"values to n = {self.reach}"
            case ("e", "m"):
                return map(
                    binary_expansion, range(1, self.reach + 1)
                ), f"values to n = {self.reach}"
            case ("a", "b"):
                return _every_split(self.reach), f"splits to n = {self.reach}"
            case ():
                return [()], fact.scope
        return product(*(_small_values(self, x) for x in fact.variables)), "small values"


def _small_values(w: ConcreteWorld, variable: str) -> Iterable[object]:
    """For the lemmas, which have several variables."""
    if variable in TREES:
        return w.every_shape()
    if variable == "e":
        return [lambda i: i - 1, lambda i: i * i]
    if variable in REALS:
        return [Fraction(i, 2) for i in range(13)]
    return range(5) if variable in ("i", "j", "k", "m", "carry") else range(19)


def _grower(kind: str) -> Callable[[int], Tree]:
    return grower(lambda n: SPLITS[kind](n)[1])


@cache
def _partial_sums(a_number: str) -> list[int]:
    return list(accumulate(map(_OEIS_SUMMANDS[a_number], range(REACH + 1))))


@cache
def _every_split(reach: int) -> tuple[NumberColumn, NumberColumn]:
    sizes = np.arange(2, reach + 1)
    b = np.concatenate([np.arange(1, n // 2 + 1) for n in sizes])
    return NumberColumn.of(np.repeat(sizes, sizes // 2) - b), NumberColumn.of(b)


def _shown(value: object) -> str:
    return value.newick() if isinstance(value, Tree) else str(value)
