import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest

from combinatorics import Index, LimitError, compare, distribution, random_trees, sackin
from combinatorics.indices.index import as_fold
from combinatorics.reference import literal
from tests.support import INDICES, copies


def probability(tree, model):
    of_set = {"yule": "ranked", "uniform": "labelled"}.get(model, model)
    return Fraction(copies(tree, of_set), total_copies(tree.leaves, of_set))


@cache
def total_copies(n, of_set):
    return sum(copies(tree, of_set) for tree in literal.all_shapes(n))


@pytest.mark.sampled(4)
@pytest.mark.parametrize("model", ["shapes", "yule", "uniform"])
@pytest.mark.parametrize(
    "index", [*INDICES.values(), as_fold(Index("a^12 - b"))], ids=lambda index: index.name
)
def test_distributions_against_every_shape(index, model):
    for n in (1, 2, 4, 8):
        expected = Counter()
        for tree in literal.all_shapes(n):
            expected[literal.value(index, tree)] += probability(tree, model)
        found = distribution(index, n, model)
        assert found.probabilities() == expected
        assert list(found.weights) == sorted(expected)
        mean = sum(x * p for x, p in expected.items())
        assert found.mean() == mean
        variance = sum((x - mean) * (x - mean) * p for x, p in expected.items())
        assert found.variance() == (
            pytest.approx(variance) if index.name == "s_shape" else variance
        )
        for value in expected:
            low, high = (
                sum(p for x, p in expected.items() if side(x, value))
                for side in (lambda x, y: x <= y, lambda x, y: x >= y)
            )
            assert found.tails(value) == (low, high)


def test_known_means_of_sackin():
    n = 45
    assert distribution(sackin, n, "yule").mean() == 2 * n * (
        sum(Fraction(1, i) for i in range(1, n + 1)) - 1
    )
    double_factorials = Fraction(
        math.prod(range(2, 2 * n - 1, 2)), math.prod(range(1, 2 * n - 2, 2))
    )
    assert distribution(sackin, n, "uniform").mean() == n * (double_factorials - 1)


def test_distributions_out_of_reach():
    for name, n in (("sackin", 201), ("stairs2", 60)):
        with pytest.raises(LimitError):
            distribution(name, n)


@pytest.mark.parametrize("model", ["shapes", "yule", "uniform"])
def test_random_trees_follow_their_model(model):
    drawn = Counter(random_trees(7, 6000, model, seed=3))
    expected = {tree: 6000 * probability(tree, model) for tree in literal.all_shapes(7)}
    assert (
        sum((drawn[tree] - k) ** 2 / k for tree, k in expected.items()) < 29.6
    )  # 10 degrees, 99.9%


def test_a_toll_of_ones_own_is_turned_round_if_it_measures_balance():
    assert compare(9, ["nb", Index("b")]).disagreements[0].pairs == 0


def test_comparison_against_every_pair():
    names = ["sackin", "nb", "stairs2", "s_shape", "b1", "depth_variance", "furnas"]
    found = compare(9, names)

    def imbalance(name, tree):
        measure = as_fold(name)
        return literal.value(measure, tree) * (-1 if measure.kind == "balance" else 1)

    values = {name: [imbalance(name, tree) for tree in literal.all_shapes(9)] for name in names}
    assert found.distinct == {name: len(set(column)) for name, column in values.items()}
    assert len(found.disagreements) == math.comb(len(names), 2)
    for pair in found.disagreements:
        rows = combinations(zip(values[pair.first], values[pair.second], strict=True), 2)
        assert pair.pairs == sum((x < u and y > v) or (x > u and y < v) for (x, y), (u, v) in rows)
        T, U = pair.example
        assert imbalance(pair.first, T) < imbalance(pair.first, U)
        assert imbalance(pair.second, T) > imbalance(pair.second, U)


@pytest.mark.parametrize(
    ("names", "n"),
    [
        ("sackin colless", 8),
        ("na sackin", 9),
        ("na colless", 10),
        ("colless delta_cs", 9),
        ("sackin stairs2", 5),
    ],
)
def test_least_n_with_a_disagreement(names, n):
    assert [m for m in range(1, n + 1) if compare(m, names.split()).disagreements[0].pairs] == [n]
