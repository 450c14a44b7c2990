"""Whether a formula is sure to have a value, and whether that is an integer, without running it.

A method that skips some trees must not skip one on which the question is undefined. So it first
asks here. The answer comes from intervals and from the domains of the built-in functions. It is
sound but not complete: "no" only means that nothing was shown.

>>> from combinatorics.language.parsing.resolving import parsed
>>> x = parsed("x", "x")
>>> natural = Assumptions({x: (0, float("inf"))}, {x: NumberSet.WHOLE})
>>> [is_defined(parsed(text, "x"), natural) for text in ("1/x", "1/(x + 1)", "1/x if x > 0 else 0")]
[False, True, True]
"""

from collections.abc import Collection, Mapping
from enum import IntEnum
from fractions import Fraction
from functools import cache
from typing import NamedTuple, assert_never

from combinatorics.language.analysis.intervals import Interval, Ranges, bounds
from combinatorics.language.analysis.trends import mentions
from combinatorics.language.evaluation.recurrences import Defined
from combinatorics.language.functions import BuiltInFunction
from combinatorics.language.inlining import inlined
from combinatorics.language.nodes import (
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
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
    conjuncts,
    joined,
)
from combinatorics.language.parsing.resolving import parsed

OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
MIRRORED = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_X, _Y = Variable("x"), Variable("y")


class NumberSet(IntEnum):
    """Each set holds those before it. The irrational numbers of the language are logarithms."""

    WHOLE = 0
    RATIONAL = 1
    REAL = 2

    @staticmethod
    def of(value: object) -> "NumberSet":
        if isinstance(value, int):
            return NumberSet.WHOLE
        return NumberSet.RATIONAL if isinstance(value, Fraction) else NumberSet.REAL


class Assumptions(NamedTuple):
    """Each key of `sets` is an atom: it has a value, in that set. `ranges` bounds any formulas."""

    ranges: Ranges
    sets: Mapping[Node, NumberSet]

    def given(self, condition: Node) -> "Assumptions":
        """These, and what the comparisons in a true condition add to the ranges."""
        ranges = dict(self.ranges)
        for part in conjuncts(condition):
            if isinstance(part, Relation):
                (sign,), (x, y) = part.signs, part.sides
                for side, relation, other in ((x, sign, y), (y, MIRRORED[sign], x)):
                    step = int(number_set(side, self) == number_set(other, self) == NumberSet.WHOLE)
                    known, limit = bounds(side, ranges), bounds(other, ranges)
                    ranges[side] = _narrowed(known, relation, limit, step)
        return self._replace(ranges=ranges)


def _narrowed(x: Interval, sign: str, y: Interval, step: int) -> Interval:
    """The range of x where `x sign y`. If they differ, then by at least `step`."""
    low, high = x
    if sign == "!=" and y[0] == y[1]:
        return low + step if low == y[0] else low, high - step if high == y[0] else high
    if sign in (">", ">=", "=="):
        low = max(low, y[0] + step if sign == ">" else y[0])
    if sign in ("<", "<=", "=="):
        high = min(high, y[1] - step if sign == "<" else y[1])
    return (low, high) if low <= high else x


def negated(node: Node) -> Node:
    """The opposite of a truth, with the negation moved inwards. Its domain is the same."""
    match node:
        case Not(operand):
            return operand
        case Connective("or", left, right):
            return joined("and", [negated(left), negated(right)])
        case Connective("implies", left, right):
            return joined("and", [left, negated(right)])
        case Relation((sign,), (left, right)):
            return compared(left, OPPOSITE[sign], right)
    return Not(node)


def _written_out(node: Node) -> Node | None:
    """The body of a user's function in the place of its call, unless it is recursive."""
    if type(function := node.function) is not Defined or function.is_recursive:
        return None
    return inlined(node, function.node)


def number_set(node: Node, known: Assumptions) -> NumberSet:
    """A set that holds the value of a formula, wherever it is defined. A truth is whole."""
    if node in known.sets:
        return known.sets[node]
    if body := _written_out(node):
        return number_set(body, known)
    if node.bound:
        return NumberSet.REAL
    of_args = [number_set(arg, known) for arg in node.args]
    match node:
        case Constant(value):
            return NumberSet.of(value)
        case Boolean() | Not() | Indicator() | Connective() | Relation() | Arithmetic("//"):
            return NumberSet.WHOLE
        case Arithmetic("^", _, exponent) if bounds(exponent, known.ranges)[0] >= 0:
            return of_args[0]
        case Arithmetic("/" | "^"):
            return max(NumberSet.RATIONAL, *of_args)
        case Arithmetic() | Negative() | Conditional():
            return max(of_args)
        case Call(meaning=BuiltInFunction(gives_whole=True)):
            return NumberSet.WHOLE
        case Call(meaning=BuiltInFunction(irrational=False) as record):
            return NumberSet.RATIONAL if record.takes_whole else max(of_args)
    return NumberSet.REAL


def is_whole_where_defined(node: Node) -> bool:
    """Whether it has no value but integers, if its variables are integers."""
    integers: dict[Node, NumberSet] = {Variable(name): NumberSet.WHOLE for name in node.names}
    return number_set(node, Assumptions({}, integers)) == NumberSet.WHOLE


def is_defined(node: Node, known: Assumptions, varying: Collection[Node] | None = None) -> bool:
    """Whether the formula has a value wherever the assumptions hold.

    With `varying`, less is asked: that whether it has a value does not depend on these atoms.
    """
    if node in known.sets or (varying is not None and not mentions(node, varying)):
        return True

    def is_defined_under(guard: Node, part: Node) -> bool:
        is_steady = varying is not None and not mentions(guard, varying)
        return is_defined(part, known.given(guard), varying if is_steady else None)

    def args_are_defined() -> bool:
        return all(is_defined(arg, known, varying) for arg in node.args)

    match node:
        case Constant() | Boolean():
            return True
        case Variable() | Aggregate() | Coefficient():
            return False
        case Conditional(condition, then, otherwise):
            return (
                is_defined(condition, known, varying)
                and is_defined_under(condition, then)
                and is_defined_under(negated(condition), otherwise)
            )
        case Connective("and" | "implies", left, right):
            return is_defined(left, known, varying) and is_defined_under(left, right)
        case Connective("or", left, right):
            return is_defined(left, known, varying) and is_defined_under(negated(left), right)
        case Relation(signs) if len(signs) > 1:
            return is_defined(joined("and", conjuncts(node)), known, varying)
        case Negative() | Not() | Indicator() | Connective() | Relation():
            return args_are_defined()
        case Arithmetic():
            return args_are_defined() and _operation_is_defined(node, known, varying)
        case Call(meaning=BuiltInFunction() as record):
            return args_are_defined() and _lies_in_domain(record, node.arguments, known)
        case Call():
            body = _written_out(node)
            return body is not None and args_are_defined() and is_defined(body, known, varying)
        case _:
            assert_never(node)


def _is_nonzero(node: Node, known: Assumptions) -> bool:
    low, high = bounds(node, known.ranges)
    return low > 0 or high < 0


def _operation_is_defined(
    node: Arithmetic, known: Assumptions, varying: Collection[Node] | None
) -> bool:
    left, right = (number_set(arg, known) for arg in node.args)
    if node.sign in ("+", "-"):
        return True
    if node.sign == "*":
        return min(left, right) < NumberSet.REAL
    if node.sign == "^":
        has_no_pole = bounds(node.right, known.ranges)[0] >= 0 or _is_nonzero(node.left, known)
        return left < NumberSet.REAL and right == NumberSet.WHOLE and has_no_pole
    if varying is not None and not mentions(node.right, varying):
        return right < NumberSet.REAL
    return right < NumberSet.REAL and _is_nonzero(node.right, known)


@cache
def _domain(record: BuiltInFunction) -> list[Node]:
    return conjuncts(parsed(record.domain, "x", "y"))


def _lies_in_domain(record: BuiltInFunction, args: tuple[Node, ...], known: Assumptions) -> bool:
    if not record.takes_logarithms:
        if any(number_set(arg, known) == NumberSet.REAL for arg in args):
            return False

    def holds(condition: Node, values: Mapping[Node, Node]) -> bool:
        match condition:
            case Relation(("==",), (Variable() as x, Call("floor", (y,)))) if x == y:
                return number_set(values[x], known) == NumberSet.WHOLE
        ranges = {name: bounds(value, known.ranges) for name, value in values.items()}
        return bounds(condition, ranges) == (1, 1)

    return all(
        holds(condition, {_X: args[0], _Y: other})
        for other in args[1:] or [Constant(1)]
        for condition in _domain(record)
    )
