"""Corollary 2: the number of minima, from the sum rule and the product rule."""

from collections.abc import Iterator

from combinatorics.exact.numbers import series
from proofs.library.minima import least_value_halves
from proofs.library.splits import (
    in_m,
    minima_are_the_joins_of_minima_over_m,
    optimal_splits_are_colless_or_echelon,
)
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import Quantity, World, minima_with_smaller_part


def _unequal_joins(b: int, I: Quantity, n: int) -> int:
    return I.minima(n - b) * I.minima(b) if in_m(I.world, n - b, b) else 0


def _equal_joins(x: int) -> int:
    """The paper's C(x, 2) + x: two different trees, or one tree twice."""
    return x * (x - 1) // 2 + x


@fact()
def minima_at_a_split_are_pairs_of_minima(w: World, a: int, b: int) -> Truth:
    """Let `a >= b >= 1`, and let `x` and `y` count the minima of `delta_cs` with `a` and `b`
    leaves. Those with the root split (`a`, `b`) number `binomial(x, 2) + x` if `a == b`; else `x*y`
    if `in_M(a, b)`; else 0. The product rule is taken as given."""
    w.assume(a >= b >= 1)
    I = w.delta_cs
    return I.minima_at(a, b) == (
        _unequal_joins(b, I, a + b) if a > b else _equal_joins(I.minima(a))
    )


@minima_at_a_split_are_pairs_of_minima.proof()
def _(w: World, a: int, b: int) -> Hints:
    yield from map(minima_are_the_joins_of_minima_over_m, w.exceptions(w.delta_cs, a, b))
    yield from (least_value_halves(w.delta_cs, a + b), optimal_splits_are_colless_or_echelon(a, b))


@fact()
def minima_at_unequal_splits_add_up(w: World, m: int, n: int) -> Truth:
    """For `0 <= 2*m < n`, the minima of `delta_cs` with `n` leaves and `b <= m` number the sum of
    `count_min_delta_cs(n - b)*count_min_delta_cs(b)` over the `b <= m` with `in_M(n - b, b)`."""
    w.assume(0 <= 2 * m < n)
    I = w.delta_cs
    return series(minima_with_smaller_part, m, I, n) == series(_unequal_joins, m, I, n)


@minima_at_unequal_splits_add_up.proof(induction="m")
def _(w: World, m: int, n: int) -> Hints:
    yield from (hypothesis(m - 1, n), minima_at_a_split_are_pairs_of_minima(n - m, m))


def _sizes(w: ConcreteWorld) -> Iterator[tuple[int]]:
    return ((n,) for n in range(1, min(w.reach, 256) + 1))


@fact(cases=_sizes, scope="values to n = 256")
def count_of_minima_obeys_its_recurrence(w: World, n: int) -> Truth:
    """Write `A(n)` for `count_min_delta_cs(n)`. Then `A(1) == 1`. For `n >= 2`, `A(n)` is the sum
    of `A(a)*A(b)` over the splits of `n` with `a > b` and `in_M(a, b)`, plus
    `binomial(A(n/2), 2) + A(n/2)` if `n` is even. The sum rule is taken as given."""
    w.assume(n >= 1)
    I = w.delta_cs
    if n == 1:
        return I.minima(n) == 1
    equal = _equal_joins(I.minima(n // 2)) if n % 2 == 0 else 0
    return I.minima(n) == series(_unequal_joins, (n - 1) // 2, I, n) + equal


@count_of_minima_obeys_its_recurrence.proof()
def _(w: World, n: int) -> Hints:
    yield minima_at_unequal_splits_add_up((n - 1) // 2, n)
    yield minima_at_a_split_are_pairs_of_minima(n // 2, n // 2)
