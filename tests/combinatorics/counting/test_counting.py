"""Every method of the planner against brute force, on random folds."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate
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
from combinatorics.counting.rough_moments import rough_moments
from combinatorics.indices.table import built_in
from combinatorics.reference import literal
from sequences import sequence
from tests.combinatorics.counting.random_folds import (
    CONDITIONS,
    RULES,
    chosen,
    folds,
    keeps_the_contract,
    text_of,
    value,
)
from tests.support import copies

TERMS = {
    "f(T)": lambda f, T: f,
    "2*sackin(T) - 3*f(T)": lambda f, T: 2 * value("sackin", T) - 3 * f,
    "f(T)^2 - n*f(T)": lambda f, T: f * f - T.leaves * f,
    "f(T)/n - (sackin(T)/n)^2": lambda f, T: (
        (Fraction(f) - Fraction(value("sackin", T) ** 2, T.leaves)) / T.leaves
    ),
    "height(T)": lambda f, T: T.height,
}


AGGREGATES = (
    folds,
    strategies.sampled_from(sorted(TERMS)),
    strategies.sampled_from(["true", *sorted(CONDITIONS)]),
    strategies.sampled_from(["shapes", "ordered", "labelled", "ranked"]),
    strategies.sampled_from([1, 2, 4, 7, 8, 10, 12]),
)


def check_aggregates(fold, term, condition, of_set, n):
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


@pytest.mark.parametrize("examples", [50, pytest.param(250, marks=pytest.mark.heavy)])
def test_aggregates(examples):
    settings(max_examples=examples)(given(*AGGREGATES)(check_aggregates))()


@pytest.mark.sampled(4)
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


@pytest.mark.sampled(3)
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


@pytest.mark.sampled(7)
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
