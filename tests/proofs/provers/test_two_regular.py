"""The prover of claims about 2-regular sequences, and the mathematics under it."""

from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies

from combinatorics.algebra.regular.automata import POPCOUNT, N, composed, floor, power
from combinatorics.algebra.regular.failures import Failure
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.inequalities import not_negative
from combinatorics.algebra.regular.sequence import NotRegular, shifted
from combinatorics.algebra.regular.signs import BIT_LENGTH, signs
from tests.proofs.outcomes import outcome, provers_in

DEFINE = [
    "merge(n) = 0 if n == 1 else merge(floor(n/2)) + merge(ceil(n/2)) + n - 1",
    "josephus(n) = 1 if n == 1 else 2*josephus(n/2) - 1 if n % 2 == 0 else 2*josephus(n//2) + 1",
    "stern(n) = n if n < 2 else stern(n//2) + n % 2*stern((n + 1)//2)",
    "f(n) = max(n - 1, 0) if n <= 2 else f(n//2) + f((n + 1)//2)",
    "g(n) = f(f(n))",
    "x(n) = 1 if n == 1 else y(n//2) + x(n - n//2)",
    "y(n) = 0 if n == 1 else x(n//2) + y(n - n//2)",
    "late(n) = 0 if n == 0 else late(n//2) + n % 2 + (n == 777)",
    "loop(n) = 0 if n < 500 else loop(n)",
    "hole(n) = 0 if n == 0 else hole(n//2) + 0/(n - 999)",
    "gould(n) = 2^(popcount(n + 1) - 1)",
    "parts(n) = 1 if n == 0 else parts(n//2) if n % 2 == 1 "
    "else sum(parts(k) for k in range(n//2 + 1))",
    "joins(n) = 1 if n < 2 else joins(n//2)^2 if n % 2 == 1 else 2*joins(n//2)*joins(n//2 - 1)",
    "ahead(n) = 0 if n < 500 else sum(ahead(k) for k in range(n + 1))",
    "takagi(n) = 0 if n < 2 else takagi(n//2) + takagi(n//2 - 1) + 1 if n % 2 == 0 "
    "else 2*takagi(n//2)",
    "G(x) = (1 + x)^2*G(x^2) + x^2/(1 - x^2); G(0) = 0",
    "strahler(T) = 0 if n == 1 else max(strahler(L), strahler(R)) + (strahler(L) == strahler(R))",
]


def verdict(claim, start=1):
    return outcome(provers_in("decision", "logarithm_bounds"), claim, start, DEFINE)


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "claim",
    [
        "mb_colless(n) < 2^ceil_log2(n)/3",
        "mb_colless(n)/n < 1/2",
        "mb_colless(n) == mb_colless(3*2^floor_log2(n) - n)",
        "mb_colless(n) <= echelon_colless(n)",
        "abs(mb_colless(n + 1) - mb_colless(n)) <= floor_log2(n)",
        "iff(mb_colless(n) == 0, popcount(n) == 1)",
        "mb_colless(2^(n + 1) + 1) == n + 1",
        "merge(n) == n*ceil_log2(n) - 2^ceil_log2(n) + 1",
        "josephus(n) == 2*(n % 2^floor_log2(n)) + 1",
        "iff(stern(n) % 2 == 0, n % 3 == 0)",
        "x(n) + y(n) == n",
        "g(n + 1 - g(n + 1)) == g(n + 1 - g(n + 1 - g(n + 1 - g(n + 1))))",
        "sum((-1)^popcount(3*i) for i in range(n)) > 0",
        "sum(valuation(i, 2) for i in range(2, n + 1, 2)) == n - popcount(n)",
        "gfb_cherries(n) == n//2 and echelon_symmetry_nodes(n) == popcount(n) - 1",
        "strahler(mb(n)) == floor_log2(n) and mb_depth_variance(n) <= 1/4",
        "n*log2(n) <= mb_sackin(n)",
        "stern(n) == sum(binomial(n - k - 1, k) % 2 for k in range((n - 1)//2 + 1))",
        "gould(n) == sum(binomial(2*(n + 1), k) % 2 for k in range(n + 1))",
        "sum(binomial(n + k, n - k) % 2 for k in range(n + 1)) == stern(2*n + 1)",
        "sum(popcount(k)*(n - k) for k in range(n)) == sum(A000788(k) for k in range(n))",
        "sum(popcount(n - k) - popcount(k) for k in range(1, n)) == 0",
        "sum(n//2^k for k in range(1, n + 1)) == n - popcount(n)",
        "sum(floor(n/2^k) % 2 for k in range(floor_log2(n) + 1)) == popcount(n)",
        "parts(n) % 2 == (n % 7 == 0 or n % 7 == 1 or n % 7 == 3 or n % 7 == 6)",
        "valuation(joins(n), 2) == takagi(n)",
        "joins(n) == 2^takagi(n)",
        "2^mb_colless(2*n + 1) == 2*2^mb_colless(n + 1)*2^mb_colless(n)",
        "valuation(catalan(n), 2) == popcount(n + 1) - 1",
        "[x^n] (1/(1 - x))*Sum_{k>=0} x^(2^k)/(1 + x^(2^k)) == popcount(n)",
        "[x^n] x*Product_{k>=0} (1 + x^(2^k) + x^(2^(k + 1))) == stern(n)",
        "[x^n] Sum_{k>=1} k*x^(2^k)/(1 + x^(2^k))/(1 - x) == Sum_{k=0..n} k*(n//2^k % 2)",
        "[x^n] G(x) == takagi(n)",
        "mb_sackin(n) <= n*log2(n) + 0.1*n",
    ],
)
def test_proved(claim):
    assert verdict(claim) == "proved"


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("claim", "n"),
    [
        ("mb_colless(n) <= 0.499999*n", 699051),
        ("popcount(n) < 40", 2**40 - 1),
        ("popcount(n) != 9 or n % 2 == 1", 2**10 - 2),
        ("mb_sackin(n) < 25*n", 2**25),
        ("late(n) == popcount(n)", 777),
        ("mb_sackin(2^n) <= 30*2^n", 31),
        ("max(popcount(n), valuation(n, 2) + 9) < 20", 2**11),
        ("n*n != 10^6", 1000),
        ("sum(binomial(n, k) % 2 for k in range(n + 1)) < 2^30", 2**30 - 1),
        ("[x^n] Sum_{k>=0} x^(2^k)/(1 - x^(2^k)) <= 25", 2**25),
        ("[x^n] G(x) == takagi(n) + (n == 10^6)", 10**6),
        ("sum(n//2^k % 2 for k in range(n)) < 33", 2**33 - 1),
        ("valuation(factorial(n), 2) > n - 22", 2**22 - 1),
    ],
)
def test_refuted_at_the_least_n(claim, n):
    assert verdict(claim) == (n, True)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "claim",
    [
        "loop(n) == 0",
        "hole(n) == 0",
        "(n - 999)/(n - 999) == 1",
        "popcount(999 - n) >= 0",
        "0/(n - 999) == 0 or n == 999",
        "popcount(n/2 + (n < 999)*n/2) >= 0",
        "sum(1 for i in range(n, 999)) == 999 - n",
        "height(fully_balanced(n if n > 99 else 1)) >= 0",
        "mb_sackin(n) <= n*log2(n) + 0.08*n",
        "popcount(n^2) < 50",
        "ahead(n) == 0",
        "joins(n) == 2^(takagi(n) + (n == 999))",
        "2^(n/2 + (n < 999)*n/2) >= 1",
        "ahead(n) % 2 == 0",
        "sum(binomial(999 - n, k) % 2 for k in range(n)) <= 1000",
        "sum(n//2^k % 2 for k in range(40)) == popcount(n)",
        "valuation(binomial(999, n), 2) >= 0",
        "valuation(2^(999 - n), 2) == 999 - n",
        "[x^n] Sum_{k>=0} x^(2^k)/(1 - x) + x^(10^6) == floor_log2(n) + 1",
    ],
)
def test_what_is_false_or_undefined_for_a_large_n_is_not_proved(claim):
    assert verdict(claim) != "proved"


def test_remainders_of_a_recurrence_that_calls_a_fraction():
    rule = "h(n) = n if n < 5 else h(13/3)^2 if n < 16 else h(n//2)"  # 169/9 from n = 5 on
    assert outcome(provers_in("decision"), "n < 1000 or h(n) % 2 == 1/9", 1, [rule]) != "proved"


def test_a_users_index_with_a_built_in_name_has_no_derived_polynomial():
    provers, claim = provers_in("two_regular"), "count_min_colless(2^n + 1) == 1"
    assert outcome(provers, claim, 100) == "proved"
    assert outcome(provers, claim, 100, ["colless = 1"]) is None


def test_doubly_exponential_terms_get_no_fit():
    with pytest.raises(NotRegular, match="too fast"):
        fitted([lambda n: n and 2**2 ** (n.bit_length() - 1)], lambda fits: None)


def test_a_late_start():
    assert verdict("popcount(n) <= floor_log2(n) + 1", 10**4) == "proved"
    assert verdict("popcount(n) < 20", 10**4) == (2**20 - 1, True)
    assert not_negative(BIT_LENGTH - 14, 8192).zero_before == 8192
    assert not_negative(N - 8193, 8192) == (8192, True)


small = strategies.integers(-3, 3)


@pytest.mark.heavy
@settings(max_examples=8)
@given(small, small, small, strategies.integers(1, 5), strategies.integers(3, 2**70))
def test_operations_against_their_definitions(p, q, r, k, large):
    def inner(n):
        return p * n + q * 2 ** (n - 1).bit_length() * (n > 0) + r

    top = shifted(power(2, BIT_LENGTH), -1)
    found = composed(POPCOUNT, p * N + q * top + r), floor((N * N + p * POPCOUNT) / k)
    for n in (*range(20), large):
        assert found[0](n) == max(inner(n), 0).bit_count()
        assert found[1](n) == (n * n + p * n.bit_count()) // k
        assert power(Fraction(k, 2), POPCOUNT)(n) == Fraction(k, 2) ** n.bit_count()
    sign = signs(POPCOUNT - k, 0)
    assert sign(large) == (large.bit_count() > k) - (large.bit_count() < k)


@settings(max_examples=10)
@given(strategies.lists(small, min_size=4, max_size=4), strategies.integers(0, 40))
def test_inequalities_against_brute_force(c, slack):
    def term(n):
        return (
            c[0] * n.bit_count()
            + c[1] * n.bit_length()
            + c[2] * (3 * n).bit_count()
            + c[3] * (n % 2)
            + slack
        )

    sequence = c[0] * POPCOUNT + c[1] * BIT_LENGTH + c[2] * POPCOUNT(3 * N) + c[3] * (N % 2) + slack
    found = not_negative(sequence, 1)
    patterns = [int(digits * 60, 2) for digits in ("1", "10", "100", "110")] + [2**200]
    failures = [n for n in (*range(1, 3000), *patterns) if term(n) < 0]
    if isinstance(found, Failure):
        assert term(found.n) < 0
        assert not found.least or all(n >= found.n for n in failures)
    else:
        assert not failures


@pytest.mark.heavy
@settings(max_examples=8)
@given(strategies.lists(strategies.integers(0, 2), min_size=4, max_size=4), small)
def test_recurrences_against_brute_force(c, slope):
    table = [0, c[3]]
    for n in range(2, 600):
        table.append(c[0] * table[n // 2] + c[1] * table[n - n // 2] + c[2] * (n % 2))
    rule = f"h(n) = {c[3]} if n == 1 else {c[0]}*h(n//2) + {c[1]}*h(n - n//2) + {c[2]}*(n % 2)"
    first = next((n for n in range(1, 600) if table[n] > slope * n + 20), None)
    found = outcome(provers_in("decision"), f"h(n) <= {slope}*n + 20", 1, [rule])
    assert found == (first, True) if first else found in ("proved", None) or found[0] >= 600
