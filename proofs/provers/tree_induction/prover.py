"""The entry points for induction at the root."""

from proofs.core.argument import Argument
from proofs.core.goal import Goal, takes_k
from proofs.provers.tree_induction import proof_search


@takes_k
def prove(goal: Goal) -> Argument:
    """Search for an induction, and for the lemmas that it needs."""
    return proof_search.prove(goal)


def prove_directly(goal: Goal) -> Argument:
    """Try the claim's own hypothesis and the known optima. This is quick, even where it fails."""
    return proof_search.prove(goal, may_guess=False)
