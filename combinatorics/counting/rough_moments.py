"""The mean and variance of a sum of tolls in floats: for z-scores, and to show a variance of
logarithms, which no exact number of ours can hold. No formula or verdict takes these values.

The variance adds up from parts that are not negative. So digits are lost only where the mean is
far larger than the standard deviation, and `Estimate.digits` allows for that.

>>> from combinatorics.indices.table import built_in
>>> approximate_variance(built_in("s_shape"), SHAPES, 4)
0.25
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from combinatorics.counting.models import SHAPES, Model
from combinatorics.counting.optima.extremes import all_splits
from combinatorics.counting.pace import Pace
from combinatorics.counting.planner import Plan
from combinatorics.errors import InexactError
from combinatorics.exact.columns import Array
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, divide, rational_if_possible, simplest, total
from combinatorics.exact.vectorise import span
from combinatorics.indices.fold import (
    GREATEST,
    LEAST,
    Fold,
    reading,
    rescaled,
    toll_column,
    unfolded,
)
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.indices.special_values import on_special
from combinatorics.language import FUNCTIONS, TRUE, reached
from combinatorics.trees.enumeration import count_shapes

_AS_BETA = {"yule": 0, "uniform": -1.5}


class Estimate(NamedTuple):
    mean: float
    variance: float

    @property
    def digits(self) -> int:
        """About how many digits of the variance are right: 12 at most, and 0 if it may be 0."""
        if not 1e-250 < self.variance < 1e250:
            return 0
        lost = math.log10(1 + abs(self.mean) / math.sqrt(self.variance))
        return max(min(12, math.floor(14.5 - lost)), 0)


class RoughMoments:
    def __init__(self, fold: Fold, model: Model) -> None:
        self._fold, self._model = fold, model
        self._means, self._variances, self._logs = np.zeros((3, 64))
        self._pace = Pace(f"the variance of {fold.name}", self._step, lambda: 3 * self._logs.nbytes)

    def at(self, n: int) -> Estimate:
        try:
            with np.errstate(all="ignore"):
                self._pace.extend(n)
        except OverflowError:
            return Estimate(math.nan, math.nan)
        return Estimate(float(self._means[n]), float(self._variances[n]))

    def _log_factor(self, i: int) -> float:
        """The chance of a split is nearly the product of this for its two sides: see `Model`."""
        if self._model == SHAPES:
            return math.log(count_shapes(i))
        x = float(_AS_BETA.get(self._model.kind, self._model.parameter or 0))
        top = x + i if self._model.kind != "alpha" else i - 1 - x if i > 2 else 1
        return float(self._logs[i - 1]) + math.log(top / i)

    def _chances(self, n: int) -> Array:
        b = np.arange(1, n // 2 + 1)
        logs = self._logs[n - b] + self._logs[b]
        chances = np.exp(logs - logs.max())
        if self._model.kind == "alpha" and n > 2:
            x = float(self._model.parameter or 0)
            chances *= np.where(b > 1, 1 - x, 1) * (
                x / 2 + (1 - 2 * x) * b * (n - b) / (n * (n - 1))
            )
        if n % 2 == 0:
            chances[-1] *= (1 + self._twins(n // 2)) / 2
        return np.asarray(chances / chances.sum())

    def _twins(self, half: int) -> float:
        return math.exp(-self._logs[half]) if self._model == SHAPES else 0

    def _step(self, n: int) -> None:
        if n == len(self._logs):
            grown = (np.resize(x, 2 * n) for x in (self._means, self._variances, self._logs))
            self._means, self._variances, self._logs = grown
        half, chances = n // 2, self._chances(n)
        larger, smaller = slice(n - 1, n - half - 1, -1), slice(1, half + 1)
        tolls = toll_column(self._fold, span(n - 1, n - half - 1, -1), span(1, half + 1)).floats()
        means = self._means[larger] + self._means[smaller] + tolls
        within = self._variances[larger] + self._variances[smaller]
        if n % 2 == 0:  # among unordered pairs of shapes twins are the likelier
            within[-1] *= (1 + 2 * self._twins(half)) / (1 + self._twins(half))
        self._means[n] = mean = chances @ means
        self._variances[n] = chances @ (within + (means - mean) ** 2)
        self._logs[n] = self._log_factor(n)


rough_moments = lru_cache(maxsize=32)(RoughMoments)


def is_constant(fold: Fold, n: int) -> bool:
    """Whether a sum of tolls has one value on all trees with n leaves. This is exact."""
    return bool(all_splits(fold, LEAST).value(n) == all_splits(fold, GREATEST).value(n))


def needs_floats(fold: Fold, n: int) -> bool:
    """Whether a fold is irrational on one of the special trees with n leaves."""
    if fold.is_formula and FUNCTIONS["log2"] not in reached([fold]):
        return False
    values = (on_special(fold.total, kind).value(n) for kind in ("mb", "gfb", "caterpillar"))
    return any(isinstance(rational_if_possible(x), Log2) for x in values)


def variance_of(weights: Mapping[Number, Any]) -> Number | float:
    """Of values with rational weights. It is exact, unless values differ by logarithms."""
    whole, origin = sum(weights.values()), next(iter(weights))
    gaps = {rational_if_possible(x - origin): weight for x, weight in weights.items()}
    mean = divide(total(x * weight for x, weight in gaps.items()), whole)
    if Log2 in map(type, gaps):
        return math.fsum(float(x - mean) ** 2 * float(divide(w, whole)) for x, w in gaps.items())
    squares = total(x * x * weight for x, weight in gaps.items())
    return cast(Number, simplest(divide(squares, whole) - mean * mean))


def approximate_variance(fold: Fold, model: Model, n: int) -> float:
    """The variance of a fold, to the digits that are right."""
    if not fold.toll:
        plan = Plan(unfolded(reading(fold, TREE), {TREE: SIZE}), TRUE, {SIZE.name: n}, True)
        return float(f"{float(variance_of(plan.answer('distribution', model).weights)):.12g}")
    estimate = rough_moments(fold.total, model).at(n)
    if estimate.digits >= 6:
        variance = rescaled(fold, rescaled(fold, estimate.variance, n), n)
        return float(f"{variance:.{estimate.digits}g}")
    if is_constant(fold.total, n) or model == Model("alpha", 1):  # that has the caterpillar alone
        return 0.0
    raise InexactError(
        f"the variance of {fold.name} is not exact, since it holds logarithms, and its values "
        "are too close together or too large for floats"
    )
