"""UNTYPED alias: this module is now sequences.derived.closed_forms.moments."""

from combinatorics.counting.models import Model
from combinatorics.holonomic.rational_functions import Underivable
from combinatorics.indices.fold import Fold
from proofs.core.argument import Unproved
from sequences.derived.closed_forms import moments

COPIES = moments.LABELLINGS.text


def closed_moment(kind: str, fold: Fold, model: Model) -> moments.ClosedForm:
    try:
        return moments.closed_moment(kind, fold, model)
    except Underivable as reason:
        raise Unproved(str(reason)) from None
