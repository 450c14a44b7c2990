"""Linear dependence among vectors of rational numbers, read off FLINT's reduced echelon form.

>>> relations([[1, 2], [2, 4], [0, 1], [1, 0]])
[{0: 1}, {0: 2}, {2: 1}, {0: 1, 2: -2}]
"""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mat, nmod_mat

Vectors = Sequence[Sequence[fmpq | int]]


def pivots(matrix: fmpq_mat | nmod_mat) -> list[int]:
    """The columns that are no combination of those before them. It may be modulo a prime."""
    return _leading(*matrix.rref())


def _leading(reduced: fmpq_mat | nmod_mat, rank: int) -> list[int]:
    columns = iter(range(reduced.ncols()))  # each row leads to the right of the one above it
    return [next(j for j in columns if reduced[i, j]) for i in range(rank)]


def echelon(rows: Vectors) -> dict[int, list[fmpq]]:
    """The basis of their span in reduced echelon form: each row under the column of its pivot."""
    reduced, rank = fmpq_mat(rows).rref()
    return dict(zip(_leading(reduced, rank), reduced.tolist(), strict=False))


def relations(columns: Vectors) -> list[dict[int, fmpq]]:
    """Each column as a combination of the pivot columns: its factors other than 0, by their places.

    So column j is independent of those before it exactly if j is among its own places.
    """
    rows = echelon(list(zip(*columns, strict=True))).items()
    return [{pivot: row[j] for pivot, row in rows if row[j]} for j in range(len(columns))]


def coordinates(vector: Iterable[fmpq | int], basis: Vectors) -> list[fmpq] | None:
    """The factors with which the basis gives the vector, if it does so in exactly one way."""
    rows = echelon(list(zip(*basis, vector, strict=True)))
    return [row[-1] for row in rows.values()] if [*rows] == [*range(len(basis))] else None
