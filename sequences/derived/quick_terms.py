"""Compute the terms of a formula from what is derived for it, in about one step each.

On each residue class the formula is a sum of products of harmonic numbers, of factorials and
powers, and of sequences with recurrences. Each of these remembers where it was last asked, and goes
on from there. A far term comes by binary splitting.

>>> from combinatorics.language import parsed
>>> QuickTerms(parsed("sum(binomial(n, k)^2 for k in range(n + 1))", "n"), "n").term(30)
118264581564861424
"""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice

from flint import fmpq, fmpz

from combinatorics.algebra.closed_forms.forms import Generator, product
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import RationalFunction
from combinatorics.algebra.quotients import univariate
from combinatorics.exact.numbers import brief, fraction_total, from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import Node
from combinatorics.runtime import limits
from sequences.derived.terms.solutions import closed_solution
from sequences.derived.terms.summing import by_classes
from sequences.derived.terms.term_products import (
    DerivedSequence,
    TermProduct,
    recurrence_of,
    split,
    value_of,
)
from sequences.derived.terms.workspace import Workspace

_NEAR = 64  # steps, up to which going on is quicker than binary splitting
Factor = Callable[[int], fmpq]


class _Walker:
    """The terms of a sequence with a recurrence. `term` gives the first ones."""

    def __init__(self, recurrence: Recurrence, term: Callable[[int], Rational]) -> None:
        self._rule, self._term = recurrence, term
        self._known_to = max(recurrence.determined_from, recurrence.order)
        self._known = [term(n) for n in range(self._known_to - recurrence.order, self._known_to)]
        self._far: tuple[int, fmpq] = -2, fmpq()
        self._restart(self._known, self._known_to)

    def _restart(self, last: list[Rational], end: int) -> None:
        self._later: Iterator[fmpq] = self._rule.continued_in_flint(last, end - len(last))
        self._recent, self._end = dict[int, fmpq](), end

    def _split(self, n: int) -> Rational:
        limits.DERIVED_STEPS.enforce(n, f"cannot reach n = {brief(n)}")
        return self._rule.term(n, self._known, self._known_to - len(self._known))

    def __call__(self, n: int) -> fmpq:
        if n < self._known_to:
            return to_flint(self._term(n))
        if n not in self._recent and not self._end <= n < self._end + _NEAR:
            if n < self._known_to + _NEAR:
                self._restart(self._known, self._known_to)
            elif n == self._far[0] + 1:  # a list of terms has begun here
                self._restart([self._split(i) for i in range(n - self._rule.order, n)], n)
            else:
                self._far = self._far if n == self._far[0] else (n, to_flint(self._split(n)))
                return self._far[1]
        for value in islice(self._later, max(n + 1 - self._end, 0)):
            self._recent[self._end] = value
            self._recent.pop(self._end - _NEAR, None)
            self._end += 1
        return self._recent[n]


class _Harmonic:
    def __init__(self, generator: Generator) -> None:
        self._multiple, self._order = generator.c, generator.order
        self._last, self._value = 0, fmpq()

    def __call__(self, m: int) -> fmpq:
        n = m * self._multiple
        limits.DERIVED_STEPS.enforce(n, f"cannot reach the harmonic number of {brief(n)}")
        if n < self._last:
            self._last, self._value = 0, fmpq()
        if n == self._last + 1:
            self._value += fmpq(1, n**self._order)
        elif bottoms := [i**self._order for i in range(self._last + 1, n + 1)]:
            self._value += to_flint(fraction_total([1] * len(bottoms), bottoms))
        self._last = n
        return self._value


class QuickTerms:
    """For a lowered formula in one variable. All its parts must have recurrences."""

    def __init__(self, node: Node, variable: str) -> None:
        classes, self._first = by_classes(Workspace(), node, variable)
        self._shared: dict[Hashable, Factor] = {}
        self._classes = [[self._compiled(part) for part in products] for products in classes]
        has_terms = any(part.terms for products in classes for part in products)
        kind = "a recurrence with polynomial coefficients" if has_terms else "a closed form"
        self.method = f"{kind}, derived from the definition"

    def _compiled(self, part: TermProduct) -> tuple[RationalFunction, list[Factor]]:
        powers, function = split(part.factor)
        factors: list[Factor] = []
        for generator in [g for g in powers if g.kind == "harmonic"]:
            if (times := powers.pop(generator)) < 0:
                raise Underivable("a harmonic number is divided by")
            factors += [self._shared.setdefault(generator, _Harmonic(generator))] * times
        if powers:
            if (key := tuple(powers.items())) not in self._shared:
                whole = [TermProduct(product(powers))]
                self._shared[key] = _Walker(recurrence_of(whole, 0), lambda m: value_of(whole, m))
            factors.append(self._shared[key])
        for sequence, stride, offset, _ in part.terms:
            if sequence not in self._shared:
                self._shared[sequence] = _terms_of(sequence)
            factors.append(_at(self._shared[sequence], stride, offset))
        return function, factors

    def term(self, n: int) -> Rational | None:
        """None for an n below that from which the derivation holds."""
        m, r = divmod(n, len(self._classes))
        if m < self._first:
            return None
        top, bottom = fmpz(0), fmpz(1)  # only the whole sum is reduced, which takes the most time
        for function, factors in self._classes[r]:
            value = function.top(m) / function.bottom(m)
            for factor in factors:
                value *= factor(m)
            common = bottom.gcd(value.q)
            top = top * (value.q / common) + value.p * (bottom / common)
            bottom *= value.q / common
        return from_flint(fmpq(top, bottom))


def _terms_of(sequence: DerivedSequence) -> Factor:
    """By a polynomial on each residue class if it is one, since that reaches any n."""
    walker = _Walker(sequence.recurrence, sequence.term)
    if any(p.degree() > 0 for p in sequence.recurrence.coefficients):
        return walker
    try:
        classes, first, _ = closed_solution(sequence)
    except Underivable:
        return walker
    if not all(form.is_rational and form.bottom.is_one() for form in classes):
        return walker
    polynomials = [univariate(form.top) for form in classes]

    def term(n: int) -> fmpq:
        m, r = divmod(n, len(polynomials))
        return polynomials[r](m) if m >= first else walker(n)

    return term


def _at(walker: Factor, stride: int, offset: int) -> Factor:
    return lambda m: walker(stride * m + offset)
