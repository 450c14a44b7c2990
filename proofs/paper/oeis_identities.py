"""Identities with entries of the OEIS, which are decided as 2-regular sequences."""

from proofs.library.regular_forms import REGULAR
from proofs.python_facts.proposition import Truth, fact
from proofs.python_facts.world import World


@fact(REGULAR)
def na_of_echelon_is_a006520(w: World, n: int) -> Truth:
    """If `n >= 1`, then `na(echelon(n)) == A006520(n - 1)`."""
    return w.na(w.echelon(n)) == w.oeis("A006520", n - 1)


@fact(REGULAR)
def nb_and_the_deltas_of_echelon_follow_a000788(w: World, n: int) -> Truth:
    """If `n >= 1`, then `-delta_cs(echelon(n)) == delta_sc(echelon(n)) == 2*nb(echelon(n)) ==
    2*A000788(n - 1)`."""
    T, ones = w.echelon(n), w.oeis("A000788", n - 1)
    return w.nb(T) == ones and w.delta_cs(T) == -2 * ones and w.delta_sc(T) == 2 * ones


@fact(REGULAR)
def least_delta_cs_is_minus_twice_a000788(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_delta_cs(n) == -2*A000788(n - 1)`."""
    return w.delta_cs.least(n) == -2 * w.oeis("A000788", n - 1)


@fact(REGULAR)
def least_delta_cs_is_least_colless_minus_least_sackin(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_delta_cs(n) == min_colless(n) - min_sackin(n)`."""
    return w.delta_cs.least(n) == w.colless.least(n) - w.sackin.least(n)
