"""Replace a user's index by the built-in one whose toll it has, or a constant multiple of it."""

from fractions import Fraction
from functools import partial

from combinatorics.counting.exchange import exceptional_splits
from combinatorics.counting.questions import Question, question
from combinatorics.errors import InputError
from combinatorics.exact.cones import Unreadable
from combinatorics.indices.fold import Fold, toll_at
from combinatorics.indices.table import ROWS, built_in
from combinatorics.language.nodes import (
    Node,
    call,
    rewritten,
)
from combinatorics.language.writing import written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.provers.shared.linear_relations import linear_combination
from proofs.provers.shared.tree_formulas import index_on

_SPLITS = [(a, b) for a in range(7, 0, -1) for b in range(a, 0, -1)]
_MIRRORED = {"min": "max", "max": "min"}


def _factor(fold: Fold, other: Fold) -> Fraction | None:
    """The c with toll == c*toll of the other, at every split."""
    try:
        pairs = [(toll_at(fold, *x), toll_at(other, *x)) for x in _SPLITS]
        ratios = (
            Fraction(x, y)
            for x, y in pairs
            if y and isinstance(x, int | Fraction) and isinstance(y, int | Fraction)
        )
        c = next(ratios, Fraction(1))
        if not c or any(x != y * c for x, y in pairs):
            return None
        difference = linear_combination([(1, fold.toll_node), (-c, other.toll_node)])
        rest = exceptional_splits(difference, (0,))
        return c if all(toll_at(fold, *x) == toll_at(other, *x) * c for x in rest) else None
    except (Unreadable, InputError):
        return None


def _replaced(fold: Fold, other: Fold, c: Fraction, node: Node) -> Node:
    if node.function is fold:
        return linear_combination([(c, call(other, *node.args))])
    if not isinstance(asked := node.function, Question) or asked.fold is not fold:
        return node
    words = (_MIRRORED.get(x, x) if c < 0 else x for x in asked.kind.split("_"))
    new = call(question("_".join(words), other, asked.model, False), *node.args)
    power = 0 if "_" in asked.kind else 2 if asked.kind == "variance" else 1
    return linear_combination([(c**power, new)])


def prove(goal: Goal) -> Outcome:
    used = (x.fold if isinstance(x, Question) else x for x in goal.claim.functions())
    if folds := [x for x in used if isinstance(x, Fold) and x.toll_node and not x.rebuilt]:
        ours = [total for name in ROWS if (total := built_in(name).total).toll_node]
    for fold in folds:
        found = [(c, other) for other in ours if (c := _factor(fold, other))]
        for c, other in sorted(found, key=lambda pair: pair[0] != 1)[:1]:
            multiple = written(linear_combination([(c, index_on(other))]))
            why = f"`{fold.name}(T) == {multiple}`, since that holds of their tolls at every split."
            claim = rewritten(goal.claim, partial(_replaced, fold, other, c))
            return by_way_of(goal, claim, [Step(why, "comparing coefficients")])
    raise Unproved("none of its indices is a multiple of a built-in one")
