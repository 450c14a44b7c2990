"""Hold the other statements of an entry against a formula, past the listed terms.

"a(n) = n" gives all listed terms of an entry that also says "a(100) = 0", or "a(n) = 0 if 97 | n".
So before a formula serves as a definition or writes a b-file, such statements are compared with the
terms that it gives: at the first points, and about each number that they name.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import from_decimal
from combinatorics.language import TwoReadings, parse
from combinatorics.runtime import budget, isolation
from proofs.audit.audited_entry import AuditedEntry, Continuation
from proofs.audit.formulas.term_formulas import TermFormula, function_of
from proofs.audit.judging.comparing import compared, exempt
from proofs.audit.judging.failures import failure_in_words
from proofs.audit.judging.judgement import Judgement
from proofs.audit.judging.meanings import resolved_reading
from proofs.audit.judging.readings import Reading
from proofs.audit.reading.contents import is_asymptotic, is_lower_bound
from proofs.audit.reading.entry_statements import EntryStatement

# Of CPU time, for a reading that the listed terms bear out, and for one that they do not reach.
_SECONDS, _SECONDS_IF_UNTRIED = 0.4, 2.0
_NO_END = 10**100  # a definition gives all terms
_OUT_OF_REACH = "it lies too far out to be compared"


class Contradiction(NamedTuple):
    judged: Judgement
    reason: str

    def __str__(self) -> str:
        statement = self.judged.statement
        place = f"line {statement.line}" if statement.line else "the name"
        return f'{place} says "{statement.text[:80]}", and {self.reason}'


def _failure(
    reading: Reading, judged: Judgement, formula: TermFormula, subject: AuditedEntry, end: int
) -> str | None:
    given = exempt(judged.statement, subject)
    subject = replace(subject, continuation=Continuation(function_of(formula, subject), end))
    resolved = resolved_reading(reading, subject)
    with budget.limited(_SECONDS if judged.reading else _SECONDS_IF_UNTRIED):
        evidence = compared(resolved, subject, given)
    if evidence.failures:
        how = f"where {reading.note}, " if reading.note else ""
        return f"{how}{failure_in_words(resolved, evidence.failures[0])}"
    if evidence.too_early and max(evidence.too_early[0].values(), default=0) > subject.last:
        return None  # it needs a term before the offset, however far out
    is_cut_short = evidence.cut_short or (evidence.went_beyond and end == _NO_END)
    is_untried = not any(trial.latest > subject.last for trial in evidence.trials)
    return _OUT_OF_REACH if is_cut_short and is_untried and not judged.reading else None


def _failures(
    judged: Judgement, formula: TermFormula, subject: AuditedEntry, end: int
) -> Iterator[str | None]:
    for reading in filter(None, [judged.reading, *judged.open_readings]):
        try:
            if not (reading.equation or reading.is_cut_off):
                seconds = 2 * _SECONDS_IF_UNTRIED
                yield isolation.within(seconds, _failure, reading, judged, formula, subject, end)
        except InputError:
            yield None if judged.reading else _OUT_OF_REACH


def contradictions(
    formula: TermFormula,
    judgements: Sequence[Judgement],
    subject: AuditedEntry,
    end: int,
    places: Iterable[int],
) -> Iterator[Contradiction]:
    """The statements at these `places` that fail on the formula's terms, up to the index `end`.

    One reading that holds is enough. But the formula's own statements must hold in all.
    """
    for i in places:
        judged, is_own = judgements[i], i in formula.findings
        if is_own and len(formula.findings) == 1 and not judged.open_readings:
            continue
        failures = list(_failures(judged, formula, subject, end))
        if any(failures) and (is_own or all(failures)):
            yield Contradiction(judged, next(filter(None, failures)))


def exceptions_to(
    formula: TermFormula, judgements: Sequence[Judgement], subject: AuditedEntry
) -> Iterator[Contradiction]:
    """What may be meant as a part of a definition: the rest of its block, and untried equations."""
    blocks = {judgements[i].statement.block for i in formula.findings}
    places = (
        i
        for i, judged in enumerate(judgements)
        if not judged.statement.is_conjecture
        if (judged.statement.block in blocks and _is_a_case(judged.statement, subject))
        or i in formula.findings
        or (not judged.reading and any(" == " in x.relation for x in judged.open_readings))
    )
    return contradictions(formula, judgements, subject, _NO_END, places)


def _begins_late(statement: EntryStatement, subject: AuditedEntry) -> bool:
    bounds = (re.findall(r"\d+", x) for x in statement.conditions if is_lower_bound(x))
    (last, *_) = subject.arguments(len(subject.terms))[-1]
    return any(from_decimal(digits) >= last for (digits,) in bounds)


def _is_a_case(statement: EntryStatement, subject: AuditedEntry) -> bool:
    """Whether it is an equation for some of the terms, such as a(2^k) = 0 or a(n) = 0 for odd n."""
    left_side = statement.left_side
    if statement.series or not (left_side[1:2] == "(" and left_side.endswith(")")):
        return False
    is_general = left_side[1:] in ("(n)", "(n,k)") and not _begins_late(statement, subject)
    return not (is_general and all(map(is_lower_bound, statement.conditions)))


def _has_no_syntax(statement: EntryStatement) -> bool:
    if statement.series or statement.obstacle or is_asymptotic(statement.text):
        return False
    try:
        with suppress(TwoReadings):
            parse(statement.relation)
    except InputError:
        return True
    return False


def with_objections(judgements: Sequence[Judgement], subject: AuditedEntry) -> list[Judgement]:
    """A case that could not be judged may be an exception to the other rules of its line.

    One that begins past the listed terms may be an exception to those of any line.
    """
    known = {
        (x.statement.line, x.statement.left_side, x.statement.conditions)
        for x in judgements
        if x.finding.claim
    }
    unknown = [
        x
        for x in (y.statement for y in judgements if not (y.finding.claim or y.open_readings))
        if not x.is_first_value and (x.line, x.left_side, x.conditions) not in known
        if _is_a_case(x, subject) or _has_no_syntax(x)
    ]
    late = [x for x in unknown if _begins_late(x, subject) and not x.is_conjecture]

    def objection(line: int) -> str | None:
        cases = (x.text[:80] for x in unknown if x.line == line or x in late)
        return next((f'"{x}" could not be judged, and may be an exception' for x in cases), None)

    return [replace(x, objection=x.objection or objection(x.statement.line)) for x in judgements]
