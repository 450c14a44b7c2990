"""Check a claim about integer tolls on the distinct tuples of values, not on the trees.

A tuple is packed into one integer, digit by digit, so that adding tuples is adding integers.
The tuples for n leaves are the sums of one for a, one for b and the tolls of (a, b).
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from combinatorics import limits, progress
from combinatorics.exact.lanes import ROOM, Array, Column, Lanes
from combinatorics.families.extremal import GREATEST, LEAST, all_splits
from combinatorics.indices.index import (
    Index,
    rescaled,
    toll_at,
    toll_column,
)
from combinatorics.indices.tolls import na, nb
from combinatorics.recursion import Call, unwind
from combinatorics.trees.tree import LEAF, Tree
from proofs.conjectures.claim import Claim
from proofs.conjectures.sweep import BLOCK, first_failing_pair

MOST_LEAVES = 400
_DENSE = 2**25


class Tuples:
    method = "every distinct tuple of values"

    @staticmethod
    def for_claim(claim: Claim, to: int) -> "Tuples | None":
        """None if the claim is not about integer tolls alone, or they do not fit one integer."""
        indices = [m for m in claim.measures if isinstance(m, Index)]
        if not indices or len(indices) < len(claim.measures):
            return None
        last = min(to, MOST_LEAVES)
        splits = [(n - b, b) for n in range(2, max(last, 3) + 1) for b in range(1, n // 2 + 1)]
        a, b = (Lanes.of(side) for side in zip(*splits, strict=True))
        linear = {}
        for index in indices:
            tolls = toll_column(index, a, b)
            if not isinstance(tolls, Lanes) or tolls.bound is None:
                return None
            at_1_1, at_2_1 = tolls.take([0, 1]).tolist()
            of_a, of_b = at_2_1 - at_1_1, 2 * at_1_1 - at_2_1
            if (tolls == of_a * a + of_b * b).array.all():
                linear[index] = of_a, of_b
        search = Tuples(claim, indices, linear if len(linear) > 1 else {}, last)
        return search if search._space < ROOM // 4 else None

    def __init__(
        self, claim: Claim, indices: list[Index], linear: dict[Index, tuple[int, int]], last: int
    ) -> None:
        """Two or more indices that are `linear` in N_a and N_b are all read off those two."""
        self._claim, self._indices, self._linear = claim, indices, linear
        self._digits: list[tuple[Index, int, int, int]] = []
        self._space = 1
        for index in [nb, na] * bool(linear) + [i for i in indices if i not in linear]:
            sizes = range(1, last + 1)
            low = min(map(all_splits(index, LEAST).value, sizes))
            width = max(map(all_splits(index, GREATEST).value, sizes)) - low + 1
            self._digits.append((index, self._space, low, width))
            self._space *= width
        self._keys: list[Array] = [np.zeros(0, np.int64), np.zeros(1, np.int64)]
        self._work = [0, 1]
        self._goal: tuple[int, str] | None = None
        self.default = (50, 50, 28, 22)[min(len(self._digits), 4) - 1] // len(claim.trees)

    def refuse_beyond_reach(self, to: int, subject: str) -> None:
        """Extrapolate the work from a few small n. It is checked again at each larger one."""
        if to > MOST_LEAVES:
            raise limits.TUPLES.error(subject)
        self._goal = to, subject
        self._extend(min(to, 20))

    def counterexample(self, n: int) -> tuple[Tree, ...] | None:
        self._extend(n)
        keys, claim = self._keys[n], self._claim
        if len(claim.trees) == 2:
            columns = self._columns(keys, n)
            for low in range(0, len(keys), 256):
                progress.report(f"pairs of values with {n} leaves", low, len(keys))
                if pair := first_failing_pair(claim, n, columns, low, min(low + 256, len(keys))):
                    return tuple(unwind(self._tree(n, int(keys[row]))) for row in pair)
            return None
        for low in range(0, len(keys), BLOCK):
            if (
                row := claim.first_failure(n, self._columns(keys[low : low + BLOCK], n))
            ) is not None:
                return (unwind(self._tree(n, int(keys[low + row]))),)
        return None

    def _columns(self, keys: Array, n: int) -> list[Column]:
        shifted = keys - sum(unit * low for _, unit, low, _ in self._digits)
        sums = {i: Lanes.of(shifted // unit % width + low) for i, unit, low, width in self._digits}
        combined = {
            i: of_a * sums[na] + of_b * sums[nb] for i, (of_a, of_b) in self._linear.items()
        }
        return [rescaled(index, (sums | combined)[index], n) for index in self._indices]

    def _toll(self, a: int, b: int) -> Any:
        return sum(unit * toll_at(index, a, b) for index, unit, _, _ in self._digits)

    def _extend(self, last: int) -> None:
        keys = self._keys
        for n in range(len(keys), last + 1):
            sides = [(keys[n - b], keys[b] + self._toll(n - b, b)) for b in range(1, n // 2 + 1)]
            dense = self._space <= _DENSE
            work = sum(len(x) * len(y) for x, y in sides) * (1 if dense else 500)
            pairs = len(keys[-1]) ** 2 * 100 if len(self._claim.trees) == 2 else 0
            self._work.append(work + pairs)
            if self._goal and n >= 16:
                to, subject = self._goal
                power = math.log(self._work[n] / self._work[3 * n // 4], n / (3 * n // 4))
                limits.TUPLES.enforce(self._work[n] * (to / n) ** power * to / (power + 1), subject)
            keys.append(_dense_sums(sides) if dense else _sparse_sums(sides))

    def _tree(self, n: int, key: int) -> Call[Tree]:
        """A tree with this tuple."""
        for b in range(1, n // 2 + 1):
            rests = key - self._toll(n - b, b) - self._keys[b]
            if len(fits := np.flatnonzero(np.isin(rests, self._keys[n - b]))):
                larger = yield self._tree(n - b, int(rests[fits[0]]))
                return Tree(larger, (yield self._tree(b, int(self._keys[b][fits[0]]))))
        return LEAF


def _dense_sums(sides: Sequence[tuple[Array, Array]]) -> Array:
    """All x + y, rising, with each set of x as the binary digits of one long integer."""
    low = min(int(x[0] + y[0]) for x, y in sides)
    found = 0
    for x, y in sides:
        marks = np.zeros(x[-1] - x[0] + 1, dtype=bool)
        marks[x - x[0]] = True
        digits, sums = int.from_bytes(np.packbits(marks, bitorder="little").tobytes(), "little"), 0
        for shift in (y - y[0]).tolist():
            sums |= digits << shift
        found |= sums << int(x[0] + y[0] - low)
    packed = np.frombuffer(found.to_bytes(found.bit_length() // 8 + 1, "little"), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little")) + low


def _sparse_sums(sides: Sequence[tuple[Array, Array]]) -> Array:
    def merged(parts: list[Array]) -> Array:
        keys = np.sort(np.concatenate(parts), kind="stable")  # quick on sorted runs
        return keys[np.concatenate(([True], keys[1:] != keys[:-1]))]

    parts: list[Array] = []
    for x, y in sides:
        for low in range(0, len(y), step := max(2**22 // len(x), 1)):
            parts.append((y[low : low + step, None] + x).ravel())
            if sum(map(len, parts[1:])) > max(len(parts[0]), 2**22):
                parts = [merged(parts)]
    return merged(parts)
