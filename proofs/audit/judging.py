"""Say whether a statement holds on the terms of its entry, is refuted by them, or must be skipped.

It holds if one of its readings agrees with all terms; a reading that had to be chosen is named. It
is refuted only if no reading does, and nothing about it is in doubt.
"""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from combinatorics import budget
from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief
from combinatorics.language.evaluation import formula
from combinatorics.language.nodes import TRUE, Relation, Variable, conjuncts
from combinatorics.language.syntax import parse
from combinatorics.language.writing import written
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.comparing import Evidence, Point, PointTrial, compared, right_from
from proofs.audit.conventions import AS_LIKELY_AS_OURS, by_other_conventions, runs_over_p
from proofs.audit.entry_statements import EntryStatement
from proofs.audit.findings import Finding
from proofs.audit.meanings import Resolved, in_all_ways, resolved_reading, unexplained
from proofs.audit.readings import Reading, readings_of
from sequences.listed import Listed

SECONDS = 4.0  # of CPU time, for all readings of one statement
_SECONDS_A_READING = 1.5
_SHIFTS = (1, -1, 2, -2, 3, -3)
_Outcome = tuple[Resolved, Evidence]


@dataclass(frozen=True)
class Judgement:
    """A finding with what later stages need.

    If the statement holds, `reading` is the one that does, in text that has no second reading, and
    `start` and `stop` have the least and the greatest value of each variable. It `is_closed` if it
    needs no other entry's terms. A refuted one `is_nearly_right` if it fails in at most one case of
    ten.

    The listed terms do not rule out the `open_readings` either: the rivals of one that holds, or
    the readings of a statement that lies beyond them. An `objection` is a reason, other than words
    that were not understood, why the statement may not give all terms.
    """

    statement: EntryStatement
    finding: Finding
    reading: Reading | None = None
    start: Point | None = None
    stop: Point | None = None
    is_closed: bool = False
    is_nearly_right: bool = False
    open_readings: tuple[Reading, ...] = ()
    objection: str | None = None

    @property
    def doubt(self) -> str | None:
        return self.statement.doubt or self.objection


def finding_on(
    statement: EntryStatement, subject: AuditedEntry, verdict: str, reason: str
) -> Finding:
    label, line, text = subject.record.label, statement.line, statement.text
    return Finding(label, line, text, verdict, reason, statement.is_conjecture)


def skipped(statement: EntryStatement, subject: AuditedEntry, reason: str) -> Judgement:
    return Judgement(statement, finding_on(statement, subject, "skipped", reason))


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


def in_words(point: Point) -> str:
    return ", ".join(f"{name} = {brief(value)}" for name, value in point.items())


def exempt(statement: EntryStatement, subject: AuditedEntry) -> set[int]:
    """The indices of the first values that stand beside a rule, and of one or two before them."""
    if statement.is_first_value or statement.series:
        return set()
    text = " ".join(statement.first_values)
    given = {int(n) for n in re.findall(r"\((-?\d{1,9})\)", text)}
    places = ((int(n), int(k)) for n, k in re.findall(r"\((\d{1,9}), ?(\d{1,9})\)", text))
    given |= {subject.indices[place] for place in places if place in subject.indices}
    least = min(given, default=subject.offset)
    return given | set(range(subject.offset, least)) if least <= subject.offset + 2 else given


def _outcomes(
    statement: EntryStatement, subject: AuditedEntry
) -> Iterator[list[_Outcome] | InputError]:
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


def _claim(resolved: Resolved) -> str:
    if resolved.reading.equation:
        return resolved.reading.equation
    relation, condition = written(resolved.relation), written(resolved.condition)
    return relation if resolved.condition == TRUE else f"{relation} for {condition}"


def _plain(resolved: Resolved) -> Reading:
    conditions = tuple(map(written, conjuncts(resolved.condition)))
    return replace(resolved.reading, relation=written(resolved.relation), conditions=conditions)


def _end_nearby(statement: EntryStatement, reading: Reading, stop: Point) -> str | None:
    """A range near it that ends past the listed terms, which so cannot tell whether it is meant."""

    def ends_in(conditions: Iterable[str]) -> Iterator[tuple[str, Number]]:
        for text in conditions:
            with suppress(InputError):
                for part in conjuncts(parse(text)):
                    match part:
                        case Relation(("<" | "<=",), (Variable(name), end)) | Relation(
                            (">" | ">=",), (end, Variable(name))
                        ) if not end.names and name in stop:
                            yield text, formula(written(end))() - stop[name]

    if any(ends_in(reading.conditions)):
        return None
    ends = [text for text, room in ends_in(statement.nearby) if room >= 0]
    return f"the range {ends[0]} near it may be meant for it too" if ends else None


def _holding(
    statement: EntryStatement, subject: AuditedEntry, outcome: _Outcome, others: Iterable[_Outcome]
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
        replace(finding, compared=count, claim=_claim(resolved)),
        _plain(resolved),
        start,
        stop,
        is_closed=not resolved.uses_other_terms,
        open_readings=tuple(_plain(x) for x, trials in others if trials.agrees and x != resolved),
        objection=_end_nearby(statement, reading, stop),
    )


def _guess(statement: EntryStatement, outcome: _Outcome) -> str | None:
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
        with suppress(InputError), budget.limited(_SECONDS_A_READING / 4):
            comparison = compared(resolved_reading(reading, moved), moved, given)
            trials = comparison.trials
            if comparison.agrees and len(trials) >= 4:
                return shift, ""
            if comparison.is_meaningful and len(trials) > 8 and comparison.failures == trials[:1]:
                nearly = nearly or (shift, f", from {in_words(trials[1].point)} on")
    return nearly


def _refuted(statement: EntryStatement, subject: AuditedEntry, outcome: _Outcome) -> Finding:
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
        claim=_claim(resolved),
    )


def _by_other_conventions(
    statement: EntryStatement, subject: AuditedEntry, resolved: Resolved, only: Container[str] = ()
) -> Iterator[_Outcome]:
    if resolved.reading.equation:
        return
    for convention, relation in by_other_conventions(resolved.relation):
        if only and convention not in only:
            continue
        reading = resolved.reading.noting(convention)
        other = replace(resolved, relation=relation, reading=reading)
        with suppress(InputError), budget.limited(_SECONDS_A_READING):
            yield other, compared(other, subject, exempt(statement, subject))


def _has_zeros_between(outcome: _Outcome, subject: AuditedEntry) -> bool:
    """Whether a generating function has the terms, but at every second or third power alone."""
    values = [abs(trial.right or 0) for trial in outcome[1].trials]
    nonzero, terms = [x for x in values if x], [abs(x) for x in subject.terms if x]
    return 2 * len(nonzero) <= len(values) + 1 and len(set(nonzero[:5]) & set(terms[:7])) >= 3


def _without_evidence(
    statement: EntryStatement, subject: AuditedEntry, first: list[_Outcome] | InputError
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
    failed, attempts, is_ambiguous = list[_Outcome](), list[list[_Outcome] | InputError](), False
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
    finding = _refuted(statement, subject, outcome)
    doubt = "it can be read in two ways" if is_ambiguous else _guess(statement, outcome)
    if statement.series and _has_zeros_between(outcome, subject):
        doubt = doubt or "the series may be meant without its zeros"
    if doubt := statement.doubt or doubt:
        finding = finding_on(
            statement, subject, "skipped", f"{doubt}; as it was read, {finding.reason}"
        )
        return Judgement(statement, replace(finding, claim=_claim(outcome[0])))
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
