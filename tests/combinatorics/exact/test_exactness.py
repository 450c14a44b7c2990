"""No float, no pole out of range and no budget may change an answer, or whether there is one."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, strategies

from combinatorics import Index, InputError, caterpillar, distribution, z_score
from combinatorics.errors import InexactError
from combinatorics.exact.vectorise import span
from combinatorics.indices.index import as_fold
from combinatorics.language import compiled, formula, parsed
from combinatorics.reference import literal
from combinatorics.reference.plain import Plain
from combinatorics.runtime import budget
from proofs import conjecture
from sequences import closed_form, sequence


@given(
    strategies.integers(-(2**59), 2**59),
    strategies.integers(0, 300),
    strategies.integers(-(2**50), 2**50).filter(bool),
    strategies.integers(-1, 1),
)
def test_a_range_keeps_its_last_entry(start, length, step, more):
    ends = start, start + length * step + more, step
    assert span(*ends).tolist() == list(range(*ends))


def test_a_count_over_a_range_with_huge_steps():
    assert formula("count(i for i in range(0, 10^18 + 1, 10^15))")() == 1001


@pytest.mark.parametrize(
    "text",
    [
        "variance(s_shape(T) + n for T in shapes(n))",
        "variance(log2(n + 1)*sackin(T) for T in ranked(n))",
        "mean(log2(n)*s_shape(T) for T in ranked(n))",
        "sum(s_shape(T)^2 + n for T in ordered(n))",
        "max(s_shape(T)*s_shape(T) + n for T in shapes(n))",
        "variance(log2(i) for i in range(1, n))",
        "product(log2(i) for i in range(2, n))",
        "variance_yule_s_shape(n) + 1",
        "min(n/log2(n), 1, 2)",
        "2^log2(n)",
    ],
)
def test_a_product_of_logarithms_is_refused(text):
    with pytest.raises(InputError, match=r"not exact|whole number"):
        sequence(text)(6)


@pytest.mark.parametrize("toll", ["log2(a) if n > 8 else 1", "log2(2^b)", "log2(n) - log2(b)"])
def test_means_of_logarithms_are_exact(toll):
    index = Index(toll, "f")
    for n in (5, 10, 6):
        values = [literal.value(as_fold(index), T) for T in literal.all_shapes(n)]
        assert sequence("mean_shapes_f", [index])(n) == sum(values) * Fraction(1, len(values))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("log2(8)*log2(3) == log2(27)", True),
        ("6/log2(4) + 7 % log2(8) + 2^log2(8) + log2(8)! + log2(log2(16))", 20),
        ("log2(3)^1 + log2(3)^0 == binomial(log2(6), 1)", True),
    ],
)
def test_a_rational_logarithm_is_that_number(text, value):
    assert compiled(parsed(text))({}) == Plain().value(parsed(text), {}) == value


def test_a_large_constant_does_not_hide_a_variance():
    tree, shifted = caterpillar(310), Index("10^18 + a - b")
    assert z_score(shifted, tree) == pytest.approx(z_score("colless", tree))
    near, far = (distribution(Index(f"{c} + log2(n)"), 8).variance() for c in (0, 10**18))
    assert near == far > 0


def test_a_variance_in_floats_shows_only_digits_that_are_right():
    from combinatorics.counting.models import SHAPES
    from combinatorics.counting.rough_moments import approximate_variance

    expected = distribution(Index("log2(n)"), 9).variance()
    for shift in (0, 10**5):
        found = approximate_variance(as_fold(Index(f"{shift} + log2(n)")), SHAPES, 9)
        assert found == round(expected, len(repr(found).partition(".")[2]))
    with pytest.raises(InexactError):
        approximate_variance(as_fold(Index("10^18 + log2(n)")), SHAPES, 9)


@pytest.mark.parametrize("text", ["mean_yule_f", "variance_shapes_f", "min_f", "caterpillar_f"])
@pytest.mark.parametrize("pole", [4, 7, 8, 12])
def test_a_pole_beyond_the_range_is_never_met(text, pole):
    early = sequence(text, [f"f=1/(n - {pole}) if n <= {pole} else n"])
    tame = sequence(text, [f"f=1/(n - {pole}) if n < {pole} else n"])
    assert list(early.terms(to=pole - 1)) == list(tame.terms(to=pole - 1))
    with pytest.raises(InputError, match="division by zero"):
        early(pole)


def test_a_counterexample_before_a_pole_is_found():
    verdict = conjecture("f(T)*nb(T) > -1", define=["f=1/(n - 9)"], to=30, effort=0)
    assert verdict.counterexample.n == 4


@pytest.mark.parametrize(
    ("text", "define"),
    [
        ("sum(sum(i*j for j in range(i)) for i in range(n))", []),
        ("f(n)", ["f(n) = 0 if n == 0 else f(n - 1) + 1"]),
        ("min_f(n)", ["f=a*b % 7"]),
        ("count_max_f(n)", ["f(T) = 0 if n == 1 else 17*b + max(f(L), f(R))"]),
        ("mean_shapes_f(n)", ["f(T) = 0 if n == 1 else 17 + f(L) + 2*f(R)"]),
    ],
)
def test_long_work_obeys_the_budget_and_can_go_on_later(text, define):
    named = sequence(text, define)
    with budget.limited(0), pytest.raises(budget.OutOfTime):
        named(11)
    assert named(11) == sequence(text + " + 0", define)(11)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "text",
    [
        "min_sackin(n) if n == 5 else 0",
        "min_sackin(n) if n != 5 else 0",
        "(n % 2 == 0)*max_colless(n) + (2 < n <= 6 or not n < 9)",
        "g(n - 3) + sum(min_na(n + i) for i in range(3) if i != n)",
    ],
)
def test_a_closed_form_with_conditions(text):
    named = sequence(text, ["g(n) = min_sackin(n) if n >= 1 else 7"])
    expression = closed_form(named)
    assert [expression.subs(sympy.Symbol("n"), n).doit() for n in range(1, 11)] == list(
        named.terms(to=10)
    )
