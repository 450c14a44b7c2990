"""The conditions that methods can make use of: a formula of the tree compared with a number.

Such a condition is turned so that the tree stands on the left: `5 > height(T)` is `height(T) < 5`.
"""

from typing import NamedTuple

from combinatorics.indices.lowering import TREE
from combinatorics.language import MIRRORED, Node, Relation


class TreeBound(NamedTuple):
    """A comparison: a formula `of_tree`, the `sign`, and a formula without the tree."""

    of_tree: Node
    sign: str
    limit: Node


def as_bound(condition: Node) -> TreeBound | None:
    match condition:
        case Relation((sign,), (x, y)) if (TREE in x.names) != (TREE in y.names):
            return TreeBound(x, sign, y) if TREE in x.names else TreeBound(y, MIRRORED[sign], x)
    return None
