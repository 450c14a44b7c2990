"""What is derived from a formula, or said of its domain, against the plain evaluator."""

import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, strategies

from combinatorics.language import Assumptions, NumberSet, is_defined, number_set, parsed
from combinatorics.language.analysis.derived_operations import derived
from tests.combinatorics.language.plainly import NUMBERS, plainly

X, Y = parsed("x", "x"), parsed("y", "y")


@pytest.mark.parametrize(
    "text",
    [
        *("x % y", "ceil(x/y)", "abs(x - y)", "min(x, y)", "min(y, 2, 1/x, 3)", "y % x"),
        *(f"binomial(1/x + y, {k})" for k in (-2, 0, 1, 2, 5)),
    ],
)
def test_a_derived_operation_has_the_same_values_and_domain(text):
    node = parsed(text, "x", "y")
    simpler = derived(node)
    assert simpler != node
    for x, y in product(NUMBERS, repeat=2):
        assert plainly(simpler, x=x, y=y) == plainly(node, x=x, y=y)


@pytest.mark.parametrize("text", ["max(x, y)", "floor(x)", "x//y", "binomial(x, y)"])
def test_what_is_basic_is_not_derived(text):
    assert derived(parsed(text, "x", "y")) is None


formulas = strategies.recursive(
    strategies.sampled_from(["x", "y", "0", "1", "2", "(1/2)"]),
    lambda parts: strategies.builds(
        str.format,
        strategies.sampled_from(
            [
                *(f"({{}} {sign} {{}})" for sign in ("+", "-", "*", "/", "//", "%", "<", "!=")),
                *(f"{name}({{}})" for name in ("log2", "isqrt", "floor_log2", "abs", "harmonic")),
                *("({}^min({}, 3))", "valuation({}, {})", "({1} if {0} > 0 else {2})"),
                *("(0 if {0} == 0 else 1/{0})", "({0} < 2 or isqrt({0} - 3) > 0)"),
            ]
        ),
        parts,
        parts,
        parts,
    ),
    max_leaves=8,
)


@given(formulas)
def test_what_is_said_to_be_defined_has_a_value(text):
    node = parsed(f"{text} + 0", "x", "y")
    known = Assumptions({X: (0, math.inf), Y: (1, 3)}, {X: NumberSet.WHOLE, Y: NumberSet.RATIONAL})
    for y in (1, Fraction(3, 2), 3):
        values = [plainly(node, x=x, y=y) for x in range(5)]
        assert all(NumberSet.of(x) <= number_set(node, known) for x in values if x is not None)
        if is_defined(node, known):
            assert None not in values
        if is_defined(node, known, [X]):
            assert values.count(None) in (0, 5)
