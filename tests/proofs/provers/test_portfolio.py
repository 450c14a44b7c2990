"""Each prover earns its place in the table: some claim is not proved without it."""

import pytest

from proofs.provers.portfolio import PROVERS
from tests.proofs.outcomes import outcome

DEFINE = [
    "f(n) = n if n < 2 else f(n - 1) + f(n - 2)",
    "best(n) = 5 if n < 2 else min(best(i) + best(n - i) + n for i in range(1, n))",
    "gaps(n) = 0 if n == 1 else sum(2*gaps(i)*catalan(n - i - 1)"
    " + abs(n - 2*i)*catalan(i - 1)*catalan(n - i - 1) for i in range(1, n))",
    "cube(T) = b1(T)^3",
    "ratios=-3*b/a",
]
# For each module, a claim and its start.
NEEDED_FOR = {
    "finite_cases": ("n < 7 implies numerator(b1(T)) != 1000", 1),
    "cancelling": ("mean_shapes_b1(n)*max_b1(n) == max_b1(n)*mean_shapes_b1(n)", 1),
    "conjunctions": ("height(T) < n and mean_yule_sackin(n) >= n - 1", 1),
    "split_recurrences": ("best(n) == min_sackin(n) + 5*n", 1),
    "monotone_images": ("count_min_cube(n) == count_min_b1(n)", 1),
    "evident_bounds": ("variance_shapes_b1(n) >= 0", 1),
    "known_sets": ("count_max_colless(n) == 1", 1),
    "comparing_counts": ("shapes(n + 1) >= shapes(n)", 1),
    "attained_bounds": ("max(height(T) for T in shapes(n) if cherries(T) == 3) == n - 3", 6),
    "at_powers": ("count_min_sackin(2^(n + 1) + 2) == n + 1", 1),
    "decision": ("A000788(2*n + 1) == 2*A000788(n) + n + 1", 0),
    "sequence_identities": ("count(T for T in shapes(n) if height(T) == n - 2) == n - 3", 3),
    "root_splits": ("gaps(n) == sum(colless(T) for T in ordered(n))", 1),
    "identities_in_k": (
        "1 <= k <= n//2 implies count(T for T in labelled(n) if cherries(T) == k)"
        " == n!*(n - 2)!/(2^(2*k - 1)*(n - 2*k)!*k!*(k - 1)!)",
        2,
    ),
    "extremal_counts": (
        "count_max_cherries(2*n + 1) == count(T for T in shapes(2*n + 1) if cherries(T) == n)",
        1,
    ),
    "two_levels": (
        "count(T for T in ordered(n) if sackin(T) == min_sackin(n))"
        " == binomial(2^floor_log2(n), n - 2^floor_log2(n))",
        1,
    ),
    "yule_bounds": ("mean(3^height(T) for T in ranked(n)) <= n^5", 1),
    "claim_induction": ("f(n) < 2^n", 0),
    "linearity": ("variance(3*b1(T) - n for T in labelled(n)) == 9*variance_uniform_b1(n)", 1),
    "range_aggregates": ("max(i*(n - i) for i in range(1, n)) <= n^2/4", 2),
    "logarithm_bounds": ("log2(n) <= 2*harmonic(n)", 1),
    "chains": ("b2(T) <= average_depth(T)", 1),
    "denominators": ("area_per_pair(T) <= n", 2),
    "proof_search": ("height(T) < n", 1),
    "bounds_by_extremes": ("sackin(T) >= A000788(n - 1)", 1),
    "synonyms": ("ratios(T) == min_ratios(n) iff T == echelon(n)", 1),
    "bounds_on_means": ("mean_shapes_rogers(n) <= mean_shapes_symmetry_nodes(n)", 1),
    "exponential_moments": ("mean_yule_height(n) <= 3*log2(n)", 1),
}
# No claim is known that needs these. They come early, and so give many claims their proofs.
SHORTCUTS = {"closed_forms", "extreme_values"}


def module_of(row):
    return row.prove.__module__.removesuffix(".prover").rpartition(".")[2]


def test_each_prover_has_a_claim():
    assert set(map(module_of, PROVERS)) == NEEDED_FOR.keys() | SHORTCUTS


@pytest.mark.slow
@pytest.mark.parametrize("module", NEEDED_FOR)
def test_its_claim_is_not_proved_without_it(module):
    others = [row for row in PROVERS if module_of(row) != module]
    assert outcome(PROVERS, *NEEDED_FOR[module], DEFINE) == "proved"
    assert outcome(others, *NEEDED_FOR[module], DEFINE) is None
