"""Compare a guess with all the terms that were given, of which its search has seen only some.

The claim is read from its text, so what is compared is what is printed.

>>> squares = {n: n * n for n in range(1, 300)}
>>> guess = Guess("closed form", parse("f(n) == n^2"), "n", 1, 7, compared_to=10)
>>> compared(guess, squares).confirmed, compared(guess, squares | {200: 0})
(296, None)
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from combinatorics.errors import InputError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.index import Index
from combinatorics.indices.lowering import lowered
from combinatorics.language import Function, Names, compiled, parse, resolved
from combinatorics.language.series.coefficients import expecting
from combinatorics.runtime import budget
from sequences.guessing.guesses import Guess, Values
from sequences.known.vocabulary import vocabulary

_SECONDS = 8  # for one claim; a differential equation takes about 2 s for 300 terms


class _PastTheTerms(Exception):
    """The claim has been compared with every term that it speaks of."""


class _GivenSequence(Function):
    """The sequence f. `highest` is the last index that it has been asked for."""

    def __init__(self, values: Values) -> None:
        super().__init__("f")
        self._values, self.highest = values, min(values)

    def __call__(self, *args: object) -> Rational:
        (n,) = args
        if not isinstance(n, int) or n not in self._values:
            raise _PastTheTerms
        self.highest = max(self.highest, n)
        return self._values[n]


class _WithTerms(Names):
    def __init__(self, terms: _GivenSequence, others: Names) -> None:
        self._terms, self._others = terms, others

    def names(self) -> Collection[str]:
        return self._others.names()

    def find(self, name: str) -> Function | None:
        return self._terms if name == self._terms.name else self._others.find(name)


def compared(guess: Guess, values: Values, define: Sequence[Index | str] = ()) -> Guess | None:
    """The guess about f, taken past `compared_to` as far as can be; None if a term denies it."""
    if guess.compared_to is None or guess.note:  # a note says that the text is not to be run
        return guess
    found = _further(guess, values, define)
    if found and guess.with_entry and guess.with_entry != guess.equation:
        if not (entry := _further(replace(guess, equation=guess.with_entry), values, define)):
            return replace(found, with_entry=None)
        if entry.confirmed < found.confirmed:
            return replace(entry, equation=guess.equation)
    return found


def _further(guess: Guess, values: Values, define: Sequence[Index | str]) -> Guess | None:
    assert guess.compared_to is not None
    terms, last, confirmed = _GivenSequence(values), guess.compared_to, guess.confirmed
    places = range(guess.start, guess.start + len(values) + 1)
    with suppress(InputError), budget.limited(_SECONDS), expecting(max(values)):
        names = _WithTerms(terms, vocabulary([*define, *guess.define]))
        node = resolved(parse(guess.claim), {guess.variable: "number"}, names, "truth")
        holds = compiled(lowered(node))
        with suppress(_PastTheTerms):
            for place in places:
                budget.check()
                if not holds({guess.variable: place}):
                    return None
                if terms.highest > last:
                    last, confirmed = terms.highest, confirmed + 1
        return replace(guess, confirmed=confirmed, compared_to=None)
    return replace(guess, confirmed=confirmed, compared_to=last)
