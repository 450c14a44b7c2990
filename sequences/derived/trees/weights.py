"""The indices that a sum over trees adds up, as polynomials in their values on the subtrees.

These need not be bounded. It is enough that each rule is linear in either subtree, and that the
states of the subtrees decide its comparisons. Sackin's index is `x + y + u + v`, where the subtrees
have the values x and y and the sizes u and v.
"""

from collections.abc import Mapping

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import A, B, Fold, N, carried, reading, readings
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import (
    FIELD_OPERATIONS,
    Arithmetic,
    Conditional,
    Constant,
    Negative,
    Node,
    polynomial,
    primitive,
)
from combinatorics.language.analysis.derived_operations import derived
from sequences.derived.trees.finite_states import States, TreeState, Undecided, leaf_of, rule_of
from sequences.derived.trees.range_arithmetic import RangeEvaluator, Values

# Each lower power of an index needs a series of its own, in every state.
_HIGHEST_POWER = 8


def _operands(node: Node) -> tuple[tuple[Node, ...], tuple[Node, ...]]:
    """The parts in which a formula is a polynomial, and those that must be one number on a state.

    The same part may be of both kinds, as in x/x.
    """
    match node:
        case Arithmetic("+" | "-" | "*") | Negative():
            return node.args, ()
        case Arithmetic("/", left, right):
            return (left,), (right,)
        case Arithmetic("^", left, Constant(int(k))) if 0 <= k <= _HIGHEST_POWER:
            return (left,), ()
        case Conditional(condition, then, otherwise):
            return (then, otherwise), (condition,)
    return (), (node,)


def _is_linear(fold: Fold) -> bool:
    own = polynomial(rule_of(fold), [reading(fold, side) for side in "LR"])
    return own is not None and set(own) <= {(), (0,), (1,), (0, 1)}


class Weights:
    """The `folds` of a term that are added up, and those that must be `bounded` by the states.

    A polynomial has the size of one subtree and its folds, and then the same of the other.
    """

    def __init__(self, term: Node) -> None:
        self.term, self.bounded = term, list[Fold]()
        added: list[Fold] = []
        parts = [term]
        for node in parts:
            if isinstance(fold := node.function, Fold) and _is_linear(fold):
                if fold not in added:
                    added.append(fold)
                    parts.append(rule_of(fold))
            else:
                operands, numbers = _operands(node)
                parts += operands
                self.bounded += [fold for fold, _ in readings(*numbers)]
        self.folds = [fold for fold in carried(added) if fold in added]
        self.width = len(self.folds) + 1
        self.ring = fmpq_mpoly_ctx.get(("w", 2 * self.width), "lex")

    @property
    def formulas(self) -> list[Node]:
        return [self.term, *map(rule_of, self.folds)]

    @property
    def leaves(self) -> list[Rational]:
        values = (RangeEvaluator(1).number(leaf_of(fold)).exact for fold in self.folds)
        return [value or 0 for value in values]

    def _of_tree(
        self, size: Node, tree: str, state: TreeState, side: int
    ) -> dict[Node, fmpq_mpoly]:
        first, *others = self.ring.gens()[side * self.width : (side + 1) * self.width]
        if (exact := state.size.exact) is not None:
            first = self.ring.constant(to_flint(exact))
        return {size: first} | {
            reading(f, tree): x for f, x in zip(self.folds, others, strict=True)
        }

    def at_split(
        self, states: States, p: TreeState, q: TreeState, p_is_left: bool, values: Values
    ) -> tuple[fmpq_mpoly, ...]:
        """Each fold on the join, with p as the first subtree of the polynomial."""
        if not self.folds:
            return ()
        first, second = ((A, "L"), (B, "R")) if p_is_left else ((B, "R"), (A, "L"))
        symbols = self._of_tree(*first, p, 0) | self._of_tree(*second, q, 1)
        symbols[N] = symbols[A] + symbols[B]
        for fold in self.folds:
            symbols[reading(fold, "T")] = self._read(rule_of(fold), symbols, values, states)
        return tuple(symbols[reading(fold, "T")] for fold in self.folds)

    def of_state(self, states: States, state: TreeState) -> fmpq_mpoly:
        """The term on the trees of a state, in the variables of the first subtree."""
        symbols = self._of_tree(SIZE, TREE, state, 0)
        return self._read(self.term, symbols, states.values(state), states)

    def swapped(self, x: fmpq_mpoly) -> fmpq_mpoly:
        generators = self.ring.gens()
        return x.compose(*generators[self.width :], *generators[: self.width])

    def _read(
        self, node: Node, symbols: Mapping[Node, fmpq_mpoly], values: Values, states: States
    ) -> fmpq_mpoly:
        def read(part: Node) -> fmpq_mpoly:
            return self._read(part, symbols, values, states)

        def number(part: Node) -> Rational:
            if (exact := states.evaluator.value(part, values).exact) is None:
                raise Undecided("the term is not a polynomial in sizes and indices on each state")
            return exact

        if node in symbols:
            return symbols[node]
        match node:
            case Arithmetic("+" | "-" | "*" as sign, left, right):
                result: fmpq_mpoly = FIELD_OPERATIONS[sign](read(left), read(right))
                return result
            case Negative(operand):
                return -read(operand)
            case Arithmetic("/", left, right) if divisor := number(right):
                return read(left) / to_flint(divisor)
            case Arithmetic("^", left, Constant(int(k))) if 0 <= k <= _HIGHEST_POWER:
                return read(left) ** k
            case Conditional(condition, then, otherwise):
                return read(then if number(condition) else otherwise)
        if primitive(node) == "binomial" and (product := derived(node)):
            return read(product)
        return self.ring.constant(to_flint(number(node)))
