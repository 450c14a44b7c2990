from collections import Counter
from itertools import islice

import pytest
from hypothesis import given, strategies

from combinatorics import (
    QB,
    Family,
    Index,
    InputError,
    LimitError,
    M,
    a,
    caterpillar,
    d,
    delta_cs,
    maximizers,
    maximum,
    mb,
    minimizers,
    minimum,
    shapes,
)
from combinatorics.counting.optima.extremes import shortcut
from combinatorics.counting.questions import Topic, question
from combinatorics.indices.fold import GREATEST
from combinatorics.indices.index import as_fold
from combinatorics.reference import literal
from tests.support import INDICES, TOLLS

WAYS = [(min, minimum, minimizers), (max, maximum, maximizers)]


def keeps_the_contract(family, expected, others):
    assert list(family) == expected
    assert family.count() == len(expected)
    assert [family.rank(tree) for tree in expected] == list(range(1, len(expected) + 1))
    assert [family.unrank(i + 1) for i in range(len(expected))] == expected
    assert (family[0], family[-1]) == (expected[0], expected[-1])
    assert [tree for tree in others if tree in family] == expected
    assert set(family.sample(3, seed=1)) <= set(expected)
    roots = {tuple(child.leaves for child in tree.children) for tree in expected} - {()}
    assert family.partitions() == sorted(roots)


@pytest.mark.sampled(4)
@pytest.mark.parametrize("name", INDICES)
def test_extremal_families_against_every_shape(name):
    index = INDICES[name]
    for n in (*range(1, 9), 10):
        every = literal.all_shapes(n)
        values = [literal.value(index, tree) for tree in every]
        for best, optimum, optimizers in WAYS:
            extreme = best(values)
            assert optimum(index, n) == extreme
            expected = [tree for tree, value in zip(every, values, strict=True) if value == extreme]
            keeps_the_contract(optimizers(index, n), expected, every)


@pytest.mark.parametrize("kept", [1, 2, 3, 1000])
def test_all_shapes_and_a_rule_of_ones_own(monkeypatch, kept):
    monkeypatch.setattr("combinatorics.families.family._KEPT", kept)
    for n in range(1, 13):
        every = literal.all_shapes(n)
        keeps_the_contract(shapes(n), every, every)
        narrow = Family(n, lambda m: [(m - b, b) for b in (1, 2) if b < m])
        keeps_the_contract(narrow, [t for t in every if all(b <= 2 for _, b in t.splits())], every)


@pytest.mark.parametrize(
    "name", [name for name, fold in INDICES.items() if fold.known.optima and not fold.toll]
)
def test_known_optima_of_folds_against_the_planner(name):
    for kind in (Topic(what, end) for what in ("value", "count") for end in ("min", "max")):
        copy = as_fold(f"copy(T) = {name}(T) + 0")  # which has no shortcut
        quick, slow = (question(kind, fold) for fold in (INDICES[name], copy))
        assert all(quick(n) == slow(n) for n in range(1, 13 if name == "furnas" else 25))


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "name", [name for name, fold in TOLLS.items() if shortcut(fold.total, GREATEST, True)]
)
def test_known_formulas_against_the_optimum_over_all_splits(name):
    index = INDICES[name]
    plain = Index(index.toll, scale=index.scale)
    for _, optimum, optimizers in WAYS:
        for n in (*range(1, 140), 511, 512, 513, 700):
            assert optimum(index, n) == optimum(plain, n)
            assert optimizers(index, n).partitions() == optimizers(plain, n).partitions()
        assert optimizers(index, 300).count() == optimizers(plain, 300).count()


@given(strategies.integers(2, 5000) | strategies.integers(2, 10**100))
def test_partitions_are_those_of_the_distances(n):
    k = (n - 1).bit_length()
    splits = [
        ((n + e) // 2, (n - e) // 2) for e in (min(n % 2**j, -n % 2**j) for j in range(1, k + 1))
    ]
    assert M(n) == sorted(set(splits))
    assert QB(n) == sorted(set(splits[: max(k - 1, 1)]))


def test_a_thousand_digits():
    n = 10**999 + 12345
    assert d(n) == delta_cs(mb(n))
    for x, y in M(n)[::400]:
        assert d(n) == d(x) + d(y) - 2 * y


def test_large_counts():
    assert (a(10**4) % (10**9 + 7), a(10**6) % (10**9 + 7)) == (272359004, 561594799)
    assert 10**18762 <= a(10**6) < 10**18763
    assert a(2**1000 - 3) == (1000**2 - 3 * 1000 + 4) // 2
    assert [n for n in range(1, 3001) if a(n) == 1] == sorted(
        {2**k - i for k in range(1, 12) for i in (0, 1)}
    )


@given(
    strategies.sampled_from(
        [shapes(300), minimizers("sackin", 700), minimizers("delta_cs", 2**70 + 3)]
    ),
    strategies.integers(0, 10**9),
)
def test_rank_undoes_unrank_at_any_size(family, seed):
    (tree,) = family.sample(seed=seed)
    assert family.sample(seed=seed) == [tree]
    assert family.unrank(family.rank(tree)) == tree


def test_samples_are_uniform():
    drawn = Counter(shapes(8).sample(23 * 200, seed=5))
    assert len(drawn) == 23
    assert (
        sum((k - 200) ** 2 / 200 for k in drawn.values()) < 48.3
    )  # chi-squared, 22 degrees, 99.9%


def test_iteration_is_lazy_and_needs_no_count():
    assert next(iter(shapes(30000))) == caterpillar(30000)
    first = list(islice(minimizers(delta_cs, 10**30), 3))
    assert first[0] < first[1] < first[2]
    assert {delta_cs(tree) for tree in first} == {d(10**30)}


@pytest.mark.parametrize(
    "ask",
    [
        lambda: a(10**30),
        lambda: shapes(10**6).count(),
        lambda: minimum("rogers", 10**6),
        lambda: minimizers("sackin", 10**30).count(),
        lambda: minimizers("sackin", 10**30).partitions(),
        lambda: next(iter(maximizers("sackin", 10**30))),
        lambda: minimum("stairs2", 10**30),
        lambda: d(10**6000),
    ],
)
def test_hopeless_work_is_refused(ask):
    with pytest.raises(LimitError, match="the limit is"):
        ask()


def test_membership_of_newick_text():
    assert "((a,b),(c,d));" in minimizers("sackin", 4)
    assert (((1, 2), 3), 4) not in minimizers("sackin", 4)


def test_bad_ranks_and_rules():
    for bad in (
        lambda: shapes(5).unrank(0),
        lambda: shapes(5).unrank(4),
        lambda: shapes(5).rank(mb(6)),
        lambda: Family(5, lambda m: [(m, 1)]).count(),
    ):
        with pytest.raises(InputError):
            bad()
    with pytest.raises(IndexError):
        shapes(5)[3]


@pytest.mark.heavy
def test_a_refused_count_does_not_weigh_on_the_next():
    with pytest.raises(LimitError):
        a(10**12)
    assert a(2**1000 - 3) == 498502
