"""Derive the statements that hold from the definition of their entry.

The definition is the first formula that gives all listed terms: the name, else our catalogue's
formula, else a line that is not marked as a conjecture. Each other statement becomes a claim on it
for `conjecture`, so "proved" means here what it means there. No statement of the definition's own
lines is proved, and none that needs the mere terms of another entry.
"""

import re
import string
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from combinatorics import budget, isolation
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from combinatorics.language.nodes import Variable, substituted
from combinatorics.language.syntax import parse
from combinatorics.language.writing import written
from proofs.audit import judging, term_formulas
from proofs.audit.abbreviations import defined_name
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.findings import Finding
from proofs.audit.judging import Judgement
from proofs.audit.term_formulas import TermFormula, completed, function_of, own_calls, series_of
from proofs.conjectures.settling import conjecture
from proofs.conjectures.verdict import Verdict

# The `effort` of `conjecture` for one statement, and the seconds of CPU time for one entry.
_EFFORT, _EFFORT_FOR_A_CONJECTURE, _SECONDS = 0.15, 0.5, 8.0
_MORE_TERMS, _SECONDS_FOR_MORE_TERMS = 300, 0.2
ClaimText = tuple[str, Sequence[str]]  # its text, and the definitions that it needs besides a(n)


def checked(draft: TermFormula, subject: AuditedEntry) -> TermFormula | None:
    """`completed`, in another process."""
    with suppress(budget.OutOfTime):
        return isolation.within(term_formulas.SECONDS + 0.5, completed, draft, subject)
    return None


def definition_among(drafts: Sequence[TermFormula], subject: AuditedEntry) -> TermFormula | None:
    if subject.record.keywords & {"fini", "full", "dead"}:
        return None
    fit = (draft for draft in drafts if draft.is_closed and not draft.is_conjecture)
    return next(filter(None, (checked(draft, subject) for draft in fit)), None)


def named(definition: TermFormula) -> str:
    count = definition.first_values
    if not count:
        return str(definition)
    return f"{definition} and the first {'term' if count == 1 else f'{count} terms'}"


def _defined_names(definitions: Sequence[str]) -> set[str]:
    return set(map(defined_name, definitions))


def _called_names(texts: Sequence[str]) -> set[str]:
    return set(re.findall(r"([a-z]\w*)'*\(", " ".join(texts).lower()))


def _apart_from(definition: TermFormula, claim: ClaimText) -> ClaimText | None:
    """The claim with new letters for those of its own that the definition uses too.

    There is none if the definition gives a meaning of its own to a built-in name of the claim.
    """
    text, helpers = claim
    in_definition = _called_names(definition.definitions)
    for name in sorted(x for x in _defined_names(helpers) if x.lower() in in_definition):
        everything = " ".join([text, *helpers, *definition.definitions])
        new = next((x for x in reversed(string.ascii_uppercase) if x not in everything), None)
        if new is None or re.search(rf"\b[a-z]{name}\(", " ".join(helpers)):  # as in nb(n)
            return None
        text, *helpers = (
            re.sub(rf"(?<![A-Za-z_]){name}(?=[('])", new, x) for x in (text, *helpers)
        )
    hidden = {name.lower() for name in _defined_names(definition.definitions)} - {"a"}
    return None if hidden & _called_names([text, *helpers]) else (text, helpers)


def _equation_as_claim(judged: Judgement, subject: AuditedEntry) -> ClaimText | None:
    """The series solves the equation if the equation's one solution has its coefficients."""
    assert judged.reading
    if subject.layout or not judged.reading.series or subject.offset not in (0, 1):
        return None
    *definitions, coefficient = series_of(judged.reading, subject, judged.statement.series)
    return f"a(n) == {coefficient}", definitions


def _inside_the_triangle(relation: str, subject: AuditedEntry) -> Iterator[str]:
    layout = subject.layout
    for call in dict.fromkeys(own_calls(parse(relation))) if layout else ():
        if layout and len(call.args) == 2 and call.names <= {"n", "k"}:
            row, column = call.args
            low, high = (
                substituted(parse(x or "k"), {"n": row}) for x in (layout.low, layout.high)
            )
            yield f"{written(row)} >= {layout.first}"
            yield f"{written(column)} >= {written(low)}"
            if not layout.way:
                yield f"{written(column)} <= {written(high)}"


def _as_claim(judged: Judgement, subject: AuditedEntry) -> ClaimText | None:
    """The statement in n and k, with its range."""
    assert judged.reading and judged.start
    if len(judged.start) > 2:
        return None
    letters = {old: Variable(new) for old, new in zip(judged.start, "nk", strict=False)}
    texts = judged.reading.relation, *judged.reading.conditions
    relation, *conditions = (written(substituted(parse(text), letters)) for text in texts)
    conditions += _inside_the_triangle(relation, subject)
    where = f" for {', '.join(dict.fromkeys(conditions))}" if conditions else ""
    return relation + where, judged.reading.definitions


def _verdict(
    judged: Judgement, definition: TermFormula, subject: AuditedEntry, effort: float
) -> Verdict | None:
    assert judged.reading and judged.start
    if judged.reading.equation:
        start, claim = subject.offset, _equation_as_claim(judged, subject)
    else:
        start, claim = next(iter(judged.start.values())), _as_claim(judged, subject)
    if start < 0 or not (claim := claim and _apart_from(definition, claim)):
        return None
    text, helpers = claim
    with suppress(InputError):
        verdict = conjecture(
            text, start + 3, start, [*definition.definitions, *helpers], effort=effort
        )
        return verdict if verdict.start == start else None
    return None


def _more_terms(definition: TermFormula, subject: AuditedEntry) -> tuple[int, ...]:
    terms = list(subject.terms)
    with suppress(InputError), budget.limited(_SECONDS_FOR_MORE_TERMS):
        term = function_of(definition, subject)
        for n in range(subject.last + 1, subject.offset + _MORE_TERMS):
            budget.check()
            if not isinstance(value := term(n), int) or value.bit_length() > 10**4:
                break
            terms.append(value)
    return tuple(terms)


def _contradicted(judged: Judgement, definition: TermFormula, failure: Finding) -> Finding:
    """It fails past the listed terms. Of two lines stated as true, either may be the wrong one."""
    beyond = f"past the listed terms, with those that {definition} gives: {failure.reason}"
    if definition.lines in ((), (0,)) or judged.statement.is_conjecture:
        return replace(failure, reason=beyond, definition=named(definition))
    return replace(judged.finding, reason=f"{judged.finding.reason}; but it fails {beyond}")


def _tried(
    judged: Judgement,
    definition: TermFormula,
    subject: AuditedEntry,
    further: AuditedEntry,
    effort: float,
) -> Finding:
    finding, start = judged.finding, judged.start or {}
    if len(further.terms) > len(subject.terms):
        again = isolation.within(judging.SECONDS, judging.judgement, judged.statement, further)
        if again.finding.verdict == "refuted":
            return _contradicted(judged, definition, again.finding)
    if not (verdict := _verdict(judged, definition, subject, effort)):
        return finding
    variable = next(iter(start))
    if verdict.verdict == "proved":
        reason = f"it follows from {named(definition)}, by {verdict.method}"
        reason += (
            f"; for all {variable} >= {verdict.start}"
            if judged.reading and not judged.reading.equation
            else ""
        )
        if judged.reading and judged.reading.note:
            reason += f"; read as: {judged.reading.note}"
        trusted = (f"trusted: {verdict.trusted}",) if verdict.trusted else ()
        return replace(
            finding,
            verdict="proved",
            reason=reason,
            definition=named(definition),
            method=verdict.method,
            assumes=(*verdict.assumes, *trusted),
        )
    found = verdict.beyond or verdict.counterexample
    has_doubt = (
        judged.statement.doubt
        or judged.statement.nearby
        or (judged.reading and judged.reading.doubt)
    )
    if found and len(start) == 1 and not has_doubt and found.n > subject.last:
        sides = " and ".join(f"{side} is {brief(x)}" for side, x in found.values.items())
        reason = f"at {variable} = {brief(found.n)}{sides and ', '}{sides}"
        failure = replace(
            finding, verdict="refuted", reason=reason, n=found.n, at={variable: found.n}
        )
        return _contradicted(judged, definition, failure)
    return finding


def _is_worth_trying(judged: Judgement) -> bool:
    if not (judged.reading and judged.start and judged.is_closed):
        return False
    return not judged.reading.is_cut_off


def with_proofs(
    judgements: Sequence[Judgement],
    definition: TermFormula,
    subject: AuditedEntry,
    effort: float,
    only: Container[int] | None = None,
) -> list[Finding]:
    """The findings, with "proved" for each that the provers derive. Conjectures are tried first."""
    findings = [judged.finding for judged in judgements]
    for i in definition.findings:
        reason = f"{findings[i].reason}; it is taken as the definition"
        findings[i] = replace(findings[i], reason=reason)
    others = [
        i
        for i, judged in enumerate(judgements)
        if judged.statement.line not in definition.lines and _is_worth_trying(judged)
        if only is None or i in only
    ]
    further = subject
    if others and not subject.layout:
        with suppress(budget.OutOfTime):
            further = replace(subject, terms=isolation.within(1, _more_terms, definition, subject))
    with budget.limited(_SECONDS * max(effort, 0.25)):
        for i in sorted(others, key=lambda i: not findings[i].conjecture):
            share = _EFFORT_FOR_A_CONJECTURE if findings[i].conjecture else _EFFORT
            with suppress(InputError):
                budget.check()
                findings[i] = _tried(judgements[i], definition, subject, further, share * effort)
    return findings
