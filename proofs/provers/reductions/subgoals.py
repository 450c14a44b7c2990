"""The small steps that most reductions take: try a lemma, set first cases aside, pass a premise."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from combinatorics.counting.tallies.validity import is_total
from combinatorics.indices.fold import Fold
from combinatorics.language import TRUE, Connective, Node, written
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import BY_EVALUATION, DEFINITION, Checked
from proofs.provers.shared import samples
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.shared.tree_formulas import implies, index_on, is_defined

Reasons = list[Step | Argument]
_BY_DOMAINS = Checked("the domains of its functions")


def announced(claim: Node, start: int, proof: Argument) -> Argument:
    """A proof that opens by saying what it shows."""
    if f"`{written(claim)}`" in proof.steps[0].text:
        return proof
    opening = Step(f"We show `{written(claim)}`, for `n >= {start}`.", DEFINITION)
    return proof._replace(steps=(opening, *proof.steps))


def lemma(goal: Goal, claim: Node, start: int | None = None) -> Argument:
    """The proof of another claim, by default from the same start."""
    start = goal.start if start is None else start
    return announced(claim, start, goal.lemma(claim, start))


def likely_lemma(goal: Goal, claim: Node, start: int | None = None) -> Argument | None:
    """The proof of a guess, if the samples agree with it and a prover finds one."""
    if not samples.seems_true(claim, goal.start if start is None else start):
        return None
    try:
        return lemma(goal, claim, start)
    except Unproved:
        return None


def defined_on_all_trees(goal: Goal, fold: Fold) -> Step | Argument:
    """The proof that an index has a value on every tree."""
    if fold.is_built_in or (not fold.finishes and is_total(fold)):
        return Step(f"`{fold.name}` is defined on every tree.", _BY_DOMAINS)
    return goal.lemma(is_defined(fold.node if fold.finishes else index_on(fold)), 1)


def first_cases(goal: Goal, start: int) -> list[Step]:
    """The step that the claim holds below `start`, by the plain evaluator; if there are such n."""
    if start <= goal.start:
        return []
    if goal.has_k or first_failure(goal.claim, range(goal.start, start)):
        raise Unproved("its first cases are not known to hold")
    return [Step(f"For `n < {start}`, `{written(goal.claim)}` is true.", BY_EVALUATION)]


def from_later_start(
    goal: Goal, start: int, claim: Node, why: Iterable[Step | Argument]
) -> Outcome:
    """The outcome of a claim that is equivalent to the goal from `start` on."""
    reasons = [*first_cases(goal, start), *why]
    return by_way_of(replace(goal, start=max(start, goal.start)), claim, reasons)


def premise_and_rest(claim: Node) -> tuple[Node, Node]:
    """A claim as `premise implies rest`, where the premise is about n alone and may be true."""
    match claim:
        case Connective("implies", premise, rest) if premise.names <= {"n"}:
            return premise, rest
    return TRUE, claim


def under(premise: Node, claim: Node) -> Node:
    return claim if premise == TRUE else implies(premise, claim)


def unbound_parts(node: Node) -> Iterator[Node]:
    """The formula and its parts, but not those in which an aggregate binds a variable."""
    yield node
    if not node.bound:
        for part in node.args:
            yield from unbound_parts(part)
