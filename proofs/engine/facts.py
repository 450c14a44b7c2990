"""A fact is a Python function of a world and some variables, which says something true.

The names of its parameters give their range: T and U are trees, I is an index, `kind` names a
special tree, `e` holds the exponents of a binary expansion, `place` puts a subtree into a fixed
larger tree, and every other name is an integer.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

TREES = ("T", "U")
Choice = tuple[tuple[str, str], ...]
Hints = Callable[..., Iterable[Any]]


class Excluded(Exception):
    """The case does not meet the fact's assumptions."""


class Unproved(Exception):
    """A prover gives up, for this reason."""


class Instance(NamedTuple):
    """A fact at some arguments, for use in a proof. No fact means the induction hypothesis."""

    fact: "Fact | None"
    args: tuple[Any, ...]


@dataclass(eq=False)
class Fact:
    """`choices` lists what I and `kind` range over; the fact is proved for each.

    `prover` is "z3", "sympy", "regular" or None. `induction` names the variables whose sum falls
    in an induction, a tree counting as its leaves. `hints` yields the instances that z3 may use;
    any other term that it mentions has its definition unfolded once.
    """

    says: Callable[..., Any]
    prover: str | None = None
    induction: str = ""
    choices: dict[str, Sequence[str]] = field(default_factory=dict)
    cases: Callable[[Any], Iterable[tuple[Any, ...]]] | None = None
    scope: str = ""
    hints: Hints = lambda *args: ()

    @property
    def name(self) -> str:
        return self.says.__name__

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.says).parameters)[1:]

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in self.parameters if name not in self.choices)

    def every_choice(self) -> Iterator[Choice]:
        for values in product(*self.choices.values()):
            yield tuple(zip(self.choices, values, strict=True))

    def choice_in(self, args: Sequence[Any]) -> Choice:
        given = dict(zip(self.parameters, args, strict=True))
        return tuple((name, getattr(given[name], "name", given[name])) for name in self.choices)

    def __call__(self, *args: Any) -> Instance:
        return Instance(self, args)

    def proof(self, induction: str = "") -> Callable[[Hints], Hints]:
        """Declare the function below to be this fact's proof by z3."""

        def attach(hints: Hints) -> Hints:
            self.prover, self.induction, self.hints = "z3", induction, hints
            return hints

        return attach


def fact(
    prover: str | None = None,
    induction: str = "",
    cases: Callable[[Any], Iterable[tuple[Any, ...]]] | None = None,
    scope: str = "",
    **choices: Sequence[str],
) -> Callable[[Callable[..., Any]], Fact]:
    """`cases` gives the cases to check, where the variables' names do not; `scope` says which."""
    return lambda says: Fact(says, prover, induction, choices, cases, scope)


def hypothesis(*args: Any) -> Instance:
    """The fact being proved, at these arguments. The prover grants it only if they are smaller."""
    return Instance(None, args)


class Statement(NamedTuple):
    """A statement in words, and the facts that together say it."""

    id: str
    text: str
    facts: tuple[Fact, ...]


def says(id: str, text: str, *facts: Fact) -> Statement:
    return Statement(id, text, facts)
