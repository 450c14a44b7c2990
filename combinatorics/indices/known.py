"""What is known of the built-in indices beyond their definitions. It only makes answers faster.

The closed forms of the paper's indices are what `treeblocks verify` proves and what `closed_form`
hands to sympy.
"""

from collections.abc import Callable, Sequence
from functools import partial

from combinatorics.exact.numbers import ceil_log2, divide, series
from combinatorics.indices.fold import GREATEST, LEAST
from combinatorics.indices.optima import Known, Optimum, Reason, Verified
from combinatorics.indices.partitions import colless_parts, delta_cs_parts, distance, sackin_parts
from combinatorics.trees.special import Exponents, binary_expansion, caterpillar_size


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


def _on_echelon(name: str, n: int) -> int:
    return on_echelon(name, *binary_expansion(n))


def _of_the_paper(
    name: str, balanced: int, parts: Callable[[int], Sequence[int]], *ids: str
) -> Known:
    """`balanced` is the end at which the maximally balanced tree stands."""
    optima = {
        balanced: Optimum("mb", Verified(ids), parts=parts),
        -balanced: Optimum("caterpillar", Verified(ids), alone=True),
    }
    formulas = {"mb": LEAST_OR_GREATEST_ON_MB[name], "caterpillar": ON_CATERPILLAR[name]}
    return Known(optima, formulas | {"echelon": partial(_on_echelon, name)})


_OF_NB = ("theorem-1", "theorem-2", "theorem-3", "remark-1", "formula-m")
_CATERPILLAR_ALONE = Optimum("caterpillar", Reason.INDUCTION, alone=True)

# What `counting.extremes` proves of any toll is not listed. An index with a scale has these for its
# sum of tolls.
KNOWN = {
    "sackin": _of_the_paper("sackin", LEAST, sackin_parts, "sackin-bounds", "sackin-partitions"),
    "colless": _of_the_paper("colless", LEAST, colless_parts, "colless-bounds", "formula-qb"),
    "na": _of_the_paper("na", LEAST, colless_parts, "theorem-4", "proposition-9", "formula-qb"),
    "nb": _of_the_paper("nb", GREATEST, delta_cs_parts, *_OF_NB),
    "delta_cs": _of_the_paper("delta_cs", LEAST, delta_cs_parts, *_OF_NB),
    "delta_sc": _of_the_paper("delta_sc", GREATEST, delta_cs_parts, *_OF_NB),
    "stairs2": Known({GREATEST: Optimum("echelon", Verified(("stairs2-maximum",)), alone=True)}),
    "equal_weights_colless": Known({}, {"caterpillar": lambda n: max(n - 2, 0)}),
    "height": Known(
        {LEAST: Optimum("mb", Reason.INDUCTION), GREATEST: _CATERPILLAR_ALONE},
        {"caterpillar": lambda n: n - 1},
    ),
    "symmetry_nodes": Known(
        {LEAST: Optimum("echelon", Reason.INDUCTION), GREATEST: _CATERPILLAR_ALONE},
        {"caterpillar": lambda n: max(n - 2, 0)},
    ),
    "b2": Known(
        {LEAST: _CATERPILLAR_ALONE, GREATEST: Optimum("mb", Reason.INDUCTION)},
        {"caterpillar": lambda n: 2 - divide(4, 1 << caterpillar_size(n))},
    ),
    "furnas": Known(
        {
            LEAST: Optimum("caterpillar", Reason.ASSUMED, alone=True),
            GREATEST: Optimum("mb", Reason.ASSUMED, alone=True),
        },
        {"caterpillar": lambda n: 1},
    ),
}
