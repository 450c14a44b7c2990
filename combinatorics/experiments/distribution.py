"""The exact distribution of an index over the trees with n leaves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from types import MappingProxyType

from combinatorics.counting.models import Model, model_named
from combinatorics.counting.planner import Plan
from combinatorics.counting.questions import on_tree
from combinatorics.counting.rough_moments import variance_of
from combinatorics.exact.numbers import Number, brief, divide, leaf_count, simplest, total
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import IndexLike, as_fold
from combinatorics.indices.lowering import SIZE
from combinatorics.language import TRUE
from combinatorics.runtime import limits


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
        terms = (value * weight for value, weight in self.weights.items())
        mean: Number = divide(total(terms), sum(self.weights.values()))
        return mean

    def variance(self) -> Number | float:
        """Exact; but a float where values differ by logarithms, whose squares are not exact."""
        return variance_of(self.weights)

    def tails(self, value: Number) -> tuple[Fraction, Fraction]:
        """The probabilities of at most `value` and of at least `value`."""
        below = sum(weight for x, weight in self.weights.items() if x < value)
        whole = sum(self.weights.values())
        return Fraction(below + self.weights.get(value, 0), whole), 1 - Fraction(below, whole)


@lru_cache(maxsize=64)
def distribution_of(fold: Fold, n: int, model: Model) -> Distribution:
    limits.DISTRIBUTION.enforce(n, f"cannot find a distribution for {brief(n)} leaves")
    found = Plan(on_tree(fold), TRUE, {SIZE.name: n}, True).answer("distribution", model).weights
    common = math.lcm(*(weight.denominator for weight in found.values()))
    weights = {simplest(x): int(found[x] * common) for x in sorted(found) if found[x]}
    return Distribution(n, model.name, MappingProxyType(weights))


def distribution(index: IndexLike, n: int, model: str = "shapes") -> Distribution:
    """The distribution over "shapes", or under "yule", "uniform", "beta:B" or "alpha:A".

    >>> dict(distribution("colless", 5).weights)
    {2: 1, 3: 1, 6: 1}
    >>> distribution("sackin", 4, "yule").mean()
    Fraction(26, 3)
    """
    return distribution_of(as_fold(index), leaf_count(n), model_named(model))
