"""The measure command."""

import os
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Any

from combinatorics import LimitError, Phylogeny, distribution, normalized, parse_trees, progress
from combinatorics.families.models import model_named
from combinatorics.formats.files import decode
from combinatorics.indices.names import Measure, takes_polytomies
from combinatorics.indices.tolls import PAPER_INDICES, as_index
from combinatorics.trees.phylogeny import is_binary
from treeblocks.commands.options import (
    Define,
    Format,
    Indices,
    argument,
    bytes_of,
    flag,
    measures,
    option,
)
from treeblocks.console import format_named, remark, say_rows


def _trees(source: str) -> Iterator[tuple[str, int, int, Phylogeny]]:
    """Each tree after the name of its file, its number, and about how many there are."""
    like_newick = source.lstrip().startswith(("(", "[", "#")) or source.rstrip().endswith(";")
    if like_newick and not os.path.isfile(source):
        text, name = source, "the argument"
    else:
        data, name = bytes_of(source)
        text = decode(data, name)[0]
        del data
    expected = text.count(";")
    for number, tree in enumerate(parse_trees(text, name, remark), 1):
        yield name, number, expected, tree


class _Notes:
    """Remarks that could come up for every tree of a file, said once with a count."""

    def __init__(self) -> None:
        self.first: dict[Any, str] = {}
        self.counts: dict[Any, int] = {}

    def is_new(self, key: Any) -> bool:
        self.counts[key] = self.counts.get(key, 0) + 1
        return key not in self.first

    def say(self) -> None:
        for key, text in self.first.items():
            more = self.counts[key] - 1
            remark(text + (f" (and {more} more tree{'s' * (more > 1)})" if more else ""))


def _rounded(value: Any) -> Any:
    return (
        float(value)
        if isinstance(value, Fraction) and (not value or 1e-300 < abs(value) < 1e300)
        else value
    )


def _cells(measure: Measure, tree: Phylogeny, normalize: bool, model: str | None) -> Iterator[Any]:
    is_wanted = model or not normalize
    value = measure(tree) if is_wanted and (is_binary(tree) or takes_polytomies(measure)) else None
    yield normalized(measure, tree) if normalize else value
    if model and is_binary(tree):
        yield from distribution(as_index(measure), tree.leaves, model).tails(value)  # type: ignore[arg-type]


def measure(
    sources: Annotated[
        list[str],
        argument("FILE|NEWICK|-", "Newick or NEXUS files, gzipped or not; a tree; - for a pipe."),
    ],
    index: Indices = None,
    form: Format = "table",
    normalize: Annotated[
        bool, flag("--normalize", "Scale to 0 at the least value for n and 1 at the greatest.")
    ] = False,
    p_value: Annotated[
        str | None,
        option("--p-value", "MODEL", "Add both exact tail probabilities: shapes, yule or uniform."),
    ] = None,
    exact: Annotated[bool, flag("--exact", "Print fractions as p/q, not as decimals.")] = False,
    define: Define = None,
) -> None:
    """Print the indices of trees, a row a tree.

    \b
    Example:
      treeblocks measure "((a,b),(c,(d,e)));" --index sackin,colless --p-value yule
    """
    form, model = format_named(form), None if p_value is None else model_named(p_value)
    chosen = measures(index, define, (i.name for i in PAPER_INDICES))
    if model and index:
        chosen = list(map(as_index, chosen))  # type: ignore[arg-type]
    endings = ("", "_p_low", "_p_high") if model else ("",)
    rows, notes = [], _Notes()
    for source in sources:
        for name, number, expected, tree in _trees(source):
            progress.report("measuring trees", number, expected)
            where = f"{name}, tree {number}"
            if not is_binary(tree) and notes.is_new(key := (name, "polytomy")):
                notes.first[key] = (
                    f"warning: {where}: {tree.polytomy}; what needs a binary tree is left empty"
                )
            if normalize and tree.leaves < 4 and notes.is_new(key := (name, "small")):
                notes.first[key] = (
                    f"{where}: there is one shape of this size, so nothing to normalize"
                )
            if tree.unary and notes.is_new(key := (name, "unary")):
                notes.first[key] = f"{where}: unary vertices suppressed: {tree.unary}"
            row = [
                "-" if name in ("the argument", "standard input") else name,
                tree.name or number,
                tree.leaves,
            ]
            for measure in chosen:
                cells = []
                try:
                    for cell in _cells(measure, tree, normalize, model):
                        cells.append(cell if exact else _rounded(cell))
                except LimitError as error:
                    if not cells:
                        raise LimitError(f"{where}: {error}") from None
                    if notes.is_new(key := (measure.name, "p-value")):
                        notes.first[key] = (
                            f"warning: {where}: no p-value for {measure.name}: {error}"
                        )
                row += cells + [None] * (len(endings) - len(cells))
            rows.append(row)
    notes.say()
    say_rows(
        ["file", "tree", "leaves", *(m.name + end for m in chosen for end in endings)], rows, form
    )
