"""The check command."""

from typing import Annotated

import sequences
from combinatorics.exact.numbers import brief
from sequences.oeis.reading import terms_in
from treeblocks.commands.oeis import Denominators, Numerators, _chosen
from treeblocks.commands.options import Column, Define, argument, bytes_of, option
from treeblocks.console import remark, say


def check(
    file: Annotated[
        str, argument("FILE", "A b-file, an OEIS entry, a table or a list of terms; - for a pipe.")
    ],
    name: Annotated[
        str | None, option("--as", "SEQ", "The sequence that the terms should be.")
    ] = None,
    numerators: Numerators = False,
    denominators: Denominators = False,
    define: Define = None,
    column: Column = None,
) -> None:
    """Check a b-file, an OEIS entry, a table or a list of terms.

    The sequence is taken from --as, from the entry, or from an A-number in the file's name or
    first comments.

    \b
    Example:
      treeblocks check b397642.txt
    """
    named = None if name is None else _chosen(name, define, numerators, denominators)
    result = sequences.check(terms_in(*bytes_of(file), column), named)
    count, first = len(result.terms.values), result.first
    read = f"{count} term{'s' * (count > 1)}"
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
