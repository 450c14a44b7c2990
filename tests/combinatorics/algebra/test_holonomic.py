"""Recurrences with polynomial coefficients, against sequences that are computed literally."""

import math
from fractions import Fraction
from itertools import islice

import pytest
from flint import fmpq_poly
from hypothesis import given, settings, strategies

from combinatorics.algebra.holonomic import closure, differential
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import multiplied
from combinatorics.exact.numbers import from_flint

LENGTH = 60
SMALL = strategies.lists(strategies.integers(-6, 6), min_size=1, max_size=2)


@strategies.composite
def sequences(draw):
    """Up to the last root of the leading coefficient the terms are arbitrary."""
    rule = Recurrence.of([*draw(strategies.lists(SMALL, max_size=2)), draw(SMALL.filter(any))], 0)
    first = [draw(strategies.integers(-9, 9)) for _ in range(rule.determined_from)]
    rule = rule.from_on(rule.determined_from - rule.order)
    return rule, [*first, *islice(rule.continued(first), LENGTH - len(first))]


def obeys(terms, rule):
    places = range(max(rule.start, 0), len(terms) - rule.order)
    assert len(places) > 3
    return not any(
        sum(from_flint(p(n)) * terms[n + i] for i, p in enumerate(rule.coefficients))
        for n in places
    )


@settings(max_examples=25)
@given(sequences(), sequences())
def test_closure(one, other):
    (p, xs), (q, ys) = one, other
    assert obeys([x - 3 * y for x, y in zip(xs, ys, strict=True)], closure.of_sum(p, q))
    ring = closure.DifferenceRing(max(p.start, q.start))
    product = multiplied([ring.term("x", p, 1, 0), ring.term("y", q, 1, 0)])
    assert obeys([x * y for x, y in zip(xs, ys, strict=True)], ring.recurrence(product))
    ring = closure.DifferenceRing(p.start // 2)
    assert obeys(xs[1::2], ring.recurrence(ring.term("x", p, 2, 1)))
    assert obeys(xs[3:], p.shifted(3))
    mixed = [z for pair in zip(xs, ys, strict=True) for z in pair]
    assert obeys(mixed, closure.interlaced([p, q]))
    equations = (differential.of_recurrence(r, zs.__getitem__) for r, zs in (one, other))
    convolution = [sum(xs[i] * ys[n - i] for i in range(n + 1)) for n in range(LENGTH)]
    series = differential.DifferentialRing()
    product = multiplied([series.series(equation) for equation in equations])
    assert obeys(convolution, series.equation(product).recurrence())
    assert p.term(LENGTH - 1, xs[:20]) == xs[-1]


def test_ternary_trees_from_their_equation():
    equation = [fmpq_poly(p) for p in ([1], [-1], [], [0, 1])]
    rule = differential.of_algebraic(equation).recurrence()
    terms = [math.comb(3 * n, n) // (2 * n + 1) for n in range(30)]
    assert rule.order == 1 and obeys(terms, rule)
    assert rule.term(5000, terms) == math.comb(15000, 5000) // 10001


def test_involutions_from_their_exponential():
    rule = differential.of_exponential([fmpq_poly([0, 1, 1]), fmpq_poly([-1])]).recurrence()
    involutions = [1, 1, 2, 4, 10, 26, 76, 232, 764, 2620]  # A000085
    assert obeys([Fraction(x, math.factorial(n)) for n, x in enumerate(involutions)], rule)


def test_the_first_terms_must_pass_a_late_root():
    rule = Recurrence.of([[-1], [-1000, 1]], 0)
    assert rule.determined_from == 1002
    with pytest.raises(ValueError, match="1002"):
        rule.term(2000, [0] * 1001)
    assert Recurrence.of([[1000, -1], [-1000, 1]], 0).start == 1001
