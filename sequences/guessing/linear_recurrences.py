"""Linear recurrences with constant or polynomial coefficients.

The shortest one with constant coefficients is found by the Berlekamp-Massey algorithm. Otherwise
each order is tried with polynomials of rising degree, and the fewest unknowns win.

>>> from sequences.guessing.guesses import called
>>> catalan = Source(called("f"), dict(enumerate([1, 1, 2, 5, 14, 42, 132, 429, 1430])))
>>> as_guess(catalan, linear_recurrence(catalan)).claim
'(n + 1)*f(n) == 2*(2*n - 1)*f(n - 1)'
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_mod_poly_ctx

from combinatorics.algebra.holonomic.rational_functions import past_roots, primitive
from combinatorics.exact.numbers import to_flint
from combinatorics.indices.fold import N
from combinatorics.language import Node, ScaledProduct, compared, factored
from sequences.guessing.combinations import (
    PRIME,
    STAGES,
    first_dependence,
    is_convincing,
    residue,
    rows_for,
)
from sequences.guessing.formula_parts import sum_of
from sequences.guessing.guesses import SPARE, Guess, Source, Values

MOST_EXCEPTIONS = 6  # first terms, after any zeros, that a recurrence may get wrong
_CONSTANT_ORDER = 100  # the highest; a recurrence takes twice as many terms, of 256 as a rule
_POLYNOMIAL_ORDER = 16  # the highest with polynomials, where each order is a search of its own


class LinearRecurrence(NamedTuple):
    """The sum of `coefficients[i](n) * f(n - i)`, plus `free(n)`, is 0 for n >= `start`."""

    coefficients: Sequence[fmpq_poly]
    free: fmpq_poly
    start: int
    confirmed: int

    @property
    def is_constant(self) -> bool:
        return all(p.degree() <= 0 for p in self.coefficients) and self.free.is_zero()

    def holds_at(self, n: int, f: Values) -> bool:
        if n - len(self.coefficients) + 1 not in f:
            return False
        parts = (p(n) * to_flint(f[n - i]) for i, p in enumerate(self.coefficients))
        return sum(parts, self.free(n)) == 0

    def from_earliest(self, f: Values) -> "LinearRecurrence":
        start = self.start
        while start - 1 in f and self.holds_at(start - 1, f):
            start -= 1
        return self._replace(start=start)


def as_guess(source: Source, recurrence: LinearRecurrence) -> Guess:
    def summand(p: fmpq_poly, *term: Node) -> ScaledProduct:
        c, factors = factored(p, "n")
        return c, [*factors, *term]

    leading, *others = recurrence.coefficients
    left = sum_of([summand(leading, source.at(N))])
    terms = [summand(-p, source.at(N - back)) for back, p in enumerate(others, 1)]
    equation = compared(left, "==", sum_of([*terms, summand(-recurrence.free)]))
    return Guess("linear recurrence", equation, "n", recurrence.start, recurrence.confirmed)


def linear_recurrence(source: Source) -> LinearRecurrence | None:
    """The one with constant coefficients, or else that with the fewest unknowns."""
    f = source.values
    first = next((n for n, x in f.items() if x), None)
    if first is None or not any([*f.values()][len(f) // 2 :]):
        return None
    terms = _RecurrenceSearch(f, first)
    return terms.with_constants() or next(terms.with_polynomials(), None)


class _RecurrenceSearch:
    """The terms of a sequence, of which that at `first` is the first one other than 0."""

    def __init__(self, f: Values, first: int) -> None:
        self.f, self.first, self.last = f, first, max(f)
        self.residues = {n: residue(x) for n, x in f.items()}

    def with_constants(self) -> LinearRecurrence | None:
        places = range(self.first, self.last + 1)[: 3 * _CONSTANT_ORDER]
        shortest = fmpz_mod_poly_ctx(PRIME).minpoly([self.residues[n] for n in places])
        length = shortest.degree()  # the terms that it needs to start; each factor x skips one
        order = shortest.reverse().degree()
        if not 0 < order <= _CONSTANT_ORDER or length - order > MOST_EXCEPTIONS:
            return None
        return self._fitted([(back, 0) for back in range(order, -1, -1)], self.first + length)

    def with_polynomials(self) -> Iterator[LinearRecurrence]:
        for most in STAGES:
            best = None
            for order, has_free, skipped in product(
                range(1, _POLYNOMIAL_ORDER + 1), (False, True), (0, 2)
            ):
                start = self.first + order + skipped
                backs: list[int | None] = [*range(order, -1, -1), *([None] if has_free else [])]
                room = min(most, self.last + 2 - start - SPARE)
                unknowns = [(back, power) for power in range(room) for back in backs][:room]
                if room <= len(backs) or (most > STAGES[0] and (skipped or room <= STAGES[0])):
                    continue
                if found := self._fitted(unknowns, start):
                    best, most = found, sum(len(p) for p in (*found.coefficients, found.free)) - 1
            if best:
                yield best

    def _fitted(
        self, unknowns: list[tuple[int | None, int]], start: int
    ) -> LinearRecurrence | None:
        """Each unknown is the factor of n^power * f(n - back), or of n^power alone."""
        rows = range(start, self.last + 1)
        window = rows[: rows_for(len(unknowns))]
        residues: dict[tuple[int | None, int], list[int]] = {}
        for back, power in unknowns:
            if power:
                residues[back, power] = [
                    n * x % PRIME for n, x in zip(window, residues[back, power - 1], strict=True)
                ]
            else:
                residues[back, 0] = [1 if back is None else self.residues[n - back] for n in window]

        def exact(j: int) -> list[fmpq]:
            back, power = unknowns[j]
            return [to_flint(1 if back is None else self.f[n - back]) * n**power for n in rows]

        if not window or not (found := first_dependence(list(residues.values()), exact)):
            return None
        polynomials = found.polynomials(unknowns)
        free = polynomials.pop(None, fmpq_poly())
        coefficients = [polynomials[back] for back in range(len(polynomials))]
        return self._if_convincing(coefficients, free, start, found.predicted)

    def _if_convincing(
        self, coefficients: list[fmpq_poly], free: fmpq_poly, start: int, predicted: int
    ) -> LinearRecurrence | None:
        """A common factor n - r only hides that the recurrence fails at r."""
        while coefficients and coefficients[-1].is_zero():
            coefficients.pop()
        if len(coefficients) < 2 or coefficients[0].is_zero():
            return None
        common = reduce(lambda p, q: p.gcd(q), coefficients, free)
        free, *rest = primitive([p // common for p in (free, *coefficients[::-1])])
        found = LinearRecurrence(rest[::-1], free, past_roots(common, start), predicted)
        found = found.from_earliest(self.f)
        if found.start - self.first - len(coefficients) >= MOST_EXCEPTIONS:
            return None
        terms = [x for n, x in self.f.items() if n >= self.first]
        return found if is_convincing(terms, predicted) else None
