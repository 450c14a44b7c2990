"""The built-in indices, each defined once.

To add one, write its record here and its literal definition in `literal`, which tests it.
A `toll` is added up over the splits. A `rule` is the body of I(T). Where a `scale` is 0 the value
is 0. The conventions are those of the R package treebalance.

>>> about("stairs2"), built_in("stairs2").kind
('b/a, the sum divided by n - 1', 'balance')
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from combinatorics.exact.integer_functions import harmonic
from combinatorics.exact.logarithms import log2
from combinatorics.exact.numbers import Number, divide, total
from combinatorics.exact.scalar import Scalar
from combinatorics.indices import polytomies
from combinatorics.indices.fold import VARIABLES, Fold
from combinatorics.indices.known import KNOWN
from combinatorics.indices.lowering import (
    TREE_FUNCTIONS,
    define,
    fold_in_python,
    furnas_rank,
    lowered,
    sum_of,
)
from combinatorics.indices.optima import Known
from combinatorics.indices.polytomies import Shape, fusco, over_sizes
from combinatorics.language import FUNCTIONS, Function, Names, Node, formula, parse, resolved


class InPython(NamedTuple):
    """A fold that carries a whole profile: join(of L, of R, a, b), then finish(profile, n)."""

    about: str
    leaf: Hashable
    join: Callable[..., Hashable]
    finish: Callable[..., Number]


class IndexRecord(NamedTuple):
    """`whole` gives the index from a whole tree; on any rooted tree, unless it is `binary`."""

    kind: str
    toll: str = ""
    rule: str | InPython = ""
    scale: str = ""
    whole: Callable[[Shape], Number | float] | None = None
    binary: bool = False


def _widths(x: Sequence[int], y: Sequence[int], a: int, b: int) -> tuple[int, ...]:
    return 1, *map(sum, zip_longest(x, y, fillvalue=0))


def _of_widths(about: str, finish: Callable[[Sequence[int]], Number]) -> IndexRecord:
    rule = InPython(about, (1,), _widths, lambda widths, n: finish(widths))
    return IndexRecord(BALANCE, rule=rule, whole=lambda shape: finish(polytomies.profile(shape)))


def _weighted_l1(sizes: Mapping[int, int], n: int) -> Number:
    """Start from a tree with no vertex but its root, then correct the sizes that occur."""
    if n < 3:
        return 0
    expected: dict[int, Scalar] = {z: divide(2 * n, z + 1) for z in sizes if z < n}
    changes = (abs(z * sizes[z] - x) - x for z, x in expected.items())
    return total(divide(x, n - 1) for x in (2 * n * harmonic(n) - 3 * n, *changes))


IMBALANCE, BALANCE = "imbalance", "balance"
_I = "(a - (n + 1)//2)/(n//2 - 1)"
_DIVIDED = "{0}(T)/{1} if {1} > 0 else 0"

ROWS = {
    "sackin": IndexRecord(IMBALANCE, "a + b", whole=over_sizes(lambda m, n: m)),
    "colless": IndexRecord(IMBALANCE, "a - b"),
    "na": IndexRecord(IMBALANCE, "a"),
    "nb": IndexRecord(BALANCE, "b"),
    "delta_cs": IndexRecord(IMBALANCE, "-2*b"),
    "delta_sc": IndexRecord(BALANCE, "2*b"),
    "stairs2": IndexRecord(BALANCE, "b/a", scale="n - 1"),
    "quadratic_colless": IndexRecord(IMBALANCE, "(a - b)^2"),
    "corrected_colless": IndexRecord(IMBALANCE, "a - b", scale="binomial(n - 1, 2)"),
    "equal_weights_colless": IndexRecord(
        IMBALANCE, "(a - b)/(n - 2) if n > 2 else 0", scale="max(n - 2, 0)"
    ),
    "cophenetic": IndexRecord(
        IMBALANCE,
        "binomial(a, 2) + binomial(b, 2)",
        whole=over_sizes(lambda m, n: math.comb(m, 2) * (m < n)),
    ),
    "s_shape": IndexRecord(
        IMBALANCE, "log2(a + b - 1)", whole=over_sizes(lambda m, n: log2(m - 1))
    ),
    "rogers": IndexRecord(IMBALANCE, "a != b"),
    "stairs1": IndexRecord(IMBALANCE, "a != b", scale="n - 1"),
    "cherries": IndexRecord(BALANCE, "a == 1", whole=polytomies.cherries),
    "quartet": IndexRecord(BALANCE, "binomial(a, 2)*binomial(b, 2)"),
    "average_depth": IndexRecord(IMBALANCE, "a + b", scale="n"),
    "height": IndexRecord(
        IMBALANCE, rule="0 if n == 1 else 1 + max(height(L), height(R))", whole=polytomies.height
    ),
    "symmetry_nodes": IndexRecord(
        IMBALANCE, "L != R", whole=polytomies.symmetry_nodes, binary=True
    ),
    "b1": IndexRecord(
        BALANCE,
        "(1/height(L) if a > 1 else 0) + (1/height(R) if b > 1 else 0)",
        whole=polytomies.b1,
    ),
    "b2": IndexRecord(BALANCE, rule="0 if n == 1 else 1 + (b2(L) + b2(R))/2", whole=polytomies.b2),
    "depth_variance": IndexRecord(
        IMBALANCE,
        rule="squared_depths(T)/n - (sackin(T)/n)^2",
        whole=polytomies.depth_variance,
    ),
    "furnas": IndexRecord(BALANCE),
    "total_path": IndexRecord(IMBALANCE, "2*n - 2", whole=polytomies.total_path),
    "total_internal_path": IndexRecord(IMBALANCE, "n - 2", whole=polytomies.total_internal_path),
    "average_vertex_depth": IndexRecord(
        IMBALANCE, "2*n - 2", scale="2*n - 1", whole=polytomies.average_vertex_depth
    ),
    "width": _of_widths("the most vertices at one depth", max),
    "width_difference": _of_widths(
        "the greatest gain in vertices from one depth to the next",
        lambda widths: max((y - x for x, y in pairwise(widths)), default=0),
    ),
    "width_over_height": IndexRecord(BALANCE, rule=_DIVIDED.format("width", "height(T)")),
    "area_per_pair": IndexRecord(
        IMBALANCE,
        rule="pair_paths(T)/binomial(n, 2) if n > 1 else 0",
        whole=polytomies.area_per_pair,
    ),
    "modified_cherries": IndexRecord(
        IMBALANCE,
        rule="n - 2*cherries(T)",
        whole=lambda shape: shape.leaves - 2 * polytomies.cherries(shape),
        binary=True,
    ),
    "weighted_l1": IndexRecord(
        IMBALANCE,
        rule=InPython(
            "the distance of the subtree sizes from their Yule expectation, weighted by size",
            (),
            lambda x, y, a, b: tuple(sorted((*x, *y, a + b))),
            lambda sizes, n: _weighted_l1(Counter(sizes), n),
        ),
        whole=lambda shape: _weighted_l1(polytomies.sizes(shape), shape.leaves),
        binary=True,
    ),
    "colijn_plazzotta": IndexRecord(
        IMBALANCE,
        rule="1 if n == 1 else 1 + min({0}) + max({0})*(max({0}) - 1)/2".format(
            "colijn_plazzotta(L), colijn_plazzotta(R)"
        ),
    ),
    "total_i": IndexRecord(
        IMBALANCE, f"{_I} if n > 3 else 0", whole=fusco(prime=False, mean=False)
    ),
    "mean_i": IndexRecord(
        IMBALANCE,
        rule=_DIVIDED.format("total_i", "large_subtrees(T)"),
        whole=fusco(prime=False, mean=True),
    ),
    "total_i_prime": IndexRecord(
        IMBALANCE,
        f"{_I}*(n - 1 + n % 2)/n if n > 3 else 0",
        whole=fusco(prime=True, mean=False),
    ),
    "mean_i_prime": IndexRecord(
        IMBALANCE,
        rule=_DIVIDED.format("total_i_prime", "large_subtrees(T)"),
        whole=fusco(prime=True, mean=True),
    ),
    "pitchforks": IndexRecord(BALANCE, "n == 3", whole=over_sizes(lambda m, n: int(m == 3))),
    "automorphisms": IndexRecord(
        BALANCE,
        rule="1 if n == 1 else automorphisms(L)*automorphisms(R)*(2 if L == R else 1)",
        whole=polytomies.automorphisms,
    ),
    "j1": IndexRecord(BALANCE, rule="n*log2(n)/sackin(T) if n > 1 else 0", whole=polytomies.j1),
}
# What the rules above carry beside the indices. These have no sequences.
HELPERS = {
    "leaves": IndexRecord(IMBALANCE, rule="n"),
    "squared_depths": IndexRecord(IMBALANCE, "2*sackin(L) + 2*sackin(R) + n"),
    "pair_paths": IndexRecord(IMBALANCE, "b*(sackin(L) + a) + a*(sackin(R) + b)"),
    "large_subtrees": IndexRecord(IMBALANCE, "n > 3"),
}
PAPER_INDICES = ("sackin", "colless", "na", "nb", "delta_cs", "delta_sc", "stairs2")
_NAMES = dict.fromkeys((*FUNCTIONS, *TREE_FUNCTIONS, *ROWS, *HELPERS))
_made: dict[str, Fold] = {}


class BuiltIn(Names):
    """The functions of numbers, the special trees and the built-in indices."""

    def names(self) -> Collection[str]:
        return _NAMES

    def function(self, name: str) -> Function:
        return FUNCTIONS.get(name) or TREE_FUNCTIONS.get(name) or built_in(name)


@cache
def _resolved(text: str) -> Node:
    return resolved(parse(text), VARIABLES, BuiltIn(), "number")


def about(name: str) -> str:
    """The definition of a built-in index, in a line."""
    _, toll, rule, scale, _, _ = ROWS.get(name) or HELPERS[name]
    if isinstance(rule, InPython):
        return rule.about
    if rule or not toll:
        return f"{name}(T) = {rule}" if rule else "the place in Furnas order, 1 for the caterpillar"
    return f"{toll}, the sum divided by {scale}" if scale else toll


def built_in(name: str) -> Fold:
    """The fold of a row. It is made when first asked for."""
    if name in _made:
        return _made[name]
    row = ROWS.get(name) or HELPERS[name]
    fold = _made[name] = Fold(name) if row.toll or row.rule else furnas_rank()
    fold.about, fold.given_kind, fold.rebuilt = about(name), row.kind, (built_in, (name,))
    fold.whole, fold.for_polytomies = row.whole, bool(row.whole) and not row.binary
    fold.is_built_in = True
    if isinstance(row.rule, InPython):
        fold_in_python(fold, *row.rule[1:], opaque=False)
        state = _part_of(name)
        state.rebuilt, state.is_built_in = (_part_of, (name,)), True
    elif row.rule:
        fold.define(_resolved(row.rule), lowered)
    elif row.scale:
        plain = (other for other, x in ROWS.items() if x.toll == row.toll and not x.scale)
        if same := next(plain, None):
            fold.total = built_in(same)
        else:
            fold.total = sum_of(Fold(f"{name}_sum", row.toll), _resolved(row.toll))
            fold.total.is_built_in = True
            fold.total.rebuilt, fold.total.known = (_part_of, (name,)), KNOWN.get(name, Known())
        fold.scale = formula(row.scale, "n")
        define(fold, _DIVIDED.format("total", f"({row.scale})"), total=fold.total)
    elif row.toll:
        sum_of(fold, _resolved(row.toll))
    fold.known = Known() if row.scale else KNOWN.get(name, Known())
    return fold


def _part_of(name: str) -> Fold:
    return next(part for part in built_in(name).uses() if isinstance(part, Fold))
