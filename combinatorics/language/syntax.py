"""Parse arithmetic as mathematicians type it into a tree of a few allowed nodes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from combinatorics import limits
from combinatorics.errors import InputError
from combinatorics.exact.numbers import divide, from_decimal

_TOKEN = re.compile(
    r"""\s*(?:
      (?P<number>(?:[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<name>[A-Za-z_][A-Za-z_0-9]*)
    | (?P<sign><=>|=>|\*\*|//|[<>=!]=|\S)
    )""",
    re.VERBOSE,
)
_SPELLINGS = {
    "**": "^",
    "=": "==",
    "=>": "implies",
    "<=>": "iff",
    "\N{MINUS SIGN}": "-",
    "\N{MIDDLE DOT}": "*",
    "\N{MULTIPLICATION SIGN}": "*",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
}
KEYWORDS = {"and", "or", "not", "implies", "iff", "if", "else", "for", "in"}
COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_POWER = {
    "if": 1,
    "iff": 2,
    "implies": 3,
    "or": 4,
    "and": 5,
    **dict.fromkeys(COMPARISONS, 7),
    **dict.fromkeys(("+", "-"), 8),
    **dict.fromkeys(("*", "/", "//", "%"), 9),
    "^": 11,
}


@dataclass(frozen=True)
class Node:
    """One piece of a formula, with its place in the source.

    `kind` is an operator, or one of: number, name and call (`value` is the number or name),
    negate, compare (`value` holds the operators), if (condition, then, else), and sum (`value`
    is the variable; the arguments are the term and those of its range).
    """

    kind: str
    value: Any
    args: tuple["Node", ...]
    source: str
    start: int
    end: int
    depth: int = 0

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.args)

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(_pointing(cause, self.source, self.start, self.end))


def _pointing(cause: str, source: str, start: int, end: int) -> str:
    left = max(0, start - 50)
    shown = re.sub(r"\s", " ", source[left : left + 100])
    return f"{cause}\n  {shown}\n  {' ' * (start - left)}{'^' * max(1, min(end - start, 50))}"


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def _tokens(source: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(source):
        group = match.lastgroup or ""
        text = _SPELLINGS.get(match[group], match[group])
        kind = text.lower() if group == "sign" or text.lower() in KEYWORDS else group
        tokens.append(_Token(kind, text, *match.span(group)))
    return [*tokens, _Token("end", "", len(source), len(source))]


class _Parser:
    """A precedence parser. Its recursion is bounded by the limit on nesting."""

    def __init__(self, source: str) -> None:
        self.source, self.tokens, self.at, self.depth = source, _tokens(source), 0, 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.at]

    def fail(self, cause: str) -> InputError:
        return InputError(_pointing(cause, self.source, self.next.start, self.next.end))

    def accept(self, kind: str) -> bool:
        found = self.next.kind == kind
        self.at += found
        return found

    def expect(self, kind: str, wanted: str = "") -> str:
        token = self.next
        if not self.accept(kind):
            found = f"found {token.text[:30]!r}" if token.text else "but the formula ends"
            product = token.kind in ("name", "(") and kind in ("end", ")")
            hint = " (write a product with *, as in 2*n)" if product else ""
            raise self.fail(f"expected {wanted or repr(kind)}, {found}{hint}")
        return token.text

    def node(self, kind: str, start: int, *args: Node, value: Any = None) -> Node:
        depth = 1 + max((arg.depth for arg in args), default=0)
        limits.NESTING.enforce(depth, "the formula is nested too deeply")
        return Node(kind, value, args, self.source, start, self.tokens[self.at - 1].end, depth)

    def expression(self, floor: int = 0) -> Node:
        self.depth += 1
        limits.NESTING.enforce(self.depth, "the formula is nested too deeply")
        start = self.next.start
        left = self.operand()
        while (power := _POWER.get(sign := self.next.kind, 0)) > floor:
            if sign in COMPARISONS:
                signs, sides = [], [left]
                while (sign := self.next.kind) in COMPARISONS and self.accept(sign):
                    signs.append(sign)
                    sides.append(self.expression(power))
                left = self.node("compare", start, *sides, value=tuple(signs))
            elif self.accept("if"):
                condition = self.expression(power)
                self.expect("else")
                left = self.node("if", start, condition, left, self.expression())
            else:
                self.accept(sign)
                to_the_right = sign in ("^", "implies")
                left = self.node(sign, start, left, self.expression(power - to_the_right))
        self.depth -= 1
        return left

    def operand(self) -> Node:
        token = self.next
        if self.accept("number"):
            return self.node("number", token.start, value=_number(token.text))
        if self.accept("-"):
            return self.node("negate", token.start, self.expression(10))
        if self.accept("+"):
            return self.expression(10)
        if self.accept("not"):
            return self.node("not", token.start, self.expression(6))
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if self.accept("implies") or self.accept("iff"):
            self.expect("(")
            premise = self.expression()
            self.expect(",")
            conclusion = self.expression()
            self.expect(")")
            return self.node(token.kind, token.start, premise, conclusion)
        name = self.expect("name", "a number, a name or '('")
        if not self.accept("("):
            return self.node("name", token.start, value=name)
        if name.lower() == "sum":
            return self.summation(token.start)
        return self.node("call", token.start, *self.arguments(), value=name)

    def arguments(self) -> list[Node]:
        args = [self.expression()]
        while self.accept(","):
            args.append(self.expression())
        self.expect(")")
        return args

    def summation(self, start: int) -> Node:
        term = self.expression()
        self.expect("for", "'for', as in sum(i^2 for i in range(1, n))")
        variable = self.expect("name", "a variable")
        self.expect("in")
        if self.next.text != "range":
            raise self.fail("expected range(...)")
        self.expect("name")
        self.expect("(")
        bounds = self.arguments()
        if len(bounds) > 3:
            raise bounds[3].error("range takes at most three arguments")
        self.expect(")")
        return self.node("sum", start, term, *bounds, value=variable)


def _number(text: str) -> Any:
    digits, _, exponent = text.replace("_", "").lower().partition("e")
    units, _, decimals = digits.partition(".")
    power = from_decimal(exponent or "0") - len(decimals)
    limits.NUMBER_DIGITS.enforce(abs(power), f"{text[:30]} is too long a number")
    return divide(from_decimal(units + decimals) * 10 ** max(power, 0), 10 ** max(-power, 0))


def parse(source: str) -> Node:
    """The tree of a formula.

    >>> parse("2^k + 3").kind
    '+'
    """
    limits.FORMULA_LENGTH.enforce(len(source), "the formula is too long")
    parser = _Parser(source.rstrip())
    node = parser.expression()
    parser.expect("end", "an operator")
    return node
