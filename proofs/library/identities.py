"""Identities between the indices: how they are related, that they are recursive and local.

For example, each split (a, b) adds a + b to S and a - b to C, so C - S is -2 N_b on every tree.
Most of these follow by expanding both sides at the root.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from combinatorics.trees.tree import Tree
from proofs.python_facts.axioms import PlaceTerm
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import Quantity, World

NB_FAMILY = ("delta_cs", "delta_sc", "nb")
Place = Callable[[Tree], Tree]


@fact()
def sackin_and_colless_are_sum_and_difference(w: World, T: Tree) -> Truth:
    """`sackin(T) == na(T) + nb(T) and colless(T) == na(T) - nb(T)`."""
    return w.sackin(T) == w.na(T) + w.nb(T) and w.colless(T) == w.na(T) - w.nb(T)


@fact()
def delta_cs_is_minus_twice_nb(w: World, T: Tree) -> Truth:
    """`delta_cs(T) == colless(T) - sackin(T) == -2*nb(T)`."""
    return w.delta_cs(T) == w.colless(T) - w.sackin(T) == -2 * w.nb(T)


@fact()
def delta_sc_is_twice_nb(w: World, T: Tree) -> Truth:
    """`delta_sc(T) == sackin(T) - colless(T) == 2*nb(T)`."""
    return w.delta_sc(T) == w.sackin(T) - w.colless(T) == 2 * w.nb(T)


@sackin_and_colless_are_sum_and_difference.proof(induction="T")
@delta_cs_is_minus_twice_nb.proof(induction="T")
@delta_sc_is_twice_nb.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)


def relations(T: Tree) -> Hints:
    """For proofs: the three identities above at T."""
    yield sackin_and_colless_are_sum_and_difference(T)
    yield delta_cs_is_minus_twice_nb(T)
    yield delta_sc_is_twice_nb(T)


@fact()
def extremes_of_nb_mirror_those_of_delta_cs(w: World, n: int) -> Truth:
    """If `n >= 1`, then `-min_delta_cs(n) == 2*max_nb(n) == max_delta_sc(n) and -max_delta_cs(n) ==
    2*min_nb(n) == min_delta_sc(n)`."""
    w.assume(n >= 1)
    best = -w.delta_cs.least(n) == 2 * w.nb.greatest(n) == w.delta_sc.greatest(n)
    return best and -w.delta_cs.greatest(n) == 2 * w.nb.least(n) == w.delta_sc.least(n)


@extremes_of_nb_mirror_those_of_delta_cs.proof()
def _(w: World, n: int) -> Hints:
    for I in (w.delta_cs, w.delta_sc, w.nb):
        for T in (I.a_minimum(n), I.a_maximum(n)):
            yield from (delta_cs_is_minus_twice_nb(T), delta_sc_is_twice_nb(T))


@fact()
def nb_and_the_deltas_share_extremal_trees(w: World, T: Tree) -> Truth:
    """The minima of `delta_cs` are the maxima of `nb` and of `delta_sc`, and its maxima are their
    minima."""
    best = w.delta_cs.minimal(T) == w.nb.maximal(T) == w.delta_sc.maximal(T)
    return best and w.delta_cs.maximal(T) == w.nb.minimal(T) == w.delta_sc.minimal(T)


@nb_and_the_deltas_share_extremal_trees.proof()
def _(w: World, T: Tree) -> Hints:
    yield from relations(T)
    yield extremes_of_nb_mirror_those_of_delta_cs(T.leaves)


@fact("z3")
def delta_cs_of_join_loses_twice_nb(w: World, T: Tree) -> Truth:
    """If `n >= 2`, then `delta_cs(T) == delta_cs(T_a) + delta_cs(T_b) - 2*b`."""
    w.assume(T.leaves >= 2)
    A, B = T.children
    of_T, of_A, of_B = (w.colless(V) - w.sackin(V) for V in (T, A, B))
    return of_T == of_A + of_B - 2 * B.leaves


@fact("z3")
def na_of_join_gains_na(w: World, T: Tree) -> Truth:
    """If `n >= 2`, then `na(T) == na(T_a) + na(T_b) + a`."""
    w.assume(T.leaves >= 2)
    A, B = T.children
    return w.na(T) == w.na(A) + w.na(B) + A.leaves


def _follows_recursion(I: Quantity, T: Tree, added: Callable[[int, int], int]) -> Truth:
    """With the leaf count as second entry, (I, n) starts at (0, 1) and has a symmetric recursion.

    `added` is twice what the root adds, which keeps the halves whole.
    """
    if T.leaves == 1:
        return I(T) == 0
    return all(
        2 * I(T) == 2 * (I(X) + I(Y)) + added(X.leaves, Y.leaves)
        and T.leaves == X.leaves + Y.leaves
        for X, Y in (T.children, T.children[::-1])
    )


@fact("z3")
def nb_and_the_deltas_are_binary_recursive(w: World, T: Tree) -> Truth:
    """`delta_cs`, `delta_sc` and `nb` are 0 on the leaf. A join of trees with `x` and `y` leaves,
    in either order, adds `abs(x - y) - (x + y)`, its negative, and `(x + y - abs(x - y))/2`."""
    return (
        _follows_recursion(w.delta_cs, T, lambda x, y: 2 * (abs(x - y) - (x + y)))
        and _follows_recursion(w.delta_sc, T, lambda x, y: 2 * (x + y - abs(x - y)))
        and _follows_recursion(w.nb, T, lambda x, y: x + y - abs(x - y))
    )


@fact("z3")
def na_is_binary_recursive(w: World, T: Tree) -> Truth:
    """`na` is 0 on the leaf. A join of trees with `x` and `y` leaves, in either order, adds `(x + y
    + abs(x - y))/2`."""
    return _follows_recursion(w.na, T, lambda x, y: x + y + abs(x - y))


class _Place(NamedTuple):
    """A vertex of a tree, as a function that puts one of two subtrees there."""

    path: str
    old: Tree
    with_old: Tree
    with_new: Tree

    def __call__(self, subtree: Tree) -> Tree:
        return self.with_old if subtree is self.old else self.with_new

    def __str__(self) -> str:
        return f"vertex {self.path!r} of {self.with_old.newick()}"


@lru_cache(maxsize=1)
def _replacements(w: ConcreteWorld) -> list[tuple[_Place, Tree, Tree]]:
    """In every shape, every subtree replaced by the next shape of its size, in a cycle.

    Any other replacement is a chain of these.
    """
    following: dict[Tree, Tree] = {}
    for n in range(1, w.max_n + 1):
        shapes = w.shapes(n)
        following |= dict(zip(shapes, [*shapes[1:], shapes[0]], strict=True))
    known = {tree: tree for tree in following}
    places: dict[Tree, list[tuple[str, Tree, Tree]]] = {}
    for tree in w.every_shape():
        places[tree] = [("", tree, following[tree])] if tree.leaves > 3 else []
        for step, child, sibling in zip("ab", tree.children, tree.children[::-1], strict=False):
            places[tree] += [
                (step + p, old, known[Tree(new, sibling)]) for p, old, new in places[child]
            ]
    return [
        (_Place(path, old, tree, changed), old, following[old])
        for tree in places
        for path, old, changed in places[tree]
    ]


def _is_local(w: World, I: Quantity, place: Place, T: Tree, U: Tree) -> Truth:
    w.assume(T.leaves == U.leaves)
    return place(T).leaves == place(U).leaves and I(place(T)) - I(place(U)) == I(T) - I(U)


@fact(cases=_replacements, scope="shapes to n = {max_n}", I=NB_FAMILY)
def nb_and_the_deltas_are_local(w: World, I: Quantity, place: Place, T: Tree, U: Tree) -> Truth:
    """Where a subtree `T` is replaced by a tree `U` with as many leaves, `I` changes by `I(U) -
    I(T)`."""
    return _is_local(w, I, place, T, U)


@fact(cases=_replacements, scope="shapes to n = {max_n}")
def na_is_local(w: World, place: Place, T: Tree, U: Tree) -> Truth:
    """Where a subtree `T` is replaced by a tree `U` with as many leaves, `na` changes by `na(U) -
    na(T)`."""
    return _is_local(w, w.na, place, T, U)


@nb_and_the_deltas_are_local.proof(induction="place")
def _(w: World, I: Quantity, place: PlaceTerm, T: Tree, U: Tree) -> Hints:
    yield hypothesis(I, place.in_subtree, T, U)


@na_is_local.proof(induction="place")
def _(w: World, place: PlaceTerm, T: Tree, U: Tree) -> Hints:
    yield hypothesis(place.in_subtree, T, U)


@fact()
def na_and_nb_count_left_and_right_edges(w: World, T: Tree) -> Truth:
    """On the paths from the root of `T` to its leaves, `na(T)` edges lead to a larger subtree and
    `nb(T)` to a smaller one; `sackin(T)` counts them all."""
    left, right, depths = w.edge_counts(T)
    return w.na(T) == left and w.nb(T) == right and w.sackin(T) == depths == left + right


@na_and_nb_count_left_and_right_edges.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)
