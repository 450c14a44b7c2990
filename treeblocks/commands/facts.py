"""The command that writes the fact sheet of an index."""

from typing import Annotated

from combinatorics.errors import look_up
from treeblocks.commands.budgets import Effort, Timeout, effort_of, timeout_of
from treeblocks.commands.options import Define, IndexName, Json, flag, option
from treeblocks.console import remark, say, say_json_list

_FORMATS = {form: form for form in ("text", "markdown", "latex", "json")}


def facts(
    index: IndexName,
    format: Annotated[
        str, option("--format", "FORM", "text (the default), markdown, latex or json.")
    ] = "text",
    explain: Annotated[bool, flag("--explain", "Add the proofs and counterexamples.")] = False,
    json: Json = False,
    define: Define = None,
    timeout: Timeout = None,
    effort: Effort = None,
) -> None:
    """Find and prove the extremes, moments and relations of an index.

    Each statement can be pasted into `conjecture`. A refuted one is a finding, so the exit status
    is 0 all the same.

    \b
    Examples:
      treeblocks facts x --define "x=a^2 + b^2"
      treeblocks facts colless --format latex --explain
    """
    import proofs
    from proofs.render.documents import render

    form = "json" if json else look_up(format, _FORMATS, "format")
    sheet = proofs.facts(index, define or (), timeout=timeout_of(timeout), effort=effort_of(effort))
    if sheet.timed_out:
        remark("the time was up, so lines or proofs may be missing; give a longer --timeout")
    if form != "json":
        say(sheet.render(form, explain))
        return
    rows = [dict(vars(fact)) for fact in sheet]
    for row in rows:
        if proof := row.pop("proof"):
            row |= {"proof": render(f"`{row['claim']}`.", proof)} if explain else {}
    say_json_list(rows)
