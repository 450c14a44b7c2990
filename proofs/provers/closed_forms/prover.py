"""Claims on n alone whose parts have closed forms: moments, counts, harmonic numbers, factorials.

Each comparison in such a claim has one answer for all large n of a class of remainders. The
smaller n are then checked one by one.
"""

from collections.abc import Callable
from functools import cache

from combinatorics.errors import InputError, LimitError
from combinatorics.indices.lowering import lowered
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Node,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined
from proofs.provers.closed_forms.forms import M
from proofs.provers.closed_forms.moments import Known
from proofs.provers.closed_forms.reading import Finer, Reader

_METHOD = "closed forms"
_PERIODS = (1, 2, 3, 4, 6, 8, 12)
_ONE_BY_ONE = 3000  # values of n


def _for_large_n(claim: Node, known: Known) -> tuple[list[bool], int]:
    """The truth on each class of remainders, and the n from which it stays so."""
    for period in _PERIODS:
        reader = Reader(known)
        try:
            truths = [reader.truth(claim, {"n": M * period + r}) for r in range(period)]
        except Finer:
            continue
        return truths, period * reader.first
    raise Unproved("a remainder has too long a period")


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        return _settled(lowered(goal.claim), goal.start)
    except InputError as reason:
        raise Unproved(str(reason)) from None


def _settled(claim: Node, start: int) -> Outcome:
    known = Known()
    truths, first = _for_large_n(claim, known)
    first, code = max(first, start), compiled(claim, known.meaning)
    holds = cache(lambda n: bool(code({"n": n})))
    end = first + len(truths)
    if end - start > _ONE_BY_ONE:
        if all(truths):
            raise Unproved(f"the closed forms leave too many n below {first} to check")
        return _late(holds, start, first + (truths.index(False) - first) % len(truths))
    if (n := next((n for n in range(start, end) if not holds(n)), None)) is not None:
        return Refutation(n, True, _METHOD)
    if not all(truths):
        raise AssertionError("a claim denies its closed form: a bug in treeblocks")
    classes = f", on each class of `n` modulo {len(truths)}," * (len(truths) > 1)
    steps: list[Step | Argument] = [found.argument for _, found in known.derived.values()]
    steps.append(
        Step(
            f"For `n >= {first}`{classes} the difference of the two sides of each comparison is a "
            "rational function of `n`, harmonic numbers, factorials and powers. It is 0 as such, "
            "or has the sign of its leading term. With these signs the claim is true.",
            "exact arithmetic",
        )
    )
    if start < first:
        steps.append(Step(f"It is true for `{start} <= n < {first}`.", "evaluation"))
    return combined(_METHOD, steps)


def _late(holds: Callable[[int], bool], low: int, high: int) -> Refutation:
    """From a failure at `high`, by bisection to one that follows a success."""
    try:
        if holds(high):
            raise AssertionError("a claim denies its closed form: a bug in treeblocks")
    except LimitError:
        return Refutation(high, False, "the leading terms of closed forms")
    if not holds(low):
        return Refutation(low, True, _METHOD)
    while (middle := (low + high) // 2) > low:
        low, high = (middle, high) if holds(middle) else (low, middle)
    return Refutation(high, False, _METHOD)
