"""Count by height: the trees of height at most h have a series that follows from that for h - 1.

For plane trees it is F_h = x + F_(h-1)^2. The method serves any fold whose rule is the greater of
its values on the subtrees plus a constant.

>>> [int(weight_up_to(SHAPES, 8, height)) for height in range(2, 8)]
[0, 1, 8, 17, 22, 23]
"""

import math
from functools import lru_cache
from itertools import pairwise

from flint import fmpq_poly, fmpz, fmpz_poly

from combinatorics.counting.models import SHAPES, UNIFORM, YULE, Model
from combinatorics.counting.pace import Inapplicable, out_of_reach
from combinatorics.exact.numbers import Number, brief, simplest
from combinatorics.indices.fold import Fold
from combinatorics.runtime import budget, limits, progress
from combinatorics.trees.enumeration import unordered_pairs

MODELS = (SHAPES, UNIFORM, YULE)


class _SeriesByHeight:
    """series[h] holds the weights of the trees of height at most h, to `length` coefficients.

    For the Yule model these are probabilities, and n leaves stand at the exponent n - 1.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.length = model, 0
        self.series: list[fmpz_poly] = []
        self._polynomials = [fmpz_poly([0, 1])]
        self._latest: fmpz_poly | fmpq_poly = fmpz_poly()

    def weight(self, n: int, height: int) -> fmpz:
        if self.model != YULE and height <= (n - 1).bit_length():
            return self._polynomial(n, height)[n]
        if n >= self.length or height >= len(self.series):
            self._extend(n, height)
        if self.model != YULE:
            return self.series[height][n]
        return self.series[height][n - 1] / _surplus(n, self.length)

    def _polynomial(self, n: int, height: int) -> fmpz_poly:
        """A low series ends before 2n. It is found in full, and so serves for all later n too."""
        if height >= len(self._polynomials):
            self._refuse_beyond_reach(n, height)
        while height >= len(self._polynomials):
            budget.check()
            below = self._polynomials[-1]
            self._polynomials.append(self._joined(below, 2 * below.length()))
        return self._polynomials[height]

    def _extend(self, n: int, top: int) -> None:
        self._refuse_beyond_reach(n, top)
        if n >= self.length:
            self.length = max(n + 1, min(self.length * 5 // 4, self.length + 100), 32)
            self._latest = fmpq_poly([1]) if self.model == YULE else fmpz_poly([0, 1])
            self.series = []
        for h in range(len(self.series), top + 1):
            budget.check()
            progress.report("counting by height", h, top)
            self._latest = self._next(self._latest) if h else self._latest
            self.series.append(self._whole(self._latest))

    def _whole(self, series: fmpz_poly | fmpq_poly) -> fmpz_poly:
        """Probabilities times (length - 1)!, so that none needs a gcd when it is read."""
        if isinstance(series, fmpz_poly):
            return series
        return series.numer() * (fmpz(1).rising(self.length - 1) / series.denom())

    def _next(self, series: fmpz_poly | fmpq_poly) -> fmpz_poly | fmpq_poly:
        if isinstance(series, fmpq_poly):
            return 1 + series.mul_low(series, self.length - 1).integral()
        return self._joined(series, self.length)

    def _joined(self, series: fmpz_poly, length: int) -> fmpz_poly:
        if self.model == SHAPES:
            return fmpz_poly([0, 1]) + unordered_pairs(series, length)
        return fmpz_poly([0, 1]) + series.mul_low(series, length)

    def _refuse_beyond_reach(self, n: int, top: int) -> None:
        room = limits.memory()

        def size(m: int) -> float:
            bits = m * (math.log2(m) if self.model == YULE else 1)
            return (min(top, m) + 30) * m * bits / 8  # a product needs room of its own

        if n > 10**9 or size(n) > room.most:
            reach = next(m for m in range(2, n + 1) if size(m + 1) > room.most)
            raise out_of_reach(room, f"cannot count by height at {brief(n)} leaves", reach)


@lru_cache(maxsize=1)
def _surplus(n: int, length: int) -> fmpz:
    return fmpz(n).rising(length - n)


_series_of = lru_cache(maxsize=3)(_SeriesByHeight)


def weight_up_to(model: Model, n: int, height: int) -> fmpz:
    """The weight of the trees with n leaves and at most this height."""
    if height < (n - 1).bit_length():
        return fmpz(0)
    return _series_of(model).weight(n, min(height, n - 1))


def by_height(fold: Fold, model: Model, n: int, cap: int | None) -> dict[Number, fmpz]:
    """The weight of each value up to `cap` of a fold that rises with the height."""
    if not (rise := fold.rise_by_level) or model not in MODELS:
        raise Inapplicable
    top = n - 1 if cap is None else min(n - 1, (cap - fold.leaf) // rise)
    weight_up_to(model, n, top)  # first, so that too much work is refused at once
    at_most = (weight_up_to(model, n, height) for height in range(-1, top + 1))
    return {
        simplest(fold.leaf + rise * height): weight - below
        for height, (below, weight) in enumerate(pairwise(at_most))
        if weight != below
    }
