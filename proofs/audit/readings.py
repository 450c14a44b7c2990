"""Turn a statement into claims in our language, one for each way in which it can be read.

A generating function becomes a claim on its coefficients: "G.f.: F" is `a(n) = [x^n] (F)`. In an
equation for it, A(x) is the sum of a(n)*x^n over the listed terms. Where a range near a statement
may be meant for it too, there is a reading with that range.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from combinatorics.errors import InputError
from proofs.audit.abbreviations import (
    WrittenOut,
    defined_name,
    needed,
    series_variables,
    without_abbreviations,
)
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.contents import is_lower_bound
from proofs.audit.entry_statements import EntryStatement
from proofs.audit.idioms import A_NUMBER, CUSTOMARY, with_sums_for_special_functions
from proofs.audit.phrases import cut, outside_brackets
from sequences.listed import Listed
from sequences.triangles import Triangle
from sequences.vocabulary import Catalogued, vocabulary

MOST_DEGREE = 300  # to which an equation of series is compared
_SPARE_TERMS = 8  # of a generating function, beyond those that are listed
_ITERATE = re.compile(r"\ba\^\(?([2-9])\)?(?=\()")  # a^(2)(n), which may be a(a(n))
_LEVELS = 40  # of a continued fraction; it is compared on half as many terms


@dataclass(frozen=True)
class Reading:
    """The `relation` where all `conditions` hold, with the `definitions` that it needs.

    `note` says what was chosen, if anything. With a `doubt`, a failure refutes nothing. For an
    equation of the generating function, `equation` is its text and `series` the call, as "A(x)".
    """

    relation: str
    conditions: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    note: str | None = None
    doubt: str | None = None
    equation: str | None = None
    series: str | None = None
    begins_with_one: bool = False  # whether that series has the constant term 1 before the offset
    is_cut_off: bool = False  # whether a sum or a continued fraction without end was given one

    @property
    def text(self) -> str:
        if not self.conditions:
            return self.relation
        return f"{self.relation} for {', '.join(self.conditions)}"

    def noting(self, choice: str) -> "Reading":
        if self.note and choice in self.note:
            return self
        return replace(self, note=f"{self.note}, and {choice}" if self.note else choice)


def _coefficient(letters: Sequence[str], series: str) -> str:
    monomial = "*".join(f"{x}^{exponent}" for x, exponent in zip(letters, "nk", strict=False))
    return f"[{monomial}] ({series})"


def _listed_series(subject: AuditedEntry, letters: Sequence[str], is_exponential: bool) -> str:
    """The generating function of the listed terms, and of a few more."""
    divisor = "/I!" if is_exponential else ""
    if len(letters) == 1:
        last = min(subject.last, subject.offset + MOST_DEGREE) + _SPARE_TERMS
        first = next((n for n, term in enumerate(subject.terms, subject.offset) if term), last)
        return f"Sum_{{I={first}..{last}}} a(I)*{letters[0]}^I{divisor}"
    rows, columns = zip(*list(subject.indices)[:MOST_DEGREE], strict=True)
    indices = f"I={min(rows)}..{max(rows) + 2}, J={min(columns)}..{max(columns) + 2}"
    return f"Sum_{{{indices}}} a(I, J)*{letters[0]}^I*{letters[1]}^J{divisor}"


def _sides_of_series(plain: WrittenOut) -> list[str]:
    """Both sides of an equation; but of A(x) = F, where F does not mention A, only F."""
    sides = cut(plain.relation, "=")[::2]
    if plain.series and sides[0].replace(" ", "") == plain.series.replace(" ", ""):
        used = " ".join([sides[-1], *needed(sides[-1], plain.definitions)])
        if not re.search(rf"(?<![A-Za-z_])[a-z]?{plain.series[0]}[(']", used):
            return sides[-1:]
    return sides


def _of_series(plain: WrittenOut, subject: AuditedEntry, is_exponential: bool) -> Iterator[Reading]:
    call, sides = plain.series, _sides_of_series(plain)
    letters = series_variables(f"{plain.relation} {call or ''}") or ["x"]
    if len(letters) > (2 if subject.layout else 1):
        raise InputError(f"it has the variables {', '.join(letters)}, more than the terms have")
    helpers = [x for x in plain.definitions if not call or defined_name(x) != call[0]]
    base = Reading("", definitions=needed(plain.relation, helpers))
    if subject.layout:
        base = replace(base, doubt="generating functions of triangles follow several conventions")
    for order in dict.fromkeys([tuple(letters), tuple(reversed(letters))]):
        reading = base.noting(f"{order[0]} marks the row") if len(order) > 1 else base
        coefficients = [_coefficient(order, side) for side in sides]
        if len(sides) == 1:
            term, factor = "a(n)" if len(order) == 1 else "a(n, k)", "n!*" if is_exponential else ""
            yield replace(reading, relation=f"{term} = {factor}{coefficients[0]}")
            continue
        reading = replace(reading, relation=" = ".join(coefficients), equation=plain.relation)
        if not call:
            yield reading
            continue
        listed, given = _listed_series(subject, order, is_exponential), reading.definitions
        yield (reading := replace(reading, series=call, definitions=(*given, f"{call} = {listed}")))
        if subject.offset == 1:
            reading = reading.noting("the series begins with a(0) = 1")
            yield replace(
                reading, definitions=(*given, f"{call} = 1 + {listed}"), begins_with_one=True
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
    return replace(reading.noting(guess), definitions=definitions, doubt=f"{guess} is only a guess")


def _with_exact_root(reading: Reading) -> Reading:
    """A formula such as Binet's is whole, and equal to a(n), if its floor and ceiling are."""
    found = re.fullmatch(r"(a\([^()=]*\)) = (.*sqrt\(.*)", reading.relation)
    if not found or re.search(r"floor|ceil|round|\[", found[2]):
        return reading
    relation = f"{found[1]} = (floor({found[2]}) + ceil({found[2]}))/2"
    return replace(reading, relation=relation, doubt="its value is irrational, or not a(n)")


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
    is_exponential = statement.series == "exponential"
    is_identity = re.search(r"\b(?:Sum|Product)_.*[xzq]\^", relation) and "[" not in relation
    if statement.series and (finite := _with_finite_fraction(plain)):
        note = f"the continued fraction is cut off after {_LEVELS} levels"
        for reading in _of_series(finite, subject, is_exponential):
            first_terms = (f"n <= {_LEVELS // 2}",)
            yield replace(reading.noting(note), conditions=first_terms, doubt=note, is_cut_off=True)
    elif statement.series or (is_identity and series_variables(relation)):
        yield from _of_series(plain, subject, is_exponential)
    else:
        reading = _with_exact_root(Reading(relation, plain.conditions, plain.definitions))
        yield from _with_ranges(statement, _with_guesses(reading))
