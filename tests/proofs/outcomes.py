"""What some provers make of a claim, with no search before them."""

from proofs.conjectures.claim import Claim
from proofs.core.argument import Argument, Unproved
from proofs.core.goal import Attempt
from proofs.provers.portfolio import PROVERS
from proofs.provers.shared.normal_form import normal
from proofs.render.documents import FORMATS, render


def provers_in(*places):
    """The rows of the table whose provers are in these folders or modules."""
    return [row for row in PROVERS if set(places) & set(row.prove.__module__.split("."))]


def outcome(provers, claim, start=1, define=()):
    """ "proved"; or the n of a failure and whether it is the least; or None."""
    try:
        found = Attempt(provers, normal).settle(Claim(claim, define).node, start)
    except Unproved:
        return None
    if not isinstance(found, Argument):
        return found.n, found.least
    assert found.steps and all(render(f"`{claim}`", found, form) for form in FORMATS)
    return "proved"
