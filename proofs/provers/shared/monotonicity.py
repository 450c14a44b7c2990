"""Decide when a bound may stand in for a part of a claim.

The claim `log2(n) <= n` only gets harder as `log2(n)` grows. So it follows from the claim with an
upper bound in the place of the logarithm, provided that the exchange hides nothing undefined.
"""

import math

from combinatorics.indices.fold import N
from combinatorics.language import (
    ANYTHING,
    Arithmetic,
    Connective,
    Constant,
    Negative,
    Node,
    Relation,
    Trend,
    built_in_function,
    trend,
)
from proofs.core.warrants import Rule

MONOTONICITY = Rule(
    "monotonicity",
    "If a claim only gets harder as one of its parts grows, and is defined whatever value that "
    "part has, then it follows from the claim with an upper bound in the place of that part; and "
    "likewise for a lower bound.",
)


def _takes_any_number(node: Node, place: int) -> bool:
    """Whether the operation at the top is defined whatever number stands in this place."""
    match node:
        case Arithmetic("+" | "-" | "*") | Negative() | Relation():
            return True
        case Arithmetic("/"):
            return place == 0
        case Arithmetic("^", _, Constant(exponent)):
            return place == 0 and exponent >= 0
    record = built_in_function(node)
    return record is not None and record.takes_logarithms and record.domain == "true"


def _lazy_connective(node: Node) -> str | None:
    """The connective at the top, if it skips its last side where the first one decides."""
    match node:
        case Connective(word) if word != "iff":
            return word
        case Relation(signs) if len(signs) > 1:
            return "and"
    return None


def _stays_defined(node: Node, part: Node, above: str | None = None) -> bool:
    """Whether any value will do for the part, and no more of the other parts are evaluated.

    `above` is the lazy connective that this node stands under, or "mixed" for several kinds.
    """
    connective = _lazy_connective(node)
    for place, arg in enumerate(node.args):
        if part not in arg.walk():
            continue
        if connective is None:
            fits, inner = _takes_any_number(node, place), above
        else:
            is_alike = above in (None, connective)
            fits = is_alike or place == len(node.args) - 1
            is_premise = connective == "implies" and place == 0
            inner = connective if is_alike and not is_premise else "mixed"
        if not fits or (arg != part and not _stays_defined(arg, part, inner)):
            return False
    return True


def direction(claim: Node, part: Node, start: int) -> Trend | None:
    """How the truth of a claim moves with a part, over all the values that a bound could have."""
    if not _stays_defined(claim, part):
        return None
    return trend(claim, part, {N: (start, math.inf), part: ANYTHING})
