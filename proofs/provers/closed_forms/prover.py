"""Claims on n alone whose parts have closed forms: moments, counts, harmonic numbers, factorials.

Each comparison in such a claim has one answer for all large n of a residue class. The smaller n are
then checked one by one. In `mean_yule_sackin(n) >= n` the difference of the sides is
`2*n*harmonic(n) - 3*n`, which is positive from n = 3 on; that leaves n = 1 and n = 2.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from combinatorics.algebra.closed_forms.eventual_signs import eventual_sign
from combinatorics.algebra.closed_forms.forms import Form, M
from combinatorics.algebra.errors import Underivable
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    RELATIONS,
    Defined,
    Function,
    Node,
    compiled,
    linear_node,
    own_meaning,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined
from proofs.core.warrants import BY_ALGEBRA
from proofs.provers.closed_forms.derivation_rules import EVENTUAL_SIGN, steps_of
from proofs.provers.closed_forms.first_terms import FirstTerms
from sequences.derived.closed_forms.closed_moments import WithMoments
from sequences.derived.closed_forms.form_nodes import form_text
from sequences.derived.closed_forms.formula_reader import Forms, with_a_period
from sequences.derived.closed_forms.solving import FirstOrderReader

_METHOD = "closed forms"
_ONE_BY_ONE = 3000  # values of n
SIGNS = {1: "positive", -1: "negative"}


def residue_class(period: int, r: int) -> str:
    """The opening of a sentence on n = period m + r."""
    return f"For `n == {written(linear_node(period, 'm', r))}`"


def is_worth_a_step(left: Node, right: Node) -> bool:
    """A comparison such as `n % 2 == 0` or `n > 3` only tells the cases of a claim apart."""
    parts = [part for side in (left, right) for part in side.walk()]
    return len(parts) > 4 or any(part.function or part.bound for part in parts)


class _Comparing(FirstOrderReader):
    """A reader that keeps a step for each comparison of the claim itself."""

    def __init__(self, context: WithMoments, claim: Node, period: int) -> None:
        super().__init__(context)
        self.steps: list[Step] = []
        self._claim, self._period = claim, period

    def truth_on(self, r: int) -> bool:
        self._r, self._values = r, {"n": M * self._period + r}
        return self.truth(self._claim, self._values)

    def compare(self, left: Node, sign: str, right: Node, values: Forms) -> bool:
        sides = self.form(left, values), self.form(right, values)
        found = self.sign(sides[0] - sides[1])
        if values is self._values and is_worth_a_step(left, right):
            self.steps.append(self._step(*sides))
        return bool(RELATIONS[sign](found, 0))

    def _step(self, left: Form, right: Form) -> Step:
        m = "n" if self._period == 1 else "m"
        opening = "For large `n`" if self._period == 1 else residue_class(self._period, self._r)
        if left == right:
            return Step(f"{opening} both sides are `{form_text(left, m)}`.", BY_ALGEBRA)
        sign, first = eventual_sign(left - right)
        text = (
            f"{opening} the difference of `{form_text(left, m)}` and `{form_text(right, m)}` is "
            f"`{form_text(left - right, m)}`, which is {SIGNS[sign]} for `{m} >= {first}`."
        )
        return Step(text, EVENTUAL_SIGN)


def _for_large_n(
    claim: Node, context: WithMoments, period: int
) -> tuple[list[bool], int, list[Step]]:
    """The truth on each residue class, the n from which it stays so, and the comparisons."""
    reader = _Comparing(context, claim, period)
    truths = [reader.truth_on(r) for r in range(period)]
    return truths, period * reader.first, reader.steps


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        return _settled(goal)
    except budget.OutOfTime:
        raise
    except (InputError, Underivable) as reason:
        raise Unproved(str(reason)) from None


def _settled(goal: Goal) -> Outcome:
    plain = FirstTerms()
    context, claim = WithMoments(plain.number), lowered(goal.claim)

    def by_formula(function: Function, args: tuple[Any, ...]) -> Rational | None:
        if not _has_formula(context, function, args):
            return None
        return context.value(context.formulas[function][0], {"n": args[0]})

    plain.derived = by_formula
    truths, first, comparisons = with_a_period(partial(_for_large_n, claim, context))
    first = max(first, goal.start)
    holds = _quickly(claim, context)
    if first + len(truths) - goal.start > _ONE_BY_ONE:
        if all(truths):
            raise Stuck(
                f"Closed forms show `{written(goal.claim)}` for `n >= {first}`. That leaves too "
                "many smaller `n` to check."
            )
        return _late(holds, goal.start, first + (truths.index(False) - first) % len(truths))
    sizes = range(goal.start, first + len(truths))
    if (n := next((n for n in sizes if not holds(n)), None)) is not None:
        return Refutation(n, True, _METHOD)
    if not all(truths):
        raise AssertionError("a claim denies its closed form: a bug in treeblocks")
    sizes = range(goal.start, first)
    if failure := plain.failure(goal.claim, sizes, _METHOD):
        return failure
    hence = Step(f"So the claim is defined and true for `n >= {first}`.", BY_ALGEBRA)
    return combined(
        (_METHOD,), [*steps_of(context.notes), *comparisons, hence, *plain.steps(sizes)]
    )


def _has_formula(context: WithMoments, function: Function, args: tuple[Any, ...]) -> bool:
    if function not in context.formulas or not isinstance(args[0], int):
        return False
    return args[0] >= context.formulas[function][1] and all(x == args[0] for x in args)


def _quickly(claim: Node, context: WithMoments) -> Callable[[int], bool]:
    """The claim by the fast evaluator and the closed forms. It only looks for a failure."""

    def meaning(function: Function) -> Callable[..., Any]:
        if type(function) is Defined and not function.is_recursive:
            body = compiled(function.node, meaning)
            return lambda *args: body(dict(zip(function.parameters, args, strict=True)))
        if function not in context.formulas:
            return own_meaning(function)
        closed = compiled(context.formulas[function][0])
        return lambda *args: (
            closed({"n": args[0]}) if _has_formula(context, function, args) else function(*args)
        )

    code = compiled(claim, meaning)
    return lambda n: bool(code({"n": n}))


def _late(holds: Callable[[int], bool], low: int, high: int) -> Refutation:
    """From a failure at `high`, by bisection to one that follows a success."""
    try:
        if holds(high):
            raise AssertionError("a claim denies its closed form: a bug in treeblocks")
    except budget.OutOfTime:
        raise
    except LimitError:
        return Refutation(high, False, "the leading terms of closed forms")
    if not holds(low):
        return Refutation(low, True, _METHOD)
    while (middle := (low + high) // 2) > low:
        low, high = (middle, high) if holds(middle) else (low, middle)
    return Refutation(high, False, _METHOD)
