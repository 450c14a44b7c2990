"""A mean lies between the least and the greatest value, so a bound on all trees bounds it too."""

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import N, reading
from combinatorics.language.nodes import (
    replaced,
)
from combinatorics.language.writing import written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.provers.shared import samples
from proofs.provers.shared.monotonicity import direction


def prove(goal: Goal) -> Outcome:
    for part in dict.fromkeys(goal.claim.walk()) if goal.start and not goal.trees else ():
        asked = part.function
        if isinstance(asked, Question) and asked.kind == "mean" and part.args == (N,):
            claim = replaced(goal.claim, part, reading(asked.fold, "T"))
            is_monotone = direction(goal.claim, part, goal.start)
            if is_monotone and samples.seems_true(claim, goal.start):
                step = Step(
                    f"So `{written(claim)}` for all trees, and `{written(part)}` lies between the "
                    f"least and the greatest value of `{asked.fold.name}(T)`."
                )
                return combined((lemma := goal.lemma(claim)).method, [lemma, step])
    raise Unproved("it bounds no mean by a bound on all trees")
