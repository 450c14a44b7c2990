"""Commands that find formulas: guess and derive."""

import math
import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, NamedTuple

import sequences
from combinatorics.errors import InputError
from combinatorics.runtime import budget, isolation
from sequences.oeis.reading import terms_in
from treeblocks.commands.budgets import Effort, Timeout, effort_of, timeout_of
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
    from sequences.guessing.guesses import Guess

_TITLES = {
    "match": "Known sequences",
    "special tree": "On a special tree",
    "relation": "Linear relations",
    "recurrence": "Halving recurrences",
    "closed form": "Closed form",
    "linear recurrence": "Linear recurrence",
    "generating function": "Generating function",
}
_ONLY_IF_FOUND = ("special tree", "relation")
_EFFORT = 0.3  # for each guess, as a share of what `conjecture` spends on a claim


class _Judged(NamedTuple):
    """`status` is "proved", "guessed", or "refuted" by a term past those that the guess saw."""

    guess: "Guess"
    status: str = "guessed"


def _judged(found: "Guess", name: str, define: Define, effort: float) -> _Judged:
    import proofs.provers.portfolio  # noqa: F401  # once, rather than for each proof
    from proofs.conjectures.settling import for_all_n

    if found.note:  # it counts the terms of an entry in a way of its own
        return _Judged(found)
    given = [*(define or ()), *found.define]
    try:
        verdict = for_all_n(found.claim, found.start + 3, found.start, given, _EFFORT * effort)
    except InputError:
        return _Judged(found)
    if not verdict.proof:
        return _Judged(found, "refuted" if verdict.verdict == "refuted" else "guessed")
    # That another entry is what our formula gives is known from its first terms alone.
    entries = (line.split()[0] for line in verdict.assumes)
    if any(entry not in name.upper() for entry in entries):
        return _Judged(found)
    return _Judged(found, "proved")


def _judged_along(found: "Guess", name: str, along: str, define: Define) -> _Judged:
    import proofs
    from sequences.guessing.along import exact_offset
    from sequences.named import function_of
    from sequences.names import asked

    try:
        # `derive` knows the built-in sequences alone, whose names a definition may have taken.
        ours, theirs = (asked(function_of(sequences.sequence(name, x))) for x in ((), define or ()))
        if (r := exact_offset(along)) is None or theirs is not ours:
            return _Judged(found)
        derived = isolation.within(math.inf, proofs.derive, name, r)
    except InputError:
        return _Judged(found)
    same = derived.right == found.right
    return _Judged(found, "proved" if same and derived.start <= found.start else "refuted")


def _say_guess(judged: _Judged) -> None:
    from combinatorics.language import written

    found, status = judged.guess, judged.status
    line = f"  {status:7}  {printable(found.claim)}  for {found.variable} >= {found.start}"
    if (entry := found.with_entry) and entry != found.equation:
        has_same_left = entry.sides[0] == found.equation.sides[0]
        line += f"; in the OEIS, {printable(written(entry.sides[1] if has_same_left else entry))}"
    if status != "proved":
        line += f" (confirmed on {found.confirmed} terms that the fit did not use"
        line += (
            ")" if found.compared_to is None else f"; not compared past n = {found.compared_to})"
        )
    say(line)
    if found.note:
        say(f"{'':11}{found.note}")


def _say_by_kind(judged: list[_Judged], kinds: Iterable[str], is_complete: bool) -> None:
    for kind in kinds:
        if of_kind := [x for x in judged if x.guess.kind == kind]:
            say(f"{_TITLES[kind]}:")
        elif is_complete and kind not in _ONLY_IF_FOUND:
            say(f"{_TITLES[kind]}: none found")
        for one in of_kind:
            _say_guess(one)
    if needed := dict.fromkeys(line for x in judged for line in x.guess.define):
        say("With these definitions:", *(f"  {printable(line)}" for line in needed))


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
    timeout: Timeout = None,
    effort: Effort = None,
) -> None:
    """Find matching sequences, recurrences and generating functions.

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
    first, factor = number(start, "--from"), effort_of(effort)
    with budget.deadline(timeout_of(timeout)):
        found = sequences.guess(given, along, first, define or (), row)
        is_complete = budget.clock_left() > 0
        if not isinstance(given, str) or not factor:
            judged = [_Judged(x) for x in found]
        elif along is None:
            judged = [_judged(x, given, define, factor) for x in found]
        else:
            judged = [_judged_along(x, given, along, define) for x in found]
        if budget.clock_left() <= 0:
            remark("the time was up; a longer --timeout may find or prove more")
    judged = [x for x in judged if x.status != "refuted"]
    if json:
        from sequences.guessing.guesses import shown

        say_json_list({"status": x.status, **shown(x.guess), "assumes": ()} for x in judged)
    else:
        _say_by_kind(judged, ["closed form"] if along else _TITLES, is_complete)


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
    from proofs.render.documents import BINARY_TREES

    found = proofs.derive(name, number(r, "R"))
    if json:
        fields = vars(found) | {"polynomial": str(found.polynomial), "about": BINARY_TREES}
        del fields["right"]  # the claim has its text
        say(as_json({"verdict": "proved", **fields}))
    else:
        say(
            found.claim,
            f"proved for all k >= {found.start}, by summing the recurrence over the optimal splits",
        )
        say(f"  rests on: the product rule of counting, {', '.join(found.rests_on)}")
        say(f"  about: {BINARY_TREES}")
