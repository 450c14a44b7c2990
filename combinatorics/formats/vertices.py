"""All inner vertices of an outline at once, by one sort, in 12 bytes a sign."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from combinatorics.formats.outline import CLOSE, COMMA, OPEN, Outline

Counts = NDArray[np.int32]

# The key of a sign is its level, then the number of commas so far, then 0, 1 or 2 for its kind.
_LEVEL, _BLOCK = 2**32, 2**18
_STEP, _OWN = np.zeros((2, 256), dtype=np.int64)
_STEP[[OPEN, COMMA, CLOSE]] = _LEVEL, 4, -_LEVEL
_OWN[[OPEN, COMMA, CLOSE]] = 0, 1, _LEVEL + 2


class Vertices(NamedTuple):
    """The leaves below each inner vertex and below its first child; the root comes first.

    Vertices with one child are left out, and counted in `unary`. `polytomy` says where the first
    vertex with more than two children is.
    """

    sizes: Counts
    first_sizes: Counts
    unary: int = 0
    polytomy: str | None = None


def _sorted_keys(signs: NDArray[np.uint8]) -> NDArray[np.uint32]:
    """Sorted by level, the signs of each vertex stand together: "(", its commas, ")"."""
    keys, so_far = np.empty(len(signs), dtype=np.int64), 0
    for start in range(0, len(signs), _BLOCK):
        block = signs[start : start + _BLOCK].astype(np.intp)
        steps = _STEP.take(block)
        steps[0] += so_far
        so_far = steps.cumsum(out=steps)[-1]
        np.add(steps, _OWN.take(block), out=keys[start : start + _BLOCK])
    keys.sort()
    return keys.astype(np.uint32)  # the level has done its work


def vertices(outline: Outline) -> Vertices:
    """
    >>> vertices(Outline(b"((,,),((,)))"))[::2]
    (array([5, 3, 2], dtype=int32), 1)
    """
    signs = np.frombuffer(outline.skeleton, dtype=np.uint8)
    keys = _sorted_keys(signs)
    kinds = keys.astype(np.uint8) & 3
    keys >>= 2
    commas = keys.view(np.int32)
    if kinds.tobytes() == b"\0\1\2" * (len(signs) // 3):
        return Vertices(commas[2::3] - commas[::3] + 1, commas[1::3] - commas[::3])
    first = np.flatnonzero(kinds == 0)
    degrees = np.diff(first, append=len(signs)).astype(np.int32) - 1
    before = commas[first]
    sizes, first_sizes = commas[first + degrees] - before + 1, commas[first + 1] - before
    kept, wide = degrees > 1, np.flatnonzero(degrees > 2)
    found = Vertices(sizes[kept], first_sizes[kept], len(first) - int(np.count_nonzero(kept)))
    if not len(wide):
        return found
    i = wide[before[wide].argmin()]
    is_root, where = sizes[i] == sizes[0], ""
    if is_root and len(wide) == 1 and degrees[i] == 3:
        unrooted = "the root has three children, which usually means an unrooted tree"
        return found._replace(polytomy=unrooted)
    if outline.place:  # its "(" follows a comma, and those of the vertices above that start there
        run = np.flatnonzero(signs == COMMA)[before[i] - 1] + 1 if before[i] else 0
        where = f" at {outline.place(int(run + np.count_nonzero(before[:i] == before[i])))}"
    vertex = "the root" if is_root else f"a vertex over {sizes[i]} leaves"
    more = f", the first of {len(wide)} polytomies" if len(wide) > 1 else ""
    return found._replace(polytomy=f"{vertex}{where} has {degrees[i]} children{more}")
