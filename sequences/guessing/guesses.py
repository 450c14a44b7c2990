"""What a guess is, and how it is written."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from combinatorics.algebra.holonomic.rational_functions import sum_text
from combinatorics.exact.scalar import Rational

Values = dict[int, Rational]  # at consecutive indices, rising
SPARE = 4  # a guess must also be right on this many terms that it did not use


@dataclass(frozen=True)
class Guess:
    """An equation in the language of conjectures, which the terms satisfy from `start` on.

    `kind` is "match", "special tree", "relation", "recurrence" (a halving one), "closed form",
    "linear recurrence" or "generating function". `confirmed` counts the terms that bear it out and
    were not used to find it. `oeis` is the same equation with an A-number, `define` holds the
    definitions that the claim needs besides yours, and a `note` says how to read it. If there are
    terms that it has not been compared with, `compared_to` is the index of the last that it has.
    A guess is never a proof: pass it to `proofs.conjecture`.
    """

    kind: str
    claim: str
    variable: str
    start: int
    confirmed: int
    oeis: str | None = None
    define: tuple[str, ...] = ()
    note: str = ""
    compared_to: int | None = None


class Source(NamedTuple):
    """Terms, and `at`, which writes the term at an argument such as "2*n + 1"."""

    at: Callable[[str], str]
    values: Values

    def short_of_last(self, n: int) -> int | None:
        """The `compared_to` of a guess that agrees with the terms up to this index."""
        return n if n < max(self.values) else None


def called(name: str) -> Callable[[str], str]:
    return lambda argument: f"{name}({argument})"


def shifted(shift: int, argument: str = "n") -> str:
    return sum_text([(1, argument), (shift, "")])


def bracketed(text: str) -> str:
    """A formula as a factor: in brackets, if it is a sum or anything looser."""
    depth = 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if not depth and letter in " -":
            return f"({text})"
    return text
