"""Which root splits are optimal: Lemmas 2 and 3, Theorem 3, and the formulas for QB and M.

The gap of a split (a, b) is by how much the best tree with that root split misses the optimum.
QB(n) and M(n) are the splits whose gap is 0 for Colless and for Delta_CS; M(9) has (5, 4) and
(8, 1).
"""

from collections.abc import Iterator

from combinatorics.exact.numbers import ceil_log2, iterate
from combinatorics.indices.partitions import distance, last_j_of_m, last_j_of_qb
from combinatorics.trees.special import echelon_split, gfb_split
from combinatorics.trees.tree import Tree
from proofs.library.identities import nb_and_the_deltas_share_extremal_trees
from proofs.library.minima import (
    crossed_halves,
    halving,
    least_value_halves,
    minimal_iff_split_and_subtrees_are,
    related_gaps,
)
from proofs.library.remainders import (
    aligned,
    difference_is_distance_iff_aligned_and_near,
    higher_power_leaves_no_remainder,
    remainder_is_below_the_power,
    remainders_add,
)
from proofs.python_facts.proposition import Hints, Let, Truth, fact, hypothesis
from proofs.python_facts.world import World


@fact()
def sackin_split_is_optimal_iff_between_powers(w: World, k: int, a: int, b: int) -> Truth:
    """If `k >= 0 and a >= b >= 1 and 2^(k + 1) <= a + b <= 2^(k + 2)`, then `gap_sackin(a, b) == 0
    iff 2^k <= b and a <= 2^(k + 1)`."""
    q = 1 << k
    w.assume(k >= 0 and a >= b >= 1 and 2 * q <= a + b <= 4 * q)
    return w.sackin.optimal(a, b) == (q <= b) & (a <= 2 * q)


@sackin_split_is_optimal_iff_between_powers.proof(induction="k")
def _(w: World, k: int, a: int, b: int) -> Hints:
    yield from halving(w.sackin, a, b)
    yield from (hypothesis(k - 1, *half) for half in crossed_halves(a, b))
    yield from (least_value_halves(w.sackin, n) for n in (1, 2))


@fact()
def sackin_partitions_are_those_as_even_as_gfb(w: World, a: int, b: int) -> Truth:
    """If `a >= b >= 1`, then `gap_sackin(a, b) == 0 iff a <= leaves(larger(gfb(a + b)))`."""
    w.assume(a >= b >= 1)
    gfb_a, gfb_b = gfb_split(a + b)
    return w.sackin.optimal(a, b) == (a - b <= gfb_a - gfb_b)


@sackin_partitions_are_those_as_even_as_gfb.proof()
def _(w: World, a: int, b: int) -> Hints:
    yield sackin_split_is_optimal_iff_between_powers(ceil_log2(a + b) - 2, a, b)
    yield least_value_halves(w.sackin, 2)


@fact()
def split_across_a_power_is_not_optimal(w: World, k: int, a: int, b: int) -> Truth:
    """If `k >= 0 and b >= 1 and a > 2^k and a + b <= 2^(k + 1)`, then `gap_delta_cs(a, b) > 0`."""
    w.assume(k >= 0 and b >= 1 and a > 1 << k and a + b <= 2 * (1 << k))
    return w.delta_cs.gap(a, b) > 0


@fact()
def split_around_a_power_is_not_optimal(w: World, k: int, a: int, b: int) -> Truth:
    """If `k >= 0 and 1 <= b < 2^k and a < 2^(k + 1) <= a + b`, then `gap_delta_cs(a, b) > 0`."""
    w.assume(k >= 0 and 1 <= b < 1 << k and a < 2 * (1 << k) <= a + b)
    return w.delta_cs.gap(a, b) > 0


@fact()
def aligned_and_near_split_is_optimal(w: World, k: int, a: int, b: int) -> Truth:
    """If `k >= 0 and a >= b >= 1 and (a%2^k == 0 or b%2^k == 0) and a - b <= 2^k`, then
    `gap_delta_cs(a, b) == 0`."""
    w.assume(k >= 0 and a >= b >= 1 and aligned(k, a, b) and a - b <= 1 << k)
    return w.delta_cs.optimal(a, b)


@split_across_a_power_is_not_optimal.proof(induction="k")
@split_around_a_power_is_not_optimal.proof(induction="k")
@aligned_and_near_split_is_optimal.proof(induction="k")
def _(w: World, k: int, a: int, b: int) -> Hints:
    yield from halving(w.delta_cs, a, b)
    yield from (hypothesis(k - 1, *half) for half in crossed_halves(a, b))
    yield from (remainder_is_below_the_power(k - 1, x // 2) for x in (a, b))


@fact()
def splits_past_echelon_are_not_optimal(w: World, a: int, b: int) -> Truth:
    """If `a >= b >= 1 and a > 2^(ceil_log2(a + b) - 1)`, then `gap_delta_cs(a, b) != 0`."""
    w.assume(a >= b >= 1 and a > 1 << (ceil_log2(a + b) - 1))
    return not w.delta_cs.optimal(a, b)


@splits_past_echelon_are_not_optimal.proof()
def _(w: World, a: int, b: int) -> Hints:
    yield split_across_a_power_is_not_optimal(ceil_log2(a + b) - 1, a, b)


@fact()
def splits_between_gfb_and_echelon_are_not_optimal(w: World, a: int, b: int) -> Truth:
    """If `a >= b >= 1 and leaves(larger(gfb(a + b))) < a < 2^(ceil_log2(a + b) - 1)`, then
    `gap_delta_cs(a, b) != 0`."""
    w.assume(a >= b >= 1 and gfb_split(a + b)[0] < a < 1 << (ceil_log2(a + b) - 1))
    return not w.delta_cs.optimal(a, b)


@splits_between_gfb_and_echelon_are_not_optimal.proof()
def _(w: World, a: int, b: int) -> Hints:
    yield split_around_a_power_is_not_optimal(ceil_log2(a + b) - 2, a, b)


@fact()
def trees_past_echelon_are_not_minimal(w: World, T: Tree) -> Truth:
    """If `n >= 2 and a > 2^(ceil_log2(n) - 1)`, then `delta_cs(T) != min_delta_cs(n)`."""
    w.assume(T.leaves >= 2 and T.children[0].leaves > 1 << (ceil_log2(T.leaves) - 1))
    return not w.delta_cs.minimal(T)


@trees_past_echelon_are_not_minimal.proof()
def _(w: World, T: Tree) -> Hints:
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, T)
    yield splits_past_echelon_are_not_optimal(*(child.leaves for child in T.children))


@fact()
def trees_between_gfb_and_echelon_are_not_minimal(w: World, T: Tree) -> Truth:
    """If `n >= 2 and leaves(larger(gfb(n))) < a < 2^(ceil_log2(n) - 1)`, then `delta_cs(T) !=
    min_delta_cs(n)`."""
    n = T.leaves
    w.assume(n >= 2 and gfb_split(n)[0] < T.children[0].leaves < echelon_split(n)[0])
    return not w.delta_cs.minimal(T)


@trees_between_gfb_and_echelon_are_not_minimal.proof()
def _(w: World, T: Tree) -> Hints:
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, T)
    yield splits_between_gfb_and_echelon_are_not_optimal(*(child.leaves for child in T.children))


@fact()
def echelon_split_is_optimal(w: World, n: int) -> Truth:
    """If `n >= 2`, then `gap_delta_cs(2^(ceil_log2(n) - 1), n - 2^(ceil_log2(n) - 1)) == 0`."""
    w.assume(n >= 2)
    return w.delta_cs.optimal(*echelon_split(n))


@echelon_split_is_optimal.proof()
def _(w: World, n: int) -> Hints:
    k = ceil_log2(n) - 1
    yield Let("k", k)
    yield aligned_and_near_split_is_optimal(k, *echelon_split(n))
    yield higher_power_leaves_no_remainder(k, k)


@fact()
def gfb_split_is_a_colless_partition(w: World, n: int) -> Truth:
    """If `n >= 2`, then `gap_colless(leaves(larger(gfb(n))), leaves(smaller(gfb(n)))) == 0`."""
    w.assume(n >= 2)
    return w.colless.optimal(*gfb_split(n))


@gfb_split_is_a_colless_partition.proof()
def _(w: World, n: int) -> Hints:
    k, (a, b) = ceil_log2(n) - 2, gfb_split(n)
    yield Let("k", k)
    yield from related_gaps(w, a, b)
    yield sackin_partitions_are_those_as_even_as_gfb(a, b)
    yield from (aligned_and_near_split_is_optimal(k, a, b), echelon_split_is_optimal(n))
    yield higher_power_leaves_no_remainder(k, k)


def in_m(w: World, a: int, b: int) -> Truth:
    """Whether (a, b) is a Colless partition or the echelon partition."""
    return w.colless.optimal(a, b) | (a == echelon_split(a + b)[0])


@fact()
def optimal_splits_are_colless_or_echelon(w: World, a: int, b: int) -> Truth:
    """If `a >= b >= 1`, then `gap_delta_cs(a, b) == 0 iff in_M(a, b)`."""
    w.assume(a >= b >= 1)
    return w.delta_cs.optimal(a, b) == in_m(w, a, b)


@optimal_splits_are_colless_or_echelon.proof()
def _(w: World, a: int, b: int) -> Hints:
    yield from related_gaps(w, a, b)
    yield splits_past_echelon_are_not_optimal(a, b)
    yield splits_between_gfb_and_echelon_are_not_optimal(a, b)
    yield sackin_partitions_are_those_as_even_as_gfb(a, b)
    yield echelon_split_is_optimal(a + b)


def _root_in_m(w: World, V: Tree) -> Truth:
    return in_m(w, *(child.leaves for child in V.children))


@fact()
def minimal_iff_every_split_is_colless_or_echelon(w: World, T: Tree) -> Truth:
    """These are equivalent: every split of `T` has `in_M(a, b)`; `T` minimises `delta_cs`; it
    maximises `nb`; it maximises `delta_sc`."""
    allowed = w.everywhere(T, _root_in_m)
    return allowed == w.delta_cs.minimal(T) == w.nb.maximal(T) == w.delta_sc.maximal(T)


@minimal_iff_every_split_is_colless_or_echelon.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    A, B = T.children
    yield from (hypothesis(A), hypothesis(B))
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, T)
    yield optimal_splits_are_colless_or_echelon(A.leaves, B.leaves)
    yield nb_and_the_deltas_share_extremal_trees(T)


@fact()
def minima_are_the_joins_of_minima_over_m(w: World, T: Tree) -> Truth:
    """If `n >= 2`, then `delta_cs(T) == min_delta_cs(n) iff delta_cs(T_a) == min_delta_cs(a) and
    delta_cs(T_b) == min_delta_cs(b) and in_M(a, b)`."""
    w.assume(T.leaves >= 2)
    A, B = T.children
    minimal = w.delta_cs.minimal
    return minimal(T) == minimal(A) & minimal(B) & in_m(w, A.leaves, B.leaves)


@minima_are_the_joins_of_minima_over_m.proof()
def _(w: World, T: Tree) -> Hints:
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, T)
    yield optimal_splits_are_colless_or_echelon(*(child.leaves for child in T.children))


@fact()
def optimal_split_of_two_odd_parts_is_even(w: World, a: int, b: int) -> Truth:
    """If `a >= b >= 1 and a%2 == b%2 == 1 and gap_delta_cs(a, b) == 0`, then `a == b`."""
    w.assume(a >= b >= 1 and a % 2 == b % 2 == 1 and w.delta_cs.optimal(a, b))
    return a == b


@optimal_split_of_two_odd_parts_is_even.proof()
def _(w: World, a: int, b: int) -> Hints:
    return halving(w.delta_cs, a, b)


@fact()
def optimal_split_is_aligned_or_near(w: World, k: int, a: int, b: int) -> Truth:
    """If `k >= 0 and a >= b >= 1 and gap_delta_cs(a, b) == 0`, then `a%2^(k + 1) == 0 or b%2^(k +
    1) == 0 or a - b <= 2^k`."""
    w.assume(k >= 0 and a >= b >= 1 and w.delta_cs.optimal(a, b))
    return aligned(k + 1, a, b) | (a - b <= 1 << k)


@optimal_split_is_aligned_or_near.proof(induction="k")
def _(w: World, k: int, a: int, b: int) -> Hints:
    yield from halving(w.delta_cs, a, b)
    yield optimal_split_of_two_odd_parts_is_even(a, b)
    for half in crossed_halves(a, b):
        yield from (hypothesis(k - 1, *half), optimal_split_of_two_odd_parts_is_even(*half))
        yield from (remainder_is_below_the_power(k - 1, x // 2) for x in half)


def _or_at(found: Truth, j: int, a: int, b: int) -> Truth:
    return found | (a - b == distance(j, a + b))


def differ_by_a_distance(last_j: int, a: int, b: int) -> Truth:
    """Whether a - b = e_j for some j in 1..last_j."""
    none: Truth = False
    return iterate(_or_at, none, last_j, a, b)


@fact()
def optimal_split_has_a_distance_or_is_far(w: World, k: int, a: int, b: int) -> Truth:
    """Let `k >= 0` and `a >= b >= 1`. Where `a - b == distance(j, a + b)` for some `1 <= j <= k`,
    `gap_delta_cs(a, b) == 0 and 2*(a - b) <= 2^k`. Otherwise that gap is 0 only if `(a%2^k == 0 or
    b%2^k == 0) and (k == 0 or 2*(a - b) > 2^k)`."""
    w.assume(k >= 0 and a >= b >= 1)
    if differ_by_a_distance(k, a, b):
        return w.delta_cs.optimal(a, b) and 2 * (a - b) <= 1 << k
    far = aligned(k, a, b) and (k == 0 or 2 * (a - b) > 1 << k)
    return far or not w.delta_cs.optimal(a, b)


@optimal_split_has_a_distance_or_is_far.proof(induction="k")
def _(w: World, k: int, a: int, b: int) -> Hints:
    yield hypothesis(k - 1, a, b)
    yield difference_is_distance_iff_aligned_and_near(k - 1, a, b)
    yield aligned_and_near_split_is_optimal(k - 1, a, b)
    yield optimal_split_is_aligned_or_near(k - 1, a, b)


@fact()
def m_is_given_by_the_distances(w: World, a: int, b: int) -> Truth:
    """For `a >= b >= 1`, `in_M(a, b)` exactly if `a - b == distance(j, a + b)` for some `1 <= j <=
    ceil_log2(a + b)`."""
    w.assume(a >= b >= 1)
    return in_m(w, a, b) == differ_by_a_distance(last_j_of_m(a + b), a, b)


@m_is_given_by_the_distances.proof()
def _(w: World, a: int, b: int) -> Hints:
    k = ceil_log2(a + b)
    yield Let("k", k)
    yield optimal_splits_are_colless_or_echelon(a, b)
    yield optimal_split_has_a_distance_or_is_far(k, a, b)
    yield from (remainder_is_below_the_power(k, x) for x in (a, b))


@fact()
def qb_is_given_by_the_distances(w: World, a: int, b: int) -> Truth:
    """For `a >= b >= 1`, `gap_colless(a, b) == 0` exactly if `a - b == distance(j, a + b)` for some
    `1 <= j <= max(1, ceil_log2(a + b) - 1)`."""
    w.assume(a >= b >= 1)
    return w.colless.optimal(a, b) == differ_by_a_distance(last_j_of_qb(a + b), a, b)


@qb_is_given_by_the_distances.proof()
def _(w: World, a: int, b: int) -> Hints:
    k = ceil_log2(a + b)
    yield Let("k", k)
    yield from related_gaps(w, a, b)
    yield from (m_is_given_by_the_distances(a, b), least_value_halves(w.colless, 2))
    yield optimal_split_has_a_distance_or_is_far(k - 1, a, b)
    yield sackin_split_is_optimal_iff_between_powers(k - 2, a, b)
    yield split_around_a_power_is_not_optimal(k - 2, a, b)
    yield splits_past_echelon_are_not_optimal(a, b)
    yield from (remainder_is_below_the_power(k - 1, x) for x in (a, b))


def _near_powers(w: World) -> Iterator[tuple[int, int, int]]:
    return ((j, k, r) for k in range(12) for j in range(1, k + 2) for r in range(-70, 71))


@fact(cases=_near_powers, scope="k to 11, |r| to 70")
def distances_near_a_power_depend_on_the_offset(w: World, j: int, k: int, r: int) -> Truth:
    """If `1 <= j <= k + 1 and 2*abs(r) <= 2^k`, then `distance(j, 2^k + r) == (2^k - abs(r) if j >
    k else distance(j, abs(r))) and (j <= k and 2*abs(r) <= 2^j implies distance(j, 2^k + r) ==
    abs(r))`.

    At 2^k + r: e_j is that of |r|, and at most |r|; past k comes the echelon split (2^k, r).
    """
    w.assume(1 <= j <= k + 1 and 2 * abs(r) <= 1 << k)
    e = distance(j, (1 << k) + r)
    if j > k:
        return e == (1 << k) - abs(r)
    return e == distance(j, abs(r)) and (e == abs(r) or 2 * abs(r) > 1 << j)


@distances_near_a_power_depend_on_the_offset.proof()
def _(w: World, j: int, k: int, r: int) -> Hints:
    n = (1 << k) + r
    yield higher_power_leaves_no_remainder(j, k)
    yield from (remainders_add(j, 1 << k, r, 0), remainders_add(j, n, -r, 0))
    yield from (remainder_is_below_the_power(j, x) for x in (r, -r, n))
