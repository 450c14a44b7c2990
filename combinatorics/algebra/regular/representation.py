"""Linear representations (left, [M_0, M_1], v(0)): how they are built and made minimal."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from flint import fmpq, fmpq_mat

from combinatorics.algebra.linear_algebra import echelon, pivots
from combinatorics.algebra.regular.effort import spend
from combinatorics.runtime import limits

Name = TypeVar("Name", bound=Hashable)
Entry = int | fmpq
Combination = Iterable[tuple[Name, Entry]]
_Parts = tuple[fmpq_mat, list[fmpq_mat], fmpq_mat]


@dataclass(frozen=True, eq=False)
class Representation:
    """f(n) = left . v(n), where v(0) = start and v(2n + d) = steps[d] v(n)."""

    left: fmpq_mat
    steps: list[fmpq_mat]
    start: fmpq_mat

    @cached_property
    def outputs(self) -> list[tuple[int, fmpq]]:
        """The entries of `left` that are not 0."""
        return [(j, c) for j, c in enumerate(self.left.entries()) if c] or [(0, fmpq(0))]

    @cached_property
    def rows(self) -> list[list[list[tuple[int, fmpq]]]]:
        """Likewise, for row i of steps[d] at [d][i]."""
        return [[[(j, c) for j, c in enumerate(x) if c] for x in m.tolist()] for m in self.steps]

    def vector(self, n: int) -> fmpq_mat:
        vector = self.start * int(n >= 0)
        for digit in f"{max(n, 0):b}":
            vector = self.steps[digit == "1"] * vector
        return vector


def spanned(rows: fmpq_mat, steps: list[fmpq_mat]) -> list[list[fmpq]]:
    """A basis, in reduced echelon form, of the span of these rows times all products of steps."""
    basis: dict[int, list[fmpq]] = {}  # by the place of the pivot
    new = rows.tolist()
    while new:
        spend((len(basis) + len(new)) * rows.ncols() * (2 + len(basis) // 8))
        found = echelon([*basis.values(), *new])
        fresh, basis = [row for pivot, row in found.items() if pivot not in basis], found
        new = [row for step in steps if fresh for row in (fmpq_mat(fresh) * step).tolist()]
    return list(basis.values())


def _restricted(left: fmpq_mat, steps: list[fmpq_mat], right: fmpq_mat) -> _Parts:
    """The same sequence on the span of the rows left . M_w, transposed."""
    if not (rows := spanned(left, steps)):
        return fmpq_mat(1, 1), [fmpq_mat(1, 1)] * 2, fmpq_mat(1, 1)
    basis = fmpq_mat(rows)
    places = pivots(basis)

    def coordinates(matrix: fmpq_mat) -> fmpq_mat:
        return fmpq_mat([[row[j] for j in places] for row in matrix.tolist()]).transpose()

    return (basis * right).transpose(), [coordinates(basis * s) for s in steps], coordinates(left)


def closure(
    output: Combination[Name],
    step: Callable[[Name, int], Combination[Name]],
    at_zero: Callable[[Name], Entry],
) -> Representation:
    """The sequence `output`, a combination of named sequences. `step` gives each at 2n + d."""
    places: dict[Name, int] = {}
    names: list[Name] = []

    def placed(combination: Combination[Name]) -> list[tuple[int, Entry]]:
        entries = []
        for name, factor in combination:
            if name not in places:
                places[name] = len(names)
                names.append(name)
                limits.REGULAR.enforce(len(names), "this sequence is too intricate")
            entries.append((places[name], factor))
        return entries

    def matrix(rows: list[list[tuple[int, Entry]]]) -> fmpq_mat:
        result = fmpq_mat(len(rows), len(names))
        for i, row in enumerate(rows):
            for j, factor in row:
                result[i, j] += factor
        return result

    first = placed(output)
    rows = [[placed(step(name, d)) for d in (0, 1)] for name in names]  # `names` grows meanwhile
    parts = matrix([first]), [matrix([row[d] for row in rows]) for d in (0, 1)]
    start = fmpq_mat([[at_zero(name)] for name in names])
    return Representation(*_restricted(*_restricted(*parts, start)))
