"""Read a formula in a, b and n as a rational function or a logarithm, and so find its sign.

The sizes are written in natural numbers x and y, as a = x + y + 1 and b = y + 1. Then `a*a - b*b`
is x^2 + 2xy + 2x, which has no negative coefficient. `algebra.cones` does that arithmetic.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache, reduce
from itertools import pairwise
from typing import assert_never

from combinatorics.algebra.cones import Piece, SignedForm, Unreadable, X, Y, pieces
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
)
from combinatorics.language.analysis.derived_operations import derived

# For each comparison, the signs that the difference of its sides may have.
SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
ANY_SIGN = (-1, 0, 1)
Forms = Mapping[str, SignedForm]
_derived = lru_cache(maxsize=1024)(derived)


def _greater(x: SignedForm, y: SignedForm) -> SignedForm:
    if 1 not in (difference := x - y).signs():
        return y
    return x if difference.has_sign(0, 1) else y


def _is_true(node: Node, values: Forms) -> bool:
    match node:
        case Boolean(value):
            return value
        case Relation(signs, sides):
            pairs = zip(pairwise(form(side, values) for side in sides), signs, strict=True)
            return all((x - y).has_sign(*SIGNS[sign]) for (x, y), sign in pairs)
        case Not(operand):
            return not _is_true(operand, values)
        case Connective("and", left, right):
            return _is_true(left, values) and _is_true(right, values)
        case Connective("or", left, right):
            return _is_true(left, values) or _is_true(right, values)
        case Connective("implies", left, right):
            return not _is_true(left, values) or _is_true(right, values)
        case Connective("iff", left, right):
            return _is_true(left, values) == _is_true(right, values)
    raise Unreadable


def _of_arithmetic(sign: str, x: SignedForm, y: SignedForm) -> SignedForm:
    match sign:
        case "+":
            return x + y
        case "-":
            return x - y
        case "*":
            return x * y
        case "/":
            return x / y
        case "//":
            return x // y
        case "^":
            return x ** y.whole()
    raise Unreadable


def _of_call(node: Call, values: Forms) -> SignedForm:
    arguments = [form(argument, values) for argument in node.arguments]
    match node.meaning:
        case BuiltInFunction(name="floor"):
            return arguments[0] // 1
        case BuiltInFunction(name="max"):
            return reduce(_greater, arguments)
        case BuiltInFunction(name="log2"):
            return arguments[0].log2()
        case Defined() as helper if type(helper) is Defined and not helper.is_recursive:
            return form(helper.body, dict(zip(helper.parameters, arguments, strict=True)))
    raise Unreadable


def form(node: Node, values: Forms) -> SignedForm:
    """A formula on forms. It has a result only if it is defined for all x and y."""
    node = _derived(node) or node
    match node:
        case Constant(value):
            return SignedForm.of(value)
        case Variable(name) if name in values:
            return values[name]
        case Negative(operand):
            return -form(operand, values)
        case Arithmetic(sign, left, right):
            return _of_arithmetic(sign, form(left, values), form(right, values))
        case Indicator(statement):
            return SignedForm.of(int(_is_true(statement, values)))
        case Conditional(condition, then, otherwise):
            return form(then if _is_true(condition, values) else otherwise, values)
        case Call():
            return _of_call(node, values)
        case Variable() | Boolean() | Not() | Connective() | Relation():
            raise Unreadable
        case Aggregate() | Coefficient():
            raise Unreadable
        case _:
            assert_never(node)


def pieces_of(
    formula: Node, a: SignedForm, b: SignedForm, signs: tuple[int, ...]
) -> Iterator[Piece]:
    """Cut the splits (a, b) into single ones, and pieces on which the formula has these signs."""
    return pieces(lambda a, b: form(formula, {"a": a, "b": b, "n": a + b}), a, b, signs)


def exceptional_splits(formula: Node, signs: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    """Outside these few splits, a formula in a, b and n is defined and has one of the signs."""
    every = pieces_of(formula, X + Y + 1, Y + 1, signs)
    return (piece.pair for piece in every if piece.value is None)
