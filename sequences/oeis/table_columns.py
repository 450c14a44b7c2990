"""Tell the index from the terms among the columns of a table.

An index is a column of consecutive integers. Where two readings remain, the user is asked.
"""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from sequences.oeis.terms import GROUPED, Cell, FaultReport, Terms, is_number

ALL = "all"
AS_LIST = f"--column {ALL} reads every number in order"
_ROW_NUMBERS = ("", "row")  # as pandas, R and Julia name that column


class TermColumn(NamedTuple):
    """A column, or a row of a table that lies on its side. They are numbered from 1."""

    number: int
    name: str | None
    cells: Sequence[Cell]


def share_in_step(cells: Sequence[Cell]) -> float:
    """The share of neighbours, among the first 50 cells, that differ by 1 in one direction."""
    found = []
    for cell in cells[:50]:
        with suppress(InputError):
            found.append(FaultReport("").number(cell))
    steps = Counter(y - x for x, y in pairwise(found))
    return max(steps[1], steps[-1]) / max(len(cells[:50]) - 1, 1)


def is_index(cells: Sequence[Cell]) -> bool:
    """Whether the cells are meant as an index, if perhaps one with a slip in it."""
    return len(cells) > 2 and share_in_step(cells) >= 0.75


def _without_counter(columns: list[TermColumn]) -> list[TermColumn]:
    """Leave out a first column that only numbers the rows, as pandas does from 0 and R from 1."""
    first, *others = columns
    if (
        first.name is None
        or first.cells[0].text.removesuffix(".0") not in ("0", "1")
        or share_in_step(first.cells) < 1
    ):
        return columns
    before_index = len(others) > 1 and first.name != "n" and share_in_step(others[0].cells) == 1
    return others if before_index or first.name.lower() in _ROW_NUMBERS else columns


def _is_measured(column: TermColumn) -> bool:
    """Whether the column holds such numbers as times or ratios, and so no terms."""
    decimals = [c.text for c in column.cells[:50] if re.search(r"\.\d*[1-9]\d*$|[eE]-", c.text)]
    return 2 * len(decimals) > len(column.cells[:50]) and not all(map(GROUPED.fullmatch, decimals))


def _index_among(columns: list[TermColumn], wanted: TermColumn | None) -> TermColumn | None:
    in_step = [c for c in columns if is_index(c.cells)]
    if called_n := [c for c in in_step or columns if (c.name or "").lower() == "n"]:
        return called_n[0]
    before = [c for c in in_step if wanted and c.number < wanted.number]
    return before[-1] if before else next(iter(in_step), None)


def _names(columns: list[TermColumn], word: str) -> str:
    names = [f"{c.number} ({brief(c.name)})" if c.name else str(c.number) for c in columns]
    if len(names) > 7:
        names[6:-1] = ["..."]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _named(columns: list[TermColumn], choice: str, word: str, report: FaultReport) -> TermColumn:
    found = [c for c in columns if c.name and c.name.lower() == choice.lower()]
    if found := found or [c for c in columns if str(c.number) == choice]:
        return found[0]
    known = _names(columns, "and")
    raise InputError(f"{report.source} has no {word} {brief(choice)!r}, only {known}")


def terms_among(
    columns: list[TermColumn], choice: str | None, word: str, report: FaultReport
) -> Terms:
    """The column that the user chose, or the only one that is no index. `word` may be "row"."""
    wanted = None if choice is None else _named(columns, choice, word, report)
    others = [
        c
        for c in _without_counter(columns)
        if c is not wanted and any(re.search(r"\d", x.text) for x in c.cells)
    ]
    index = _index_among(others, wanted)
    if wanted is None:
        if index is None and word == "column" and len(columns) == len(others) == 2:
            index = None if columns[0].name and len(columns[0].cells) > 2 else columns[0]
        left = [c for c in others if c is not index]
        left = [c for c in left if any(map(is_number, c.cells))] or left
        left = [c for c in left if not _is_measured(c)] or left
        left = [c for c in left if not index or c.cells != index.cells] or left
        left = [c for c in left if c.name != "" or not is_index(c.cells)] or left
        if not left:
            raise report.error(columns[0].cells[0].line, f"no {word} has terms beside the index")
        if len(left) > 1:
            cause = f"the terms could be in {word} {_names(left, 'or')}"
            line = columns[0].cells[0].line
            raise report.error(line, f"{cause}: choose one with --column; {AS_LIST}")
        wanted = left[0]
    values = [report.number(cell) for cell in wanted.cells]
    if index is None:
        return Terms("list", None, values)
    if len(index.cells) != len(values):
        cause = f"{len(values)} terms stand under {len(index.cells)} indices"
        raise report.error(wanted.cells[0].line, cause)
    indices = [report.integer(cell) for cell in index.cells]
    step = -1 if indices[1:2] == [indices[0] - 1] else 1
    for cell, (previous, n) in zip(index.cells[1:], pairwise(indices), strict=True):
        if n != previous + step:
            cause = f"index {brief(n)} follows {brief(previous)}"
            if not (index.name or is_index(index.cells)):
                cause += f"; if there is no index, --column 2 takes the second {word} and {AS_LIST}"
            raise report.error(cell.line, cause)
    is_bfile = word == "column" and (len(columns), index.number) == (2, 1)
    return Terms("b-file" if is_bfile else "table", indices[::step][0], values[::step])
