"""Counts of the trees with an extreme value, where that value is a linear function of n, rounded.

The first terms of `max_cherries` suggest `n//2`. Once the other provers have shown that,
`count_max_cherries(n)` is the count of the shapes with `cherries(T) == n//2`. That condition has
finitely many states.
"""

from collections.abc import Iterator
from itertools import product

from combinatorics.algebra.errors import Underivable
from combinatorics.counting.questions import Aggregates, Question, Topic, TreeAggregate
from combinatorics.errors import InputError
from combinatorics.indices.fold import N, reading
from combinatorics.indices.lowering import SIZE, lowered
from combinatorics.language import (
    Aggregate,
    Conditional,
    Constant,
    Node,
    Variable,
    call,
    compared,
    linear_node,
    product_node,
    rewritten,
    substituted,
    unused_name,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import SUBSTITUTION
from proofs.provers.shared.normal_form import sequence_of
from sequences.derived.closed_forms.form_nodes import resolved_in_n
from sequences.derived.terms.tree_aggregates import automaton

# The line is only a guess, which is then proved. Each divisor gets two full periods of terms.
_SAMPLED, _DIVISORS = 12, (1, 2, 3, 4)


def _rounded_line(asked: Question) -> Node | None:
    """A formula (p n + q)//d that gives its first terms, perhaps but for the leaf."""
    try:
        first, *terms = (asked(n) for n in range(1, _SAMPLED + 1))
    except budget.OutOfTime:
        raise
    except InputError:
        return None
    if not all(isinstance(x, int) for x in (first, *terms)):
        return None
    for d, rest in product(_DIVISORS, range(max(_DIVISORS))):
        p = terms[d] - terms[0]
        q = d * terms[0] - 2 * p + rest
        if all(x == (p * n + q) // d for n, x in enumerate(terms, 2)):
            line = linear_node(p, "n", q)
            if d > 1:
                line //= d
            if first != (p + q) // d:
                is_first = compared(Variable("n"), "==", Constant(1))
                line = Conditional(is_first, product_node(first, []), line)
            return resolved_in_n(line)
    return None


def _counted(asked: Question, value: Node, size: Node) -> Aggregate:
    tree = unused_name("T", size.names)
    condition = compared(reading(asked.fold, tree), "==", substituted(value, {"n": size}))
    return Aggregate("count", "shapes", tree, Constant(1), condition, (size,), Aggregates(False))


def _is_finite(count: Aggregate) -> bool:
    function = lowered(count).function
    assert isinstance(function, TreeAggregate)
    condition = substituted(function.condition, dict.fromkeys(function.parameters, SIZE))
    try:
        return bool(automaton(condition, function.term, function.of_set))
    except Underivable:
        return False


def _extremes(claim: Node) -> Iterator[tuple[Question, Question]]:
    """Each question to replace, with the one whose formula that needs."""
    for node in claim.walk():
        asked = node.function
        if isinstance(asked, Question) and asked.what == "count":
            extreme = sequence_of(Topic("value", asked.end), asked.fold).function
            assert isinstance(extreme, Question)
            yield asked, extreme
        elif isinstance(node, Aggregate) and node.function:
            for inner in node.condition.walk():
                if isinstance(asked := inner.function, Question) and not asked.model:
                    if inner.args == node.bounds and asked.what == "value":
                        yield asked, asked


def prove(goal: Goal) -> Outcome:
    values: dict[Question, Node] = {}
    why: list[Step | Argument] = []
    for asked, extreme in dict.fromkeys(() if goal.trees else _extremes(goal.claim)):
        if (value := _rounded_line(extreme)) and _is_finite(_counted(asked, value, N)):
            values[asked] = value
            equation = compared(call(extreme, N), "==", value)
            why += [goal.lemma(equation, 1), Step(f"So `{written(equation)}`.", SUBSTITUTION)]
    if not values:
        raise Unproved("it counts no trees by an extreme value that is linear in n")

    def inside(node: Node, size: Node) -> Node:
        """The size of an aggregate is a number of leaves, so there the formula is defined too."""
        if isinstance(asked := node.function, Question) and asked in values:
            if node.args == (size,) and asked.what != "count":
                return substituted(values[asked], {"n": size})
        return node

    def rule(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked in values:
            if asked.what == "count":
                return _counted(asked, values[asked], node.args[0])
        if isinstance(node, Aggregate) and node.function:
            size = node.bounds[0]
            if not any(size.names & set(x.bound) for x in node.walk()):
                return node.with_args(
                    [node.term, rewritten(node.condition, lambda x: inside(x, size)), size]
                )
        return node

    return by_way_of(goal, rewritten(goal.claim, rule), why)
