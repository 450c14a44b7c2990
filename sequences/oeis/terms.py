"""Terms as read, and the report of what is wrong with the text that they came from."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, from_decimal

Lines = list[tuple[int, str]]
_NUMBER = re.compile(r"[-+]?[0-9][0-9_]*(?:L|\s*//?\s*[-+]?[0-9]+|(\.[0-9]*)?([eE][-+]?[0-9]+)?)")
GROUPED = re.compile(r"[-+]?[0-9]{1,3}(?:[,.' ][0-9]{3})+")
LEFT_OUT = "terms are left out here; print them all"
SEPARATORS = "has thousands separators, or is no integer; write the digits alone"


@dataclass
class Terms:
    """Terms as read. `form` is "b-file", "entry", "table" or "list"; a list has no `first` index.

    `faults` names what the OEIS would reject, and `a_number` the entry that the file names.
    """

    form: str
    first: int | None = None
    values: list[int | Fraction] = field(default_factory=list, repr=False)
    a_number: str | None = None
    faults: list[str] = field(default_factory=list)


class Cell(NamedTuple):
    text: str
    line: int


def is_number(cell: Cell) -> bool:
    return cell.text.isdigit() or bool(_NUMBER.fullmatch(cell.text))


class FaultReport:
    """Makes the errors for one text, and collects its faults."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.first_lines: dict[str, int] = {}
        self.counts: Counter[str] = Counter()

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.source}, line {line}: {cause}")

    def fault(self, line: int, what: str) -> None:
        self.first_lines.setdefault(what, line)
        self.counts[what] += 1

    def faults(self) -> list[str]:
        """Each kind of fault once, with its first line."""
        found = []
        for what, line in self.first_lines.items():
            others = f" and {self.counts[what] - 1} more" if self.counts[what] > 1 else ""
            found.append(f"line {line}{others}: {what}")
        return found

    def integer(self, cell: Cell) -> int:
        if isinstance(value := self.number(cell), Fraction):
            raise self.error(cell.line, f"{brief(cell.text)!r} is not an integer")
        return value

    def number(self, cell: Cell) -> int | Fraction:
        """An integer or a fraction. A float counts only if no digit of it can have been lost."""
        text, line = cell
        if text.isdigit() and text.isascii():
            return from_decimal(text)
        if GROUPED.fullmatch(text):
            raise self.error(line, f"{text!r} {SEPARATORS}")
        if not (found := _NUMBER.fullmatch(text)):
            raise self.error(line, _no_number(text))
        text = re.sub(r"[_L\s]", "", text)
        if found[1] or found[2]:
            digits, decimals = re.split(r"[.eE]", text)[0], (found[1] or ".")[1:]
            shift = len(decimals) - int(found[2][1:6] if found[2] else 0)
            if 0 <= shift < 100:
                value, rest = divmod(from_decimal(digits + decimals), 10**shift)
                if not rest and abs(value) < 2**53:
                    return int(value)
            rounded = found[2] or len(digits) > 15
            hint = "; a spreadsheet or a float may have rounded it" if rounded else ""
            raise self.error(line, f"{brief(cell.text)!r} is not an integer{hint}")
        top, _, bottom = text.replace("//", "/").partition("/")
        if not (denominator := from_decimal(bottom or "1")):
            raise self.error(line, f"{brief(text)!r} divides by zero")
        ratio = Fraction(from_decimal(top), denominator)
        return ratio.numerator if ratio.denominator == 1 else ratio


def _no_number(text: str) -> str:
    if not text:
        return "a term is missing: its place is empty"
    if "..." in text or "+++" in text:
        return LEFT_OUT
    if re.fullmatch(r"[-+0-9]+(\s+[-+0-9]+)+", text):
        return f"some numbers are parted by a sign and some by blanks, as in {brief(text)!r}"
    if re.fullmatch(r"[-+]?[0-9,]+[eE][-+]?[0-9]+", text):
        return f"{brief(text)!r} is not an integer; a spreadsheet may have rounded it"
    return f"{brief(text)!r} is not an integer"
