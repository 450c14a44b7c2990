"""Score `audit` and `bfile ENTRY` on a folder of OEIS entries, by the kind of formula line.

python benchmarks/audit.py [FOLDER]

The folder has the entries, and LINES.tsv with the columns entry, line, kind and needs. The score
counts the lines that are a recurrence, a closed form, a generating function or an inequality, and
that name no other entry. A line has the worst verdict of its statements that are not skipped.
"""

import csv
import json
import shlex
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from timing import HERE, OURS, row

KINDS = ("recurrence", "closed", "gf", "inequality")
VERDICTS = ("proved", "holds", "refuted", "skipped")
LAST = 300  # the index to which each b-file is written
TARGET = 0.7


def _run(*words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*shlex.split(OURS), *words], capture_output=True, text=True, check=False)


def _verdict_of_line(verdicts: set[str]) -> str:
    return next((x for x in ("refuted", "holds", "proved") if x in verdicts), "skipped")


def score_audit(folder: Path) -> float:
    begun = time.monotonic()
    findings = json.loads(_run("audit", str(folder), "--json", "--jobs", "2").stdout)
    seconds = time.monotonic() - begun
    by_line: dict[tuple[str, int], set[str]] = {}
    for finding in findings:
        by_line.setdefault((finding["entry"], finding["line"]), set()).add(finding["verdict"])
    with open(folder / "LINES.tsv", encoding="utf-8") as table:
        lines = [x for x in csv.DictReader(table, delimiter="\t") if x["kind"] in KINDS]
    counts = {kind: Counter[str]() for kind in (*KINDS, "all")}
    for line in (line for line in lines if not line["needs"]):
        verdict = _verdict_of_line(by_line.get((line["entry"], int(line["line"])), set()))
        counts[line["kind"]][verdict] += 1
        counts["all"][verdict] += 1
    row("kind of line", "lines", *VERDICTS, "with a verdict")
    row("---", *["--:"] * 6)
    share = 0.0
    for kind, count in counts.items():
        if count:
            share = 1 - count["skipped"] / count.total()
            row(kind, str(count.total()), *(str(count[x]) for x in VERDICTS), f"{share:.0%}")
    statements = Counter(finding["verdict"] for finding in findings)
    conjectures = Counter(finding["verdict"] for finding in findings if finding["conjecture"])
    for name, count in (("all statements", statements), ("conjectures", conjectures)):
        print(f"\n{name}: {', '.join(f'{count[x]} {x}' for x in VERDICTS)}")
    print(f"\nthe audit took {seconds:.0f} s on two cores")
    return share


def score_bfiles(folder: Path) -> float:
    """The share of entries, other than triangles, that get a b-file with their listed terms."""
    from sequences.oeis.records import read_record

    records = [x for x in map(read_record, sorted(folder.glob("*.seq"))) if not x.is_triangle]
    outcomes = Counter[str]()
    for record in records:
        grows_fast = abs(record.terms[-1]).bit_length() > 8 * len(record.terms)
        last = record.offset + len(record.terms) + 1 if grows_fast else LAST
        run = _run("bfile", record.source, "--to", str(last))
        terms = tuple(int(line.split()[1]) for line in run.stdout.splitlines()[: len(record.terms)])
        if run.returncode:
            outcomes["refused"] += 1
        elif terms != record.terms:
            outcomes["WRONG"] += 1
        else:
            outcomes["from two formulas" if "compared" in run.stderr else "from one formula"] += 1
    print(f"\nb-files of {len(records)} entries: {dict(outcomes)}")
    return 0 if outcomes["WRONG"] else 1 - outcomes["refused"] / len(records)


if __name__ == "__main__":
    entries = Path(sys.argv[1]) if sys.argv[1:] else HERE.parent.parent / "shared/oeis/entries"
    sys.exit(0 if min(score_audit(entries), score_bfiles(entries)) >= TARGET else 1)
