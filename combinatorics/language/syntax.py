"""Parse arithmetic as mathematicians type it into a tree of a few allowed nodes."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from combinatorics import limits
from combinatorics.errors import InputError
from combinatorics.exact.numbers import divide, from_decimal
from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Call,
    Conditional,
    Connective,
    Constant,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    joined,
    pointing,
)

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>(?:[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<name>[A-Za-z_Δ∆][A-Za-z_0-9Δ∆]*)
    | (?P<raised>[{_RAISED}]+)
    | (?P<sign><=>|==>|=>|\*\*|//|&&|\|\||<>|[<>=!]=|!!(?!=)|\S)
    )""",
    re.VERBOSE,
)
_SPELLINGS = {
    other: sign
    for sign, others in {
        "^": "**",
        "==": "=",
        "!=": "≠ <>",
        "<=": "≤ ⩽",
        ">=": "≥ ⩾",
        "-": "\N{MINUS SIGN} \N{EN DASH}",
        "*": "\N{MIDDLE DOT} \N{MULTIPLICATION SIGN} \N{DOT OPERATOR} \N{ASTERISK OPERATOR}",
        "/": "÷",
        "and": "&& ∧",
        "or": "|| \N{LOGICAL OR}",
        "not": "¬",
        "implies": "=> ==> ⇒ → ⟹",
        "iff": "<=> ⇔ ↔ ⟺",
        "in": "∈",
    }.items()
    for other in others.split()
}
_BRACKETS = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil"), "|": ("|", "abs")}
_POSTFIX = {"!": "factorial", "!!": "double_factorial"}
_HINTS = {
    **dict.fromkeys("[]{}", "write round brackets"),
    **dict.fromkeys(("div", "\\"), "write // to divide and round down"),
    "choose": "write binomial(n, k)",
    "√": "write isqrt(x), the root rounded down",
    "≡": "write x % m == r",
    "&": "write and",
    "|": "write or, or n % d == 0 for d divides n",
    "?": "write x if condition else y",
    "then": "write x if condition else y",
    "if": "write x if condition else y",
    **dict.fromkeys("Σ∑", "write sum(i^2 for i in range(1, n))"),
    "for": "write it inside sum(...), count(...), min(...) or max(...)",
}
KEYWORDS = {"and", "or", "not", "implies", "iff", "if", "else", "for", "in"}
COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
OPERATIONS = ("count", "sum", "product", "min", "max", "mean", "variance")
POWER = {
    "if": 1,
    "iff": 2,
    "implies": 3,
    "or": 4,
    "and": 5,
    "not": 6,
    **dict.fromkeys(COMPARISONS, 7),
    **dict.fromkeys(("+", "-"), 8),
    **dict.fromkeys(("*", "/", "//", "%"), 9),
    "negate": 10,
    "^": 11,
}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def _tokens(source: str, start: int) -> list[_Token]:
    tokens: list[_Token] = []
    for match in _TOKEN.finditer(source, start):
        group = match.lastgroup or ""
        text, span = _SPELLINGS.get(match[group], match[group]), match.span(group)
        if group == "raised":
            digits = "".join(str(_RAISED.index(digit)) for digit in text)
            tokens += _Token("^", "^", *span), _Token("number", digits, *span)
        else:
            kind = text.lower() if group == "sign" or text.lower() in KEYWORDS else group
            tokens.append(_Token(kind, text, *span))
    return [*tokens, _Token("end", "", len(source), len(source))]


class _Parser:
    """A precedence parser. Its recursion is bounded by the limit on nesting."""

    def __init__(self, source: str, start: int) -> None:
        self.source, self.tokens, self.at, self.depth = source, _tokens(source, start), 0, 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.at]

    def fail(self, cause: str) -> InputError:
        return InputError(pointing(cause, self.source, self.next.start, self.next.end))

    def accept(self, kind: str) -> bool:
        found = self.next.kind == kind
        self.at += found
        return found

    def expect(self, kind: str, wanted: str = "") -> str:
        token = self.next
        if not self.accept(kind):
            found = f"found {token.text[:30]!r}" if token.text else "but the formula ends"
            product = token.kind in ("name", "(") and kind in ("end", ")")
            hint = _HINTS.get(token.text, "write a product with *, as in 2*n" * product)
            raise self.fail(f"expected {wanted or repr(kind)}, {found}{hint and f' ({hint})'}")
        return token.text

    def placed(self, node: Node, start: int) -> Node:
        """The node, standing in the source from `start` to the last token that was read."""
        limits.NESTING.enforce(node.depth - 1, "the formula is nested too deeply")
        return replace(node, source=self.source, start=start, end=self.tokens[self.at - 1].end)

    def operator(self) -> str:
        """The next token as an operator between two operands."""
        token = self.next
        return "%" if token.text.lower() == "mod" else "" if token.kind == "not" else token.kind

    def expression(self, floor: int = 0) -> Node:
        self.depth += 1
        limits.NESTING.enforce(self.depth, "the formula is nested too deeply")
        start = self.next.start
        left = self.operand()
        while name := _POSTFIX.get(self.next.kind):
            self.at += 1
            left = self.placed(Call(name, (left,), is_built_in=True), start)
        while (power := POWER.get(sign := self.operator(), 0)) > floor:
            if sign in COMPARISONS:
                signs, sides = [], [left]
                while (sign := self.next.kind) in COMPARISONS and self.accept(sign):
                    signs.append(sign)
                    sides.append(self.expression(power))
                left = self.placed(Relation(tuple(signs), tuple(sides)), start)
            elif self.accept("if"):
                condition = self.expression(power)
                self.expect("else")
                left = self.placed(Conditional(condition, left, self.expression()), start)
            else:
                self.at += 1
                to_the_right = sign in ("^", "implies")
                left = self.placed(
                    joined(sign, (left, self.expression(power - to_the_right))), start
                )
        self.depth -= 1
        return left

    def operand(self) -> Node:
        token = self.next
        if self.accept("number"):
            return self.placed(Constant(_number(token.text)), token.start)
        if self.accept("-"):
            return self.placed(Negative(self.expression(POWER["negate"])), token.start)
        if self.accept("+"):
            return self.expression(POWER["negate"])
        if self.accept("not"):
            return self.placed(Not(self.expression(POWER["not"])), token.start)
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if token.kind in _BRACKETS and self.accept(token.kind):
            (closing, name), inner = _BRACKETS[token.kind], self.expression()
            self.expect(closing)
            return self.placed(Call(name, (inner,)), token.start)
        if self.accept("implies") or self.accept("iff"):
            self.expect("(")
            premise = self.expression()
            self.expect(",")
            conclusion = self.expression()
            self.expect(")")
            return self.placed(Connective(token.kind, premise, conclusion), token.start)
        name = self.expect("name", "a number, a name or '('")
        if not self.accept("("):
            return self.placed(Variable(name), token.start)
        first = self.expression()
        if name.lower() == "sum" or (name.lower() in OPERATIONS and self.next.kind == "for"):
            return self.aggregate(token.start, name.lower(), first)
        return self.placed(Call(name, tuple(self.arguments(first))), token.start)

    def arguments(self, first: Node) -> list[Node]:
        args = [first]
        while self.accept(","):
            args.append(self.expression())
        self.expect(")")
        return args

    def aggregate(self, start: int, operation: str, term: Node) -> Node:
        self.expect("for", "'for', as in sum(i^2 for i in range(1, n))")
        name = self.expect("name", "a variable")
        self.expect("in")
        over = self.expect("name", "a set, such as shapes(n) or range(n)")
        self.expect("(", f"'(', as in {over[:30]}(n)")
        bounds = self.arguments(self.expression())
        condition = self.expression(POWER["if"]) if self.accept("if") else TRUE
        if self.next.kind != "for":
            self.expect(")")
        elif operation in ("mean", "variance"):
            raise self.fail(f"{operation} takes one 'for'")
        else:
            limits.NESTING.enforce(depth := self.depth + 1, "the formula is nested too deeply")
            self.depth = depth
            term = self.aggregate(start, operation, term)
            self.depth, operation = depth - 1, operation.replace("count", "sum")
        return self.placed(Aggregate(operation, over, name, term, condition, tuple(bounds)), start)


def _number(text: str) -> int | Fraction:
    digits, _, exponent = text.replace("_", "").lower().partition("e")
    units, _, decimals = digits.partition(".")
    power = from_decimal(exponent or "0") - len(decimals)
    limits.NUMBER_DIGITS.enforce(abs(power), f"{text[:30]} is too long a number")
    up: int = 10 ** max(power, 0)
    down: int = 10 ** max(-power, 0)
    return divide(from_decimal(units + decimals) * up, down)


def parse(source: str, start: int = 0) -> Node:
    """The tree of the formula that begins at `start`. Its names mean nothing yet.

    >>> parse("2^k + 3").args[1]
    Constant(value=3)
    """
    limits.FORMULA_LENGTH.enforce(len(source), "the formula is too long")
    parser = _Parser(source.rstrip(), start)
    node = parser.expression()
    parser.expect("end", "an operator")
    return node
