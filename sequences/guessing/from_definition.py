"""Formulas that follow from the definition of a sequence, whose terms may be too few to guess them.

They are offered as guesses all the same, after a comparison with the terms: the provers decide.
"""

from collections.abc import Collection, Iterator

from combinatorics.errors import InputError
from combinatorics.indices.index import Index
from combinatorics.language import (
    Call,
    Function,
    Node,
    Relation,
    compared,
    parse,
    rewritten,
    unspelled,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.formulas import derived_formulas
from sequences.guessing.guesses import SPARE, Guess, GuessKind, Source
from sequences.known.vocabulary import vocabulary
from sequences.names import sequence

_PLACEHOLDER = "the_sequence"
_SECONDS = 1.0  # for the derivation, which is optional, and should not keep the guesses waiting
_LONGEST = 1500  # characters of a formula
_COMPARED = 40  # terms


def from_definition(
    source: Source,
    function: Function,
    define: Collection[Index | str],
    kinds: Collection[GuessKind],
) -> Iterator[Guess]:
    """Those of these kinds. `function` is the sequence, and `define` has the user's definitions."""
    first, last = min(source.values), max(source.values)
    with budget.limited(_SECONDS):
        derived = derived_formulas(function, _PLACEHOLDER, first, taken=vocabulary(define).own)
    for its_kind, text, start, needed in derived:
        kind = next((x for x in kinds if x == its_kind), None)
        places = range(start, last + 1)[:_COMPARED]
        if not kind or len(places) < SPARE or len(text + "".join(needed)) > _LONGEST:
            continue
        equation = renamed(parse(text), _PLACEHOLDER, source)
        try:
            holds = sequence(f"1 if {written(equation)} else 0", [*define, *needed], start)
            is_right = all(map(holds, places))
        except InputError:
            budget.check()
            continue
        if is_right:
            end = source.short_of_last(places[-1])
            yield Guess(
                kind, equation, "n", start, len(places), None, tuple(needed), compared_to=end
            )


def renamed(equation: Node, name: str, source: Source) -> Relation:
    """With the source's own formula for each term of the sequence that has this name."""

    def own(node: Node) -> Node:
        is_term = isinstance(node, Call) and node.name == name
        return unspelled(source.at(*node.args)) if is_term else node

    left, right = rewritten(unspelled(equation), own).args
    return compared(left, "==", right)
