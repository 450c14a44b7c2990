"""The reductions, in three groups that are tried at different times."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.reductions import (
    bounds_by_extremes,
    bounds_on_means,
    conjunctions,
    counts,
    denominators,
    evaluation,
    extreme_values,
    logarithm_bounds,
    synonyms,
)


@takes_k
def simplify(goal: Goal) -> Outcome:
    """Reductions that lose nothing, and come before every other prover."""
    return in_turn(
        goal,
        (
            evaluation.prove,
            conjunctions.prove,
            counts.prove,
            extreme_values.prove,
        ),
    )


@takes_k
def prepare(goal: Goal) -> Outcome:
    """Reductions that bring a claim within reach of the induction on trees."""
    return in_turn(
        goal,
        (
            logarithm_bounds.prove,
            denominators.prove,
        ),
    )


@takes_k
def prove(goal: Goal) -> Outcome:
    """Reductions to a stronger or another claim, for when all else has failed."""
    return in_turn(
        goal,
        (
            bounds_by_extremes.prove,
            synonyms.prove,
            bounds_on_means.prove,
        ),
    )
