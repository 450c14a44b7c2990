"""What holds on every tree holds in the mean.

`mean_yule_height(n) <= n - 1` follows from `height(T) <= n - 1`, since a mean lies between the
least and the greatest value. A comparison that is linear in several means of one model follows in
the same way from that of the indices.
"""

from collections.abc import Iterator

from combinatorics.indices.fold import N
from combinatorics.language import Arithmetic, Node, Relation, affine, replaced, written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import Rule
from proofs.provers.reductions.means.linearity import questions_in
from proofs.provers.shared import samples
from proofs.provers.shared.monotonicity import direction
from proofs.provers.shared.tree_formulas import index_on

MEANS = Rule(
    "means",
    "A mean lies between the least and the greatest value. A linear equation or inequality that "
    "indices obey on every tree with `n` leaves is obeyed by their means in any one model.",
)


def _is_linear(claim: Node, parts: list[Node]) -> bool:
    if not isinstance(claim, Relation) or claim.signs == ("!=",):
        return False
    return affine(Arithmetic("-", *claim.sides), parts) is not None


def _on_all_trees(goal: Goal) -> Iterator[Node]:
    """Claims about T from which the goal follows."""
    found = questions_in(goal.claim, goal.start)
    means = {part: x for part, x in found if x.what == "mean" and part.args[-1] == N}
    if len({x.model for x in means.values()}) == 1 and _is_linear(goal.claim, list(means)):
        claim = goal.claim
        for part, asked in means.items():
            claim = replaced(claim, part, index_on(asked.fold))
        yield claim
    for part, asked in means.items():
        if direction(goal.claim, part, goal.start):
            yield replaced(goal.claim, part, index_on(asked.fold))


def prove(goal: Goal) -> Outcome:
    for claim in _on_all_trees(goal) if not goal.trees else ():
        if samples.seems_true(claim, goal.start):
            proof = goal.lemma(claim)
            text = f"So `{written(claim)}` for all trees, and the same holds in the mean."
            return combined(proof.methods, [proof, Step(text, MEANS)])
    raise Unproved("it bounds no mean by a bound on all trees")
