"""Run `conjecture` on each claim of a table in tests/data, as a whole process, and keep score.

python benchmarks/results.py [--table results|harder] [--export DIR] [KIND...]

The exit status is 1 if a verdict is wrong: a true claim is refuted, a false one is not refuted at
its least n, or the command fails.
"""

import argparse
import csv
import json
import shlex
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import HERE, OURS, once, row

TABLES = ("results", "harder")
SETTLED = "settled"
Claim = dict[str, str]


class Trial(NamedTuple):
    claim: Claim
    outcome: str
    seconds: float


def tried(claim: Claim, export: Path | None, folder: Path) -> Trial:
    words = ["conjecture", claim["claim"], "--from", claim["start"], "--json"]
    if claim["defines"]:
        words += ["--define", claim["defines"]]
    if export:
        words += ["--export", str(export.resolve())]
    run = once(f"{OURS} {shlex.join(words)}", folder)
    if not (printed := (folder / "out").read_text()):
        return Trial(claim, run.failure, run.seconds)
    result = json.loads(printed)
    found = result["counterexample"]
    outcome = f"refuted at {found['n']}" if found else result["verdict"]
    if outcome == (f"refuted at {claim['fails_at']}" if claim["fails_at"] else "proved"):
        outcome = SETTLED
    return Trial(claim, outcome, run.seconds)


def score(kind: str, trials: list[Trial]) -> None:
    outcomes, times = [x.outcome for x in trials], [x.seconds for x in trials]
    counts = len(trials), outcomes.count(SETTLED)
    row(kind, *counts, f"{statistics.median(times):.1f}", f"{max(times):.1f}")


def is_wrong(trial: Trial) -> bool:
    only_holds = trial.outcome == "holds" and not trial.claim["fails_at"]
    return trial.outcome != SETTLED and not only_holds


def run_table(name: str, kinds: list[str], export: Path | None) -> list[Trial]:
    with open(HERE.parent / f"tests/data/{name}.tsv", encoding="utf-8") as table:
        claims = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    trials: list[Trial] = []
    print(f"\n{name}.tsv\n")
    row("kind", "claims", "proved or refuted", "median s", "longest s")
    row("---", *["--:"] * 4)
    with tempfile.TemporaryDirectory() as folder:
        for kind in dict.fromkeys(claim["kind"] for claim in claims):
            if kind in kinds or not kinds:
                found = [tried(x, export, Path(folder)) for x in claims if x["kind"] == kind]
                score(kind, found)
                trials += found
    if trials:
        score("all", trials)
    for trial in trials:
        if trial.outcome != SETTLED:
            print(f"{trial.outcome}, {trial.seconds:.1f} s: {trial.claim['claim']}")
    return trials


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", choices=TABLES, help="both by default")
    parser.add_argument("--export", type=Path, metavar="DIR", help="write the solver's queries")
    parser.add_argument("kinds", nargs="*", metavar="KIND")
    options = parser.parse_args()
    names = [options.table] if options.table else TABLES
    trials = [x for name in names for x in run_table(name, options.kinds, options.export)]
    if not trials:
        parser.error("no claim is of such a kind")
    return int(any(map(is_wrong, trials)))


if __name__ == "__main__":
    raise SystemExit(main())
