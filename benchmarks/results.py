"""Run `conjecture` on each claim in tests/data/results.tsv, as a whole process, and keep score.

python benchmarks/results.py [--export DIR] [KIND...]
"""

import argparse
import csv
import json
import shlex
import statistics
import tempfile
from pathlib import Path

from timing import HERE, OURS, once, row

SHARE, MEDIAN, LONGEST = 0.85, 3, 60


def outcome(claim: dict[str, str], export: Path | None, folder: Path) -> tuple[str, float]:
    """The verdict, or "right" if it is the best there is, and the seconds that it took."""
    words = ["conjecture", claim["claim"], "--from", claim["start"], "--json"]
    words += ["--define", claim["defines"]] * bool(claim["defines"])
    words += ["--export", str(export.resolve())] if export else []
    run = once(f"{OURS} {shlex.join(words)}", folder)
    if not (printed := (folder / "out").read_text()):
        return run.failure, run.seconds
    result = json.loads(printed)
    found = result["counterexample"]
    verdict = f"refuted at {found['n']}" if found else result["verdict"]
    best = f"refuted at {claim['fails_at']}" if claim["fails_at"] else "proved"
    return "right" if verdict == best else verdict, run.seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--export", type=Path, metavar="DIR", help="write the solver's queries")
    parser.add_argument("kinds", nargs="*", metavar="KIND")
    options = parser.parse_args()
    with open(HERE.parent / "tests/data/results.tsv", encoding="utf-8") as table:
        claims = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    kinds = list(dict.fromkeys(claim["kind"] for claim in claims))
    if unknown := set(options.kinds) - set(kinds):
        parser.error(f"unknown kind {unknown.pop()!r}; choose from {', '.join(kinds)}")
    results: list[tuple[dict[str, str], str, float]] = []
    row("kind", "claims", "proved or refuted", "median s", "longest s")
    row("---", *["--:"] * 4)
    with tempfile.TemporaryDirectory() as name:
        for kind in options.kinds or kinds:
            chosen = (claim for claim in claims if claim["kind"] == kind)
            results += (found := [(x, *outcome(x, options.export, Path(name))) for x in chosen])
            score(kind, found)
    score("all", results)
    for claim, verdict, seconds in results:
        if verdict != "right" or seconds > LONGEST / 4:
            print(f"{verdict}, {seconds:.1f} s: {claim['claim']}")
    times = [seconds for _, _, seconds in results]
    missed = [(claim, verdict) for claim, verdict, _ in results if verdict != "right"]
    true = sum(not claim["fails_at"] for claim, _, _ in results)
    wrong = any(claim["fails_at"] or verdict != "holds" for claim, verdict in missed)
    slow = statistics.median(times) > MEDIAN or max(times) > LONGEST
    return int(wrong or len(missed) > (1 - SHARE) * true or (slow and not options.export))


def score(kind: str, results: list[tuple[dict[str, str], str, float]]) -> None:
    times = [seconds for _, _, seconds in results]
    right = sum(verdict == "right" for _, verdict, _ in results)
    row(kind, len(results), right, f"{statistics.median(times):.1f}", f"{max(times):.1f}")


if __name__ == "__main__":
    raise SystemExit(main())
