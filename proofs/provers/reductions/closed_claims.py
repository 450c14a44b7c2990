"""A claim without variables, such as `min_sackin(5) == 12`, goes to the plain evaluator."""

from combinatorics.runtime import budget
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation
from proofs.core.warrants import BY_EVALUATION
from proofs.provers.shared.plain_values import plain_value

_SECONDS = 1


def prove(goal: Goal) -> Outcome:
    if goal.claim.names:
        raise Unproved("it has variables")
    with budget.limited(_SECONDS):
        is_true = plain_value(goal.claim, {})
    if not is_true:
        return Refutation(goal.start, True, "evaluation")
    return Argument("evaluation", (Step(f"`{goal.text}` is true.", BY_EVALUATION),))
