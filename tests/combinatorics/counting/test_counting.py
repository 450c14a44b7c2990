"""Every method of the planner against brute force, on random folds."""

import math
import operator
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, product
from types import SimpleNamespace

import pytest
from hypothesis import given, settings, strategies

from combinatorics import (
    Index,
    InputError,
    LimitError,
    b2,
    colless,
    distribution,
    maximizers,
    maximum,
    mb,
    minimizers,
    minimum,
    nb,
    random_trees,
    sackin,
    z_score,
)
from combinatorics.counting import pace, planner
from combinatorics.counting.models import model_named
from combinatorics.counting.optima import sackin_minima
from combinatorics.counting.optima.allowed_splits import AllowedSplits
from combinatorics.counting.rough_moments import rough_moments
from combinatorics.indices.partitions import delta_cs_parts, sackin_parts
from combinatorics.indices.table import ROWS, built_in
from combinatorics.reference import literal
from sequences import family, sequence
from tests.support import copies

# Each rule in the language, beside the same in Python: x and y on L and R; h and i their heights.
RULES = {
    "x + y + a - b": lambda x, y, a, b, h, i, same: x + y + a - b,
    "x + y + (L != R)": lambda x, y, a, b, h, i, same: x + y + (not same),
    "x + y + 2*(L == R) - b": lambda x, y, a, b, h, i, same: x + y + 2 * same - b,
    "2 + max(x, y)": lambda x, y, a, b, h, i, same: 2 + max(x, y),
    "1 + min(x, y)": lambda x, y, a, b, h, i, same: 1 + min(x, y),
    "max(x, y) + (x == y)": lambda x, y, a, b, h, i, same: max(x, y) + (x == y),
    "x*y*n": lambda x, y, a, b, h, i, same: x * y * (a + b),
    "x*y*(3 if L == R else 1)": lambda x, y, a, b, h, i, same: x * y * (3 if same else 1),
    "x*y - a": lambda x, y, a, b, h, i, same: x * y - a,
    "(x + y)/3 + b": lambda x, y, a, b, h, i, same: Fraction(x + y) / 3 + b,
    "a*x + b*y + 1": lambda x, y, a, b, h, i, same: a * x + b * y + 1,
    "x + 2*y + 1": lambda x, y, a, b, h, i, same: x + 2 * y + 1,
    "x - y + n": lambda x, y, a, b, h, i, same: x - y + a + b,
    "n - x - y": lambda x, y, a, b, h, i, same: a + b - x - y,
    "abs(x - y) + 1": lambda x, y, a, b, h, i, same: abs(x - y) + 1,
    "(x + y + a) % 3": lambda x, y, a, b, h, i, same: (x + y + a) % 3,
    "x + y + abs(h - i)": lambda x, y, a, b, h, i, same: x + y + abs(h - i),
    "x + y + h": lambda x, y, a, b, h, i, same: x + y + h,
    "x + y + b/height(T)": lambda x, y, a, b, h, i, same: x + y + Fraction(b, max(h, i) + 1),
    "x != 0 and y != 0 and a <= 3*b": lambda x, y, a, b, h, i, same: int(
        x != 0 != y and a <= 3 * b
    ),
    "max(x, y)^2 - min(x, y)": lambda x, y, a, b, h, i, same: max(x, y) ** 2 - min(x, y),
    "b": lambda x, y, a, b, h, i, same: b,
}
TERMS = {
    "f(T)": lambda f, T: f,
    "2*sackin(T) - 3*f(T)": lambda f, T: 2 * value("sackin", T) - 3 * f,
    "f(T)^2 - n*f(T)": lambda f, T: f * f - T.leaves * f,
    "f(T)/n - (sackin(T)/n)^2": lambda f, T: (
        (Fraction(f) - Fraction(value("sackin", T) ** 2, T.leaves)) / T.leaves
    ),
    "height(T)": lambda f, T: T.height,
}
CONDITIONS = {
    "true": lambda f, T, fs: True,
    "f(T)": lambda f, T, fs: f != 0,
    "f(T) <= 6": lambda f, T, fs: f <= 6,
    "f(T) == min_f(n)": lambda f, T, fs: f == min(fs),
    "max_f(n) <= f(T)": lambda f, T, fs: f == max(fs),
    "cherries(T) == 3": lambda f, T, fs: T.cherries == 3,
    "height(T) < 6 and f(T) > 1": lambda f, T, fs: T.height < 6 and f > 1,
    "sackin(T) == min_sackin(n)": lambda f, T, fs: max(T.leaf_depths()) - min(T.leaf_depths()) < 2,
    "T != mb(n) and symmetry_nodes(T) < 6": lambda f, T, fs: (
        mb(T.leaves) != T and value("symmetry_nodes", T) < 6
    ),
}
folds = strategies.tuples(strategies.sampled_from(sorted(RULES)), strategies.integers(-1, 2))


def value(name, tree):
    return literal.value(built_in(name), tree)


def text_of(rule, leaf):
    names = {"x": "f(L)", "y": "f(R)", "h": "height(L)", "i": "height(R)"}
    words = "".join(c if c.isalpha() else f" {c} " if c in "(),*^" else c for c in rule).split(" ")
    return f"f(T) = {leaf} if n == 1 else {' '.join(names.get(word, word) for word in words)}"


@cache
def by_hand(rule, leaf, tree):
    if not tree.children:
        return leaf
    L, R = tree.children
    x, y = (by_hand(rule, leaf, side) for side in (L, R))
    return RULES[rule](x, y, L.leaves, R.leaves, L.height, R.height, L == R)


def chosen(fold, condition, n):
    values = {tree: by_hand(*fold, tree) for tree in literal.all_shapes(n)}
    return {T: f for T, f in values.items() if CONDITIONS[condition](f, T, values.values())}


@settings(max_examples=250)
@given(
    folds,
    strategies.sampled_from(sorted(TERMS)),
    strategies.sampled_from(["true", *sorted(CONDITIONS)]),
    strategies.sampled_from(["shapes", "ordered", "labelled", "ranked"]),
    strategies.sampled_from([1, 2, 4, 7, 8, 10, 12]),
)
def test_aggregates(fold, term, condition, of_set, n):
    rows = [(TERMS[term](f, T), copies(T, of_set)) for T, f in chosen(fold, condition, n).items()]
    count, first, second = (sum(k * x**power for x, k in rows) for power in (0, 1, 2))
    expected = {"count": count, "sum": first}
    if rows:
        mean = Fraction(first) / count
        expected |= {"mean": mean, "variance": Fraction(second) / count - mean**2}
        expected |= {"min": min(rows)[0], "max": max(rows)[0]}
    for operation in ("count", "sum", "mean", "variance", "min", "max"):
        text = f"{operation}({term} for T in {of_set}(n) if {condition})"
        named = sequence(text, [text_of(*fold)], start=n)
        if operation in expected:
            assert named(n) == expected[operation], named.methods()
        else:
            with pytest.raises(InputError, match="no tree meets"):
                named(n)


def keeps_the_contract(found, expected):
    assert (list(found), found.count()) == (expected, len(expected))
    for i in {0, len(expected) // 3, len(expected) // 2, len(expected) - 1} if expected else ():
        assert (found.rank(expected[i]), found[i]) == (i + 1, expected[i])
    assert [tree for tree in literal.all_shapes(found.n)[::7] if tree in found] == [
        tree for tree in literal.all_shapes(found.n)[::7] if tree in expected
    ]
    roots = {tuple(child.leaves for child in tree.children) for tree in expected} - {()}
    assert found.partitions() == sorted(roots)
    assert set(found.sample(3 * bool(expected), seed=1)) <= set(expected)


@settings(max_examples=120)
@given(
    folds, strategies.sampled_from(sorted(CONDITIONS)), strategies.sampled_from([1, 4, 8, 9, 12])
)
def test_families(fold, condition, n):
    keeps_the_contract(family(n, condition, [text_of(*fold)]), list(chosen(fold, condition, n)))


@pytest.mark.parametrize("rule", RULES)
def test_extremes_and_distributions_of_each_rule(rule):
    index, values = Index(text_of(rule, 1)), chosen((rule, 1), "true", 12)
    assert [index(tree) for tree in values] == list(values.values())
    for best, optimum, optimizers in ((min, minimum, minimizers), (max, maximum, maximizers)):
        assert optimum(index, 12) == best(values.values())
        keeps_the_contract(
            optimizers(index, 12), [T for T in values if values[T] == optimum(index, 12)]
        )
    assert distribution(index, 12).weights == Counter(values.values())


def test_a_rank_far_down_a_family():
    found = family(16, "height(T) <= 8 and cherries(T) >= 4")
    expected = [T for T in literal.all_shapes(16) if T.height <= 8 and T.cherries >= 4]
    for i in (1000, 3210, len(expected) - 1):
        assert (found[i], found.rank(expected[i])) == (expected[i], i + 1)


def test_samples_of_a_family_are_uniform():
    found = family(10, "height(T) == 5")
    drawn = Counter(found.sample(found.count() * 50, seed=2))
    assert (len(drawn), found.count()) == (29, sum(T.height == 5 for T in literal.all_shapes(10)))
    assert sum((k - 50) ** 2 / 50 for k in drawn.values()) < 56.9  # 28 degrees, 99.9%


@pytest.mark.parametrize(
    ("formula", "method"),
    [
        ("count(T for T in ranked(n))", "closed form"),
        ("min(colless(T) + 2*cophenetic(T) for T in shapes(n))", "exchange argument"),
        ("min(rogers(T) + cherries(T) for T in shapes(n))", "all splits"),
        ("variance_yule_depth_variance", "moments"),
        ("mean_uniform_height", "one series"),
        ("count_max_b1", "only the greatest b1"),
        ("min_depth_variance", "convex hull"),
        ("count(T for T in ordered(n) if sackin(T) == 50)", "exponent"),
        ("count(T for T in labelled(n) if sackin(T) == min_sackin(n))", "optimal splits"),
        ("mean_shapes_furnas", "sweep"),
        ("min_s_shape", "concave"),
        ("max_furnas", "assumed"),
    ],
)
def test_the_method_is_named(formula, method):
    (named := sequence(formula))(12)
    assert method in " ".join(named.methods())


def test_published_values():
    assert distribution("height", 8).weights == {3: 1, 4: 7, 5: 9, 6: 5, 7: 1}
    assert list(sequence("count_max_b1").terms(to=17)) == [
        1,
        1,
        1,
        1,
        2,
        1,
        1,
        1,
        5,
        2,
        2,
        1,
        3,
        1,
        1,
        1,
        17,
    ]
    assert list(sequence("variance_uniform_colless").terms(4, 5)) == [
        Fraction(36, 25),
        Fraction(166, 49),
    ]
    least, on_mb = sequence("min_depth_variance"), sequence("mb_depth_variance")
    assert [n for n in range(1, 185) if least(n) != on_mb(n)] == [184]
    assert (least(184), on_mb(184)) == (Fraction(8055, 33856), Fraction(126, 529))
    harmonic = sum(Fraction(1, i) for i in range(1, 200))
    assert sequence("mean_yule_b2")(200) == harmonic


@pytest.mark.parametrize("name", ROWS)
def test_moments_of_every_index(name):
    for model, of_set in (("shapes", "shapes"), ("yule", "ranked"), ("uniform", "labelled")):
        rows = [(value(name, T), copies(T, of_set)) for T in literal.all_shapes(8)]
        count = sum(k for _, k in rows)
        mean = sum(x * Fraction(k, count) for x, k in rows)
        variance = sum((x - mean) * (x - mean) * Fraction(k, count) for x, k in rows)
        assert sequence(f"mean_{model}_{name}")(8) == mean
        found = sequence(f"variance_{model}_{name}")(8)
        assert found == (pytest.approx(variance) if name in ("s_shape", "j1") else variance)


def chance_of_split(model, a, b):
    """By the gamma function, as Aldous and Ford give them."""
    kind, x = model.split(":")
    x, n, gamma = float(Fraction(x)), a + b, math.gamma
    if kind == "beta":
        shares = [
            gamma(x + i + 1) * gamma(x + n - i + 1) / gamma(i + 1) / gamma(n - i + 1)
            for i in range(1, n)
        ]
        return shares[a - 1] / sum(shares)
    ratio = gamma(a - x) * gamma(b - x) / gamma(n - x) / gamma(1 - x)
    return ratio * (x / 2 * math.comb(n, a) + (1 - 2 * x) * math.comb(n - 2, a - 1))


@pytest.mark.parametrize("model", ["beta:-1", "beta:7/2", "alpha:1/3", "alpha:9/10"])
def test_beta_and_alpha_models(model):
    chances = {
        T: copies(T, "ordered")
        * math.prod(chance_of_split(model, *s) ** k for s, k in T.splits().items())
        for T in literal.all_shapes(8)
    }
    for name in ("colless", "symmetry_nodes", "b2", "furnas"):
        expected = Counter()
        for tree, chance in chances.items():
            expected[value(name, tree)] += chance
        assert distribution(name, 8, model).probabilities() == pytest.approx(expected)
    drawn = Counter(random_trees(8, 2000, model, seed=1))
    assert max(abs(drawn[tree] / 2000 - chance) for tree, chance in chances.items()) < 0.03


def test_the_models_that_beta_and_alpha_take_in():
    for name in ("colless", "height"):
        for usual, *others in (
            ("yule", "beta:0", "alpha:0"),
            ("uniform", "beta:-3/2", "alpha:1/2"),
        ):
            for other in others:
                assert (
                    distribution(name, 15, other).probabilities()
                    == distribution(name, 15, usual).probabilities()
                )
    assert distribution("height", 9, "alpha:1").weights == {8: 1}
    for bad in ("beta", "beta:-2", "alpha:1.5", "alpha:x", "gamma:1"):
        with pytest.raises(InputError):
            distribution("colless", 5, bad)


@pytest.mark.parametrize("model", ["shapes", "yule", "uniform", "beta:-1", "alpha:1/4"])
def test_z_scores(model):
    found = distribution("colless", 24, model)
    assert rough_moments(built_in("colless"), model_named(model)).at(24) == pytest.approx(
        (found.mean(), found.variance()), rel=1e-11
    )
    (tree,) = random_trees(24, seed=random.Random(model).randrange(99))
    expected = (value("colless", tree) - found.mean()) / math.sqrt(found.variance())
    assert z_score("colless", tree, model) == pytest.approx(expected)


def test_a_z_score_past_the_exact_moments():
    n = 1024
    first, second = (sum(i**-power for i in range(1, n + 1)) for power in (1, 2))
    variance = 7 * n * n - 4 * n * n * second - 2 * n * first - n  # Cardona, Mir and Rosselló
    assert z_score("sackin", mb(n)) == pytest.approx((10 * n - 2 * n * (first - 1)) / variance**0.5)


@pytest.mark.parametrize("name", ["mean_yule_height", "mean_yule_width", "max_colijn_plazzotta"])
def test_what_is_out_of_reach_is_refused(name):
    with pytest.raises(LimitError, match="the limit is"):
        sequence(name)(10**4)


def test_the_reach_of_a_table_whose_cost_steepens(monkeypatch):
    """A step costs a fixed part and one that grows as n^3. The clock is made up."""
    clock = [0.0]
    monkeypatch.setattr(pace, "time", SimpleNamespace(thread_time=lambda: clock[0]))

    def cost(n):
        return 1e-3 + 4e-8 * n**3

    def step(n):
        clock[0] += cost(n)

    with pytest.raises(pace.OutOfReach) as refusal:
        pace.Pace("a table", step, lambda: 0).extend(10**5)
    truth = next(n for n, spent in enumerate(accumulate(map(cost, range(999)))) if spent > 300)
    assert 0.75 * truth < refusal.value.reach < 1.25 * truth


def test_the_reach_is_that_of_the_best_method(monkeypatch):
    """Without pruning, a tally of b2 would end near 30 leaves."""

    def refuse(*args):
        raise pace.OutOfReach("the optimum is out of reach", 10**4)

    monkeypatch.setattr(planner, "_optimum", refuse)
    with pace.patience(0.05), pytest.raises(pace.OutOfReach) as refusal:
        sequence("count_max_b2")(90000)
    assert refusal.value.reach == 10**4


@pytest.mark.parametrize("of_set", ["shapes", "ordered", "ranked"])
@pytest.mark.parametrize("toll", ["a + b", "2*b - 3*a + 7"])
def test_a_triangle_by_residues_against_a_tally(toll, of_set):
    text = f"count(T for T in {of_set}(n) if f(T) == min_f(n) + k)"
    linear, hidden = (
        sequence(text, [f"f={x}"], row="-1..max_f(n) - min_f(n) + 1")
        for x in (toll, f"{toll} + max(b - a, 0)")
    )
    assert list(linear.terms(to=28)) == list(hidden.terms(to=28))
    assert "roots of unity" in " ".join(linear.methods())
    assert "roots of unity" not in " ".join(hidden.methods())


@pytest.mark.parametrize("of_set", ["shapes", "ordered", "labelled", "ranked"])
@pytest.mark.parametrize("sign", ["<", "<=", "=="])
def test_a_bound_on_a_multiple_of_the_height(sign, of_set):
    define = ["f(T) = -1 if n == 1 else max(f(R), f(L)) + 2"]
    holds = {"<": operator.lt, "<=": operator.le, "==": operator.eq}[sign]
    for n, k in product((1, 2, 8), range(-5, 30)):
        trees = [T for T in literal.all_shapes(n) if holds(2 * T.height - 1, Fraction(k, 2))]
        count = sequence(f"count(T for T in {of_set}({n}) if f(T) {sign} n/2)", define, start=k)
        assert count(k) == sum(copies(T, of_set) for T in trees)


@pytest.mark.parametrize("model", ["shapes", "yule", "uniform"])
@pytest.mark.parametrize("toll", ["a - b", "3*b - 6*a + 1"])
def test_residues_against_a_tally(toll, model):
    """A toll with `max` in it is not seen to be linear, and so is tallied."""
    linear, hidden = Index(toll), Index(f"{toll} + max(b - a, 0)")
    assert distribution(linear, 41, model).weights == distribution(hidden, 41, model).weights


def test_sackin_minima_in_blocks(monkeypatch):
    monkeypatch.setattr(sackin_minima, "_BLOCK", 4)
    monkeypatch.setattr(sackin_minima, "_rows", {})
    by_splits = AllowedSplits(sackin_parts)
    for n in (200, 1030, *range(1, 140), 384):
        assert sackin_minima.count_sackin_minima(n) == by_splits.count(n)


def test_a_count_on_two_cores(monkeypatch):
    n, alone = 5000, AllowedSplits(delta_cs_parts).count(5000)
    monkeypatch.setattr("combinatorics.counting.optima.allowed_splits._LONG", 5)
    monkeypatch.setattr("combinatorics.counting.optima.allowed_splits._WORTH_A_PROCESS", 0)
    assert AllowedSplits(delta_cs_parts).count(n) == alone


@pytest.mark.parametrize("of_set", ["shapes", "ordered", "labelled", "ranked"])
@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("colless(T) == k", lambda T, k: colless(T) == k),
        (
            "k - 3 == 2*height(T) and cherries(T) > 2",
            lambda T, k: k - 3 == 2 * T.height and T.cherries > 2,
        ),
        ("b2(T) == k/8", lambda T, k: b2(T) == Fraction(k, 8)),
        ("sackin(T) <= k", lambda T, k: sackin(T) <= k),
        ("nb(T) == k and 1/(nb(T) - 9) > 0", lambda T, k: nb(T) == k),
    ],
)
def test_a_row_of_a_triangle_at_once(condition, holds, of_set):
    """The last condition has no value on the caterpillar, which the first part rules out."""
    row = sequence(f"count(T for T in {of_set}(n) if {condition})", start=10, row="10..50")
    assert list(row.terms(to=10)) == [
        sum(copies(T, of_set) for T in literal.all_shapes(10) if holds(T, k)) for k in range(10, 51)
    ]
