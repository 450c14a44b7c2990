"""Try the provers of `verify` on a user's claim."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, UndefinedError
from combinatorics.indices.fold import Fold
from combinatorics.indices.table import built_in
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import Function, Node, Value
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPLITS
from proofs.conjectures.claim import Claim
from proofs.engine.facts import Fact, Unproved, hypothesis
from proofs.engine.prover import method_of, support
from proofs.paper import identities, minima, special
from proofs.paper.regular_forms import (
    BIT_LENGTH,
    OWN_DEFINITIONS,
    POPCOUNT,
    N,
    RegularForms,
    Special,
)
from sequences.regular.sequence import NotRegular, Regular

_EFFORT = 1_500_000
_OUT_OF_REACH = (Unproved, InputError, TypeError, AttributeError, ValueError)


class Outcome(NamedTuple):
    """A proof by `method`; or, if `fails_at` is set, the least n at which the claim fails."""

    method: str
    rests_on: frozenset[Fact] = frozenset()
    fails_at: int | None = None


def _equations(node: Node) -> Iterator[tuple[Node, Node]]:
    if node.kind == "and":
        yield from (equation for part in node.args for equation in _equations(part))
    elif node.kind == "compare" and set(node.words) == {"=="}:
        yield from zip(node.args, node.args[1:], strict=False)
    else:
        raise NotRegular("not a conjunction of equations")


def _by_regular_sequences(claim: Claim, start: int) -> Outcome:
    """Arguments rise with n and the claim was evaluated at `start`, so all are in range."""
    forms = RegularForms()

    given: dict[str, Callable[..., Value]] = {
        "popcount": POPCOUNT,
        "floor_log2": lambda n: BIT_LENGTH(n) - 1,
        "ceil_log2": lambda n: BIT_LENGTH(n - 1),
    }

    def meaning(function: Function) -> Callable[..., Value]:
        if FUNCTIONS.get(function.name) is function:
            return given.get(function.name, function)
        if function.name in OWN_DEFINITIONS:
            return OWN_DEFINITIONS[function.name]()
        if function.name == "d":  # 0 at 0, as the regular sequence is
            return forms.of(built_in("delta_cs"), "min")
        if isinstance(function, Defined) and not function.is_recursive:
            return _written_out(function, function.body, meaning)
        if isinstance(function, Question) and function.kind in ("min", "max", *SPLITS):
            return forms.of(function.fold, function.kind)
        if isinstance(function, Fold):
            return lambda tree: forms.of(function, tree.kind)(tree.leaves)
        if function.gives == "tree" and function.name in SPLITS:
            return lambda n: Special(function.name, n)
        raise NotRegular(f"{function.name} is not 2-regular")

    failures = []
    for equation in _equations(claim.node):
        if any(part.kind == "compare" for side in equation for part in side.walk()):
            raise NotRegular("a comparison inside a side")
        left, right = (compiled(side, meaning)({"n": N + start}) for side in equation)
        if (place := (Regular(0) + left).first_difference(right)) is not None:
            failures.append(start + place)
    if failures:
        return Outcome("2-regular sequences", fails_at=min(failures))
    return Outcome("2-regular sequences", support(forms.used))


def _written_out(
    function: Defined, body: Node, meaning: Callable[[Function], Callable[..., Value]]
) -> Callable[..., Value]:
    code = compiled(body, meaning)
    return lambda *args: code(dict(zip(function.parameters, args, strict=True)))


class _Translation:
    """The claim in z3's world. It notes the proved facts that speak of the terms it meets."""

    def __init__(self, claim: Claim, w: Any) -> None:
        self.w = w
        self.relevant: list[Any] = []
        self.formula = compiled(claim.node, self.meaning)

    def leaves(self, n: Any) -> Any:
        if (n := self.w.theory.lift(n, "Int")) < 1:
            raise UndefinedError("there is no such tree")
        return n

    def meaning(self, function: Function) -> Callable[..., Value]:
        if FUNCTIONS.get(function.name) is function:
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


def _by_z3(claim: Claim, start: int, induction: bool, known: int) -> Outcome:
    """`known` is how many kinds of proved facts z3 may use: a proof should rest on few."""
    from proofs.engine.induction import prove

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
    return Outcome(method_of(fact), support(prove(fact, (), _EFFORT)))


_RELATIONS = (
    identities.sackin_and_colless_are_sum_and_difference,
    identities.delta_cs_is_minus_twice_nb,
    identities.delta_sc_is_twice_nb,
    identities.extremes_of_nb_mirror_those_of_delta_cs,
    minima.least_values_are_related_like_the_indices,
)


def attempt(claim: Claim, start: int) -> Outcome | None:
    """The outcome of the first prover that settles the claim for all n >= start.

    A claim about n alone must have been evaluated at `start`, which may be 0.
    """
    if not claim.is_provable:
        return None
    induction = len(claim.trees) < 2
    ways: list[Callable[[], Outcome]] = (
        [] if claim.trees else [lambda: _by_regular_sequences(claim, start)]
    )
    ways += [
        lambda: _by_z3(claim, start, induction, known=0),
        lambda: _by_z3(claim, start, False, known=1),
        lambda: _by_z3(claim, start, induction, known=2),
    ]
    for way in ways:
        try:
            return way()
        except _OUT_OF_REACH:  # the claim uses something that this prover has no term for
            continue
    return None
