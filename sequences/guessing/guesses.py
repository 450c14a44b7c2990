"""What a guess is, and the terms that it is made from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import Call, Node, Relation, compared, written

Values = dict[int, Rational]  # at consecutive indices, rising
GuessKind = Literal[
    "special tree",
    "match",
    "relation",
    "recurrence",
    "closed form",
    "linear recurrence",
    "generating function",
]
SPARE = 4  # a guess must also be right on this many terms that it did not use
_SHOWN = "kind claim variable start confirmed oeis define note compared_to"


@dataclass(frozen=True)
class Guess:
    """An equation in the language of conjectures, which the terms satisfy from `start` on.

    `claim` is its text. `kind` is "match", "special tree", "relation", "recurrence" (a halving
    one), "closed form", "linear recurrence" or "generating function". `confirmed` counts the terms
    that bear it out and were not used to find it. `oeis` is the same claim with an A-number,
    `define` holds the definitions that the claim needs besides yours, and a `note` says how to read
    it. If there are terms that it has not been compared with, `compared_to` is the index of the
    last that it has. A guess is never a proof: pass its claim to `proofs.conjecture`.
    """

    kind: GuessKind
    equation: Relation
    variable: str
    start: int
    confirmed: int
    with_entry: Relation | None = None
    define: tuple[str, ...] = ()
    note: str = ""
    compared_to: int | None = None

    @property
    def claim(self) -> str:
        return written(self.equation)

    @property
    def oeis(self) -> str | None:
        return written(self.with_entry) if self.with_entry else None

    @property
    def right(self) -> Node:
        return self.equation.sides[1]

    def __repr__(self) -> str:
        return f"Guess({', '.join(f'{name}={x!r}' for name, x in shown(self).items())})"


def shown(guess: Guess) -> dict[str, object]:
    """What a user sees of it, with text for the formulas."""
    return {name: getattr(guess, name) for name in _SHOWN.split()}


class Source(NamedTuple):
    """Terms, and `at`, which gives the formula for the term at an argument such as 2*n + 1."""

    at: Callable[[Node], Node]
    values: Values

    def equals(self, right: Node) -> Relation:
        return compared(self.at(N), "==", right)

    def short_of_last(self, n: int) -> int | None:
        """The `compared_to` of a guess that agrees with the terms up to this index."""
        return n if n < max(self.values) else None


def called(name: str) -> Callable[[Node], Node]:
    return lambda argument: Call(name, (argument,))
