"""What the conditions after a claim say about its variables: where n starts, and where k runs.

In `binomial(n, k) > 1 for n > 2, 0 < k < n` the first condition gives the start, 3. The other is a
premise of the claim, and gives k the range from 1 to n - 1.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    MIRRORED,
    Aggregate,
    Connective,
    Constant,
    Node,
    Not,
    Operation,
    Relation,
    Variable,
    compared,
    compiled,
    conjuncts,
    joined,
    parsed,
    substituted,
)

_LEAST = {">=": "ceil(x)", "==": "ceil(x)", ">": "floor(x) + 1"}
_GREATEST = {"<=": "floor(x)", "==": "floor(x)", "<": "ceil(x) - 1"}
WINDOW = 20  # where k has no upper bound, it is tried up to n + WINDOW above its lower bound


def _comparisons(name: str, conditions: Iterable[Node]) -> Iterator[tuple[str, Node]]:
    """Each condition that has the variable alone on one side, as a sign and the other side."""
    for condition in conditions:
        match condition:
            case Relation((sign,), (Variable(x), other)) if x == name and name not in other.names:
                yield sign, other
            case Relation((sign,), (other, Variable(x))) if x == name and name not in other.names:
                yield MIRRORED[sign], other


def start_of(condition: Node) -> int | None:
    """The least n that a condition such as `n > 7` allows; None if it is of another form."""
    for sign, other in _comparisons("n", [condition]):
        if sign in (">", ">=") and not other.names:
            bound = compiled(lowered(other))({})
            if (start := math.ceil(bound) if sign == ">=" else math.floor(bound) + 1) < 0:
                raise other.error("a claim cannot start below 0; shift its variable")
            return int(start)
    return None


def _tightest(extreme: str, forms: dict[str, str], premises: list[Node]) -> Node | None:
    found = None
    for sign, other in _comparisons("k", premises):
        if sign in forms:
            end = substituted(parsed(forms[sign], "x"), {"x": other})
            both = parsed(f"{extreme}(x, y)", "x", "y")
            found = substituted(both, {"x": found, "y": end}) if found else end
    return found


class RangeOfK(NamedTuple):
    """The k that a search tries, from `first` to `last`. They are all if it `is_bounded`."""

    first: Node
    last: Node
    is_bounded: bool

    @staticmethod
    def of(claim: Node) -> "RangeOfK":
        premises = conjuncts(claim.args[0]) if _is_implication(claim) else []
        if not (first := _tightest("max", _LEAST, premises)):
            raise InputError(
                "k needs a range: write one after the claim, as in `for 1 <= k <= n`, or give --row"
            )
        if last := _tightest("min", _GREATEST, premises):
            return RangeOfK(first, last, True)
        width = Variable("n") + Constant(WINDOW)
        return RangeOfK(first, first + width, False)

    def failures(self, operation: Operation, claim: Node) -> Node:
        """The "count", or the "min", of the k at which the claim fails."""
        term = Constant(1) if operation == "count" else Variable("k")
        ends = self.first, self.last + 1
        return Aggregate(operation, "range", "k", term, Not(claim), ends)

    def for_each(self, claim: Node) -> Node:
        """That the claim holds at each of these k, as a claim without k."""
        never = compared(self.failures("count", claim), "==", Constant(0))
        before_k = list(takewhile(lambda x: "k" not in x.names, conjuncts(claim.args[0])))
        return Connective("implies", joined("and", before_k), never) if before_k else never


def _is_implication(claim: Node) -> bool:
    return isinstance(claim, Connective) and claim.word == "implies"
