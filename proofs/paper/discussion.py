"""The claims of the paper's Discussion and of its last figure."""

from collections.abc import Iterator
from itertools import product

from combinatorics.trees.tree import Tree
from proofs.library.identities import relations
from proofs.library.minima import na_minima_are_the_colless_minima
from proofs.library.special_trees import (
    only_caterpillar_maximises_na,
    only_caterpillar_maximises_sackin_and_colless,
)
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Truth, fact
from proofs.python_facts.world import Quantity, World


@fact()
def na_and_colless_share_extremal_trees(w: World, T: Tree) -> Truth:
    """`(na(T) == min_na(n) iff colless(T) == min_colless(n)) and (na(T) == max_na(n) iff colless(T)
    == max_colless(n))`."""
    return w.na.minimal(T) == w.colless.minimal(T) and w.na.maximal(T) == w.colless.maximal(T)


@na_and_colless_share_extremal_trees.proof()
def _(w: World, T: Tree) -> Hints:
    yield from (na_minima_are_the_colless_minima(T), only_caterpillar_maximises_na(T))
    yield only_caterpillar_maximises_sackin_and_colless(w.colless, T)


@fact(scope="n = 5")
def echelon_can_be_best_for_nb_alone(w: ConcreteWorld) -> Truth:
    """`nb(echelon(5)) == max_nb(5) and colless(echelon(5)) != min_colless(5) and na(echelon(5)) !=
    min_na(5)`."""
    T = w.echelon(5)
    return w.nb.maximal(T) and not w.colless.minimal(T) and not w.na.minimal(T)


def _opposed(w: ConcreteWorld, I: Quantity, J: Quantity, n: int) -> Iterator[tuple[Tree, Tree]]:
    """T and U with I(T) > I(U) and J(T) < J(U), one pair for each two pairs of values."""
    trees = {(I(T), J(T)): T for T in w.shapes(n)}
    return ((trees[x], trees[y]) for x, y in product(trees, trees) if x[0] > y[0] and x[1] < y[1])


def _smallest_opposed_pair(w: ConcreteWorld, I: Quantity, J: Quantity) -> bool:
    pairs = (pair for n in range(1, 13) for pair in _opposed(w, I, J, n))
    trees = next(pairs, ())
    for T in trees:
        w.findings.append(f"n = {T.leaves}: {T.newick()} has {I.name} {I(T)}, {J.name} {J(T)}")
    return bool(trees)


@fact(scope="the smallest pair")
def na_and_colless_can_disagree(w: ConcreteWorld) -> Truth:
    """Some `T` and `U` of one size have `na(T) > na(U)` and `colless(T) < colless(U)`."""
    return _smallest_opposed_pair(w, w.na, w.colless)


@fact(scope="the smallest pair")
def na_and_sackin_can_disagree(w: ConcreteWorld) -> Truth:
    """Some `T` and `U` of one size have `na(T) > na(U)` and `sackin(T) < sackin(U)`."""
    return _smallest_opposed_pair(w, w.na, w.sackin)


def _disputed_pairs(w: ConcreteWorld) -> Iterator[tuple[Tree, Tree]]:
    sizes = range(1, w.max_n + 1)
    return (pair for n in sizes for pair in _opposed(w, w.sackin, w.colless, n))


@fact(cases=_disputed_pairs, scope="pairs to n = {max_n}")
def delta_cs_sides_with_colless(w: World, T: Tree, U: Tree) -> Truth:
    """If `sackin(T) > sackin(U) and colless(T) < colless(U)`, then `delta_cs(T) < delta_cs(U) and
    nb(T) > nb(U)`."""
    w.assume(w.sackin(T) > w.sackin(U) and w.colless(T) < w.colless(U))
    return w.delta_cs(T) < w.delta_cs(U) and w.nb(T) > w.nb(U)


@delta_cs_sides_with_colless.proof()
def _(w: World, T: Tree, U: Tree) -> Hints:
    yield from (*relations(T), *relations(U))


def _resolution(w: ConcreteWorld, I: Quantity, n: int) -> int:
    return len(set(map(I, w.shapes(n))))


@fact(cases=lambda w: ((n,) for n in range(7, w.max_n + 1)), scope="n = 7 to {max_n}")
def delta_cs_is_the_least_resolved(w: ConcreteWorld, n: int) -> Truth:
    """For `n >= 7`, `delta_cs` takes fewer values than `na`, `sackin`, `colless` and `stairs2`."""
    others = (w.na, w.sackin, w.colless, w.stairs2)
    return all(_resolution(w, w.delta_cs, n) < _resolution(w, I, n) for I in others)


@fact(scope="n = 7")
def na_can_be_more_resolved_than_sackin(w: ConcreteWorld) -> Truth:
    """On the trees with 7 leaves, `na` takes more values than `sackin`."""
    return _resolution(w, w.na, 7) > _resolution(w, w.sackin, 7)


@fact(cases=lambda w: [(7,), (8,), (9,)], scope="n = 7, 8, 9")
def special_trees_coincide_as_in_the_figure(w: ConcreteWorld, n: int) -> Truth:
    """If `7 <= n <= 9`, then `mb(n) == gfb(n) and (echelon(n) == mb(n) iff n < 9)`."""
    return w.mb(n) == w.gfb(n) and (w.echelon(n) == w.mb(n)) == (n < 9)


@fact(cases=lambda w: [(7,), (8,), (9,)], scope="n = 7, 8, 9")
def delta_cs_ties_trees_that_colless_and_stairs2_dispute(w: ConcreteWorld, n: int) -> Truth:
    """For `7 <= n <= 9`, some `T` and `U` have `delta_cs(T) == delta_cs(U)`, `colless(T) <
    colless(U)` and `stairs2(T) < stairs2(U)`."""
    return any(
        w.delta_cs(T) == w.delta_cs(U)
        and w.colless(T) < w.colless(U)
        and w.stairs2(T) < w.stairs2(U)
        for T, U in product(w.shapes(n), repeat=2)
    )
