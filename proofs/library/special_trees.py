"""The special trees: what defines them, where they are extreme, and their values.

They are the caterpillar, the maximally balanced tree (mb), the greedy-from-the-bottom tree (gfb)
and the echelon tree. For example, the caterpillar alone has the greatest N_a, which is n(n - 1)/2.
"""

from collections.abc import Callable, Iterator

from combinatorics.exact.numbers import ceil_log2
from combinatorics.trees.special import SPLITS, echelon_split, gfb_split
from combinatorics.trees.tree import Tree
from proofs.library.identities import (
    NB_FAMILY,
    extremes_of_nb_mirror_those_of_delta_cs,
    nb_and_the_deltas_share_extremal_trees,
    relations,
)
from proofs.library.minima import (
    ALL_SIX,
    IMBALANCE,
    mb_is_minimal,
    minimal_iff_split_and_subtrees_are,
    related_gaps,
    related_values,
)
from proofs.library.splits import (
    echelon_split_is_optimal,
    gfb_split_is_a_colless_partition,
    sackin_split_is_optimal_iff_between_powers,
    split_across_a_power_is_not_optimal,
)
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Truth, Value, fact, hypothesis
from proofs.python_facts.world import Quantity, World


def _is_of_kind(w: World, V: Tree, kind: str) -> Truth:
    return w.special(kind, V.leaves) == V


@fact(kind=tuple(SPLITS))
def subtrees_of_special_trees_are_of_their_kind(w: World, kind: str, n: int) -> Truth:
    """For `n >= 1`, every subtree `V` of `kind(n)` is `kind(leaves(V))`."""
    w.assume(n >= 1)
    return w.everywhere(w.special(kind, n), _is_of_kind, kind)


@subtrees_of_special_trees_are_of_their_kind.proof(induction="n")
def _(w: World, kind: str, n: int) -> Hints:
    yield from (hypothesis(kind, part) for part in SPLITS[kind](n))


def _meets_definition(w: World, V: Tree, kind: str) -> Truth:
    a, b = (child.leaves for child in V.children)
    return a - b <= 1 if kind == "mb" else b == 1


@fact(kind=("mb", "caterpillar"))
def mb_and_caterpillar_meet_their_definitions(w: World, kind: str, T: Tree) -> Truth:
    """`T == kind(n)` exactly if every split of `T` has `a - b <= 1` (for `mb`) or `b == 1` (for
    `caterpillar`)."""
    return w.everywhere(T, _meets_definition, kind) == (w.special(kind, T.leaves) == T)


@mb_and_caterpillar_meet_their_definitions.proof(induction="T")
def _(w: World, kind: str, T: Tree) -> Hints:
    yield from (hypothesis(kind, child) for child in T.children)


@fact(kind=("gfb", "echelon"))
def special_trees_at_powers_are_fully_balanced(w: World, kind: str, k: int) -> Truth:
    """If `k >= 0`, then `kind(2^k) == fb(k) and (k == 0 or fb(k) == join(fb(k - 1), fb(k -
    1)))`."""
    w.assume(k >= 0)
    return w.special(kind, 1 << k) == w.fb(k) and (k == 0 or w.fb(k) == w.join(*[w.fb(k - 1)] * 2))


@special_trees_at_powers_are_fully_balanced.proof(induction="k")
def _(w: World, kind: str, k: int) -> Hints:
    yield hypothesis(kind, k - 1)


@fact()
def echelon_meets_its_definition(w: World, n: int) -> Truth:
    """If `n >= 2`, then `echelon(n) == join(fb(ceil_log2(n) - 1), echelon(n - 2^(ceil_log2(n) -
    1)))`."""
    w.assume(n >= 2)
    k = ceil_log2(n)
    return w.echelon(n) == w.join(w.fb(k - 1), w.echelon(n - (1 << (k - 1))))


@echelon_meets_its_definition.proof()
def _(w: World, n: int) -> Hints:
    yield special_trees_at_powers_are_fully_balanced("echelon", ceil_log2(n) - 1)


@fact()
def echelon_is_optimal_for_nb_and_the_deltas(w: World, n: int) -> Truth:
    """If `n >= 1`, then `delta_cs(echelon(n)) == min_delta_cs(n) and nb(echelon(n)) == max_nb(n)
    and delta_sc(echelon(n)) == max_delta_sc(n)`."""
    w.assume(n >= 1)
    T = w.echelon(n)
    return w.delta_cs.minimal(T) and w.nb.maximal(T) and w.delta_sc.maximal(T)


@echelon_is_optimal_for_nb_and_the_deltas.proof(induction="n")
def _(w: World, n: int) -> Hints:
    yield from map(hypothesis, echelon_split(n))
    yield from (echelon_split_is_optimal(n), echelon_meets_its_definition(n))
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, w.echelon(n))
    yield nb_and_the_deltas_share_extremal_trees(w.echelon(n))


@fact()
def gfb_is_colless_minimal(w: World, n: int) -> Truth:
    """If `n >= 1`, then `colless(gfb(n)) == min_colless(n)`."""
    w.assume(n >= 1)
    return w.colless.minimal(w.gfb(n))


@gfb_is_colless_minimal.proof(induction="n")
def _(w: World, n: int) -> Hints:
    yield from map(hypothesis, gfb_split(n))
    yield gfb_split_is_a_colless_partition(n)
    yield minimal_iff_split_and_subtrees_are(w.colless, w.gfb(n))


@fact(I=ALL_SIX)
def gfb_has_the_values_of_mb(w: World, I: Quantity, n: int) -> Truth:
    """If `n >= 1`, then `I(gfb(n)) == I(mb(n))`."""
    w.assume(n >= 1)
    return I(w.gfb(n)) == I(w.mb(n))


@gfb_has_the_values_of_mb.proof()
def _(w: World, I: Quantity, n: int) -> Hints:
    yield gfb_is_colless_minimal(n)
    yield from (mb_is_minimal(J, n) for J in (w.sackin, w.colless))
    yield from (*related_values(w.gfb(n)), *relations(w.mb(n)))


def _sign(I: Quantity) -> int:
    """1 for an index that grows with imbalance, -1 for one that grows with balance."""
    return 1 if I.name in IMBALANCE else -1


@fact(I=ALL_SIX)
def caterpillar_has_its_closed_form(w: World, I: Quantity, n: int) -> Truth:
    """For `n >= 1`, `I(caterpillar(n))` is given by the closed form that treeblocks uses."""
    w.assume(n >= 1)
    return I(w.caterpillar(n)) == I.formula("caterpillar", n)


@caterpillar_has_its_closed_form.proof(induction="n")
def _(w: World, I: Quantity, n: int) -> Hints:
    yield from (hypothesis(I, n - 1), I(w.caterpillar(1)))


def _twice_on_caterpillar(I: Quantity, n: int) -> Value:
    """Twice the value, which keeps z3 clear of division. The next fact shows that it is right."""
    toll = I.toll
    return (n - 1) * (toll(1, 1) + toll(n - 1, 1))


@fact(I=ALL_SIX)
def caterpillar_sums_an_arithmetic_series(w: World, I: Quantity, n: int) -> Truth:
    """If `n >= 1`, then `2*I(caterpillar(n)) == (n - 1)*(toll_I(1, 1) + toll_I(n - 1, 1))`."""
    w.assume(n >= 1)
    return 2 * I(w.caterpillar(n)) == _twice_on_caterpillar(I, n)


@caterpillar_sums_an_arithmetic_series.proof(induction="n")
def _(w: World, I: Quantity, n: int) -> Hints:
    yield from (hypothesis(I, n - 1), I(w.caterpillar(1)))


@fact(I=ALL_SIX)
def other_trees_are_more_balanced_than_caterpillar(w: World, I: Quantity, T: Tree) -> Truth:
    """For `T != caterpillar(n)`, `2*I(T)` is below `(n - 1)*(toll_I(1, 1) + toll_I(n - 1, 1))`; for
    `nb` and `delta_sc` it is above."""
    w.assume(w.caterpillar(T.leaves) != T)
    return _sign(I) * (2 * I(T) - _twice_on_caterpillar(I, T.leaves)) < 0


@other_trees_are_more_balanced_than_caterpillar.proof(induction="T")
def _(w: World, I: Quantity, T: Tree) -> Hints:
    for child in T.children:
        yield from (hypothesis(I, child), caterpillar_sums_an_arithmetic_series(I, child.leaves))


@fact(I=ALL_SIX)
def least_balanced_value_is_the_caterpillars(w: World, I: Quantity, n: int) -> Truth:
    """For `n >= 1`, `I(caterpillar(n))` is `min_I(n)` for `nb` and `delta_sc`, and `max_I(n)` for
    the others. It is given by its closed form."""
    w.assume(n >= 1)
    worst = I.greatest(n) if _sign(I) > 0 else I.least(n)
    return worst == I(w.caterpillar(n)) == I.formula("caterpillar", n)


@least_balanced_value_is_the_caterpillars.proof()
def _(w: World, I: Quantity, n: int) -> Hints:
    for T in (I.a_minimum(n), I.a_maximum(n)):
        yield other_trees_are_more_balanced_than_caterpillar(I, T)
    yield from (caterpillar_sums_an_arithmetic_series(I, n), caterpillar_has_its_closed_form(I, n))


def _only_caterpillar_is_least_balanced(w: World, I: Quantity, T: Tree) -> Truth:
    return (I.maximal(T) if _sign(I) > 0 else I.minimal(T)) == (w.caterpillar(T.leaves) == T)


@fact(I=NB_FAMILY)
def only_caterpillar_is_worst_for_nb_and_the_deltas(w: World, I: Quantity, T: Tree) -> Truth:
    """`T == caterpillar(n)` exactly if `T` maximises `I` (for `delta_cs`) or minimises it (for the
    others)."""
    return _only_caterpillar_is_least_balanced(w, I, T)


@fact()
def only_caterpillar_maximises_na(w: World, T: Tree) -> Truth:
    """`na(T) == max_na(n) iff T == caterpillar(n)`."""
    return _only_caterpillar_is_least_balanced(w, w.na, T)


@fact(I=("sackin", "colless"))
def only_caterpillar_maximises_sackin_and_colless(w: World, I: Quantity, T: Tree) -> Truth:
    """`I(T) == max_I(n) iff T == caterpillar(n)`."""
    return _only_caterpillar_is_least_balanced(w, I, T)


@only_caterpillar_is_worst_for_nb_and_the_deltas.proof()
@only_caterpillar_maximises_sackin_and_colless.proof()
def _against_the_caterpillar(w: World, I: Quantity, T: Tree) -> Hints:
    yield other_trees_are_more_balanced_than_caterpillar(I, T)
    yield caterpillar_sums_an_arithmetic_series(I, T.leaves)
    yield least_balanced_value_is_the_caterpillars(I, T.leaves)


only_caterpillar_maximises_na.proof()(lambda w, T: _against_the_caterpillar(w, w.na, T))


@fact()
def worst_values_of_nb_and_the_deltas_are_linear(w: World, n: int) -> Truth:
    """If `n >= 1`, then `max_delta_cs(n) == 2 - 2*n and min_delta_sc(n) == 2*n - 2 and min_nb(n) ==
    n - 1`."""
    w.assume(n >= 1)
    return (
        w.delta_cs.greatest(n) == -2 * n + 2
        and w.delta_sc.least(n) == 2 * n - 2
        and w.nb.least(n) == n - 1
    )


@fact()
def greatest_na_is_triangular(w: World, n: int) -> Truth:
    """If `n >= 1`, then `max_na(n) == na(caterpillar(n)) == n*(n - 1)/2`."""
    w.assume(n >= 1)
    return 2 * w.na.greatest(n) == 2 * w.na(w.caterpillar(n)) == n * (n - 1)


@fact()
def greatest_sackin_and_colless_are_quadratic(w: World, n: int) -> Truth:
    """If `n >= 1`, then `max_sackin(n) == n*(n + 1)/2 - 1 and max_colless(n) == (n - 1)*(n -
    2)/2`."""
    w.assume(n >= 1)
    sackin, colless = w.sackin.greatest(n), w.colless.greatest(n)
    return 2 * sackin == n * (n + 1) - 2 and 2 * colless == (n - 1) * (n - 2)


def _worst_values(*names: str) -> Callable[[World, int], Hints]:
    def hints(w: World, n: int) -> Hints:
        for I in map(w.named, names):
            yield least_balanced_value_is_the_caterpillars(I, n)
            yield caterpillar_sums_an_arithmetic_series(I, n)

    return hints


worst_values_of_nb_and_the_deltas_are_linear.proof()(_worst_values(*NB_FAMILY))
greatest_na_is_triangular.proof()(_worst_values("na"))
greatest_sackin_and_colless_are_quadratic.proof()(_worst_values("sackin", "colless"))


@fact(I=IMBALANCE)
def only_the_even_split_of_a_power_is_optimal(w: World, I: Quantity, a: int, b: int) -> Truth:
    """If `a >= b >= 1 and a + b == 2^ceil_log2(a + b) and gap_I(a, b) == 0`, then `a == b`."""
    w.assume(a >= b >= 1 and a + b == 1 << ceil_log2(a + b) and I.optimal(a, b))
    return a == b


@only_the_even_split_of_a_power_is_optimal.proof()
def _(w: World, I: Quantity, a: int, b: int) -> Hints:
    k = ceil_log2(a + b) - 1
    yield from related_gaps(w, a, b)
    yield split_across_a_power_is_not_optimal(k, a, b)
    yield sackin_split_is_optimal_iff_between_powers(k, a, b)


def _shapes_at_powers(w: ConcreteWorld) -> Iterator[tuple[int, Tree]]:
    return ((k, T) for k in range(w.max_n.bit_length()) for T in w.shapes(1 << k))


@fact(cases=_shapes_at_powers, scope="shapes to n = {max_n}", I=IMBALANCE)
def only_fully_balanced_is_minimal(w: World, I: Quantity, k: int, T: Tree) -> Truth:
    """If `n == 2^k`, then `I(T) == min_I(n) iff T == fb(k)`."""
    w.assume(k >= 0 and T.leaves == 1 << k)
    return I.minimal(T) == (w.fb(k) == T)


@only_fully_balanced_is_minimal.proof(induction="k")
def _(w: World, I: Quantity, k: int, T: Tree) -> Hints:
    A, B = T.children
    yield from (hypothesis(I, k - 1, A), hypothesis(I, k - 1, B))
    yield from (mb_is_minimal(I, 1 << k), minimal_iff_split_and_subtrees_are(I, T))
    yield only_the_even_split_of_a_power_is_optimal(I, A.leaves, B.leaves)


@fact(cases=_shapes_at_powers, scope="shapes to n = {max_n}")
def only_fully_balanced_is_best_for_nb_and_the_deltas(w: World, k: int, T: Tree) -> Truth:
    """For `n == 2^k`, `fb(k)` is the only minimum of `delta_cs`, and the only maximum of `nb` and
    of `delta_sc`."""
    w.assume(k >= 0 and T.leaves == 1 << k)
    return (w.fb(k) == T) == w.delta_cs.minimal(T) == w.nb.maximal(T) == w.delta_sc.maximal(T)


@only_fully_balanced_is_best_for_nb_and_the_deltas.proof()
def _(w: World, k: int, T: Tree) -> Hints:
    yield only_fully_balanced_is_minimal(w.delta_cs, k, T)
    yield nb_and_the_deltas_share_extremal_trees(T)


@fact()
def na_and_nb_of_fully_balanced_are_equal(w: World, k: int) -> Truth:
    """If `k >= 0`, then `na(fb(k)) == nb(fb(k)) == k*2^k/2`."""
    w.assume(k >= 0)
    return 2 * w.na(w.fb(k)) == 2 * w.nb(w.fb(k)) == (1 << k) * k


@na_and_nb_of_fully_balanced_are_equal.proof(induction="k")
def _(w: World, k: int) -> Hints:
    yield hypothesis(k - 1)


@fact()
def best_values_at_powers_are_multiples_of_k(w: World, k: int) -> Truth:
    """If `k >= 0`, then `-min_delta_cs(2^k) == max_delta_sc(2^k) == 2*max_nb(2^k) == k*2^k`."""
    w.assume(k >= 0)
    n = 1 << k
    return -w.delta_cs.least(n) == w.delta_sc.greatest(n) == 2 * w.nb.greatest(n) == n * k


@best_values_at_powers_are_multiples_of_k.proof()
def _(w: World, k: int) -> Hints:
    yield from (na_and_nb_of_fully_balanced_are_equal(k), mb_is_minimal(w.delta_cs, 1 << k))
    yield from (*relations(w.fb(k)), extremes_of_nb_mirror_those_of_delta_cs(1 << k))


@fact()
def colless_is_below_sackin_but_for_the_leaf(w: World, T: Tree) -> Truth:
    """`colless(T) <= sackin(T) and (colless(T) == sackin(T) iff n == 1)`."""
    return w.colless(T) == w.sackin(T) if T.leaves == 1 else w.colless(T) < w.sackin(T)


@colless_is_below_sackin_but_for_the_leaf.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)
