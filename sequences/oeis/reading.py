"""Read terms from a b-file, an OEIS entry, a table or a list, noting what the OEIS rejects."""

import codecs
import os
import re
from fractions import Fraction

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, from_decimal
from combinatorics.formats.files import (
    PathLike,
    brief_path,
    decode,
    read_bytes,
    refuse_markup,
    tidy,
)
from sequences.named import LONGEST_LINE
from sequences.oeis.pages import entry_in
from sequences.oeis.rows import CellRow, rows_in
from sequences.oeis.tables import SKIPPED, Table, data_and_titles
from sequences.oeis.terms import Cell, FaultReport, Lines, Terms, is_number

__all__ = ["Terms", "parse_terms", "read_terms", "terms_in"]

_STRICT_LINE = re.compile(r"(?:0|-?[1-9][0-9]*+) (?:0|-?[1-9][0-9]*+)")
_STRICT_FILE = re.compile(rf"((?:#[^\n]*+\n|\n)*+)((?:{_STRICT_LINE.pattern}\n)++)\n*+")
_LOOSE_LINE = re.compile(r"""[-+0-9\s,;"\\\u2212]*(#.*)?""")
_A_NUMBER = re.compile(r"(?i)(?<![a-z0-9])(?<!cf\. )(?<!see )[ab]([0-9]{6})(?![0-9])")
_END_MARK = "the file ends in Ctrl-Z, the end mark of DOS"


def _strict_bfile(text: str, lines: Lines, report: FaultReport) -> Terms | None:
    """The quick way through a long file, if it is a b-file with nothing to decide."""
    if not (strict := _STRICT_FILE.fullmatch(text)):
        return None
    words = strict[2].split()
    first, head = from_decimal(words[0]), strict[1].count("\n")
    if any(from_decimal(word) != n for n, word in enumerate(words[::2], first)):
        return None
    _judge_bfile(lines, range(head + 1, head + 1 + len(words) // 2), report)
    return Terms("b-file", first, [*map(from_decimal, words[1::2])], _a_number(lines[: head + 1]))


def _loose(lines: Lines, column: str | None, report: FaultReport) -> Terms:
    rows, titles = data_and_titles(rows_in(lines, report), report)
    if not rows:
        rows, titles = data_and_titles(rows_in(lines, report, typed=True), report)
    if not rows:
        near = [x for row in titles for x in row.cells if re.search(r"\d", x.text)]
        odd = [f"; line {x.line} has {brief(x.text)!r}" for x in near if not is_number(x)]
        raise InputError(f"{report.source} holds no terms{''.join(odd[:1])}")
    start = rows[0].line
    terms = Table(rows, _with_header(titles, rows[0], lines), column, report).terms()
    terms.a_number = _a_number(lines[:start])
    if len(rows) > 1 and (chosen := _A_NUMBER.fullmatch(column or "")):
        terms.a_number = f"A{chosen[1]}"
    if terms.form == "b-file":
        is_plain = any(_LOOSE_LINE.fullmatch(lines[row.line - 1][1]) for row in rows[:50])
        if is_plain and Fraction not in map(type, terms.values):
            _judge_bfile(lines, range(start, rows[-1].line + 1), report)
        else:
            terms.form = "table"
    return terms


def _with_header(titles: list[CellRow], first: CellRow, lines: Lines) -> list[CellRow]:
    """The titles, with a header that shows only in the layout: `# n a b`, or one indented name."""
    if not titles and (comment := re.match(r"#\s*(n[\s,;].*)", lines[max(first.line - 2, 0)][1])):
        if len(first.cells) > 2:
            return rows_in([(first.line - 1, comment[1])], FaultReport(""))
    if titles and len(titles[-1].cells) == 1 and len(first.cells) == 2 and first.parting == " ":
        if re.match(r" +\S+$", lines[titles[-1].line - 1][1]):  # a data frame as R or pandas prints
            titles[-1].cells.insert(0, Cell("", titles[-1].line))
    if len(first.cells) == 2 and any("dtype: " in line for _, line in lines[-3:]) and not titles:
        return [CellRow(first.line, [Cell("", first.line), Cell("series", first.line)])]
    return titles


def _a_number(head: Lines) -> str | None:
    """The A-number that starts one of the first lines, or else the first that they mention."""
    found = [x for _, line in head if (x := _A_NUMBER.search(line[:1000]))]
    found.sort(key=lambda x: bool(x.string[: x.start()].strip("# \t")))
    return f"A{found[0][1]}" if found else None


def _judge_bfile(lines: Lines, data: range, report: FaultReport) -> None:
    """Every line must be empty, a comment, or an index and a term in the strict form."""
    for i, line in lines:
        if _STRICT_LINE.fullmatch(line):
            if len(line) > LONGEST_LINE:
                report.fault(i, f"over {LONGEST_LINE} characters, the OEIS's soft limit")
        elif line.lstrip().startswith("#"):
            if not re.fullmatch(r"#[ -~]*", line):
                report.fault(i, "a comment that is indented or not printable ASCII")
        elif line.isspace():
            report.fault(i, "blanks on an empty line")
        elif line and not re.search(r"\w", line):
            report.fault(i, "a line of signs without numbers")
        elif line and i < data.start:
            report.fault(i, "a title that does not start with #")
        elif line and i in data:
            report.fault(i, _looseness(line))
        elif line and SKIPPED not in report.counts:
            report.fault(i, "a line that is neither a term nor a comment")
    if lines[-1][1]:
        report.fault(len(lines), "no line feed at the end, so the last term may be lost or cut")


def _looseness(line: str) -> str:
    for pattern, what in (
        ("#", "a comment after the term"),
        (r"\t", "a tab"),
        (r"[^ -~]", "a character that is not printable ASCII"),
        (r"\\$|^\s*\d+$", "a term that is wrapped over lines"),
        (r"[,;\"]", "commas, semicolons or quotes, where one space belongs"),
        (r"^ |  | $", "extra blanks"),
        (r"[^-+0-9 ]", "other signs than digits and one space"),
    ):
        if re.search(pattern, line):
            return what
    return "a plus sign, a leading zero or -0"


def parse_terms(text: str, source: str = "the text", column: str | int | None = None) -> Terms:
    """The terms in a b-file, an OEIS entry, a table, or a list as any program prints it.

    Where several columns or rows could be the terms, `column` chooses: by name, by number from 1,
    or "all" for every number in order.

    >>> parse_terms("Out[1]= {1, 1, 2, 3, 6, ...}").values
    [1, 1, 2, 3, 6]
    >>> parse_terms("n,min,max\\n3,5,5\\n4,8,9\\n5,12,14", column="max").values
    [5, 9, 14]
    """
    marked, text, report = text.endswith("\x1a"), tidy(text), FaultReport(source)
    refuse_markup(text, source, "copy the terms, or the text of the page")
    choice = None if column is None else str(column).strip()
    lines = list(enumerate(text.split("\n"), 1))
    terms = (
        (_strict_bfile(text, lines, report) if choice is None else None)
        or entry_in(text, choice, report)
        or _loose(lines, choice, report)
    )
    if not terms.values:
        raise InputError(f"{source} holds no terms")
    terms.faults += report.faults()
    if marked and terms.form == "b-file":
        terms.faults.append(_END_MARK)
    return terms


def terms_in(data: bytes, name: str, column: str | int | None = None) -> Terms:
    text, encoding = decode(data, name)
    terms = parse_terms(text, name, column)
    file = os.path.basename(name)
    if terms.form == "b-file":
        if encoding.startswith(("utf-16", "utf-32")):
            terms.faults.insert(0, f"the file is {encoding[:6].upper()}, not ASCII")
        elif codecs.BOM_UTF8 in data:
            terms.faults.insert(0, "the file has a byte-order mark")
        if b"\r" in data:
            terms.faults.append("lines end in CR or CRLF, not LF")
        if data.endswith(b"\x1a"):
            terms.faults.append(_END_MARK)
    elif re.fullmatch(r"b[0-9]{6}\.txt", file):
        terms.faults.append(
            "the file has the name of a b-file, but not lines of an index and a term"
        )
    if (in_name := _A_NUMBER.search(file)) and not (terms.form == "entry" and terms.a_number):
        terms.a_number = f"A{in_name[1]}"
    return terms


def read_terms(path: PathLike, column: str | int | None = None) -> Terms:
    """The terms in a file, as `parse_terms` finds them. Its name may give the A-number."""
    return terms_in(read_bytes(path), brief_path(path), column)
