"""Tell a typo in a b-file from a fault of the formulas, which would all fail at it.

A term is taken for a typo if a formula that is stated as true gives all terms but a few single
ones, and no formula gives them all.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from combinatorics.errors import InputError
from combinatorics.runtime import budget, isolation
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.formulas.term_formulas import TermFormula, differences, function_of

_MOST_TYPOS = 3
_SECONDS = 3.0  # of CPU time, for one formula


def _wrong_terms(formula: TermFormula, subject: AuditedEntry) -> dict[int, int] | None:
    """What it gives at the places where the terms differ; None if that is more than typos."""
    with budget.limited(_SECONDS):
        found = list(islice(differences(function_of(formula, subject), subject), _MOST_TYPOS + 1))
    right = {place: term for place, term in found if isinstance(term, int)}
    are_single = not any(place + 1 in right for place in right)
    return right if len(right) == len(found) <= _MOST_TYPOS and are_single else None


def typos_in(
    subject: AuditedEntry, formulas: Sequence[TermFormula]
) -> tuple[TermFormula, dict[int, int]] | None:
    """A formula, and the right term for each place, from 0, at which the b-file has a typo."""
    found = []
    for formula in formulas:
        with suppress(InputError):
            found.append((formula, isolation.within(_SECONDS + 1, _wrong_terms, formula, subject)))
    stated = [(x, right) for x, right in found if right and not (x.is_conjecture or x.doubt)]
    if not stated or any(right == {} for _, right in found):
        return None
    formula, right = stated[0]
    # A last term may also be the first at which a formula stops being true.
    is_confirmed = any(x.lines != formula.lines and same == right for x, same in stated)
    return (formula, right) if is_confirmed or len(subject.terms) - 1 not in right else None
