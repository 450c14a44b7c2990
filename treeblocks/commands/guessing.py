"""Commands that find formulas: guess and derive."""

import os
import re
from typing import Annotated

import sequences
from combinatorics.errors import InputError
from sequences.oeis.reading import terms_in
from treeblocks.commands.options import (
    Column,
    Define,
    Json,
    Sequence,
    argument,
    bytes_of,
    number,
    option,
)
from treeblocks.console import as_json, printable, remark, say, say_json_list


def _status(found: sequences.Guess, name: str | None, along: str | None, define: Define) -> str:
    """One of "proved", "guessed", and "refuted" by a term past those that the guess saw."""
    import proofs

    if name is None:
        return "guessed"
    if along is None:
        quick = found.start + 63
        verdict = proofs.conjecture(found.claim, quick, found.start, define or ()).verdict
        return "guessed" if verdict == "holds" else verdict
    if offset := re.fullmatch(r"2(?:\^|\*\*)k([-+][0-9]{1,2})?", along.replace(" ", "")):
        try:
            derived = proofs.derive(name, int(offset[1] or 0))
        except InputError:
            return "guessed"
        same = derived.claim.partition("==")[2] == found.claim.partition("==")[2]
        return "proved" if same and derived.start <= found.start else "refuted"
    return "guessed"


def _terms_or_name(text: str, column: str | None, define: Define) -> sequences.Terms | str:
    """The terms in a file or in the text itself, or else the text: a name, or a formula in n."""
    if text == "-" or (os.path.exists(text) and text not in sequences.catalogue(define or ())):
        return terms_in(*bytes_of(text), column)
    if re.fullmatch(r"(\.{0,2}[/\\]|~|\w:\\).*|[^,()\n]*\.[A-Za-z]\w*", text):
        return terms_in(*bytes_of(text), column)  # says that there is no such file
    is_named = re.search(r"[^\W\d]", text) and "\n" not in text
    if is_named and not re.search(r"(\b\d+L?[^\w*/+^%<]+([\w.]+[(\[])?){4}", text):
        if column is not None:
            raise InputError("--column is for a table of terms, not for a named sequence")
        return text
    try:
        return sequences.parse_terms(text, "the terms", column)
    except InputError:
        if is_named and re.search(r"\bn\b", text) and re.search(r"[*^+]|\bfor\b", text):
            return text  # a formula with many numbers in it
        raise


def guess(
    source: Annotated[
        list[str], argument("SEQ|FILE|TERMS", "A sequence, a file (- for a pipe), or terms.")
    ],
    along: Annotated[
        str | None, option("--along", "FORMULA", 'Look for a polynomial in k at such n as "2^k+3".')
    ] = None,
    start: Annotated[
        str | None, option("--from", "A", "The index of the first term; 1 for a list.")
    ] = None,
    json: Json = False,
    define: Define = None,
    column: Column = None,
) -> None:
    """Find matching sequences, recurrences and closed forms.

    \b
    Examples:
      treeblocks guess "0, 1, 2, 4, 5, 7, 9, 12, 13, 15, 17, 20"
      treeblocks guess a --along "2^k+3"
    """
    given = _terms_or_name(" ".join(part.strip() for part in source), column, define)
    name = sequences.sequence(given, define or ()).name if isinstance(given, str) else None
    for fault in () if isinstance(given, str) else given.faults:
        if fault.endswith(("skipped", "cut")):  # the rest concerns only the OEIS
            remark(f"warning: {fault}")
    found = sequences.guess(given, along, number(start, "--from"), define or ())
    judged = [(g, _status(g, name, along, define)) for g in found]
    judged = [(g, status) for g, status in judged if status != "refuted"]
    if json:
        say_json_list({"status": status, **vars(g)} for g, status in judged)
        return
    titles = {
        "match": "Known sequences",
        "recurrence": "Halving recurrences",
        "closed form": "Closed form",
    }
    for kind in ["closed form"] if along else titles:
        of_kind = [(g, status) for g, status in judged if g.kind == kind]
        say(f"{titles[kind]}:{'' if of_kind else ' none found'}")
        for g, status in of_kind:
            support = (
                ""
                if status == "proved"
                else f" (confirmed on {g.confirmed} terms that the fit did not use)"
            )
            say(f"  {status:7}  {printable(g.claim)}  for {g.variable} >= {g.start}{support}")


def derive(
    name: Sequence,
    r: Annotated[str, argument("R", "The offset from 2^k, positive or negative.")],
    json: Json = False,
) -> None:
    """Derive and prove the polynomial for a count at n = 2^k + R.

    SEQ is a, count_min_colless or count_min_sackin.

    \b
    Example:
      treeblocks derive a -3
    """
    import proofs

    found = proofs.derive(name, number(r, "R"))
    if json:
        say(as_json({"verdict": "proved", **vars(found), "polynomial": str(found.polynomial)}))
    else:
        say(
            found.claim,
            f"proved for all k >= {found.start}, by summing the recurrence over the optimal splits",
        )
        say(f"  rests on: the product rule of counting, {', '.join(found.rests_on)}")
