"""A window that moves over a long text, and knows lines and columns.

So a file of any size is read in little memory, and an error can still name its place.

>>> window = Window(["(a,\\n", "b));"], "trees.nwk")
>>> window.slide() and str(window.error(6, "one bracket too many"))
'trees.nwk, line 2, column 3: one bracket too many'
"""

from collections.abc import Iterable

from combinatorics.errors import InputError

AHEAD = 2**18


class CutShort(InputError):
    """The text ends in the middle of a tree or command, as it does while a program writes it."""


class Window:
    """`text[at:]` is what comes next. A place in `text` is good until the next `slide`."""

    def __init__(self, chunks: Iterable[str], source: str) -> None:
        self.chunks, self.source = iter(chunks), source
        self.text, self.at, self.complete = "", 0, False
        self.counted, self.line, self.line_start = 0, 1, 0  # the line of text[counted]

    def extend(self) -> bool:
        """Double what lies ahead, at least. False if the text has no more."""
        parts, wanted = [self.text], max(len(self.text) - self.at, AHEAD)
        while wanted > 0 and not self.complete:
            chunk = next(self.chunks, None)
            self.complete = chunk is None
            if chunk:
                parts.append(chunk)
                wanted -= len(chunk)
        self.text = "".join(parts)
        return len(parts) > 1

    def slide(self, ahead: int = AHEAD) -> bool:
        """Forget what was read, and have so many characters ahead. False at the end."""
        while len(self.text) - self.at <= ahead and not self.complete:
            gone = max(self.at - 1, 0)  # what stands before a quote decides whether it is one
            self.line_and_column(gone)
            self.text, self.at = self.text[gone:], self.at - gone
            self.counted, self.line_start = 0, self.line_start - gone
            self.extend()
        return self.at < len(self.text)

    def line_end(self, position: int) -> int:
        end = self.text.find("\n", position)
        return len(self.text) if end < 0 else end

    def line_and_column(self, position: int) -> tuple[int, int]:
        if position < self.counted:
            back = self.text.count("\n", position, self.counted)
            self.line -= back
            if back:
                self.line_start = self.text.rfind("\n", 0, position) + 1
        elif (last := self.text.rfind("\n", self.counted, position)) >= 0:
            self.line += 1 + self.text.count("\n", self.counted, last)
            self.line_start = last + 1
        self.counted = position
        return self.line, position - self.line_start + 1

    def place(self, position: int) -> str:
        return "line {}, column {}".format(*self.line_and_column(position))

    def error(self, position: int, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"{self.source}, {self.place(position)}: {cause}")

    def unclosed(self, position: int, what: str) -> InputError:
        """The error for a quote or comment that runs to the end of the text."""
        kind = InputError if ";" in self.text[position:] else CutShort
        return self.error(position, f"this {what} is never closed", kind)


def place_in(text: str, at: int, line: int, column: int) -> str:
    """The place of text[at], if the text starts at that line and column."""
    if breaks := text.count("\n", 0, at):
        return f"line {line + breaks}, column {at - text.rindex(chr(10), 0, at)}"
    return f"line {line}, column {column + at}"
