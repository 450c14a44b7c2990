"""The nodes that are made of polynomials have their values, and are what their text parses to."""

from flint import fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.language import (
    factored_sum,
    formula,
    parse,
    polynomial_node,
    product_node,
    signed_sum,
    unspelled,
    written,
)

NUMBERS = st.fractions(-3, 3, max_denominator=3).map(to_flint)
POLYNOMIALS = st.lists(NUMBERS, max_size=4).map(fmpq_poly)


@settings(max_examples=60)
@given(POLYNOMIALS, POLYNOMIALS, POLYNOMIALS)
def test_a_sum_of_products_and_polynomials(p, q, r):
    node = signed_sum([factored_sum([(p * q, [])], "n"), polynomial_node(r, "n")])
    text = written(node)
    assert parse(text) == unspelled(node) and "+ -" not in text
    assert formula(text, "n")(7) == from_flint((p * q + r)(7))


def test_a_polynomial_that_is_too_long_for_a_formula_is_still_printed():
    text = written(polynomial_node(fmpq_poly([-1] * 3000), "x"))
    assert text == "-" + " - ".join([*(f"x^{i}" for i in range(2999, 1, -1)), "x", "1"])
    factors = [parse("x + 1")] * 1000
    product = "*".join(["(x + 1)"] * 1000)
    assert written(product_node(-1, factors, factors)) == f"-{product}/({product})"
