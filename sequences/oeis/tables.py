"""Decide what rows of cells are: titles or data; a list, a table, or a table on its side."""

import re
from collections import Counter

from combinatorics.exact.numbers import brief
from sequences.oeis.rows import CellRow
from sequences.oeis.table_columns import (
    ALL,
    AS_LIST,
    TermColumn,
    is_index,
    share_in_step,
    terms_among,
)
from sequences.oeis.terms import GROUPED, LEFT_OUT, SEPARATORS, Cell, FaultReport, Terms, is_number

SKIPPED = "text after the terms, which was skipped"
_LIKE_A_NUMBER = re.compile(r"[-+]?([0-9]|(-?[Ii]nf|NaN|nan|NA|[Nn]/[Aa]|None|null)\b|#\w)")
_PROSE = re.compile(
    r"[^\W\d]{2}.*\s.*[^\W\d]{2}|^\d{4}-\d\d-\d\d|^\d+([x\u00d7]\d+ |-[a-z]| [a-z]{3,}s\b)"
)


def _goes_on(rows: list[CellRow]) -> bool:
    """Whether an index runs through the rows, so that one with text in it is damaged data."""
    columns = zip(*(row.cells for row in rows), strict=True)
    is_table = len({len(row.cells) for row in rows}) == 1 < len(rows[0].cells)
    return is_table and any(share_in_step(cells) == 1 for cells in columns)


def data_and_titles(
    rows: list[CellRow], report: FaultReport
) -> tuple[list[CellRow], list[CellRow]]:
    """The rows from the first with terms to the last, and the rows of text before them."""

    def numbers(row: CellRow) -> frozenset[int]:
        return frozenset(i for i, cell in enumerate(row.cells) if is_number(cell))

    usual = [
        x for x, times in Counter(map(numbers, rows[:200])).items() if times > 2 and len(x) > 1
    ]

    keys = Counter(tuple(row.keys) for row in rows if row.keys)

    def is_data(row: CellRow) -> bool:
        places, width = numbers(row), len(row.cells)
        if len(places) < 2 and row.label and not row.bracketed and row.parting != ",":
            return False  # such as time = 12
        if len(row.keys) > 1 and keys[tuple(row.keys)] == 1:
            return False  # settings, as in a banner
        if len(places) == width or places in usual or places == {*range(1, max(width, 4))}:
            return True
        text = " ".join(cell.text for cell in row.cells).strip()
        return bool(_LIKE_A_NUMBER.match(text)) and not _PROSE.search(text)

    start = next((i for i, row in enumerate(rows) if is_data(row)), None)
    if start is None:
        start = end = len(rows)
    else:
        end = next(i for i in range(len(rows), 0, -1) if is_data(rows[i - 1]))
    while 0 < start < end - 1 and _goes_on(rows[start - 1 : start + 2]):
        start -= 1
    while start + 1 < end < len(rows) and _goes_on(rows[end - 2 : end + 1]):
        end += 1
    if end - start > 2 and rows[start + 1].cells[0].text == "0" and not rows[start].cells[0].text:
        start += 1  # pandas numbers the columns that have no names
    for row in rows[:start] + rows[end:]:
        text = row.parting.join(cell.text for cell in row.cells)
        if row.cells[0].text and len(row.keys) < 2 and re.search(r"\d,\s*-?\d+,\s*-?\d", text):
            raise report.error(row.line, "text stands among the terms; keep the terms alone")
    for row in rows[end:]:
        report.fault(row.line, SKIPPED)
    return rows[start:end], rows[:start]


def listed(rows: list[CellRow], report: FaultReport) -> Terms:
    """Every number in order."""
    cells = [cell for row in rows for cell in row.cells]
    for text, line in cells:
        if re.match(r"-?0[0-9]", text):
            raise report.error(line, f"{brief(text)!r} has a leading 0; is it part of a number?")
    return Terms("list", None, [report.number(cell) for cell in cells])


class Table:
    """The rows of data of one text. `titles` may hold a header; `choice` names a column."""

    def __init__(
        self, rows: list[CellRow], titles: list[CellRow], choice: str | None, report: FaultReport
    ) -> None:
        self.rows, self.titles, self.choice, self.report = rows, titles, choice, report
        while all(len(row.cells) > 1 and not row.cells[0].text for row in rows):  # a margin
            for row in rows + [x for x in titles if len(x.cells) > 1 and not x.cells[0].text]:
                del row.cells[0]
        for before, row in zip([None, *rows], rows, strict=False):
            first, *rest = row.cells
            if (
                before
                and not first.text
                and row.parting == ","
                and before.cells[0].text
                and not titles
            ):
                before.continued, row.cells = True, rest  # the comma fell on the next line
            elif len(rest) > 2 and not (row.label or row.bracketed) and all(map(is_number, rest)):
                if not re.search(r"^[-+]?\d|\s-?\d+$", first.text):
                    row.label, row.cells = first.text or " ", rest
            elif len(rest) > 1 and row.parting == "\t" and not titles:  # tabs that only align
                row.cells = [cell for cell in row.cells if cell.text]
        self.widths = Counter(len(row.cells) for row in rows)
        self.width = self.widths.most_common(1)[0][0]
        # A spreadsheet's rows may end in empty cells, so its header says how wide they are.
        self.is_csv = (
            bool(titles) and titles[-1].parting == rows[0].parting != " " and len(rows) > 2
        )
        self.header = self.find_header()

    def terms(self) -> Terms:
        rows, labels = self.rows, {row.label for row in self.rows}
        if self.choice == ALL:
            return listed(rows, self.report)
        if len(labels) > 1 and "" not in labels:
            return self.by_rows()
        if width := self.table_width():
            return self.by_columns(width)
        is_grid = (
            len(rows) > 1 and len(self.widths) == 1 and self.width > 2 and not rows[0].continued
        )
        if is_grid and (rows[0].bracketed or (len(rows) == 2 and self.lies_on_its_side())):
            if len(rows) < self.width or any(is_index(row.cells) for row in rows):
                return self.by_rows()
            return self.by_columns(self.width)
        if self.choice is not None:
            return self.by_rows() if len(rows) < self.width else self.by_columns(self.width)
        self.check_one_list()
        return listed(rows, self.report)

    def find_header(self) -> list[str] | None:
        """The names of the columns. A header one short leaves the numbers of the rows unnamed."""
        first, width = self.rows[0], self.width
        if len(first.keys) == width > 1:
            return first.keys
        found = [[cell.text for cell in row.cells] for row in reversed(self.titles[-4:])]
        if self.is_csv and self.titles[-1].continued:
            found[0] += [""] * (width - len(found[0]))
        if first.label and width > 2:
            found = [names[1:] for names in found]
        fitting = [names for names in found if len(names) == width and names[0][:1] != "<"]
        fitting += [["", *names] for names in found if len(names) == width - 1 > 1]
        fitting += [names for names in found[:1] if len(names) > width and self.is_csv]
        return next((names for names in fitting if "n" in names), next(iter(fitting), None))

    def table_width(self) -> int | None:
        """The number of columns, if the rows are a table and not a list that runs over lines."""
        rows, first, width = self.rows, self.rows[0], self.width
        if any(row.parting == "=" for row in rows):
            return max(width, 2)
        if width == 1 and self.header and self.is_csv:
            return len(self.header)
        is_pair = len(first.cells) == 2 and not first.continued
        if width > 1 and 5 * self.widths[width] >= 3 * len(rows) > 3:
            usual = [row.cells for row in rows[:60] if len(row.cells) == width]
            if any(map(is_index, zip(*usual, strict=True))):
                if width == 2 or not first.continued or rows[-1].continued:
                    return width
            if self.header and ("n" in self.header or self.is_csv) and not first.continued:
                return width
            if is_pair and width == 2:
                return 2
        return 2 if is_pair and first.parting in " \t" and not first.bracketed else None

    def lies_on_its_side(self) -> bool:
        """Whether two plain lines are an index and its terms. They could be one list."""
        top, bottom = self.rows
        if share_in_step(top.cells) < 1:
            return False
        last, following = map(self.report.number, (top.cells[-1], bottom.cells[0]))
        if following >= last and top.parting != "\t" and self.choice is None:
            cause = "this line may be the index of the next, or the start of one list"
            raise self.report.error(top.line, f"{cause}: --column 2 takes the next; {AS_LIST}")
        return True

    def by_rows(self) -> Terms:
        rows = enumerate(self.rows, 1)
        lying = [
            TermColumn(i, row.label.strip() if row.label else None, row.cells) for i, row in rows
        ]
        return terms_among(lying, self.choice, "row", self.report)

    def by_columns(self, width: int) -> Terms:
        padded = self.header and self.is_csv
        width = len(self.header) if self.header and padded else width
        for row in self.rows:
            if padded:
                row.cells += [Cell("", row.line)] * (width - len(row.cells))
            if len(row.cells) != width or (row.label and not self.rows[0].label):
                cells = [*filter(None, [row.label]), *(cell.text for cell in row.cells)]
                text = row.parting.replace("=", " ").join(cells)
                wanted = "an index and a term" if width == 2 else f"{width} columns"
                cause = f"expected {wanted}, found {brief(text)!r}"
                if len(cells) > 2 and all(map(is_number, row.cells)) and not self.header:
                    cause += f"; if this is no table, {AS_LIST}"
                raise self.report.error(row.line, cause)
        names = self.header if self.header and len(self.header) == width else None
        cells_by_column = enumerate(zip(*(row.cells for row in self.rows), strict=True))
        columns = [TermColumn(i + 1, names[i] if names else None, x) for i, x in cells_by_column]
        return terms_among(columns, self.choice, "column", self.report)

    def check_one_list(self) -> None:
        """Lines are joined into one list only if no term can be lost or split between them."""
        rows, error = self.rows, self.report.error
        by_commas = any(row.continued for row in rows[:-1])
        for row in rows:
            text = row.parting.join(cell.text for cell in row.cells)
            if self.widths[1] and not row.bracketed and "," in text and GROUPED.fullmatch(text):
                raise error(row.line, f"{text!r} {SEPARATORS}")
            if row.label and row is not rows[0]:
                raise error(row.line, f"{brief(row.label)!r} stands among the terms")
            if row.cut and row is not rows[-1]:
                raise error(row.line, LEFT_OUT)
            if by_commas and not (row.continued or row.bracketed or row is rows[-1]):
                if all(map(is_number, row.cells)):
                    raise error(row.line, "a line of terms that is continued must end in a comma")
