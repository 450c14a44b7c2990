"""Find the statements in the name and the formula lines of an entry.

Each phrase of a line is a statement, a first value, a range, a definition, harmless, or unread. A
statement gets the ranges and definitions that stand near it, and the unread words that may speak of
it. A definition from another line brings the doubts on that line, and its mark as a conjecture.

>>> lines = formula_lines("", ["a(1) = 0; for n > 1, a(n) = b(n) = n - 1, where b(n) = n - 1."])
>>> [(x.relation, x.conditions) for x in statements_in(lines, None)]
[('a(1) = 0', ()), ('a(n) = b(n)', ('n > 1',)), ('a(n) = n - 1', ('n > 1',))]
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from proofs.audit.reading.contents import (
    Content,
    LineAssertion,
    defined_name,
    is_lower_bound,
    why_not_a_formula,
)
from proofs.audit.reading.doubts import doubts_on
from proofs.audit.reading.entry_lines import EntryLine, formula_lines
from proofs.audit.reading.idioms import is_an_array, without_lead_in
from proofs.audit.reading.phrases import outside_brackets
from proofs.audit.reading.series_sentences import content_of, own_calls_in

__all__ = ["EntryStatement", "formula_lines", "statements_in"]


@dataclass(frozen=True)
class EntryStatement:
    """One `relation`, such as a link of a chain of equations. `text` is as its author wrote it.

    The `conditions` are its own range. Those `nearby` may be meant for it too, and the
    `alternatives` are the ranges of other formulas for the same term. `series` is "ordinary" or
    "exponential" if it is about the generating function, which it calls `series_name`, and may
    explain as the sum `series_as_sum`. An `obstacle` says why it cannot be judged at all.

    With `unread` words it is in doubt: it may hold, but is never refuted, proved or a definition.
    A `guess` is one of ours on how to read it, which the terms can bear out; it is not refuted.
    """

    line: int
    text: str
    is_conjecture: bool = False
    relation: str = ""
    conditions: tuple[str, ...] = ()
    nearby: tuple[str, ...] = ()
    alternatives: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    abbreviations: tuple[tuple[str, str], ...] = ()
    first_values: tuple[str, ...] = ()
    is_first_value: bool = False
    series: str | None = None
    series_name: str | None = None
    series_as_sum: str | None = None
    unread: tuple[str, ...] = ()
    guess: str | None = None
    obstacle: str | None = None
    block: int = 0

    @property
    def doubt(self) -> str | None:
        return doubt_from(self.unread) if self.unread else None

    @property
    def left_side(self) -> str:
        return _left_side(self.relation)


def doubt_from(unread: Sequence[str]) -> str:
    quoted = (f'"{words}"' if len(words) <= 80 else f'"{words[:77]}..."' for words in unread[:3])
    return f"the words {' and '.join(quoted)} were not understood"


class _ReadLine(NamedTuple):
    line: EntryLine
    content: Content
    doubts: list[str]


def _left_side(relation: str) -> str:
    return relation.partition("=")[0].replace(" ", "")


def _definitions(own: _ReadLine, others: Sequence[_ReadLine]) -> list[tuple[str, _ReadLine]]:
    """Those of the line, and for each other name those of the first other line that has any.

    A line with nothing but definitions may also add cases to a name.
    """
    found = [(text, own) for text in own.content.definitions]
    for other in others:
        names, cases = {defined_name(x) for x, _ in found}, {_case(x) for x, _ in found}
        adds_cases = other.line.number and not other.content.assertions
        for text in other.content.definitions:
            if defined_name(text) not in names or (adds_cases and _case(text) not in cases):
                found.append((text, other))
    return found


def _case(definition: str) -> tuple[str, str]:
    return _left_side(definition), definition.partition(" for ")[2]


def _used(text: str, definitions: Sequence[str]) -> list[str]:
    """The definitions that a text may use, directly or not."""
    users = [text]
    for user in users:
        names = set(re.findall(r"[A-Za-z]\w*", user))
        names |= {letter for name in names if len(name) <= 3 for letter in name}  # as in nb(n)
        users += [
            x for x in dict.fromkeys(definitions) if defined_name(x) in names and x not in users
        ]
    return users[1:]


def _where(relation: str) -> str | None:
    """The n and k of the terms that a rule such as T(n,0) = 1 or a(5n) = 0 is for."""
    left_side = _left_side(relation)
    if edge := re.fullmatch(r"\w\(n,([-+*\dn]+)\)", left_side):
        return f"k == {edge[1]}"
    if row := re.fullmatch(r"\w\((\d+),k\)", left_side):
        return f"n == {row[1]}"
    if multiples := re.fullmatch(r"a\((\d+)\*?[a-z]([-+]\d+)?\)", left_side):
        return f"(n - ({multiples[2] or 0})) % {multiples[1]} == 0"
    powers = re.fullmatch(r"a\((\d+)\^[a-z]\)", left_side)
    return powers and f"n is a power of {powers[1]}"


def _as_written(line: EntryLine, assertion: LineAssertion) -> str:
    """Its part of the line, with the bracket that closes a range."""
    text = line.written[assertion.start : assertion.end]
    is_open = outside_brackets(text).endswith("#")
    return text + line.written[assertion.end : assertion.end + 1].strip() * is_open


def _statement(assertion: LineAssertion, block: list[_ReadLine], place: int) -> EntryStatement:
    line, own, _ = block[place]
    fellows = [x for other in block for x in other.content.assertions if x is not assertion]
    headings = [
        condition
        for earlier, content, _ in block[:place]
        if not (content.assertions or content.unread) or earlier.text.endswith((":", ","))
        for condition in content.open_conditions
    ]
    ranges = [x for other in fellows for x in other.conditions]
    left_side = _left_side(assertion.relation)
    same_term = [x for x in fellows if x.conditions and _left_side(x.relation) == left_side]
    # In "for n > 1, a(n) = 0 if n is odd, else 1", the "else" does not undo the first range.
    cases = ([x for x in other.conditions if not is_lower_bound(x)] for other in same_term)
    excluded = list(filter(None, cases)) or [other.conditions for other in same_term]
    alternatives = tuple(dict.fromkeys(" and ".join(f"({x})" for x in y) for y in excluded))
    other_heads = (_where(x.relation) for x in fellows if left_side[1:] in ("(n)", "(n,k)"))
    conditions = (*headings, *assertion.conditions)
    obstacle, guess = assertion.obstacle, assertion.guess
    if assertion.is_otherwise:
        conditions += tuple(f"not ({text})" for text in alternatives)
        guess = guess or 'it is not certain what "otherwise" excludes'
        obstacle = obstacle or (None if alternatives else 'it is unclear what "otherwise" excludes')
    if assertion.series and conditions:
        obstacle = obstacle or "a generating function with a range is not understood"
    return EntryStatement(
        line.number,
        _as_written(line, assertion),
        line.is_conjecture,
        assertion.relation,
        () if assertion.is_first_value else conditions,
        nearby=tuple(
            x for x in dict.fromkeys([*own.open_conditions, *ranges]) if x not in conditions
        ),
        alternatives=(
            *(() if assertion.conditions or assertion.is_otherwise else alternatives),
            *dict.fromkeys(filter(None, other_heads)),
        ),
        first_values=tuple(x.relation for x in fellows if x.is_first_value),
        is_first_value=assertion.is_first_value,
        series=assertion.series,
        series_name=assertion.series_name,
        series_as_sum=own.series_as_sum if assertion.series_name else None,
        guess=guess,
        obstacle=obstacle,
        block=line.block,
    )


def _in_block(block: list[_ReadLine], title: list[_ReadLine]) -> Iterator[EntryStatement]:
    for place, own in enumerate(block):
        line, content, _ = own
        definitions = _definitions(own, [*reversed(block[:place]), *block[place + 1 :], *title])
        sequels = [other for other in block[place + 1 :] if not other.content.assertions]
        abbreviations = {
            name: (text, other)
            for other in (*sequels, *block[:place], own)
            for name, text in other.content.abbreviations
        }
        meanings = [(f"{name} = {text}", other) for name, (text, other) in abbreviations.items()]
        for assertion in content.assertions:
            statement = _statement(assertion, block, place)
            text = " ".join([statement.relation, *statement.conditions])
            lenders = dict([*meanings, *definitions])
            sources = [own, *(lenders[x] for x in _used(text, list(lenders)))]
            yield replace(
                statement,
                definitions=tuple(text for text, _ in definitions),
                abbreviations=tuple((name, text) for name, (text, _) in abbreviations.items()),
                is_conjecture=any(source.line.is_conjecture for source in sources),
                unread=tuple(dict.fromkeys(words for x in sources for words in x.doubts)),
            )
        leads_on = content.series or content.abbreviations or content.open_conditions
        has_news = content.unread or line.unread or ("=" in line.text and not leads_on)
        if not content.assertions and line.number and has_news:
            text = line.text.strip().removesuffix(".") or line.written
            obstacle = why_not_a_formula(without_lead_in(text)) if content.unread else None
            obstacle = obstacle or "it says nothing of a(n) that can be read"
            yield EntryStatement(line.number, text, line.is_conjecture, obstacle=obstacle)


def _note_what_is_left_over(lines: Sequence[EntryLine], contents: Sequence[Content]) -> None:
    """A definition that nothing uses may be a condition. A line may also arrange the terms anew."""
    definitions = [
        [*x.definitions, *(f"{name} = {text}" for name, text in x.abbreviations)] for x in contents
    ]
    texts = [" ".join([x.relation, *x.conditions]) for y in contents for x in y.assertions]
    used = set(_used(" ".join(texts), [x for own in definitions for x in own]))
    has_array = any(is_an_array(line.text) for line in lines if not line.number)
    for line, content, own in zip(lines, contents, definitions, strict=True):
        content.unread += [x for x in own if x not in used and content.assertions]
        content.unread += [line.text] if is_an_array(line.text) and not has_array else []


def statements_in(
    lines: list[EntryLine], a_number: str | None, is_triangle: bool = False
) -> list[EntryStatement]:
    """All statements, in their order. The entry's own A-number is another name of a(n)."""
    contents, series = list[Content](), None
    for line in lines:
        own_call = own_calls_in(a_number, is_triangle, line.text)
        contents.append(content_of(line.text, own_call, not line.number, series))
        series = contents[-1].series or series
    _note_what_is_left_over(lines, contents)
    read = list(map(_ReadLine, lines, contents, doubts_on(lines, contents)))
    title = [x for x in read if not x.line.number]
    found: list[EntryStatement] = []
    for _, block in groupby(read, key=lambda x: x.line.block):
        found += _in_block(list(block), title)
    with_rules = {x.line for x in found if not x.is_first_value}
    # First values in lines of their own go with every rule.
    alone = [x.relation for x in found if x.is_first_value and x.line not in with_rules]
    return [replace(x, first_values=(*x.first_values, *alone)) for x in found]
