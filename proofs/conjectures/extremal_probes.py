"""Try a claim about trees on the extremal trees of its indices, far beyond any sweep.

A bound on an index fails first where the index is extreme. For a sum of tolls those trees can be
built with up to 1000 leaves, where going through all shapes stops at about 30.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import product

from combinatorics.counting.optima.allowed_splits import AllowedSplits
from combinatorics.counting.optima.extremes import optimal_rule
from combinatorics.errors import InputError
from combinatorics.indices.fold import GREATEST, LEAST, Fold, carried
from combinatorics.runtime import budget, progress
from combinatorics.trees.special import grower
from proofs.conjectures.claim import Claim
from proofs.core.goal import Refutation

METHOD = "the extremal trees of its indices"
_LAST = 1000


def on_extremal_trees(claim: Claim, first: int, seconds: float) -> Refutation | None:
    """A failure at some n >= first, on the most or the least even optimum of a sum of tolls."""
    folds = carried(x for x in claim.lowered.functions() if isinstance(x, Fold))
    with suppress(InputError), budget.limited(seconds):
        ends = [(x, sign) for x in folds if x.toll for sign in (LEAST, GREATEST)]
        rules = [optimal_rule(fold, sign, False) for fold, sign in ends]
        growers = [grower(_end_of(rule, end)) for rule in rules for end in (0, -1)]
        for n in range(first, _LAST + 1):
            progress.report(METHOD, n - first, _LAST + 1 - first)
            trees = dict.fromkeys(grow(n) for grow in growers)
            for case in product(trees, repeat=len(claim.trees)):
                if not claim.holds(n, *case):
                    return Refutation(n, n == first, METHOD, case)
            budget.check()
    return None


def _end_of(rule: AllowedSplits, end: int) -> Callable[[int], int]:
    return lambda m: rule.parts(m)[end]
