"""A rule n -> allowed root splits, and the number of trees that obey it at every vertex.

The count for n leaves is a sum, over the allowed splits, of products of counts for fewer leaves.
A large count is first tried in floats, only to refuse it early if it has too many digits.

>>> leaf_or_cherry = AllowedSplits(lambda n: [1, 2] if n >= 4 else [1])
>>> [leaf_or_cherry.count(n) for n in range(1, 9)]
[1, 1, 1, 2, 3, 5, 8, 13]
"""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING, TypeAlias

from combinatorics.counting.pace import out_of_reach
from combinatorics.errors import LimitError
from combinatorics.exact.numbers import brief, long
from combinatorics.runtime import limits, progress
from combinatorics.runtime.recursion import SplitRecurrence
from combinatorics.trees.enumeration import count_shapes, joins
from combinatorics.trees.special import SPLITS

if TYPE_CHECKING:
    from flint import fmpz

Count: TypeAlias = "int | fmpz"
_SMALL = 1234
_LONG, _WORTH_A_PROCESS = 10**4, 3 * 10**7  # digits: of one count, and of all


def _steps(n: int, parts: int, sparse: bool) -> int:
    return (parts * (4 if sparse else 1) + 15) * (1 + n.bit_length() // 700)


def how_many(parts: Sequence[int]) -> int:
    """len(parts), also for a range too long for len."""
    if isinstance(parts, range) and parts:
        return (parts[-1] - parts[0]) // parts.step + 1
    return len(parts)


def _joined(n: int, parts: Sequence[int], known: dict[int, Count]) -> Count:
    total: Count = sum([joins(known[n - b], known[b], 2 * b == n) for b in parts])
    return long(total) if n > 256 and isinstance(total, int) else total  # FLINT is slow to load


_handed_over: dict[int, Count] = {}  # in the second process: all that it was given or has found


def _all_joined(sizes: dict[int, Sequence[int]], more: dict[int, Count]) -> dict[int, Count]:
    _handed_over.update(more)
    _handed_over.update({n: _joined(n, parts, _handed_over) for n, parts in sizes.items()})
    return {n: _handed_over[n] for n in sizes}


class AllowedSplits:
    """`parts(n)` lists the allowed sizes b <= n/2 of the smaller subtree, rising, for n >= 2.

    `counted` is a faster way to count. A rule is `sparse` if it allows O(log n) splits, and
    `uniform` if it is defined for every n.
    """

    def __init__(
        self,
        parts: Callable[[int], Sequence[int]],
        counted: Callable[[int], int] | None = None,
        sparse: bool = False,
        uniform: bool = False,
    ) -> None:
        self.parts, self._counted, self._sparse = parts, counted, sparse
        self._uniform = uniform
        self._digits = SplitRecurrence[float](0.0, self._planned_parts, self._add_logarithms)
        self._steps = self._done = self._target = 0
        self._planned: list[int] = []  # the sizes that the latest dry run has added
        self._all_digits = 0.0  # of the counts that are kept

    @cached_property
    def _count(self) -> SplitRecurrence[Count]:
        return SplitRecurrence[Count](1, self.parts, self._add_up)

    def count(self, n: int) -> int:
        if self._counted:
            return self._counted(n)
        self._steps, self._done, self._planned = 0, 0, []
        if n > (2**17 if self._sparse else limits.SHAPES.most if self._uniform else 0):
            self._target = n
            self._refuse_at_a_glance(n)
            before = self._all_digits
            try:
                digits = self._digits(n)  # a dry run in floats, so a hopeless count fails at once
                if (self._all_digits + 30 * digits) / 2.4 > limits.memory().most:
                    raise self._refuse(limits.memory())
            except LimitError:  # what was only planned must not weigh on later counts
                self._all_digits = before
                for size in self._planned:
                    self._digits.known.pop(size, None)
                raise
            if self._all_digits - before > _WORTH_A_PROCESS:
                self._count_on_two_cores()
        return int(self._count(n))

    def _refuse_at_a_glance(self, n: int) -> None:
        """Each part needs parts of its own. A `uniform` rule is judged by one small size."""
        if self._sparse:
            many = how_many(self.parts(n))
            if many * _steps(n, many, True) > 8 * limits.COUNT_SPLITS.most:
                raise self._refuse(limits.COUNT_SPLITS)
        elif self._uniform and 20 * how_many(self.parts(_SMALL)) > _SMALL:
            subject = f"cannot count these trees with {brief(n)} leaves"
            raise out_of_reach(limits.SHAPES, subject, limits.SHAPES.most)

    def _add_up(self, n: int, parts: Sequence[int], known: dict[int, Count]) -> Count:
        if self._planned:
            self._done += 1
            progress.report("counting", self._done, len(self._planned))
        return _joined(n, parts, known)

    def _count_on_two_cores(self) -> None:
        """Take the planned sizes in waves that need only earlier ones, and share the long ones."""
        from combinatorics.runtime.second_core import second_core

        waves: list[dict[int, Sequence[int]]] = []
        for m in sorted(m for m in self._planned if self._digits(m) > _LONG):
            parts = self.parts(m)
            if not waves or any(m - b in waves[-1] or b in waves[-1] for b in parts):
                waves.append({})
            waves[-1][m] = parts
        with second_core() as core:
            if not core:
                return
            ready, given = core.start(long, 1), set[int]()  # it loads FLINT meanwhile
            for m in sorted(m for m in self._planned if self._digits(m) <= _LONG):
                self._count(m)
            ready()
            for wave in waves:
                theirs = dict(list(wave.items())[1::2])
                new = {x for m, parts in theirs.items() for b in parts for x in (b, m - b)} - given
                counts = core.start(_all_joined, theirs, {x: self._count(x) for x in new})
                given |= new | set(theirs)
                for m in list(wave)[::2]:
                    self._count(m)
                self._count.known |= counts()
                self._done += len(theirs)

    def _refuse(self, limit: limits.Limit) -> Exception:
        return limit.error(f"cannot count these trees with {brief(self._target)} leaves")

    def _planned_parts(self, n: int) -> Sequence[int]:
        parts = self.parts(n)
        self._planned.append(n)
        self._steps += _steps(n, how_many(parts), self._sparse)
        if self._steps > limits.COUNT_SPLITS.most:
            raise self._refuse(limits.COUNT_SPLITS)
        return parts

    def _add_logarithms(self, n: int, parts: Sequence[int], known: dict[int, float]) -> float:
        terms = [known[n - b] + known[b] for b in parts]
        if parts and 2 * parts[-1] == n:
            terms[-1] += math.log10((1 + 10 ** -max(known[n // 2], 0)) / 2)
        if (top := max(terms, default=-math.inf)) > limits.COUNT_DIGITS.most:
            raise self._refuse(limits.COUNT_DIGITS)
        self._all_digits += max(top, 0)
        return top + math.log10(sum([10 ** (x - top) for x in terms])) if top > -math.inf else top


@cache
def only(tree: str) -> AllowedSplits:
    """The rule of one special tree."""
    return AllowedSplits(lambda n: SPLITS[tree](n)[1:], lambda n: 1)


ALL_SHAPES = AllowedSplits(lambda n: range(1, n // 2 + 1), count_shapes)
