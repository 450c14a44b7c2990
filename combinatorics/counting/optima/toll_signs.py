"""Read a formula in a, b and n as a rational function or a logarithm, and so find its sign.

The sizes are written in natural numbers x and y, as a = x + y + 1 and b = y + 1. Then `a*a - b*b`
is x^2 + 2xy + 2x, which has no negative coefficient. `algebra.cones` does that arithmetic.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache, reduce

from combinatorics.algebra.cones import Piece, SignedForm, Unreadable, X, Y, pieces
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    FIELD_OPERATIONS,
    BuiltInFunction,
    Call,
    Defined,
    Interpreter,
    Node,
    Wanted,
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


class _TollReader(Interpreter[SignedForm]):
    """A formula has a form only if it is defined for all x and y."""

    def number(self, value: Rational) -> SignedForm:
        return SignedForm.of(value)

    def refusal(self, node: Node, wanted: Wanted) -> Exception:
        return Unreadable()

    def compare(self, left: Node, sign: str, right: Node, values: Forms) -> bool:
        return (self.form(left, values) - self.form(right, values)).has_sign(*SIGNS[sign])

    def arithmetic(self, sign: str, x: SignedForm, y: SignedForm) -> SignedForm:
        match sign:
            case "//":
                return x // y
            case "^":
                return x ** y.whole()
        result: SignedForm = FIELD_OPERATIONS[sign](x, y)
        return result

    def form(self, node: Node, values: Forms) -> SignedForm:
        if not isinstance(node := _derived(node) or node, Call):
            return super().form(node, values)
        arguments = [self.form(argument, values) for argument in node.arguments]
        match node.meaning:
            case BuiltInFunction(name="floor"):
                return arguments[0] // 1
            case BuiltInFunction(name="max"):
                return reduce(_greater, arguments)
            case BuiltInFunction(name="log2"):
                return arguments[0].log2()
            case Defined() as helper if type(helper) is Defined and not helper.is_recursive:
                return self.form(helper.body, dict(zip(helper.parameters, arguments, strict=True)))
        raise Unreadable


form = _TollReader().form


def pieces_of(
    formula: Node, a: SignedForm, b: SignedForm, signs: tuple[int, ...]
) -> Iterator[Piece]:
    """Cut the splits (a, b) into single ones, and pieces on which the formula has these signs."""
    return pieces(lambda a, b: form(formula, {"a": a, "b": b, "n": a + b}), a, b, signs)


def exceptional_splits(formula: Node, signs: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    """Outside these few splits, a formula in a, b and n is defined and has one of the signs."""
    every = pieces_of(formula, X + Y + 1, Y + 1, signs)
    return (piece.pair for piece in every if piece.value is None)
