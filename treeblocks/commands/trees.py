"""Commands on families of trees: partitions and trees."""

import sys
from collections.abc import Iterable
from typing import Annotated

from combinatorics.counting.models import model_named
from combinatorics.counting.optima.allowed_splits import only
from combinatorics.errors import InputError, look_up
from combinatorics.exact.numbers import brief, decimal
from combinatorics.families.extremal import maximizers, minimizers
from combinatorics.families.family import Family, newick_of, shapes
from combinatorics.families.random_trees import random_trees
from combinatorics.runtime import limits, progress
from combinatorics.trees.drawing import draw_text
from combinatorics.trees.special import SPECIAL_TREES, fully_balanced
from combinatorics.trees.tree import Tree
from sequences.known.vocabulary import vocabulary
from sequences.names import family_where
from treeblocks.commands.options import (
    Define,
    Figure,
    Force,
    Leaves,
    Model,
    at_most_one,
    figures,
    flag,
    index_named,
    number,
    option,
)
from treeblocks.console import remark, say

Min = Annotated[str | None, option("--min", "INDEX", "The trees on which this index is least.")]
Max = Annotated[str | None, option("--max", "INDEX", "The trees on which this index is greatest.")]
Shape = Annotated[
    str | None, option("--shape", "NAME", "caterpillar, mb, gfb, echelon or fully_balanced.")
]


Where = Annotated[
    list[str] | None,
    option("--where", "CONDITION", "The trees T that meet it; --min goes among those."),
]


def _selected(
    n: int, where: list[str], least: Min, greatest: Max, shape: Shape, define: Define
) -> Family:
    if shape is not None:
        where = [*where, f"T == {look_up(shape, SPECIAL_TREES, 'shape').__name__}(n)"]
    index = (
        None if least is None and greatest is None else index_named(least or greatest or "", define)
    )
    return family_where(
        n, where, vocabulary(define or ()), "max" if least is None else "min", index
    )


def _family(
    n: int, least: Min, greatest: Max, shape: Shape, define: Define, where: Where
) -> Family | None:
    at_most_one(min=least, max=greatest, shape=shape)
    if where:
        return _selected(n, list(where), least, greatest, shape, define)
    if least is not None:
        return minimizers(index_named(least, define), n)
    if greatest is not None:
        return maximizers(index_named(greatest, define), n)
    if shape is None:
        return None
    if (special := look_up(shape, SPECIAL_TREES, "shape")) is fully_balanced:
        special(n)  # says so if n is no power of two
    return Family(n, only("mb" if special is fully_balanced else special.__name__))


def partitions(
    n: Leaves,
    least: Min = None,
    greatest: Max = None,
    shape: Shape = None,
    define: Define = None,
    where: Where = None,
) -> None:
    """Print the optimal root splits "a b"; QB(N) by default.

    \b
    Example:
      treeblocks partitions 100 --min delta_cs
    """
    leaves = number(n, "N")
    family = _family(leaves, least, greatest, shape, define, where) or minimizers("colless", leaves)
    for a, b in family.partitions():
        say(f"{decimal(a)} {decimal(b)}")


def trees(
    n: Leaves,
    least: Min = None,
    greatest: Max = None,
    shape: Shape = None,
    count: Annotated[bool, flag("--count", "Print how many there are.")] = False,
    sample: Annotated[str | None, option("--sample", "K", "Draw K of them, independently.")] = None,
    rank: Annotated[str | None, option("--rank", "R", "The one with this rank, from 1.")] = None,
    seed: Annotated[str | None, option("--seed", "S", "Make the sample repeatable.")] = None,
    model: Model = None,
    labels: Annotated[bool, flag("--labels", "Name the leaves t1, t2, ...")] = False,
    draw: Annotated[bool, flag("--draw", "Draw the trees as text.")] = False,
    output: Figure = None,
    force: Force = False,
    define: Define = None,
    where: Where = None,
) -> None:
    """Print trees with N leaves as Newick, in Furnas order.

    \b
    Examples:
      treeblocks trees 9 --min delta_cs --draw
      treeblocks trees 100 --min colless --count
      treeblocks trees 12 --where "cherries(T) == 5" --min sackin
      treeblocks trees 30 --sample 3 --model yule --seed 1
    """
    at_most_one(count=count, sample=sample, rank=rank)
    at_most_one(count=count, draw=draw, output=output)
    plots = None if output is None else figures(output)
    leaves, model = number(n, "N"), model_named(model or "shapes").name
    family = _family(leaves, least, greatest, shape, define, where)
    if model != "shapes" and (family or sample is None):
        raise InputError(
            f"--model {model} goes with --sample, and not with --min, --max, --shape or --where"
        )
    family = family or shapes(leaves)
    if count:
        say(decimal(family.count()))
        return
    room = limits.DRAWN if plots or draw else limits.WRITTEN_LEAVES
    room.enforce(leaves, f"cannot show a tree with {brief(leaves)} leaves")
    if sample is not None:
        size = number(sample, "--sample")
    else:
        size = family.count() if rank is None else 1
    subject = f"cannot list {brief(size)} trees with {leaves} leaves"
    limits.LISTED.enforce(size, subject)
    (limits.DRAWN if plots else limits.LISTED_LEAVES).enforce(size * leaves, subject)
    chosen: Iterable[Tree] = family
    if rank is not None:
        chosen = [family.unrank(number(rank, "--rank"))]
    elif sample is not None:
        start = number(seed, "--seed")
        chosen = (
            family.sample(size, start)
            if model == "shapes"
            else random_trees(leaves, size, model, start)
        )
    if plots:
        plots.save(plots.sheet(list(chosen)), output, force)
        remark(f"wrote {output}")
        return
    if chosen is family and not (labels or draw) and (batches := newick_of(family)):
        _write_batches(batches, 3 * leaves - 1, size)
        return
    for done, tree in enumerate(chosen):
        if done % 1024 == 0:
            progress.report("listing trees", done, size)
        if draw:
            say(tree.newick(labels), draw_text(tree), "")
        else:
            say(tree.newick(labels))


def _write_batches(batches: Iterable[bytes], line_length: int, lines: int) -> None:
    written = 0
    for batch in batches:
        written += len(batch)
        if not sys.stdout.isatty():
            progress.report("listing trees", written // line_length, lines)
        sys.stdout.buffer.write(batch)
