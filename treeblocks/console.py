"""Results to standard output; remarks and progress to standard error."""

import csv
import json
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any

from combinatorics import progress
from combinatorics.errors import look_up
from combinatorics.exact.numbers import decimal
from combinatorics.trees.tree import Tree

FORMATS = ("table", "csv", "tsv", "json")


class _Bar:
    """A progress bar that appears once work has gone on for a moment without output."""

    def __init__(self) -> None:
        self.display: Any = None
        self.due = 0.0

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
        self.display.update(0, description=task, completed=share, total=1000, refresh=True)
        self.due = now + 0.1

    def hide(self) -> None:
        if self.display is not None:
            self.display.stop()
        self.display, self.due = None, time.monotonic() + 0.5


_bar = _Bar()


@contextmanager
def showing_progress() -> Iterator[None]:
    _bar.hide()
    token = progress.listener.set(_bar if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        progress.listener.reset(token)
        _bar.hide()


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
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda odd: ascii(odd[0])[1:-1], text)


def remark(text: str) -> None:
    _bar.hide()
    print(printable(text), file=sys.stderr)


def shown(value: Any) -> str:
    if isinstance(value, Tree):
        return value.newick() if value.leaves <= 10**4 else repr(value)
    return "" if value is None else decimal(value)


def as_json(value: Any) -> str:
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


def say_json_list(items: Iterable[Any]) -> None:
    say("[", ",\n".join(" " + as_json(item) for item in items), "]")


def format_named(name: str, *others: str) -> str:
    return look_up(name, {known: known for known in (*FORMATS, *others)}, "format")


def _cell(value: Any) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe."""
    if isinstance(value, str):
        return (
            "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)
            if value != "-"
            else value
        )
    return shown(value)


def say_rows(header: Sequence[str], rows: Sequence[Sequence[Any]], form: str = "table") -> None:
    if form == "json":
        say_json_list(dict(zip(header, row, strict=True)) for row in rows)
    elif form == "table":
        _say_table(header, rows)
    else:
        _bar.hide()
        writer = csv.writer(
            sys.stdout, delimiter="," if form == "csv" else "\t", lineterminator="\n"
        )
        writer.writerows([header, *([*map(_cell, row)] for row in rows)])


def _say_table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Plain columns, never cut: a number must not lose digits to the width of a window."""
    columns = []
    for title, *values in zip(header, *rows, strict=True):
        cells = [
            printable(v).replace("\n", " ") if isinstance(v, str) else shown(v)
            for v in (title, *values)
        ]
        width = min(max(map(len, cells)), 120)
        pad = str.ljust if any(isinstance(v, str | Tree) for v in values) else str.rjust
        columns.append([pad(cell, width) for cell in cells])
    say(*("  ".join(line).rstrip() for line in zip(*columns, strict=True)))


def say_wrapped(
    header: Sequence[str], rows: Sequence[Sequence[str]], widths: Sequence[int]
) -> None:
    """A table of prose. The column of width 0 takes the room that the others leave."""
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
