"""A term of SMT-LIB as a formula in the language of claims, for the reader of a proof."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import z3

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
        gap = " " if binds < 6 else ""
        return f"{_bound(args[0], binds)}{gap}{sign}{gap}{_bound(args[1], binds + 1)}", binds
    match head, args:
        case "-", [x]:
            return f"-{_bound(x, 7)}", 5
        case "to_real", [x]:
            return x
        case "if", [condition, then, otherwise]:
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


class TermReader:
    """Has z3 parse terms. `names` says what each declared symbol stands for.

    The declarations and the names may grow between calls.

    >>> TermReader(["(declare-const n_0 Int)"], {"n_0": "n"}).formula("(div (+ n_0 1) 2)", {})
    '(n + 1)//2'
    """

    def __init__(self, declarations: Iterable[str], names: Mapping[str, str]) -> None:
        self._declarations, self._names = declarations, names

    def formula(self, term: str, abbreviations: Mapping[str, str]) -> str:
        """The term, with a letter in the place of each part that has an abbreviation."""
        import z3

        equations = (f"(assert (= {text} {text}))" for text in (term, *abbreviations))
        script = "\n".join([*self._declarations, *equations])
        whole, *parts = (x.arg(0) for x in z3.parse_smt2_string(script, ctx=_context()))
        letters = {
            x.get_id(): letter for x, letter in zip(parts, abbreviations.values(), strict=True)
        }

        def piece(part: z3.ExprRef) -> _Piece:
            if part.get_id() in letters:
                return letters[part.get_id()], _ATOM
            if z3.is_int_value(part) or z3.is_rational_value(part):
                return part.as_string(), _ATOM
            symbol = part.decl().name()
            name = self._names.get(symbol, symbol)
            return (
                _applied(name, list(map(piece, part.children())))
                if part.num_args()
                else (name, _ATOM)
            )

        return piece(whole)[0]


@cache
def _context() -> "z3.Context":
    import z3

    return z3.Context()
