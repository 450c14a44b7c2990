"""What the form of a formula shows, without running it.

For example, `n*(n + 1)//2` is defined and whole for every n, while `popcount(n - 5)` is whole only
where it is defined. A check that says no may just have failed to see it.
"""

import math

from combinatorics.indices.fold import N
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Conditional,
    Constant,
    Indicator,
    Negative,
    Node,
    Variable,
    bounds,
    built_in_function,
)


def built_in_name(node: Node) -> str | None:
    """The name of the built-in function of numbers that the node calls, if it calls one."""
    record = built_in_function(node)
    return record.name if record else None


def has_aggregate(node: Node) -> bool:
    """Whether some part of the formula is a sum, a count or the like."""
    return any(isinstance(part, Aggregate) for part in node.walk())


def _is_not_negative(node: Node) -> bool:
    return bounds(node, {N: (0, math.inf)})[0] >= 0


def is_whole(node: Node) -> bool:
    """Whether it is defined and a whole number, for all whole n >= 0."""
    match node:
        case Constant(value):
            return value % 1 == 0
        case Variable():
            return node == N
        case Arithmetic("^", base, exponent):
            return is_whole(base) and is_whole(exponent) and _is_not_negative(exponent)
        case Arithmetic("//" | "%", left, Constant(divisor) as right):
            return divisor > 0 and is_whole(left) and is_whole(right)
        case Arithmetic("+" | "-" | "*") | Negative():
            return all(map(is_whole, node.args))
    return built_in_name(node) in ("min", "max", "abs") and all(map(is_whole, node.args))


def is_at_least(least: int, node: Node, start: int) -> bool:
    """Whether it is a whole number from `least`, for all n >= start."""
    return is_whole(node) and bounds(node, {N: (start, math.inf)})[0] >= least


def is_whole_where_defined(node: Node) -> bool:
    """Whether it has no value but whole numbers, if its variables are whole numbers."""
    match node:
        case Constant(value):
            return value % 1 == 0
        case Variable() | Indicator() | Arithmetic("//"):
            return True
        case Arithmetic("^", base, exponent):
            return is_whole_where_defined(base) and bounds(exponent, {})[0] >= 0
        case Arithmetic("+" | "-" | "*" | "%") | Negative():
            return all(map(is_whole_where_defined, node.args))
        case Conditional(_, then, otherwise):
            return is_whole_where_defined(then) and is_whole_where_defined(otherwise)
    if built_in_name(node) in ("min", "max", "abs", "binomial"):
        return all(map(is_whole_where_defined, node.args))
    record = built_in_function(node)
    return record is not None and record.gives_whole
