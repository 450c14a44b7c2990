"""From a tree automaton to its generating function, by the symbolic method.

There is one series for each state and each product of the added indices. The trees of a state are
joins of two smaller trees, so its series is a sum of products of two series. For the plane trees
with no pitchfork: F = x, F1 = F^2 and F2 = 2 F F2 + F1^2 + 2 F1 F2 + F2^2.

| trees | coefficient of x^n | a join gives |
|---|---|---|
| plane | their number | F G |
| shapes | their number | F G, and (F^2 + F(x^2))/2 within one state |
| ranked | the plane ones over (n - 1)! | theta H - H = F G, with theta = x d/dx |
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import by_powers
from combinatorics.algebra.series_equations.algebra import (
    MARKER_VALUE,
    Expression,
    SeriesAlgebra,
    SeriesAtom,
    Unknown,
    in_x,
)
from combinatorics.counting.models import SHAPES, YULE, Model
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    ScaledProduct,
    Variable,
    product_node,
    raised,
    sum_node,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import atom_node
from sequences.derived.trees.automaton import Join, TreeAutomaton

# Each takes at least one of the 100 generators of the ring of series.
_MOST_SERIES = 60
_MEANINGS = {
    "shapes": "The coefficient of `x^n` in each is a sum over the shapes with `n` leaves.",
    "uniform": "The coefficient of `x^n` in each is a sum over the plane trees with `n` leaves.",
    "yule": "The coefficient of `x^n` in each is a sum over the plane trees with `n` leaves and an "
    "order of branching, divided by `factorial(n - 1)`.",
}


class _Sum(NamedTuple):
    """The series that adds up, over the trees of a `state`, these `powers` of the indices."""

    state: int
    powers: tuple[int, ...]


class _SeriesFactor(NamedTuple):
    """theta^order of a series, at x^power."""

    sum: _Sum
    order: int
    power: int = 1


class _SeriesProduct(NamedTuple):
    """`marks` is the exponent of the marker y."""

    factors: tuple[_SeriesFactor, ...]
    marks: int = 0


class TreeSeries:
    """`series` is the generating function of the term over the trees that meet the condition.

    If the automaton `is_marked`, each tree counts as y to the power of its one added index.
    """

    def __init__(
        self,
        algebra: SeriesAlgebra,
        automaton: TreeAutomaton,
        model: Model,
        is_marked: bool = False,
    ) -> None:
        self.algebra, self.automaton, self.model = algebra, automaton, model
        self._is_marked = is_marked
        self._wanted = self._terms()
        self._equations: dict[_Sum, dict[_SeriesProduct, Rational]] = {}
        needed = [factor.sum for product in self._wanted for factor in product.factors]
        for part in needed:
            if part not in self._equations:
                if len(self._equations) == _MOST_SERIES:
                    raise Underivable(f"more than {_MOST_SERIES} series would be needed")
                self._equations[part] = self._equation(part)
                needed += self._used(part)
        self._unknowns = {
            part: algebra.unknown("F", partial(self._expansion, part))
            for part in sorted(self._equations)
        }
        self._coefficients = {part: [fmpq(), to_flint(self._leaf(part))] for part in needed}
        self._solved: dict[_Sum, Expression] = {}
        self._solve()
        self.series = self._value(self._wanted)

    @property
    def most_marks(self) -> int:
        """The most that one vertex adds to the marked index."""
        return max((x.marks for products in self._equations.values() for x in products), default=0)

    @property
    def has_derivatives(self) -> bool:
        """Whether its `notes` write any series with the prefix D."""
        sums = (self._wanted, *self._equations.values())
        orders = (x.order for products in sums for product in products for x in product.factors)
        return any(orders) or (self.model == YULE and bool(self._equations))

    def _terms(self) -> dict[_SeriesProduct, Rational]:
        width, found = self.automaton.weights.width, {}
        for state, term in self.automaton.terms.items():
            for exponents, c in _terms_of(term):
                powers = (0,) if self._is_marked else exponents[1:width]
                found[_SeriesProduct((_SeriesFactor(_Sum(state, powers), exponents[0]),))] = c
        return found

    def _used(self, part: _Sum) -> list[_Sum]:
        return [factor.sum for product in self._equations[part] for factor in product.factors]

    def _leaf(self, part: _Sum) -> Rational:
        if part.state != self.automaton.leaf:
            return 0
        pairs = zip(self.automaton.weights.leaves, part.powers, strict=True)
        return math.prod((value**e for value, e in pairs), start=1)

    def _equation(self, part: _Sum) -> dict[_SeriesProduct, Rational]:
        """The sum over the joins that lead to its state."""
        total: dict[_SeriesProduct, Rational] = {}
        share = Fraction(1, 2) if self.model == SHAPES else 1
        for (p, q), join in self.automaton.joins.items():
            for left, right, marks, c in self._expanded(part, join):
                factors = (
                    _SeriesFactor(_Sum(p, left[1:]), left[0]),
                    _SeriesFactor(_Sum(q, right[1:]), right[0]),
                )
                product = _SeriesProduct(tuple(sorted(factors)), marks)
                total[product] = total.get(product, 0) + c * share
        if self.model == SHAPES:  # a tree with itself was counted half, and as a pair that differs
            apart = [(p, join, -share) for (p, q), join in self.automaton.joins.items() if p == q]
            for p, join, times in [*apart, *((p, x, 1) for p, x in self.automaton.twins.items())]:
                for left, right, marks, c in self._expanded(part, join):
                    order, *powers = (i + j for i, j in zip(left, right, strict=True))
                    product = _SeriesProduct(
                        (_SeriesFactor(_Sum(p, tuple(powers)), order, 2),), marks
                    )
                    total[product] = total.get(product, 0) + c * times
        return {product: c for product, c in total.items() if c}

    def _expanded(
        self, part: _Sum, join: Join
    ) -> Iterator[tuple[tuple[int, ...], tuple[int, ...], int, Rational]]:
        """The terms of its product of indices on a join: the exponents of either subtree."""
        if join.state != part.state:
            return
        budget.check()
        weights = self.automaton.weights
        marks = self._marks(join) if self._is_marked else 0
        factors = (x**e for x, e in zip(join.weights, part.powers, strict=True))
        for exponents, c in _terms_of(math.prod(factors, start=weights.ring.constant(1))):
            yield exponents[: weights.width], exponents[weights.width :], marks, c

    def _marks(self, join: Join) -> int:
        _, left, _, right = self.automaton.weights.ring.gens()
        toll = join.weights[0] - left - right
        marks = from_flint(toll.leading_coefficient())
        is_natural = toll.is_constant() and marks >= 0 and self.automaton.weights.leaves == [0]
        if not is_natural or not isinstance(marks, int) or self.model == SHAPES:
            raise Underivable("the index does not count vertices of finitely many kinds")
        return marks

    def _expansion(self, part: _Sum, length: int) -> fmpq_poly:
        for n in range(len(self._coefficients[part]), length):
            budget.check()
            row = [self._coefficient(other, n) for other in self._coefficients]
            for known, value in zip(self._coefficients.values(), row, strict=True):
                known.append(value)
        return fmpq_poly(self._coefficients[part])

    def _coefficient(self, part: _Sum, n: int) -> fmpq:
        total = fmpq()
        for (factors, marks), c in self._equations[part].items():
            (first, i, _), (second, j, _) = factors[0], factors[-1]
            xs, ys = self._coefficients[first], self._coefficients[second]
            if len(factors) == 1:
                value = fmpq() if n % 2 else xs[n // 2] * (n // 2) ** i
            else:
                sizes = (a for a in range(1, n) if xs[a] and ys[n - a])
                value = sum((xs[a] * ys[n - a] * (a**i * (n - a) ** j) for a in sizes), fmpq())
            total += value * to_flint(c) * MARKER_VALUE**marks
        return total / (n - 1) if self.model == YULE else total

    def _value(self, products: dict[_SeriesProduct, Rational]) -> Expression:
        total = self.algebra.number(0)
        for (factors, marks), c in products.items():
            term = self.algebra.y**marks * c
            for part, order, power in factors:
                series = self._solved[part] if part in self._solved else self._unknowns[part].series
                for _ in range(order):
                    series = series.theta()
                term *= series.at(1, power)
            total += term
        return total

    def _solve(self) -> None:
        """Write each series in those below it where that is possible. The rest keep equations."""
        below = {}
        for part in self._equations:
            found = list(dict.fromkeys(self._used(part)))
            for other in found:
                found += dict.fromkeys(x for x in self._used(other) if x not in found)
            below[part] = set(found)
        for part in sorted(below, key=lambda part: len(below[part] | {part})):
            right, unknown = self._value(self._equations[part]), self._unknowns[part]
            leaf = self.algebra.x * self._leaf(part)
            is_alone = all(other == part or part not in below[other] for other in below[part])
            if is_alone and (solution := self._explicit(unknown, leaf, right)) is not None:
                self._solved[part] = solution
            elif self.model == YULE:
                unknown.obeys(unknown.series.theta() - unknown.series - right)
            else:
                unknown.obeys(unknown.series - leaf - right)

    def _explicit(self, unknown: Unknown, leaf: Expression, right: Expression) -> Expression | None:
        algebra = self.algebra
        own = [atom for atom in right.atoms if atom.unknown is unknown]
        if self.model == YULE:
            if right.atoms or not right.bottom.is_one() or self._is_marked:
                return None
            terms = [c and c / (n - 1) for n, c in enumerate(in_x(right.top).coeffs())]
            return leaf + algebra.polynomial(fmpq_poly(terms))
        if not own:
            return leaf + right
        if own != [SeriesAtom(unknown)]:
            return None
        parts = by_powers((unknown.series - leaf - right).top, algebra.place(own[0]))
        if len(parts) != 2:
            return None
        return Expression(algebra, -parts[0]) / Expression(algebra, parts[1])

    def _text(self, products: dict[_SeriesProduct, Rational], leaf: Rational = 0) -> str:
        terms: list[ScaledProduct] = [(leaf, [Variable("x")])]
        for (factors, marks), c in products.items():
            atoms = [SeriesAtom(self._unknowns[x], order, 1, power) for x, order, power in factors]
            powers = [y for x in dict.fromkeys(atoms) for y in raised(atom_node(x), atoms.count(x))]
            terms.append((c, [*raised(Variable("y"), marks), *powers]))
        return written(sum_node(terms))

    def notes(self, about: str, name: str) -> list[Note]:
        """The states and the equations. `name` is for the generating function of `about`."""
        states, equations, folds = [], [], self.automaton.weights.folds
        for part, unknown in self._unknowns.items():
            indices = [Call(fold.name, (Variable("T"),)) for fold in folds]
            powers = [y for x, e in zip(indices, part.powers, strict=True) for y in raised(x, e)]
            added = [Variable("y") ** indices[0]] if self._is_marked else powers
            own = written(atom_node(SeriesAtom(unknown)))
            verb = f"adds up `{written(product_node(1, added))}` over" if added else "counts"
            states.append(f"`{own}` {verb} the trees with `{self.automaton.about[part.state]}`")
            if self.model == YULE:
                equations.append(f"`D{own} - {own} == {self._text(self._equations[part])}`")
            else:
                equations.append(
                    f"`{own} == {self._text(self._equations[part], self._leaf(part))}`"
                )
        count = len({part.state for part in self._unknowns})
        opening = (
            f"For {about}, the rules of the indices, evaluated on ranges, sort the trees that "
            f"matter into {count} {'state' if count == 1 else 'states'}"
        )
        system = (
            f"{_MEANINGS[self.model.kind]} The series that is wanted is "
            f"`{name} == {self._text(self._wanted)}`. The joins give the equations"
        )
        return [
            _listing(opening, states, Inference.FINITE_STATES),
            _listing(system, equations, Inference.SYMBOLIC_METHOD),
        ]


def _listing(opening: str, lines: list[str], reason: Inference) -> Note:
    if len(lines) > 4 or sum(map(len, lines)) > 400:
        return Note(f"{opening}.", reason, tuple(lines))
    return Note(f"{opening}: {'; '.join(lines) or 'none'}.", reason)


def _terms_of(polynomial: fmpq_mpoly) -> Iterator[tuple[tuple[int, ...], Rational]]:
    return ((tuple(map(int, e)), from_flint(c)) for e, c in polynomial.terms())
