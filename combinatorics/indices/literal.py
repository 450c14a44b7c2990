"""Slow twins of the fast routines, written straight from the definitions.

They share no formula with the rest of the library: shapes come from adding a leaf in every
possible way, and indices from lists of vertices and leaves. They are the ground truth for
`verify`, for counterexamples and for the tests.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any

from combinatorics.exact.logarithms import log2
from combinatorics.indices.index import (
    Index,
    rescaled,
    toll_at,
)
from combinatorics.indices.names import Measure
from combinatorics.trees.tree import LEAF, Tree

Path = tuple[int, ...]


def _with_one_more_leaf(tree: Tree) -> Iterator[Tree]:
    yield Tree(tree, LEAF)
    for child, sibling in zip(tree.children, tree.children[::-1], strict=True):
        yield from (Tree(grown, sibling) for grown in _of_subtree(child))


@lru_cache(maxsize=2**18)
def _of_subtree(tree: Tree) -> set[Tree]:
    return set(map(_one_copy, _with_one_more_leaf(tree)))


@lru_cache(maxsize=2**19)
def _one_copy(tree: Tree) -> Tree:
    """One object for each shape, since equal trees compare fastest when they share subtrees."""
    return tree


@lru_cache(maxsize=32)
def all_shapes(n: int) -> list[Tree]:
    """Every shape with n leaves, for small n."""
    if n == 1:
        return [LEAF]
    return sorted({grown for tree in all_shapes(n - 1) for grown in _of_subtree(tree)})


class Anatomy:
    """A tree spelt out. A vertex is its path from the root: 0 to T_a and 1 to T_b."""

    def __init__(self, tree: Tree) -> None:
        self.subtree: dict[Path, Tree] = {}
        self.leaves: list[Path] = []
        self.inner: list[Path] = []
        stack: list[tuple[Path, Tree]] = [((), tree)]
        while stack:
            path, below = stack.pop()
            self.subtree[path] = below
            (self.inner if below.children else self.leaves).append(path)
            stack += [((*path, i), child) for i, child in enumerate(below.children)]
        self.n = len(self.leaves)
        self.size = dict.fromkeys(self.leaves, 1)
        for v in reversed(self.inner):
            self.size[v] = self.size[(*v, 0)] + self.size[(*v, 1)]
        self.sides = [(self.size[(*v, 0)], self.size[(*v, 1)]) for v in self.inner]

    @cached_property
    def text(self) -> dict[Path, str]:
        """Equal for two vertices exactly if their subtrees are isomorphic."""
        text = dict.fromkeys(self.leaves, "o")
        for v in reversed(self.inner):
            text[v] = "({})".format("".join(sorted((text[(*v, 0)], text[(*v, 1)]))))
        return text

    def height_of(self, v: Path) -> int:
        return max(len(x) for x in self.leaves if x[: len(v)] == v) - len(v)

    def balanced_quartets(self) -> Iterator[bool]:
        for w, x, y, z in combinations(self.leaves, 4):  # in planar order
            yield _shared(x, y) < min(_shared(w, x), _shared(y, z))


def _shared(x: Path, y: Path) -> int:
    """The depth of the last common ancestor of two leaves."""
    return next(i for i, (p, q) in enumerate(zip(x, y, strict=False)) if p != q)


def _mean(total: Any, count: int) -> Any:
    return Fraction(total) / count if count > 0 else 0


def _sackin(t: Anatomy) -> int:
    return sum(len(x) for x in t.leaves)


def _colless(t: Anatomy) -> int:
    return sum(abs(x - y) for x, y in t.sides)


def _rogers(t: Anatomy) -> int:
    return sum(x != y for x, y in t.sides)


DEFINITIONS: dict[str, Callable[[Anatomy], Any]] = {
    "sackin": _sackin,
    "colless": _colless,
    "na": lambda t: sum(map(max, t.sides)),
    "nb": lambda t: sum(map(min, t.sides)),
    "delta_cs": lambda t: _colless(t) - _sackin(t),
    "delta_sc": lambda t: _sackin(t) - _colless(t),
    "stairs2": lambda t: _mean(sum(Fraction(min(s), max(s)) for s in t.sides), t.n - 1),
    "quadratic_colless": lambda t: sum((x - y) ** 2 for x, y in t.sides),
    "corrected_colless": lambda t: _mean(_colless(t), math.comb(t.n - 1, 2)),
    "equal_weights_colless": lambda t: _mean(
        sum(Fraction(abs(x - y), x + y - 2) for x, y in t.sides if x + y > 2), t.n - 2
    ),
    "cophenetic": lambda t: sum(_shared(x, y) for x, y in combinations(t.leaves, 2)),
    "s_shape": lambda t: sum(log2(t.size[v] - 1) for v in t.inner),
    "rogers": _rogers,
    "stairs1": lambda t: _mean(_rogers(t), t.n - 1),
    "cherries": lambda t: sum(x[:-1] == y[:-1] for x, y in combinations(t.leaves, 2)),
    "quartet": lambda t: sum(t.balanced_quartets()),
    "average_depth": lambda t: _mean(_sackin(t), t.n),
    "height": lambda t: t.height_of(()),
    "symmetry_nodes": lambda t: sum(t.text[(*v, 0)] != t.text[(*v, 1)] for v in t.inner),
    "b1": lambda t: sum(Fraction(1, t.height_of(v)) for v in t.inner if v),
    "b2": lambda t: sum(Fraction(len(x), 2 ** len(x)) for x in t.leaves),
    "depth_variance": lambda t: _mean(
        sum((len(x) - _mean(_sackin(t), t.n)) ** 2 for x in t.leaves), t.n
    ),
}


def has_definition(measure: Measure, n: int) -> bool:
    """Whether `value` is quick enough for a tree with n leaves."""
    return n <= {"furnas": 16, "quartet": 60}.get(measure.name, 500)


def value(measure: Measure, tree: Tree) -> Any:
    """An index or statistic of a tree. For a user's own index, the toll is its definition."""
    if type(measure) is Index:
        tolls = [toll_at(measure, max(side), min(side)) for side in Anatomy(tree).sides]
        return rescaled(measure, sum(tolls), tree.leaves)
    if measure.name == "furnas":
        return all_shapes(tree.leaves).index(tree) + 1
    return DEFINITIONS[measure.name](Anatomy(tree))
