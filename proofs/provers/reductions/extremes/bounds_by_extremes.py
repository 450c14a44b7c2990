"""A bound on an index holds for all trees exactly if it holds for the extreme value.

So `colless(T) >= popcount(n) - 1` becomes `min_colless(n) >= popcount(n) - 1`. That is a claim
about n alone, for the provers that know more sequences than z3 does.
"""

from collections.abc import Iterator
from functools import lru_cache

from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import Fold
from combinatorics.indices.lowering import TREE_FUNCTIONS, sum_of
from combinatorics.language import (
    Arithmetic,
    Constant,
    Node,
    Relation,
    compared,
    constant_value,
    linear_combination,
    replaced,
    written,
)
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, by_way_of, combined
from proofs.provers.reductions.extremes.extreme_values import EXTREME_VALUE
from proofs.provers.reductions.means.linearity import Combination
from proofs.provers.reductions.subgoals import lemma
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.syntax_checks import has_aggregate
from proofs.provers.shared.tree_formulas import index_on

_TALLEST = 10**5  # leaves in a caterpillar that is built to show a failure
_Shares = tuple[tuple[Rational, Fold], ...]


@lru_cache(maxsize=64)
def _sum_of_tolls(shares: _Shares) -> Fold:
    name = written(linear_combination((c, index_on(fold)) for c, fold in shares))
    return sum_of(Fold(f"[{name}]"), linear_combination((c, x.toll_node) for c, x in shares))


def _shares(difference: Node) -> tuple[_Shares, Node]:
    """A formula as a sum of constant multiples of indices on T, and a rest without T."""
    if not (combination := Combination.of(difference)):
        raise Unproved("it is not linear in indices")
    shares = []
    for fold, factor in combination.factors.items():
        if not (share := constant_value(factor)):
            raise Unproved("it is not linear in indices")
        shares.append((share, fold))
    if len(shares) > 1 and not all(fold.toll_node for _, fold in shares):
        raise Unproved("it is no bound on one index, or on a sum of tolls")
    return tuple(shares), combination.rest


def _with_failing_tree(claim: Node, failure: Refutation) -> Refutation:
    kinds = (x for x in reversed(SPLITS) if x != "caterpillar" or failure.n <= _TALLEST)
    for tree in (TREE_FUNCTIONS[kind](failure.n) for kind in kinds):
        if not samples.code_of(claim)({"n": failure.n, "T": tree}):
            return failure._replace(trees=(tree,))
    raise Unproved(f"it fails at n = {failure.n}, on a tree that is not known")


def _by_extreme_value(goal: Goal, claim: Relation) -> Outcome:
    (sign,), (shares, rest) = claim.signs, _shares(Arithmetic("-", *claim.sides))
    share, fold = shares[0] if len(shares) == 1 else (1, _sum_of_tolls(shares))
    best = sequence_of("min" if (share > 0) == sign.startswith(">") else "max", fold)
    if len(shares) == 1:
        new = replaced(claim, index_on(fold), best)
    else:
        new = compared(best + rest, sign, Constant(0))
    if isinstance(outcome := goal.settle(new), Refutation):
        return _with_failing_tree(claim, outcome)
    step = Step(f"It is enough to look at the extreme value: `{written(new)}`.", EXTREME_VALUE)
    return combined(outcome.methods, [step, outcome])


def _disguised_extremes(goal: Goal) -> Iterator[tuple[Node, Node]]:
    """The sides that an index is compared with, if they seem to be its least or greatest value."""
    for node in goal.claim.walk():
        if isinstance(node, Relation) and isinstance(fold := node.sides[0].function, Fold):
            other = node.sides[1]
            ours = {sequence_of(kind, fold).function for kind in ("min", "max", "mb")}
            if other.names == {"n"} and other.function not in ours:
                for best in (sequence_of("min", fold), sequence_of("max", fold)):
                    if samples.seems_true(compared(other, "==", best), goal.start):
                        yield other, best


def prove(goal: Goal) -> Outcome:
    claim = goal.claim
    if not goal.trees or has_aggregate(claim):
        raise Unproved("it is no plain claim about trees")
    if goal.trees == ("T",) and isinstance(claim, Relation) and claim.signs[0] not in ("==", "!="):
        return _by_extreme_value(goal, claim)
    for other, best in _disguised_extremes(goal):
        why = [lemma(goal, compared(other, "==", best))]
        return by_way_of(goal, replaced(claim, other, best), why)
    raise Unproved("it is no bound on an index")
