"""Identities between counts of trees, coefficients, recurrences and sums; and false ones."""

import pytest

from proofs.conjectures.claim import Claim
from proofs.core.argument import Stuck
from proofs.core.goal import Attempt
from proofs.provers.portfolio import PROVERS
from proofs.provers.shared.normal_form import normal
from tests.proofs.outcomes import outcome, provers_in

OURS = provers_in("closed_forms", "generating_functions", "two_levels", "yule_bounds")
DEFINE = [
    "strahler(T) = 0 if n == 1 else max(strahler(L), strahler(R)) + (strahler(L) == strahler(R))",
    "million=n == 10^6",
    "forty=n == 40",
    "hole=0/(n - 1000)",
    "w(n) = 1 if n == 1 else"
    " (sum(w(i)*w(n - i) for i in range(1, n)) + (w(n//2) if n % 2 == 0 else 0))/2",
    "segner(n) = 1 if n == 0 else sum(segner(i)*segner(n - 1 - i) for i in range(n))",
    "slip(n) = 1 if n == 0 else sum(slip(i)*slip(n - 1 - i) for i in range(n)) + (n == 70)",
    "circle(n) = 1 if n < 40 else sum(circle(i)*circle(n - i) for i in range(n))",
    "apery(n) = sum(binomial(n, k)^2*binomial(n + k, k)^2 for k in range(n + 1))",
    "schroeder(n) = n if n < 2 else (1 if n == 2 else (n + 1)*schroeder(n - 1)"
    " + 2*sum(binomial(n - 1, k)*schroeder(k)*schroeder(n - k) for k in range(2, n - 1)))",
    "zigzag(0) = 1; zigzag(2n) = zigzag(2n - 1) + zigzag(2n - 2); zigzag(1) = 1;"
    " zigzag(2n + 1) = 2*zigzag(2n)",
    "p(n) = 1 if n == 1 else p(n - 1) + q(n); q(n) = 1 if n == 1 else q(n - 1) + p(n - 1)",
    "pole(n) = 0 if n < 2 else (pole(n - 1) + pole(n - 2))/(n - 700)",
    *(
        f"{name}(n) = 0 if n == 1 else sum(2*{name}(i)*catalan(n - i - 1)"
        f" + {toll}*catalan(i - 1)*catalan(n - i - 1) for i in range(1, n))"
        for name, toll in (("gaps", "abs(n - 2*i)"), ("capped", "min(30, abs(n - 2*i))"))
    ),
    "Motzkin(x) = 1 + x*Motzkin(x) + x^2*Motzkin(x)^2",
    "Polya(x) = 1 - sqrt(1 - 2*x - Polya(x^2))",
    "Free(x) = x*derivative(Free(x), x)/500 + x",
]
NO_PITCHFORK = "count(T for T in ordered(n) if pitchforks(T) == 0)"
CHERRIES = "count(T for T in labelled(n) if cherries(T) == k)"
BY_CHERRIES = "n!*(n - 2)!/(2^(2*k - 1)*(n - 2*k)!*k!*(k - 1)!)"  # A306364


@pytest.mark.sampled(5)
@pytest.mark.parametrize(
    ("claim", "start"),
    [
        ("count(T for T in shapes(n) if cherries(T) == 2) == (n - 2)^2 // 4", 4),
        ("count(T for T in shapes(n) if cherries(T) == 2) <= n^2/4", 1),
        ("count(T for T in shapes(n) if height(T) == n - 2) == n - 3", 3),
        ("count(T for T in shapes(2*n) if cherries(T) == n) == shapes(n) ", 1),
        ("count(T for T in ranked(n) if cherries(T) == 1) == n!/2", 2),
        ("sum(sackin(T) for T in shapes(n) if cherries(T) == 1) == (n - 1)*(n + 2)/2", 2),
        (f"{NO_PITCHFORK} == [x^n] (1 - sqrt(1 - 4*x + 8*x^3))/2", 1),
        (
            "count(T for T in ordered(n) if strahler(T) == 2)"
            " == [x^n] x^4/((1 - 2*x)*(1 - 4*x + 2*x^2))",
            1,
        ),
        ("shapes(n) == w(n)", 1),
        ("shapes(n) == [x^n] Polya(x)", 1),
        ("A001190(2*n - 1) == sum(A001190(i)*A001190(2*n - 1 - i) for i in range(1, n))", 2),
        ("segner(n) == catalan(n)", 0),
        ("A001006(n) == [x^n] Motzkin(x)", 0),
        ("A001006(n) == sum(binomial(n, 2*k)*catalan(k) for k in range(n//2 + 1))", 0),
        ("bell(n) == n!*[x^n] exp(exp(x) - 1)", 0),
        ("A000166(n) == n!*[x^n] exp(-x)/(1 - x)", 0),
        (
            "schroeder(n) == -(n - 1)*schroeder(n - 1)"
            " + sum(binomial(n, k)*schroeder(k)*schroeder(n - k) for k in range(1, n))",
            2,
        ),
        ("fibonacci(n + 1)*fibonacci(n - 1) - fibonacci(n)^2 == (-1)^n", 1),
        ("sum(binomial(n, k)*fibonacci(k) for k in range(n + 1)) == fibonacci(2*n)", 0),
        ("sum(binomial(n - k, k) for k in range(n + 1)) == fibonacci(n + 1)", 0),
        ("sum((-1)^k*binomial(2*n, k)^3 for k in range(2*n + 1)) == (-1)^n*(3*n)!/n!^3", 0),
        (
            "n^3*apery(n) == (34*n^3 - 51*n^2 + 27*n - 5)*apery(n - 1) - (n - 1)^3*apery(n - 2)",
            2,
        ),
        ("[x^n] 1/((1 - x)*(1 - x^5)) == n//5 + 1", 0),
        ("[x^n] 1/(1 - x*(Sum_{k>=0} catalan(k)*x^k)) == catalan(n)", 0),
        ("[x^n] Motzkin(x/(1 - x))/(1 - x) == catalan(n + 1)", 0),
        ("[x^n] sqrt(1 + 17*x) == 17^n*binomial(1/2, n)", 0),
        ("product(3*k - 2 for k in range(1, n + 1)) == n!*[x^n] (1 - 3*x)^(-1/3)", 0),
        ("mean(sackin(T) for T in ordered(n) if cherries(T) == 1) == (n - 1)*(n + 2)/2", 2),
        ("gaps(n) == sum(colless(T) for T in ordered(n))", 1),
        ("zigzag(2*n) == 2*3^(n - 1)", 1),
        ("p(n) == fibonacci(2*n)", 1),
        ("implies(0 <= k <= n, binomial(n, k) == binomial(n - 1, k - 1) + binomial(n - 1, k))", 1),
        (f"implies(1 <= k <= n//2, {CHERRIES} == {BY_CHERRIES})", 2),
    ],
)
def test_proved(claim, start):
    assert outcome(OURS, claim, start, DEFINE) == "proved"


@pytest.mark.parametrize(
    "claim",
    [
        "count_max_cherries(2*n) == shapes(n)",
        "mean(2^height(T) for T in ranked(n)) <= binomial(n + 3, 3)/4",
        pytest.param(
            "count(T for T in ordered(n) if sackin(T) == min_sackin(n))"
            " == binomial(2^floor_log2(n), 2^(floor_log2(n) + 1) - n)",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_proved_with_lemmas_of_other_provers(claim):
    assert outcome(PROVERS, claim) == "proved"


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("claim", "n"),
    [
        ("count(T for T in ordered(n) if forty(T) == 0) == catalan(n - 1)", 40),
        # Its recurrence has the leading coefficient n - 300, and all terms before that are 0.
        ("[x^n] x^300*(1 - sqrt(1 - 4*x))/(2*x) == 0", 300),
        ("[x^n] x^300/(1 - 2*x) == 0", 300),
        ("[x^n] x^150*exp(x) + fibonacci(n) == fibonacci(n)", 150),
        ("sum(binomial(n, k) for k in range(n + 1) if k != 30) == 2^n", 30),
        ("sum(binomial(n, k)*binomial(k, 25) for k in range(n + 1)) == 0", 25),
        ("shapes(n) == w(n) + (n == 45)", 45),
        ("count(T for T in shapes(n) if cherries(T) == 2) <= 40*n", 164),
    ],
)
def test_refuted_late(claim, n):
    assert outcome(OURS, claim, 1, DEFINE) == (n, True)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "claim",
    [
        "count(T for T in ordered(n) if million(T) == 0) == catalan(n - 1)",
        "count(T for T in ordered(n) if hole(T) == 0) == catalan(n - 1)",
        "count(T for T in ordered(n) if height(T) < 10^6) == catalan(n - 1)",
        "sum(hole(T) + 1 for T in shapes(n)) == shapes(n)",
        "[x^n] x^(10^6)/(1 - x) == 0",
        "[x^n] Free(x) == (n == 1)*500/499",
        "slip(n) == catalan(n)",
        "capped(n) == sum(colless(T) for T in ordered(n))",
        "pole(n) == 0",
        "circle(n) == circle(n)",
        "fibonacci(n)*(n - 5000)/(n - 5000) == fibonacci(n)",
        "sum(binomial(n, k)*(k - 900)/(k - 900) for k in range(n + 1)) == 2^n",
        "sum(binomial(n, k)*(n - 3*k + 500)/(n - 3*k + 500) for k in range(n + 1)) == 2^n",
        "sum(0*(n + 50 - 2*k)! for k in range(n)) == 0",
        f"implies(1 <= k <= n//2 and n > 1, {CHERRIES} == {BY_CHERRIES} + (k == 20))",
        "implies(0 <= k <= n, binomial(n, k) == binomial(n, n - k)*(n + k != 10^4))",
        "implies(1/(k - n - 9) != 0 and 0 <= k <= n, binomial(n, k) == binomial(n, n - k))",
    ],
)
def test_what_is_false_or_undefined_for_a_large_n_is_not_proved(claim):
    assert outcome(OURS, claim, 1, DEFINE) != "proved"


def test_an_index_that_is_both_added_and_divided_by_is_not_taken_for_its_excess():
    trees = "sum(h(T)/h(T) for T in ordered(n) if h(T) == n + 1)"
    define = ["h(T) = 2 if n == 1 else h(L) + h(R) - 1"]
    assert outcome(OURS, f"{trees} == (n + 1)*catalan(n - 1)", 30, define) != "proved"


@pytest.mark.parametrize(
    ("name", "built_in", "coefficient"),
    [("exp", "2*sinh(x)", "(1 - (-1)^n)/n!"), ("sin", "cos(x)", "(n % 2 == 0)*(-1)^(n//2)/n!")],
)
def test_a_series_of_the_user_is_not_the_built_in_one_of_its_name(name, built_in, coefficient):
    claim = f"[x^n] ({name}(x) + {built_in}) == catalan(n) + {coefficient}"
    assert outcome(OURS, claim, 1, [f"{name}(x) = 1 + x*{name}(x)^2"]) == "proved"


def test_a_bound_on_a_yule_mean_that_fails_late_is_not_proved():
    assert outcome(OURS, "mean(2^height(T) for T in ranked(n)) <= 1000*n^2") != "proved"


def test_a_pattern_of_a_million_leaves_is_named_as_the_obstacle():
    claim = Claim("count(T for T in ordered(n) if million(T) == 0) == catalan(n - 1)", DEFINE)
    with pytest.raises(Stuck, match="states"):
        Attempt(OURS, normal).settle(claim.node, 1)


def test_a_proof_shows_its_equations_and_its_certificate():
    claim = Claim(
        f"{NO_PITCHFORK} + sum(binomial(n, k) for k in range(n + 1)) - 2^n == c(n)",
        ["c(n) = [x^n] (1 - sqrt(1 - 4*x + 8*x^3))/2"],
    )
    steps = Attempt(OURS, normal).settle(claim.node, 1).steps
    text = " ".join(line for step in steps for line in (step.text, *step.details))
    assert "F1(x) == F(x)^2" in text and "the certificate `G(m, k) ==" in text
    assert "n*u(n) - 2*(2*n - 3)*u(n - 1) + 4*(2*n - 9)*u(n - 3) == 0" in text
