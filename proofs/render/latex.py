"""Formulas in the language of claims, and plain text, as LaTeX."""

import re
import unicodedata

from combinatorics.errors import InputError
from combinatorics.language.nodes import (
    TRUE,
    Arithmetic,
    Constant,
    Node,
)
from combinatorics.language.syntax import parse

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
_FENCES = {
    "abs": r"\left\lvert %s \right\rvert",
    "floor": r"\left\lfloor %s \right\rfloor",
    "ceil": r"\left\lceil %s \right\rceil",
    "floor_log2": r"\left\lfloor \log_2(%s) \right\rfloor",
    "ceil_log2": r"\left\lceil \log_2(%s) \right\rceil",
    "isqrt": r"\left\lfloor \sqrt{%s} \right\rfloor",
    "log2": r"\log_2(%s)",
    "harmonic": "H_{%s}",
    "binomial": r"\binom{%s}{%s}",
}
_OPERATIONS = {"sum": r"\sum", "product": r"\prod", "min": r"\min", "max": r"\max"}
_TALL = re.compile(r"\\(frac|binom|begin|sum|prod)")
_WIDEST = 30  # parts of a numerator
_POSTFIX = {"factorial": "!", "double_factorial": "!!"}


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


def _call(name: str, args: tuple[Node, ...]) -> tuple[str, int]:
    texts = tuple(_at_least(arg, _LOOSE) for arg in args)
    if name in _FENCES and _FENCES[name].count("%s") == len(args):
        return _FENCES[name] % texts, _ATOM
    if name == "harmonic" and len(args) == 2:
        return "H_{%s}^{(%s)}" % texts, _POWER  # noqa: UP031
    if name in _POSTFIX and len(args) == 1:
        return _at_least(args[0], _ATOM) + _POSTFIX[name], _POWER
    return f"{_name(name)}({', '.join(texts)})", _ATOM


def _last(stop: Node) -> str:
    """The last number of a range that stops before `stop`."""
    if stop.kind == "+" and stop.args[1] == Constant(1):
        return _at_least(stop.args[0], _LOOSE)
    return f"{_at_least(stop, _SUM)} - 1"


def _aggregate(node: Node) -> tuple[str, int]:
    (term, condition, *bounds), (operation, over) = node.args, node.words
    variable = _name(node.name)
    rows = [rf"{variable} \in {_call(over, tuple(bounds))[0]}"]
    rows += [_at_least(condition, _LOOSE)] if condition != TRUE else []
    if operation == "count":
        return rf"\#\left\{{{' : '.join(rows)}\right\}}", _POWER
    if over == "range" and len(bounds) < 3 and len(rows) == 1 and operation in ("sum", "product"):
        first = _at_least(bounds[0], _LOOSE) if len(bounds) == 2 else "0"
        limits = f"_{{{variable} = {first}}}^{{{_last(bounds[-1])}}}"
    else:
        stacked = r" \\ ".join(rows)
        limits = f"_{{{stacked}}}" if len(rows) == 1 else rf"_{{\substack{{{stacked}}}}}"
    sign = _OPERATIONS.get(operation, rf"\operatorname*{{{operation}}}")
    needed = _MODULO if term.kind == "aggregate" else _PRODUCT
    return f"{sign}{limits} {_at_least(term, needed)}", _MODULO


def _typeset(node: Node) -> tuple[str, int]:
    """The LaTeX of a node, and how tightly it binds. The limit on nesting bounds the depth."""
    kind, args = node.kind, node.args
    if kind == "*" and args[0].kind == "negate":
        return "-" + _at_least(Arithmetic("*", args[0].args[0], args[1]), _PRODUCT), _SUM
    if kind in _INFIX:
        binds, sign = _INFIX[kind]
        left = _at_least(args[0], binds + (kind in ("implies", "iff")))
        right = _at_least(args[1], binds + (kind in ("implies", "iff", "-")))
        right = f"({right})" if right[0] == "-" and binds >= _SUM else right
        if kind == "*" and args[0].kind == "number" and re.match(r"[A-Za-z(]|\\mathrm", right):
            sign = r"\,"
        return f"{left} {sign} {right}", binds
    match kind:
        case "number":
            return (node.text if re.fullmatch(r"[0-9.]+", node.text) else _code(node)), _ATOM
        case "name":
            return _name(node.name), _ATOM
        case "call":
            return _call(node.name, args)
        case "aggregate":
            return _aggregate(node)
        case "negate":
            return "-" + _at_least(args[0], _PRODUCT), _SUM
        case "not":
            return r"\text{not }" + _at_least(args[0], _ATOM), _COMPARISON - 1
        case "^":
            return f"{_at_least(args[0], _ATOM)}^{{{_at_least(args[1], _LOOSE)}}}", _POWER
        case "/" if args[0].size > _WIDEST:  # a line cannot break inside a fraction
            inverse = rf"\frac{{1}}{{{_at_least(args[1], _LOOSE)}}}"
            return rf"{inverse} \, {_at_least(args[0], _PRODUCT)}", _PRODUCT
        case "/" | "//":
            fraction = rf"\frac{{{_at_least(args[0], _LOOSE)}}}{{{_at_least(args[1], _LOOSE)}}}"
            return (fraction, _POWER) if kind == "/" else (_FENCES["floor"] % fraction, _ATOM)
        case "%":
            return rf"{_at_least(args[0], _POWER)} \bmod {_at_least(args[1], _POWER)}", _MODULO
        case "compare":
            first, *rest = (_at_least(arg, _MODULO) for arg in args)
            if args[-1].kind == "if":  # its brace is bracket enough
                rest[-1] = _at_least(args[-1], _LOOSE)
            signs = (_RELATIONS.get(sign, sign) for sign in node.words)
            return first + "".join(map(" {} {}".format, signs, rest)), _COMPARISON
        case "if":
            condition, then, otherwise = (_at_least(arg, _LOOSE) for arg in args)
            rows = rf"{then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}}"
            return rf"\begin{{cases}} {rows} \end{{cases}}", _LOOSE
    return _code(node), _LOOSE


def _code(node: Node) -> str:
    return rf"\text{{\texttt{{{escaped(node.text)}}}}}"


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
