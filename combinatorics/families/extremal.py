"""The least and greatest values of an index, the trees that have them, and the special trees'."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from combinatorics import limits
from combinatorics.exact.numbers import Number, brief, leaf_count, simplest, whole
from combinatorics.exact.vectorise import span
from combinatorics.families.all_splits import AllSplits
from combinatorics.families.family import Family
from combinatorics.families.rule import DELTA_CS_MINIMA, Rule
from combinatorics.indices.index import (
    Index,
    IndexLike,
    rescaled,
    shortcuts,
    toll_at,
    toll_column,
)
from combinatorics.indices.tolls import as_index, delta_cs
from combinatorics.recursion import Recurrence
from combinatorics.trees.special import SPLITS

LEAST, GREATEST = 1, -1


@lru_cache(maxsize=64)
def all_splits(index: Index, sign: int) -> AllSplits:
    return AllSplits(index, sign)


@lru_cache(maxsize=64)
def optimal_rule(index: Index, sign: int) -> Rule:
    return shortcuts(index).rules.get(sign) or Rule(all_splits(index, sign).parts)


def _along_caterpillar(index: Index) -> Callable[[int], Any]:
    latest: tuple[int, Any] = 1, 0

    def total(n: int) -> Any:
        nonlocal latest
        if n > limits.CATERPILLAR.most:
            raise limits.CATERPILLAR.error(f"cannot add up {index.name} for {brief(n)} leaves")
        reached, subtotal = latest
        if n == reached + 1:
            subtotal = simplest(subtotal + toll_at(index, reached, 1))
        elif n != reached:
            subtotal = toll_column(index, span(1, n), span(1, n) * 0 + 1).total() if n > 1 else 0
        latest = n, subtotal
        return subtotal

    return total


@lru_cache(maxsize=64)
def special_total(index: Index, tree: str) -> Callable[[int], Any]:
    """The sum of tolls on a special tree, as a function of its number of leaves."""
    if tree in shortcuts(index).formulas:
        return shortcuts(index).formulas[tree]
    if tree == "caterpillar":
        return _along_caterpillar(index)
    return Recurrence[Any](
        0,
        lambda n: SPLITS[tree](n)[1:],
        lambda n, b, known: simplest(
            known[n - b[0]] + known[b[0]] + toll_at(index, n - b[0], b[0])
        ),
    )


def optimal_total(index: Index, sign: int) -> Callable[[int], Any]:
    member = optimal_rule(index, sign).member
    return special_total(index, member) if member else all_splits(index, sign).value


def _optimum(index: Index, sign: int, n: int) -> Number:
    return rescaled(index, optimal_total(index, sign)(n), n)  # type: ignore[no-any-return]


def minimum(index: IndexLike, n: int) -> Number:
    """The least value of an index on trees with n leaves.

    The index is an `Index`, the name of one, or a toll as a function of (a, b).

    >>> minimum("sackin", 9), minimum(lambda a, b: (a - b) ** 2, 9)
    (29, 3)
    """
    return _optimum(as_index(index), LEAST, leaf_count(n))


def maximum(index: IndexLike, n: int) -> Number:
    """The greatest value of an index on trees with n leaves."""
    return _optimum(as_index(index), GREATEST, leaf_count(n))


def minimizers(index: IndexLike, n: int) -> Family:
    """The trees with n leaves on which an index is least.

    >>> minimizers("colless", 100).count()
    76838
    """
    return Family(n, optimal_rule(as_index(index), LEAST))


def maximizers(index: IndexLike, n: int) -> Family:
    """The trees with n leaves on which an index is greatest."""
    return Family(n, optimal_rule(as_index(index), GREATEST))


def d(n: int) -> int:
    """The paper's d_n, the least Delta_CS. d(0) = 0 is all that is kept of the empty tree.

    >>> [d(n) for n in range(7)]
    [0, 0, -2, -4, -8, -10, -14]
    """
    return shortcuts(delta_cs).formulas["mb"](leaf_count(n)) if whole(n, "n", 0) else 0


def a(n: int) -> int:
    """The paper's a(n), the number of Delta_CS minima.

    >>> a(10), a(2**1000 - 3)
    (6, 498502)
    """
    return DELTA_CS_MINIMA.count(leaf_count(n))
