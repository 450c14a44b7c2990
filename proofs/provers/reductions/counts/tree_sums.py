"""Find the counts and sums over trees in a claim, and weigh each shape by its copies in a set.

A shape has 2^s plane forms, if s of its inner vertices have two different subtrees. That s is
`symmetry_nodes(T)`, in spite of its name. So a count over `ordered(n)` is a sum over the shapes, in
which each has the weight `2^symmetry_nodes(T)`.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from combinatorics.counting.questions import Question, Topic
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import define
from combinatorics.language import (
    TRUE,
    Aggregate,
    Call,
    Constant,
    Node,
    collected,
    compared,
    linear_terms,
    shifted,
    substituted,
    written,
)
from proofs.core.argument import Step
from proofs.core.warrants import Rule
from proofs.provers.reductions.subgoals import unbound_parts
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import T, index_on, template
from sequences.known.vocabulary import SHAPES

COPIES = Rule(
    "copies of a shape",
    "A shape `T` has `2^symmetry_nodes(T)` plane forms, where `symmetry_nodes` counts the inner "
    "vertices whose two subtrees differ. By the orbit-stabiliser theorem, it has "
    "`factorial(n)/2^(n - 1)` times as many labellings. Each of these has one ranking for each "
    "order of the inner vertices in which a vertex comes before those below it, and the orders of "
    "two subtrees can be interleaved in `binomial(n - 2, b - 1)` ways.",
)
ONE = Constant(1)
PLANE_FORMS = "2^symmetry_nodes(T)"


class TreeSum(NamedTuple):
    """The `node` adds up a `term` over the trees T of a set that meet a `condition`.

    The trees have `size` leaves. In the term and the condition, n stands for that number.
    """

    node: Node
    over: str
    term: Node
    condition: Node
    size: Node


def offset_from_n(size: Node) -> int | None:
    """The c of a size n + c."""
    factors = {term: c for c, term in collected(linear_terms(size))}
    offset = factors.pop(None, 0)
    return int(offset) if factors == {N: 1} and offset % 1 == 0 else None


def _as_tree_sum(node: Node) -> TreeSum | None:
    match node:
        case Call(meaning=Question(what="count") as asked, arguments=(size,)):
            best = sequence_of(Topic("value", asked.end), asked.fold)
            return TreeSum(node, "shapes", ONE, compared(index_on(asked.fold), "==", best), size)
        case Call(meaning=function, arguments=(size,)) if function is SHAPES:
            return TreeSum(node, "shapes", ONE, TRUE, size)
        case Aggregate("count" | "sum", bounds=(size,)) if node.answerer and node.variable != "n":
            free = (node.term.names | node.condition.names) - {node.variable}
            offset = offset_from_n(size)
            if not free or (free == {"n"} and offset is not None):
                names = {node.variable: T, "n": shifted(N, -(offset or 0))}
                term, condition = (substituted(x, names) for x in (node.term, node.condition))
                return TreeSum(node, node.over, term, condition, size)
    return None


def tree_sums(claim: Node, start: int) -> Iterator[TreeSum]:
    """Those that lie inside no other aggregate, and whose sizes are plainly in range."""
    for part in dict.fromkeys(unbound_parts(claim)):
        if (found := _as_tree_sum(part)) and is_at_least(1, found.size, start):
            yield found


@cache
def branching_orders() -> Fold:
    """The number of orders of the inner vertices in which each comes before those below it."""
    return define(Fold("branching_orders"), "1 if n == 1 else binomial(n - 2, b - 1)*it(L)*it(R)")


def per_plane_form(over: str) -> Node:
    """How many trees of a set other than the shapes there are to each plane form of T."""
    labellings = template("factorial(n)/2^(n - 1)")
    rankings = template("x*y", x=labellings, y=index_on(branching_orders()))
    return {"ordered": ONE, "labelled": labellings, "ranked": rankings}[over]


def weight(over: str) -> Node:
    """How many trees of a set have the shape T."""
    if over in ("shapes", "ordered"):
        return template(PLANE_FORMS) if over == "ordered" else ONE
    return template(f"x*{PLANE_FORMS}", x=per_plane_form(over))


def weights_explained(sets: set[str]) -> list[Step]:
    """The steps that introduce the weights of these sets."""
    steps = []
    for over in sorted(sets - {"shapes"}):
        text = f"In `{over}(n)` there are `{written(weight(over))}` trees of the shape `T`"
        if over == "ranked":
            orders = branching_orders()
            text += f", where `{orders.name}(T)` is `{written(orders.body)}`"
        steps.append(Step(f"{text}.", COPIES))
    return steps
