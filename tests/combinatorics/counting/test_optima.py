from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings, strategies

from combinatorics import Index, maximum, minimum
from combinatorics.algebra.cones import Unreadable
from combinatorics.counting.optima import sackin_minima
from combinatorics.counting.optima.allowed_splits import AllowedSplits
from combinatorics.counting.optima.clade_sizes import by_clade_sizes
from combinatorics.counting.optima.exchange import (
    EXCHANGING_HALVES,
    MOVING_A_LEAF,
    SINKING_A_LEAF,
    exchange,
)
from combinatorics.counting.optima.extremes import all_splits, shortcut
from combinatorics.counting.optima.toll_signs import exceptional_splits
from combinatorics.indices.fold import GREATEST, LEAST, toll_at
from combinatorics.indices.index import as_fold
from combinatorics.indices.partitions import delta_cs_parts, sackin_parts
from combinatorics.language import formula
from combinatorics.reference import literal
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from tests.support import TOLLS

SYMMETRIC = ["1", "n", "a*b", "n^2", "n^3", "a*b*n", "n^4", "a*b*n^2", "a^2*b^2"]
OTHERS = ["a", "(a - b)^3", "b/a", "1/n", "n % 2", "(a > 2*b)", "min(n, 11)", "(b == 3)", "a//3"]


def toll(text):
    return as_fold(Index(text))


def agrees_with_all_splits(fold, to):
    found = 0
    for sign, tree in product((LEAST, GREATEST), ("mb", "caterpillar")):
        if result := exchange(fold, sign, tree):
            found += 1
            for n in range(2, to):
                parts, own = list(all_splits(fold, sign).parts(n)), SPLITS[tree](n)[1]
                assert parts == [own] if result.alone else own in parts
    return found


@pytest.mark.parametrize(
    ("name", "least", "greatest"),
    [
        ("cophenetic", "mb", "caterpillar"),
        ("quadratic_colless", "mb", "caterpillar"),
        ("quartet", "caterpillar", "mb"),
        ("stairs2", "caterpillar", "echelon"),
        ("s_shape", "gfb", "caterpillar"),
        ("equal_weights_colless", None, "caterpillar"),
        ("rogers", None, "caterpillar"),
        ("cherries", "caterpillar", None),
    ],
)
def test_the_unique_extremes_of_the_literature(name, least, greatest):
    fold = TOLLS[name].total
    found = [shortcut(fold, sign, trust=False) for sign in (LEAST, GREATEST)]
    assert [x and x.alone and x.tree for x in found] == [least, greatest]
    assert agrees_with_all_splits(fold, 80)


@settings(max_examples=30)
@given(
    strategies.dictionaries(
        strategies.sampled_from(SYMMETRIC + OTHERS),
        strategies.integers(-30, 30),
        min_size=1,
        max_size=3,
    )
)
def test_what_is_proved_agrees_with_all_splits(shares):
    agrees_with_all_splits(toll(" + ".join(f"{c}*({x})" for x, c in shares.items())), 70)


@pytest.mark.parametrize(
    "text",
    [
        "n^2 - 10^9*(a == 1000)*(b == 3)",
        "n^2 - 10^9*(a == 2*b + 40)",
        "10^12*n^2 + a^2*b^2",
        "n^2 + 0/(a - 1000)",
        "n^2 + 0*log2(1000 - a)",
        "n^2 + 10^9*(a == b)*(n > 500)",
    ],
)
def test_a_toll_that_turns_late_is_not_said_to_favour_mb(text):
    assert exchange(toll(text), LEAST, "mb") is None


def test_a_logarithm_that_ties_with_a_constant_counts_with_its_value():
    """The toll is 1, except that it is 0 where b == 13. At a == 1 both sides of `max` are 1."""
    assert minimum(Index("max(1, log2(1 + 1/a)) - (b == 13)"), 30) == 28


def test_a_late_tie_spoils_uniqueness():
    assert not exchange(toll("(a - b)^2 if n < 14 else a - b"), LEAST, "mb").alone
    assert exchange(toll("n^2"), LEAST, "mb").alone and not exchange(toll("n"), LEAST, "mb").alone


@pytest.mark.parametrize(
    ("identity", "tree"),
    [(EXCHANGING_HALVES, "mb"), (SINKING_A_LEAF, "mb"), (MOVING_A_LEAF, "caterpillar")],
)
def test_an_identity_holds_for_any_toll(identity, tree):
    f = sympy.Function("f")

    def value(n):
        return 0 if n == 1 else sum(map(value, split := SPLITS[tree](n))) + f(*split)

    def gap(a, b):
        return value(a) + value(b) + f(a, b) - value(a + b)

    def total(function, splits, a, b):
        return sum(function(*(formula(x, "a", "b")(a, b) for x in split)) for split in splits)

    in_scope = formula(f"0 + ({identity.scope})", "a", "b")
    splits = [(a, b) for a in range(1, 12) for b in range(1, a + 1) if in_scope(a, b)]
    assert len(splits) > 8
    for a, b in splits:
        gain = total(f, identity.gained, a, b) - total(f, identity.lost, a, b)
        assert gap(a, b) == total(gap, identity.smaller, a, b) + gain


CLADE_TERMS = ["log2(n)", "1/n", "harmonic(n)", "min(n, 6)", "1/a + 1/b", "log2(a*b)", "(3/2)^n"]
CLADE_TERMS += ["(1/2)^n", "n", "log2(factorial(n))", "log2(binomial(n - 2, a - 1))", "n/(n + 3)"]


@settings(max_examples=25)
@given(
    strategies.dictionaries(
        strategies.sampled_from(CLADE_TERMS), strategies.integers(-9, 9), min_size=1, max_size=2
    )
)
def test_the_optima_of_clade_functions_agree_with_all_splits(shares):
    fold = toll(" + ".join(f"{c}*({x})" for x, c in shares.items()))
    for sign in (LEAST, GREATEST):
        for (tree, _, alone, _), _ in by_clade_sizes(fold, sign):
            for n in range(2, 28):
                parts, own = list(all_splits(fold, sign).parts(n)), SPLITS[tree](n)[1]
                assert parts == [own] if alone else own in parts


@pytest.mark.parametrize(
    ("text", "least", "greatest"),
    [
        ("log2(n)", "gfb", "caterpillar"),
        ("1/a + 1/b", "caterpillar", "gfb"),
        ("harmonic(n)", "gfb", "caterpillar"),
        ("2^n", "mb", "caterpillar"),
        ("p(T) = 1 if n == 1 else n*p(L)*p(R)", "gfb", "caterpillar"),
        ("p(T) = 1 if n == 1 else binomial(n - 2, a - 1)*p(L)*p(R)", "caterpillar", "gfb"),
    ],
)
def test_sums_and_products_over_the_clade_sizes(text, least, greatest):
    fold = toll(text)
    for sign, best, tree in ((LEAST, min, least), (GREATEST, max, greatest)):
        assert shortcut(fold, sign, trust=False)[::2] == (tree, True)
        values = {shape: literal.value(fold, shape) for shape in literal.all_shapes(10)}
        optima = [shape for shape, value in values.items() if value == best(values.values())]
        assert optima == [SPECIAL_TREES[tree](10)]


@pytest.mark.parametrize(
    "text",
    [
        "log2(n) + (n > 100)",
        "log2(n) - n/10^6",
        "log2(n) + n^2/10^9",
        "log2(n) + 0/(n - 1000)",
        "harmonic(n) + (b == 500)",
        "1/(a - 1) - 1/(a - 1) + log2(n)",
        "p(T) = 1 if n == 1 else (1000 - n)*p(L)*p(R)",
    ],
)
def test_a_toll_that_is_not_concave_to_the_end_is_not_said_to_favour_gfb(text):
    for sign in (LEAST, GREATEST):
        optimum = shortcut(toll(text), sign, trust=False)
        assert optimum is None or optimum.tree != "gfb"


@pytest.mark.parametrize(
    "text",
    ["a*a - 3*a*b + 3*b*b - 7", "a - 5", "(a % 3) + b - 2", "abs(a - 2*b) + b - 3", "log2(n) - 3"],
)
def test_the_exceptions_are_all_that_there_are(text):
    fold = toll(text)
    failing = {(a, b) for a in range(1, 40) for b in range(1, a + 1) if toll_at(fold, a, b) < 0}
    try:
        assert failing <= set(exceptional_splits(fold.toll_node, (0, 1)))
    except Unreadable:
        assert max(failing)[0] > 30  # there is no end to them


def test_a_toll_of_ones_own_reaches_any_n():
    n, cube = 10**30, Index("(a - b)^3")
    assert minimum(cube, n) == minimum("colless", n)
    assert maximum(cube, n) == Fraction((n - 1) * (n - 2), 2) ** 2
    assert maximum(Index("1/n"), 2**100) == sum(Fraction(2**100, 4**k) for k in range(1, 101))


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
