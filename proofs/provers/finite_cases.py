"""A claim with finitely many cases goes to the plain evaluator."""

import math

from combinatorics.indices.fold import N
from combinatorics.language import Connective, Relation, conjuncts, constant_value
from combinatorics.runtime import budget
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation
from proofs.core.warrants import BY_EVALUATION
from proofs.provers.shared.plain_values import first_failure, plain_value

# The plain evaluator is slow, and the later provers need time too.
_SECONDS = 1  # for a claim without variables
_SHARE = 0.3  # of the budget that is left, for a range
_MOST_CASES = 5000


def prove_closed(goal: Goal) -> Outcome:
    """A claim without variables, such as `min_sackin(5) == 12`."""
    if goal.claim.names:
        raise Unproved("it has variables")
    with budget.limited(_SECONDS):
        is_true = plain_value(goal.claim, {})
    if not is_true:
        return Refutation(goal.start, True, "evaluation")
    return Argument(("evaluation",), (Step(f"`{goal.text}` is true.", BY_EVALUATION),))


def prove_in_range(goal: Goal) -> Outcome:
    """A claim whose premise bounds n from above."""
    stop = _end_of_range(goal)
    if stop is None or stop - goal.start > _MOST_CASES:
        raise Unproved("the claim is not about a short range")
    with budget.limited(_SHARE * budget.cpu_left()):
        if failure := first_failure(goal.claim, range(goal.start, stop)):
            return failure._replace(least=True)
    text = f"The premise is false from `n == {stop}` on, and the claim is true for all smaller `n`."
    return Argument(("evaluation",), (Step(text, BY_EVALUATION),))


def _end_of_range(goal: Goal) -> int | None:
    """The n from which the first premise is false, so that nothing after it is evaluated."""
    match goal.claim:
        case Connective("implies", premise, _):
            match conjuncts(premise):
                case [Relation(("<" | "<=" | "==" as sign,), (left, right)), *_] if left == N:
                    if (bound := constant_value(right)) is not None:
                        return math.ceil(bound) if sign == "<" else math.floor(bound) + 1
    return None
