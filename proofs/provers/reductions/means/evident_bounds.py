"""Use the bounds that every index obeys: a variance is not negative, and an optimum is attained.

So `count_min_b1(n) >= 1` holds, whatever the minimal trees are.
"""

from combinatorics.language import Constant, compared, replaced, written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import Rule
from proofs.provers.reductions.means.linearity import questions_in
from proofs.provers.reductions.subgoals import defined_on_all_trees, likely_lemma
from proofs.provers.shared.monotonicity import MONOTONICITY, direction

EVIDENT_BOUNDS = Rule(
    "evident bounds",
    "If an index is defined on all trees, its variance is not negative, and at least one tree has "
    "its least value, and one its greatest.",
)
_LEAST_VALUES = {"variance": 0, "count": 1}


def prove(goal: Goal) -> Outcome:
    for part, asked in questions_in(goal.claim, goal.start):
        found = direction(goal.claim, part, goal.start) if asked.what in _LEAST_VALUES else None
        if found and found.sign > 0:
            least = Constant(_LEAST_VALUES[asked.what])
            if proof := likely_lemma(goal, claim := replaced(goal.claim, part, least)):
                steps = [
                    defined_on_all_trees(goal, asked.fold),
                    Step(f"So `{written(compared(part, '>=', least))}`.", EVIDENT_BOUNDS),
                    Step(f"It is enough to show `{written(claim)}`.", MONOTONICITY),
                ]
                return combined(proof.methods, [*steps, proof])
    raise Unproved("it needs more than the bounds that every index obeys")
