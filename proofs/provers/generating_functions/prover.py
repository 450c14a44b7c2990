"""The entry point for claims that generating functions settle."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.generating_functions import identities, weighted


@takes_k
def prove(goal: Goal) -> Outcome:
    return in_turn(goal, (identities.prove, weighted.prove))
