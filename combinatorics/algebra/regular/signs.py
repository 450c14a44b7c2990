"""The sign of each term of a 2-regular sequence, where a finite automaton can tell it."""

from fractions import Fraction
from typing import cast

from flint import acb, fmpq_mat, fmpq_poly

from combinatorics.algebra.regular.automata import N, at_least, automaton, denominator, power
from combinatorics.algebra.regular.failures import Failure
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.inequalities import not_negative
from combinatorics.algebra.regular.sequence import NotRegular, Regular, linear
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational

BIT_LENGTH = Regular.from_recurrence(lambda f, m: f(m // 2) + 1, [0, 1])


def _sign(x: Rational) -> int:
    return (x > 0) - (x < 0)


def whole_multiplier(sequence: Regular) -> tuple[int, int]:
    """c and q such that c * q^(the number of digits of n) makes each term whole."""
    for base in (1, 2, 4, 8, 16):
        if below := denominator(sequence * power(base, BIT_LENGTH) if base > 1 else sequence):
            return below, base
    raise NotRegular("the terms have no common denominator")


def made_whole(sequence: Regular) -> Regular:
    """With each term multiplied by a positive number, so that it is whole."""
    factor, base = whole_multiplier(sequence)
    return sequence * (power(base, BIT_LENGTH) * factor if base > 1 else factor)


def _polynomial(sequence: Regular) -> fmpq_poly | None:
    """A polynomial of degree k has dimension k + 1, and the eigenvalues 1, 2, ..., 2^k."""
    size, steps = sequence.dimension, linear(sequence).steps[1].charpoly()
    if size > 24 or any(steps(2**i) for i in range(size)):
        return None
    powers = fmpq_mat([[n**i for i in range(size)] for n in range(size)])
    factors = powers.solve(fmpq_mat([[to_flint(sequence(n))] for n in range(size)])).entries()
    value = Regular(0)
    for factor in reversed(factors):
        value = value * N + from_flint(factor)
    return fmpq_poly(factors) if value == sequence else None


def _by_roots(polynomial: fmpq_poly, start: int) -> Regular | None:
    """FLINT encloses each root. The sign changes only at whole numbers in or beside those balls."""
    places = {start}
    roots = cast(list[tuple[acb, int]], polynomial.numer().complex_roots())
    for root, _ in roots:
        if root.imag.contains(0):
            ends = (x.man_exp() for x in (root.real.lower(), root.real.upper()))
            low, high = (int(digits) * Fraction(2) ** int(shift) // 1 for digits, shift in ends)
            if high - low > 8:
                return None
            places |= set(range(max(low, start), high + 2))
    found = Regular(last := _sign(from_flint(polynomial(start))))
    for n in sorted(places):
        if (sign := _sign(from_flint(polynomial(n)))) != last:
            found, last = found + at_least(n) * (sign - last), sign
    return found


def signs(sequence: Regular, start: int, guard: Regular | None = None) -> Regular:
    """A sequence of -1, 0 and 1 that has the signs of the terms from `start` on.

    With a `guard` of 0 and 1, it has them where that is 1.

    >>> signs(BIT_LENGTH - 2, 0)
    <Regular -1, -1, 0, 0, 1, 1, 1, 1, ...>
    """
    if (polynomial := _polynomial(sequence)) is not None:
        if (found := _by_roots(polynomial, start) if polynomial else sequence) is not None:
            return found
    if finite := automaton(sequence):
        return finite.sequence(_sign)
    if guard is not None:
        return signs(guard * sequence, start)
    whole = made_whole(sequence)

    def mismatch(fits: list[Regular]) -> int | None:
        sign, size = fits[0], fits[0] * fits[0]
        for wrong in (size * sign - sign, size * whole - whole):
            if (n := wrong.first_difference(0, start)) is not None:
                return n
        outcome = not_negative(sign * whole - size, start)
        return outcome.n if isinstance(outcome, Failure) else None

    return fitted([lambda n: _sign(whole(n))], mismatch)[0]
