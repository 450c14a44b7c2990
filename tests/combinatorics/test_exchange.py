from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings, strategies

from combinatorics import Index, maximum, minimum
from combinatorics.counting.exchange import crossing_halves, exceptional_splits, exchange
from combinatorics.counting.extremes import all_splits, shortcut
from combinatorics.exact.cones import Unreadable
from combinatorics.indices.fold import GREATEST, LEAST, toll_at
from combinatorics.indices.index import as_fold
from combinatorics.trees.special import SPLITS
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
        ("s_shape", None, "caterpillar"),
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


def test_a_late_tie_spoils_uniqueness():
    assert not exchange(toll("(a - b)^2 if n < 14 else a - b"), LEAST, "mb").alone
    assert exchange(toll("n^2"), LEAST, "mb").alone and not exchange(toll("n"), LEAST, "mb").alone


def test_the_identity_behind_crossing_halves():
    f = sympy.Function("f")

    def value(n):
        return 0 if n == 1 else value(n - n // 2) + value(n // 2) + f(n - n // 2, n // 2)

    def gap(a, b):
        return value(a) + value(b) + f(a, b) - value(a + b)

    for b, d in product(range(2, 7), repeat=2):
        a = b + d
        smaller = gap(a - a // 2, b // 2) + gap(a // 2, b - b // 2)
        assert gap(a, b) - smaller == crossing_halves(f, a, b)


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
