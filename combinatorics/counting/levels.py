"""Count by height: the trees of height at most h have a series that follows from that for h - 1."""

import math
from fractions import Fraction
from functools import lru_cache

from flint import fmpq_poly, fmpz, fmpz_poly

from combinatorics import limits, progress
from combinatorics.counting.columns import Rows
from combinatorics.counting.models import SHAPES, UNIFORM, YULE, Model
from combinatorics.counting.pace import Inapplicable, out_of_reach
from combinatorics.exact.lanes import column, objects
from combinatorics.exact.numbers import brief, simplest
from combinatorics.indices.fold import Fold, State, reading
from combinatorics.language.analysis import polynomial
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import (
    Constant,
    call,
)
from combinatorics.trees.enumeration import unordered_pairs


class _Levels:
    """series[h] holds the weights of the trees of height at most h, to `length` coefficients.

    For the Yule model these are probabilities, and n leaves stand at the exponent n - 1.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.length = model, 0
        self.series: list[fmpz_poly] = []
        self._latest: fmpz_poly | fmpq_poly = fmpz_poly()

    def weights(self, n: int, top: int) -> list[fmpz]:
        if n >= self.length:
            self._refuse_beyond_reach(n, top)
            self.length = max(n + 1, min(self.length * 5 // 4, self.length + 100), 32)
            self._latest = fmpq_poly([1]) if self.model == YULE else fmpz_poly([0, 1])
            self.series = []
        if top >= len(self.series):
            self._refuse_beyond_reach(n, top)
        for h in range(len(self.series), top + 1):
            progress.report("counting by height", h, top)
            self._latest = self._next(self._latest) if h else self._latest
            self.series.append(self._whole(self._latest))
        if self.model != YULE:
            return [series[n] for series in self.series[: top + 1]]
        surplus = fmpz(n).rising(self.length - n)
        return [series[n - 1] / surplus for series in self.series[: top + 1]]

    def _whole(self, series: fmpz_poly | fmpq_poly) -> fmpz_poly:
        """Probabilities times (length - 1)!, so that none needs a gcd when it is read."""
        if isinstance(series, fmpz_poly):
            return series
        return series.numer() * (fmpz(1).rising(self.length - 1) / series.denom())

    def _next(self, series: fmpz_poly | fmpq_poly) -> fmpz_poly | fmpq_poly:
        if isinstance(series, fmpq_poly):
            return 1 + series.mul_low(series, self.length - 1).integral()
        if self.model == SHAPES:
            return fmpz_poly([0, 1]) + unordered_pairs(series, self.length)
        return fmpz_poly([0, 1]) + series.mul_low(series, self.length)

    def _refuse_beyond_reach(self, n: int, top: int) -> None:
        def size(m: int) -> float:
            bits = m * (math.log2(m) if self.model == YULE else 1)
            return (min(top, m) + 30) * m * bits / 8  # a product needs room of its own

        if n > 10**9 or size(n) > limits.memory().most:
            reach = next(m for m in range(2, n + 1) if size(m + 1) > limits.memory().most)
            raise out_of_reach(
                limits.memory(), f"cannot count by height at {brief(n)} leaves", reach
            )


_levels = lru_cache(maxsize=3)(_Levels)


@lru_cache(maxsize=64)
def _rise(fold: Fold) -> int | Fraction | None:
    """The c > 0 of a rule max(on L, on R) + c."""
    sides = reading(fold, "L"), reading(fold, "R")
    for order in (sides, sides[::-1]):
        form = polynomial(fold.join, [call(FUNCTIONS["max"], *order)]) or {}
        if set(form) == {(), (0,)} and form[0,] == Constant(1):
            if isinstance(step := form[()], Constant) and step.value > 0:
                return step.value
    return None


def by_levels(fold: Fold, model: Model, n: int, cap: int | None) -> Rows:
    """The values up to `cap` of a fold that rises with the height."""
    if not (rise := _rise(fold)) or model not in (SHAPES, UNIFORM, YULE):
        raise Inapplicable
    top = n - 1 if cap is None else max(min(n - 1, (cap - fold.leaf) // rise), 0)
    at_most = _levels(model).weights(n, top)
    exactly = {
        h: w - below
        for h, (below, w) in enumerate(zip([fmpz(0), *at_most], at_most, strict=False))
        if w != below
    }
    values = column([simplest(fold.leaf + rise * h) for h in exactly])
    return Rows(State({fold: values}), len(exactly), objects(exactly.values()))
