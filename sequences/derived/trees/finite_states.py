"""The states of a condition on trees: ranges for the size and for the indices that it reads.

Each quantity is known exactly while it is small, and beyond a cap only as "at least the cap". For
`pitchforks(T) == 0` the size is 1, 2, 3 or at least 4, and the index is 0, 1 or at least 2. The
rules of the indices are evaluated on these ranges, so the state of a join follows from the states
of its subtrees, for trees of every size. No tree is ever looked at.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from combinatorics.algebra.errors import Underivable
from combinatorics.errors import InputError
from combinatorics.indices.fold import TWINS, A, B, Fold, N, carried, reading, readings
from combinatorics.indices.lowering import ANY_SIZE, SIZE, TREE, is_special
from combinatorics.language import (
    TRUE,
    Arithmetic,
    Call,
    Constant,
    Node,
    Relation,
    Variable,
    in_brackets,
    linear_node,
    rewritten,
    signed_sum,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.trees.range_arithmetic import Range, RangeEvaluator, Values, hull
from sequences.derived.trees.slopes import from_slopes, slopes_in

Quantity = Fold | None  # None is the size
_SIZE_VARIABLES = (A, B, N, SIZE)
# The period multiplies the number of states, once for the size and once for each index.
_LONGEST_PERIOD = 12
_FINEST = 10**6  # denominator of a value in a state


class TreeState(NamedTuple):
    size: Range
    indices: tuple[Range, ...]


class Undecided(Underivable):
    """The ranges are too coarse for the condition. Higher caps may do."""


def rule_of(fold: Fold) -> Node:
    """Its rule at a split. The smaller part of a caterpillar is a function that is always 1."""
    if fold is not is_special("caterpillar"):
        return fold.join
    return rewritten(
        fold.join, lambda x: Constant(1) if isinstance(x, Call) and x.arguments == (N,) else x
    )


def leaf_of(fold: Fold) -> object:
    try:
        return fold.leaf
    except InputError as reason:
        raise Underivable(str(reason)) from None


def _knowing_the_size(node: Node) -> Node:
    """`T == caterpillar(n)` asks whether T has as many leaves as it has."""
    if node.function is ANY_SIZE and node.args == (SIZE,):
        return SIZE
    return TRUE if node == Relation(("==",), (SIZE, SIZE)) else node


def _quantities(node: Node) -> set[Quantity]:
    found: set[Quantity] = {fold for fold, _ in readings(node)}
    return found | {None} if any(x in _SIZE_VARIABLES for x in node.walk()) else found


def _numbers_in(node: Node) -> Iterator[int]:
    """The sizes of its parts that have no variables, rounded down."""
    if node.names:
        yield from (number for part in node.args for number in _numbers_in(part))
    elif (value := RangeEvaluator(1).value(node, {}).exact) is not None:
        yield abs(value.numerator) // value.denominator


class States:
    """The states for a `condition`, which also tell the `folds`. The comparisons in the formulas
    `beside` them are to be decided too. A higher `fineness`, up to 2, raises the caps."""

    def __init__(
        self, condition: Node, folds: Sequence[Fold], beside: Sequence[Node], fineness: int
    ) -> None:
        condition = rewritten(condition, _knowing_the_size)
        self.folds = carried([*(fold for fold, _ in readings(condition)), *folds])
        # The formulas beside the condition read the indices themselves, not their excesses.
        self.slopes = {f: s for f, s in slopes_in(condition).items() if f not in carried(folds)}
        self.condition = from_slopes(condition, self.slopes)
        self._rules = [
            from_slopes(rule_of(fold), self.slopes, self.slopes.get(fold, 0)) for fold in self.folds
        ]
        formulas = [self.condition, *self._rules, *beside]
        self._caps = self._caps_for(formulas, fineness)
        modulus, self._periodic = self._periods(formulas)
        self.evaluator = RangeEvaluator(modulus)
        self._inputs = [
            [x for x in dict.fromkeys(rule.walk()) if _is_input(x)] for rule in self._rules
        ]
        self._known: dict[tuple[int, tuple[Range, ...]], Range] = {}

    def _caps_for(self, formulas: list[Node], fineness: int) -> dict[Quantity, int]:
        """One more than the greatest number that a quantity is compared with."""
        caps: dict[Quantity, int] = dict.fromkeys([None, *self.folds], 2)
        for node in (part for formula in formulas for part in formula.walk()):
            if isinstance(node, Relation):
                numbers = list(_numbers_in(node))
                for quantity in _quantities(node) & set(caps):
                    caps[quantity] = max(caps[quantity], max(numbers, default=0) + 1)
        if fineness:
            caps = dict.fromkeys(caps, max(caps.values()) * fineness)
            caps[None] += 2
        return caps

    def _periods(self, formulas: list[Node]) -> tuple[int, set[Quantity]]:
        """The modulus, and the quantities whose residues are kept."""
        modulus, periodic = 1, set[Quantity]()
        for node in (part for formula in formulas for part in formula.walk()):
            match node:
                case Arithmetic("%", left, Constant(divisor)) if isinstance(divisor, int):
                    if 0 < math.lcm(modulus, divisor) <= _LONGEST_PERIOD:
                        modulus = math.lcm(modulus, divisor)
                        periodic |= _quantities(left)
        for _ in self.folds:
            for fold, rule in zip(self.folds, self._rules, strict=True):
                periodic |= _quantities(rule) if fold in periodic else set()
        return modulus, periodic

    def _capped(self, quantity: Quantity, x: Range) -> Range:
        cap = self._caps[quantity]
        if x.exact is not None and -cap < x.exact < cap:
            if x.exact.denominator > _FINEST:
                raise Underivable("an index takes ever finer fractions")
            return x
        low = -math.inf if x.low <= -cap else min(x.low, cap)
        high = math.inf if x.high >= cap else max(x.high, -cap)
        keeps_residue = quantity in self._periodic or self.evaluator.modulus == 1
        return Range(low, high, x.residue if keeps_residue else None)

    @property
    def leaf(self) -> TreeState:
        number, values = self.evaluator.number, []
        for fold in self.folds:
            value = number(leaf_of(fold)).low - self.slopes.get(fold, 0)
            values.append(self._capped(fold, number(value)))
        return TreeState(number(1), tuple(values))

    def splits(
        self, p: TreeState, q: TreeState, twins: bool | None
    ) -> Iterator[tuple[bool, Values]]:
        """The ranges at a join, for each way round that the subtrees may be: with True if p is L.

        `twins` tells whether the two are the same shape, if that is known.
        """
        number = self.evaluator.number
        same = hull(number(0), number(1)) if twins is None else number(twins)
        for p_is_left, (L, R) in ((True, (p, q)), (False, (q, p))):
            if L.size.high < R.size.low:
                continue
            values: dict[Node, Range] = {A: L.size, B: R.size, TWINS: same}
            values[N] = self.evaluator.value(A + B, values)
            for side, state in (("L", L), ("R", R)):
                values |= self._readings(state, side)
            for i, fold in enumerate(self.folds):
                values[reading(fold, "T")] = self._by_rule(i, values)
            yield p_is_left, values

    def _readings(self, state: TreeState, tree: str) -> dict[Node, Range]:
        return {reading(f, tree): x for f, x in zip(self.folds, state.indices, strict=True)}

    def _by_rule(self, i: int, values: Values) -> Range:
        key = i, tuple(values[x] for x in self._inputs[i])
        if key not in self._known:
            budget.check()
            self._known[key] = self.evaluator.value(self._rules[i], values)
        return self._known[key]

    def state_of(self, splits: Sequence[Values]) -> TreeState:
        """The state that holds the join, whichever of these it is."""

        def whole(quantity: Quantity, node: Node) -> Range:
            return self._capped(quantity, reduce(hull, (values[node] for values in splits)))

        return TreeState(whole(None, N), tuple(whole(f, reading(f, "T")) for f in self.folds))

    def values(self, state: TreeState) -> Mapping[Node, Range]:
        """For a formula in the whole tree."""
        return {SIZE: state.size, **self._readings(state, TREE)}

    def accepts(self, state: TreeState) -> bool:
        truth = self.evaluator.value(self.condition, self.values(state)).exact
        if truth is None:
            raise Undecided("no finite set of states was found that decides the condition")
        return bool(truth)

    def text(self, state: TreeState) -> str:
        modulus = self.evaluator.modulus
        parts = [state.size.text("n", modulus)]
        for fold, x in zip(self.folds, state.indices, strict=True):
            index = Call(fold.name, (Variable("T"),))
            node = signed_sum([index, linear_node(-self.slopes.get(fold, 0), "n")])
            parts.append(
                x.text(written(in_brackets(node) if fold in self.slopes else node), modulus)
            )
        return " and ".join(part for part in parts if part != "true")


def _is_input(node: Node) -> bool:
    return node in (A, B, N, TWINS) or (
        isinstance(node.function, Fold) and isinstance(node.args[0], Variable)
    )
