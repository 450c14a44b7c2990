"""Check a Python predicate on every shape, or every pair, in ranges that workers can share.

A predicate such as `lambda T: T.height < 9` is code that no prover can read, so each tree is built
and handed to it.
"""

from contextlib import closing
from itertools import product

from combinatorics.families.family import shapes, trees_at
from combinatorics.runtime import limits, progress
from combinatorics.runtime.workers import in_order
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim, Predicate, ask

_BLOCK = 2**14  # cases at once, which bounds the memory


def _scan(
    predicate: Predicate, parameters: list[str], n: int, ranges: list[range]
) -> tuple[Tree, ...] | None:
    cases = product(*(trees_at(shapes(n), positions) for positions in ranges))
    return next((case for case in cases if not ask(predicate, parameters, n, case)), None)


class PredicateSearch:
    """As `TreeSearch`, for the trees on which a predicate fails."""

    def __init__(self, claim: Claim) -> None:
        self._claim, self._in_pairs = claim, len(claim.trees) == 2
        self.method = "every pair of shapes" if self._in_pairs else "every shape"
        self.default = 11 if self._in_pairs else 18

    def refuse_beyond_reach(self, to: int, subject: str) -> None:
        (limits.PAIRS if self._in_pairs else limits.SWEPT_SLOWLY).enforce(to, subject)

    def find(self, n: int) -> tuple[Tree, ...] | None:
        claim, every = self._claim, range(count := shapes(n).count())
        assert callable(claim.source)
        size = max(_BLOCK // count, 8) if self._in_pairs else _BLOCK
        second_tree = [every] if self._in_pairs else []
        blocks = ([every[low : low + size], *second_tree] for low in every[::size])
        tasks = ((claim.source, claim.parameters, n, block) for block in blocks)
        with closing(in_order(_scan, tasks, n)) as results:
            for done, found in enumerate(results, 1):
                if found:
                    return found
                progress.report(f"shapes with {n} leaves", min(done * size, count), count)
        return None
