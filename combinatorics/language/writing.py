"""Write a syntax tree as a formula that parses to the same.

Every product gets its sign, and brackets stand only where the grammar needs them.
"""

from typing import assert_never

from combinatorics.exact.numbers import decimal
from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
)
from combinatorics.language.parsing.precedence import POWER

_TIGHT = ("*", "/", "^")
_ATOM = max(POWER.values()) + 1
_OPEN_ENDED = POWER["=="]  # no bracket closes a coefficient or an infinite sum


def written(node: Node, floor: int = 0) -> str:
    """The text of a formula, in brackets if it binds more loosely than `floor`.

    >>> from combinatorics.language.parsing.syntax import parse
    >>> written(parse("((n)**2 - (1-n)) / 2"))
    '(n^2 - (1 - n))/2'
    >>> written(parse("[x^n] Product_{k>0} 1/(1-x^k)"))
    '[x^n] Product_{k>=1} 1/(1 - x^k)'
    """
    text, power = _text(node)
    return f"({text})" if power < floor else text


def _text(node: Node) -> tuple[str, int]:
    """The text without outer brackets, and how tightly it holds together."""
    match node:
        case Constant(value):
            text = decimal(value)
            return text, POWER["/"] if "/" in text else POWER["negate"] if "-" in text else _ATOM
        case Boolean(value):
            return "true" if value else "false", _ATOM
        case Variable(name):
            return name, _ATOM
        case Indicator(statement):
            return _text(statement)
        case Negative(operand):
            return f"-{written(operand, POWER['negate'])}", POWER["negate"]
        case Not(operand):
            return f"not {written(operand, POWER['not'])}", POWER["not"]
        case Arithmetic(sign, left, right) | Connective(sign, left, right):
            return _binary(sign, left, right), POWER[sign]
        case Relation(signs, sides):
            first, *rest = map(_side, sides)
            return " ".join([first, *map(" ".join, zip(signs, rest, strict=True))]), POWER["=="]
        case Conditional(condition, then, otherwise):
            taken, test = (written(arg, POWER["if"] + 1) for arg in (then, condition))
            return f"{taken} if {test} else {written(otherwise)}", POWER["if"]
        case Call(name, arguments):
            return f"{name}({', '.join(map(written, arguments))})", _ATOM
        case Aggregate(over="from"):
            return _infinite(node), _OPEN_ENDED
        case Aggregate():
            return _aggregate(node), _ATOM
        case Coefficient():
            return _coefficient(node), _OPEN_ENDED
        case _:
            assert_never(node)


def _is_open_ended(node: Node) -> bool:
    return isinstance(node, Coefficient) or (isinstance(node, Aggregate) and node.over == "from")


def _side(node: Node) -> str:
    """A formula that no arithmetic follows."""
    return written(node) if _is_open_ended(node) else written(node, POWER["=="] + 1)


def _binary(sign: str, left: Node, right: Node) -> str:
    power = POWER[sign]
    floors = (power + 1, power) if sign in ("^", "implies") else (power, power + 1)
    between = sign if sign in _TIGHT else f" {sign} "
    return written(left, floors[0]) + between + written(right, floors[1])


def _aggregate(node: Aggregate) -> str:
    term = node.variable if node.operation == "count" else written(node.term)
    members = f"{node.over}({', '.join(map(written, node.bounds))})"
    only = "" if node.condition == TRUE else f" if {written(node.condition, POWER['if'] + 1)}"
    return f"{node.operation}({term} for {node.variable} in {members}{only})"


def _infinite(node: Aggregate) -> str:
    only = "" if node.condition == TRUE else f", ({written(node.condition)})"
    index = f"{node.variable}>={written(node.bounds[0], POWER['+'])}{only}"
    return f"{node.operation.title()}_{{{index}}} {written(node.term, POWER['*'])}"


def _coefficient(node: Coefficient) -> str:
    pairs = zip(node.variables, node.exponents, strict=True)
    monomial = "*".join(f"{name}^{written(exponent, _ATOM)}" for name, exponent in pairs)
    match node.series:
        case Arithmetic("*" | "/", _, last) if last.names.intersection(node.variables):
            series = written(node.series)
        case Aggregate(over="from"):
            series = written(node.series)
        case _:
            series = written(node.series, POWER["negate"])
    return f"[{monomial}] {series}"
