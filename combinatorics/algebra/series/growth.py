"""Sums of terms c * k^d * b^k, and a test that one is never negative from some k on.

They bound the order of the k-th term of an infinite sum or product of power series.

>>> k = Growth.of_k()
>>> excess = Growth.exponential(2) - k * k
>>> excess.is_nonnegative_from(3), excess.is_nonnegative_from(8), excess.is_unbounded
(False, True, True)
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import comb

Exact = int | Fraction
Term = tuple[tuple[Exact, int], Exact]  # (b, d), c


class Growth:
    """A function of k. Every base b is positive."""

    def __init__(self, terms: Iterable[Term] = ()) -> None:
        total: dict[tuple[Exact, int], Exact] = defaultdict(int)
        for key, factor in terms:
            total[key] += factor
        self.terms = {key: factor for key, factor in total.items() if factor}

    @classmethod
    def of(cls, value: "Growth | Exact") -> "Growth":
        return value if isinstance(value, Growth) else cls([((1, 0), value)])

    @classmethod
    def of_k(cls) -> "Growth":
        return cls([((1, 1), 1)])

    @classmethod
    def exponential(cls, base: Exact) -> "Growth":
        return cls([((base, 0), 1)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Growth | Exact) and self.terms == Growth.of(other).terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: "Growth | Exact") -> "Growth":
        return Growth([*self.terms.items(), *Growth.of(other).terms.items()])

    def __sub__(self, other: "Growth | Exact") -> "Growth":
        return self + other * -1

    def __mul__(self, other: "Growth | Exact") -> "Growth":
        return Growth(
            ((base * other_base, degree + other_degree), factor * other_factor)
            for (base, degree), factor in self.terms.items()
            for (other_base, other_degree), other_factor in Growth.of(other).terms.items()
        )

    def __call__(self, k: int) -> Exact:
        return sum(
            c * k**d * (b**k if k >= 0 else Fraction(b) ** k) for (b, d), c in self.terms.items()
        )

    def as_number(self) -> Exact | None:
        return self.terms.get((1, 0), 0) if set(self.terms) <= {(1, 0)} else None

    def as_line(self) -> tuple[Exact, Exact] | None:
        """The slope and the value at 0, if it is linear."""
        if set(self.terms) <= {(1, 0), (1, 1)}:
            return self.terms.get((1, 1), 0), self.terms.get((1, 0), 0)
        return None

    @property
    def is_unbounded(self) -> bool:
        """Whether it tends to infinity."""
        fastest = max(self.terms, default=(1, 0))
        return fastest > (1, 0) and self.terms[fastest] > 0

    def _next(self) -> "Growth":
        """Its value at k + 1."""
        return Growth(
            ((base, i), factor * base * comb(degree, i))
            for (base, degree), factor in self.terms.items()
            for i in range(degree + 1)
        )

    def is_nonnegative_from(self, first: int) -> bool:
        """True only if no value from k = first on is negative.

        By induction it is enough that f(first) >= 0 and that f(k+1) - b*f(k) is never negative. For
        the least base b of f that is a simpler function, which is tested in the same way.
        """
        rest = self
        while rest.terms:
            if rest(first) < 0:
                return False
            rest = rest._next() - rest * min(rest.terms)[0]
        return True
