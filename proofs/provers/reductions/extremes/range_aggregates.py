"""Turn a count, minimum or maximum over a range into a claim about the second variable k.

`sum(f(i) + f(n - i) < f(n) for i in range(1, n)) == 0` says that `f(k) + f(n - k) >= f(n)` for all
k from 1 to n - 1. A minimum equals a bound if all terms obey the bound, and one of them attains it.
"""

from collections.abc import Iterator

from combinatorics.language import (
    TRUE,
    Aggregate,
    Constant,
    Indicator,
    Node,
    Relation,
    Variable,
    conjuncts,
    joined,
    negated,
    shifted,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined, methods
from proofs.core.warrants import NO_EXCEPTION
from proofs.provers.reductions.extremes.attained_bounds import sides_of_a_bound
from proofs.provers.reductions.extremes.extreme_values import EXTREME_VALUE
from proofs.provers.reductions.subgoals import lemma, premise_and_rest, under
from proofs.provers.shared import samples
from proofs.provers.shared.syntax_checks import has_aggregate, is_whole
from proofs.provers.shared.tree_formulas import implies, template

_K = Variable("k")
_MIDDLES = ("n//2", "(n + 1)//2", "2^floor_log2(n - 1)", "n - 2^floor_log2(n - 1)")


def ends_of(aggregate: Aggregate) -> tuple[Node, Node] | None:
    """The first and the last number of a range with step 1, if they are plainly whole numbers."""
    if aggregate.over != "range" or len(aggregate.bounds) > 2:
        return None
    first, end = (Constant(0), *aggregate.bounds)[-2:]
    return (first, shifted(end, -1)) if is_whole(first) and is_whole(end) else None


def _without_exception(goal: Goal, claim: Node) -> Outcome:
    if isinstance(outcome := goal.settle(claim), Refutation):
        return outcome._replace(k=None)
    step = Step(f"The claim says that `{written(claim)}`, for every `k`.", NO_EXCEPTION)
    return combined(outcome.methods, [step, outcome])


def _witnesses(first: Node, last: Node) -> Iterator[Node]:
    yield from (first, last, *map(template, _MIDDLES))
    yield from (shifted(template(middle), -1) for middle in _MIDDLES)


def prove(goal: Goal) -> Outcome:
    premise, claim = premise_and_rest(goal.claim)
    if not isinstance(claim, Relation) or goal.trees:
        raise Unproved("it says nothing of all numbers in a range")
    (sign,), (aggregate, bound) = claim.signs, claim.sides
    if not isinstance(aggregate, Aggregate) or not (ends := ends_of(aggregate)):
        raise Unproved("it says nothing of all numbers in a range")
    term, condition = (substituted(x, {aggregate.variable: _K}) for x in aggregate.args[:2])
    in_range = template("k >= x and k <= y", x=ends[0], y=ends[1])

    def for_all(statement: Node) -> Node:
        return under(premise, implies(in_range, statement))

    match aggregate.operation, term, sign, bound:
        case "count", _, "==" | "<=", Constant(0):
            return _without_exception(goal, for_all(negated(condition)))
        case "sum", Indicator(exception), "==" | "<=", Constant(0):
            return _without_exception(goal, for_all(under(condition, negated(exception))))
    if aggregate.operation not in ("min", "max") or sign == "!=" or has_aggregate(bound):
        raise Unproved("it says nothing of all numbers in a range")
    of_all, of_one = sides_of_a_bound(aggregate.operation, term, sign, bound)
    wanted = joined("and", [in_range, *conjuncts(condition), *conjuncts(of_one)], TRUE)
    for witness in _witnesses(*ends):
        if samples.seems_true(
            statement := under(premise, substituted(wanted, {"k": witness})), goal.start
        ):
            proofs = [lemma(goal, for_all(under(condition, of_all))), lemma(goal, statement)]
            end = f"So `{written(claim)}`, with `k == {written(witness)}` as a witness."
            return combined(methods(proofs), [*proofs, Step(end, EXTREME_VALUE)])
    raise Unproved("no simple number in the range attains its bound")
