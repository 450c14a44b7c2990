"""A sequence that a user defines by a recurrence: its linear recurrence, or its series' equation.

The rule is read for large n, on each residue class that its cases tell apart. If it is linear in
earlier terms, it gives a recurrence at once. If it has convolutions or terms at n/2, it gives an
equation for the generating function, which may in turn be algebraic.
"""

from collections.abc import Callable
from functools import cached_property

from combinatorics.algebra.closed_forms.forms import product
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.closure import interlaced
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import Combination, added, scaled, unknown
from combinatorics.algebra.series_equations.algebra import LONGEST_EXPANSION, Expression, Unknown
from combinatorics.exact.scalar import Rational
from sequences.derived.notes import Inference
from sequences.derived.terms.as_series import relation_series
from sequences.derived.terms.term_products import (
    DerivedSequence,
    ProductRing,
    Products,
    SequenceTerm,
    TermProduct,
    recurrence_text,
    split,
)
from sequences.derived.terms.workspace import SeriesCoefficients, Workspace

_LONGEST_MEMORY = 60  # terms that a linear rule may look back


class Recursive(DerivedSequence):
    """Its terms are `value` from `start` on, and 0 before. `define` gives it its rule.

    Its series can be used before that, since the rule may have a convolution of the sequence.
    """

    def __init__(
        self, workspace: Workspace, name: str, value: Callable[[int], Rational], start: int
    ) -> None:
        super().__init__(name)
        self._workspace, self._value, self._start = workspace, value, start
        self._unknown: Unknown | None = None
        self._classes: list[Products] = []
        self._first = 0

    def term(self, n: int) -> Rational:
        return self._value(n) if n >= self._start else 0

    def define(self, classes: list[Products], first: int) -> None:
        """From m = first on, the products are 0 on each class n = p m + r. They have the term n."""
        period = len(classes)
        if period * first > LONGEST_EXPANSION:
            raise Underivable(
                f"the rule of {self.name} takes its final form only at n = {period * first}"
            )
        for r, products in enumerate(classes):
            own = next(part for part in products if part.terms == (SequenceTerm(self, period, r),))
            classes[r] = [own, *(part for part in products if part is not own)]
        self._classes, self._first = classes, first
        if self._unknown or not self._is_linear:
            self._set_equation()
        for n in range(self._start, period * first):
            self.term(n)  # which shows that it is defined

    @property
    def _is_linear(self) -> bool:
        """Whether the rule has the sequence only in earlier terms times rational functions."""
        period = len(self._classes)
        for products in self._classes:
            own_powers = split(products[0].factor)[0]
            for factor, terms in products:
                if any(term.sequence is self for term in terms):
                    is_near = terms[0].stride == period and terms[0].offset > -_LONGEST_MEMORY
                    if len(terms) > 1 or not is_near or split(factor)[0] != own_powers:
                        return False
        return True

    def _own_series(self) -> Unknown:
        self._unknown = self._unknown or self._workspace.series_with(self.name, self.term)
        return self._unknown

    def _set_equation(self) -> None:
        own = self._own_series()
        own.obeys(relation_series(self._workspace, self._classes, self._first)[0])
        sentence = f"By its definition, the series `{own.name}(x)` of `{self.name}(n)` obeys"
        self._workspace.show_equation(sentence, own, Inference.SERIES_OF_A_RECURRENCE)

    @cached_property
    def series(self) -> Expression:
        if self._unknown or not self._classes:
            return self._own_series().series
        try:
            recurrence = self.recurrence
        except Underivable:
            if not self._unknown or self._unknown.equation is None:
                raise
        if self._unknown:
            return self._unknown.series
        return self._workspace.by_recurrence(self.name, f"`{self.name}(n)`", self.term, recurrence)

    @cached_property
    def recurrence(self) -> Recurrence:
        if not self._classes:
            raise Underivable(f"the rule of {self.name} is not linear")
        if not self._unknown:
            try:
                return self._linear_recurrence()
            except Underivable:
                self._set_equation()
        return SeriesCoefficients(self._workspace, self.name, self._own_series().series).recurrence

    def _linear_recurrence(self) -> Recurrence:
        classes, self._classes = self._classes, []  # another sequence in the rule may ask for it
        try:
            recurrence = interlaced(self._by_classes(classes))
        finally:
            self._classes = classes
        text = recurrence_text(recurrence, self.name)
        self._workspace.show(f"By its definition, `{self.name}` obeys", [text], Inference.CLOSURE)
        return recurrence

    def _by_classes(self, classes: list[Products]) -> list[Recurrence]:
        """The terms before n = p m are unknowns, and the rule gives the next p from them."""
        period, ring = len(classes), ProductRing(self._first)
        own = (x for products in classes for p in products for x in p.terms if x.sequence is self)
        numbers = {offset: ring.new() for offset in range(min(x.offset for x in own), 0)}
        terms: dict[int, Combination] = {offset: unknown(i) for offset, i in numbers.items()}
        for r, ((leading, _), *products) in enumerate(classes):
            powers, function = split(leading)
            parts = []
            for factor, factors in products:
                if factors and factors[0].sequence is self:
                    parts.append(scaled(terms[factors[0].offset], split(factor)[1]))
                else:
                    parts.append(ring.combination([TermProduct(factor / product(powers), factors)]))
            terms[r] = ring.defined(scaled(added(parts), -1 / function))
        for offset, i in numbers.items():
            ring.next[i] = terms[offset + period]
        if period == 1:  # from the earliest term on, the recurrence keeps the form of the rule
            return [ring.recurrence(terms[min(terms)]).shifted(-min(terms))]
        return [ring.recurrence(terms[r]) for r in range(period)]
