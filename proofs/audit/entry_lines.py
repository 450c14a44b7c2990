"""The formula lines of an entry without their signatures, and the blocks that they form.

A block runs from "(Start)" to "(End)", or from a line that ends in a colon or a comma. What one of
its lines says may hold for the next, such as a range or the word "Conjectures".

>>> lines = formula_lines("", ["Conjectures from _A. Bee_, May 01 2020: (Start)", "a(n) = n."])
>>> [(line.number, line.text, line.is_conjecture) for line in lines]
[(1, 'Conjectures', True), (2, 'a(n) = n.', True)]
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from combinatorics import limits

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}"
_DATE = rf"(?:{_MONTH}\.? \d\d?,? \d{{4}}|\d\d? {_MONTH} \d{{4}})"
_MARKED_NAME = r"_[^\W\d_][^_=]{1,60}_"
_PLAIN_NAME = r"[^\W\d_a-z](?:[^\W\d_]|[-.,'\u2019 ]){2,80}?(?:\([^()]{1,80}\(AT\)[^()]{1,80}\))?"
_SIGNED = rf"(?:{_MARKED_NAME}|{_PLAIN_NAME},? ?{_DATE})"
_SIGNATURE = re.compile(
    rf"(?:(?:^|(?<=[\s.]))[-\u2013\u2014]{{1,2}} ?|[\[(](?:[Ff]rom )?){_SIGNED}"
)
_HEADING = re.compile(rf"(?:\b[Ff]rom|Contribution from|\bby) {_SIGNED}[^:=]{{0,120}}:?")
_START = re.compile(r"[(\[]\s*start\s*[)\]]:?", re.IGNORECASE)
_END = re.compile(r"[(\[]\s*end\s*[)\]]\.?", re.IGNORECASE)
_HEDGE = re.compile(
    r"conjec|empiric|\bappears?\b|\bseem|apparent|probabl|possibl|perhaps|\blikely|\bguess|believe"
    r"|unprove|not (?:yet )?(?:been )?prove|presumabl|suspect|heuristic|experiment|\bobserv"
    r"|\b(?:checked|verified|tested)\b|\bmay(?:be)? (?!\d)|\bmight\b|\?",
    re.IGNORECASE,
)
_DOUBTS_OTHERS = re.compile(
    r"(?i)\b(?:above|below|following|preceding|previous|these|all)\b.{0,80}\b(?:are|is|were) "
    r"(?:\w+ )?(?:conjectur|empirical|unprove|not (?:yet )?prove|guess)"
)
_GOES_ON = re.compile(r"[-+*/=(^]$")
_TAKES_UP = re.compile(r"(?:=|[+*] )")


class EntryLine(NamedTuple):
    """`number` is 0 for the name, and counts formula lines from 1. `block` numbers its block."""

    number: int
    text: str
    is_conjecture: bool
    block: int


def _unsigned(text: str) -> tuple[str, bool]:
    """The text without a heading or a signature, and whether it had a signature."""
    if len(text) > limits.FORMULA_LENGTH.most:
        return text, False
    if _START.search(text) or re.match(r"(Conjectures? f|Contribution f|F)rom ", text):
        text = _HEADING.sub(" ", text, count=1)
    text = _END.sub(" ", _START.sub(" ", text))
    signature = _SIGNATURE.search(text)
    return " ".join(text[: signature.start() if signature else None].split()), bool(signature)


def _lines(formulas: Sequence[str]) -> Iterator[EntryLine]:
    block, is_open, is_conjecture, leads_on = 0, False, False, False
    for number, as_given in enumerate(formulas, 1):
        written = " ".join(as_given.split())
        text, is_signed = _unsigned(written)
        if _START.search(written) or not (is_open or leads_on):
            block, is_conjecture = number, False
        is_open = (is_open or bool(_START.search(written))) and not _END.search(written)
        is_hedged = bool(_HEDGE.search(written))
        has_equation = re.search(r"(?<![<>])=", text)
        is_heading = text.endswith(":") or not has_equation or bool(_START.search(written))
        # A line that only says "Conjectures:" speaks of all up to the next signature.
        runs_on = is_conjecture or (is_hedged and text.endswith(":"))
        leads_on = not is_signed and (text.endswith((":", ",", ";")) or runs_on)
        leads_on = leads_on and not _END.search(written)
        is_conjecture = is_conjecture or (is_hedged and (is_heading or text.endswith((",", ";"))))
        yield EntryLine(number, text, is_conjecture or is_hedged, block)


def _joined(lines: Iterator[EntryLine]) -> list[EntryLine]:
    """A formula that is broken at an operator is one line again."""
    whole: list[EntryLine] = []
    for line in lines:
        if whole and (_GOES_ON.search(whole[-1].text) or _TAKES_UP.match(line.text)):
            text = f"{whole[-1].text} {line.text}"
            is_conjecture = whole[-1].is_conjecture or line.is_conjecture
            whole[-1] = whole[-1]._replace(text=text, is_conjecture=is_conjecture)
        else:
            whole.append(line)
    return whole


def formula_lines(name: str, formulas: Sequence[str]) -> list[EntryLine]:
    """The name and the formula lines that have any text of their own."""
    lines = _joined(_lines(formulas))
    # "The formulas above are conjectures" does not say which, so it is taken to mean all.
    if any("=" not in x.text and _DOUBTS_OTHERS.search(x.text) for x in lines):
        lines = [line._replace(is_conjecture=True) for line in lines]
    title = EntryLine(0, " ".join(name.split()), bool(_HEDGE.search(name)), 0)
    return [line for line in (title, *lines) if line.text.strip(" .:")]
