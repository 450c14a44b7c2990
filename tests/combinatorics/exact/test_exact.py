import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import InputError, LimitError, log2
from combinatorics.exact.numbers import divide, total
from combinatorics.exact.vectorise import at_once, column
from combinatorics.language import formula, parse, read_number, written
from sequences import sequence

edges = strategies.sampled_from([0, 1, -1, 2**31, 2**61, 2**62 - 1, -(2**62), 2**63, 10**30])
integers = edges | strategies.integers(-50, 50)
rationals = integers | strategies.builds(Fraction, integers, strategies.integers(1, 2**40))
ON_RATIONALS = [
    lambda x, y: x * y - (x + y) * 3,
    lambda x, y: (x - y) ** 3 + abs(x) * 2**40,
    lambda x, y: divide(x, y) + Fraction(1, 3) if y != 0 else -x,
    lambda x, y: x // y + x % y if y else 7,
    lambda x, y: max(x, y) - min(x, 2 * y),
    lambda x, y: math.floor(divide(x, 7)) + math.ceil(y) + (x <= y < 5),
]


@pytest.mark.parametrize("function", ON_RATIONALS)
@given(rows=strategies.lists(strategies.tuples(integers, rationals), min_size=1, max_size=8))
def test_lanes_compute_what_python_computes(function, rows):
    for xs, ys in (
        zip(*rows, strict=True),
        [(x for x, _ in rows), (math.floor(y) for _, y in rows)],
    ):
        xs, ys = list(xs), list(ys)
        result = at_once(function, column(xs), column(ys))
        assert result is not None
        assert result.tolist() == list(map(function, xs, ys))


@given(strategies.lists(integers, min_size=1, max_size=8))
def test_bit_operations_on_lanes(xs):
    def function(x):
        return (x << 3) + (x >> 2) + (x & 6) + (x ^ -9) + x.bit_length() + x.bit_count()

    assert at_once(function, column(xs)).tolist() == list(map(function, xs))


def test_lanes_leave_inexact_or_undefined_work_to_the_caller():
    assert at_once(lambda x: x * 0.5, column([1, 2])) is None
    assert at_once(lambda x: 1 // x, column([1, 0])) is None


@given(
    strategies.lists(strategies.integers(1, 99), max_size=8),
    strategies.lists(strategies.integers(1, 99), max_size=8),
)
def test_logarithms_compare_as_their_products_do(xs, ys):
    x, y = total(map(log2, xs)), total(map(log2, ys))
    assert (x < y, x == y) == (math.prod(xs) < math.prod(ys), math.prod(xs) == math.prod(ys))
    assert x == pytest.approx(math.log2(math.prod(xs)))
    assert pickle.loads(pickle.dumps(x)) == x


def test_logarithms_that_floats_cannot_tell_apart():
    assert float(log2(2**80 + 1)) == 80.0
    assert log2(2**80 + 1) > 80 > log2(2**80 - 1)
    assert math.floor(log2(2**80 - 1)) == 79


def test_fractions_do_not_round_logarithms():
    third = Fraction(1, 3)
    assert third == log2(2) / 3
    assert not third > log2(2) / 3
    assert third + log2(3) - third * log2(27) == third


def test_a_long_sum_of_fractions():
    terms = [Fraction(1, i) for i in range(1, 1002)]
    assert total(terms) == sum(terms)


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
