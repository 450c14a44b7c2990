"""A term of SMT-LIB as a formula in the language of claims, for the reader of a proof."""

import re
from collections.abc import Mapping

_INFIX = {
    "or": ("or", 1),
    "and": ("and", 2),
    "=": ("==", 4),
    "distinct": ("!=", 4),
    **{sign: (sign, 4) for sign in ("<", "<=", ">", ">=")},
    "+": ("+", 5),
    "-": ("-", 5),
    "*": ("*", 6),
    "/": ("/", 6),
    "div": ("//", 6),
    "mod": ("%", 6),
}
_ATOM = 9
_Piece = tuple[str, int]  # a formula, and how tightly it binds


def _bound(piece: _Piece, needed: int) -> str:
    return piece[0] if piece[1] >= needed else f"({piece[0]})"


def _plus_one(x: _Piece) -> str:
    return x[0][:-4] if x[1] == 5 and x[0].endswith(" - 1") else f"{_bound(x, 5)} + 1"


def _applied(head: str, args: list[_Piece]) -> _Piece:
    if head in _INFIX and len(args) == 2:
        sign, binds = _INFIX[head]
        gap = " " * (binds < 6)
        return f"{_bound(args[0], binds)}{gap}{sign}{gap}{_bound(args[1], binds + 1)}", binds
    match head, args:
        case "-", [x]:
            return f"-{_bound(x, 7)}", 5
        case "to_real", [x]:
            return x
        case "ite", [condition, then, otherwise]:
            return f"{_bound(then, 1)} if {_bound(condition, 1)} else {otherwise[0]}", 0
        case "2^", [k]:
            return f"2^{_bound(k, _ATOM)}", 8
        case "% 2^", [x, k]:
            return f"{_bound(x, 6)}%2^{_bound(k, _ATOM)}", 6
        case "bit_length", [x]:
            return f"ceil_log2({_plus_one(x)})", _ATOM
        case (("a" | "b"), [(tree, _)]) if len(tree) == 1:
            return f"{tree}_{head}", _ATOM
        case _, [("0", _), *fixed, last] if head.startswith("sum_of_"):
            term = _applied(head.removeprefix("sum_of_"), [("t", _ATOM), *fixed])[0]
            return f"sum({term} for t in range(1, {_plus_one(last)}))", _ATOM
    name = {"to_int": "floor", "a": "larger", "b": "smaller"}.get(head, head)
    return f"{name}({', '.join(text for text, _ in args)})", _ATOM


def read_back(term: str, names: Mapping[str, str]) -> str:
    """`names` says what each declared symbol stands for.

    >>> read_back("(div (+ n_0 1) 2)", {"n_0": "n"})
    '(n + 1)//2'
    """
    stack: list[list[_Piece]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", term):
        if token == "(":
            stack.append([])
        elif token == ")":
            (head, _), *args = stack.pop()
            stack[-1].append(_applied(head, args))
        else:
            stack[-1].append((names.get(token, token), _ATOM))
    return stack[0][0][0]
