"""Confirm a counterexample apart from the search, and collect the values that show it.

The claim is read as written, by the plain evaluator. A question about all trees is answered by
brute force, then by plain tables, and only beyond those by the library again.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from combinatorics.counting.pace import patience
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.literal import as_ours
from combinatorics.language.nodes import (
    Node,
)
from combinatorics.language.plain import TooLarge, Variables
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim
from proofs.provers.shared.plain_values import AGAIN, PlainValues

_SECONDS = 20
_UNCONFIRMED = "its proof only, being too large to evaluate"


@dataclass(frozen=True)
class Counterexample:
    """An n at which a claim fails, and the trees T and U if it speaks of them.

    `values` holds the sides of the claim's comparisons there. n is known to be the `least`, or not.
    """

    n: int
    trees: tuple[Tree, ...]
    values: dict[str, Any]
    confirmed_by: str
    least: bool = True


def confirmed(claim: Claim, n: int, trees: tuple[Tree, ...]) -> Counterexample:
    """Raises AssertionError if the claim is not false there after all."""
    if not claim.is_formula:
        if claim.holds_at(n, *trees):
            raise InputError(f"the predicate gives different answers for one case at n = {n}")
        return Counterexample(n, trees, {}, "a second call of the predicate")
    check, given = PlainValues(True), {"n": n, **dict(zip(claim.trees, trees, strict=True))}
    with patience(_SECONDS):
        try:
            holds, way = check.value(claim.node, given), check.sources()
        except TooLarge:
            try:
                holds, way = claim.holds_at(n, *trees), AGAIN
            except LimitError:
                holds, way = False, _UNCONFIRMED
        except LimitError:
            holds, way = False, _UNCONFIRMED
        if holds:
            raise AssertionError(
                f"the definitions deny a counterexample at n = {n}: a bug in treeblocks"
            )
    with patience(1):
        return Counterexample(n, trees, dict(_sides(claim.node, check, given)), way)


def _sides(claim: Node, check: PlainValues, given: Variables) -> Iterator[tuple[str, Scalar]]:
    for side in (side for node in claim.walk() if node.kind == "compare" for side in node.args):
        has_names = any(part.kind in ("name", "call") for part in side.walk())
        if has_names and side.text not in given and side.names <= given.keys():
            with suppress(InputError):  # a side that was not reached
                yield side.text, as_ours(check.value(side, given))
