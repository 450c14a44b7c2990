"""Find a sequence in the catalogue, in disguise: shifted, scaled, differenced, or in a sum.

The terms -15, -24, -36, -48 are -3*min_sackin(n + 2), for one. The first terms of every sequence of
the catalogue are compared modulo a prime, which leaves a few leads. Each is then followed exactly,
through as many terms as are in reach.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from flint import nmod_mat

from combinatorics.exact.numbers import divide
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import Call, ScaledProduct, compared, shifted
from combinatorics.runtime import budget, progress
from sequences.guessing.candidates import SMALL, Candidate
from sequences.guessing.combinations import PRIME, BasisFunction, Multiples, fit, residue
from sequences.guessing.formula_parts import as_factor, polynomial_terms, sum_of
from sequences.guessing.guesses import SPARE, Guess, Source, Values, called

SHIFTS = range(-8, 9)  # any further, and too few of a candidate's first terms are left to compare
_ENOUGH = 48  # terms; sequences that agree on so many count as one
_SOME = 10  # terms, on which a slow sequence must agree if it cannot reach them all
_MOST = 5  # matches for one sequence
_PAIRS = 30  # of sequences, whose combination is tried


class Disguise(NamedTuple):
    """f, or its differences if `summed`, is a multiple of g, or of its differences if `stepped`,
    plus a polynomial with so many `extra` coefficients."""

    summed: bool = False
    stepped: bool = False
    extra: int = 0


DISGUISES = (
    Disguise(),
    Disguise(summed=True),
    Disguise(stepped=True),
    Disguise(extra=1),
    Disguise(extra=2),
    Disguise(extra=3),
)


class Lead(NamedTuple):
    """A disguise that the first terms allow."""

    candidate: Candidate
    disguise: Disguise
    shift: int
    factor: Rational


class Match(NamedTuple):
    """`foretold` is f as the match would have it go on."""

    lead: Lead
    guess: Guess
    foretold: Values
    is_whole: bool


def differences(f: Values, order: int = 1) -> Values:
    for _ in range(order):
        f = {n: f[m] - f[n] for n, m in pairwise(f)}
    return f


def _residues(f: Values) -> list[dict[int, int]]:
    """The differences of each order, modulo a prime."""
    rows = [{n: residue(x) for n, x in f.items()}]
    for _ in range(DISGUISES[-1].extra):
        rows.append({n: (rows[-1][m] - rows[-1][n]) % PRIME for n, m in pairwise(rows[-1])})
    return rows


def _leads(
    f: Values, candidates: Sequence[Candidate], shifts: range, disguises: Sequence[Disguise]
) -> Iterator[Lead]:
    first = min(f)
    exact = [
        differences(dict(islice(f.items(), 4 * SMALL)), i) for i in range(DISGUISES[-1].extra + 1)
    ]
    mine = _residues(exact[0])
    # A constant resembles too much.
    disguises = [
        x for x in disguises if len({*list(differences(f, x.summed + x.extra).values())[2:]}) > 1
    ]
    is_late = first > SMALL - SPARE
    for done, candidate in enumerate(candidates):
        budget.check()
        progress.report("searching the catalogue", done, len(candidates))
        g = candidate.head
        if is_late and g and candidate.is_quick_at(first + shifts[-1]):
            g = candidate.terms(first + shifts[0], first + shifts[-1] + 5, 0.02)
        theirs = _residues(g)
        for disguise in disguises if g else ():
            i, j = disguise.summed + disguise.extra, disguise.stepped + disguise.extra
            x, y = mine[i], theirs[j]
            if len(y) < 2:
                continue
            low, high, last = min(y), max(y), max(x)
            for shift in shifts:
                if (n := min(last, high - shift)) <= first or low - shift > first + 2:
                    continue
                if n + shift <= low or (x[n] * y[n + shift - 1] - x[n - 1] * y[n + shift]) % PRIME:
                    continue
                places = range(max(first, low - shift), n + 1)
                is_weak = len({x[k] for k in places} - {0}) < 2 and len(places) < SMALL - SPARE
                if is_weak and (disguise.extra or not candidate.is_quick_at(SMALL)):
                    continue
                if (m := next((m for m in places if y[m + shift]), None)) is None or not x[m]:
                    continue
                if not any((x[k] * y[m + shift] - x[m] * y[k + shift]) % PRIME for k in places):
                    factor = divide(exact[i][m], differences(g, j)[m + shift])
                    yield Lead(candidate, disguise, shift, factor)


def _followed(source: Source, lead: Lead) -> Match | None:
    """The match, if the further terms bear the lead out."""
    (candidate, disguise, shift, factor), f = lead, source.values
    first, last = min(f), max(f)
    early = [max(SMALL - shift, first + SPARE) + further for further in (0, 2, 6)]  # most fail soon
    for end in (*early, max(last, first + _ENOUGH)):
        g = differences(candidate.terms(first + shift, end + shift + 1), disguise.stepped)
        scaled = {n - shift: factor * x for n, x in g.items()}
        mine = differences(f, disguise.summed)
        rest = {n: mine[n] - x for n, x in scaled.items() if n in mine}
        if any(differences(rest, disguise.extra).values()):
            return None
    is_whole, confirmed = max(mine) in rest, len(rest) - 1 - disguise.extra
    if confirmed < (SPARE + disguise.extra if is_whole else _SOME) or len({*scaled.values()}) < 2:
        return None
    start, powers = min(rest), Multiples().up_to(disguise.extra - 1)
    found = (
        fit(BasisFunction(rest.get), powers, range(start, max(rest) + 1))
        if disguise.extra
        else None
    )
    added = found.coefficients[::-1] if found else []
    if disguise.extra and not (added and added[-1]):
        return None  # it is a simpler disguise
    at, left = called(candidate.name), source.at(N)
    terms: list[ScaledProduct] = [(factor, [at(shifted(N, shift + disguise.stepped))])]
    if disguise.stepped:
        terms.append((-factor, [at(shifted(N, shift))]))
    left = source.at(N + 1) - as_factor(left) if disguise.summed else left
    foretold = {n: x + sum(c * n**i for i, c in enumerate(added)) for n, x in scaled.items()}
    if disguise.summed:
        steps, foretold = foretold, {start: f[start]}
        for n in range(start, max(steps) + 1):
            foretold[n + 1] = foretold[n] + steps[n]
    guess = Guess(
        "relation" if disguise.extra > 1 else "match",
        compared(left, "==", sum_of(terms + polynomial_terms(added))),
        "n",
        start,
        confirmed,
        compared_to=source.short_of_last(max(rest) + disguise.summed),
    )
    return Match(lead, guess, foretold, is_whole)


def _agree(one: Match, other: Match) -> bool:
    return all(other.foretold.get(n, x) == x for n, x in one.foretold.items())


def matches(
    source: Source,
    candidates: Sequence[Candidate],
    is_alias: Callable[[Candidate], bool] = lambda candidate: False,
    shifts: range = SHIFTS,
    differenced: bool = True,
) -> list[Guess]:
    """One guess for each way in which the catalogue would go on, by its plainest disguise.

    A candidate that `is_alias` of the source comes last among the equally plain.
    """

    def plainness(lead: Lead) -> tuple[int, ...]:
        candidate, disguise, shift, factor = lead
        return (
            DISGUISES.index(disguise),
            is_alias(candidate),
            abs(factor) != 1,
            factor < 0,
            abs(shift),
        )

    groups: list[list[Match]] = []
    disguises = [
        disguise
        for disguise in DISGUISES
        if differenced or not (disguise.summed or disguise.stepped)
    ]
    for lead in sorted(_leads(source.values, candidates, shifts, disguises), key=plainness):
        whole = [group for group in groups if group[0].is_whole]
        is_settled = len(groups) == _MOST or (
            whole and (len(source.values) >= _ENOUGH or lead.disguise != whole[0][0].lead.disguise)
        )
        has_entry = all(any(x.lead.candidate.is_entry for x in group) for group in whole)
        if is_settled and (has_entry or not lead.candidate.is_entry):
            continue
        if match := _followed(source, lead):
            if (group := next((x for x in groups if _agree(x[0], match)), None)) is None:
                groups += [] if is_settled else [[match]]
            else:
                group.insert(0 if match.is_whole > group[0].is_whole else len(group), match)
    return [_with_entry(group) for group in groups]


def _with_entry(group: list[Match]) -> Guess:
    guess = group[0].guess
    if (entry := next((x.guess for x in group if x.lead.candidate.is_entry), None)) is None:
        return guess
    ends = [x.compared_to for x in (guess, entry) if x.compared_to is not None]
    shorter = guess if guess.compared_to == min(ends, default=None) else entry
    return replace(
        guess,
        with_entry=entry.equation,
        confirmed=shorter.confirmed,
        compared_to=shorter.compared_to,
    )


def _span(*rows: list[int]) -> tuple[int, ...]:
    """Their reduced echelon form modulo the prime, which is the same for the same span."""
    return tuple(map(int, nmod_mat([*rows], PRIME).rref()[0].entries()))


def combinations_of_two(source: Source, candidates: Sequence[Candidate]) -> Iterator[Guess]:
    """f as a combination of two sequences at the same n, and a polynomial up to degree 2.

    Their first terms are parallel, once polynomials and f are taken out.
    """
    f, first = source.values, max(min(source.values), 2)

    def row(g: Values) -> list[int]:
        return [*_residues({n: g[n] for n in range(first, SMALL + 1)})[3].values()]

    if first > 4 or max(f) <= SMALL + SPARE or not any(own := row(f)):
        return
    parallel: dict[tuple[int, ...], list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        if first in candidate.head and SMALL in candidate.head:
            parallel[_span(own, row(candidate.head))].append(candidate)
    pairs: list[tuple[Candidate, Candidate]] = []
    for key, alike in parallel.items():
        distinct = {_span(row(x.head)): x for x in reversed(alike)}
        pairs += combinations(reversed(distinct.values()), 2) if any(key[len(own) :]) else ()
    order = {candidate: i for i, candidate in enumerate(candidates)}
    for pair in sorted(pairs, key=lambda pair: sum(map(order.__getitem__, pair)))[:_PAIRS]:
        for last in (SMALL + SPARE, max(f)):
            terms = [x.terms(min(f), last) for x in pair]
            basis = [
                BasisFunction(g.get, Call(x.name, (N,))) for x, g in zip(pair, terms, strict=True)
            ]
            basis += Multiples().up_to(2)
            places = range(min(f), min(map(max, terms)) + 1)
            if not (found := fit(BasisFunction(f.get), basis, places)):
                break
        if found and places[-1] > SMALL + SPARE:
            confirmed = min(found.confirmed, places[-1] - SMALL)
            yield Guess(
                "relation",
                source.equals(found.of(basis)),
                "n",
                found.start,
                confirmed,
                compared_to=source.short_of_last(places[-1]),
            )
            return
