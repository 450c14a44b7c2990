"""The least values: the maximally balanced tree has them, so they obey halving recurrences.

The key step is that no join of two maximally balanced trees beats the maximally balanced tree of
their total size. By induction at the root no tree does, and so c(2n) = 2 c(n) for Colless.
"""

from combinatorics.exact.numbers import ceil_log2, series
from combinatorics.indices.partitions import distance
from combinatorics.trees.special import mb_split
from combinatorics.trees.tree import Tree
from proofs.library.identities import extremes_of_nb_mirror_those_of_delta_cs, relations
from proofs.library.remainders import distances_split_over_halves
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import Quantity, World

IMBALANCE = ("sackin", "colless", "na", "delta_cs")
ALL_SIX = (*IMBALANCE, "nb", "delta_sc")


def crossed_halves(a: int, b: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """The split (a, b) as the sum of two splits, of the two halves of a + b."""
    return ((a + 1) // 2, b // 2), (a // 2, (b + 1) // 2)


@fact(I=IMBALANCE)
def mb_beats_every_join_of_two_mb_trees(w: World, I: Quantity, a: int, b: int) -> Truth:
    """If `a >= b >= 1`, then `I(mb(a + b)) <= I(mb(a)) + I(mb(b)) + toll_I(a, b)`."""
    w.assume(a >= b >= 1)
    return I(w.mb(a + b)) <= I(w.mb(a)) + I(w.mb(b)) + I.toll(a, b)


@fact("z3", I=IMBALANCE)
def value_on_mb_halves(w: World, I: Quantity, n: int) -> Truth:
    """If `n >= 1`, then `I(mb(n)) == (0 if n == 1 else I(mb((n + 1)//2)) + I(mb(n//2)) + toll_I((n
    + 1)//2, n//2))`."""
    w.assume(n >= 1)
    a, b = mb_split(n)
    return I(w.mb(n)) == (0 if n == 1 else I(w.mb(a)) + I(w.mb(b)) + I.toll(a, b))


@mb_beats_every_join_of_two_mb_trees.proof(induction="a b")
def _(w: World, I: Quantity, a: int, b: int) -> Hints:
    yield from (value_on_mb_halves(I, n) for n in (a, b, a + b))
    yield from (hypothesis(I, *half) for half in crossed_halves(a, b))


@fact(I=IMBALANCE)
def no_tree_beats_mb(w: World, I: Quantity, T: Tree) -> Truth:
    """`I(T) >= I(mb(n))`."""
    return I(T) >= I(w.mb(T.leaves))


@no_tree_beats_mb.proof(induction="T")
def _(w: World, I: Quantity, T: Tree) -> Hints:
    A, B = T.children
    yield from (hypothesis(I, A), hypothesis(I, B))
    yield mb_beats_every_join_of_two_mb_trees(I, A.leaves, B.leaves)


@fact(I=IMBALANCE)
def mb_is_minimal(w: World, I: Quantity, n: int) -> Truth:
    """If `n >= 1`, then `I(mb(n)) == min_I(n)`."""
    w.assume(n >= 1)
    return I(w.mb(n)) == I.least(n)


@mb_is_minimal.proof()
def _(w: World, I: Quantity, n: int) -> Hints:
    yield no_tree_beats_mb(I, I.a_minimum(n))


@fact(I=IMBALANCE)
def least_value_halves(w: World, I: Quantity, n: int) -> Truth:
    """If `n >= 2`, then `gap_I((n + 1)//2, n//2) == 0`. Also `min_I(1) == 0`."""
    w.assume(n >= 1)
    return I.least(n) == 0 if n == 1 else I.optimal(*mb_split(n))


@least_value_halves.proof()
def _(w: World, I: Quantity, n: int) -> Hints:
    yield from (mb_is_minimal(I, m) for m in (n, *mb_split(n)))


@fact()
def least_delta_cs_halves(w: World, n: int) -> Truth:
    """If `n >= 2`, then `min_delta_cs(n) == min_delta_cs((n + 1)//2) + min_delta_cs(n//2) -
    2*(n//2)`. Also `min_delta_cs(1) == 0`."""
    w.assume(n >= 1)
    d, m = w.delta_cs.least, n // 2
    if n == 1:
        return d(n) == 0
    return d(n) == (2 * d(m) - 2 * m if n == 2 * m else d(m + 1) + d(m) - 2 * m)


@least_delta_cs_halves.proof()
def _(w: World, n: int) -> Hints:
    yield least_value_halves(w.delta_cs, n)


@fact()
def least_sackin_and_colless_halve(w: World, n: int) -> Truth:
    """If `n >= 2`, then `min_sackin(n) == min_sackin((n + 1)//2) + min_sackin(n//2) + n and
    min_colless(n) == min_colless((n + 1)//2) + min_colless(n//2) + n%2`."""
    w.assume(n >= 2)
    s, c, (a, b) = w.sackin.least, w.colless.least, mb_split(n)
    return s(n) == s(a) + s(b) + n and c(n) == c(a) + c(b) + n % 2


@least_sackin_and_colless_halve.proof()
def _(w: World, n: int) -> Hints:
    yield from (least_value_halves(I, n) for I in (w.sackin, w.colless))


@fact(I=IMBALANCE)
def gap_is_not_negative(w: World, I: Quantity, a: int, b: int) -> Truth:
    """If `a >= b >= 1`, then `gap_I(a, b) >= 0`."""
    w.assume(a >= b >= 1)
    return I.gap(a, b) >= 0


@gap_is_not_negative.proof()
def _(w: World, I: Quantity, a: int, b: int) -> Hints:
    yield I(w.join(I.a_minimum(a), I.a_minimum(b)))


def halving(I: Quantity, a: int, b: int) -> Hints:
    """For proofs: what ties the gap of (a, b) to the gaps of its crossed halves."""
    yield from (least_value_halves(I, n) for n in (a, b, a + b))
    yield from (gap_is_not_negative(I, *half) for half in crossed_halves(a, b))


@fact(I=IMBALANCE)
def minimal_iff_split_and_subtrees_are(w: World, I: Quantity, T: Tree) -> Truth:
    """If `n >= 2`, then `I(T) == min_I(n) iff I(T_a) == min_I(a) and I(T_b) == min_I(b) and
    gap_I(a, b) == 0`. The leaf is minimal."""
    if T.leaves == 1:
        return I.minimal(T)
    A, B = T.children
    return I.minimal(T) == I.minimal(A) & I.minimal(B) & I.optimal(A.leaves, B.leaves)


@minimal_iff_split_and_subtrees_are.proof()
def _(w: World, I: Quantity, T: Tree) -> Hints:
    yield I.a_minimum(T.leaves)
    yield gap_is_not_negative(I, *(child.leaves for child in T.children))


@fact()
def subtrees_of_delta_cs_minima_are_minima(w: World, T: Tree) -> Truth:
    """If `n >= 2 and delta_cs(T) == min_delta_cs(n)`, then `delta_cs(T_a) == min_delta_cs(a) and
    delta_cs(T_b) == min_delta_cs(b)`."""
    w.assume(T.leaves >= 2 and w.delta_cs.minimal(T))
    return all(w.delta_cs.minimal(child) for child in T.children)


@subtrees_of_delta_cs_minima_are_minima.proof()
def _(w: World, T: Tree) -> Hints:
    yield minimal_iff_split_and_subtrees_are(w.delta_cs, T)


@fact()
def subtrees_of_na_minima_are_minima(w: World, T: Tree) -> Truth:
    """If `n >= 2 and na(T) == min_na(n)`, then `na(T_a) == min_na(a) and na(T_b) == min_na(b)`."""
    w.assume(T.leaves >= 2 and w.na.minimal(T))
    return all(w.na.minimal(child) for child in T.children)


@subtrees_of_na_minima_are_minima.proof()
def _(w: World, T: Tree) -> Hints:
    yield minimal_iff_split_and_subtrees_are(w.na, T)


@fact()
def least_values_are_related_like_the_indices(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_delta_cs(n) == min_colless(n) - min_sackin(n) and 2*min_na(n) ==
    min_colless(n) + min_sackin(n)`."""
    w.assume(n >= 1)
    s, c = w.sackin.least(n), w.colless.least(n)
    return w.delta_cs.least(n) == c - s and 2 * w.na.least(n) == c + s


@least_values_are_related_like_the_indices.proof()
def _(w: World, n: int) -> Hints:
    yield from (mb_is_minimal(w.named(name), n) for name in IMBALANCE)
    yield from relations(w.mb(n))


def related_gaps(w: World, a: int, b: int) -> Hints:
    """For proofs: the Colless gap is the sum of the Sackin and Delta_CS gaps, none negative."""
    yield from (least_values_are_related_like_the_indices(n) for n in (a, b, a + b))
    yield from (gap_is_not_negative(I, a, b) for I in (w.sackin, w.delta_cs))


def related_values(T: Tree) -> Hints:
    yield from relations(T)
    yield least_values_are_related_like_the_indices(T.leaves)


@fact()
def colless_minima_are_sackin_minima(w: World, T: Tree) -> Truth:
    """If `colless(T) == min_colless(n)`, then `sackin(T) == min_sackin(n)`."""
    w.assume(w.colless.minimal(T))
    return w.sackin.minimal(T)


@fact()
def colless_minima_are_optimal_for_nb_and_the_deltas(w: World, T: Tree) -> Truth:
    """If `colless(T) == min_colless(n)`, then `delta_cs(T) == min_delta_cs(n) and delta_sc(T) ==
    max_delta_sc(n) and nb(T) == max_nb(n)`."""
    w.assume(w.colless.minimal(T))
    return w.delta_cs.minimal(T) and w.delta_sc.maximal(T) and w.nb.maximal(T)


@fact()
def na_minima_are_the_colless_minima(w: World, T: Tree) -> Truth:
    """`na(T) == min_na(n) iff colless(T) == min_colless(n)`."""
    return w.na.minimal(T) == w.colless.minimal(T)


@fact()
def other_sackin_minima_are_not_delta_cs_minima(w: World, T: Tree) -> Truth:
    """If `sackin(T) == min_sackin(n) and colless(T) != min_colless(n)`, then `delta_cs(T) !=
    min_delta_cs(n)`."""
    w.assume(w.sackin.minimal(T) and not w.colless.minimal(T))
    return not w.delta_cs.minimal(T)


@colless_minima_are_sackin_minima.proof()
@colless_minima_are_optimal_for_nb_and_the_deltas.proof()
@na_minima_are_the_colless_minima.proof()
@other_sackin_minima_are_not_delta_cs_minima.proof()
def _(w: World, T: Tree) -> Hints:
    yield from related_values(T)
    yield extremes_of_nb_mirror_those_of_delta_cs(T.leaves)


@fact()
def colless_partitions_are_the_na_partitions_and_sackin_partitions(
    w: World, a: int, b: int
) -> Truth:
    """If `a >= b >= 1`, then `(gap_colless(a, b) == 0 iff gap_na(a, b) == 0) and (gap_colless(a, b)
    == 0 implies gap_sackin(a, b) == 0)`."""
    w.assume(a >= b >= 1)
    colless = w.colless.optimal(a, b)
    return colless == w.na.optimal(a, b) and (w.sackin.optimal(a, b) or not colless)


colless_partitions_are_the_na_partitions_and_sackin_partitions.proof()(related_gaps)


@fact()
def least_sackin_is_linear_between_powers(w: World, k: int, n: int) -> Truth:
    """If `k >= 0 and 2^k <= n <= 2^(k + 1)`, then `min_sackin(n) == n*(k + 2) - 2^(k + 1)`."""
    w.assume(k >= 0 and 1 << k <= n <= 2 * (1 << k))
    return w.sackin.least(n) == n * (k + 2) - 2 * (1 << k)


@least_sackin_is_linear_between_powers.proof(induction="k")
def _(w: World, k: int, n: int) -> Hints:
    yield from (least_value_halves(w.sackin, m) for m in (n, 1))
    yield from (hypothesis(k - 1, half) for half in mb_split(n))


@fact()
def least_colless_is_a_sum_of_distances(w: World, k: int, n: int) -> Truth:
    """If `k >= 0 and 2^k <= n <= 2^(k + 1)`, then `min_colless(n) == distances(k, n)`."""
    w.assume(k >= 0 and 1 << k <= n <= 2 * (1 << k))
    return w.colless.least(n) == series(distance, k, n)


@least_colless_is_a_sum_of_distances.proof(induction="k")
def _(w: World, k: int, n: int) -> Hints:
    yield from (least_value_halves(w.colless, m) for m in (n, 1))
    yield from (hypothesis(k - 1, half) for half in mb_split(n))
    yield distances_split_over_halves(k, n)


@fact()
def least_sackin_has_its_closed_form(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_sackin(n) == n*(ceil_log2(n) + 1) - 2^ceil_log2(n)`."""
    w.assume(n >= 1)
    k = ceil_log2(n)
    return w.sackin.least(n) == w.sackin.formula("mb", n) == n * (k + 1) - (1 << k)


@least_sackin_has_its_closed_form.proof()
def _(w: World, n: int) -> Hints:
    yield least_sackin_is_linear_between_powers(ceil_log2(n) - 1, n)
    yield least_value_halves(w.sackin, 1)


@fact()
def least_colless_has_its_closed_form(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_colless(n) == distances(ceil_log2(n) - 1, n)`."""
    w.assume(n >= 1)
    return w.colless.least(n) == w.colless.formula("mb", n) == series(distance, ceil_log2(n) - 1, n)


@least_colless_has_its_closed_form.proof()
def _(w: World, n: int) -> Hints:
    yield least_colless_is_a_sum_of_distances(ceil_log2(n) - 1, n)
    yield least_value_halves(w.colless, 1)


@fact(I=ALL_SIX)
def mb_is_optimal_and_has_its_closed_form(w: World, I: Quantity, n: int) -> Truth:
    """For `n >= 1`, `I(mb(n))` is `max_I(n)` for `nb` and `delta_sc`, and `min_I(n)` for the
    others. It is given by the closed form that treeblocks uses."""
    w.assume(n >= 1)
    best = I.least(n) if I.name in IMBALANCE else I.greatest(n)
    return best == I(w.mb(n)) == I.formula("mb", n)


@fact()
def nb_and_the_deltas_are_bounded_by_mb(w: World, n: int) -> Truth:
    """If `n >= 1`, then `min_delta_cs(n) == delta_cs(mb(n)) == -max_delta_sc(n) == -2*max_nb(n) ==
    -2*nb(mb(n)) == distances(ceil_log2(n) - 1, n) + 2^ceil_log2(n) - n*(ceil_log2(n) + 1)`."""
    w.assume(n >= 1)
    k, T = ceil_log2(n), w.mb(n)
    bound = series(distance, k - 1, n) + (1 << k) - n * (k + 1)
    return (
        w.delta_cs.least(n) == w.colless(T) - w.sackin(T) == bound
        and w.delta_sc.greatest(n) == -bound
        and 2 * w.nb.greatest(n) == 2 * w.nb(T) == -bound
    )


@nb_and_the_deltas_are_bounded_by_mb.proof()
def _closed_forms(w: World, n: int) -> Hints:
    yield from (least_sackin_has_its_closed_form(n), least_colless_has_its_closed_form(n))
    yield from (mb_is_minimal(w.named(name), n) for name in IMBALANCE)
    yield from relations(w.mb(n))
    yield extremes_of_nb_mirror_those_of_delta_cs(n)


mb_is_optimal_and_has_its_closed_form.proof()(lambda w, I, n: _closed_forms(w, n))
