"""Indefinite sums and products of closed forms.

The sum of 1/(m + 1) is a harmonic number, and the product of m + 1 is a factorial:

>>> from combinatorics.algebra.closed_forms.forms import harmonic
>>> antidifference(1 / (M + 1)) == harmonic(M), running_product(M + 1) == factorial(M)
(True, True)
"""

import math
from fractions import Fraction

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import (
    ONE,
    ZERO,
    Form,
    Generator,
    M,
    factorial,
    grouped,
    power,
    product,
)
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import univariate
from combinatorics.exact.numbers import from_flint, to_flint


def antidifference(term: Form) -> Form:
    """An S with S(m + 1) - S(m) = term(m), for a polynomial in m, harmonic numbers or powers.

    The coefficients may be rational functions with rational poles. Each round takes away the
    difference of a piece that removes the leading part of what is left, so the answer needs no
    further check.
    """
    total = ZERO
    seen: set[str] = set()
    while len(seen) < 400 and (key := str(term)) not in seen:
        if term == 0:
            return total
        seen.add(key)
        piece = _leading_piece(term)
        total, term = total + piece, term - (piece.at(M + 1) - piece)
    raise Underivable("this sum has no closed form")


def _leading_piece(term: Form) -> Form:
    powers, factor = grouped(term)[0]
    if not factor.is_rational:
        raise Underivable("this sum has no closed form")
    top, bottom = univariate(factor.top), univariate(factor.bottom)
    if powers and all(g.kind == "power" for g in powers) and bottom.degree() == 0:
        ratio = math.prod(Fraction(g.c) ** e for g, e in powers.items())
        return product(powers) * M ** top.degree() * from_flint(top[top.degree()]) / (ratio - 1)
    if any(g.kind != "harmonic" or e < 0 for g, e in powers.items()):
        raise Underivable("this sum has no closed form")
    if bottom.degree() == 0:
        degree = top.degree()
        return product(powers) * M ** (degree + 1) * from_flint(top[degree] / (degree + 1))
    poles = [(-from_flint(root), order) for root, order in bottom.roots()]
    if not poles:
        raise Underivable("this sum has no closed form")
    shift, order = max(poles, key=lambda pole: (not 0 < pole[0] <= 1, pole[0].denominator))
    rest = bottom // fmpq_poly([to_flint(shift), 1]) ** order
    weight = product(powers) * from_flint(top(-to_flint(shift)) / rest(-to_flint(shift)))
    if not 0 < shift <= 1:  # move the pole by one step
        return weight / (M + shift - 1) ** order if shift > 1 else -weight / (M + shift) ** order
    new = Generator("harmonic", shift.denominator, order)
    return weight * Form.of(new) * (Fraction(new.c**order) / (powers.get(new, 0) + 1))


def running_product(step: Form) -> Form:
    """A P with P(m + 1) = step(m) P(m), for a product of linear factors m + k and 2m + k."""
    if not step.is_rational or step == 0:
        raise Underivable("this product has no closed form")
    found = ONE
    for side, sign in ((step.top, 1), (step.bottom, -1)):
        for root, times in univariate(side).roots():
            k, c = int(-root.p), int(root.q)
            factor = factorial(M * c + k - 1)
            if c == 2:
                factor /= factorial(M + (k - 1) // 2)
            found *= factor ** (sign * times)
    rest = (step * found / found.at(M + 1)).constant
    if rest is None or rest < 0:
        raise Underivable("this product has no closed form")
    return found * power(rest, M)
