"""The entry point for induction on n."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.number_induction import claim_induction, finite_ranges


@takes_k
def prove(goal: Goal) -> Outcome:
    return in_turn(goal, (finite_ranges.prove, claim_induction.prove))
