"""Equations for a power series A that its first terms satisfy.

An equation is a sum of products of A(x), A(x^2), A'(x) and the like, each times a polynomial in x,
that is 0. A family lists the products that may occur. Their polynomials are unknown, and each
coefficient of the sum gives one linear condition on them (Hermite-Padé approximation).

>>> catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]
>>> simplest_equation(catalan, ALGEBRAIC).polynomials[A, A]
x
"""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpq_poly, nmod_poly

from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational
from sequences.guessing.combinations import PRIME, STAGES, first_dependence, residue, rows_for
from sequences.guessing.guesses import SPARE

Poly = TypeVar("Poly", fmpq_poly, nmod_poly)


class Occurrence(NamedTuple):
    """The series with x^step in the place of x, or one of its derivatives."""

    step: int = 1
    derivative: int = 0


Product = tuple[Occurrence, ...]
Family = tuple[Product, ...]
A, _AT_SQUARE, _FIRST, _SECOND = Occurrence(), Occurrence(2), Occurrence(1, 1), Occurrence(1, 2)


def _linear(*factors: Occurrence) -> Family:
    return ((), *((factor,) for factor in factors))


def _up_to(degree: int, *factors: Occurrence) -> Family:
    return tuple(x for d in range(degree + 1) for x in combinations_with_replacement(factors, d))


ALGEBRAIC = [_up_to(degree, A) for degree in range(1, 9)]
MAHLER = [
    _linear(A, _AT_SQUARE)[1:],
    _linear(A, _AT_SQUARE),
    _linear(A, Occurrence(3)),
    _linear(A, _AT_SQUARE, Occurrence(4)),
    _linear(A, _AT_SQUARE, Occurrence(4), Occurrence(8)),
    (*_linear(A, _AT_SQUARE), (A, A)),
    (*_linear(A, _AT_SQUARE), (A, _AT_SQUARE)),
    _up_to(2, A, _AT_SQUARE),
    (*_up_to(3, A), (_AT_SQUARE,), (A, _AT_SQUARE), (Occurrence(3),)),
]
# None is linear: that would be a linear recurrence.
DIFFERENTIAL = [
    (*_linear(A, _FIRST), (A, A)),
    _up_to(2, A, _FIRST),
    (*_up_to(2, A, _FIRST), (_SECOND,), (A, _SECOND)),
    _up_to(3, A, _FIRST),
    _up_to(2, A, _FIRST, _SECOND),
]


class FittedEquation(NamedTuple):
    """The sum of polynomial * product is 0. It `predicted` so many terms."""

    polynomials: dict[Product, fmpq_poly]
    predicted: int
    unknowns: int

    def times_power(self, exponent: int) -> "FittedEquation":
        """The equation of x^exponent * A, if this one has no derivatives."""
        weights = {product: sum(x.step for x in product) for product in self.polynomials}
        heaviest = max(weights.values())
        moved = {
            product: p.left_shift(exponent * (heaviest - weights[product]))
            for product, p in self.polynomials.items()
        }
        zeros = min(Univariate(p).valuation() for p in moved.values())
        return self._replace(polynomials={x: p.right_shift(zeros) for x, p in moved.items()})


def simplest_equation(
    terms: Sequence[Rational], families: Iterable[Family]
) -> FittedEquation | None:
    """The equation in one of these families that has the fewest unknowns."""
    residues, best = [residue(x) for x in terms[: rows_for(STAGES[-1]) + 2]], None
    for stage, most in enumerate(STAGES):
        for family in families:
            rows = len(terms) - max(factor.derivative for x in family for factor in x)
            room = min(most, rows + 1 - SPARE, best.unknowns - 1 if best else most)
            if room > (STAGES[stage - 1] if stage else 2):
                best = _fitted(terms, residues, family, room, rows) or best
        if best:
            break
    return best


def _product(series: Poly, product: Product, terms: int) -> Poly:
    result = series**0
    for step, derivative in product:
        factor = series.truncate(-(-terms // step) + derivative)
        for _ in range(derivative):
            factor = factor.derivative()
        if step > 1:
            factor = factor((series**0).left_shift(step))
        result = result.mul_low(factor, terms)
    return result


def _fitted(
    terms: Sequence[Rational], residues: list[int], family: Family, room: int, rows: int
) -> FittedEquation | None:
    unknowns = [(product, power) for power in range(room) for product in family][:room]
    window = min(rows, rows_for(room))
    modular = {x: _product(nmod_poly(residues, PRIME), x, window).coeffs() for x in family}
    exact: dict[Product, list[fmpq]] = {}

    def column(j: int) -> list[fmpq | int]:
        product, power = unknowns[j]
        if product not in exact:
            series = Univariate.of([to_flint(x) for x in terms]).poly
            exact[product] = _product(series, product, rows).coeffs()
        return ([0] * power + [*exact[product]] + [0] * rows)[:rows]

    columns = [([0] * power + [*modular[x]] + [0] * window)[:window] for x, power in unknowns]
    if not (found := first_dependence(columns, column)):
        return None
    used = {product: p for product, p in found.polynomials(unknowns).items() if not p.is_zero()}
    return FittedEquation(used, found.predicted, len(found.factors))
