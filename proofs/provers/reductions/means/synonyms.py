"""Replace a user's index by the built-in one whose toll it has, or a constant multiple of it.

With the toll `-3*b/a`, an index is -3 times the sum behind `stairs2`. So what `verify` proves of
that one, that the echelon tree alone is its maximum, carries over.
"""

from fractions import Fraction

from combinatorics.algebra.cones import Unreadable
from combinatorics.counting.optima.toll_signs import exceptional_splits
from combinatorics.counting.questions import Question
from combinatorics.indices.fold import Fold
from combinatorics.indices.table import ROWS, built_in
from combinatorics.language import Constant, Node, call, linear_combination, rewritten, written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import Checked
from proofs.provers.reductions.means.linearity import LINEARITY, Combination, through
from proofs.provers.shared.plain_values import plain_value
from proofs.provers.shared.tree_formulas import index_on

_SPLITS = [(a, b) for a in range(7, 0, -1) for b in range(a, 0, -1)]
_BY_COEFFICIENTS = Checked("comparing coefficients")


def _at(toll: Node, a: int, b: int) -> object:
    return plain_value(toll, {"a": a, "b": b, "n": a + b})


def _ratio(toll: Node, other: Node) -> Fraction:
    """That of two tolls at the first split where it is a rational number."""
    for split in _SPLITS:
        x, y = _at(toll, *split), _at(other, *split)
        if y and isinstance(x, int | Fraction) and isinstance(y, int | Fraction):
            return Fraction(x, y)
    return Fraction(1)


def _factor(toll: Node, other: Node) -> Fraction | None:
    """The c with toll == c*other at every split, if it is not 0."""
    try:
        factor = _ratio(toll, other)
        difference = linear_combination([(1, toll), (-factor, other)])
        if not factor or any(_at(difference, *split) != 0 for split in _SPLITS):
            return None
        exceptions = exceptional_splits(difference, (0,))
        return factor if all(_at(difference, *split) == 0 for split in exceptions) else None
    except (Unreadable, Unproved):
        return None


def _synonym(toll: Node) -> tuple[Fraction, Fold] | None:
    """A built-in sum of tolls of which this toll is a multiple; best of all, an equal one."""
    totals = (built_in(name).total for name in ROWS)
    found = [(c, x) for x in totals if x.toll_node and (c := _factor(toll, x.toll_node))]
    return min(found, key=lambda pair: pair[0] != 1, default=None)


def _with_synonym(goal: Goal, fold: Fold, factor: Fraction, other: Fold) -> Outcome:
    def replacement(node: Node) -> Node:
        if node.function is fold:
            return linear_combination([(factor, call(other, *node.args))])
        if isinstance(asked := node.function, Question) and asked.fold is fold:
            combination = Combination({other: Constant(factor)}, Constant(0))
            return through(combination, asked, node.args[0]) or node
        return node

    multiple = written(linear_combination([(factor, index_on(other))]))
    why = [
        Step(f"`{fold.name}(T) == {multiple}`, as that holds of their tolls.", _BY_COEFFICIENTS),
        Step(f"So the sequences of `{fold.name}` follow from those of `{other.name}`.", LINEARITY),
    ]
    return by_way_of(goal, rewritten(goal.claim, replacement), why)


def prove(goal: Goal) -> Outcome:
    for fold in (x.fold if isinstance(x, Question) else x for x in goal.claim.functions()):
        if isinstance(fold, Fold) and fold.toll_node and not fold.is_built_in:
            if found := _synonym(fold.toll_node):
                return _with_synonym(goal, fold, *found)
    raise Unproved("none of its indices is a multiple of a built-in one")
