"""A formula in n and k as one sequence: a triangle read by rows."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import Number, brief, pointwise, whole
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    POWER,
    Arithmetic,
    Defined,
    Function,
    Names,
    Variable,
    parse,
    resolved,
    substituted,
    written,
)
from combinatorics.runtime import limits


def defined(text: str, names: Names, *parameters: str, name: str = "") -> Defined:
    """A formula as a function of these variables."""
    body = resolved(parse(text), dict.fromkeys(parameters, "number"), names, "number")
    return Defined(name or text.strip(), parameters).define(body, lowered)


class Triangle(Function):
    """As in the OEIS, one index runs through all rows, and starts at the `first` row's n.

    With two arguments, n and k, it gives the entry in that row and column.
    """

    def __init__(self, name: str, formula: str, row: str, first: int, names: Names) -> None:
        super().__init__(name, (1, 2))
        if len(ends := row.split("..")) != 2 or not all(map(str.strip, ends)):
            raise InputError(f"a row is the range LO..HI of k, such as 0..n, not {row[:60]!r}")
        self.entry, self.first = defined(formula, names, "n", "k"), first
        self._ends = [defined(end, names, "n") for end in ends]
        self._starts = [first]
        self._latest: tuple[int, Sequence[Number]] = first - 1, ()  # a row, after its first index
        self._farthest = first - 1  # the last row of any run
        self._asked = 0, 0  # the latest row, and how often in turn

    def uses(self) -> Iterable[Function]:
        return [self.entry, *self._ends]

    def definitions(self, name: str) -> tuple[str, str]:
        """The same sequence in the language, under this name: it goes down the rows."""
        low, high = (end.body for end in self._ends)
        place = low + Variable("i")
        entry = written(substituted(self.entry.body, {"k": place}), POWER["+"])
        length = f"max({written(Arithmetic('-', high, low))} + 1, 0)"
        return (
            f"{name}_in_row(n, i) = {entry} if i < {length} "
            f"else {name}_in_row(n + 1, i - {length})",
            f"{name}(n) = {name}_in_row({self.first}, n - {self.first})",
        )

    def row(self, n: int) -> range:
        """The k of one row."""
        low, high = (whole(end(n), f"an end of row {brief(n)}") for end in self._ends)
        return range(low, max(high + 1, low))

    def start(self, n: int) -> int:
        """The index of the first entry of a row."""
        if n < self.first:
            raise UndefinedError(f"{self.name} starts at row {self.first}, not {brief(n)}")
        limits.ROWS.enforce(n - self.first, f"cannot find the place of row {brief(n)}")
        while (last := self.first + len(self._starts) - 1) < n:
            row = self.row(last)
            self._starts.append(self._starts[-1] + row.stop - row.start)
        return self._starts[n - self.first]

    def place(self, index: int) -> tuple[int, int]:
        """The n and k of an entry."""
        if index < self.first:
            raise UndefinedError(f"{self.name} starts at n = {self.first}, not {brief(index)}")
        while self._starts[-1] <= index:
            self.start(self.first + len(self._starts))
        n = self.first + bisect_right(self._starts, index) - 1
        return n, self.row(n).start + index - self.start(n)

    def __call__(self, *args: Scalar) -> Scalar:
        terms: Scalar = pointwise(self._term if len(args) == 1 else self._in_row, *args)
        return terms

    def _in_row(self, n: int, k: int) -> Number:
        n, k = whole(n, "n"), whole(k, "k")
        if n < self.first or k not in self.row(n):
            raise UndefinedError(f"{self.name} has no entry at n = {brief(n)}, k = {brief(k)}")
        entry: Number = self.entry(n, k)
        return entry

    def _term(self, index: int) -> Number:
        start, entries = self._latest
        if 0 <= (index := whole(index, "n")) - start < len(entries):
            return entries[index - start]
        n, k = self.place(index)
        self._asked = n, self._asked[1] * (self._asked[0] == n) + 1
        if self._asked[1] == 3 and self._latest[0] != self.start(n) and self._is_long(n):
            self._latest = self.start(n), self._at_once(n)
        try:
            term: Number = self.entry(n, k)
        except UndefinedError as error:
            raise UndefinedError(f"in row {n}, at k = {brief(k)}: {error}") from None
        return term

    def run_of_terms(self, first: int, last: int) -> Sequence[Number]:
        """The rest of a long row. The last row is found first, so that tables are made once."""
        n, final = self.place(first)[0], self.place(last)[0]
        if final > self._farthest:
            self._farthest = final
            if self._is_long(final) and final > n:
                self._at_once(final)
        if self._latest[0] != self.start(n) and self._is_long(n):
            self._latest = self.start(n), self._at_once(n)
        start, entries = self._latest
        return entries[first - start : last + 1 - start] if first >= start else ()

    def _is_long(self, n: int) -> bool:
        return 30 < self.start(n + 1) - self.start(n) < 10**6

    def _at_once(self, n: int) -> Sequence[Number]:
        """A whole row, which may need just one distribution; nothing if that fails."""
        from combinatorics.exact.vectorise import at_once, span

        if max(-(row := self.row(n)).start, row.stop) > 2**60:
            return ()
        entries = at_once(lambda k: self.entry(n, k), span(row.start, row.stop))
        return () if entries is None else entries.tolist()
