"""Find the statements that give all terms of an entry, and write each as a definition of a(n).

A rule such as a(2n) = ... is joined with those for the other residues. A recurrence such as
p(n)*a(n) + q(n)*a(n-1) = 0 is solved for its latest term, and an equation of the generating
function becomes a series. The first values come from the listed terms. A formula counts only if it
then gives all the listed terms again.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby, product
from math import factorial

from combinatorics import budget, limits
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import decimal
from combinatorics.language.callables import Function
from combinatorics.language.nodes import Arithmetic, Call, Constant, Negative, Node, Relation
from combinatorics.language.syntax import parse
from combinatorics.language.writing import written
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.contents import is_lower_bound
from proofs.audit.judging import Judgement
from proofs.audit.readings import Reading
from sequences.common import COMMON_ENTRIES
from sequences.entries import ENTRIES
from sequences.vocabulary import Vocabulary

SECONDS = 3.0  # of CPU time, to see that one formula gives the listed terms
_MOST_FIRST_VALUES = 60
_FEWEST_TERMS = 3  # that a formula must give beyond its first values
_TERMS_OF_A_BRANCH = 3  # that choose among the solutions of an equation for a series
_ZERO, _ONE = Constant(0), Constant(1)


@dataclass(frozen=True)
class TermFormula:
    """The `definitions` of a(n) that come from some `lines`; from none, if it is our catalogue's.

    It `is_closed` if it needs no other entry's terms. `first_values` counts the listed terms that
    it takes as given. `findings` are the places of its statements among all, and `text` is theirs.
    """

    lines: tuple[int, ...]
    definitions: tuple[str, ...]
    is_conjecture: bool = False
    is_closed: bool = True
    first_values: int = 0
    findings: tuple[int, ...] = ()
    text: str = ""

    def __str__(self) -> str:
        if not self.lines:
            return "our catalogue's formula"
        if self.lines == (0,):
            return "the name"
        numbers = " and ".join(map(str, self.lines))
        return f"line {numbers}" if len(self.lines) == 1 else f"lines {numbers}"


def own_calls(node: Node) -> list[Call]:
    return [x for x in node.walk() if isinstance(x, Call) and x.name == "a"]


def _step(call: Call) -> int | None:
    """The c of a call a(n + c)."""
    found = re.fullmatch(r"a\(n(?: ([-+]) (\d+))?\)", written(call))
    return found and int(f"{found[1] or ''}{found[2] or 0}")


def _linear_in(node: Node, term: Node) -> tuple[Node, Node] | None:
    """The p and q of p*term + q, if the node has that form."""
    if node == term:
        return _ONE, _ZERO
    if term not in node.walk():
        return _ZERO, node
    match node:
        case Negative(operand):
            return _linear_in(Arithmetic("-", _ZERO, operand), term)
        case Arithmetic(sign, left, right) if (x := _linear_in(left, term)) and (
            y := _linear_in(right, term)
        ):
            if sign in ("+", "-"):
                return _combined(sign, x[0], y[0]), _combined(sign, x[1], y[1])
            if sign in ("*", "/") and y[0] == _ZERO:
                return _combined(sign, x[0], right), _combined(sign, x[1], right)
            if sign == "*" and x[0] == _ZERO:
                return _combined(sign, left, y[0]), _combined(sign, left, y[1])
    return None


def _combined(sign: str, x: Node, y: Node) -> Node:
    if sign in ("+", "-") and _ZERO in (x, y):
        return x if y == _ZERO else y if sign == "+" else Negative(y)
    if x == _ZERO or (sign == "*" and y == _ZERO):
        return _ZERO
    return x if y == _ONE else y if (sign, x) == ("*", _ONE) else Arithmetic(sign, x, y)


def _solved(relation: Node) -> tuple[Call, Node] | None:
    """The equation as a(...) = formula, solved for its latest term where all are a(n + c)."""
    if not (isinstance(relation, Relation) and relation.signs == ("==",)):
        return None
    (left, right), calls = relation.sides, own_calls(relation)
    steps = {call: step for call in calls if (step := _step(call)) is not None}
    latest = max(steps, key=steps.__getitem__, default=None)
    if left in calls and isinstance(left, Call) and (left not in steps or left == latest):
        return left, right
    if latest and (parts := _linear_in(Arithmetic("-", left, right), latest)):
        return latest, _combined("/", Negative(parts[1]), parts[0])
    return None


def _rule(reading: Reading) -> tuple[str, str] | None:
    """The case that a reading gives, and its clause. Lower bounds are left to the first values."""
    if len(reading.relation) > limits.FORMULA_LENGTH.most:
        return None
    if not (solved := _solved(parse(reading.relation))):
        return None
    head, body = solved
    ranges = [x for x in reading.conditions if not is_lower_bound(x)]
    where = f" for {', '.join(ranges)}" if ranges else ""
    return written(head) + where, f"{written(head)} = {written(body)}{where}"


def series_of(reading: Reading, subject: AuditedEntry, kind: str | None) -> tuple[str, ...]:
    """The definitions that make the equation of a reading that of a series, and its coefficient."""
    assert reading.series and reading.equation
    name, x = reading.series[0], reading.series[2]
    before = [1 if reading.begins_with_one else 0, *[0] * subject.offset][: subject.offset]
    coefficients = [*before, *subject.terms][: subject.offset + _TERMS_OF_A_BRANCH]
    first_values = [
        name + "'" * i + f"(0) = {decimal(x if kind == 'exponential' else x * factorial(i))}"
        for i, x in enumerate(coefficients)
    ]
    others = [text for text in reading.definitions if not text.startswith(reading.series)]
    factor = "n!*" if kind == "exponential" else ""
    coefficient = f"{factor}[{x}^n] {reading.series}"
    return *others, *first_values, reading.equation, coefficient


def _drafts(group: Sequence[tuple[int, Judgement]], subject: AuditedEntry) -> Iterator[TermFormula]:
    """Each way to make a definition from the statements of one block that hold."""
    general: list[list[tuple[int, str]]] = []
    cases: dict[str, list[tuple[int, str]]] = {}
    judgements = dict(group)
    for i, judged in group:
        assert judged.reading
        if judged.reading.series and not subject.layout and 0 <= subject.offset < 10:
            *definitions, term = series_of(judged.reading, subject, judged.statement.series)
            lines, marked = (judged.statement.line,), judged.statement.is_conjecture
            definitions.append(f"a(n) = {term}")
            text = judged.statement.text
            yield TermFormula(
                lines, tuple(definitions), marked, judged.is_closed, _TERMS_OF_A_BRANCH, (i,), text
            )
        elif not judged.reading.equation and (rule := _rule(judged.reading)):
            is_general = re.fullmatch(r"a\([a-z]( [-+] \d+)?(, k)?\)", rule[0])
            (
                general.append([(i, rule[1])])
                if is_general
                else cases.setdefault(rule[0], []).append((i, rule[1]))
            )
    boundaries = [x[0] for case, x in cases.items() if subject.layout and " for " not in case]
    by_lines = [
        [x[0] for x in cases.values() if judgements[x[0][0]].statement.line == line]
        for line in dict.fromkeys(judged.statement.line for _, judged in group)
    ]
    wholes = [
        *([*boundaries, *rule] for rule in general),
        *by_lines,
        [x[0] for x in cases.values()],
    ]
    for rules in dict.fromkeys(map(tuple, filter(None, wholes))):
        parts = [judgements[i] for i, _ in rules]
        helpers = dict.fromkeys(
            x for part in parts if part.reading for x in part.reading.definitions
        )
        yield TermFormula(
            tuple(sorted({part.statement.line for part in parts})),
            (*helpers, *(clause for _, clause in rules)),
            any(part.statement.is_conjecture for part in parts),
            all(part.is_closed for part in parts),
            findings=tuple(i for i, _ in rules),
            text="; ".join(part.statement.text for part in parts),
        )


def _may_define(judged: Judgement) -> bool:
    """Whether the statement holds, and nothing near it suggests that it stops holding later."""
    statement, reading = judged.statement, judged.reading
    if not reading or reading.is_cut_off or statement.is_first_value:
        return False
    if statement.doubt and statement.line:
        return False
    ends = [x for x in statement.nearby if re.search(r"<=? ?\d+$|\.\.\d+$", x)]
    return not ends or bool(reading.conditions)


def drafts(judgements: Sequence[Judgement], subject: AuditedEntry) -> list[TermFormula]:
    """What may be a formula for all terms: from the name, our catalogue, and then the lines."""
    usable = [(i, judged) for i, judged in enumerate(judgements) if _may_define(judged)]
    found: list[TermFormula] = []
    for _, group in groupby(usable, key=lambda pair: pair[1].statement.block):
        with suppress(InputError):  # written out, a formula may pass a limit
            found += _drafts(list(group), subject)
    number = subject.record.a_number
    ours = ENTRIES.get(number or "") or COMMON_ENTRIES.get(number or "")
    if ours and bool(ours.row) == bool(subject.layout):
        own = (*filter(None, [ours.define]), f"a(n, k) = {ours.formula}")
        definitions = own if ours.row else (f"a(n) = {number}(n)",)
        found.append(TermFormula((), definitions, text=ours.formula))
    return sorted(found, key=lambda formula: (formula.lines != (0,), bool(formula.lines)))


def _with_first_values(draft: TermFormula, subject: AuditedEntry, count: int) -> tuple[str, ...]:
    places = (
        list(subject.indices)
        if subject.layout
        else [(n,) for n in range(subject.offset, subject.offset + count)]
    )
    given = [
        f"a({', '.join(map(str, place))}) = {decimal(term)}"
        for place, term in zip(places[:count], subject.terms, strict=False)
    ]
    layout = subject.layout
    if layout and len(
        own_calls(parse(draft.definitions[-1].partition(" = ")[2].partition(" for ")[0]))
    ):
        outside = f"k < {layout.low}" if layout.way else f"k < {layout.low} or k > {layout.high}"
        given.append(f"a(n, k) = 0 for n < {layout.first} or {outside}")
    return *given, *draft.definitions


def names_of(formula: TermFormula, subject: AuditedEntry) -> Vocabulary:
    return Vocabulary([*formula.definitions, *subject.other_entries], trust=False)


def function_of(formula: TermFormula, subject: AuditedEntry) -> Function:
    """The sequence a(n), or the triangle a(n, k), that a formula defines."""
    return names_of(formula, subject).own["a"]


def first_difference(term: Function, subject: AuditedEntry) -> int | None:
    """The place, from 0, of the first listed term that a function does not give."""
    arguments = (
        subject.indices if subject.layout else product(range(subject.offset, subject.last + 1))
    )
    for place, (argument, listed) in enumerate(zip(arguments, subject.terms, strict=False)):
        try:
            budget.check()
            if term(*argument) != listed:
                return place
        except budget.OutOfTime:
            if place < len(subject.record.terms):
                raise
            return None  # the b-file goes further than this formula is quick
        except LimitError:
            raise
        except InputError:
            return place
    return None


def completed(draft: TermFormula, subject: AuditedEntry) -> TermFormula | None:
    """The draft with as few first values as it needs to give all listed terms, if it can."""
    count, most = 0, min(len(subject.terms) - _FEWEST_TERMS, _MOST_FIRST_VALUES)
    if not draft.lines:
        most = 0
    try:
        with budget.limited(SECONDS):
            while count <= most:
                definitions = _with_first_values(draft, subject, count)
                formula = replace(
                    draft, definitions=definitions, first_values=max(count, draft.first_values)
                )
                place = first_difference(function_of(formula, subject), subject)
                if place is None:
                    return formula
                count = max(place, count) + 1
    except InputError:
        pass
    return None
