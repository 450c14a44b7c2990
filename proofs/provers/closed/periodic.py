"""The Yule mean of a sum of tolls that need not be symmetric, such as a - b or (a - b)/(n - 2).

Let t(n) be the sum of the toll over the ordered splits of n. Then the mean over n grows by
(t(n + 1) - t(n))/(n (n + 1)) from n to n + 1. If some D(n) times the toll is a polynomial on each
piece of the wedge, then D(n) t(n) is a polynomial of known degree on each class of remainders. So
its first terms give it.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, pairwise

from combinatorics.indices.fold import Fold
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import Node
from proofs.engine.facts import Unproved
from proofs.provers.closed.forms import (
    ONE,
    VARIABLES,
    ZERO,
    Form,
    M,
    Rational,
    antidifference,
    interpolated,
    linear,
)
from proofs.provers.closed.reading import Finer
from proofs.provers.closed.signs import eventual_sign
from proofs.provers.closed.splits import Piece, Pieces, pieces


def _periodic_pieces(toll: Node) -> tuple[int, Pieces]:
    for period in (1, 2, 3):
        try:
            return period, pieces(toll, period)
        except Finer:
            continue
    return 4, pieces(toll, 4)


def _denominator(every: list[Piece]) -> tuple[Form, int]:
    """D, and a bound on the degree of D(n) times the toll."""
    if not all(piece.value.generators <= set(VARIABLES) for piece in every):
        raise Unproved("the toll is not a rational function")
    common = ONE
    for a, b, value in every:
        slope, shift = linear((a + b).replaced({VARIABLES[1]: 0}))
        bottom = Form(value.bottom).replaced({VARIABLES[0]: (M - shift) / slope, VARIABLES[1]: 0})
        common *= Form((common / bottom).bottom)
    cleared = [value * common.replaced({VARIABLES[0]: a + b}) for a, b, value in every]
    if not all(form.bottom.is_one() for form in cleared):
        raise Unproved("the toll has a denominator that depends on more than n")
    return common, max(0, *(int(form.top.total_degree()) for form in cleared))


def yule_mean(fold: Fold, mean: Callable[[int], Rational]) -> tuple[list[Form], int]:
    """The mean at n = p m + r for each r below a period p, and the n from which that holds."""
    if fold.added is None:
        raise Unproved(f"{fold.name} is not a sum of tolls")
    half, found = _periodic_pieces(fold.added)
    common, degree = _denominator([*found.inside, *found.lines, *found.diagonals])
    period, code = 2 * half, compiled(fold.added)
    first = max(found.first, eventual_sign(common)[1]) // period + 1
    if first > 100:
        raise Unproved("the closed form begins too late")

    def cleared(n: int) -> Form:
        splits = ({"a": max(i, n - i), "b": min(i, n - i), "n": n} for i in range(1, n))
        return common.at(Form.of(n)) * sum(map(code, splits))

    sums = []
    for r in range(period + 1):
        total = interpolated(first, (cleared(period * (first + i) + r) for i in range(degree + 2)))
        sums.append(total / common.at(M * period + r))
    sizes = [M * period + r for r in range(period)]
    gains = [(y - x) / (n * (n + 1)) for (x, y), n in zip(pairwise(sums), sizes, strict=True)]
    share = antidifference(sum(gains, ZERO))
    share += Fraction(mean(period * first), period * first) - share.at(Form.of(first))
    shares = accumulate(gains[:-1], initial=share)
    return [n * x for n, x in zip(sizes, shares, strict=True)], period * first
