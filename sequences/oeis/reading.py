"""Read terms from a loose b-file, an OEIS entry or a pasted list, noting what the OEIS rejects."""

import codecs
import os
import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, divide, from_decimal
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes, tidy
from sequences.oeis.writing import LONGEST_LINE, second_offset

Lines = list[tuple[int, str]]
_INTEGER = re.compile(r"[-+]?[0-9]+")
_STRICT_LINE = re.compile(r"(0|-?[1-9][0-9]*) (0|-?[1-9][0-9]*)")
_FIELD = re.compile(r"%([A-Za-z])(?:\s+(A[0-9]{6}))?(?:\s+(.*))?")
_LABELS = {"DATA": "S", "OFFSET": "O", "KEYWORD": "K", "LINK": "H"}
_LABELLED = re.compile(rf"({'|'.join(_LABELS)})S?\b:?\s*(.*)")
_PAIR = re.compile(r'"?([-+]?[0-9]+)"?\s*[,;]\s*"?([^,;"]+)"?[,;]*')


@dataclass
class Terms:
    """Terms as read. `form` is "b-file", "entry" or "list"; a list has no `first` index.

    `faults` names what the OEIS would reject, and `a_number` the entry that the file names.
    """

    form: str
    first: int | None = None
    values: list[int | Fraction] = field(default_factory=list, repr=False)
    a_number: str | None = None
    faults: list[str] = field(default_factory=list)


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.terms = Terms("list")
        self.first_lines: dict[str, int] = {}
        self.counts: Counter[str] = Counter()

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.source}, line {line}: {cause}")

    def fault(self, line: int, what: str) -> None:
        self.first_lines.setdefault(what, line)
        self.counts[what] += 1

    def integer(self, line: int, word: str) -> int:
        if not _INTEGER.fullmatch(word):
            rounded = re.fullmatch(r"[-+]?[0-9.,]+[eE][-+]?[0-9]+", word)
            hint = "; a spreadsheet may have rounded it" if rounded else ""
            raise self.error(line, f"{brief(word)!r} is not an integer{hint}")
        return from_decimal(word)

    def read(self, text: str) -> Terms:
        lines = list(enumerate(text.split("\n"), 1))
        stripped = [(i, line.replace("\N{MINUS SIGN}", "-").strip()) for i, line in lines]
        if any(
            line[:2] in ("%S", "%I", "%O") or line[:4] == "DATA" for _, line in stripped
        ) and any(_FIELD.fullmatch(line) or _LABELLED.fullmatch(line) for _, line in stripped):
            self.entry(stripped)
        elif data := self.data_lines(stripped):
            pairs = [_PAIR.fullmatch(line) for _, line in data[:50]]
            indices = [from_decimal(pair[1]) for pair in pairs if pair]
            if len(indices) >= 3 and pairs[0] and _mostly_consecutive(indices):
                self.bfile([(i, " ".join(re.findall(r'[^,;"]+', line))) for i, line in data], lines)
            elif re.fullmatch(r"[-+]?[0-9]+\s+\S+", data[0][1]) or self.is_table(data):
                self.bfile(data, lines)
            else:
                self.listed(data)
        if not self.terms.values:
            raise InputError(f"{self.source} holds no terms")
        for what, line in self.first_lines.items():
            more = f" and {self.counts[what] - 1} more" if self.counts[what] > 1 else ""
            self.terms.faults.append(f"line {line}{more}: {what}")
        return self.terms

    def is_table(self, data: Lines) -> bool:
        """Whether lines that start with rising indices follow a damaged first line."""
        words = [line.split() for _, line in data[:50]]
        indices = [from_decimal(w[0]) for w in words if len(w) > 1 and _INTEGER.fullmatch(w[0])]
        return len(indices) >= 3 and _mostly_consecutive(indices)

    def data_lines(self, lines: Lines) -> Lines:
        """The lines without comments, blank lines and titles."""
        data: Lines = []
        for i, line in lines:
            content = line.partition("#")[0].strip() if "#" in line else line
            if not data:
                if named := re.match(r"#?\s*(A[0-9]{6})\b[\s:,=]*", line):
                    self.terms.a_number = self.terms.a_number or named[1]
                    content = content and content[named.end() :]
                if re.match(r"[^\w\s(\[{+-]*[^\W\d]|[-=_*]{3}", content):
                    if re.search(r"[0-9]+,\s*-?[0-9]+,\s*-?[0-9]", content):
                        raise self.error(i, "text stands before the terms; keep the terms alone")
                    self.fault(i, "a title that does not start with #")
                    continue
            if content.strip(",;"):
                data.append((i, content))
        return data

    def bfile(self, data: Lines, lines: Lines) -> None:
        terms, step, previous = self.terms, 0, None
        terms.form = "b-file"
        for i, line in data:
            if strict := _STRICT_LINE.fullmatch(raw := lines[i - 1][1]):
                index, term = from_decimal(strict[1]), from_decimal(strict[2])
            else:
                if len(words := line.split()) != 2:
                    raise self.error(i, f"expected an index and a term, found {brief(line)!r}")
                index, term = (self.integer(i, word) for word in words)
                self.fault(i, _looseness(raw))
            if len(raw) > LONGEST_LINE:
                self.fault(i, f"over {LONGEST_LINE} characters, the OEIS's soft limit")
            if previous is None:
                terms.first = index
            elif index != previous + (step := step or (-1 if index == previous - 1 else 1)):
                raise self.error(i, f"index {brief(index)} follows {brief(previous)}")
            terms.values.append(term)
            previous = index
        if step < 0:
            terms.first, terms.values = previous, terms.values[::-1]
        for i, line in lines:
            if line.lstrip().startswith("#") and not re.fullmatch(r"#[ -~]*", line):
                self.fault(i, "a comment that is indented or not printable ASCII")
            elif line and not line.strip():
                self.fault(i, "blanks on an empty line")
        if lines[-1][1]:
            self.fault(len(lines), "no line feed at the end, so the last term may be lost or cut")

    def listed(self, data: Lines) -> None:
        commas = any(re.search(r"[,;]\s", line) for _, line in data)
        for i, line in data:
            line = re.sub(r"^[\[{(]|(\.\.\.|…)?[\]})]?[.;]?$", "", line)
            if commas and re.search(r"\s-?[0-9]{1,3},[0-9]{3}\b", line):
                raise self.error(i, "a comma stands inside a number; remove thousands separators")
            if re.search(r"[0-9]\s*,\s*,\s*-?[0-9]", line):
                raise self.error(i, "a term is missing between two commas")
            if ("," in line or ";" in line) and re.search(r"[0-9]\s+-?[0-9]", line):
                raise self.error(i, "some terms are parted by commas and some by blanks")
            for word in re.findall(r"[^\s,;]+", line):
                top, slash, bottom = word.partition("/")
                if re.match(r"-?0[0-9]", word):
                    raise self.error(i, f"{brief(word)!r} has a leading 0; is it part of a number?")
                if slash and not self.integer(i, bottom):
                    raise self.error(i, f"{brief(word)!r} divides by zero")
                self.terms.values.append(divide(self.integer(i, top), from_decimal(bottom or "1")))

    def entry(self, lines: Lines) -> None:
        terms, fields, last = self.terms, dict[str, Lines](), ""
        terms.form = "entry"
        for i, line in lines:
            if internal := _FIELD.fullmatch(line):
                if internal[2] and terms.a_number not in (None, internal[2]):
                    raise self.error(
                        i, f"a second entry, {internal[2]}, starts; give one at a time"
                    )
                last, line, terms.a_number = (
                    internal[1],
                    internal[3] or "",
                    internal[2] or terms.a_number,
                )
            elif labelled := _LABELLED.fullmatch(line):
                last, line = _LABELS[labelled[1]], labelled[2]
            elif not re.match(r"[-,0-9]|(nonn|sign)\b", line):
                last = last if not line else ""
            if line:
                fields.setdefault(last, []).append((i, line))
        signed = "VWX" if "V" in fields else "STU"  # old entries keep their signs apart
        data = sorted(line for letter in signed for line in fields.get(letter, []))
        for i, line in data[:-1]:
            if not line.endswith(","):
                raise self.error(i, "a line of terms that is continued must end in a comma")
        self.listed(data)
        if not data:
            return
        if data[-1][1].endswith(","):
            self.fault(data[-1][0], "the terms end in a comma; the entry may be cut short")
        if len(terms.values) < 4:
            self.fault(data[0][0], "fewer than 4 terms")
        if Fraction in map(type, terms.values):
            self.fault(data[0][0], "fractions; numerators and denominators take an entry each")
        if "O" not in fields:
            terms.faults.append("there is no offset line")
        for i, line in fields.get("O", [])[:1]:
            first, comma, second = line.replace(" ", "").partition(",")
            terms.first, right = self.integer(i, first), second_offset(terms.values)
            if comma and self.integer(i, second) != right and set(terms.values) - {-1, 0, 1}:
                self.fault(i, f"the second number of the offset should be {right}")
        for i, line in fields.get("K", []):
            if "nonn" in line and min(terms.values) < 0:
                self.fault(i, "the keyword nonn with negative terms")
        for _, line in fields.get("H", []):
            if own := re.search(r'href="/(A[0-9]{6})/b[0-9]{6}\.txt"', line):
                terms.a_number = terms.a_number or own[1]


def _mostly_consecutive(indices: list[int]) -> bool:
    return 4 * sum(abs(y - x) == 1 for x, y in pairwise(indices)) >= 3 * (len(indices) - 1) and (
        len(set(indices)) > 0.7 * len(indices)
    )


def _looseness(line: str) -> str:
    for pattern, what in (
        ("#", "a comment after the term"),
        (r"\t", "a tab"),
        (r"[^ -~]", "a character that is not printable ASCII"),
        (r"[,;\"]", "commas, semicolons or quotes, where one space belongs"),
        (r"^ |  | $", "extra blanks"),
    ):
        if re.search(pattern, line):
            return what
    return "a plus sign, a leading zero or -0"


def parse_terms(text: str, source: str = "the text") -> Terms:
    """The terms in the text of a b-file, an OEIS entry or a list.

    >>> parse_terms("{1, 1, 2, 3, 6, ...}").values
    [1, 1, 2, 3, 6]
    """
    return _Reader(source).read(tidy(text))


def terms_in(data: bytes, name: str) -> Terms:
    text, encoding = decode(data, name)
    terms = parse_terms(text, name)
    if terms.form == "b-file":
        if encoding.startswith(("utf-16", "utf-32")):
            terms.faults.insert(0, f"the file is {encoding[:6].upper()}, not ASCII")
        elif codecs.BOM_UTF8 in data:
            terms.faults.insert(0, "the file has a byte-order mark")
        if b"\r" in data:
            terms.faults.append("lines end in CR or CRLF, not LF")
    in_name = re.search(r"(?<![a-z0-9])[ab]([0-9]{6})(?![0-9])", os.path.basename(name).lower())
    if in_name and not (terms.form == "entry" and terms.a_number):
        terms.a_number = f"A{in_name[1]}"
    return terms


def read_terms(path: PathLike) -> Terms:
    """The terms in a file, in any common encoding. Its name may give the A-number."""
    return terms_in(read_bytes(path), brief_path(path))
