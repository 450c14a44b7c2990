"""Search the OEIS's file `stripped.gz`, which has the first terms of every entry on one line each.

The terms sought may be any multiple of an entry's, and shifted. Reading all 15 million numbers
would be slow, so arrays of their last two digits and their lengths pick the places first: both
tell something about the ratios of neighbours, whatever the factor is. Those places are then read
exactly.
"""

import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal, from_decimal
from combinatorics.exact.scalar import Rational
from combinatorics.formats.files import brief_path, opened, text_chunks
from combinatorics.indices.fold import N
from combinatorics.language import Call, shifted
from combinatorics.runtime import budget, progress
from sequences.guessing.formula_parts import names_called, sum_of
from sequences.guessing.guesses import SPARE, Guess, Source
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.oeis.folder import Folder

_MISSING = 2  # first terms that an entry may lack
_OVERLAP = 8  # terms that an entry must share, if there are so many
# Enough terms, or digits, that few places in the file pass by chance.
_WINDOW_TERMS, _WINDOW_DIGITS = range(4, 13), 16
_LINE = re.compile(rb"\s*(A\d{6,7})[ \t]*,")
_MOST = 5  # matches for one sequence
_NO_OFFSET = "stripped.gz gives no offsets, so the first term of {} is counted as that at n = {}"


class Hit(NamedTuple):
    """The term at place i is `factor` times the entry's at place i + `shift`, both from 0."""

    a_number: str
    factor: Fraction
    shift: int
    overlap: int


def hits(path: str, terms: Sequence[Rational]) -> list[Hit]:
    """The entries that agree with the terms wherever both have one; the plainest first."""
    search = _WindowSearch(terms)
    if not search.is_telling:
        return []
    found: dict[str, Hit] = {}
    has_entries = False
    for done, block in enumerate(_blocks(path)):
        budget.check()
        progress.report("searching the OEIS", done, max(done + 1, 80))
        has_entries = has_entries or any(map(_LINE.match, block[: 2**16].splitlines()))
        for hit in search.hits_in(block):
            found[hit.a_number] = min(found.get(hit.a_number, hit), hit, key=_plainness)
    if not has_entries:
        raise InputError(f"{brief_path(path)} has no line such as `A000045 ,0,1,1,2,3,5,8,`")
    return sorted(found.values(), key=_plainness)


def _plainness(hit: Hit) -> tuple[bool, int, bool, int, str]:
    return abs(hit.factor) != 1, -hit.overlap, hit.factor < 0, abs(hit.shift), hit.a_number


def _blocks(path: str) -> Iterator[bytes]:
    """The file in parts of whole lines."""
    rest = ""
    with opened(path) as stream:
        for chunk in text_chunks(stream, brief_path(path)):
            lines, _, rest = (rest + chunk).rpartition("\n")
            yield f"\n\n{lines}\n".encode()
    yield f"\n\n{rest}\n".encode()


class _WindowSearch:
    """`whole` are the terms over their common factor `unit`. Entries are sought by a `window`."""

    def __init__(self, terms: Sequence[Rational]) -> None:
        tops, bottoms = (x.numerator for x in terms), (x.denominator for x in terms)
        self.unit = Fraction(math.gcd(*tops) or 1, math.lcm(*bottoms))
        self.whole = [int(x / self.unit) for x in terms]
        places = (i for i, x in enumerate(self.whole) if x and i >= _MISSING)
        self.first = next(places, len(terms))
        self.window = [abs(x) for x in self.whole[self.first :][: _WINDOW_TERMS[-1]]]
        for length in _WINDOW_TERMS:
            if sum(len(decimal(x)) for x in self.window[:length]) >= _WINDOW_DIGITS:
                self.window = self.window[:length]
        self.is_telling = len(self.window) >= _WINDOW_TERMS[0] and len(set(self.whole[2:])) > 1

    def _places(self, text: NDArray[np.uint8]) -> NDArray[np.intp]:
        """The commas before which a multiple of the window may begin."""
        commas = np.flatnonzero(text == ord(","))
        digits = np.where(np.arange(256) - ord("0") < 10, np.arange(256) - ord("0"), 0).clip(0)
        endings = (10 * digits).astype(np.uint8)[text[commas - 2]]
        endings += digits.astype(np.uint8)[text[commas - 1]]
        first, count = self.window[0], len(commas) - len(self.window)
        places = np.arange(1, max(count + 1, 1))
        for j, term in enumerate(self.window[1:], 1):
            may_follow = np.zeros((100, 100), bool)
            may_follow[
                np.arange(100) * (first % 100) % 100, np.arange(100) * (term % 100) % 100
            ] = True
            places = places[may_follow[endings[places], endings[places + j]]]
        lengths = commas[places] - commas[places - 1]
        is_likely = text[commas[places - 1] + 1] != ord("0")
        for j, term in enumerate(self.window[1:], 1):
            length = commas[places + j] - commas[places + j - 1]
            if term:  # a sign and a carry may each add a character
                is_likely &= abs(length - lengths - (math.log10(term) - math.log10(first))) <= 2
            else:
                is_likely &= length == 2
        return np.asarray(commas[places[is_likely] - 1])

    def hits_in(self, block: bytes) -> Iterator[Hit]:
        begin, end, name, entry = 0, 0, "", list[int]()
        for comma in self._places(np.frombuffer(block, np.uint8)).tolist():
            if comma >= end:
                begin, end = block.rfind(b"\n", 0, comma) + 1, block.find(b"\n", comma)
                name, entry = _read(block[begin:end])
            shift = block.count(b",", begin, comma) - self.first
            if hit := self._compared(name, entry, shift):
                yield hit

    def _compared(self, name: str, entry: Sequence[int], shift: int) -> Hit | None:
        if not self.first + shift < len(entry) or not (size := entry[self.first + shift]):
            return None
        own = self.whole[self.first]
        missing = max(-shift, 0)
        overlap = min(len(self.whole), len(entry) - shift) - missing
        if overlap <= SPARE or overlap < min(len(self.whole) - missing, _OVERLAP):
            return None
        pairs = zip(self.whole[missing:], islice(entry, shift + missing, None), strict=False)
        if any(mine * size != theirs * own for mine, theirs in pairs):
            return None
        if missing > _MISSING and any(self.whole[_MISSING:missing]):
            return None
        return Hit(name, self.unit * own / size, shift, overlap)


def _read(line: bytes) -> tuple[str, list[int]]:
    """The A-number and the terms. A remark or a damaged line has none."""
    if not (head := _LINE.match(line)):
        return "", []
    try:
        # A last term with no comma after it may have been cut.
        return head[1].decode(), [from_decimal(x) for x in line.decode().split(",")[1:-1]]
    except ValueError:
        return "", []


def _offset(folder: Folder, a_number: str) -> int | None:
    if known := ENTRIES.get(a_number) or COMMON_ENTRIES.get(a_number):
        return known.offset
    try:
        return folder.function(a_number).offset
    except InputError:
        return None


def entry_matches(source: Source, folder: Folder, known: Sequence[Guess]) -> Iterator[Guess]:
    """Those with entries that the `known` guesses, and the source itself, do not name."""
    assert folder.stripped
    first = min(source.values)
    formulas = [source.at(N), *(x for one in known for x in (one.equation, one.with_entry) if x)]
    named = {name for x in formulas for name in names_called(x)}
    found = hits(folder.stripped, list(source.values.values()))
    for a_number, factor, shift, overlap in islice((x for x in found if x[0] not in named), _MOST):
        offset, note = _offset(folder, a_number), ""
        if offset is None:
            offset, note = first - shift, _NO_OFFSET.format(a_number, first - shift)
        term = Call(a_number, (shifted(N, offset + shift - first),))
        claim = source.equals(sum_of([(factor, [term])]))
        start = first + max(-shift, 0)
        last = source.short_of_last(start + overlap - 1)
        yield Guess("match", claim, "n", start, overlap - 1, claim, note=note, compared_to=last)
