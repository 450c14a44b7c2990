"""A sequence with a name and a first index."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from combinatorics import limits, progress
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief, decimal, leaf_count, whole
from combinatorics.exact.vectorise import at_once, span


@dataclass(frozen=True, eq=False)
class NamedSequence:
    """A sequence of exact numbers, indexed from `offset`. Call it for one term.

    `sequence(name)` makes these. `a_number` is the OEIS entry with the same terms and indices.
    """

    name: str
    about: str
    offset: int
    a_number: str | None
    _term: Callable[[int], Any] = field(repr=False)
    _closed_form: bool = field(default=False, repr=False)

    def __call__(self, n: int) -> Number:
        return self._term(self._index(n))  # type: ignore[no-any-return]

    def terms(self, start: int | None = None, to: int | None = None) -> Iterator[Number]:
        """The terms from index `start` (the offset) up to and including `to` (20 terms)."""
        start = self.offset if start is None else start
        runs = chunks(self, start, whole(start, "n") + 19 if to is None else to)
        return (term for _, run in runs for term in run)

    def numerators(self) -> "NamedSequence":
        return self._part("numerator")

    def denominators(self) -> "NamedSequence":
        return self._part("denominator")

    def _part(self, part: str) -> "NamedSequence":
        def term(n: int) -> int:
            if isinstance(value := self._term(n), Log2):
                raise InputError(f"{self.name} is irrational, so it has no {part}s")
            return getattr(value, part)  # type: ignore[no-any-return]

        name, about = f"{part}s of {self.name}", f"{part}s of {self.about}"
        return replace(self, name=name, about=about, a_number=None, _term=term, _closed_form=False)

    def _index(self, n: Any) -> int:
        if (n := whole(n, f"the argument of {self.name}")) < self.offset:
            raise UndefinedError(f"{self.name} starts at n = {self.offset}, not {brief(n)}")
        return n and leaf_count(n)


def shifted(sequence: NamedSequence, a_number: str, offset: int, shift: int) -> NamedSequence:
    """n -> sequence(n + shift) from `offset`, with 0 for the empty tree."""

    def term(n: int) -> Any:
        return sequence._term(n + shift) if n + shift else 0

    about = f"{sequence.name}(n{f' + {shift}' if shift else ''})"
    return NamedSequence(a_number, about, offset, a_number, term, sequence._closed_form)


def has_closed_form(sequence: NamedSequence) -> bool:
    return sequence._closed_form


def chunks(
    sequence: NamedSequence, start: int, to: int, may_stop: bool = False
) -> Iterator[tuple[int, list[Any]]]:
    """Runs of terms, each after its first index. A range that cannot finish is refused at once."""
    start, to = sequence._index(start), whole(to, "the last index")
    if to < start:
        raise InputError(f"the range {brief(start)}..{brief(to)} of {sequence.name} is empty")
    count = to - start + 1
    limits.TERMS.enforce(count, f"cannot list {brief(count)} terms")
    if not may_stop:
        # A few terms, the cheap ones first, show how long the rest will be.
        for n in (
            *(start + (count * 2 // 3 >> i) for i in range(count.bit_length() - 14, -1, -2)),
            to,
        ):
            digits = len(decimal(sequence(n)))
            subject = f"{count:,} terms of {sequence.name}, some with {digits:,} digits"
            limits.OUTPUT_DIGITS.enforce(count * digits // 2, subject)

    def runs() -> Iterator[tuple[int, list[Any]]]:
        vectorised = sequence._closed_form and to < 2**60 and count > 64
        first = start
        while first <= to:
            progress.report(sequence.name, first - start, count)
            stop = min(first + (2**15 if vectorised else 64), to + 1)
            run = at_once(sequence._term, span(first, stop)) if vectorised else None
            yield (
                first,
                run.tolist() if run is not None else [*map(sequence._term, range(first, stop))],
            )
            first = stop

    return runs()
