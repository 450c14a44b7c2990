"""Recurrences that are derived for sums and series, against their terms."""

import pytest
from hypothesis import assume, given, settings, strategies

from combinatorics.algebra.errors import Underivable
from sequences import sequence
from sequences.derived.quick_terms import QuickTerms
from sequences.named import function_of

FACTORS = [
    "binomial(n, k)",
    "binomial(n - k, k)",
    "binomial(2*k, k)",
    "(-2)^k",
    "(n - 2*k + 1)",
    "1/(k + 1)",
    "(k > 2)",
]
RANGES = ["n + 1", "2, n - 1", "n//2", "1, n, 2"]


@settings(max_examples=8)
@given(
    strategies.lists(strategies.sampled_from(FACTORS), min_size=1, max_size=2),
    strategies.sampled_from(RANGES),
)
def test_recurrences_of_sums_against_the_sums(factors, ends):
    sums = function_of(sequence(f"sum({'*'.join(factors)} for k in range({ends}))"))
    try:
        terms = QuickTerms(sums.node, "n")
    except Underivable:
        assume(False)
    assert [terms.term(n) for n in (150, 151)] == [sums(150), sums(151)]


def test_series_that_have_each_others_derivatives_get_no_false_recurrence():
    define = [
        "f(n) = 3 if n < 2 else h(n) + h(n - 1) + 1/(n + 12)",
        "h(n) = 1 if n < 2 else h(n - 1) + 7*f(n - 1)",
    ]
    with pytest.raises(Underivable, match="each other"):
        QuickTerms(function_of(sequence("f(n)", define)).node, "n")
