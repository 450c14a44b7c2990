"""Sums that are written with dots, as convolutions often are.

The first two terms show how each argument moves, and the last term must bear that out.

>>> with_sums_for_dots("a(n) = a(1)*a(n-1) + a(2)*a(n-2) + ... + a(n-3)*a(3).")
'a(n) = (Sum_{i=1..n-3} a(i)*a(n - i)).'
"""

import re

from combinatorics.errors import InputError
from combinatorics.language import formula

_CALL = r"([A-Za-z])\(([-+*\dn ]{1,12})\)"
_TERM = rf"{_CALL}(?: ?\*? ?{_CALL})?"
_SUM = re.compile(
    rf"(?:(?<=[=(+] )|(?<=[=(+]))(?:{_TERM} ?\+ ?){{1,4}}\.\.\. ?\+ ?(?:{_TERM})(?! ?[*/^(]| ?\w\()"
)
LinearForm = tuple[int, int]  # the m and c of m*n + c


def _line(argument: str) -> LinearForm:
    value = formula(argument, "n")
    if value(2) - value(1) != value(1) - value(0):
        raise InputError("an argument that is not linear")
    return value(1) - value(0), value(0)


def _text(line: LinearForm, step: int, first: int) -> str:
    """The argument that is `line` at i = first, and moves by `step` with i."""
    slope, constant = line[0], line[1] - step * first
    parts = [{0: "", 1: "n"}.get(slope, f"{slope}*n"), {0: "", 1: "+ i", -1: "- i"}[step]]
    if constant:
        parts.append(f"{'+' if constant > 0 else '-'} {abs(constant)}")
    return " ".join(filter(None, parts)).removeprefix("+ ")


def _as_sum(found: re.Match[str]) -> str:
    terms = [re.findall(_CALL, term[0]) for term in re.finditer(_TERM, found[0])]
    names = [name for name, _ in terms[0]]
    if any([name for name, _ in term] != names for term in terms):
        return found[0]
    try:
        *firsts, last = ([_line(argument) for _, argument in term] for term in terms)
    except InputError:
        return found[0]
    # The first factor counts the terms. If there is a second, it moves the other way.
    (slope, start), steps = firsts[0][0], [1, -1][: len(names)]
    length = last[0][0] - slope, last[0][1] - start
    for term, (per_n, count) in [*((x, (0, i)) for i, x in enumerate(firsts)), (last, length)]:
        moved = [(m + s * per_n, c + s * count) for (m, c), s in zip(firsts[0], steps, strict=True)]
        if term != moved or slope:
            return found[0]
    arguments = (_text(line, step, start) for line, step in zip(firsts[0], steps, strict=True))
    product = "*".join(f"{name}({x})" for name, x in zip(names, arguments, strict=True))
    return f"(Sum_{{i={start}..{terms[-1][0][1]}}} {product})"


def with_sums_for_dots(text: str) -> str:
    return _SUM.sub(_as_sum, text) if "..." in text else text
