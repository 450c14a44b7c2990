"""Read the trees of TNT's command `tread`, and refuse what could be read in two ways.

Taxa are names or numbers. Blanks or commas part them, `*` parts the trees, and `=` begins a tag.

>>> window = Window(["tread 'two trees' (0 (1 2 )=90 )*((a,b),c); proc-;"], "an example")
>>> [tree.skeleton for tree in tnt_trees(window, print, print)]
[b'(,(,))', b'((,),)']
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from combinatorics.formats.outline import Outline
from combinatorics.formats.window import CutShort, Window, place_in

TREAD = re.compile(r"""tread\s*(?=['"\u2018\u201c(])""", re.IGNORECASE)
_TITLE = re.compile(
    r"""'(?:[^']|(?<=\w)'(?=\w))*+'|"[^"]*+"|\u2018[^\u2019]*+\u2019|\u201c[^\u201d]*+\u201d"""
)
_END_OF_FILE = re.compile(r"(p|pro?|proc(edure)?)\s*[-/]\s*;?|;", re.IGNORECASE)
_COMMAND = re.compile(r"(?:'[^']*+'|(?!\btread\b)[^;])*+;?", re.IGNORECASE)
_STRAY_TREE = re.compile(r"^[(*]|\([^()]*[(,]")
_TOKEN = re.compile(r"[(),]|[=:][^\s(),]*|[^\s(),=:]+")
# Not TNT's short forms for many taxa: 1.5, Homo.., @group, +name and {set}.
_TAXON = re.compile(r"""[\d_]+|(?=.*[^\W\d_])(?!.*\.\.)\w(?:[^][{}'"\uff0c]|(?<=\w)'(?=\w))*""")


def tnt_trees(
    window: Window, remark: Callable[[str], object], skip: Callable[[int], object]
) -> Iterator[Outline]:
    """The trees in the rest of a text, which is TNT's commands. `skip` hears of the others."""
    while _next_sign(window):
        text, at = window.text, window.at
        if begun := TREAD.match(text, at):
            window.at = begun.end()
            yield from _tread(window, remark)
        elif ended := _END_OF_FILE.match(text, at):
            window.at = ended.end()
        else:
            command = _COMMAND.match(text, at)
            if not command or not command[0]:
                raise window.error(at, "expected a title in quotes, or a tree, after this 'tread'")
            if stray := _STRAY_TREE.search(command[0]):
                cause = "this tree is in no 'tread'; there a '*' parts the trees, and ';' ends them"
                raise window.error(at + stray.start(), cause)
            skip(at)
            window.at = command.end()


def _next_sign(window: Window) -> str:
    while window.slide():
        if sign := re.compile(r"\S").search(window.text, window.at):
            if sign.start() == window.at:
                return sign[0]
            window.at = sign.start()
        else:
            window.at = len(window.text)
    return ""


def _tread(window: Window, remark: Callable[[str], object]) -> Iterator[Outline]:
    if _next_sign(window) != "(":
        if not (title := _TITLE.match(window.text, window.at)):
            raise window.unclosed(window.at, "quote")
        window.at = title.end()
    while (sign := _next_sign(window)) and sign != ";":
        while not (end := re.compile("[*;]").search(window.text, window.at)) and window.extend():
            pass
        stop = end.start() if end else len(window.text)
        place = partial(_place, window.text[window.at : stop], *window.line_and_column(window.at))
        skeleton = _skeleton(window, stop)
        yield Outline(skeleton, place=partial(place, skeleton))
        window.at = stop + window.text.startswith("*", stop)
    if not sign:
        cause = "no ';' ends its trees, so it may be cut short or still being written"
        remark(f"warning: {window.source}: {cause}")


def _skeleton(window: Window, stop: int) -> bytes:
    """Of the one tree from the window's place to `stop`."""
    text, start = window.text, window.at
    if text[start] != "(":
        raise window.error(start, "expected a tree, such as (0 (1 2))")
    has_commas, has_tags = (text.find(sign, start, stop) >= 0 for sign in ",=")
    signs, taxa, numbered, depth, last = bytearray(), set[str](), set[bool](), 0, ""
    for found in _TOKEN.finditer(text, start, stop):
        token, at = found[0], found.start()
        follows_child = last not in ("", "(", ",")
        if token[0] in "=:":
            if not follows_child:
                raise window.error(at, "this tag belongs to no taxon or group")
        elif signs and not depth:
            cause = "this ')' closes no '('" if token == ")" else "expected '*' or ';' after a tree"
            raise window.error(at, cause)
        elif token == ",":
            if not follows_child:
                raise window.error(at, "a taxon is missing before this ','")
        elif token == ")":
            if last == "(":
                raise window.error(at, "these brackets hold no taxon")
            signs += b")"
            depth -= 1
        else:
            signs += b"," * (last not in ("", "("))
            if token == "(":
                signs += b"("
                depth += 1
            elif not _TAXON.fullmatch(token):
                cause = "is no name or number of one taxon; let TNT save the tree in full"
                raise window.error(at, f"{token[:40]!r} {cause}")
            elif token in taxa:
                raise window.error(at, f"the taxon {token[:40]!r} is in this tree twice")
            else:
                taxa.add(token)
                numbered.add(token.isdigit())
                if (follows_child and (has_commas or last in ("=", ":"))) or (
                    has_tags and len(numbered) > 1
                ):
                    cause = "may be a taxon, or part of the label or tag before it"
                    raise window.error(at, f"{token[:40]!r} {cause}")
        last = token
    if depth:
        if stop == len(text):
            raise window.error(stop, f"the text is cut short with {depth} '(' not closed", CutShort)
        raise window.error(stop, f"the tree ends with {depth} '(' not closed")
    return bytes(signs)


def _place(text: str, line: int, column: int, skeleton: bytes, sign: int) -> str:
    """Where a "(" of the skeleton stood in the text, which starts at that line and column."""
    at = next(islice(re.finditer(r"\(", text), skeleton.count(b"(", 0, sign), None)).start()
    return place_in(text, at, line, column)
