"""The built-in indices on any rooted tree, from a list of its vertices.

These extend the folds to polytomies. They also serve large binary trees, on which a rule that
carries long fractions or a whole profile would be quadratic.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from combinatorics.exact.logarithms import Log2, log2
from combinatorics.exact.numbers import Number, divide, fraction_total, from_flint, total
from combinatorics.exact.scalar import Rational
from combinatorics.trees.tree import Tree, inner_vertices

if TYPE_CHECKING:
    from combinatorics.trees.phylogeny import Phylogeny

Shape: TypeAlias = "Tree | Phylogeny"
Nest = tuple["Nest", ...]


def _levels(shape: Shape) -> Counter[tuple[int, int, Rational]]:
    """How many vertices have each (depth, number of children, chance).

    A random walk from the root passes through the vertex with probability chance / 2^depth.
    """
    found: Counter[tuple[int, int, Rational]] = Counter()
    leaf: Nest = ()
    root = shape if isinstance(shape, Tree) else shape.fold(leaf, lambda *children: children)
    level: dict[object, tuple[Tree | Nest, Rational, int]] = {0: (root, 1, 1)}
    depth = 0
    while level:
        below: dict[object, tuple[Tree | Nest, Rational, int]] = {}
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


def _inner(
    shape: Shape, of: str, join: Callable[[tuple[int, ...]], int]
) -> Counter[tuple[int, ...]]:
    """How many inner vertices have children with each tuple of "leaves" or of "height"."""
    found: Counter[tuple[int, ...]] = Counter()

    def noted(*below: int) -> int:
        found[below] += 1
        return join(below)

    if isinstance(shape, Tree):
        for vertex, times in inner_vertices(shape):
            found[tuple(getattr(child, of) for child in vertex.children)] += times
    else:
        shape.fold(int(of == "leaves"), noted)
    return found


def sizes(shape: Shape) -> Counter[int]:
    """How many inner vertices have each number of leaves below them."""
    if isinstance(shape, Tree):
        found: Counter[int] = Counter()
        for (a, b), times in shape.splits().items():
            found[a + b] += times
        return found
    from combinatorics.trees.phylogeny import inner_sizes

    return Counter(inner_sizes(shape).tolist())


def over_sizes(term: Callable[[int, int], Number]) -> Callable[[Shape], Number]:
    """The sum of term(n_v, n) over the inner vertices v."""
    return lambda shape: total(k * term(m, shape.leaves) for m, k in sizes(shape).items())


def profile(shape: Shape) -> list[int]:
    """The number of vertices at each depth."""
    widths: Counter[int] = Counter()
    for (depth, _, _), times in _levels(shape).items():
        widths[depth] += times
    return list(widths.values())


def total_path(shape: Shape) -> int:
    return sum(depth * width for depth, width in enumerate(profile(shape)))


def total_internal_path(shape: Shape) -> int:
    return sum(depth * k for (depth, children, _), k in _levels(shape).items() if children)


def average_vertex_depth(shape: Shape) -> Number:
    return divide(total_path(shape), shape.leaves + sizes(shape).total())


def area_per_pair(shape: Shape) -> Number:
    """The edge above a vertex lies between each leaf below it and each other leaf."""
    n = shape.leaves
    paths = n * (n - 1) + sum(k * m * (n - m) for m, k in sizes(shape).items())
    return divide(paths, math.comb(n, 2) or 1)


def cherries(shape: Shape) -> int:
    return sum(
        k * math.comb(below.count(1), 2) for below, k in _inner(shape, "leaves", sum).items()
    )


def height(shape: Shape) -> int:
    return shape.height if isinstance(shape, Tree) else shape.fold(0, lambda *xs: max(xs) + 1)


def b1(shape: Shape) -> Number:
    heights: Counter[int] = Counter()
    for below, times in _inner(shape, "height", lambda xs: max(xs) + 1).items():
        heights[max(below) + 1] += times
    heights.pop(max(heights, default=0), None)  # the root
    return fraction_total(list(heights.values()), list(heights))


def b2(shape: Shape) -> Number:
    """The entropy of the walk is the sum over vertices of probability times log2(children)."""
    from flint import fmpq, fmpz, fmpz_poly

    by_depth: defaultdict[tuple[int, Rational], dict[int, int]] = defaultdict(dict)
    for (depth, children, chance), times in _levels(shape).items():
        if children:
            by_depth[children, chance][depth] = times
    terms = []
    for (children, chance), counts in by_depth.items():
        deepest = max(counts)
        top = fmpz_poly([counts.get(d, 0) for d in range(deepest, min(counts) - 1, -1)])(2)
        weight = from_flint(fmpq(top * chance.numerator, fmpz(2) ** deepest * chance.denominator))
        terms.append(weight if children == 2 else weight * log2(children))
    return total(terms)


def j1(shape: Shape) -> Number | float:
    """The index J^1 of Lemant, Le Sueur, Manojlović and Noble, with leaves of size 1.

    An inner vertex with d children scores the entropy, to base d, of the shares of its leaves that
    they have. J^1 is the mean score, with each vertex weighted by its leaves. A division by
    log2(d) that has no exact result makes it a float.

    >>> from combinatorics.trees.phylogeny import parse_trees
    >>> [j1(tree) for tree in parse_trees("(a,b,c); ((a,b),(c,d)); ((a,b),c,d);")]
    [1, 1.0, 0.9642630869047908]
    """
    n, weight = shape.leaves, sum(m * times for m, times in sizes(shape).items())
    if not getattr(shape, "polytomy", None):  # the entropies add up to n log2(n)
        return log2(n) * Fraction(n, weight) if n > 1 else 0
    shares: defaultdict[int, Counter[int]] = defaultdict(
        Counter
    )  # by d: the factor of each log2(m)
    for below, times in _inner(shape, "leaves", sum).items():
        shares[len(below)][sum(below)] += times * sum(below)
        for m in below:
            shares[len(below)][m] -= times * m
    scores = [
        _in_base(Log2.total(log2(m) * Fraction(k, weight) for m, k in factors.items()), d)
        for d, factors in shares.items()
    ]
    return math.fsum(scores) if float in map(type, scores) else total(scores)


def _in_base(value: Log2, base: int) -> Number | float:
    """value / log2(base), exactly if that is rational or the base is a power of two."""
    unit = log2(base)
    prime, exponent = max(unit.powers.items())
    ratio = divide(value.powers.get(prime, 0), exponent)
    quotient: Number | float = ratio if value == unit * ratio else value / unit
    return quotient


def depth_variance(shape: Shape) -> Number:
    depths = [(depth, k) for (depth, children, _), k in _levels(shape).items() if not children]
    n, first, second = (sum(k * depth**power for depth, k in depths) for power in (0, 1, 2))
    return divide(int(n * second - first**2), int(n**2))


def symmetry_nodes(shape: Shape) -> int:
    """For binary trees."""
    vertices = inner_vertices(shape if isinstance(shape, Tree) else shape.tree())
    return sum(k for v, k in vertices if v.children[0] != v.children[1])


def automorphisms(shape: Shape) -> int:
    """Equal subtrees of one vertex may be permuted."""
    numbers: dict[tuple[int, ...], int] = {}

    def join(*below: tuple[int, int]) -> tuple[int, int]:
        kinds = tuple(sorted(kind for kind, _ in below))
        orders = [*map(math.factorial, Counter(kinds).values()), *(order for _, order in below)]
        return numbers.setdefault(kinds, len(numbers) + 1), math.prod(orders)

    return shape.fold((0, 1), join)[1]


def fusco(prime: bool, mean: bool) -> Callable[[Shape], Number]:
    """The total or mean of I or I' over the vertices with two children and four leaves or more."""

    def values(shape: Shape) -> Iterator[tuple[Rational, int]]:
        for below, times in _inner(shape, "leaves", sum).items():
            if len(below) == 2 and (n := sum(below)) >= 4:
                value = divide(max(below) - (n + 1) // 2, n // 2 - 1)
                yield value * Fraction(n - 1, n) if prime and n % 2 == 0 else value, times

    def index(shape: Shape) -> Number:
        found = list(values(shape))
        count = sum(times for _, times in found) if mean else 1
        return total(divide(value * times, count) for value, times in found)

    return index
