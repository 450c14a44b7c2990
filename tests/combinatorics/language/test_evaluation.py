"""The values of formulas, and the messages for those that have none."""

from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import Index, InputError, LimitError, distribution
from combinatorics.language import formula, parse, read_number, written
from sequences import sequence


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-2**2", -4),
        ("2^-1", Fraction(1, 2)),
        ("7 // 2 + 7 % 4 * 2", 9),
        ("1/3 + 1/6", Fraction(1, 2)),
        ("0.1 + 0.2 = 0.3", True),
        ("1 < 2 <= 2 != 3", True),
        ("3 > 2 > 2", False),
        ("not 1 = 2 and 1 = 1", True),
        ("1 = 1 or 1/(n-5) = 0", True),
        ("1 = 2 implies 1 = 3", True),
        ("iff(1 = 2, 2 = 3)", True),
        ("1 = 1 iff 1 = 2", False),
        ("1 if n > 5 else 2 if n > 4 else 3", 2),
        ("min(3, n, 4) + max(1, 2) + abs(-1)", 6),
        ("floor(-1/2) + ceil(1/2)", 0),
        ("binomial(n, 2) + binomial(2, n) + binomial(-2, 3)", 6),
        ("popcount(7) + floor_log2(8) + ceil_log2(9)", 10),
        ("sum(i^2 for i in range(1, n + 1))", 55),
        ("sum(sum(j for j in range(i)) for i in range(n))", 10),
        ("(n > 1) + (n > 2)", 2),
        ("n mod 2 + n! + n!! + n² + 2·⌊n/2⌋ + |1 - n|", 169),
        ("n != 3 && n!=5", False),
        ("double_factorial(-1) + double_factorial(6) + catalan(n)", 91),
        ("harmonic(0) + harmonic(3) + harmonic(2, 2)", Fraction(37, 12)),
        ("gcd(12, 18, 8) + isqrt(24) + valuation(24, 2) + valuation(-18, 3)", 11),
        ("numerator(-4/6)*denominator(4/6)", -6),
        ("product(i for i in range(1, n) if i != 2) + max(i*(n - i) for i in range(n))", 18),
        ("count(i for i in range(1000) if i % 7 == n) + min(-i for i in range(500))", -356),
        ("sum(i*j for i in range(n) for j in range(i))", 35),
        ("mean(i for i in range(n)) + variance(i for i in range(n))", 4),
    ],
)
def test_the_language(text, value):
    assert formula(text, "n")(5) == formula(written(parse(text)), "n")(5) == value


def test_the_symbols_of_the_paper():
    assert sequence("S(mb(n)) \N{MINUS SIGN} C(mb(n)) + Δ_CS(mb(n)) + (N_a(mb(n)) ≤ 7)")(5) == 1


@pytest.mark.parametrize(
    ("text", "cause", "column_"),
    [
        ("1/2n", "two ways", 0),
        ("2^n(n+1)", "two ways", 0),
        ("choose(n, 2)", "binomial(n, k)", 0),
        ("n div 2", "write //", 2),
        ("[n/2]", "round brackets", 0),
        ("min(i for i in range(0))", "over nothing", 0),
        ("1 +", "formula ends", 3),
        ("(1", "expected ')'", 2),
        ("m + 1", "unknown name", 0),
        ("1 + flor(n)", "Did you mean floor?", 4),
        ("abs(1, 2)", "one argument", 0),
        ("n and 1 = 1", "a statement", 0),
        ("1/(n - 5)", "division by zero", 0),
        ("n^(1/2)", "whole number", 0),
        ("n.real", "an operator", 1),
        ("__import__('os')", "a number, a name", 11),
    ],
)
def test_a_mistake_gets_a_caret(text, cause, column_):
    with pytest.raises(InputError) as caught:
        formula(text, "n")(5)
    message, _, caret = str(caught.value).split("\n")
    assert cause in message
    assert caret.index("^") == column_ + 2


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(10^9)!",
        "harmonic(10^9)",
        "(" * 500 + "1" + ")" * 500,
        "1" + "+1" * 500,
        "-" * 500 + "1",
        "1e999999999",
        "1" * 6000,
        "binomial(10^9, 10^8)",
        "sum(1 for i in range(10^30))",
        "(1/9)^-(9^9)",
        "10^99999 * 10^99999 * 10^99999 * 10^99999",
    ],
    ids=lambda text: text[:20],
)
def test_absurd_formulas_are_refused(text):
    with pytest.raises(LimitError):
        read_number(text)


@given(strategies.text("0123456789n+-*/^%()<=, eif_.", max_size=14))
def test_any_text_gives_a_value_or_a_message(text):
    try:
        value = formula(text, "n")(3)
    except InputError as error:
        value = str(error)
    assert isinstance(value, int | Fraction | str)


def test_bound_variables_at_any_depth_stay_apart():
    for terms in range(1, 15):
        powers = " + ".join(f"k^{i + 1}" for i in range(terms))
        text = f"sum(sum(k*k1 for k1 in range(3)) + {powers} for k in range(n))"
        assert sequence(text)(2) == 3 + terms


@pytest.mark.parametrize("name", ["twins", "best", "T", "U", "n", "a", "k_"])
def test_a_bound_variable_may_have_any_name(name):
    index = Index(f"sum(3 for {name} in range(5, 7) if L == R)")
    assert index("((,),(,));") == 18
    inner = f"count(V for V in shapes(7) if colless(V) == k + {name})"
    row = sequence(f"sum({inner} for {name} in range(2))", row="0..40")
    counts = distribution("colless", 7).weights
    assert list(row.terms(to=1)) == [counts.get(k, 0) + counts.get(k + 1, 0) for k in range(41)]


def test_a_branch_that_is_not_taken_may_be_undefined():
    assert formula("1/0 if n < 0 else 2^(1/2) if n < 1 else n", "n")(3) == 3
    text = "max(f(T) if n < 5 else sackin(T) for T in shapes(n))"
    assert sequence(text, ["f=1/(n - 6)"])(7) == 27
