"""A conjunction is proved part by part; and `implies(n >= k, ...)` from k on."""

from combinatorics.indices.fold import N
from combinatorics.language.nodes import (
    Node,
    conjuncts,
)
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined, headed, methods

_LATER = {">=": 0, ">": 1}


def _first_n(premise: Node) -> int | None:
    if premise.kind != "compare":
        return None
    (x, y), (sign,) = premise.args, premise.words
    if y == N:
        x, y, sign = y, x, sign.translate(str.maketrans("<>", "><"))
    if x == N and sign in _LATER and y.kind == "number" and isinstance(y.value, int):
        return y.value + _LATER[sign]
    return None


def prove(goal: Goal) -> Outcome:
    claim = goal.claim
    if claim.kind == "implies" and (first := _first_n(claim.args[0])) is not None:
        return goal.settle(claim.args[1], max(first, goal.start))
    if len(parts := conjuncts(claim)) < 2:
        raise Unproved("it is no conjunction")
    proofs: list[Argument] = []
    for part in parts:
        if isinstance(outcome := goal.settle(part), Refutation):
            if not set(goal.trees) <= part.names:
                raise Unproved(f"{written(part)} fails at n = {outcome.n}")
            return outcome._replace(least=outcome.least and part is parts[-1])
        proofs.append(headed(part, outcome))
    return combined(methods(proofs), proofs)
