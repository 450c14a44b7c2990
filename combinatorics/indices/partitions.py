"""The optimal root splits of the paper's indices, in O(log n) steps.

QB(n) is characterised by Coronado, Fischer, Herbst, Rosselló and Wicke (J. Math. Biol. 80, 2020).
The form used here, by distances to multiples of powers of two, is proved by
`treeblocks verify formula-qb formula-m`.
"""

from combinatorics.exact.numbers import ceil_log2, leaf_count
from combinatorics.trees.special import gfb_split
from combinatorics.trees.tree import Split


def distance(j: int, n: int) -> int:
    """e_j, the distance from n to the nearest multiple of 2^j, for j >= 1."""
    half = 1 << (j - 1)
    return half - abs(n % (1 << j) - half)


def last_j_of_m(n: int) -> int:
    return ceil_log2(n)


def last_j_of_qb(n: int) -> int:
    return max(ceil_log2(n) - 1, 1)


def _smaller_parts(n: int, last_j: int) -> list[int]:
    """The b, rising, with a - b = e_j for some j in 1..last_j."""
    # e_j differs from e_(j-1) only where binary digits j-1 and j-2 of n differ.
    changes = ((n ^ (n << 1)) | 1) & ((1 << last_j) - 1)
    parts: list[int] = []
    while changes:
        j = changes.bit_length()
        changes ^= 1 << (j - 1)
        b = (n - distance(j, n)) >> 1
        if b and (not parts or b != parts[-1]):
            parts.append(b)
    return parts


def colless_parts(n: int) -> list[int]:
    return _smaller_parts(n, last_j_of_qb(n))


def delta_cs_parts(n: int) -> list[int]:
    return _smaller_parts(n, last_j_of_m(n))


def sackin_parts(n: int) -> range:
    return range(gfb_split(n)[1], n // 2 + 1)


def QB(n: int) -> list[Split]:
    """The Colless partitions of n: the root splits (a, b) of Colless minima, a rising.

    >>> QB(10)
    [(5, 5), (6, 4)]
    """
    n = leaf_count(n)
    return [(n - b, b) for b in reversed(colless_parts(n))]


def M(n: int) -> list[Split]:
    """The Colless and echelon partitions of n: the root splits of Delta_CS minima, a rising.

    >>> M(10)
    [(5, 5), (6, 4), (8, 2)]
    """
    n = leaf_count(n)
    return [(n - b, b) for b in reversed(delta_cs_parts(n))]
