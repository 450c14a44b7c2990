from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import InputError
from sequences import Regular

N = Regular.identity()
POPCOUNT = Regular.from_recurrence(lambda f, m: f(m // 2) + m % 2, [0, 1])
small = strategies.integers(0, 3)


def combined(below):
    """Each is a regular sequence beside a plain function that should equal it."""
    return strategies.one_of(
        strategies.builds(lambda x, y: (x[0] + y[0], lambda n: x[1](n) + y[1](n)), below, below),
        strategies.builds(
            lambda x, y: (x[0] * y[0] / 2, lambda n: Fraction(x[1](n) * y[1](n), 2)), below, below
        ),
        strategies.builds(
            lambda x: (x[0].partial_sums(), lambda n: sum(map(x[1], range(n)))), below
        ),
        strategies.builds(
            lambda x, p, q, e: (
                x[0]((p * N + q - 2) // 2**e),
                lambda n: x[1](m) if (m := (p * n + q - 2) >> e) >= 0 else 0,
            ),
            below,
            small,
            small,
            strategies.integers(0, 1),
        ),
    )


atoms = strategies.sampled_from(
    [
        (N, lambda n: n),
        (POPCOUNT, int.bit_count),
        (Regular(-2), lambda n: -2),
        (N * N % 8, lambda n: n * n % 8),
    ]
)
pairs = strategies.recursive(atoms, combined, max_leaves=2)


@given(pairs, pairs, small)
def test_operations_and_the_least_difference(x, y, start):
    assert [x[0](n) for n in range(14)] == [x[1](n) for n in range(14)]
    found = next((n for n in range(start, 40) if x[1](n) != y[1](n)), None)
    assert x[0].first_difference(y[0], start) == found


def test_a_difference_far_beyond_any_search():
    late = Regular(1)(N - (10**6 + 1))
    assert POPCOUNT.first_difference(POPCOUNT + late) == 10**6 + 1


@given(strategies.lists(strategies.integers(-3, 3), min_size=8, max_size=8))
def test_halving_recurrences(c):
    def step(f, m):
        return c[0] * f(m // 2) + c[1] * f((m + 1) // 2 + 1) + c[2] * m * m + c[3]

    table = c[4:]
    for m in range(4, 70):
        table.append(step(table.__getitem__, m))
    assert list(map(Regular.from_recurrence(step, c[4:]), range(70))) == table


@pytest.mark.parametrize(
    "bad",
    [
        lambda: Regular.from_recurrence(lambda f, m: f((m + 1) // 2), [0]),
        lambda: Regular.from_recurrence(lambda f, m: f(m - 1), [0, 1]),
        lambda: POPCOUNT(N * N),
        lambda: POPCOUNT(5 - N),
        lambda: N // 3,
        lambda: POPCOUNT % 2,
        lambda: bool(N),
    ],
)
def test_what_is_not_regular_is_refused(bad):
    with pytest.raises(InputError):
        bad()
