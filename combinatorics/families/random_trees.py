"""Random trees under a model."""

import random
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate

from combinatorics.counting.models import SHAPES, UNIFORM, YULE, Model, model_named
from combinatorics.exact.numbers import brief, leaf_count, long, whole
from combinatorics.families.family import shapes
from combinatorics.runtime import limits, progress
from combinatorics.runtime.recursion import Call, unwind
from combinatorics.trees.tree import LEAF, Tree


def _by_splits(n: int, part: Callable[[int], int]) -> Tree:
    """part(m) draws the size of one subtree of a tree with m leaves."""

    def grow(m: int) -> Call[Tree]:
        if m == 1:
            return LEAF
        left = part(m)
        return Tree((yield grow(left)), (yield grow(m - left)))

    return unwind(grow(n))


@lru_cache(maxsize=2048)
def _thresholds(model: Model, n: int) -> list[int]:
    """Whole numbers whose steps are in proportion to the chances of b = 1..n/2."""
    chances = model.joins(n)[1:]
    common = long(1)
    for chance in chances:
        common = common.lcm(chance.denominator)
    shares = ((x * common).numerator * (1 if 2 * b == n else 2) for b, x in enumerate(chances, 1))
    return list(accumulate(map(int, shares)))


def _grown(n: int, model: Model, chance: random.Random) -> Tree:
    def part(m: int) -> int:
        if model == YULE:  # the size of the left subtree is uniform
            return chance.randrange(1, m)
        ends = _thresholds(model, m)
        return bisect_right(ends, chance.randrange(ends[-1])) + 1

    return _uniform(n, chance) if model == UNIFORM else _by_splits(n, part)


def _uniform(n: int, chance: random.Random) -> Tree:
    """Each new leaf is hung from a uniformly random edge, the one above the root included."""
    # An edge is a place in this list, and holds the vertex below it: 0 for a leaf, else the
    # place of the first of its two edges.
    below = [0]
    for _ in range(n - 1):
        edge = chance.randrange(len(below))
        below += below[edge], 0
        below[edge] = len(below) - 2

    def build(vertex: int) -> Call[Tree]:
        if not vertex:
            return LEAF
        return Tree((yield build(below[vertex])), (yield build(below[vertex + 1])))

    return unwind(build(below[0]))


def random_trees(n: int, k: int = 1, model: str = "shapes", seed: int | None = None) -> list[Tree]:
    """k independent random trees with n leaves.

    The model is "shapes" (each shape as likely), "yule", "uniform" (each labelled tree),
    Aldous's "beta:B" or Ford's "alpha:A".

    >>> random_trees(30, 2, "yule", seed=1) == random_trees(30, 2, "yule", seed=1)
    True
    """
    if (chosen := model_named(model)) == SHAPES:
        return shapes(n).sample(k, seed)
    n, k = leaf_count(n), whole(k, "the size of a sample", 0)
    limits.SAMPLED.enforce(n * k, f"cannot draw {brief(k)} trees with {brief(n)} leaves")
    if chosen.parameter is not None:
        limits.SPLIT_CHANCES.enforce(n, f"cannot draw {brief(n)} leaves under {chosen.name}")
    chance, trees = random.Random(seed), []
    for done in range(k):
        progress.report("drawing trees", done, k)
        trees.append(_grown(n, chosen, chance))
    return trees
