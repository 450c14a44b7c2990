"""Choose the formula of an entry from which its b-file is written.

All formulas that give the listed terms run for a moment, and the one that gets furthest is taken.
The next best runs on for some seconds. If any two differ in a term, there is no b-file.
"""

import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from combinatorics import budget, isolation
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.judging import Judgement
from proofs.audit.one_entry import judgements_of, load_provers, subject_of
from proofs.audit.proving import checked, definition_among, with_proofs
from proofs.audit.term_formulas import TermFormula, drafts, names_of
from sequences.named import LONGEST_LINE, NamedSequence
from sequences.oeis.folder import Folder
from sequences.oeis.records import Record
from sequences.oeis.submissions import DEFAULT_LAST
from sequences.triangles import Triangle

_TRIAL, _SECOND_OPINION = 0.3, 4.0  # seconds of CPU time
_PRIME = 2**127 - 1  # terms travel between processes as their remainders by it


class FormulasDiffer(InputError):
    """Two formulas of an entry, or its terms and its b-file, give different terms."""


class Choice(NamedTuple):
    """The sequence by the chosen formula, and sentences that say which it is and what backs it."""

    sequence: NamedSequence
    remarks: tuple[str, ...]


class _TrialRun(NamedTuple):
    formula: TermFormula
    remainders: list[int]
    seconds: float


def _sequence(formula: TermFormula, subject: AuditedEntry) -> NamedSequence:
    names, record, layout = names_of(formula, subject), subject.record, subject.layout
    about = "; ".join(formula.definitions)
    if layout is None:
        return NamedSequence(record.label, about, record.offset, record.a_number, names.own["a"])
    row = f"ceil({layout.low})..floor({layout.high})"
    triangle = Triangle(record.label, "a(n, k)", row, layout.first, names)
    return NamedSequence(record.label, about, record.offset, record.a_number, triangle, triangle)


def _run(
    formula: TermFormula, subject: AuditedEntry, last: int | None, seconds: float
) -> _TrialRun:
    """As many terms as there is time for, up to the index `last` or a b-file's usual end."""
    sequence, remainders, begun = _sequence(formula, subject), [], time.process_time()
    with suppress(InputError), budget.limited(seconds):
        for n in range(subject.offset, (DEFAULT_LAST if last is None else last) + 1):
            budget.check()
            if not isinstance(term := sequence(n), int):
                break
            remainders.append(term % _PRIME)
            if last is None and term.bit_length() > 4 * LONGEST_LINE:
                break
    return _TrialRun(formula, remainders, time.process_time() - begun)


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


def _is_proved(formula: TermFormula, proved: set[int]) -> bool:
    return set(formula.findings) <= proved


def _usable(
    judgements: Sequence[Judgement], subject: AuditedEntry, conjectures: bool, line: int | None
) -> list[TermFormula]:
    """The formulas that give all listed terms, but for conjectures that are not proved."""
    candidates, label = drafts(judgements, subject), subject.record.label
    chosen = [x for x in candidates if line is None or line in x.lines]
    found = [formula for draft in chosen if (formula := checked(draft, subject))]
    if not found:
        which = "no formula" if line is None else f"no formula in line {line}"
        raise InputError(
            f"{which} of {label} gives all its terms. `treeblocks audit` tells why, line by line."
        )
    if conjectures or not any(formula.is_conjecture for formula in found):
        return found
    proved: set[int] = set()
    if definition := definition_among(candidates, subject):
        load_provers()
        wanted = {i for formula in found if formula.is_conjecture for i in formula.findings}
        findings = with_proofs(judgements, definition, subject, 1, only=wanted)
        proved = {i for i, finding in enumerate(findings) if finding.verdict == "proved"}
    if usable := [x for x in found if not x.is_conjecture or _is_proved(x, proved)]:
        return usable
    raise InputError(
        f"only a conjecture, {found[0]}, gives the terms of {label}, and it is not proved. "
        "--conjectures uses it all the same."
    )


def chosen_formula(
    record: Record,
    last: int | None = None,
    folder: Folder | None = None,
    conjectures: bool = False,
    line: int | None = None,
) -> Choice:
    """The fastest formula for the terms up to the index `last`; from one `line`, if given."""
    subject, notices = subject_of(record, folder)
    for notice in notices:
        if notice.verdict == "refuted":
            raise FormulasDiffer(notice.reason.removesuffix("; it was not used"))
    if record.keywords & {"fini", "full"} and (last is None or last > subject.last):
        raise InputError(
            f"{record.label} is finite, and its formulas may not hold past n = {subject.last}"
        )
    subject, judgements = judgements_of(subject)
    if subject.layout and subject.layout.way:
        raise InputError(
            f"{record.label} is an array by antidiagonals; write its formula with --row"
        )
    runs = [
        _timed(x, subject, last, _TRIAL) for x in _usable(judgements, subject, conjectures, line)
    ]
    # Among those that reach the end in about the same time, the definition comes first.
    runs.sort(key=lambda run: (-len(run.remainders), run.seconds // (_TRIAL / 3)))
    _refuse_disagreement(runs, subject)
    best, others = runs[0].formula, [run.formula for run in runs[1:]]
    status = ", a conjecture" if best.is_conjecture and conjectures else ""
    status = status or (", a conjecture that is proved" if best.is_conjecture else "")
    remarks = [notice.reason for notice in notices]
    remarks.append(
        f"used {best}{status}, which gives all {len(subject.terms)} listed terms: {best.text}"
    )
    if not others:
        remarks.append("there is no second formula to compare it with")
        return Choice(_sequence(best, subject), tuple(remarks))
    second = _timed(others[0], subject, last, _SECOND_OPINION)
    first = _timed(best, subject, subject.offset + len(second.remainders) - 1, _SECOND_OPINION)
    _refuse_disagreement([first, second], subject)
    reach = subject.offset + max(len(first.remainders), len(record.terms)) - 1
    span = f"n = {subject.offset}..{reach}"
    remarks.append(f"compared with {others[0]}, which agrees for {span}: {others[0].text}")
    return Choice(_sequence(best, subject), tuple(remarks))
