"""The least and greatest value of a sum of tolls, and the splits that reach it.

Where a special tree is proved to be optimal, the value is that of this tree: the least cophenetic
index is that of mb(n), at any n. Otherwise it is the optimum over all splits, in O(n^2) steps.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from combinatorics.counting.optima.allowed_splits import AllowedSplits, only
from combinatorics.counting.optima.sackin_minima import count_sackin_minima
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import LEAST, Fold
from combinatorics.indices.optima import Optimum, Reason
from combinatorics.indices.partitions import sackin_parts
from combinatorics.indices.special_values import on_special

if TYPE_CHECKING:
    from combinatorics.counting.optima.all_splits import AllSplits


@lru_cache(maxsize=64)
def all_splits(fold: Fold, sign: int) -> "AllSplits":
    from combinatorics.counting.optima.all_splits import AllSplits

    return AllSplits(fold, sign)


def shortcut(fold: Fold, sign: int, trust: bool) -> Optimum | None:
    """A special tree that is known to be optimal. Without `trust`, only if that is proved here."""
    known = fold.known.optima.get(sign)
    if known and (trust or known.grounds is not Reason.ASSUMED):
        return known
    return _proved_optimum(fold, sign)


@lru_cache(maxsize=256)
def _proved_optimum(fold: Fold, sign: int) -> Optimum | None:
    """What the general arguments show of a sum of tolls, or of a product over the vertices."""
    from combinatorics.counting.optima.clade_sizes import by_clade_sizes
    from combinatorics.counting.optima.exchange import exchange
    from combinatorics.counting.optima.products import logarithm_of

    if not (additive := fold if fold.toll_node else logarithm_of(fold)):
        return None
    for tree, reason in (("mb", Reason.EXCHANGING_HALVES), ("caterpillar", Reason.MOVING_LEAVES)):
        if found := exchange(additive, sign, tree):
            return Optimum(tree, reason, found.alone)
    return next((found.optimum for found in by_clade_sizes(additive, sign)), None)


def described(fold: Fold, sign: int, optimum: Optimum | None) -> str:
    """How an extreme value is found, in words."""
    what = f"{'least' if sign == LEAST else 'greatest'} {fold.name}"
    if optimum is None:
        return f"{what}: the optimum over all splits"
    tree = f"the {optimum.tree} tree alone" if optimum.alone else f"the {optimum.tree} tree"
    return f"{what}: that of {tree}, {optimum.grounds.value}"


@cache
def _rule_of(optimum: Optimum) -> AllowedSplits | None:
    if optimum.parts is None:
        return only(optimum.tree) if optimum.alone else None
    if optimum.parts is sackin_parts:
        return AllowedSplits(sackin_parts, count_sackin_minima)
    return AllowedSplits(optimum.parts, sparse=True)


def known_rule(fold: Fold, sign: int, trust: bool) -> AllowedSplits | None:
    """The splits of the optimal trees of any fold, if a shortcut gives them."""
    return (optimum := shortcut(fold, sign, trust)) and _rule_of(optimum)


@lru_cache(maxsize=64)
def _searched_rule(fold: Fold, sign: int) -> AllowedSplits:
    return AllowedSplits(all_splits(fold, sign).parts, uniform=True)


def optimal_rule(fold: Fold, sign: int, trust: bool) -> AllowedSplits:
    """A tree is optimal for a sum of tolls exactly if each of its splits obeys this rule."""
    return known_rule(fold, sign, trust) or _searched_rule(fold, sign)


def optimal_value(fold: Fold, sign: int, trust: bool) -> Callable[[int], Number]:
    """The optimum as a function of n, for a sum of tolls or any fold with a shortcut."""
    optimum = shortcut(fold, sign, trust)
    return on_special(fold, optimum.tree).value if optimum else all_splits(fold, sign).value
