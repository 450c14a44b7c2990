"""Counts of trees, by what their sets are: empty, one special tree, or inside one another."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import N
from combinatorics.language.nodes import (
    TRUE,
    Connective,
    Constant,
    Indicator,
    Node,
    Not,
    compared,
    replaced,
    substituted,
)
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of, combined
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import (
    SMALLER_PARTS,
    T,
    implies,
    index_on,
    is_special_tree,
    template,
)

# How many trees of a set have one shape, by the orbit-stabiliser theorem.
_COPIES = {
    "shapes": "1",
    "ordered": "2^symmetry_nodes({}(n))",
    "labelled": "factorial(n)/automorphisms({}(n))",
}


class _Count(NamedTuple):
    """The trees T of a set with `size` leaves that meet a condition in T and n, their size."""

    node: Node
    over: str
    condition: Node
    size: Node


def _counts(claim: Node, start: int) -> Iterator[_Count]:
    """Those that lie inside no other aggregate, and whose sizes are plainly in range."""
    if isinstance(asked := claim.function, Question) and asked.kind in ("count_min", "count_max"):
        best = sequence_of(asked.kind.removeprefix("count_"), asked.fold)
        if is_at_least(1, claim.args[0], start):
            yield _Count(claim, "shapes", compared(index_on(asked.fold), "==", best), claim.args[0])
    elif claim.kind != "aggregate":
        yield from (count for part in claim.args for count in _counts(part, start))
    elif claim.function and claim.words[0] == "count" and claim.args[2] == N and start:
        if claim.args[1].names <= {claim.name, "n"} and claim.name != "n":
            condition = substituted(claim.args[1], {claim.name: T})
            yield _Count(claim, claim.words[1], condition, N)


def _shown(goal: Goal, claim: Node, size: Node, premise: Node = TRUE) -> Argument | None:
    """The proof of a claim on trees at each size in question, if the samples agree with it."""
    start = goal.start if size == N else 1
    if size == N and premise != TRUE:
        claim = implies(premise, claim)
    if size.kind == "^" and size.args[0] == Constant(2):
        claim = implies(template("popcount(n) == 1"), claim)
    try:
        return goal.lemma(claim, start) if samples.seems_true(claim, start) else None
    except Unproved:
        return None


def _replacements(
    goal: Goal, counts: list[_Count], premise: Node
) -> Iterator[tuple[Node, Node, Argument, Node]]:
    """A count, something equal to it, the proof of the reason, and the reason."""
    for node, over, condition, size in counts:
        reasons: list[tuple[Node, Node]] = [
            (
                Connective("iff", condition, is_special_tree(kind)),
                template(_COPIES[over].format(kind.name)),
            )
            for kind in SMALLER_PARTS
            if kind.name in SPLITS and over in _COPIES
        ]
        for reason, count in [*reasons, (Not(condition), Constant(0))]:
            if proof := _shown(goal, reason, size, premise):
                yield node, count, proof, reason
    for x, y in combinations(counts, 2):
        reason = Connective("iff", x.condition, y.condition)
        if (x.over, x.size) == (y.over, y.size) and (
            proof := _shown(goal, reason, x.size, premise)
        ):
            yield x.node, y.node, proof, reason


def _by_inclusion(goal: Goal, counts: list[_Count]) -> Argument:
    claim = goal.claim
    if claim.words in (("<=",), (">=",)) and claim.args == tuple(x.node for x in counts):
        x, y = counts if claim.words == ("<=",) else counts[::-1]
        reason = implies(x.condition, y.condition)
        everywhere = compared(Indicator(y.condition), ">=", Constant(0))
        if (x.over, x.size) == (y.over, y.size) and (proof := _shown(goal, reason, x.size)):
            if _shown(goal, everywhere, y.size):
                step = Step(f"As `{written(reason)}`, the one set of trees lies in the other.")
                return combined(proof.method, [proof, step])
    raise Unproved("it has no count of a set that is known")


def prove(goal: Goal) -> Outcome:
    premise: Node = TRUE
    rest = goal.claim
    if rest.kind == "implies" and rest.args[0].names <= {"n"}:
        premise, rest = rest.args
    counts = list(dict.fromkeys(_counts(rest, goal.start)))
    for old, new, proof, reason in _replacements(goal, counts, premise):
        step = Step(f"As `{written(reason)}`, we have `{written(compared(old, '==', new))}`.")
        rest = replaced(rest, old, new)
        return by_way_of(goal, rest if premise == TRUE else implies(premise, rest), [proof, step])
    return _by_inclusion(goal, counts)
