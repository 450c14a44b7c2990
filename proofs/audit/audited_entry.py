"""The entry under audit: its terms as a function, and the names that its formulas may use.

A triangle is listed by rows, and an array by antidiagonals. A `Layout` says which T(n, k) each term
is. Few entries say so in a form that can be read, so several layouts may have to be tried.

>>> Layout(1, "1", "n").places(4)
[(1, 1), (2, 1), (2, 2), (3, 1)]
"""

import random
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from math import ceil, floor
from typing import NamedTuple

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import whole
from combinatorics.exact.scalar import Scalar
from combinatorics.language import FUNCTIONS, Function, Variable, formula, shifted, written
from proofs.audit.reading.idioms import A_NUMBER, OTHER_SPELLINGS, is_an_array
from sequences.known import common
from sequences.known.listed import Listed, NotListed, OtherEntries
from sequences.known.vocabulary import Vocabulary
from sequences.oeis.records import Record

Place = tuple[int, int]
_STATED_RANGE = re.compile(
    r"(?:^|[ (,])([-\w^]+|\w+\([^()]*\)) ?<= ?k ?<= ?((?:[-+*/^\w ]|\((?:[^()]|\([^()]*\))*\))+?)"
    r"(?= for| and|[,;.):]|$)|(?<![{(])\bk ?= ?(\d+)\.\.((?:[-+*/^\w]|\([^()]*\))+)"
)
_USUAL_RANGES = [
    *(("0", high) for high in ("n/2", "(n - 1)/2", "2*n", "n*(n - 1)/2", "n*(n + 1)/2")),
    *(("1", high) for high in ("n/2", "(n + 1)/2")),
]


class NoSuchTerm(UndefinedError):
    """A term before the offset."""


@dataclass(frozen=True)
class Layout:
    """Rows from `first`, each with k from `low` to `high`; these are formulas in n.

    For an array, `way` is "up" or "down", and `low` is the first k. A layout `is_stated` if the
    entry's name gives it, and the keywords bear it out.
    """

    first: int
    low: str
    high: str = ""
    way: str = ""
    is_stated: bool = False

    def places(self, number: int) -> list[Place]:
        """The n and k of the first terms."""
        return list(islice(self._places(number), number))

    def _places(self, most_rows: int) -> Iterator[Place]:
        if self.way:
            for diagonal in count():
                rows = range(diagonal + 1) if self.way == "down" else range(diagonal, -1, -1)
                yield from ((self.first + i, int(self.low) + diagonal - i) for i in rows)
        low, high = formula(self.low, "n"), formula(self.high, "n")
        for n in range(self.first, self.first + most_rows + 10):
            yield from ((n, k) for k in range(ceil(low(n)), floor(high(n)) + 1))

    def outside(self) -> str:
        """The condition on n and k that they are no place of it."""
        beyond = "" if self.way else f" or k > {self.high}"
        return f"n < {self.first} or k < {self.low}{beyond}"

    def __str__(self) -> str:
        if self.way:
            return f"an array from T({self.first}, {self.low}), by antidiagonals {self.way}wards"
        return f"rows with k = {self.low}..{self.high}"


def _ranges_in(text: str) -> Iterator[tuple[str, str]]:
    """The ends of each range of k in a text, such as 0 <= k <= n/2."""
    for found in _STATED_RANGE.finditer(text[:2000]):
        low, high = (end.strip() for end in found.groups() if end is not None)
        with suppress(InputError):
            if Layout(5, low, high).places(10):
                yield low, high


def _is_regular(layout: Layout) -> bool:
    """Whether its rows have 1, 2, 3, ... entries."""
    return [n - layout.first for n, _ in layout.places(10)] == [0, 1, 1, 2, 2, 2, 3, 3, 3, 3]


def irregular(first: int, ranges: Iterable[tuple[str, str]] = _USUAL_RANGES) -> list[Layout]:
    """The first rows often have one entry, where their range would give them none."""
    return [Layout(first, low, f"max({low}, {high})") for low, high in dict.fromkeys(ranges)]


def layouts_of(record: Record) -> list[Layout]:
    """The arrangements of a triangle that its entry suggests, the likeliest first."""
    first = record.offset
    if "tabf" in record.keywords:
        ranges = [x for text in (record.name, *record.formulas[:9]) for x in _ranges_in(text)]
        return irregular(first, [x for x in ranges if not _is_regular(Layout(first, *x))])
    if is_an_array(record.name):
        corners = dict.fromkeys([(first, first), (0, 0), (1, 1), (0, 1), (1, 0)])
        return [Layout(n, str(k), way=way) for n, k in corners for way in ("down", "up")]
    stated = (Layout(first, low, high, is_stated=True) for low, high in _ranges_in(record.name))
    if layout := next(filter(_is_regular, stated), None):
        return [layout]
    highs = {low: written(shifted(Variable("n"), low - first)) for low in (first, 0, 1)}
    return [Layout(first, str(low), high) for low, high in highs.items()]


class Continuation(NamedTuple):
    """A formula for the terms past those that are listed, up to the index or the row `end`."""

    term: Function
    end: int


@dataclass(frozen=True)
class AuditedEntry:
    """`terms` go on past those of the `record` where a b-file has more."""

    record: Record
    terms: tuple[int, ...]
    other_entries: tuple[OtherEntries, ...] = ()
    layout: Layout | None = None
    continuation: Continuation | None = None

    @property
    def offset(self) -> int:
        return self.record.offset

    @property
    def last(self) -> int:
        return self.offset + len(self.terms) - 1

    def arguments(self, number: int) -> list[tuple[int, ...]]:
        """The arguments of so many terms, from the first."""
        if self.layout:
            return list(self.layout.places(number))
        return [(n,) for n in range(self.offset, self.offset + number)]

    @cached_property
    def indices(self) -> dict[Place, int]:
        """The index of each T(n, k) that is listed."""
        places = self.layout.places(len(self.terms)) if self.layout else []
        return {place: index for index, place in enumerate(places, self.offset)}


class OwnTerms(Listed):
    """The entry's terms, which remember what was asked of them.

    With a `filler`, the terms that are not listed get arbitrary values, other ones for each filler.
    Outside its rows a triangle is 0, which sets `went_outside`. Asking for a term that is neither
    listed nor in the entry's continuation sets `went_beyond`.
    """

    def __init__(self, subject: AuditedEntry, name: str = "a") -> None:
        super().__init__(name, subject.offset, subject.terms, subject.layout is not None)
        self._subject = subject
        self.asked: list[int] = []
        self.went_outside = self.went_beyond = False
        self.filler: int | None = None

    def _term(self, n: Scalar) -> int:
        index = whole(n, "the argument of a")
        if index < self.offset:
            raise NoSuchTerm(f"there is no a({index})")
        if index > self.last:
            return self._not_listed(index)
        self.asked.append(index)
        return self.terms[index - self.offset]

    def _not_listed(self, *place: int) -> int:
        if self.filler is not None:
            return random.Random(f"{self.filler} {place}").randrange(1, 10**6)
        continuation, is_a_triangle = self._subject.continuation, self._subject.layout
        if not continuation or place[0] > continuation.end or len(place) != 1 + bool(is_a_triangle):
            self.went_beyond = True
            raise NotListed("the term is not listed")
        self.asked.append(self.last + 1 + sum(map(abs, place)) if is_a_triangle else place[0])
        return whole(continuation.term(*place), "a term")

    def _in_row(self, n: Scalar, k: Scalar) -> int:
        place = whole(n, "the row"), whole(k, "the column")
        if (index := self._subject.indices.get(place)) is not None:
            self.asked.append(index)
            return self.terms[index - self.offset]
        if self._is_outside(*place):
            self.went_outside = True
            return 0
        return self._not_listed(*place)

    @cached_property
    def _is_outside(self) -> Callable[[int, int], bool]:
        """Past the listed rows a layout that we have guessed is trusted only with a formula."""
        subject = self._subject
        assert subject.layout
        outside, last = formula(subject.layout.outside(), "n", "k"), next(reversed(subject.indices))
        is_trusted = bool(subject.continuation or subject.layout.way)
        return lambda n, k: bool(outside(n, k)) and (is_trusted or (n, k) < last)


class EntryNames(Vocabulary):
    """The names in an entry's formulas: its own terms, its own definitions, and other entries.

    Our indices and the paper's letters are left out, since an entry means other things by them.
    """

    exactly_spelled = ()

    def __init__(self, subject: AuditedEntry, terms: Function, definitions: Iterable[str]) -> None:
        self._terms = terms
        self._own_names = {"a", subject.record.a_number, *("TtA" if subject.layout else "")}
        super().__init__([*definitions, *subject.other_entries], trust=False)

    def find(self, name: str) -> Function | None:
        if name in self.own:
            return self.own[name]
        if name in self._own_names:
            return self._terms
        word = name if name in common.FUNCTIONS else OTHER_SPELLINGS.get(name, name.lower())
        if word in FUNCTIONS or word in common.FUNCTIONS:
            return self.function(word)
        return super().find(name) if re.fullmatch(A_NUMBER, name) else None
