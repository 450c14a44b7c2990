"""Tell the trees in a line of a table or a log from the other text there.

A bracket opens a tree if what it holds, and what follows it, look like Newick and not like words.

>>> is_prose("(see the log, which has more)", 0), is_prose("(a,b);", 0)
(True, False)
"""

import re

from combinatorics.formats.newick import MISSING_BEFORE_OPEN
from combinatorics.formats.window import AHEAD, Window

MISPLACED = {
    "(": MISSING_BEFORE_OPEN,
    ")": "this ')' closes no '('",
    ",": "this ',' is outside all brackets",
}
_COMMENT = r"""\[(?!\s*\{?\s*["'])[^][\n]*+\]"""  # a list of strings is none
LABEL = r"""(?:'(?:[^'\n]|'')*+'|"[^"\n]*+"|[^][(),;\s'"{}=]++)"""
_IN_LINE = re.compile(rf"{_COMMENT}|(?<![^\s,;|=:\"'\]>])\(")
_FLAT = re.compile(  # a pair of brackets with none inside, an ending as of a tree, the rest
    rf"\(([^()]{{0,2000}}+)\)(\s*{LABEL}?(?:\s*:\s*\S+?)?(?:\s*{_COMMENT})?\s*;)?([^\n]{{0,80}})"
)
_NESTING = re.compile(r"\((?:\s*\(|[^()\n]*,\s*\()")
_LENGTH = re.compile(r":\s*[-+.\deE]+\s*(?:[,\[]|$)")
_REMAINS = re.compile(r"\)(?:\S*;|:[\d.]|\)|,\S)")
_GLUED = re.compile(r"(?:\),\S|,\(|\(\(|\)\().*\)\S*;\s*$|^\S*\(\S*,\S*\)\S*;\s*$")
_NO_WORD = re.compile(r"[\W\d]+(?:e[-+]?\d+)?|-?inf|n/?an?|#.*[!?]", re.IGNORECASE)


def is_prose(text: str, at: int) -> bool:
    """Whether a bracket at the start of a line only opens a remark (as this one does)."""
    if not (flat := _FLAT.match(text, at)):
        return False
    inside, ended, after = flat.groups()
    if "," not in inside:
        return not ended or bool(re.search(r"\w\s+\w", inside))
    wordy = re.search(r"(?s)\w\s+\w.*\s\w+\s+\w|\w\s\w+\s\w", inside) or re.match(
        r"\.|\s+[^\W\d]+\s+\w", after
    )
    return bool(wordy) and not ended and not _LENGTH.search(inside)


def is_cell(before: str) -> bool:
    """Whether what follows this text in a line starts a cell of a table, or follows a name."""
    return before.endswith(tuple("\t,;|\"'")) or " " not in before


def first_tree(text: str, start: int, end: int) -> tuple[int, str] | None:
    """Where the first tree in a part of a line starts, and the text before it without comments."""
    for found in _IN_LINE.finditer(text, start, end):
        if found[0] == "(":
            before = re.sub(_COMMENT, " ", text[start : found.start()]).rstrip(" ")
            if _is_tree(text, found.start(), end, before):
                return found.start(), before
    return None


def _is_tree(text: str, at: int, end: int, before: str) -> bool:
    """Whether a bracket in the middle of a line opens a tree."""
    in_cell, announced = is_cell(before), before.endswith(("=", ":"))
    if not (flat := _FLAT.match(text, at, end)):
        rest = text[at : min(end, at + AHEAD)]
        if in_cell and re.fullmatch(r"[^\s,]*+,\S*+\s*", rest):
            return True
        if in_cell or ";" in rest or _LENGTH.search(rest):
            return bool(_NESTING.match(rest) or _LENGTH.search(rest)) and "," in rest
        return bool(re.match(r"\S*(\),|,\()|\(+\s*$|\(\(\S*,", rest))
    inside, ended, after = flat.groups()
    if "," not in inside:
        return False
    if ended:
        return in_cell or announced or bool(_LENGTH.search(inside))
    is_whole_cell = in_cell and re.match(r"""$|[\t,|"']""", after)
    has_other = text.find(");", text.rfind("\n", 0, at) + 1, end) >= 0
    return bool(is_whole_cell and not has_other and re.fullmatch(r"[^\W\d]\S*", inside))


def check_skipped(window: Window, start: int, end: int, in_prose: bool) -> None:
    """Text that is about to be skipped must not be what is left of a tree."""
    text = re.sub(_COMMENT, lambda found: " " * len(found[0]), window.text[start:end])
    if wide := re.search("\uff08.*[,\uff0c].*\uff09.?;", text[:2000]):
        raise window.error(start + wide.start(), "Newick takes ASCII brackets, not wide ones")
    if "," in text or ")" in text:
        depth, signs = 0, list(re.finditer(r"[()]", text))
        for sign in signs:
            depth = max(depth, 0) + (1 if sign[0] == "(" else -1)
            if depth < 0 and (not sign.start() or _REMAINS.match(text, sign.start())):
                raise window.error(start + sign.start(), MISPLACED[")"])
        if signs and signs[0][0] == "(" and _GLUED.search(text):
            raise window.error(start + signs[0].start(), MISSING_BEFORE_OPEN)
        if not in_prose and re.fullmatch(r"[^\s,;()]+(,[^\s,;()]+)+;\s*", text):
            raise window.error(start + text.index(","), MISPLACED[","])


def name_in_row(before: str, after: str) -> str | None:
    """A tree's name from the other cells of its row: the first word, or else the first number."""
    cells = []
    for text in before, after:
        parting = next((sign for sign in "\t|;," if sign in re.sub(r'"[^"]*"', "", text)), "\t")
        text = re.sub(r"""(?i)^u?tree\s+\*?(?=.*=)|^.*"\s*:.*|[=:\s]+$""", "", text)
        found = re.findall(rf'(?:"[^"]*"|[^{parting}])+', text)
        cells.append([x for cell in found if re.search(r"\w", x := cell.strip("[]{}\"' "))])
    words = [x for x in cells[0] + cells[1] if not _NO_WORD.fullmatch(x)]
    return next((x.replace('""', '"') for x in words + cells[0]), None)
