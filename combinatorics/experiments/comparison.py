"""How several indices rank all the shapes with n leaves."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from combinatorics.counting.questions import on_tree
from combinatorics.counting.states import on_rows
from combinatorics.counting.tallies.sweep import Sweep
from combinatorics.errors import InputError
from combinatorics.exact.columns import Array
from combinatorics.exact.numbers import brief, leaf_count
from combinatorics.exact.vectorise import dense_ranks
from combinatorics.families.family import shapes
from combinatorics.indices.fold import carried
from combinatorics.indices.index import IndexLike, as_fold
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.runtime import limits, progress
from combinatorics.trees.tree import Tree

IN_THE_PAPERS_FIGURE = ("na", "sackin", "colless", "delta_cs", "stairs2")


@dataclass(frozen=True)
class Disagreement:
    """Two indices order `pairs` pairs of trees oppositely.

    `first` finds example[0] the more balanced of the two, and `second` finds example[1] so.
    """

    first: str
    second: str
    pairs: int
    example: tuple[Tree, Tree] | None


@dataclass(frozen=True)
class Comparison:
    """`ranks[index][i]` is the rank of shapes(n)[i] among the index's distinct values.

    Rank 1 is the most balanced: balance indices are turned round.
    """

    n: int
    distinct: dict[str, int]
    disagreements: list[Disagreement]
    ranks: dict[str, Array] = field(repr=False, compare=False)


def _inversions(values: Array, weights: Array) -> int:
    """The sum of weights[i] * weights[j] over i < j with values[i] > values[j]."""
    found = 0
    for bit in range(int(values.max()).bit_length()):
        # Count the pairs whose highest differing bit is this one.
        order = np.argsort(values >> (bit + 1), kind="stable")
        group, high, weight = values[order] >> (bit + 1), (values[order] >> bit) & 1, weights[order]
        before = np.cumsum(weight * high) - weight * high
        before -= before[np.searchsorted(group, group)]
        found += int((before * weight * (1 - high)).sum())
    return found


def compare(n: int, indices: Iterable[IndexLike] = IN_THE_PAPERS_FIGURE) -> Comparison:
    """Count each index's distinct values, and the pairs of trees on which two indices disagree.

    >>> compare(7).distinct
    {'na': 9, 'sackin': 8, 'colless': 9, 'delta_cs': 4, 'stairs2': 11}
    """
    limits.COMPARED.enforce(n := leaf_count(n), f"cannot compare on {brief(n)} leaves")
    indices = indices.split(",") if isinstance(indices, str) else indices
    folds = list(dict.fromkeys(map(as_fold, indices)))
    if not folds or len({fold.name for fold in folds}) < len(folds):
        raise InputError("compare takes one or more indices with different names")
    family, ranks = shapes(n), {}
    for done, fold in enumerate(folds):
        progress.report("ranking shapes", done, len(folds))
        state, size, _ = Sweep(carried([fold])).rows(n)
        rank = dense_ranks(on_rows(on_tree(fold))({TREE: state, SIZE.name: n}, size))
        ranks[fold.name] = 1 + (rank.max() - rank if fold.kind == "balance" else rank)
    distinct = {name: int(rank.max()) for name, rank in ranks.items()}
    disagreements = []
    pairs = list(combinations(ranks, 2))
    for done, (first, second) in enumerate(pairs):
        progress.report("comparing indices", done, len(pairs))
        keys = ranks[first] * (distinct[second] + 1) + ranks[second]
        _, trees, weights = np.unique(keys, return_index=True, return_counts=True)
        later = ranks[second][trees]
        falls = np.flatnonzero(later[:-1] > later[1:])
        example = (family[trees[falls[0]]], family[trees[falls[0] + 1]]) if len(falls) else None
        disagreements.append(Disagreement(first, second, _inversions(later, weights), example))
    return Comparison(n, distinct, disagreements, ranks)
