"""A term of SMT-LIB as a formula in the language of claims, for the reader of a proof."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from combinatorics.exact.numbers import simplest
from combinatorics.language import TRUE, Aggregate, Call, Constant, Node, Variable, joined, shifted

if TYPE_CHECKING:
    import z3

_SIGNS = {"+": "+", "-": "-", "*": "*", "/": "/", "div": "//", "mod": "%"}
_NAMES = {"to_int": "floor", "a": "larger", "b": "smaller"}


def _applied(head: str, args: list[Node]) -> Node:
    match head, args:
        case _, []:
            return Variable(head)
        case "-", [x]:
            return -x
        case _ if head in _SIGNS:
            return joined(_SIGNS[head], args)
        case "to_real", [x]:
            return x
        case "2^", [k]:
            return 2**k
        case "% 2^", [x, k]:
            return x % 2**k
        case "bit_length", [x]:
            return Call("ceil_log2", (shifted(x, 1),))
        case (("a" | "b"), [Variable(tree)]) if len(tree) == 1:
            return Variable(f"{tree}_{head}")
        case _, [Constant(0), *fixed, last] if head.startswith("sum_of_"):
            term = _applied(head.removeprefix("sum_of_"), [Variable("t"), *fixed])
            return Aggregate("sum", "range", "t", term, TRUE, (Constant(1), shifted(last, 1)))
    return Call(_NAMES.get(head, head), tuple(args))


def read_back(
    term: str, declarations: Iterable[str], names: Mapping[str, str], letters: Mapping[str, str]
) -> Node:
    """A number or a tree. `names` are those of its symbols, and `letters` stand for some parts.

    >>> from combinatorics.language import written
    >>> written(read_back("(div (+ n.0 1) 2)", ["(declare-const n.0 Int)"], {"n.0": "n"}, {}))
    '(n + 1) // 2'
    """
    import z3

    equations = (f"(assert (= {text} {text}))" for text in (term, *letters))
    script = "\n".join([*declarations, *equations])
    whole, *parts = (x.arg(0) for x in z3.parse_smt2_string(script, ctx=_context()))
    letter_of = {x.get_id(): letter for x, letter in zip(parts, letters.values(), strict=True)}

    def read(part: z3.ExprRef) -> Node:
        if part.get_id() in letter_of:
            return Variable(letter_of[part.get_id()])
        if z3.is_int_value(part) or z3.is_rational_value(part):
            return Constant(simplest(Fraction(part.as_string())))
        symbol = part.decl().name()
        return _applied(names.get(symbol, symbol), list(map(read, part.children())))

    return read(whole)


@cache
def _context() -> "z3.Context":
    import z3

    return z3.Context()
