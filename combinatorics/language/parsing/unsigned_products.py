"""Products without a sign that only the meanings of the names reveal.

The parser takes `n(n+1)` for a call and `xy` for one name. Once it is known that n, x and y are
numbers, they are products. What was applied to the whole then belongs to the second factor:
`n(n+1)^2` is n times a square. And `1/n(n+1)` or `2^n(n+1)` has two readings.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

from combinatorics.language.nodes import (
    Arithmetic,
    Call,
    Connective,
    Negative,
    Node,
    Relation,
    Variable,
)
from combinatorics.language.parsing.precedence import DIVISIONS
from combinatorics.language.parsing.tokens import doubtful_product, doubtful_range

IsFunction = Callable[[str, int], bool]  # by name and number of arguments


def factors(
    node: Node, numbers: Collection[str], is_function: IsFunction
) -> tuple[Node, Node] | None:
    """The two factors of a product that has no sign; None for any other node.

    `numbers` are the variables that stand for numbers.
    """

    def part(name: str, start: int) -> Node:
        return Variable(name, source=node.source, start=start, end=start + len(name))

    def first_of(below: Node) -> tuple[Node, Node] | None:
        """The factors of the operand that the node begins with, unless it is in brackets."""
        return factors(below, numbers, is_function) if below.start == node.start else None

    def last_of(below: Node) -> tuple[Node, Node] | None:
        return factors(below, numbers, is_function) if below.end == node.end else None

    match node:
        case Variable(name) if _is_glued(name, numbers):
            return part(name[0], node.start), part(name[1], node.start + 1)
        case Call(_, (argument,), is_built_in=True) if pair := first_of(argument):
            return pair[0], node.with_args([pair[1]])
        case Call(name, arguments) if not node.is_built_in and not is_function(
            name, len(arguments)
        ):
            if len(arguments) == 1 and (name in numbers or _is_glued(name, numbers)):
                variable = part(name, node.start)
                if isinstance(arguments[0], Relation | Connective) and _is_spaced(variable):
                    raise doubtful_range(node.source, variable.end, node.end)
                return variable, arguments[0]
            if len(name) == 2 and name[0] in numbers and is_function(name[1], len(arguments)):
                return part(name[0], node.start), replace(node, name=name[1], start=node.start + 1)
        case Negative(operand) if pair := last_of(operand):
            return replace(node, operand=pair[0], end=pair[0].end), pair[1]
        case Arithmetic("^", base, exponent) if pair := first_of(base):
            return pair[0], node.with_args([pair[1], exponent])
        case Arithmetic(sign, left, right) if sign in ("^", *DIVISIONS) and (
            pair := last_of(right)
        ):
            if sign != "^" or not _is_spaced(pair[0]):
                raise doubtful_product(node.source, node.start, right.start, pair[0].end, node.end)
            return replace(node, left=left, right=pair[0], end=pair[0].end), pair[1]
    return None


def _is_glued(name: str, numbers: Collection[str]) -> bool:
    """Whether the name is two different variables, written side by side."""
    return name not in numbers and len(name) == len(set(name).intersection(numbers)) == 2


def _is_spaced(factor: Node) -> bool:
    return factor.source[factor.end : factor.end + 1].isspace()
