"""Linear differential equations for power series: from an algebraic equation, and to a recurrence.

They are written in the operator theta = x d/dx, which multiplies the coefficient of x^n by n. All
derivatives of an algebraic series y lie in the field that y generates over the rational functions.
That has a finite dimension, so they obey a linear relation (Comtet's method).

>>> equation = of_algebraic([fmpq_poly([1]), fmpq_poly([-1]), X])  # 1 - y + x y^2 = 0
>>> equation.recurrence().coefficients  # (n + 2) c(n + 1) = (4 n + 2) c(n)
((-4)*x + (-2), x + 2)
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import (
    Combination,
    RationalFunction,
    X,
    added,
    constant,
    first_relation,
    multiplied,
    scaled,
    unknown,
)
from combinatorics.exact.numbers import to_flint


class DifferentialEquation(NamedTuple):
    """The sum of `coefficients[i] * theta^i y` is the polynomial `right`."""

    coefficients: tuple[fmpq_poly, ...]
    right: fmpq_poly

    def recurrence(self) -> Recurrence:
        """That of the coefficients of y, which are taken to be 0 before that of x^0."""
        order = max(p.degree() for p in self.coefficients)
        columns = (fmpq_poly([p[order - i] for p in self.coefficients]) for i in range(order + 1))
        return Recurrence.of(
            (p(X + i) for i, p in enumerate(columns)), self.right.degree() + 1 - order
        )


def of_recurrence(rule: Recurrence, term: Callable[[int], int | Fraction]) -> DifferentialEquation:
    """That of the sum of term(n) x^n over n >= 0. Only the first terms are asked for."""
    order, degree = rule.order, max(p.degree() for p in rule.coefficients)
    moved = [p(X - i) for i, p in enumerate(rule.coefficients)]
    coefficients = tuple(fmpq_poly([p[d] for p in reversed(moved)]) for d in range(degree + 1))
    length = max(rule.start, 0) + order
    first = [to_flint(term(n)) for n in range(length)]
    right = fmpq_poly()
    for d, p in enumerate(coefficients):
        right += p * fmpq_poly([x * n**d for n, x in enumerate(first)])
    return DifferentialEquation(coefficients, right.truncate(length))


def _relation(y: Combination, theta: Callable[[Combination], Combination]) -> DifferentialEquation:
    def derivatives(y: Combination) -> Iterator[Combination]:
        while True:
            yield y
            y = theta(y)

    free, *coefficients = first_relation(chain([constant(1)], derivatives(y)))
    return DifferentialEquation(tuple(coefficients), -free)


class DifferentialRing:
    """Unknown series, each with theta of it as a combination of them all."""

    def __init__(self) -> None:
        self.thetas: list[Combination | None] = []

    def new(self) -> int:
        """The number of one more unknown. The caller puts theta of it into `thetas`.

        Until then nothing that has this unknown can be differentiated.
        """
        self.thetas.append(None)
        return len(self.thetas) - 1

    def solution(self, left: Sequence[fmpq_poly], right: Combination) -> Combination:
        """A series y for which the sum of left[i] theta^i y is `right`."""
        *lower, leading = left
        ys = [unknown(len(self.thetas) + i) for i in range(len(lower))]
        rest = added([right, *(scaled(y, -p) for p, y in zip(lower, ys, strict=True))])
        ys.append(scaled(rest, RationalFunction(1, leading)))
        self.thetas += ys[1:]
        return ys[0]

    def series(self, equation: DifferentialEquation) -> Combination:
        return self.solution(equation.coefficients, constant(equation.right))

    def theta(self, y: Combination) -> Combination:
        parts = [{monomial: c.theta() for monomial, c in y.items()}]
        for monomial, c in y.items():
            for place, i in enumerate(monomial):
                if (derivative := self.thetas[i]) is None:
                    raise Underivable("the derivatives of two series are given by each other")
                others = monomial[:place] + monomial[place + 1 :]
                parts.append(multiplied([{others: c}, derivative]))
        return added(parts)

    def equation(self, y: Combination) -> DifferentialEquation:
        return _relation(y, self.theta)


class _Field:
    """The rational functions with a root y of an irreducible polynomial. y is the unknown 0."""

    def __init__(self, polynomial: Sequence[fmpq_poly]) -> None:
        *lower, leading = polynomial
        self.degree = len(lower)
        self._highest = added(
            {(0,) * i: RationalFunction(-p, leading)} for i, p in enumerate(lower)
        )
        self.y = self.reduced(unknown(0))
        whole = added({(0,) * i: RationalFunction(p)} for i, p in enumerate(polynomial))
        by_x = self.reduced(added([{key: c.theta() for key, c in whole.items()}]))
        self._theta_y = self.product(scaled(by_x, -1), self._inverse(self._by_y(whole)))

    def reduced(self, z: Combination) -> Combination:
        while len(top := max(z, default=())) >= self.degree:
            lower = multiplied([{top[self.degree :]: z[top]}, self._highest])
            z = added([{key: c for key, c in z.items() if key != top}, lower])
        return z

    def product(self, y: Combination, z: Combination) -> Combination:
        return self.reduced(multiplied([y, z]))

    @staticmethod
    def _by_y(z: Combination) -> Combination:
        return {key[1:]: c * len(key) for key, c in z.items() if key}

    def _inverse(self, z: Combination) -> Combination:
        powers = [{(0,) * i: RationalFunction(1)} for i in range(self.degree)]
        *shares, whole = first_relation([*(self.product(y, z) for y in powers), constant(1)])
        return added(
            scaled(y, RationalFunction(-c, whole)) for c, y in zip(shares, powers, strict=True)
        )

    def theta(self, z: Combination) -> Combination:
        by_x = {key: c.theta() for key, c in z.items()}
        return added([by_x, self.product(self._by_y(z), self._theta_y)])


def of_algebraic(polynomial: Sequence[fmpq_poly]) -> DifferentialEquation:
    """That of a series y for which the sum of polynomial[i] y^i is 0. It must be irreducible."""
    field = _Field(polynomial)
    return _relation(field.y, field.theta)


def of_exponential(polynomial: Sequence[fmpq_poly]) -> DifferentialEquation:
    """That of a series E for which (theta E)/E is a root of this irreducible polynomial."""
    field = _Field(polynomial)

    def multiples() -> Iterator[Combination]:
        z = constant(1)
        while True:
            yield z
            z = added([field.theta(z), field.product(z, field.y)])

    return DifferentialEquation(tuple(first_relation(multiples())), fmpq_poly())
