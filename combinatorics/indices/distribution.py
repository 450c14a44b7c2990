"""The exact distribution of an index over the trees with n leaves."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from flint import fmpz_poly

from combinatorics import limits, progress
from combinatorics.exact.numbers import Number, brief, divide, leaf_count, simplest, total
from combinatorics.families.extremal import GREATEST, LEAST, all_splits
from combinatorics.families.models import model_named
from combinatorics.families.series import unordered_pairs
from combinatorics.indices.index import (
    Index,
    IndexLike,
    rescaled,
    toll_at,
)
from combinatorics.indices.tolls import as_index


@dataclass(frozen=True)
class Distribution:
    """`weights` maps each value, rising, to a whole number in proportion to its probability.

    Under the model "shapes" the weights are the numbers of shapes.
    """

    n: int
    model: str
    weights: Mapping[Number, int]

    def probabilities(self) -> dict[Number, Fraction]:
        whole = sum(self.weights.values())
        return {value: Fraction(weight, whole) for value, weight in self.weights.items()}

    def mean(self) -> Number:
        return self._expected(self.weights)  # type: ignore[no-any-return]

    def variance(self) -> Any:
        """Exact, except for an index of logarithms."""
        squares = [value * value for value in self.weights]
        return simplest(self._expected(squares) - self.mean() * self.mean())

    def tails(self, value: Number) -> tuple[Fraction, Fraction]:
        """The probabilities of at most `value` and of at least `value`."""
        below = sum(weight for x, weight in self.weights.items() if x < value)
        whole = sum(self.weights.values())
        return Fraction(below + self.weights.get(value, 0), whole), 1 - Fraction(below, whole)

    def _expected(self, values: Any) -> Any:
        terms = [x * weight for x, weight in zip(values, self.weights.values(), strict=True)]
        add = sum if float in map(type, terms) else total
        return divide(add(terms), sum(self.weights.values()))


def _factor(model: str, a: int, b: int) -> int:
    """The weight of a split. Yule counts orders of branching; uniform counts plane trees."""
    if model == "shapes":
        return 1
    return (1 if a == b else 2) * (math.comb(a + b - 2, b - 1) if model == "yule" else 1)


class _Polynomials:
    """For integer tolls: row m is the sum of x^(value - least value) over the trees."""

    def __init__(self, index: Index, model: str) -> None:
        self.index, self.model = index, model
        self.least = all_splits(index, LEAST).value
        self.rows = [fmpz_poly(), fmpz_poly([1])]

    def weights(self, n: int) -> dict[Any, int]:
        rows, least = self.rows, self.least
        for m in range(len(rows), n + 1):
            progress.report(f"distribution of {self.index.name}", m**4, n**4)
            row = fmpz_poly()
            for b in range(1, m // 2 + 1):
                if (a := m - b) == b and self.model == "shapes":
                    pairs = unordered_pairs(rows[a], 2 * len(rows[a]))
                else:
                    pairs = rows[a] * (rows[b] * _factor(self.model, a, b))
                row += pairs.left_shift(least(a) + least(b) + toll_at(self.index, a, b) - least(m))
            rows.append(row)
        return {least(n) + i: int(weight) for i, weight in enumerate(rows[n].coeffs()) if weight}


_polynomials = lru_cache(maxsize=16)(_Polynomials)


def _scattered(index: Index, n: int, model: str) -> Mapping[Any, int]:
    """The same recurrence on dictionaries, for fractions, logarithms and far-flung integers."""
    rows: list[Counter[Any]] = [Counter(), Counter({0: 1})]
    sums = 0
    for m in range(2, n + 1):
        sums += sum(len(rows[m - b]) * len(rows[b]) for b in range(1, m // 2 + 1))
        # Every later row costs at least as much as the split that adds one leaf to this one.
        limits.DISTRIBUTION_SUMS.enforce(
            sums + len(rows[-1]) * (n - m), f"{index.name} takes too many values at {n} leaves"
        )
        row: Counter[Any] = Counter()
        for b in range(1, m // 2 + 1):
            a = m - b
            toll, factor = toll_at(index, a, b), _factor(model, a, b)
            pairs: Counter[Any] = Counter()
            for y, smaller in rows[b].items():
                for x, larger in rows[a].items():
                    pairs[x + (y + toll)] += factor * larger * smaller
            if a == b and model == "shapes":
                pairs.update({x + x + toll: count for x, count in rows[a].items()})
                pairs = Counter({x: count // 2 for x, count in pairs.items()})
            row.update(pairs)
        rows.append(row)
    return rows[n]


@lru_cache(maxsize=64)
def _distribution(index: Index, n: int, model: str) -> Distribution:
    limits.DISTRIBUTION.enforce(n, f"cannot find a distribution for {brief(n)} leaves")
    tolls = (toll_at(index, m - b, b) for m in range(2, n + 1) for b in range(1, m // 2 + 1))
    weights: Mapping[Any, int] | None = None
    if all(type(toll) is int for toll in tolls):
        least, greatest = all_splits(index, LEAST).value, all_splits(index, GREATEST).value
        spread = max(greatest(m) - least(m) for m in range(1, n + 1))
        if spread * n * n <= limits.DISTRIBUTION_WORK.most and spread < 10**6:
            weights = _polynomials(index, model).weights(n)
        elif n > 30:
            raise limits.DISTRIBUTION_WORK.error(f"{index.name} spreads too far at {n} leaves")
    weights = weights or _scattered(index, n, model)
    scaled: Counter[Any] = Counter()
    for value in sorted(weights):
        scaled[simplest(rescaled(index, value, n))] += weights[value]
    return Distribution(n, model, MappingProxyType(dict(scaled)))


def distribution(index: IndexLike, n: int, model: str = "shapes") -> Distribution:
    """The distribution over "shapes", or under the "yule" or the "uniform" (labelled) model.

    >>> dict(distribution("colless", 5).weights)
    {2: 1, 3: 1, 6: 1}
    >>> distribution("sackin", 4, "yule").mean()
    Fraction(26, 3)
    """
    return _distribution(as_index(index), leaf_count(n), model_named(model))
