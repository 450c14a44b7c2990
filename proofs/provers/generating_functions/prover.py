"""The entry point for claims that generating functions settle."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.generating_functions import (
    extremal_counts,
    identities,
    root_splits,
    triangles,
    two_levels,
    yule_bounds,
)


@takes_k
def prove(goal: Goal) -> Outcome:
    return in_turn(
        goal,
        (
            identities.prove,
            root_splits.prove,
            triangles.prove,
            extremal_counts.prove,
            two_levels.prove,
            yule_bounds.prove,
        ),
    )
