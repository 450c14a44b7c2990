"""The sign that a closed form has from some m on, with that m.

A polynomial has the sign that all its coefficients share when it is written in powers of m - first.
Any other form is divided by its term that grows fastest. If the terms of the opposite sign then
fall from `first` on, and do not outweigh it there, they never will. All bounds are exact fractions.
"""

import math
from fractions import Fraction
from functools import lru_cache

from flint import arb, fmpq_mpoly, fmpq_poly

from combinatorics.algebra.closed_forms.forms import (
    GENERATORS,
    PLACEHOLDERS,
    VARIABLES,
    Form,
    Generator,
    M,
    Powers,
    product,
    terms,
)
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import univariate
from combinatorics.exact.integer_functions import harmonic as harmonic_number
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget

_TRIED = (*range(1, 9), *(k << e for e in range(1, 16) for k in (5, 6, 8)))
_FAR = (*(1 << e for e in range(19, 64)), *(1 << e for e in range(64, 4096, 32)))
_SUMMED = 4096  # terms of a harmonic number, beyond which an integral bounds it
_H = Generator("harmonic", 1)


def eventual_sign(form: Form) -> tuple[int, int]:
    """(s, first): the form has the sign s wherever its variables are at least `first`.

    >>> from combinatorics.algebra.closed_forms.forms import harmonic
    >>> eventual_sign(M - 3 * harmonic(M))
    (1, 10)
    """
    if form == 0:
        return 0, 1
    if not form.generators.isdisjoint(PLACEHOLDERS):
        raise Underivable("the sign of a term with no closed form is not known")
    (above, first), (below, second) = map(_of_polynomial, (form.top, form.bottom))
    return above * below, max(first, second)


def _of_polynomial(polynomial: fmpq_mpoly) -> tuple[int, int]:
    if polynomial.is_constant():
        return (1 if polynomial.leading_coefficient() > 0 else -1), 1
    polynomial = polynomial / polynomial.term_content()  # every generator is positive
    used = Form(polynomial).generators
    if VARIABLES[1] in used and not used <= set(VARIABLES):
        raise Underivable("the sign of a closed form in two variables is not known")
    if used <= {VARIABLES[0]}:
        plain = univariate(polynomial)
        for first in _TRIED + _FAR:
            moved = plain(fmpq_poly([first, 1])).coeffs()
            if moved[0] and all(c * moved[0] >= 0 for c in moved):
                return (1 if moved[0] > 0 else -1), first
    elif used <= set(VARIABLES):
        for first in _TRIED:
            if sign := _by_coefficients(polynomial, first):
                return sign, first
    elif found := _by_leading_term(polynomial):
        return found
    raise Underivable("the sign of a closed form is not known for large n")


def _by_coefficients(polynomial: fmpq_mpoly, first: int) -> int:
    """The sign that all coefficients share in powers of m - first, the constant one too; or 0."""
    generators = polynomial.context().gens()
    moved = polynomial.compose(*(x + first for x in generators[:2]), *generators[2:])
    signs = {1 if factor > 0 else -1 for factor in moved.coeffs()}
    return signs.pop() if len(signs) == 1 and not any(moved.monoms()[-1]) else 0


def _growth(powers: Powers) -> tuple[Rational, ...]:
    """By Stirling's formula. It only picks the term to divide by, so nothing rests on it."""
    factorials = [(g.c, e) for g, e in powers.items() if g.kind == "factorial"]
    bases = [(c, c * e) for c, e in factorials]
    bases += [(g.c, e) for g, e in powers.items() if g.kind == "power"]
    return (
        sum(c * e for c, e in factorials),
        math.prod(Fraction(base) ** e for base, e in bases),
        powers.get(VARIABLES[0], 0) + Fraction(sum(e for _, e in factorials), 2),
        powers.get(_H, 0),
    )


def _by_leading_term(polynomial: fmpq_mpoly) -> tuple[int, int] | None:
    """Divide by the term that grows fastest. If the terms of the other sign then fall from some m
    on, and do not outweigh it there, they never will.

    H(c m) - H(m) and the harmonic numbers of higher order are bounded, and count as factors.
    """
    others = [g for g in GENERATORS if g.kind == "harmonic" and g != _H]
    split = Form(polynomial).replaced({g: Form.of(g) + Form.of(_H) for g in others if g.order == 1})
    groups: dict[tuple[tuple[Generator, int], ...], list[tuple[Powers, Rational]]] = {}
    for powers, factor in terms(split.top):
        bounded = {g: powers.pop(g) for g in others if g in powers}
        groups.setdefault(tuple(powers.items()), []).append((bounded, factor))
    most = max(_growth(dict(key)) for key in groups)
    slow = any(g.kind in ("factorial", "power") for key in groups for g, _ in key)
    ratios = {
        leading: {key: _quotient(dict(key), dict(leading)) for key in groups if key != leading}
        for leading in groups
        if _growth(dict(leading)) == most
    }
    steps = {(x, key): _step(ratio) for x, row in ratios.items() for key, ratio in row.items()}
    for first in _TRIED[:35] if slow else _TRIED + _FAR:
        budget.check()
        ends = {key: _ends(group, first) for key, group in groups.items()}
        for leading, row in ratios.items():
            sign = 1 if ends[leading][0] > 0 else -1
            worst = {key: min(sign * end for end in pair) for key, pair in ends.items()}
            against = [key for key in row if worst[key] < 0]
            if worst[leading] + sum(worst[key] * _above(row[key], first) for key in against) > 0:
                if all(_falls(row[key], steps[leading, key], first) for key in against):
                    return sign, first
    return None


def _quotient(x: Powers, y: Powers) -> Powers:
    return {g: e for g in x | y if (e := x.get(g, 0) - y.get(g, 0))}


def _step(ratio: Powers) -> Form:
    """The value of a bound on the ratio at m + 1 over that at m, apart from H."""
    rest = product({g: e for g, e in ratio.items() if g != _H})
    rest *= 1 + _slack(ratio) / M
    return rest.at(M + 1) / rest


def _slack(ratio: Powers) -> int:
    """A ratio with a limit may rise to it. Then 1 + s/m times it falls, and is a bound too."""
    return 4 if _growth(ratio) == _growth({}) else 0


def _falls(ratio: Powers, step: Form, first: int) -> bool:
    """H(m + 1)/H(m) lies between 1 and 1 + 1/((m + 1) H(first))."""
    least = _harmonic_between(first, 1)[0]
    margin = 1 - step * (1 + 1 / ((M + 1) * least)) ** max(ratio.get(_H, 0), 0)
    return (
        margin == 0
        or _by_coefficients(margin.top, first) * _by_coefficients(margin.bottom, first) > 0
    )


@lru_cache(maxsize=256)
def _harmonic_between(n: int, order: int) -> tuple[Fraction, Fraction]:
    """Short fractions below and above a harmonic number."""
    if n <= 64:
        return (Fraction(harmonic_number(n, order)),) * 2
    if n > _SUMMED:
        below, above = _harmonic_between(_SUMMED, order)
        if order > 1:
            return below, above + Fraction(1, _SUMMED)
        least, most = (arb(n + 1) / (_SUMMED + 1)).log().lower(), (arb(n) / _SUMMED).log().upper()
        x, y = (int(m) * Fraction(2) ** int(e) for m, e in (least.man_exp(), most.man_exp()))
        return below + x, above + y
    low = sum((1 << 64) // i**order for i in range(1, n + 1))
    return Fraction(low, 1 << 64), Fraction(low + n, 1 << 64)


def _above(ratio: Powers, m: int) -> Fraction:
    def value(g: Generator, e: int) -> Fraction:
        if g == _H:
            return _harmonic_between(m, 1)[e > 0]
        if g.kind == "factorial":
            return Fraction(math.factorial(g.c * m))
        return Fraction(g.c**m if g.kind == "power" else m)

    return math.prod(
        (value(g, e) ** e for g, e in ratio.items()), start=1 + Fraction(_slack(ratio), m)
    )


def _ends(group: list[tuple[Powers, Rational]], first: int) -> tuple[Rational, Rational]:
    """Bounds for all m >= first on a polynomial in the bounded generators.

    Each of these rises, and has less than 1/first still to gain.
    """

    def between(g: Generator) -> tuple[Fraction, Fraction]:
        low, high = _harmonic_between(g.c * first, g.order)
        less = _harmonic_between(first, 1) if g.order == 1 else (0, 0)
        return low - less[1], high - less[0] + Fraction(1, first)

    pairs = [
        sorted(c * math.prod(between(g)[end] ** e for g, e in powers.items()) for end in (0, 1))
        for powers, c in group
    ]
    return sum(pair[0] for pair in pairs), sum(pair[1] for pair in pairs)
