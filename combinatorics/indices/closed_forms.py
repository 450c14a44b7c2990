"""Closed forms for the paper's indices on the maximally balanced, caterpillar and echelon trees.

These very functions are what `treeblocks verify` proves and what `closed_form` hands to sympy.
"""

from collections.abc import Callable

from combinatorics.exact.numbers import ceil_log2, series
from combinatorics.families.partitions import distance
from combinatorics.trees.special import Exponents


def least_sackin(n: int) -> int:
    k = ceil_log2(n)
    return n * (k + 1) - (1 << k)


def least_colless(n: int) -> int:
    return series(distance, ceil_log2(n) - 1, n)


def least_delta_cs(n: int) -> int:
    return least_colless(n) - least_sackin(n)


LEAST_OR_GREATEST_ON_MB: dict[str, Callable[[int], int]] = {
    "sackin": least_sackin,
    "colless": least_colless,
    "na": lambda n: (least_sackin(n) + least_colless(n)) // 2,
    "nb": lambda n: -least_delta_cs(n) // 2,
    "delta_cs": least_delta_cs,
    "delta_sc": lambda n: -least_delta_cs(n),
}

ON_CATERPILLAR: dict[str, Callable[[int], int]] = {
    "sackin": lambda n: n * (n + 1) // 2 - 1,
    "colless": lambda n: (n - 1) * (n - 2) // 2,
    "na": lambda n: n * (n - 1) // 2,
    "nb": lambda n: n - 1,
    "delta_cs": lambda n: 2 - 2 * n,
    "delta_sc": lambda n: 2 * n - 2,
}


# The echelon tree, for n = 2^e(1) + ... + 2^e(w), is built from three sums.
def next_block(i: int, e: Exponents) -> int:
    return 1 << e(i + 1)


def block_times_levels_above(i: int, e: Exponents, w: int) -> int:
    return (1 << e(i)) * (w - i)


def sackin_of_block(i: int, e: Exponents) -> int:
    return (1 << e(i)) * e(i)


def on_echelon(name: str, e: Exponents, w: int) -> int:
    """The six formulas of Proposition 14."""
    larger = series(next_block, w - 1, e)
    smaller = series(block_times_levels_above, w - 1, e, w)
    inside = series(sackin_of_block, w, e)
    return {
        "sackin": larger + smaller + inside,
        "colless": larger - smaller,
        "delta_cs": -2 * smaller - inside,
        "delta_sc": 2 * smaller + inside,
        "na": larger + inside // 2,
        "nb": smaller + inside // 2,
    }[name]
