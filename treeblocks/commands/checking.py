"""The check command."""

from typing import Annotated

import sequences
from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, decimal
from sequences.oeis.reading import terms_in
from treeblocks.commands.options import (
    Column,
    Define,
    Denominators,
    Numerators,
    Row,
    argument,
    bytes_of,
    chosen_sequence,
    option,
)
from treeblocks.console import remark, say


def check(
    file: Annotated[
        str, argument("FILE", "A b-file, an OEIS entry, a table or a list of terms; - for a pipe.")
    ],
    name: Annotated[
        str | None, option("--as", "SEQ", "The sequence or formula that the terms should be.")
    ] = None,
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    column: Column = None,
    start: Annotated[
        str | None, option("--from", "A", "The offset of the sequence of --as.")
    ] = None,
    row: Row = None,
) -> None:
    """Check a b-file, an OEIS entry, a table or a list of terms.

    The sequence is taken from --as, from the entry, or from an A-number in the file's name or
    first comments.

    \b
    Example:
      treeblocks check b397642.txt
    """
    if name is None and (start or row):
        raise InputError("--from and --row describe the sequence of --as; add that")
    terms = terms_in(*bytes_of(file), column)
    if row and start is None and terms.first is not None:
        start = decimal(terms.first)
    named = name and chosen_sequence(name, define, start, row, numerators, denominators)
    result = sequences.check(terms, named or name)
    count, first = len(result.terms.values), result.first
    read = "1 term" if count == 1 else f"{count} terms"
    read += "" if first is None else f", n = {brief(first)}..{brief(first + count - 1)}"
    for fault in result.faults:
        remark(f"not in the OEIS's strict form: {fault}")
    if result.sequence is None:
        why = (
            f"treeblocks does not compute {result.terms.a_number}"
            if result.terms.a_number
            else "no sequence is named"
        )
        form = "loosely" if result.faults else "well"
        say(f"A {form} formed {result.terms.form}: {read}.")
        say(f"Only the format was checked. No terms were compared: {why}. Name one with --as SEQ.")
    elif (wrong := result.first_wrong) is None:
        say(f"{result.sequence}: right ({read}).")
    else:
        right = (
            "there is no such term"
            if wrong.expected is None
            else f"it should be {brief(wrong.expected)}"
        )
        say(f"{result.sequence}: {result.wrong} wrong ({read}).")
        say(f"First at n = {brief(wrong.n)}: the file has {brief(wrong.found)}, but {right}.")
        if shift := result.shift:
            moved = f"{result.sequence}(n {'+' if shift > 0 else '-'} {abs(shift)})"
            say(f"The terms are right but shifted by {shift}: the file's a(n) is {moved}.")
        raise SystemExit(1)
