"""The provers, in the order in which they are tried.

The cheap and the decisive come first. Each may hand a simpler claim back to all of them: to prove
`min_sackin(2*n) == 2*min_sackin(n) + 2*n`, a reduction has the induction on trees show that the
maximally balanced tree is a minimum, and hands on a claim about 2-regular sequences.
"""

from combinatorics.language import Node
from proofs.core.goal import Attempt, ListedProver, Outcome
from proofs.provers import finite_cases
from proofs.provers.closed_forms import prover as closed_forms
from proofs.provers.generating_functions import (
    extremal_counts,
    identities_in_k,
    root_splits,
    sequence_identities,
)
from proofs.provers.number_induction import claim_induction
from proofs.provers.reductions.counts import comparing_counts, known_sets, two_levels
from proofs.provers.reductions.extremes import (
    attained_bounds,
    bounds_by_extremes,
    extreme_values,
    monotone_images,
    range_aggregates,
    split_recurrences,
)
from proofs.provers.reductions.means import (
    bounds_on_means,
    evident_bounds,
    exponential_moments,
    linearity,
    synonyms,
    yule_bounds,
)
from proofs.provers.reductions.rewriting import (
    cancelling,
    chains,
    conjunctions,
    denominators,
    logarithm_bounds,
)
from proofs.provers.shared.normal_form import normal
from proofs.provers.tree_induction import proof_search
from proofs.provers.two_regular import at_powers, decision

PROVERS = (
    # Reductions that lose nothing.
    ListedProver(finite_cases.prove_closed),
    ListedProver(cancelling.prove),
    ListedProver(conjunctions.prove, takes_k=True),
    ListedProver(split_recurrences.prove, takes_k=True),
    ListedProver(monotone_images.prove),
    ListedProver(monotone_images.by_logarithms),
    ListedProver(evident_bounds.prove),
    ListedProver(known_sets.prove),
    ListedProver(comparing_counts.prove),
    ListedProver(attained_bounds.prove),
    ListedProver(extreme_values.prove_early, takes_k=True),
    # Provers for sequences.
    ListedProver(closed_forms.prove),
    ListedProver(at_powers.prove),
    ListedProver(decision.prove),
    ListedProver(sequence_identities.prove),
    ListedProver(root_splits.prove),
    ListedProver(identities_in_k.prove, takes_k=True),
    ListedProver(extremal_counts.prove),
    ListedProver(two_levels.prove),
    ListedProver(yule_bounds.prove),
    ListedProver(finite_cases.prove_in_range),
    ListedProver(claim_induction.prove, takes_k=True),
    # The induction on trees, after the reductions that bring a claim within its reach.
    ListedProver(linearity.prove),
    ListedProver(range_aggregates.prove),
    ListedProver(logarithm_bounds.prove, takes_k=True),
    ListedProver(chains.prove),
    ListedProver(denominators.prove, takes_k=True),
    ListedProver(proof_search.prove, takes_k=True),
    # Reductions to a stronger or another claim, for when all else has failed.
    ListedProver(extreme_values.prove, takes_k=True),
    ListedProver(bounds_by_extremes.prove),
    ListedProver(synonyms.prove, takes_k=True),
    ListedProver(bounds_on_means.prove),
    ListedProver(exponential_moments.prove),
)


def settle(claim: Node, start: int) -> Outcome:
    """A proof of a resolved claim for all n >= start, or a refutation; or `Unproved` is raised."""
    return Attempt(PROVERS, normal).settle(claim, start)
