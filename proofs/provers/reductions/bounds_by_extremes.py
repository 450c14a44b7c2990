"""A bound on an index holds for all trees exactly if it holds for the extreme value.

That leaves a claim about n alone, for the provers that know more sequences than z3 does.
"""

from collections.abc import Iterator
from functools import lru_cache

from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Rational
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import TREE_FUNCTIONS, sum_of
from combinatorics.language.analysis import polynomial
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Arithmetic,
    Constant,
    Node,
    compared,
    replaced,
)
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, by_way_of, combined
from proofs.provers.shared import samples
from proofs.provers.shared.linear_relations import linear_combination
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import T, index_on

_TALLEST = 10**5  # leaves in a caterpillar that is built to show a failure


@lru_cache(maxsize=64)
def _sum(shares: tuple[tuple[Rational, Fold], ...]) -> Fold:
    name = written(linear_combination((c, index_on(fold)) for c, fold in shares))
    return sum_of(Fold(f"[{name}]"), linear_combination((c, fold.toll_node) for c, fold in shares))


def _shares(gap: Node) -> tuple[list[tuple[Rational, Fold]], Node]:
    """A formula as a sum of constant multiples of indices on T, and a rest without T."""
    folds = list(dict.fromkeys(x.function for x in gap.walk() if x.args == (T,)))
    indices = [fold for fold in folds if isinstance(fold, Fold)]
    form = polynomial(gap, list(map(index_on, indices))) or {(0, 0): N}
    rest = form.pop((), Constant(0))
    if "T" in rest.names or any(len(x) > 1 or c.names or c.functions() for x, c in form.items()):
        raise Unproved("it is not linear in indices")
    shares = [(compiled(c)({}), indices[key[0]]) for key, c in form.items()]
    if not all(c for c, _ in shares) or (shares[1:] and not all(x.toll_node for _, x in shares)):
        raise Unproved("it is no bound on one index, or on a sum of tolls")
    return shares, rest


def _bound(goal: Goal) -> Outcome:
    claim = goal.claim
    (sign,), (shares, rest) = claim.words, _shares(Arithmetic("-", *claim.args))
    share, fold = shares[0] if len(shares) == 1 else (1, _sum(tuple(shares)))
    best = sequence_of("min" if (share > 0) == (sign[0] == ">") else "max", fold)
    if len(shares) == 1:
        new = replaced(claim, index_on(fold), best)
    else:
        new = compared(Arithmetic("+", best, rest), sign, Constant(0))
    if not isinstance(outcome := goal.settle(new), Refutation):
        step = Step(f"It is enough to look at the extreme value: `{written(new)}`.")
        return combined(outcome.method, [step, outcome])
    kinds = (x for x in reversed(SPLITS) if x != "caterpillar" or outcome.n <= _TALLEST)
    for tree in (TREE_FUNCTIONS[kind](outcome.n) for kind in kinds):
        if not samples.code_of(claim)({"n": outcome.n, "T": tree}):
            return outcome._replace(trees=(tree,))
    raise Unproved(f"it fails at n = {outcome.n}, on a tree that is not known")


def _disguised_extremes(goal: Goal) -> Iterator[tuple[Node, Node]]:
    """The sides that an index is compared with, if they seem to be its least or greatest value."""
    for node in goal.claim.walk():
        for side, other in (node.args, node.args[::-1]) if node.kind == "compare" else ():
            if isinstance(side.function, Fold) and other.names == {"n"}:
                for best in (sequence_of(kind, side.function) for kind in ("min", "max")):
                    if other.function not in (
                        best.function,
                        sequence_of("mb", side.function).function,
                    ):
                        if samples.seems_true(compared(other, "==", best), goal.start):
                            yield other, best


def prove(goal: Goal) -> Outcome:
    claim = goal.claim
    if not goal.trees or any(node.kind == "aggregate" for node in claim.walk()):
        raise Unproved("it is no plain claim about trees")
    try:
        if goal.trees == ("T",) and claim.kind == "compare" and claim.words[0][0] in "<>":
            return _bound(goal)
    except InputError as reason:
        raise Unproved(str(reason)) from None
    for other, best in _disguised_extremes(goal):
        same = compared(other, "==", best)
        why = goal.lemma(same), Step(f"Hence `{written(same)}`.")
        return by_way_of(goal, replaced(claim, other, best), why)
    raise Unproved("it is no bound on an index")
