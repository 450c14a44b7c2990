"""The reductions, in three groups that are tried at different times."""

from proofs.core.goal import Goal, Outcome, in_turn, takes_k
from proofs.provers.reductions import (
    attained_bounds,
    bounds_by_extremes,
    bounds_on_means,
    cancelling,
    chains,
    closed_claims,
    comparing_counts,
    conjunctions,
    counts,
    denominators,
    evident_bounds,
    exponential_moments,
    extreme_values,
    linearity,
    logarithm_bounds,
    monotone_images,
    range_aggregates,
    split_recurrences,
    synonyms,
)

_SIMPLIFYING = (
    closed_claims.prove,
    cancelling.prove,
    takes_k(conjunctions.prove),
    takes_k(split_recurrences.prove),
    monotone_images.prove,
    monotone_images.by_logarithms,
    evident_bounds.prove,
    counts.prove,
    comparing_counts.prove,
    attained_bounds.prove,
    takes_k(extreme_values.prove_early),
)
_PREPARING = (
    linearity.prove,
    range_aggregates.prove,
    takes_k(logarithm_bounds.prove),
    chains.prove,
    takes_k(denominators.prove),
)
_STRENGTHENING = (
    takes_k(extreme_values.prove),
    bounds_by_extremes.prove,
    takes_k(synonyms.prove),
    bounds_on_means.prove,
    exponential_moments.prove,
)


@takes_k
def simplify(goal: Goal) -> Outcome:
    """Reductions that lose nothing, and come before every other prover."""
    return in_turn(goal, _SIMPLIFYING)


@takes_k
def prepare(goal: Goal) -> Outcome:
    """Reductions that bring a claim within reach of the induction on trees."""
    return in_turn(goal, _PREPARING)


@takes_k
def prove(goal: Goal) -> Outcome:
    """Reductions to a stronger or another claim, for when all else has failed."""
    return in_turn(goal, _STRENGTHENING)
