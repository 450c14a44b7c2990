"""The tree surgeries inside the paper's proofs, with the changes of C and S that it states."""

from collections.abc import Iterator

from combinatorics.exact.numbers import ceil_log2
from combinatorics.trees.special import gfb_split
from combinatorics.trees.tree import Tree
from proofs.library.special_trees import echelon_meets_its_definition
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Let, Truth, fact
from proofs.python_facts.world import World


def _changes(w: World, before: Tree, after: Tree, colless: int, sackin: int) -> Truth:
    return (
        after.leaves == before.leaves
        and w.colless(after) - w.colless(before) == colless
        and w.sackin(after) - w.sackin(before) == sackin
    )


def _unfolded(w: World, *pairs: tuple[Tree, Tree]) -> Hints:
    return (I(w.join(*pair)) for pair in pairs for I in (w.colless, w.sackin))


@fact()
def moving_a_quarter_keeps_delta_cs(w: World, n: int) -> Truth:
    """Let `k == ceil_log2(n)` and `3 <= n < 3*2^(k - 2)`. Moving `fb(k - 2)` from the larger to the
    smaller subtree of `echelon(n)` gives `join(echelon(n - 2^(k - 2)), fb(k - 2))`, and changes
    both `colless` and `sackin` by `n - 3*2^(k - 2)`."""
    k = ceil_log2(n)
    w.assume(n >= 3 and n < 3 * (1 << (k - 2)))
    larger = w.join(w.fb(k - 2), w.echelon(n - (1 << (k - 1))))
    change = n - (1 << k) + (1 << (k - 2))
    after = w.join(larger, w.fb(k - 2))
    return larger == w.echelon(larger.leaves) and _changes(w, w.echelon(n), after, change, change)


@moving_a_quarter_keeps_delta_cs.proof()
def _(w: World, n: int) -> Hints:
    k = ceil_log2(n)
    yield Let("k", k)
    quarter, rest = w.fb(k - 2), w.echelon(n - (1 << (k - 1)))
    yield from (echelon_meets_its_definition(m) for m in (n, n - (1 << (k - 2))))
    yield from _unfolded(w, (quarter, quarter), (quarter, rest))


def _sizes_and_subtrees(w: ConcreteWorld) -> Iterator[tuple[int, Tree]]:
    for T in w.every_shape():
        yield from ((a, T) for a in range(T.leaves, 2 * w.max_n - T.leaves) if T.leaves <= 10)
    yield from ((n - b, w.mb(b)) for n in range(33, 129) for b in range(1, n // 2 + 1))


_SCOPE = "every T_b to 10 leaves, splits to n = 128"


@fact(cases=_sizes_and_subtrees, scope=_SCOPE)
def moving_the_excess_lowers_delta_cs(w: World, a: int, T: Tree) -> Truth:
    """Let `T` have `b <= a` leaves, and `a > h == 2^(ceil_log2(a + b) - 1)`. From `join(echelon(a),
    T)` to `join(mb(h), join(echelon(a - h), T))`, `colless` changes by `abs(a - h - b) - a` and
    `sackin` by `b - h`, which is more.

    T is the paper's T_b, and T_a is the echelon tree with a leaves.
    """
    b, k = T.leaves, ceil_log2(a + T.leaves)
    w.assume(a >= b and a > (half := 1 << (k - 1)))
    after = w.join(w.fb(k - 1), w.join(w.echelon(a - half), T))
    colless, sackin = -a + abs(a - half - b), -half + b
    return _changes(w, w.join(w.echelon(a), T), after, colless, sackin) and colless < sackin


@moving_the_excess_lowers_delta_cs.proof()
def _(w: World, a: int, T: Tree) -> Hints:
    k = ceil_log2(a + T.leaves)
    yield Let("k", k)
    excess = w.echelon(a - (1 << (k - 1)))
    yield echelon_meets_its_definition(a)
    yield from _unfolded(w, (w.fb(k - 1), excess), (excess, T))


@fact(cases=_sizes_and_subtrees, scope=_SCOPE)
def swapping_a_quarter_lowers_delta_cs(w: World, a: int, T: Tree) -> Truth:
    """Let `T` have `b <= a` leaves, `q == 2^(ceil_log2(a + b) - 2)` and `leaves(larger(gfb(a + b)))
    < a < 2*q`. From `join(echelon(a), T)` to `join(join(T, echelon(a - q)), mb(q))`, `colless`
    changes by `a + 2*b - 4*q + abs(a - b - q)` and `sackin` by `b - q`, which is more."""
    b, k = T.leaves, ceil_log2(a + T.leaves)
    w.assume(a >= b and gfb_split(a + b)[0] < a < 1 << (k - 1))
    quarter = 1 << (k - 2)
    after = w.join(w.join(T, w.echelon(a - quarter)), w.fb(k - 2))
    colless, sackin = -(1 << k) + a + 2 * b + abs(a - b - quarter), -quarter + b
    return _changes(w, w.join(w.echelon(a), T), after, colless, sackin) and colless < sackin


@swapping_a_quarter_lowers_delta_cs.proof()
def _(w: World, a: int, T: Tree) -> Hints:
    k = ceil_log2(a + T.leaves)
    yield Let("k", k)
    rest = w.echelon(a - (1 << (k - 2)))
    yield echelon_meets_its_definition(a)
    yield from _unfolded(w, (w.fb(k - 2), rest), (T, rest))
