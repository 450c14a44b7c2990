"""`guess`: from a name, a formula or terms to every kind of guess."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import count, islice

from combinatorics.counting.questions import Question, TreeAggregate
from combinatorics.errors import InputError, UndefinedError
from combinatorics.indices.index import Definitions
from combinatorics.language.callables import reached
from combinatorics.language.nodes import (
    substituted,
)
from combinatorics.language.syntax import POWER, parse
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from sequences.guessing.along import along_formula, refuse_far_from_powers
from sequences.guessing.candidates import Candidate
from sequences.guessing.claims import Guess, Rational, Source, called
from sequences.guessing.forms import closed_forms, recurrences
from sequences.guessing.matching import matches, relations
from sequences.guessing.reach import rational, within_reach
from sequences.named import NamedSequence, function_of, triangle_of
from sequences.names import asked, sequence, sequences_in
from sequences.oeis.reading import Terms
from sequences.vocabulary import Vocabulary, vocabulary

MOST_TERMS = 256
FEWEST_TERMS = 6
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
) -> list[Guess]:
    """Guesses for a sequence or a formula in n, or for terms, which are called f.

    Terms are indexed from `start` (1). With `along`, a formula in k such as "2^k+3", look for a
    polynomial in k at those indices. With `row`, a formula in n and k is a triangle, read by rows.

    >>> [g.claim for g in guess("d") if g.kind == "recurrence"]
    ['d(2*n) == 2*d(n) - 2*n', 'd(2*n + 1) == d(n) + d(n + 1) - 2*n']
    """
    define = [define] if isinstance(define, str) else list(define)
    names = vocabulary(define)
    if isinstance(source, str | NamedSequence):
        named = sequence(source, define, start if row or not along else None, row)
        at, needed = _spelling(named, names)
        found = _along(named, at, along) if along is not None else _of_named(named, at, names)
        return [replace(x, define=needed) for x in found]
    if row is not None:
        raise InputError("--row goes with a formula in n and k, not with terms")
    own = source.first if isinstance(source, Terms) else None
    first = next(x for x in (start, own, 1) if x is not None)
    terms = source.values if isinstance(source, Terms) else source
    f = {n: rational("f", term) for n, term in enumerate(terms, first)}
    if len(f) < FEWEST_TERMS:
        raise InputError(f"guess needs at least {FEWEST_TERMS} terms, not {len(f)}")

    def term(n: int) -> Rational:
        if n not in f:
            raise UndefinedError("there is no such term")
        return f[n]

    if along is not None:
        return along_formula(f"f({along})", term, along)
    given = Source(called("f"), dict(islice(f.items(), 4 * MOST_TERMS)))
    return _guesses(given, candidates_in(names), lambda candidate: False)


def _spelling(
    named: NamedSequence, names: Vocabulary
) -> tuple[Callable[[str], str], tuple[str, ...]]:
    """How a claim writes a term, and the definitions that it needs for that."""
    if named.name in names.sequence_names():
        return called(named.name), ()
    if triangle := triangle_of(named):
        free = (f"f{i or ''}" for i in count())
        name = next(x for x in free if not names.find(x) and not names.find(f"{x}_in_row"))
        return called(name), triangle.definitions(name)
    node = parse(named.name)
    return lambda argument: written(substituted(node, {"n": parse(argument)}), POWER["+"]), ()


def _along(named: NamedSequence, at: Callable[[str], str], along: str) -> list[Guess]:
    for part in reached([function_of(named)]):
        if isinstance(part, TreeAggregate) or (isinstance(part, Question) and "count" in part.kind):
            refuse_far_from_powers(along)
    return along_formula(at(along), named, along)


def _of_named(named: NamedSequence, at: Callable[[str], str], names: Vocabulary) -> list[Guess]:
    places = range(named.offset, named.offset + MOST_TERMS)
    source = Source(at, within_reach(named.name, named, places, _SECONDS, 2 * FEWEST_TERMS))
    own, question = Candidate(named), asked(function_of(named))
    is_name = at("n") == f"{named.name}(n)"
    written_in = [] if is_name else [x.name for x in parse(named.name).walk()]
    others = [x for x in candidates_in(names) if x.name not in (named.name, *written_in)]
    special = []
    if question and question.kind in ("min", "max") and question.fold.name in names.own:
        trees = [x for x in others if x.asked and x.asked.fold is question.fold]
        others = [x for x in others if x not in trees]
        special = matches(source, [x for x in trees if x.asked and x.asked.kind in SPLITS])
        special = [replace(x, kind="special tree") for x in special[:1]]
    return special + _guesses(
        source, others, lambda x: not x.is_entry and bool(x.folds & own.folds)
    )


def _guesses(
    source: Source, candidates: list[Candidate], is_alias: Callable[[Candidate], bool]
) -> list[Guess]:
    known = matches(source, candidates, is_alias) if abs(min(source.values)) < 1000 else []
    closed = list(closed_forms(source))
    related = [] if known or closed else relations(source, candidates)
    return [*known, *related, *recurrences(source), *closed]
