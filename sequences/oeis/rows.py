"""Gather tokens into rows of cells. A row is a line, or the inside of a pair of brackets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from sequences.oeis.scanning import DataToken, statements
from sequences.oeis.terms import SEPARATORS, Cell, FaultReport, Lines


@dataclass(slots=True)
class CellRow:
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


def _parting(tokens: list[DataToken]) -> str:
    """The sign that parts the cells. A comma beside a stronger sign stands inside a number."""
    signs = {t.text for t in tokens if t.kind == "parting"}
    if "\t" in signs and "," in signs:
        if re.search(r",\s|\s,", "".join(t.text for t in tokens)):
            signs.remove("\t")
    return next((sign for sign in "|&;\t," if sign in signs), " ")


def _row(tokens: list[DataToken], bracketed: bool, report: FaultReport) -> Iterator[CellRow]:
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
    row = CellRow(line, [], parting, bracketed, text.rstrip().endswith(","))
    parts: list[DataToken] = []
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
            yield CellRow(row.cells[i].line, row.cells[i - 1 : i + 1], "=", bracketed)
    elif row.cells or row.cut:
        row.parting = "=" if binds else parting
        yield row


def _rows(tokens: list[DataToken], report: FaultReport) -> list[CellRow]:
    """The rows of one statement: what stands between its brackets, all at one depth."""
    rows: list[CellRow] = []
    run: list[DataToken] = []
    depth, label, depths = 0, "", list[int]()
    text = "".join(t.text for t in tokens).strip()
    is_matrix = ", " in text or re.search(r"\[.*\d[ ,]+-?\d", text[:500])  # as in [1 0; 2 2]
    for token in [*tokens, DataToken("end", "", 0)]:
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
    return [CellRow(rows[0].line, [Cell(text, rows[0].line)])]  # such as 2^(n - 1) or [1, [2, 3]]


def rows_in(lines: Lines, report: FaultReport, typed: bool = False) -> list[CellRow]:
    """The rows of a text. With `typed`, what follows a prompt counts too."""
    rows: list[CellRow] = []
    for statement in statements(lines, report, typed):
        kind = statement[0].kind if statement else ""
        if kind == "integers":
            (_, text, line), (_, parting, _) = statement
            rows.append(
                CellRow(line, [Cell(word, line) for word in text.split(parting)], parting[0])
            )
        elif kind != "position":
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
