"""The one place where z3 is asked, so that every question can be written out and asked again."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol

from proofs.core.argument import Query

if TYPE_CHECKING:
    import z3

EFFORT = 30_000_000  # z3's own count of steps, so the outcome does not depend on the machine's load
SECONDS = 60  # for EFFORT steps; some of z3's procedures do not count theirs


class Assertion(Protocol):
    """A formula built with z3's Python interface."""

    def sexpr(self) -> str: ...


def ask(
    about: str, script: str | Iterable[Assertion], needed: str = "unsat", effort: int = EFFORT
) -> tuple[str, Query]:
    """z3's answer, "sat", "unsat" or "unknown", and the query with the answer that is `needed`.

    `script` holds declarations and assertions in SMT-LIB, or is a list of z3's formulas. Either
    way z3 reads the very text of the query. Write x*x for a power: `^` is not SMT-LIB.

    >>> ask("no square is negative", "(declare-const x Int) (assert (< (* x x) 0))")[0]
    'unsat'
    """
    import z3

    if not isinstance(script, str):
        writer = z3.Solver()
        writer.add(*script)
        script = str(writer.sexpr())
    return str(_loaded(script, effort).check()), Query(about, script, needed)


def _loaded(script: str, effort: int) -> "z3.Solver":
    import z3

    solver = z3.Solver(ctx=z3.Context())  # a new one, so that no proof depends on those before it
    solver.set(rlimit=effort, timeout=max(SECONDS * 1000 * effort // EFFORT, 3000), ctrl_c=False)
    solver.from_string(script)
    return solver


def needed(
    script: str, formulas: Sequence[str], effort: int, hurried: bool
) -> tuple[str, list[int]]:
    """z3's answer with the formulas added; if "unsat", also the places of some that are enough.

    This only guides a search. The proof is what `ask` then says of those formulas.
    """
    import z3

    guarded = (
        f"(declare-const |label {i}| Bool) (assert (=> |label {i}| {x}))"
        for i, x in enumerate(formulas)
    )
    solver = _loaded("\n".join([script, *guarded]), effort)
    if hurried:
        solver.set(timeout=400)
    answer = str(solver.check(*(z3.Bool(f"label {i}", solver.ctx) for i in range(len(formulas)))))
    core = solver.unsat_core() if answer == "unsat" else ()
    return answer, sorted(int(str(label).removeprefix("label ")) for label in core)
