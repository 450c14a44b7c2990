"""Lines that say what one sequence of an index is.

A closed form is best. Failing that come a known sequence, a recurrence or a generating function,
and last the first terms. A guess that is refuted stays on the sheet, and the next kind is tried.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.errors import Underivable
from combinatorics.counting.questions import question
from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, decimal, divide
from combinatorics.indices.fold import Fold
from combinatorics.language import POWER, Constant, sum_node, unspelled, written
from combinatorics.runtime import budget
from proofs.sheets.fact import Fact
from proofs.sheets.studied_index import StudiedIndex
from sequences.derived.closed_forms.closed_moments import closed_moment
from sequences.guessing.candidates import SMALL, Candidate, on_small_shapes
from sequences.guessing.closed_forms import closed_forms
from sequences.guessing.formula_parts import names_called
from sequences.guessing.from_definition import from_definition
from sequences.guessing.guesser import recurrence_and_series
from sequences.guessing.guesses import Guess, GuessKind, called
from sequences.guessing.halving import halving_recurrences
from sequences.guessing.matching import matches
from sequences.names import sequences_in

_MOST_TERMS, _ROOM = 12, 100  # first terms, and their characters
_LONGEST = 700  # characters of a recurrence or a series
_ROUGH = 10  # the last n of a variance that is not exact
_COMPARED = 48  # terms, with those of the catalogue


def _formula(subject: StudiedIndex, topic: str, like: str) -> Fact | None:
    """A closed form, guessed from the terms of the sequence that it is `like`."""
    source = subject.source(like)
    if not source or not (found := next(closed_forms(source), None)):
        return None
    claim = f"{topic}_{subject.name}(n) == {written(found.right)}"
    return subject.judged(topic, claim, found.start, len(subject.terms(topic)))


class _Likeness(NamedTuple):
    """A sequence of the catalogue that has the same terms, and a `note` with its A-number.

    If it `is_our_reading` of an entry, the catalogue defines that by a formula on trees.
    """

    guess: Guess | None = None
    note: str = ""
    is_entry: bool = False
    is_our_reading: bool = False


def _is_same_index(one: Fold, other: Fold) -> bool:
    """As far as the small shapes show."""
    return one is other or on_small_shapes(one, SMALL) == on_small_shapes(other, SMALL)


def _likeness(subject: StudiedIndex, topic: str, like: str) -> _Likeness:
    """The same question about an elder index, or an OEIS entry.

    An entry that the catalogue defines by this very index would be compared with itself, so that
    is only noted.
    """
    if not (source := subject.source(like, _COMPARED)):
        return _Likeness()
    asked, catalogue = subject.asked(topic), sequences_in(subject.names)
    names = [
        question(same, fold, asked.model, False).name
        for fold in subject.elders
        for same in dict.fromkeys([asked.topic, asked.topic.mirrored()])
        if fold.toll
    ]
    names += [name for name, named in catalogue.items() if named.a_number == name]
    candidates = {name: Candidate(catalogue[name], math.inf) for name in names}
    found = matches(source, list(candidates.values()), shifts=range(-2, 3), differenced=False)
    if not found or found[0].confirmed < len(source.values) - 6:
        return _Likeness()
    guess, entry = found[0], found[0].with_entry
    note = f"Its terms match `{written(entry.sides[1])}` in the OEIS." if entry else ""
    entries = [candidates[x] for x in names_called(guess.right) if candidates[x].is_entry]
    if not entries:
        return _Likeness(guess, note)
    if any(_is_same_index(subject.fold.total, fold) for fold in entries[0].folds):
        return _Likeness(None, note)
    return _Likeness(guess, note, True, bool(entries[0].folds))


def _known(subject: StudiedIndex, topic: str, like: str) -> tuple[Fact | None, str]:
    """The line that names a known sequence, or else the note for another line."""
    guess, note, is_entry, is_our_reading = _likeness(subject, topic, like)
    if not guess:
        return None, note
    claim = f"{topic}_{subject.name}(n) == {written(guess.right)}"
    last = len(subject.terms(topic))
    fact = subject.judged(topic, claim, guess.start, last, "" if is_entry else note)
    if not is_our_reading or not fact.assumes:
        return fact, ""
    # A proof would be about our reading of the entry, and might merely repeat its definition.
    return (None, note) if fact.proof else (fact, "")


def exact_text(value: Number) -> str:
    """
    >>> from combinatorics import log2
    >>> exact_text(log2(24) / 5)
    'log2(24)/5'
    """
    if not isinstance(value, Log2):
        return decimal(value)
    powers = {prime: Fraction(exponent) for prime, exponent in value.powers.items()}
    unit, log2 = math.lcm(*(x.denominator for x in powers.values())), called("log2")
    if powers.keys() - {2} and sum(abs(x) * unit * p.bit_length() for p, x in powers.items()) < 64:
        argument = math.prod(Fraction(p) ** int(x * unit) for p, x in powers.items())
        return written(sum_node([(divide(1, unit), [log2(Constant(argument))])]))
    terms = ((powers[p], [] if p == 2 else [log2(Constant(p))]) for p in sorted(powers))
    return written(sum_node(terms))


def _rough_terms(subject: StudiedIndex, topic: str) -> list[str]:
    later = range(len(subject.terms(topic)) + 1, _ROUGH + 1)
    try:
        values = [subject.asked(topic)(n) for n in later]
    except InputError:
        budget.check()
        return []
    return [f"{float(x):.4g}" for x in values] if values and isinstance(values[0], float) else []


def first_terms(subject: StudiedIndex, topic: str, note: str = "") -> Fact:
    """A variance of logarithms has no exact value, so a note goes on where its terms end."""
    terms = list(subject.terms(topic).values())
    texts = [exact_text(term) for term in terms[:_MOST_TERMS]]
    while texts[4:] and len(", ".join(texts)) > _ROOM:
        texts.pop()
    if rough := _rough_terms(subject, topic):
        note = f"From `n == {len(terms) + 1}` on it is not exact, but about {', '.join(rough)}."
    claim = " and ".join(
        f"{topic}_{subject.name}({n}) == {text}" for n, text in enumerate(texts, 1)
    )
    fact = subject.with_effort(lambda: 0).judged(topic, claim, 1, 1, note)
    return replace(fact, checked_to=len(texts), terms=tuple(texts))


def _halving(subject: StudiedIndex, topic: str, like: str, note: str) -> Fact | None:
    source = subject.source(like)
    if not source or len(halves := list(halving_recurrences(source))) < 2:
        return None
    claim, start = " and ".join(x.claim for x in halves), max(x.start for x in halves)
    return subject.judged(topic, claim, start, len(source.values) // 2 - 1, note)


def _recurrence_or_series(subject: StudiedIndex, topic: str, note: str) -> Fact | None:
    """The shorter one; but rather one that needs no definition of its own."""
    if not (source := subject.for_recurrences(topic)):
        return None
    kinds: tuple[GuessKind, ...] = "linear recurrence", "generating function"
    guesses = list(recurrence_and_series(source, subject.names)) or from_definition(
        source, subject.asked(topic), subject.define, kinds
    )
    if not (found := [guess for guess in guesses if len(guess.claim) <= _LONGEST]):
        return None
    best = min(found, key=lambda guess: (bool(guess.define), len(guess.claim)))
    return subject.judged(
        topic, best.claim, best.start, len(subject.terms(topic)), note, best.define
    )


def _last_resorts(subject: StudiedIndex, topic: str, note: str) -> Iterator[Fact]:
    fact = _halving(subject, topic, topic, note) or _recurrence_or_series(subject, topic, note)
    if fact:
        yield fact
    if not fact or fact.verdict == "refuted":
        yield first_terms(subject, topic, note)


def plain_value(subject: StudiedIndex, topic: str) -> Iterator[Fact]:
    """A count or a moment."""
    if formula := _derived(subject, topic) or _formula(subject, topic, topic):
        yield formula
        if formula.verdict != "refuted":
            return
    known, note = _known(subject, topic, topic)
    if known:
        yield known
    if not known or known.verdict == "refuted":
        yield from _last_resorts(subject, topic, note)


def _derived(subject: StudiedIndex, topic: str) -> Fact | None:
    if not (asked := subject.asked(topic)).model:
        return None
    try:
        node, start, _ = closed_moment(asked.what, asked.fold, asked.model)
    except (Underivable, InputError):
        budget.check()
        return None
    claim = f"{topic}_{subject.name}(n) == {written(unspelled(node), POWER['+'])}"
    return subject.judged(topic, claim, start, start)


def extreme_value(subject: StudiedIndex, end: str, tree: str | None) -> Iterator[Fact]:
    """The least or greatest value, which seems to be that on a special `tree`, if one is given."""
    like, last = tree or end, len(subject.terms(end))
    if formula := _formula(subject, end, like):
        yield formula
        if formula.verdict != "refuted":
            return
    fact, note = _known(subject, end, like)
    if not fact and tree:
        claim = f"{end}_{subject.name}(n) == {tree}_{subject.name}(n)"
        yield (fact := subject.judged(end, claim, 1, last, note))
        if fact.verdict != "refuted" and (halving := _halving(subject, end, tree, "")):
            yield halving
    elif fact:
        yield fact
    if not fact or fact.verdict == "refuted":
        yield from _last_resorts(subject, end, note)
