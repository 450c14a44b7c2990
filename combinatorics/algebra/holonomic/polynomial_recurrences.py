"""A linear recurrence with polynomial coefficients, and the terms that follow from it.

Where the leading coefficient is 0 the recurrence says nothing about the next term. So the terms
that must be given reach past every whole root of it: they are those below `determined_from`.

>>> catalan = Recurrence.of([[-2, -4], [2, 1]], 0)  # (n + 2) c(n + 1) = (4 n + 2) c(n)
>>> catalan.determined_from
1
>>> from itertools import islice
>>> list(islice(catalan.continued([1]), 6)), catalan.term(30, [1])
([1, 2, 5, 14, 42, 132], 3814986502092304)
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import count

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from combinatorics.algebra.holonomic.rational_functions import X, past_roots, primitive
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.runtime import budget


@dataclass(frozen=True, eq=False)
class Recurrence:
    """The sum of `coefficients[i](n) * a(n + i)` is 0 for every n >= `start`.

    Make one with `of`. Its coefficients are then whole and coprime, and neither end is 0.
    """

    coefficients: tuple[fmpq_poly, ...]
    start: int

    @staticmethod
    def of(coefficients: Iterable[fmpq_poly | Sequence[int]], start: int) -> "Recurrence":
        """A common factor is cancelled, and the start moves past its whole roots."""
        given = [fmpq_poly(p if isinstance(p, fmpq_poly) else list(p)) for p in coefficients]
        used = [i for i, p in enumerate(given) if not p.is_zero()]
        kept = [p(X - used[0]) for p in given[used[0] : used[-1] + 1]]
        common = reduce(lambda x, y: x.gcd(y), kept)
        reduced = primitive([p // common for p in kept])
        return Recurrence(tuple(reduced), past_roots(common, start + used[0]))

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @cached_property
    def determined_from(self) -> int:
        """From this n on, each a(n) follows from the terms before it."""
        return past_roots(self.coefficients[-1], self.start) + self.order

    def shifted(self, by: int) -> "Recurrence":
        """That of a(n + by)."""
        return Recurrence(tuple(p(X + by) for p in self.coefficients), self.start - by)

    def from_on(self, start: int) -> "Recurrence":
        """The same, claimed for no n below `start`."""
        return Recurrence(self.coefficients, max(start, self.start))

    def continued(
        self, known: Sequence[int | Fraction], first: int = 0
    ) -> Iterator[int | Fraction]:
        """The terms after a(first), a(first + 1), ... in `known`, in one step each."""
        return map(from_flint, self.continued_in_flint(known, first))

    def continued_in_flint(self, known: Sequence[int | Fraction], first: int) -> Iterator[fmpq]:
        last = deque(self._last(known, first), maxlen=self.order)
        *lower, leading = self._whole
        for n in count(first + len(known) - self.order):
            total = sum((x * p(n) for p, x in zip(lower, last, strict=True)), fmpq())
            last.append(term := total / -leading(n))
            yield term

    def term(self, n: int, known: Sequence[int | Fraction], first: int = 0) -> int | Fraction:
        """One term a(n), from a(first), a(first + 1), ... in `known`, by binary splitting."""
        if not first <= n:
            raise ValueError(f"the terms begin at {first}")
        if n < first + len(known):
            return known[n - first]
        last = self._last(known, first)
        if not self.order:
            return 0
        matrix, divisor = self._steps(first + len(known) - self.order, n - self.order + 1)
        total = sum((x * matrix[self.order - 1, j] for j, x in enumerate(last)), fmpq())
        return from_flint(total / divisor)

    def _last(self, known: Sequence[int | Fraction], first: int) -> list[fmpq]:
        if first + len(known) < self.determined_from or len(known) < self.order:
            raise ValueError(f"the terms below n = {self.determined_from} must be given")
        return [to_flint(x) for x in known[len(known) - self.order :]]

    @cached_property
    def _whole(self) -> list[fmpz_poly]:
        return [p.numer() for p in self.coefficients]

    def _steps(self, low: int, high: int) -> tuple[fmpz_mat, fmpz]:
        """The matrix that takes the terms from a(low) on to those from a(high) on, as a fraction.

        The depth of the recursion is the logarithm of the number of steps.
        """
        if high - low == 1:
            *lower, leading = (p(low) for p in self._whole)
            matrix = fmpz_mat(self.order, self.order)
            for j, c in enumerate(lower):
                matrix[self.order - 1, j] = -c
                if j:
                    matrix[j - 1, j] = leading
            return matrix, leading
        if high - low > 256:
            budget.check()
        middle = (low + high) // 2
        (earlier, p), (later, q) = self._steps(low, middle), self._steps(middle, high)
        return later * earlier, p * q
