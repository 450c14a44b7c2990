"""What the form of a formula shows, without running it.

For example, `n*(n + 1)//2` is defined and whole for every n, while `popcount(n - 5)` is whole only
where it is defined. A check that says no may just have failed to see it.
"""

import math

from combinatorics.indices.fold import N
from combinatorics.language import (
    Aggregate,
    Assumptions,
    Node,
    NumberSet,
    bounds,
    is_defined,
    number_set,
)

_NATURAL = Assumptions({N: (0, math.inf)}, {N: NumberSet.WHOLE})


def has_aggregate(node: Node) -> bool:
    """Whether some part of the formula is a sum, a count or the like."""
    return any(isinstance(part, Aggregate) for part in node.walk())


def is_whole(node: Node) -> bool:
    """Whether it is defined and a whole number, for all whole n >= 0."""
    return is_defined(node, _NATURAL) and number_set(node, _NATURAL) == NumberSet.WHOLE


def is_at_least(least: int, node: Node, start: int) -> bool:
    """Whether it is a whole number from `least`, for all n >= start."""
    return is_whole(node) and bounds(node, {N: (start, math.inf)})[0] >= least
