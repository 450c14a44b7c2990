"""Write a syntax tree as a formula that parses to the same."""

from combinatorics.exact.numbers import decimal
from combinatorics.language.nodes import (
    TRUE,
    Node,
)
from combinatorics.language.syntax import POWER

_TIGHT = ("*", "/", "^")
_ATOM = max(POWER.values()) + 1


def written(node: Node, floor: int = 0) -> str:
    """The text of a formula, in brackets if it binds more loosely than `floor`.

    >>> from combinatorics.language.syntax import parse
    >>> written(parse("((n)**2 - (1-n)) / 2"))
    '(n^2 - (1 - n))/2'
    """
    if node.kind == "indicator":
        return written(node.args[0], floor)
    text, power = _text(node)
    return f"({text})" if power < floor else text


def _text(node: Node) -> tuple[str, int]:
    kind, args, power = node.kind, node.args, POWER.get(node.kind, _ATOM)
    if kind == "number":
        text = decimal(node.value)
        return text, POWER["/"] if "/" in text else POWER["negate"] if "-" in text else _ATOM
    if kind in ("truth", "name"):
        return node.name or ("true" if node.value else "false"), _ATOM
    if kind == "call":
        return f"{node.name}({', '.join(map(written, args))})", _ATOM
    if kind == "aggregate":
        (operation, over), bounds = node.words, ", ".join(map(written, args[2:]))
        term = node.name if operation == "count" else written(args[0])
        only = "" if args[1] == TRUE else f" if {written(args[1], POWER['if'] + 1)}"
        return f"{operation}({term} for {node.name} in {over}({bounds}){only})", _ATOM
    if kind == "compare":
        first, *rest = (written(arg, POWER["=="] + 1) for arg in args)
        return " ".join([first, *map(" ".join, zip(node.words, rest, strict=True))]), POWER["=="]
    if kind == "if":
        condition, then = (written(arg, power + 1) for arg in args[:2])
        return f"{then} if {condition} else {written(args[2])}", power
    if kind in ("negate", "not"):
        return ("-" if kind == "negate" else "not ") + written(args[0], power), power
    to_the_right = kind in ("^", "implies")
    left, right = (
        written(args[0], power + to_the_right),
        written(args[1], power + 1 - to_the_right),
    )
    return (kind if kind in _TIGHT else f" {kind} ").join((left, right)), power
