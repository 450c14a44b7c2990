"""The entry point for claims that generating functions settle."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.generating_functions import (
    extremal_counts,
    identities_in_k,
    root_splits,
    sequence_identities,
    two_levels,
    yule_bounds,
)


@takes_k
def prove(goal: Goal) -> Outcome:
    return in_turn(
        goal,
        (
            sequence_identities.prove,
            root_splits.prove,
            identities_in_k.prove,
            extremal_counts.prove,
            two_levels.prove,
            yule_bounds.prove,
        ),
    )
