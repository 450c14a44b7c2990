"""Prove that a 2-regular sequence g is never negative, by invariants of a loop over the digits.

The vector u(n) = (1, g(n), g(2n), g(2n + 1), ...) obeys u(2n + d) = M_d u(n). An invariant is a
row c with c . u(n) >= 0. A set of rows proves itself if each is right from n = first to
2 first - 1, and each c M_d is a sum of rows of the set with factors that are not negative.

Rows are guessed from those that the proof needs so far: their parts along the eigenvalues of short
products of the M_d, which are what remains after a long run of repeating digits, and the same with
the best constant. Those that a step breaks are dropped.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from combinatorics.algebra.regular.automata import at_least
from combinatorics.algebra.regular.effort import EffortSpent, effort, spend
from combinatorics.algebra.regular.failures import (
    Failure,
    columns,
    corners,
    first_failure,
    patterned,
    some_failure,
    vectors_from,
)
from combinatorics.algebra.regular.representation import Representation, spanned
from combinatorics.algebra.regular.sequence import NotRegular, Regular, linear
from combinatorics.algebra.regular.simplex import Row, in_cone, ray

_FIRST, _LATEST = 32, 4096  # where the induction may begin
_STAGES = ((2, 0), (3, 40), (7, 200))  # rounds of guessing, after a search among so many digits
_MOST_ROWS = 400  # candidate inequalities; each costs linear programs over all the others
_EFFORT = 40_000_000  # operations for a search of seven rounds, so that later ones get their turn


class Invariants(NamedTuple):
    """Each of `rows` holds for n >= first. Its entries are the factors of 1 and of g(2^e n + r),
    for each (e, r) of `terms`. `goal` is the row of g(n), and `steps` turn a row at 2n and at
    2n + 1 into one at n. The terms before `zero_before` have been replaced by 0."""

    first: int
    terms: list[tuple[int, int]]
    rows: list[Row]
    goal: fmpq_mat
    steps: list[fmpq_mat]
    zero_before: int = 0


class NoInvariants(NotRegular):
    """An inequality was neither proved nor refuted."""


def _identity(size: int) -> fmpq_mat:
    return fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])


def _with_one(form: Representation) -> Representation:
    """With the constant 1 as a first entry of the vector."""
    size = form.start.nrows()
    top = [fmpq(1)] + [fmpq(0)] * size
    steps = [fmpq_mat([top] + [[fmpq(0), *row] for row in m.tolist()]) for m in form.steps]
    start = fmpq_mat([[1], *form.start.tolist()])
    return Representation(fmpq_mat([[0, *form.left.entries()]]), steps, start)


def _settled_from(form: Representation, first: int) -> int:
    """A small multiple of `first` from which the span of the vectors stays the same, if any."""
    back = [step.transpose() for step in form.steps]
    span = spanned(columns(vectors_from(form, first, 2 * first)).transpose(), back)
    later = first
    while 2 * later <= _LATEST:
        images = fmpq_mat([row for step in back for row in (fmpq_mat(span) * step).tolist()])
        if len(smaller := spanned(images, back)) == len(span):
            return later
        span, later = smaller, 2 * later
    return first


def _at(polynomial: fmpq_poly, matrix: fmpq_mat) -> fmpq_mat:
    one = _identity(matrix.nrows())
    value = one * 0
    for factor in reversed(polynomial.coeffs()):
        value = value * matrix + one * factor
    return value


def _parts(matrix: fmpq_mat) -> Iterator[fmpq_mat]:
    """For each eigenvalue: the projection on it, its Jordan chain, and what takes it away."""
    least = matrix.minpoly()
    for factor, times in least.factor()[1]:
        rest = least // factor**times
        projection = rest * rest.xgcd(factor**times)[1]
        yield from (_at(projection * factor**i % least, matrix) for i in range(times))
        yield from (_at(x, matrix) for x in (factor, 1 - projection))


class _InvariantSearch:
    def __init__(self, form: Representation, first: int) -> None:
        """Change to the coordinates u, on the span of the vectors from `first` on."""
        base = columns(vectors_from(form, first, 2 * first))
        span = fmpq_mat(spanned(base.transpose(), [m.transpose() for m in form.steps])).transpose()
        rows, waiting = [_identity(span.nrows()).tolist()[0]], [(0, 0, form.left)]
        self.terms: list[tuple[int, int]] = []
        for e, r, row in waiting:
            if (fmpq_mat([*rows, row.entries()]) * span).rank() > len(rows):
                rows.append(row.entries())
                self.terms.append((e, r))
                waiting += [(e + 1, r + (d << e), row * form.steps[d]) for d in (0, 1)]
        to_u = fmpq_mat(rows)
        images = to_u * span  # of full rank in its rows, so it has an inverse on the right
        back = span * images.transpose() * (images * images.transpose()).inv()
        self.steps = [to_u * step * back for step in form.steps]
        self.exact_goal = form.left * back
        self.goal = ray(self.exact_goal.entries())
        lengths = (first.bit_length() + 2, first.bit_length() + 3, 40)
        far = (v for n, v in patterned(form, 40) if n.bit_length() in lengths)
        self.base, self.far = to_u * base, to_u * columns(far)
        self.one = (1, *[0] * len(self.terms))
        self.pool = dict.fromkeys([self.one])
        self.tried: set[Row] = set()
        self.sums: dict[Row, list[Row]] = {}

    def offer(self, row: Row) -> None:
        """Take a row into the pool if the samples bear it out, with its best constant too."""
        if row in self.tried or not 0 < _size(row) <= _size(self.goal) << 24:
            return
        self.tried.add(row)
        spend(len(row) * (self.base.ncols() + self.far.ncols()))
        near, far = (min((fmpq_mat([row]) * x).entries()) for x in (self.base, self.far))
        if near <= far or far >= 0:
            self.pool[ray([row[0] - min(near, far), *row[1:]])] = None
        if min(near, far) >= 0:
            self.pool[row] = None

    @cached_property
    def operators(self) -> list[fmpq_mat]:
        zero, one = self.steps
        spend(4 * len(self.goal) ** 4)
        return [part for word in (zero, one, zero * one, one * zero) for part in _parts(word)]

    def widen(self, row: Row) -> None:
        self.offer(row)
        for operator in self.operators:
            part = ray((fmpq_mat([row]) * operator).entries())
            self.offer(part)
            self.offer(tuple(-x for x in part))

    def _sum_for(self, row: Row, alive: dict[Row, None]) -> list[Row] | None:
        if row in alive:
            return [row]
        if row not in self.sums or not alive.keys() >= set(self.sums[row]):
            if (factors := in_cone(row, list(alive))) is None:
                return None
            self.sums[row] = list(factors)
        return self.sums[row]

    def closed(self) -> tuple[list[Row] | None, list[Row]]:
        """Rows of the pool that prove themselves and the goal; and the rows that were missed."""
        alive, missed = dict.fromkeys(sorted(self.pool, key=_size)), list[Row]()
        while (needed := self._sum_for(self.goal, alive)) is not None:
            needed, broken = list(needed), False
            for row in needed:
                if not broken or row in alive:
                    for step in self.steps:
                        after = ray((fmpq_mat([row]) * step).entries())
                        if (parts := self._sum_for(after, alive)) is None:
                            missed += row, after
                            broken = True
                            del alive[row]
                            break
                        needed += [part for part in parts if part not in needed]
            if not broken:
                return needed, []
        return None, list(dict.fromkeys(missed))


def _size(row: Row) -> int:
    return sum(map(abs, row))


def _invariants(form: Representation, first: int, rounds: int) -> Invariants | None:
    search = _InvariantSearch(form, first)
    search.offer(search.goal)
    widened: set[Row] = set()
    for _ in range(rounds):
        rows, missed = search.closed()
        if rows is not None:
            if rows and min((fmpq_mat(rows) * search.base).entries()) < 0:
                raise AssertionError("an invariant fails at its start")
            with suppress(EffortSpent):
                rows = corners(sorted({search.one, *rows}, key=lambda x: (-_size(x), x)))[::-1]
            return Invariants(first, search.terms, rows, search.exact_goal, search.steps)
        for row in sorted(set(missed) - widened, key=lambda row: (_size(row), row)):
            if len(search.pool) < _MOST_ROWS:
                widened.add(row)
                search.widen(row)
    return None


def not_negative(sequence: Regular, start: int) -> Invariants | Failure:
    """A proof that no term from `start` on is negative, or such a term. Else raises NotRegular.

    >>> n = Regular.identity()
    >>> not_negative(n * n - 3 * n, 3).first, not_negative(10**9 - n, 0)
    (32, Failure(n=1000000001, least=True))
    """
    if start > _LATEST:
        return _from_a_late_start(sequence, start)
    form = _with_one(linear(sequence))
    first = _settled_from(form, max(start, _FIRST))
    terms = (form.left * columns(vectors_from(form, start, 2 * first))).entries()
    if (n := next((n for n, term in enumerate(terms, start) if term < 0), None)) is not None:
        return Failure(n, True)
    for rounds, length in _STAGES[sequence.dimension > 16 :]:
        if length and (n := some_failure(form, start, length)) is not None:
            return first_failure(form, first, n)
        with suppress(EffortSpent), effort(_EFFORT * rounds // 7):
            if found := _invariants(form, first, rounds):
                return found
    raise NoInvariants("no invariants were found for an inequality")


def _from_a_late_start(sequence: Regular, start: int) -> Invariants | Failure:
    """Earlier terms are too many to list. They are replaced by 0 only if they may be negative,
    since that takes a dimension for each digit of `start`."""
    with suppress(NoInvariants):
        if isinstance(found := not_negative(sequence, _FIRST), Invariants) or found.n >= start:
            return found
    found = not_negative(sequence * at_least(start), 0)
    return found._replace(zero_before=start) if isinstance(found, Invariants) else found
