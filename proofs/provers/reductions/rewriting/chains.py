"""Compare two indices through a bound that lies between them.

`b2(T) <= average_depth(T)` is a weak hypothesis for an induction. But `b2(T) <= log2(n)` and
`log2(n) <= average_depth(T)` are each about one index, and each has an induction of its own.
One link replaces one index. The claim that is left may have several, and need a chain itself.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from combinatorics.indices.fold import Fold
from combinatorics.language import Node, Relation, compared, replaced, written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined, methods
from proofs.provers.reductions.subgoals import lemma, unbound_parts
from proofs.provers.shared import samples
from proofs.provers.shared.monotonicity import MONOTONICITY, direction
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.tree_formulas import T, template
from proofs.provers.tree_induction import proof_search
from proofs.provers.tree_induction.candidate_lemmas import optimal_kinds

_MIDDLE_TERMS = ("log2(n)", "n*log2(n)", "floor_log2(n)", "ceil_log2(n)", "n/2", "n - 1")
_MOST_TRIES = 2  # chains; each costs two searches for an induction


def _chains(goal: Goal, indices: dict[Node, Fold]) -> Iterator[tuple[Node, Node]]:
    """A bound on one index, and the claim with that bound in its place, if both seem true."""
    for by_extremes in (False, True):
        for index, fold in indices.items():
            if not (found := direction(goal.claim, index, goal.start)) or not found.sign:
                continue
            sign, end = (">=", "min") if found.sign > 0 else ("<=", "max")
            middles = list(map(template, _MIDDLE_TERMS))
            if by_extremes:
                middles = [sequence_of(end, fold)] if optimal_kinds(fold, sign) else []
            for middle in middles:
                chain = compared(index, sign, middle), replaced(goal.claim, index, middle)
                if all(samples.seems_true(link, goal.start) for link in chain):
                    yield chain


def prove(goal: Goal) -> Outcome:
    parts = unbound_parts(goal.claim)
    indices: dict[Node, Fold] = {
        x: x.function for x in parts if isinstance(x.function, Fold) and x.args == (T,)
    }
    if not isinstance(goal.claim, Relation) or goal.trees != ("T",) or len(indices) < 2:
        raise Unproved("it compares no two indices")
    for bound, rest in islice(_chains(goal, indices), _MOST_TRIES):
        with suppress(Unproved):
            return proof_search.prove(goal, may_guess=False)  # which is shorter, if it works
        with suppress(Unproved):
            proofs = [lemma(goal, bound), lemma(goal, rest)]
            end = Step(
                f"By `{written(bound)}` and `{written(rest)}`, the claim holds.", MONOTONICITY
            )
            return combined(methods(proofs), [*proofs, end])
    raise Unproved("no known bound lies between its sides")
