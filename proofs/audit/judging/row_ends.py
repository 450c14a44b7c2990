"""Find where the rows of an irregular triangle begin and end, if its entry does not say.

A closed form or a generating function gives the rows without their zeros at the ends. If those are
the listed terms, a formula is fitted to the ends.

>>> _fitted({2: 2, 3: 3, 4: 3, 5: 4, 6: 5, 7: 5})
'floor((2*n + 3)/3)'
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count, product

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import Number
from combinatorics.language import (
    Call,
    Relation,
    Variable,
    compiled,
    linear_combination,
    parse,
    written,
)
from combinatorics.runtime import budget
from proofs.audit.audited_entry import AuditedEntry, Layout
from proofs.audit.judging.meanings import in_all_ways
from proofs.audit.judging.readings import Reading, readings_of
from proofs.audit.reading.entry_statements import EntryStatement

SECONDS = 6.0  # of CPU time, for all statements of an entry
_IRREGULAR_ROWS = 2  # at the top, which often have one entry by convention
_ROWS = 12  # that are looked at, at the least, so that a period of up to 6 shows twice
_ZEROS = 4  # in a row, after which a row is taken to have ended
Entry = Callable[[int, int], Number]


def _formulas(statement: EntryStatement, subject: AuditedEntry) -> Iterator[Entry]:
    """What the statement gives for T(n, k), if it needs no other term for that."""
    for reading in readings_of(statement, subject):
        if definitions := reading.series_definitions:
            reading = Reading(f"a(n, k) = {reading.term}", definitions=definitions)
        for resolved in in_all_ways(reading, subject):
            match resolved.relation:
                case Relation(("==",), (Call(_, (Variable(n), Variable(k))) as head, body)):
                    if head.function is resolved.terms and resolved.terms not in body.functions():
                        if body.names <= {n, k}:
                            yield _on_places(compiled(body), n, k)


def _on_places(code: Callable[[dict[str, int]], Number], row: str, column: str) -> Entry:
    def entry(n: int, k: int) -> Number:
        budget.check()
        try:
            return code({row: n, column: k})
        except UndefinedError:
            return 0

    return entry


def _support(entry: Entry, n: int) -> list[int]:
    """The k of a row at which the formula is not 0."""
    found: list[int] = []
    for k in range(n * n + _ZEROS):
        if k > (found[-1] if found else n) + _ZEROS:
            break
        found += [k] * bool(entry(n, k))
    return found


def _fitted(ends: dict[int, int]) -> str | None:
    """A polynomial of degree up to 2, rounded down, that has these values."""
    (first, end), *_ = ends.items()
    for a, divisor, b, rest in product(range(3), range(1, 7), range(-3, 13), range(6)):
        c = end * divisor + rest % divisor - a * first**2 - b * first
        if all((a * n**2 + b * n + c) // divisor == x for n, x in ends.items()):
            terms = zip((a, b, c), (parse("n^2"), Variable("n"), None), strict=True)
            text = written(linear_combination((Fraction(x, divisor), y) for x, y in terms))
            return text if divisor == 1 else f"floor({text})"
    return None


def _layouts(entry: Entry, subject: AuditedEntry) -> Iterator[Layout]:
    rows, first, terms = dict[int, list[int]](), subject.offset, subject.record.terms
    for n in count(first + _IRREGULAR_ROWS):
        if not (support := _support(entry, n)) or support[-1] >= n * n + _ZEROS - 1:
            return
        rows[n] = support
        if len(rows) == 1 and entry(n, support[-1]) not in terms:
            return
        if len(rows) >= _ROWS:
            break
    high = _fitted({n: support[-1] for n, support in rows.items()})
    lows = "0", "1", _fitted({n: support[0] for n, support in rows.items()})
    for low in filter(None, dict.fromkeys(lows) if high else ()):
        for layout in (Layout(first, low, f"max({low}, {high})"), Layout(first, low, high or "")):
            pairs = zip(layout.places(len(terms)), terms, strict=False)
            if all(entry(n, k) == term for (n, k), term in pairs if n >= first + _IRREGULAR_ROWS):
                yield layout


def layout_by_formulas(
    statements: Sequence[EntryStatement], subject: AuditedEntry
) -> Layout | None:
    subject = replace(subject, layout=Layout(subject.offset, "0", "n"))
    for statement in statements:
        with suppress(InputError), budget.limited(SECONDS / 2):
            for entry in () if statement.obstacle else _formulas(statement, subject):
                with suppress(InputError):
                    if layout := next(_layouts(entry, subject), None):
                        return layout
    return None
