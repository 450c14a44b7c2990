"""Find the first linear dependence among columns of numbers, and judge whether it is chance.

Each row is an equation, and later rows use later terms. The dependence is seen modulo a prime, then
solved for exactly from the earliest rows that fix it, and checked exactly on all rows. Those that
come later are predictions.

>>> fibonacci = [1, 1, 2, 3, 5, 8, 13, 21]
>>> columns = [fibonacci[i : i + 6] for i in range(3)]
>>> first_dependence(columns, lambda j: columns[j])
Dependence(factors=[-1, -1, 1], predicted=4)
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mat, nmod, nmod_mat

from combinatorics.algebra.linear_algebra import coordinates, pivots
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget
from sequences.guessing.combinations import PRIME
from sequences.guessing.guesses import SPARE

STAGES = (24, 110)  # the most unknowns of a first, quick search, and of a second one
_CAUTION = 4  # times as many rows must be predicted as ever seemed to be, and then were not
_SURPRISE = 16  # bits that the predicted terms must carry, unless they are many


class Dependence(NamedTuple):
    """The `factors` of the first columns, of which the last is 1. So many rows were not used."""

    factors: list[fmpq]
    predicted: int


def rows_for(unknowns: int) -> int:
    """How many equations are looked at modulo the prime."""
    return unknowns + unknowns // 4 + 2 * SPARE


def first_dependence(
    residues: Sequence[Sequence[int | nmod]], exact: Callable[[int], Sequence[fmpq | int]]
) -> Dependence | None:
    """`residues` has the first rows of each column, and `exact` gives all rows of one."""
    budget.check()
    if len(residues) < 2:
        return None
    independent = pivots(nmod_mat([*map(list, residues)], PRIME).transpose())
    size = sum(i == j for i, j in enumerate(independent))
    if size in (0, len(residues)):
        return None
    used = pivots(nmod_mat([*map(list, residues[:size])], PRIME))
    if len(residues[0]) - used[-1] - 1 < SPARE:
        return None
    *columns, last = (list(exact(j)) for j in range(size + 1))
    predicted = len(last) - used[-1] - 1
    # Rows that were passed over also seemed predicted, until a later one brought something new.
    false_hope = max((later - earlier - 1 for earlier, later in pairwise(used)), default=0)
    if predicted < _CAUTION * false_hope:
        return None
    factors = coordinates([last[i] for i in used], [[x[i] for i in used] for x in columns])
    if factors is None:  # the prime divides a denominator
        return None
    if (fmpq_mat([factors]) * fmpq_mat(columns)).entries() != last:
        return None
    return Dependence([*(-x for x in factors), fmpq(1)], predicted)


def is_convincing(terms: Sequence[Rational], predicted: int) -> bool:
    """Whether it can hardly be chance that a formula predicts so many of the last terms.

    A few more zeros, or a few more steps of a staircase, are no surprise.
    """
    used = len(terms) - predicted
    if predicted < max(SPARE, used // 4):
        return False
    steps = [later - earlier for earlier, later in pairwise(terms)]
    return predicted >= 2 * used or min(_bits(x, predicted) for x in (terms, steps)) >= _SURPRISE


def _bits(terms: Sequence[Rational], last: int) -> float:
    """The information in the last terms: a new value by its length, another by its rarity."""
    times = Counter(terms)
    return sum(
        math.log2(len(terms) / times[x]) if times[x] > 1 else x.numerator.bit_length() + 2
        for x in terms[-last:]
    )
