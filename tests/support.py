"""What several test modules share: outside data, random trees, and a way to run commands."""

import contextlib
import csv
import io
import json
import math
import re
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import strategies

from combinatorics import Tree
from combinatorics.indices.table import ROWS, built_in
from combinatorics.reference import literal
from treeblocks.__main__ import run

ROOT = Path(__file__).parent.parent
PACKAGES = ("combinatorics", "sequences", "proofs", "treeblocks")
OEIS = json.loads((ROOT / "tests/data/oeis.json").read_text())
INDICES = {name: built_in(name) for name in ROWS}
TOLLS = {name: fold for name, fold in INDICES.items() if fold.toll}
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


def copies(tree, of_set):
    """How many trees of a set have this shape, by the orbit-stabiliser theorem and hook lengths."""
    anatomy, n = literal.Anatomy(tree), tree.leaves
    symmetries = 2 ** sum(anatomy.text[(*v, 0)] == anatomy.text[(*v, 1)] for v in anatomy.inner)
    orders = math.factorial(n - 1) // math.prod(x + y - 1 for x, y in anatomy.sides)
    labellings = math.factorial(n) // symmetries
    return {
        "shapes": 1,
        "ordered": 2 ** (n - 1) // symmetries,
        "labelled": labellings,
        "ranked": labellings * orders,
    }[of_set]


def skip_without_its_extra(line):
    """For a command line that may draw a figure or ask the second solver."""
    if re.search(r"-o \S+\.(png|svg|pdf)\b", line):
        pytest.importorskip("matplotlib")
    if "--confirm" in line:
        pytest.importorskip("cvc5")


class Result(NamedTuple):
    status: int
    out: str
    err: str


def treeblocks(line, *more, terminal=False):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    out.isatty = lambda: terminal
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run([*shlex.split(line), *map(str, more)])
    return Result(status, out.buffer.getvalue().decode(), err.getvalue())
