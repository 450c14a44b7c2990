"""Guess what a sequence is: a known one in disguise, a halving recurrence, a polynomial."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import pairwise
from numbers import Integral
from typing import Any

from flint import fmpq_mat

from combinatorics import progress
from combinatorics.counting.pace import patience
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import decimal, divide, from_flint, to_flint, whole
from combinatorics.indices.index import Definitions
from combinatorics.language.evaluation import formula
from sequences.named import NamedSequence
from sequences.names import catalogue, sequence
from sequences.oeis.reading import Terms

Values = dict[int, Any]
Basis = list[tuple[str, Callable[[int], Any]]]
MOST_TERMS = 256
FEWEST_TERMS = 6
SPARE = 4  # a fit must also be right on this many terms that it did not use


@dataclass(frozen=True)
class Guess:
    """An equation in the language of conjectures, which the terms satisfy from `start` on.

    `kind` is "match", "recurrence" or "closed form". `confirmed` counts the terms that bear it
    out and were not used to find it. A guess is never a proof: pass it to `proofs.conjecture`.
    """

    kind: str
    claim: str
    variable: str
    start: int
    confirmed: int


def linear_text(terms: Iterable[tuple[Any, str]]) -> str:
    """A sum of (factor, text) as a formula; the text "" stands for 1."""
    pieces = []
    for factor, text in terms:
        if factor:
            top, bottom = decimal(abs(factor.numerator)), factor.denominator
            body = text if top == "1" and text else f"{top}*{text}" if text else top
            pieces += [
                "-" if factor < 0 else "+",
                body + (f"/{decimal(bottom)}" if bottom > 1 else ""),
            ]
    return (pieces[0].strip("+") + " ".join(pieces[1:])) if pieces else "0"


def power_text(variable: str, exponent: int) -> str:
    return ("", variable)[exponent] if exponent < 2 else f"{variable}^{exponent}"


def _at(name: str, shift: int, argument: str = "n") -> str:
    return f"{name}({linear_text([(1, argument), (shift, '')])})"


def _powers(variable: str, degree: int) -> Basis:
    return [(power_text(variable, i), lambda n, i=i: n**i) for i in range(degree, -1, -1)]  # type: ignore[misc]


def _fit(
    kind: str, left: str, variable: str, targets: Values, bases: Iterable[Basis]
) -> Iterator[Guess]:
    """The first basis that spans the targets from some start on, fitted on the last terms."""
    places = sorted(targets)
    for basis in bases:
        size = len(basis)
        rows: list[list[Any]] = []
        usable = []
        for n in reversed(places):
            try:
                rows.append([function(n) for _, function in basis] + [targets[n]])
                usable.append(n)
            except KeyError:  # f is not known there
                if rows:
                    break
        if len(rows) < size + SPARE:
            continue
        used = size
        while True:
            reduced, rank = fmpq_mat([[*map(to_flint, row)] for row in rows[:used]]).rref()
            if rank >= size or 2 * used + SPARE > len(rows):
                break
            used *= 2
        if rank != size or not reduced[size - 1, size - 1]:
            continue
        factors = [from_flint(reduced[i, size]) for i in range(size)]
        right = (sum(c * x for c, x in zip(factors, row, strict=False)) == row[-1] for row in rows)
        run = next((i for i, agrees in enumerate(right) if not agrees), len(rows))
        exceptions = len(rows) - run
        if run - used >= SPARE + exceptions // 2 and (variable == "k" or exceptions <= 4):
            text = linear_text(zip(factors, (text for text, _ in basis), strict=True))
            yield Guess(kind, f"{left} == {text}", variable, usable[run - 1], run - used)
            return


def _recurrences(name: str, f: Values) -> Iterator[Guess]:
    def near(*shifts: int) -> Basis:
        return [(_at(name, s), lambda n, s=s: f[n + s]) for s in shifts]  # type: ignore[misc]

    parity: Basis = [("(n % 2)", lambda n: n % 2)]
    bases = [
        near(*shifts) + _powers("n", degree) + extra
        for extra in ([], parity)
        for shifts in ((0,), (1,), (0, 1), (-1, 0), (-1, 0, 1), (0, 1, 2))
        for degree in range(-1, 5)
    ]
    for d in (0, 1):
        targets = {m // 2: term for m, term in f.items() if m % 2 == d and m > 1}
        yield from _fit("recurrence", _at(name, d, "2*n"), "n", targets, sorted(bases, key=len))


def _differences(f: Values) -> Values:
    return {n: f[m] - f[n] for n, m in pairwise(f)}


def _factor(f: Values, g: Callable[[int], Any], places: Sequence[int]) -> Any:
    """The c with f = c g at all the places, or None."""
    factor = None
    for n in places:
        if not isinstance(known := g(n), int | Fraction):
            return None
        if factor is None and known:
            factor = divide(f[n], known)
        if f[n] != (factor or 0) * known:
            return None
    return factor


def _matches(name: str, f: Values, define: Definitions) -> Iterator[Guess]:
    steps, found = _differences(f), []
    known = [g for g in catalogue(define).values() if g.name != name]
    for done, g in enumerate(known):
        progress.report("searching the catalogue", done, len(known))
        term = cache(g.__call__)
        for shift in range(-8, 9):
            rise = (f"{_at(name, 1)} - {name}(n)", steps)
            ways = [
                (f"{name}(n)", f, False),
                (*rise, False),
                (f"{name}(n)", f, True),
                (*rise, True),
            ]
            for cost, (left, mine, differenced) in enumerate(ways):
                places = [n for n in mine if n + shift >= g.offset]
                if len(places) < max(FEWEST_TERMS - 1, len(mine) - 2):
                    continue
                if len({mine[n] for n in places[2:]}) < 2:
                    continue  # a constant resembles too much
                try:
                    with patience(0.5):
                        factor = _factor(mine, _shifted(term, shift, differenced), places)
                except InputError:
                    break
                if factor:
                    sums = [(factor, _at(g.name, shift + differenced))]
                    right = linear_text(sums + [(-factor, _at(g.name, shift))] * differenced)
                    guess = Guess("match", f"{left} == {right}", "n", places[0], len(places) - 1)
                    found.append(((cost, abs(factor) != 1, factor < 0, abs(shift)), g.name, guess))
                    break
    best = {name: guess for _, name, guess in sorted(found, key=lambda x: x[0], reverse=True)}
    return (g for _, name, g in sorted(found, key=lambda x: x[0]) if best[name] is g)


def _shifted(term: Callable[[int], Any], shift: int, differenced: bool) -> Callable[[int], Any]:
    return lambda n: term(n + shift + 1) - term(n + shift) if differenced else term(n + shift)


def _along(name: str, term: Callable[[int], Any], along: str) -> Iterator[Guess]:
    place = formula(along, "k")
    doubling = [
        (f"{power_text('k', i)}*2^k".lstrip("*"), lambda k, i=i: k**i << k) for i in (2, 1, 0)
    ]
    values: Values = {}
    for last in (12, 24, 48, 96, 220):
        for k in range(max(values, default=-1) + 1, last + 1):
            progress.report(f"terms along {along}", k, last)
            try:
                value = term(whole(place(k), along))
            except (InputError, KeyError) as error:
                if not values and k < 64 and not isinstance(error, LimitError):
                    continue  # not yet in the domain
                break
            values[k] = _rational(name, value)
            if len(decimal(value)) > 700:
                break
        bases = [_powers("k", degree) for degree in range(len(values) - SPARE)]
        bases += [doubling[i:] + _powers("k", degree) for i in (2, 1, 0) for degree in range(-1, 6)]
        if found := [*_fit("closed form", f"{name}({along})", "k", values, bases)]:
            if found[0].confirmed >= 2 * SPARE or last not in values or last > 200:
                yield from found
                return
        if values and last not in values:
            return


def _rational(name: str, term: Any) -> Any:
    if isinstance(term, Integral):
        return int(term)
    if not isinstance(term, Fraction):
        raise InputError(f"guess takes integers and fractions, and {name} holds other numbers")
    return term


def guess(
    source: str | NamedSequence | Terms | Iterable[int | Fraction],
    along: str | None = None,
    start: int | None = None,
    define: Definitions = (),
) -> list[Guess]:
    """Guesses for a named sequence or for terms, which are called f and indexed from `start` (1).

    With `along`, a formula in k such as "2^k+3", look for a polynomial in k at those indices.

    >>> [g.claim for g in guess("d") if g.kind == "recurrence"]
    ['d(2*n) == 2*d(n) - 2*n', 'd(2*n + 1) == d(n) + d(n + 1) - 2*n']
    """
    define = [define] if isinstance(define, str) else list(define)
    if isinstance(source, str | NamedSequence):
        named = sequence(source, define)
        if along is not None:
            return list(_along(named.name, named, along))
        first = named.offset if start is None else start
        name, terms = named.name, list(named.terms(first, first + MOST_TERMS - 1))
    else:
        own = source.first if isinstance(source, Terms) else None
        first = next(x for x in (start, own, 1) if x is not None)
        name, terms = "f", list(source.values if isinstance(source, Terms) else source)
    if len(terms) < FEWEST_TERMS:
        raise InputError(f"guess needs at least {FEWEST_TERMS} terms, not {len(terms)}")
    f = {n: _rational(name, term) for n, term in enumerate(terms, first)}
    if along is not None:
        return list(_along(name, f.__getitem__, along))
    f = {n: f[n] for n in range(first, first + min(len(f), 4 * MOST_TERMS))}
    polynomials = (_powers("n", degree) for degree in range(9))
    return [
        *(_matches(name, f, define) if abs(first) < 1000 else ()),
        *_recurrences(name, f),
        *_fit("closed form", f"{name}(n)", "n", f, polynomials),
    ]
