"""Formulas that follow from the definition of a sequence, whose terms may be too few to guess them.

They are offered as guesses all the same, after a comparison with the terms: the provers decide.
"""

from collections.abc import Collection, Iterator

from combinatorics.errors import InputError
from combinatorics.indices.index import Index
from combinatorics.language import Call, Function, Node, parse, rewritten, written
from combinatorics.runtime import budget
from sequences.catalogue.vocabulary import vocabulary
from sequences.derived.formulas import derived_formulas
from sequences.guessing.guesses import SPARE, Guess, Source
from sequences.names import sequence

_PLACEHOLDER = "the_sequence"
_SECONDS = 1.0
_LONGEST = 1500  # characters of a formula
_COMPARED = 40  # terms


def from_definition(
    source: Source, function: Function, define: Collection[Index | str], kinds: Collection[str]
) -> Iterator[Guess]:
    """Those of these kinds. `function` is the sequence, and `define` has the user's definitions."""
    first, last = min(source.values), max(source.values)
    with budget.limited(_SECONDS):
        derived = derived_formulas(function, _PLACEHOLDER, first, taken=vocabulary(define).own)
    for kind, text, start, needed in derived:
        places = range(start, last + 1)[:_COMPARED]
        if kind not in kinds or len(places) < SPARE or len(text + "".join(needed)) > _LONGEST:
            continue
        claim = renamed(text, _PLACEHOLDER, source)
        try:
            holds = sequence(f"1 if {claim} else 0", [*define, *needed], start)
            is_right = all(map(holds, places))
        except InputError:
            budget.check()
            continue
        if is_right:
            end = source.short_of_last(places[-1])
            yield Guess(kind, claim, "n", start, len(places), None, tuple(needed), compared_to=end)


def renamed(claim: str, name: str, source: Source) -> str:
    """The claim with the source's own spelling for each term of the sequence with this name."""

    def spelled(node: Node) -> Node:
        if isinstance(node, Call) and node.name == name:
            return parse(source.at(written(node.arguments[0])))
        return node

    return written(rewritten(parse(claim), spelled))
