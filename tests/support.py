"""What several test modules share: outside data, random trees, and a way to run commands."""

import contextlib
import csv
import io
import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import strategies

from combinatorics import Tree
from treeblocks.__main__ import run

ROOT = Path(__file__).parent.parent
OEIS = json.loads((ROOT / "tests/data/oeis.json").read_text())
trees = strategies.recursive(
    strategies.just(Tree()), lambda below: strategies.builds(Tree, below, below), max_leaves=25
)


def shared(name):
    """Other people's files, which are not part of the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference data ../shared/{name} is absent")
    return path


def shared_table(name):
    with open(shared(name), newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


class Result(NamedTuple):
    status: int
    out: str
    err: str


def treeblocks(line, *more):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run([*shlex.split(line), *map(str, more)])
    return Result(status, out.buffer.getvalue().decode(), err.getvalue())
