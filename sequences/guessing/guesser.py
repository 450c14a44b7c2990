"""`guess`: from a name, a formula or terms to every kind of guess.

The searches run one after another, the quick ones first. With a timeout they run in another
process, and what has been found when the time is up is the answer.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count, islice
from typing import get_args

from combinatorics.counting.questions import Question, TreeAggregate
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.scalar import Rational
from combinatorics.formats.files import PathLike
from combinatorics.indices.fold import N
from combinatorics.indices.index import Definitions, Index, pinned
from combinatorics.language import (
    POWER,
    Call,
    Function,
    Node,
    parse,
    reached,
    spelled,
    substituted,
    unspelled,
    written,
)
from combinatorics.runtime import budget, isolation
from sequences.guessing.all_terms import compared
from sequences.guessing.along import along_formula, refuse_far_from_powers
from sequences.guessing.candidates import Candidate
from sequences.guessing.closed_forms import closed_forms
from sequences.guessing.formula_parts import names_called
from sequences.guessing.guesses import Guess, GuessKind, Source, Values, called
from sequences.guessing.halving import halving_recurrences
from sequences.guessing.matching import combinations_of_two, matches
from sequences.guessing.reach import rational, within_reach
from sequences.known.vocabulary import Vocabulary, vocabulary
from sequences.named import NamedSequence, function_of, triangle_of
from sequences.names import asked, sequence, sequences_in
from sequences.oeis.folder import folder_in, with_folder
from sequences.oeis.reading import Terms

MOST_TERMS = 256  # enough to find and confirm a recurrence of order 100
FEWEST_TERMS = 6  # two to fit a line, and the SPARE ones to confirm it
_SECONDS = 0.4  # for the terms of a sequence


@lru_cache(maxsize=4)
def candidates_in(names: Vocabulary) -> list[Candidate]:
    return [Candidate(named) for named in sequences_in(names).values()]


def guess(
    source: str | NamedSequence | Terms | Iterable[Rational],
    along: str | None = None,
    start: int | None = None,
    define: Definitions = (),
    row: str | None = None,
    *,
    oeis: PathLike | None = None,
    timeout: float | None = None,
) -> list[Guess]:
    """Guesses for a sequence or a formula in n, or for terms, which are called f.

    Terms are indexed from `start` (1). With `along`, a formula in k such as "2^k+3", look for a
    polynomial in k at those indices. With `row`, a formula in n and k is a triangle, read by rows.
    If the folder `oeis` has the file stripped.gz, all its entries are searched. After `timeout`
    seconds by the wall clock, the guesses are those that have been found by then.

    >>> [g.claim for g in guess("d") if g.kind == "recurrence"]
    ['d(2*n) == 2*d(n) - 2*n', 'd(2*n + 1) == d(n) + d(n + 1) - 2*n']
    >>> [g.claim for g in guess([1, 1, 2, 3, 5, 8, 13, 21])[-2:]]
    ['f(n) == f(n - 1) + f(n - 2)', 'f(n) == [x^n] x/(1 - x - x^2)']
    """
    definitions = pinned(with_folder(define, oeis))
    if row is not None and not isinstance(source, str | NamedSequence):
        raise InputError("--row goes with a formula in n and k, not with terms")
    subject = source if isinstance(source, str | NamedSequence) else _indexed(source, start)
    arguments = subject, along, start, definitions, row
    found: list[Guess] = []
    with budget.deadline(timeout), suppress(budget.OutOfTime), ExitStack() as stack:
        guesses: Iterable[Guess] = _guesses(*arguments)
        if budget.clock_left() < math.inf and isolation.can_travel(arguments):
            guesses = stack.enter_context(isolation.Job(_guesses, *arguments))
        for one in guesses:
            found.append(one)  # one by one, since the time may be up at any moment
    return sorted(found, key=lambda one: get_args(GuessKind).index(one.kind))


def _indexed(source: Terms | Iterable[Rational], start: int | None) -> Values:
    own = source.first if isinstance(source, Terms) else None
    first = next(x for x in (start, own, 1) if x is not None)
    terms = source.values if isinstance(source, Terms) else source
    f = {n: rational("f", term) for n, term in enumerate(terms, first)}
    if len(f) < FEWEST_TERMS:
        raise InputError(f"guess needs at least {FEWEST_TERMS} terms, not {len(f)}")
    return f


def _guesses(
    source: str | NamedSequence | Values,
    along: str | None,
    start: int | None,
    define: list[Index | str],
    row: str | None,
) -> Iterator[Guess]:
    names = vocabulary(define)
    if isinstance(source, dict):
        found = (
            _of_terms(source, define)
            if along is None
            else along_formula(called("f")(spelled(parse(along), along)), _reader(source), along)
        )
        yield from filter(None, (compared(one, source, define) for one in found))
        return
    named = sequence(source, define, start if row or not along else None, row)
    at, needed = _spelling(named, names)
    for one in _of_named(named, define) if along is None else _along(named, at, along):
        yield replace(one, define=(*needed, *one.define))


def _of_terms(f: Values, define: list[Index | str]) -> Iterator[Guess]:
    """The searches see only the first terms."""
    seen = Source(called("f"), dict(islice(f.items(), 4 * MOST_TERMS)))
    candidates, last = candidates_in(vocabulary(define)), max(seen.values)
    for one in _searches(seen, formulas(seen, define), define, candidates, lambda x: False):
        is_short = one.compared_to is None and last < max(f)
        yield replace(one, compared_to=last) if is_short else one


def _reader(f: Values) -> Callable[[int], Rational]:
    def term(n: int) -> Rational:
        if n not in f:
            raise UndefinedError("there is no such term")
        return f[n]

    return term


def _spelling(
    named: NamedSequence, names: Vocabulary
) -> tuple[Callable[[Node], Node], tuple[str, ...]]:
    """How a claim writes a term, and the definitions that it needs for that."""
    if triangle := None if named.name in names.sequence_names() else triangle_of(named):
        free = (f"f{i or ''}" for i in count())
        name = next(x for x in free if not names.find(x) and not names.find(f"{x}_in_row"))
        return called(name), triangle.definitions(name)
    if named.name.isidentifier() and names.find(named.name):
        return called(named.name), ()
    node = parse(named.name)

    def at(argument: Node) -> Node:
        term = substituted(node, {"n": unspelled(argument)})
        return spelled(term, written(term, POWER["+"]))

    return at, ()


def _along(named: NamedSequence, at: Callable[[Node], Node], along: str) -> list[Guess]:
    for part in reached([function_of(named)]):
        if isinstance(part, TreeAggregate) or (isinstance(part, Question) and part.what == "count"):
            refuse_far_from_powers(along)
    left = at(spelled(parse(along), along))
    return [replace(x, compared_to=None) for x in along_formula(left, named, along)]


def source_of(named: NamedSequence, names: Vocabulary) -> Source:
    """The terms that are in reach, and how a claim writes one."""
    at, places = _spelling(named, names)[0], range(named.offset, named.offset + MOST_TERMS)
    return Source(at, within_reach(named.name, named, places, _SECONDS, 2 * FEWEST_TERMS))


def _of_named(named: NamedSequence, define: list[Index | str]) -> Iterator[Guess]:
    names = vocabulary(define)
    source = source_of(named, names)
    own, question = Candidate(named), asked(function_of(named))
    used = {named.name}
    if source.at(N) != Call(named.name, (N,)):
        used |= names_called(parse(named.name))
    others = [x for x in candidates_in(names) if x.name not in used]
    if question and question.optimum and question.fold.name in names.own:
        trees = [x for x in others if x.asked and x.asked.fold is question.fold]
        others = [x for x in others if x not in trees]
        special = matches(source, [x for x in trees if x.asked and x.asked.tree])
        yield from (replace(x, kind="special tree") for x in special[:1])
    yield from _searches(
        source,
        formulas(source, define, function_of(named)),
        define,
        others,
        lambda x: not x.is_entry and bool(x.folds & own.folds),
    )


def _searches(
    source: Source,
    own_formulas: Iterable[Guess],
    define: list[Index | str],
    candidates: list[Candidate],
    is_alias: Callable[[Candidate], bool],
) -> Iterator[Guess]:
    has_closed_form = False
    for found in own_formulas:
        has_closed_form |= found.kind == "closed form"
        yield found
    known = matches(source, candidates, is_alias) if abs(min(source.values)) < 1000 else []
    yield from known
    if (folder := folder_in(define)) and folder.stripped:
        from sequences.guessing.stripped import entry_matches  # it loads numpy

        yield from entry_matches(source, folder, known)
    if not known and not has_closed_form:
        yield from combinations_of_two(source, candidates)


def formulas(
    source: Source, define: Sequence[Index | str] = (), function: Function | None = None
) -> Iterator[Guess]:
    """The guesses that name no other sequence. `function` is the definition, if there is one."""
    missing: set[GuessKind] = {"closed form", "linear recurrence", "generating function"}
    searches = closed_forms(source), halving_recurrences(source)
    for found in chain(*searches, recurrence_and_series(source, vocabulary(define))):
        missing.discard(found.kind)
        yield found
    if function and missing:
        from sequences.guessing.from_definition import from_definition

        yield from from_definition(source, function, define, missing)


def recurrence_and_series(source: Source, names: Vocabulary) -> Iterator[Guess]:
    """The linear recurrence and the generating function, as far as they are found."""
    from sequences.guessing.generating_functions import generating_function
    from sequences.guessing.linear_recurrences import as_guess, linear_recurrence

    if recurrence := linear_recurrence(source):
        yield as_guess(source, recurrence)
    taken = {name.upper() for name in names.own}
    name = next(
        x for x in ("A", "B", "F", *(f"G{i}" for i in range(len(taken) + 1))) if x not in taken
    )
    if series := generating_function(source, recurrence, name):
        yield series.guess
        if not recurrence and (implied := series.recurrence(source)):
            yield as_guess(source, implied)
