"""Sums, products, multisections and interlacings of sequences with recurrences have one again.

By its recurrence, every term a(c n + d) is a combination of a few neighbouring terms. So all the
shifts of a polynomial in such terms lie in one space of finite dimension over the rational
functions, and a linear relation between them is a recurrence. It holds from the n on that lies past
all the starts, and past every whole root of a polynomial that was divided by.

>>> fibonacci = Recurrence.of([[-1], [-1], [1]], 0)
>>> ring = DifferenceRing(0)
>>> ring.recurrence(ring.term("f", fibonacci, 2, 0)).coefficients  # of f(2 n)
(1, (-3), 1)
"""

from collections.abc import Hashable, Iterator, Sequence

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import (
    Combination,
    RationalFunction,
    X,
    added,
    common_denominator,
    first_relation,
    multiplied,
    past_roots,
    scaled,
    unknown,
)

_FARTHEST = 400  # terms that are written by others for one shift


class DifferenceRing:
    """Unknown sequences in n, each with its next term as a combination of them all.

    Every combination that it has returned is right for n >= `first`.
    """

    def __init__(self, first: int) -> None:
        self.first = first
        self.next: list[Combination] = []
        self._terms: dict[tuple[Hashable, int], dict[int, Combination]] = {}

    def new(self) -> int:
        """The number of one more unknown. The caller puts its next term into `next`."""
        self.next.append({})
        return len(self.next) - 1

    def defined(self, x: Combination) -> Combination:
        """Move `first` past the poles of a combination."""
        self.first = past_roots(common_denominator(x.values()), self.first)
        return x

    def term(self, name: Hashable, rule: Recurrence, stride: int, offset: int) -> Combination:
        """a(stride n + offset), for the sequence with this name. The stride is positive."""
        if (name, stride) not in self._terms:
            numbers = {offset + i: self.new() for i in range(rule.order)}
            self._terms[name, stride] = {i: unknown(number) for i, number in numbers.items()}
            for i, number in numbers.items():
                self.next[number] = self.term(name, rule, stride, i + stride)
        known = self._terms[name, stride]
        if not rule.order:
            self._use(rule, stride, offset, 0)
            return {}
        if not min(known) - _FARTHEST < offset < max(known) + _FARTHEST:
            raise Underivable("an argument is shifted too far")
        for i in range(max(known) + 1, offset + 1):
            known[i] = self._solved(rule, stride, known, i - rule.order, rule.order)
        for i in range(min(known) - 1, offset - 1, -1):
            known[i] = self._solved(rule, stride, known, i, 0)
        return known[offset]

    def _use(self, rule: Recurrence, stride: int, offset: int, place: int) -> list[fmpq_poly]:
        """The recurrence at stride n + offset, which is to be solved for its term at `place`."""
        coefficients = [p(X * stride + offset) for p in rule.coefficients]
        start = -((offset - rule.start) // stride)
        self.first = past_roots(coefficients[place], max(self.first, start))
        return coefficients

    def _solved(
        self, rule: Recurrence, stride: int, known: dict[int, Combination], offset: int, place: int
    ) -> Combination:
        coefficients = self._use(rule, stride, offset, place)
        return added(
            scaled(known[offset + i], RationalFunction(-p, coefficients[place]))
            for i, p in enumerate(coefficients)
            if i != place
        )

    def shifted(self, x: Combination) -> Combination:
        """At n + 1."""
        return added(
            scaled(multiplied(self.next[i] for i in monomial), c.at(X + 1))
            for monomial, c in x.items()
        )

    def recurrence(self, x: Combination) -> Recurrence:
        """That of a combination. It has the order 0 if the combination is 0 as such."""

        def shifts(x: Combination) -> Iterator[Combination]:
            while True:
                yield x
                x = self.shifted(x)

        # No shift has a later pole than these.
        for part in (x, *self.next):
            self.defined(part)
        return Recurrence.of(first_relation(shifts(x)), self.first)


def of_sum(*recurrences: Recurrence) -> Recurrence:
    """One that holds for every linear combination of sequences that have these recurrences."""
    ring = DifferenceRing(max(rule.start for rule in recurrences))
    return ring.recurrence(added([ring.term(i, rule, 1, 0) for i, rule in enumerate(recurrences)]))


def interlaced(recurrences: Sequence[Recurrence]) -> Recurrence:
    """That of the sequence a for which a(p n + r) has recurrences[r], with p of them in all."""
    period, spread = len(recurrences), []
    for r, rule in enumerate(recurrences):
        # This one holds for the sequence that is a on one residue class, and 0 on the others.
        coefficients = [fmpq_poly()] * (rule.order * period + 1)
        coefficients[::period] = [p((X - r) / period) for p in rule.coefficients]
        spread.append(Recurrence.of(coefficients, rule.start * period + r))
    if period == 1:
        return spread[0]
    return of_sum(*spread)


def with_right_side(coefficients: Sequence[fmpq_poly], start: int, right: Recurrence) -> Recurrence:
    """That of a, if for n >= start the sum of coefficients[i](n) a(n + i) obeys `right`."""
    composed = [fmpq_poly()] * (len(coefficients) + right.order)
    for j, q in enumerate(right.coefficients):
        for i, p in enumerate(coefficients):
            composed[i + j] += q * p(X + j)
    return Recurrence.of(composed, max(start, right.start))
