"""A sequence with a name and a first index, and how its terms are listed.

Terms come in runs, each of which takes a moment at most, so that a long list can show its progress
and be written as it goes. A few sample terms first tell whether the whole range can finish.
"""

import math
import time
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain
from typing import Any

from combinatorics.counting.pace import OutOfReach, patience
from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.numbers import Number, brief, decimal, whole
from combinatorics.indices.lowering import lowered
from combinatorics.language import FUNCTIONS, Defined, Function, Variable, call, reached
from combinatorics.language.series.coefficients import expecting
from combinatorics.runtime import limits, progress
from combinatorics.runtime.renewal import Renewed
from sequences.derived.shortcuts import with_derived_formulas
from sequences.known.triangles import Triangle
from sequences.known.vocabulary import Catalogued

# A run of machine words is an `array`.
Run = tuple[int, Sequence[Any]]  # terms, after the index of the first
LONGEST_LINE = 1000  # characters, in a b-file
_ON_COLUMNS = 4000  # terms, from which arrays are worth loading


@dataclass(frozen=True, eq=False)
class NamedSequence:
    """A sequence of exact numbers, indexed from `offset`. Call it for one term.

    `sequence` makes these. `a_number` is the OEIS entry with the same terms and indices.
    """

    name: str
    about: str
    offset: int
    a_number: str | None
    _function: Function = field(repr=False)
    _triangle: Triangle | None = field(default=None, repr=False)
    _by_rows: bool = field(default=False, repr=False)  # whether `start` and `to` count rows
    _movable: bool = field(default=False, repr=False)  # whether `offset` is a mere default
    _renewed: "Renewed[NamedSequence] | None" = field(default=None, repr=False)

    def __call__(self, n: int) -> Number:
        n = whole(n, f"the argument of {self.name}")
        if n < self.offset and not self._movable:
            raise UndefinedError(f"{self.name} starts at n = {self.offset}, not {brief(n)}")
        return self._present()._term(n)  # type: ignore[no-any-return]

    def _present(self) -> "NamedSequence":
        """The sequence for the Python code of its indices as that is now."""
        return self._renewed() if self._renewed else self

    @cached_property
    def _quickest(self) -> Function:
        """The same terms, from a derived formula where that is cheaper."""
        return with_derived_formulas(self._function)

    def __getstate__(self) -> dict[str, object]:
        return {name: x for name, x in vars(self).items() if name != "_quickest"}

    def _term(self, n: int) -> Any:
        try:
            return self._quickest(n)
        except InputError as error:
            if isinstance(self._function, Catalogued):  # its formula is not the user's
                raise type(error)(str(error).partition("\n")[0]) from None
            if isinstance(self._function, Defined) and isinstance(error, UndefinedError):
                raise UndefinedError(f"at n = {brief(n)}: {error}") from None
            raise

    def terms(self, start: int | None = None, to: int | None = None) -> Iterator[Number]:
        """The terms from index `start` (the offset) up to and including `to` (20 terms).

        For a formula with a `row`, these two count rows (8 of them).
        """
        if self._renewed:
            return self._renewed.listing(lambda made: _like(self, made).terms(start, to))
        return (term for _, run in chunks(self, *indices(self, start, to)) for term in run)

    def methods(self) -> list[str]:
        """How the terms that were asked for so far were found, and what was assumed."""
        used = (self._renewed and self._renewed.last) or self
        found = chain.from_iterable(function.methods() for function in reached([used._quickest]))
        return list(dict.fromkeys(found)) or ["exact arithmetic, term by term"]

    def numerators(self) -> "NamedSequence":
        return self._part("numerator")

    def denominators(self) -> "NamedSequence":
        return self._part("denominator")

    def _part(self, part: str) -> "NamedSequence":
        made = _part_of(self, part)
        if not self._renewed:
            return made
        return replace(made, _renewed=Renewed(partial(_part_of, self, part), self._renewed.code))


def _part_of(sequence: NamedSequence, part: str) -> NamedSequence:
    made = _like(sequence, sequence._present())
    name, about = f"{part}s of {made.name}", f"{part}s of {made.about}"
    body = call(FUNCTIONS[part], call(made._function, Variable("n")))
    function = Defined(name, ("n",)).define(body, lowered)
    return replace(made, name=name, about=about, a_number=None, _function=function)


def _like(sequence: NamedSequence, made: NamedSequence) -> NamedSequence:
    """What was made again, starting where the sequence does."""
    start = sequence.offset, sequence._movable
    is_alike = (made.offset, made._movable) == start
    return made if is_alike else replace(made, offset=start[0], _movable=start[1])


def function_of(sequence: NamedSequence) -> Function:
    """What it means: a `Question` about an index, a `Defined` formula or a `Triangle`."""
    return sequence._present()._function


def triangle_of(sequence: NamedSequence) -> Triangle | None:
    return sequence._present()._triangle


def moved(sequence: NamedSequence, offset: int | None) -> NamedSequence:
    """A formula that starts at another n, unless it was told where to start."""
    is_free = sequence._movable and offset is not None
    return replace(sequence, offset=offset or 0) if is_free else sequence


def indices(sequence: NamedSequence, start: int | None, to: int | None) -> tuple[int, int]:
    """The first and the last index of the terms, or of the rows, from `start` to `to`."""
    start = sequence.offset if start is None else whole(start, "the first n")
    triangle = triangle_of(sequence) if sequence._by_rows else None
    to = start + (7 if triangle else 19) if to is None else whole(to, "the last n")
    if to < start:
        raise InputError(f"the range {brief(start)}..{brief(to)} of {sequence.name} is empty")
    return (triangle.start(start), triangle.start(to + 1) - 1) if triangle else (start, to)


def chunks(sequence: NamedSequence, start: int, to: int, may_stop: bool = False) -> Iterator[Run]:
    """Runs of terms. A range that cannot finish is refused at once, unless it `may_stop`."""
    sequence, count = _like(sequence, sequence._present()), to - start + 1
    if count < 1:
        raise InputError(f"the range of {sequence.name} holds no term")
    limits.TERMS.enforce(count, f"cannot list {brief(count)} terms")
    sequence(start)
    # A few terms, the cheap ones first, show how long the rest will be.
    samples = [start + (count * 2 // 3 >> i) for i in range(count.bit_length() - 14, -1, -2)]
    is_harmless = False  # even if the digits grow in proportion to n
    for n in [] if may_stop else [*samples, to]:
        if is_harmless and n < to:
            continue
        try:
            with patience(0.5 if n < to else math.inf), expecting(n):
                digits = len(decimal(sequence._term(n)))
        except OutOfReach:
            if n < to:
                continue
            raise
        subject = f"{count:,} terms of {sequence.name}, some with {digits:,} digits"
        limits.OUTPUT_DIGITS.enforce(count * digits // 2, subject)
        is_harmless = count * count * digits < limits.OUTPUT_DIGITS.most * (n - start)
    return _runs(sequence, start, to, may_stop)


def _runs(sequence: NamedSequence, start: int, to: int, may_stop: bool) -> Iterator[Run]:
    """Each takes a moment at most. If they `may_stop`, one ends after a long term."""
    first, size = start, 1
    on_columns = (
        to - start > _ON_COLUMNS and max(-start, to) < 2**60 and sequence._function.runs_on_columns
    )
    while first <= to:
        progress.report(sequence.name, first - start, to - start + 1)
        stop, begun = min(first + size, to + 1), time.monotonic()
        run = _at_once(sequence, first, stop) if on_columns and size > 64 else None
        on_columns = on_columns and (size <= 64 or run is not None)
        if not run and not may_stop:
            run = sequence._function.run_of_terms(first, to)
        with expecting(stop if may_stop else to):
            run = run or _one_by_one(sequence, first, stop, may_stop)
        yield first, run
        is_quick = time.monotonic() - begun < 0.05
        first += len(run)
        size = min(4 * size, 2**16 if on_columns else 256) if is_quick else max(size // 2, 1)


def _one_by_one(sequence: NamedSequence, first: int, stop: int, may_stop: bool) -> list[Number]:
    run = []
    try:
        for n in range(first, stop):
            run.append(term := sequence._term(n))
            if may_stop and type(term) is int and term.bit_length() > 3 * LONGEST_LINE:
                break
    except LimitError:
        if not run:
            raise
    return run


def _at_once(sequence: NamedSequence, first: int, stop: int) -> Sequence[Any] | None:
    from combinatorics.exact.columns import NumberColumn
    from combinatorics.exact.vectorise import at_once, span

    run = at_once(sequence._function, span(first, stop))
    if isinstance(run, NumberColumn) and run.bound is not None:
        return array("q", run.array.tobytes())
    return None if run is None else run.tolist()
