"""Two results that the paper cites: the depths in Sackin minima, and binary weight trees."""

from combinatorics.exact.numbers import ceil_log2, iterate
from combinatorics.trees.special import echelon_split
from combinatorics.trees.tree import Tree
from proofs.library.minima import least_value_halves, minimal_iff_split_and_subtrees_are
from proofs.library.remainders import higher_power_leaves_no_remainder, remainder_is_below_the_power
from proofs.library.splits import sackin_split_is_optimal_iff_between_powers
from proofs.python_facts.proposition import Hints, Let, Truth, fact, hypothesis
from proofs.python_facts.world import World


@fact()
def leaves_lie_between_powers_of_the_depths(w: World, T: Tree) -> Truth:
    """`0 <= least_depth(T) <= height(T) and 2^least_depth(T) <= n <= 2^height(T)`."""
    low, high = w.depths(T)
    return 0 <= low <= high and 1 << low <= T.leaves <= 1 << high


@leaves_lie_between_powers_of_the_depths.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)


@fact()
def sackin_minima_are_the_trees_on_levels_k_and_next(w: World, k: int, T: Tree) -> Truth:
    """If `k >= 0 and 2^k <= n <= 2^(k + 1)`, then
    `sackin(T) == min_sackin(n) iff k <= least_depth(T) and height(T) <= k + 1`."""
    w.assume(k >= 0 and 1 << k <= T.leaves <= 2 * (1 << k))
    low, high = w.depths(T)
    return w.sackin.minimal(T) == (k <= low) & (high <= k + 1)


@sackin_minima_are_the_trees_on_levels_k_and_next.proof(induction="k")
def _(w: World, k: int, T: Tree) -> Hints:
    A, B = T.children
    for V in (A, B):
        yield from (hypothesis(k - 1, V), leaves_lie_between_powers_of_the_depths(V))
        yield w.sackin(V)
    yield minimal_iff_split_and_subtrees_are(w.sackin, T)
    yield sackin_split_is_optimal_iff_between_powers(k - 1, A.leaves, B.leaves)
    yield from (least_value_halves(w.sackin, n) for n in (1, 2))


@fact()
def sackin_minima_have_leaves_on_two_levels(w: World, T: Tree) -> Truth:
    """`sackin(T) == min_sackin(n) iff height(T) - least_depth(T) <= 1`."""
    low, high = w.depths(T)
    return w.sackin.minimal(T) == (high - low <= 1)


@sackin_minima_have_leaves_on_two_levels.proof()
def _(w: World, T: Tree) -> Hints:
    yield leaves_lie_between_powers_of_the_depths(T)
    for k in (w.depths(T)[0], ceil_log2(T.leaves) - 1):
        yield sackin_minima_are_the_trees_on_levels_k_and_next(k, T)


def _has_digit(i: int, x: int) -> Truth:
    """Whether the i-th binary digit of x, from the right, is 1."""
    return 2 * (x % (1 << i)) >= 1 << i


def _or_shared(found: Truth, i: int, a: int, b: int) -> Truth:
    return found | (_has_digit(i, a) & _has_digit(i, b))


def _share_a_digit(last: int, a: int, b: int) -> Truth:
    none: Truth = False
    return iterate(_or_shared, none, last, a, b)


@fact()
def power_shares_no_digit_with_a_smaller_number(w: World, j: int, k: int, b: int) -> Truth:
    """For `k >= 0` and `0 <= b < 2^k`, no place among the last `j >= 0` has a binary 1 in both
    `2^k` and `b`."""
    w.assume(j >= 0 and k >= 0 and 0 <= b < 1 << k)
    return not _share_a_digit(j, 1 << k, b)


@power_shares_no_digit_with_a_smaller_number.proof(induction="j")
def _(w: World, j: int, k: int, b: int) -> Hints:
    yield hypothesis(j - 1, k, b)
    yield from (higher_power_leaves_no_remainder(j, k), remainder_is_below_the_power(j, b))


def _keeps_blocks_whole(w: World, V: Tree) -> Truth:
    a, b = (child.leaves for child in V.children)
    return a == b == 1 << ceil_log2(a) or not _share_a_digit(ceil_log2(V.leaves), a, b)


@fact()
def echelon_is_a_binary_weight_tree(w: World, n: int) -> Truth:
    """For `n >= 1`, at every split (`a`, `b`) of `echelon(n)` either `a` and `b` are the same power
    of two, or no place has a binary 1 in both."""
    w.assume(n >= 1)
    return w.everywhere(w.echelon(n), _keeps_blocks_whole)


@echelon_is_a_binary_weight_tree.proof(induction="n")
def _(w: World, n: int) -> Hints:
    k, (a, b) = ceil_log2(n), echelon_split(n)
    yield Let("k", k)
    yield from (hypothesis(a), hypothesis(b))
    yield power_shares_no_digit_with_a_smaller_number(k, k - 1, b)
