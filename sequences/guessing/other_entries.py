"""Matches among all entries of the OEIS, from the user's copy of `stripped.gz`."""

from collections.abc import Iterator, Sequence
from itertools import islice

from combinatorics.algebra.holonomic.rational_functions import sum_text
from combinatorics.errors import InputError
from sequences.catalogue.common import COMMON_ENTRIES
from sequences.catalogue.entries import ENTRIES
from sequences.guessing.guesses import Guess, Source, shifted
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
    named = " ".join([source.at("n"), *(f"{x.claim} {x.oeis}" for x in known)])
    found = hits(folder.stripped, list(source.values.values()))
    for a_number, factor, shift, overlap in islice((x for x in found if x[0] not in named), _MOST):
        offset, note = _offset(folder, a_number), ""
        if offset is None:
            offset, note = first - shift, _NO_OFFSET.format(a_number, first - shift)
        right = sum_text([(factor, f"{a_number}({shifted(offset + shift - first)})")])
        claim = f"{source.at('n')} == {right}"
        start = first + max(-shift, 0)
        last = source.short_of_last(start + overlap - 1)
        yield Guess("match", claim, "n", start, overlap - 1, claim, note=note, compared_to=last)
