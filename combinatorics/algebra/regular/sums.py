"""Sums over a second variable whose totals are 2-regular again.

To find such a total at 2n + d, split the sum by the last binary digit of k. Each half is a sum of
the same form at n, with other constants in its arguments, and these constants stay small.

>>> from combinatorics.algebra.regular.sequence import Regular
>>> n, k = LinearForm(1, 0, 0), LinearForm(0, 1, 0)
>>> sum_over_k(LinearForm(1, -1, 0), [], [OddBinomial(n, k)])  # odd entries in Pascal's rows
<Regular 1, 2, 2, 4, 2, 4, 4, 8, ...>
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from combinatorics.algebra.regular.automata import ODD, at_least
from combinatorics.algebra.regular.effort import spend
from combinatorics.algebra.regular.representation import Combination, Entry
from combinatorics.algebra.regular.sequence import NotRegular, Regular, built, halved, linear
from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational

_MOST_TERMS_AT_ZERO = 5000  # they are added up one by one
_Pair = tuple[int, int]
_Name = tuple[tuple[_Pair, ...], tuple[_Pair, ...]]


class LinearForm(NamedTuple):
    """The whole number `of_n`*n + `of_k`*k + `constant`."""

    of_n: int
    of_k: int
    constant: int

    def halved(self, constant: int, digit_of_n: int, digit_of_k: int) -> _Pair:
        """With this constant, its value at 2n + d and 2k + e: the constant and digit of a half."""
        return divmod(self.of_n * digit_of_n + self.of_k * digit_of_k + constant, 2)


class Factor(NamedTuple):
    """`sequence` at `argument`, and 0 where that is negative."""

    sequence: Regular
    argument: LinearForm


class OddBinomial(NamedTuple):
    """binomial(top, bottom) modulo 2, and 0 where either is negative."""

    top: LinearForm
    bottom: LinearForm


def sum_over_k(
    limit: LinearForm, factors: Sequence[Factor], binomials: Sequence[OddBinomial] = ()
) -> Regular:
    """n -> the sum of the product of all factors, over the k >= 0 at which `limit` >= 0.

    By Lucas's theorem a binomial is odd if no digit of its bottom exceeds that of its top.
    """
    if limit.of_k >= 0:
        raise NotRegular("a sum has no end")
    factors = [Factor(Regular(1), limit), *factors]
    forms = [linear(factor.sequence) for factor in factors]
    vectors = [cache(form.vector) for form in forms]

    # A name has the constant and the entry of the vector for each factor, and the two constants
    # of each binomial.
    def rule(name: _Name, d: int) -> Combination[_Name]:
        for e in (0, 1):
            constants = []
            for (top, bottom), (upper, lower) in zip(binomials, name[1], strict=True):
                (upper, above), (lower, below) = top.halved(upper, d, e), bottom.halved(lower, d, e)
                if below > above:
                    break
                constants.append((upper, lower))
            else:
                choices = []
                for factor, form, (constant, i) in zip(factors, forms, name[0], strict=True):
                    half, digit = factor.argument.halved(constant, d, e)
                    choices.append([((half, j), c) for j, c in form.rows[digit][i]])
                spend(10 * math.prod(map(len, choices)))
                for chosen in product(*choices):
                    places, weights = zip(*chosen, strict=True)
                    yield (places, tuple(constants)), math.prod(weights)

    def term_at_zero(name: _Name, k: int) -> Entry:
        for (top, bottom), (upper, lower) in zip(binomials, name[1], strict=True):
            upper, lower = top.of_k * k + upper, bottom.of_k * k + lower
            if upper < 0 or lower < 0 or lower & ~upper:
                return 0
        return math.prod(
            vector(factor.argument.of_k * k + constant)[i, 0]
            for factor, vector, (constant, i) in zip(factors, vectors, name[0], strict=True)
        )

    def at_zero(name: _Name) -> Entry:
        if (last := name[0][0][0] // -limit.of_k) > _MOST_TERMS_AT_ZERO:
            raise NotRegular("a sum is too long at n = 0")
        return sum(term_at_zero(name, k) for k in range(last + 1))

    starts = [
        [((factor.argument.constant, i), c) for i, c in form.outputs]
        for factor, form in zip(factors, forms, strict=True)
    ]
    constants = tuple((top.constant, bottom.constant) for top, bottom in binomials)
    outputs: list[tuple[_Name, Entry]] = [
        ((tuple(place for place, _ in chosen), constants), math.prod(c for _, c in chosen))
        for chosen in product(*starts)
    ]
    return built(outputs, rule, at_zero)


def convolution(one: Regular, other: Regular) -> Regular:
    """The coefficients of the product of their generating functions."""
    rest = LinearForm(1, -1, 0)
    return sum_over_k(rest, [Factor(one, LinearForm(0, 1, 0)), Factor(other, rest)])


def dilated(sequence: Regular) -> Regular:
    """The coefficients of F(x^2), if F is its generating function."""
    return halved(sequence) * (1 - ODD)


def sum_over_levels(terms: Regular, base: Rational, power: int, rounds_down: bool) -> Regular:
    """n -> the sum of i^power * base^i * terms(n/2^i) over the i >= 0 with n/2^i >= 1.

    If it `rounds_down` the quotient, all those i count; otherwise only those that leave it whole.

    >>> sum_over_levels(Regular(1), 1, 0, rounds_down=False)
    <Regular 0, 1, 2, 1, 3, 1, 2, 1, ...>
    """
    form = linear(terms * at_least(1))

    def rule(name: tuple[bool, int], d: int) -> Combination[tuple[bool, int]]:
        """(True, p) is the sum with the power p, and (False, i) an entry of the terms' vector."""
        is_sum, i = name
        if not is_sum:
            yield from (((False, j), c) for j, c in form.rows[d][i])
            return
        if i == 0:
            yield from (((False, j), c * e) for m, c in form.outputs for j, e in form.rows[d][m])
        if rounds_down or d == 0:
            yield from (((True, p), to_flint(base) * math.comb(i, p)) for p in range(i + 1))

    return built([((True, power), 1)], rule, lambda name: 0 if name[0] else form.start[name[1], 0])
