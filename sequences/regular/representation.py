"""Linear representations (left, [M_0, M_1], v(0)): how they are built and made minimal."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from flint import fmpq, fmpq_mat

from combinatorics import limits

Name = TypeVar("Name", bound=Hashable)
Entry = int | fmpq
Combination = Iterable[tuple[Name, Entry]]
Representation = tuple[fmpq_mat, list[fmpq_mat], fmpq_mat]


def _restricted(left: fmpq_mat, steps: list[fmpq_mat], right: fmpq_mat) -> Representation:
    """The same sequence on the span of the rows left . M_w, transposed."""
    rows, rank = left.tolist(), -1
    while rank < len(rows):
        rank, basis = len(rows), fmpq_mat(rows)
        reduced, found = fmpq_mat(
            [r for m in (basis, *(basis * s for s in steps)) for r in m.tolist()]
        ).rref()
        if not found:
            return fmpq_mat(1, 1), [fmpq_mat(1, 1)] * 2, fmpq_mat(1, 1)
        rows = reduced.tolist()[:found]
    basis = fmpq_mat(rows)
    pivots = [next(j for j, entry in enumerate(row) if entry) for row in rows]

    def coordinates(matrix: fmpq_mat) -> fmpq_mat:
        return fmpq_mat([[row[j] for j in pivots] for row in matrix.tolist()]).transpose()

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
    return _restricted(*_restricted(*parts, fmpq_mat([[at_zero(name)] for name in names])))
