"""The trees that meet a condition: listed, ranked and sampled, against brute force."""

from collections import Counter

import pytest
from hypothesis import given, settings, strategies

from combinatorics.reference import literal
from sequences import family
from tests.combinatorics.counting.random_folds import (
    CONDITIONS,
    chosen,
    folds,
    keeps_the_contract,
    text_of,
)


@settings(max_examples=120)
@given(
    folds, strategies.sampled_from(sorted(CONDITIONS)), strategies.sampled_from([1, 4, 8, 9, 12])
)
def test_families(fold, condition, n):
    keeps_the_contract(family(n, condition, [text_of(*fold)]), list(chosen(fold, condition, n)))


@pytest.mark.heavy
def test_a_rank_far_down_a_family():
    found = family(16, "height(T) <= 8 and cherries(T) >= 4")
    expected = [T for T in literal.all_shapes(16) if T.height <= 8 and T.cherries >= 4]
    for i in (1000, 3210, len(expected) - 1):
        assert (found[i], found.rank(expected[i])) == (expected[i], i + 1)


@pytest.mark.heavy
def test_samples_of_a_family_are_uniform():
    found = family(10, "height(T) == 5")
    drawn = Counter(found.sample(found.count() * 50, seed=2))
    assert (len(drawn), found.count()) == (29, sum(T.height == 5 for T in literal.all_shapes(10)))
    assert sum((k - 50) ** 2 / 50 for k in drawn.values()) < 56.9  # 28 degrees, 99.9%
