"""Time each job as a whole process beside its peers, compare the answers, and print a table.

python benchmarks/run.py [WORD...]    # only the jobs whose name holds one of the words
"""

import shlex
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from timing import HERE, OURS, PYTHON, Answer, Run, row, timed

PROGRAMS = f"{PYTHON} {shlex.quote(str(HERE / 'programs.py'))}"
MEASURE = f"{OURS} measure trees.nwk --index sackin,colless --format csv"
SIX = "colless(T)*nb(T) <= sackin(T)*na(T) + delta_sc(T) + delta_cs(T) + popcount(n)"


class Job(NamedTuple):
    """Commands hold {} for the size. `answer` cuts a line of output down to what is compared."""

    name: str
    target: str
    size: int
    larger: int | None
    ours: str
    peers: dict[str, str]
    prepare: str = ""
    answer: Answer = bytes


def pari(**programs: str) -> dict[str, str]:
    return {f"PARI/GP, {way}": f"gp {program}({{}})" for way, program in programs.items()}


def readers(*names: str) -> dict[str, str]:
    return {name: f"{PROGRAMS} {name.lower()} trees.nwk" for name in names}


def last_two(line: bytes) -> bytes:
    return b",".join(line.split(b",")[-2:])


def verdict(line: bytes) -> bytes:
    return line.split(b"(")[0].strip()


WRITE = f"{PROGRAMS} write_trees trees.nwk"
TREE_PEERS = readers("phyloframe", "TreeSwift", "DendroPy")
JOBS = [
    Job(
        "--help",
        "0.3 s",
        0,
        None,
        f"{OURS} --help",
        {"importing numpy, flint, click": f"{PYTHON} -c 'import numpy, flint, click'"},
        answer=lambda line: b"",
    ),
    Job("terms of d", "0.3 s", 20, 200, OURS + " terms d --to {}", pari(best="d_terms")),
    Job(
        "b-file of a",
        "0.6 s",
        10**4,
        10**5,
        OURS + " bfile a --to {}",
        pari(best="a_best", obvious="a_obvious"),
    ),
    Job(
        "b-file of A299037",
        "0.6 s",
        10**4,
        10**5,
        OURS + " bfile A299037 --to {}",
        pari(best="sackin_best", obvious="sackin_obvious"),
    ),
    Job(
        "b-file of A296062",
        "beat PARI/GP",
        10**6,
        10**7,
        OURS + " bfile A296062 --to {}",
        pari(best="colless_best", obvious="colless_obvious"),
    ),
    Job("one term of a", "0.5 s", 10**6, 10**7, OURS + " terms a --at {}", pari(best="a_one")),
    Job(
        "least values and splits of a toll",
        "3 s",
        20000,
        63000,
        PROGRAMS + " least_splits {}",
        pari(obvious="least_splits"),
    ),
    Job(
        "list of Colless minima",
        "3 s",
        100,
        146,
        OURS + " trees {} --min colless",
        pari(best="list_minima"),
    ),
    Job("verify", "30 s", 16, 19, OURS + " verify --max-n {}", {}),
    Job(
        "claim on six indices",
        "15 s",
        50,
        100,
        f"{OURS} conjecture '{SIX}' --to {{}}",
        {"numpy, every sum of pairs": PROGRAMS + " tuples_by_scatter {}"},
        answer=verdict,
    ),
    Job(
        "sweep of every shape",
        "5 s",
        24,
        28,
        OURS + " conjecture 'height(T)*b2(T) <= sackin(T)' --to {}",
        {"Python lists": PROGRAMS + " sweep_by_lists {}"},
        answer=verdict,
    ),
    Job(
        "measure a random tree",
        "1 s, 500 MB",
        10**6,
        10**7,
        MEASURE,
        TREE_PEERS,
        WRITE + " {} 1 random",
        last_two,
    ),
    Job(
        "measure a caterpillar",
        "1 s, 500 MB",
        10**6,
        10**7,
        MEASURE,
        TREE_PEERS,
        WRITE + " {} 1 caterpillar",
        last_two,
    ),
    Job(
        "measure trees of 100 leaves",
        "3 s",
        10**4,
        10**5,
        MEASURE,
        TREE_PEERS,
        WRITE + " 100 {} random",
        last_two,
    ),
    Job(
        "distribution of Colless",
        "3 s",
        100,
        160,
        OURS + " distribution colless {} --format csv",
        pari(best="colless_distribution"),
    ),
]


def is_installed(name: str) -> bool:
    if name.startswith("PARI"):
        return shutil.which("gp") is not None
    return name not in TREE_PEERS or find_spec(name.lower()) is not None


def figures(run: Run) -> tuple[str, str]:
    return (run.failure, "") if run.failure else (f"{run.seconds:.2f}", f"{run.megabytes:.0f}")


def measure(job: Job, folder: Path) -> bool:
    """Print the rows of one job. Returns whether we finished and every peer agreed."""

    def ours(size: int) -> Run:
        if job.prepare:
            subprocess.run(shlex.split(job.prepare.format(size)), cwd=folder, check=True)
        return timed(job.ours.format(size), folder, job.answer)

    own = ours(job.size)
    sound = not own.failure
    row(f"**{job.name}** ({job.target})", job.size or "", "treeblocks", *figures(own), "", "")
    for name, command in job.peers.items():
        if not is_installed(name):
            row("", "", name, "missing", "", "", "")
        elif (peer := timed(command.format(job.size), folder, job.answer)).failure:
            row("", "", name, *figures(peer), "", "")
        else:
            sound &= (same := peer.digest == own.digest)
            answer = "DIFFERENT" if not same else "same" if job.size else ""
            row("", "", name, *figures(peer), f"{peer.seconds / own.seconds:.2f}", answer)
            if peer.warm:
                row(
                    "",
                    "",
                    f"{name}, after warm-up",
                    f"{peer.warm:.2f}",
                    "",
                    f"{peer.warm / own.seconds:.2f}",
                    "",
                )
    if job.larger:
        row("", job.larger, "treeblocks", *figures(ours(job.larger)), "", "")
    return sound


def main(words: list[str]) -> int:
    row("job (target)", "size", "program", "seconds", "peak MB", "peer / treeblocks", "answer")
    row("---", "--:", "---", "--:", "--:", "--:", "---")
    with tempfile.TemporaryDirectory() as folder:
        chosen = [job for job in JOBS if not words or any(word in job.name for word in words)]
        results = [measure(job, Path(folder)) for job in chosen]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
