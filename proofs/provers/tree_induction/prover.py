"""The entry point for induction at the root."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.tree_induction import induction


@takes_k
def prove(goal: Goal) -> Outcome:
    return in_turn(goal, (induction.prove,))
