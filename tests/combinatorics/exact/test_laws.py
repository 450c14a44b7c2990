"""The laws of each exact number type, on large and structured inputs, against other arithmetic."""

import decimal as decimals
import math
import operator
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from combinatorics.exact import numbers
from combinatorics.exact.logarithms import log2
from combinatorics.exact.vectorise import at_once, column
from combinatorics.reference.plain_logarithms import PlainLog, plain_log2
from sequences import Regular

few = settings(max_examples=20)
ORDERINGS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
PRIMES = [2, 3, 5, 251, 257, 32749, 32771, 65521, 65537, 65539, 1000003, 2**31 - 1]


def near_powers(exponents):
    return st.builds(lambda k, r: max(2**k + r, 1), exponents, st.integers(-2, 2))


products = st.lists(st.sampled_from(PRIMES), max_size=6).map(math.prod).filter(lambda m: m < 2**90)
arguments = products | near_powers(st.integers(0, 70)) | st.integers(1, 50)
sizes = near_powers(st.sampled_from([0, 3, 31, 32, 53, 61, 62, 63, 64, 200]))
integers = sizes | sizes.map(operator.neg) | st.integers(-9, 9)
rationals = integers | st.builds(Fraction, integers, sizes)
scales = rationals | st.sampled_from([10**305, -(10**308), 10**400, Fraction(1, 10**320)])
sums = st.lists(st.tuples(arguments, st.integers(-3, 3)), max_size=4)
both_logarithms = pytest.mark.parametrize("log", [log2, plain_log2])


def summed(log, terms):
    return sum((factor * log(m) for m, factor in terms), log(1))


def multiplied(terms):
    return math.prod((Fraction(m) ** factor for m, factor in terms), start=Fraction(1))


@both_logarithms
@given(arguments, arguments.filter(lambda m: m < 2**25))
@example(65537**3, 65539)
def test_the_logarithm_of_a_product(log, x, y):
    assert log(x * y) == log(x) + log(y)
    assert hash(log(x * y) - log(y)) == hash(log(x))
    assert log(Fraction(x, y)) == log(x) - log(y)
    assert math.floor(log(x * y)) == (x * y).bit_length() - 1
    assert math.ceil(log(x * y)) == (x * y - 1).bit_length()


@both_logarithms
@few
@given(sums, sums, scales.filter(bool), scales)
@example([(2**70 + 1, 1)], [(2, 70)], 10**400, 10**305)
@example([(3, 1)], [], 10**305, 0)
@example([(6, 2)], [(4, 1), (9, 1)], Fraction(1, 10**320), 1)
def test_logarithms_compare_as_their_arguments_do(log, xs, ys, scale, shift):
    x, y = (summed(log, terms) * abs(scale) + shift for terms in (xs, ys))
    for holds in ORDERINGS:
        assert holds(x, y) == holds(multiplied(xs), multiplied(ys))
        assert holds(x, shift) == holds(multiplied(xs), 1)


@few
@given(sums, scales)
@example([(2**70 + 1, 1), (2, -70)], 1)
@example([(2**70 + 1, 1), (2, -70)], 10**40)
@example([(3, 1)], 10**400)
def test_rounded_logarithms_against_decimals(terms, scale):
    fast, slow = summed(log2, terms) * scale, summed(plain_log2, terms) * scale
    ratio = multiplied(terms)
    top, bottom = ratio.as_integer_ratio()
    if top.bit_count() == bottom.bit_count() == 1:
        value = (top.bit_length() - bottom.bit_length()) * scale
        assert hash(fast) == hash(slow) == hash(value)
    else:
        with decimals.localcontext(prec=200 + len(str(math.floor(scale)))):
            value = Fraction((decimals.Decimal(top) / bottom).ln() / decimals.Decimal(2).ln())
        value *= scale
    assert fast == slow == PlainLog.of(fast)
    for x in (fast, slow):
        assert (math.floor(x), math.ceil(x), x // 3) == (value // 1, -(-value // 1), value // 3)
        assert 0 <= x % 3 < 3 and x % 3 + x // 3 * 3 == x
        assert bool(x) == bool(value) and abs(x) == (x if value > 0 else -x)
    assert (round(fast), int(fast)) == (round(value), int(value))
    if abs(value) < 10**300:
        assert float(fast) == pytest.approx(float(value), rel=1e-13, abs=1e-320)


OPERATIONS = [
    *(operator.add, operator.sub, operator.mul, *ORDERINGS),
    lambda x, y: numbers.divide(x, y) if y else 0,
    lambda x, y: x // y if y else 0,
    lambda x, y: x % y if y else 0,
    lambda x, y: abs(x * y) - (-x) ** 3 * (x - y),
    lambda x, y: math.floor(x) * math.ceil(y),
]


def pairs(first, second):
    return st.lists(st.tuples(first, second), min_size=1, max_size=4)


@given(pairs(integers, integers) | pairs(integers, rationals) | pairs(rationals, rationals))
@example([(2**31, 2**31), (-(2**62) + 1, -1)])
def test_lanes_and_ratios_against_python(rows):
    xs, ys = map(list, zip(*rows, strict=True))
    for apply in OPERATIONS:
        for one, other in ((xs, ys), (ys, xs)):
            result = at_once(apply, column(one), column(other))
            assert result.tolist() == list(map(apply, one, other))
    assert column(ys).total() == sum(ys)


@given(st.lists(integers, min_size=1, max_size=4), integers, st.sampled_from([0, 1, 31, 62, 64]))
def test_bits_of_lanes_against_python(xs, y, places):
    def bits(x):
        return x << places, x >> places, x & y, y | x, x ^ y, x.bit_length(), x.bit_count()

    assert list(zip(*(z.tolist() for z in bits(column(xs))), strict=True)) == list(map(bits, xs))


@few
@given(near_powers(st.sampled_from([1, 64, 1993, 1999, 2000, 15000])), sizes, st.booleans())
def test_long_numbers_in_decimal(top, bottom, negative):
    assert 2 ** numbers.ceil_log2(top) >= top > Fraction(2 ** numbers.ceil_log2(top), 2)
    top = -top if negative else top
    digits = format(decimals.Decimal(top), "f")
    assert (numbers.decimal(top), numbers.from_decimal(digits)) == (digits, top)
    ratio = Fraction(top, bottom)
    for same in (numbers.from_flint(numbers.to_flint(ratio)), numbers.divide(top, bottom)):
        assert (same, hash(same), type(same) is int) == (ratio, hash(ratio), top % bottom == 0)


@few
@given(st.lists(rationals, max_size=5), st.sampled_from([1, 75, 151, 301]))
def test_totals(values, times):
    assert numbers.total(values * times) == sum(values) * times
    assert numbers.total([log2(3), *values]) == plain_log2(3) + sum(values)


@settings(max_examples=10)
@given(rationals, rationals, st.integers(0, 5), st.integers(-3, 3), sizes, st.integers(0, 99))
def test_regular_sequences_against_their_definitions(c, start, p, q, large, small):
    def literal(m):
        value = start
        for i in reversed(range(m.bit_length())):
            value = c * value + (m >> i)
        return value if m >= 0 else 0

    n = Regular.identity()
    f = Regular.from_recurrence(lambda f, m: c * f(m // 2) + m, [start, literal(1)])
    mixed, sums = f(p * n + q) * (n % 4) - f(n // 2) / 3, f.partial_sums()
    for m in (large, small):
        assert mixed(m) == literal(p * m + q) * (m % 4) - Fraction(literal(m // 2), 3)
    assert sums(small) == sum(map(literal, range(small)))
    assert sums(large + 1) - sums(large) == literal(large)


def test_regular_sequences_that_first_differ_late():
    ones = Regular.from_recurrence(lambda f, m: f(m // 2) + m % 2, [0, 1])
    assert math.prod(ones - i for i in range(12)).first_difference(0) == 2**12 - 1
