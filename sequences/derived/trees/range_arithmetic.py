"""Evaluate a formula on ranges of numbers, such as "at least 4, and even".

The result holds every value that the formula can take. A formula that might be undefined somewhere
in the ranges is refused, so a result also shows that it is defined.

>>> from combinatorics.language import parsed
>>> large = {Variable("n"): Range(4, math.inf, 0)}
>>> RangeEvaluator(2).value(parsed("(n + 1) % 2 + (n == 3)", "n"), large)
Range(low=1, high=1, residue=1)
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, assert_never

from combinatorics.algebra.errors import Underivable
from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Code,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    End,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    bounds,
    compiled,
    primitive,
    reached,
)
from combinatorics.runtime import budget


class Range(NamedTuple):
    """The numbers from `low` to `high`; with a `residue`, only the whole ones that leave it."""

    low: End
    high: End
    residue: int | None

    @property
    def exact(self) -> Rational | None:
        return self.low if self.low == self.high and not isinstance(self.low, float) else None

    def text(self, name: str, modulus: int) -> str:
        """The statement that `name` lies in it."""
        if self.exact is not None:
            return f"{name} == {decimal(self.exact)}"
        parts = []
        if self.low > -math.inf:
            parts.append(f"{name} >= {decimal(self.low)}")
        if self.high < math.inf:
            parts.append(f"{name} <= {decimal(self.high)}")
        if self.residue is not None and modulus > 1:
            parts.append(f"{name} % {modulus} == {self.residue}")
        return " and ".join(parts) or "true"


Values = Mapping[Node, Range]


def hull(x: Range, y: Range) -> Range:
    residue = x.residue if x.residue == y.residue else None
    return Range(min(x.low, y.low), max(x.high, y.high), residue)


@lru_cache(maxsize=1024)
def _top(node: Node) -> tuple[Node, list[Variable], Code]:
    """The top operation of a formula on variables of its own, and its code."""
    if any(function.opaque for function in reached(node.functions())):
        raise Underivable("Python code takes part")
    variables = [Variable(f"#{i}") for i in range(len(node.args))]
    template = node.with_args(variables)
    return template, variables, compiled(template)


class RangeEvaluator:
    """Residues are taken modulo `modulus`. A truth is 1 or 0."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self._unsure = Range(0, 1, 0 if modulus == 1 else None)

    def number(self, value: object) -> Range:
        if not isinstance(value, int | Fraction):
            raise Underivable("an index takes a value that is not a rational number")
        residue = int(value) % self.modulus if value.denominator == 1 else None
        return Range(value + 0, value + 0, residue)

    def value(self, node: Node, values: Values) -> Range:
        if node in values:
            return values[node]
        match node:
            case Constant(value) | Boolean(value):
                return self.number(value)
            case Indicator(operand):
                return self.value(operand, values)
            case Conditional(condition, then, otherwise):
                if (truth := self.value(condition, values).exact) is not None:
                    return self.value(then if truth else otherwise, values)
                return hull(self.value(then, values), self.value(otherwise, values))
            case Connective(word, left, _) if word != "iff":
                if self.value(left, values).exact == int(word == "or"):
                    return self.number(word != "and")
                return self._applied(node, values)
            case Arithmetic() | Negative() | Not() | Connective() | Relation() | Call():
                return self._applied(node, values)
            case Variable() | Aggregate() | Coefficient():
                raise Underivable("a rule depends on more than the sizes and the indices")
            case _:
                assert_never(node)

    def _applied(self, node: Node, values: Values) -> Range:
        args = [self.value(arg, values) for arg in node.args]
        template, variables, code = _top(node)
        if all(x.exact is not None for x in args):
            try:
                return self.number(
                    code({v.name: x.low for v, x in zip(variables, args, strict=True)})
                )
            except budget.OutOfTime:
                raise
            except InputError:
                raise Underivable("a rule may be undefined on some tree") from None
        if not _is_defined(node, args):
            raise Underivable("a rule needs more than bounds on the sizes and the indices")
        if primitive(node) == "%" and (found := self._remainder(*args)) is not None:
            return self.number(found)
        ends: dict[Node, tuple[End, End]] = {v: x[:2] for v, x in zip(variables, args, strict=True)}
        low, high = bounds(template, ends)
        return self.number(low) if low == high else Range(low, high, self._residue(node, args))

    def _remainder(self, x: Range, y: Range) -> int | None:
        if isinstance(y.exact, int) and y.exact > 0 and self.modulus % y.exact == 0:
            return None if x.residue is None else x.residue % y.exact
        return None

    def _residue(self, node: Node, args: list[Range]) -> int | None:
        if isinstance(node, Not | Connective | Relation):
            return self._unsure.residue
        residues = [x.residue for x in args if x.residue is not None]
        if len(residues) < len(args):
            return None
        x, y = residues[0], residues[-1]
        found = {"+": x + y, "-": x - y, "*": x * y, "negate": -x}.get(primitive(node))
        if primitive(node) in ("min", "max") and len(set(residues)) == 1:
            found = x
        return None if found is None else found % self.modulus


def _is_defined(node: Node, args: list[Range]) -> bool:
    """Whether its top operation is defined on the whole of these ranges."""
    if isinstance(node, Not | Connective | Relation):
        return True
    last = args[-1]
    match primitive(node):
        case "+" | "-" | "*" | "negate" | "min" | "max" | "abs" | "floor" | "ceil":
            return True
        case "/" | "//" | "%":
            return last.low > 0 or last.high < 0
        case "^":
            return last.residue is not None and last.low >= 0
    return False
