"""z3, with the facts of `verify` that speak of the terms of the claim."""

from collections.abc import Callable, Iterator
from typing import Any

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, UndefinedError
from combinatorics.indices.fold import Fold
from combinatorics.indices.table import built_in
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import FIRST_FUNCTIONS
from combinatorics.language.nodes import Function, Node, Value
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPLITS
from proofs.engine.argument import Argument
from proofs.engine.facts import Fact, Unproved, hypothesis
from proofs.engine.induction import argue
from proofs.engine.prover import method_of, support
from proofs.paper import identities, minima, special
from proofs.paper.statements import stated_in
from proofs.provers.goal import Goal

_EFFORT = 1_500_000


def _written_out(
    function: Defined, body: Node, meaning: Callable[[Function], Callable[..., Value]]
) -> Callable[..., Value]:
    code = compiled(body, meaning)
    return lambda *args: code(dict(zip(function.parameters, args, strict=True)))


class _Translation:
    """The claim in z3's world. It notes the proved facts that speak of the terms it meets."""

    def __init__(self, claim: Goal, w: Any) -> None:
        self.w = w
        self.relevant: list[Any] = []
        self.formula = compiled(claim.claim, self.meaning)

    def leaves(self, n: Any) -> Any:
        if (n := self.w.theory.lift(n, "Int")) < 1:
            raise UndefinedError("there is no such tree")
        return n

    def meaning(self, function: Function) -> Callable[..., Value]:
        if function in FIRST_FUNCTIONS and function.name not in ("log2", "popcount"):
            return function
        if isinstance(function, Fold):
            return lambda T: self.measure(function, T)
        if function.gives == "tree" and function.name in SPLITS:
            return lambda n: self.w.special(function.name, self.leaves(n))
        if isinstance(function, Question) and function.kind in ("min", "max", *SPLITS):
            return lambda n: self.answer(function, self.leaves(n))
        if function.name == "d":
            return _written_out(function, function.body, self.meaning)  # type: ignore[arg-type, attr-defined]
        raise Unproved(f"z3 has no definition of {function.name}")

    def measure(self, fold: Fold, T: Any) -> Any:
        if fold is built_in("height"):
            return self.w.recursive("height", "Int", T, 0, lambda x, y: max(x, y) + 1)
        if not fold.toll:
            raise Unproved(f"z3 has no definition of {fold.name}")
        if fold.name in minima.ALL_SIX:
            self.relevant += minima.related_values(T)
            self.note_extremes(fold, T.leaves)
        return self.w.value(fold, T)

    def answer(self, question: Question, n: Any) -> Any:
        if question.kind in SPLITS:
            return self.measure(question.fold, self.w.special(question.kind, n))
        self.note_extremes(question.fold, n)
        return self.w.extreme(question.fold, question.sign, n)

    def note_extremes(self, index: Fold, n: Any) -> None:
        if index.name in minima.ALL_SIX:
            I = self.w.named(index.name)
            self.relevant += [
                minima.least_values_are_related_like_the_indices(n),
                identities.extremes_of_nb_mirror_those_of_delta_cs(n),
                minima.mb_is_optimal_and_has_its_closed_form(I, n),
                special.least_balanced_value_is_the_caterpillars(I, n),
                minima.least_value_halves(I if I.name in minima.IMBALANCE else self.w.delta_cs, n),
            ]


def _by_z3(claim: Goal, start: int, induction: bool, known: int) -> Argument:
    """`known` is how many kinds of proved facts z3 may use: a proof should rest on few."""

    def holds(w: Any, values: tuple[Any, ...], translation: _Translation) -> Any:
        n = values[0].leaves if claim.trees else values[0]
        w.assume(n >= max(start, 1) and all(tree.leaves == n for tree in values[1:]))
        return translation.formula({"n": n, **dict(zip(claim.trees, values, strict=False))}) != 0

    def says(w: Any, *values: Any) -> Any:
        return holds(w, values, _Translation(claim, w))

    def hints(w: Any, *values: Any) -> Iterator[Any]:
        if known:
            holds(w, values, translation := _Translation(claim, w))
            yield from (
                hint for hint in translation.relevant if known > 1 or hint.fact in _RELATIONS
            )
        if induction:
            (x,) = values
            yield from map(hypothesis, x.children if claim.trees else ((x + 1) // 2, x // 2, x - 1))

    signatures: list[Any] = [
        lambda w, n: says(w, n),
        lambda w, T: says(w, T),
        lambda w, T, U: says(w, T, U),
    ]
    measure = ("T" if claim.trees else "n") * induction
    fact = Fact(signatures[len(claim.trees)], "z3", measure, hints=hints)
    reasoning = argue(fact, (), _EFFORT)
    return Argument(method_of(fact), reasoning.steps, stated_in(support(reasoning.used)))


_RELATIONS = (
    identities.sackin_and_colless_are_sum_and_difference,
    identities.delta_cs_is_minus_twice_nb,
    identities.delta_sc_is_twice_nb,
    identities.extremes_of_nb_mirror_those_of_delta_cs,
    minima.least_values_are_related_like_the_indices,
)


def prove(goal: Goal) -> Argument:
    if any(node.kind == "aggregate" for node in goal.claim.walk()):
        raise Unproved("z3 has no term for an aggregate")
    if any(node.kind == "/" and node.args[1].names for node in goal.claim.walk()):
        raise Unproved("z3 has no term for a quotient")
    induction = len(goal.trees) < 2
    for by_induction, known in ((induction, 0), (False, 1), (induction, 2)):
        try:
            return _by_z3(goal, goal.start, by_induction, known)
        except (Unproved, InputError):
            continue
    raise Unproved("z3 does not find it among the consequences of the paper's facts")
