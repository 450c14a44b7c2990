"""The syntax tree of a formula, and the functions that its calls come to stand for."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any

from combinatorics import limits
from combinatorics.errors import InputError

CONNECTIVES = ("not", "and", "or", "implies", "iff")


class Function:
    """What a name in a call stands for. `takes` and `gives` are "number" or "tree".

    A function is `opaque` if it is Python code of a user's, which no prover may look into.
    It is `a_condition` if its value may stand for a truth: true unless it is 0.
    """

    takes = gives = "number"
    opaque = a_condition = False

    def __init__(self, name: str, arity: tuple[int, int] = (1, 1)) -> None:
        self.name, self.arity = name, arity

    def __call__(self, *args: Any) -> Any:
        raise NotImplementedError

    @property
    def runs_on_lanes(self) -> bool:
        """Whether a long array of arguments is quick."""
        return False

    def uses(self) -> Iterable["Function"]:
        """The functions that its definition calls."""
        return ()

    def methods(self) -> Iterable[str]:
        """How its values have been found so far, in words."""
        return ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


def reached(functions: Iterable[Function]) -> list[Function]:
    """These functions, and all that their definitions lead to."""
    found = list(dict.fromkeys(functions))
    for function in found:
        found += [used for used in dict.fromkeys(function.uses()) if used not in found]
    return found


@dataclass(frozen=True)
class Node:
    """One piece of a formula. Nodes are equal if they say the same, wherever they stand.

    | kind | args | other fields |
    |---|---|---|
    | number, truth | | `value`; for a truth 1 or 0 |
    | name | | `name`, a variable |
    | + - * / // % ^ negate, and the CONNECTIVES | the operands | |
    | compare | the sides | `words`, the signs between them |
    | if | condition, then, else | |
    | indicator | a truth, which counts as 0 or 1 | |
    | call | the arguments | `name`, and once resolved `function` |
    | aggregate | term, condition, the set's arguments | `words`: operation, set; `name`: variable |
    """

    kind: str
    args: tuple["Node", ...] = ()
    name: str = ""
    value: int | Fraction = 0
    words: tuple[str, ...] = ()
    function: Function | None = None
    source: str = field(default="", compare=False, repr=False)
    start: int = field(default=0, compare=False, repr=False)
    end: int = field(default=0, compare=False, repr=False)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.kind, self.args, self.name, self.value, self.words, self.function))

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "_hash"}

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
        if self.kind == "name":
            return frozenset([self.name])
        inner = [arg.names for arg in self.args]
        if self.kind == "aggregate":
            inner[:2] = [names - {self.name} for names in inner[:2]]
        return frozenset().union(*inner)

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.args)

    def functions(self) -> list[Function]:
        return list(dict.fromkeys(node.function for node in self.walk() if node.function))

    def with_args(self, args: Iterable["Node"]) -> "Node":
        node = replace(self, args=tuple(args))
        limits.FORMULA_PARTS.enforce(max(node.size, 100 * node.depth), "the formula is too large")
        return node

    def at(self, other: "Node") -> "Node":
        """The same, standing where `other` does in the source."""
        return replace(self, source=other.source, start=other.start, end=other.end)

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(pointing(cause, self.source, self.start, self.end) if self.source else cause)


def pointing(cause: str, source: str, start: int, end: int) -> str:
    left = max(0, start - 50)
    shown = re.sub(r"\s", " ", source[left : left + 100])
    return f"{cause}\n  {shown}\n  {' ' * (start - left)}{'^' * max(1, min(end - start, 50))}"


TRUE, FALSE = Node("truth", value=1), Node("truth", value=0)


def constant(value: int | Fraction) -> Node:
    return Node("number", value=value)


def variable(name: str) -> Node:
    return Node("name", name=name)


def call(function: Function, *args: Node) -> Node:
    return Node("call", args, function.name, function=function)


def compared(left: Node, sign: str, right: Node) -> Node:
    return Node("compare", (left, right), words=(sign,))


def joined(kind: str, parts: Iterable[Node], empty: Node = TRUE) -> Node:
    """The parts with the operator `kind` between them."""
    nodes = list(parts)
    return reduce(lambda x, y: Node(kind, (x, y)), nodes) if nodes else empty


def conjuncts(node: Node) -> list[Node]:
    """The parts of a conjunction, with a chain of comparisons taken apart."""
    if node.kind == "and":
        return [part for arg in node.args for part in conjuncts(arg)]
    if node.kind == "compare" and len(node.words) > 1:
        return list(map(compared, node.args, node.words, node.args[1:]))
    return [] if node == TRUE else [node]


def rewritten(node: Node, rule: Callable[[Node], Node]) -> Node:
    """`rule` applied to every node, from the leaves up."""
    return rule(node.with_args(rewritten(arg, rule) for arg in node.args) if node.args else node)


def replaced(node: Node, old: Node, new: Node) -> Node:
    """With one part in the place of another; but not inside an aggregate, which may bind names."""
    if node == old:
        return new
    if node.kind == "aggregate" or not node.args:
        return node
    return node.with_args(replaced(arg, old, new) for arg in node.args)


def substituted(node: Node, new: Mapping[str, Node]) -> Node:
    """The formula with nodes in place of free variables. No variable is captured."""
    new = {name: new[name] for name in node.names if name in new}
    if not new:
        return node
    if node.kind == "name":
        return new[node.name]
    if node.kind != "aggregate":
        return node.with_args(substituted(arg, new) for arg in node.args)
    bound, taken = node.name, node.names.union(*(x.names for x in new.values()))
    while bound in taken:
        bound += "_"
    inside = new | {node.name: variable(bound)}
    args = (substituted(arg, inside if i < 2 else new) for i, arg in enumerate(node.args))
    return replace(node.with_args(args), name=bound)
