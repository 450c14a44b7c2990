"""Time power series beside PARI/GP, and guessing beside FriCAS, and print two tables.

python benchmarks/series.py [expanding] [guessing]
"""

import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from timing import HERE, OURS, PARI_STACK, row, timed

from sequences import sequence
from sequences.guessing.guesser import formulas
from sequences.guessing.guesses import SPARE, Source, called

MOTZKIN = {
    "its square root": "motzkin_root",
    "Newton's iteration": "motzkin_newton",
    "a recurrence, given by hand": "motzkin_recurrence",
}
SHAPES = {
    "square roots": "shapes_root",
    "Newton's iteration": "shapes_newton",
    "the convolution": "shapes_convolution",
}
# A name, the last n, our series and its definition, and PARI/GP's methods.
EXPANSIONS = [
    ("Motzkin, explicit", 10000, "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)", "", MOTZKIN),
    ("Motzkin, by its equation", 10000, "A(x)", "A(x) = 1 + x*A(x) + x^2*A(x)^2", MOTZKIN),
    ("Wedderburn-Etherington", 2000, "A(x)", "A(x) = x + (A(x)^2 + A(x^2))/2", SHAPES),
]


def as_numbers(line: bytes) -> bytes:
    return b",".join(line.split())


def expanding(folder: Path) -> bool:
    """Whole processes, which print all terms. True if all agree."""
    row("series", "terms", "program", "seconds", "peak MB", "peer / treeblocks", "answer")
    row("---", "--:", "---", "--:", "--:", "--:", "---")
    peers, agree = {}, True
    for name, last, series, define, methods in EXPANSIONS:
        words = ["bfile", f"[x^n] {series}", "--from", "0", "--to", str(last)]
        words += ["--define", define] if define else []
        ours = timed(f"{OURS} {shlex.join(words)}", folder, as_numbers)
        row(
            name,
            last,
            "treeblocks",
            f"{ours.seconds:.2f}",
            f"{ours.megabytes:.0f}",
            "",
            ours.failure,
        )
        for method, program in methods.items():
            if program not in peers:
                (folder / "series-job.gp").write_text(f"{program}({last});\nquit\n")
                command = [
                    "env",
                    "gp",
                    "-q",
                    "-f",
                    *PARI_STACK,
                    str(HERE / "series.gp"),
                    "series-job.gp",
                ]
                peers[program] = timed(shlex.join(command), folder, as_numbers)
            peer = peers[program]
            answer = peer.failure or ("same" if peer.digest == ours.digest else "DIFFERENT")
            agree &= answer != "DIFFERENT"
            cells = (
                f"{peer.seconds:.2f}",
                f"{peer.megabytes:.0f}",
                f"{peer.seconds / ours.seconds:.2f}",
            )
            row("", "", f"PARI/GP, {method}", *cells, answer)
    return agree


class Case(NamedTuple):
    """A formula for the terms from n = 0, how many are given, and FriCAS's guesser for its kind."""

    name: str
    formula: str
    count: int
    guesser: str


CASES = [
    Case("Fibonacci", "fibonacci(n)", 12, "guessPade"),
    Case(
        "shapes with 3 cherries",
        "count(T for T in shapes(n + 6) if cherries(T) == 3)",
        20,
        "guessPade",
    ),
    Case("Motzkin", "A001006(n)", 20, "guessPRec"),
    Case("Apéry", "Sum_{k=0..n} (binomial(n, k)*binomial(n + k, k))^2", 30, "guessPRec"),
    Case("ternary trees", "binomial(3*n, n)/(2*n + 1)", 20, "guessAlg"),
    Case(
        "plane trees without pitchforks",
        "count(T for T in ordered(n + 1) if pitchforks(T) == 0)",
        30,
        "guessAlg",
    ),
    Case("Wedderburn-Etherington", "A001190(n)", 20, "guessFE"),
    Case("least Colless value", "min_colless(n + 1)", 40, "guessFE"),
    Case("Bell", "A000110(n)", 30, "guessADE"),
    Case("primes", "A000040(n + 1)", 30, "guessPRec"),
]
_PATIENCE = 20  # seconds for FriCAS


def fastest(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        if times[-1] > 2:
            break
    return min(times)


def in_fricas(guesser: str, terms: list[object]) -> tuple[str, str]:
    """Whether it gives a formula, with as many terms to spare as we ask, and its seconds."""
    script = f'output(concat("found ", string(#{guesser}({terms}, safety == {SPARE}))))\n)quit\n'
    output = ""

    def run() -> None:
        nonlocal output
        command = ["timeout", str(_PATIENCE), "fricas", "-nosman"]
        output = subprocess.run(command, input=script, capture_output=True, text=True).stdout

    seconds = fastest(run)
    if not (count := re.search(r"found (\d+)", output)):
        return "no answer", f"over {_PATIENCE}" if seconds >= _PATIENCE else "failed"
    return "a formula" if int(count[1]) else "nothing", f"{seconds:.2f}"


def guessing(folder: Path) -> bool:
    """`search` is our search for all kinds of formula; the `command` also reads the catalogue.

    FriCAS runs as a whole process: its general `guess`, and its guesser for the kind at hand.
    """
    theirs = "FriCAS `guess`", "seconds", "FriCAS, told the kind", "seconds"
    row("sequence", "terms", "treeblocks", "search", "command", *theirs)
    row("---", "--:", "---", "--:", "--:", "---", "--:", "---", "--:")
    for name, formula, count, guesser in CASES:
        terms: list[object] = list(sequence(formula, start=0).terms(0, count - 1))
        source = Source(called("f"), dict(enumerate(terms)))

        def search(source: Source = source) -> list[str]:
            return [found.kind for found in formulas(source)]

        kinds = ", ".join(dict.fromkeys(search())) or "nothing"
        command = timed(f"{OURS} guess {','.join(map(str, terms))} --from 0", folder).seconds
        found, seconds = in_fricas(guesser, terms)
        ours = kinds, f"{fastest(search):.2f}", f"{command:.2f}"
        row(name, count, *ours, *in_fricas("guess", terms), f"{guesser}: {found}", seconds)
    return True


def main(words: list[str]) -> int:
    agree = True
    with tempfile.TemporaryDirectory() as folder:
        for table in (expanding, guessing):
            if not words or table.__name__ in words:
                agree &= table(Path(folder))
                print()
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
