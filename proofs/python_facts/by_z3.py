"""Proofs by z3: a fact follows from definitions, proved facts and itself at smaller arguments.

One query asks for a counterexample to that. Base cases need no separate step, since the
hypothesis is granted only where the measure is smaller and not negative: at the bottom z3 has to
do without it. A second query shows that the assumptions can be met.
"""

import re
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add

from combinatorics.language import written
from proofs.core.argument import Query, Step, Unproved
from proofs.core.warrants import BY_Z3, DEFINITION, INSTANCE, Rule
from proofs.python_facts.axioms import PlaceTerm, SolverWorld, TreeTerm, sort_of
from proofs.python_facts.proposition import Choice, Instance, Let, Proposition, Reasoning
from proofs.smt.reading_back import read_back
from proofs.smt.solver import EFFORT, ask
from proofs.smt.symbolic_numbers import Term
from proofs.smt.truth_terms import any_of, implication, negation

INDUCTION_ON_A_MEASURE = Rule(
    "induction on a measure",
    "To prove a claim, one may assume it at any arguments whose measure, a whole number, is "
    "smaller and not negative.",
)


def _size(value: object) -> object:
    """What an argument counts for in the measure of an induction."""
    if isinstance(value, TreeTerm):
        return value.leaves
    return value.depth if isinstance(value, PlaceTerm) else value


class _FactQuery:
    """One choice of a fact, with what its hints grant."""

    def __init__(self, fact: Proposition, choice: Choice) -> None:
        self.fact, self.choice, self.world = fact, choice, SolverWorld()
        self.theory = self.world.theory
        variables = tuple(map(self.world.variable, fact.variables))
        self.args = self.world.arguments(fact, choice, variables)
        self.goal, self.assumptions = self.theory.formula(lambda: fact.says(self.world, *self.args))
        self.granted: dict[str, None] = {}
        self.used: dict[tuple[Proposition, Choice], None] = {}
        self.cited: dict[Proposition, dict[tuple[str, ...], None]] = {}
        self.mentioned: dict[str, None] = {}
        self.letters: dict[str, tuple[str, str]] = {}  # for a term's text: its letter and formula
        for _, hints in self.theory.paths(lambda: list(fact.hints(self.world, *self.args))):
            for hint in () if isinstance(hints, Exception) else hints:
                if isinstance(hint, Instance):
                    self.grant(hint)
                elif isinstance(hint, Let):
                    text = self.theory.lift(hint.term).text
                    self.letters.setdefault(text, (hint.letter, self.shown(hint.term)))
                else:
                    self.mentioned[f"`{self.shown(hint)}`"] = None

    def measure(self, args: Sequence[object]) -> Term:
        given = dict(zip(self.fact.parameters, args, strict=True))
        sizes = (_size(given[name]) for name in self.fact.induction.split())
        return reduce(add, (self.theory.lift(size, "Int") for size in sizes))

    def grant(self, hint: Instance) -> None:
        source = hint.fact or self.fact
        given = [
            x if name in ("e", *source.choices) else self.theory.lift(x, sort_of(name))
            for name, x in zip(source.parameters, hint.args, strict=True)
        ]
        instance = self.theory.formula(lambda: source.says(self.world, *given))[0]
        if hint.fact:
            self.used[source, source.choice_in(given)] = None
        elif source.induction and source.choice_in(given) == self.choice:
            smaller, current = self.measure(given), self.measure(self.args)
            instance = implication(((smaller >= 0) & (smaller < current)).text, instance)
        else:
            raise Unproved("a hypothesis is used outside an induction")
        self.granted[instance] = None
        self.cited.setdefault(source, {})[tuple(map(self.shown, given))] = None

    def shown(self, value: object) -> str:
        """An argument of a hint, with a letter in place of what was chosen."""
        letters = (
            x for x, arg in zip(self.fact.parameters, self.args, strict=True) if arg is value
        )
        if not isinstance(value, Term):
            return str(next(letters, getattr(value, "name", "e" if callable(value) else value)))
        abbreviations = {long: letter for long, (letter, _) in self.letters.items()}
        names = self.theory.names
        for letter, chosen in self.choice:
            names = {x: re.sub(f"(^|(?<=_of_)){chosen}$", letter, names[x]) for x in names}
        return written(read_back(value.text, self.theory.declarations(), names, abbreviations))

    def instances(self, fact: Proposition) -> str:
        """Where a fact is used. A variable that always stands for itself is left out."""
        columns = zip(fact.parameters, zip(*self.cited[fact], strict=True), strict=True)
        moved = {name: column for name, column in columns if set(column) != {name}}
        if not moved:
            return ""
        if len(moved) == 1:
            ((name, column),) = moved.items()
            return f" with `{name}` replaced by {', '.join(f'`{x}`' for x in column)}"
        names, *rows = (
            f"({', '.join(f'`{x}`' for x in row)})"
            for row in (moved, *zip(*moved.values(), strict=True))
        )
        return f" with {names} replaced by {', '.join(rows)}"

    def steps(self, queries: tuple[Query, ...]) -> tuple[Step, ...]:
        """The same five for every choice; one that has nothing to say is empty."""
        fact, induction = self.fact, ""
        if fact in self.cited:
            measure = self.shown(self.measure(self.args))
            induction = (
                f"Induction on `{measure}`. Assume the claim{self.instances(fact)}, "
                "wherever that measure is smaller and not negative, so never in a base case."
            )
        lemmas = [f"({x.title}){self.instances(x)}" for x in self.cited if x is not fact]
        sources = "this and the definitions" if self.cited else "the definitions"
        end = f"In every case the claim follows from {sources}, and its assumptions can be met."
        uses = f"Use {'; '.join(lemmas)}." if lemmas else ""
        terms = f"Unfold {', '.join(self.mentioned)}." if self.mentioned else ""
        named = ", ".join(f"`{letter} == {formula}`" for letter, formula in self.letters.values())
        return (
            Step(named and f"Put {named}.", DEFINITION),
            Step(induction, INDUCTION_ON_A_MEASURE),
            Step(terms, DEFINITION),
            Step(uses, INSTANCE),
            Step(end, BY_Z3, queries),
        )


def argue(fact: Proposition, choice: Choice, effort: int = EFFORT) -> Reasoning:
    """Prove one choice of a fact from the facts that its hints name, or raise Unproved."""
    attempt = _FactQuery(fact, choice)
    subject = " ".join([fact.title, *(f"for {value}" for _, value in choice)])
    queries = []

    def answer(about: str, asserted: Iterable[str], needed: str) -> str:
        text = attempt.theory.script(*asserted)
        if fact.opaque_division:  # what holds for every function holds for division
            text = "(declare-fun over (Real Real) Real)\n" + text.replace("(/ ", "(over ")
        found, query = ask(f"{subject}: {about}", text, needed, effort)
        queries.append(query)
        return found

    if holes := list(attempt.world.holes):
        if answer("the toll is defined", [any_of(*holes)], "unsat") != "unsat":
            raise Unproved("a toll may be undefined at some split")
    found = answer("no counterexample", [*attempt.granted, negation(attempt.goal)], "unsat")
    if found != "unsat":
        raise Unproved("z3 finds a gap in the argument" if found == "sat" else "z3 cannot decide")
    if answer("assumptions can be met", [*attempt.granted, attempt.assumptions], "sat") != "sat":
        raise Unproved("z3 cannot show that the assumptions can be met")
    return Reasoning(list(attempt.used), attempt.steps(tuple(queries)))
