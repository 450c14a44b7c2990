"""Bounds on a Yule mean that has no closed form, from a linear bound on its rule.

Suppose f(T) <= c (f(L) + f(R)) on every tree, as `2^height(T)` is with c = 2. Then the mean y obeys
y(n) <= 2c (y(1) + ... + y(n - 1))/(n - 1). With equality, the solutions are the multiples of
binomial(n + 2c - 2, 2c - 1). So the exact means up to any size bound all the later ones, and the
more of them are taken the sharper is the bound. A lower bound goes the same way.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from combinatorics.counting.models import YULE
from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal, simplest
from combinatorics.indices.fold import Fold, N, reading
from combinatorics.indices.lowering import define, lowered
from combinatorics.language import (
    TRUE,
    Aggregate,
    Constant,
    Node,
    Relation,
    Variable,
    compared,
    compiled,
    parsed,
    substituted,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined
from proofs.core.warrants import BY_EVALUATION, DEFINITION, Rule
from proofs.provers.closed_forms import prover as closed_forms
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import fold_of
from proofs.provers.shared.plain_values import PlainValues, first_failure, plain_value

LINEAR_MAJORANT = Rule(
    "linear bound on a Yule mean",
    "Let `f(T) <= c*(f(L) + f(R))` on all trees but the leaf, with a whole number `2*c >= 1`. If "
    "the Yule means up to `N` leaves add up to `K*binomial(N + 2*c - 1, 2*c)`, then the mean is at "
    "most `K*binomial(n + 2*c - 2, 2*c - 1)` for `n > N`, by induction. Likewise with `>=`.",
)
_METHOD = "a linear recurrence for a bound"
_EXACT = (1, 4, 8, 11, 13)  # leaves, up to which the exact means are taken
_DOUBLED_FACTORS = range(1, 9)  # the values of 2c, each tried on the samples


def _fold_of_mean(node: Node) -> Fold | None:
    if isinstance(asked := node.function, Question):
        is_mean = (asked.what, asked.model, node.args) == ("mean", YULE, (N,))
        return asked.fold if is_mean else None
    match node:
        case Aggregate("mean", "ranked", tree, term, condition, (size,)):
            if condition == TRUE and size == N and term.names == {tree}:
                return fold_of(substituted(term, {tree: Variable("T")}))
    return None


def prove(goal: Goal) -> Outcome:
    match goal.claim:
        case Relation(("<=" | "<" | ">=" | ">" as sign,), (mean, bound)) if not goal.trees:
            if (fold := _fold_of_mean(mean)) and goal.start >= 1:
                try:
                    return _bounded(goal, fold, mean, sign, bound)
                except budget.OutOfTime:
                    raise
                except InputError as reason:
                    raise Unproved(str(reason)) from None
    raise Unproved("it is no bound on a Yule mean")


def _rules(fold: Fold, sign: str) -> Iterator[tuple[int, Node]]:
    """2c, with the claim that bounds the rule by c; the sharpest first."""
    sides = define(Fold("sides"), "0 if n == 1 else f(L) + f(R)", f=fold)
    for doubled in _DOUBLED_FACTORS if sign == "<=" else reversed(_DOUBLED_FACTORS):
        multiple = Constant(simplest(Fraction(doubled, 2))) * reading(sides, "T")
        yield doubled, compared(reading(fold, "T"), sign, multiple)


def _bounded(goal: Goal, fold: Fold, mean: Node, sign: str, bound: Node) -> Outcome:
    weak = sign[0] + "="
    found = next((pair for pair in _rules(fold, weak) if samples.seems_true(pair[1], 2)), None)
    if found is None:
        raise Unproved("the rule of the index has no linear bound")
    (doubled, rule), plain = found, PlainValues()
    growth = parsed(f"binomial(n + {doubled - 2}, {doubled - 1})", "n")

    def comparison(last: int, total: Fraction) -> Node:
        factor = simplest(total / math.comb(last + doubled - 1, doubled))
        return compared(Constant(factor) * growth, sign, bound)

    code = compiled(lowered(mean))

    def is_enough(last: int) -> bool:
        """By the fast evaluator, which only chooses the number of exact means."""
        means = [code({"n": n}) for n in range(1, last + 1)]
        if not all(isinstance(x, int | Fraction) for x in means):
            return False
        later = Goal(
            comparison(last, Fraction(sum(means))), max(last + 1, goal.start), goal.attempt
        )
        return isinstance(closed_forms.prove(later), Argument)

    if (last := next(filter(is_enough, _EXACT), None)) is None:
        raise Unproved("the linear bound on the rule is too weak")
    lemma = goal.lemma(rule, 2)
    total = Fraction(sum(plain_value(mean, {"n": n}, plain) for n in range(1, last + 1)))
    if failure := first_failure(goal.claim, range(goal.start, last + 1), plain):
        return Refutation(failure.n, True, _METHOD)
    later = comparison(last, total)
    index = written(fold.body if fold.finishes else reading(fold, "T"))
    opening = f"Let `sides(T)` be the sum of the values of `{index}` on `L` and on `R`."
    exact = f"The means up to `n == {last}` add up to `{decimal(total)}`"
    exact += ", and the claim is true that far." if goal.start <= last else "."
    conclusion = f"So `{written(compared(mean, weak, later.args[0]))}` for `n > {last}`."
    steps = [Step(exact, BY_EVALUATION), Step(conclusion, LINEAR_MAJORANT)]
    ending = goal.lemma(later, max(last + 1, goal.start))
    return combined((_METHOD,), [Step(opening, DEFINITION), lemma, *steps, ending])
