"""Place a value among those for its number of leaves: between the extremes, or by a z-score."""

import math
from functools import lru_cache
from typing import Any

from combinatorics.counting.models import Model, model_named
from combinatorics.counting.questions import EXTREMES, Topic, question
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief, divide
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import IndexLike, as_fold
from combinatorics.runtime import limits
from combinatorics.trees.convert import as_shape

_EXACT = 300  # leaves, past which the moments of a sum of tolls are found in floats
_DIGITS = 10


@lru_cache(maxsize=4096)
def _answer(topic: Topic, fold: Fold, n: int, model: Model | None = None) -> Any:
    return question(topic, fold, model).value(n)


def normalized(index: IndexLike, tree: object) -> Number | float | None:
    """(value - least) / (greatest - least), over the binary trees with as many leaves.

    None if the tree is not binary or all trees have one value. A float for logarithms.

    >>> normalized("sackin", "(((a,b),(c,d)),e);")
    Fraction(1, 2)
    """
    fold, shape = as_fold(index), as_shape(tree)
    if getattr(shape, "polytomy", None):
        return None
    least, greatest = (_answer(Topic("value", end), fold, shape.leaves) for end in EXTREMES)
    return None if least == greatest else divide(fold(shape) - least, greatest - least)


def z_score(index: IndexLike, tree: object, model: str = "yule") -> float | None:
    """(value - mean) / standard deviation under a model, to ten significant digits.

    None if the tree is not binary or the variance is 0.

    >>> z_score("colless", "(((a,b),c),d);")
    0.7071067812
    """
    fold, shape, chosen = as_fold(index).total, as_shape(tree), model_named(model)
    if getattr(shape, "polytomy", None) or (n := shape.leaves) < 4:
        return None
    value = fold(shape)
    if fold.toll and (n > _EXACT or isinstance(value, Log2)):
        from combinatorics.counting.rough_moments import is_constant, rough_moments

        limits.ROUGH_MOMENTS.enforce(n, f"cannot find a variance for {brief(n)} leaves")
        estimate = rough_moments(fold, chosen).at(n)
        if estimate.digits >= _DIGITS:
            return _rounded((float(value) - estimate.mean) / math.sqrt(estimate.variance))
        if is_constant(fold, n):
            return None
    mean, variance = (_answer(x, fold, n, chosen) for x in (Topic("mean"), Topic("variance")))
    if not variance:
        return None
    excess = value - mean
    size = math.sqrt(divide(excess * excess, variance))
    return _rounded(size if excess >= 0 else -size)


def _rounded(score: float) -> float:
    return float(f"{score:.{_DIGITS}g}")
