"""The measure command."""

import math
import os
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from typing import Annotated, NamedTuple

from combinatorics import (
    InputError,
    LimitError,
    Phylogeny,
    distribution,
    normalized,
    parse_trees,
    z_score,
)
from combinatorics.counting.models import model_named
from combinatorics.counting.pace import patience
from combinatorics.exact.logarithms import Log2
from combinatorics.formats.files import text_chunks
from combinatorics.formats.outline import Outline
from combinatorics.formats.treefiles import outlines
from combinatorics.indices.fold import Fold
from combinatorics.indices.table import PAPER_INDICES
from combinatorics.runtime import progress
from combinatorics.trees.phylogeny import is_binary
from treeblocks.commands.options import (
    Define,
    Format,
    Indices,
    argument,
    file_or_pipe,
    flag,
    measures,
    option,
)
from treeblocks.console import format_named, remark, say_rows

_SECONDS = 120  # for the table behind one p-value or z-score


def _in_batches(found: Iterator[Outline]) -> Iterator[Phylogeny]:
    """Small trees are read many at a time, which is quicker than reading and measuring by turns."""
    batch, signs = list[Outline](), 0
    for outline in found:
        batch.append(outline)
        if (signs := signs + len(outline.skeleton) + 100) > 2**15:
            yield from [*map(Phylogeny, batch)]
            batch, signs = [], 0
    yield from map(Phylogeny, batch)


def _trees(source: str) -> Iterator[tuple[str, Phylogeny]]:
    """Each tree after the name of its file."""
    like_newick = re.search(r"^\s*[(\[#]|;\s*$|\(.*,.*\)(?!\.\w)", source)
    if like_newick and not os.path.exists(source):
        yield from (("the argument", tree) for tree in parse_trees(source, "the argument", remark))
        return
    with file_or_pipe(source) as (stream, name):
        size, ends = os.path.getsize(source) if os.path.isfile(source) else 0, 0

        def counted(chunk: str) -> str:
            nonlocal ends
            ends += chunk.count(";")
            return chunk

        chunks = text_chunks(stream, name)
        if shown := size and progress.listener.get():
            chunks = map(counted, chunks)
        for done, tree in enumerate(_in_batches(outlines(chunks, name, remark))):
            if shown:  # the trees in the part that was read tell how many there are
                progress.report("measuring trees", done, ends * size // max(stream.tell(), 1))
            yield name, tree


class _Notes:
    """Remarks that could come up for every tree of a file, said once with a count."""

    def __init__(self) -> None:
        self.first: dict[Hashable, str] = {}
        self.counts: Counter[Hashable] = Counter()

    def add(self, key: Hashable, text: str) -> None:
        self.first.setdefault(key, text)
        self.counts[key] += 1

    def on_tree(self, name: str, where: str, tree: Phylogeny, normalize: bool) -> None:
        if tree.polytomy:
            empty = "what needs a binary tree is left empty"
            self.add((name, "polytomy"), f"warning: {where}: {tree.polytomy}; {empty}")
        if tree.unrooted and "unrooted" not in (tree.polytomy or ""):
            cause = "it is marked [&U], an unrooted tree; the values are for the root as written"
            self.add((name, "unrooted"), f"warning: {where}: {cause}")
        if normalize and tree.leaves < 4:
            cause = "there is one shape of this size, so nothing to normalize"
            self.add((name, "small"), f"{where}: {cause}")
        if tree.unary:
            self.add((name, "unary"), f"{where}: unary vertices suppressed: {tree.unary}")

    def on_limit(
        self, where: str, what: str, fold: Fold, error: LimitError, advice: str = ""
    ) -> None:
        limit = str(error).partition("\n")[0]  # without the place in the formula
        self.add((fold.name, what), f"warning: {where}: no {what} for {fold.name}: {limit}{advice}")

    def say(self) -> None:
        for key, text in self.first.items():
            more = self.counts[key] - 1
            trees = "trees" if more > 1 else "tree"
            remark(f"{text} (and {more} more {trees})" if more else text)


def _rounded(value: object) -> object:
    return (
        float(value)
        if isinstance(value, Fraction) and (not value or 1e-300 < abs(value) < 1e300)
        else value
    )


def _value(fold: Fold, tree: Phylogeny) -> object:
    value = fold(tree) if is_binary(tree) or fold.takes_polytomies else None
    if isinstance(value, float | Log2) and not math.isfinite(value):
        raise LimitError("it is printed as a float, and is too large for one")
    return value


def _tails(fold: Fold, tree: Phylogeny, model: str) -> Iterable[object]:
    return distribution(fold, tree.leaves, model).tails(fold(tree))


def _score(fold: Fold, tree: Phylogeny, model: str) -> Iterable[object]:
    return [z_score(fold, tree, model)]


class _Extra(NamedTuple):
    """Columns beside an index, which stay empty where they are out of reach."""

    what: str
    endings: tuple[str, ...]
    cells: Callable[[Fold, Phylogeny, str], Iterable[object]]
    model: str


def measure(
    sources: Annotated[
        list[str],
        argument("FILE|NEWICK|-", "Newick, NEXUS, TNT, tables or logs; a tree; - for a pipe."),
    ],
    index: Indices = None,
    form: Format = "table",
    normalize: Annotated[
        bool, flag("--normalize", "Scale to 0 at the least value for n and 1 at the greatest.")
    ] = False,
    p_value: Annotated[
        str | None,
        option("--p-value", "MODEL", "Add both exact tail probabilities under a model."),
    ] = None,
    exact: Annotated[bool, flag("--exact", "Print fractions as p/q, not as decimals.")] = False,
    define: Define = None,
    z_model: Annotated[
        str | None, option("--z-score", "MODEL", "Add the z-score under a model.")
    ] = None,
) -> None:
    """Print the indices of trees, a row a tree.

    \b
    Example:
      treeblocks measure "((a,b),(c,(d,e)));" --index sackin,colless --p-value yule
    """
    form, chosen = format_named(form), measures(index, define, PAPER_INDICES)
    asked = (
        ("p-value", ("_p_low", "_p_high"), _tails, p_value),
        ("z-score", ("_z",), _score, z_model),
    )
    extras = [
        _Extra(what, ends, cells, model_named(model).name)
        for what, ends, cells, model in asked
        if model is not None
    ]
    endings = ["", *(ending for extra in extras for ending in extra.endings)]
    notes = _Notes()

    def cells_of(fold: Fold, tree: Phylogeny, where: str) -> list[object]:
        """Those of one index. A cell that is past a limit stays empty, with a warning."""
        try:
            cells = [_value(fold, tree)]
        except LimitError as error:
            notes.on_limit(where, "value", fold, error)
            return [None] * len(endings)
        if normalize:
            try:
                cells = [normalized(fold, tree)]
            except LimitError as error:
                cells = [None]
                notes.on_limit(where, "normalized value", fold, error)
        for what, columns, compute, model in extras:
            try:
                with patience(_SECONDS):
                    cells += (
                        compute(fold, tree, model) if is_binary(tree) else [None] * len(columns)
                    )
            except LimitError as error:
                cells += [None] * len(columns)
                notes.on_limit(where, what, fold, error, " Try --z-score." * (z_model is None))
        return cells

    def row(name: str, number: int, tree: Phylogeny) -> list[object]:
        where = f"{name}, tree {number}"
        notes.on_tree(name, where, tree, normalize)
        file = "-" if name in ("the argument", "standard input") else name
        found: list[object] = [file, tree.name or number, tree.leaves]
        for fold in chosen:
            try:
                cells = cells_of(fold, tree, where)
            except InputError as error:
                raise type(error)(f"{where}: {error}") from None
            found += cells if exact else map(_rounded, cells)
        return found

    def rows() -> Iterator[list[object]]:
        for source in sources:
            for number, (name, tree) in enumerate(_trees(source), 1):
                yield row(name, number, tree)
        notes.say()

    header = ["file", "tree", "leaves", *(m.name + end for m in chosen for end in endings)]
    say_rows(header, rows(), form)
