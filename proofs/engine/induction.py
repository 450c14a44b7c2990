"""Proofs by z3: a fact follows from definitions, proved facts and itself at smaller arguments.

One query asks for a counterexample to that. Base cases need no separate step, since the
hypothesis is granted only where the measure is smaller and not negative: at the bottom z3 has to
do without it. A second query shows that the assumptions can be met.
"""

from collections.abc import Callable, Iterable
from typing import Any

import z3

from combinatorics.indices.index import (
    Index,
    rescaled,
)
from combinatorics.trees.special import SPLITS
from proofs.engine.facts import TREES, Choice, Fact, Instance, Unproved
from proofs.engine.terms import Term, Theory
from proofs.engine.world import World

EFFORT = 30_000_000  # z3's own count of steps, so the outcome does not depend on the machine's load
SECONDS = 60


class TreeTerm(Term):
    """A tree is the leaf, or the join of its children, the larger first."""

    def __init__(self, term: Term) -> None:
        super().__init__(term.theory, term.text, "Tree")
        self.leaves = self.theory.apply("leaves", "Int", self)
        self.theory.definitions[(self.leaves >= 1).text] = None
        is_leaf = (self.leaves == 1) == (self == self.theory.apply("leaf", "Tree"))
        self.theory.definitions[is_leaf.text] = None

    def like(self, term: Term) -> Term:
        return TreeTerm(term)

    def _sides(self) -> tuple["TreeTerm", "TreeTerm"]:
        larger, smaller = (TreeTerm(self.theory.apply(side, "Tree", self)) for side in "ab")
        return larger, smaller

    @property
    def children(self) -> tuple["TreeTerm", "TreeTerm"]:
        A, B = self._sides()
        apply = self.theory.apply
        decomposed = (
            (self == apply("join", "Tree", A, B))
            & (self == apply("join", "Tree", B, A))
            & (self.leaves == A.leaves + B.leaves)
            & (A.leaves >= B.leaves)
        )
        self.theory.define(A, lambda: self.leaves == 1 or decomposed)
        return A, B


class SolverWorld(World):
    def __init__(self) -> None:
        super().__init__()
        self.theory = Theory()
        self.holes: dict[str, None] = {}

    def variable(self, name: str) -> Any:
        if name == "e":
            return self._exponent
        term = self.theory.apply(("variable", name), "Tree" if name in TREES else "Int")
        return TreeTerm(term) if name in TREES else term

    def _exponent(self, i: Any) -> Term:
        """Any rising sequence e(1), e(2), ... of natural numbers."""
        this, before = (self.theory.apply("e", "Int", self.theory.lift(j)) for j in (i, i - 1))
        return self.theory.define(
            this, lambda: i < 1 or (this >= 0) & (i == 1 or this > before >= 0)
        )

    def join(self, T: Any, U: Any) -> Any:
        joined = TreeTerm(self.theory.apply("join", "Tree", T, U))
        A, B = joined.children
        in_either_order = ((A == T) & (B == U)) | ((A == U) & (B == T))
        return self.theory.define(
            joined, lambda: (joined.leaves == T.leaves + U.leaves) & in_either_order
        )

    def _sized(self, key: Any, n: Any) -> TreeTerm:
        """Some tree with n leaves, if n >= 1."""
        n = self.theory.lift(n, "Int")
        tree = TreeTerm(self.theory.apply(key, "Tree", n))
        self.theory.definitions[((n < 1) | (tree.leaves == n)).text] = None
        return tree

    def special(self, kind: str, n: Any) -> Any:
        """Defined by the library's split rule wherever that gives a split; proofs must show so."""
        tree, n = self._sized(kind, n), self.theory.lift(n, "Int")

        def definition() -> Any:
            self.assume(n >= 2)
            a, b = SPLITS[kind](n)
            self.assume((a + b == n) & (a >= b) & (b >= 1))
            return tree == self.join(self._sized(kind, a), self._sized(kind, b))

        return self.theory.define(tree, definition)

    def recursive(
        self, key: Any, sort: str, T: Any, at_leaf: Any, step: Callable[..., Any]
    ) -> Term:
        """The function that is `at_leaf` on the leaf and step(at T_a, at T_b) on other trees."""
        value, below = self.theory.apply(key, sort, T), T.children
        parts = [self.theory.apply(key, sort, child) for child in below]
        return self.theory.define(
            value, lambda: value == (at_leaf if T.leaves == 1 else step(*parts))
        )

    def _sort(self, index: Index) -> str:
        """The sort of an index's values. Notes where its toll would be undefined."""
        a, b = (self.theory.apply(("probe", side), "Int") for side in "ab")
        sorts = set()
        for condition, toll in self.theory.paths(lambda: index.toll(a, b)):
            if isinstance(toll, Exception):
                self.holes[f"(and {((a >= b) & (b >= 1)).text} {condition})"] = None
            else:
                sorts.add(self.theory.lift(toll).sort)
        return "Real" if "Real" in sorts else "Int"

    def _bound(self, index: Index, sign: int, n: Any) -> Term:
        return self.theory.apply((index, sign), self._sort(index), self.theory.lift(n, "Int"))

    def _tolls(self, index: Index, T: Any) -> Term:
        A, B = T.children
        tolls = self.recursive(
            index, self._sort(index), T, 0, lambda x, y: x + y + index.toll(A.leaves, B.leaves)
        )
        least, greatest = (self._bound(index, sign, T.leaves) for sign in (1, -1))
        self.theory.definitions[((least <= tolls) & (tolls <= greatest)).text] = None
        return tolls

    def value(self, index: Index, T: Any) -> Any:
        return rescaled(index, self._tolls(index, T), T.leaves)

    def extreme(self, index: Index, sign: int, n: Any) -> Any:
        return rescaled(index, self._bound(index, sign, n), n)

    def witness(self, index: Index, sign: int, n: Any) -> Any:
        """There are finitely many trees with n >= 1 leaves, so one has the extreme value."""
        tree = self._sized(("witness", index, sign), n)
        attained = self._tolls(index, tree) == self._bound(index, sign, n)
        self.theory.definitions[((self.theory.lift(n) < 1) | attained).text] = None
        return tree

    def everywhere(self, T: Any, holds: Callable[..., Any], *fixed: str) -> Any:
        return self.recursive(
            (holds, fixed), "Bool", T, True, lambda x, y: x & y & holds(self, T, *fixed)
        )


def _measure(fact: Fact, args: Any) -> Any:
    given = dict(zip(fact.parameters, args, strict=True))
    return sum(getattr(given[name], "leaves", given[name]) for name in fact.induction.split())


def _ask(theory: Theory, granted: Iterable[str], questions: list[str], effort: int) -> list[str]:
    """For each question, "sat", "unsat" or "unknown"."""
    context = z3.Context()  # a new one, so that no proof depends on those before it
    known = [
        *theory.declarations,
        *(f"(assert {text})" for text in (*theory.definitions, *granted)),
    ]
    answers = []
    for question in questions:
        solver = z3.Solver(ctx=context)
        solver.set(rlimit=effort, timeout=SECONDS * 1000 * effort // EFFORT, ctrl_c=False)
        solver.from_string(" ".join((*known, f"(assert {question})")))
        answers.append(str(solver.check()))
    return answers


def prove(fact: Fact, choice: Choice, effort: int = EFFORT) -> list[tuple[Fact, Choice]]:
    """Prove one choice of a fact, or raise Unproved. Returns the facts that the proof assumed."""
    world = SolverWorld()
    theory = world.theory
    args = world.arguments(fact, choice, tuple(map(world.variable, fact.variables)))
    goal, assumptions = theory.formula(lambda: fact.says(world, *args))
    granted: dict[str, None] = {}
    used: dict[tuple[Fact, Choice], None] = {}

    def grant(hint: Instance) -> None:
        source = hint.fact or fact
        given = [theory.lift(x) if type(x) is int else x for x in hint.args]
        for name, value in zip(source.parameters, given, strict=True):
            if name not in ("e", *source.choices):
                theory.lift(value, "Tree" if name in TREES else "Int")
        instance = theory.formula(lambda: source.says(world, *given))[0]
        if hint.fact:
            used[source, source.choice_in(given)] = None
        elif fact.induction and fact.choice_in(given) == choice:
            smaller, current = _measure(fact, given), _measure(fact, args)
            instance = f"(=> {((smaller >= 0) & (smaller < current)).text} {instance})"
        else:
            raise Unproved("a hypothesis is used outside an induction")
        granted[instance] = None

    for _, hints in theory.paths(lambda: list(fact.hints(world, *args))):
        for hint in () if isinstance(hints, Exception) else hints:
            if isinstance(hint, Instance):
                grant(hint)
    if world.holes and set(_ask(theory, (), list(world.holes), effort)) != {"unsat"}:
        raise Unproved("a toll may be undefined at some split")
    answers = _ask(theory, granted, [f"(not {goal})", assumptions], effort)
    if answers[0] != "unsat":
        raise Unproved(
            "z3 finds a gap in the argument" if answers[0] == "sat" else "z3 cannot decide"
        )
    if answers[1:] != ["sat"]:
        raise Unproved("z3 cannot show that the assumptions can be met")
    return list(used)
