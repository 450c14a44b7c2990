"""Formulas in the language of claims, and plain text, as LaTeX.

Each node is typeset together with how tightly it binds, so that brackets stand only where needed.

>>> print(formula("(n + 1)*binomial(n, 2)"))
$(n + 1) \\cdot \\binom{n}{2}$
"""

import re
import unicodedata
from typing import assert_never

from combinatorics.errors import InputError
from combinatorics.language import (
    FUNCTIONS,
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
    parse,
)

_SPECIAL = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "≤": r"\ensuremath{\le}",
    "≥": r"\ensuremath{\ge}",
    "≠": r"\ensuremath{\ne}",
    "Δ": r"\ensuremath{\Delta}",
    "\N{MINUS SIGN}": r"\ensuremath{-}",
    "\N{MIDDLE DOT}": r"\ensuremath{\cdot}",
    "\N{MULTIPLICATION SIGN}": r"\ensuremath{\times}",
}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}
_RELATIONS = {"==": "=", "!=": r"\ne", "<=": r"\le", ">=": r"\ge"}
# How tightly each operator binds, as it is printed, and its sign.
_INFIX = {
    "iff": (1, r"\iff"),
    "implies": (2, r"\implies"),
    "or": (3, r"\text{ or }\allowbreak"),
    "and": (4, r"\text{ and }\allowbreak"),
    "+": (8, "+"),
    "-": (8, "-"),
    "*": (9, r"\cdot"),
}
_LOOSE, _COMPARISON, _MODULO, _SUM, _PRODUCT, _POWER, _ATOM = 0, 6, 7, 8, 9, 11, 12
_OPERATIONS = {"sum": r"\sum", "product": r"\prod", "min": r"\min", "max": r"\max"}
_TALL = re.compile(r"\\(frac|binom|begin|sum|prod)")
_WIDEST = 30  # parts of a numerator
_Typeset = tuple[str, int]  # LaTeX, and how tightly it binds


def _character(c: str) -> str:
    if c in _SPECIAL or " " <= c <= "~":
        return _SPECIAL.get(c, c)
    parts = unicodedata.normalize("NFD", c)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"[U+{ord(c):04X}]"


def escaped(text: str) -> str:
    """Any text, as ASCII that LaTeX prints and does not obey."""
    return "".join(map(_character, text))


def _name(name: str) -> str:
    if indexed := re.fullmatch(r"([A-Za-z])(?:_([A-Za-z0-9])|_?([0-9]{1,2}))?", name):
        letter, index = indexed[1], indexed[2] or indexed[3]
        return f"{letter}_{{{index}}}" if index else letter
    if of_an_index := re.fullmatch(r"(min|max|gap|toll)_((?!min_|max_|gap_|toll_)\w+)", name):
        return rf"\mathrm{{{of_an_index[1]}}}_{{{_name(of_an_index[2])}}}"
    if other := re.fullmatch(r"(count_min|count_max|mb|gfb|echelon|caterpillar)_(\w+)", name):
        sign = other[1].replace("count_", r"\#")
        return rf"\mathrm{{{sign}}}_{{{_name(other[2])}}}"
    if moment := re.fullmatch(r"(mean|variance)_(yule|uniform|shapes)_(\w+)", name):
        sign = "E" if moment[1] == "mean" else "Var"
        return rf"\mathrm{{{sign}}}^{{\mathrm{{{moment[2]}}}}}_{{{_name(moment[3])}}}"
    return rf"\mathrm{{{escaped(name)}}}"


def _at_least(node: Node, needed: int) -> str:
    text, binds = _typeset(node)
    if binds >= needed:
        return text
    return rf"\left({text}\right)" if _TALL.search(text) else f"({text})"


def _call(name: str, args: tuple[Node, ...]) -> _Typeset:
    texts = tuple(_at_least(arg, _LOOSE) for arg in args)
    pattern = FUNCTIONS[name].latex_pattern(len(args)) if name in FUNCTIONS else None
    if name == "sqrt" and len(args) == 1:
        return rf"\sqrt{{{texts[0]}}}", _ATOM
    if pattern is None:
        return f"{_name(name)}({', '.join(texts)})", _ATOM
    if pattern.startswith("%s"):  # a sign after its operand, as in n!
        return pattern % _at_least(args[0], _ATOM), _POWER
    return pattern % texts, _POWER if "^" in pattern else _ATOM


def _last(stop: Node) -> str:
    """The last number of a range that stops before `stop`."""
    match stop:
        case Arithmetic("+", last, Constant(1)):
            return _at_least(last, _LOOSE)
    return f"{_at_least(stop, _SUM)} - 1"


def _aggregate(node: Aggregate) -> _Typeset:
    variable, bounds = _name(node.variable), node.bounds
    if node.over == "from":
        rows = [rf"{variable} \ge {_at_least(bounds[0], _LOOSE)}"]
    else:
        rows = [rf"{variable} \in {_call(node.over, bounds)[0]}"]
    if node.condition != TRUE:
        rows.append(_at_least(node.condition, _LOOSE))
    if node.operation == "count":
        return rf"\#\left\{{{' : '.join(rows)}\right\}}", _POWER
    is_interval = node.over == "range" and len(bounds) < 3 and len(rows) == 1
    if is_interval and node.operation in ("sum", "product"):
        first = _at_least(bounds[0], _LOOSE) if len(bounds) == 2 else "0"
        limits = f"_{{{variable} = {first}}}^{{{_last(bounds[-1])}}}"
    else:
        stacked = r" \\ ".join(rows)
        limits = f"_{{{stacked}}}" if len(rows) == 1 else rf"_{{\substack{{{stacked}}}}}"
    sign = _OPERATIONS.get(node.operation, rf"\operatorname*{{{node.operation}}}")
    needed = _MODULO if isinstance(node.term, Aggregate) else _PRODUCT
    return f"{sign}{limits} {_at_least(node.term, needed)}", _MODULO


def _infix(operator: str, first: Node, second: Node) -> _Typeset:
    binds, sign = _INFIX[operator]
    left = _at_least(first, binds + 1 if operator in ("implies", "iff") else binds)
    right = _at_least(second, binds + 1 if operator in ("implies", "iff", "-") else binds)
    if right[0] == "-" and binds >= _SUM:
        right = f"({right})"
    if operator == "*" and isinstance(first, Constant) and re.match(r"[A-Za-z(]|\\mathrm", right):
        sign = r"\,"
    return f"{left} {sign} {right}", binds


def _arithmetic(sign: str, left: Node, right: Node) -> _Typeset:
    if sign == "*" and isinstance(left, Negative):
        return "-" + _at_least(left.operand * right, _PRODUCT), _SUM
    if sign in _INFIX:
        return _infix(sign, left, right)
    if sign == "^":
        return f"{_at_least(left, _ATOM)}^{{{_at_least(right, _LOOSE)}}}", _POWER
    if sign == "%":
        return rf"{_at_least(left, _POWER)} \bmod {_at_least(right, _POWER)}", _MODULO
    if sign == "/" and left.size > _WIDEST:  # a line cannot break inside a fraction
        inverse = rf"\frac{{1}}{{{_at_least(right, _LOOSE)}}}"
        return rf"{inverse} \, {_at_least(left, _PRODUCT)}", _PRODUCT
    fraction = rf"\frac{{{_at_least(left, _LOOSE)}}}{{{_at_least(right, _LOOSE)}}}"
    if sign == "/":
        return fraction, _POWER
    return rf"\left\lfloor {fraction} \right\rfloor", _ATOM


def _relation(node: Relation) -> _Typeset:
    first, *rest = (_at_least(side, _MODULO) for side in node.sides)
    if isinstance(node.sides[-1], Conditional):  # its brace is bracket enough
        rest[-1] = _at_least(node.sides[-1], _LOOSE)
    signs = (_RELATIONS.get(sign, sign) for sign in node.signs)
    return first + "".join(map(" {} {}".format, signs, rest)), _COMPARISON


def _typeset(node: Node) -> _Typeset:
    """The limit on nesting bounds the depth of this recursion."""
    match node:
        case Constant(value):
            is_plain = re.fullmatch(r"[0-9.]+", node.text)
            return (node.text if is_plain else _code(node.text or str(value))), _ATOM
        case Boolean(value):
            return rf"\mathrm{{{str(value).lower()}}}", _ATOM
        case Variable(name):
            return _name(name), _ATOM
        case Call(name, arguments):
            return _call(name, arguments)
        case Aggregate():
            return _aggregate(node)
        case Coefficient(variables, exponents, series):
            powers = map(_arithmetic, "^" * len(variables), map(Variable, variables), exponents)
            monomial = " ".join(text for text, _ in powers)
            return rf"[{monomial}] \, {_at_least(series, _PRODUCT)}", _MODULO
        case Negative(operand):
            return "-" + _at_least(operand, _PRODUCT), _SUM
        case Not(operand):
            return r"\text{not }" + _at_least(operand, _ATOM), _COMPARISON - 1
        case Indicator(operand):
            return rf"\left[{_at_least(operand, _LOOSE)}\right]", _ATOM
        case Arithmetic(sign, left, right):
            return _arithmetic(sign, left, right)
        case Connective(word, left, right):
            return _infix(word, left, right)
        case Relation():
            return _relation(node)
        case Conditional():
            condition, then, otherwise = (_at_least(arg, _LOOSE) for arg in node.args)
            rows = rf"{then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}}"
            return rf"\begin{{cases}} {rows} \end{{cases}}", _LOOSE
        case _:
            assert_never(node)


def _code(text: str) -> str:
    return rf"\text{{\texttt{{{escaped(text)}}}}}"


def formula(source: str) -> str:
    """A formula between dollar signs; or as it was typed, if it does not parse."""
    try:
        return f"${_typeset(parse(source))[0]}$"
    except InputError:
        return rf"\texttt{{{escaped(source)}}}"


def document(body: str) -> str:
    preamble = r"""\documentclass{article}
\usepackage{amsmath}
\usepackage[margin=25mm]{geometry}
\setlength{\parskip}{1ex}
\raggedright
\begin{document}"""
    return f"{preamble}\n\n{body}\n\n\\end{{document}}"
