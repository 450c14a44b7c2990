"""When a bound may stand in for a part of a claim."""

import math

from combinatorics.indices.fold import N
from combinatorics.language.analysis import ANYTHING, Trend, primitive, trend
from combinatorics.language.nodes import (
    Node,
)

_TOTAL = ("+", "-", "*", "negate", "abs", "min", "max", "floor", "ceil")


def _stays_defined(node: Node, part: Node, lazy: str = "") -> bool:
    """Whether the same other parts are evaluated, or fewer, and any value will do for this one.

    `lazy` is the connective above, which skips its second side if the first one decides.
    """
    kind = "and" if node.kind == "compare" and len(node.words) > 1 else primitive(node) or node.kind
    for place, arg in enumerate(node.args):
        if part not in arg.walk():
            continue
        if kind in ("and", "or", "implies"):
            fits = lazy in ("", kind) or place == len(node.args) - 1
            inner = "mixed" if lazy not in ("", kind) or (kind, place) == ("implies", 0) else kind
        else:
            is_base = kind == "^" and node.args[1].kind == "number"
            fits = kind in (*_TOTAL, "compare") or (place == 0 and (kind == "/" or is_base))
            inner = lazy
        if not fits or (arg != part and not _stays_defined(arg, part, inner)):
            return False
    return True


def direction(claim: Node, part: Node, start: int) -> Trend | None:
    """How the truth of a claim moves with a part, over all the values that a bound could have."""
    if not _stays_defined(claim, part):
        return None
    return trend(claim, part, {N: (start, math.inf), part: ANYTHING})
