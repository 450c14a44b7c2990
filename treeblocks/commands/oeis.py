"""Commands on sequences: list, terms, bfile and entry."""

import os
import sys
from typing import Annotated

import sequences
from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal
from combinatorics.indices.names import indices_with
from combinatorics.indices.statistics import STATISTICS
from sequences.named import chunks
from sequences.names import PAPER_NAMES, meaning
from sequences.oeis.entries import ENTRIES
from treeblocks.commands.options import (
    Define,
    Force,
    Sequence,
    Start,
    To,
    argument,
    at_most_one,
    flag,
    number,
    option,
)
from treeblocks.console import remark, say, say_rows, write

Numerators = Annotated[
    bool, flag("--numerators", "Take the numerators of a sequence of fractions.")
]
Denominators = Annotated[bool, flag("--denominators", "Take the denominators.")]


def _chosen(
    name: str, define: Define, numerators: bool, denominators: bool
) -> sequences.NamedSequence:
    at_most_one(numerators=numerators, denominators=denominators)
    named = sequences.sequence(name, define or ())
    return named.numerators() if numerators else named.denominators() if denominators else named


def list_names(define: Define = None) -> None:
    """List the indices and sequences, with their A-numbers.

    \b
    Example:
      treeblocks list --define "sq=(a-b)^2"
    """
    indices = indices_with(define or ()).values()
    rows = [(i.name, i.kind, i.about) for i in indices]
    say_rows(("index", "grows with", "toll of a split (a, b), a >= b"), rows)
    say("")
    say_rows(
        ("statistic", "grows with", "meaning"),
        [(s.name, s.kind, s.about) for s in STATISTICS.values()],
    )
    say("")
    known = sequences.catalogue(define or ())
    numbers = {entry.name: a_number for a_number, entry in ENTRIES.items()}
    say_rows(
        ("sequence", "OEIS", "meaning"),
        [
            (name, numbers.get(PAPER_NAMES.get(name, name), ""), named.about)
            for name, named in known.items()
            if name not in ENTRIES
        ],
    )
    say("")
    say_rows(
        ("A-number", "offset", "a(n)"), [(a, known[a].offset, known[a].about) for a in ENTRIES]
    )


def terms(
    name: Sequence,
    start: Start = None,
    to: To = None,
    at: Annotated[str | None, option("--at", "N", "Print this one term.")] = None,
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
) -> None:
    """Print terms of a sequence; 20 by default.

    \b
    Examples:
      treeblocks terms min_colless --to 16
      treeblocks terms a --at 2^1000-3
    """
    at_most_one(at=at, from_=start)
    at_most_one(at=at, to=to)
    named = _chosen(name, define, numerators, denominators)
    if at is not None:
        say(decimal(named(number(at, "--at"))))
        return
    first = named.offset if start is None else number(start, "--from")
    for n, run in chunks(named, first, first + 19 if to is None else number(to, "--to")):
        write(", " * (n > first) + ", ".join(map(decimal, run)))
    say("")


def bfile(
    name: Annotated[
        str | None, argument("[SEQ]", "A name from `treeblocks list`, or an A-number.")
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
) -> None:
    """Write a strict OEIS b-file.

    Without --to it runs to n = 10000, or stops before the first line of over 1000 characters.

    \b
    Examples:
      treeblocks bfile A397642 -o b397642.txt
      treeblocks bfile --all --to 100 -o tables
    """
    if everything == (name is not None):
        raise InputError("give either one sequence or --all")
    last = number(to, "--to")
    chosen = [
        _chosen(each, define, numerators, denominators)
        for each in ([name] if name is not None else ENTRIES)
    ]
    if everything:
        if output is None:
            raise InputError("--all needs a folder: add -o DIR")
        for named in chosen if last is not None else ():
            chunks(named, named.offset, last or 0)  # refuses now what would fail midway
        try:
            os.makedirs(output, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {output}: {error.strerror}") from None
    for named in chosen:
        path = None if output == "-" else output
        if path and os.path.isdir(path):
            if not named.a_number:
                raise InputError(
                    f"{path} is a folder, and {named.name} has no A-number to name its file by"
                )
            path = os.path.join(path, f"b{named.a_number[1:]}.txt")
        target = sys.stdout.buffer if path is None else path
        written = sequences.write_bfile(named, target, last, comment or (), force)
        for text in written.remarks:
            remark(text)
        if path:
            remark(f"wrote {path}: {named.name} for n = {written.first}..{written.last}")
        what = meaning(named.name)
        for a_number, known in ENTRIES.items() if not named.a_number else ():
            if meaning(known.name) == what:
                remark(f"this is indexed by leaves; for the OEIS's own indices ask for {a_number}")


def entry(
    name: Sequence,
    to: Annotated[str | None, option("--to", "N", "The last n of the b-file.")] = None,
    author: Annotated[str, option("--author", "NAME", "Your name, for the link.")] = "Your Name",
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
) -> None:
    """Print the lines of an OEIS submission.

    \b
    Example:
      treeblocks entry echelon_colless
    """
    write(
        sequences.entry(_chosen(name, define, numerators, denominators), number(to, "--to"), author)
    )
