"""Hide comments, notes and quoted labels, in which brackets and commas mean nothing.

The masked text has one byte for each character, so that positions agree.

>>> window = Window(["('a,b',c[(x)])"], "an example")
>>> window.slide()
True
>>> masked(window, len(window.text)).replace(IN_QUOTES.encode(), b"q")
b'(qqqqq,c     )'
"""

import re

from combinatorics.formats.window import Window

IN_QUOTES = "\x01"
_OPENER = re.compile("[][;'\"{<\u2018\u201c](?:(?<=\\[)&[^][]*+\\])?")
_BRACKET = re.compile(r"[][]")
_FLAT_COMMENT = re.compile(r"\[[^][]*+\]")
NOTE = re.compile(r"\{(?:[^{}();]++|\{[^{}();]*+\})*+\}|<&*[\w.]+ ?=[^<>;]*+>|<[^<>(),;]*+>")
_UNCLEAR_NOTE = re.compile(r"<[^<>();]*+>")
_QUOTED = {
    "'": re.compile(r"'(?:[^']++|'')*+'"),
    '"': re.compile(r'"(?:[^"]++|"")*+"'),
    "\u2018": re.compile("\u2018[^\u2019\n]*+\u2019"),
    "\u201c": re.compile("\u201c[^\u201d\n]*+\u201d"),
}
_BACKSLASHED = re.compile(r"""(['"])(?:(?!\1)[^\\\n]|\\.)*+\1(?=\s*[),:;\[])""")
_IN_CELL = re.compile(r"""(['"])\1[^\n]*?\1\1|(?<=\\)(['"])[^\n]*?\\\2""")
_ODD_BLANKS = re.compile("[\u00a0\u2000-\u200b\u202f\u3000]")
_LEAF_BEFORE, _LEAF_AFTER = re.compile(r"[(,]\s*\Z"), re.compile(r"\s*[,)]")


def end_of_comment(window: Window, start: int) -> int:
    if flat := _FLAT_COMMENT.match(window.text, start):
        return flat.end()
    depth, at = 0, start
    while True:
        for bracket in _BRACKET.finditer(window.text, at):
            depth += 1 if bracket[0] == "[" else -1
            if not depth:
                return bracket.end()
        at = len(window.text)
        if not window.extend():
            raise window.unclosed(start, "comment")


def end_of_quote(window: Window, start: int) -> int:
    while not (quoted := _QUOTED[window.text[start]].match(window.text, start)):
        if not window.extend():
            raise window.unclosed(start, "quote")
    end = quoted.end()
    if "\\" in quoted[0] and (escaped := _BACKSLASHED.match(window.text, start)):
        return escaped.end()
    if window.text[end : end + 1].isalnum() and re.search(r"[(),;]", quoted[0]):
        cause = f"this quote seems unclosed: it runs on to {window.place(end - 1)}"
        raise window.error(start, cause)
    return end


def masked(window: Window, stop: int, depth: int | None = None, cell_quote: str = "") -> bytes:
    """The text from the window's place up to a ';', or to about `stop`.

    Inside a tree, where `depth` brackets are open, it also ends soon after the last is closed.
    `cell_quote` is the quote that stands round the whole tree, as in CSV.
    """
    parts: list[str] = []
    at = seen = window.at
    while opener := _OPENER.search(window.text, at, stop):
        text, sign, (start, at) = window.text, opener[0], opener.span()
        if depth is not None:
            depth += text.count("(", opener.pos, start) - text.count(")", opener.pos, start)
        if sign == ";" or (depth is not None and depth <= 0):
            stop = start
            break
        filler = " "
        if len(sign) > 1:  # an annotation, of which there may be one at every vertex
            parts += text[seen:start], filler * len(sign)
            seen = at
            continue
        if sign == "]":
            raise window.error(start, "this ']' closes no comment")
        if sign == "[":
            at = end_of_comment(window, start)
        elif sign in "{<":
            if depth is None:
                continue
            if note := NOTE.match(text, start):
                at = note.end()
            elif _UNCLEAR_NOTE.match(text, start):
                cause = "a ',' in angle brackets may part leaves or not; use quotes, or [...]"
                raise window.error(start, cause)
            else:
                continue
        elif sign == cell_quote:
            if not (inner := _IN_CELL.match(text, start)):
                raise window.error(start, f"the quotes end with {depth} '(' not closed")
            at, filler = inner.end(), IN_QUOTES
        elif not start or text[start - 1] in "(),;=:*]" or text[start - 1].isspace():
            at, filler = end_of_quote(window, start), IN_QUOTES
        else:
            continue  # as in O'Brien
        if depth and filler == " " and text[start + 1] != "&" and _is_list(text, start, at):
            cause = f"{text[start]}...{text[at - 1]} with a ',' stands for a whole subtree here"
            raise window.error(start, f"{cause}; Newick takes round brackets")
        parts += window.text[seen:start], filler * (at - start)
        seen = at
    text = "".join([*parts, window.text[seen:stop]])
    return (text if text.isascii() else _ODD_BLANKS.sub(" ", text)).encode("ascii", "replace")


def _is_list(text: str, start: int, end: int) -> bool:
    """Whether a comment with a comma is all that a leaf has, as in ([a,b],c)."""
    return bool(
        _LEAF_AFTER.match(text, end)
        and _LEAF_BEFORE.search(text, max(start - 20, 0), start)
        and re.fullmatch(r"[^=]*,[^=]*", text[start:end])
    )
