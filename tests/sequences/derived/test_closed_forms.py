"""Moments in closed form, against brute force."""

from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies

from combinatorics import Index
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.models import SHAPES, UNIFORM, YULE
from combinatorics.indices.index import as_fold
from combinatorics.language import formula, written
from combinatorics.reference import literal
from sequences.derived.closed_forms.closed_moments import closed_moment


def by_brute_force(kind, fold, of_set, n):
    rows = [(literal.value(fold, T), literal.copies(T, of_set)) for T in literal.all_shapes(n)]
    first, second = (
        Fraction(sum(x**k * w for x, w in rows), sum(w for _, w in rows)) for k in (1, 2)
    )
    return first if kind == "mean" else second - first**2


TERMS = [
    "1",
    "(a + b)",
    "a*b",
    "(a - b)^2",
    "(a^3 + b^3)",
    "a^2*b^2",
    "(a^4 + b^4)",
    "(n == 3)",
    "(b == 1)*a",
]


@settings(max_examples=5)
@given(
    strategies.dictionaries(
        strategies.sampled_from(TERMS), strategies.integers(-4, 4), min_size=1, max_size=3
    )
)
def test_derived_moments_against_brute_force(terms):
    fold = as_fold(Index(" + ".join(f"{c}*{term}" for term, c in terms.items())))
    for model, of_set in ((YULE, "ranked"), (UNIFORM, "labelled")):
        for kind in ("mean", "variance"):
            node, start, _ = closed_moment(kind, fold, model)
            for n in range(start, 11):
                assert formula(written(node), "n")(n) == by_brute_force(kind, fold, of_set, n)


@pytest.mark.parametrize("toll", ["(a - b)^3", "a != b", "(a - b)//2", "1/n", "(a - b)/(n + 1)"])
def test_yule_means_that_depend_on_the_parity(toll):
    node, start, _ = closed_moment("mean", fold := as_fold(Index(toll)), YULE)
    for n in range(start, 11):
        assert formula(written(node), "n")(n) == by_brute_force("mean", fold, "ranked", n)
    assert start < 5


@pytest.mark.sampled(2)
@pytest.mark.parametrize("toll", ["a - b", "2*(a - b) + 1"])
def test_yule_variances_of_tolls_like_that_of_colless(toll):
    node, start, _ = closed_moment("variance", fold := as_fold(Index(toll)), YULE)
    for n in range(start, 12):
        assert formula(written(node), "n")(n) == by_brute_force("variance", fold, "ranked", n)
    assert start < 5


@pytest.mark.parametrize(
    ("name", "model"),
    [("height", YULE), ("colless", UNIFORM), ("s_shape", YULE), ("sackin", SHAPES)],
)
def test_what_has_no_closed_form_is_refused(name, model):
    with pytest.raises(Underivable):
        closed_moment("mean", as_fold(name), model)
