"""Each field of each record against the plain definitions."""

import pickle
from itertools import pairwise, product

import pytest
import sympy
from hypothesis import given, strategies

from combinatorics import InputError
from combinatorics.exact.interpolation import interpolate
from combinatorics.exact.numbers import simplest
from combinatorics.language import FUNCTIONS, Monotonicity, compiled, formula, parsed
from combinatorics.reference.plain import DEFINITIONS
from combinatorics.reference.plain_logarithms import PlainLog, plain_log2
from combinatorics.trees.special import SPLIT_RULES
from tests.combinatorics.language.plainly import NUMBERS, plainly


def quickly(node, **values):
    try:
        return compiled(node)(values)
    except InputError:
        return None


def calls_of(record):
    """Each way to call it with one or two arguments, and the values of y for that."""
    if record.arity[0] == 1:
        yield parsed(f"{record.name}(x)", "x"), [1]
    if record.arity[1] > 1:
        yield parsed(f"{record.name}(x, y)", "x", "y"), NUMBERS


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_record_agrees_with_the_plain_definition(name):
    record = FUNCTIONS[name]
    assert name in DEFINITIONS
    assert pickle.loads(pickle.dumps(record)) is record
    domain = parsed(record.domain, "x", "y")
    for node, others in calls_of(record):
        for y in others:
            values = {x: plainly(node, x=x, y=y) for x in NUMBERS}
            for x, value in values.items():
                assert quickly(node, x=x, y=y) == value
                assert plainly(domain, x=x, y=y) == (value is not None)
            values = {x: value for x, value in values.items() if value is not None}
            for x, value in values.items():
                assert record.least_value is None or value >= record.least_value
                assert not record.gives_whole or isinstance(value, int)
                assert not record.takes_whole or isinstance(x * y, int)
                assert record.irrational or not isinstance(value, PlainLog)
            for earlier, later in pairwise(values.values()):
                assert record.monotonicity is Monotonicity.UNKNOWN or earlier <= later
                assert record.monotonicity is not Monotonicity.STRICTLY_RISING or earlier < later
        if record.takes_logarithms:
            assert plainly(node, x=plain_log2(3), y=2) is not None
    assert all(record.arity[0] <= x.count("%s") <= record.arity[1] for x in record.latex)


@pytest.mark.parametrize("name", [name for name, x in FUNCTIONS.items() if x.solver])
def test_what_the_solver_is_told_is_true(name):
    record = FUNCTIONS[name]
    numbers = [x for x in NUMBERS if isinstance(x, int) or not record.takes_whole]
    for fact in (parsed(text, "x", "y") for text in record.solver):
        assert all(plainly(fact, x=x, y=y) for x, y in product(numbers, repeat=2))


@given(strategies.lists(strategies.fractions(-9, 9), min_size=1, max_size=6), strategies.integers())
def test_interpolation_finds_a_polynomial_again(coefficients, x):
    def polynomial(at):
        return sum(c * at**i for i, c in enumerate(coefficients))

    values = [polynomial(i - 2) for i in range(len(coefficients))]
    assert interpolate(values, -2, x) == simplest(polynomial(x))


def test_interpolation_on_a_symbol():
    n = sympy.Symbol("n")
    assert sympy.expand(interpolate([0, 1, 5, 14], 0, n) - n * (n + 1) * (2 * n + 1) / 6) == 0


@pytest.mark.parametrize("kind", SPLIT_RULES)
def test_the_two_forms_of_a_split_agree(kind):
    """Both are linear in n between the multiples of a quarter of a power of two."""
    rule = SPLIT_RULES[kind]
    smaller = formula(rule.smaller_part, "n")
    corners = (j * 2**k + r for k in range(8, 200, 7) for j in (2, 3) for r in range(-2, 3))
    for n in (*range(2, 1030), *corners):
        assert rule.split(n) == (n - smaller(n), smaller(n))
