"""A rule n -> allowed root splits, and the number of trees that obey it at every vertex."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpz

from combinatorics import limits, progress
from combinatorics.exact.numbers import brief
from combinatorics.families import partitions, series
from combinatorics.recursion import Recurrence
from combinatorics.trees.special import SPLITS


def how_many(parts: Sequence[int]) -> int:
    """len(parts), also for a range too long for len."""
    if isinstance(parts, range) and parts:
        return (parts[-1] - parts[0]) // parts.step + 1
    return len(parts)


def joins(larger: Any, smaller: Any, equal: bool) -> Any:
    """The number of trees on one split, from the numbers of trees on its two sides."""
    return larger * (larger + 1) // 2 if equal else larger * smaller


class Rule:
    """`parts(n)` lists the allowed sizes b <= n/2 of the smaller subtree, rising, for n >= 2.

    `member` names a special tree that obeys the rule, if one is known. `counted` is a faster
    way to count. A rule is `sparse` if it allows O(log n) splits.
    """

    def __init__(
        self,
        parts: Callable[[int], Sequence[int]],
        member: str | None = None,
        counted: Callable[[int], int] | None = None,
        sparse: bool = False,
    ) -> None:
        self.parts, self.member, self._counted, self._sparse = parts, member, counted, sparse
        self._count = Recurrence[fmpz](fmpz(1), parts, self._add_up)
        self._digits = Recurrence[float](0.0, self._planned_parts, self._add_logarithms)
        self._steps = self._planned = self._done = 0

    def count(self, n: int) -> int:
        if self._counted:
            return self._counted(n)
        self._steps = self._planned = self._done = 0
        if not self._sparse or n > 2**17:
            self._target = n
            self._digits(n)  # a dry run in floats, which refuses a hopeless count at once
        return int(self._count(n))

    def _add_up(self, n: int, parts: Sequence[int], known: dict[int, fmpz]) -> fmpz:
        if self._planned:
            self._done += 1
            progress.report("counting", self._done, self._planned)
        return sum([joins(known[n - b], known[b], 2 * b == n) for b in parts], fmpz(0))

    def _refuse(self, limit: limits.Limit) -> Exception:
        return limit.error(f"cannot count these trees with {brief(self._target)} leaves")

    def _planned_parts(self, n: int) -> Sequence[int]:
        parts = self.parts(n)
        self._planned += 1
        self._steps += (how_many(parts) * (4 if self._sparse else 1) + 15) * (
            1 + n.bit_length() // 700
        )
        if self._steps > limits.COUNT_SPLITS.most:
            raise self._refuse(limits.COUNT_SPLITS)
        return parts

    def _add_logarithms(self, n: int, parts: Sequence[int], known: dict[int, float]) -> float:
        terms = [known[n - b] + known[b] for b in parts]
        if parts and 2 * parts[-1] == n:
            terms[-1] += math.log10((1 + 10 ** -max(known[n // 2], 0)) / 2)
        if (top := max(terms, default=-math.inf)) > limits.COUNT_DIGITS.most:
            raise self._refuse(limits.COUNT_DIGITS)
        return top + math.log10(sum([10 ** (x - top) for x in terms])) if top > -math.inf else top


def _only(name: str) -> Rule:
    return Rule(lambda n: SPLITS[name](n)[1:], name, lambda n: 1)


ONLY = {name: _only(name) for name in SPLITS}
ALL_SHAPES = Rule(lambda n: range(1, n // 2 + 1), "mb", series.count_shapes)
SACKIN_MINIMA = Rule(partitions.sackin_parts, "mb", series.count_sackin_minima)
COLLESS_MINIMA = Rule(partitions.colless_parts, "mb", sparse=True)
DELTA_CS_MINIMA = Rule(partitions.delta_cs_parts, "mb", sparse=True)
