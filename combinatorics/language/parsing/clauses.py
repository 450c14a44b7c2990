"""Cut the text of definitions into clauses, each of which gives one case of one name.

>>> text = "a(1) = a(2) = 1, a(2n) = 2a(n) for n > 1; sq=(a-b)^2"
>>> [(clause.head, clause.body.text) for clause in clauses_in(text)]
[('a(1)', '1'), ('a(2)', '1'), ('a(2n)', '2a(n)'), ('sq', '(a-b)^2')]
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.language.nodes import Call, Constant, Node, Relation, Variable
from combinatorics.language.parsing.syntax import Parser, parse
from combinatorics.language.parsing.tokens import Token

FORMS = 'NAME=TOLL, NAME(T) = ... or NAME(n) = ..., such as "sq=(a-b)^2"'
SERIES_VARIABLES = frozenset("xyztquw")
_TOLL = re.compile(r"\s*([^\s(=:]*)\s*:?=(?!=)")
_DERIVATIVE_AT_ZERO = re.compile(r"([A-Za-z]\w*)('+)\(0\)\s*=(?!=)")
_LINKS = (",", "and", "with", "where", "thereafter", "then")  # they may stand between clauses


class Clause(NamedTuple):
    """`name(patterns) = body`, where all `conditions` hold. A toll has None for its patterns.

    A clause that `is_last_resort` was marked "otherwise". One that `is_implicit` says `body = 0` of
    a power series. `primes` counts those of a first value such as A''(0).
    """

    name: str
    patterns: tuple[Node, ...] | None
    body: Node
    head: str
    conditions: tuple[Node, ...] = ()
    is_last_resort: bool = False
    is_implicit: bool = False
    primes: int = 0
    place: str = ""

    @property
    def variables(self) -> tuple[str, ...] | None:
        """Its parameters, if each pattern is a bare variable."""
        patterns = self.patterns or ()
        names = tuple(x.name for x in patterns if isinstance(x, Variable))
        return names if len(names) == len(patterns) else None


def _head_length(tokens: list[Token], at: int, source: str) -> int:
    """The number of tokens of `name(...) =` at this place; 0 if something else stands there."""
    if [token.kind for token in tokens[at : at + 2]] != ["name", "("]:
        return 0
    depth = 0
    for i in range(at + 1, len(tokens) - 1):
        depth += {"(": 1, ")": -1}.get(tokens[i].kind, 0)
        if not depth:
            sign = tokens[i + 2] if tokens[i + 1].kind == ":" else tokens[i + 1]
            is_definition = source[sign.start : sign.end] == "="
            return tokens.index(sign, i) + 1 - at if is_definition else 0
    return 0


class _ClauseParser(Parser):
    def __init__(self, source: str) -> None:
        super().__init__(source, ends_at_if=True)

    def head_follows(self, steps: int = 0) -> bool:
        return _head_length(self.tokens, self.at + steps, self.source) > 0

    def head(self) -> Call:
        start, name = self.next.start, self.expect("name")
        self.expect("(")
        head = self.placed(Call(name, tuple(self.arguments(self.expression()))), start)
        self.accept(":")
        self.expect("==")
        assert isinstance(head, Call)
        return head

    def heads(self) -> list[Call]:
        """One head, or a chain of first values. After a general head, `g(n) = ...` compares."""
        heads = [self.head()]
        while not _is_general(heads[-1]) and self.head_follows():
            heads.append(self.head())
        return heads

    def part_at_and(self, head: Call) -> None:
        """In `a(0) = 1 and a(1) = 2`, the word "and" only parts two clauses: make it a comma."""
        depth = 0
        for i, token in enumerate(self.tokens[self.at :], self.at):
            depth += {"(": 1, ")": -1}.get(token.kind, 0)
            if token.kind == "and" and not depth:
                if self.tokens[i + 1].text == head.name and self.head_follows(i + 1 - self.at):
                    self.tokens[i] = token._replace(kind=",", text=",")

    def skip_links(self) -> None:
        while not self.head_follows() and self.accept_word(*_LINKS):
            pass

    def links_lead_to_a_head(self) -> bool:
        steps = 0
        while self.ahead(steps).text.lower() in _LINKS and not self.head_follows(steps):
            steps += 1
        return self.head_follows(steps)

    def conditions_after(self, head: Call) -> tuple[list[Node], bool]:
        """The range of a clause, and whether it is marked "otherwise"."""
        conditions: list[Node] = []
        while not self.links_lead_to_a_head():
            before = self.at
            after_a_comma = self.accept(",")
            if self.accept_word("otherwise"):
                return conditions, True
            if after_a_comma and self.next.kind == "end":
                break
            if not (self.accept_word("for", "if", "when") or after_a_comma):
                break
            if after_a_comma and not head.names:  # in a(1) = 0, for n > 1, a(n) = ...
                self.at = before
                break
            self.part_at_and(head)
            conditions += self.conditions()
        return conditions, False

    def clauses(self) -> Iterator[Clause]:
        while self.next.kind != "end":
            self.skip_links()
            if self.next.kind == "end":
                break
            is_last_resort = not self.head_follows() and self.accept_word("otherwise")
            self.accept(",")
            before = self.range_before()
            if not self.head_follows():
                raise self.fail("expected a definition, such as a(n) = ...")
            heads = self.heads()
            if not _is_general(heads[-1]):
                self.part_at_and(heads[-1])
            body = self.expression()
            after, is_marked = self.conditions_after(heads[-1])
            for head in heads:
                conditions = (*before, *after)
                yield Clause(
                    head.name, head.args, body, head.text, conditions, is_last_resort or is_marked
                )
            has_ended = self.accept(".") or self.next.kind == "end"
            if not has_ended and self.next.text.lower() not in _LINKS:
                self.expect("end", "an operator")


def _is_general(head: Call) -> bool:
    names = {arg.name for arg in head.args if isinstance(arg, Variable)}
    return len(names) == len(head.args)


def _implicit(piece: str) -> Clause | None:
    """An equation for the one series that it calls on a bare variable, as in `A(x)^2 = 1 + x`."""
    try:
        equation = parse(piece)
    except InputError:
        return None
    calls = {
        (node.name, node.args)
        for node in equation.walk()
        if isinstance(node, Call) and len(node.name) == 1 and node.name not in equation.names
        if all(isinstance(arg, Variable) and arg.name in SERIES_VARIABLES for arg in node.args)
    }
    match equation, list(calls):
        case Relation(("==",), (left, right)), [(name, variables)]:
            body = (left - right).at(equation)
            return Clause(name, variables, body, name, is_implicit=True)
    return None


def begins_with_a_head(text: str) -> bool:
    """Whether the text begins as `name(...) =` does."""
    return _ClauseParser(text).head_follows()


def clauses_in(text: str, hint: str = "") -> Iterator[Clause]:
    """The clauses of a text. The `hint` ends the message for a part that is no definition."""
    for piece in [part.strip() for part in text.split(";") if part.strip()] or [text]:
        parser = _ClauseParser(piece)
        if (toll := _TOLL.match(piece)) and not toll[1].isdigit():
            yield Clause(toll[1], None, parse(piece, toll.end()), toll[1])
        elif first := _DERIVATIVE_AT_ZERO.match(piece):
            value, head = parse(piece, first.end()), first[0].rstrip("= ")
            yield Clause(first[1], (Constant(0),), value, head, primes=len(first[2]))
        elif parser.links_lead_to_a_head() or (
            parser.next.text.lower() in ("for", "otherwise", *_LINKS) and "=" in piece
        ):
            yield from parser.clauses()
        elif implicit := _implicit(piece):
            yield implicit
        else:
            raise InputError(f"a definition is {FORMS}, not {piece[:60]!r}{hint}")
