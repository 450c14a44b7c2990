"""Formulas about numbers as one query to the solver.

Every function is a symbol that is total, and agrees with the real one wherever that is defined.
A formula comes with the condition under which it is defined, and a proof has to show that too.
Each term that occurs brings instances of its definition, so that no query has a quantifier.
"""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from itertools import pairwise, permutations
from typing import NamedTuple

from combinatorics.language.analysis import primitive
from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    CONNECTIVES,
    Node,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.writing import written
from proofs.core.argument import Unproved
from proofs.provers.shared.tree_formulas import template
from proofs.provers.tree_induction import arithmetic
from proofs.provers.tree_induction.terms import (
    Atom,
    Sum,
    all_of,
    any_of,
    choice,
    implication,
    negation,
)

_MOST_DEGREE, _MOST_SQUARES = 12, 8
ASIDE = " ; an aside"  # ends a fact that a query over the reals does better without


class Shape(NamedTuple):
    """A tree with `size` leaves, if that is positive. It may be the special tree of a `kind`."""

    text: str
    size: Sum
    kind: Function | None = None


Values = Mapping[str, Sum | Shape]


class Formulas:
    """The symbols and facts of one query, as far as they are about numbers."""

    def __init__(self) -> None:
        self._declared: dict[object, tuple[str, str]] = {}
        self._facts: dict[str, None] = {}
        self._asides: dict[str, None] = {}
        self._arguments: dict[str | int, dict[str, Sum]] = {}  # of each function, or base
        self._waiting: list[tuple[str | int, Sum, bool]] = []  # and whether a formula has it
        self._squared: dict[str, Sum] = {}
        self._in_a_fact = False
        self._needs: list[str] = []  # for the formula that is being read to be defined

    def _symbol(self, key: object, name: str, takes: str, gives: str) -> str:
        if key not in self._declared:
            symbol = f"{'_'.join(re.findall('[A-Za-z0-9]+', name))[:40]}.{len(self._declared)}"
            symbol = symbol if symbol[0].isalpha() else f"f{symbol}"
            self._declared[key] = symbol, f"(declare-fun {symbol} ({takes}) {gives})"
        return self._declared[key][0]

    def natural(self, name: str) -> Sum:
        symbol = self._symbol(name, name, "", "Int")
        self._facts[f"(>= {symbol} 0)"] = None
        return Sum.of(Atom(symbol, natural=True))

    def holds(self, node: Node, values: Values) -> str:
        """That a formula is true; where it is undefined this means nothing."""
        return self._guarded(node, values)[0]

    def is_defined_and_holds(self, node: Node, values: Values) -> str:
        return all_of(*self._guarded(node, values))

    def _guarded(self, node: Node, values: Values) -> tuple[str, str]:
        start = len(self._needs)
        truth = self._truth(node, values)
        return truth, self._taken(start)

    def _taken(self, start: int) -> str:
        """What was needed for a value since there were `start` needs."""
        needs, self._needs[start:] = self._needs[start:], []
        return all_of(*needs)

    def _truth(self, node: Node, values: Values) -> str:
        if node.kind == "truth":
            return "true" if node.value else "false"
        if node.kind == "compare":
            return self._chain(node, values)
        if node.kind not in (*CONNECTIVES, "if"):
            raise no_term(node)
        first = self._truth(node.args[0], values)
        if node.kind == "not":
            return negation(first)
        last, needs = self._guarded(node.args[-1], values)
        reached = {"or": negation(first), "if": negation(first), "iff": "true"}
        self._needs.append(implication(reached.get(node.kind, first), needs))
        if node.kind == "if":
            then, needs = self._guarded(node.args[1], values)
            self._needs.append(implication(first, needs))
            return all_of(implication(first, then), any_of(first, last))
        if node.kind == "iff":
            return "true" if first == last else f"(= {first} {last})"
        if node.kind == "and":
            return all_of(first, last)
        return any_of(first if node.kind == "or" else negation(first), last)

    def _chain(self, node: Node, values: Values) -> str:
        sides = pairwise([self.number(arg, values) for arg in node.args])
        return all_of(*(x.compared(s, y) for (x, y), s in zip(sides, node.words, strict=True)))

    def number(self, node: Node, values: Values) -> Sum:
        if node.kind == "number":
            return Sum.of(node.value)
        if node.kind == "name" and isinstance(value := values.get(node.name), Sum):
            return value
        if node.kind == "indicator":
            return choice(self._truth(node.args[0], values), Sum.of(1), Sum.of(0))
        if node.kind == "if":
            condition, start = self._truth(node.args[0], values), len(self._needs)
            then, if_so = self.number(node.args[1], values), self._taken(start)
            otherwise, if_not = self.number(node.args[2], values), self._taken(start)
            self._needs += [implication(condition, if_so), any_of(condition, if_not)]
            return choice(condition, then, otherwise)
        if type(helper := node.function) is Defined and not helper.is_recursive:
            args = (self.number(arg, values) for arg in node.args)
            return self.number(helper.body, dict(zip(helper.parameters, args, strict=True)))
        if not node.args or primitive(node) in ("", "aggregate"):
            raise no_term(node)
        if primitive(node) == "log2" and primitive(inner := node.args[0]) == "factorial":
            if not self._in_a_fact:
                self._waiting.append(("log2 of", self.number(inner.args[0], values).floor(), True))
        result = self._arithmetic(node, [self.number(arg, values) for arg in node.args])
        for x, *others in filter(None, result.terms) if node.kind in ("*", "^") else ():
            if others == [x] and x.sort == "Int" and not x.natural:
                self._squared[x.text] = Sum.of(x)
        return result

    def _arithmetic(self, node: Node, args: list[Sum]) -> Sum:
        x, y = args[0], args[-1]
        if (kind := primitive(node)) in ("/", "//", "%"):
            self._needs.append(y.compared("!=", 0))
            quotient = x * y.inverse()
            return {"/": quotient, "//": (rounded := quotient.floor()), "%": x - y * rounded}[kind]
        match kind:
            case "+" | "-" | "*":
                return x + y if kind == "+" else x - y if kind == "-" else x * y
            case "negate":
                return x * -1
            case "floor" | "ceil":
                return x.floor() if kind == "floor" else (x * -1).floor() * -1
            case "abs":
                return choice(x.compared(">=", 0), x, x * -1)
            case "min" | "max":
                sign = "<=" if kind == "min" else ">="
                return reduce(lambda p, q: choice(p.compared(sign, q), p, q), args)
            case "binomial" if y.constant in range(_MOST_DEGREE + 1):
                k = int(y.constant or 0)
                return math.prod(((x - i) * Fraction(1, i + 1) for i in range(k)), start=x**0)
            case "^" if y.constant in range(-_MOST_DEGREE, _MOST_DEGREE + 1):
                return self._raised(x, int(y.constant or 0))
            case "^" if (base := x.constant) and base >= 2 and base.denominator == 1:
                return self._power(int(base), y)
        if kind not in arithmetic.FACTS or len(args) > 1:
            raise no_term(node)
        facts, whole = arithmetic.FACTS[kind], kind in arithmetic.OF_WHOLE_NUMBERS
        self._needs.append(self.holds(template(facts.domain), {"x": x}))
        x, takes = (x.floor(), "Int") if whole else (x, "Real")
        text = f"({self._symbol(kind, kind, takes, facts.sort)} {x.written(takes)})"
        self._met(kind, x)
        if facts.sort == "Int":
            self._facts[f"(>= {text} 0)"] = None
        return Sum.of(Atom(text, facts.sort, facts.sort == "Int"))

    def _raised(self, x: Sum, exponent: int) -> Sum:
        if exponent < 0:
            self._needs.append(x.compared("!=", 0))
        return x**exponent if exponent >= 0 else x.inverse() ** -exponent

    def _power(self, base: int, exponent: Sum) -> Sum:
        """A sum in the exponent is a product of powers."""
        self._needs.append(exponent.compared("==", exponent.floor()))
        exponent, result = exponent.floor(), Sum.of(1)
        parts = [(Sum([(m, 1)]), int(c)) for m, c in exponent.terms.items()]
        if any(c % 1 or abs(int(c)) > (4 if m else 600) for m, c in exponent.terms.items()):
            parts = [(exponent, 1)]
        for x, times in parts:
            if x.constant == 1:
                result *= Fraction(base) ** times
                continue
            if times < 0 and not x.is_natural:
                x, times = x * -1, -times
            sort = "Int" if x.is_natural else "Real"
            symbol = self._symbol((base, sort), f"power_of_{base}", "Int", sort)
            power = Sum.of(Atom(f"({symbol} {x.written('Int')})", sort, x.is_natural))
            result *= power**times if times > 0 else power.inverse() ** -times
            self._met(base, x)
        return result

    def _met(self, function: str | int, x: Sum) -> None:
        known = self._arguments.setdefault(function, {})
        if (key := x.written("Real")) not in known:
            known[key] = x
            self._waiting.append((function, x, not self._in_a_fact))

    def _state(self, text: str, **values: Sum) -> None:
        self._facts[self.holds(template(text), values)] = None

    def _state_arithmetic(self) -> None:
        self._in_a_fact = True
        for x, y in permutations(list(self._squared.values())[:_MOST_SQUARES], 2):
            self._asides[self.holds(template(arithmetic.SQUARES), {"x": x, "y": y})] = None
        for function, x, first_hand in self._waiting:
            if function == "log2 of":
                self._state(arithmetic.LOG_OF_FACTORIAL, x=x)
            elif isinstance(function, int):
                self._state(arithmetic.POWERS.plain, a=Sum.of(function), x=x)
                if x.is_natural:
                    self._state(arithmetic.WHOLE_POWERS, a=Sum.of(function), x=x)
            else:
                self._state(arithmetic.FACTS[function].plain, x=x)
                self._state(arithmetic.FACTS[function].steps if first_hand else "true", x=x)
        for function, known in list(self._arguments.items()):
            for x, y in permutations(list(known.values()), 2):
                if isinstance(function, int):
                    self._state(arithmetic.POWERS.pairs, a=Sum.of(function), x=x, y=y)
                    continue
                self._state(arithmetic.FACTS[function].pairs, x=x, y=y)
                if function == "log2" and (x + y).written("Real") in known:
                    self._state(arithmetic.LOGS_OF_A_SUM, x=x, y=y)

    def written(self) -> str:
        """The declarations and the facts so far."""
        declarations = (declaration for _, declaration in self._declared.values())
        facts = (f"(assert {fact})" for fact in self._facts if fact != "true")
        asides = (f"(assert {fact}){ASIDE}" for fact in self._asides if fact != "true")
        return "\n".join(["(declare-sort Tree 0)", *declarations, *facts, *asides])


def no_term(node: Node) -> Unproved:
    return Unproved(f"the solver has no term for {written(node)}")
