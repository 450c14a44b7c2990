"""Eliminate series from polynomial equations by resultants.

Each resultant is factored. The true series make one factor vanish, and their first terms rule out
all the others. So the polynomials stay irreducible, and they follow the solution that is meant.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> from combinatorics.algebra.series_equations.elementary_functions import power
>>> from fractions import Fraction
>>> algebra = SeriesAlgebra()
>>> catalan = (1 - power(1 - algebra.x * 4, Fraction(1, 2))) / (algebra.x * 2)
>>> equation_for(catalan)  # x z^2 - z + 1
s0*s2^2 - s2 + 1
"""

from collections.abc import Callable, Mapping
from functools import cache

from flint import fmpq_mpoly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.series_equations.algebra import (
    FIRST_ATOM,
    MOST_TERMS,
    RING,
    X_PLACE,
    Z_PLACE,
    Expression,
    SeriesAtom,
    Unknown,
    atoms_of,
    places,
    reached,
)
from combinatorics.runtime import budget

Equations = Mapping[Unknown, fmpq_mpoly]
_LENGTHS = (12, 24, 48, 96, 192, 384)  # of the expansions that tell factors apart
_LARGEST_RESULTANT = 3 * 10**6  # by the estimate of `_cost`


def is_algebraic(unknown: Unknown) -> bool:
    """Whether its equations have no derivative and no A(x^2) of a series that they define."""
    for part in reached([SeriesAtom(unknown)]):
        if part.equation is None:
            return False
        for atom in atoms_of(part):
            if (atom.order or not atom.is_at_x) and part in reached([atom]):
                return False
    return True


def differential_order(unknown: Unknown, equation: fmpq_mpoly) -> int:
    own = (x for x in unknown.algebra.atoms(equation) if x.unknown is unknown and x.is_at_x)
    return max((atom.order for atom in own), default=0)


def consequences(series: Expression, instead: Equations) -> list[fmpq_mpoly]:
    """The equations of its atoms and of theirs, differentiated and taken at c x^s as needed.

    An equation such as that of A(x) in A(x^2) leads on for ever. It is followed as far as the
    arguments in `series` go.
    """
    algebra, atoms, algebraic = series.algebra, series.atoms, cache(is_algebraic)
    factors = {1, -1, *(atom.factor for atom in atoms)}
    highest = max((atom.power for atom in atoms), default=1)
    found: dict[SeriesAtom, fmpq_mpoly] = {}
    for atom in atoms:
        unknown = atom.unknown
        if (equation := instead.get(unknown, unknown.equation)) is None:
            continue
        is_near = atom.power <= highest and atom.factor in factors
        if not (is_near or unknown in instead or algebraic(unknown)):
            continue
        order = differential_order(unknown, equation)
        equation = algebra.at(equation, atom.factor, atom.power)
        for d in range(order, atom.order + 1):
            equation = algebra.theta(equation) if d > order else equation
            found.setdefault(atom._replace(order=d), equation)
            atoms += [other for other in algebra.atoms(equation) if other not in atoms]
    return list(found.values())


def equation_for(series: Expression, instead: Equations | None = None) -> fmpq_mpoly:
    """An irreducible polynomial in x and z that vanishes if z is the series. It is z for 0.

    `instead` gives other equations, which are true as well, for some of the unknowns.
    """
    algebra, z, x = series.algebra, RING.gen(Z_PLACE), RING.gen(X_PLACE)
    if series.top.is_zero():
        return z
    pole = 0 if (low := series.below(0)).top.is_zero() else -low.order()
    whole = series * algebra.x**pole

    def vanishes(polynomial: fmpq_mpoly, length: int) -> bool:
        value = whole.expansion(length) if Z_PLACE in places(polynomial) else None
        return algebra.expansion(polynomial, length, value).is_zero()

    given = [z * whole.bottom - whole.top, *consequences(series, instead or {})]
    equations = [_true_factor(p, vanishes) for p in given if not p.is_zero()]
    while not (done := [p for p in equations if places(p)[-1] == Z_PLACE]):
        if not any(Z_PLACE in places(p) for p in equations):
            raise Underivable("the equations of the series do not determine it")
        equations = _without_one_atom(equations, vanishes)
    moved = done[0].compose(*(z * x**pole if g == z else g for g in RING.gens()))
    return _tidy(moved)


def _tidy(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The factor that has z, with whole coefficients."""
    return next(p for p, _ in polynomial.factor()[1] if Z_PLACE in places(p))


def _true_factor(polynomial: fmpq_mpoly, vanishes: Callable[[fmpq_mpoly, int], bool]) -> fmpq_mpoly:
    """Of a polynomial that vanishes, the factor that does; or the product of those that may."""
    budget.check()
    factors = [p for p, _ in polynomial.factor()[1] if places(p)[-1] >= Z_PLACE]
    for length in _LENGTHS:
        if len(factors) == 1 and length > _LENGTHS[0]:
            return factors[0]
        factors = [p for p in factors if vanishes(p, length)]
        if not factors:
            raise AssertionError("a series denies its own equation: a bug in treeblocks")
    raise Underivable("the first terms of a series do not tell which equation it obeys")


def _cost(pivot: fmpq_mpoly, other: fmpq_mpoly, place: int) -> int:
    """A rough bound on the number of terms of their resultant."""
    p, q = int(pivot.degrees()[place]), int(other.degrees()[place])
    by_degrees = 1
    for i, (d, e) in enumerate(zip(pivot.degrees(), other.degrees(), strict=True)):
        if i != place:
            by_degrees *= int(d) * q + int(e) * p + 1
    return min(by_degrees, int(len(pivot) ** q * len(other) ** p)) * p * q


def _without_one_atom(
    equations: list[fmpq_mpoly], vanishes: Callable[[fmpq_mpoly, int], bool]
) -> list[fmpq_mpoly]:
    """It takes the atom, and the equation to remove it with, that promise the least work."""
    having: dict[int, list[fmpq_mpoly]] = {}
    for equation in equations:
        for place in places(equation):
            if place >= FIRST_ATOM:
                having.setdefault(place, []).append(equation)
    choices = []
    for place, group in having.items():
        pivot = min(group, key=lambda p: (p.degrees()[place], len(p)))
        others = [p for p in group if p is not pivot]
        if others or Z_PLACE not in places(pivot):  # in the equation of z it may yet cancel
            choices.append((sum(_cost(pivot, p, place) for p in others), place, pivot, others))
    if not choices:
        raise Underivable("the equations of the series do not determine it")
    cost, place, pivot, others = min(choices, key=lambda choice: choice[:2])
    if cost > _LARGEST_RESULTANT:
        raise Underivable("the equations of the series are too large to eliminate from")
    kept = [p for p in equations if p.degrees()[place] <= 0]
    for other in others:
        budget.check()
        if len(resultant := pivot.resultant(other, place)) > 4 * MOST_TERMS:
            raise Underivable("the equations of the series are too large to eliminate from")
        if not resultant.is_zero() and (new := _true_factor(resultant, vanishes)) not in kept:
            kept.append(new)
    return kept
