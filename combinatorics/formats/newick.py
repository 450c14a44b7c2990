"""Read the shapes of the trees in Newick and NEXUS text.

Comments and quoted labels are first masked, keeping every position. What is left of a tree is
cut down to its brackets and commas, from which `Phylogeny` takes the shape.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes, tidy
from combinatorics.trees.phylogeny import CLOSE, COMMA, OPEN, Phylogeny, Unbalanced

_BLANKS = b" \t\n\v\f"
_SIGNS = b"(),:"
_LABELS_TO_X = bytes(byte if byte in _SIGNS else ord("x") for byte in range(256))
_OPENER = re.compile(rb"""[\[\]'"]""")
_BRACKET = re.compile(rb"[\[\]]")
_QUOTED = {ord("'"): re.compile(rb"'(?:[^']++|'')*+'"), ord('"'): re.compile(rb'"[^"]*+"')}
_BRACES = re.compile(rb"\{[^{}();]*\}")  # as in the branch histories of SIMMAP
_IN_QUOTES = b"\x01"
_NEXUS = re.compile(rb"\s*#nexus|(?:[^(]*?[\n;])?\s*begin\s+\w+\s*;", re.IGNORECASE)
_TREE_COMMAND = re.compile(rb"\s*u?tree\b\s*\*?\s*([^=(]*)(=?)", re.IGNORECASE)
_TITLE = re.compile(rb"\s*+(?:#[^\n]*+|[^(\n][^\n]*+)(?:\n|\Z)")
_TREE_LINE = re.compile(rb"^[ \t]*\(", re.MULTILINE)
_DECIMAL_COMMA = re.compile(rb":\s*-?\d+(,)\d+(?:[eE][-+]?\d+)?\s*(?:[,)]|\Z)")
_TWO_LENGTHS = re.compile(rb":\s*+[^(),:\s]++\s++([^(),:]++):")


class _Reader:
    def __init__(self, text: str, source: str, remark: Callable[[str], object]) -> None:
        self.text, self.source, self.remark = text, source, remark
        if not text.isascii():
            text = re.sub(r"[\u00a0\u2000-\u200b\u202f\u3000]", " ", text)
            text = re.sub(
                r"(?<![^\s(),])[\u2018\u201c]([^\u2019\u201d\n]*)[\u2019\u201d]", _x, text
            )
        self.data = text.encode("ascii", "replace")  # one byte a character, so positions agree
        if any(sign in self.data for sign in b"[]'\""):
            self.data = self.masked()
        if b"{" in self.data:
            self.data = _BRACES.sub(lambda found: b" " * len(found[0]), self.data)

    def place(self, position: int) -> str:
        line = self.text.count("\n", 0, position) + 1
        return f"line {line}, column {position - self.text.rfind(chr(10), 0, position)}"

    def error(self, position: int, cause: str) -> InputError:
        return InputError(f"{self.source}, {self.place(position)}: {cause}")

    def masked(self) -> bytes:
        """The data with blanks for comments and a filler for quoted labels."""
        data, at = bytearray(self.data), 0
        while opener := _OPENER.search(self.data, at):
            start, at = opener.span()
            if opener[0] == b"]":
                raise self.error(start, "this ']' closes no comment")
            if opener[0] == b"[":
                at = self.end_of_comment(start)
                data[start:at] = b" " * (at - start)
            elif start == 0 or data[start - 1] in b"(),;=:*" + _BLANKS:  # not as in O'Brien
                quoted = _QUOTED[data[start]].match(self.data, start)
                if not quoted:
                    raise self.error(start, "this quote is never closed")
                at = quoted.end()
                if self.data[at : at + 1].isalnum() and re.search(rb"[(),;]", quoted[0]):
                    cause = f"this quote seems unclosed: it runs on to {self.place(at - 1)}"
                    raise self.error(start, cause)
                data[start:at] = _IN_QUOTES * (at - start)
        return bytes(data)

    def end_of_comment(self, start: int) -> int:
        depth = 0
        for bracket in _BRACKET.finditer(self.data, start):
            depth += 1 if bracket[0] == b"[" else -1
            if not depth:
                return bracket.end()
        raise self.error(start, "this comment is never closed")

    def statements(self) -> Iterator[tuple[int, int]]:
        start = 0
        while start < len(self.data):
            end = self.data.find(b";", start)
            yield start, len(self.data) if end < 0 else end
            start = len(self.data) if end < 0 else end + 1

    def trees(self) -> Iterator[Phylogeny]:
        found = False
        for tree in self.nexus() if _NEXUS.match(self.data, 0, 2**16) else self.newick():
            found = True
            yield tree
        if not found:
            raise InputError(f"{self.source} holds no tree, such as ((a,b),c);")

    def nexus(self) -> Iterator[Phylogeny]:
        last, in_trees = b"", False
        for start, end in self.statements():
            words = self.data[start:end].strip()
            last = words or last
            if block := re.search(rb"(?i)(?:^|\s)begin\s+(\w+)$", words[-80:]):
                in_trees = block[1].lower() == b"trees"
            if command := _TREE_COMMAND.match(self.data, start, end):
                if not command[2]:
                    raise self.error(command.end(), "expected '=' after the tree's name")
                name = self.text[slice(*command.span(1))][: len(command[1].rstrip())]
                if name[:1] in ("'", '"'):
                    name = name[1:-1].replace("''", "'")
                yield self.tree(command.end(), end, name or None)
            elif stray := re.search(rb"(?im)^\s*(u?tree)\s[^=\n]*=\s*\(", words):
                at = self.data.index(words, start) + stray.start(1)
                raise self.error(at, "a ';' is missing before this tree")
            elif in_trees and not block and re.search(rb"\([^)]*,", words):
                if not re.match(rb"(?i)translate|title", words):
                    cause = "a tree in a TREES block is written TREE name = (...);"
                    raise self.error(self.data.index(words, start), cause)
        if last.lower() not in (b"end", b"endblock"):
            cause = "the file ends inside a block, so it may be cut short; if it is whole, add END;"
            raise self.error(len(self.data.rstrip()), cause)

    def newick(self) -> Iterator[Phylogeny]:
        resume = 0
        for start, end in self.statements():
            if end < resume:
                continue
            start = max(start, resume)
            body = self.after_titles(start, end)
            words = self.data[body:end].strip() if end - body < 1000 else b"long"
            if body > end:
                resume = body
            elif words.lower() in (b"end", b"endblock") and start:
                continue
            elif self.data.find(b"(", body, end) >= 0:
                yield self.tree(body, end)
            elif end < len(self.data) and not re.search(rb"\s", words) and (words or not start):
                yield self.tree(body, end)  # a single leaf
            elif words:
                at = self.data.index(words[:1], body) if words != b"long" else body
                raise self.error(at, "expected a tree, such as ((a,b),c);")

    def after_titles(self, start: int, end: int) -> int:
        """Skip whole lines, such as a title or a count, that stand before a line with a tree."""
        first = start
        while title := _TITLE.match(self.data, start):
            line = title[0].strip()
            comment = line.startswith(b"#")
            balanced = line.count(b"(") == line.count(b")") and not re.search(rb"\(.*,", line)
            if not comment and not (balanced and _TREE_LINE.search(self.data, title.end(), end)):
                break
            start = title.end()
        if start > first:
            self.remark(f"{self.source}: skipped the text before {self.place(start)} as a title")
        return start

    def tree(self, start: int, end: int, name: str | None = None) -> Phylogeny:
        body = self.data[start:end]
        classes = body.translate(_LABELS_TO_X, _BLANKS)
        with_colons = classes.translate(None, b"x")
        skeleton = with_colons.translate(None, b":")

        def position(sign: int) -> int:
            signs = re.compile(rb"[(),]").finditer(self.data, start, end)
            return next((found.start() for found in islice(signs, sign, None)), end)

        if not classes and name is not None:
            raise self.error(end, "expected a tree, such as ((a,b),c);")
        if b"x(" in classes or b")(" in skeleton or b":(" in with_colons:
            glued = re.search(rb"[^(,\s]\s*+(\()", body)
            cause = "a ',' or ';' is missing before this '(', or a label with it needs quotes"
            raise self.error(start + (glued.start(1) if glued else 0), cause)
        try:
            tree = Phylogeny(skeleton, name, lambda sign: self.place(position(sign)))
        except Unbalanced as fault:
            missing = skeleton.count(b"(") - skeleton.count(b")")
            ending = "the text is cut short" if end == len(self.data) else "the tree ends"
            cause = {
                OPEN: "a ';' is missing before this '('",
                CLOSE: "this ')' closes no '('",
                COMMA: "this ',' is outside all brackets",
                None: f"{ending} with {missing} '(' not closed",
            }[skeleton[fault.position] if fault.position < len(skeleton) else None]
            at = min(position(fault.position), start + len(body.rstrip()))
            raise self.error(at, cause) from None
        lengths = len(with_colons) - len(skeleton)
        if 0 < lengths < len(skeleton) - skeleton.count(b")"):
            if comma := _DECIMAL_COMMA.search(body):
                cause = "this looks like a decimal comma; write 0.5, or quote a numeric label"
                raise self.error(start + comma.start(1), cause)
        if b"::" in with_colons and (second := _TWO_LENGTHS.search(body)):
            raise self.error(start + second.start(1), "a ',' is missing before this label")
        if _IN_QUOTES in body and (second := re.search(rb"\x01\s+(\x01)", body)):
            raise self.error(start + second.start(1), "a ',' is missing before this label")
        if end == len(self.data):
            self.remark(f"{self.source}: the last tree has no ';', but its brackets are complete")
        return tree


def _x(match: re.Match[str]) -> str:
    return "x" * len(match[0])


def parse_trees(
    text: str, source: str = "the text", remark: Callable[[str], object] = lambda _: None
) -> Iterator[Phylogeny]:
    """The trees in Newick or NEXUS text. `remark` hears of any text that was skipped.

    >>> [tree.leaves for tree in parse_trees("((a:1,'b,c'),d)[note]; (x,y,z,w);")]
    [3, 4]
    """
    return _Reader(tidy(text), source, remark).trees()


def read_trees(
    path: PathLike, remark: Callable[[str], object] = lambda _: None
) -> Iterator[Phylogeny]:
    """The trees in a Newick or NEXUS file, in any common encoding, gzipped or not."""
    name = brief_path(path)
    return parse_trees(decode(read_bytes(path), name)[0], name, remark)
