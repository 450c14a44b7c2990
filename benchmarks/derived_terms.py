"""Time terms that come from derived formulas, beside PARI/GP with the formula given by hand.

Our time includes the derivation, from the definition of the index.

python benchmarks/derived_terms.py
"""

import shlex
import sys
import tempfile
from pathlib import Path

from timing import HERE, OURS, PARI_STACK, row, timed

NO_PITCHFORK = "count(T for T in ordered(n) if pitchforks(T) == 0)"
JOBS = {
    "the variance of Colless under Yule, to 5,000": (
        ["variance_yule_colless", "--to", "5000"],
        "colless_variance(5000)",
    ),
    "the mean of Sackin under Yule, at 100,000": (
        ["mean_yule_sackin", "--at", "10^5"],
        "sackin_mean(10^5)",
    ),
    "plane trees with no pitchfork, at 20,000": (
        [NO_PITCHFORK, "--at", "20000"],
        "no_pitchfork(20000)",
    ),
}


def main(folder: Path) -> bool:
    """Print the table. True if all answers agree."""
    row("job", "treeblocks, s", "PARI/GP, s", "peer / treeblocks", "peak MB", "answer")
    row("---", "--:", "--:", "--:", "--:", "---")
    agree = True
    for name, (words, program) in JOBS.items():
        ours = timed(f"{OURS} terms {shlex.join(words)}", folder)
        (folder / "derived-job.gp").write_text(f"{program};\nquit\n")
        command = [
            "env",
            "gp",
            "-q",
            "-f",
            *PARI_STACK,
            str(HERE / "derived_terms.gp"),
            "derived-job.gp",
        ]
        peer = timed(shlex.join(command), folder)
        is_same = peer.digest == ours.digest
        agree = agree and is_same
        row(
            name,
            f"{ours.seconds:.2f}",
            f"{peer.seconds:.2f}",
            f"{peer.seconds / ours.seconds:.2f}",
            f"{ours.megabytes:.0f} and {peer.megabytes:.0f}",
            ours.failure or peer.failure or ("same" if is_same else "DIFFERENT"),
        )
    return agree


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(0 if main(Path(name)) else 1)
