"""Claims on numbers of minima with 2^n + r leaves, by the polynomials of `near_powers`."""

from combinatorics.algebra.closed_forms.forms import M, power
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.questions import Topic
from combinatorics.errors import InputError
from combinatorics.indices.fold import N
from combinatorics.language import Constant, Node, replaced, shifted, substituted, written
from combinatorics.runtime.budget import OutOfTime
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, by_way_of
from proofs.core.warrants import BY_EVALUATION, Rule
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.two_regular import near_powers
from proofs.provers.two_regular.near_powers import derive
from sequences.derived.closed_forms.solving import FirstOrderReader
from sequences.names import asked

_METHOD = "a recurrence over the optimal splits"
SPLITS_NEAR_A_POWER = Rule(
    "minima near a power of two",
    "The minima with `n` leaves are counted split by split: `x*y` joins from `x` and `y` minima of "
    "two sizes, and `x*(x + 1)/2` from one size. If proved facts show that the optimal splits of "
    "`2^k + r` keep their distances from `2^(k - 1)` once `2^k >= 4*abs(r)`, they are read off a "
    "plain table at that `k`, and the count is a sum over `k` of counts with smaller `abs(r)`.",
)


def _polynomial(count: Node, name: str) -> tuple[Node, int, Argument]:
    """The polynomial in n, the n from which it is the count, and why."""
    size = (reader := FirstOrderReader()).form(count.args[0], {"n": M})
    offsets = {shift: (size - power(2, M + shift)).constant for shift in range(-8, 9)}
    shift, r = next(((s, r) for s, r in offsets.items() if r is not None), (0, None))
    if not isinstance(r, int):
        raise Unproved(f"{written(count)} is not taken near a power of two")
    found = derive(name, r)
    step = Step(
        f"For `k >= {near_powers.threshold(r)}` the optimal splits of "
        f"`{written(shifted(2**near_powers.K, r))}` are {near_powers.optimal_splits(name, r)}. "
        f"Summing the recurrence of the count over `k` gives `{found.claim}` "
        f"for `k >= {found.start}`.",
        SPLITS_NEAR_A_POWER,
        details=tuple(f"`{x.claim}` for `k >= {x.start}`" for x in near_powers.needed_for(name, r)),
    )
    k = N + Constant(shift) if shift else N
    value = substituted(found.right, {"k": k})
    return (
        value,
        max(found.start - shift, reader.first),
        Argument((_METHOD,), (step,), found.rests_on),
    )


def _settled(goal: Goal) -> Outcome:
    claim, first, why = goal.claim, goal.start, list[Step | Argument]()
    for part in dict.fromkeys(goal.claim.walk()):
        question = asked(part.function) if part.function and part.names == {"n"} else None
        # `derive` goes by the name, which a user may have given to another index.
        if question and question.topic == Topic("count", "min") and question.fold.is_built_in:
            value, start, argument = _polynomial(part, question.name)
            claim, first = replaced(claim, part, value), max(first, start)
            why.append(argument)
    if claim == goal.claim or first - goal.start > 64:
        raise Unproved("it has no count of minima near a power of two")
    if early := first_failure(goal.claim, range(goal.start, first)):
        return Refutation(early.n, True, _METHOD)
    if goal.start < first:
        why.append(Step(f"The claim is true for `{goal.start} <= n < {first}`.", BY_EVALUATION))
    return by_way_of(Goal(goal.claim, first, goal.attempt), claim, why)


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        return _settled(goal)
    except OutOfTime:
        raise
    except (InputError, Underivable) as reason:
        raise Unproved(str(reason)) from None
