"""Place a value between the least and the greatest for its number of leaves."""

from functools import lru_cache
from typing import Any

from combinatorics.errors import InputError
from combinatorics.exact.numbers import Number, divide
from combinatorics.families.extremal import maximum, minimum
from combinatorics.indices.index import Index, IndexLike
from combinatorics.indices.names import Measure, as_measure
from combinatorics.indices.statistics import Statistic
from combinatorics.trees.convert import as_shape
from combinatorics.trees.phylogeny import Phylogeny, is_binary


@lru_cache(maxsize=1024)
def _extremes(measure: Measure, n: int) -> tuple[Any, Any]:
    if isinstance(measure, Index):
        return minimum(measure, n), maximum(measure, n)
    if measure.extremes is None:
        raise InputError(f"{measure.name} cannot be normalized: treeblocks lacks its extremes")
    return measure.extremes(n)


def normalized(index: IndexLike | Statistic, tree: Any) -> Number | float | None:
    """(value - least) / (greatest - least), over the binary trees with as many leaves.

    None if the tree is not binary or all trees have one value. A float for logarithms.

    >>> normalized("sackin", "(((a,b),(c,d)),e);")
    Fraction(1, 2)
    """
    measure, shape = as_measure(index), as_shape(tree)
    if isinstance(shape, Phylogeny) and not is_binary(shape):
        return None
    least, greatest = _extremes(measure, shape.leaves)
    return None if least == greatest else divide(measure(shape) - least, greatest - least)
