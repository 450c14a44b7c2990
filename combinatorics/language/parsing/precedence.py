"""The operators of the grammar, and how tightly each binds.

`OperatorParser` reads operands with operators between them, and leaves the operands themselves to
`syntax`. A product needs no sign, as in `2n` or `(n-1)(n-2)`. After a divisor or an exponent such a
product has two readings, as in `1/2n` and `2^3n`, and is refused.
"""

from abc import ABC, abstractmethod

from combinatorics.language.nodes import (
    Call,
    Conditional,
    Connective,
    Constant,
    Node,
    Relation,
    compared,
    joined,
)
from combinatorics.language.parsing.properties import MEANINGS, Property, property_ahead
from combinatorics.language.parsing.tokens import (
    HINTS,
    Cursor,
    doubtful_product,
    doubtful_range,
    value_of,
)
from combinatorics.runtime import limits

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
DIVISIONS = ("/", "//", "%")
POWER = {
    "if": 1,
    "iff": 2,
    "implies": 3,
    "or": 4,
    "and": 5,
    "not": 6,
    **dict.fromkeys(COMPARISONS, 7),
    **dict.fromkeys(("+", "-"), 8),
    **dict.fromkeys(("*", *DIVISIONS), 9),
    "negate": 10,
    "^": 11,
}
_POSTFIX = {"!": "factorial", "!!": "double_factorial"}
# Words that may follow a formula, and so are not taken for a factor of it.
_NO_FACTORS = {*HINTS, "mod", "is", "when", "where", "with", "otherwise"}


def congruent(left: Node, sign: str, right: Node, modulus: Node) -> Relation:
    """The statement that two numbers leave equal ("==") or different ("!=") remainders."""
    match right, modulus:
        case Constant(remainder), Constant(most) if 0 <= remainder < most:
            pass
        case _:
            right = (right % modulus).at(right)
    return compared((left % modulus).at(left), sign, right)


class OperatorParser(Cursor, ABC):
    """A precedence parser. Its recursion is bounded by the limit on nesting.

    `bound` has the variables of the sums and series that are being read. If `ends_at_if`, an `if`
    without `else` ends the formula, since a range follows.
    """

    def __init__(self, source: str, start: int = 0, ends_at_if: bool = False) -> None:
        super().__init__(source, start)
        self.depth, self.ends_at_if = 0, ends_at_if
        self.bound: tuple[str, ...] = ()

    @abstractmethod
    def operand(self) -> Node:
        """A number, a name, a call, a sum, or anything in brackets."""

    @abstractmethod
    def having(self, number: Node, found: Property) -> Node:
        """The statement that a number has the property whose words come next."""

    def expression(self, floor: int = 0) -> Node:
        """As much as holds together by operators that bind more tightly than `floor`."""
        self.depth += 1
        limits.NESTING.enforce(self.depth, "the formula is nested too deeply")
        start = self.next.start
        left = self.operand()
        while self.accept(*_POSTFIX, "raised"):
            if name := _POSTFIX.get(self.last.kind):
                left = self.placed(Call(name, (left,), is_built_in=True), start)
            else:
                exponent = self.placed(Constant(value_of(self.last.text)), self.last.start)
                left = self.placed(left**exponent, start)
        while longer := self.extended(left, start, floor):
            left = longer
        self.depth -= 1
        return left

    def side(self) -> Node:
        """A number: what may stand on one side of a comparison."""
        return self.expression(POWER["=="])

    def extended(self, left: Node, start: int, floor: int) -> Node | None:
        """`left` with one more operator and operand, if that binds more tightly than `floor`."""
        if self.factor_follows():
            return self._unsigned_product(left, start) if POWER["*"] > floor else None
        if self.next.text == "XOR" and POWER["+"] > floor:
            self.at += 1
            return self.placed(Call("bitxor", (left, self.side())), start)
        sign = self._operator()
        if (power := POWER.get(sign, 0)) <= floor:
            return None
        if sign in COMPARISONS:
            return self.placed(self._comparison(left), start)
        if sign == "if":
            return self._conditional(left, start)
        self.at += 1
        inner = self.next.start
        right = self.expression(power - 1 if sign in ("^", "implies") else power)
        node = self.placed(joined(sign, (left, right)), start)
        if self.factor_follows() and (sign in DIVISIONS or (sign == "^" and self._touches(right))):
            gap = self.last.end
            self.expression(POWER["*"])
            raise doubtful_product(self.source, start, inner, gap, self.last.end)
        return node

    def _operator(self) -> str:
        """The next token as an operator between two operands."""
        word = self.next.text.lower()
        if word == "mod":
            return "%"
        if word in ("is", "≡") or property_ahead(self):
            return "=="
        return "" if self.next.kind == "not" else self.next.kind

    def factor_follows(self) -> bool:
        """Whether the next token begins a factor that has no sign before it."""
        token = self.next
        if token.kind == "name":
            is_a_word = token.text.lower() in _NO_FACTORS or token.text == "XOR"
            return not (is_a_word or property_ahead(self))
        if token.kind == "number":
            after_an_exponent = self.at > 1 and self.tokens[self.at - 2].kind == "^"
            return token.text[0] != "." and (self.last.kind != "number" or after_an_exponent)
        if token.kind == "[":
            return self.last.kind != "name" or self.last.end < token.start or self._is_letter()
        return token.kind in ("(", "⌊", "⌈") and not self.modulus_follows()

    def _is_letter(self) -> bool:
        """Whether the last name is a variable for sure, so that n[n=1] is no subscript."""
        return self.last.text in ("n", "k", *self.bound)

    def modulus_follows(self) -> bool:
        """Whether `(mod m)` comes next."""
        word, modulus = self.ahead(1), self.ahead(2)
        if self.next.kind != "(" or word.text.lower() != "mod":
            return False
        return modulus.kind in ("name", "number") or (
            modulus.kind == "(" and word.end < modulus.start
        )

    def _touches(self, exponent: Node) -> bool:
        """Whether no bracket or space parts an exponent from the factor after it."""
        return self.last.kind != "raised" and exponent.end == self.last.end == self.next.start

    def _unsigned_product(self, left: Node, start: int) -> Node:
        gap, opening = self.last.end, self.next
        right = self.expression(POWER["*"])
        if opening.kind == "(" and gap < opening.start and isinstance(right, Relation | Connective):
            raise doubtful_range(self.source, gap, self.last.end)
        return self.placed(left * right, start)

    def _comparison(self, left: Node) -> Node:
        """A chain of comparisons, a congruence, or `n is odd`."""
        if found := property_ahead(self):
            return self.having(left, found)
        if self.accept_word("is"):
            raise self.fail(f"expected one of these after 'is': {', '.join(MEANINGS)}")
        signs, sides = [], [left]
        while self.accept(*COMPARISONS, "≡"):
            signs.append(self.last.kind)
            sides.append(self.side())
        if not self.modulus_follows():
            if "≡" in signs:
                raise self.fail("expected the modulus, as in x ≡ 1 (mod 3)")
            return Relation(tuple(signs), tuple(sides))
        if not set(signs) <= {"==", "!=", "≡"}:
            raise self.fail("a modulus goes with == or != alone")
        self.at += 2
        modulus = self.side()
        self.expect(")")
        pairs = zip(sides, signs, sides[1:], strict=False)
        return joined(
            "and", [congruent(x, sign.replace("≡", "=="), y, modulus) for x, sign, y in pairs]
        )

    def _conditional(self, then: Node, start: int) -> Node | None:
        before = self.at
        self.expect("if")
        condition = self.expression(POWER["if"])
        if self.ends_at_if and self.next.kind != "else":
            self.at = before
            return None
        self.expect("else")
        return self.placed(Conditional(condition, then, self.expression()), start)
