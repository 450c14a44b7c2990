"""Yule moments of a sum of tolls that need not be symmetric, such as a - b or (a - b)/(n - 2).

Let t(n) be the sum of the toll over the ordered splits of n. Then the mean over n grows by
(t(n + 1) - t(n))/(n (n + 1)) from n to n + 1. If some D(n) times the toll is a polynomial on each
piece of the wedge, then D(n) t(n) is a polynomial of known degree on each class of remainders. So
its first terms give it.

The mean of the square obeys the same recurrence, with the terms in the toll and the means on the
two sides as t(n).
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from combinatorics.algebra.closed_forms.eventual_signs import eventual_sign
from combinatorics.algebra.closed_forms.forms import (
    ONE,
    VARIABLES,
    ZERO,
    Form,
    M,
    X,
    interpolated,
    linear,
)
from combinatorics.algebra.closed_forms.logarithmic_series import series_of, z_to
from combinatorics.algebra.closed_forms.summation import antidifference
from combinatorics.algebra.errors import Underivable
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import Fold
from combinatorics.language import Node, compiled
from sequences.derived.closed_forms.formula_reader import Finer
from sequences.derived.closed_forms.solving import FirstOrderReader
from sequences.derived.closed_forms.wedge import (
    Pieces,
    WedgePiece,
    excesses,
    inside_at,
    monomials,
    pieces,
)


class YuleMoment(NamedTuple):
    """The moment and t at n = p m + r, for each r below a period p. They hold for n >= `first`."""

    classes: list[Form]
    sums: list[Form]
    first: int


def _toll(fold: Fold) -> Node:
    if fold.added is None:
        raise Underivable(f"{fold.name} is not a sum of tolls")
    return fold.added


def _periodic_pieces(toll: Node) -> tuple[int, Pieces]:
    for period in (1, 2, 3):
        try:
            return period, pieces(toll, period)
        except Finer:
            continue
    return 4, pieces(toll, 4)


def _denominator(every: list[WedgePiece]) -> tuple[Form, int]:
    """D, and a bound on the degree of D(n) times the toll."""
    if not all(piece.value.generators <= set(VARIABLES) for piece in every):
        raise Underivable("the toll is not a rational function")
    common = ONE
    for a, b, value in every:
        slope, shift = linear((a + b).replaced({VARIABLES[1]: 0}))
        bottom = Form(value.bottom).replaced({VARIABLES[0]: (M - shift) / slope, VARIABLES[1]: 0})
        common *= Form((common / bottom).bottom)
    cleared = [value * common.replaced({VARIABLES[0]: a + b}) for a, b, value in every]
    if not all(form.bottom.is_one() for form in cleared):
        raise Underivable("the toll has a denominator that depends on more than n")
    return common, max(0, *(int(form.top.total_degree()) for form in cleared))


def yule_mean(fold: Fold, mean: Callable[[int], Rational]) -> YuleMoment:
    """`mean` gives single values of it."""
    half, found = _periodic_pieces(_toll(fold))
    common, degree = _denominator([*found.inside, *found.lines, *found.diagonals])
    period, code = 2 * half, compiled(_toll(fold))
    first = max(found.first, eventual_sign(common)[1]) // period + 1
    if first > 100:
        raise Underivable("the closed form begins too late")

    def cleared(n: int) -> Form:
        splits = ({"a": max(i, n - i), "b": min(i, n - i), "n": n} for i in range(1, n))
        return common.at(Form.of(n)) * sum(map(code, splits))

    sums = []
    for r in range(period + 1):
        total = interpolated(first, (cleared(period * (first + i) + r) for i in range(degree + 2)))
        sums.append(total / common.at(M * period + r))
    return _solved(sums, first, mean)


def _solved(sums: list[Form], first: int, mean: Callable[[int], Rational]) -> YuleMoment:
    """From t(p m + r) for r = 0..p, which are right from m = first on."""
    period = len(sums) - 1
    sizes = [M * period + r for r in range(period)]
    gains = [(y - x) / (n * (n + 1)) for (x, y), n in zip(pairwise(sums), sizes, strict=True)]
    share = antidifference(sum(gains, ZERO))
    share += Fraction(mean(period * first), period * first) - share.at(Form.of(first))
    shares = accumulate(gains[:-1], initial=share)
    classes = [n * x for n, x in zip(sizes, shares, strict=True)]
    return YuleMoment(classes, sums[:period], period * first)


def _summed(factor: Form, values: list[Form], n: Form, low: Form, high: Form) -> Form:
    """Over low <= i < high: a polynomial in M = i and X = n, times values[i % 2] at i // 2."""
    total, reader = ZERO, FirstOrderReader()
    for r, value in enumerate(values):
        begin, end = (reader.floor((x + 1 - r) / 2) for x in (low, high))
        for i, j, c in monomials(factor):
            sums = antidifference((M * 2 + r) ** i * value)
            if not sums.bottom.is_one():
                raise Underivable("this sum has no closed form")
            total += (sums.at(end) - sums.at(begin)) * n**j * c
    return total


def yule_square(
    fold: Fold, mean: Callable[[int], Rational], square: Callable[[int], Rational]
) -> YuleMoment:
    """Likewise for its square, if the toll is a polynomial and the mean has only H(n // 2)."""
    (means, _, known), toll = yule_mean(fold, mean), pieces(_toll(fold), 1)
    if len(means) != 2 or any(excesses(toll, toll.lines + toll.diagonals)):
        raise Underivable("the toll is not a polynomial in a and b")
    even, odd = map(series_of, means)
    if any((even, odd)[n % 2].coefficient(n // 2) != mean(n) for n in range(1, known)):
        raise Underivable("the mean has no closed form for few leaves")
    products = (even * even + odd * odd * z_to(1), even * odd * 2)
    sums, first = [], toll.first
    for r in range(5):
        n, middle = M * 4 + r, M * 2 + r // 2
        total, start = products[r % 2].coefficients(middle)
        total = (total - means[r % 2].at(middle) * even.coefficient(0) * 2) * 2
        halves = (
            (inside_at(toll, X - M, M), ONE, middle + 1),
            (inside_at(toll, M, X - M), middle + 1, n),
        )
        for t, low, high in halves:
            total += _summed(t, means, n, low, high) * 4 + _summed(t * t, [ONE, ONE], n, low, high)
        sums.append(total)
        first = max(first, start)
    return _solved(sums, first, square)
