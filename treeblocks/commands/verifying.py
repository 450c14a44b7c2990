"""The verify command."""

from typing import TYPE_CHECKING, Annotated

from treeblocks.commands.options import (
    Json,
    argument,
    finish,
    flag,
    number,
    option,
)
from treeblocks.console import say, say_json_list, say_wrapped

if TYPE_CHECKING:
    import proofs


def _say_report(report: "proofs.Report") -> None:
    say(f"{report.id}: {report.verdict}", f"  {report.statement}")
    for part in report.parts:
        how = {
            "proved": f"proved for all n by {part.method}",
            "holds": f"holds, not proved ({part.why_not_proved})",
            "refuted": f"refuted by {part.counterexample}",
        }[part.verdict]
        say(f"  {part.function}", f"    {how}", f"    cases met: {part.cases:,} ({part.range})")
        say(*(f"    {finding}" for finding in part.findings))
    if report.lemmas:
        say(
            f"  rests on: {', '.join(report.rests_on) or 'no other statement'}",
            "  lemmas used, all proved:",
        )
        say(*(f"    {lemma}" for lemma in report.lemmas))


def verify(
    ids: Annotated[
        list[str] | None, argument("[ID]...", "Statements to show in full, such as lemma-2.")
    ] = None,
    max_n: Annotated[
        str,
        option("--max-n", "N", "Check every shape up to N leaves: 16 by default, never under 9."),
    ] = "16",
    only_list: Annotated[
        bool, flag("--list", "List the statements without checking them.")
    ] = False,
    json: Json = False,
) -> None:
    """Check the paper's statements, and prove them for all n.

    \b
    Example:
      treeblocks verify lemma-2 --max-n 12
    """
    import proofs

    if only_list:
        say_wrapped(("id", "statement"), list(proofs.statements().items()), (24, 0))
        return
    reports = proofs.verify(*ids or (), max_n=number(max_n, "--max-n"))
    verdicts = [report.verdict for report in reports]
    if json:
        say_json_list(reports)
    elif ids:
        for report in reports:
            _say_report(report)
    else:
        rows = [
            (
                r.id,
                " ".join([r.statement, *(x for p in r.parts for x in p.findings)]),
                r.verdict,
                r.method,
                f"{r.range}; cases: {r.cases:,}",
            )
            for r in reports
        ]
        say_wrapped(
            ("id", "statement", "verdict", "method", "range checked"), rows, (24, 0, 7, 16, 20)
        )
        say("", ", ".join(f"{v}: {verdicts.count(v)}" for v in ("proved", "holds", "refuted")))
    finish(*verdicts)
