"""Run a formula on symbols: closed forms, rational functions or series.

The interpreter knows what all such readings share. It evaluates the operands that the evaluator
does and no others, so `1/0 if false else 2` has a form, and `0*(1/0)` has none. It serves where
each statement has one truth; a reading in which a truth varies needs both branches of an `if`.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Generic, Literal, Protocol, Self, TypeVar

from combinatorics.exact.scalar import Rational
from combinatorics.language.nodes import (
    Arithmetic,
    Boolean,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    compared,
)


class _Negatable(Protocol):
    def __neg__(self) -> Self: ...


V = TypeVar("V", bound=_Negatable)
Wanted = Literal["number", "statement"]
FIELD_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Interpreter(ABC, Generic[V]):
    """A subclass extends `form` by the calls and sums that it knows. All else is refused."""

    @abstractmethod
    def number(self, value: Rational) -> V: ...

    @abstractmethod
    def refusal(self, node: Node, wanted: Wanted) -> Exception:
        """What to raise for a node that cannot be read."""

    @abstractmethod
    def arithmetic(self, sign: str, x: V, y: V) -> V:
        """It must raise where the result may be undefined."""

    def compare(self, left: Node, sign: str, right: Node, values: Mapping[str, V]) -> bool:
        raise self.refusal(compared(left, sign, right), "statement")

    def truth(self, node: Node, values: Mapping[str, V]) -> bool:
        match node:
            case Boolean(value):
                return value
            case Not(operand):
                return not self.truth(operand, values)
            case Connective("and", left, right):
                return self.truth(left, values) and self.truth(right, values)
            case Connective("or", left, right):
                return self.truth(left, values) or self.truth(right, values)
            case Connective("implies", left, right):
                return not self.truth(left, values) or self.truth(right, values)
            case Connective("iff", left, right):
                return self.truth(left, values) == self.truth(right, values)
            case Relation(signs, sides):
                pairs = zip(sides, signs, sides[1:], strict=False)
                return all(self.compare(x, sign, y, values) for x, sign, y in pairs)
        raise self.refusal(node, "statement")

    def branch(self, node: Node, values: Mapping[str, V]) -> Node:
        """The case of a formula that is taken."""
        while isinstance(node, Conditional):
            node = node.then if self.truth(node.condition, values) else node.otherwise
        return node

    def form(self, node: Node, values: Mapping[str, V]) -> V:
        """The value of a formula whose variables have these values."""
        match node:
            case Variable(name) if name in values:
                return values[name]
            case Constant(value):
                return self.number(value)
            case Arithmetic(sign, left, right):
                return self.arithmetic(sign, self.form(left, values), self.form(right, values))
            case Negative(operand):
                return -self.form(operand, values)
            case Indicator(operand):
                return self.number(int(self.truth(operand, values)))
            case Conditional():
                return self.form(self.branch(node, values), values)
        raise self.refusal(node, "number")
