"""Operations on 2-regular sequences that go through a finite automaton on the binary digits."""

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import NamedTuple, TypeVar

from flint import fmpq_mat, fmpz_mat

from combinatorics.algebra.regular.representation import Combination, Entry
from combinatorics.algebra.regular.sequence import (
    NotRegular,
    Regular,
    built,
    halved,
    linear,
    shifted,
)
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational

_Matrix = TypeVar("_Matrix", fmpq_mat, fmpz_mat)
_MOST_STATES = 130  # a sequence that is not automatic would go on giving new ones
_SHIFTS = (0, 1, -1, 2, -2, 3, -3, 4, -4)  # n - 1, say, may have a simpler automaton than n
N = Regular.identity()
ODD = N % 2
POPCOUNT = Regular.from_recurrence(lambda f, m: f(m // 2) + m % 2, [0, 1])


class Automaton(NamedTuple):
    """It reads n from the leading digit, in state 0. Digit d leads to q from sources[q][d]."""

    sources: list[tuple[list[int], list[int]]]
    values: list[Rational]

    def sequence(self, function: Callable[[Rational], Rational] = lambda x: x) -> Regular:
        """n -> function(the value of the last state)."""
        return built(
            [(q, to_flint(function(value))) for q, value in enumerate(self.values)],
            lambda q, d: [(p, 1) for p in self.sources[q][d]],
            lambda q: int(q == 0),
        )


def _explored(
    start: _Matrix, step: Callable[[_Matrix, int], _Matrix], value: Callable[[_Matrix], Rational]
) -> Automaton | None:
    def key(vector: _Matrix) -> Hashable:
        return tuple(vector.entries())

    vectors, states = [start], {key(start): 0}
    sources: list[tuple[list[int], list[int]]] = [([], [])]
    for p, vector in enumerate(vectors):
        for d in (0, 1):
            if (q := states.setdefault(key(after := step(vector, d)), len(vectors))) == len(
                vectors
            ):
                vectors.append(after)
                sources.append(([], []))
            sources[q][d].append(p)
        if len(vectors) > _MOST_STATES:
            return None
    return Automaton(sources, list(map(value, vectors)))


def automaton(sequence: Regular) -> Automaton | None:
    """That of a sequence with finitely many values, unless it needs very many states."""
    form = linear(sequence)
    return _explored(
        form.start, lambda v, d: form.steps[d] * v, lambda v: from_flint((form.left * v)[0, 0])
    )


def _lattice(sequence: Regular) -> fmpq_mat | None:
    """A basis of the group that the rows left . M_w generate, if finitely many do."""
    form = linear(sequence)
    if any(step.charpoly().denom() != 1 for step in form.steps):
        return None
    basis = form.left if sequence != 0 else fmpq_mat([[1]])
    for _ in range(3 * sequence.dimension + 20):
        stacked = [row for m in (basis, *(basis * s for s in form.steps)) for row in m.tolist()]
        whole, below = fmpq_mat(stacked).numer_denom()
        larger = fmpq_mat([row for row in whole.hnf().tolist() if any(row)]) / below
        if larger == basis:
            return basis
        basis = larger
    return None


def denominator(sequence: Regular) -> int | None:
    """The least common denominator of all terms, or None if none was found."""
    basis = _lattice(sequence)
    return None if basis is None else int((basis * linear(sequence).start).numer_denom()[1])


def floor(sequence: Regular) -> Regular:
    """In a basis of the lattice the steps are whole, so the fractional parts are finitely many.

    >>> floor(N / 3)
    <Regular 0, 0, 0, 1, 1, 1, 2, 2, ...>
    """
    if (basis := _lattice(sequence)) is None:
        raise NotRegular("the terms have no common denominator")
    form, back = linear(sequence), basis.inv()
    start, below = (basis * form.start).numer_denom()
    if below == 1:
        return sequence
    left, *steps = (
        (m * back).numer_denom()[0] for m in (form.left, *(basis * s for s in form.steps))
    )

    def reduced(vector: fmpz_mat) -> fmpz_mat:
        return fmpz_mat([[x % below] for x in vector.entries()])

    parts = _explored(
        reduced(start),
        lambda v, d: reduced(steps[d] * v),
        lambda v: Fraction(int((left * v)[0, 0] % below), int(below)),
    )
    if parts is None:
        raise NotRegular("the remainders need too many states")
    return sequence - parts.sequence()


def at_least(first: int) -> Regular:
    """1 from `first` on, and 0 before."""
    return shifted(Regular(1), -max(first, 0))


def composed(outer: Regular, inner: Regular) -> Regular:
    """n -> outer(inner(n)), for whole inner(n) that differ from 2 inner(n // 2) in few ways.

    That may be so only after a shift of n, as for the least power of two from n on.

    >>> composed(N * N, 2 * N + 1) == (2 * N + 1) ** 2
    True
    """
    if inner == N:
        return outer
    for shift in _SHIFTS:
        moved = shifted(inner, shift)
        if carries := automaton(moved - 2 * halved(moved)):
            return _shifted_back(_with_carries(outer, carries), shift, lambda n: outer(inner(n)))
    raise NotRegular("an argument does not follow the binary digits of n")


def _shifted_back(moved: Regular, shift: int, term: Callable[[int], Rational]) -> Regular:
    """The sequence with these terms, from one that has them `shift` places early."""
    found = shifted(moved, -shift)
    for n in range(shift):
        found += (at_least(n) - at_least(n + 1)) * term(n)
    return found


def _with_carries(outer: Regular, carries: Automaton) -> Regular:
    """The name (q, s, j) is entry j of outer's vector at inner(n) + s in state q, and else 0."""
    form, added = linear(outer), list(map(int, carries.values))

    def rule(name: tuple[int, int, int], d: int) -> Combination[tuple[int, int, int]]:
        q, s, i = name
        half, parity = divmod(added[q] + s, 2)
        return [((p, half, j), c) for p in carries.sources[q][d] for j, c in form.rows[parity][i]]

    def at_zero(name: tuple[int, int, int]) -> Entry:
        return 0 if name[0] else form.vector(name[1] - added[0])[name[2], 0]

    return built(
        [((q, 0, j), c) for q in range(len(added)) for j, c in form.outputs], rule, at_zero
    )


def power(base: Rational, exponent: Regular) -> Regular:
    """n -> base^exponent(n), if each digit adds to the whole exponent, or sets it, in few ways."""
    if base == -1:
        return 1 - 2 * (exponent - 2 * floor(exponent / 2))
    for shift in _SHIFTS[:5]:
        if (moved := _power_by_digits(base, shifted(exponent, shift))) is not None:
            return _shifted_back(moved, shift, lambda n: Fraction(base) ** int(exponent(n)))
    raise NotRegular("an exponent does not follow the binary digits of n")


def _power_by_digits(base: Rational, exponent: Regular) -> Regular | None:
    for keeps in ((1, 1), (1, 0), (0, 1)):
        gain = exponent - halved(exponent) * (keeps[0] + (keeps[1] - keeps[0]) * ODD)
        if (gains := automaton(gain)) and all(x * x < 2**24 for x in (exponent(0), *gains.values)):
            break
    else:
        return None

    def raised(times: Rational) -> Entry:
        return to_flint(Fraction(base) ** int(times))

    def rule(name: tuple[int, int], d: int) -> Combination[tuple[int, int]]:
        """The name (q, 1) is the power in state q, and (q, 0) is 1 there."""
        q, is_power = name
        factor = raised(gains.values[q] * is_power)
        return [((p, is_power * keeps[d]), factor) for p in gains.sources[q][d]]

    return built(
        [((q, 1), 1) for q in range(len(gains.values))],
        rule,
        lambda name: 0 if name[0] else raised(exponent(0) * name[1]),
    )
