"""The audit of one entry, from its file to its findings.

Each statement is judged in another process, with its own seconds of CPU time. So a formula that is
slow or huge costs its own verdict, and no other.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from combinatorics.errors import InputError, WorkerCrashed
from combinatorics.exact.numbers import brief
from combinatorics.runtime import budget, isolation, limits
from proofs.audit.audited_entry import AuditedEntry, Layout, irregular, layouts_of
from proofs.audit.findings import Finding
from proofs.audit.formulas.contradictions import with_objections
from proofs.audit.formulas.proving import definition_among, with_proofs
from proofs.audit.formulas.term_formulas import (
    TermFormula,
    completed,
    differences,
    drafts,
    function_of,
)
from proofs.audit.formulas.typos import typos_in
from proofs.audit.judging import row_ends, verdicts
from proofs.audit.judging.judgement import Judgement, finding_on, skipped
from proofs.audit.judging.verdicts import judgement
from proofs.audit.reading.entry_lines import formula_lines
from proofs.audit.reading.entry_statements import EntryStatement, statements_in
from proofs.conjectures.settling import import_provers
from sequences.oeis.folder import Folder, bfile_beside, bfile_in, extended
from sequences.oeis.records import Record

_SECONDS = 30.0  # of CPU time, to compare all statements of one entry
_MOST_TERMS = 20000  # of a b-file
_MOST_OFFSET = 100  # of a triangle
_CONVINCING = 6  # terms, on which a formula in n and k must hold to bear a layout out


def _subject_of(record: Record, folder: Folder | None) -> tuple[AuditedEntry, list[Finding]]:
    """The entry with the terms of its b-file; a b-file that does not fit is a finding."""
    subject = AuditedEntry(record, record.terms, (folder,) if folder else ())
    number = record.a_number
    path = number and (
        bfile_beside(record.source, number) or (folder and bfile_in(folder.path, number))
    )
    if not path:
        return subject, []
    try:
        return replace(subject, terms=extended(record, path)[:_MOST_TERMS]), []
    except InputError as error:
        verdict = "refuted" if " differ at " in str(error) else "skipped"
        return subject, [
            Finding(record.label, 0, "the b-file", verdict, f"{error}; it was not used")
        ]


def _judged(statement: EntryStatement, subject: AuditedEntry) -> Judgement:
    if statement.obstacle:
        return judgement(statement, subject)
    try:
        budget.check()
        return isolation.within(verdicts.SECONDS + 0.5, judgement, statement, subject)
    except budget.OutOfTime:
        return skipped(statement, subject, "it could not be run: the time for it was up")
    except (WorkerCrashed, MemoryError) as error:
        return skipped(statement, subject, f"it could not be run: {error or 'it is too large'}")
    except Exception as fault:
        cause = " ".join(f"{type(fault).__name__}: {fault}".split())[:200]
        return skipped(statement, subject, f"it met a fault in treeblocks ({cause})")


def _support(judgements: Sequence[Judgement]) -> int:
    """The number of formulas in n and k that fit enough terms to tell one layout from another."""
    return sum(
        len(judged.start or judged.finding.at) == 2
        for judged in judgements
        if judged.finding.compared >= _CONVINCING and (judged.reading or judged.is_nearly_right)
    )


def _unsure(judged: Judgement, subject: AuditedEntry) -> Judgement:
    if judged.finding.verdict != "refuted":
        return judged
    reason = f"it is not certain that the terms are {subject.layout}; if they are, "
    finding = finding_on(judged.statement, subject, "skipped", reason + judged.finding.reason)
    return Judgement(judged.statement, replace(finding, claim=judged.finding.claim))


def _in_best_layout(subject: AuditedEntry) -> tuple[AuditedEntry, list[Judgement]]:
    """All statements against the terms. A triangle gets the layout under which most hold."""
    record = subject.record
    limits.FORMULA_LINES.enforce(len(record.formulas), f"{record.label} is too long")
    statements = statements_in(
        formula_lines(record.name, record.formulas), record.a_number, record.is_triangle
    )
    attempts: list[tuple[AuditedEntry, list[Judgement]]] = []

    def layouts() -> Iterator[Layout | None]:
        if not record.is_triangle or abs(record.offset) > _MOST_OFFSET:
            yield None
            return
        yield from layouts_of(record)
        if "tabf" in record.keywords and not any(_support(x) for _, x in attempts):
            found = None
            with suppress(InputError):
                seconds = row_ends.SECONDS
                found = isolation.within(seconds, row_ends.layout_by_formulas, statements, subject)
            yield from [found] if found else irregular(record.offset)

    with budget.limited(_SECONDS):
        for layout in layouts():
            laid_out = replace(subject, layout=layout)
            attempts.append((laid_out, judgements := [_judged(x, laid_out) for x in statements]))
            if _support(judgements) > 1 and all(x.finding.verdict != "refuted" for x in judgements):
                break

    def merit(attempt: tuple[AuditedEntry, list[Judgement]]) -> tuple[int, int]:
        return _support(attempt[1]), sum(judged.reading is not None for judged in attempt[1])

    subject, judgements = max(attempts, key=merit)
    if subject.layout and not subject.layout.is_stated:
        # A formula that is symmetric, or does not depend on where k starts, fits several layouts.
        rivals = [
            x for other, x in attempts if other != subject and _support(x) == _support(judgements)
        ]
        for i, judged in enumerate(judgements):
            if not _support(judgements) or any(x[i].finding.verdict != "refuted" for x in rivals):
                judgements[i] = _unsure(judged, subject)
    return subject, with_objections(judgements, subject)


def _without_typos(subject: AuditedEntry) -> tuple[AuditedEntry, list[Finding]]:
    """The entry with the right terms for the typos of its b-file, and a finding for each."""
    short, judgements = _in_best_layout(replace(subject, terms=subject.record.terms))
    formulas = (completed(draft, short) for draft in drafts(judgements, short))
    laid_out = replace(subject, layout=short.layout)
    if not (found := typos_in(laid_out, [x for x in formulas if isinstance(x, TermFormula)])):
        return subject, []
    (formula, right), findings = found, []
    for place, term in right.items():
        n, filed = subject.offset + place, subject.terms[place]
        reason = (
            f"the b-file seems to have a typo at n = {n}: it has {brief(filed)}, but {formula} "
            f"gives {brief(term)}, and agrees with the terms round it"
        )
        finding = Finding(
            subject.record.label, 0, "the b-file", "refuted", reason, n=n, at={"n": n}
        )
        findings.append(replace(finding, left=filed, right=term, definition=str(formula)))
    terms = tuple(right.get(place, term) for place, term in enumerate(subject.terms))
    return replace(subject, terms=terms), findings


class JudgedEntry(NamedTuple):
    """An entry, its statements against its terms, and the `notices` on its b-file."""

    subject: AuditedEntry
    judgements: list[Judgement]
    notices: list[Finding]


def judged_entry(record: Record, folder: Folder | None) -> JudgedEntry:
    subject, notices = _subject_of(record, folder)
    laid_out, judgements = _in_best_layout(subject)
    has_failures = any(judged.finding.claim and not judged.reading for judged in judgements)
    if has_failures and len(subject.terms) > len(record.terms):
        mended, typos = _without_typos(subject)
        if typos:
            mended, again = _in_best_layout(mended)
            # A term that another statement bears out is no typo.
            if all(
                new.reading or not old.reading for old, new in zip(judgements, again, strict=True)
            ):
                return JudgedEntry(mended, again, typos)
    return JudgedEntry(laid_out, judgements, notices)


def _against_the_catalogue(ours: TermFormula, subject: AuditedEntry) -> list[Finding]:
    """A term that differs from ours. If the very first differ, it is just another sequence."""
    term = function_of(ours, subject)
    place, _ = next(differences(term, subject), (0, None))
    if place < 3 or subject.layout:
        return []
    n, listed = subject.offset + place, subject.terms[place]
    reason = (
        f"at n = {n}, a(n) is {brief(listed)}, but our catalogue's formula gives {brief(term(n))}"
    )
    finding = Finding(subject.record.label, 0, "the terms", "refuted", reason, compared=place + 1)
    return [replace(finding, n=n, at={"n": n}, left=listed, right=term(n), definition=str(ours))]


def _without_first_values(
    judgements: Sequence[Judgement], findings: Sequence[Finding]
) -> list[Finding]:
    """A first value beside a rule is part of it, and is mentioned if it is wrong or untried."""
    with_rules = {x.statement.line for x in judgements if not x.statement.is_first_value}
    return [
        finding
        for judged, finding in zip(judgements, findings, strict=True)
        if not (judged.statement.is_first_value and finding.line in with_rules)
        or finding.verdict == "refuted"
        or judged.open_readings
    ]


def findings_on(record: Record, folder: Folder | None, effort: float) -> list[Finding]:
    """A finding for each statement, in the order of the lines."""
    if effort:
        load_provers()
    subject, judgements, notices = judged_entry(record, folder)
    candidates = drafts(judgements, subject)
    definition = definition_among(candidates, judgements, subject)
    for ours in candidates:
        if not ours.lines and not (definition and not definition.lines):
            with suppress(InputError):
                notices += isolation.within(2, _against_the_catalogue, ours, subject)
    findings = [judged.finding for judged in judgements]
    if definition:
        findings = with_proofs(judgements, definition, subject, effort)
    nothing = Finding(record.label, 0, record.name, "skipped", "the entry has no formula")
    return [*notices, *_without_first_values(judgements, findings)] or [nothing]


def load_provers() -> None:
    """Before any other process starts, so that none spends its budget on loading them."""
    import importlib

    import_provers()
    for module in ("sympy", "flint", "z3"):
        importlib.import_module(module)
