"""A sequence of which only the first terms are known, as those of another OEIS entry are.

>>> squares = Listed("A000290", 0, (0, 1, 4, 9))
>>> squares(4)
Traceback (most recent call last):
sequences.known.listed.NotListed: A000290 is listed up to n = 3, and n = 4 is needed...
"""

from collections.abc import Iterable

from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.numbers import brief, pointwise, whole
from combinatorics.exact.scalar import Scalar
from combinatorics.language import Function


class NotListed(LimitError):
    """A term that exists, but lies beyond those that are known."""


class Listed(Function):
    """`terms[0]` has the index `offset`. Terms prove nothing for all n, so no prover may see them.

    A triangle, whose rows have 1, 2, 3, ... entries, takes n and k too; both start at the offset.
    """

    opaque = True

    def __init__(
        self, name: str, offset: int, terms: tuple[int, ...], is_triangle: bool = False
    ) -> None:
        super().__init__(name, (1, 2 if is_triangle else 1))
        self.offset, self.terms = offset, terms

    @property
    def last(self) -> int:
        return self.offset + len(self.terms) - 1

    def __call__(self, *args: Scalar) -> Scalar:
        terms: Scalar = pointwise(self._term if len(args) == 1 else self._in_row, *args)
        return terms

    def _term(self, n: Scalar) -> int:
        index = whole(n, f"the argument of {self.name}")
        if index < self.offset:
            raise UndefinedError(f"{self.name} starts at n = {self.offset}, not {brief(index)}")
        if index > self.last:
            raise NotListed(
                f"{self.name} is listed up to n = {self.last}, and n = {brief(index)} is needed. "
                "Add its b-file."
            )
        return self.terms[index - self.offset]

    def _in_row(self, n: Scalar, k: Scalar) -> int:
        row, column = (whole(x, f"an argument of {self.name}") - self.offset for x in (n, k))
        if not 0 <= column <= row:
            raise UndefinedError(f"{self.name} has no entry at n = {brief(n)}, k = {brief(k)}")
        return self._term(self.offset + row * (row + 1) // 2 + column)

    def methods(self) -> Iterable[str]:
        return [f"{self.name}: its listed terms, for n = {self.offset}..{self.last}"]


class OtherEntries(str):
    """A source of entries that we do not compute. It is text, so it can be an item of `define`."""

    def function(self, a_number: str) -> Function:
        """The entry; or an error that says why there is none."""
        raise InputError(
            f"treeblocks does not compute {a_number}. Give a folder with its terms by --oeis DIR, "
            f'or its formula by --define "{a_number}(n) = ..."'
        )
