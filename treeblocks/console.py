"""Results to standard output; remarks and progress to standard error."""

import csv
import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from fractions import Fraction
from itertools import chain, islice
from typing import TYPE_CHECKING

from combinatorics.errors import look_up
from combinatorics.exact.numbers import decimal
from combinatorics.runtime import progress
from combinatorics.trees.tree import Tree

if TYPE_CHECKING:
    from rich.progress import Progress

FORMATS = ("table", "csv", "tsv", "json")
_BATCH = 1000


class _Bar:
    """A progress bar that appears once work has gone on for a moment without output."""

    def __init__(self) -> None:
        self.display: Progress | None = None
        self.due = 0.0
        self.begun = time.monotonic()

    def __call__(self, task: str, done: int, total: int) -> None:
        if (now := time.monotonic()) < self.due:
            return
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
            )
            self.display = Progress(
                *columns,
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.display.add_task("")
            self.display.start()
        share = min(1000 * done // max(total, 1), 999)
        self.display.update(
            self.display.task_ids[0], description=task, completed=share, total=1000, refresh=True
        )
        self.due = now + 0.1

    def hide(self) -> None:
        if self.display is not None:
            self.display.stop()
        self.display, self.due = None, time.monotonic() + 0.5


_bar = _Bar()


@contextmanager
def showing_progress() -> Iterator[None]:
    _bar.hide()
    _bar.begun = time.monotonic()
    token = progress.listener.set(_bar if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        progress.listener.reset(token)
        _bar.hide()


def seconds_running() -> float:
    """Since the command began."""
    return time.monotonic() - _bar.begun


def write(text: str) -> None:
    """Write a part of the result. Once a terminal shows results, they are the progress."""
    if progress.listener.get() and sys.stdout.isatty():
        _bar.hide()
        if not text.endswith("\n"):
            progress.listener.set(None)
    sys.stdout.write(text)


def say(*lines: str) -> None:
    write("".join(line + "\n" for line in lines))


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    if text.isprintable():
        return text
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda odd: ascii(odd[0])[1:-1], text)


def remark(text: str) -> None:
    _bar.hide()
    print(printable(text), file=sys.stderr)


def shown(value: object) -> str:
    if isinstance(value, Tree):
        return value.newick() if value.leaves <= 10**4 else repr(value)
    return "" if value is None else decimal(value)


def as_json(value: object) -> str:
    """JSON with whole numbers in full at any length, fractions as "p/q" and trees as Newick."""
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {as_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_json, value)) + "]"
    if type(value) is int or (isinstance(value, Fraction) and value.denominator == 1):
        return decimal(value)
    return json.dumps(shown(value) if isinstance(value, Fraction | Tree) else value, default=float)


def say_json_list(items: Iterable[object]) -> None:
    with _spooled(map(as_json, items)) as lines:
        write("[\n")
        _write_all((",\n " if i else " ") + line[:-1] for i, line in enumerate(lines))
        write("\n]\n")


@contextmanager
def _spooled(lines: Iterable[str]) -> Iterator[Iterable[str]]:
    """Lines with their ends, once all are made: an error prints none, and many take no memory."""
    ended = (line + "\n" for line in lines)
    first = list(islice(ended, _BATCH))
    if len(first) < _BATCH:
        yield first
        return
    import tempfile

    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="\n") as f:
        _write_all(chain(first, ended), f.write)
        f.seek(0)
        yield f


def _write_all(texts: Iterable[str], to: Callable[[str], object] = write) -> None:
    remaining = iter(texts)
    while batch := "".join(islice(remaining, _BATCH)):
        to(batch)


def format_named(name: str, *others: str) -> str:
    return look_up(name, {known: known for known in (*FORMATS, *others)}, "format")


def _cell(value: object) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe."""
    if isinstance(value, str):
        return (
            "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)
            if value != "-"
            else value
        )
    return shown(value)


def say_rows(header: Sequence[str], rows: Iterable[Sequence[object]], form: str = "table") -> None:
    """Print all rows, or none if making one of them fails."""
    if form == "json":
        say_json_list(dict(zip(header, row, strict=True)) for row in rows)
    elif form == "table":
        _say_table(header, rows)
    else:
        line = csv.writer(_Echo(), delimiter="," if form == "csv" else "\t", lineterminator="\n")
        cells = chain([header], (map(_cell, row) for row in rows))
        with _spooled(line.writerow(row)[:-1] for row in cells) as lines:
            _write_all(lines)


class _Echo:
    """Makes a CSV writer return each line."""

    def write(self, line: str) -> str:
        return line


def _say_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns, never cut: a number must not lose digits to the width of a window."""
    widths, pads = [0] * len(header), [str.rjust] * len(header)

    def measured(row: Sequence[object]) -> str:
        cells = [printable(v).replace("\n", " ") if isinstance(v, str) else shown(v) for v in row]
        widths[:] = map(max, widths, map(len, cells))
        if row is not header:
            pads[:] = (
                str.ljust if isinstance(v, str | Tree) else pad
                for v, pad in zip(row, pads, strict=True)
            )
        return "\t".join(cells)

    def padded(line: str) -> str:
        cells = zip(pads, line[:-1].split("\t"), widths, strict=True)
        return "  ".join([pad(cell, min(width, 120)) for pad, cell, width in cells]).rstrip() + "\n"

    with _spooled(map(measured, chain([header], rows))) as lines:
        _write_all(map(padded, lines))


def say_wrapped(
    header: Sequence[str], rows: Sequence[Sequence[str]], widths: Sequence[int]
) -> None:
    """A table of prose. The column of width 0 takes the room that the others leave."""
    import shutil
    import textwrap

    room = shutil.get_terminal_size((140, 24)).columns - sum(widths) - 2 * len(widths)
    lines: list[list[str]] = []
    for row in rows:
        cells = [
            textwrap.wrap(
                cell, width or max(room, 20), break_on_hyphens=False, break_long_words=False
            )
            for cell, width in zip(row, widths, strict=True)
        ]
        lines += [[(cell[i:] or [""])[0] for cell in cells] for i in range(max(map(len, cells)))]
    _say_table(header, lines)
