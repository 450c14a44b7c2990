"""The audit command."""

import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Annotated

from combinatorics.errors import InputError
from combinatorics.formats.files import decode
from proofs.audit.auditing import UNREADABLE, audits, entry_paths
from proofs.audit.findings import VERDICTS, Finding
from sequences.oeis.folder import Folder, folder_in
from sequences.oeis.records import Record, read_record, record_in
from treeblocks.commands.budgets import Effort, Timeout, effort_of, timeout_of
from treeblocks.commands.executors import working
from treeblocks.commands.options import OEIS, Json, argument, bytes_of, option, other_entries
from treeblocks.console import as_json, printable, remark, say, write

_LONGEST_TEXT = 150  # characters of a statement, in the output for people


def record_from(name: str, folder: Folder | None) -> Record:
    """The entry in a file or a pipe, or the one with this A-number in the folder."""
    if name != "-":
        return read_record(entry_paths(name, folder)[0])
    data, source = bytes_of(name)
    return record_in(decode(data, source)[0], source)


def _sources(entries: list[str], folder: Folder | None) -> list[str | Record]:
    """A file that is named is read now, so that a mistake is found before any work."""
    sources: list[str | Record] = []
    for name in entries:
        if os.path.isdir(name):
            sources += entry_paths(name, folder)
        elif len(entries) > 1 and os.path.isfile(name):
            sources.append(name)
        else:
            sources.append(record_from(name, folder))
    return sources


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 4]} ..."


def _bare(formula: str) -> str:
    """Without what differs between two spellings that nobody could read differently."""
    formula = re.sub(r",? for |, (?=[a-z] ?[<>])", "|", formula)
    return re.sub(r"[\s*]", "", formula).replace("==", "=").replace("T(", "a(")


def _lines(finding: Finding) -> Iterator[str]:
    place = f"line {finding.line}" if finding.line else "name"
    text = _shortened(finding.text)
    mark = "Conjecture: " if finding.conjecture and "onjecture" not in text else ""
    if text:
        yield f"{finding.entry} {place}: {mark}{text}"
    else:
        yield finding.entry
    if finding.claim and _bare(finding.claim) != _bare(finding.text):
        yield f"  read as: {_shortened(finding.claim)}"
    yield f"  {finding.verdict}: {finding.reason}"
    yield from (f"  assumes: {assumption}" for assumption in finding.assumes)


def _summary(findings: Counter[str], entries: int, conjectures: int) -> str:
    counts = ", ".join(f"{findings[verdict]} {verdict}" for verdict in VERDICTS)
    summary = f"{entries} {'entry' if entries == 1 else 'entries'}: {counts}."
    if conjectures:
        summary += f" Conjectures proved: {conjectures}."
    return summary


def audit(
    entries: Annotated[
        list[str],
        argument("ENTRY...", "A file with an OEIS entry, a folder of them, or - for a pipe."),
    ],
    json: Json = False,
    oeis: Annotated[str | None, OEIS] = None,
    timeout: Timeout = None,
    effort: Effort = None,
    jobs: Annotated[str | None, option("--jobs", "N", "Audit in N processes.")] = None,
    scheduler: Annotated[
        str | None, option("--scheduler", "ADDRESS", "Audit on a Dask cluster.")
    ] = None,
) -> None:
    """Check and prove the formulas of OEIS entries.

    Each statement in the name and the formula lines is proved from the entry's definition, holds
    on its terms, is refuted, or is skipped. An entry may be in the internal format, JSON, or the
    text of its page.

    \b
    Example:
      treeblocks audit docs/examples/entry.seq
    """
    folder = folder_in(other_entries(oeis))
    sources, factor = _sources(list(entries), folder), effort_of(effort)
    seconds, verdicts = timeout_of(timeout), Counter[str]()
    conjectures = unreadable = 0
    with working(jobs, scheduler) as executor:
        for findings in audits(sources, folder, executor, seconds, factor):
            for finding in findings:
                if json:
                    write(f"{',' if verdicts else '['}\n {as_json(finding)}")
                else:
                    say(*(printable(line).replace("\n", " ") for line in _lines(finding)))
                verdicts[finding.verdict] += 1
                conjectures += finding.conjecture and finding.verdict == "proved"
            if findings[0].reason.startswith(UNREADABLE):
                unreadable += 1
                if json:
                    remark(f"warning: {findings[0].reason.removeprefix(UNREADABLE)}")
            sys.stdout.flush()
    say("\n]" if json else _summary(verdicts, len(sources), conjectures))
    if unreadable == len(sources):
        raise InputError("no entry could be read")
    if verdicts["refuted"]:
        raise SystemExit(1)
