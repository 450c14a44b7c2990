"""Find the trees in a file: in Newick, NEXUS or TNT, in a column of a table, or among other text.

Whatever has the look of a tree is read strictly, so a damaged one is an error and is not skipped.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, repeat

from combinatorics.errors import InputError
from combinatorics.formats.files import refuse_markup, tidy
from combinatorics.formats.masking import NOTE, end_of_comment, end_of_quote, masked
from combinatorics.formats.newick import read_brackets
from combinatorics.formats.outline import Outline
from combinatorics.formats.prose import (
    LABEL,
    MISPLACED,
    check_skipped,
    first_tree,
    is_cell,
    is_prose,
    name_in_row,
)
from combinatorics.formats.tnt import TREAD, tnt_trees
from combinatorics.formats.window import AHEAD, CutShort, Window

Remark = Callable[[str], object]

_BLANKS = re.compile(r"[\s\u200b]*+")
_ROOT_LABEL = re.compile(r"""(?:[^][(),;'"{<]++|(?<=\w)')*+""")
_ROOT_LABEL_IN_CELL = re.compile(r"""(?:[^][(),;'"{<\t\n|]++|(?<=\w)'(?=\w))*+""")
_UNROOTED = re.compile(r"\[&\s*u\s*\]", re.IGNORECASE)
_LEAF = re.compile(rf"({LABEL})?(?::\s*[-+.\deE]++)?(?:\s*\[&[^]]*+\])?\s*;(?!\S)")
_LIST = re.compile(  # nested, or where a whole tree belongs
    r"""(?=[\[{](?:[\w\s'",]*,)?\s*[\[{])(?=[^\n]*,)[][{}\w\s'".,-]*[]}]\s*(?:;|$)"""
    r"""|[\[{](?!&)[^][{};,]*+,[^][{};]*+[]}]\s*;""",
    re.MULTILINE,
)
_STRINGS = re.compile(r"""\[\s*\{?\s*["'](?:[^\n]*|[^]]*)\(""")

_KEYWORD = re.compile(r"#nexus\b|end(?:block)?\s*;|(begin\s+\w+\s*(?:\[[^]]*\]\s*)?;)", re.I)
_BEFORE_TREAD = re.compile(rf"(?:[^\n(#]{{0,200}};\s*)?(?={TREAD.pattern})", re.IGNORECASE)
_TREE_COMMAND = re.compile(r"u?tree\b\s*\*?", re.IGNORECASE)
_TREE_NAME = re.compile(r"""(?:[^][=(;'"]|(?<=\w)')*+""")


class _TreeFileReader:
    def __init__(self, window: Window, remark: Remark) -> None:
        self.window, self.remark = window, remark
        self.unrooted = False  # since the last tree
        self.skipped, self.first_skipped, self.last_skipped = 0, 0, 0
        self.in_prose = self.unended = False
        self.why_none = ", such as ((a,b),c);"

    def trees(self) -> Iterator[Outline]:
        window, found = self.window, False
        window.slide()
        refuse_markup(window.text, window.source, "save the trees as Newick or NEXUS")
        if re.match(r'\s*(\[\s*)?\{\s*"', window.text):
            self.why_none = ": it is JSON; save the trees as Newick or NEXUS"
        for tree in self.text():
            found = True
            yield tree
        if not found:
            raise InputError(f"{window.source} holds no tree{self.why_none}")
        if self.skipped:
            lines = f"line {self.first_skipped}"
            if self.skipped > 1:
                lines += f" and {self.skipped - 1} more"
            self.remark(f"{window.source}: skipped text that is no tree, in {lines}")
        if self.unended:
            self.remark(f"{window.source}: a tree has no ';', but its brackets are complete")

    def skip(self, position: int) -> None:
        line = self.window.line_and_column(position)[0]
        self.skipped += line != self.last_skipped
        self.first_skipped, self.last_skipped = self.first_skipped or line, line

    def next_sign(self, lists: bool = False) -> str:
        """Pass blanks and comments. With `lists`, what looks like a list is not a comment."""
        window = self.window
        while window.slide():
            sign = window.text[at := window.at]
            if sign.isspace() or sign == "\u200b":
                window.at = _end(_BLANKS, window.text, at)
                continue
            if lists and sign in "[{":
                if _LIST.match(window.text, at):
                    cause = "this is a nested list; Newick takes round brackets, as in ((a,b),c);"
                    raise window.error(at, cause)
                if _STRINGS.match(window.text, at):
                    return sign
            if sign != "[":
                return sign
            self.unrooted |= bool(_UNROOTED.match(window.text, at))
            window.at = end_of_comment(window, at)
        return ""

    def text(self) -> Iterator[Outline]:
        """The trees outside NEXUS blocks, and each block in its turn."""
        window, leaves, started = self.window, 0, False
        row: tuple[int, str | None] = (0, None)  # the line of the last tree, and its name
        while sign := self.next_sign(lists=True):
            at = window.at
            in_row = row[0] and row[0] == window.line_and_column(at)[0]
            if sign == "(" and not in_row and not is_prose(window.text, at):
                yield from repeat(Outline(b""), leaves)
                leaves = 0
                yield self.tree()
            elif keyword := _KEYWORD.match(window.text, at):
                window.at = at if keyword[1] else keyword.end()
                yield from self.block() if keyword[1] else ()
            elif commands := _BEFORE_TREAD.match(window.text, at):
                if leaves or commands[0]:
                    self.skip(at)
                window.at, leaves = commands.end(), 0
                yield from tnt_trees(window, self.remark, self.skip)
            elif window.text.startswith(("#", "//"), at):
                self.skip(at)
                window.at = window.line_end(at)
            elif not self.in_prose and (leaf := _LEAF.match(window.text, at)) and _is_label(leaf):
                # It is held back: before a table or a log, it was only a title.
                leaves += bool(leaf[1]) or not started
                window.at = leaf.end()
            else:
                if leaves:
                    self.skip(at)
                line, leaves = window.line_and_column(at)[0], 0
                if tree := self.line(row[1] if in_row else None):
                    row = line, tree.name
                    yield tree
            started = True
        yield from repeat(Outline(b""), leaves)

    def line(self, row_name: str | None) -> Outline | None:
        """Read the first tree in the rest of a line that starts with other text, or skip it."""
        window, start = self.window, self.window.at
        text, end = window.text, window.line_end(start)
        found = first_tree(text, start, end)
        check_skipped(window, start, found[0] if found else end, self.in_prose)
        if found:
            at, before = found
            self.unrooted |= bool(_UNROOTED.search(text, start, at))
            if before.endswith(",") and not self.in_prose:  # it may be a tree that lost its "("
                if window.complete and _end(_BLANKS, text, end) == len(text):  # no row follows
                    raise window.error(text.rindex(",", start, at), MISPLACED[","])
                self.skip(start)
            window.at, self.in_prose = at, True
            return self.tree(row_name, before, is_cell(before))
        if re.search(r"\w", text[start:end]):
            self.skip(start)
            self.in_prose = True
        window.at = end
        return None

    def tree(self, name: str | None = None, before: str = "", in_cell: bool = False) -> Outline:
        """`before` is the text before it in its line. In a cell, it may end without a ';'."""
        window, opener, after = self.window, before[-1:], ""
        quote = opener if opener in ("'", '"') and before.count(opener) % 2 else ""
        skeleton, place = read_brackets(window, in_cell, quote)
        if (sign := self.after_root(in_cell, quote)) == ";":
            window.at += 1
        elif sign in MISPLACED and not sign == opener == ",":
            raise window.error(window.at, MISPLACED[sign])
        else:
            self.unended = True
        if quote:  # it may be the argument of a function
            window.at = _end(re.compile(rf"{quote}\)*"), window.text, window.at)
        if window.text.startswith(("\t", ","), window.at):
            after = window.text[window.at : window.line_end(window.at)].partition("(")[0]
        if before or after:
            name = name_in_row(before, after) or name
        unrooted, self.unrooted = self.unrooted, False
        return Outline(skeleton, name, unrooted, place)

    def after_root(self, in_cell: bool, quote: str) -> str:
        """Pass the root's label, length and comments, and return the sign that follows."""
        window = self.window
        while window.slide():
            text = window.text
            window.at = at = _end(_ROOT_LABEL_IN_CELL if in_cell else _ROOT_LABEL, text, window.at)
            sign = text[at : at + 1]
            if sign == "[":
                self.unrooted |= bool(_UNROOTED.match(text, at))
                window.at = end_of_comment(window, at)
            elif sign == "]" and not in_cell:
                raise window.error(at, "this ']' closes no comment")
            elif sign in ("{", "<"):
                window.at = max(_end(NOTE, text, at), at + 1)
            elif sign in ("'", '"') and sign != quote:
                window.at = end_of_quote(window, at)
            elif sign:
                return sign
        return ""

    def block(self) -> Iterator[Outline]:
        """The trees of a NEXUS block. One that has no END is taken for the log of a running job."""
        window, block, complete = self.window, b"", 0
        try:
            while self.next_sign():
                if block == b"trees" and (command := _TREE_COMMAND.match(window.text, window.at)):
                    window.at = command.end()
                    yield self.tree_command()
                    complete += 1
                    continue
                start = window.line_and_column(window.at)
                words = self.command(block)
                if begun := re.fullmatch(rb"(?:#nexus\s+)?begin\s+(\w+)", words):
                    block = begun[1]
                    if block in (b"network", b"networks"):
                        self.why_none = ", but a network"
                elif words in (b"end", b"endblock"):
                    return
                elif re.match(rb"u?tree\b[^=]*=\s*\(", words):
                    cause = f"skipped a tree in line {start[0]}, outside the TREES block"
                    self.remark(f"warning: {window.source}: {cause}")
                    self.why_none = f" in a TREES block, but one outside it in line {start[0]}"
            cause = "the file ends inside a block, so it may be cut short or still being written"
        except CutShort:
            if not complete:
                raise
            window.at = len(window.text)
            cause = "the file ends inside a tree, so it may be cut short or still being written"
        self.remark(f"warning: {window.source}: {cause}; its complete trees are read")

    def command(self, block: bytes) -> bytes:
        """Pass a command that holds no tree. Returns its beginning, masked and in lower case."""
        window, head = self.window, b""
        while window.slide():
            limit = window.line_end(min(window.at + AHEAD // 2, len(window.text)))
            words = masked(window, limit).lower()
            head = head or words[:4096].strip()
            lost = rb"\n\s*(u?tree)\s[^=\n]*=\s*\(|\n\s*(begin)\s+trees\s*\Z"
            if stray := re.search(lost, words):
                cause = f"a ';' is missing before this {'tree' if stray[1] else 'block'}"
                raise window.error(window.at + max(stray.start(1), stray.start(2)), cause)
            if block == b"trees" and re.search(rb"\([^)]*,", words):
                if not head.startswith((b"translate", b"title")):
                    cause = "a tree in a TREES block is written TREE name = (...);"
                    raise window.error(window.at, cause)
            window.at += len(words)
            if window.text.startswith(";", window.at):
                window.at += 1
                break
        return head

    def tree_command(self) -> Outline:
        window, name = self.window, ""
        while (sign := self.next_sign()) != "=":
            at = window.at
            quoted = sign in ("'", '"')
            window.at = end_of_quote(window, at) if quoted else _end(_TREE_NAME, window.text, at)
            if window.at == at:
                kind = InputError if sign else CutShort
                raise window.error(at, "expected '=' after the tree's name", kind)
            word = window.text[at : window.at]
            name += word[1:-1].replace(sign * 2, sign) if quoted else word.rstrip()
        window.at += 1
        if (sign := self.next_sign(lists=True)) == "(":
            return self.tree(name or None)
        leaf = _LEAF.match(window.text, window.at)
        if not (leaf and leaf[1] and _is_label(leaf)):
            cause = "expected a tree, such as ((a,b),c);"
            if leaf and leaf[1]:
                cause += " without quotes"
            raise window.error(window.at, cause, InputError if sign else CutShort)
        window.at = leaf.end()
        return Outline(b"", name or None)


def _end(pattern: re.Pattern[str], text: str, at: int) -> int:
    found = pattern.match(text, at)
    return found.end() if found else at


def _is_label(leaf: re.Match[str]) -> bool:
    """A lone label with brackets or commas in it is something else than a leaf."""
    return not re.search(r"[][(){},]", leaf[1] or "")


def outlines(chunks: Iterable[str], source: str, remark: Remark) -> Iterator[Outline]:
    """The trees in a text that comes in chunks. `remark` hears of any text that was skipped.

    >>> list(outlines(["name,tree\\n", 'g1,"((a,b),c);"'], "the text", lambda _: None))[0][:2]
    (b'((,),)', 'g1')
    """
    return _TreeFileReader(Window(chunks, source), remark).trees()


def only_outline(text: str) -> Outline:
    first, *others = islice(outlines([tidy(text)], "the text", lambda _: None), 2)
    if others:
        raise InputError("the text holds several trees; parse_trees reads them all")
    return first
