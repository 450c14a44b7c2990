"""Turn a statement into claims in our language, one for each way in which it can be read.

A generating function becomes a claim on its coefficients: "G.f.: F" is `a(n) = [x^n] (F)`. Where
the text has two readings, or a range near it may be meant too, there are several claims.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from combinatorics.errors import InputError
from combinatorics.language.callables import Function, reached
from combinatorics.language.nodes import Call, Coefficient, Node, Relation
from combinatorics.language.resolving import resolved
from combinatorics.language.syntax import parse_claim
from combinatorics.language.tokens import TwoReadings
from proofs.audit.conventions import with_ends
from proofs.audit.idioms import A_NUMBER, CUSTOMARY, with_sums_for_special_functions
from proofs.audit.phrases import cut
from proofs.audit.statements import Statement
from proofs.audit.subject import EntryNames, OwnTerms, Subject
from sequences.listed import Listed
from sequences.triangles import Triangle
from sequences.vocabulary import Catalogued, vocabulary

_SERIES_LETTERS = "xzqtywu"
_SPARE_TERMS = 8  # of a generating function, beyond those that are listed
_CHOICES = 3  # doubtful places in one statement whose readings are tried in all combinations
_NAME = re.compile(r"(?<![A-Za-z_])[A-Za-z][A-Za-z_0-9]*")
_BOUND = re.compile(r"(?:[{(]|, ?)(?:[^{}(),]*<=? ?)?([A-Za-z]) ?(?:=[^,]*\.\.|>|<|\|)")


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
    is_cut_off: bool = False  # whether a sum without end was given one

    @property
    def text(self) -> str:
        return (
            f"{self.relation} for {', '.join(self.conditions)}"
            if self.conditions
            else self.relation
        )


@dataclass(frozen=True)
class Resolved:
    """A reading whose names have their meanings; `terms` is the meaning of a."""

    reading: Reading
    relation: Node
    condition: Node
    variables: tuple[str, ...]
    terms: OwnTerms

    @property
    def functions(self) -> list[Function]:
        return reached([*self.relation.functions(), *self.condition.functions()])

    @property
    def uses_other_terms(self) -> bool:
        """Whether it needs another entry of which only terms are known."""
        return any(isinstance(x, Listed) and x is not self.terms for x in self.functions)


def _with_names(text: str, meanings: dict[str, str]) -> str:
    """The text with formulas in the place of names. Two letters side by side may be two names."""

    def meaning(found: re.Match[str]) -> str:
        name, is_called = found[0], found.string[found.end() : found.end() + 1] in ("(", "'")
        if len(name) == 2 and name not in meanings and set(name) & set(meanings):
            if set(name) <= {*meanings, *_SERIES_LETTERS, "n", "k"}:
                first = meanings.get(name[0], name[0])
                second = (
                    name[1] if is_called and name[1].isupper() else meanings.get(name[1], name[1])
                )
                return f"{first} {second}"
        new = meanings.get(name, name)
        if re.fullmatch(r"\w\([a-z, ]+\)", new):  # the name of a series
            return new[0] if is_called else new
        return new

    for _ in range(3):  # one abbreviation may use another
        text = _NAME.sub(meaning, text)
        text = re.sub(r"\b(\w)('+)(?![('])", lambda x: _derivative(x, meanings), text)
    return text


def _derivative(found: re.Match[str], meanings: dict[str, str]) -> str:
    calls = [call for call in meanings.values() if re.fullmatch(rf"{found[1]}\(\w\)", call)]
    return f"{found[0]}{calls[0][1:]}" if calls else found[0]


def _needed(text: str, definitions: Sequence[str]) -> tuple[str, ...]:
    """The definitions of the names that a text uses, directly or not."""
    texts, needed = [text], list[str]()
    for user in texts:
        names = {
            x for name in _NAME.findall(user) for x in (name, name[1:] if len(name) == 2 else name)
        }
        new = [x for x in definitions if x not in needed and x.partition("(")[0].strip() in names]
        needed += new
        texts += new
    return tuple(x for x in definitions if x in needed)


def _series_variables(text: str) -> list[str]:
    letters = {x for name in _NAME.findall(text) if len(name) <= 2 for x in name}
    bound = set(_BOUND.findall(text))
    return [x for x in _SERIES_LETTERS if x in letters and x not in bound]


def _written_out(statement: Statement) -> tuple[str, dict[str, str], list[str]]:
    """The relation and the definitions with abbreviations written out, and those abbreviations."""
    meanings, definitions = {}, list(statement.definitions)
    for name, text in statement.abbreviations:
        letters = _series_variables(text)
        if statement.series and name.isupper() and len(letters) == 1 and text[0] != name:
            definitions.append(f"{name}({letters[0]}) = {text}")  # so that C(x^2) is understood
        else:
            meanings[name] = text if re.fullmatch(r"\w\([a-z, ]+\)", text) else f"({text})"
    if statement.series:
        letters = _series_variables(_with_names(statement.relation, meanings)) or ["x"]
        for head in (text.partition("=")[0].strip() for text in definitions):
            if re.fullmatch(r"[A-Za-z]\([xzqt]\)", head):
                meanings.setdefault(head[0], f"{head[0]}({letters[0]})")
        if statement.series_name:
            name = statement.series_name
            meanings[name[0]] = (
                name if "(" in name else f"{name}({', '.join(x for x in letters if x != name)})"
            )
    relation = _with_names(statement.relation, meanings)
    bodies = (text.partition("=") for text in definitions)
    definitions = [f"{head}={_with_names(body, meanings)}" for head, _, body in bodies]
    return relation, meanings, definitions


def _coefficient(letters: Sequence[str], series: str, kind: str | None) -> str:
    monomial = "*".join(f"{x}^{exponent}" for x, exponent in zip(letters, "nk", strict=False))
    return f"{'n!*' if kind == 'exponential' else ''}[{monomial}] ({series})"


def _own_series(subject: Subject, call: str, letters: Sequence[str], kind: str | None) -> str:
    """The definition of the generating function by the listed terms."""
    divisor = "/I!" if kind == "exponential" else ""
    if len(letters) == 1:
        last = min(subject.last, subject.offset + 300) + _SPARE_TERMS
        first = next((n for n, term in enumerate(subject.terms, subject.offset) if term), last)
        return f"{call} = Sum_{{I={first}..{last}}} a(I)*{letters[0]}^I{divisor}"
    rows, columns = zip(*list(subject.indices)[:300], strict=True)
    indices = f"I={min(rows)}..{max(rows) + 2}, J={min(columns)}..{max(columns) + 2}"
    return f"{call} = Sum_{{{indices}}} a(I, J)*{letters[0]}^I*{letters[1]}^J{divisor}"


def _of_series(
    statement: Statement, subject: Subject, relation: str, call: str | None, given: Sequence[str]
) -> Iterator[Reading]:
    letters = _series_variables(f"{relation} {call or ''}") or ["x"]
    if len(letters) > (2 if subject.layout else 1):
        raise InputError(f"it has the variables {', '.join(letters)}, more than the terms have")
    sides, kind = cut(relation, "=")[::2], statement.series
    if call and len(sides) == 2 and sides[0].replace(" ", "") == call.replace(" ", ""):
        used = " ".join([sides[1], *_needed(sides[1], given)])
        is_explicit = not re.search(rf"(?<![A-Za-z_])[a-z]?{call[0]}[(']", used)
        sides = sides[1:] if is_explicit else sides
    definitions = tuple(x for x in _needed(relation, given) if not call or x[:2] != call[:2])
    for order in dict.fromkeys([tuple(letters), tuple(reversed(letters))]):
        left = "a(n)" if len(order) == 1 else "a(n, k)"
        right = _coefficient(order, sides[-1], kind if len(sides) == 1 else None)
        note = f"{order[0]} marks the row" if len(order) > 1 else None
        doubt = (
            "generating functions of triangles follow several conventions"
            if subject.layout
            else None
        )
        if len(sides) == 1:
            yield Reading(f"{left} = {right}", (), definitions, note, doubt)
            continue
        own = (_own_series(subject, call, order, kind),) if call else ()
        both = f"{_coefficient(order, sides[0], None)} = {right}"
        yield (reading := Reading(both, (), (*definitions, *own), note, doubt, relation, call))
        if own and subject.offset == 1:
            with_one = (*definitions, own[0].replace("= Sum", "= 1 + Sum"))
            yield replace(
                reading,
                definitions=with_one,
                note="the series begins with a(0) = 1",
                begins_with_one=True,
            )


def is_lower_bound(condition: str) -> bool:
    return bool(re.fullmatch(r"(all |any )?[a-z] ?>=? ?-?\d+", condition))


def _with_ranges(statement: Statement, reading: Reading) -> Iterator[Reading]:
    """With its own range; then with the ranges near it, which may be meant for it too."""
    yield reading
    lower = tuple(filter(is_lower_bound, statement.nearby))
    excluded = tuple(f"not ({text})" for text in statement.alternatives)
    for more in dict.fromkeys([lower, statement.nearby, excluded, (*lower, *excluded)]):
        if more:
            note = f"only where {', '.join(more)}, as the text near it suggests"
            yield replace(reading, conditions=(*reading.conditions, *more), note=note)


def _with_offsets(text: str, subject: Subject) -> str:
    def offset(found: re.Match[str]) -> str:
        entry = vocabulary(subject.other_entries, trust=False).find(found[1])
        assert isinstance(entry, Catalogued | Listed | Triangle)
        return str(entry.first if isinstance(entry, Triangle) else entry.offset)

    return re.sub(rf"offset_of_({A_NUMBER})", offset, text)


def _with_customary_names(reading: Reading) -> Reading:
    """F(n) is a Fibonacci number, unless the entry says otherwise; but that is a guess."""
    defined = {text.partition("(")[0].strip() for text in reading.definitions}
    guesses = {}
    for name, arguments in re.findall(r"(?<![A-Za-z_])(\w+)\((?=(.*))", reading.text):
        name = name.lstrip("0123456789")
        arity = len(cut(cut(f"({arguments}", r"(?<=\))")[0][1:-1], ",")[::2])
        if name not in defined and (meaning := CUSTOMARY.get((name, arity))):
            parameters = "n" if arity == 1 else "n, k"
            guesses[name] = f"{name}({parameters}) = {meaning}({parameters})"
    if not guesses:
        return reading
    guess = " and ".join(guesses.values())
    definitions = (*reading.definitions, *guesses.values())
    return replace(reading, definitions=definitions, note=guess, doubt=f"{guess} is only a guess")


def readings_of(statement: Statement, subject: Subject) -> Iterator[Reading]:
    """The likeliest comes first. A text of theirs may still have two readings in the grammar."""
    relation, meanings, given = _written_out(statement)
    relation, *given = (_with_offsets(text, subject) for text in (relation, *given))
    relation = with_sums_for_special_functions(relation)
    given = [text.replace(f"{subject.record.a_number}(", "a(") for text in given]
    is_identity = re.search(r"\b(?:Sum|Product)_.*[xzq]\^", relation) and "[" not in relation
    if statement.series or (is_identity and _series_variables(relation)):
        call = meanings[statement.series_name[0]] if statement.series_name else None
        yield from _of_series(statement, subject, relation, call, given)
        return
    conditions = tuple(_with_names(text, meanings) for text in statement.conditions)
    reading = Reading(relation, conditions, _needed(" ".join([relation, *conditions]), given))
    yield from _with_ranges(statement, _with_customary_names(reading))


def _free_letters(*nodes: Node) -> list[str]:
    """The variables, n first. A name that is only called is no variable."""
    names = {
        name
        for node in nodes
        for name in node.names
        if len(name) == 1 and name.islower() and name != "a"
    }
    pairs = {name for node in nodes for name in node.names if len(name) == 2}
    names |= {x for pair in pairs if set(pair) <= {*names, "n", "k"} for x in pair}
    return sorted(names, key=lambda name: (name != "n", name))


def resolved_reading(reading: Reading, subject: Subject, filler: int | None = None) -> Resolved:
    terms = OwnTerms(subject)
    terms.filler = filler
    names = EntryNames(subject, terms, reading.definitions)
    relation, condition = parse_claim(reading.text)
    if (ended := with_ends(relation)) != relation:
        relation, note = ended, "a sum without end is cut off past 3n"
        reading = replace(reading, doubt=note, note=note, is_cut_off=True)
    letters = dict.fromkeys(["n", *_free_letters(relation, condition)], "number")
    relation, condition = (resolved(x, letters, names, "truth") for x in (relation, condition))
    variables = tuple(name for name in letters if name in relation.names | condition.names)
    return Resolved(reading, relation, condition, variables, terms)


def _chosen(reading: Reading, error: TwoReadings, choice: int) -> Reading:
    """The reading with one of the two meanings of a doubtful place."""
    text = error.readings[choice]
    meant = error.rewritings[choice].strip()
    if error.source[error.start] == "[":
        meant = "square brackets round down" if choice else "square brackets group"
    note = (
        reading.note
        if meant in (reading.note or "")
        else ", ".join(filter(None, [reading.note, meant]))
    )
    if error.source != reading.text:
        definitions = tuple(text if x.strip() == error.source else x for x in reading.definitions)
        if definitions == reading.definitions:
            raise error
        return replace(reading, definitions=definitions, note=note)
    relation, _, conditions = text.partition(" for ") if reading.conditions else (text, "", "")
    equation = reading.equation and _equation_in(relation)
    ranges = (conditions,) if conditions else ()
    return replace(reading, relation=relation, conditions=ranges, note=note, equation=equation)


def _equation_in(relation: str) -> str:
    return " = ".join(side.partition("] ")[2] for side in cut(relation, "=")[::2])


def in_all_ways(reading: Reading, subject: Subject) -> list[Resolved]:
    """The reading resolved, once for each meaning of its doubtful places. Errors are raised."""
    with suppress(TwoReadings):
        return [resolved_reading(reading, subject)]
    found: dict[Reading, Resolved] = {}
    errors = []
    for choices in product((0, 1), repeat=_CHOICES):
        current = reading
        for choice in (*choices, *[choices[-1]] * 20):
            try:
                if current not in found:
                    found[current] = resolved_reading(current, subject)
                break
            except TwoReadings as error:
                current = _chosen(current, error, choice)
            except InputError as error:
                errors.append(error)
                break
    if not found:
        raise errors[0] if errors else InputError("too many places of it have two readings")
    return list(found.values())


def unexplained(resolved: Resolved) -> list[str]:
    """The variables, other than n, that neither choose a term nor are tied to those that do."""
    calls = [x for x in resolved.relation.walk() if isinstance(x, Call)]
    known = {"n"}.union(*(x.names for x in calls if x.function is resolved.terms))
    if any(isinstance(x, Coefficient) for x in resolved.relation.walk()):
        known.add("k")
    for node in resolved.condition.walk():
        if isinstance(node, Relation) and (node.signs == ("==",) or len(node.signs) > 1):
            known |= node.names if node.names & known else set()
    return [
        name for name in resolved.variables if name not in known and name in resolved.relation.names
    ]
