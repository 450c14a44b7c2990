"""The mean of a product of linear folds, from the equation that its generating function obeys.

The two subtrees of a plane tree are independent once their sizes are known. So if the product on a
join is a sum of terms c(a, b) P(L) Q(R), with polynomials c, its generating function is a sum of
products of derivatives of those for P and Q. The terms in the product itself make the equation.
For Sackin's index under the Yule model it is F' = 2 F/w + 2/w^3, with w = 1 - z.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ZERO, M, X
from combinatorics.algebra.closed_forms.logarithmic_series import HALF, LogSeries, w_to, z_to
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.models import UNIFORM, YULE, Model
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import Fold
from combinatorics.language import Monomial, joined
from sequences.derived.closed_forms.wedge import Pieces, excesses, inside_at, monomials, pieces


def _uniform(rest: LogSeries, own: Rational, leaf: Rational) -> LogSeries:
    """G = own (1 - sqrt w) G + rest."""
    inverses = {0: w_to(0), HALF: (1 - w_to(HALF)) * z_to(-1) * 2, 1: w_to(-HALF)}
    if own not in inverses:
        raise Underivable("the generating function has a second pole")
    return rest * inverses[own]


def _yule(rest: LogSeries, own: Rational, leaf: Rational) -> LogSeries:
    """F' = 2 own F / w + rest, with F(0) = leaf."""
    return w_to(-2 * own) * ((w_to(2 * own) * rest).integral() + leaf)


class Scheme(NamedTuple):
    """The generating function has weight(n) times the mean with n leaves at z^(n - offset).

    `ones` is that of the constant 1. With n leaves, the sum over the ordered splits of the products
    of two coefficients is `joins(n)` times the coefficient for n.
    """

    offset: int
    ones: LogSeries
    joins: Callable[[int], int]
    solved: Callable[[LogSeries, Rational, Rational], LogSeries]

    def weight(self, n: int) -> Rational:
        return self.ones.coefficient(n - self.offset)


SCHEMES = {
    YULE: Scheme(1, w_to(-1), lambda n: n - 1, _yule),
    UNIFORM: Scheme(0, (1 - w_to(HALF)) * HALF, lambda n: 1, _uniform),
}


class Means:
    """`found` holds the generating function of each product of these carried folds met so far."""

    def __init__(self, folds: tuple[Fold, ...], model: Model) -> None:
        self.folds, self.model, self.scheme = folds, model, SCHEMES[model]
        self.found: dict[Monomial, LogSeries] = {(): self.scheme.ones}
        self.needs: dict[Monomial, list[Monomial]] = {(): []}
        self.equations: dict[Monomial, tuple[Rational, LogSeries]] = {}  # `own` and `rest`
        self.first = 1  # the n from which every equation is that of the polynomials

    def value(self, monomial: Monomial, n: int) -> Rational:
        """One mean, from the tables."""
        from combinatorics.counting.special.moments import moments  # which loads numpy

        total = moments(self.folds, self.model).total(monomial, n)
        if not isinstance(total, int | Fraction):
            raise Underivable("a logarithm has no closed form here")
        return Fraction(total) / self.model.total(n)

    def series(self, monomial: Monomial, waiting: tuple[Monomial, ...] = ()) -> LogSeries:
        if monomial in waiting or len(waiting) > 20:
            raise Underivable("the equations of the moments are not triangular")
        if monomial not in self.found:
            rule = self._rule(monomial)
            own = rule.pop((monomial, ()), None)
            rule.pop(((), monomial), None)
            self.needs[monomial] = sorted({side for key in rule for side in key})
            for other in self.needs[monomial]:
                self.series(other, (*waiting, monomial))
            self.found[monomial] = self._solved(monomial, rule, own)
        return self.found[monomial]

    def _rule(self, monomial: Monomial) -> dict[tuple[Monomial, Monomial], Pieces]:
        from combinatorics.counting.special.moments import by_sides, on_sides

        form = by_sides(joined("*", (on_sides(self.folds[i]) for i in monomial)), self.folds)
        if form is None:
            raise Underivable("the rule is not a polynomial in the values on the subtrees")
        rule = {key: pieces(c, 1) for key, c in form.items()}
        for (p, q), found in rule.items():
            mirrored = inside_at(rule[q, p], X, M) if (q, p) in rule else ZERO
            if inside_at(found, M, X) != mirrored or any(excesses(found, found.diagonals)):
                raise Underivable("the rule is not a symmetric polynomial in a and b")
            if monomial in (p, q) and (
                inside_at(found, M, X).constant is None or any(excesses(found, found.lines))
            ):
                raise Underivable("the rule weighs the subtrees by their sizes")
        self.first = max(self.first, *(found.first for found in rule.values()))
        return rule

    def _sized(self, monomial: Monomial, power: int) -> LogSeries:
        series = self.found[monomial]
        for _ in range(power):
            series = series.weighted(self.scheme.offset)
        return series

    def _solved(
        self, monomial: Monomial, rule: dict[tuple[Monomial, Monomial], Pieces], own: Pieces | None
    ) -> LogSeries:
        scheme, sized, rest = self.scheme, lru_cache(maxsize=None)(self._sized), LogSeries()
        for (p, q), found in rule.items():
            for i, j, c in monomials(inside_at(found, M, X)):
                rest += sized(p, i) * sized(q, j) * c
            for b, excess in enumerate(excesses(found, found.lines), 1):
                small = z_to(b - scheme.offset) * self.found[q].coefficient(b - scheme.offset)
                rest += sum((sized(p, i) * c for i, _, c in excess), LogSeries()) * small * 2
        factor = (own and inside_at(own, M, X).constant) or 0
        # For few leaves the polynomials may be wrong, so there the tables say what the rest is.
        table = [0, *(self.value(monomial, n) * scheme.weight(n) for n in range(1, self.first))]
        for n in range(1 + scheme.offset, len(table)):
            below = sum(table[a] * scheme.weight(n - a) for a in range(1, n))
            place = n - 2 * scheme.offset
            missing = scheme.joins(n) * table[n] - 2 * factor * below - rest.coefficient(place)
            rest += z_to(place) * missing
        self.equations[monomial] = factor, rest
        return scheme.solved(rest, factor, table[1])


means = lru_cache(maxsize=32)(Means)
