"""Commands on sequences: list, terms and entry."""

import sys
from typing import Annotated

from combinatorics.exact.numbers import decimal
from combinatorics.indices.table import ROWS, about
from combinatorics.runtime import budget
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.known.vocabulary import TOPICS, vocabulary
from sequences.named import chunks, indices, triangle_of
from sequences.names import catalogue
from sequences.oeis import submissions
from treeblocks.commands.budgets import Effort, Timeout, effort_of, timeout_of
from treeblocks.commands.executors import working
from treeblocks.commands.options import (
    Define,
    Denominators,
    Explain,
    Jobs,
    Numerators,
    Offset,
    Row,
    Scheduler,
    Sequence,
    Start,
    To,
    at_most_one,
    chosen_sequence,
    number,
    option,
)
from treeblocks.console import remark, say, say_rows, write


def list_names(define: Define = None) -> None:
    """List the indices and sequences, with their A-numbers.

    \b
    Example:
      treeblocks list --define "sq=(a-b)^2"
    """
    names = vocabulary(define or ())
    own = {name: names.index(name) for name in names.index_names() if name in names.own}
    rows = [(name, ROWS[name].kind, about(name)) for name in names.index_names() if name not in own]
    rows += [(name, fold.kind, fold.about) for name, fold in own.items()]
    say_rows(("index", "grows with", "toll of a split (a, b), a >= b, or recursion"), rows)
    say("")
    rows = [(f"{start}_I", "", gloss.format("I")) for start, (_, _, gloss) in TOPICS.items()]
    known = catalogue(define or ())
    rows += [
        (name, named.a_number or "", named.about)
        for name, named in known.items()
        if name not in ENTRIES
        and (named.a_number or name not in names.of_indices or names.of_indices[name][1] in own)
    ]
    say_rows(("sequence", "OEIS", "meaning, for each index I"), rows)
    say("")
    formulas = ("; ".join(filter(None, (known[a].about, x.define))) for a, x in ENTRIES.items())
    offsets = (x.offset for x in ENTRIES.values())
    say_rows(("A-number", "offset", "a(n)"), zip(ENTRIES, offsets, formulas, strict=True))
    say("")
    common = [
        (name, entry.offset, entry.formula + (entry.row and f", k = {entry.row}"))
        for name, entry in COMMON_ENTRIES.items()
    ]
    say_rows(("common entry", "offset", "a(n)"), common)


def terms(
    name: Sequence,
    start: Start = None,
    to: To = None,
    at: Annotated[str | None, option("--at", "N", "Print this one term, or row.")] = None,
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    row: Row = None,
    explain: Explain = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Print terms of a sequence; 20 by default.

    \b
    Examples:
      treeblocks terms min_colless --to 16
      treeblocks terms a --at 2^1000-3
      treeblocks terms "count(T for T in shapes(n) if height(T) == k)" --row 0..n-1
    """
    at_most_one(at=at, from_=start)
    at_most_one(at=at, to=to)
    with working(jobs, scheduler):
        first = (start if at is None else at) if row else None
        named = chosen_sequence(name, define, first, row, numerators, denominators)
        ends = (
            [number(start, "--from"), number(to, "--to")]
            if at is None
            else [number(at, "--at")] * 2
        )
        low, high = indices(named, *ends)
        triangle = triangle_of(named) if sys.stdout.isatty() else None
        runs = chunks(named, low, high)  # a short list comes whole or not at all
        for n, run in list(runs) if high - low < 1000 else runs:
            if triangle is None:
                write((", " if n > low else "") + ", ".join(map(decimal, run)))
            for index, term in enumerate(run if triangle else (), n):
                opens_a_row = triangle and index == triangle.start(triangle.place(index)[0])
                between = "\n" if opens_a_row else ", "
                write((between if index > low else "") + decimal(term))
    say("")
    for method in named.methods() if explain else ():
        remark(f"method: {method}")


def entry(
    name: Sequence,
    to: Annotated[str | None, option("--to", "N", "The last n of the b-file.")] = None,
    author: Annotated[str, option("--author", "NAME", "Your name, for the link.")] = "Your Name",
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    start: Offset = None,
    row: Row = None,
    timeout: Timeout = None,
    effort: Effort = None,
) -> None:
    """Print the lines of an OEIS submission.

    Its FORMULA lines are those that can be proved; --effort 0 leaves them out.

    \b
    Example:
      treeblocks entry echelon_colless
    """
    named = chosen_sequence(name, define, start, row, numerators, denominators)
    seconds, factor = timeout_of(timeout), effort_of(effort)
    with budget.deadline(seconds):
        write(submissions.entry(named, number(to, "--to"), author))
        if not factor:
            return
        from proofs.sheets.formula_lines import formula_lines

        try:
            lines = formula_lines(named, define or (), factor)
        except budget.OutOfTime:
            remark("the time was up before any formula was proved")
            return
    for line in lines:
        say(f"FORMULA  {line}")
