"""A recurrence with a minimum or a maximum over the splits gives the optimum of a fold.

If f(1) = 0 and f(n) = min(f(i) + f(n - i) + n for i in range(1, n)), then f(n) is the least sum of
the tolls n over the trees with n leaves. Exchange arguments and induction at the root can find that
optimum. This works both ways: a sequence that is *defined* so is replaced by the optimum, and a
claim that a sequence *obeys* such a recurrence follows if it equals the optimum.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.cones import X, Y, uncut
from combinatorics.counting.optima.toll_signs import form
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import A, B, Fold, N, reading
from combinatorics.indices.invariants import invariants, ranges_at_a_split
from combinatorics.indices.lowering import lowered, sum_of
from combinatorics.language import (
    FUNCTIONS,
    TRUE,
    Aggregate,
    Call,
    Conditional,
    Constant,
    Defined,
    Function,
    Indicator,
    Node,
    Relation,
    Variable,
    call,
    collected,
    compared,
    linear_combination,
    linear_terms,
    reached,
    replaced,
    rewritten,
    shifted,
    substituted,
    trend,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import BY_EVALUATION, Rule
from proofs.provers.reductions.extremes.range_aggregates import ends_of
from proofs.provers.reductions.subgoals import (
    Reasons,
    defined_on_all_trees,
    first_cases,
    from_later_start,
    lemma,
)
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import normal, sequence_of
from proofs.provers.shared.plain_values import PlainValues, plain_value
from proofs.provers.shared.syntax_checks import has_aggregate, is_at_least
from proofs.provers.shared.tree_formulas import template
from proofs.provers.tree_induction.recursive_sequences import is_recursive_sequence

OPTIMAL_SUBTREES = Rule(
    "optimal subtrees",
    "If the rule of a fold never falls as its value on a subtree rises, then its least value at "
    "`n` leaves is the least, over the splits of `n`, of the rule applied to the least values at "
    "`a` and `b` leaves; and likewise for the greatest. This recurrence and the first values fix "
    "it.",
)
_I = Variable("#i")
# First values of a recurrence, and first cases of a claim: the slow plain evaluator checks both.
_MOST_FIRST_VALUES, _SET_ASIDE = 8, 3
# The sizes that one part of the split runs through, and which of a and b that makes it.
_PARTS = (("1", "n - 1", (A, B)), ("1", "n//2", (B,)), ("(n + 1)//2", "n - 1", (A,)))


class _OptimumRecurrence(NamedTuple):
    """g(n) = end(term for i from first to last), where g(n) is the `sequence` at n - shift.

    In the term, the variables x and y stand for g(i) and g(n - i).
    """

    sequence: Function
    shift: int
    end: str
    term: Node
    first: Node
    last: Node


def _linear(node: Node) -> tuple[Rational, Rational, int] | None:
    """The factors of i and n in a formula, and its whole constant, if it has no other terms."""
    factors = {term: c for c, term in collected(linear_terms(node))}
    of_i, of_n, constant = (factors.pop(key, 0) for key in (_I, N, None))
    is_plain = all(term in (_I, N, None) for _, term in linear_terms(node))
    return (of_i, of_n, int(constant)) if is_plain and constant % 1 == 0 else None


def _with_shifted_variables(node: Node, by: dict[str, int]) -> Node:
    """With each of these variables raised by a constant, and the linear parts tidied."""

    def tidied(part: Node) -> Node:
        linear = _linear(part)
        return linear_combination(zip(linear, (_I, N, None), strict=True)) if linear else part

    return rewritten(substituted(node, {x: shifted(Variable(x), c) for x, c in by.items()}), tidied)


def _as_recurrence(left: Node, right: Node) -> tuple[_OptimumRecurrence, int] | None:
    """`left == right` as a recurrence, with the number of leaves that it speaks of, less n."""
    terms = linear_terms(right)
    extremes = [(c, x) for c, x in terms if isinstance(x, Aggregate)]
    if not isinstance(left, Call) or not left.meaning or len(left.args) != 1 or len(extremes) != 1:
        return None
    ((factor, extreme),), sequence = extremes, left.meaning
    ends = ends_of(extreme)
    if extreme.operation not in ("min", "max") or extreme.condition != TRUE or not ends:
        return None
    inner = substituted(extreme.term, {extreme.variable: _I})
    term = linear_combination((c, inner if x is extreme else x) for c, x in terms)
    calls = {part: _linear(part.args[0]) for part in term.walk() if part.function is sequence}
    by_slopes = {x[:2]: (part, x[2]) for part, x in calls.items() if x}
    whole = _linear(left.args[0])
    if len(calls) != 2 or by_slopes.keys() != {(1, 0), (-1, 1)} or not whole or whole[:2] != (0, 1):
        return None
    (at_i, beyond_i), (at_rest, beyond_rest) = by_slopes[1, 0], by_slopes[-1, 1]
    term = replaced(replaced(term, at_i, Variable("x")), at_rest, Variable("y"))
    if has_aggregate(term) or sequence in reached(term.functions()) or factor < 0:
        return None
    shift = whole[2] - beyond_i - beyond_rest  # makes the two arguments add up to the third
    by = {"n": -whole[2] - shift, _I.name: -beyond_i - shift}
    first, last = (_with_shifted_variables(shifted(end, beyond_i + shift), by) for end in ends)
    recurrence = _OptimumRecurrence(
        sequence, shift, extreme.operation, _with_shifted_variables(term, by), first, last
    )
    return recurrence, whole[2] + shift


def _best_of(end: str, formulas: list[Node]) -> Node:
    """The least or greatest of one or two formulas; the first, if they are plainly equal."""
    sizes = {"a": X + 1, "b": Y + 1, "n": X + Y + 2}
    gap = uncut(lambda: form(formulas[0], sizes) - form(formulas[-1], sizes))
    if len(formulas) == 1 or (gap is not None and gap.signs() == {0}):
        return formulas[0]
    return call(FUNCTIONS[end], *formulas)


class _FoldOfRecurrence:
    """The fold of a recurrence. Its optimum, plus `per_leaf` for each leaf, obeys the recurrence.

    `corrections` are added to the rule at the first few sizes, to give the right values there.
    """

    def __init__(
        self,
        recurrence: _OptimumRecurrence,
        parts: tuple[Variable, ...],
        leaf: Rational,
        corrections: dict[int, Rational],
    ) -> None:
        self._end, self.fold = recurrence.end, Fold(f"{recurrence.sequence.name}_fold")
        extra = [(c, Indicator(compared(N, "==", Constant(m)))) for m, c in corrections.items()]
        terms = linear_terms(recurrence.term)
        on_subtrees = [(c, x) for c, x in terms if x and x.names & {"x", "y"}]
        is_additive = sorted(on_subtrees, key=str) == [(1, Variable("x")), (1, Variable("y"))]
        self._per_leaf = leaf if is_additive else 0
        if is_additive:
            toll = linear_combination(term for term in terms if term not in on_subtrees)
            best = _best_of(self._end, [substituted(toll, {_I.name: part}) for part in parts])
            sum_of(self.fold, toll := linear_combination([(1, best), *extra]))
            self.definition = f"the sum of the tolls `{written(toll)}`"
        else:
            best = _best_of(self._end, [self._rule(recurrence.term, part) for part in parts])
            rule = linear_combination([(1, best), *extra])
            self.fold.define(Conditional(template("n == 1"), Constant(leaf), rule), lowered)
            self.definition = f"the fold `{written(self.fold.body)}`"

    def _rule(self, term: Node, part: Variable) -> Node:
        x, y = (reading(self.fold, tree) for tree in ("LR" if part == A else "RL"))
        return substituted(term, {_I.name: part, "x": x, "y": y})

    def at(self, size: Node) -> Node:
        optimum = sequence_of(self._end, self.fold, size)
        return linear_combination([(1, optimum), (self._per_leaf, size)])

    def is_monotone(self) -> bool:
        ranges = ranges_at_a_split(invariants((self.fold,)))
        trends = (trend(self.fold.join, reading(self.fold, tree), ranges) for tree in "LR")
        return all(found is not None and found.sign >= 0 for found in trends)


def _parts_of_the_range(
    recurrence: _OptimumRecurrence, leaves: int
) -> tuple[Node, tuple[Variable, ...]]:
    """The statement that i runs through one part of each split, and which parts these are."""
    for first, last, parts in _PARTS:
        ends = template(f"x == {first} and y == {last}", x=recurrence.first, y=recurrence.last)
        if samples.seems_true(ends, leaves):
            return ends, parts
    raise Unproved("its minimum or maximum does not run through the splits")


def _as_optimum(
    goal: Goal, recurrence: _OptimumRecurrence, leaves: int
) -> tuple[_FoldOfRecurrence, Reasons]:
    """A fold whose optimum has the sequence's values below so many `leaves`, and from there on
    obeys its recurrence; with the proof of that."""
    ends, parts = _parts_of_the_range(recurrence, leaves)
    if leaves > _MOST_FIRST_VALUES:
        raise Unproved("its recurrence starts too late")
    plain, corrections = PlainValues(), dict[int, Rational]()

    def rational(node: Node) -> Rational:
        if not isinstance(value := plain_value(node, {}, plain), int | Fraction):
            raise Unproved("its first values are not rational")
        return value

    values = [
        rational(call(recurrence.sequence, Constant(m - recurrence.shift)))
        for m in range(1, leaves)
    ]
    optimum = _FoldOfRecurrence(recurrence, parts, values[0], corrections)
    for size, value in enumerate(values, 1):
        if correction := value - rational(optimum.at(Constant(size))):
            corrections[size] = correction
            optimum = _FoldOfRecurrence(recurrence, parts, values[0], corrections)
    if not optimum.is_monotone():
        raise Unproved("its recurrence is not seen to rise with the earlier values")
    at_n = call(recurrence.sequence, shifted(N, -recurrence.shift))
    agreement = written(compared(at_n, "==", optimum.at(N)))
    opening = (
        f"Let `{optimum.fold.name}` be {optimum.definition}. For `n >= {leaves}`, "
        f"`{written(optimum.at(N))}` obeys the recurrence that is stated for `{written(at_n)}`, "
        f"in which one part of the split runs from `{written(recurrence.first)}` to "
        f"`{written(recurrence.last)}`."
    )
    queries = goal.lemma(ends, leaves).queries
    return optimum, [
        Step(opening, OPTIMAL_SUBTREES, queries),
        defined_on_all_trees(goal, optimum.fold),
        Step(f"For `n < {leaves}` we have `{agreement}`.", BY_EVALUATION),
    ]


def _defining_recurrences(claim: Node) -> Iterator[tuple[_OptimumRecurrence, int]]:
    """Those of the claim's sequences, each with the number of leaves from which it is in force."""
    for sequence in claim.functions():
        if isinstance(sequence, Defined) and is_recursive_sequence(sequence):
            body = substituted(sequence.body, {sequence.parameters[0]: N})
            for start in range(_MOST_FIRST_VALUES) if has_aggregate(body) else ():
                found = _as_recurrence(call(sequence, N), normal(body, start))
                if found and start + found[1] >= 2:
                    yield found[0], start + found[1]
                    break


def _with_definition_replaced(goal: Goal, recurrence: _OptimumRecurrence, leaves: int) -> Outcome:
    sequence, shift = recurrence.sequence, recurrence.shift
    sizes = [
        shifted(part.args[0], shift) for part in goal.claim.walk() if part.function is sequence
    ]
    starts = range(goal.start, goal.start + _SET_ASIDE + 1)
    fitting = [x for x in starts if all(is_at_least(1, size, x) for size in sizes)]
    if not fitting or any("n" in part.bound for part in goal.claim.walk()):
        raise Unproved("its sequence is not plainly used at numbers of leaves")
    optimum, why = _as_optimum(goal, recurrence, leaves)

    def as_optimum(node: Node) -> Node:
        return optimum.at(shifted(node.args[0], shift)) if node.function is sequence else node

    same = written(compared(call(sequence, N), "==", optimum.at(shifted(N, shift))))
    why.append(Step(f"So `{same}` for all `n >= {1 - shift}`.", OPTIMAL_SUBTREES))
    return from_later_start(goal, fitting[0], rewritten(goal.claim, as_optimum), why)


def _obeyed(goal: Goal, recurrence: _OptimumRecurrence, beyond_n: int) -> Outcome:
    start = max(goal.start, 2 - beyond_n)
    optimum, why = _as_optimum(goal, recurrence, start + beyond_n)
    at_n = call(recurrence.sequence, shifted(N, -recurrence.shift))
    proof = lemma(goal, compared(at_n, "==", optimum.at(N)), 1)
    end = Step(f"So `{recurrence.sequence.name}` obeys the recurrence too.", OPTIMAL_SUBTREES)
    return combined(proof.methods, [*first_cases(goal, start), *why, proof, end])


def prove(goal: Goal) -> Outcome:
    for recurrence, leaves in _defining_recurrences(goal.claim):
        return _with_definition_replaced(goal, recurrence, leaves)
    if isinstance(claim := goal.claim, Relation) and claim.signs == ("==",) and not goal.trees:
        for left, right in (claim.sides, claim.sides[::-1]):
            if not goal.has_k and (found := _as_recurrence(left, right)):
                return _obeyed(goal, *found)
    raise Unproved("it has no recurrence with a minimum or maximum over the splits")
