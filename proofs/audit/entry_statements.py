"""Find the statements in the name and the formula lines of an entry.

Each phrase of a line is a statement, a first value, a range, a definition, or words that are not
understood. A statement gets the ranges and definitions that stand near it. If words that are not
understood stand near it too, it gets a `doubt`: it may then hold, but is never called refuted.

>>> lines = formula_lines("", ["a(1) = 0; for n > 1, a(n) = b(n) = n - 1, where b(n) = n - 1."])
>>> [(x.relation, x.conditions) for x in statements_in(lines, None)]
[('a(1) = 0', ()), ('a(n) = b(n)', ('n > 1',)), ('a(n) = n - 1', ('n > 1',))]
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from proofs.audit.contents import Content, LineAssertion, is_lower_bound, why_not_a_formula
from proofs.audit.entry_lines import EntryLine, formula_lines
from proofs.audit.phrases import may_qualify
from proofs.audit.series_sentences import content_of, own_calls_in

__all__ = ["EntryStatement", "formula_lines", "statements_in"]


@dataclass(frozen=True)
class EntryStatement:
    """One `relation`, such as a link of a chain of equations. `text` is how the entry has it.

    The `conditions` are its own range. Those `nearby` may be meant for it too, and the
    `alternatives` are the ranges of other formulas for the same term. `series` is "ordinary" or
    "exponential" if it is about the generating function, which it calls `series_name`. An
    `obstacle` says why it cannot be judged at all. A `gloss` titles it, or explains a function.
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
    doubt: str | None = None
    gloss: str | None = None
    obstacle: str | None = None
    block: int = 0


def _name_of(definition: str) -> str:
    return definition.partition("(")[0].strip()


def _definitions(own: Content, others: Sequence[Content]) -> tuple[str, ...]:
    """Those of the line, and for each other name those of the first other line that has any."""
    found = list(own.definitions)
    for other in others:
        known = set(map(_name_of, found))
        found += [text for text in other.definitions if _name_of(text) not in known]
    return tuple(found)


def _doubt(own: Content, earlier: Sequence[Content], general: str | None) -> str | None:
    """Words that were not understood: in the line, in a heading before it, or about all lines."""
    headings = [
        words
        for content in earlier
        for words in content.unread
        if not content.assertions or may_qualify(words)
    ]
    words = next(iter([*own.unread, *headings]), general)
    return None if words is None else f"the words {_quoted(words)} were not understood"


def _quoted(words: str) -> str:
    return f'"{words}"' if len(words) <= 50 else f'"{words[:47]}..."'


def _left_side(assertion: LineAssertion) -> str:
    return assertion.relation.partition("=")[0].replace(" ", "")


def _statement(
    line: EntryLine, assertion: LineAssertion, block: list[Content], place: int
) -> EntryStatement:
    own = block[place]
    fellows = [x for content in block for x in content.assertions if x is not assertion]
    headings = [
        x for content in block[:place] if not content.assertions for x in content.open_conditions
    ]
    ranges = [x for content in block for other in content.assertions for x in other.conditions]
    same_term = [x for x in fellows if x.conditions and _left_side(x) == _left_side(assertion)]
    # In "for n > 1, a(n) = 0 if n is odd, else 1", the "else" does not undo the first range.
    cases = ([x for x in other.conditions if not is_lower_bound(x)] for other in same_term)
    excluded = list(filter(None, cases)) or [other.conditions for other in same_term]
    alternatives = tuple(dict.fromkeys(map(" and ".join, excluded)))
    conditions = (*headings, *assertion.conditions)
    obstacle, doubt = assertion.obstacle, assertion.doubt
    if assertion.is_otherwise:
        conditions += tuple(f"not ({text})" for text in alternatives)
        doubt = doubt or 'it is not certain what "otherwise" excludes'
        obstacle = obstacle or (None if alternatives else 'it is unclear what "otherwise" excludes')
    return EntryStatement(
        line.number,
        assertion.text,
        line.is_conjecture,
        assertion.relation,
        () if assertion.is_first_value else conditions,
        nearby=tuple(
            x for x in dict.fromkeys([*own.open_conditions, *ranges]) if x not in conditions
        ),
        alternatives=() if assertion.conditions or assertion.is_otherwise else alternatives,
        first_values=tuple(x.relation for x in fellows if x.is_first_value),
        is_first_value=assertion.is_first_value,
        series=assertion.series,
        series_name=assertion.series_name,
        doubt=doubt,
        obstacle=obstacle,
        block=line.block,
    )


def _in_block(
    lines: list[EntryLine], block: list[Content], title: Content, general: str | None
) -> Iterator[EntryStatement]:
    for place, (line, own) in enumerate(zip(lines, block, strict=True)):
        others = [*reversed(block[:place]), *block[place + 1 :]]
        sequels = [content for content in block[place + 1 :] if not content.assertions]
        abbreviations = {
            name: text
            for content in (*sequels, *block[:place], own)
            for name, text in content.abbreviations
        }
        for assertion in own.assertions:
            statement = _statement(line, assertion, block, place)
            yield replace(
                statement,
                definitions=_definitions(own, [*others, title]),
                gloss=_quoted(own.glosses[0]) if own.glosses else None,
                abbreviations=tuple(abbreviations.items()),
                doubt=statement.doubt or _doubt(own, block[:place], general),
            )
        leads_on = own.series or own.abbreviations or own.open_conditions
        has_news = own.unread or ("=" in line.text and not leads_on)
        if not own.assertions and line.number and has_news:
            obstacle = why_not_a_formula(line.text) or "it says nothing of a(n) that can be read"
            yield EntryStatement(line.number, line.text, line.is_conjecture, obstacle=obstacle)


def statements_in(
    lines: list[EntryLine], a_number: str | None, is_triangle: bool = False
) -> list[EntryStatement]:
    """All statements, in their order. The entry's own A-number is another name of a(n)."""
    own_call = own_calls_in(a_number, is_triangle)
    contents, series = dict[EntryLine, Content](), None
    for line in lines:
        contents[line] = content_of(line.text, own_call, not line.number, series)
        series = contents[line].series or series
    title = next((contents[line] for line in lines if not line.number), Content())
    on_offsets = (
        words
        for content in contents.values()
        for words in content.unread
        if "offset" in words and re.search(r"formula|below|above|following", words)
    )
    general = next(on_offsets, None)
    found: list[EntryStatement] = []
    for _, group in groupby(lines, key=lambda line: line.block):
        block = list(group)
        found += _in_block(block, [contents[line] for line in block], title, general)
    with_rules = {x.line for x in found if not x.is_first_value}
    # First values in lines of their own go with every rule.
    alone = [x.relation for x in found if x.is_first_value and x.line not in with_rules]
    return [replace(x, first_values=(*x.first_values, *alone)) for x in found]
