"""The least and greatest value of a sum of tolls, and the splits that reach it."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from combinatorics.counting.rule import Rule, only
from combinatorics.counting.series import count_sackin_minima
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import LEAST, Fold, Optimum
from combinatorics.indices.partitions import sackin_parts
from combinatorics.indices.special_values import on_special

if TYPE_CHECKING:
    from combinatorics.counting.all_splits import AllSplits

_EXCHANGE = "proved by an exchange argument: {} never loses, by the signs of the coefficients"


@lru_cache(maxsize=64)
def all_splits(fold: Fold, sign: int) -> "AllSplits":
    from combinatorics.counting.all_splits import AllSplits

    return AllSplits(fold, sign)


def shortcut(fold: Fold, sign: int, trust: bool) -> Optimum | None:
    """A special tree that is known to be optimal. Without `trust`, only if that is proved here."""
    known = fold.known.optima.get(sign)
    if known and (trust or known.proof):
        return known
    return _by_exchange(fold, sign) if fold.toll_node else None


@lru_cache(maxsize=256)
def _by_exchange(fold: Fold, sign: int) -> Optimum | None:
    from combinatorics.counting.exchange import exchange

    found = exchange(fold, sign, "mb") or exchange(fold, sign, "caterpillar")
    return found and Optimum(found.tree, alone=found.alone, proof=_EXCHANGE.format(found.moves))


def described(fold: Fold, sign: int, optimum: Optimum | None) -> str:
    what = f"{'least' if sign == LEAST else 'greatest'} {fold.name}"
    if optimum is None:
        return f"{what}: the optimum over all splits"
    how = optimum.proof or "which is assumed, not proved here"
    return f"{what}: that of the {optimum.tree} tree{' alone' * optimum.alone}, {how}"


@cache
def _rule_of(optimum: Optimum) -> Rule | None:
    if optimum.parts is None:
        return only(optimum.tree) if optimum.alone else None
    if optimum.parts is sackin_parts:
        return Rule(sackin_parts, count_sackin_minima)
    return Rule(optimum.parts, sparse=True)


def known_rule(fold: Fold, sign: int, trust: bool) -> Rule | None:
    """The splits of the optimal trees of any fold, if a shortcut gives them."""
    return (optimum := shortcut(fold, sign, trust)) and _rule_of(optimum)


@lru_cache(maxsize=64)
def _searched_rule(fold: Fold, sign: int) -> Rule:
    return Rule(all_splits(fold, sign).parts, uniform=True)


def optimal_rule(fold: Fold, sign: int, trust: bool) -> Rule:
    """A tree is optimal for a sum of tolls exactly if each of its splits obeys this rule."""
    return known_rule(fold, sign, trust) or _searched_rule(fold, sign)


def optimal_value(fold: Fold, sign: int, trust: bool) -> Callable[[int], Number]:
    """The optimum as a function of n, for a sum of tolls or any fold with a shortcut."""
    optimum = shortcut(fold, sign, trust)
    return on_special(fold, optimum.tree).value if optimum else all_splits(fold, sign).value
