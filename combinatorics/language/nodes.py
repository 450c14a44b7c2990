"""The syntax tree of a formula: one class for each kind of node.

`Node` is the union of these classes. Code that treats every kind ends its `match` with
`assert_never`, so that mypy names each place that a new kind must visit. Nodes are equal if they
say the same, wherever they stand in the text. Python's arithmetic operators build nodes, and
simplify nothing.

>>> twice = 2 * Variable("n")
>>> twice.names, twice.size
(frozenset({'n'}), 3)
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, Self, TypeAlias, cast

from combinatorics.errors import InputError
from combinatorics.language.callables import Function
from combinatorics.runtime import limits

Operation = Literal["count", "sum", "product", "min", "max", "mean", "variance"]
CONNECTIVES = ("not", "and", "or", "implies", "iff")


@dataclass(frozen=True, eq=False, kw_only=True)
class _Syntax:
    """What all kinds of node share. The node was read from `source[start:end]`."""

    source: str = field(default="", repr=False)
    start: int = field(default=0, repr=False)
    end: int = field(default=0, repr=False)

    @property
    def args(self) -> tuple["Node", ...]:
        """The nodes directly below this one."""
        return ()

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return self

    def with_args(self, args: Iterable["Node"]) -> Self:
        """The same kind of node, with other nodes below it."""
        node = self._rebuilt(tuple(args))
        limits.FORMULA_PARTS.enforce(max(node.size, 100 * node.depth), "the formula is too large")
        return node

    @property
    def function(self) -> Function | None:
        """The function that a resolved call stands for, or that answers an aggregate of trees."""
        return None

    @property
    def bound(self) -> tuple[str, ...]:
        """The variables that this node binds. They are in scope in its first `scope` args."""
        return ()

    @property
    def scope(self) -> int:
        return 0

    @cached_property
    def _content(self) -> tuple[object, ...]:
        return type(self), *(getattr(self, x.name) for x in fields(self) if not x.kw_only)

    @cached_property
    def _hash(self) -> int:
        return hash(self._content)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, _Syntax) and self._content == other._content)

    def __add__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("+", cast(Node, self), other)

    def __radd__(self, other: int | Fraction) -> "Arithmetic":
        return _arithmetic("+", other, cast(Node, self))

    def __sub__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("-", cast(Node, self), other)

    def __rsub__(self, other: int | Fraction) -> "Arithmetic":
        return _arithmetic("-", other, cast(Node, self))

    def __mul__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("*", cast(Node, self), other)

    def __rmul__(self, other: int | Fraction) -> "Arithmetic":
        return _arithmetic("*", other, cast(Node, self))

    def __truediv__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("/", cast(Node, self), other)

    def __rtruediv__(self, other: int | Fraction) -> "Arithmetic":
        return _arithmetic("/", other, cast(Node, self))

    def __floordiv__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("//", cast(Node, self), other)

    def __mod__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("%", cast(Node, self), other)

    def __pow__(self, other: "Operand") -> "Arithmetic":
        return _arithmetic("^", cast(Node, self), other)

    def __rpow__(self, other: int | Fraction) -> "Arithmetic":
        return _arithmetic("^", other, cast(Node, self))

    def __neg__(self) -> "Negative":
        return Negative(cast(Node, self))

    def __getstate__(self) -> dict[str, object]:
        return {x.name: getattr(self, x.name) for x in fields(self)}

    @property
    def text(self) -> str:
        """As the user wrote it."""
        return self.source[self.start : self.end]

    @cached_property
    def depth(self) -> int:
        return 1 + max((arg.depth for arg in self.args), default=0)

    @cached_property
    def size(self) -> int:
        return 1 + sum(arg.size for arg in self.args)

    @cached_property
    def names(self) -> frozenset[str]:
        """The free variables."""
        if isinstance(self, Variable):
            return frozenset([self.name])
        inside = (arg.names.difference(self.bound) for arg in self.args[: self.scope])
        return frozenset().union(*inside, *(arg.names for arg in self.args[self.scope :]))

    def walk(self) -> Iterator["Node"]:
        """This node and all below it."""
        stack = [cast(Node, self)]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.args)

    def functions(self) -> list[Function]:
        return list(dict.fromkeys(node.function for node in self.walk() if node.function))

    def at(self, other: "Node") -> Self:
        """The same, standing where `other` does in the source."""
        return replace(self, source=other.source, start=other.start, end=other.end)

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(pointing(cause, self.source, self.start, self.end) if self.source else cause)


@dataclass(frozen=True, eq=False)
class Constant(_Syntax):
    """A rational number."""

    value: int | Fraction


@dataclass(frozen=True, eq=False)
class Boolean(_Syntax):
    """`true` or `false`."""

    value: bool


@dataclass(frozen=True, eq=False)
class Variable(_Syntax):
    """A number such as n, or a tree such as T."""

    name: str


@dataclass(frozen=True, eq=False)
class Arithmetic(_Syntax):
    """Two numbers with one of the signs + - * / // % ^ between them."""

    sign: str
    left: "Node"
    right: "Node"

    @property
    def args(self) -> tuple["Node", "Node"]:
        return self.left, self.right

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, left=args[0], right=args[1])


@dataclass(frozen=True, eq=False)
class _Unary(_Syntax):
    operand: "Node"

    @property
    def args(self) -> tuple["Node"]:
        return (self.operand,)

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, operand=args[0])


class Negative(_Unary):
    """`-operand`."""


class Not(_Unary):
    """`not operand`."""


class Indicator(_Unary):
    """A statement that counts as a number: 1 if it is true, and 0 if not."""


@dataclass(frozen=True, eq=False)
class Connective(_Syntax):
    """Two statements joined by "and", "or", "implies" or "iff".

    But for "iff", the right one is evaluated only if the left one does not decide.
    """

    word: str
    left: "Node"
    right: "Node"

    @property
    def args(self) -> tuple["Node", "Node"]:
        return self.left, self.right

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, left=args[0], right=args[1])


@dataclass(frozen=True, eq=False)
class Relation(_Syntax):
    """A chain of comparisons, such as `1 < n <= 9`: the `signs` stand between the `sides`."""

    signs: tuple[str, ...]
    sides: tuple["Node", ...]

    @property
    def args(self) -> tuple["Node", ...]:
        return self.sides

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, sides=args)


@dataclass(frozen=True, eq=False)
class Conditional(_Syntax):
    """`then if condition else otherwise`. Only the branch that is taken is evaluated."""

    condition: "Node"
    then: "Node"
    otherwise: "Node"

    @property
    def args(self) -> tuple["Node", "Node", "Node"]:
        return self.condition, self.then, self.otherwise

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, condition=args[0], then=args[1], otherwise=args[2])


@dataclass(frozen=True, eq=False)
class Call(_Syntax):
    """`name(arguments)`. Once the formula is resolved, `meaning` is the function of that name.

    A call `is_built_in` if it was written as a symbol, such as `n!`, which no definition hides.
    """

    name: str
    arguments: tuple["Node", ...]
    meaning: Function | None = None
    is_built_in: bool = False

    @property
    def args(self) -> tuple["Node", ...]:
        return self.arguments

    @property
    def function(self) -> Function | None:
        return self.meaning

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, arguments=args)


@dataclass(frozen=True, eq=False)
class Aggregate(_Syntax):
    """`operation(term for variable in over(bounds) if condition)`.

    `over` is "range", or a set of trees such as "shapes"; then `answerer` computes it, once the
    formula is resolved. It may also be "from": all whole numbers from the one bound on.
    """

    operation: Operation
    over: str
    variable: str
    term: "Node"
    condition: "Node"
    bounds: tuple["Node", ...]
    answerer: Function | None = None

    @property
    def args(self) -> tuple["Node", ...]:
        return self.term, self.condition, *self.bounds

    @property
    def function(self) -> Function | None:
        return self.answerer

    @property
    def bound(self) -> tuple[str, ...]:
        return (self.variable,)

    @property
    def scope(self) -> int:
        return 2

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, term=args[0], condition=args[1], bounds=args[2:])


@dataclass(frozen=True, eq=False)
class Coefficient(_Syntax):
    """`[x^n*y^k] series`: the `variables` of a power series, with one exponent for each."""

    variables: tuple[str, ...]
    exponents: tuple["Node", ...]
    series: "Node"

    @property
    def args(self) -> tuple["Node", ...]:
        return self.series, *self.exponents

    @property
    def bound(self) -> tuple[str, ...]:
        return self.variables

    @property
    def scope(self) -> int:
        return 1

    def _rebuilt(self, args: tuple["Node", ...]) -> Self:
        return replace(self, series=args[0], exponents=args[1:])


Node: TypeAlias = (
    Constant
    | Boolean
    | Variable
    | Arithmetic
    | Negative
    | Not
    | Indicator
    | Connective
    | Relation
    | Conditional
    | Call
    | Aggregate
    | Coefficient
)
Operand: TypeAlias = Node | int | Fraction
TRUE, FALSE = Boolean(True), Boolean(False)


def _arithmetic(sign: str, *operands: Operand) -> Arithmetic:
    return Arithmetic(sign, *(x if isinstance(x, _Syntax) else Constant(x) for x in operands))


def pointing(cause: str, source: str, start: int, end: int) -> str:
    left = max(0, start - 50)
    shown = re.sub(r"\s", " ", source[left : left + 100])
    return f"{cause}\n  {shown}\n  {' ' * (start - left)}{'^' * max(1, min(end - start, 50))}"


def call(function: Function, *args: Node) -> Call:
    return Call(function.name, args, function)


def compared(left: Node, sign: str, right: Node) -> Relation:
    return Relation((sign,), (left, right))


def shifted(node: Node, step: int) -> Node:
    """`node + step`, merged with a whole number that the node ends in: n - 1 shifted by 1 is n."""
    match node:
        case Constant(value):
            return Constant(value + step).at(node)
        case Arithmetic("+", left, Constant(int(value))):
            return shifted(left, step + value)
        case Arithmetic("-", left, Constant(int(value))):
            return shifted(left, step - value)
    if not step:
        return node
    return Arithmetic("+" if step > 0 else "-", node, Constant(abs(step))).at(node)


def joined(operator: str, parts: Iterable[Node], empty: Node = TRUE) -> Node:
    """The parts with a connective or an arithmetic sign between them."""
    kind = Connective if operator in CONNECTIVES else Arithmetic
    whole, *others = list(parts) or [empty]
    for part in others:
        whole = kind(operator, whole, part)
    return whole


def conjuncts(node: Node) -> list[Node]:
    """The parts of a conjunction, with a chain of comparisons taken apart."""
    match node:
        case Connective("and", left, right):
            return conjuncts(left) + conjuncts(right)
        case Relation(signs, sides) if len(signs) > 1:
            return list(map(compared, sides, signs, sides[1:]))
    return [] if node == TRUE else [node]


def rewritten(node: Node, rule: Callable[[Node], Node]) -> Node:
    """`rule` applied to every node, from the leaves up."""
    return rule(node.with_args(rewritten(arg, rule) for arg in node.args) if node.args else node)


def replaced(node: Node, old: Node, new: Node) -> Node:
    """With one part in the place of another; but not inside a node that binds variables."""
    if node == old:
        return new
    if node.bound or not node.args:
        return node
    return node.with_args(replaced(arg, old, new) for arg in node.args)


def unused_name(name: str, taken: Iterable[str]) -> str:
    """The name, with as many underscores after it as make it differ from all that are taken."""
    names = set(taken)
    while name in names:
        name += "_"
    return name


def substituted(node: Node, new: Mapping[str, Node]) -> Node:
    """The formula with nodes in place of free variables. No variable is captured."""
    new = {name: new[name] for name in node.names if name in new}
    if not new:
        return node
    if isinstance(node, Variable):
        return new[node.name]
    taken = node.names.union(*(x.names for x in new.values()))
    renamed: dict[str, str] = {}
    for name in node.bound:
        renamed[name] = unused_name(name, [*taken, *renamed.values()])
    inside = new | {old: Variable(name) for old, name in renamed.items()}
    args = (substituted(arg, inside if i < node.scope else new) for i, arg in enumerate(node.args))
    match node.with_args(args):
        case Aggregate() as aggregate:
            return replace(aggregate, variable=renamed[aggregate.variable])
        case Coefficient() as coefficient:
            return replace(coefficient, variables=tuple(renamed.values()))
        case other:
            return other
