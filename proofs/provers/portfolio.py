"""The provers, in the order in which they are tried."""

from combinatorics.language.nodes import Node
from proofs.provers import closed_forms, from_paper, regular
from proofs.provers.goal import Attempt, Outcome, Prover
from proofs.provers.normal import normal

PROVERS: tuple[Prover, ...] = (
    closed_forms.prove,
    regular.prove,
    from_paper.prove,
)


def settle(claim: Node, start: int) -> Outcome:
    """A proof of a resolved claim for all n >= start, or a refutation; or `Unproved` is raised."""
    return Attempt(PROVERS, normal).settle(claim, start)
