"""A fact is a Python function of a world and some variables, which says something true.

The names of its parameters give their range: T and U are trees, I is an index, `kind` names a
special tree, `e` holds the exponents of a binary expansion, `place` puts a subtree into a fixed
larger tree, u, v and z are real, and every other name is an integer. Its docstring says the same
for a reader, with formulas between backticks.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from combinatorics.trees.tree import Tree
from proofs.core.argument import Step

TREES = ("T", "U")
REALS = ("u", "v", "z")
Choice = tuple[tuple[str, str], ...]
Value = int | Fraction
Case = tuple[object, ...]


class Truth(Protocol):
    """A bool, or a symbol for one. `and` and `or` branch on a symbol; & and | do not."""

    def __bool__(self) -> bool: ...
    def __and__(self, other: Any, /) -> "Truth": ...
    def __or__(self, other: Any, /) -> "Truth": ...


class Instance(NamedTuple):
    """A fact at some arguments, for use in a proof. No fact means the induction hypothesis."""

    fact: "Proposition | None"
    args: Case


class Let(NamedTuple):
    """A letter for a long term, in the printed proof. It has no part in the argument."""

    letter: str
    term: Value


Hint = Instance | Let | Value | Tree  # a term among the hints has its definition unfolded once
Hints = Iterable[Hint]
Hinter = TypeVar("Hinter", bound=Callable[..., Hints])


class Reasoning(NamedTuple):
    """The proof of one choice of a fact, but for the facts that it `used`."""

    used: list[tuple["Proposition", Choice]]
    steps: tuple[Step, ...]


class Prover(NamedTuple):
    """A prover that the engine does not know by name. `argue` may raise Unproved."""

    method: str
    argue: Callable[["Proposition", Choice], Reasoning]


@dataclass(eq=False)
class Proposition:
    """`choices` lists what I and `kind` range over; the fact is proved for each.

    `prover` is "z3", a `Prover` or None. `induction` names the variables whose sum falls in an
    induction, a tree counting as its leaves and a place as its depth. `hints` yields the instances
    that z3 may use. With `opaque_division`, z3 knows of a quotient only what the hints say, which
    keeps it linear.
    """

    says: Callable[..., Truth]
    prover: Literal["z3"] | Prover | None = None
    induction: str = ""
    choices: dict[str, Sequence[str]] = field(default_factory=dict)
    cases: Callable[..., Iterable[Case]] | None = None
    scope: str = ""
    hints: Callable[..., Hints] = lambda *args: ()
    opaque_division: bool = False

    @property
    def name(self) -> str:
        return self.says.__name__

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").strip("<>")

    @property
    def wording(self) -> str:
        """The first paragraph of the docstring."""
        return " ".join((self.says.__doc__ or f"{self.title}.").split("\n\n")[0].split())

    @cached_property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.says).parameters)[1:]

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in self.parameters if name not in self.choices)

    def every_choice(self) -> Iterator[Choice]:
        for values in product(*self.choices.values()):
            yield tuple(zip(self.choices, values, strict=True))

    def choice_in(self, args: Sequence[object]) -> Choice:
        given = dict(zip(self.parameters, args, strict=True))
        return tuple((x, str(getattr(given[x], "name", given[x]))) for x in self.choices)

    def __call__(self, *args: object) -> Instance:
        return Instance(self, args)

    def proof(
        self, induction: str = "", opaque_division: bool = False
    ) -> Callable[[Hinter], Hinter]:
        """Declare the function below to be this fact's proof by z3."""

        def attach(hints: Hinter) -> Hinter:
            self.prover, self.induction, self.hints = "z3", induction, hints
            self.opaque_division = opaque_division
            return hints

        return attach


def fact(
    prover: Literal["z3"] | Prover | None = None,
    cases: Callable[..., Iterable[Case]] | None = None,
    scope: str = "",
    **choices: Sequence[str],
) -> Callable[[Callable[..., Truth]], Proposition]:
    """`cases` gives the cases to check, where the variables' names do not; `scope` says which."""
    return lambda says: Proposition(says, prover, choices=choices, cases=cases, scope=scope)


def hypothesis(*args: object) -> Instance:
    """The fact being proved, at these arguments. The prover grants it only if they are smaller."""
    return Instance(None, args)


class Statement(NamedTuple):
    """A statement in words, and the facts that together say it."""

    id: str
    text: str
    facts: tuple[Proposition, ...]


def says(id: str, text: str, *facts: Proposition) -> Statement:
    return Statement(id, text, facts)
