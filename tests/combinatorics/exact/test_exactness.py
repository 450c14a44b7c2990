"""No float, no clash of names and no pruning may change an answer, or whether there is one."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, strategies

from combinatorics import Index, InputError, caterpillar, distribution, z_score
from combinatorics.counting.tallies.frontier import edge_slopes, least_rows
from combinatorics.counting.tallies.sweep import Sweep
from combinatorics.errors import InexactError
from combinatorics.exact.columns import column
from combinatorics.exact.vectorise import span
from combinatorics.indices.fold import carried
from combinatorics.indices.index import as_fold
from combinatorics.language import compiled, formula, parsed
from combinatorics.reference import literal
from combinatorics.reference.plain import Plain
from combinatorics.runtime import budget
from proofs import conjecture
from sequences import closed_form, sequence
from sequences.named import function_of

HEIGHT = "h(T) = 0 if n == 1 else 1 + max(h(L), h(R))"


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
    ("x", "y"), [("10^200", "1"), ("1", "10^200"), ("10^-200", "10^200"), ("10^700", "10^-700")]
)
def test_a_convex_hull_at_any_scale(x, y):
    define = [f"s={x}*n", f"q={y}*(2*s(L)/{x} + 2*s(R)/{x} + n)"]
    text = f"min(q(T)/{y}/n - (s(T)/{x}/n)^2 for T in shapes(n))"
    scaled, usual = sequence(text, define), sequence("min_depth_variance")
    assert list(scaled.terms(to=24)) == list(usual.terms(to=24))
    assert "convex hull" in " ".join(scaled.methods())


fractions = strategies.builds(
    lambda top, bottom, scale: Fraction(top, bottom) * Fraction(10) ** scale,
    strategies.integers(-(10**17), 10**17),
    strategies.integers(1, 10**17),
    strategies.sampled_from([0, 0, 0, 400, -400, 900, -900]),
)


@given(strategies.lists(fractions, min_size=2, max_size=6))
def test_the_keys_of_slopes_keep_their_order(slopes):
    slopes.sort()
    heights = [sum(slopes[:i]) for i in range(len(slopes) + 1)]
    keys = edge_slopes(span(0, len(heights)), column(heights))[1].tolist()
    assert keys == sorted(keys)


@given(strategies.lists(fractions, min_size=1, max_size=6))
def test_the_least_rows_among_close_fractions(values):
    values += [x + Fraction(1, 10**30) for x in values] + values
    found = least_rows(column(values), (span(0, len(values)) * 0).array, 1)
    assert found.tolist() == [i for i, x in enumerate(values) if x == min(values)]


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


@pytest.mark.parametrize(
    ("text", "define"),
    [
        ("max(floor_log2(colless(T)) for T in shapes(n))", []),
        ("max(log2(colless(T)) for T in shapes(n))", []),
        ("max(-1/colless(T) for T in shapes(n))", []),
        ("max(isqrt(height(T) - 4) for T in shapes(n))", []),
        ("max(floor_log2(b2(T)*64/3) for T in shapes(n))", []),
        ("min(2^(height(T)/3) for T in shapes(n))", []),
        ("max_f(n)", ["f(T) = 1 if n == 1 else isqrt(f(L) + f(R) + 9*(a - b) - 4*(n > 6))*1"]),
        ("max(0*f(T) for T in shapes(n))", ["f=1/(a - 3)"]),
        ("max(f(T) + sackin(T) - f(T) for T in shapes(n))", ["f=1/(a - 3)"]),
        ("count(T for T in shapes(n) if 1/(colless(T) - 21) < 0 and height(T) <= 3)", []),
        ("count(T for T in shapes(n) if 1/(height(T) - 7) < 0 and colless(T) == 0)", []),
        ("count(T for T in shapes(n) if 1/(colless(T) - 21) < 0 and T == mb(n))", []),
        ("count(T for T in shapes(n) if sackin(T) < 1/(n - 8) and height(T) <= 1)", []),
        ("count(T for T in shapes(n) if 1/(height(T) - 7) < 0 and height(T) == 3)", []),
        ("count(T for T in shapes(n) if f(T) > 0 and height(T) <= 3)", ["f=1/(a - 7)^2"]),
    ],
)
def test_pruning_does_not_hide_what_is_undefined(text, define):
    from proofs.provers.shared.plain_values import PlainValues

    named = sequence(text, define)
    with pytest.raises(InputError):
        PlainValues().value(function_of(named).body, {"n": 8})
    with pytest.raises(InputError):
        named(8)


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("max(floor_log2(colless(T) + 1) for T in shapes(n))", "only the greatest"),
        ("max(colless(T)^2/(n - 1) for T in shapes(n))", "only the greatest"),
        ("max_g(n)", "only the greatest"),
        ("count(T for T in shapes(n) if h(T) <= 4 and 1/(h(T) - 7) < 0 < b2(T))", "without"),
    ],
)
def test_pruning_goes_on_where_nothing_can_be_hidden(text, method):
    define = [HEIGHT, "g=(1/h(L) if a > 1 else 0) + (1/h(R) if b > 1 else 0)"]
    (named := sequence(text, define, start=8))(8)
    assert method in " ".join(named.methods())


@pytest.mark.parametrize("text", ["mean_yule_f", "variance_shapes_f", "min_f", "caterpillar_f"])
@pytest.mark.parametrize("pole", [4, 7, 8, 12])
def test_a_pole_beyond_the_range_is_never_met(text, pole):
    early = sequence(text, [f"f=1/(n - {pole}) if n <= {pole} else n"])
    tame = sequence(text, [f"f=1/(n - {pole}) if n < {pole} else n"])
    assert list(early.terms(to=pole - 1)) == list(tame.terms(to=pole - 1))
    with pytest.raises(InputError, match="division by zero"):
        early(pole)


def test_a_branch_that_is_not_taken_may_be_undefined():
    assert formula("1/0 if n < 0 else 2^(1/2) if n < 1 else n", "n")(3) == 3
    text = "max(f(T) if n < 5 else sackin(T) for T in shapes(n))"
    assert sequence(text, ["f=1/(n - 6)"])(7) == 27


def test_a_counterexample_before_a_pole_is_found():
    verdict = conjecture("f(T)*nb(T) > -1", define=["f=1/(n - 9)"], to=30, effort=0)
    assert verdict.counterexample.n == 4


def test_a_sweep_looks_at_no_more_leaves_than_are_asked_for():
    sizes = set()
    index = Index.fold(1, lambda x, y, a, b: sizes.add(a + b) or x * y + a)
    assert not Sweep(carried([as_fold(index)])).is_slow(6)
    assert max(sizes) == 6


def test_a_recurrence_that_needs_itself():
    f = function_of(sequence("f(n)", ["f(n) = f(n)"]))
    with pytest.raises(InputError, match="needs itself"):
        Plain().value(f.body, {"n": 100})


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
