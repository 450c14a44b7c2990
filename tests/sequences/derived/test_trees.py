"""The series of a sum over trees, against trees that are listed and measured here."""

import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import pytest

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.series_equations.algebra import SeriesAlgebra, reached
from combinatorics.algebra.series_equations.vanishing import shown_to_vanish
from combinatorics.counting.models import SETS
from combinatorics.counting.questions import TreeAggregate
from combinatorics.indices.lowering import SIZE
from combinatorics.language import reached as functions_reached
from combinatorics.language import substituted
from sequences import sequence
from sequences.derived.trees.automaton import automaton_of
from sequences.derived.trees.symbolic_method import TreeSeries
from sequences.named import function_of

LARGEST = 9


class Plane(NamedTuple):
    """A plane tree. Its share is the number of its rankings over (n - 1)!."""

    shape: str = "."
    n: int = 1
    height: int = 0
    cherries: int = 0
    pitchforks: int = 0
    sackin: int = 0
    share: Fraction = Fraction(1)


def join(left, right):
    n = left.n + right.n
    return Plane(
        f"({''.join(sorted([left.shape, right.shape]))})",
        n,
        max(left.height, right.height) + 1,
        left.cherries + right.cherries + (n == 2),
        left.pitchforks + right.pitchforks + (n == 3),
        left.sackin + right.sackin + n,
        left.share * right.share / (n - 1),
    )


@cache
def plane_trees(n):
    if n == 1:
        return [Plane()]
    return [join(x, y) for a in range(1, n) for x in plane_trees(a) for y in plane_trees(n - a)]


def brute_force(term, of_set, condition, n):
    trees = [*filter(condition, plane_trees(n))]
    if of_set == "shapes":
        trees = {tree.shape: tree for tree in trees}.values()
    return sum(term(tree) * (tree.share if of_set == "ranked" else 1) for tree in trees)


def series_of(algebra, term, of_set, condition):
    whole = function_of(sequence(f"sum({term} for T in {of_set}(n) if {condition})"))
    (sums,) = (x for x in functions_reached([whole]) if isinstance(x, TreeAggregate))
    lowered = substituted(sums.condition, dict.fromkeys(sums.parameters, SIZE))
    automaton = automaton_of(lowered, sums.term, of_set == "shapes")
    return TreeSeries(algebra, automaton, SETS[of_set]).series


TERMS = {
    "1": lambda t: 1,
    "sackin(T)": lambda t: t.sackin,
    "cherries(T)^2": lambda t: t.cherries**2,
}
CONDITIONS = {
    "pitchforks(T) == 0": lambda t: t.pitchforks == 0,
    "cherries(T) % 2 == 1": lambda t: t.cherries % 2 == 1,
    "height(T) <= 3": lambda t: t.height <= 3,
    "height(T) >= n - 2": lambda t: t.height >= t.n - 2,
    "cherries(T) <= 2 or pitchforks(T) == 0": lambda t: t.cherries <= 2 or t.pitchforks == 0,
}


@pytest.mark.parametrize("of_set", ["shapes", "ordered", "ranked"])
@pytest.mark.parametrize("condition", CONDITIONS)
def test_terms_and_equations_against_brute_force(condition, of_set):
    for term, value in TERMS.items():
        algebra = SeriesAlgebra()
        series = series_of(algebra, term, of_set, condition)
        for n in range(1, LARGEST + 1):
            assert series.coefficient(n) == brute_force(value, of_set, CONDITIONS[condition], n)
        # Proofs use the equations, which are built apart from the terms.
        for unknown in reached(series.atoms):
            assert algebra.expansion(unknown.equation, 2 * LARGEST).is_zero()


def test_a_count_far_past_the_caps_of_the_states():
    series, k = series_of(SeriesAlgebra(), "1", "ordered", "cherries(T) == 3"), 3
    for n in (20, 61):  # Touchard's refinement of the Catalan numbers
        expected = 2 ** (n - 2 * k) * math.comb(n - 2, 2 * k - 2) * math.comb(2 * k - 2, k - 1) // k
        assert series.coefficient(n) == expected


@pytest.mark.parametrize("of_set", ["shapes", "ordered", "ranked"])
def test_a_true_identity_and_one_that_fails_late(of_set):
    algebra = SeriesAlgebra()
    one, other = (
        series_of(algebra, "1", of_set, x) for x in ("pitchforks(T) == 0", "pitchforks(T) < 1")
    )
    shown_to_vanish(one - other)
    with pytest.raises(Underivable):
        shown_to_vanish(one - other + algebra.x**90)


def test_conditions_that_differ_only_on_large_trees():
    algebra = SeriesAlgebra()
    few, every = (series_of(algebra, "1", "ordered", f"cherries(T) {x}") for x in ("< 13", ">= 0"))
    assert (every - few).order() == 26
    with pytest.raises(Underivable):
        shown_to_vanish(every - few)


@pytest.mark.parametrize("condition", ["sackin(T) == n^2 // 3", "height(T) == cherries(T)"])
def test_a_condition_with_infinitely_many_states_is_refused(condition):
    with pytest.raises(Underivable):
        series_of(SeriesAlgebra(), "1", "ordered", condition)
