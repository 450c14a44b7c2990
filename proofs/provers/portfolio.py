"""The provers, in the order in which they are tried."""

from combinatorics.language.nodes import Node
from proofs.provers import (
    at_powers,
    averages,
    chords,
    closed_forms,
    counts,
    denominators,
    extremes,
    parts,
    regular,
    sharp,
    synonyms,
    trivial,
    weighted,
)
from proofs.provers.goal import Attempt, Outcome, Prover
from proofs.provers.normal import normal
from proofs.provers.rooted import induction

PROVERS: tuple[Prover, ...] = (
    trivial.prove,
    parts.prove,
    at_powers.prove,
    weighted.prove,
    counts.prove,
    extremes.prove,
    closed_forms.prove,
    regular.prove,
    chords.prove,
    denominators.prove,
    induction.prove,
    sharp.prove,
    synonyms.prove,
    averages.prove,
)


def settle(claim: Node, start: int, hurried: bool = False) -> Outcome:
    """A proof of a resolved claim for all n >= start, or a refutation; or `Unproved` is raised."""
    return Attempt(PROVERS, normal, hurried).settle(claim, start)
