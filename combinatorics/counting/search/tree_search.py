"""Find a tree, or a pair of trees, that meets a condition. A counterexample is such a one.

The search goes through as little as the condition allows: one optimal tree, the distinct tuples of
the values that it reads, or at worst every shape.

>>> from combinatorics.indices.fold import reading
>>> from combinatorics.indices.table import built_in
>>> from combinatorics.language import compared
>>> many = compared(reading(built_in("cherries"), "T"), ">", Constant(2))
>>> search = TreeSearch(many, ["T"], 20, None, trust=False)
>>> search.find(5), search.find(6)[0].cherries, search.method
(None, 3, 'the optimum over all splits')
"""

from collections.abc import Callable, Mapping
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from combinatorics.counting.pace import Inapplicable, OutOfReach
from combinatorics.counting.planner import Plan
from combinatorics.counting.search.selection import Tallied
from combinatorics.counting.states import Rows, on_rows, taken
from combinatorics.counting.tallies.kept_tables import in_words, sweep_of, tally_of
from combinatorics.counting.tallies.tally import Pruning
from combinatorics.counting.tallies.tuples import Tuples
from combinatorics.counting.tallies.validity import read_in
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.columns import groups
from combinatorics.indices.fold import GREATEST, carried
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import TRUE, Constant, Node, Relation, Variable, substituted
from combinatorics.runtime import budget, limits, progress
from combinatorics.trees.enumeration import count_shapes
from combinatorics.trees.special import grower
from combinatorics.trees.tree import Tree

Trees = tuple[Tree, ...]
ShapeAt = Callable[[int, int], Tree]
_BLOCK = 2**16
_PROBE = 14  # leaves, at which it shows whether a tally merges many trees


class TreeSearch:
    """The condition is lowered and unfolded, in n and the `trees`, which have n leaves.

    `shape_at(n, position)` builds a shape. `method` says in a few words what is gone through,
    `default` how far that takes a moment, and `methods` what else it relied on.
    """

    def __init__(
        self, condition: Node, trees: list[str], to: int, shape_at: ShapeAt, trust: bool
    ) -> None:
        self._in_pairs, self._shape_at, self._trust = len(trees) == 2, shape_at, trust
        names = dict(zip(trees, (Variable(TREE), Variable("#U")), strict=False))
        self._condition = substituted(condition, names | {"n": SIZE})
        self._folds = carried(read_in(self._condition))
        self._sweep = sweep_of(self._folds, None)
        self._to, self._probe = to, min(to, _PROBE)
        self._tuples = Tuples.of(self._folds, to)
        self.methods: dict[str, None] = {}
        self._find: Callable[[int], Trees | None]
        if self._is_linear():
            self._use(self._by_optimum, "the optimum over all splits", 1000)
        elif self._tuples:
            default = (50, 50, 28, 22)[min(self._tuples.dimension, 4) - 1] // len(trees)
            self._use(self._by_tuples, "every distinct tuple of values", default)
        elif self._merges():
            self._use(
                self._by_tally,
                "every distinct tuple of values that can matter",
                40 if self._in_pairs else 200,
            )
        else:
            self._use_sweep()

    def _use(self, find: Callable[[int], Trees | None], method: str, default: int) -> None:
        self._find, self.method, self.default = find, method, default

    def _use_sweep(self) -> None:
        slow, noun = self._sweep.is_slow(self._to), "pair of shapes" if self._in_pairs else "shape"
        default = (11 if slow else 16) if self._in_pairs else (18 if slow else 26)
        self._use(self._by_sweep, f"every {noun}", default)

    @property
    def seeks_an_extreme(self) -> bool:
        """Whether a tally is pruned to the trees that can have the greatest gap."""
        if self._find != self._by_tally or not (gap := self._gap()):
            return False
        plan = Plan(self._condition, self._condition, {SIZE.name: self._probe}, self._trust)
        return plan.pruning(gap, decides=True).best is not None

    def _gap(self) -> Node | None:
        """For one inequality: the difference of its sides, of which the greatest decides."""
        match self._condition:
            case Relation((">" | ">=",), (greater, lesser)) if not self._in_pairs:
                return greater - lesser
            case Relation(("<" | "<=",), (lesser, greater)) if not self._in_pairs:
                return greater - lesser
        return None

    @property
    def _is_strict(self) -> bool:
        return isinstance(self._condition, Relation) and self._condition.signs in (("<",), (">",))

    def _is_linear(self) -> bool:
        """Whether the gap is a sum of tolls, the same one for every n."""
        if not (gap := self._gap()):
            return False
        folds = set()
        for n in (max(self._probe - 1, 1), self._probe):
            try:
                form = Plan(Constant(1), TRUE, {SIZE.name: n}, self._trust).linear(gap)
            except budget.OutOfTime:
                raise
            except InputError:
                return False
            folds.add(form and form.fold)
        return len(folds) == 1 and None not in folds

    def _merges(self) -> bool:
        """Whether a tally has far fewer rows than there are shapes. For few leaves, sweep."""
        if self._to < _PROBE:
            return False
        try:
            return 10 * self._tallied(_PROBE)[0].size < count_shapes(_PROBE)
        except budget.OutOfTime:
            raise
        except (Inapplicable, InputError):  # a sweep meets any error at its least n
            return False

    def refuse_beyond_reach(self, to: int, subject: str) -> None:
        """A claim that is undefined at `to` is let through: it may well fail before."""
        try:
            if self._find == self._by_tuples and self._tuples:
                self._tuples.refuse_beyond_reach(to, subject, self._in_pairs)
            elif self._find == self._by_optimum:
                self._by_optimum(to)
            elif self._find == self._by_tally:
                self._tallied(to if to > self.default else 1)
        except Inapplicable:
            self._use_sweep()
        except LimitError:
            raise
        except InputError:
            return
        if self._find == self._by_sweep:
            slow = limits.SWEPT_SLOWLY if self._sweep.is_slow(to) else limits.SWEPT
            (limits.PAIRS if self._in_pairs else slow).enforce(to, subject)

    def find(self, n: int) -> Trees | None:
        try:
            return self._find(n)
        except (Inapplicable, OutOfReach):
            self._use_sweep()
            self.refuse_beyond_reach(n, f"cannot go through the shapes with {n} leaves")
            return self._find(n)

    def _by_optimum(self, n: int) -> Trees | None:
        gap, plan = self._gap() or TRUE, Plan(Constant(1), TRUE, {SIZE.name: n}, self._trust)
        if not (form := plan.linear(gap)):
            raise Inapplicable
        greatest = plan.linear_optimum(form, GREATEST)
        self.methods |= dict.fromkeys(plan.methods)
        if greatest < 0 or (greatest == 0 and self._is_strict):
            return None
        parts = plan.linear_rule(form, GREATEST).parts
        return (grower(lambda m: parts(m)[0])(n),)

    def _by_tuples(self, n: int) -> Trees | None:
        assert self._tuples
        rows = self._first_in(self._tuples.rows(n), n)
        return tuple(self._tuples.tree(n, row) for row in rows) or None

    def _tallied(self, n: int) -> tuple[Rows, Callable[[int], Tree | None]]:
        pruning = Pruning()
        if not self._in_pairs:
            plan = Plan(self._condition, self._condition, {SIZE.name: n}, self._trust)
            pruning = plan.pruning(self._gap() or self._condition, decides=True)
            self.methods |= dict.fromkeys(plan.methods)
        tally = tally_of(self._folds, None, pruning)
        rows = tally.rows(n)
        self.methods[in_words(tally)] = None
        return rows, lambda row: Tallied(tally, n, np.arange(rows.size) == row).following(None)

    def _by_tally(self, n: int) -> Trees | None:
        rows, tree_of = self._tallied(n)
        found = self._first_in(rows, n)
        return tuple(filter(None, map(tree_of, found))) or None

    def _by_sweep(self, n: int) -> Trees | None:
        if self._in_pairs:
            state, _, _ = self._sweep.rows(n)
            positions = np.sort(groups(list(state.values()))[0]) if state else np.zeros(1, int)
            found = self._first_in(Rows(taken(state, positions), len(positions)), n)
            return tuple(self._shape_at(n, int(positions[row])) for row in found) or None
        task = partial(_first_row, self._condition, {SIZE.name: n})
        with closing(self._sweep.each_block(n, task)) as results:
            position = next((found for found in results if found is not None), None)
        return None if position is None else (self._shape_at(n, position),)

    def _first_in(self, rows: Rows, n: int) -> tuple[int, ...]:
        """The first row, or pair of rows, that meets the condition, if any."""
        numbers, step = (
            {SIZE.name: n},
            max(_BLOCK // max(rows.size, 1), 1) if self._in_pairs else _BLOCK,
        )
        for low in range(0, rows.size, step):
            budget.check()
            high = min(low + step, rows.size)
            if not self._in_pairs:
                block = Rows(taken(rows.state, slice(low, high)), high - low)
                if (row := _first_row(self._condition, numbers, block, low)) is not None:
                    return (row,)
                continue
            progress.report(f"pairs of values with {n} leaves", low, rows.size)
            first, second = np.divmod(np.arange(low * rows.size, high * rows.size), rows.size)
            other = {**numbers, "#U": taken(rows.state, second)}
            block = Rows(taken(rows.state, first), len(first))
            if (row := _first_row(self._condition, other, block, 0)) is not None:
                return int(first[row]), int(second[row])
        return ()


def _first_row(condition: Node, values: Mapping[str, Any], rows: Rows, position: int) -> int | None:
    mask = on_rows(condition).holds({**values, TREE: rows.state}, rows.size)
    return position + int(mask.argmax()) if mask.any() else None
