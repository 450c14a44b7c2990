"""Find the statements that give all terms of an entry, and write each as a definition of a(n).

A rule such as a(2n) = ... is joined with those for the other residues. A recurrence such as
p(n)*a(n) + q(n)*a(n-1) = 0 is solved for its latest term, and an equation of the generating
function becomes a series. The first values come from the listed terms. A formula counts only if it
then gives all the listed terms again.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import Number, brief, decimal
from combinatorics.language import (
    Arithmetic,
    Call,
    Constant,
    Function,
    Negative,
    Node,
    Relation,
    parse,
    rewritten,
    written,
)
from combinatorics.runtime import budget, isolation, limits
from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.judging.judgement import Judgement
from proofs.audit.judging.readings import TERMS_OF_A_BRANCH, Reading
from proofs.audit.reading.contents import is_lower_bound
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.known.vocabulary import Vocabulary

_SECONDS = 3.0  # of CPU time, to see that one formula gives the listed terms
_MOST_FIRST_VALUES = 60
_FEWEST_TERMS = 3  # that a formula must give beyond its first values
_OR_ZERO = "a_or_0"  # a triangle, with zeros outside its rows
_ZERO, _ONE = Constant(0), Constant(1)


@dataclass(frozen=True)
class TermFormula:
    """The `definitions` of a(n) that come from some `lines`; from none, if it is our catalogue's.

    It `is_closed` if it needs no other entry's terms. `first_values` counts the listed terms that
    it takes as given. `findings` are the places of its statements among all, and `text` is theirs.
    With a `doubt` it is no definition; `unread` has the words that cast it.
    """

    lines: tuple[int, ...]
    definitions: tuple[str, ...]
    is_conjecture: bool = False
    is_closed: bool = True
    first_values: int = 0
    findings: tuple[int, ...] = ()
    text: str = ""
    doubt: str | None = None
    unread: frozenset[str] = frozenset()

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
    found = re.fullmatch(r"a\([a-z](?: ([-+]) (\d+))?\)", written(call))
    return found and int(f"{found[1] or ''}{found[2] or 0}")


def _linear_in(node: Node, term: Node) -> tuple[Node, Node] | None:
    """The p and q of p*term + q, if the node has that form."""
    if node == term:
        return _ONE, _ZERO
    if term not in node.walk():
        return _ZERO, node
    match node:
        case Negative(operand):
            return _linear_in(_ZERO - operand, term)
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
        return x if y == _ZERO else y if sign == "+" else -y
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
    if latest and (parts := _linear_in(left - right, latest)):
        return latest, _combined("/", -parts[1], parts[0])
    return None


class _TermRule(NamedTuple):
    """The `clause` of a definition that the statement at `place` gives, for one `case`.

    It `has_free_arguments` if its head is such as a(n+1) or a(n, k), and not a(2n) or a(n, 0).
    """

    place: int
    case: str
    clause: str
    has_free_arguments: bool
    has_range: bool


def _zero_outside(node: Node) -> Node:
    return replace(node, name=_OR_ZERO) if isinstance(node, Call) and node.name == "a" else node


def _rule(place: int, reading: Reading, is_a_triangle: bool) -> _TermRule | None:
    """In a sequence a lower bound is left to the first values. All other ranges stay."""
    if reading.equation or len(reading.relation) > limits.FORMULA_LENGTH.most:
        return None
    if not (solved := _solved(parse(reading.relation))) or len(solved[0].args) != 1 + is_a_triangle:
        return None
    head, body = solved
    ranges = [x for x in reading.conditions if is_a_triangle or not is_lower_bound(x)]
    where = f" for {', '.join(ranges)}" if ranges else ""
    clause = (
        f"{written(head)} = {written(rewritten(body, _zero_outside) if is_a_triangle else body)}"
    )
    are_free = len(head.names) == len(head.args) and all(
        re.fullmatch(r"[a-z]( [-+] \d+)?", written(x)) for x in head.args
    )
    # Where ranges overlap the first wins, and `contradictions` compares the others with it.
    clause += f"{where} otherwise" if ranges and is_a_triangle else where
    return _TermRule(place, written(head) + where, clause, are_free, bool(ranges))


def _draft(
    judgements: Sequence[Judgement], places: Sequence[int], definitions: Iterable[str]
) -> TermFormula:
    parts = [judgements[i] for i in places]
    return TermFormula(
        tuple(sorted({part.statement.line for part in parts})),
        tuple(definitions),
        any(part.statement.is_conjecture for part in parts),
        all(part.is_closed for part in parts),
        findings=tuple(places),
        text="; ".join(dict.fromkeys(part.statement.text for part in parts)),
        doubt=next((part.doubt for part in parts if part.doubt), None),
        unread=frozenset(words for part in parts for words in part.statement.unread),
    )


def _combinations(
    rules: Sequence[_TermRule], is_a_triangle: bool
) -> Iterator[tuple[_TermRule, ...]]:
    """The ways in which these rules may cover all terms between them."""
    general = [x for x in rules if x.has_free_arguments and (is_a_triangle or not x.has_range)]
    first_of_case = {x.case: x for x in reversed(rules) if x.has_range or not x.has_free_arguments}
    cases = [x for x in rules if first_of_case.get(x.case) is x]
    for rule in general:
        yield (rule,)
        if is_a_triangle:
            yield *(x for x in cases if not x.has_free_arguments), rule
    yield tuple(cases)


def _from_rules(judgements: Sequence[Judgement], subject: AuditedEntry) -> Iterator[TermFormula]:
    """From the rules of one line, then of one block, and last from those that are beyond doubt."""
    rules, is_a_triangle = list[_TermRule](), subject.layout is not None
    for i, judged in enumerate(judgements):
        if judged.reading and not (judged.reading.is_cut_off or judged.statement.is_first_value):
            with suppress(InputError):  # written out, a formula may pass a limit
                rules += filter(None, [_rule(i, judged.reading, is_a_triangle)])
    statements = [judged.statement for judged in judgements]
    groups: list[list[_TermRule]] = []
    for _, in_block in groupby(rules, key=lambda rule: statements[rule.place].block):
        block = list(in_block)
        groups += *(list(x) for _, x in groupby(block, lambda x: statements[x.place].line)), block
    sure = [x for x in rules if not judgements[x.place].doubt]
    groups += [x for x in sure if not statements[x.place].is_conjecture], sure
    for chosen in dict.fromkeys(x for group in groups for x in _combinations(group, is_a_triangle)):
        readings = (judgements[rule.place].reading for rule in chosen)
        helpers = [text for x in readings if x for text in x.definitions]
        if subject.layout and any(_OR_ZERO in rule.clause for rule in chosen):
            helpers.append(f"{_OR_ZERO}(n, k) = 0 if {subject.layout.outside()} else a(n, k)")
        lines = {statements[rule.place].block for rule in chosen}
        # Two blocks may mean different things by one letter.
        if chosen and (len(lines) == 1 or all(x.startswith(_OR_ZERO) for x in helpers)):
            definitions = *dict.fromkeys(helpers), *(rule.clause for rule in chosen)
            yield _draft(judgements, [rule.place for rule in chosen], definitions)


def _from_equations(
    judgements: Sequence[Judgement], subject: AuditedEntry
) -> Iterator[TermFormula]:
    head = "a(n, k)" if subject.layout else "a(n)"
    for i, judged in enumerate(judgements):
        if (reading := judged.reading) and reading.series_definitions and not reading.is_cut_off:
            draft = _draft(
                judgements, [i], [*reading.series_definitions, f"{head} = {reading.term}"]
            )
            yield replace(draft, first_values=1 if subject.layout else TERMS_OF_A_BRANCH)


def drafts(judgements: Sequence[Judgement], subject: AuditedEntry) -> list[TermFormula]:
    """What may be a formula for all terms: from the name, our catalogue, and then the lines."""
    found = [*_from_equations(judgements, subject), *_from_rules(judgements, subject)]
    number = subject.record.a_number
    ours = ENTRIES.get(number or "") or COMMON_ENTRIES.get(number or "")
    if ours and bool(ours.row) == bool(subject.layout):
        own = (*filter(None, [ours.define]), f"a(n, k) = {ours.formula}")
        definitions = own if ours.row else (f"a(n) = {number}(n)",)
        found.append(TermFormula((), definitions, text=ours.define or ours.formula))
    return sorted(found, key=lambda x: (x.lines != (0,), x.lines[-1:], len(x.lines)))


def _with_first_values(draft: TermFormula, subject: AuditedEntry, count: int) -> tuple[str, ...]:
    given = (
        f"a({', '.join(map(str, place))}) = {decimal(term)}"
        for place, term in zip(subject.arguments(count), subject.terms, strict=False)
    )
    return *given, *draft.definitions


def names_of(formula: TermFormula, subject: AuditedEntry) -> Vocabulary:
    return Vocabulary([*formula.definitions, *subject.other_entries], trust=False)


def function_of(formula: TermFormula, subject: AuditedEntry) -> Function:
    """The sequence a(n), or the triangle a(n, k), that a formula defines."""
    return names_of(formula, subject).own["a"]


def differences(term: Function, subject: AuditedEntry) -> Iterator[tuple[int, Number | InputError]]:
    """The place, from 0, of each listed term that a function does not give, and what it gives."""
    pairs = zip(subject.arguments(len(subject.terms)), subject.terms, strict=False)
    for place, (argument, listed) in enumerate(pairs):
        try:
            budget.check()
            if (value := term(*argument)) != listed:
                yield place, value
        except budget.OutOfTime:
            if place < len(subject.record.terms):
                raise
            return  # the b-file goes further than this formula is quick
        except LimitError:
            raise
        except InputError as error:
            yield place, error


def _completed(draft: TermFormula, subject: AuditedEntry) -> TermFormula:
    # The edges of a triangle come again in each row, so first values must not stand in for them.
    most = len(subject.terms) // 3 if subject.layout else len(subject.terms) - _FEWEST_TERMS
    count = 0
    while True:
        definitions = _with_first_values(draft, subject, count)
        formula = replace(
            draft, definitions=definitions, first_values=max(count, draft.first_values)
        )
        if not (difference := next(differences(function_of(formula, subject), subject), None)):
            return formula
        place, value = difference
        if (count := max(place, count) + 1) > min(most, _MOST_FIRST_VALUES) * bool(draft.lines):
            term = f"a({', '.join(map(str, subject.arguments(place + 1)[-1]))})"
            if isinstance(value, InputError):
                raise InputError(f"it gives only some of the terms, and not {term}")
            raise InputError(f"it gives {term} = {brief(value)}, not {brief(subject.terms[place])}")


def completed(draft: TermFormula, subject: AuditedEntry) -> TermFormula | str:
    """The draft with as few first values as it needs to give all listed terms; or why it cannot."""
    try:
        return isolation.within(_SECONDS, _completed, draft, subject)
    except budget.OutOfTime:
        return f"it takes over {_SECONDS:.0f} s to give the listed terms"
    except InputError as error:
        cause = str(error).partition("\n")[0]
        is_partial = "no rule for every case" in cause or "a case is a number" in cause
        return "it gives only some of the terms" if is_partial else cause
