"""Commands on sequences: list, terms, bfile and entry."""

import os
import sys
from typing import Annotated

from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal
from combinatorics.indices.table import ROWS, about
from sequences.entries import ENTRIES
from sequences.named import NamedSequence, chunks, indices, triangle_of
from sequences.names import catalogue, entry_with_other_indices
from sequences.oeis import writing
from sequences.vocabulary import KINDS, vocabulary
from treeblocks.commands.executors import working
from treeblocks.commands.options import (
    Define,
    Denominators,
    Force,
    Jobs,
    Numerators,
    Row,
    Scheduler,
    Sequence,
    Start,
    To,
    argument,
    at_most_one,
    chosen_sequence,
    flag,
    number,
    option,
)
from treeblocks.console import remark, say, say_rows, write

Offset = Annotated[str | None, option("--from", "A", "The offset: the first n.")]
Explain = Annotated[bool, flag("--explain", "Name the method, and what it assumes.")]


def _explain(named: NamedSequence) -> None:
    for method in named.methods():
        remark(f"method: {method}")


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
    rows = [(f"{start}_I", "", gloss.format("I")) for start, (_, _, gloss) in KINDS.items()]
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
                write(", " * (n > low) + ", ".join(map(decimal, run)))
            for index, term in enumerate(run if triangle else (), n):
                opens_a_row = triangle and index == triangle.start(triangle.place(index)[0])
                write(("\n" if opens_a_row else ", ") * (index > low) + decimal(term))
    say("")
    if explain:
        _explain(named)


def _last_of(entry: str, to: int | None) -> int | None:
    """In --all, an entry that has a length of its own in the catalogue goes no further."""
    most = ENTRIES[entry].last and writing.default_last(chosen_sequence(entry, None))
    return to if to is None or not most else min(max(to, ENTRIES[entry].offset), most)


def bfile(
    name: Annotated[
        str | None,
        argument("[SEQ]", "A name from `treeblocks list`, an A-number, or a formula in n."),
    ] = None,
    to: To = None,
    output: Annotated[
        str | None, option("-o --output", "PATH", "The file or folder to write to.")
    ] = None,
    everything: Annotated[
        bool, flag("--all", "Write the b-file of every OEIS entry that we have.")
    ] = False,
    comment: Annotated[list[str] | None, option("--comment", "TEXT", "Add a comment line.")] = None,
    force: Force = False,
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    start: Offset = None,
    row: Row = None,
    explain: Explain = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Write a strict OEIS b-file.

    Without --to it runs to n = 10000, or stops before the first line of over 1000 characters, at a
    limit, or after a minute.

    \b
    Examples:
      treeblocks bfile A397642 -o b397642.txt
      treeblocks bfile "2^min_colless(n+1)" --from 0 --to 2047
      treeblocks bfile --all --to 20 -o tables
    """
    if everything == (name is not None):
        raise InputError("give either one sequence or --all")
    at_most_one(all=everything, from_=start)
    at_most_one(all=everything, row=row)
    last = number(to, "--to")
    chosen = {
        chosen_sequence(each, define, start, row, numerators, denominators): (
            _last_of(each, last) if everything else last
        )
        for each in ([name] if name is not None else ENTRIES)
    }
    if everything:
        if output is None:
            raise InputError("--all needs a folder: add -o DIR")
        for named, end in chosen.items() if last is not None else ():
            chunks(named, *indices(named, None, end))  # refuses now what would fail midway
        try:
            os.makedirs(output, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {output}: {error.strerror}") from None
    for named, end in chosen.items():
        path = None if output == "-" else output
        if path and os.path.isdir(path):
            if not named.a_number:
                raise InputError(
                    f"{path} is a folder, and {named.name} has no A-number to name its file by"
                )
            path = os.path.join(path, f"b{named.a_number[1:]}.txt")
        target = sys.stdout.buffer if path is None else path
        with working(jobs, scheduler):
            written = writing.write_bfile(named, target, end, comment or (), force)
        for text in written.remarks:
            remark(text)
        if path:
            remark(f"wrote {path}: {named.name} for n = {written.first}..{written.last}")
        if explain:
            _explain(named)
        if not named.a_number and (entry := entry_with_other_indices(named)):
            remark(f"this is indexed by leaves; for the OEIS's own indices ask for {entry}")


def entry(
    name: Sequence,
    to: Annotated[str | None, option("--to", "N", "The last n of the b-file.")] = None,
    author: Annotated[str, option("--author", "NAME", "Your name, for the link.")] = "Your Name",
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    start: Offset = None,
    row: Row = None,
) -> None:
    """Print the lines of an OEIS submission.

    \b
    Example:
      treeblocks entry echelon_colless
    """
    named = chosen_sequence(name, define, start, row, numerators, denominators)
    write(writing.entry(named, number(to, "--to"), author))
