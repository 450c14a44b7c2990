"""Claims on numbers of minima with 2^n + r leaves, by the polynomials of `near_powers`."""

from combinatorics.errors import InputError
from combinatorics.indices.fold import N
from combinatorics.indices.lowering import lowered
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Arithmetic,
    Constant,
    Node,
    replaced,
    substituted,
)
from combinatorics.language.resolving import parsed
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, by_way_of
from proofs.provers.closed_forms.forms import M, power
from proofs.provers.closed_forms.reading import Reader
from proofs.provers.two_regular.near_powers import derive
from sequences.names import asked

_METHOD = "a recurrence over the optimal splits"


def _polynomial(count: Node, name: str) -> tuple[Node, int, Argument]:
    """The polynomial in n, the n from which it is the count, and why."""
    size = (reader := Reader()).form(count.args[0], {"n": M})
    offsets = {shift: (size - power(2, M + shift)).constant for shift in range(-8, 9)}
    shift, r = next(((s, r) for s, r in offsets.items() if r is not None), (0, None))
    if not isinstance(r, int):
        raise Unproved(f"{written(count)} is not taken near a power of two")
    found = derive(name, r)
    step = Step(
        "The optimal splits of `2^k + r` are the same for all large `k`, relative to `2^(k - 1)`. "
        "So from `k - 1` to `k` the count gains a sum of products of such counts with smaller "
        f"`abs(r)`. Summing gives `{found.claim}` for `k >= {found.start}`.",
        "exact arithmetic",
    )
    k = Arithmetic("+", N, Constant(shift)) if shift else N
    value = substituted(parsed(found.claim.partition("==")[2], "k"), {"k": k})
    return value, max(found.start - shift, reader.first), Argument(_METHOD, (step,), found.rests_on)


def _settled(goal: Goal) -> Outcome:
    claim, first, why = goal.claim, goal.start, list[Step | Argument]()
    for part in dict.fromkeys(goal.claim.walk()):
        question = asked(part.function) if part.function and part.names == {"n"} else None
        if question and question.kind == "count_min":
            value, start, argument = _polynomial(part, question.name)
            claim, first = replaced(claim, part, value), max(first, start)
            why.append(argument)
    if claim == goal.claim or first - goal.start > 64:
        raise Unproved("it has no count of minima near a power of two")
    holds = compiled(lowered(goal.claim))
    if (n := next((n for n in range(goal.start, first) if not holds({"n": n})), None)) is not None:
        return Refutation(n, True, _METHOD)
    if goal.start < first:
        why.append(Step(f"The claim is true for `{goal.start} <= n < {first}`.", "evaluation"))
    return by_way_of(Goal(goal.claim, first, goal.attempt), claim, why)


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        return _settled(goal)
    except InputError as reason:
        raise Unproved(str(reason)) from None
