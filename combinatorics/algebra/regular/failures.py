"""Find a negative term of a 2-regular sequence, and where that is feasible the first."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import cycle, islice, product
from typing import NamedTuple

from flint import fmpq_mat

from combinatorics.algebra.regular.effort import EffortSpent, spend
from combinatorics.algebra.regular.representation import Representation
from combinatorics.algebra.regular.simplex import Row, in_cone, ray

# Extreme terms tend to lie where the binary digits of n are a head, and then a period repeated.
HEADS = (1, 2, 3, 4, 5, 6, 7)
PERIODS = ("0", "1", "01", "001", "011", "0011", "0001", "0111")
_BEAM = 24  # the least terms of a level, whose digits are continued
_MOST_CORNERS = 70  # of a cone of suffixes; with more, pruning it costs more than it saves
_MOST_PRODUCTS = 2**23  # of prefixes with suffixes; past them the failure may not be the first


class Failure(NamedTuple):
    """Something is false at n; `least` if it is true at each smaller n that was asked about."""

    n: int
    least: bool


def earliest(failures: Iterable[Failure | None]) -> Failure | None:
    found = [failure for failure in failures if failure]
    return Failure(min(found).n, all(x.least for x in found)) if found else None


def columns(vectors: Iterable[fmpq_mat]) -> fmpq_mat:
    return fmpq_mat([vector.entries() for vector in vectors]).transpose()


def vectors_from(form: Representation, first: int, stop: int) -> list[fmpq_mat]:
    """v(n) for first <= n < stop."""
    if stop - first < 4:
        return list(map(form.vector, range(first, stop)))
    halves = vectors_from(form, first // 2, (stop + 1) // 2)
    return [form.steps[n % 2] * halves[n // 2 - first // 2] for n in range(first, stop)]


def patterned(form: Representation, length: int) -> Iterator[tuple[int, fmpq_mat]]:
    """n and v(n), for digits that repeat after a short head."""
    for n, period in product(HEADS, PERIODS):
        vector = form.vector(n)
        for digit in map(int, islice(cycle(period), length)):
            n, vector = 2 * n + digit, form.steps[digit] * vector
            yield n, vector


def _beam(form: Representation, start: int, length: int) -> Iterator[tuple[int, fmpq_mat]]:
    """Go on from the n of each length whose terms are least."""
    level = list(enumerate(vectors_from(form, start, start + 2 * _BEAM), start))
    for _ in range(length // 2):
        level = [(2 * n + d, form.steps[d] * vector) for n, vector in level for d in (0, 1)]
        level = sorted(level, key=lambda x: (form.left * x[1])[0, 0])[:_BEAM]
        yield from level


def some_failure(form: Representation, start: int, length: int) -> int | None:
    """An n >= start with a negative term, among those with patterned digits and a short tail."""
    spend(length * 40 * form.start.nrows() ** 2)
    tried = sorted({**dict(patterned(form, length)), **dict(_beam(form, start, length))}.items())
    vectors, tails = columns(vector for _, vector in tried), [(0, 0, form.left)]
    for e, r, row in tails:
        tails += [(e + 1, r + (d << e), row * form.steps[d]) for d in (0, 1) if e < 3]
    found = (
        (n << e) + r
        for e, r, row in tails
        for (n, _), term in zip(tried, (row * vectors).entries(), strict=True)
        if term < 0
    )
    return min((n for n in found if n >= start), default=None)


def corners(rows: list[Row]) -> list[Row]:
    """Without those that are sums of others. Some row is negative at a vector as before."""
    kept = list(rows)
    for row in rows:
        if in_cone(row, others := [other for other in kept if other != row]) is not None:
            kept = others
    return kept


def first_failure(form: Representation, first: int, known: int) -> Failure:
    """The least n >= first >= 1 with a negative term, given that `known` is one.

    Each such n is a prefix from first to 2 first - 1, and e more digits. These turn the vector of
    the prefix into the term by one of the rows in suffixes[e]. If few of the rows are corners of
    their cone, e can be large. Otherwise the prefixes are made longer.
    """

    def first_negative(rows: list[Row], vectors: list[fmpq_mat]) -> int | None:
        whole = fmpq_mat(rows).numer_denom()[0].transpose()
        for block in range(0, len(vectors), 128):
            part = columns(vectors[block : block + 128]).numer_denom()[0].transpose()
            if min(terms := (part * whole).entries()) < 0:
                return block + next(i for i, term in enumerate(terms) if term < 0) // len(rows)
        return None

    suffixes, prunes = [[ray(form.left.entries())]], known > _MOST_PRODUCTS // 4
    while len(suffixes[-1]) * first <= _MOST_PRODUCTS and first < 2**16:
        vectors = vectors_from(form, first, min(2 * first, (known >> len(suffixes) - 1) + 1))
        if (place := first_negative(suffixes[-1], vectors)) is not None:
            n = first + place
            for rows in reversed(suffixes[:-1]):
                n = 2 * n + (first_negative(rows, [form.vector(2 * n)]) is None)
            return Failure(n, True)
        if len(suffixes[-1]) >= 1024:
            first *= 2
            continue
        longer = (row for step in form.steps for row in (fmpq_mat(suffixes[-1]) * step).tolist())
        rows = list(dict.fromkeys(map(ray, longer)))
        with suppress(EffortSpent):
            rows = corners(rows) if prunes else rows
        suffixes.append(rows)
        prunes = prunes and len(suffixes[-1]) * form.start.nrows() <= 5 * _MOST_CORNERS
    return Failure(known, False)
