"""The FORMULA lines of an OEIS entry: those formulas of a sequence that can be proved.

They are guessed from its terms, or derived from its definition. Each is handed to the provers with
the sequence's own formula in it, and written with the sequence called a.
"""

from collections.abc import Iterator

from combinatorics.errors import InputError
from combinatorics.indices.fold import N
from combinatorics.indices.index import Definitions, Index
from combinatorics.language import Arithmetic, Call, Coefficient, Variable, unspelled, written
from proofs.conjectures.settling import for_all_n
from proofs.sheets.oeis_notation import in_oeis_notation
from sequences.guessing.from_definition import renamed
from sequences.guessing.guesser import formulas, source_of
from sequences.guessing.guesses import Guess, Source, called
from sequences.known.vocabulary import vocabulary
from sequences.named import NamedSequence, function_of, triangle_of

_ALIAS = "our_sequence"
_EFFORT = 0.3  # for each formula, as a share of what `conjecture` spends on a claim


def formula_lines(named: NamedSequence, define: Definitions = (), effort: float = 1) -> list[str]:
    """The closed form, recurrences and generating function, as far as they are found and proved.

    Each is a line in the OEIS's notation. For `max_nb`, the first is
    "a(2*n) = 2*a(n) + n for n >= 1.".
    """
    if triangle_of(named) or not effort:
        return []
    given: list[Index | str] = [define] if isinstance(define, Index | str) else list(define)
    try:
        return list(_proved(named, given, effort))
    except InputError:  # it has no name in the language, or too few terms are in reach
        return []


def _proved(named: NamedSequence, define: list[Index | str], effort: float) -> Iterator[str]:
    import proofs.provers.portfolio  # noqa: F401  # once, rather than for each proof

    own = source_of(named, vocabulary(define))
    by_alias, as_a = (Source(called(name), own.values) for name in (_ALIAS, "a"))
    with_alias = [*define, f"{_ALIAS}(n) = {written(own.at(N))}"]
    for found in formulas(by_alias, with_alias, function_of(named)):
        claim, needed = written(renamed(found.equation, _ALIAS, own)), [*define, *found.define]
        text = _line(found, as_a, named.offset)
        if not text or (named.a_number and named.a_number in text):
            continue
        try:
            proof = for_all_n(claim, found.start + 3, found.start, needed, _EFFORT * effort).proof
        except InputError:
            continue
        if proof:
            yield text


def _line(guess: Guess, as_a: Source, offset: int) -> str | None:
    if guess.kind == "generating function":
        return _series_line(guess) if guess.start == offset else None
    text = in_oeis_notation(renamed(guess.equation, _ALIAS, as_a))
    if guess.kind == "closed form" and guess.start == offset:
        return f"{text}."
    if guess.kind == "linear recurrence" and not text.startswith("a(n) "):
        text = f"D-finite with recurrence: {text}"
    return f"{text} for n >= {guess.start}."


def _series_line(guess: Guess) -> str | None:
    match unspelled(guess.right):
        case Coefficient(_, (Variable(),), series):
            label = "G.f."
        case Arithmetic("*", _, Coefficient(_, (Variable(),), series)):
            label = "E.g.f."
        case _:
            return None  # its first term does not go with x^offset
    if not guess.define:
        return f"{label}: {written(series)}."
    clauses = "; ".join(guess.define).split("; ")
    first_terms = [clause for clause in clauses if "(0) =" in clause]
    equation, *more = (clause for clause in clauses if clause not in first_terms)
    if more or not isinstance(series, Call):
        return None  # one line cannot say it
    start = f", with {', '.join(first_terms)}" if first_terms else ""
    return f"{label} {written(series)} satisfies {equation}{start}."
