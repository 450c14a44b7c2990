"""Fit a 2-regular sequence to the terms of a function. A fit is a guess, until it is checked."""

from collections.abc import Callable, Sequence
from functools import cache

from flint import fmpq

from combinatorics.algebra.linear_algebra import relations
from combinatorics.algebra.regular.sequence import NotRegular, Regular, built
from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget

Terms = Callable[[int], Rational]
_MOST_DIMENSIONS = 44  # well below the 64 first samples, which any 64 sequences would fit
_MOST_BITS = 3000  # of a term; those of a 2-regular sequence grow like a power of n
_MOST_ROUNDS = 12  # of further samples; a sequence that is not regular would ask for ever more
_MOST_BITS_OF_A_FACTOR = 1000  # a fit with longer ones is all but surely wrong, and slow to check
_SECONDS = 1.2  # for the terms of one fit, of which a sequence that is not regular asks very many


def _fit(term: Callable[[int], fmpq], samples: Sequence[int]) -> Regular:
    """The name (e, r) is n -> f(2^e n + r). Those that the samples tell apart are the basis."""
    basis: list[tuple[int, int]] = []
    combinations: dict[tuple[int, int], list[tuple[tuple[int, int], fmpq]]] = {}
    new = [(0, 0)]
    while new:
        names, known = basis + new, len(basis)
        found = relations([[term((n << e) + r) for n in samples] for e, r in names])
        basis = [name for j, name in enumerate(names) if j in found[j]]
        if len(basis) > _MOST_DIMENSIONS:
            raise NotRegular("no small linear representation fits the terms")
        for j, name in enumerate(new, known):
            combinations[name] = [(names[i], c) for i, c in found[j].items()]
        new = [(e + 1, r + (d << e)) for e, r in basis[known:] for d in (0, 1)]
    if not basis:
        return Regular(0)
    if any(c.height_bits() > _MOST_BITS_OF_A_FACTOR for xs in combinations.values() for _, c in xs):
        raise NotRegular("the terms grow too fast")
    return built(
        [((0, 0), 1)],
        lambda name, d: combinations[name[0] + 1, name[1] + (d << name[0])],
        lambda name: term(name[1]),
    )


def fitted(
    functions: Sequence[Terms], mismatch: Callable[[list[Regular]], int | None]
) -> list[Regular]:
    """Sequences that pass a check, which answers with an n where one of them is wrong, or None.

    The prefixes of the digits of that n are samples for the next try.

    >>> fitted([int.bit_count], lambda found: None)[0](2**70 - 1)
    70
    """
    samples, terms = set(range(64)), list(map(_remembered, functions))
    for _ in range(_MOST_ROUNDS):
        try:
            with budget.limited(_SECONDS):
                found = [_fit(term, sorted(samples)) for term in terms]
        except budget.OutOfTime:
            budget.check()
            break
        if (n := mismatch(found)) is None:
            return found
        if (prefixes := {n >> e for e in range(n.bit_length())}) <= samples:
            break
        samples |= prefixes
    raise NotRegular("no small linear representation fits the terms")


def _remembered(function: Terms) -> Callable[[int], fmpq]:
    @cache
    def term(n: int) -> fmpq:
        budget.check()
        value = function(n)
        if not isinstance(value, Rational):
            raise NotRegular("a logarithm is not a rational number")
        if value.numerator.bit_length() + value.denominator.bit_length() > _MOST_BITS:
            raise NotRegular("the terms grow too fast")
        return to_flint(value)

    return term
