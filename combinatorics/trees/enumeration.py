"""How many shapes there are, and where the trees on one split stand in Furnas order.

Furnas order sorts the shapes by the size of the smaller subtree first.

>>> count_shapes(8), [shapes_before(8, b) for b in range(1, 5)]
(23, [0, 11, 17, 20])
"""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from combinatorics.exact.numbers import brief
from combinatorics.runtime import limits, progress

if TYPE_CHECKING:
    from flint import fmpz_poly


def joins(larger: Any, smaller: Any, equal: bool) -> Any:
    """The number of trees on one split, from the numbers of trees on its two sides."""
    return larger * (larger + 1) // 2 if equal else larger * smaller


def unordered_pairs(series: "fmpz_poly", length: int) -> "fmpz_poly":
    """(F(x)^2 + F(x^2)) / 2, to `length` coefficients."""
    doubled = series.truncate((length + 1) // 2).inflate(2)
    return (series.mul_low(series, length) + doubled) / 2


@lru_cache(maxsize=16)
def _shapes(length: int) -> "fmpz_poly":
    """B = x + (B(x)^2 + B(x^2)) / 2, by Newton's method; 1 / (1 - B) is refined beside it."""
    from flint import fmpz_poly

    limits.memory().enforce(length * length, "cannot count so many shapes")
    series, inverse, known = fmpz_poly([0, 1]), fmpz_poly([1, 1]), 2
    while known < length:
        progress.report("counting shapes", known, length)
        inverse = inverse.mul_low(2 - inverse.mul_low(1 - series, known), known)
        known = min(2 * known, length)
        error = fmpz_poly([0, 1]) + unordered_pairs(series, known) - series
        series += error.mul_low(inverse, known)
    return series


def _length(n: int) -> int:
    return min(max(1 << n.bit_length(), 256), limits.SHAPES.most + 1)


def count_shapes(n: int) -> int:
    """The Wedderburn-Etherington number of n."""
    if n > limits.SHAPES.most:
        raise limits.SHAPES.error(f"cannot count the shapes with {brief(n)} leaves")
    return int(_shapes(_length(n))[n])


@lru_cache(maxsize=4096)
def shapes_before(n: int, b: int) -> int:
    """The number of shapes with n leaves whose smaller subtree has fewer than b."""
    count_shapes(n)
    counts = _shapes(_length(n))
    return int(sum(counts[n - earlier] * counts[earlier] for earlier in range(1, b)))
