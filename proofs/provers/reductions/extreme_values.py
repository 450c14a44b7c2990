"""Put the value on a special tree in place of a least or greatest value, where that is proved.

Once `sackin(T) >= sackin(mb(n))` is known, `min_sackin(n)` becomes `mb_sackin(n)`. That sequence
has a halving recurrence, so the other provers can work with it.
"""

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import LEAST
from combinatorics.language.callables import Function
from combinatorics.language.nodes import Node, compared, rewritten
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import Rule
from proofs.provers.reductions.subgoals import Reasons
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import NAMED_KINDS, index_on
from proofs.provers.tree_induction.candidate_lemmas import optimal_kinds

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


def _optimal_tree(goal: Goal, asked: Question) -> tuple[str, Argument]:
    fold, sign = asked.fold, ">=" if asked.sign == LEAST else "<="
    reasons = []
    for kind in named_optima(asked)[:_MOST_TRIES]:
        try:
            return kind.name, goal.lemma(compared(index_on(fold), sign, index_on(fold, kind)), 1)
        except Unproved as reason:
            reasons.append(reason)
    raise reasons[0] if reasons else Unproved("no extreme value is that of a special tree")


def prove(goal: Goal) -> Outcome:
    trees: dict[Question, str] = {}
    why: Reasons = []
    failure = Unproved("it has no extreme value")
    for asked in goal.claim.functions():
        if isinstance(asked, Question) and asked.kind in ("min", "max"):
            try:
                trees[asked], proof = _optimal_tree(goal, asked)
            except Unproved as reason:
                failure = failure if isinstance(failure, Stuck) else reason
                continue
            same = f"{asked.name}(n) == {written(sequence_of(trees[asked], asked.fold))}"
            why += [proof, Step(f"Hence `{same}` for all `n >= 1`.", EXTREME_VALUE)]
    if not trees:
        raise failure

    def on_its_tree(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked in trees:
            return sequence_of(trees[asked], asked.fold, *node.args)
        return node

    return by_way_of(goal, rewritten(goal.claim, on_its_tree), why)
