"""Statements that are checked on many cases and have no machine proof for all n."""

from combinatorics.families.extremal import d as library_d
from combinatorics.trees.special import gfb_greedy
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Truth, fact
from proofs.python_facts.world import Quantity


@fact()
def greedy_algorithm_follows_the_gfb_rule(w: ConcreteWorld, n: int) -> Truth:
    """Joining two smallest trees again and again, from `n` leaves, gives `gfb(n)`."""
    return gfb_greedy(n) == w.gfb(n)


@fact(scope="n = 9")
def nine_leaves_have_three_minima(w: ConcreteWorld) -> Truth:
    """With 9 leaves, the minima of `delta_cs` are `gfb(9)`, `echelon(9)` and `join(echelon(5),
    fb(2))`, which does not minimise `colless`."""
    mixed = w.join(w.echelon(5), w.fb(2))
    minima = {T for T in w.shapes(9) if w.delta_cs.minimal(T)}
    w.findings += [T.newick() for T in sorted(minima)]
    return (
        len(minima) == 3
        and minima == {w.gfb(9), w.echelon(9), mixed}
        and not w.colless.minimal(mixed)
    )


def _starts(I: Quantity, first: int, printed: str) -> bool:
    terms = list(map(int, printed.split(",")))
    return [I(I.world.echelon(n)) for n in range(first, first + len(terms))] == terms


@fact(scope="the terms printed")
def printed_values_of_echelon_are_right(w: ConcreteWorld) -> Truth:
    """The six indices of `echelon(n)` start with the terms that Remark 3 prints."""
    return (
        _starts(w.sackin, 1, "0,2,5,8,13,16,20,24,33,36,40")
        and _starts(w.colless, 1, "0,0,1,0,3,2,2,0,7,6,6,4,6,4,3,0")
        and _starts(w.na, 1, "0,1,3,4,8,9,11,12,20,21,23,24")
        and _starts(w.nb, 2, "1,2,4,5,7,9,12,13,15,17,20,22,25,28,32,33,35,37,40,42,45")
        and _starts(w.delta_cs, 1, "0,-2,-4,-8,-10,-14,-18,-24,-26,-30")
        and _starts(w.delta_sc, 1, "0,2,4,8,10,14,18,24,26,30")
    )


@fact(scope="the terms printed")
def printed_counts_of_minima_are_right(w: ConcreteWorld) -> Truth:
    """`count_min_delta_cs(n)` starts with the 20 terms that the paper prints."""
    printed = [1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4, 4, 3, 1, 1, 4, 13, 25, 26]
    return list(map(w.delta_cs.minima, range(1, 21))) == printed and library_d(0) == 0
