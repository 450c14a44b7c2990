import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import log2
from combinatorics.exact.numbers import divide, total
from combinatorics.exact.vectorise import at_once, column

edges = strategies.sampled_from([0, 1, -1, 2**31, 2**61, 2**62 - 1, -(2**62), 2**63, 10**30])
integers = edges | strategies.integers(-50, 50)
rationals = integers | strategies.builds(Fraction, integers, strategies.integers(1, 2**40))
ON_RATIONALS = [
    lambda x, y: x * y - (x + y) * 3,
    lambda x, y: (x - y) ** 3 + abs(x) * 2**40,
    lambda x, y: divide(x, y) + Fraction(1, 3) if y != 0 else -x,
    lambda x, y: x // y + x % y if y else 7,
    lambda x, y: max(x, y) - min(x, 2 * y),
    lambda x, y: math.floor(divide(x, 7)) + math.ceil(y) + (x <= y < 5),
]


@pytest.mark.sampled(3)
@pytest.mark.parametrize("function", ON_RATIONALS)
@given(rows=strategies.lists(strategies.tuples(integers, rationals), min_size=1, max_size=8))
def test_lanes_compute_what_python_computes(function, rows):
    for xs, ys in (
        zip(*rows, strict=True),
        [(x for x, _ in rows), (math.floor(y) for _, y in rows)],
    ):
        xs, ys = list(xs), list(ys)
        result = at_once(function, column(xs), column(ys))
        assert result is not None
        assert result.tolist() == list(map(function, xs, ys))


@given(strategies.lists(integers, min_size=1, max_size=8))
def test_bit_operations_on_lanes(xs):
    def function(x):
        return (x << 3) + (x >> 2) + (x & 6) + (x ^ -9) + x.bit_length() + x.bit_count()

    assert at_once(function, column(xs)).tolist() == list(map(function, xs))


def test_lanes_leave_inexact_or_undefined_work_to_the_caller():
    assert at_once(lambda x: x * 0.5, column([1, 2])) is None
    assert at_once(lambda x: 1 // x, column([1, 0])) is None


@given(
    strategies.lists(strategies.integers(1, 99), max_size=8),
    strategies.lists(strategies.integers(1, 99), max_size=8),
)
def test_logarithms_compare_as_their_products_do(xs, ys):
    x, y = total(map(log2, xs)), total(map(log2, ys))
    assert (x < y, x == y) == (math.prod(xs) < math.prod(ys), math.prod(xs) == math.prod(ys))
    assert x == pytest.approx(math.log2(math.prod(xs)))
    assert pickle.loads(pickle.dumps(x)) == x


def test_logarithms_that_floats_cannot_tell_apart():
    assert float(log2(2**80 + 1)) == 80.0
    assert log2(2**80 + 1) > 80 > log2(2**80 - 1)
    assert math.floor(log2(2**80 - 1)) == 79


def test_fractions_do_not_round_logarithms():
    third = Fraction(1, 3)
    assert third == log2(2) / 3
    assert not third > log2(2) / 3
    assert third + log2(3) - third * log2(27) == third


def test_a_long_sum_of_fractions():
    terms = [Fraction(1, i) for i in range(1, 1002)]
    assert total(terms) == sum(terms)
