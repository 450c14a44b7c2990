"""Say how a reading fails: where, whether a shift mends it, and whether we may have misread it."""

import re
from contextlib import suppress
from dataclasses import replace

from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import brief
from combinatorics.language import Relation, written
from combinatorics.runtime import budget
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.findings import Finding
from proofs.audit.judging.comparing import (
    Outcome,
    PointTrial,
    compared,
    exempt,
    in_words,
    right_from,
)
from proofs.audit.judging.conventions import runs_over_p
from proofs.audit.judging.judgement import finding_on
from proofs.audit.judging.meanings import Resolved, resolved_reading
from proofs.audit.judging.readings import Reading
from proofs.audit.reading.entry_statements import EntryStatement
from sequences.known.listed import Listed

_SHIFTS = (1, -1, 2, -2, 3, -3)
_SECONDS_A_SHIFT = 0.4  # of CPU time


def possible_misreading(statement: EntryStatement, outcome: Outcome) -> str | None:
    """Why a failure of this reading may be our misreading."""
    resolved, comparison = outcome
    loose = [x for x in resolved.variables if x != "n" and x not in resolved.condition.names]
    is_triangle = resolved.terms.arity[1] == 2
    if loose and (len(resolved.variables) > (2 if is_triangle else 1) or loose[0] in "pq"):
        return f"it does not say which {loose[0]} are meant"
    others = [x for x in resolved.functions if isinstance(x, Listed) and x is not resolved.terms]
    if triangles := [x.name for x in others if x.arity[1] == 2]:
        return f"the rows and columns of {triangles[0]} may be numbered otherwise"
    if any(isinstance(trial.right, Log2) for trial in comparison.failures) and "==" in written(
        resolved.relation
    ):
        return "its logarithm may be meant to be rounded"
    if names := [x.name for x in resolved.relation.functions() if x.name in ("tau", "omega")]:
        return f"{names[0]} has several meanings"
    if any("whole" in str(error) for _, error in comparison.trouble):
        return "it is not clear for which n it is meant"
    if any(map(runs_over_p, resolved.relation.walk())):
        return "it does not say whether p is prime"
    return statement.guess or resolved.reading.guess or comparison.guess


def has_zeros_between(outcome: Outcome, subject: AuditedEntry) -> bool:
    """Whether a generating function has the terms, but at every second or third power alone."""
    values = [abs(trial.right or 0) for trial in outcome[1].trials]
    nonzero, terms = [x for x in values if x], [abs(x) for x in subject.terms if x]
    return 2 * len(nonzero) <= len(values) + 1 and len(set(nonzero[:5]) & set(terms[:7])) >= 3


def failure_in_words(resolved: Resolved, trial: PointTrial) -> str:
    """The place of a failure, and both values."""
    place = f"at {in_words(trial.point)}" if trial.point else "by the terms"
    if trial.left is None or trial.right is None:
        return f"it fails {place}"
    left, right = brief(trial.left), brief(trial.right)
    if resolved.reading.equation:
        return f"{place}, the coefficient of the left side is {left}, and of the right side {right}"
    assert isinstance(resolved.relation, Relation)
    first = resolved.relation.sides[0]
    if first.function is resolved.terms:
        return f"{place}, {first.text} is {left}, but the formula gives {right}"
    return f"{place}, the left side is {left}, and the right side is {right}"


def _with_shifted_series(reading: Reading, shift: int) -> Reading:
    def first_power(found: re.Match[str]) -> str:
        return str(max(int(found[0]) - shift, 0))

    definitions = (re.sub(r"(?<=Sum_{I=)\d+", first_power, text) for text in reading.definitions)
    return replace(reading, definitions=tuple(definitions))


def _shift(resolved: Resolved, subject: AuditedEntry, given: set[int]) -> tuple[int, str] | None:
    """The s for which it is right with a(n + s) for a(n), and in words from where, if not all."""
    nearly = None
    for shift in _SHIFTS:
        record = replace(subject.record, offset=subject.offset - shift)
        moved = replace(subject, record=record, terms=subject.terms[:200])
        reading = _with_shifted_series(resolved.reading, shift)
        with suppress(InputError), budget.limited(_SECONDS_A_SHIFT):
            comparison = compared(resolved_reading(reading, moved), moved, given)
            trials = comparison.trials
            if comparison.agrees and len(trials) >= 4:
                return shift, ""
            if comparison.is_meaningful and len(trials) > 8 and comparison.failures == trials[:1]:
                nearly = nearly or (shift, f", from {in_words(trials[1].point)} on")
    return nearly


def refuted(statement: EntryStatement, subject: AuditedEntry, outcome: Outcome) -> Finding:
    resolved, comparison = outcome
    failures, trials = comparison.failures, comparison.trials
    first = failures[0]
    reason, later, shift = failure_in_words(resolved, first), None, None
    if len(first.point) == 1 and (trial := next(right_from(comparison), None)):
        (later,) = trial.point.values()
    if first.point and not subject.layout and len(failures) > 1:
        found = _shift(resolved, subject, exempt(statement, subject))
        if found and (later is None or not found[1]):
            shift, where = found
            moved = f"a(n {'+' if shift > 0 else '-'} {abs(shift)})"
            reason += f"; it is right after a shift of the index, with {moved} for a(n){where}"
    if later is not None:
        reason += f"; it is right from {next(iter(first.point))} = {brief(later)} on"
    elif shift is None and len(trials) > 1:
        reason += f"; it fails in {len(failures)} of {len(trials)} cases"
    return replace(
        finding_on(statement, subject, "refuted", reason),
        compared=len(comparison.compared),
        n=first.point.get("n", first.latest),
        at=first.point,
        left=first.left,
        right=first.right,
        shift=shift,
        holds_from=later,
        claim=resolved.claim,
    )
