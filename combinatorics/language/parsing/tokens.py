"""Cut a formula into tokens, and step through them.

A sign that has several spellings gets one of them as its `kind`, so the grammar knows only that.

>>> [token.kind for token in tokenized("n² ≤ 2n")]
['name', 'raised', '<=', 'number', 'name', 'end']
"""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import divide, from_decimal
from combinatorics.language.nodes import Node, pointing
from combinatorics.runtime import limits

KEYWORDS = {"and", "or", "not", "implies", "iff", "if", "else", "for", "in"}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>(?:[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<iff>if\ and\ only\ if\b)
    | (?P<name>[A-Za-z_Δ∆][A-Za-z_0-9Δ∆]*)
    | (?P<raised>[{_RAISED}]+)
    | (?P<sign><=>|==>|=>|\*\*|//|&&|\|\||<>|[<>=!]=|!!(?!=)|\.\.\.?|\S)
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
HINTS = {
    **dict.fromkeys("{}", "write round brackets"),
    **dict.fromkeys(("div", "\\"), "write // to divide and round down"),
    **dict.fromkeys(("..", "..."), "a range stands in a sum, as in Sum_{k=0..n} k^2"),
    "[": "write a(n), with round brackets",
    "choose": "write binomial(n, k)",
    "√": "write floor(sqrt(x)), or isqrt(x)",
    "&": "write and",
    "|": "write or, or n % d == 0 for d divides n",
    "?": "write x if condition else y",
    "then": "write x if condition else y",
    "if": "write x if condition else y",
    **dict.fromkeys("Σ∑", "write Sum_{i=1..n} i^2"),
    "for": "write it inside sum(...), count(...), min(...) or max(...)",
}


class TwoReadings(InputError):
    """A formula that can be read in more than one way.

    `rewritings` say the doubtful part of the `source`, from `start`, in each way.
    `readings` say the whole of it.
    """

    source, start = "", 0
    rewritings: tuple[str, ...] = ()
    readings: tuple[str, ...] = ()


def two_readings(
    source: str, start: int, end: int, *rewritings: str, remark: str = ""
) -> TwoReadings:
    """The error for `source[start:end]`, which may mean either of the `rewritings`."""
    choices = " or ".join(
        text.strip() if len(text) < 70 else f"{text[:66]} ..." for text in rewritings
    )
    cause = f"this can be read in two ways: write {choices}{remark}"
    error = TwoReadings(pointing(cause, source, start, end))
    error.source, error.start, error.rewritings = source, start, rewritings
    error.readings = tuple(source[:start] + text + source[end:] for text in rewritings)
    return error


def doubtful_product(source: str, start: int, inner: int, gap: int, end: int) -> TwoReadings:
    """The error for 1/2n: the divisor begins at `inner`, and a sign is left out at `gap`."""
    outside = f"{source[start:gap].rstrip()}*{source[gap:end].lstrip()}"
    inside = f"{source[start:inner]}({source[inner:end]})"
    return two_readings(source, start, end, outside, inside)


def doubtful_range(source: str, gap: int, end: int) -> TwoReadings:
    """The error for `2n (n > 1)`, where the bracket after `gap` is a range or a factor 0 or 1."""
    bracket = source[gap:end].strip()
    return two_readings(source, gap, end, f" for {bracket[1:-1]}", f"*{bracket}")


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def tokenized(source: str, start: int = 0) -> list[Token]:
    """The tokens from `start` on, and a last one of the kind "end"."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(source, start):
        group = match.lastgroup or ""
        text, span = _SPELLINGS.get(match[group], match[group]), match.span(group)
        if group == "raised":
            text = "".join(str(_RAISED.index(digit)) for digit in text)
        kind = text.lower() if group == "sign" or text.lower() in KEYWORDS else group
        tokens.append(Token(kind, text, *span))
    return [*tokens, Token("end", "", len(source), len(source))]


def value_of(text: str) -> int | Fraction:
    """The exact value of a token of the kind "number"."""
    digits, _, exponent = text.replace("_", "").lower().partition("e")
    units, _, decimals = digits.partition(".")
    power = from_decimal(exponent or "0") - len(decimals)
    limits.NUMBER_DIGITS.enforce(abs(power), f"{text[:30]} is too long a number")
    up: int = 10 ** max(power, 0)
    down: int = 10 ** max(-power, 0)
    return divide(from_decimal(units + decimals) * up, down)


class Cursor:
    """A place `at` among the tokens of a formula."""

    def __init__(self, source: str, start: int = 0) -> None:
        limits.FORMULA_LENGTH.enforce(len(source), "the formula is too long")
        self.source = source.rstrip()
        self.tokens, self.at = tokenized(self.source, start), 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def last(self) -> Token:
        """The token that was read last."""
        return self.tokens[self.at - 1]

    def ahead(self, steps: int) -> Token:
        return self.tokens[min(self.at + steps, len(self.tokens) - 1)]

    def fail(self, cause: str) -> InputError:
        return InputError(pointing(cause, self.source, self.next.start, self.next.end))

    def accept(self, *kinds: str) -> bool:
        """Step over the next token if it is of one of these kinds."""
        found = self.next.kind in kinds
        if found:
            self.at += 1
        return found

    def accept_word(self, *words: str) -> bool:
        """Step over the next token if it is one of these words, in either case."""
        found = self.next.text.lower() in words
        if found:
            self.at += 1
        return found

    def expect(self, kind: str, wanted: str = "") -> str:
        token = self.next
        if not self.accept(kind):
            found = f"found {token.text[:30]!r}" if token.text else "but the formula ends"
            hint = f" ({HINTS[token.text]})" if token.text in HINTS else ""
            raise self.fail(f"expected {wanted or repr(kind)}, {found}{hint}")
        return token.text

    def placed(self, node: Node, start: int) -> Node:
        """The node, standing in the source from `start` to the last token that was read."""
        limits.NESTING.enforce(node.depth - 1, "the formula is nested too deeply")
        return replace(node, source=self.source, start=start, end=self.last.end)
