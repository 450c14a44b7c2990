"""Recognise that a series with a known recurrence is algebraic: guess its equation, then prove it.

The equation is a relation between the first terms. By Hensel's lemma it has a root that begins with
as many of the terms as were checked. That root has a recurrence too, so its difference from the
series has one, and is 0 if enough first terms are.

>>> from combinatorics.exact.integer_functions import catalan
>>> algebraic_equation(Recurrence.of([[-2, -4], [2, 1]], 0), catalan)
[1, (-1), x]
"""

from collections.abc import Callable

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.closure import of_sum
from combinatorics.algebra.holonomic.differential import of_algebraic
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import primitive
from combinatorics.algebra.linear_algebra import relations
from combinatorics.algebra.series_equations.algebra import order_of
from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget

_DEGREES = ((2, 3), (2, 8), (3, 5))  # in the series, and in x
# Spare terms weed out chance fits before the proof, which may itself compare only so many terms.
_SPARE, _MOST_TERMS = 8, 200
# This is tried on every recurrence, so only on those that a small equation is likely to give.
_HIGHEST_ORDER, _LATEST_START = 3, 12


def algebraic_equation(rule: Recurrence, term: Callable[[int], Rational]) -> list[fmpq_poly] | None:
    """The coefficients of a small polynomial that the sum of term(n) x^n is a root of, or None."""

    def expansion(length: int) -> fmpq_poly:
        return fmpq_poly([to_flint(term(n)) for n in range(length)])

    if rule.order > _HIGHEST_ORDER or rule.determined_from > _LATEST_START:
        return None
    for degree, width in _DEGREES:
        length = (degree + 1) * (width + 1) + _SPARE
        if polynomial := _guessed(expansion(length), length, degree, width):
            try:
                return polynomial if _is_proved(polynomial, rule, expansion) else None
            except Underivable:
                return None
    return None


def _guessed(series: fmpq_poly, length: int, degree: int, width: int) -> list[fmpq_poly] | None:
    budget.check()
    places = [(i, j) for j in range(width + 1) for i in range(degree + 1)]
    columns = [series.pow_trunc(i, length).left_shift(j) for i, j in places]
    found = relations([[column[n] for n in range(length)] for column in columns])
    free = next((j for j, shares in enumerate(found) if j not in shares), None)
    if free is None:
        return None
    relation: dict[tuple[int, ...], fmpq] = {places[j]: -c for j, c in found[free].items()}
    relation[places[free]] = fmpq(1)
    whole = fmpq_mpoly_ctx.get(("y", "x"), "lex").from_dict(relation)
    if [times for _, times in whole.factor()[1]] != [1] or not whole.degrees()[0]:
        return None
    rows = range(int(whole.degrees()[0]) + 1)
    return primitive([fmpq_poly([relation.get((i, j), 0) for j in range(width + 1)]) for i in rows])


def _is_proved(
    polynomial: list[fmpq_poly], rule: Recurrence, expansion: Callable[[int], fmpq_poly]
) -> bool:
    def value(coefficients: list[fmpq_poly], length: int) -> fmpq_poly:
        series, total = expansion(length), fmpq_poly()
        for p in reversed(coefficients):
            total = (total.mul_low(series, length) + p).truncate(length)
        return total

    loss = order_of(value([p * i for i, p in enumerate(polynomial)][1:], 32))
    needed = of_sum(rule, of_algebraic(polynomial).recurrence()).determined_from
    if loss is None or needed > _MOST_TERMS:
        return False
    return value(polynomial, max(needed, loss + 1) + loss).is_zero()
