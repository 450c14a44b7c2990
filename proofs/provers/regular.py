"""Equations between 2-regular sequences, decided by linear algebra."""

from collections.abc import Callable, Iterator

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.indices.fold import Fold
from combinatorics.indices.lowering import lowered
from combinatorics.indices.table import built_in
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import Function, Node, Value
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPLITS
from proofs.engine.argument import Argument, Step
from proofs.engine.facts import Unproved
from proofs.engine.prover import support
from proofs.paper.regular_forms import (
    BIT_LENGTH,
    OWN_DEFINITIONS,
    POPCOUNT,
    N,
    RegularForms,
    Special,
)
from proofs.paper.statements import stated_in
from proofs.provers.goal import Goal, Outcome, Refutation
from sequences.regular.sequence import NotRegular, Regular

_METHOD = "2-regular sequences"


def _equations(node: Node) -> Iterator[tuple[Node, Node]]:
    if node.kind == "and":
        yield from (equation for part in node.args for equation in _equations(part))
    elif node.kind == "compare" and set(node.words) == {"=="}:
        yield from zip(node.args, node.args[1:], strict=False)
    else:
        raise NotRegular("not a conjunction of equations")


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        compiled(lowered(goal.claim))({"n": goal.start})
        return _compared(goal.claim, goal.start)
    except InputError as reason:
        raise Unproved(str(reason)) from None


def _compared(claim: Node, start: int) -> Outcome:
    """Arguments rise with n and the claim was evaluated at `start`, so all are in range."""
    forms = RegularForms()

    given: dict[str, Callable[..., Value]] = {
        "popcount": POPCOUNT,
        "floor_log2": lambda n: BIT_LENGTH(n) - 1,
        "ceil_log2": lambda n: BIT_LENGTH(n - 1),
        "binomial": FUNCTIONS["binomial"],
    }

    def meaning(function: Function) -> Callable[..., Value]:
        if FUNCTIONS.get(function.name) is function and function.name in given:
            return given[function.name]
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
    for equation in _equations(claim):
        if any(part.kind in ("compare", "aggregate") for side in equation for part in side.walk()):
            raise NotRegular("a comparison inside a side")
        left, right = (compiled(side, meaning)({"n": N + start}) for side in equation)
        if (place := (Regular(0) + left).first_difference(right)) is not None:
            failures.append(start + place)
    if failures:
        return Refutation(min(failures), True, _METHOD)
    step = Step("Both sides are 2-regular in `n`, and their difference is 0.", "linear algebra")
    return Argument(_METHOD, (step,), stated_in(support(forms.used)))


def _written_out(
    function: Defined, body: Node, meaning: Callable[[Function], Callable[..., Value]]
) -> Callable[..., Value]:
    code = compiled(body, meaning)
    return lambda *args: code(dict(zip(function.parameters, args, strict=True)))
