"""Decide that an expression in series is 0, from their equations and their first terms.

Elimination may show it at once. If not, two of the series may be the same although their equations
are written differently. One is then shown to obey the equation of the other, and to share so many
first terms with it that the equation leaves no choice.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq_mpoly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.linear_algebra import echelon
from combinatorics.algebra.quotients import by_powers
from combinatorics.algebra.series_equations.algebra import (
    RING,
    Z_PLACE,
    Expression,
    SeriesAtom,
    Unknown,
    atoms_of,
    reached,
)
from combinatorics.algebra.series_equations.resultants import Equations, equation_for, is_algebraic
from combinatorics.algebra.series_equations.uniqueness import terms_that_fix
from combinatorics.exact.numbers import from_flint, to_flint

_COMPARED = 24  # terms, by which two series are taken to be worth a proof
_SHIFT = 2  # the greatest power of x between them


class Identification(NamedTuple):
    """`value` obeys the equation of `unknown`, whose solution its first `terms` terms fix."""

    unknown: Unknown
    value: Expression
    terms: int


def shown_to_vanish(series: Expression) -> list[Identification]:
    """The identifications after which elimination leaves `series = 0`. Raises `Underivable`."""
    found: list[Identification] = []
    instead: dict[Unknown, fmpq_mpoly] = {}
    while not _vanishes(series, instead):
        tried = (_identified(*pair, instead) for pair in _candidates(series, instead))
        if (same := next(filter(None, tried), None)) is None:
            raise Underivable("the identity does not follow from the equations by elimination")
        found.append(same)
        instead[same.unknown] = (same.unknown.series - same.value).top
    return found


def _vanishes(series: Expression, instead: Equations) -> bool:
    try:
        return equation_for(series, instead) == RING.gen(Z_PLACE)
    except Underivable:
        return False


def _candidates(series: Expression, instead: Equations) -> Iterator[tuple[Unknown, Expression]]:
    algebra = series.algebra
    unknowns = [x for x in reached(series.atoms) if x not in instead]
    open_ones = [x for x in unknowns if not is_algebraic(x)]
    for unknown in open_ones:
        if [atom for atom in series.atoms if atom.unknown is unknown] == [SeriesAtom(unknown)]:
            parts = by_powers(series.top, algebra.place(SeriesAtom(unknown)))
            if len(parts) == 2 and not algebra.expansion(parts[1], _COMPARED).is_zero():
                yield unknown, Expression(algebra, -parts[0], parts[1])
    for unknown in open_ones:
        for other in (x.series for x in unknowns if x is not unknown):
            forms = [other, other.at(1, 2)]
            if other.coefficient(0):
                forms += [other**-1, other**2]
            fitted = (_fitted(form, unknown.series) for form in forms)
            yield from ((unknown, alike) for alike in fitted if alike is not None)


def _fitted(series: Expression, to: Expression) -> Expression | None:
    """p times the one series plus q, for short Laurent polynomials, that begins as the other."""
    shifts = sorted(range(-_SHIFT, _SHIFT + 1), key=abs)
    rows = [
        [*(to_flint(series.coefficient(n - j)) for j in shifts), to_flint(to.coefficient(n))]
        for n in range(_COMPARED + _SHIFT, _COMPARED // 2, -1)
    ]
    factor = series * 0
    for pivot, row in echelon(rows).items():
        if pivot == len(shifts):
            return None
        factor += series.algebra.x ** shifts[pivot] * from_flint(row[-1])
    return factor * series + (to - factor * series).below(_COMPARED // 2 + 1)


def _identified(unknown: Unknown, value: Expression, instead: Equations) -> Identification | None:
    algebra, difference = unknown.algebra, unknown.series - value
    if unknown.equation is None or not difference.below(_COMPARED).top.is_zero():
        return None
    terms = terms_that_fix([unknown])
    if terms is None or not difference.below(terms).top.is_zero():
        return None
    new = {}
    for atom in atoms_of(unknown):
        if atom.unknown is unknown:
            derivative = value
            for _ in range(atom.order):
                derivative = derivative.theta()
            new[atom] = derivative.at(atom.factor, atom.power)
    if not _vanishes(Expression(algebra, unknown.equation).replaced(new), instead):
        return None
    return Identification(unknown, value, terms)
