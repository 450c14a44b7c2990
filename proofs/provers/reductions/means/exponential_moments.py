"""Bound the Yule mean of an index like the height, through the mean of 2 to its power.

If I(T) <= 1 + max(I(L), I(R)), then 2^I(T) <= 2*(2^I(L) + 2^I(R)). In the Yule model one subtree
has 1, 2, ..., n - 1 leaves with equal chances, so this bounds the mean of 2^I by a cubic polynomial
in n. By Jensen's inequality the mean of I is then at most 3*log2(n) plus a constant.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from combinatorics.counting.models import YULE
from combinatorics.counting.questions import Topic, question
from combinatorics.indices.fold import Fold, N, reading
from combinatorics.language import (
    Arithmetic,
    Call,
    Constant,
    Node,
    Variable,
    call,
    compared,
    linear_combination,
    replaced,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import BY_EVALUATION, BY_Z3, Rule
from proofs.provers.reductions.means.linearity import questions_in
from proofs.provers.reductions.subgoals import defined_on_all_trees, first_cases, lemma
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.monotonicity import MONOTONICITY, direction
from proofs.provers.shared.normal_form import fold_of
from proofs.provers.shared.plain_values import PlainValues, plain_value
from proofs.provers.shared.tree_formulas import index_on, template
from proofs.provers.tree_induction import links
from proofs.provers.tree_induction.base_cases import BASE
from proofs.provers.tree_induction.obligations import script

EXPONENTIAL_MOMENT = Rule(
    "exponential moment",
    "Let `I(T) <= d + max(I(L), I(R))` on all trees with more than `m` leaves, let `K == 2^(d + "
    "1)`, and let `M(n)` be the Yule mean of `2^I(T)`. One subtree has each size below `n` with "
    "the same chance, so `M(n)` is at most `K/(n - 1)` times the sum of the earlier terms. If the "
    "sum up to `m` is at most `C*binomial(m + K - 1, K)`, then by induction `M(n) <= C*binomial(n "
    "+ K - 2, K - 1) <= C*n^(K - 1)` for `n > m`. By Jensen's inequality, the mean of `I` is at "
    "most `log2(M(n))`.",
)
_EXACT_UP_TO = (BASE, 11)  # leaves; more of them give a better constant
_GRID = 100  # the constant is rounded up to this


def _step_bound(fold: Fold) -> tuple[int, Step]:
    """The least d with I(T) <= d + max(I(L), I(R)) beyond the base cases, and the proof."""
    for d in (0, 1, 2):
        greater = template("max(x, y)", x=reading(fold, "L"), y=reading(fold, "R"))
        bound = compared(index_on(fold), "<=", linear_combination([(d, None), (1, greater)]))
        query = script(Lemma(bound), [], [], 1).refuting()
        answer, asked = links.ask(written(bound), query, "unsat", links.EFFORT)
        if answer == "unsat":
            return d, Step(f"For `n > {BASE}`, its rule gives `{written(bound)}`.", BY_Z3, (asked,))
    raise Unproved(f"{fold.name} may grow too quickly from the subtrees to the tree")


def _bounded_means(goal: Goal) -> Iterator[tuple[Node, Fold, bool]]:
    """The Yule means for which an upper bound will do; the I; and whether it is that of 2^I."""
    for part, asked in questions_in(goal.claim, goal.start):
        if (asked.what, asked.model, part.args[-1]) == ("mean", YULE, N):
            if (found := direction(goal.claim, part, goal.start)) and found.sign < 0:
                match asked.fold.body:
                    case Arithmetic("^", Constant(2), Call(_, (Variable("T"),), Fold() as fold)):
                        yield part, fold, True
                    case _ if not asked.fold.finishes and not asked.fold.toll:
                        yield part, asked.fold, False


def _least_exponent(value: Fraction) -> int:
    """The least whole e with value <= 2^e."""
    start = value.numerator.bit_length() - value.denominator.bit_length() - 1
    return next(e for e in range(start, start + 4) if value <= Fraction(2) ** e)


def _by_moment(goal: Goal, mean: Node, fold: Fold, is_power: bool) -> Outcome:
    d, step_bound = _step_bound(fold)
    K, power = 2 ** (d + 1), fold_of(2 ** index_on(fold))
    moment, plain = call(question(Topic("mean"), power, YULE, False), N), PlainValues()
    for last in _EXACT_UP_TO:
        total = sum(plain_value(moment, {"n": n}, plain) for n in range(1, last + 1))
        C = Fraction(math.ceil(total * _GRID / Fraction(math.comb(last + K - 1, K))), _GRID)
        if is_power:
            bound = linear_combination([(C, template(f"binomial(n + {K - 2}, {K - 1})"))])
        else:
            bound = linear_combination([(K - 1, template("log2(n)")), (_least_exponent(C), None)])
        claim, start = replaced(goal.claim, mean, bound), max(goal.start, last + 1)
        if samples.seems_true(claim, start):
            proof = lemma(goal, claim, start)
            first_terms = (
                f"The Yule means of `{written(power.body)}` up to `n == {last}` add up to "
                f"`{written(Constant(total))} <= {C}*binomial({last + K - 1}, {K})`."
            )
            steps = [
                defined_on_all_trees(goal, power),
                step_bound,
                Step(first_terms, BY_EVALUATION),
                Step(
                    f"So `{written(compared(mean, '<=', bound))}` for `n > {last}`.",
                    EXPONENTIAL_MOMENT,
                ),
                Step(f"So it is enough to show `{written(claim)}`.", MONOTONICITY),
            ]
            methods = "an exponential moment", *proof.methods
            return combined(methods, [*first_cases(goal, start), *steps, proof])
    raise Unproved("the bound from an exponential moment is too weak")


def prove(goal: Goal) -> Outcome:
    for found in _bounded_means(goal) if not goal.trees else ():
        return _by_moment(goal, *found)
    raise Unproved("it bounds no Yule mean from above")
