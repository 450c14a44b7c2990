"""Derive the polynomial in k that counts the minima with 2^k + r leaves, for a fixed r.

Write f_r(k) for that count. Once 2^k >= 4|r|, the optimal splits of 2^k + r are
(2^(k-1) + s, 2^(k-1) + r - s) for a set of s that does not depend on k; for Delta_CS and r > 0
there is also the echelon split (2^k, r). One of them has s = 0, and f_0 = 1, so

    f_r(k) = f_r(k-1) + g(k-1),

where g is built from f_s with |s| < |r|. By induction on |r| it is a polynomial, and so is its sum.
"""

from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from flint import fmpq, fmpq_poly

from combinatorics.counting.questions import Topic
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, ceil_log2, from_flint, whole
from combinatorics.indices.table import built_in
from combinatorics.language import Node, Variable, shifted, written
from combinatorics.runtime import limits
from proofs.core.argument import Unproved
from proofs.library import minima, special_trees, splits
from proofs.provers.shared import plain_tables
from proofs.python_facts.proving import fact_names, support
from sequences.guessing.formula_parts import polynomial_terms, sum_of
from sequences.named import function_of
from sequences.names import asked, sequence

K = Variable("k")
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

    `claim` is the same in the language of conjectures, and `right` the syntax tree of its right
    side. No smaller `start` would do.
    """

    sequence: str
    r: int
    polynomial: Any
    start: int
    claim: str
    rests_on: tuple[str, ...]
    right: Node = field(repr=False)


def threshold(r: int) -> int:
    """The least k with 2^k >= 4|r|."""
    return ceil_log2(abs(r)) + 2 if r else 0


@cache
def _plain_optimum(index: str, k: int) -> plain_tables.PlainOptimum:
    """One table serves all r that have this threshold, or the one before."""
    return plain_tables.optimum(built_in(index), "min", 5 * 2**k // 4 + 1)


def _offsets(index: str, r: int) -> set[int]:
    """The s, with |s| <= |r|/2, of the optimal splits (2^(k-1) + s, 2^(k-1) + r - s).

    They are read off the optimum over all splits at the threshold. The facts say that they stay
    the same for larger k; that is checked at the next k too.
    """
    found = []
    for k in (threshold(r), threshold(r) + 1):
        half, parts = 2 ** (k - 1), set(_plain_optimum(index, k).parts[2**k + r])
        if _has_echelon_split(index, r):
            parts.remove(r)
        found.append({b - half if r > 0 else half + r - b for b in parts})
    offsets = found[0]
    if (
        found[0] != found[1]
        or 0 not in offsets
        or any(2 * abs(s) > abs(r) or s * r < 0 for s in offsets)
    ):
        raise AssertionError(f"the optimal splits of 2^k + {r} are not as the proved facts say")
    return offsets


def _has_echelon_split(index: str, r: int) -> bool:
    """Whether (2^k, r) is an optimal split at the threshold."""
    k = threshold(r)
    return r > 0 and r in _plain_optimum(index, k).parts[2**k + r] and 2 * r < 2**k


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
    k = threshold(r)
    counts = _plain_counts(index, k)
    growth = fmpq_poly([counts[r] if _has_echelon_split(index, r) else 0])
    for s in _offsets(index, r) - {0}:
        one, other = _polynomial(index, s), _polynomial(index, r - s)
        growth += one * (one + 1) / 2 if 2 * s == r else one * other
    summed = _summed(growth)
    total: fmpq_poly = summed + (counts[2**k + r] - summed(fmpq(k)))
    if total(fmpq(k + 1)) != _plain_counts(index, k + 1)[2 ** (k + 1) + r]:
        raise AssertionError(f"the polynomial for 2^k + {r} has a wrong value at k = {k + 1}")
    return total


@cache
def _plain_counts(index: str, k: int) -> list[int]:
    return _plain_optimum(index, k).counts()


def _index_of(name: str) -> str:
    question = asked(function_of(sequence(name)))
    if question and question.topic == Topic("count", "min") and question.fold.name in _SPLIT_FACTS:
        if question.fold is built_in(question.fold.name):
            return question.fold.name
    raise InputError("formulas are derived for a, count_min_colless and count_min_sackin only")


def optimal_splits(name: str, r: int) -> str:
    """Those of 2^k + r from the threshold on, as text."""
    index, half = _index_of(name), 2 ** (K - 1)
    offsets = sorted(_offsets(index, r), key=abs) if r else [0]
    splits = [[written(shifted(half, x)) for x in (s, r - s)] for s in offsets]
    if _has_echelon_split(index, r):
        splits.append(["2^k", str(r)])
    return ", ".join(f"(`{one}`, `{other}`)" for one, other in splits)


def needed_for(name: str, r: int) -> list[Derivation]:
    """The polynomials with smaller abs(r) that the recurrence for r has in it."""
    offsets = _offsets(_index_of(name), r) - {0} if r else set()
    return [derive(name, s) for s in sorted(offsets | {r - s for s in offsets}, key=abs)]


def derive(name: str, r: int) -> Derivation:
    """The polynomial name(2^k + r), with its proof, for a, count_min_colless or count_min_sackin.

    >>> derive("a", -3).claim, derive("a", -3).start
    ('a(2^k - 3) == k^2/2 - 3*k/2 + 2', 2)
    """
    import sympy

    named, index = sequence(name), _index_of(name)
    limits.OFFSET.enforce(abs(r := whole(r, "r")), f"cannot derive a formula for r = {brief(r)}")
    of_index = (("I", index),)
    try:
        used = support(
            [(fact, ()) for fact in _SPLIT_FACTS[index]]
            + [(minima.minimal_iff_split_and_subtrees_are, of_index)]
            + [(special_trees.only_fully_balanced_is_minimal, of_index)]
        )
    except Unproved as reason:
        raise InputError(f"the derivation cannot be completed: {reason}") from None
    polynomial, start = _polynomial(index, r), threshold(r)
    while (
        start and 2 ** (start - 1) + r > 0 and polynomial(start - 1) == named(2 ** (start - 1) + r)
    ):
        start -= 1
    factors = [from_flint(c) for c in polynomial.coeffs()]
    right = sum_of(polynomial_terms(factors, K))
    claim = f"{named.name}({written(shifted(2**K, r))}) == {written(right)}"
    expression = sympy.Poly(factors[::-1], sympy.Symbol("k")).as_expr()
    return Derivation(named.name, r, expression, start, claim, fact_names(used), right)
