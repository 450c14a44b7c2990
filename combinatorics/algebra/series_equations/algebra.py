"""Rational expressions in x and in power series that are known by their equations.

An `Unknown` is a power series with a way to expand it, and a polynomial equation that it obeys. A
`SeriesAtom` is such a series, or theta = x d/dx of it several times, taken at c x^s. An
`Expression` is a quotient of polynomials in x and atoms. The expansions pin down which solution is
meant.

>>> algebra = SeriesAlgebra()
>>> F = algebra.unknown("F", lambda length: fmpq_poly([1] * length))
>>> F.series.theta().coefficient(3), (F.series.at(1, 2) / algebra.x).coefficient(3)
(3, 1)
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import PolynomialQuotient, by_powers, composed, univariate
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget

Operand: TypeAlias = "Expression | Rational"
# The generators are x, a marker y, the z of an equation that is sought, and then the atoms.
X_PLACE, Y_PLACE, Z_PLACE, FIRST_ATOM = range(4)
RING = fmpq_mpoly_ctx.get(("s", 100), "lex")
MARKER_VALUE = 3  # y is this number in every expansion
# Each operation takes a gcd of all terms, and each expansion is made anew when it must grow.
MOST_TERMS = 6000  # of a polynomial
LONGEST_EXPANSION = 3000
_GENERATORS = RING.gens()
_ONE = RING.constant(1)


class Unknown:
    """`expand(length)` gives at least that many terms. The polynomial `equation` is 0."""

    def __init__(
        self, algebra: "SeriesAlgebra", name: str, expand: Callable[[int], fmpq_poly]
    ) -> None:
        self.algebra, self.name, self._expand = algebra, name, expand
        self.equation: fmpq_mpoly | None = None
        self._length, self._terms = 0, fmpq_poly()

    @property
    def series(self) -> "Expression":
        return Expression(self.algebra, self.algebra.generator(SeriesAtom(self)))

    def obeys(self, zero: "Expression") -> None:
        self.equation = zero.top

    def expansion(self, length: int) -> fmpq_poly:
        if length > LONGEST_EXPANSION:
            raise Underivable(f"more than {LONGEST_EXPANSION} terms of a series would be needed")
        if length > self._length:
            self._terms, self._length = self._expand(length), length
        return self._terms.truncate(length)


class SeriesAtom(NamedTuple):
    """theta^order of a series, taken at factor * x^power."""

    unknown: Unknown
    order: int = 0
    factor: Rational = 1
    power: int = 1

    @property
    def is_at_x(self) -> bool:
        return (self.factor, self.power) == (1, 1)

    def expansion(self, length: int) -> fmpq_poly:
        known, factor = self.unknown.expansion(-(-length // self.power)), to_flint(self.factor)
        terms = [fmpq()] * (known.length() * self.power)
        terms[:: self.power] = [c * i**self.order * factor**i for i, c in enumerate(known.coeffs())]
        return fmpq_poly(terms).truncate(length)


def places(polynomial: fmpq_mpoly) -> list[int]:
    """The generators that occur in it."""
    return [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]


def in_x(polynomial: fmpq_mpoly) -> fmpq_poly:
    if places(polynomial) not in ([], [X_PLACE]):
        raise Underivable("a coefficient of the equation is not a polynomial in x")
    return univariate(polynomial)


class SeriesAlgebra:
    """The atoms of one piece of work, each with a generator of the polynomial ring."""

    def __init__(self) -> None:
        self._places: dict[SeriesAtom, int] = {}
        self._atoms: dict[int, SeriesAtom] = {}
        self.names: set[str] = set()
        # What some unknowns stand for: a formula such as "exp({})", and what goes into its braces.
        self.meanings: dict[Unknown, tuple[str, Expression | None]] = {}
        self.elementary: dict[tuple[str, str], Unknown] = {}  # so that each is made once
        self.x = Expression(self, _GENERATORS[X_PLACE])
        self.y = Expression(self, _GENERATORS[Y_PLACE])

    def unknown(self, name: str, expand: Callable[[int], fmpq_poly]) -> Unknown:
        """A number is added to a name that is taken."""
        choices = (f"{name}{i or ''}" for i in range(len(self.names) + 1))
        self.names.add(name := next(x for x in choices if x not in self.names))
        return Unknown(self, name, expand)

    def number(self, value: Rational) -> "Expression":
        return Expression(self, RING.constant(to_flint(value)))

    def polynomial(self, terms: fmpq_poly) -> "Expression":
        rest = (0,) * (RING.nvars() - 1)
        return Expression(
            self, RING.from_dict({(i, *rest): c for i, c in enumerate(terms.coeffs())})
        )

    def place(self, atom: SeriesAtom) -> int:
        if atom not in self._places:
            if (place := FIRST_ATOM + len(self._places)) == RING.nvars():
                raise Underivable("too many series take part")
            self._places[atom], self._atoms[place] = place, atom
        return self._places[atom]

    def generator(self, atom: SeriesAtom) -> fmpq_mpoly:
        return _GENERATORS[self.place(atom)]

    def atoms(self, *polynomials: fmpq_mpoly) -> list[SeriesAtom]:
        used = {i for polynomial in polynomials for i in places(polynomial)}
        return [self._atoms[i] for i in sorted(used) if i >= FIRST_ATOM]

    def theta(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        found = polynomial.derivative(X_PLACE) * _GENERATORS[X_PLACE]
        for atom in self.atoms(polynomial):
            higher = self.generator(atom._replace(order=atom.order + 1))
            found += polynomial.derivative(self.place(atom)) * higher * atom.power
        return found

    def at(self, polynomial: fmpq_mpoly, factor: Rational, power: int) -> fmpq_mpoly:
        """With factor * x^power in the place of x."""
        if (factor, power) == (1, 1):
            return polynomial
        new = list(_GENERATORS)
        new[X_PLACE] = _GENERATORS[X_PLACE] ** power * to_flint(factor)
        for atom in self.atoms(polynomial):
            moved = atom._replace(factor=atom.factor * factor**atom.power, power=atom.power * power)
            new[self.place(atom)] = self.generator(moved)
        return polynomial.compose(*new)

    def expansion(
        self, polynomial: fmpq_mpoly, length: int, z: fmpq_poly | None = None
    ) -> fmpq_poly:
        """Its terms below x^length. `z` is the series that stands for that generator."""
        values = {self.place(atom): atom.expansion(length) for atom in self.atoms(polynomial)}
        if z is not None:
            values[Z_PLACE] = z.truncate(length)
        return _horner(polynomial.subs({Y_PLACE: MARKER_VALUE}), list(values.items()), length)


def _horner(polynomial: fmpq_mpoly, values: list[tuple[int, fmpq_poly]], length: int) -> fmpq_poly:
    """The recursion is as deep as there are generators."""
    if not values or polynomial.is_constant():
        return in_x(polynomial).truncate(length)
    budget.check()
    (place, value), total = values[0], fmpq_poly()
    for part in reversed(by_powers(polynomial, place)):
        total = total.mul_low(value, length) + _horner(part, values[1:], length)
    return total


def order_of(series: fmpq_poly) -> int | None:
    """The least exponent that occurs."""
    return next((i for i, c in enumerate(series.coeffs()) if c), None)


class Expression(PolynomialQuotient[fmpq_mpoly]):
    """The Laurent series `top`/`bottom`. The series `bottom` is not 0."""

    def __init__(self, algebra: SeriesAlgebra, top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> None:
        budget.check()
        if len(top) + len(bottom) > MOST_TERMS:
            raise Underivable("the expression for a series is too long")
        super().__init__(top, bottom)
        self.algebra = algebra
        self._end, self._lowest, self._terms = -math.inf, 0, fmpq_poly()

    def _like(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> "Expression":
        return Expression(self.algebra, top, _ONE if bottom is None else bottom)

    def __mul__(self, other: Operand) -> "Expression":
        y = self._lifted(other)
        if len(self.top) * len(y.top) > 200 * MOST_TERMS:
            raise Underivable("the expression for a series is too long")
        return super().__mul__(y)

    def __truediv__(self, other: Operand) -> "Expression":
        y = self._lifted(other)
        y.order()  # which shows that it is not 0
        return self * self._like(y.bottom, y.top)

    def __pow__(self, exponent: int) -> "Expression":
        if exponent < 0:
            return 1 / self**-exponent
        is_monomial = len(self.top) == len(self.bottom) == 1
        if exponent > (LONGEST_EXPANSION if is_monomial else 64):
            raise Underivable("a series is raised to too high a power")
        if is_monomial:
            return super().__pow__(exponent)
        return math.prod([self] * exponent, start=self.algebra.number(1))

    @property
    def atoms(self) -> list[SeriesAtom]:
        return self.algebra.atoms(self.top, self.bottom)

    def theta(self) -> "Expression":
        return self.differentiated(self.algebra.theta)

    def at(self, factor: Rational, power: int) -> "Expression":
        """With factor * x^power in the place of x. The factor is not 0."""
        top, bottom = (self.algebra.at(p, factor, power) for p in (self.top, self.bottom))
        return Expression(self.algebra, top, bottom)

    def replaced(self, new: Mapping[SeriesAtom, "Expression"]) -> "Expression":
        return composed(self, [(self.algebra.place(atom), x) for atom, x in new.items()])

    def _order_of(self, polynomial: fmpq_mpoly) -> int:
        if not polynomial.is_zero():
            shown = int(polynomial.term_content().degrees()[X_PLACE])
            rest = polynomial / _GENERATORS[X_PLACE] ** shown
            for length in (4, 16, 64):
                if (order := order_of(self.algebra.expansion(rest, length))) is not None:
                    return shown + order
        raise Underivable("a series begins with too many zeros to divide by it")

    def order(self) -> int:
        """The least exponent that occurs."""
        return self._order_of(self.top) - self._order_of(self.bottom)

    def _expand(self, end: int) -> None:
        """Afterwards `_terms` are the coefficients from x^_lowest on, and below x^end."""
        if end > self._end:
            shift = self._order_of(self.bottom)
            length = max(end + shift, 1)
            bottom = self.algebra.expansion(self.bottom, length + shift).right_shift(shift)
            top = self.algebra.expansion(self.top, length)
            self._terms = top.mul_low(Univariate(bottom).inverse(length).poly, length)
            self._end, self._lowest = end, -shift

    def coefficient(self, exponent: int) -> Rational:
        if exponent > LONGEST_EXPANSION:
            raise Underivable(f"more than {LONGEST_EXPANSION} terms of a series would be needed")
        if exponent >= self._end:
            self._expand(exponent + 4 + exponent // 4)
        return from_flint(self._terms[exponent - self._lowest]) if exponent >= self._lowest else 0

    def below(self, exponent: int) -> "Expression":
        """The sum of its terms of lower degree."""
        if exponent > LONGEST_EXPANSION:
            raise Underivable(f"more than {LONGEST_EXPANSION} terms of a series would be needed")
        self._expand(exponent)
        terms = self._terms.truncate(max(exponent - self._lowest, 0))
        return self.algebra.polynomial(terms) * self.algebra.x**self._lowest

    def expansion(self, length: int) -> fmpq_poly:
        """Its first terms, if it is a power series."""
        self._expand(length)
        if not self._terms.truncate(-self._lowest).is_zero():
            raise Underivable("a series has a negative power of x")
        return self._terms.right_shift(-self._lowest).truncate(length)


def reached(atoms: Iterable[SeriesAtom]) -> list[Unknown]:
    """The series of these atoms, and all that their equations lead to."""
    found = list(dict.fromkeys(atom.unknown for atom in atoms))
    for unknown in found:
        found += dict.fromkeys(x.unknown for x in atoms_of(unknown) if x.unknown not in found)
    return found


def atoms_of(unknown: Unknown) -> list[SeriesAtom]:
    """Those in its equation."""
    return [] if unknown.equation is None else unknown.algebra.atoms(unknown.equation)
