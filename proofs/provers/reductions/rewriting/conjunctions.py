"""Prove a conjunction part by part, and a claim such as `n >= 5 implies ...` from n = 5 on."""

import math

from combinatorics.language import (
    Connective,
    Constant,
    Node,
    Relation,
    Variable,
    conjuncts,
    joined,
    negated,
    written,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined, methods
from proofs.core.warrants import CONJUNCTION
from proofs.provers.reductions.subgoals import announced, under
from proofs.provers.shared.tree_formulas import implies


def _first_n(premise: Node) -> int | None:
    """The n from which on a premise is true, if it says no more than that."""
    match premise:
        case Relation((">=",), (Variable("n"), Constant(bound))):
            return math.ceil(bound)
        case Relation((">",), (Variable("n"), Constant(bound))):
            return math.floor(bound) + 1
    return None


def _from_its_start(claim: Node) -> tuple[int, Node] | None:
    """An n below which the claim is true for lack of its premise, and what it says from there."""
    match claim:
        case Connective("or", Relation() as exception, rest):
            return _from_its_start(implies(negated(exception), rest))
        case Connective("implies", premise, rest) if parts := conjuncts(premise):
            if (first := _first_n(parts[0])) is not None:
                return first, under(joined("and", parts[1:]), rest)
    return None


def _parts(claim: Node) -> list[Node]:
    match claim:
        case Connective("implies", premise, rest) if premise.names <= {"n", "k"}:
            return [implies(premise, part) for part in conjuncts(rest)]
    return conjuncts(claim)


def prove(goal: Goal) -> Outcome:
    if later := _from_its_start(goal.claim):
        first, rest = later
        return _as_failure_of(goal, rest, goal.settle(rest, max(first, goal.start)))
    if len(parts := _parts(goal.claim)) < 2:
        raise Unproved("it is no conjunction")
    proofs: list[Argument] = []
    for part in parts:
        if isinstance(outcome := _as_failure_of(goal, part, goal.settle(part)), Refutation):
            return outcome._replace(least=outcome.least and part is parts[-1])
        proofs.append(announced(part, goal.start, outcome))
    return combined(methods(proofs), [*proofs, Step(f"Together, `{goal.text}`.", CONJUNCTION)])


def _as_failure_of(goal: Goal, part: Node, outcome: Outcome) -> Outcome:
    """The outcome of a part. Its failure is one of the goal only if it names all variables."""
    if isinstance(outcome, Refutation) and not goal.claim.names - {"n"} <= part.names:
        raise Unproved(f"{written(part)} fails at n = {outcome.n}")
    return outcome
