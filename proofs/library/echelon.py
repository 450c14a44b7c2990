"""The echelon tree from the binary expansion n = 2^e(1) + ... + 2^e(m), and its values.

The tree for 11 = 1 + 2 + 8 joins fully balanced blocks of those sizes, the smallest deepest. So its
indices are sums over the blocks, and are found by induction on their number.
"""

from collections.abc import Callable
from typing import Any

from combinatorics.exact.numbers import series
from combinatorics.indices import known
from combinatorics.indices.known import block_times_levels_above, on_echelon
from combinatorics.trees.special import Exponents, echelon_split, top_caterpillar
from proofs.library.identities import relations
from proofs.library.minima import ALL_SIX
from proofs.library.special_trees import (
    echelon_meets_its_definition,
    na_and_nb_of_fully_balanced_are_equal,
    special_trees_at_powers_are_fully_balanced,
)
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import Quantity, World


def _block(i: int, e: Exponents) -> int:
    return 1 << e(i)


def number(e: Exponents, m: int) -> int:
    return series(_block, m, e)


@fact()
def leading_block_is_over_half(w: World, e: Exponents, m: int) -> Truth:
    """If `m >= 1`, then `2^e(m) <= number(m) < 2^(e(m) + 1)`."""
    w.assume(m >= 1)
    return 1 << e(m) <= number(e, m) < 2 * (1 << e(m))


@leading_block_is_over_half.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Hints:
    yield from (hypothesis(e, m - 1), number(e, m - 1))


@fact()
def echelon_sheds_its_leading_block(w: World, e: Exponents, m: int) -> Truth:
    """If `m >= 1`, then `echelon(number(m)) == (fb(e(m)) if m == 1 else join(fb(e(m)),
    echelon(number(m - 1)))) and number(m - 1) < 2^e(m)`."""
    w.assume(m >= 1)
    T, block = w.echelon(number(e, m)), w.fb(e(m))
    if m == 1:
        return block == T
    return w.join(block, w.echelon(number(e, m - 1))) == T and 1 <= number(e, m - 1) < 1 << e(m)


@echelon_sheds_its_leading_block.proof()
def _(w: World, e: Exponents, m: int) -> Hints:
    yield from (leading_block_is_over_half(e, m), leading_block_is_over_half(e, m - 1))
    yield special_trees_at_powers_are_fully_balanced("echelon", e(m))
    yield echelon_meets_its_definition(number(e, m))


@fact()
def top_caterpillar_construction_gives_echelon(w: World, e: Exponents, m: int) -> Truth:
    """For `m >= 1`, a caterpillar with `m` leaves that are replaced, from the deepest up, by
    `fb(e(1))`, ..., `fb(e(m))` is `echelon(number(m))`."""
    w.assume(m >= 1)
    return top_caterpillar(e, m, w.join, w.mb) == w.echelon(number(e, m))


@top_caterpillar_construction_gives_echelon.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Hints:
    yield from (hypothesis(e, m - 1), echelon_sheds_its_leading_block(e, m))


@fact()
def one_more_level_adds_every_block(w: World, e: Exponents, i: int, m: int) -> Truth:
    """For `i >= 0`, the sum of `(m - j)*2^e(j)` over `1 <= j <= i` grows by `number(i)` as `m`
    grows by 1."""
    w.assume(i >= 0)
    higher, lower = (series(block_times_levels_above, i, e, top) for top in (m, m - 1))
    return higher == lower + number(e, i)


@one_more_level_adds_every_block.proof(induction="i")
def _(w: World, e: Exponents, i: int, m: int) -> Hints:
    yield hypothesis(e, i - 1, m)


@fact()
def na_and_nb_of_echelon_are_sums_over_blocks(w: World, e: Exponents, m: int) -> Truth:
    """For `m >= 1`, let `s` be the sum of `e(j)*2^e(j)/2` over `1 <= j <= m`. On
    `echelon(number(m))`, `na - s` sums `2^e(j + 1)` and `nb - s` sums `(m - j)*2^e(j)`, over `1 <=
    j < m`."""
    w.assume(m >= 1)
    T, inside = w.echelon(number(e, m)), series(known.sackin_of_block, m, e)
    return (
        2 * w.na(T) == 2 * series(known.next_block, m - 1, e) + inside
        and 2 * w.nb(T) == 2 * series(block_times_levels_above, m - 1, e, m) + inside
    )


@na_and_nb_of_echelon_are_sums_over_blocks.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Hints:
    yield from (hypothesis(e, m - 1), echelon_sheds_its_leading_block(e, m))
    yield from (
        na_and_nb_of_fully_balanced_are_equal(e(m)),
        one_more_level_adds_every_block(e, m - 1, m),
    )
    yield series(known.sackin_of_block, m - 1, e)


@fact(I=ALL_SIX)
def echelon_has_its_six_formulas(w: World, I: Quantity, e: Exponents, m: int) -> Truth:
    """For `m >= 1`, `I(echelon(number(m)))` is given by the closed form of Proposition 14."""
    w.assume(m >= 1)
    return I(w.echelon(number(e, m))) == on_echelon(I.name, e, m)


@echelon_has_its_six_formulas.proof()
def _(w: World, I: Quantity, e: Exponents, m: int) -> Hints:
    yield na_and_nb_of_echelon_are_sums_over_blocks(e, m)
    yield from relations(w.echelon(number(e, m)))


def echelon_na_step(f: Callable[..., Any], n: Any) -> object:
    """N_a of the echelon tree with n >= 2 leaves, from a smaller one."""
    return 2 * f((n + 1) // 2) + n // 2


@fact()
def na_of_echelon_halves(w: World, n: int) -> Truth:
    """If `n >= 1`, then `na(echelon(n)) == (0 if n == 1 else 2*na(echelon((n + 1)//2)) + n//2)`."""
    w.assume(n >= 1)
    return w.na(w.echelon(n)) == (0 if n == 1 else echelon_na_step(lambda m: w.na(w.echelon(m)), n))


@na_of_echelon_halves.proof(induction="n")
def _(w: World, n: int) -> Hints:
    yield from map(hypothesis, echelon_split(n))
