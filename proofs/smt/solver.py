"""The one place where z3 is asked, so that every question can be written out and asked again.

A question is a script in SMT-LIB. Its work is bounded by z3's own count of steps and by CPU time,
so the answer does not depend on the load of the machine.
"""

import threading
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING

from combinatorics.runtime import budget
from proofs.core.argument import Query

if TYPE_CHECKING:
    import z3

EFFORT = 30_000_000  # z3's own count of steps, so the outcome does not depend on the machine's load
SECONDS, _LEAST_SECONDS = 60, 1  # of CPU time, for EFFORT steps and for however few


def ask(about: str, script: str, needed: str = "unsat", effort: int = EFFORT) -> tuple[str, Query]:
    """z3's answer, "sat", "unsat" or "unknown", and the query with the answer that is `needed`.

    `script` holds declarations and assertions. Write x*x for a power: `^` is not SMT-LIB.

    >>> ask("no square is negative", "(declare-const x Int) (assert (< (* x x) 0))")[0]
    'unsat'
    """
    return _answer(_loaded(script, effort), effort), Query(about, script, needed)


def _loaded(script: str, effort: int) -> "z3.Solver":
    import z3

    solver = z3.Solver(ctx=z3.Context())  # a new one, so that no proof depends on those before it
    solver.set(rlimit=effort, ctrl_c=False)
    solver.from_string(script)
    return solver


def _answer(solver: "z3.Solver", effort: int, *assumptions: "z3.BoolRef") -> str:
    """Some of z3's procedures do not count their steps, so a thread watches the CPU time too.

    If the budget is what stopped it, `OutOfTime` is raised, lest "unknown" be remembered.
    """
    budget.check()
    allowed = min(max(SECONDS * effort / EFFORT, _LEAST_SECONDS), budget.cpu_left())
    cpu_end, clock_end = time.process_time() + allowed, time.monotonic() + budget.clock_left()
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.02):
            if time.process_time() > cpu_end + 0.02 or time.monotonic() > clock_end:
                solver.ctx.interrupt()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        answer = str(solver.check(*assumptions))
    finally:
        finished.set()
        watcher.join()
    if answer == "unknown":
        budget.check()
    return answer


def needed(script: str, formulas: Sequence[str], effort: int) -> tuple[str, list[int]]:
    """z3's answer with the formulas added; if "unsat", also the places of some that are enough.

    This only guides a search. The proof is what `ask` then says of those formulas.
    """
    import z3

    labels = [f"label {i}" for i in range(len(formulas))]  # no name of a user's has a blank
    guarded = (
        f"(declare-const |{label}| Bool) (assert (=> |{label}| {formula}))"
        for label, formula in zip(labels, formulas, strict=True)
    )
    solver = _loaded("\n".join([script, *guarded]), effort)
    answer = _answer(solver, effort, *(z3.Bool(label, solver.ctx) for label in labels))
    core = solver.unsat_core() if answer == "unsat" else ()
    return answer, sorted(labels.index(label.decl().name()) for label in core)
