"""The stages of the work on a claim. Each is a generator, which `settling.py` runs under a budget.

A stage may be stopped at any moment, so it yields what it knows as soon as it knows it.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from combinatorics.language import written
from proofs.conjectures import exhaustive_check
from proofs.conjectures.claim import Claim
from proofs.conjectures.confirm import Counterexample, confirmations, first_cases
from proofs.conjectures.exhaustive_check import Reached
from proofs.conjectures.extremal_probes import on_extremal_trees
from proofs.conjectures.probing import probes
from proofs.conjectures.verdict import with_notation
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.goal import Refutation
from proofs.core.warrants import Rule

_NO_METHOD = "No method of proof applies to a claim of this form."
NORMAL_FORM = Rule(
    "normal form",
    "A claim may be spelt in another way that is defined at the same places and has the same "
    "value: with definitions written out, sides swapped, or branches dropped that no `n` takes.",
)


class NoProof(NamedTuple):
    """The provers have given up, and `stopped_at` says where."""

    stopped_at: str


StageResult: TypeAlias = int | Reached | Refutation | Argument | NoProof | Counterexample
StageResults: TypeAlias = Iterator[StageResult]


def first_defined(claim: Claim) -> StageResults:
    yield claim.first_defined()


def smallest_cases(claim: Claim, start: int, to: int | None, seconds: float) -> StageResults:
    return exhaustive_check.smallest(claim, start, to, seconds)


def further_cases(
    claim: Claim, start: int, first: int, to: int | None, seconds: float
) -> StageResults:
    if to is None:
        return exhaustive_check.by_default(claim, start, first, seconds)
    return exhaustive_check.in_range(claim, start, first, to)


def likely_failures(claim: Claim, first: int, seconds: float) -> StageResults:
    """Before the verdict is "holds", try the n and the trees that are likeliest to fail."""
    if claim.trees and (found := on_extremal_trees(claim, first, seconds)):
        yield found
    else:
        yield from probes(claim, first, seconds)


def proof(claim: Claim, start: int) -> StageResults:
    from proofs.provers.portfolio import settle
    from proofs.provers.shared.normal_form import normal

    try:
        outcome = settle(claim.node, start)
    except Unproved as reason:
        yield NoProof(str(reason) if isinstance(reason, Stuck) else _NO_METHOD)
        return
    if isinstance(outcome, Argument):
        if (goal := normal(claim.node, start)) != claim.node:
            opening = Step(f"In its normal form the claim reads `{written(goal)}`.", NORMAL_FORM)
            outcome = outcome._replace(steps=(opening, *outcome.steps))
        outcome = with_notation(outcome, claim.node, claim.variable)
        if outcome.rests_on:
            from proofs.paper.statements import stated_in

            outcome = outcome._replace(rests_on=stated_in(outcome.rests_on))
    yield outcome


def trial_of_proof(claim: Claim, start: int) -> StageResults:
    return first_cases(claim, start)


def confirmation(claim: Claim, failure: Refutation, by_proof: bool) -> StageResults:
    return confirmations(claim, failure, by_proof)
