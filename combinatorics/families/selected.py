"""The family of the trees that meet any condition.

The planner counts it, and `counting.selection` finds its trees.

>>> from combinatorics.indices.fold import reading
>>> from combinatorics.indices.lowering import SIZE
>>> from combinatorics.indices.table import built_in
>>> from combinatorics.language import Constant, compared
>>> low = compared(reading(built_in("height"), TREE), "<=", Constant(4))
>>> family_of(Plan(Constant(1), low, {SIZE.name: 8}, trust=True)).count()
8
"""

import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from combinatorics.counting.models import SHAPES
from combinatorics.counting.optima.allowed_splits import ALL_SHAPES
from combinatorics.counting.planner import Plan
from combinatorics.counting.search.selection import Ruled, Swept, Tallied, selection
from combinatorics.families.family import Family, shapes, trees_at
from combinatorics.indices.lowering import TREE
from combinatorics.language import compiled
from combinatorics.trees.tree import Tree


class Selected(Family):
    """It is counted by the planner. Only listing, ranking and sampling need its `selection`."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.n, ALL_SHAPES)
        self._plan = plan

    @cached_property
    def _count(self) -> int:
        return int(self._plan.answer("count", SHAPES).result())

    @cached_property
    def _chosen(self) -> Tallied | Swept:
        chosen = selection(self._plan)
        assert not isinstance(chosen, Ruled)
        return chosen

    def count(self) -> int:
        return self._count

    def _parts(self) -> Sequence[int]:
        return self._chosen.parts()

    def _holds(self, tree: Tree) -> bool:
        return bool(compiled(self._plan.given)(self._plan.numbers | {TREE: tree}))

    def __iter__(self) -> Iterator[Tree]:
        if isinstance(chosen := self._chosen, Swept):
            yield from self._trees_at(range(len(chosen.positions)))
            return
        tree = None
        while tree := chosen.following(tree):
            yield tree

    def _before(self, tree: Tree) -> int:
        if isinstance(chosen := self._chosen, Swept):
            return bisect_left(chosen.positions, shapes(self.n).rank(tree) - 1)
        return chosen.before(tree)

    def _trees_at(self, positions: Iterable[int]) -> Iterator[Tree]:
        if isinstance(chosen := self._chosen, Swept):
            return trees_at(shapes(self.n), (int(chosen.positions[i]) for i in positions))
        return map(self._tree_at, positions)

    def _tree_at(self, position: int) -> Tree:
        """The last of all shapes that has no more than `position` of these before it."""
        if position < 1000:
            return next(tree for i, tree in enumerate(self) if i == position)
        every = shapes(self.n)
        low, high = 0, every.count() - 1
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (
                (middle, high) if self._before(every[middle]) <= position else (low, middle - 1)
            )
        return every[low]

    def _drawn(self, k: int, chance: random.Random) -> Iterator[Tree]:
        if isinstance(chosen := self._chosen, Swept):
            return super()._drawn(k, chance)
        return (chosen.draw(chance) for _ in range(k))


def family_of(plan: Plan) -> Family:
    return Selected(plan) if plan.conditions or plan.is_empty else Family(plan.n, plan.rule)
