"""Commands that judge a user's claim: conjecture and balance."""

import os
import signal
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, whole
from combinatorics.indices.names import index_named
from treeblocks.commands.options import (
    Define,
    IndexName,
    Json,
    Start,
    To,
    argument,
    at_most_one,
    finish,
    needing_extra,
    number,
    option,
)
from treeblocks.console import as_json, printable, remark, say, shown

if TYPE_CHECKING:
    import proofs


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _executor(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is not None:
        distributed = needing_extra("distributed", "cluster", "--scheduler")
        try:
            client = distributed.Client(scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        with client:
            if not client.nthreads():
                remark(f"waiting for a worker; start one with: dask worker {scheduler}")
            try:
                yield client.get_executor(pure=False)
            except (CancelledError, OSError, distributed.KilledWorker, ImportError) as error:
                raise InputError(f"the cluster at {scheduler} failed: {error!r}") from None
    elif jobs is None or whole(jobs, "--jobs", 1) == 1:
        yield None
    else:
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor(min(jobs, os.cpu_count() or 1), initializer=_ignore_interrupts)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


def _say_verdict(result: "proofs.Verdict") -> None:
    if found := result.counterexample:
        say(f"refuted at n = {brief(found.n)}")
        say(*(f"  {name} = {shown(tree)}" for name, tree in zip("TU", found.trees, strict=False)))
        say(*(f"  {printable(side)} = {shown(value)}" for side, value in found.values.items()))
        say(f"  confirmed by {found.confirmed_by}")
    elif result.verdict == "proved":
        say(f"proved for all n >= {brief(result.start)}, by {result.method}")
        say(f"  rests on: {', '.join(result.rests_on) or 'the definitions alone'}")
    else:
        span = f"{brief(result.start)}..{brief(result.checked_to)}"
        say(f"holds for n = {span} ({result.method}); not proved")


def conjecture(
    claim: Annotated[str, argument("CLAIM", "A formula in n and the trees T and U with n leaves.")],
    to: To = None,
    start: Start = None,
    json: Json = False,
    jobs: Annotated[str | None, option("--jobs", "N", "Sweep shapes in N processes.")] = None,
    scheduler: Annotated[
        str | None, option("--scheduler", "ADDRESS", "Sweep shapes on a Dask cluster.")
    ] = None,
    define: Define = None,
) -> None:
    """Prove a claim, refute it, or say how far it holds.

    \b
    Examples:
      treeblocks conjecture "max_nb(n) == A000788(n-1)"
      treeblocks conjecture "count_min_colless(n) <= a(n)" --to 5000
    """
    import proofs

    at_most_one(jobs=jobs, scheduler=scheduler)
    bounds = number(to, "--to"), number(start, "--from")
    show: Any = (lambda verdict: say(as_json(verdict))) if json else _say_verdict
    with _executor(number(jobs, "--jobs"), scheduler) as executor:
        try:
            result = proofs.conjecture(claim.strip(), *bounds, define or (), executor)
        except proofs.Interrupted as interrupted:
            remark(f"interrupted: {interrupted}")
            if interrupted.result:
                show(interrupted.result)
            raise SystemExit(130) from None
    show(result)
    finish(result.verdict)


def balance(
    index: IndexName,
    to: Annotated[str, option("--to", "N", "The last n; 1024 by default.")] = "1024",
    json: Json = False,
    define: Define = None,
) -> None:
    """Test whether an index is a balance or an imbalance index.

    By the paper's definition, the caterpillar alone must be at one extreme, and for n = 2^k the
    fully balanced tree alone at the other.

    \b
    Example:
      treeblocks balance sq --define "sq=(a-b)^2"
    """
    import proofs

    result = proofs.balance(index_named(index, define or ()), number(to, "--to"))
    if json:
        say(as_json(result))
    elif rival := result.counterexample:
        special = rival.special.replace("fully_balanced", "fully balanced tree")
        say(f"refuted at n = {rival.n}: {result.index} is neither a balance nor an imbalance index")
        say(f"  the {special} has {shown(rival.special_value)} and should be alone at its extreme,")
        say(f"  but {shown(rival.tree)} has {shown(rival.value)}")
    else:
        article = "an" if result.kind == "imbalance" else "a"
        what = f"{result.index} acts as {article} {result.kind} index"
        say(f"holds for n = 1..{result.checked_to}: {what}")
    finish(result.verdict)
