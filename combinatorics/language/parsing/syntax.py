"""Parse formulas, as mathematicians type them and as the OEIS prints them, into syntax trees.

There is one grammar for sequences, definitions and claims. `precedence` has its operators,
`big_operators` its sums and coefficients, and this module its operands and the range of a claim.

>>> parse("2n(n+1)").text
'2n(n+1)'
>>> statement, condition = parse_claim("a(n) = Sum_{k=0..n} k for n > 7.")
>>> statement.text, condition.text
('a(n) = Sum_{k=0..n} k', 'n > 7')
"""

import re
from dataclasses import replace
from typing import NamedTuple, get_args

from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Call,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Node,
    Not,
    Operation,
    Relation,
    Variable,
    joined,
)
from combinatorics.language.parsing import big_operators, progressions
from combinatorics.language.parsing.big_operators import BIG_OPERATORS
from combinatorics.language.parsing.precedence import COMPARISONS as COMPARISONS
from combinatorics.language.parsing.precedence import POWER as POWER
from combinatorics.language.parsing.precedence import OperatorParser
from combinatorics.language.parsing.properties import Property, property_ahead
from combinatorics.language.parsing.tokens import two_readings, value_of
from combinatorics.runtime import limits

OPERATIONS: dict[str, Operation] = {word: word for word in get_args(Operation)}
_D_DX = re.compile(r"(\(d/dx\))|d/dx\b")
_BRACKETS = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil"), "|": ("|", "abs")}


class Parser(OperatorParser):
    """The operands of the grammar, and the ranges that may stand beside a formula."""

    def __init__(self, source: str, start: int = 0, ends_at_if: bool = False) -> None:
        super().__init__(source, start, ends_at_if)
        # A sum looks past its end, and what it saw there is not parsed a second time.
        self._operands: dict[int, tuple[Node, int]] = {}

    def operand(self) -> Node:
        if (first := self.at) not in self._operands:
            self._operands[first] = self._new_operand(), self.at
        node, self.at = self._operands[first]
        return node

    def _new_operand(self) -> Node:
        token = self.next
        if self.accept("number"):
            return self._number()
        if self.accept("if"):
            return self._if_then_else(token.start)
        if self._accept_d_dx():
            return self._differentiated(token.start)
        if self.accept("-"):
            return self.placed(-self.expression(POWER["negate"]), token.start)
        if self.accept("+"):
            return self.expression(POWER["negate"])
        if self.accept("not"):
            return self.placed(Not(self.expression(POWER["not"])), token.start)
        if self.accept("("):
            return self._closed_by(")")
        if self.at and self.last.kind == "^" and self.accept("{"):
            return self._closed_by("}")
        if self.accept("["):
            return self._in_square_brackets(token.start)
        if self.accept(*_BRACKETS):
            closing, name = _BRACKETS[token.kind]
            return self.placed(Call(name, (self._closed_by(closing),)), token.start)
        if self.accept("implies", "iff"):
            self.expect("(")
            premise, conclusion = self._closed_by(","), self._closed_by(")")
            return self.placed(Connective(token.kind, premise, conclusion), token.start)
        return self._named(token.start, self.expect("name", "a number, a name or '('"))

    def _number(self) -> Node:
        """Where e is a variable, `2e+1` may be meant as 2*e + 1."""
        _, text, start, end = self.last
        if re.fullmatch(r"\d+e[-+]\d+", text) and any(x.text == "e" for x in self.tokens):
            readings = text.replace("e", "*e"), text.replace("e", ".0e")
            raise two_readings(self.source, start, end, *readings)
        return self.placed(Constant(value_of(text)), start)

    def _if_then_else(self, start: int) -> Node:
        condition = self.expression(POWER["if"])
        self.accept(",")
        if not self.accept_word("then"):
            raise self.fail("expected 'then', as in: if n < 2 then 1 else n")
        then = self.expression(POWER["if"])
        self.accept(",")
        self.expect("else")
        return self.placed(Conditional(condition, then, self.side()), start)

    def _accept_d_dx(self) -> bool:
        """Step over `d/dx` or `(d/dx)`, unless dx is a variable of the text."""
        found = _D_DX.match(self.source, self.next.start)
        if not found or re.search(r"(?<!d/)\bdx\b", self.source):
            return False
        self.at += 5 if found[1] else 3
        return True

    def _differentiated(self, start: int) -> Node:
        """What follows `d/dx`, which applies to one factor."""
        self.accept("*")
        series = self.expression(POWER["*"])
        if self.factor_follows() or self.next.kind in ("*", "/"):
            raise self.fail("it is not clear how far d/dx applies: write derivative(..., x)")
        return self.placed(Call("derivative", (series, Variable("x"))), start)

    def having(self, number: Node, found: Property) -> Node:
        start = self.next.start
        self.at += found.length
        place = self.placed(TRUE, start)
        return found.said_of(parse, place, number, self.side() if found.has_object else number)

    def _closed_by(self, closing: str) -> Node:
        inner = self.expression()
        self.expect(closing)
        return inner

    def _in_square_brackets(self, start: int) -> Node:
        """A statement that counts as 0 or 1, or the coefficient of a series."""
        inner = self._closed_by("]")
        if isinstance(inner, Relation | Connective | Not):
            return self.placed(Indicator(inner), start)
        if coefficient := big_operators.coefficient(self, start, inner):
            return coefficient
        text = self.source[start + 1 : self.last.start]
        remark = ". Only round brackets group; square ones hold a statement, or x^n"
        readings = f"({text})", f"(floor({text}))"
        raise two_readings(self.source, start, self.last.end, *readings, remark=remark)

    def _named(self, start: int, name: str) -> Node:
        """What begins with a name: a variable, a call or an aggregate."""
        word = name.lower()
        operation = BIG_OPERATORS.get(word.removesuffix("_"))
        if operation and self.next.kind == "{":
            return big_operators.subscripted(self, start, operation)
        if word == "log_2" and self.next.kind in ("name", "number") and self.factor_follows():
            return self._logarithm(start)
        if self.next.kind == "'":
            return self._derivative(start, name)
        if name in self.bound or self.modulus_follows() or not self.accept("("):
            return self.placed(Variable(name), start)
        if operation and (found := big_operators.in_round_brackets(self, start, operation)):
            return found
        first = self.expression()
        if word == "sum" or (word in OPERATIONS and self.next.kind == "for"):
            return self._aggregate(start, OPERATIONS[word], first)
        return self.placed(Call(name, tuple(self.arguments(first))), start)

    def _derivative(self, start: int, name: str) -> Node:
        """`A'(x)` or `A''(x)`."""
        order = 0
        while self.accept("'"):
            order += 1
        self.expect("(")
        variable = self.placed(Variable(self.expect("name", "a variable")), self.last.start)
        self.expect(")", "')', as in A'(x)")
        node = self.placed(Call(name, (variable,)), start)
        for _ in range(order):
            node = self.placed(Call("derivative", (node, variable)), start)
        return node

    def _logarithm(self, start: int) -> Node:
        """`log_2 n`, without brackets."""
        inner = self.next.start
        argument = self.expression(POWER["*"])
        if self.factor_follows() or self.next.kind == "/":
            gap, source = self.last.end, self.source
            self.extended(argument, inner, POWER["+"])
            end = self.last.end
            short, long = f"log_2({source[inner:gap]}){source[gap:end]}", source[inner:end]
            raise two_readings(source, start, end, short, f"log_2({long})")
        return self.placed(Call("log_2", (argument,)), start)

    def arguments(self, first: Node) -> list[Node]:
        """The arguments up to the closing bracket, of which the first has been read."""
        args = [first]
        while self.accept(","):
            args.append(self.expression())
        self.expect(")")
        return args

    def _aggregate(self, start: int, operation: Operation, term: Node) -> Node:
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
            term = self._aggregate(start, operation, term)
            condition = big_operators.where_it_has_terms(term, condition)
            self.depth, operation = depth - 1, "sum" if operation == "count" else operation
        return self.placed(Aggregate(operation, over, name, term, condition, tuple(bounds)), start)

    def conditions(self) -> list[Node]:
        """One part of a range. It may bound several variables at once, as `n, k >= 0` does."""
        before, letters = self.at, list[Node]()
        self.accept_word("all")
        while len(self.next.text) == 1 and [self.next.kind, self.ahead(1).kind] == ["name", ","]:
            letters.append(self.operand())
            self.at += 1
        if letters and self.next.kind == "name" and self.ahead(1).kind in (">", ">="):
            last = self.expression(POWER["and"])
            assert isinstance(last, Relation)
            return [*(last.with_args([x, *last.sides[1:]]) for x in letters), last]
        self.at = before
        return self._conditions_on_one()

    def _conditions_on_one(self) -> list[Node]:
        """Such as `n > 7`, `all n`, `odd n >= 3`, `3 | n`, `k = 0..n` or `n = 1, 3, 5, ...`."""
        if self.ahead(1).kind in ("name", "number"):
            self.accept_word("all", "any", "every")
        start, found = self.next.start, list[Node]()
        if (adjective := property_ahead(self)) and not adjective.has_object:
            if (noun := self.ahead(adjective.length)).kind == "name":
                found.append(self.placed(self.having(Variable(noun.text), adjective), start))
        condition = self.expression(POWER["and"])
        match condition:
            case _ if self.next.kind == "|":
                condition = self.placed(self.having(condition, Property("divides", 1)), start)
            case Relation(("==",), (variable, low)) if self.accept("..", "..."):
                between = Relation(("<=", "<="), (low, variable, self.side()))
                condition = self.placed(between, start)
            case Relation(("==",), (variable, Constant(int(first)))):
                if listed := progressions.listed(self, variable, first):
                    condition = self.placed(listed, start)
        while longer := self.extended(condition, start, POWER["if"]):
            condition = longer
        return found if isinstance(condition, Variable) else [*found, condition]

    def range_before(self) -> list[Node]:
        """The conditions of `For n > 1, ...`, if the text begins so."""
        if not self.accept("for"):
            return []
        conditions = self._conditions_on_one()
        if not self.accept(",", ":"):
            raise self.fail("expected ',' after the range")
        return conditions

    def range_after(self) -> list[Node]:
        """The conditions of `... for n > 1` or `..., n > 1`, and the full stop after them."""
        conditions = []
        while self.next.kind in (",", "for", "if") or self.next.text.lower() == "when":
            self.accept(",")
            self.accept_word("for", "if", "when", "and")
            conditions += self.conditions()
        self.full_stop()
        return conditions

    def full_stop(self) -> None:
        """Step over a full stop that ends the text."""
        if self.ahead(1).kind == "end":
            self.accept(".")


def all_of(conditions: list[Node]) -> Node:
    """The conjunction of conditions, standing from the first of them to the last."""
    whole = joined("and", conditions)
    if len(conditions) < 2:
        return whole
    first, last = conditions[0], conditions[-1]
    return replace(whole, source=first.source, start=first.start, end=last.end)


def parse(source: str, start: int = 0) -> Node:
    """The tree of the formula that begins at `start`. Its names mean nothing yet.

    >>> parse("2^k + 3").args[1]
    Constant(value=3)
    """
    parser = Parser(source, start)
    node = parser.expression()
    parser.full_stop()
    parser.expect("end", "an operator")
    return node


class ParsedClaim(NamedTuple):
    """A statement, and the condition on its variables; that is `TRUE` if no range is given."""

    statement: Node
    condition: Node


def parse_claim(source: str) -> ParsedClaim:
    """A statement with the range that stands before or after it."""
    parser = Parser(source, ends_at_if=True)
    conditions = parser.range_before()
    statement = parser.expression()
    conditions += parser.range_after()
    parser.expect("end", "an operator")
    return ParsedClaim(statement, all_of(conditions))
