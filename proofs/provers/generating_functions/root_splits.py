"""A user's recurrence with a sum over the splits, as the sum or mean of an index over all trees.

Let the rule of an index be f(T) = c*f(L)*f(R) + d*(f(L) + f(R)) + e. Then the sum of f over the
trees with n leaves is a sum over the sizes k and n - k of the subtrees. The coefficients c, d and e
may be any formulas in the sizes, such as the e = a - b of Colless's index, for which no generating
function is derived. The user's rule is compared with that sum term by term, with k and n - k taken
together. So the two sequences obey the same recurrence, and are equal by induction.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ONE, ZERO, Form, M
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.models import SETS, SHAPES, UNIFORM, YULE, Model
from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.indices.fold import Fold, N, reading
from combinatorics.language import (
    TRUE,
    Aggregate,
    Call,
    Conditional,
    Constant,
    Defined,
    Indicator,
    Node,
    Relation,
    Variable,
    affine,
    call,
    compared,
    conjuncts,
    joined,
    parsed,
    polynomial,
    substituted,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import BY_ALGEBRA, BY_EVALUATION, INDUCTION, Rule
from proofs.provers.shared.plain_values import PlainValues, plain_value
from sequences.derived.closed_forms.formula_reader import with_a_period
from sequences.derived.terms.marked_triangles import offset_from
from sequences.derived.terms.reader import DerivedSequenceReader, RuleBeingRead
from sequences.derived.terms.summing import pieces, sequence_reader
from sequences.derived.terms.term_products import DerivedSequence
from sequences.derived.terms.tree_aggregates import WEIGHTS
from sequences.derived.terms.workspace import Scaled, Workspace
from sequences.known.vocabulary import SHAPES as NUMBER_OF_SHAPES

ROOT_SPLIT = Rule(
    "sum over the root splits",
    "A plane tree is a pair of plane trees, and a shape is an unordered pair of shapes. Under the "
    "Yule model each size of the left subtree has the same chance. So if an index has the rule "
    "`c*f(L)*f(R) + d*(f(L) + f(R)) + e`, where `c`, `d` and `e` depend only on the two sizes, its "
    "sum or mean is a sum over these sizes, of that rule at the sums or means for them. For shapes "
    "the joins of a shape with itself are added apart, and either `c` is 0 or the index is 0 or 1, "
    "so that no sum of squares is needed.",
)
_METHOD = "a sum over the root splits"
# The plain evaluator, which is slow, takes each base case.
_MOST_BASE_CASES = 100
K, _ZERO, _ONE = Variable("k"), Constant(0), Constant(1)


class _Total(NamedTuple):
    """The sum of a `fold` over the trees with `size` leaves in a `model`, times `scale`.

    Under the Yule model that sum is the mean. If it `is_count`, each tree on which the fold is not
    0 adds 1.
    """

    fold: Fold
    is_count: bool
    model: Model
    scale: Node
    size: Node


def _total(node: Node) -> _Total | None:
    mean_scales = {YULE: _ONE, UNIFORM: parsed("1/catalan(n - 1)", "n")}
    match node:
        case Call(_, (size,), Question(what="mean", fold=fold, model=model)) if (
            model in mean_scales
        ):
            return _Total(fold, False, model, mean_scales[model], size)
        case Aggregate("sum" | "count" as operation, over, tree, term, condition, (size,)) if (
            node.function
        ):
            index = term
            if operation == "count" and isinstance(condition, Relation):
                index = condition.sides[0]
                condition = TRUE if condition == compared(index, "!=", _ZERO) else condition
            if condition == TRUE and isinstance(index.function, Fold):
                if index.args == (Variable(tree),):
                    scale = parsed(WEIGHTS[over], "n")
                    return _Total(index.function, operation == "count", SETS[over], scale, size)
    return None


def _coefficients(total: _Total) -> tuple[Node, Node, Node]:
    """The c, d and e of the rule, as formulas in a, b and n.

    The rule for a count is `f(L) != 0 and f(R) != 0 and c`.
    """
    fold = total.fold
    sides = [reading(fold, side) for side in "LR"]
    found = None if fold.finishes or not fold.is_formula else polynomial(fold.join, sides)
    if total.is_count:
        tests = [compared(side, "!=", _ZERO) for side in sides]
        parts = conjuncts(fold.join.operand) if isinstance(fold.join, Indicator) else []
        others = Indicator(joined("and", (part for part in parts if part not in tests)))
        found = {(0, 1): others} if all(test in parts for test in tests) else None
    if found is None or not set(found) <= {(), (0,), (1,), (0, 1)}:
        raise Unproved("the rule of the index is not c*f(L)*f(R) + d*(f(L) + f(R)) + e")
    is_in_sizes = all(x.names <= {"a", "b", "n"} for x in found.values())
    needs_squares = total.model == SHAPES and (0, 1) in found and not total.is_count
    if found.get((0,)) != found.get((1,)) or not is_in_sizes or needs_squares:
        raise Unproved("the rule of the index needs more than the sizes of the subtrees")
    return found.get((0, 1), _ZERO), found.get((0,), _ZERO), found.get((), _ZERO)


def _products(*terms: tuple[Node, ...]) -> Node:
    kept = ([x for x in factors if x != _ONE] for factors in terms if _ZERO not in factors)
    return joined("+", (joined("*", factors, _ONE) for factors in kept), _ZERO)


def _by_splits(total: _Total, sequence: Defined, offset: int) -> Node:
    """The value at n leaves, in the terms of the sequence: term i is for i + `offset` leaves."""
    trees: dict[Model, Node] = {YULE: _ONE, UNIFORM: parsed("catalan(n - 1)", "n")}
    count = trees.get(total.model) or call(NUMBER_OF_SHAPES, N)
    value: Node = call(sequence, N - Constant(offset) if offset else N)
    value = value if total.scale == _ONE else value / total.scale

    def at(size: Node) -> list[Node]:
        return [substituted(x, {"n": size}) for x in (value, count)]

    (x, p), (y, q) = at(K), at(N - K)
    sizes = {
        name: parsed(f"{end}(k, n - k)", "n", "k") for name, end in (("a", "max"), ("b", "min"))
    }
    c, d, e = (substituted(part, sizes) for part in _coefficients(total))
    term = _products((c, x, y), (d, x, q), (d, p, y), (e, p, q))
    whole: Node = Aggregate("sum", "range", K.name, term, TRUE, (_ONE, N))
    if total.model == YULE:
        whole = whole / parsed("n - 1", "n")
    if total.model == SHAPES:
        twins = _products((c, x), (Constant(2), d, x), (e, p))
        twins = substituted(twins, {K.name: parsed("n//2", "n")})
        whole = whole + Conditional(parsed("n % 2 == 0", "n"), twins, _ZERO)
        whole = whole / 2
    return _products((total.scale, whole))


def prove(goal: Goal) -> Outcome:
    claim = goal.claim
    if isinstance(claim, Relation) and claim.signs == ("==",) and not goal.trees:
        for own, other in (claim.sides, claim.sides[::-1]):
            sequence = own.function
            if isinstance(sequence, Defined) and sequence.is_recursive and own.args == (N,):
                if total := _total(other):
                    try:
                        return _by_induction(goal, sequence, total)
                    except budget.OutOfTime:
                        raise
                    except (InputError, Underivable) as reason:
                        raise Unproved(str(reason)) from None
    raise Unproved("it compares no recurrence with a total over all trees")


def _by_induction(goal: Goal, sequence: Defined, total: _Total) -> Outcome:
    offset, plain = offset_from(total.size, "n"), PlainValues()
    expected = _by_splits(total, sequence, offset)
    end = with_a_period(partial(_agree_from, sequence, expected, offset, plain))
    if goal.start + offset < 1 or end > _MOST_BASE_CASES:
        raise Unproved("the recurrence takes its final form too late")
    own = call(sequence, N - Constant(offset) if offset else N)
    cases = [(goal.claim, 1 - offset), *((compared(own, "==", expected), n) for n in range(2, end))]
    if not all(plain_value(claim, {"n": n}, plain) for claim, n in cases):
        raise Unproved("the first terms do not obey the sum over the splits")
    steps = [
        Step(
            "Let `n >= 2`. If the claim is true for fewer leaves, the total for `n` leaves "
            f"is `{written(expected)}`.",
            ROOT_SPLIT,
        ),
        Step(
            f"For `n >= {end}` so is `{written(own)}`, by its definition: the terms for `k` and "
            "`n - k` add up to the same on both sides, but for a few whose differences cancel.",
            BY_ALGEBRA,
        ),
        Step(
            f"That is true for `2 <= n < {end}` too, and the claim is true for the leaf.",
            BY_EVALUATION,
        ),
        Step("So the claim is true for every number of leaves.", INDUCTION),
    ]
    return combined((_METHOD,), steps)


def _agree_from(
    sequence: Defined, expected: Node, offset: int, plain: PlainValues, period: int
) -> int:
    """The number of leaves from which the rule of the sequence is the expected one."""
    workspace = Workspace(plain.value)
    workspace.sequences[sequence] = Scaled(DerivedSequence(sequence.name), 1 - offset)
    workspace.being_defined.append(sequence)
    reader = sequence_reader(workspace)
    for n in (M * period + r for r in range(period)):
        reader.defining = RuleBeingRead(sequence, n - offset)
        values = {sequence.parameters[0]: n - offset}
        own = _linear_in_sums(reader, reader.branch(sequence.node, values), values, offset, n)
        if _difference(reader, own, _linear_in_sums(reader, expected, {"n": n}, 0, n), n) != 0:
            raise Unproved("the recurrence is not the sum over the splits")
    return max(period * reader.first, 2)


class _Sums(NamedTuple):
    """`rest`, plus multiples of sums, whose variable is k less `shift`."""

    rest: Form
    sums: list[tuple[Form, Aggregate]]
    values: dict[str, Form]
    shift: int


def _linear_in_sums(
    reader: DerivedSequenceReader, node: Node, values: dict[str, Form], shift: int, n: Form
) -> _Sums:
    """Each sum is stretched to 1 <= k < n, with its range as a condition."""
    sums = list(dict.fromkeys(x for x in node.walk() if isinstance(x, Aggregate)))
    if not (rule := affine(node, sums)):
        raise Unproved("the recurrence is not linear in its sums")
    found = []
    for i, total in enumerate(sums):
        if total.operation != "sum" or total.over != "range" or len(total.bounds) > 2:
            raise Unproved("the recurrence has more than plain sums")
        if i not in rule.factors or total.variable in values:
            raise Unproved("the recurrence has a sum inside another")
        low, stop = (_ZERO, *total.bounds)[-2:]
        reader.natural(reader.form(low, values) + shift - ONE)
        reader.natural(n - reader.form(stop, values) - shift)
        index = Variable(total.variable)
        inside = joined(
            "and", [compared(low, "<=", index), compared(index, "<", stop), total.condition]
        )
        found.append((reader.form(rule.factors[i], values), replace(total, condition=inside)))
    return _Sums(reader.form(rule.rest, values), found, values, shift)


def _difference(reader: DerivedSequenceReader, one: _Sums, other: _Sums, n: Form) -> Form:
    def term(inner: DerivedSequenceReader, side: _Sums, k: Form) -> Form:
        found = ZERO
        for factor, total in side.sums:
            node = Conditional(total.condition, total.term, _ZERO)
            found += inner.form(node, {**side.values, total.variable: k - side.shift}) * factor
        return found

    def pair(inner: DerivedSequenceReader, k: Form) -> Form:
        return sum((term(inner, one, x) - term(inner, other, x) for x in (k, n - k)), ZERO) / 2

    total = one.rest - other.rest
    for low, high, form in pieces(reader, pair, ONE, n - 1):
        if low != high and form != 0:
            raise Unproved("the recurrence is not the sum over the splits")
        total += form
    return total
