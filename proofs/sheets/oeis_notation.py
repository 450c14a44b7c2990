"""Write a formula as the OEIS does, in a way that the language reads back.

>>> from combinatorics.language import parse
>>> in_oeis_notation(parse("a(2*n + 1) == a(n//2) + (n % 2)*popcount(n - 1)"))
'a(2*n+1) = a(floor(n/2)) + (n mod 2)*A000120(n-1)'
"""

import re

from combinatorics.language import (
    POWER,
    Arithmetic,
    Call,
    Conditional,
    Node,
    Relation,
    Variable,
    rewritten,
    written,
)

_ATOM = max(POWER.values()) + 1
# By the name of a function and the number of its arguments.
_SPELLINGS = {
    ("ceil", 1): "ceiling({})",
    ("floor_log2", 1): "floor(log_2({}))",
    ("ceil_log2", 1): "ceiling(log_2({}))",
    ("popcount", 1): "A000120({})",
    ("catalan", 1): "A000108({})",
    ("harmonic", 1): "(Sum_{{k=1..{}}} 1/k)",
    ("harmonic", 2): "(Sum_{{k=1..{}}} 1/k^{})",
}
_POSTFIX = {"factorial": "!", "double_factorial": "!!"}


def _tight(node: Node, floor: int = 0) -> str:
    return re.sub(r" ([+-]) ", r"\1", written(node, floor))


def _spelled(node: Node) -> Node:
    """A part that the OEIS writes otherwise becomes a name that has this spelling."""
    match node:
        case Arithmetic("//", left, right):
            return Variable(f"floor({_tight(Arithmetic('/', left, right))})")
        case Arithmetic("%", left, right):
            return Variable(f"({_tight(left, _ATOM)} mod {_tight(right, _ATOM)})")
        case Relation(("==",), (left, right)):
            return Variable(f"[{written(left)} = {written(right)}]")
        case Conditional(condition, then, otherwise):
            test = written(condition).strip("[]")
            return Variable(f"({written(then)} if {test} else {written(otherwise)})")
        case Call(name, (argument,)) if name in _POSTFIX:
            return Variable(_tight(argument, _ATOM) + _POSTFIX[name])
        case Call("valuation", (argument, base)) if written(base) == "2":
            return Variable(f"A007814({_tight(argument)})")
        case Call(name, arguments) if (name, len(arguments)) in _SPELLINGS:
            return Variable(_SPELLINGS[name, len(arguments)].format(*map(_tight, arguments)))
        case Call(name, arguments):
            return Variable(f"{name}({','.join(map(_tight, arguments))})")
    return node


def in_oeis_notation(equation: Node) -> str:
    """An equation as it was parsed, with only built-in functions beside a."""
    assert isinstance(equation, Relation)
    return " = ".join(written(rewritten(side, _spelled)) for side in equation.sides)
