"""Test the paper's definition of a balance or imbalance index, for any index."""

import time
from dataclasses import dataclass

from combinatorics import limits, progress
from combinatorics.counting.extremes import all_splits
from combinatorics.counting.questions import question
from combinatorics.errors import LimitError
from combinatorics.exact.numbers import Number, brief, leaf_count, whole
from combinatorics.families.extremal import optimal_family
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import IndexLike, as_fold
from combinatorics.trees.special import caterpillar, fully_balanced
from combinatorics.trees.tree import Tree
from proofs.core.argument import Argument, Unproved
from proofs.provers.portfolio import settle
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import CATERPILLAR, MB, implies, template
from proofs.provers.tree_induction.guesses import alone

_SECONDS = 5  # after which an index that is no sum of tolls is tested no further by default
_BEFORE_PROVING = 12  # leaves, up to which a counterexample is sought first
DEFAULT_LAST = 1024


@dataclass(frozen=True)
class Rival:
    """With n leaves, `tree` is at least as extreme as the `special` tree, which should be alone."""

    n: int
    special: str
    special_value: Number
    tree: Tree
    value: Number


@dataclass(frozen=True)
class Balance:
    """The verdict "proved", "holds" or "refuted" on being an index of this `kind`."""

    index: str
    kind: str
    verdict: str
    checked_to: int
    counterexample: Rival | None


def balance(index: IndexLike, to: int = DEFAULT_LAST) -> Balance:
    """Whether the caterpillar alone is at one extreme, and for n = 2^k the fully balanced tree
    alone at the other, for every n, or failing a proof for those up to `to`.

    The two shapes with four leaves decide whether it could be a balance or an imbalance index.

    >>> balance("quartet").kind, balance("quartet").verdict, balance("cherries").counterexample.n
    ('balance', 'proved', 8)
    """
    fold, to = as_fold(index), leaf_count(whole(to, "the largest number of leaves", 1))
    tall, flat = fold(caterpillar(4)), fold(fully_balanced(4))
    kind = fold.kind if tall == flat else "imbalance" if tall > flat else "balance"
    ends = ("max", "min") if kind == "imbalance" else ("min", "max")
    may_stop, deadline = to == DEFAULT_LAST and not fold.toll, time.monotonic() + _SECONDS
    for n in range(4, to + 1):
        if n == _BEFORE_PROVING + 1:
            if _is_proved(fold, ends):
                limits.TERMS.enforce(to, f"cannot go up to n = {brief(to)}")
                return Balance(fold.name, kind, "proved", to, None)
            deadline = time.monotonic() + _SECONDS
        progress.report(f"testing {fold.name}", n * n, to * to)
        if n == DEFAULT_LAST and fold.toll:
            all_splits(fold.total, 1).refuse_beyond_reach(to)
        try:
            if n == 16 and not may_stop and not fold.toll:
                question(ends[0], fold, None, False)(to)  # refuses now what is out of reach
            rival = _rival(fold, n, ends[0], "caterpillar")
            if not rival and n.bit_count() == 1:
                rival = _rival(fold, n, ends[1], "mb")
        except LimitError:
            if may_stop:
                return Balance(fold.name, kind, "holds", n - 1, None)
            raise
        if rival:
            return Balance(fold.name, kind, "refuted", n - 1, rival)
        if may_stop and time.monotonic() > deadline:
            return Balance(fold.name, kind, "holds", n, None)
    is_proved = to <= _BEFORE_PROVING and _is_proved(fold, ends)
    return Balance(fold.name, kind, "proved" if is_proved else "holds", to, None)


def _is_proved(fold: Fold, ends: tuple[str, str]) -> bool:
    tall, flat = (
        alone(fold, x, sequence_of(end, fold))
        for x, end in zip((CATERPILLAR, MB), ends, strict=True)
    )
    claims = tall, implies(template("popcount(n) == 1"), flat)
    try:
        return fold.is_formula and all(isinstance(settle(x, 1), Argument) for x in claims)
    except Unproved:
        return False


def _rival(fold: Fold, n: int, end: str, special: str) -> Rival | None:
    best, count, own = (question(x, fold, None, False)(n) for x in (end, f"count_{end}", special))
    if count == 1 and best == own:
        return None
    build = caterpillar if special == "caterpillar" else fully_balanced
    optimal = optimal_family(question(f"count_{end}", fold, None, False), n)
    return Rival(n, build.__name__, own, next(x for x in optimal if x != build(n)), best)
