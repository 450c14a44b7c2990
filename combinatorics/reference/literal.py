"""The literal definitions: slow counterparts of the fast routines, written from the papers.

They share no formula with the rest of the library: shapes come from adding a leaf in every
possible way, and indices from lists of vertices and leaves. They are the ground truth for
`verify`, for counterexamples and for the tests.

>>> [value(built_in("sackin"), tree) for tree in all_shapes(5)]
[14, 13, 12]
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations, pairwise, permutations
from typing import Any

from combinatorics.exact.logarithms import Log2, log2
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import Fold
from combinatorics.indices.table import built_in
from combinatorics.language import Function, Node
from combinatorics.reference.plain import Plain, Variables, tidy
from combinatorics.reference.plain_logarithms import PlainLog, plain_log2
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


def _cherries(t: Anatomy) -> int:
    return sum(x[:-1] == y[:-1] for x, y in combinations(t.leaves, 2))


def _widths(t: Anatomy) -> list[int]:
    return [sum(len(v) == depth for v in t.subtree) for depth in range(t.height_of(()) + 1)]


def _weighted_l1(t: Anatomy) -> Number:
    def expected(z: int) -> Fraction:
        return Fraction(2 * t.n, (t.n - 1) * z * (z + 1)) if z < t.n else Fraction(1, t.n - 1)

    seen = Counter(t.size[v] for v in t.inner)
    return sum(z * abs(Fraction(seen[z], t.n - 1) - expected(z)) for z in range(2, t.n + 1))


def _colijn_plazzotta(t: Anatomy) -> int:
    """The pairs x >= y of ranks are numbered in turn, from 2."""
    rank = dict.fromkeys(t.leaves, 1)
    for v in reversed(t.inner):
        y, x = sorted(rank[(*v, i)] for i in (0, 1))
        rank[v] = 1 + math.comb(x, 2) + y
    return rank[()]


def _fusco(t: Anatomy, prime: bool) -> list[Fraction]:
    found = []
    for side in (side for side in t.sides if sum(side) >= 4):
        size, half = sum(side), math.ceil(Fraction(sum(side), 2))
        correction = Fraction(size - 1, size) if prime and size % 2 == 0 else 1
        found.append(Fraction(max(side) - half, size - 1 - half) * correction)
    return found


def _automorphisms(t: Anatomy) -> int:
    """The ways to map the children of every vertex onto isomorphic ones."""
    children = ([t.text[(*v, i)] for i in (0, 1)] for v in t.inner)
    return math.prod(sum(list(image) == pair for image in permutations(pair)) for pair in children)


def _j1(t: Anatomy) -> PlainLog:
    """The mean entropy of the splits, each weighted by its leaves."""
    shares = [(x, Fraction(x, sum(side))) for side in t.sides for x in side]
    entropies = PlainLog.total(plain_log2(share) * -leaves for leaves, share in shares)
    return entropies / max(sum(map(sum, t.sides)), 1)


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
    "s_shape": lambda t: sum(plain_log2(t.size[v] - 1) for v in t.inner),
    "rogers": _rogers,
    "stairs1": lambda t: _mean(_rogers(t), t.n - 1),
    "cherries": _cherries,
    "quartet": lambda t: sum(t.balanced_quartets()),
    "average_depth": lambda t: _mean(_sackin(t), t.n),
    "height": lambda t: t.height_of(()),
    "symmetry_nodes": lambda t: sum(t.text[(*v, 0)] != t.text[(*v, 1)] for v in t.inner),
    "b1": lambda t: sum(Fraction(1, t.height_of(v)) for v in t.inner if v),
    "b2": lambda t: sum(Fraction(len(x), 2 ** len(x)) for x in t.leaves),
    "depth_variance": lambda t: _mean(
        sum((len(x) - _mean(_sackin(t), t.n)) ** 2 for x in t.leaves), t.n
    ),
    "furnas": lambda t: all_shapes(t.n).index(t.subtree[()]) + 1,
    "total_path": lambda t: sum(map(len, t.subtree)),
    "total_internal_path": lambda t: sum(map(len, t.inner)),
    "average_vertex_depth": lambda t: _mean(sum(map(len, t.subtree)), len(t.subtree)),
    "width": lambda t: max(_widths(t)),
    "width_difference": lambda t: max((y - x for x, y in pairwise(_widths(t))), default=0),
    "width_over_height": lambda t: _mean(max(_widths(t)), t.height_of(())),
    "area_per_pair": lambda t: _mean(
        sum(len(x) + len(y) - 2 * _shared(x, y) for x, y in combinations(t.leaves, 2)),
        math.comb(t.n, 2),
    ),
    "modified_cherries": lambda t: sum(
        all(x == y or x[:-1] != y[:-1] for y in t.leaves) for x in t.leaves
    ),
    "weighted_l1": _weighted_l1,
    "colijn_plazzotta": _colijn_plazzotta,
    "total_i": lambda t: sum(_fusco(t, False)),
    "mean_i": lambda t: _mean(sum(_fusco(t, False)), len(_fusco(t, False))),
    "total_i_prime": lambda t: sum(_fusco(t, True)),
    "mean_i_prime": lambda t: _mean(sum(_fusco(t, True)), len(_fusco(t, True))),
    "pitchforks": lambda t: sum(t.size[v] == 3 for v in t.inner),
    "automorphisms": _automorphisms,
    "j1": _j1,
}
_MOST_LEAVES = {"furnas": 16, "quartet": 60, "colijn_plazzotta": 20}


def has_literal_definition(fold: Fold) -> bool:
    return fold.name in DEFINITIONS and fold is built_in(fold.name)


class Literal(Plain):
    """A built-in index goes by its literal definition, and a user's by its formula as written.

    On a tree too large for that, a built-in index goes by its rule, and `by_rule` is set.
    """

    by_rule = False

    def called(self, function: Function, args: tuple[Any, ...]) -> Any:
        if not isinstance(function, Fold):
            return super().called(function, args)
        if has_literal_definition(function):
            if args[0].leaves <= _MOST_LEAVES.get(function.name, 500) and not self.by_rule:
                return _by_definition(function.name, args[0])
            self.by_rule = True
        return self.recalled(function, args)

    def definition(self, function: Function, args: tuple[Any, ...]) -> tuple[Node, Variables]:
        if not isinstance(function, Fold):
            return super().definition(function, args)
        (tree,) = args
        sides = dict(zip("LR", tree.children, strict=False))
        sizes = {size: side.leaves for size, side in zip("ab", tree.children, strict=False)}
        return function.body, {"T": tree, "n": tree.leaves, **sides, **sizes}


@lru_cache(maxsize=2**16)
def _by_definition(name: str, tree: Tree) -> Any:
    return tidy(DEFINITIONS[name](Anatomy(tree)))


def as_ours(value: Number) -> Number:
    """With the library's logarithm in the place of a plain one."""
    if not isinstance(value, PlainLog):
        return value
    return Log2.total(log2(m) * factor for m, factor in value.terms)


@lru_cache(maxsize=2**16)
def value(fold: Fold, tree: Tree) -> Number:
    """The value of an index by `Literal`, as one of the library's numbers."""
    literal = Literal()
    return as_ours(literal.finished(lambda: literal.called(fold, (tree,))))


def copies(tree: Tree, of_set: str) -> int:
    """How many trees of a set have this shape.

    Its symmetries act freely on the ways to order the children, to label the leaves, and to do
    that and order the inner vertices with each before those below it.
    """
    if of_set == "shapes":
        return 1
    t = Anatomy(tree)
    labellings = math.factorial(t.n)
    ways: int = {"ordered": 2 ** len(t.inner), "labelled": labellings, "ranked": labellings}[of_set]
    if of_set == "ranked":
        ways *= math.factorial(len(t.inner)) // math.prod(t.size[v] - 1 for v in t.inner)
    return ways // _automorphisms(t)
