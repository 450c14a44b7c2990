"""Put the value on a special tree in place of a least or greatest value, where that is proved."""

from collections.abc import Iterator
from contextlib import suppress

from combinatorics.counting.exchange import exchange
from combinatorics.counting.questions import Question
from combinatorics.indices.fold import LEAST, N
from combinatorics.language.nodes import (
    Node,
    compared,
    rewritten,
)
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of, combined, headed, methods
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import folds_in, index_on
from proofs.provers.tree_induction.guesses import optimal_kinds


def _proofs(goal: Goal, asked: Question) -> Iterator[tuple[str, Argument]]:
    sign = ">=" if asked.sign == LEAST else "<="
    for kind in [x for x in optimal_kinds(asked.fold, sign) if x.name in SPLITS][:2]:
        try:
            yield (
                kind.name,
                goal.lemma(compared(index_on(asked.fold), sign, index_on(asked.fold, kind)), 1),
            )
        except Unproved:
            continue


def _bound_that_is_attained(goal: Goal) -> Argument | None:
    """For `min_I(n) == g(n)`: g is the better hypothesis, if no exchange argument applies."""
    claim = goal.claim
    for best, bound in (claim.args, claim.args[::-1]) if claim.words == ("==",) else ():
        asked = best.function
        if not (isinstance(asked, Question) and asked.kind in ("min", "max") and best.args == (N,)):
            continue
        fold, sign = asked.fold, ">=" if asked.sign == LEAST else "<="
        is_plain = bound.names <= {"n"} and not folds_in(bound) and goal.start >= 1
        if is_plain and not any(exchange(fold.total, asked.sign, x) for x in ("mb", "caterpillar")):
            for kind in [x for x in optimal_kinds(fold, sign) if x.name in SPLITS][:1]:
                claims = (
                    compared(index_on(fold), sign, bound),
                    compared(index_on(fold, kind), "==", bound),
                )
                with suppress(Unproved):
                    proofs = [headed(x, goal.lemma(x)) for x in claims]
                    end = Step(f"So the bound is attained, and `{goal.text}`.")
                    return combined(methods(proofs), [*proofs, end])
    return None


def prove(goal: Goal) -> Outcome:
    if proof := _bound_that_is_attained(goal):
        return proof
    trees: dict[Question, str] = {}
    why: list[Step | Argument] = []
    for asked in goal.claim.functions():
        if isinstance(asked, Question) and asked.kind in ("min", "max"):
            if found := next(_proofs(goal, asked), None):
                trees[asked], lemma = found
                value = written(sequence_of(trees[asked], asked.fold))
                why += [lemma, Step(f"Hence `{asked.name}(n) == {value}` for all `n >= 1`.")]
    if not trees:
        raise Unproved("no extreme value is that of a special tree")

    def rule(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked in trees:
            return sequence_of(trees[asked], asked.fold, *node.args)
        return node

    return by_way_of(goal, rewritten(goal.claim, rule), why)
