"""Try the provers of `verify` on a user's claim."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from combinatorics.errors import InputError, UndefinedError
from combinatorics.indices.index import Index, has_formula
from combinatorics.indices.names import Measure
from combinatorics.language.formula import Formula
from combinatorics.language.functions import Function
from combinatorics.language.syntax import Node
from combinatorics.trees.special import SPLITS
from proofs.conjectures.claim import VARIABLES, Claim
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
from sequences.named import NamedSequence
from sequences.names import meaning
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
    elif node.kind == "compare" and set(node.value) == {"=="}:
        yield from zip(node.args, node.args[1:], strict=False)
    else:
        raise NotRegular("not a conjunction of equations")


def _by_regular_sequences(claim: Claim, start: int) -> Outcome:
    """Arguments rise with n and the claim was evaluated at `start`, so all are in range."""
    forms = RegularForms()

    def sequence(named: NamedSequence) -> Callable[[Any], Any]:
        if named.name in OWN_DEFINITIONS:
            return OWN_DEFINITIONS[named.name]()
        what = meaning(named.name)
        if what.kind not in ("min", "max", *SPLITS):
            raise NotRegular("counts are not 2-regular")
        regular = forms.of(claim.known[what.of], what.kind)  # type: ignore[arg-type]
        return lambda n: regular(n + what.shift)

    def measure(index: Measure) -> Callable[[Any], Any]:
        return lambda tree: forms.of(index, tree.kind)(tree.leaves)  # type: ignore[arg-type]

    def tree(kind: str) -> Callable[[Any], Any]:
        if kind not in SPLITS:
            raise NotRegular("not defined for every n")
        return lambda n: Special(kind, n)

    functions = claim.table(sequence, measure, tree) | {
        "popcount": Function(POPCOUNT),
        "floor_log2": Function(lambda n: BIT_LENGTH(n) - 1),
        "ceil_log2": Function(lambda n: BIT_LENGTH(n - 1)),
    }
    failures = []
    for equation in _equations(claim.node):
        if any(part.kind == "compare" for side in equation for part in side.walk()):
            raise NotRegular("a comparison inside a side")
        left, right = (
            Formula(side, VARIABLES, functions, "number")(n=N + start) for side in equation
        )
        if (place := (Regular(0) + left).first_difference(right)) is not None:
            failures.append(start + place)
    if failures:
        return Outcome("2-regular sequences", fails_at=min(failures))
    return Outcome("2-regular sequences", support(forms.used))


class _Translation:
    """The claim in z3's world. It notes the proved facts that speak of the terms it meets."""

    def __init__(self, claim: Claim, w: Any) -> None:
        self.claim, self.w = claim, w
        self.relevant: list[Any] = []
        self.formula = Formula(
            claim.node, VARIABLES, claim.table(self.sequence, self.measure, self.tree)
        )

    def leaves(self, n: Any) -> Any:
        if (n := self.w.theory.lift(n, "Int")) < 1:
            raise UndefinedError("there is no such tree")
        return n

    def tree(self, kind: str) -> Callable[[Any], Any]:
        if kind not in SPLITS:
            raise Unproved("not defined for every n")
        return lambda n: self.w.special(kind, self.leaves(n))

    def measure(self, measure: Measure) -> Callable[[Any], Any]:
        def value(T: Any) -> Any:
            if measure.name == "height":
                return self.w.recursive("height", "Int", T, 0, lambda x, y: max(x, y) + 1)
            if not isinstance(measure, Index):
                raise Unproved(f"z3 has no definition of {measure.name}")
            if measure.name in minima.ALL_SIX:
                self.relevant += minima.related_values(T)
                self.note_extremes(measure, T.leaves)
            return self.w.value(measure, T)

        return value

    def sequence(self, named: NamedSequence) -> Callable[[Any], Any]:
        what = meaning(named.name)
        if what.kind not in ("min", "max", *SPLITS) or named.name in OWN_DEFINITIONS:
            raise Unproved(f"z3 has no definition of {named.name}")
        index = self.claim.known[what.of]

        def term(argument: Any) -> Any:
            n = argument + what.shift
            if what.kind in SPLITS:
                return self.measure(index)(self.tree(what.kind)(n))
            self.note_extremes(index, n := self.leaves(n))
            return self.w.extreme(index, 1 if what.kind == "min" else -1, n)

        return term

    def note_extremes(self, index: Measure, n: Any) -> None:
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
        return translation.formula(n=n, **dict(zip(claim.trees, values, strict=False))) != 0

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
    if not claim.is_formula or not all(map(has_formula, claim.indices)):
        return None  # Python code might treat a symbol otherwise than it treats a number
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
