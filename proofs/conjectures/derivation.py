"""`derive`: the polynomial in k that counts the minima with 2^k + r leaves."""

from dataclasses import replace

from proofs.paper.statements import stated_in
from proofs.provers.two_regular import near_powers
from proofs.provers.two_regular.near_powers import Derivation


def derive(name: str, r: int) -> Derivation:
    """The polynomial name(2^k + r), with its proof, for a, count_min_colless or count_min_sackin.

    >>> derive("a", -3).claim, derive("a", -3).start
    ('a(2^k - 3) == k^2/2 - 3*k/2 + 2', 2)
    """
    found = near_powers.derive(name, r)
    return replace(found, rests_on=stated_in(found.rests_on))
