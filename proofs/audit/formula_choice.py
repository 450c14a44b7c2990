"""Choose the formula of an entry from which its b-file is written.

All formulas that give the listed terms run for a moment, and the one that gets furthest is taken.
The next best runs on for some seconds. If any two differ in a term, or another statement of the
entry contradicts the terms, there is no b-file.
"""

import textwrap
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations
from typing import NamedTuple

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import brief, whole
from combinatorics.runtime import budget, isolation
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.formulas.contradictions import contradictions
from proofs.audit.formulas.proving import definition_among, with_proofs
from proofs.audit.formulas.term_formulas import TermFormula, completed, drafts, names_of
from proofs.audit.judging.judgement import Judgement
from proofs.audit.one_entry import JudgedEntry, judged_entry, load_provers
from sequences.known.triangles import Triangle
from sequences.named import LONGEST_LINE, NamedSequence
from sequences.oeis.folder import Folder
from sequences.oeis.records import Record
from sequences.oeis.submissions import DEFAULT_LAST

_TRIAL, _SECOND_OPINION = 0.3, 4.0  # seconds of CPU time
_SHOWN = 100  # characters of a statement, in a refusal
_PRIME = 2**127 - 1  # terms travel between processes as their remainders by it


class FormulasDiffer(InputError):
    """Two formulas of an entry, or its terms and its b-file, give different terms."""


class Choice(NamedTuple):
    """The sequence by the chosen formula, and sentences that say which it is and what backs it."""

    sequence: NamedSequence
    remarks: tuple[str, ...]


class _TrialRun(NamedTuple):
    """`gap` says why the formula has no integer as its next term, if that ended the run."""

    formula: TermFormula
    remainders: list[int]
    seconds: float
    gap: str | None = None


def _sequence(formula: TermFormula, subject: AuditedEntry) -> NamedSequence:
    names, record, layout = names_of(formula, subject), subject.record, subject.layout
    about = "; ".join(formula.definitions)
    if layout is None:
        return NamedSequence(record.label, about, record.offset, record.a_number, names.own["a"])
    entry, row = "a(n, k)", f"ceil({layout.low})..floor({layout.high})"
    if layout.way:  # row n is an antidiagonal, and k counts along it
        down, up = "k", f"(n - {record.offset} - k)"
        down, up = (down, up) if layout.way == "down" else (up, down)
        entry, row = f"a({layout.first} + {down}, {layout.low} + {up})", f"0..n - {record.offset}"
    triangle = Triangle(record.label, entry, row, record.offset, names)
    return NamedSequence(record.label, about, record.offset, record.a_number, triangle, triangle)


def _run(
    formula: TermFormula, subject: AuditedEntry, last: int | None, seconds: float
) -> _TrialRun:
    """As many terms as there is time for, up to the index `last` or a b-file's usual end."""
    sequence, remainders, begun = _sequence(formula, subject), [], time.process_time()
    gap = None
    try:
        with suppress(LimitError), budget.limited(seconds):
            for n in range(subject.offset, (DEFAULT_LAST if last is None else last) + 1):
                budget.check()
                remainders.append((term := whole(sequence(n), "the term")) % _PRIME)
                if last is None and term.bit_length() > 4 * LONGEST_LINE:
                    break
    except InputError:
        gap = f"it gives no integer at n = {subject.offset + len(remainders)}"
    return _TrialRun(formula, remainders, time.process_time() - begun, gap)


def _timed(
    formula: TermFormula, subject: AuditedEntry, last: int | None, seconds: float
) -> _TrialRun:
    with suppress(budget.OutOfTime):
        return isolation.within(2 * seconds + 2, _run, formula, subject, last, seconds)
    return _TrialRun(formula, [], seconds)


def _refuse_disagreement(runs: Sequence[_TrialRun], subject: AuditedEntry) -> None:
    for one, other in combinations(runs, 2):
        pairs = enumerate(zip(one.remainders, other.remainders, strict=False), subject.offset)
        if (n := next((n for n, (x, y) in pairs if x != y), None)) is not None:
            x, y = (brief(_sequence(run.formula, subject)(n)) for run in (one, other))
            raise FormulasDiffer(
                f"no b-file is written, since the formulas of {subject.record.label} differ at "
                f"n = {n}: {one.formula} gives {x}, and {other.formula} gives {y}. "
                "--line chooses one of them."
            )


def _why_none(
    judgements: Sequence[Judgement], failures: dict[int, str], line: int | None
) -> Iterator[str]:
    """A line for each statement: why it gives no b-file. `failures` has that for the drafts."""
    for i, judged in enumerate(judgements):
        statement, finding = judged.statement, judged.finding
        if line in (None, statement.line) and not statement.is_first_value:
            why = f"{finding.verdict}: {finding.reason}"
            if judged.reading and judged.reading.is_cut_off:
                why = f"it holds on the listed terms, where {judged.reading.note}"
            elif judged.reading:
                why = failures.get(i, "it holds, but is no rule from which all terms follow")
            place = f"line {statement.line}" if statement.line else "name"
            yield f"  {place}: {textwrap.shorten(statement.text, _SHOWN, placeholder=' ...')}"
            yield f"    {why}"


class _Candidates:
    """The formulas of an entry that are still in the running, and why the others are not."""

    def __init__(self, entry: JudgedEntry, line: int | None) -> None:
        self.subject, self.judgements, _ = entry
        self.line, self.failures = line, dict[int, str]()
        self.drafts = drafts(self.judgements, self.subject)
        self.formulas: list[TermFormula] = []
        for draft in self.drafts:
            has_more = (x.findings and set(x.findings) < set(draft.findings) for x in self.formulas)
            if (line is None or line in draft.lines) and not any(has_more):
                if isinstance(formula := completed(draft, self.subject), TermFormula):
                    self.formulas.append(formula)
                else:
                    self.failures |= dict.fromkeys(draft.findings, formula)
        self.keep(lambda formula: None)

    def keep(self, objection: Callable[[TermFormula], str | None]) -> None:
        """Drop each formula to which there is an objection. If none is left, say why."""
        objections = {formula: objection(formula) for formula in self.formulas}
        self.formulas = [formula for formula, why in objections.items() if not why]
        for formula, why in objections.items():
            self.failures |= dict.fromkeys(formula.findings, why) if why else {}
        if not self.formulas:
            label, reasons = self.subject.record.label, self.failures
            which = "no formula" if self.line is None else f"no formula in line {self.line}"
            lines = list(_why_none(self.judgements, reasons, self.line))
            head = f"{which} of {label} can be used for a b-file"
            raise InputError("\n".join([f"{head}:", *lines]) if lines else f"{head}: there is none")

    def drop_conjectures(self) -> None:
        """But for those that are proved."""
        wanted = {i for formula in self.formulas if formula.is_conjecture for i in formula.findings}
        subject, judgements, proved = self.subject, self.judgements, set[int]()
        if wanted and (definition := definition_among(self.drafts, judgements, subject)):
            load_provers()
            findings = with_proofs(judgements, definition, subject, 1, only=wanted)
            proved = {i for i, finding in enumerate(findings) if finding.verdict == "proved"}
        why = "it is a conjecture, and not proved; --conjectures uses it all the same"
        self.keep(lambda x: why if x.is_conjecture and not set(x.findings) <= proved else None)

    def drop_doubts(self) -> None:
        """A formula in doubt stays only if all are, and another agrees that has other doubts."""
        are_all_in_doubt = all(formula.doubt for formula in self.formulas)

        def objection(formula: TermFormula) -> str | None:
            is_backed = any(_are_independent(formula, other) for other in self.formulas)
            if not formula.doubt or (are_all_in_doubt and (is_backed or self.line is not None)):
                return None
            return f"{formula.doubt}; --line {formula.lines[-1]} uses it all the same"

        self.keep(objection)


def _are_independent(one: TermFormula, other: TermFormula) -> bool:
    return set(one.lines).isdisjoint(other.lines) and one.unread.isdisjoint(other.unread)


def _remarks_on_the_rest(
    best: TermFormula, candidates: _Candidates, last: int | None
) -> Iterator[str]:
    """Refuse if the entry contradicts the formula. Only warn of lines in doubt or not chosen."""
    subject, judgements = candidates.subject, candidates.judgements
    end = DEFAULT_LAST if last is None else last
    if subject.layout:
        end = max(n for n, _ in subject.layout.places(min(end - subject.offset, DEFAULT_LAST) + 1))
    stated = [i for i, x in enumerate(judgements) if not x.statement.is_conjecture]
    for found in contradictions(best, judgements, subject, end, {*stated, *best.findings}):
        statement = found.judged.statement
        is_set_aside = candidates.line is not None or (statement.doubt and found.judged.reading)
        if not is_set_aside or statement.line in best.lines:
            raise FormulasDiffer(
                f"no b-file is written, since {subject.record.label} contradicts the terms "
                f"from {best}: {found}."
            )
        yield f"warning: against these terms, {found}"
    others = [judgements[i] for i in stated if not judgements[i].open_readings]
    for verdict in ("refuted", "skipped"):
        found_so = (x.statement for x in others if x.finding.verdict == verdict)
        if lines := {x.line for x in found_so if verdict == "refuted" or not x.is_first_value}:
            places = ", ".join(f"line {x}" if x else "the name" for x in sorted(lines))
            yield f"not compared with what `treeblocks audit` reports as {verdict}: {places}"


def _remarks_on(best: TermFormula, entry: JudgedEntry, conjectures: bool) -> Iterator[str]:
    subject, judgements, notices = entry
    yield from (f"warning: {notice.reason}" for notice in notices)
    status = ", a conjecture" if conjectures else ", a conjecture that is proved"
    status = status if best.is_conjecture else ""
    yield f"used {best}{status}, which gives all {len(subject.terms)} listed terms: {best.text}"
    if best.doubt:
        yield f"warning: {best.doubt}, so the terms may be wrong"
    readings = (judgements[i].reading for i in best.findings)
    yield from dict.fromkeys(f"read as: {x.note}" for x in readings if x and x.note)
    if subject.layout and not subject.layout.is_stated:
        yield f"the terms were read as {subject.layout}"


def chosen_formula(
    record: Record,
    last: int | None = None,
    folder: Folder | None = None,
    conjectures: bool = False,
    line: int | None = None,
) -> Choice:
    """The fastest formula for the terms up to the index `last`; from one `line`, if given."""
    subject, _, notices = entry = judged_entry(record, folder)
    for notice in notices:
        if notice.verdict == "refuted" and not (notice.definition and line is not None):
            raise FormulasDiffer(notice.reason.removesuffix("; it was not used"))
    if record.keywords & {"fini", "full"} and (last is None or last > subject.last):
        raise InputError(
            f"{record.label} is finite, and its formulas may not hold past n = {subject.last}"
        )
    candidates = _Candidates(entry, line)
    if not conjectures:
        candidates.drop_conjectures()
    trials = {x: _timed(x, subject, last, _TRIAL) for x in candidates.formulas}
    candidates.keep(lambda formula: trials[formula].gap)
    candidates.drop_doubts()
    # Among those that reach the end in about the same time, the definition comes first.
    runs = [trials[formula] for formula in candidates.formulas]
    runs.sort(key=lambda run: (-len(run.remainders), run.seconds // (_TRIAL / 3)))
    _refuse_disagreement(runs, subject)
    best = runs[0].formula
    remarks = list(_remarks_on(best, entry, conjectures))
    others = [
        run.formula for run in runs[1:] if set(run.formula.findings).isdisjoint(best.findings)
    ]
    if other := max(others, key=partial(_are_independent, best), default=None):
        second = _timed(other, subject, last, _SECOND_OPINION)
        first = _timed(best, subject, subject.offset + len(second.remainders) - 1, _SECOND_OPINION)
        _refuse_disagreement([first, second], subject)
        reach = subject.offset + max(len(first.remainders), len(record.terms)) - 1
        remarks.append(
            f"compared with {other}, which agrees for n = {subject.offset}..{reach}: {other.text}"
        )
        remarks += [f"warning: in {other} too, {other.doubt}"] if other.doubt else []
    else:
        remarks.append("there is no second formula to compare it with")
    remarks += _remarks_on_the_rest(best, candidates, last)
    return Choice(_sequence(best, subject), tuple(remarks))
