"""Moments and counts in closed form."""

import pytest

from proofs.provers.portfolio import PROVERS
from tests.proofs.outcomes import outcome, provers_in

DEFINE = [
    "r(n) = double_factorial(2*n - 2)/double_factorial(2*n - 3)",
    "h(n) = 0 if n == 0 else h(n - 1) + 1/n",
    "odd(n) = 1 if n < 3 else (2*n - 3)*odd(n - 1)",
    "late=a + b + (a == 30)",
    "hole=a + b + 0/(a - b - 20)",
]


def verdict(claim, start=1):
    folders = "finite_cases", "reductions", "closed_forms", "two_regular", "generating_functions"
    return outcome(provers_in(*folders), claim, start, DEFINE)


@pytest.mark.parametrize(
    "claim",
    [
        "variance_yule_sackin(n) == 7*n^2 - 4*n^2*harmonic(n, 2) - 2*n*h(n) - n",
        "mean_yule_sackin(n) == 2*n*sum(1/j for j in range(2, n + 1))",
        "mean_yule_colless(n) == n*(harmonic(floor(n/2)) - 1) + n % 2",
        "mean_yule_cherries(n) == (n/3 if n > 2 else n - 1)",
        "mean_yule_depth_variance(n) == 2*(n + 1)*harmonic(n)/n + 1/n - 5",
        "mean(b2(T) for T in ranked(n)) == harmonic(n - 1)",
        "mean_uniform_b2(n) == 3*(n - 1)/(n + 1)",
        "mean_uniform_sackin(n) == n*(r(n) - 1) == 4^(n - 1)/catalan(n - 1) - n",
        "mean((sackin(T) - mean_yule_sackin(n))^2 for T in ranked(n)) == variance_yule_sackin(n)",
        "sum(sackin(T) for T in ordered(n)) == 4^(n - 1) - binomial(2*n - 2, n - 1)",
        "count(T for T in labelled(n)) == odd(n) == product(2*i - 1 for i in range(1, n))",
        "count(T for T in ranked(n)) == factorial(n)*factorial(n - 1)/2^(n - 1)",
        "count(T for T in ordered(n) if T == caterpillar(n)) == (2^n/4 if n > 1 else 1)",
        "mean_yule_colless(n) <= mean_yule_sackin(n) <= mean_uniform_sackin(n)",
        "0 <= variance_yule_sackin(n) < n^2/2 and mean_uniform_sackin(n)^2 < 4*n^3",
        "1.38*n*log2(n) - n <= mean_yule_sackin(n) <= 1.39*n*log2(n)",
        "caterpillar_b2(n) == 2 - 4/2^n and caterpillar_b1(n + 1) == harmonic(n - 1)",
        pytest.param("count_min_sackin(2^(n + 1) + 3) == n*(n + 1)/2", marks=pytest.mark.slow),
    ],
)
def test_proved(claim):
    assert verdict(claim) == "proved"


@pytest.mark.parametrize(
    ("claim", "start", "found"),
    [
        ("variance_yule_cherries(n) == 2*n/45", 4, (4, True)),
        ("mean_uniform_sackin(n) <= 2*n*harmonic(n)", 1, (25, True)),
        ("variance_yule_sackin(n) < 0.4*n^2", 1, (528, True)),
        ("mean_yule_sackin(n) == 2*n*(harmonic(n) - 1) + (n > 10^3)", 1, (1001, True)),
        ("mean_yule_late(n) == mean_yule_sackin(n)", 1, (31, True)),
        ("2^n > n^20", 2, (2, True)),
    ],
)
def test_refuted(claim, start, found):
    assert verdict(claim, start) == found


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "claim",
    [
        "mean_yule_sackin(n) <= 60*n",
        "mean_uniform_sackin(n)^2 <= 3.1415*n^3",
        "mean_uniform_b2(n) < 3 - 1/10^30",
        "mean_yule_hole(n) == mean_yule_sackin(n)",
        "mean_yule_sackin(n)*(n - 500)/(n - 500) == 2*n*(harmonic(n) - 1)",
        "mean_yule_sackin(n) <= 1.38*n*log2(n)",
        "harmonic(999 - n) >= 0",
        "log2(n)*log2(n) >= 0",
        "log2(3)*log2(3)*n >= 0",
        "(1/(n - 5000))^0 == 1",
        "harmonic(n, 2) < 1.64493",
        "count_min_sackin(2^(n + 1) + 3) == n*(n + 1)/2 + (n > 999)",
    ],
)
def test_what_is_false_or_undefined_for_a_large_n_is_not_proved(claim):
    assert verdict(claim) != "proved"


def test_a_logarithm_of_zero_is_not_bounded_away():
    assert outcome(provers_in("closed_forms", "logarithm_bounds"), "log2(n - 1) >= -2") is None


def test_a_mean_lies_between_the_extremes():
    assert outcome(PROVERS, "mean_shapes_height(n) < n") == "proved"
    assert outcome(PROVERS, "mean_shapes_height(n) != 10^6 + 1/2") is None
