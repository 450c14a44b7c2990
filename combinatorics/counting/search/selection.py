"""The trees themselves that meet a condition: in Furnas order, by rank and at random.

The trees are never all listed, unless the condition needs a sweep. A tally knows which joins of
smaller states lead to each state, so the trees in some of its rows can be built from the root down.

>>> from combinatorics.counting.tallies.tally import Pruning
>>> from combinatorics.indices.table import built_in
>>> tally = Tally((built_in("height"),), SHAPES, Pruning())
>>> heights = tally.rows(5).state[built_in("height")]
>>> Tallied(tally, 5, heights.array == 3).following(None).newick()
'(((,),(,)),);'
"""

import random
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from combinatorics.counting.models import SHAPES
from combinatorics.counting.optima.allowed_splits import AllowedSplits
from combinatorics.counting.planner import Plan
from combinatorics.counting.states import Rows, on_rows, taken
from combinatorics.counting.tallies.kept_tables import sweep_of, tally_of
from combinatorics.counting.tallies.tally import Tally
from combinatorics.counting.tallies.validity import read_in
from combinatorics.exact.columns import Array, groups, objects
from combinatorics.exact.numbers import Number
from combinatorics.exact.vectorise import concatenate
from combinatorics.indices.fold import carried
from combinatorics.indices.lowering import TREE
from combinatorics.language import Node
from combinatorics.runtime import limits
from combinatorics.runtime.recursion import Call, unwind
from combinatorics.trees.enumeration import shapes_before
from combinatorics.trees.tree import LEAF, Tree

Allowed = frozenset[int]  # rows of a tally, all for one size
Found = tuple[Tree, int] | None  # a tree and its row


class Ruled(NamedTuple):
    """The trees whose every split obeys a rule."""

    rule: AllowedSplits
    n: int

    def parts(self) -> Sequence[int]:
        return self.rule.parts(self.n) if self.n > 1 else ()


class Tallied:
    """The trees whose state is in some rows of a tally."""

    def __init__(self, tally: Tally, n: int, mask: Array) -> None:
        self.tally, self.n = tally, n
        self.rows = frozenset((np.flatnonzero(mask) + tally.starts[n]).tolist())
        self._joins = lru_cache(maxsize=256)(self._stored_joins)
        self._ways = lru_cache(maxsize=2**14)(self._ways_into)
        self._first: dict[tuple[int, Allowed], Found] = {}
        self._row: dict[Tree, int] = {LEAF: 0}

    def _stored_joins(self, n: int) -> Array:
        """Five rows: b, the larger and smaller subtree's row, twins, and the join's own row."""
        tally, span, found = self.tally, self.tally.span(n), [np.zeros((5, 0), dtype=np.int32)]
        stored, size = taken(tally.state, span), span.stop - span.start
        for joins in tally.joins(n) if size else ():
            columns = [concatenate([stored[fold], joins.state[fold]]) for fold in tally.folds]
            first, places = (
                groups(columns) if columns else (np.zeros(1, int), np.zeros(1 + len(joins.b), int))
            )
            target = first[places[size:]]
            found.append(
                np.stack([*joins[:4], target + span.start])[:, target < size].astype(np.int32)
            )
        return np.concatenate(found, axis=1)

    def _into(self, n: int, allowed: Allowed) -> Array:
        joins = self._joins(n)
        return joins[:, np.isin(joins[4], list(allowed))]

    def _ways_into(self, n: int, allowed: Allowed) -> dict[int, dict[int, dict[int | None, int]]]:
        """By b, the smaller subtree's row, and the larger one's (None for its twin): the row."""
        ways: dict[int, dict[int, dict[int | None, int]]] = {}
        for b, i, j, twins, target in self._into(n, allowed).T.tolist():
            ways.setdefault(b, {}).setdefault(j, {})[None if twins else i] = target
            if 2 * b == n and not twins:
                ways[b].setdefault(i, {})[j] = target
        return dict(sorted(ways.items()))

    def parts(self) -> Sequence[int]:
        """The sizes b of the smaller subtrees at the root, rising."""
        joins = self._into(self.n, self.rows) if self.n > 1 else np.zeros((5, 0), int)
        return sorted(set(joins[0][self._sizes(joins, self.tally.weights) != 0].tolist()))

    def following(self, tree: Tree | None) -> Tree | None:
        """The next after a tree that was given before, or the first."""
        found = unwind(self._after(self.n, self.rows, tree))
        return found and found[0]

    def _after(self, n: int, allowed: Allowed, last: Tree | None) -> Call[Found]:
        """The first tree in one of these rows that comes after `last`."""
        if n == 1 or not allowed:
            return (LEAF, 0) if allowed and not last else None
        if last is None and (n, allowed) in self._first:
            return self._first[n, allowed]
        found = None
        for b, ways in self._ways(n, allowed).items():
            if last is None or b >= last.children[1].leaves:
                resumed = last.children if last and b == last.children[1].leaves else None
                if found := (yield self._on_split(n - b, b, ways, resumed)):
                    self._row[found[0]] = found[1]
                    break
        if last is None:
            self._first[n, allowed] = found
        return found

    def _on_split(
        self, a: int, b: int, ways: dict[int, dict[int | None, int]], last: Sequence[Tree] | None
    ) -> Call[Found]:
        open_rows = frozenset(ways)
        after, smaller = (last[0], (last[1], self._row[last[1]])) if last else (None, None)
        smaller = smaller or (yield self._after(b, open_rows, None))
        while smaller:
            R, partners = smaller[0], ways.get(smaller[1], {})
            if None in partners and not after:
                return Tree(R, R), partners[None]
            rows = frozenset(row for row in partners if row is not None)
            if larger := (yield self._after(a, rows, after or (R if a == b else None))):
                return Tree(larger[0], R), partners[larger[1]]
            if not after:  # so no later tree of this row has a partner either
                open_rows -= {smaller[1]}
            after, smaller = None, (yield self._after(b, open_rows, R))
        return None

    def _sizes(self, joins: Array, counts: Array) -> Array:
        """How many trees each join stands for, if each row has so many."""
        _, i, j, twins, _ = joins
        apart = np.where(i == j, counts[i] * (counts[i] - 1) // 2, counts[i] * counts[j])
        return np.asarray(np.where(twins, counts[i], apart))

    def before(self, tree: Tree) -> int:
        """How many come before any shape with n leaves."""
        counts = self.tally.weights

        def join(
            larger: tuple[Tree, Array, int], smaller: tuple[Tree, Array, int]
        ) -> tuple[Tree, Array, int]:
            """A subtree, how many trees of each row for its size come before it, and its row."""
            (L, before_L, row_L), (R, before_R, row_R) = larger, smaller
            n, size = L.leaves + R.leaves, R.leaves
            joins, earlier = self._joins(n), objects([0] * len(counts))
            np.add.at(earlier, (lower := joins[:, joins[0] < size])[4], self._sizes(lower, counts))
            _, i, j, twins, target = here = joins[:, joins[0] == size]
            if L.leaves > size:
                sizes = counts[i] * before_R[j] + np.where(j == row_R, before_L[i], 0)
            else:  # all pairs but those from R on; then R with the trees from R to before L
                between, partner = before_L - before_R, np.where(j == row_R, i, j)
                beside = np.where(
                    twins, int(L != R), between[partner] - ((partner == row_R) & (L != R))
                )
                sizes = self._sizes(here, counts) - self._sizes(here, counts - before_R)
                sizes += np.where((i == row_R) | (j == row_R), beside, 0)
            np.add.at(earlier, target, sizes)
            own = (i == max(row_L, row_R)) & (j == min(row_L, row_R)) & (twins == (L == R))
            return Tree(L, R), earlier, int(next(iter(target[own]), -1))

        _, earlier, _ = tree.fold((LEAF, objects([0] * len(counts)), 0), join)
        return int(sum(earlier[list(self.rows)]))

    def draw(self, chance: random.Random) -> Tree:
        counts = self.tally.weights

        def drawn(n: int, allowed: Allowed) -> Call[Tree]:
            if n == 1:
                return LEAF
            joins = self._into(n, allowed)
            ends = np.cumsum(self._sizes(joins, counts))
            b, i, j, twins, _ = joins[
                :, np.searchsorted(ends, chance.randrange(int(ends[-1])), "right")
            ].tolist()
            R = L = yield drawn(b, frozenset([j]))
            while not twins and (L := (yield drawn(n - b, frozenset([i])))) == R:
                continue
            return Tree(L, R)

        return unwind(drawn(self.n, self.rows))


class Swept(NamedTuple):
    """The shapes at some `positions` in Furnas order."""

    n: int
    positions: Array

    def parts(self) -> Sequence[int]:
        starts = [shapes_before(self.n, b) for b in range(1, self.n // 2 + 1)]
        return sorted(set(np.searchsorted(starts, self.positions, "right").tolist()) - {0})


def _positions(condition: Node, numbers: dict[str, Number], rows: Rows, first: int) -> Array:
    mask = on_rows(condition).holds({**numbers, TREE: rows.state}, rows.size)
    return np.flatnonzero(mask) + first


def selection(plan: Plan) -> Ruled | Tallied | Swept:
    """The trees that meet the condition of a plan."""

    def tallied() -> Tallied | Swept:
        tally = tally_of(plan.folds, SHAPES, plan.pruning())
        state, size, _ = tally.rows(plan.n)
        return Tallied(
            tally, plan.n, on_rows(plan.condition).holds({**plan.numbers, TREE: state}, size)
        )

    def swept() -> Tallied | Swept:
        sweep = sweep_of(carried(read_in(plan.given)), None)
        sweep.refuse_beyond_reach(plan.n)
        found, size = [], 0
        for block in sweep.each_block(plan.n, partial(_positions, plan.given, plan.numbers)):
            limits.SELECTED.enforce(size := size + len(block), "too many trees meet the condition")
            found.append(block)
        return Swept(plan.n, np.concatenate(found))

    if plan.is_empty:
        return Swept(plan.n, np.zeros(0, dtype=np.int64))
    return plan.first_of(tallied, swept) if plan.conditions else Ruled(plan.rule, plan.n)
