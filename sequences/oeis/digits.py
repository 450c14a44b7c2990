"""The lines of a b-file from an array of terms, with no Python step for each."""

from collections.abc import Sequence

import numpy as np

from combinatorics.exact.columns import Array

_FOUR = (
    (np.arange(10000)[:, None] // [1000, 100, 10, 1] % 10 + ord("0"))
    .astype(np.uint8)
    .view("<u4")
    .ravel()
)


def _right_aligned(numbers: Array) -> Array:
    """One row of ASCII codes a number, with zero bytes before it."""
    sizes = np.abs(numbers)
    width = len(str(sizes.max()))
    groups = np.empty((len(numbers), (width + 3) // 4), dtype="<u4")
    rest = sizes
    for place in reversed(range(groups.shape[1])):
        higher = rest // 10000
        groups[:, place], rest = _FOUR.take(rest - higher * 10000), higher
    digits = groups.view(np.uint8)[:, -width:]
    for power in range(len(str(sizes.min())), width):
        digits[:, width - 1 - power] *= sizes >= 10**power
    return (
        np.column_stack(((numbers < 0) * np.uint8(ord("-")), digits))
        if numbers.min() < 0
        else digits
    )


def table_lines(first: int, words: Sequence[int]) -> bytes:
    terms = np.asarray(words)
    left, right = _right_aligned(np.arange(first, first + len(terms))), _right_aligned(terms)
    lines = np.empty((len(terms), left.shape[1] + right.shape[1] + 2), dtype=np.uint8)
    lines[:, : left.shape[1]], lines[:, left.shape[1] + 1 : -1] = left, right
    lines[:, left.shape[1]], lines[:, -1] = b" \n"
    return lines.tobytes().translate(None, b"\0")
