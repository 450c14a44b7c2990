"""Compare terms that were read with the right ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from combinatorics.errors import InputError
from combinatorics.exact.numbers import Number
from combinatorics.formats.files import PathLike
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.named import NamedSequence, chunks, moved
from sequences.names import sequence as sequence_named
from sequences.oeis.reading import Terms, read_terms


@dataclass(frozen=True)
class Mismatch:
    """A wrong term. `expected` is None if n lies before the sequence's offset."""

    n: int
    found: Number
    expected: Number | None


@dataclass(frozen=True)
class Check:
    """The result of `check`. With no `sequence`, only the form was judged.

    If `shift` is set, the term given for n is the right one for n + shift throughout.
    """

    terms: Terms
    faults: tuple[str, ...]
    sequence: str | None = None
    first: int | None = None
    wrong: int = 0
    first_wrong: Mismatch | None = None
    shift: int | None = None


def _expected(sequence: NamedSequence, first: int, count: int) -> list[Number | None]:
    """The right terms, with None for each index before the offset."""
    missing = min(max(sequence.offset - first, 0), count)
    runs = chunks(sequence, first + missing, first + count - 1) if missing < count else ()
    return [*[None] * missing, *(term for _, run in runs for term in run)]


def _shift(sequence: NamedSequence, first: int, values: Sequence[Number], reach: int) -> int | None:
    for shift in sorted(range(-reach, reach + 1), key=abs)[1:]:
        missing = max(sequence.offset - first - shift, 0)
        given, start = values[missing:], first + shift + missing
        if missing > 2 or len(given) < 4:
            continue
        try:
            if all(_expected(sequence, start, len(x)) == x for x in (given[:4], given[:64], given)):
                return shift
        except InputError:
            continue
    return None


def check(
    source: PathLike | Terms | list[int | Fraction], sequence: str | NamedSequence | None = None
) -> Check:
    """Check a b-file, an OEIS entry or a list of terms.

    Without `sequence`, the A-number in the entry or in the file's name is used, if there is one.

    >>> from sequences import parse_terms
    >>> check(parse_terms("1, 1, 1, 1, 2, 2, 1, 1, 3, 8"), "a").first_wrong
    Mismatch(n=10, found=8, expected=6)
    """
    if isinstance(source, list | tuple):
        source = Terms("list", values=list(source))
    terms = source if isinstance(source, Terms) else read_terms(source)
    if sequence is None and terms.a_number not in {*ENTRIES, *COMMON_ENTRIES}:
        return Check(terms, tuple(terms.faults), first=terms.first)
    named = moved(sequence_named(sequence or terms.a_number or ""), terms.first)
    first, faults = named.offset if terms.first is None else terms.first, terms.faults.copy()
    if first != named.offset:
        faults.append(f"the first index is not {named.offset}, the offset of {named.name}")
    expected = _expected(named, first, len(terms.values))
    wrong = [i for i, term in enumerate(terms.values) if term != expected[i]]
    if not wrong:
        return Check(terms, tuple(faults), named.name, first)
    mismatch = Mismatch(first + wrong[0], terms.values[wrong[0]], expected[wrong[0]])
    shift = _shift(named, first, terms.values, 100 if terms.first is None else 10)
    return Check(terms, tuple(faults), named.name, first, len(wrong), mismatch, shift)
