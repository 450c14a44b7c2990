"""Cut what a program printed into rows of cells, with one tokeniser for all programs.

A row is a line, or the inside of a pair of brackets however many lines it takes. Comments, prompts
and what was typed at them are dropped; a name before `=` or `:` becomes a key or a label.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sequences.oeis.terms import GROUPED, SEPARATORS, Cell, Lines, Report

_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011\uff0d", "-")
    | dict.fromkeys(
        "\u00a0\u2009\u202f\u3000\u2502\u2503\u2506\u23a1\u23a2\u23a3\u23a4\u23a5\u23a6", " "
    )
    | dict.fromkeys("\u201c\u201d", '"')
    | {"\u200b": "", "\uff0c": ","}
)
_THIN_SPACE = re.compile("(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}\\b)")
_COMMENT = re.compile(
    r"#(?!N/A|[A-Z/0]+[!?]).*"
    r"|(?:^|(?<=\s))//(?!\s*\d+(?:,|$)).*|\\\\.*|\(\*.{,500}?\*\)|/\*.{,500}?\*/|^\s*% .*"
)
_NOT_PLAIN = re.compile(r"[^-0-9,; \t]")
_PROMPT = re.compile(
    r"\s*(?:In ?\[\d*\]:=?|\(%i\d+\)|(?:\(\d\d:\d\d\) )?[A-Za-z]* ?>+|sage:|\.{3,4}:|[?$])(?:\s|$)"
)
# What programs put round their output: rules, fences, types, labels of rows and of equations.
_DECORATION = re.compile(
    r"^\s*```\w*|^[-=+|:*_\s\u2500-\u257f]+$|\[,\d+\]"
    r"|\\(?:hline|\w+rule|left|right|(?:begin|end)\{\w+\})|\\(?=[{}])"
    r"|^\s*(?:[*\u2022]\s|-\s(?=\s*[^\W\d]))|^Unnamed: 0|^\s*Columns? \d+( through \d+)?:?$"
    r"|\$|`|\*\*(?=[-\w(]+\*\*)|(?<=[\w)])\*\*(?!\w)"
    r"|(?:,|^\s)\s*[a-z]+=(?:[A-Za-z'][^,)]*|\([^)]*\))(?=[,)])|^\s*\[\d+,\]|^\[\[\d+\]\]$"
    r"|(?<=\s\s)\(\d+\)\s*$|^\s*\(%o\d+\)|(?<=[])}])[~']?[.;:]?\s*$(?<!:)"
)
_POSITION = re.compile(r"\s*\[(\d+)\]\s+(?=[-\"\w])")  # R counts the terms before each line
_HEADING = re.compile(r"\s*([^\W\d][^][{}]*):\s+(?=(?:-?\d+,\s*){3})|\s*(A\d{6})\s+(?=[-,\d])")
_NAME = r"(?:[^\W\d]|%)[\w.%]{0,60}"
_INT = r"\s*[-+]?\d+\s*"
_TOKEN = re.compile(
    rf"""(?P<blank>[^\S\t]+)
    |(?P<digits>\d++(?=[\s,;\])}}]|$))
    |(?P<dots>\.\.+|[\u2026\u22ee\u22ef]|<<\ ?\d+\ ?>>|\\[lc]?dots|etc\.)
    |(?P<more>\[\+\+\+\])
    |(?P<bind>:=|=>|->|[=:\u2192\u21a6])
    |(?P<open>[\[({{]|<\||<(?=-?\d+,))
    |(?P<close>[\])}}]|\|>|(?<=\d)>)
    |(?P<parting>[,;\t|&])
    |(?!Out)(?:{_NAME}[\[(]|{_NAME}_\{{?|[a-z](?=\d{{1,5}}\ ?=))(?P<index>{_INT})[\])}}]?
        (?:\s*(?::=|==?|:|->)|(?<=\))(?=\s+[-+]?\d+$))
        (?=\s*[-+]?\d[^\s,;]*+\s*+[,;]?\s*+(?![-\d]))
    |(?P<key>(?:{_NAME}\ ){{0,8}}{_NAME}(?:\([^()]*\)|\[[^][]*\])?(?://\w+)?|"[^\W\d][^"]*"|'[^\W\d][^']*')
        \s*(?::=|=>?|:|<-|->)
    |[\w.]{{0,20}}(?i:int|mpz|big|zz|float)\w{{0,9}}\(['"]?(?P<wrapped>{_INT}(?:\.0)?)['"]?\)
    |(?:Fraction|Rational|mpq)[\[(](?P<ratio>{_INT},{_INT})[\])]
    |"(?P<quoted>(?:[^"]|"")*)"|'(?P<single>[^']*)'
    |(?P<call>{_NAME}(?:\{{[^{{}}]*\}})?[\[(])(?=\s*(?:[\[({{]|$|[-+]?\d[^][()]*(?:,|\s\d)))
    |(?P<word>(?:{_NAME}(?:\([^()]*\)|\[[^][]*\])|(?!\.\.|->|\|>|(?<=\d)>)[^][(){{}}\s,;|&:=\u2026\u2192\u21a6])+)
    """,
    re.VERBOSE,
)
_INTEGERS = re.compile(r"\s*(-?[0-9]++(?:(, |[,;\t ])-?[0-9]++(?:\2-?[0-9]++)*+)?)\s*")
_ALL_IN_QUOTES = re.compile(r"""\s*(["'])([^"']*)\1[\s,;]*""")
_NUMBERED = re.compile(r"\s*(\d+)[.)]\s+(?=[-+]?\d+\s*$)")


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


@dataclass(slots=True)
class Row:
    """`parting` is the sign between the cells: " " for blanks, "=" after what is surely an index.

    `keys` are the names in n = 1, a = 0, and `label` is the name of the whole row.
    """

    line: int
    cells: list[Cell]
    parting: str = " "
    bracketed: bool = False
    continued: bool = False  # it ends in a comma
    cut: bool = False  # dots follow it
    label: str = ""
    keys: list[str] = field(default_factory=list)


def plain(line: str) -> str:
    if line.isascii():
        return line
    return (_THIN_SPACE.sub("'", line) if " " in line.strip() else line).translate(_PLAIN)


def _unwrapped(lines: Lines) -> Iterator[tuple[int, str]]:
    """The lines without comments, joined where a backslash says that a number goes on."""
    start, parts = 0, list[str]()
    for number, line in lines:
        line = re.sub(r"^#[#>] (?= *\[\d+\])", "", line) if line[:1] == "#" else line
        if "\\\\" in line and ("&" in line or "\\begin" in line):  # rows of a LaTeX table
            yield from ((number, plain(part)) for part in line.split("\\\\"))
            continue
        line = _COMMENT.sub("", plain(line)) if _NOT_PLAIN.search(line) else line
        if parts:
            if not (line := re.sub(r"^\s*>?\s*", "", line)):
                continue
        else:
            start = number
        if line.rstrip().endswith("\\"):
            parts.append(line.rstrip()[:-1])
        else:
            yield start, "".join([*parts, line])
            parts = []
    if parts:
        yield start, "".join(parts) + "\\"


def _tokens(line: str, number: int) -> Iterator[_Token]:
    for found in _TOKEN.finditer(line):
        kind = found.lastgroup or ""
        text = found[kind]
        if kind == "index":
            yield _Token("word", text.strip(), number)
            kind = "bind"
        elif kind == "ratio":
            kind, text = "word", re.sub(r"\s*,\s*", "/", text.strip())
        elif kind in ("digits", "wrapped", "quoted", "single", "dots", "more"):
            kind, text = "word", "..." if kind == "dots" else text.strip()
        elif kind == "key":
            text = text.strip("\"'")
        yield _Token(kind, text, number)


def _statements(lines: Lines, report: Report, typed: bool) -> Iterator[list[_Token] | Row]:
    """The tokens of each line, or of the lines over which a list in brackets runs."""
    tokens: list[_Token] = []
    depth, before, in_quotes = 0, "", False
    for number, line in _unwrapped(lines):
        if not depth and (simple := _INTEGERS.fullmatch(line)):  # most lines of a long file
            cells = [Cell(text, number) for text in simple[1].split(simple[2])]
            yield Row(number, cells, (simple[2] or " ")[0])
            continue
        if prompt := _PROMPT.match(line):
            line = line[prompt.end() :] if depth or typed else ""
        if not (line := _DECORATION.sub("", line)).strip():
            continue
        if not depth:
            if place := _POSITION.match(line):
                tokens, line = [_Token("position", place[1], number)], line[place.end() :]
            if whole := _ALL_IN_QUOTES.fullmatch(line):
                if in_quotes or not GROUPED.fullmatch(whole[2]):
                    line, in_quotes = whole[2], "," in whole[2]
            if heading := _HEADING.match(line):
                tokens.append(_Token("key", heading[1] or heading[2], number))
                line = line[heading.end() :]
            line = _NUMBERED.sub(r"\1:", line, count=1) if _NUMBERED.match(line) else line
        elif not (len(before) >= 60 and "," in before and (before[-1] + line[0]).isdigit()):
            line = " " + line  # otherwise a terminal broke the line inside a number
        new, before = list(_tokens(line, number)), line
        for i, token in enumerate(new):
            if token.kind == "call" and depth and new[i + 1 :] and new[i + 1].kind == "word":
                new[i + 1] = new[i + 1]._replace(text=token.text + new[i + 1].text)  # Mod(1, 3)
            depth = max(depth + (token.kind in ("open", "call")) - (token.kind == "close"), 0)
        is_prose = not tokens and any(t.kind == "word" and t.text[:1].isalpha() for t in new)
        tokens += new
        if not depth or is_prose:
            yield tokens
            tokens, depth = [], 0
    if tokens:
        if [t.text for t in tokens if t.kind != "blank"][-1] != "...":
            report.fault(tokens[-1].line, "a bracket is not closed, so the last term may be cut")
        yield tokens


def _parting(tokens: list[_Token]) -> str:
    """The sign that parts the cells. A comma beside a stronger sign stands inside a number."""
    signs = {t.text for t in tokens if t.kind == "parting"}
    if "\t" in signs and "," in signs:
        if re.search(r",\s|\s,", "".join(t.text for t in tokens)):
            signs.remove("\t")
    return next((sign for sign in "|&;\t," if sign in signs), " ")


def _row(tokens: list[_Token], bracketed: bool, report: Report) -> Iterator[Row]:
    """The row that tokens without brackets make, or the rows of `1: 0, 2: 2`."""
    while tokens and tokens[-1].text.strip() in (";", ".", ""):
        tokens.pop()
    if not any(t.kind == "word" for t in tokens):
        return
    if bracketed:  # a tab is then only an indent
        tokens = [t._replace(kind="blank") if t.text == "\t" else t for t in tokens]
    parting, line = _parting(tokens), next(t.line for t in tokens if t.kind == "word")
    text = "".join(t.text for t in tokens)
    if parting == "," and ", " in text and (odd := re.search(r"\b\d{1,3}(,\d{3})+\b", text)):
        raise report.error(line, f"{odd[0]!r} {SEPARATORS}")
    row = Row(line, [], parting, bracketed, text.rstrip().endswith(","))
    parts: list[_Token] = []
    binds, is_open = [], True  # is_open: no cell has come since the last parting sign

    def close(at: int, even_if_empty: bool = False) -> None:
        cell = "".join(t.text for t in parts).strip()
        if cell or even_if_empty:
            row.cells.append(Cell(cell, next((t.line for t in parts if t.kind == "word"), at)))
        parts.clear()

    for token in tokens:
        if token.kind == "parting" and token.text == parting:
            close(token.line, is_open)
            is_open = True
        elif token.kind in ("key", "bind") or (token.kind == "blank" and parting == " "):
            close(token.line)
            if token.kind == "key":
                row.keys.append(token.text)
            elif token.kind == "bind":
                binds.append(len(row.cells))
        elif token.text == "...":
            close(token.line)
            row.cells.append(Cell("...", token.line))
            is_open = False
        else:
            parts.append(token)
            is_open = is_open and not (token.kind == "word" and token.text)
    close(line)
    while row.cells and row.cells[-1].text in ("", "..."):
        row.cut |= bool(row.cells.pop().text)
    if len(row.keys) == 1 and (len(row.cells) > 2 or not binds):
        row.label = row.keys.pop()
    if row.cells and not row.cells[0].text and (row.label or parting == "|"):
        del row.cells[0]
    if len(binds) > 1 and binds == list(range(1, len(row.cells), 2)):
        for i in binds:
            yield Row(row.cells[i].line, row.cells[i - 1 : i + 1], "=", bracketed)
    elif row.cells or row.cut:
        row.parting = "=" if binds else parting
        yield row


def _rows(tokens: list[_Token], report: Report) -> list[Row]:
    """The rows of one statement: what stands between its brackets, all at one depth."""
    rows: list[Row] = []
    run: list[_Token] = []
    depth, label, depths = 0, "", list[int]()
    text = "".join(t.text for t in tokens).strip()
    is_matrix = ", " in text or re.search(r"\[.*\d[ ,]+-?\d", text[:500])  # as in [1 0; 2 2]
    for token in [*tokens, _Token("end", "", 0)]:
        if token.kind in ("open", "call", "close", "end") or (token.text == ";" and is_matrix):
            found = list(_row(run, depth > 0, report))
            for row in found[:1]:
                row.label, label = row.label or label, ""
            if not found:
                label = next((t.text for t in reversed(run) if t.kind == "key"), label)
            rows += found
            depths += [depth] * len(found)
            run = []
            depth = max(depth + (token.kind in ("open", "call")) - (token.kind == "close"), 0)
        else:
            run.append(token)
    deepest = max(depths, default=0)
    outer = [row for row, level in zip(rows, depths, strict=True) if level < deepest]
    if all(row.bracketed and (row.keys or row.label) for row in outer):  # other keys of an object
        return [row for row, level in zip(rows, depths, strict=True) if level == deepest]
    return [Row(rows[0].line, [Cell(text, rows[0].line)])]  # such as 2^(n - 1) or [1, [2, 3]]


def rows_in(lines: Lines, report: Report, typed: bool = False) -> list[Row]:
    """The rows of a text. With `typed`, what follows a prompt counts too."""
    rows: list[Row] = []
    for statement in _statements(lines, report, typed):
        if isinstance(statement, Row):
            rows.append(statement)
        elif not statement or statement[0].kind != "position":
            rows += _rows(statement, report)
        else:
            _, position, line = statement[0]
            found = _rows(statement[1:], report)
            for row in found:
                row.bracketed = True
            if position == "1":
                rows += found
            elif rows and position == str(len(rows[-1].cells) + 1):
                rows[-1].cells += [cell for row in found for cell in row.cells]
            else:
                raise report.error(line, f"[{position}] is not the number of the next term")
    for before, row in pairwise(rows):
        before.cut |= not row.cells
    return [row for row in rows if row.cells]
