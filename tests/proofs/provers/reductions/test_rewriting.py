"""Cancelling and chains. No rewriting hides a place where a claim has no value."""

import pytest

from proofs.provers.portfolio import PROVERS
from tests.proofs.outcomes import outcome, provers_in


@pytest.mark.parametrize(
    ("claim", "define"),
    [
        ("0*mean_yule_g(n) == 0", "g = 1/(n - #)"),
        ("count_min_g(n) >= 1", "g(T) = 1/(sackin(T) - #)"),
        pytest.param("min_g(n) == min_sackin(n)", "g = n + 0/(a - #)", marks=pytest.mark.slow),
    ],
)
def test_an_index_that_cancels_must_have_a_value_on_every_tree(claim, define):
    """With a pole at 20000 the index has no value on some large trees. At -1 it does no harm."""
    provers = provers_in("reductions", "closed_forms", "two_regular")
    assert outcome(provers, claim, 1, [define.replace("#", "20000")]) is None
    assert outcome(PROVERS, claim, 1, [define.replace("#", "(-1)")]) == "proved"


@pytest.mark.slow
@pytest.mark.parametrize(
    "claim",
    [
        "b2(T) + cherries(T)*height(T) <= average_depth(T) + n*height(T)",
        "abs(na(T) - nb(T)) + b2(T) <= abs(nb(T) - na(T)) + average_depth(T)",
    ],
)
def test_a_chain_may_leave_several_indices(claim):
    assert outcome(PROVERS, claim) == "proved"
