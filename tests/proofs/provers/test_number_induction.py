"""Induction on n for recurrences that are not linear."""

import pytest
from hypothesis import given, settings, strategies

from tests.proofs.outcomes import outcome, provers_in

OURS = provers_in("finite_cases", "number_induction")
DEFINE = [
    "F(n) = n if n < 2 else F(n - 1) + F(n - 2)",
    "sylvester(n) = 2 if n == 0 else sylvester(n - 1)^2 - sylvester(n - 1) + 1",
    "planted(n) = 1 if n < 2 else planted(n - 1)*sum(planted(i) for i in range(n - 1)) "
    "+ planted(n - 1)*(planted(n - 1) + 1)/2",
    "plane(n) = 1 if n == 0 else 2*plane(n - 1)*sum(plane(i) for i in range(n - 1)) "
    "+ plane(n - 1)^2",
    "heron(n) = 2 if n == 0 else (heron(n - 1) + 2/heron(n - 1))/2",
    "G(n) = 0 if n == 0 else n - G(G(n - 1))",
    "pascal(n, k) = 1 if k == 0 or k == n else pascal(n - 1, k - 1) + pascal(n - 1, k)",
    "late(n) = 1 if n == 0 else late(n - 1)^2 + (n == 500)",
    "pole(n) = 1 if n == 0 else pole(n - 1)^2 + 0/(n - 500)",
    "loop(n) = 1 if n < 500 else loop(n)",
    "ahead(n) = 1 if n < 500 else ahead(n + 1)",
    "down(n) = 500 if n == 0 else down(n - 1) - 1",
    "half(n) = 1 if n < 500 else half(n - 1)/2",
    "gap(n, k) = 1 if k == 0 or (k == n and n != 500) else gap(n - 1, k - 1)*gap(n - 1, k)",
]


def verdict(claim, start=1):
    return outcome(OURS, claim, start, DEFINE)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "claim",
    [
        "F(n + 1)*F(n - 1) - F(n)^2 == (-1)^n",
        "F(n) < 2^n",
        "sum(F(i)^2 for i in range(n + 1)) == F(n)*F(n + 1)",
        "sylvester(n) == 1 + product(sylvester(i) for i in range(n))",
        "sum(1/sylvester(i) for i in range(n)) == 1 - 1/(sylvester(n) - 1)",
        "planted(n + 1) == planted(n)*(planted(n)/planted(n - 1) "
        "+ (planted(n) + planted(n - 1))/2)",
        "plane(n + 1) == plane(n)^2 + plane(n) + plane(n)*isqrt(4*plane(n) - 3)",
        "heron(n)^2 > 2",
        "G(n) <= n",
        "0 <= k <= n implies pascal(n, k) >= 1",
        "0 <= k <= n implies pascal(n, k) <= 2^n",
        "n <= 25 implies F(n) < 10^5",
    ],
)
def test_proved(claim):
    assert verdict(claim) == "proved"


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "claim",
    [
        "late(n) == 1",
        "pole(n) == 1",
        "loop(n) == 1",
        "ahead(n) == 1",
        "down(n) >= 0",
        "1/down(n) == 1/(500 - n)",
        "isqrt(down(n))^2 <= 500",
        "half(n) == floor(half(n))",
        "F(n) < 10^100",
        "F(n) > 1.6^n/3 and F(n) < 1000*1.618^n",
        "F(n + 1)*F(n - 1) - F(n)^2 == (-1)^n + (n == 500)",
        "sum(1/(i - 500) for i in range(n)) <= 0",
        "0 <= k <= n implies gap(n, k) == 1",
        "0 <= k <= n + (n > 500) implies pascal(n, k) >= 1",
        "0 <= k <= n implies pascal(n, k) < 10^100",
        "n <= 26 implies F(n) < 10^5",
    ],
)
def test_what_is_false_or_undefined_for_a_large_n_is_not_proved(claim):
    assert verdict(claim) != "proved"


@settings(max_examples=5)
@given(*[strategies.integers(-2, 3)] * 3, strategies.integers(0, 300))
def test_bounds_against_brute_force(p, q, r, bound):
    terms = [1]
    for n in range(1, 700):
        terms.append(max(p * terms[-1], q * n) + r)
    rule = f"h(n) = 1 if n == 0 else max({p}*h(n - 1), {q}*n) + {r}"
    if outcome(OURS, f"h(n) <= {bound} + n", 0, [rule]) == "proved":
        assert all(term <= bound + n for n, term in enumerate(terms))
