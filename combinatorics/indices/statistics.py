"""Statistics of a tree that are not sums of tolls."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz, fmpz_poly

from combinatorics.exact.logarithms import log2
from combinatorics.exact.numbers import (
    Number,
    ceil_log2,
    divide,
    fraction_total,
    from_flint,
    total,
)
from combinatorics.families.family import shapes
from combinatorics.trees.convert import as_shape, as_tree
from combinatorics.trees.phylogeny import Phylogeny
from combinatorics.trees.tree import Tree, inner_vertices

Shape = Tree | Phylogeny


@dataclass(frozen=True, eq=False, repr=False)
class Statistic:
    """A number that a shape has. `extremes(n)` gives its least and greatest value, if known."""

    name: str
    about: str
    kind: str
    measure: Callable[[Shape], Number]
    on_polytomies: bool
    extremes: Callable[[int], tuple[Number, Number]] | None = None

    def __call__(self, tree: Any) -> Number:
        return self.measure(as_shape(tree))

    def __reduce__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Statistic {self.name}: {self.about}>"


def _vertices(shape: Shape) -> Counter[tuple[int, int, int | Fraction]]:
    """How many vertices have each (depth, number of children, chance).

    A random walk from the root passes through the vertex with probability chance / 2^depth.
    """
    found: Counter[tuple[int, int, int | Fraction]] = Counter()
    root = shape if isinstance(shape, Tree) else shape.fold((), lambda *children: children)
    level: dict[Any, tuple[Any, Any, int]] = {0: (root, 1, 1)}
    depth = 0
    while level:
        below: dict[Any, tuple[Any, Any, int]] = {}
        for vertex, chance, times in level.values():
            children = vertex.children if isinstance(vertex, Tree) else vertex
            found[depth, len(children), chance] += times
            if len(children) > 2:
                chance = chance * Fraction(2, len(children))
            for child in children:
                key = id(child), chance
                below[key] = child, chance, times + (below[key][2] if key in below else 0)
        level, depth = below, depth + 1
    return found


def _height(shape: Shape) -> int:
    return shape.height if isinstance(shape, Tree) else shape.fold(0, lambda *xs: max(xs) + 1)


def _b1(shape: Shape) -> Number:
    heights: Counter[int] = Counter()

    def join(*below: int) -> int:
        heights[max(below) + 1] += 1
        return max(below) + 1

    if isinstance(shape, Tree):
        for vertex, times in inner_vertices(shape):
            heights[vertex.height] += times
    else:
        shape.fold(0, join)
    heights.pop(max(heights, default=0), None)  # the root
    return fraction_total(list(heights.values()), list(heights))


def _b2(shape: Shape) -> Number:
    """The entropy of the walk is the sum over vertices of probability times log2(children)."""
    by_depth: defaultdict[tuple[int, int | Fraction], dict[int, int]] = defaultdict(dict)
    for (depth, children, chance), times in _vertices(shape).items():
        if children:
            by_depth[children, chance][depth] = times
    terms = []
    for (children, chance), counts in by_depth.items():
        deepest = max(counts)
        top = fmpz_poly([counts.get(d, 0) for d in range(deepest, min(counts) - 1, -1)])(2)
        weight = from_flint(fmpq(top * chance.numerator, fmpz(2) ** deepest * chance.denominator))
        terms.append(weight if children == 2 else weight * log2(children))
    return total(terms)


def _depth_variance(shape: Shape) -> Number:
    depths = [(depth, k) for (depth, children, _), k in _vertices(shape).items() if not children]
    n, first, second = (sum(k * depth**power for depth, k in depths) for power in (0, 1, 2))
    return divide(n * second - first**2, n**2)  # type: ignore[no-any-return]


def _symmetry_nodes(shape: Shape) -> int:
    return sum(k for v, k in inner_vertices(as_tree(shape)) if v.children[0] != v.children[1])


def _b2_extremes(n: int) -> tuple[Number, Number]:
    h = n.bit_length() - 1
    return 2 - divide(4, 2**n), h - 1 + divide(n, 2**h)


height = Statistic(
    "height", "the greatest depth", "imbalance", _height, True, lambda n: (ceil_log2(n), n - 1)
)
symmetry_nodes = Statistic(
    "symmetry_nodes",
    "the number of inner vertices whose two subtrees differ",
    "imbalance",
    _symmetry_nodes,
    False,
    lambda n: (n.bit_count() - 1, max(n - 2, 0)),
)
b1 = Statistic("b1", "the sum of 1/height over inner vertices but the root", "balance", _b1, True)
b2 = Statistic(
    "b2", "the entropy in bits of a random walk to a leaf", "balance", _b2, True, _b2_extremes
)
depth_variance = Statistic(
    "depth_variance", "the variance of the leaf depths", "imbalance", _depth_variance, True
)
furnas = Statistic(
    "furnas",
    "the Furnas rank, 1 for the caterpillar",
    "balance",
    lambda shape: shapes(shape.leaves).rank(as_tree(shape)),
    False,
    lambda n: (1, shapes(n).count()),
)
STATISTICS = {s.name: s for s in (height, symmetry_nodes, b1, b2, depth_variance, furnas)}
