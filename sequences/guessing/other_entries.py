"""Matches among all entries of the OEIS, from the user's copy of `stripped.gz`."""

from collections.abc import Iterator, Sequence
from itertools import islice

from combinatorics.errors import InputError
from combinatorics.indices.fold import N
from combinatorics.language import Call, shifted
from sequences.catalogue.common import COMMON_ENTRIES
from sequences.catalogue.entries import ENTRIES
from sequences.guessing.formula_parts import names_called, sum_of
from sequences.guessing.guesses import Guess, Source
from sequences.oeis.folder import Folder

_MOST = 5  # matches for one sequence
_NO_OFFSET = "stripped.gz gives no offsets, so the first term of {} is counted as that at n = {}"


def _offset(folder: Folder, a_number: str) -> int | None:
    if known := ENTRIES.get(a_number) or COMMON_ENTRIES.get(a_number):
        return known.offset
    try:
        return folder.function(a_number).offset
    except InputError:
        return None


def entry_matches(source: Source, folder: Folder, known: Sequence[Guess]) -> Iterator[Guess]:
    """Those with entries that the `known` guesses, and the source itself, do not name."""
    if not folder.stripped:
        return
    from sequences.guessing.stripped import hits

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
