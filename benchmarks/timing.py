"""Run a command as a whole process, and take its time, its peak of memory and its output."""

import hashlib
import os
import re
import shlex
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
PATIENCE = 150  # seconds
PARI_STACK = ("-s", "128M", "-D", "parisizemax=4G", "-D", "debugmem=0")
PYTHON = shlex.quote(sys.executable)
OURS = f"{PYTHON} -m treeblocks"
# As for a user: Python keeps its compiled modules, and buffers its output.
_UNUSUAL = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in _UNUSUAL}
Answer = Callable[[bytes], bytes]  # cuts a line of output down to what is compared


class Run(NamedTuple):
    seconds: float
    megabytes: float
    digest: str
    failure: str
    warm: float | None


def once(command: str, folder: Path, answer: Answer = bytes) -> Run:
    words = shlex.split(command)
    if words[0] == "gp":
        (folder / "job.gp").write_text(f"{words[1]};\nquit\n")
        words = ["gp", "-q", "-f", *PARI_STACK, str(HERE / "peer.gp"), "job.gp"]
    with open(folder / "out", "w+b") as out, open(folder / "err", "w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(
            words, cwd=folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=out, stderr=err
        )
        (timer := threading.Timer(PATIENCE, process.kill)).start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        out.seek(0)
        err.seek(0)
        digest, remarks = hashlib.sha256(), err.read()
        for line in out:
            digest.update(answer(line))
    error = [*re.findall(r"\w+Error", remarks), "failed"][0]
    failure = f"over {PATIENCE} s" if seconds >= PATIENCE else error if process.returncode else ""
    warm = re.search(r"after warm-up: (\S+)", remarks)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, megabytes, digest.hexdigest(), failure, float(warm[1]) if warm else None)


def timed(command: str, folder: Path, answer: Answer = bytes) -> Run:
    """The median of five runs, or one run if it takes over five seconds after any warm-up."""
    first = once(command, folder, answer)
    is_quick = (first.warm or first.seconds) < 5 and not first.failure
    more = [once(command, folder, answer) for _ in range(4 if is_quick else 0)]
    return sorted([first, *more])[len(more) // 2]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
