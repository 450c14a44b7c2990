"""How many first terms fix the solution of a system of equations in series.

Let two solutions first differ at x^k, and let v < k be the least order of the partial derivatives
of an equation by the atoms at x. Then that equation differs at x^(k + v) by a combination of the
differences, whose factors are polynomials in k. The atoms at x^2, x^3, ... differ only from x^(2k)
on. So past the whole roots of the determinant of these *indicial* polynomials there is exactly one
way to go on.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> F = SeriesAlgebra().unknown("F", lambda length: fmpq_poly())
>>> F.obeys(F.series.theta() - F.series * 1000)  # any multiple of x^1000 does
>>> terms_that_fix([F])
1001
"""

from collections.abc import Sequence

from flint import fmpq_poly

from combinatorics.algebra.holonomic.rational_functions import X, past_roots
from combinatorics.algebra.series_equations.algebra import Unknown, atoms_of, order_of


def terms_that_fix(unknowns: Sequence[Unknown]) -> int | None:
    """None if that is not known. All other series in their equations are taken as given."""
    rows = [row for unknown in unknowns if (row := _indicial_row(unknown, unknowns))]
    if len(rows) < len(unknowns):
        return None
    determinant = _determinant([polynomials for _, polynomials in rows])
    if determinant.is_zero():
        return None
    return past_roots(determinant, max(order for order, _ in rows) + 1)


def has_one_solution(unknowns: Sequence[Unknown]) -> int | None:
    """The number of first terms that go on to a solution, and to only one; or None."""
    if (terms := terms_that_fix(unknowns)) is None:
        return None
    for unknown in unknowns:
        assert unknown.equation is not None
        if not unknown.algebra.expansion(unknown.equation, 2 * terms).is_zero():
            return None
    return terms


def _indicial_row(
    unknown: Unknown, unknowns: Sequence[Unknown]
) -> tuple[int, list[fmpq_poly]] | None:
    """v, and for each unknown the factor of its difference."""
    if (equation := unknown.equation) is None:
        return None
    algebra = unknown.algebra
    atoms = [atom for atom in atoms_of(unknown) if atom.unknown in unknowns and atom.power == 1]
    for length in (4, 32):
        partials = {
            atom: algebra.expansion(equation.derivative(algebra.place(atom)), length)
            for atom in atoms
        }
        if orders := [order for p in partials.values() if (order := order_of(p)) is not None]:
            break
    else:
        return None
    least, row = min(orders), [fmpq_poly()] * len(unknowns)
    for atom, partial in partials.items():
        if partial[least] and not atom.is_at_x:
            return None
        row[unknowns.index(atom.unknown)] += X**atom.order * partial[least]
    return least, row


def _determinant(rows: list[list[fmpq_poly]]) -> fmpq_poly:
    """Up to its sign, by Bareiss's elimination."""
    divisor = fmpq_poly([1])
    while rows:
        pivot = next((row for row in rows if not row[0].is_zero()), None)
        if pivot is None:
            return fmpq_poly()
        rows = [
            [(x * pivot[0] - y * row[0]) // divisor for x, y in zip(row, pivot, strict=True)][1:]
            for row in rows
            if row is not pivot
        ]
        divisor = pivot[0]
    return divisor
