"""Test the paper's definition of a balance or imbalance index, for any toll."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from combinatorics import progress
from combinatorics.exact.numbers import Number, whole
from combinatorics.families.extremal import GREATEST, LEAST, all_splits
from combinatorics.indices.index import (
    IndexLike,
    rescaled,
)
from combinatorics.indices.tolls import as_index
from combinatorics.trees.special import caterpillar, fully_balanced, grower
from combinatorics.trees.tree import Tree

DEFAULT_LAST = 1024


@dataclass(frozen=True)
class Rival:
    """With n leaves, `tree` is at least as extreme as the `special` tree, which should be alone."""

    n: int
    special: str
    special_value: Number
    tree: Tree
    value: Number


@dataclass(frozen=True)
class Balance:
    """The verdict "holds" or "refuted" on being an index of this `kind`."""

    index: str
    kind: str
    verdict: str
    checked_to: int
    counterexample: Rival | None


def balance(index: IndexLike, to: int = DEFAULT_LAST) -> Balance:
    """Whether the caterpillar alone is at one extreme, and for n = 2^k the fully balanced tree
    alone at the other, for every n up to `to`.

    The two shapes with four leaves decide whether it could be a balance or an imbalance index.

    >>> balance("nb", 64).kind, balance("cherries").counterexample.n
    ('balance', 8)
    """
    index, to = as_index(index), whole(to, "the largest number of leaves", 1)
    tall, flat = index(caterpillar(4)), index(fully_balanced(4))
    kind = index.kind if tall == flat else "imbalance" if tall > flat else "balance"
    unbalanced = GREATEST if kind == "imbalance" else LEAST
    for n in range(4, to + 1):
        progress.report(f"testing {index.name}", n * n, to * to)
        if n == DEFAULT_LAST:
            all_splits(index, unbalanced).refuse_beyond_reach(to)
        demands = [(caterpillar, unbalanced, 1), (fully_balanced, -unbalanced, n // 2)]
        for special, sign, own in demands[: 1 + (n.bit_count() == 1)]:
            # No smaller n failed, so the special tree is alone exactly if its root split is.
            parts = all_splits(index, sign).parts
            if rivals := [b for b in (parts(n) if rescaled(index, 1, n) else (1, 2)) if b != own]:
                tree = Tree(*map(_best_tree(parts), (n - rivals[0], rivals[0])))
                rival = Rival(n, special.__name__, index(special(n)), tree, index(tree))
                return Balance(index.name, kind, "refuted", n - 1, rival)
    return Balance(index.name, kind, "holds", to, None)


def _best_tree(parts: Callable[[int], Sequence[int]]) -> Callable[[int], Tree]:
    return grower(lambda m: parts(m)[0])
