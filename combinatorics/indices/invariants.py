"""Bounds on folds that hold on every tree, by induction at the root.

A bound is tried that holds on the leaf. It stands if it passes from the subtrees to the tree, by
interval arithmetic on the rule; if not, a weaker one is tried.

>>> from combinatorics.indices.table import built_in
>>> list(invariants((built_in("delta_cs"),)).values())
[(-inf, 0)]
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from combinatorics.indices.fold import AT_A_SPLIT, SIZES, Fold, reading
from combinatorics.language import ANYTHING, Interval, Node, bounds


@lru_cache(maxsize=256)
def invariants(folds: tuple[Fold, ...]) -> dict[Fold, Interval]:
    """Bounds on carried folds that hold on every tree: they hold on the leaf, and pass upwards."""
    tries: dict[Fold, list[Interval]] = {}
    for fold in folds:
        tries[fold] = [ANYTHING]
        if isinstance(leaf := fold.leaf, int | Fraction):
            tries[fold][:0] = [(leaf, math.inf), (min(leaf, 0), math.inf), (-math.inf, leaf)]
    while True:
        assumed = {fold: left[0] for fold, left in tries.items()}
        ranges = ranges_at_a_split(assumed)
        found = {fold: bounds(fold.join, ranges) for fold in folds}
        broken = [f for f in folds if found[f][0] < assumed[f][0] or found[f][1] > assumed[f][1]]
        if not broken:
            return assumed
        del tries[broken[0]][0]


def ranges_at_a_split(of_folds: Mapping[Fold, Interval]) -> dict[Node, Interval]:
    return AT_A_SPLIT | {reading(f, tree): x for f, x in of_folds.items() for tree in SIZES}
