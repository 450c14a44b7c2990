"""The coefficients of an algebraic series, by the recurrence that its equation implies.

That takes a few steps for each term, where Newton's iteration multiplies long series, and it gives
one far term without those before it.
"""

from collections.abc import Sequence

from flint import fmpq_poly

from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.series.growth import Exact
from combinatorics.algebra.series.polynomials import Exponents, Univariate
from combinatorics.algebra.series.truncated import EXACT, Truncated
from combinatorics.exact.numbers import DIGITS_PER_BIT, from_flint, to_flint
from combinatorics.runtime import budget, limits

_NEAR = 12000  # terms beyond the known ones, which are found in turn


def may_vanish(polynomial: Sequence[fmpq_poly], series: Truncated) -> bool:
    """Whether the known terms allow that the sum of polynomial[i] * series^i is 0."""
    total = series.ring.constant(0)
    for coefficient in reversed(polynomial):
        total = total * series + Truncated(series.ring, Univariate(coefficient), 0, EXACT)
    return not total.has_terms


class ByRecurrence:
    """A power series in one variable, from a recurrence and enough `first_terms` to start it.

    Both are those of x^pole times the series.
    """

    precision = EXACT

    def __init__(self, recurrence: Recurrence, first_terms: Sequence[Exact], pole: int) -> None:
        self._recurrence, self._known, self._pole = recurrence, list(first_terms), pole
        self._next = recurrence.continued(first_terms)
        self._room = min(limits.SERIES_BYTES.most, limits.memory().most // 4)
        self._reach = _NEAR  # it grows with the work on far terms, lest that be done too often

    def coefficient(self, exponents: Exponents) -> Exact:
        n, known = exponents[0] + self._pole, self._known
        if n < 0:
            return 0
        while len(known) <= n < len(known) + self._reach and self._room > 0:
            if len(known) % 256 == 0:
                budget.check()
            known.append(term := next(self._next))
            self._room -= 32 + (term.numerator.bit_length() + term.denominator.bit_length()) // 8
        if n < len(known):
            return known[n]
        if all(p.degree() <= 0 for p in self._recurrence.coefficients):
            return self._by_powers(n)
        limits.FAR_COEFFICIENT.enforce(
            n * self._recurrence.order, "this coefficient lies too far out"
        )
        self._reach += n // 8
        return self._recurrence.term(n, known)

    def _by_powers(self, n: int) -> Exact:
        """With constant coefficients, x^n modulo their polynomial combines the last terms."""
        modulus = fmpq_poly([p[0] for p in self._recurrence.coefficients])
        first, power = len(self._known) - self._recurrence.order, fmpq_poly([1])
        for digit in bin(n - first)[2:]:
            budget.check()
            power = (power * power).left_shift(int(digit)) % modulus
            bits = max(power.numer().height_bits(), power.denom().bit_length())
            limits.COUNT_DIGITS.enforce(bits * DIGITS_PER_BIT, "too large a coefficient")
        last = map(to_flint, self._known[first:])
        return from_flint(sum(power[i] * term for i, term in enumerate(last)))
