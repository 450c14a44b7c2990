"""Put the value on a special tree in place of a least or greatest value, where that is proved.

Once `sackin(T) >= sackin(mb(n))` is known, `min_sackin(n)` becomes `mb_sackin(n)`. That sequence
has a halving recurrence, so the other provers can work with it.
"""

from collections import Counter

from combinatorics.counting.optima.extremes import shortcut
from combinatorics.counting.questions import Question
from combinatorics.indices.fold import LEAST
from combinatorics.language import (
    Function,
    Node,
    Relation,
    compared,
    rewritten,
    substituted,
    written,
)
from proofs.core.argument import Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import Rule
from proofs.provers.reductions.subgoals import Reasons, lemma
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import NAMED_KINDS, index_on
from proofs.provers.tree_induction.candidate_lemmas import closed_form, optimal_kinds

EXTREME_VALUE = Rule(
    "extreme value",
    "There are finitely many trees with `n` leaves. So a bound on an index holds for all of those "
    "that meet a condition exactly if it holds for their least or greatest value; and a bound that "
    "one of them attains is that value. The same goes for the numbers in a range.",
)
_MOST_TRIES = 2  # special trees, for one extreme value


def named_optima(asked: Question) -> list[Function]:
    """The special trees with a name that seem to have this least or greatest value."""
    sign = ">=" if asked.sign == LEAST else "<="
    return [kind for kind in optimal_kinds(asked.fold, sign) if kind in NAMED_KINDS]


def _by_closed_form(goal: Goal, asked: Question) -> tuple[Node, Reasons]:
    """Where the optimal tree has no name, a formula in n stands for its value."""
    best = sequence_of(asked.topic, asked.fold)
    sizes = [part.args[0] for part in goal.claim.walk() if part.function is asked]
    is_its_own_goal = isinstance(goal.claim, Relation) and goal.claim.sides[0] == best
    is_in_range = all(is_at_least(1, size, goal.start) for size in sizes)
    if is_in_range and not is_its_own_goal and not any("n" in x.bound for x in goal.claim.walk()):
        for kind in optimal_kinds(asked.fold, ">=" if asked.sign == LEAST else "<="):
            if (closed := closed_form(asked.fold, kind)) and closed[0] == 1:
                return closed[1], [lemma(goal, compared(best, "==", closed[1]), 1)]
    raise Unproved("no extreme value is that of a special tree")


def _value(goal: Goal, asked: Question) -> tuple[Node, Reasons]:
    """A formula for an extreme value at n, and the proof that it is one."""
    fold, sign = asked.fold, ">=" if asked.sign == LEAST else "<="
    failures = []
    for kind in named_optima(asked)[:_MOST_TRIES]:
        try:
            proof = goal.lemma(compared(index_on(fold), sign, index_on(fold, kind)), 1)
        except Unproved as reason:
            failures.append(reason)
            continue
        value = sequence_of(kind.name, fold)
        text = f"Hence `{asked.name}(n) == {written(value)}` for all `n >= 1`."
        return value, [proof, Step(text, EXTREME_VALUE)]
    if failures:
        raise failures[0]
    return _by_closed_form(goal, asked)


def prove_early(goal: Goal) -> Outcome:
    """A claim that compares one extreme value at several sizes often follows by joining optimal
    trees, whatever they are. Then only an optimum that is known without a search is put in."""
    calls = Counter(x.function for x in set(goal.claim.walk()) if x.function)
    for asked, count in calls.items():
        if isinstance(asked, Question) and asked.optimum and count > 1:
            if len(calls) == 1 and not shortcut(asked.fold.total, asked.sign, trust=False):
                raise Unproved("its optimal trees may not be needed")
    return prove(goal)


def prove(goal: Goal) -> Outcome:
    values: dict[Function, Node] = {}
    why: Reasons = []
    failure = Unproved("it has no extreme value")
    for asked in goal.claim.functions():
        if isinstance(asked, Question) and asked.optimum:
            try:
                values[asked], reasons = _value(goal, asked)
                why += reasons
            except Unproved as reason:
                failure = failure if isinstance(failure, Stuck) else reason
    if not values:
        raise failure

    def with_value(node: Node) -> Node:
        if isinstance(node.function, Question) and node.function in values:
            return substituted(values[node.function], {"n": node.args[0]})
        return node

    return by_way_of(goal, rewritten(goal.claim, with_value), why)
