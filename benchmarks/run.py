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


class Benchmark(NamedTuple):
    """Commands hold {} for the size. `answer` cuts a line of output down to what is compared.

    At the size `alone`, the peers would take too long.
    """

    name: str
    sizes: list[int]
    ours: str
    peers: dict[str, str]
    prepare: str = ""
    answer: Answer = bytes
    alone: int | None = None


def pari(**programs: str) -> dict[str, str]:
    return {f"PARI/GP, {way}": f"gp {program}({{}})" for way, program in programs.items()}


def readers(*names: str) -> dict[str, str]:
    return {name: f"{PROGRAMS} {name.lower()} trees.nwk" for name in names}


def last_two(line: bytes) -> bytes:
    return b",".join(line.split(b",")[-2:])


def verdict(line: bytes) -> bytes:
    return line.split(b"(")[0].strip()


def bfile(formula: str, options: str = "") -> str:
    return f"{OURS} bfile {shlex.quote(formula)} {options} --to {{}}"


def nothing(line: bytes) -> bytes:
    return b""


WRITE = f"{PROGRAMS} write_trees trees.nwk"
TREE_PEERS = readers("phyloframe", "TreeSwift", "DendroPy")
CLICK = {"importing click": f"{PYTHON} -c 'import click'"}
P_VALUES = f"{OURS} measure trees.nwk --p-value yule --index sackin,colless,na,nb,delta_cs,delta_sc"
SWEPT = "height(T)*b2(T) <= sackin(T)"
JOBS = [
    Benchmark("--help", [0], f"{OURS} --help", CLICK, answer=nothing),
    Benchmark("terms d", [0], f"{OURS} terms d", CLICK, answer=nothing),
    Benchmark("partitions 1000", [0], f"{OURS} partitions 1000", CLICK, answer=nothing),
    Benchmark(
        "b-file of min_colless",
        [10**6, 10**7],
        bfile("min_colless"),
        {"a Python loop": PROGRAMS + " halving_loop {}", **pari(best="colless_best")},
    ),
    Benchmark("b-file of a", [10**4, 10**5], bfile("a"), pari(best="a_best")),
    Benchmark(
        "one term of a",
        [10**6, 10**7],
        OURS + " terms a --at {}",
        pari(best="a_one"),
    ),
    Benchmark(
        "b-file of A299037",
        [10**4],
        bfile("A299037"),
        pari(best="sackin_best"),
        alone=10**5,
    ),
    Benchmark(
        "least values and splits of a toll",
        [20000],
        PROGRAMS + " least_splits {}",
        pari(best="least_splits"),
        alone=63000,
    ),
    Benchmark(
        "list of Colless minima",
        [100, 146],
        OURS + " trees {} --min colless",
        pari(best="list_minima"),
    ),
    Benchmark(
        "distribution of Colless",
        [100, 160],
        OURS + " distribution colless {} --format csv",
        pari(best="colless_distribution"),
    ),
    Benchmark(
        "a moment: mean height under Yule",
        [400],
        bfile("factorial(n)*mean_yule_height(n + 1)", "--from 0"),
        pari(best="yule_height"),
    ),
    Benchmark(
        "a moment: variance of Colless",
        [500],
        bfile("numerator(variance_yule_colless(n))"),
        pari(best="colless_variance"),
    ),
    Benchmark(
        "a triangle: search trees by height",
        [400],
        bfile(
            "2^n/factorial(n + 1)*count(T for T in ranked(n + 1) if height(T) == k)",
            "--row 0..n --from 0",
        ),
        pari(best="search_triangle"),
    ),
    Benchmark(
        "a triangle: shapes by Colless",
        [100],
        bfile("count(T for T in shapes(n) if colless(T) == k)", "--row 0..binomial(n-1,2)"),
        pari(best="colless_triangle"),
    ),
    Benchmark(
        "a count by height: at most 24",
        [5000],
        bfile("count(T for T in shapes(n) if height(T) <= 24)"),
        pari(best="low_shapes"),
    ),
    Benchmark(
        "count_min_height",
        [500, 8192],
        bfile("count_min_height"),
        pari(best="least_height"),
    ),
    Benchmark("distribution of height", [100], OURS + " distribution height {}", {}),
    Benchmark("count_max_b2", [200], bfile("count_max_b2"), {}),
    Benchmark("min_depth_variance", [256], OURS + " terms min_depth_variance --to {}", {}),
    Benchmark("count_max_b1", [60], bfile("count_max_b1"), {}),
    Benchmark("verify", [16], OURS + " verify --max-n {}", {}),
    Benchmark(
        "claim on six indices",
        [50],
        f"{OURS} conjecture '{SIX}' --to {{}}",
        {"numpy, every sum of pairs": PROGRAMS + " tuples_by_scatter {}"},
        answer=verdict,
        alone=100,
    ),
    Benchmark(
        "claim on six indices, with no search for a proof",
        [50],
        f"{OURS} conjecture '{SIX}' --to {{}} --effort 0",
        {"numpy, every sum of pairs": PROGRAMS + " tuples_by_scatter {}"},
        answer=verdict,
    ),
    Benchmark(
        "sweep of every shape",
        [24],
        f"{OURS} conjecture '{SWEPT}' --to {{}}",
        {"Python lists": PROGRAMS + " sweep_by_lists {}"},
        answer=verdict,
        alone=28,
    ),
    Benchmark(
        "measure a random tree",
        [10**6],
        MEASURE,
        TREE_PEERS,
        WRITE + " {} 1 random",
        last_two,
        10**7,
    ),
    Benchmark(
        "measure a caterpillar",
        [10**6],
        MEASURE,
        TREE_PEERS,
        WRITE + " {} 1 caterpillar",
        last_two,
        10**7,
    ),
    Benchmark(
        "measure trees of 100 leaves",
        [10**4],
        MEASURE,
        TREE_PEERS,
        WRITE + " 100 {} random",
        last_two,
        10**5,
    ),
    Benchmark(
        "Yule p-values of trees of 100 leaves",
        [1, 100],
        P_VALUES,
        {},
        WRITE + " 100 {} random",
    ),
]


def is_installed(name: str) -> bool:
    if name.startswith("PARI"):
        return shutil.which("gp") is not None
    return name not in TREE_PEERS or find_spec(name.lower()) is not None


def figures(run: Run) -> tuple[str, str]:
    if run.failure:
        return run.failure, ""
    decimals = 3 if run.seconds < 0.2 else 2
    return f"{run.seconds:.{decimals}f}", f"{run.megabytes:.0f}"


def measure(job: Benchmark, size: int, folder: Path) -> bool:
    """Print the rows of one job at one size. Returns whether we finished and every peer agreed."""
    if job.prepare:
        subprocess.run(shlex.split(job.prepare.format(size)), cwd=folder, check=True)
    own = timed(job.ours.format(size), folder, job.answer)
    sound = not own.failure
    title = f"**{job.name}**" if size == job.sizes[0] else ""
    row(title, size or "", "treeblocks", *figures(own), "", "")
    for name, command in job.peers.items() if size != job.alone else ():
        if not is_installed(name):
            row("", "", name, "missing", "", "", "")
        elif (peer := timed(command.format(size), folder, job.answer)).failure:
            row("", "", name, *figures(peer), "", "")
        else:
            sound &= (same := peer.digest == own.digest)
            answer = "DIFFERENT" if not same else "same" if size else ""
            row("", "", name, *figures(peer), f"{peer.seconds / own.seconds:.2f}", answer)
            if warm := peer.warm:
                row("", "", f"{name}, warm", f"{warm:.2f}", "", f"{warm / own.seconds:.2f}", "")
    return sound


def main(words: list[str]) -> int:
    row("job", "size", "program", "seconds", "peak MB", "peer / treeblocks", "answer")
    row("---", "--:", "---", "--:", "--:", "--:", "---")
    with tempfile.TemporaryDirectory() as folder:
        chosen = [job for job in JOBS if not words or any(word in job.name for word in words)]
        results = [
            measure(job, size, Path(folder))
            for job in chosen
            for size in job.sizes + ([job.alone] if job.alone else [])
        ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
