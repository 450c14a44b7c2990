"""An extreme value, perhaps under a condition, is a bound together with a tree that attains it.

For n >= 4, the greatest Sackin index among the trees other than the caterpillar is one less than
the caterpillar's. To show that, prove the bound for all of them. Then find a *witness*, a tree that
attains it: here the caterpillar whose lowest four leaves form two cherries.

Witnesses are built from *special trees*. Such a tree is given by one rule, which says for each n
how many of n leaves lie in the smaller subtree: 1 for the caterpillar, `n//2` for mb(n).
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from combinatorics.counting.optima.extremes import shortcut
from combinatorics.counting.questions import Question
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.optima import Reason
from combinatorics.language import (
    TRUE,
    Aggregate,
    Call,
    Constant,
    Function,
    Node,
    Relation,
    Variable,
    call,
    compared,
    conjuncts,
    joined,
    shifted,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined, methods
from proofs.provers.reductions.extremes.extreme_values import EXTREME_VALUE, named_optima
from proofs.provers.reductions.subgoals import first_cases, lemma, premise_and_rest, under
from proofs.provers.shared import samples
from proofs.provers.shared.syntax_checks import has_aggregate
from proofs.provers.shared.tree_formulas import (
    CATERPILLAR,
    KINDS,
    MB,
    T,
    TreeByRule,
    at_a_join,
    folds_in,
    index_on,
    is_defined,
)

# A witness may serve only from some size on. The claim is then evaluated at the sizes below.
_SET_ASIDE = 4  # such sizes, at most
_LAST_EVALUATED = 10  # leaves


class _Extreme(NamedTuple):
    """The "min" or "max" of a term in T and n, over the trees that meet a condition."""

    operation: str
    term: Node
    condition: Node


class _Witness(NamedTuple):
    """The special tree of a `kind`; or that with n - b leaves, joined to a caterpillar with b."""

    kind: Function
    b: int = 0

    def said_of(self, statement: Node) -> Node:
        """A statement about T as one about this tree."""
        if not self.b:
            return substituted(statement, {"T": call(self.kind, N)})
        a, b = shifted(N, -self.b), Constant(self.b)
        parts = {"L": call(self.kind, a), "R": call(CATERPILLAR, b), "a": a, "b": b}
        return substituted(at_a_join(statement), parts)

    def __str__(self) -> str:
        if not self.b:
            return f"`{self.kind.name}(n)`"
        return f"the join of `{self.kind.name}(n - {self.b})` and `caterpillar({self.b})`"


@cache
def _witnesses() -> list[_Witness]:
    """The special trees, caterpillars grown on a small tree, and joins at the root.

    The rule `2 if n == 4 else 1` splits four leaves evenly, and takes one leaf off any other size.
    """
    grown = [
        TreeByRule(f"caterpillar_on_{size}_split_{b}", f"{b} if n == {size} else 1")
        for size in range(4, 9)
        for b in range(2, size // 2 + 1)
    ]
    for size in (6, 8):
        rule = f"min(2, n//2) if n <= {size} else 1"
        grown.append(TreeByRule(f"caterpillar_on_{size // 2}_cherries", rule))
    grown.append(TreeByRule("caterpillar_on_balanced_8", "n//2 if n <= 8 else 1"))
    joins = [_Witness(kind, b) for kind in (CATERPILLAR, MB, grown[0]) for b in (1, 2, 3)]
    return [*map(_Witness, (*KINDS, *grown)), *joins]


def _has_general_optimum(fold: Fold, sign: int) -> bool:
    optimum = shortcut(fold.total, sign, trust=False)
    return optimum is not None and optimum.grounds is not Reason.INDUCTION


def _as_extreme(node: Node, sign: str, bound: Node) -> _Extreme | None:
    """The extreme value on the left of `node sign bound`, if this method is to treat it.

    A plain `min_I(n)` can also be replaced by its value on an optimal tree (`extreme_values`). That
    is preferred if such a tree is known without an induction; or, for an inequality, if a named
    tree seems optimal. Otherwise an induction is needed, and the bound is its hypothesis.
    """
    match node:
        case Aggregate("min" | "max", bounds=(Variable("n"),)) if node.answerer:
            if node.variable != "n" and not has_aggregate(node.term):
                parts = (substituted(x, {node.variable: T}) for x in (node.term, node.condition))
                return _Extreme(node.operation, *parts)
        case Call(meaning=Question(optimum="min" | "max") as asked, arguments=(Variable("n"),)):
            if not folds_in(bound) and not _has_general_optimum(asked.fold, asked.sign):
                if sign == "==" or not named_optima(asked):
                    return _Extreme(asked.topic.name, index_on(asked.fold), TRUE)
    return None


def sides_of_a_bound(operation: str, term: Node, sign: str, bound: Node) -> tuple[Node, Node]:
    """What every term must meet, and what one of them must, if their "min" or "max" is to."""
    for_all = (">=", ">") if operation == "min" else ("<=", "<")
    if sign in for_all:
        return compared(term, sign, bound), TRUE
    every = compared(term, for_all[0], bound) if sign == "==" else is_defined(term)
    return every, compared(term, sign, bound)


def _candidates(premise: Node, wanted: Node, start: int) -> Iterator[tuple[_Witness, Node, int]]:
    """The witnesses that seem to do, each with its statement and the n from which that holds."""
    for later in range(start, max(min(start + _SET_ASIDE, _LAST_EVALUATED), start) + 1):
        for witness in _witnesses():
            statement = under(premise, witness.said_of(wanted))
            if "T" not in statement.names and later >= 2 * witness.b:
                if samples.seems_true(statement, later):
                    yield witness, statement, later


def prove(goal: Goal) -> Outcome:
    premise, claim = premise_and_rest(goal.claim)
    if not isinstance(claim, Relation) or goal.trees or goal.start < 1 or claim.signs == ("!=",):
        raise Unproved("it bounds no extreme value")
    (sign,), (side, bound) = claim.signs, claim.sides
    if has_aggregate(bound) or not (extreme := _as_extreme(side, sign, bound)):
        raise Unproved("it bounds no extreme value")
    of_all, of_one = sides_of_a_bound(extreme.operation, extreme.term, sign, bound)
    of_all = under(premise, under(extreme.condition, of_all))
    wanted = joined("and", conjuncts(extreme.condition) + conjuncts(of_one))
    if not samples.seems_true(of_all, goal.start):
        raise Unproved("its bound fails on a sample")
    if not (found := next(_candidates(premise, wanted, goal.start), None)):
        raise Unproved("no tree that is built from the special trees attains its bound")
    witness, statement, start = found
    proofs = [lemma(goal, of_all)]
    if wanted == TRUE:
        last = Step(f"So `{written(claim)}`.", EXTREME_VALUE)
    else:
        proofs.append(lemma(goal, statement, start))
        last = Step(f"So `{written(claim)}`, with {witness} as a witness.", EXTREME_VALUE)
    definitions = [witness.kind.definition()] if isinstance(witness.kind, TreeByRule) else []
    return combined(methods(proofs), [*first_cases(goal, start), *definitions, *proofs, last])
