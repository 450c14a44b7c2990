"""Turn a statement into claims in our language, one for each way in which it can be read.

A generating function becomes a claim on its coefficients: "G.f.: F" is `a(n) = [x^n] (F)`. In an
equation for it, A(x) is the sum of a(n)*x^n over the listed terms. Where a range near a statement
may be meant for it too, there is a reading with that range.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import factorial
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal
from combinatorics.language import parse
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.reading.abbreviations import (
    WrittenOut,
    needed,
    series_variables,
    without_abbreviations,
)
from proofs.audit.reading.contents import defined_name, is_lower_bound
from proofs.audit.reading.entry_statements import EntryStatement
from proofs.audit.reading.idioms import A_NUMBER, CUSTOMARY, with_sums_for_special_functions
from proofs.audit.reading.phrases import cut, outside_brackets
from sequences.known.listed import Listed
from sequences.known.triangles import Triangle
from sequences.known.vocabulary import Catalogued, vocabulary

MOST_DEGREE = 300  # to which an equation of series is compared
_SPARE_TERMS = 8  # of a generating function, beyond those that are listed
TERMS_OF_A_BRANCH = 3  # that choose among the solutions of an equation for a series
_SUM_OVER_TERMS = re.compile(
    r"(?P<before>[^{]*)Sum_\{ ?(?P<n>[a-z]) ?(?P<sign>>=?|=) ?(?P<low>\d+)"
    r"(?: ?\.\. ?(?:oo|inf\w*))? ?\}(?P<term>[^{]*)"
)
_USUAL_TERM = re.compile(r"a\((\w)\)\*?[a-z]\^(?:\1(?P<divisor>/\1!)?|\(\1(?P<shift>[-+]\d+)\))")
_ITERATE = re.compile(r"\ba\^\(?([2-9])\)?(?=\()")  # a^(2)(n), which may be a(a(n))
_LEVELS = 40  # of a continued fraction; it is compared on half as many terms


@dataclass(frozen=True)
class Reading:
    """The `relation` where all `conditions` hold, with the `definitions` that it needs.

    `note` says what was chosen, if anything. With a `guess`, a failure refutes nothing. For an
    equation of the generating function, `equation` is its text, `series` the call, as "A(x)", and
    `term` gives a(n) from that, as "[x^n] A(x)" does.
    """

    relation: str
    conditions: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    note: str | None = None
    guess: str | None = None
    equation: str | None = None
    series: str | None = None
    term: str = ""
    first_values: tuple[str, ...] = ()  # of that series, which choose among the solutions
    is_cut_off: bool = False  # whether a sum or a continued fraction without end was given one

    @property
    def text(self) -> str:
        if not self.conditions:
            return self.relation
        return f"{self.relation} for {', '.join(self.conditions)}"

    @property
    def series_definitions(self) -> tuple[str, ...]:
        """The definitions in which its equation defines the series; none if it cannot."""
        if not (self.series and self.equation and self.term and self.first_values):
            return ()
        others = [text for text in self.definitions if not text.startswith(self.series)]
        return *others, *self.first_values, self.equation

    def noting(self, choice: str) -> "Reading":
        if self.note and choice in self.note:
            return self
        return replace(self, note=f"{self.note}, and {choice}" if self.note else choice)


class _SeriesForm(NamedTuple):
    """a(n) is the coefficient of x^(n + `shift`); or else the series is this `other_sum`."""

    is_exponential: bool
    shift: int = 0
    other_sum: str | None = None


def _last_in_series(subject: AuditedEntry) -> int:
    return min(subject.last, subject.offset + MOST_DEGREE) + _SPARE_TERMS


def _form_of(statement: EntryStatement, subject: AuditedEntry) -> _SeriesForm:
    """How the series is made of the terms: by its label, unless the statement writes that out."""
    if not (text := statement.series_as_sum):
        return _SeriesForm(statement.series == "exponential")
    if subject.layout and re.search(r"\(n, ?k\) ?\*? ?[a-z]\^[nk] ?\*? ?[a-z]\^[nk](/n!)?$", text):
        return _SeriesForm("!" in text)
    if subject.layout or not (found := _SUM_OVER_TERMS.fullmatch(text)):
        raise InputError(f"the sum {text[:60]} is not understood")
    low = max(int(found["low"]) + (found["sign"] == ">"), subject.offset)
    usual = _USUAL_TERM.fullmatch(found["term"].replace(" ", ""))
    if usual and not found["before"] and low == subject.offset:
        return _SeriesForm(bool(usual["divisor"]), int(usual["shift"] or 0))
    indices = f"{found['n']}={low}..{_last_in_series(subject)}"
    return _SeriesForm(False, other_sum=f"{found['before']}Sum_{{{indices}}}{found['term']}")


def _coefficient(letters: Sequence[str], series: str, shift: int = 0) -> str:
    exponents = f"(n{shift:+})" if shift else "n", "k"
    brackets = [f"[{x}^{exponent}]" for x, exponent in zip(letters, exponents, strict=False)]
    return f"{' '.join(reversed(brackets))} ({series})"  # the row is taken first


def _listed_series(subject: AuditedEntry, letters: Sequence[str], form: _SeriesForm) -> str:
    """The generating function of the listed terms, and of a few more."""
    divisor = "/I!" if form.is_exponential else ""
    if len(letters) == 1:
        last, exponent = _last_in_series(subject), f"(I{form.shift:+})" if form.shift else "I"
        first = next((n for n, term in enumerate(subject.terms, subject.offset) if term), last)
        return form.other_sum or f"Sum_{{I={first}..{last}}} a(I)*{letters[0]}^{exponent}{divisor}"
    rows, columns = zip(*list(subject.indices)[:MOST_DEGREE], strict=True)
    row = f"Sum_{{J={min(columns)}..{max(columns) + 2}}} a(I, J)*{letters[1]}^J"
    return f"Sum_{{I={min(rows)}..{max(rows) + 2}}} ({row})*{letters[0]}^I{divisor}"


def _first_values(
    name: str, subject: AuditedEntry, form: _SeriesForm, constant: int
) -> tuple[str, ...]:
    """A(0), A'(0), ... by the listed terms. The `constant` stands before the offset."""
    if subject.layout:
        return (f"{name}(0) = {subject.terms[0] if (0, 0) in subject.indices else constant}",)
    if not 0 <= (first := subject.offset + form.shift) < 10:
        return ()
    coefficients = [*[constant, *[0] * first][:first], *subject.terms[:TERMS_OF_A_BRANCH]]
    return tuple(
        name + "'" * i + f"(0) = {decimal(x if form.is_exponential else x * factorial(i))}"
        for i, x in enumerate(coefficients)
    )


def _sides_of_series(plain: WrittenOut) -> list[str]:
    """Both sides of an equation; but of A(x) = F, where F does not mention A, only F."""
    sides = cut(plain.relation, "=")[::2]
    if plain.series and sides[0].replace(" ", "") == plain.series.replace(" ", ""):
        used = " ".join([sides[-1], *needed(sides[-1], plain.definitions)])
        if not re.search(rf"(?<![A-Za-z_])[a-z]?{plain.series[0]}[(']", used):
            return sides[-1:]
    return sides


def _of_series(plain: WrittenOut, subject: AuditedEntry, form: _SeriesForm) -> Iterator[Reading]:
    call = plain.series
    sides = cut(plain.relation, "=")[::2] if form.other_sum else _sides_of_series(plain)
    letters = series_variables(f"{plain.relation} {call or ''}") or ["x"]
    if len(letters) > (2 if subject.layout else 1):
        raise InputError(f"it has the variables {', '.join(letters)}, more than the terms have")
    helpers = [x for x in plain.definitions if not call or defined_name(x) != call[0]]
    base = Reading("", definitions=needed(plain.relation, helpers))
    if subject.layout:
        base = replace(base, guess="generating functions of triangles follow several conventions")
    for order in dict.fromkeys([tuple(letters), tuple(reversed(letters))]):
        reading = base.noting(f"{order[0]} marks the row") if len(order) > 1 else base
        term = ("n!*" if form.is_exponential else "") + _coefficient(order, "{}", form.shift)
        if len(sides) == 1:
            head = "a(n)" if len(order) == 1 else "a(n, k)"
            yield replace(reading, relation=f"{head} = {term.format(sides[0])}")
            continue
        relation = " = ".join(_coefficient(order, side) for side in sides)
        reading = replace(reading, relation=relation, equation=plain.relation)
        if not call:
            yield reading
            continue
        listed = _listed_series(subject, order, form)
        for constant in (0, 1) if subject.offset + form.shift == 1 and not form.other_sum else (0,):
            yield replace(
                reading.noting("the series begins with 1") if constant else reading,
                series=call,
                definitions=(*reading.definitions, f"{call} = {'1 + ' * constant}{listed}"),
                term="" if form.other_sum else term.format(call),
                first_values=_first_values(call[0], subject, form, constant),
            )


def _with_finite_fraction(plain: WrittenOut) -> WrittenOut | None:
    """A continued fraction G(k) = ... G(k+1) as a series G(k, x) that ends after many levels."""
    for definition in plain.definitions:
        found = re.fullmatch(r"([A-Z])\(([kjmn])\) ?=(.*\b\1\(\2 ?\+ ?1\).*)", definition)
        if found and (letters := series_variables(found[3])):
            name, level, x = found[1], found[2], letters[0]
            body, relation = (
                re.sub(rf"\b{name}\(([^()]*)\)", rf"{name}(\1, {x})", text)
                for text in (found[3], plain.relation)
            )
            finite = f"{name}({level}, {x}) = 7 if {level} > {_LEVELS} else ({body.strip()})"
            definitions = tuple(finite if x == definition else x for x in plain.definitions)
            return plain._replace(relation=relation, definitions=definitions)
    return None


def _with_ranges(statement: EntryStatement, reading: Reading) -> Iterator[Reading]:
    """With its own range; then with the ranges near it, which may be meant for it too."""
    yield reading
    lower = tuple(filter(is_lower_bound, statement.nearby))
    excluded = tuple(f"not ({text})" for text in statement.alternatives)
    for more in dict.fromkeys([lower, statement.nearby, excluded, (*lower, *excluded)]):
        if more:
            narrower = reading.noting(f"only where {', '.join(more)}, as the text near it suggests")
            yield replace(narrower, conditions=(*reading.conditions, *more))


def _with_guesses(reading: Reading) -> Reading:
    """With what an entry often leaves unsaid: that F(n) is Fibonacci's, b(0) = 0, and so on."""
    defined = list(map(defined_name, reading.definitions))
    guesses = {}
    for call in re.finditer(r"(?<![A-Za-z_])([A-Za-z]\w*)(?=\()", reading.text):
        brackets = reading.text[call.end() :]
        arguments = brackets[1 : outside_brackets(brackets).find(")")]
        arity = len(cut(arguments, ",")[::2])
        if call[1] not in defined and (meaning := CUSTOMARY.get((call[1], arity))):
            parameters = "n" if arity == 1 else "n, k"
            guesses[call[1]] = f"{call[1]}({parameters}) = {meaning}({parameters})"
    for power in _ITERATE.findall(reading.relation):
        guesses[power] = f"a{power}(n) = {'a(' * int(power)}n{')' * int(power)}"
    reading = replace(reading, relation=_ITERATE.sub(r"a\1", reading.relation))
    for name in defined:
        heads = [x.partition("=")[0] for x in reading.definitions if defined_name(x) == name]
        if len(heads) == 2 and all(re.search(r"\(2\*?[a-z]", head) for head in heads):
            guesses[name] = f"{name}(0) = 0"
    if not guesses:
        return reading
    guess = ", ".join(guesses.values())
    definitions = (*reading.definitions, *guesses.values())
    return replace(reading.noting(guess), definitions=definitions, guess=f"{guess} is only a guess")


def _with_exact_root(reading: Reading) -> Reading:
    """A formula such as Binet's is whole, and equal to a(n), if its floor and ceiling are."""
    found = re.fullmatch(r"(a\([^()=]*\)) = (.*sqrt\(.*)", reading.relation)
    if not found or re.search(r"floor|ceil|round|\[", found[2]):
        return reading
    relation = f"{found[1]} = (floor({found[2]}) + ceil({found[2]}))/2"
    return replace(reading, relation=relation, guess="its value is irrational, or not a(n)")


def _in_our_names(text: str, subject: AuditedEntry) -> str:
    def offset(found: re.Match[str]) -> str:
        entry = vocabulary(subject.other_entries, trust=False).find(found[1])
        assert isinstance(entry, Catalogued | Listed | Triangle)
        return str(entry.first if isinstance(entry, Triangle) else entry.offset)

    text = re.sub(rf"offset_of_({A_NUMBER})", offset, text)
    return with_sums_for_special_functions(text).replace(f"{subject.record.a_number}(", "a(")


def readings_of(statement: EntryStatement, subject: AuditedEntry) -> Iterator[Reading]:
    """The likeliest comes first. A text of theirs may still have two meanings in the grammar."""
    plain = without_abbreviations(statement)
    used = needed(" ".join([plain.relation, *plain.conditions]), plain.definitions)
    relation, *definitions = (_in_our_names(text, subject) for text in (plain.relation, *used))
    plain = plain._replace(relation=relation, definitions=tuple(definitions))
    form = _form_of(statement, subject)
    is_identity = re.search(r"\b(?:Sum|Product)_.*[xzq]\^", relation) and "[" not in relation
    with suppress(InputError):  # with a free n it speaks of one row, and not of the whole series
        is_identity = is_identity if "n" not in parse(relation).names else None
    if statement.series and (finite := _with_finite_fraction(plain)):
        note = f"the continued fraction is cut off after {_LEVELS} levels"
        for reading in _of_series(finite, subject, form):
            first_terms = (f"n <= {_LEVELS // 2}",)
            yield replace(reading.noting(note), conditions=first_terms, guess=note, is_cut_off=True)
    elif statement.series or (is_identity and series_variables(relation)):
        yield from _of_series(plain, subject, form)
    else:
        reading = _with_exact_root(Reading(relation, plain.conditions, plain.definitions))
        yield from _with_ranges(statement, _with_guesses(reading))
