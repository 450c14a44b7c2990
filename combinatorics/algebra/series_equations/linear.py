"""The linear differential equation of an expression in algebraic and D-finite series.

An algebraic part gets its polynomial equation by elimination, and from it a differential equation.
The other atoms must have linear equations. The whole is then a polynomial in D-finite series.

>>> from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
>>> from combinatorics.algebra.series_equations.elementary_functions import exponential
>>> x = SeriesAlgebra().x
>>> differential_equation(exponential(-x) / (1 - x)).recurrence().coefficients
((-1), (-1)*x + (-1), x + 2)
"""

from functools import cache

from flint import fmpq_mpoly, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.differential import (
    DifferentialEquation,
    DifferentialRing,
    of_algebraic,
    of_exponential,
)
from combinatorics.algebra.holonomic.rational_functions import (
    Combination,
    RationalFunction,
    added,
    constant,
    multiplied,
    scaled,
    unknown,
)
from combinatorics.algebra.quotients import by_powers
from combinatorics.algebra.series_equations.algebra import (
    Z_PLACE,
    Expression,
    SeriesAlgebra,
    SeriesAtom,
    in_x,
    reached,
)
from combinatorics.algebra.series_equations.resultants import (
    differential_order,
    equation_for,
    is_algebraic,
)

_HIGHEST_DEGREE = 12  # of an algebraic series


def polynomial_equation(series: Expression) -> list[fmpq_poly]:
    """The coefficients of the irreducible polynomial that an algebraic series is a root of."""
    coefficients = [in_x(part) for part in by_powers(equation_for(series), Z_PLACE)]
    if len(coefficients) > _HIGHEST_DEGREE + 1:
        raise Underivable("the series is algebraic of too high a degree")
    return coefficients


def differential_equation(series: Expression) -> DifferentialEquation:
    if all(is_algebraic(atom.unknown) for atom in series.atoms):
        return of_algebraic(polynomial_equation(series))
    translation = _Translation(series.algebra)
    return translation.ring.equation(translation.combination(series))


class _Translation:
    """Writes expressions as combinations of the unknowns of a differential ring."""

    def __init__(self, algebra: SeriesAlgebra) -> None:
        self.algebra, self.ring = algebra, DifferentialRing()
        self._atoms: dict[SeriesAtom, Combination] = {}
        self._open: set[SeriesAtom] = set()
        self._is_algebraic = cache(is_algebraic)

    def _transcendental(self, *polynomials: fmpq_mpoly) -> list[SeriesAtom]:
        atoms = self.algebra.atoms(*polynomials)
        return [atom for atom in atoms if not self._is_algebraic(atom.unknown)]

    def combination(self, series: Expression) -> Combination:
        if self._transcendental(series.bottom):
            raise Underivable("the series is divided by one that is not algebraic")
        return self._polynomial(series.top, series.bottom)

    def _polynomial(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Combination:
        if not (atoms := self._transcendental(top)):
            return self._algebraic(Expression(self.algebra, top, bottom))
        parts = enumerate(by_powers(top, self.algebra.place(atoms[0])))
        return added(
            multiplied([self._polynomial(part, bottom), *[self._atom(atoms[0])] * i])
            for i, part in parts
        )

    def _algebraic(self, series: Expression) -> Combination:
        if not series.atoms:
            return constant(RationalFunction(in_x(series.top), in_x(series.bottom)))
        return self.ring.series(of_algebraic(polynomial_equation(series)))

    def _atom(self, atom: SeriesAtom) -> Combination:
        if atom not in self._atoms:
            if atom in self._open or (equation := atom.unknown.equation) is None:
                raise Underivable("a series has no linear differential equation")
            order = differential_order(atom.unknown, equation)
            if atom.order > order:
                lower = self._atom(atom._replace(order=atom.order - 1))
                self._atoms[atom] = scaled(self.ring.theta(lower), 1 / RationalFunction(atom.power))
            else:
                self._open.add(atom)
                self._solve(atom._replace(order=order), equation)
                self._open.remove(atom)
        return self._atoms[atom]

    def _solve(self, highest: SeriesAtom, equation: fmpq_mpoly) -> None:
        """Translate the highest derivative in an equation, and the lower ones."""
        equation = self.algebra.at(equation, highest.factor, highest.power)
        parts = by_powers(equation, self.algebra.place(highest))
        if len(parts) != 2 or self._transcendental(parts[1]):
            raise Underivable("a series has no linear differential equation")
        Expression(self.algebra, parts[1]).order()  # which shows that it is not 0
        value = Expression(self.algebra, -parts[0], parts[1])
        lower = [highest._replace(order=d) for d in range(highest.order)]
        if len(lower) == 1 and value.atoms != lower and self._transcendental(value.top) == lower:
            rate = value / Expression(self.algebra, self.algebra.generator(lower[0]))
            if not self._transcendental(rate.top, rate.bottom):
                growth = polynomial_equation(rate * highest.power)
                series = self._atoms[lower[0]] = self.ring.series(of_exponential(growth))
                share = 1 / RationalFunction(highest.power)
                self._atoms[highest] = scaled(self.ring.theta(series), share)
                return
        self._check_linear(highest, value)
        numbers = [self.ring.new() for _ in lower]
        self._atoms |= {atom: unknown(i) for atom, i in zip(lower, numbers, strict=True)}
        self._atoms[highest] = self.combination(value)
        for atom, i in zip(lower, numbers, strict=True):
            self.ring.thetas[i] = scaled(
                self._atoms[atom._replace(order=atom.order + 1)], highest.power
            )

    def _check_linear(self, highest: SeriesAtom, value: Expression) -> None:
        """The atoms that lead back to the series must stand alone, times rational functions."""
        for atom in self._transcendental(value.top):
            if highest.unknown in reached([atom]):
                factor = value.top.derivative(self.algebra.place(atom))
                is_beside = (atom.factor, atom.power) == (highest.factor, highest.power)
                if not is_beside or self.algebra.atoms(factor, value.bottom):
                    raise Underivable("a series has no linear differential equation")
