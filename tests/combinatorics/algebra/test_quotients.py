"""The laws of a field, and values at a point, for quotients in one variable and in two."""

import operator
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import PolynomialQuotient, bivariate, composed

RING = fmpq_mpoly_ctx.get(("t", 2), "lex")
SMALL, EXPONENTS = st.integers(-3, 3), st.integers(0, 2)
IN_ONE = st.lists(SMALL, max_size=3).map(fmpq_poly)
IN_TWO = st.dictionaries(st.tuples(EXPONENTS, EXPONENTS), SMALL, max_size=3).map(RING.from_dict)
POINT = fmpq(101, 7), fmpq(-13, 103)  # no polynomial with such small coefficients has this root
quick = settings(max_examples=40)


def quotients(polynomials):
    return st.builds(PolynomialQuotient, polynomials, polynomials.filter(lambda p: not p.is_zero()))


TRIPLES = st.one_of(*(st.tuples(*[quotients(ring)] * 3) for ring in (IN_ONE, IN_TWO)))


def same(x, y):
    return (x.top, x.bottom) == (y.top, y.bottom)


def value(x, point=POINT):
    point = point[:1] if isinstance(x.top, fmpq_poly) else point
    return x.top(*point) / x.bottom(*point)


@quick
@given(TRIPLES)
def test_the_laws_of_a_field(triple):
    x, y, z = triple
    assert same(x + y, y + x) and same(x * y, y * x)
    assert same((x + y) + z, x + (y + z)) and same((x * y) * z, x * (y * z))
    assert same(x * (y + z), x * y + x * z)
    assert same(0 + x, x) and same(1 * x, x) and (x - x).constant == 0
    assert same(x**3, x * x * x) and (x**0).constant == 1
    if x.constant != 0:
        assert (x / x).constant == 1 and same(x**-2, 1 / (x * x))


@quick
@given(TRIPLES)
def test_each_operation_is_that_of_the_values(triple):
    x, y, _ = triple
    assume(y.constant != 0)
    operations = operator.add, operator.sub, operator.mul, operator.truediv
    for sign, operation in zip("+-*/", operations, strict=True):
        found = x.joined(sign, y)
        assert value(found) == operation(value(x), value(y))
        assert found.top.gcd(found.bottom).is_one() and found.bottom.leading_coefficient() == 1
        assert value(operation(Fraction(2, 3), y)) == operation(fmpq(2, 3), value(y))


@quick
@given(quotients(IN_ONE), quotients(IN_ONE))
def test_the_derivative_obeys_the_product_rule(x, y):
    dx, dy, whole = (z.differentiated(fmpq_poly.derivative) for z in (x, y, x * y))
    assert same(whole, dx * y + x * dy)


@quick
@given(quotients(IN_TWO), quotients(IN_TWO), quotients(IN_TWO))
def test_generators_are_replaced_all_at_once(x, y, z):
    point = value(y), value(z)
    assume(x.bottom(*point) != 0)
    assert value(composed(x, [(0, y), (1, z)])) == value(x, point)


@quick
@given(IN_TWO)
def test_a_polynomial_by_the_powers_of_a_generator(polynomial):
    parts = enumerate(bivariate(polynomial))
    assert sum(p(POINT[0]) * POINT[1] ** i for i, p in parts) == polynomial(*POINT)


@pytest.mark.parametrize(
    "zero", [PolynomialQuotient(fmpq_poly()), PolynomialQuotient(RING.constant(0))]
)
def test_nothing_is_divided_by_zero(zero):
    for divide in (lambda: 1 / zero, lambda: zero / 0, lambda: zero**-1):
        with pytest.raises(Underivable, match="division by zero"):
            divide()
