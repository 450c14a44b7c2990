"""Derive the statements that hold from the definition of their entry.

The definition is the first formula that gives all listed terms: the name, else our catalogue's
formula, else a line; but none that is a conjecture or in doubt. Each other statement becomes a
claim on it for `conjecture`, so "proved" means here what it means there. No statement of the
definition's own lines is proved, none in doubt, and none that needs another entry's mere terms.
"""

import re
import string
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from combinatorics.errors import InputError, WorkerCrashed
from combinatorics.exact.numbers import brief
from combinatorics.language import Variable, parse, substituted, written
from combinatorics.runtime import budget, isolation
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.findings import Finding
from proofs.audit.formulas.contradictions import exceptions_to
from proofs.audit.formulas.term_formulas import TermFormula, completed, function_of, own_calls
from proofs.audit.judging import verdicts
from proofs.audit.judging.comparing import in_words
from proofs.audit.judging.judgement import Judgement
from proofs.audit.reading.contents import defined_name, is_lower_bound
from proofs.conjectures.confirm import Counterexample
from proofs.conjectures.settling import conjecture
from proofs.conjectures.verdict import Verdict

# The `effort` of `conjecture` for one statement, and the seconds of CPU time for one entry.
_EFFORT, _EFFORT_FOR_A_CONJECTURE, _SECONDS = 0.15, 0.5, 8.0
_MORE_TERMS, _SECONDS_FOR_MORE_TERMS = 300, 0.2
_EITHER = "either it or the definition is wrong"
ClaimText = tuple[str, Sequence[str]]  # its text, and the definitions that it needs besides a(n)


def definition_among(
    drafts: Sequence[TermFormula], judgements: Sequence[Judgement], subject: AuditedEntry
) -> TermFormula | None:
    """The first that is beyond doubt, gives all listed terms, and has no exception past them."""
    if subject.record.keywords & {"fini", "full", "dead"}:
        return None
    for draft in drafts:
        if draft.is_closed and not (draft.is_conjecture or draft.doubt):
            if isinstance(formula := completed(draft, subject), TermFormula):
                if not any(exceptions_to(formula, judgements, subject)):
                    return formula
    return None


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
    if subject.layout or subject.offset not in (0, 1) or not judged.reading.series_definitions:
        return None
    return f"a(n) == {judged.reading.term}", judged.reading.series_definitions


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
        for argument in subject.arguments(_MORE_TERMS)[len(terms) :]:
            budget.check()
            if not isinstance(value := term(*argument), int) or value.bit_length() > 10**4:
                break
            terms.append(value)
    return tuple(terms)


def _contradicted(judged: Judgement, definition: TermFormula, failure: Finding) -> Finding:
    """It fails past the listed terms. Of two lines stated as true, either may be the wrong one."""
    beyond = f"past the listed terms, with those from {definition}: {failure.reason}"
    if failure.verdict != "refuted":
        return replace(failure, reason=beyond)
    if definition.lines in ((), (0,)) or judged.statement.is_conjecture:
        return replace(failure, reason=beyond, definition=named(definition))
    reason = f"{_EITHER}: it agrees with {judged.finding.compared} terms, but it fails {beyond}"
    return replace(judged.finding, verdict="skipped", reason=reason)


def _extent(judged: Judgement, start: int, subject: AuditedEntry) -> str:
    """For which values of its variables a statement is proved."""
    assert judged.reading and judged.start
    if judged.reading.equation:
        return ""
    first, *others = judged.start
    bounds = (f"{first} > ", f"{first} >= ")
    ranges = [
        x for x in judged.reading.conditions if not (is_lower_bound(x) and x.startswith(bounds))
    ]
    extent = " and all ".join([f"{first} >= {start}", *others])
    extent += " in the triangle" if subject.layout else ""
    return f"; for all {extent}{' with ' * bool(ranges)}{' and '.join(ranges)}"


def _proved(
    judged: Judgement, definition: TermFormula, subject: AuditedEntry, verdict: Verdict
) -> Finding:
    reason = f"it follows from {named(definition)}, by {verdict.method}"
    reason += _extent(judged, verdict.start, subject)
    if judged.reading and judged.reading.note:
        reason += f"; read as: {judged.reading.note}"
    trusted = (f"trusted: {verdict.trusted}",) if verdict.trusted else ()
    return replace(
        judged.finding,
        verdict="proved",
        reason=reason,
        definition=named(definition),
        method=verdict.method,
        assumes=(*verdict.assumes, *trusted),
    )


def _late_failure(judged: Judgement, found: Counterexample) -> Finding | None:
    """None if the listed terms reach so far: then it is a first value, which needs no rule."""
    assert judged.reading and judged.stop
    at = {
        name: x for name, x in zip(judged.stop, (found.n, found.k), strict=False) if x is not None
    }
    if all(value <= judged.stop[name] for name, value in at.items()):
        return None
    sides = " and ".join(f"{side} is {brief(x)}" for side, x in found.values.items())
    reason, statement = f"at {in_words(at)}{sides and ', '}{sides}", judged.statement
    guess = statement.guess or judged.reading.guess
    if judged.open_readings or not all(map(is_lower_bound, statement.nearby)):
        guess = guess or "it can be read in two ways"
    if guess:
        return replace(
            judged.finding, verdict="skipped", reason=f"{guess}; as it was read, {reason}"
        )
    return replace(judged.finding, verdict="refuted", reason=reason, n=found.n, at=at)


def _tried(
    judged: Judgement,
    definition: TermFormula,
    subject: AuditedEntry,
    further: AuditedEntry,
    effort: float,
) -> Finding:
    if len(further.terms) > len(subject.terms):
        again = isolation.within(verdicts.SECONDS, verdicts.judgement, judged.statement, further)
        if again.finding.claim and not again.reading:
            return _contradicted(judged, definition, again.finding)
        if (
            again.reading
            and again.finding.claim != judged.finding.claim
            and not again.reading.equation
        ):
            judged = replace(again, finding=replace(judged.finding, claim=again.finding.claim))
    if not (verdict := _verdict(judged, definition, subject, effort)):
        return judged.finding
    if verdict.verdict == "proved":
        return _proved(judged, definition, subject, verdict)
    found = verdict.beyond or verdict.counterexample
    if verdict.crashed and not found:
        raise WorkerCrashed(verdict.crashed)
    failure = found and _late_failure(judged, found)
    return _contradicted(judged, definition, failure) if failure else judged.finding


def _is_worth_trying(judged: Judgement) -> bool:
    if not (judged.reading and judged.start and judged.is_closed):
        return False
    return not (judged.reading.is_cut_off or judged.statement.doubt)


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
    if others:
        with suppress(budget.OutOfTime):
            further = replace(subject, terms=isolation.within(1, _more_terms, definition, subject))
    with budget.limited(_SECONDS * max(effort, 0.25)):
        for i in sorted(others, key=lambda i: not findings[i].conjecture):
            share = _EFFORT_FOR_A_CONJECTURE if findings[i].conjecture else _EFFORT
            try:
                with suppress(InputError):
                    budget.check()
                    judged = judgements[i]
                    findings[i] = _tried(judged, definition, subject, further, share * effort)
            except WorkerCrashed as crash:
                findings[i] = replace(findings[i], reason=f"{findings[i].reason}; then {crash}")
    rivals = sorted({findings[i].line for i in others if findings[i].reason.startswith(_EITHER)})
    disputed = tuple(f"{definition} is right, and not line {line}" for line in rivals)
    return [replace(x, assumes=x.assumes + disputed) if x.definition else x for x in findings]
