"""The bfile command."""

import os
import re
import sys
from typing import Annotated

from combinatorics.errors import InputError
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.known.vocabulary import vocabulary
from sequences.named import NamedSequence, chunks, indices
from sequences.names import entry_with_other_indices
from sequences.oeis import submissions
from treeblocks.commands.executors import working
from treeblocks.commands.options import (
    Define,
    Denominators,
    Explain,
    Force,
    Jobs,
    Numerators,
    Offset,
    Row,
    Scheduler,
    To,
    argument,
    at_most_one,
    chosen_sequence,
    flag,
    number,
    option,
)
from treeblocks.console import remark

Chosen = dict[NamedSequence, int | None]  # each with the last index of its b-file


def _last_of(entry: str, to: int | None) -> int | None:
    """In --all, an entry that has a length of its own in the catalogue goes no further."""
    most = ENTRIES[entry].last and submissions.default_last(chosen_sequence(entry, None))
    return to if to is None or not most else min(max(to, ENTRIES[entry].offset), most)


def _prepare_folder(chosen: Chosen, folder: str | None, has_end: bool) -> None:
    if folder is None:
        raise InputError("--all needs a folder: add -o DIR")
    for named, end in chosen.items() if has_end else ():
        chunks(named, *indices(named, None, end))  # refuses now what would fail midway
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def _is_entry(name: str, define: Define) -> bool:
    """Whether it names the file of an entry, or an entry that only the folder of --oeis has."""
    if name == "-" or name.lower().endswith((".seq", ".txt", ".json", ".gz")):
        return True
    names = vocabulary(define or ())
    if re.fullmatch(r"[Aa][0-9]{6}", name):
        is_ours = name.upper() in (*ENTRIES, *COMMON_ENTRIES, *names.own)
        return not is_ours and (bool(names.other_entries) or os.path.isfile(name))
    return os.path.isfile(name) and name not in names.sequence_names()


def _from_entry(
    name: str, last: int | None, define: Define, conjectures: bool, line: int | None
) -> tuple[NamedSequence, tuple[str, ...]]:
    from proofs.audit.formula_choice import FormulasDiffer, chosen_formula
    from sequences.oeis.folder import folder_in
    from treeblocks.commands.auditing import record_from

    folder = folder_in(define or ())
    try:
        return chosen_formula(record_from(name, folder), last, folder, conjectures, line)
    except FormulasDiffer as error:
        remark(str(error))
        raise SystemExit(1) from None


def _path(output: str | None, named: NamedSequence) -> str | None:
    """Where the b-file goes; None for standard output."""
    if output is None or output == "-":
        return None
    if not os.path.isdir(output):
        return output
    if not named.a_number:
        raise InputError(
            f"{output} is a folder, and {named.name} has no A-number to name its file by"
        )
    return os.path.join(output, f"b{named.a_number[1:]}.txt")


def bfile(
    name: Annotated[
        str | None,
        argument(
            "[SEQ]",
            "A name from `treeblocks list`, an A-number, a formula in n, or an entry's file.",
        ),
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
    conjectures: Annotated[
        bool, flag("--conjectures", "Of an entry, use also conjectures that are not proved.")
    ] = False,
    line: Annotated[
        str | None, option("--line", "L", "Of an entry, use this formula line; 0 is the name.")
    ] = None,
    explain: Explain = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Write a strict OEIS b-file.

    Without --to it runs to n = 10000, or stops before the first line of over 1000 characters, at a
    limit, or after a minute. From an entry's file it takes the fastest formula that gives all the
    listed terms, and compares it with a second one.

    \b
    Examples:
      treeblocks bfile A397642 -o b397642.txt
      treeblocks bfile "2^min_colless(n+1)" --from 0 --to 2047
      treeblocks bfile docs/examples/entry.seq --to 100
      treeblocks bfile --all --to 20 -o tables
    """
    if everything == (name is not None):
        raise InputError("give either one sequence or --all")
    at_most_one(all=everything, from_=start)
    at_most_one(all=everything, row=row)
    last, provenance = number(to, "--to"), tuple[str, ...]()
    chosen: Chosen
    if name is not None and _is_entry(name, define):
        if start or row or numerators or denominators:
            raise InputError("an entry has its own offset, rows and terms; leave out such options")
        named, provenance = _from_entry(name, last, define, conjectures, number(line, "--line"))
        chosen = {named: last}
    elif conjectures or line:
        raise InputError("--conjectures and --line go with the file of an entry")
    else:
        chosen = {
            chosen_sequence(each, define, start, row, numerators, denominators): (
                _last_of(each, last) if everything else last
            )
            for each in (ENTRIES if name is None else [name])
        }
    if everything:
        _prepare_folder(chosen, output, last is not None)
    for named, end in chosen.items():
        path = _path(output, named)
        with working(jobs, scheduler):
            written = submissions.write_bfile(
                named, sys.stdout.buffer if path is None else path, end, comment or (), force
            )
        for text in (*provenance, *written.remarks):
            remark(text)
        if path:
            remark(f"wrote {path}: {named.name} for n = {written.first}..{written.last}")
        for method in named.methods() if explain else ():
            remark(f"method: {method}")
        if not named.a_number and (entry := entry_with_other_indices(named)):
            remark(f"this is indexed by leaves; for the OEIS's own indices ask for {entry}")
