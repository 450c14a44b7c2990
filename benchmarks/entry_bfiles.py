"""Write the b-file of each OEIS entry in tests/data/entries.tsv from its formula, at full length.

python benchmarks/entry_bfiles.py [A-NUMBER...]
"""

import csv
import shlex
import sys
import tempfile
from pathlib import Path

from timing import HERE, OURS, once, row

SECONDS, MEGABYTES = 60, 2000


def main(wanted: list[str]) -> int:
    with open(HERE.parent / "tests/data/entries.tsv", encoding="utf-8") as table:
        entries = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    entries = [x for x in entries if x["bfile_to"] and (not wanted or x["entry"] in wanted)]
    row("entry", "to", "seconds", "peak MB", "published terms")
    row("---", "--:", "--:", "--:", "---")
    reached = 0
    with tempfile.TemporaryDirectory() as name:
        for entry in entries:
            words = ["bfile", entry["formula"], "--from", entry["offset"]]
            words += ["--to", entry["bfile_to"]]
            for flag, column in (("--row", "row"), ("--define", "defines")):
                if entry[column]:
                    words += flag, entry[column]
            run = once(f"{OURS} {shlex.join(words)}", Path(name))
            published = entry["terms"].split(",")
            with open(Path(name) / "out") as lines:
                same = [
                    line.split()[1] for line, _ in zip(lines, published, strict=False)
                ] == published
            reached += (
                same and not run.failure and run.seconds < SECONDS and run.megabytes < MEGABYTES
            )
            verdict = run.failure or ("same" if same else "DIFFERENT")
            row(
                entry["entry"],
                entry["bfile_to"],
                f"{run.seconds:.1f}",
                f"{run.megabytes:.0f}",
                verdict,
            )
    print(f"\n{reached} of {len(entries)} within {SECONDS} s and {MEGABYTES} MB")
    return 0 if reached >= 0.8 * len(entries) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
