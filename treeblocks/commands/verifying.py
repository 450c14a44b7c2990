"""The verify command."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated

from combinatorics.errors import InputError
from treeblocks.commands.options import (
    Export,
    Json,
    ProofFormat,
    argument,
    at_most_one,
    finish,
    flag,
    needing_extra,
    number,
    option,
)
from treeblocks.console import printable, remark, say, say_json_list, say_wrapped

if TYPE_CHECKING:
    import proofs


def _say_report(report: "proofs.Report") -> None:
    from proofs.paper.verification import outcome

    say(f"{report.id}: {report.verdict}", f"  {report.statement}")
    for part in report.parts:
        cases = f"{part.cases:,}" if part.cases else "none at this size"
        say(f"  {part.function}", f"    {outcome(part)}", f"    cases met: {cases} ({part.range})")
        say(*(f"    {finding}" for finding in part.findings))
    if report.lemmas:
        say(
            f"  rests on: {', '.join(report.rests_on) or 'no other statement'}",
            "  lemmas used, all proved:",
        )
        say(*(f"    {lemma}" for lemma in report.lemmas))
    say(f"  about: {report.about}")


def _confirm(folder: str) -> None:
    second_solver = needing_extra("proofs.smt.second_solver", "cvc5", "--confirm")
    outcomes: Counter[str] = Counter()
    for answer in second_solver.confirm(folder):
        outcomes[answer.outcome] += 1
        if answer.outcome != "confirmed":
            say(printable(f"{answer.path}: must be {answer.needed}, cvc5 says {answer.found}"))
    say(", ".join(f"{x}: {outcomes[x]}" for x in ("confirmed", "undecided", "contradicted")))
    if outcomes["contradicted"]:
        raise SystemExit(1)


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
    explain: Annotated[bool, flag("--explain", "Print the proofs, with their lemmas.")] = False,
    form: ProofFormat = None,
    folder: Export = None,
    confirm: Annotated[
        str | None, option("--confirm", "DIR", "Only have cvc5 answer the queries in a folder.")
    ] = None,
) -> None:
    """Check the paper's statements, and prove them for all n.

    \b
    Example:
      treeblocks verify lemma-2 --max-n 12
      treeblocks verify corollary-2 --explain --format latex
    """
    import proofs
    from proofs.paper import write_up
    from proofs.render import documents
    from proofs.smt import export

    at_most_one(list=only_list, explain=explain, confirm=confirm is not None)
    at_most_one(list=only_list, export=folder is not None, confirm=confirm is not None)
    at_most_one(json=json, explain=explain, confirm=confirm is not None)
    if form is not None and not explain:
        raise InputError("--format goes with --explain; for JSON use --json")
    form = documents.format_named("text" if form is None else form)
    if confirm is not None:
        if ids:
            raise InputError("--confirm takes a folder and no ids; choose them with --export")
        _confirm(confirm)
        return
    if only_list:
        say_wrapped(("id", "statement"), list(proofs.statements().items()), (24, 0))
        return
    if folder is not None:
        export.make_folder(folder)
    reports = proofs.verify(*ids or (), max_n=number(max_n, "--max-n"))
    verdicts = [report.verdict for report in reports]
    if folder is not None:
        count = len(export.export(write_up.queries(reports), folder))
        remark(f"queries written to {folder}: {count}")
    if explain:
        say(write_up.write_up(reports, form))
    elif json:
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
        say("", *documents.subject(documents.BINARY_TREES))
        say(", ".join(f"{v}: {verdicts.count(v)}" for v in ("proved", "holds", "refuted")))
    finish(*verdicts)
