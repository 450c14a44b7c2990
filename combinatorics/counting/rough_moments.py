"""The mean and variance of a sum of tolls in floats: for z-scores, and for logarithms.

These never decide anything. The variance adds up from parts that are not negative, so nothing
cancels and the error stays near n times that of one operation.
"""

import math
from functools import lru_cache

import numpy as np

from combinatorics.counting.models import SHAPES, Model
from combinatorics.counting.pace import Pace
from combinatorics.exact.lanes import Array
from combinatorics.exact.vectorise import span
from combinatorics.indices.fold import Fold, toll_column
from combinatorics.trees.enumeration import count_shapes

_AS_BETA = {"yule": 0, "uniform": -1.5}


class RoughMoments:
    def __init__(self, fold: Fold, model: Model) -> None:
        self._fold, self._model = fold, model
        self._means, self._variances, self._logs = np.zeros((3, 64))
        self._pace = Pace(f"the variance of {fold.name}", self._step, lambda: 3 * self._logs.nbytes)

    def at(self, n: int) -> tuple[float, float]:
        self._pace.extend(n)
        mean, variance = float(self._means[n]), float(self._variances[n])
        return mean, variance if variance > 1e-22 * mean * mean else 0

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
