"""Test the paper's definition of a balance or imbalance index, for any index.

The Sackin index is an imbalance index: the caterpillar alone has its greatest value, and where n is
a power of two the fully balanced tree alone has its least. That is tested on small trees, then
handed to the provers, and failing a proof tested further.
"""

from contextlib import suppress
from dataclasses import dataclass

from combinatorics.counting.optima.extremes import all_splits
from combinatorics.counting.questions import Topic, question
from combinatorics.errors import LimitError
from combinatorics.exact.numbers import Number, brief, leaf_count, whole
from combinatorics.families.extremal import optimal_family
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import IndexLike, as_fold
from combinatorics.runtime import budget, limits, progress
from combinatorics.trees.special import caterpillar, fully_balanced
from combinatorics.trees.tree import Tree
from proofs.core.argument import Argument, Unproved, VerdictName
from proofs.provers.portfolio import settle
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import CATERPILLAR, MB, implies, only_on, template
from proofs.render.documents import BINARY_TREES

_SECONDS = 5  # of CPU time, after which an index that is no sum of tolls is tested no further
_SECONDS_FOR_A_PROOF = 8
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
    verdict: VerdictName
    checked_to: int
    counterexample: Rival | None
    about: str = BINARY_TREES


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
    test = _Test(fold, ends)
    rival = test.first_rival(min(to, _BEFORE_PROVING))
    if not rival and _is_proved(fold, ends):
        limits.TERMS.enforce(to, f"cannot go up to n = {brief(to)}")
        return Balance(fold.name, kind, "proved", to, None)
    if not rival and to == DEFAULT_LAST and not fold.toll:
        with suppress(LimitError), budget.limited(_SECONDS):
            rival = test.first_rival(to)
    elif not rival:
        rival = test.first_rival(to, refuses_early=True)
    return Balance(fold.name, kind, "refuted" if rival else "holds", test.checked_to, rival)


class _Test:
    """Goes through the sizes. `ends` are those of the caterpillar and the fully balanced tree."""

    def __init__(self, fold: Fold, ends: tuple[str, str]) -> None:
        self._fold, self._ends = fold, ends
        self.checked_to = 0

    def first_rival(self, to: int, refuses_early: bool = False) -> Rival | None:
        """Go on up to `to`. If it `refuses_early`, a `to` that is out of reach is no long wait."""
        fold, (tall_end, flat_end) = self._fold, self._ends
        self.checked_to = max(self.checked_to, min(to, 3))  # up to there all trees are alike
        for n in range(self.checked_to + 1, to + 1):
            budget.check()
            progress.report(f"testing {fold.name}", n * n, to * to)
            if refuses_early and fold.toll and n == DEFAULT_LAST:
                all_splits(fold.total, 1).refuse_beyond_reach(to)
            if refuses_early and not fold.toll and n == 16:
                question(Topic.value_at(tall_end), fold, None, False)(to)
            rival = _rival(fold, n, tall_end, "caterpillar")
            if not rival and n.bit_count() == 1:
                rival = _rival(fold, n, flat_end, "mb")
            if rival:
                return rival
            self.checked_to = n
        return None


def _is_proved(fold: Fold, ends: tuple[str, str]) -> bool:
    tall = only_on(fold, CATERPILLAR, sequence_of(ends[0], fold))
    flat = implies(template("popcount(n) == 1"), only_on(fold, MB, sequence_of(ends[1], fold)))
    for claim in (tall, flat):
        try:
            with budget.limited(_SECONDS_FOR_A_PROOF):
                if not (fold.is_formula and isinstance(settle(claim, 1), Argument)):
                    return False
        except (Unproved, LimitError):
            return False
    return True


def _rival(fold: Fold, n: int, end: str, special: str) -> Rival | None:
    at_end = Topic.value_at(end)
    topics = at_end, Topic("count", at_end.end), Topic.value_at(special)
    best, count, own = (question(x, fold, None, False)(n) for x in topics)
    if count == 1 and best == own:
        return None
    build = caterpillar if special == "caterpillar" else fully_balanced
    optimal = optimal_family(question(topics[1], fold, None, False), n)
    return Rival(n, build.__name__, own, next(x for x in optimal if x != build(n)), best)
