"""The trees with n leaves whose every split is allowed by a rule."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from combinatorics.counting.optima.allowed_splits import ALL_SHAPES, AllowedSplits, how_many
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, leaf_count, whole
from combinatorics.families import listing
from combinatorics.runtime import limits
from combinatorics.runtime.recursion import Call, unwind
from combinatorics.trees.convert import as_tree
from combinatorics.trees.enumeration import joins
from combinatorics.trees.special import grower
from combinatorics.trees.tree import LEAF, Split, Tree

_KEPT = 2**14


def _checked(splits: Callable[[int], Iterable[Split]]) -> AllowedSplits:
    @lru_cache(maxsize=4096)
    def parts(n: int) -> Sequence[int]:
        pairs = [(whole(a, "a split"), whole(b, "a split")) for a, b in splits(n)]
        if not pairs or any(a + b != n or min(a, b) < 1 for a, b in pairs):
            raise InputError(
                f"the rule must give one or more splits (a, b) with a + b = {brief(n)}"
            )
        return sorted({min(pair) for pair in pairs})

    return AllowedSplits(parts)


class Family:
    """The trees with n leaves in which every subtree with m leaves has a split in `splits(m)`.

    Trees come in Furnas order. Ranks count from 1, and positions in `family[i]` from 0.
    Iteration is lazy and needs no count. Use `count()`, not `len`: counts outgrow `len`.

    >>> near_halves = Family(7, lambda m: [(m - b, b) for b in range(1, m) if abs(m - 2*b) <= 2])
    >>> near_halves.count(), near_halves.rank(near_halves[-1])
    (2, 2)
    """

    def __init__(self, n: int, splits: Callable[[int], Iterable[Split]] | AllowedSplits) -> None:
        self.n = leaf_count(n)
        self._rule = splits if isinstance(splits, AllowedSplits) else _checked(splits)

    def count(self) -> int:
        """The number of trees."""
        return self._rule.count(self.n)

    def partitions(self) -> list[Split]:
        """The allowed root splits (a, b), a rising."""
        parts = self._parts()
        size = how_many(parts)
        limits.PARTITIONS.enforce(size, f"there are {brief(size)} partitions")
        limits.OUTPUT_DIGITS.enforce(size * self.n.bit_length() // 2, f"{size} long partitions")
        return [(self.n - b, b) for b in reversed(parts)]

    def __contains__(self, tree: object) -> bool:
        if isinstance(tree, str | tuple) or hasattr(tree, "polytomy"):
            tree = as_tree(tree)
        return isinstance(tree, Tree) and tree.leaves == self.n and self._holds(tree)

    def _holds(self, tree: Tree) -> bool:
        return all(b in self._rule.parts(a + b) for a, b in tree.splits())

    def _parts(self) -> Sequence[int]:
        return self._rule.parts(self.n) if self.n > 1 else ()

    def __iter__(self) -> Iterator[Tree]:
        self._check_height()
        parts = lru_cache(maxsize=4096)(self._rule.parts)
        first = grower(lambda m: parts(m)[0])
        last = {1: LEAF}

        def successor(tree: Tree) -> Call[Tree | None]:
            n = tree.leaves
            if n in last and tree == last[n]:
                return None
            larger, smaller = tree.children
            if following := (yield successor(larger)):
                return Tree(following, smaller)
            if following := (yield successor(smaller)):
                return Tree(
                    following if 2 * smaller.leaves == n else first(larger.leaves), following
                )
            if later := parts(n)[parts(n).index(smaller.leaves) + 1 :]:
                return Tree(first(n - later[0]), first(later[0]))
            last[n] = tree
            return None

        def onwards(tree: Tree | None) -> Iterator[Tree]:
            while tree:
                yield tree
                tree = unwind(successor(tree))

        if self.n == 1:
            yield LEAF
        for b in parts(self.n) if self.n > 1 else ():
            # The larger subtrees come round again for each smaller one, so the first are kept.
            kept: list[Tree] = []
            rest = onwards(first(self.n - b))
            for i, smaller in enumerate(onwards(first(b))):
                equal = 2 * b == self.n
                yield from (Tree(larger, smaller) for larger in kept[i if equal else 0 :])
                if i and len(kept) == _KEPT:
                    rest = onwards(smaller if equal and i >= _KEPT else unwind(successor(kept[-1])))
                for larger in rest:
                    if len(kept) < _KEPT:
                        kept.append(larger)
                    yield Tree(larger, smaller)

    def rank(self, tree: Tree) -> int:
        """The place of `tree` in the family, from 1."""
        if (tree := as_tree(tree)) not in self:
            raise InputError(f"{tree!r} is not in this family")
        return self._before(tree) + 1

    def _before(self, tree: Tree) -> int:
        self.count()
        count = lru_cache(maxsize=None)(self._rule.count)

        def join(larger: Split, smaller: Split) -> Split:
            (a, y), (b, x) = larger, smaller
            position = x * count(a) + y - (x * (x + 1) // 2 if a == b else 0)
            for earlier in self._rule.parts(a + b):
                if earlier == b:
                    break
                position += count(a + b - earlier) * count(earlier)
            return a + b, position

        return tree.fold((1, 0), join)[1]

    def unrank(self, rank: int) -> Tree:
        """The tree of this rank, from 1."""
        if not 1 <= (rank := whole(rank, "a rank")) <= self.count():
            raise InputError(f"a rank lies in 1..{brief(self.count())}, unlike {brief(rank)}")
        return next(self._trees_at([rank - 1]))

    def __getitem__(self, position: int) -> Tree:
        if not -self.count() <= (position := whole(position, "a position")) < self.count():
            raise IndexError(f"the family has {brief(self.count())} trees")
        return self.unrank(position % self.count() + 1)

    def sample(self, k: int = 1, seed: int | None = None) -> list[Tree]:
        """k independent, uniformly random trees. A seed makes them the same on every run."""
        k = whole(k, "the size of a sample", 0)
        limits.SAMPLED.enforce(k * min(self.n, 10**4), f"cannot draw {brief(k)} trees")
        if k and not self.count():
            raise InputError("there is no tree to draw: none meets the condition")
        return list(self._drawn(k, random.Random(seed)))

    def _drawn(self, k: int, chance: random.Random) -> Iterator[Tree]:
        count = self.count()
        return self._trees_at(chance.randrange(count) for _ in range(k))

    def _trees_at(self, positions: Iterable[int]) -> Iterator[Tree]:
        self._check_height()
        count = lru_cache(maxsize=None)(self._rule.count)
        built = {(1, 0): LEAF}

        def build(n: int, position: int) -> Call[Tree]:
            if (key := (n, position)) not in built:
                for b in self._rule.parts(n):
                    size = joins(count(n - b), count(b), 2 * b == n)
                    if position < size:
                        break
                    position -= size
                if 2 * b == n:
                    x = count(b) - 1 - (math.isqrt(8 * (size - 1 - position) + 1) - 1) // 2
                    y = position - x * count(b) + x * (x + 1) // 2
                else:
                    x, y = divmod(position, count(n - b))
                built[key] = Tree((yield build(n - b, y)), (yield build(b, x)))
            return built[key]

        return (unwind(build(self.n, position)) for position in positions)

    def _check_height(self) -> None:
        if self.n > limits.CATERPILLAR.most and self._rule.parts(self.n - 1)[0] == 1:
            if self._rule.parts(self.n)[0] == 1:
                raise limits.CATERPILLAR.error(f"cannot build {brief(self.n)} leaves")

    def __repr__(self) -> str:
        return f"<Family of trees with {brief(self.n)} leaves>"


def trees_at(family: Family, positions: Iterable[int]) -> Iterator[Tree]:
    """The trees at many positions, sharing the work on their subtrees."""
    return family._trees_at(positions)


def newick_of(family: Family) -> Iterator[bytes] | None:
    """The lines of all its trees, many at a time, if there is a quick way to them."""
    is_ruled = type(family) is Family and family.n <= listing.MOST_LEAVES
    return listing.newick_lines(family._rule, family.n) if is_ruled else None


def shape_at(n: int, position: int) -> Tree:
    return next(trees_at(shapes(n), [position]))


def shapes(n: int) -> Family:
    """All shapes with n leaves. Rank 1 is the caterpillar, the last is maximally balanced.

    >>> shapes(51).count()
    124115016908960463
    """
    return Family(n, ALL_SHAPES)
