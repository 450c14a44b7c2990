"""Lines that say what one sequence of an index is: a formula, a known sequence, or its terms."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from combinatorics.counting.questions import question
from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, decimal, divide
from combinatorics.language.syntax import POWER, parse
from combinatorics.language.writing import written
from proofs.core.argument import Unproved
from proofs.provers.closed_forms.moments import closed_moment
from proofs.sheets.fact import Fact
from proofs.sheets.subject import Subject
from sequences.guessing.candidates import Candidate
from sequences.guessing.claims import Guess, linear_text
from sequences.guessing.closed_forms import closed_forms
from sequences.guessing.halving import halving_recurrences
from sequences.guessing.matching import matches
from sequences.names import sequences_in

_MOST_TERMS, _ROOM = 12, 100  # first terms, and their characters
_COMPARED = 48  # terms, with those of the catalogue


def _right(guess: Guess) -> str:
    return guess.claim.partition(" == ")[2]


def _formula(subject: Subject, topic: str, like: str) -> Fact | None:
    """A closed form, guessed from the terms of the sequence that it is `like`."""
    source = subject.source(like)
    if not source or not (found := next(closed_forms(source), None)):
        return None
    claim = f"{topic}_{subject.name}(n) == {_right(found)}"
    return subject.judged(topic, claim, found.start, len(subject.terms(topic)))


def _known(subject: Subject, topic: str, like: str) -> tuple[Guess | None, str]:
    """The same question about an elder index, or an OEIS entry, and a note on its A-number.

    An entry that the catalogue defines by this very index would be compared with itself, so that
    is only noted.
    """
    if not (source := subject.source(like, _COMPARED)):
        return None, ""
    asked, catalogue = subject.asked(topic), sequences_in(subject.names)
    kinds = {asked.kind.replace(one, other) for one in ("min", "max") for other in ("min", "max")}
    names = [
        question(kind, fold, asked.model, False).name
        for fold in subject.elders
        for kind in sorted(kinds, key=asked.kind.__ne__)
        if fold.toll
    ]
    names += [name for name, named in catalogue.items() if named.a_number == name]
    candidates = {name: Candidate(catalogue[name], math.inf) for name in names}
    found = matches(source, list(candidates.values()), shifts=range(-2, 3), differenced=False)
    if not found or found[0].confirmed < len(source.values) - 6:
        return None, ""
    guess, entry = found[0], (found[0].oeis or "").partition(" == ")[2]
    note = f"Its terms match `{entry}` in the OEIS." if entry else ""
    own = [x for name, x in candidates.items() if x.is_entry and f"{name}(" in guess.claim]
    if own and subject.fold.total in own[0].folds:
        return None, note
    return guess, "" if own else note


def exact_text(value: Number) -> str:
    """
    >>> from combinatorics import log2
    >>> exact_text(log2(24) / 5)
    'log2(24)/5'
    """
    if not isinstance(value, Log2):
        return decimal(value)
    powers = {prime: Fraction(exponent) for prime, exponent in value.powers.items()}
    unit = math.lcm(*(x.denominator for x in powers.values()))
    if powers.keys() - {2} and sum(abs(x) * unit * p.bit_length() for p, x in powers.items()) < 64:
        argument = math.prod(Fraction(p) ** int(x * unit) for p, x in powers.items())
        return linear_text([(divide(1, unit), f"log2({argument})")])
    return linear_text((powers[p], f"log2({p})" * (p > 2)) for p in sorted(powers))


def _inexact(subject: Subject, topic: str) -> Fact:
    """A variance of logarithms has no exact value. It is positive where two shapes differ."""
    rough = ", ".join(f"{float(subject.asked(topic)(n)):.4g}" for n in range(1, 9))
    varies = {n: x != subject.terms("max").get(n) for n, x in subject.terms("min").items()}
    start = max(n for n in varies if varies[n] != varies[len(varies)] or n == 1)
    sign, name = "<" if varies[len(varies)] else "==", subject.name
    note = f"So it is {'positive' if sign == '<' else 0}. It is not exact, but about {rough}."
    claim = f"min_{name}(n) {sign} max_{name}(n)"
    return subject.judged(topic, claim, start + (sign == "<" or start > 1), len(varies), note)


def first_terms(subject: Subject, topic: str, note: str = "") -> Fact:
    if not (terms := list(subject.terms(topic).values())):
        return _inexact(subject, topic)
    texts = [exact_text(term) for term in terms[:_MOST_TERMS]]
    while texts[4:] and len(", ".join(texts)) > _ROOM:
        texts.pop()
    claim = " and ".join(
        f"{topic}_{subject.name}({n}) == {text}" for n, text in enumerate(texts, 1)
    )
    fact = subject.judged(topic, claim, 1, 1, note)
    checked = replace(fact, checked_to=len(texts), terms=tuple(texts), proof=None)
    return replace(checked, verdict="holds") if fact.verdict == "proved" else checked


def _match(subject: Subject, topic: str, guess: Guess, note: str) -> Fact:
    claim = f"{topic}_{subject.name}(n) == {_right(guess)}"
    fact = subject.judged(topic, claim, guess.start, len(subject.terms(topic)), note)
    return replace(fact, note="") if fact.verdict == "refuted" else fact


def plain_value(subject: Subject, topic: str) -> Iterator[Fact]:
    """A count or a moment: the first of a formula, a known sequence and its terms that stands."""
    if formula := _derived(subject, topic) or _formula(subject, topic, topic):
        yield formula
        if formula.verdict != "refuted":
            return
    guess, note = _known(subject, topic, topic)
    if guess:
        yield (match := _match(subject, topic, guess, note))
        if match.verdict != "refuted":
            return
    yield first_terms(subject, topic, "" if guess else note)


def _derived(subject: Subject, topic: str) -> Fact | None:
    if not (asked := subject.asked(topic)).model:
        return None
    try:
        text, start, _ = closed_moment(asked.kind, asked.fold, asked.model)
    except (Unproved, InputError):
        return None
    claim = f"{topic}_{subject.name}(n) == {written(parse(text), POWER['+'])}"
    return subject.judged(topic, claim, start, start)


def extreme_value(subject: Subject, end: str, tree: str | None) -> Iterator[Fact]:
    """The least or greatest value, which seems to be that on a special `tree`, if one is given."""
    like, last = tree or end, len(subject.terms(end))
    if formula := _formula(subject, end, like):
        yield formula
        if formula.verdict != "refuted":
            return
    guess, note = _known(subject, end, like)
    found = []
    if guess:
        found.append(_match(subject, end, guess, note))
    elif tree:
        claim = f"{end}_{subject.name}(n) == {tree}_{subject.name}(n)"
        found.append(subject.judged(end, claim, 1, last, note))
    source = subject.source(like)
    is_open = not found or found[0].verdict != "refuted"
    if is_open and not guess and source and len(halves := list(halving_recurrences(source))) == 2:
        claim, start = " and ".join(x.claim for x in halves), max(x.start for x in halves)
        found.append(subject.judged(end, claim, start, len(source.values) // 2 - 1))
    yield from found
    if all(fact.verdict == "refuted" for fact in found):
        yield first_terms(subject, end, "" if found else note)
