"""Say whether a statement holds on the terms of its entry, is refuted by them, or must be skipped.

It holds if one of its readings agrees with all terms; a reading that had to be chosen is named. It
is refuted only if no reading does, and nothing about it is in doubt.
"""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from combinatorics.language import conjuncts, formula, parse, written
from combinatorics.runtime import budget
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.judging.comparing import Evidence, Outcome, compared, exempt, in_words
from proofs.audit.judging.conventions import AS_LIKELY_AS_OURS, by_other_conventions
from proofs.audit.judging.failures import has_zeros_between, possible_misreading, refuted
from proofs.audit.judging.judgement import Judgement, finding_on, skipped
from proofs.audit.judging.meanings import Resolved, in_all_ways, unexplained
from proofs.audit.judging.readings import Reading, readings_of
from proofs.audit.reading.contents import is_lower_bound
from proofs.audit.reading.entry_statements import EntryStatement

SECONDS = 4.0  # of CPU time, for all readings of one statement
_SECONDS_A_READING = 1.5


def _cause(error: InputError) -> str:
    """The message of an error, as far as it makes sense to the reader of an audit."""
    cause = str(error).partition("\n")[0]
    if entry := re.match(r"treeblocks does not compute (A\d{6})", cause):
        return f"it needs the terms of {entry[1]}; give a folder that has them with --oeis DIR"
    if unknown := re.match(r"unknown (?:name|function) '(.*?)'", cause):
        if unknown[1] == "T":
            return "the lengths of the rows are not known"
        if unknown[1] == "a":
            return "it uses a without an argument"
        if unknown[1] in ("sqrt", "log", "exp", "Pi", "Gamma", "cos", "sin"):
            return f"{unknown[1]} has no exact value here"
        return f"it does not say what {unknown[1]} is"
    if "without end" in cause:
        return "it is about an infinite sum"
    if "does not end" in cause:
        return "a sequence that it defines lacks a first value"
    return cause


def _outcomes(
    statement: EntryStatement, subject: AuditedEntry
) -> Iterator[list[Outcome] | InputError]:
    """For each reading, the comparisons of its meanings in the grammar; or why there are none."""
    for reading in readings_of(statement, subject):
        outcomes = []
        try:
            for resolved in in_all_ways(reading, subject):
                if names := unexplained(resolved):
                    raise InputError(f"it does not say what {names[0]} is")
                with budget.limited(_SECONDS_A_READING):
                    outcomes.append(
                        (resolved, compared(resolved, subject, exempt(statement, subject)))
                    )
        except InputError as error:
            yield outcomes or error
        else:
            yield outcomes


def _why_no_term(comparison: Evidence) -> str:
    if comparison.trouble or (
        comparison.too_early and not (comparison.cut_short or comparison.trials)
    ):
        point, error = (
            next(iter(comparison.trouble), None) or comparison.too_early or ({}, InputError())
        )
        cause = _cause(error)
        return f"it has no value at {in_words(point)}: {cause}" if point else cause
    if comparison.cut_short:
        return f"it could not be run: {comparison.cut_short}"
    if comparison.trials:
        outcome = "fails" if comparison.failures else "holds"
        return f"it meets the listed terms in one case alone, where it {outcome}"
    return "it meets none of the listed terms"


def _plain(resolved: Resolved) -> Reading:
    conditions = tuple(map(written, conjuncts(resolved.condition)))
    return replace(resolved.reading, relation=written(resolved.relation), conditions=conditions)


def _range_nearby(statement: EntryStatement, outcome: Outcome, is_a_triangle: bool) -> str | None:
    """A range near it that takes in all its cases, which so cannot tell whether it is meant."""
    resolved, comparison = outcome
    has_a_range = not all(map(is_lower_bound, statement.conditions))
    for text in () if has_a_range else statement.nearby:
        with suppress(InputError):
            is_of_rows = is_a_triangle and parse(text).names != {"n"}
            if not (is_lower_bound(text) or is_of_rows or resolved.reading.equation):
                applies = formula(text, *resolved.variables)
                if all(applies(*trial.point.values()) for trial in comparison.trials):
                    return f"the range {text} near it may be meant for it too"
    return None


def _holding(
    statement: EntryStatement, subject: AuditedEntry, outcome: Outcome, others: Iterable[Outcome]
) -> Judgement:
    resolved, comparison = outcome
    reading, count = resolved.reading, len(comparison.compared)
    first, last = comparison.trials[0].point, comparison.trials[-1].point
    reason = f"it agrees with {count} {'term' if count == 1 else 'terms'}"
    if len(first) == 1 and not reading.equation:
        reason += f", for {in_words(first)}..{brief(*last.values())}"
    if comparison.cut_short:
        reason += f"; then {comparison.cut_short}"
    if late := [
        x for x, _ in comparison.trouble if len(x) == 1 and [*x.values()] > [*first.values()]
    ]:
        reason += f"; it has no value at {in_words(late[0])}"
    if reading.note:
        reason += f"; read as: {reading.note}"
    if subject.layout and not subject.layout.is_stated:
        reason += f"; the terms were read as {subject.layout}"
    if statement.doubt:
        reason += f"; {statement.doubt}"
    finding = finding_on(statement, subject, "holds", reason)
    start, stop = (
        {name: end(trial.point[name] for trial in comparison.trials) for name in first}
        for end in (min, max)
    )
    return Judgement(
        statement,
        replace(finding, compared=count, claim=resolved.claim),
        _plain(resolved),
        start,
        stop,
        is_closed=not resolved.uses_other_terms,
        open_readings=tuple(_plain(x) for x, trials in others if trials.agrees and x != resolved),
        objection=_range_nearby(statement, outcome, bool(subject.layout)),
    )


def _by_other_conventions(
    statement: EntryStatement, subject: AuditedEntry, resolved: Resolved, only: Container[str] = ()
) -> Iterator[Outcome]:
    if resolved.reading.equation:
        return
    for convention, relation in by_other_conventions(resolved.relation):
        if only and convention not in only:
            continue
        reading = resolved.reading.noting(convention)
        other = replace(resolved, relation=relation, reading=reading)
        with suppress(InputError), budget.limited(_SECONDS_A_READING):
            yield other, compared(other, subject, exempt(statement, subject))


def _without_evidence(
    statement: EntryStatement, subject: AuditedEntry, first: list[Outcome] | InputError
) -> Judgement:
    """No reading could be compared. The `first` says why, and may be one for later terms."""
    if isinstance(first, InputError):
        raise first
    untried = (
        _plain(resolved)
        for resolved, x in first
        if not (x.failures or x.trouble) and (x.went_beyond or resolved.variables)
    )
    judged = skipped(statement, subject, _why_no_term(first[0][1]))
    return replace(judged, open_readings=tuple(untried))


def _judged(statement: EntryStatement, subject: AuditedEntry) -> Judgement:
    failed, attempts, is_ambiguous = list[Outcome](), list[list[Outcome] | InputError](), False
    for attempt in _outcomes(statement, subject):
        attempts.append(attempt)
        outcomes = [] if isinstance(attempt, InputError) else attempt
        outcomes = [outcome for outcome in outcomes if outcome[1].is_meaningful]
        for outcome in outcomes:
            if outcome[1].agrees:
                rivals = _by_other_conventions(statement, subject, outcome[0], AS_LIKELY_AS_OURS)
                return _holding(statement, subject, outcome, [*outcomes, *rivals])
        is_ambiguous = is_ambiguous or len(outcomes) > 1
        failed += outcomes
    if not failed:
        return _without_evidence(statement, subject, attempts[0])
    for resolved, _ in failed:
        for outcome in _by_other_conventions(statement, subject, resolved):
            if outcome[1].agrees:
                return _holding(statement, subject, outcome, ())
    budget.check()  # else a reading that would agree may not have been tried
    outcome = max(failed, key=lambda x: x[1].failures[0].latest)
    finding = refuted(statement, subject, outcome)
    doubt = (
        "it can be read in two ways" if is_ambiguous else possible_misreading(statement, outcome)
    )
    if statement.series and has_zeros_between(outcome, subject):
        doubt = doubt or "the series may be meant without its zeros"
    if doubt := statement.doubt or doubt:
        finding = finding_on(
            statement, subject, "skipped", f"{doubt}; as it was read, {finding.reason}"
        )
        return Judgement(statement, replace(finding, claim=outcome[0].claim))
    is_nearly_right = 10 * len(outcome[1].failures) <= len(outcome[1].trials)
    return Judgement(statement, finding, is_nearly_right=is_nearly_right)


def judgement(statement: EntryStatement, subject: AuditedEntry) -> Judgement:
    """The statement against the listed terms, within `SECONDS`."""
    if statement.obstacle:
        return skipped(statement, subject, statement.obstacle)
    try:
        with budget.limited(SECONDS):
            return _judged(statement, subject)
    except InputError as error:
        return skipped(statement, subject, _cause(error))
