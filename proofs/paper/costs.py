"""Propositions 6 and 10: one pass from the leaves up computes an index in O(n) steps.

The model is the usual one, with unit costs: a step is a visit to a vertex, or an operation or
comparison on two numbers. Steps are not declared but counted, while the algorithm runs on
numbers that keep a tally.
"""

import operator
from collections.abc import Callable

from combinatorics.indices.fold import Fold, toll_of
from combinatorics.trees.tree import Tree
from proofs.library.identities import NB_FAMILY
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import Quantity, World

_Operator = Callable[["_Metered", "_Metered | int"], "_Metered"]


def _counted(apply: Callable[[int, int], int]) -> tuple[_Operator, _Operator]:
    def step(x: "_Metered | int", y: "_Metered | int", tally: list[str]) -> "_Metered":
        tally.append(apply.__name__)
        return _Metered(apply(*(z.number if isinstance(z, _Metered) else z for z in (x, y))), tally)

    return (lambda x, y: step(x, y, x.tally)), (lambda y, x: step(x, y, y.tally))


class _Metered:
    """A number, or a symbol for one, that notes each operation. It has no other operations."""

    def __init__(self, number: int, tally: list[str]) -> None:
        self.number, self.tally = number, tally

    __add__, __radd__ = _counted(operator.add)
    __sub__, __rsub__ = _counted(operator.sub)
    __mul__, __rmul__ = _counted(operator.mul)
    __lt__, __gt__ = _counted(operator.lt)

    def __bool__(self) -> bool:
        return bool(self.number)


def _visit(one: tuple[int, ...], other: tuple[int, ...], index: Fold) -> tuple[int, ...]:
    """(leaves, value, steps) of a tree from those of its subtrees, which need not be in order."""
    tally = ["visit"]
    a, x, b, y = (_Metered(number, tally) for number in (*one[:2], *other[:2]))
    leaves, value = a + b, x + y + (toll_of(index)(b, a) if a < b else toll_of(index)(a, b))
    return leaves.number, value.number, one[2] + other[2] + len(tally)


def _computed_in_linear_time(w: World, I: Quantity, T: Tree) -> Truth:
    leaves, value, steps = w.fold(T, {"size": 1, "value": 0, "steps": 1}, _visit, I.index)
    return leaves == T.leaves and value == I(T) and steps <= 7 * T.leaves - 6


@fact(I=NB_FAMILY)
def nb_and_the_deltas_take_linear_time(w: World, I: Quantity, T: Tree) -> Truth:
    """One pass from the leaves up finds `n` and `I(T)` in at most `7*n - 6` steps. A step is a
    visit to a vertex, or an operation or comparison on two numbers."""
    return _computed_in_linear_time(w, I, T)


@nb_and_the_deltas_take_linear_time.proof(induction="T")
def _(w: World, I: Quantity, T: Tree) -> Hints:
    yield from (hypothesis(I, child) for child in T.children)


@fact()
def na_takes_linear_time(w: World, T: Tree) -> Truth:
    """One pass from the leaves up finds `n` and `na(T)` in at most `7*n - 6` steps. A step is a
    visit to a vertex, or an operation or comparison on two numbers."""
    return _computed_in_linear_time(w, w.na, T)


@na_takes_linear_time.proof(induction="T")
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)
