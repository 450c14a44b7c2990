"""The distinct tuples of values of some sums of integer tolls, without weights.

A tuple is packed into one integer, digit by digit, so that adding tuples is adding integers.
The tuples for n leaves are the sums of one for a, one for b and the tolls of (a, b).

>>> Tuples.of([built_in("sackin")], 7).rows(7).size
8
"""

import math
from collections.abc import Sequence

import numpy as np

from combinatorics.counting.optima.extremes import all_splits
from combinatorics.counting.states import Rows
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.columns import ROOM, Array, NumberColumn
from combinatorics.indices.fold import GREATEST, LEAST, Fold, State, toll_at, toll_column
from combinatorics.indices.table import built_in
from combinatorics.runtime import budget, limits
from combinatorics.runtime.recursion import Call, unwind
from combinatorics.trees.tree import LEAF, Tree

MOST_LEAVES = 400
_DENSE = 2**25


class Tuples:
    @staticmethod
    def of(folds: Sequence[Fold], to: int) -> "Tuples | None":
        """None unless the folds are sums of integer tolls that fit one integer together."""
        if not folds or not all(fold.toll for fold in folds):
            return None
        last = min(to, MOST_LEAVES)
        splits = [(n - b, b) for n in range(2, max(last, 3) + 1) for b in range(1, n // 2 + 1)]
        a, b = (NumberColumn.of(side) for side in zip(*splits, strict=True))
        linear = {}
        for fold in folds:
            try:
                tolls = toll_column(fold, a, b)
            except LimitError:
                raise
            except InputError:  # another method will meet it at its own n, if at all
                return None
            if not isinstance(tolls, NumberColumn) or tolls.bound is None:
                return None
            at_1_1, at_2_1 = tolls.take([0, 1]).tolist()
            of_a, of_b = at_2_1 - at_1_1, 2 * at_1_1 - at_2_1
            if (tolls == of_a * a + of_b * b).array.all():
                linear[fold] = of_a, of_b
        tuples = Tuples(folds, linear if len(linear) > 1 else {}, last)
        return tuples if tuples._space < ROOM // 4 else None

    def __init__(
        self, folds: Sequence[Fold], linear: dict[Fold, tuple[int, int]], last: int
    ) -> None:
        """Two or more folds that are `linear` in N_a and N_b are all read off those two."""
        self._linear, self.last = linear, last
        self._digits: list[tuple[Fold, int, int, int]] = []
        self._space = 1
        basis = [built_in("nb"), built_in("na")] if linear else []
        for fold in basis + [fold for fold in folds if fold not in linear]:
            sizes = range(1, last + 1)
            low = min(map(all_splits(fold, LEAST).value, sizes))
            width = max(map(all_splits(fold, GREATEST).value, sizes)) - low + 1
            self._digits.append((fold, self._space, low, width))
            self._space *= width
        self._keys: list[Array] = [np.zeros(0, np.int64), np.zeros(1, np.int64)]
        self._dense: dict[int, _DenseSet] = {}
        self._work = [0, 1]
        self._goal: tuple[int, str, bool] | None = None
        self.dimension = len(self._digits)

    def refuse_beyond_reach(self, to: int, subject: str, in_pairs: bool) -> None:
        """Extrapolate the work from a few small n. It is checked again at each larger one."""
        if to > MOST_LEAVES:
            raise limits.TUPLES.error(subject)
        self._goal = to, subject, in_pairs
        self._extend(min(to, 20))

    def rows(self, n: int) -> Rows:
        self._extend(n)
        shifted = self._keys[n] - sum(unit * low for _, unit, low, _ in self._digits)
        state = State(
            {
                f: NumberColumn.of(shifted // unit % width + low)
                for f, unit, low, width in self._digits
            }
        )
        if self._linear:
            larger, smaller = state[built_in("na")], state[built_in("nb")]
            state |= {f: of_a * larger + of_b * smaller for f, (of_a, of_b) in self._linear.items()}
        return Rows(state, len(shifted))

    def tree(self, n: int, row: int) -> Tree:
        """A tree with the values in this row."""
        return unwind(self._tree(n, int(self._keys[n][row])))

    def _toll(self, a: int, b: int) -> int:
        return sum(unit * int(toll_at(fold, a, b)) for fold, unit, _, _ in self._digits)

    def _extend(self, last: int) -> None:
        keys = self._keys
        for n in range(len(keys), last + 1):
            budget.check()
            splits = [(n - b, b, self._toll(n - b, b)) for b in range(1, n // 2 + 1)]
            is_dense = self._space <= _DENSE
            work = sum(len(keys[a]) * len(keys[b]) for a, b, _ in splits) * (1 if is_dense else 500)
            pairs = len(keys[-1]) ** 2 * 100 if self._goal and self._goal[2] else 0
            self._work.append(work + pairs)
            if self._goal and n >= 16:
                to, subject, _ = self._goal
                power = math.log(self._work[n] / self._work[3 * n // 4], n / (3 * n // 4))
                limits.TUPLES.enforce(self._work[n] * (to / n) ** power * to / (power + 1), subject)
            if is_dense:
                self._dense[n - 1] = _DenseSet(keys[n - 1])
                keys.append(
                    _dense_sums([(self._dense[a], self._dense[b], x) for a, b, x in splits])
                )
            else:
                keys.append(_sparse_sums([(keys[a], keys[b] + toll) for a, b, toll in splits]))

    def _tree(self, n: int, key: int) -> Call[Tree]:
        """A tree with this tuple."""
        for b in range(1, n // 2 + 1):
            rests = key - self._toll(n - b, b) - self._keys[b]
            if len(fits := np.flatnonzero(np.isin(rests, self._keys[n - b]))):
                larger = yield self._tree(n - b, int(rests[fits[0]]))
                return Tree(larger, (yield self._tree(b, int(self._keys[b][fits[0]]))))
        return LEAF


def _as_binary_digits(numbers: Array) -> int:
    """The integer that has a binary 1 at each of these rising numbers, less the first of them."""
    marks = np.zeros(numbers[-1] - numbers[0] + 1, dtype=bool)
    marks[numbers - numbers[0]] = True
    return int.from_bytes(np.packbits(marks, bitorder="little").tobytes(), "little")


def _covering_runs(numbers: Array) -> dict[int, set[int]]:
    """Runs of 2^k consecutive numbers whose union is this set: for each k, their starts."""
    opens = np.flatnonzero(np.diff(numbers, prepend=numbers[0] - 2) != 1)
    lengths = np.diff(opens, append=len(numbers))
    runs: dict[int, set[int]] = {}
    for start, length in zip(numbers[opens].tolist(), lengths.tolist(), strict=True):
        k = length.bit_length() - 1
        runs.setdefault(k, set()).update((start, start + length - (1 << k)))
    return runs


class _DenseSet:
    """A set of keys in the two forms that `_dense_sums` needs."""

    def __init__(self, keys: Array) -> None:
        self.least, self.greatest = int(keys[0]), int(keys[-1])
        self.digits, self.runs = _as_binary_digits(keys), _covering_runs(keys)


def _dense_sums(sides: Sequence[tuple[_DenseSet, _DenseSet, int]]) -> Array:
    """All x + y + toll, rising, with each set of x as the binary digits of one long integer.

    The y come in runs of consecutive numbers. Adding a run of length 2^k is adding one number to a
    copy of x that has been smeared by k doublings.
    """
    low = min(x.least + y.least + toll for x, y, toll in sides)
    high = max(x.greatest + y.greatest + toll for x, y, toll in sides)
    found = np.zeros((high - low) // 8 + 2, dtype=np.uint8)
    for x, y, toll in sides:
        digits = x.digits
        for k in range(max(y.runs) + 1):
            copies: dict[int, Array] = {}  # the digits as bytes, by their shift within a byte
            for start in y.runs.get(k, ()):
                place, bit = divmod(x.least + start + toll - low, 8)
                if bit not in copies:
                    size = (digits.bit_length() + bit + 7) // 8
                    copies[bit] = np.frombuffer((digits << bit).to_bytes(size, "little"), np.uint8)
                found[place : place + len(copies[bit])] |= copies[bit]
            digits |= digits << (1 << k)
    return np.flatnonzero(np.unpackbits(found, bitorder="little").view(bool)) + low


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
