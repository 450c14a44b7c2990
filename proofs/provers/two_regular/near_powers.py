"""Derive the polynomial in k that counts the minima with 2^k + r leaves, for a fixed r.

Write f_r(k) for that count. Once 2^k >= 4|r|, the optimal splits of 2^k + r are
(2^(k-1) + s, 2^(k-1) + r - s) for a set of s that does not depend on k; for Delta_CS and r > 0
there is also the echelon split (2^k, r). One of them has s = 0, and f_0 = 1, so

    f_r(k) = f_r(k-1) + g(k-1),

where g is built from f_s with |s| < |r|. By induction on |r| it is a polynomial, and so is its sum.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, cast

from flint import fmpq, fmpq_poly

from combinatorics import limits
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, ceil_log2, from_flint, whole
from combinatorics.indices.partitions import distance
from proofs.core.argument import Unproved
from proofs.library import minima, special, splits
from proofs.python_facts.prover import fact_names, support
from sequences.guessing import linear_text, power_text
from sequences.named import function_of
from sequences.names import asked, sequence

_SPLIT_FACTS = {
    "delta_cs": (
        splits.optimal_splits_are_colless_or_echelon,
        splits.m_is_given_by_the_distances,
        splits.distances_near_a_power_depend_on_the_offset,
    ),
    "colless": (
        splits.qb_is_given_by_the_distances,
        splits.distances_near_a_power_depend_on_the_offset,
    ),
    "sackin": (splits.sackin_split_is_optimal_iff_between_powers,),
}


@dataclass(frozen=True)
class Derivation:
    """sequence(2^k + r) is `polynomial`, a sympy expression in Symbol("k"), for all k >= start.

    `claim` is the same in the language of conjectures. No smaller `start` would do.
    """

    sequence: str
    r: int
    polynomial: Any
    start: int
    claim: str
    rests_on: tuple[str, ...]


def _threshold(r: int) -> int:
    """The least k with 2^k >= 4|r|."""
    return ceil_log2(abs(r)) + 2 if r else 0


def _offsets(index: str, r: int) -> set[int]:
    """The s, with |s| <= |r|/2, of the optimal splits (2^(k-1) + s, 2^(k-1) + r - s)."""
    size = abs(r)
    if index == "sackin":
        smaller = set(range(size // 2 + 1))
    else:
        smaller = {(size - distance(j, size)) // 2 for j in range(1, ceil_log2(size) + 2)}
    return {s if r > 0 else -s for s in smaller}


def _summed(term: fmpq_poly) -> fmpq_poly:
    """A polynomial F with F(k + 1) - F(k) = term(k), from the Bernoulli polynomials."""
    pieces = (fmpq_poly.bernoulli_poly(p + 1) * (c / (p + 1)) for p, c in enumerate(term.coeffs()))
    total = sum(pieces, fmpq_poly())
    if total(fmpq_poly([1, 1])) - total != term:
        raise AssertionError("the sum fails its own difference equation")
    return total


@lru_cache(maxsize=1024)
def _polynomial(index: str, r: int) -> fmpq_poly:
    """f_r, for every k from the threshold on."""
    if r == 0:
        return fmpq_poly([1])
    count = cast(Callable[[int], int], sequence(f"count_min_{index}"))
    growth = fmpq_poly([count(r) if index == "delta_cs" and r > 0 else 0])
    for s in _offsets(index, r) - {0}:
        one, other = _polynomial(index, s), _polynomial(index, r - s)
        growth += one * (one + 1) / 2 if 2 * s == r else one * other
    total, k = _summed(growth), _threshold(r)
    return total + (count(2**k + r) - total(fmpq(k)))


def derive(name: str, r: int) -> Derivation:
    """The polynomial name(2^k + r), with its proof, for a, count_min_colless or count_min_sackin.

    >>> derive("a", -3).claim, derive("a", -3).start
    ('a(2^k - 3) == k^2/2 - 3*k/2 + 2', 2)
    """
    import sympy

    named = sequence(name)
    question = asked(function_of(named))
    if (
        not question
        or question.kind != "count_min"
        or (index := question.fold.name) not in _SPLIT_FACTS
    ):
        raise InputError("formulas are derived for a, count_min_colless and count_min_sackin only")
    limits.OFFSET.enforce(abs(r := whole(r, "r")), f"cannot derive a formula for r = {brief(r)}")
    of_index = (("I", index),)
    try:
        used = support(
            [(fact, ()) for fact in _SPLIT_FACTS[index]]
            + [(minima.minimal_iff_split_and_subtrees_are, of_index)]
            + [(special.only_fully_balanced_is_minimal, of_index)]
        )
    except Unproved as reason:
        raise InputError(f"the derivation cannot be completed: {reason}") from None
    polynomial, start = _polynomial(index, r), _threshold(r)
    while (
        start and 2 ** (start - 1) + r > 0 and polynomial(start - 1) == named(2 ** (start - 1) + r)
    ):
        start -= 1
    factors = [from_flint(c) for c in polynomial.coeffs()]
    text = linear_text((factors[p], power_text("k", p)) for p in reversed(range(len(factors))))
    claim = f"{named.name}({linear_text([(1, '2^k'), (r, '')])}) == {text}"
    expression = sympy.Poly(factors[::-1], sympy.Symbol("k")).as_expr()
    return Derivation(named.name, r, expression, start, claim, fact_names(used))
