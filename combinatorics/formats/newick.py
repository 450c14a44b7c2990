"""Read one tree in Newick, a piece of text at a time, and refuse what would be misread.

Only its *skeleton* is kept: the brackets and commas.

>>> read_brackets(Window(["((a:0.1,b)90,'c,d');"], "an example"))[0]
b'((,),)'
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.formats.masking import IN_QUOTES, masked
from combinatorics.formats.outline import closing
from combinatorics.formats.window import AHEAD, CutShort, Window, place_in

_PIECE = AHEAD // 2
_OPENERS = "[]'\"{<"
_KEPT = 2**24  # characters of a tree that are kept, to say where a polytomy is
_LABELS_TO_X = bytes(byte if byte in b"(),:" else ord("x") for byte in range(256))
_GLUED = re.compile(rb"\((?<=[^(,]\()")
_SIGN = re.compile(rb"[(),]")
_DECIMAL_COMMA = re.compile(rb":\s*-?\d+(,)\d+(?:[eE][-+]?\d+)?\s*[,)]")
_NOT_NUMBERED = re.compile(rb"[(,]\s*+(?!\d+\s*[,)]|\(|\Z)|:\s*0,")
_TWO_LENGTHS = re.compile(rb":\s*+[^(),:\s]++\s++([^(),:]++):")
_TAG = re.compile(rb"([(),])\s*+([^(),:#]*+)(#([A-Za-z]*+)\d++)\s*(?=[,):])")
_ELLIPSIS = re.compile(rb"[(,]\s*(\.\.\.)\s*[,)]")
_WIDE_SIGN = re.compile("[\uff0c\u3001\u2026]")
MISSING_BEFORE_OPEN = "a ',' or ';' is missing before this '(', or a label with it needs quotes"


class _Signs(NamedTuple):
    """Masked text; the same with x for each character of a label; the same without labels."""

    text: bytes
    classes: bytes
    with_colons: bytes

    @staticmethod
    def of(text: bytes) -> "_Signs":
        classes = text.translate(_LABELS_TO_X, b" \t\n\v\f")
        return _Signs(text, classes, classes.translate(None, b"x"))

    def up_to(self, end: int) -> "_Signs":
        (text, classes, with_colons), rest = self, _Signs.of(self.text[end:])
        cut, colons = len(classes) - len(rest.classes), len(with_colons) - len(rest.with_colons)
        return _Signs(text[:end], classes[:cut], with_colons[:colons])


class _TextPiece(NamedTuple):
    signs_before: int
    line: int
    column: int
    masked: bytes
    text: str


class _Places(list[_TextPiece]):
    """Says where a sign of the skeleton stood."""

    def __call__(self, sign: int) -> str:
        before, line, column, signs, text = self[bisect_right(self, sign, key=lambda x: x[0]) - 1]
        if not text:
            return f"line {line}, column {column} or soon after"
        return place_in(text, _position(signs, sign - before), line, column)


def _position(text: bytes, sign: int) -> int:
    return next(islice(_SIGN.finditer(text), sign, None)).start()


class _Doubts:
    """Looks through the masked pieces of one tree for signs that it is not what it seems."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.tags: dict[bytes, int] = {}
        self.hybrids: set[bytes] = set()
        self.decimal_comma: InputError | None = None

    def error(self, position: int, cause: str) -> InputError:
        return self.window.error(self.window.at + position, cause)

    def look(self, piece: _Signs) -> None:
        text, classes, with_colons = piece
        if _GLUED.search(classes):
            glued = re.search(rb"[^(,\s]\s*+(\()", text)
            raise self.error(glued.start(1) if glued else 0, MISSING_BEFORE_OPEN)
        lacks_lengths = (
            0 < 2 * with_colons.count(b":") < len(with_colons) - with_colons.count(b"(") - 1
        )
        if lacks_lengths and not self.decimal_comma:
            if (comma := _DECIMAL_COMMA.search(text)) and _NOT_NUMBERED.search(text):
                cause = "this looks like a decimal comma; write 0.5, or quote a numeric label"
                self.decimal_comma = self.error(comma.start(1), cause)
        if b"#" in text:
            self.look_for_network(text)
        if (b"::" in with_colons and (second := _TWO_LENGTHS.search(text))) or (
            IN_QUOTES.encode() in text and (second := re.search(rb"\x01\s+(\x01)", text))
        ):
            raise self.error(second.start(1), "a ',' is missing before this label")
        if b":" not in with_colons and (dots := _ELLIPSIS.search(text)):
            raise self.error(dots.start(1), "a part of the tree is left out here")
        if b"?" in text:
            for wide in _WIDE_SIGN.finditer(
                self.window.text[self.window.at : self.window.at + len(text)]
            ):
                if text[wide.start()] == ord("?"):
                    raise self.error(wide.start(), f"{wide[0]!r} is not Newick, unless in quotes")

    def look_for_network(self, text: bytes) -> None:
        """In extended Newick a hybrid vertex occurs twice, with one tag such as #H1.

        PAML's marks (#1 on many branches) and names such as run_3#12 are no such tags.
        """
        for found in _TAG.finditer(text):
            sign, label, tag, kind = found.groups()
            for key in {tag, label + tag}:
                self.tags[key] = self.tags.get(key, 0) + 1
            sure = kind in (b"H", b"LGT")
            if (kind if sign == b")" else not label) or sure:
                self.hybrids.add(tag)
            if (
                (tag in self.hybrids and self.tags[tag] > 1)
                or (label and self.tags[label + tag] > 1)
                or (sure and (sign == b")" or not label))
            ):
                cause = f"{tag.decode()} marks a hybrid vertex: this is a network, not a tree"
                raise self.error(found.start(3), f"{cause} (quote the label if it is a name)")


def _next_piece(window: Window, limit: int, depth: int, cell_quote: str) -> _Signs:
    stop = window.text.find(";", window.at, limit)
    text = window.text[window.at : limit if stop < 0 else stop]
    if text.isascii() and not any(map(text.__contains__, _OPENERS)):
        return _Signs.of(text.encode())
    return _Signs.of(masked(window, limit, depth, cell_quote))


def read_brackets(
    window: Window, in_line: bool = False, cell_quote: str = ""
) -> tuple[bytes, Callable[[int], str]]:
    """Read from the "(" at the window's place to its ")": the skeleton, and where its signs were.

    A tree `in_line` with other text probably ends with its line. A piece begins and ends with a
    sign, so that it holds whole labels; the next piece begins with the same sign.
    """
    parts: list[bytes] = []
    places, doubts, depth, count, size, reach = _Places(), _Doubts(window), 0, 0, 0, _PIECE
    while True:
        window.slide(2 * reach)
        limit = min(window.at + reach, window.line_end(window.at) if in_line else len(window.text))
        piece, in_line = _next_piece(window, limit, depth, cell_quote), False
        signs, stop = piece.with_colons.translate(None, b":"), window.at + len(piece.text)
        last = closing(signs, depth)
        if last is not None and last < len(signs) - 1:
            end = _position(piece.text, last)
        else:
            end = max(map(piece.text.rfind, b"(),"))
        doubts.look(piece.up_to(end + 1))
        signs = signs[:-1] if last is None else signs[: last + 1]
        if last is None and window.text[stop : stop + 1] in (";", ""):
            missing = depth + piece.text.count(b"(") - piece.text.count(b")")
            cut = stop >= len(window.text)
            cause = (
                f"the {'text is cut short' if cut else 'tree ends'} with {missing} '(' not closed"
            )
            at = window.at + len(piece.text.rstrip())
            raise window.error(at, cause, CutShort if cut else InputError)
        kept = (
            (piece.text, window.text[window.at : stop])
            if (size := size + end) < _KEPT
            else (b"", "")
        )
        places.append(_TextPiece(count, *window.line_and_column(window.at), *kept))
        parts.append(signs)
        if last is not None:
            break
        depth, count = depth + signs.count(b"(") - signs.count(b")"), count + len(signs)
        window.at, reach = window.at + end, _PIECE if end else 2 * max(reach, len(piece.text))
    skeleton = b"".join(parts)
    if doubts.decimal_comma and skeleton.count(b",") > skeleton.count(b"("):
        raise doubts.decimal_comma
    if b"," not in skeleton and (blank := re.search(rb"\w(\s)\s*\w", piece.text[:end])):
        raise doubts.error(blank.start(1), "the children of a vertex are parted by ',', not blanks")
    window.at += end + 1
    return skeleton, places
