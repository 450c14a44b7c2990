"""The command `python -m fuzz`. It exits with status 1 if any case fails."""

import shlex
import signal
import sys
import time
import traceback
from collections import Counter
from itertools import count

import click

from fuzz.checks import KINDS, Case, Fault, case_of, check
from fuzz.random_entries import RandomEntry
from fuzz.random_formulas import RandomFormula

_LONGEST = 40  # seconds of CPU time for a case, whose parts all have far smaller budgets


class Hang(BaseException):
    """Work has gone on far past its budget. No `except` in the library may swallow this."""


def _hang(*_: object) -> None:
    raise Hang(f"no end after {_LONGEST} s")


def command_line(case: Case) -> str:
    """The case as a user would type it."""
    if isinstance(case, RandomEntry):
        return f"treeblocks audit -  # and bfile, on this entry:\n{case.text}"
    if isinstance(case, RandomFormula):
        words = ["terms", case.text, "--to", "8"]
    else:
        words = ["conjecture", case.text, "--from", str(case.start)]
    for definition in case.define:
        words += ["--define", definition]
    return shlex.join(["treeblocks", *words])


def _failure_or_outcome(kind: str, case: Case) -> tuple[str | None, str]:
    signal.setitimer(signal.ITIMER_PROF, _LONGEST)
    try:
        return None, check(kind, case)
    except Fault as fault:
        return str(fault)[:2000], "FAILED"
    except (Exception, Hang):
        return traceback.format_exc(limit=-8), "FAILED"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


@click.command()
@click.option("--minutes", type=click.FloatRange(0), default=1.0, help="How long to go on.")
@click.option("--seed", type=int, default=0, help="Another seed gives other cases.")
@click.option("--case", "only", type=int, help="Run only the case with this number.")
@click.option("--kind", type=click.Choice(sorted(set(KINDS))), help="Run only this kind of check.")
def main(minutes: float, seed: int, only: int | None, kind: str | None) -> None:
    """Hold random formulas, claims and OEIS entries against what is known to be right."""
    signal.signal(signal.SIGPROF, _hang)
    end = time.monotonic() + 60 * minutes
    outcomes: Counter[tuple[str, str]] = Counter()
    for number in count() if only is None else [only]:
        if only is None and time.monotonic() > end:
            break
        its_kind, case = case_of(seed, number)
        if kind not in (None, its_kind):
            continue
        failure, outcome = _failure_or_outcome(its_kind, case)
        outcomes[its_kind, outcome] += 1
        if failure:
            click.echo(f"FAILED --seed {seed} --case {number} ({its_kind})")
            click.echo(f"  {command_line(case)}\n  {failure}\n")
    for (its_kind, outcome), times in sorted(outcomes.items()):
        click.echo(f"{its_kind:8} {outcome:20} {times:7,}")
    sys.exit(1 if any(outcome == "FAILED" for _, outcome in outcomes) else 0)


if __name__ == "__main__":
    main()
