"""The provers, in the order in which they are tried.

The cheap and the decisive come first. Each may hand a simpler claim back to all of them: to prove
`min_sackin(2*n) == 2*min_sackin(n) + 2*n`, a reduction has the induction on trees show that the
maximally balanced tree is a minimum, and hands on a claim about 2-regular sequences.
"""

from combinatorics.language import Node
from proofs.core.goal import Attempt, Outcome, Prover
from proofs.provers.closed_forms import prover as closed_forms
from proofs.provers.generating_functions import prover as generating_functions
from proofs.provers.number_induction import prover as number_induction
from proofs.provers.reductions import prover as reductions
from proofs.provers.shared.normal_form import normal
from proofs.provers.tree_induction import prover as tree_induction
from proofs.provers.two_regular import prover as two_regular

PROVERS: tuple[Prover, ...] = (
    reductions.simplify,
    closed_forms.prove,
    two_regular.prove,
    generating_functions.prove,
    number_induction.prove,
    reductions.prepare,
    tree_induction.prove,
    reductions.prove,
)


def settle(claim: Node, start: int) -> Outcome:
    """A proof of a resolved claim for all n >= start, or a refutation; or `Unproved` is raised."""
    return Attempt(PROVERS, normal).settle(claim, start)
