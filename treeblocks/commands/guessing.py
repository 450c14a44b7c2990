"""Commands that find formulas: guess and derive."""

import os
import re
from typing import TYPE_CHECKING, Annotated

import sequences
from combinatorics.errors import InputError
from sequences.oeis.reading import terms_in
from treeblocks.commands.options import (
    Column,
    Define,
    Json,
    Row,
    Sequence,
    argument,
    bytes_of,
    number,
    option,
)
from treeblocks.console import as_json, printable, remark, say, say_json_list

if TYPE_CHECKING:
    from sequences.guessing.claims import Guess

_TITLES = {
    "match": "Known sequences",
    "special tree": "On a special tree",
    "relation": "Linear relations",
    "recurrence": "Halving recurrences",
    "closed form": "Closed form",
}
_ALWAYS = ("match", "recurrence", "closed form")


def _status(found: "Guess", name: str, along: str | None, define: Define) -> str:
    """One of "proved", "guessed", and "refuted" by a term past those that the guess saw."""
    import proofs
    from combinatorics.counting.pace import patience
    from proofs.conjectures.search import for_all_n
    from sequences.guessing.along import exact_offset

    try:
        if along is None:
            with patience(0.5):
                given = [*(define or ()), *found.define]
                verdict = for_all_n(found.claim, found.start + 3, found.start, given, hurried=True)
            # That another entry is what our formula gives is known from its first terms alone.
            others = [x for x in verdict.assumes if x.split()[0] not in name.upper()]
            is_open = verdict.verdict == "holds" or (verdict.proof and others)
            return "guessed" if is_open else verdict.verdict
        if (r := exact_offset(along)) is None:
            return "guessed"
        derived = proofs.derive(name, r)
    except InputError:
        return "guessed"
    same = derived.claim.partition("==")[2] == found.claim.partition("==")[2]
    return "proved" if same and derived.start <= found.start else "refuted"


def _say_guess(found: "Guess", status: str) -> None:
    support = f" (confirmed on {found.confirmed} terms that the fit did not use)"
    line = f"  {status:7}  {printable(found.claim)}  for {found.variable} >= {found.start}"
    left, _, right = (found.oeis or found.claim).partition(" == ")
    if found.oeis not in (None, found.claim):
        same_side = found.claim.startswith(left + " == ")
        line += f"; in the OEIS, {printable(right if same_side else found.oeis or '')}"
    say(line + support * (status != "proved"))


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
        list[str],
        argument("SEQ|FILE|TERMS", "A sequence or formula, a file (- for a pipe), or terms."),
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
    row: Row = None,
) -> None:
    """Find matching sequences, recurrences and closed forms.

    \b
    Examples:
      treeblocks guess "0, 1, 2, 4, 5, 7, 9, 12, 13, 15, 17, 20"
      treeblocks guess "mean_yule_sackin(n)/n"
      treeblocks guess a --along "2^k+3"
    """
    given = _terms_or_name(" ".join(part.strip() for part in source), column, define)
    for fault in () if isinstance(given, str) else given.faults:
        if fault.endswith(("skipped", "cut")):  # the rest concerns only the OEIS
            remark(f"warning: {fault}")
    found = sequences.guess(given, along, number(start, "--from"), define or (), row)
    judged = [
        (g, _status(g, given, along, define) if isinstance(given, str) else "guessed")
        for g in found
    ]
    judged = [(g, status) for g, status in judged if status != "refuted"]
    if json:
        say_json_list({"status": status, **vars(g)} for g, status in judged)
        return
    for kind in ["closed form"] if along else _TITLES:
        of_kind = [(g, status) for g, status in judged if g.kind == kind]
        if of_kind or kind in _ALWAYS:
            say(f"{_TITLES[kind]}:{'' if of_kind else ' none found'}")
        for g, status in of_kind:
            _say_guess(g, status)
    if judged and found[0].define:
        say("With these definitions:", *(f"  {printable(line)}" for line in found[0].define))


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
