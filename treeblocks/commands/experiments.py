"""Commands that look at many trees or terms at once: distribution, compare and plot."""

import sys
from typing import Annotated

import combinatorics
from combinatorics import InputError
from combinatorics.exact.numbers import brief
from combinatorics.experiments.comparison import IN_THE_PAPERS_FIGURE
from combinatorics.runtime import limits
from sequences.named import function_of, indices
from sequences.names import asked
from sequences.oeis.submissions import write_distributions
from treeblocks.commands.options import (
    Define,
    Figure,
    Force,
    IndexName,
    Indices,
    Json,
    Leaves,
    Model,
    Row,
    Start,
    To,
    argument,
    chosen_sequence,
    figures,
    flag,
    index_named,
    measures,
    number,
    option,
)
from treeblocks.console import as_json, format_named, remark, say, say_rows, shown

Log = Annotated[bool, flag("--log", "Use a logarithmic vertical axis.")]


def distribution(
    index: IndexName,
    n: Leaves,
    model: Model = None,
    form: Annotated[
        str,
        option(
            "--format",
            "FORM",
            "table (the default), csv, tsv, json, or bfile for the triangle of rows 1..N.",
        ),
    ] = "table",
    output: Annotated[
        str | None,
        option("-o --output", "FILE", "Draw to a .png, .svg or .pdf file; or the b-file to write."),
    ] = None,
    log: Log = False,
    force: Force = False,
    define: Define = None,
) -> None:
    """Print the exact distribution of an index.

    \b
    Examples:
      treeblocks distribution colless 8 --model yule
      treeblocks distribution sackin 10 --format bfile
    """
    form, chosen, leaves = (
        format_named(form, "bfile"),
        index_named(index, define),
        number(n, "N"),
    )
    plots = None if output is None or form == "bfile" else figures(output)
    found = combinatorics.distribution(chosen, leaves, model or "shapes")
    if form == "bfile":
        if found.model != "shapes":
            raise InputError("a b-file holds counts, so it needs --model shapes")
        rows = [combinatorics.distribution(chosen, m).weights for m in range(1, leaves + 1)]
        written = write_distributions(
            chosen.name, rows, sys.stdout.buffer if output is None else output, force
        )
        for text in written.remarks:
            remark(text)
    elif plots:
        plots.save(plots.histogram(chosen.name, found, log), output, force)
    elif found.model == "shapes":
        say_rows(("value", "count"), list(found.weights.items()), form)
    else:
        say_rows(("value", "probability"), list(found.probabilities().items()), form)
    if output is not None:
        remark(f"wrote {output}")
    if form == "bfile":
        return
    for name, value in (("mean", found.mean()), ("variance", found.variance())):
        line = f"{name} {shown(value)}"
        if "/" in line and -1e300 < value < 1e300:
            line += f" (about {float(value):.6g})"
        (say if form == "table" else remark)(line)


def compare(
    n: Leaves,
    index: Indices = None,
    output: Figure = None,
    json: Json = False,
    force: Force = False,
    define: Define = None,
) -> None:
    """Compare how indices rank all shapes with N leaves.

    Balance indices are turned round first. In each example, the first index finds T the more
    balanced and the second finds U so.

    \b
    Example:
      treeblocks compare 9 --index sackin,colless,stairs2
    """
    leaves, plots = number(n, "N"), None if output is None else figures(output)
    if plots:
        limits.COMPARED_DRAWN.enforce(
            leaves, f"cannot draw a line for each shape with {brief(leaves)} leaves"
        )
    chosen = measures(index, define, IN_THE_PAPERS_FIGURE)
    found = combinatorics.compare(leaves, chosen)
    if plots:
        plots.save(
            plots.rankings(found, {m.name for m in chosen if m.kind == "balance"}), output, force
        )
        remark(f"wrote {output}")
    if json:
        say(
            as_json({"n": leaves, "distinct": found.distinct, "disagreements": found.disagreements})
        )
        return
    say_rows(("index", "distinct values"), list(found.distinct.items()))
    if found.disagreements:
        say("")
        rows = [(x.first, x.second, x.pairs, *(x.example or ("", ""))) for x in found.disagreements]
        say_rows(("first", "second", "opposite pairs", "T", "U"), rows)


def plot(
    names: Annotated[list[str], argument("SEQ...", "Names, A-numbers, or formulas in n.")],
    output: Annotated[str, option("-o --output", "FIGURE", "The .png, .svg or .pdf file.")],
    start: Start = None,
    to: To = None,
    log: Log = False,
    force: Force = False,
    define: Define = None,
    row: Row = None,
) -> None:
    """Draw sequences; 256 terms by default.

    \b
    Example:
      treeblocks plot a count_min_colless --to 512 --log -o counts.png
    """
    plots, curves = figures(output), {}
    chosen = [chosen_sequence(name, define, start if row else None, row) for name in names]
    for named in chosen:
        first = named.offset if start is None else number(start, "--from")
        last = max(first, 1) + (19 if row else 255) if to is None else number(to, "--to")
        low, high = indices(named, first, last)
        limits.PLOTTED.enforce(high - low + 1, f"cannot plot n = {brief(first)}..{brief(last)}")
        curves[named.name] = dict(enumerate(named.terms(first, last), low))
    by_leaves = all(named.name != named.a_number and asked(function_of(named)) for named in chosen)
    plots.save(
        plots.curves(curves, "number of leaves $n$" if by_leaves else "$n$", log, remark),
        output,
        force,
    )
    remark(f"wrote {output}")
