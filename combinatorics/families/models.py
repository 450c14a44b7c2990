"""Random trees under the three usual models."""

import random
from collections.abc import Callable

from combinatorics import limits, progress
from combinatorics.errors import look_up
from combinatorics.exact.numbers import brief, leaf_count, whole
from combinatorics.families.family import shapes
from combinatorics.recursion import Call, unwind
from combinatorics.trees.tree import LEAF, Tree

MODELS = ("shapes", "yule", "uniform")


def model_named(name: str) -> str:
    return look_up(name, {model: model for model in MODELS}, "model")


def _yule(n: int, chance: random.Random) -> Tree:
    """Under the Yule model the size of the left subtree is uniform on 1..n-1."""

    def grow(m: int) -> Call[Tree]:
        if m == 1:
            return LEAF
        left = chance.randrange(1, m)
        return Tree((yield grow(left)), (yield grow(m - left)))

    return unwind(grow(n))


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


_GROWERS: dict[str, Callable[[int, random.Random], Tree]] = {"yule": _yule, "uniform": _uniform}


def random_trees(n: int, k: int = 1, model: str = "shapes", seed: int | None = None) -> list[Tree]:
    """k independent random trees with n leaves.

    The model is "shapes" (each shape as likely), "yule", or "uniform" (each labelled tree).

    >>> random_trees(30, 2, "yule", seed=1) == random_trees(30, 2, "yule", seed=1)
    True
    """
    if (model := model_named(model)) == "shapes":
        return shapes(n).sample(k, seed)
    n, k = leaf_count(n), whole(k, "the size of a sample", 0)
    limits.SAMPLED.enforce(n * k, f"cannot draw {brief(k)} trees with {brief(n)} leaves")
    chance, trees = random.Random(seed), []
    for done in range(k):
        progress.report("drawing trees", done, k)
        trees.append(_GROWERS[model](n, chance))
    return trees
