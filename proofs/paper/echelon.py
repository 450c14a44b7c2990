"""The echelon tree from the binary expansion n = 2^e(1) + ... + 2^e(m), and its values."""

from collections.abc import Iterator
from typing import Any

from combinatorics.exact.numbers import series
from combinatorics.indices import closed_forms
from combinatorics.indices.closed_forms import block_times_levels_above, on_echelon
from combinatorics.trees.special import Exponents, echelon_split, top_caterpillar
from proofs.engine.facts import fact, hypothesis
from proofs.engine.world import Quantity, World
from proofs.paper.identities import relations
from proofs.paper.minima import ALL_SIX
from proofs.paper.special import (
    echelon_meets_its_definition,
    na_and_nb_of_fully_balanced_are_equal,
    special_trees_at_powers_are_fully_balanced,
)


def _block(i: int, e: Exponents) -> int:
    return 1 << e(i)


def number(e: Exponents, m: int) -> int:
    return series(_block, m, e)


@fact()
def leading_block_is_over_half(w: World, e: Exponents, m: int) -> Any:
    w.assume(m >= 1)
    return 1 << e(m) <= number(e, m) < 2 * (1 << e(m))


@leading_block_is_over_half.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Iterator[Any]:
    yield from (hypothesis(e, m - 1), number(e, m - 1))


@fact()
def echelon_sheds_its_leading_block(w: World, e: Exponents, m: int) -> Any:
    w.assume(m >= 1)
    T, block = w.echelon(number(e, m)), w.fb(e(m))
    if m == 1:
        return block == T
    return w.join(block, w.echelon(number(e, m - 1))) == T and 1 <= number(e, m - 1) < 1 << e(m)


@echelon_sheds_its_leading_block.proof()
def _(w: World, e: Exponents, m: int) -> Iterator[Any]:
    yield from (leading_block_is_over_half(e, m), leading_block_is_over_half(e, m - 1))
    yield special_trees_at_powers_are_fully_balanced("echelon", e(m))
    yield echelon_meets_its_definition(number(e, m))


@fact()
def top_caterpillar_construction_gives_echelon(w: World, e: Exponents, m: int) -> Any:
    w.assume(m >= 1)
    return top_caterpillar(e, m, w.join, w.mb) == w.echelon(number(e, m))


@top_caterpillar_construction_gives_echelon.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Iterator[Any]:
    yield from (hypothesis(e, m - 1), echelon_sheds_its_leading_block(e, m))


@fact()
def one_more_level_adds_every_block(w: World, e: Exponents, i: int, m: int) -> Any:
    w.assume(i >= 0)
    higher, lower = (series(block_times_levels_above, i, e, top) for top in (m, m - 1))
    return higher == lower + number(e, i)


@one_more_level_adds_every_block.proof(induction="i")
def _(w: World, e: Exponents, i: int, m: int) -> Iterator[Any]:
    yield hypothesis(e, i - 1, m)


@fact()
def na_and_nb_of_echelon_are_sums_over_blocks(w: World, e: Exponents, m: int) -> Any:
    w.assume(m >= 1)
    T, inside = w.echelon(number(e, m)), series(closed_forms.sackin_of_block, m, e)
    return (
        2 * w.na(T) == 2 * series(closed_forms.next_block, m - 1, e) + inside
        and 2 * w.nb(T) == 2 * series(block_times_levels_above, m - 1, e, m) + inside
    )


@na_and_nb_of_echelon_are_sums_over_blocks.proof(induction="m")
def _(w: World, e: Exponents, m: int) -> Iterator[Any]:
    yield from (hypothesis(e, m - 1), echelon_sheds_its_leading_block(e, m))
    yield from (
        na_and_nb_of_fully_balanced_are_equal(e(m)),
        one_more_level_adds_every_block(e, m - 1, m),
    )
    yield series(closed_forms.sackin_of_block, m - 1, e)


@fact(I=ALL_SIX)
def echelon_has_its_six_formulas(w: World, I: Quantity, e: Exponents, m: int) -> Any:
    w.assume(m >= 1)
    return I(w.echelon(number(e, m))) == on_echelon(I.name, e, m)


@echelon_has_its_six_formulas.proof()
def _(w: World, I: Quantity, e: Exponents, m: int) -> Iterator[Any]:
    yield na_and_nb_of_echelon_are_sums_over_blocks(e, m)
    yield from relations(w.echelon(number(e, m)))


def echelon_na_step(f: Any, n: Any) -> Any:
    """N_a of the echelon tree with n >= 2 leaves, from a smaller one."""
    return 2 * f((n + 1) // 2) + n // 2


@fact()
def na_of_echelon_halves(w: World, n: int) -> Any:
    w.assume(n >= 1)
    return w.na(w.echelon(n)) == (0 if n == 1 else echelon_na_step(lambda m: w.na(w.echelon(m)), n))


@na_of_echelon_halves.proof(induction="n")
def _(w: World, n: int) -> Iterator[Any]:
    yield from map(hypothesis, echelon_split(n))


@fact("regular")
def na_of_echelon_is_a006520(w: World, n: int) -> Any:
    return w.na(w.echelon(n)) == w.oeis("A006520", n - 1)


@fact("regular")
def nb_and_the_deltas_of_echelon_follow_a000788(w: World, n: int) -> Any:
    T, ones = w.echelon(n), w.oeis("A000788", n - 1)
    return w.nb(T) == ones and w.delta_cs(T) == -2 * ones and w.delta_sc(T) == 2 * ones


@fact("regular")
def least_delta_cs_is_minus_twice_a000788(w: World, n: int) -> Any:
    return w.delta_cs.least(n) == -2 * w.oeis("A000788", n - 1)


@fact("regular")
def least_delta_cs_is_least_colless_minus_least_sackin(w: World, n: int) -> Any:
    return w.delta_cs.least(n) == w.colless.least(n) - w.sackin.least(n)
