"""Tallies, their pruning and sweeps lose no tree, and hide no place without a value."""

from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies

from combinatorics import Index, InputError
from combinatorics.counting.tallies.frontier import edge_slopes, least_rows
from combinatorics.counting.tallies.sweep import Sweep
from combinatorics.counting.tallies.tuples import Tuples
from combinatorics.exact.columns import column
from combinatorics.exact.vectorise import span
from combinatorics.indices.fold import carried
from combinatorics.indices.index import as_fold
from combinatorics.reference import literal
from sequences import sequence
from sequences.named import function_of
from tests.support import INDICES, TOLLS

HEIGHT = "h(T) = 0 if n == 1 else 1 + max(h(L), h(R))"


@pytest.mark.sampled(2)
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


def test_a_sweep_looks_at_no_more_leaves_than_are_asked_for():
    sizes = set()
    index = Index.fold(1, lambda x, y, a, b: sizes.add(a + b) or x * y + a)
    assert not Sweep(carried([as_fold(index)])).is_slow(6)
    assert max(sizes) == 6


names = strategies.sampled_from(
    [name for name, fold in TOLLS.items() if not fold.scale and Tuples.of([fold], 10)]
)


@settings(max_examples=25)
@given(strategies.lists(names, min_size=1, max_size=5, unique=True))
def test_tuples_are_those_of_the_trees(chosen):
    folds = [INDICES[name] for name in chosen]
    state = Tuples.of(folds, 10).rows(10).state
    expected = {tuple(literal.value(f, tree) for f in folds) for tree in literal.all_shapes(10)}
    assert set(zip(*(state[fold].tolist() for fold in folds), strict=True)) == expected


def test_the_known_number_of_tuples_at_fifty_leaves():
    assert Tuples.of([INDICES["sackin"], INDICES["colless"]], 50).rows(50).size == 34127
