"""The shortcuts for moments, heights and linear tolls, against brute force and tallies."""

import operator
from fractions import Fraction
from itertools import product

import pytest

from combinatorics import Index, distribution
from combinatorics.indices.table import ROWS
from combinatorics.reference import literal
from sequences import sequence
from tests.combinatorics.counting.random_folds import value
from tests.support import copies


@pytest.mark.sampled(3)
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


@pytest.mark.sampled(5)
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


@pytest.mark.sampled(5)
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
