"""Start the command line, and turn every expected failure into a message and an exit status."""

import gc
import os
import re
import signal
import sys
import time

from treeblocks.streams import guard_streams

# These print much and judge nothing, so they stop when their reader does. Any other
# command runs to its end, since its exit status may be a verdict.
_LISTINGS = ("terms", "bfile", "trees", "partitions", "distribution", "compare", "plot")
_FAULT = 70  # EX_SOFTWARE


def _is_listing(args: list[str]) -> bool:
    return bool(args) and args[0] in _LISTINGS


def _shielded(args: list[str]) -> list[str]:
    """Put a blank before -3 or "-d(n) >= 0", which are values and not options."""
    is_value = re.compile(r"-[0-9(.]|-\w.*[()=<> ]").match
    return [
        f" {arg}" if is_value(arg) and before not in ("-o", "--output") else arg
        for before, arg in zip(["", *args], args, strict=False)
    ]


def _report(fault: Exception) -> None:
    """Say that the fault is ours, lest it be taken for a verdict or for bad input."""
    import traceback

    from treeblocks.console import remark

    if os.environ.get("TREEBLOCKS_TRACEBACK"):
        traceback.print_exception(fault)
    cause = " ".join(f"{type(fault).__name__}: {fault}".split())[:300]
    remark(
        "internal error: this is a fault in treeblocks, not in your input, and no verdict "
        f"({cause}). Please report the command; TREEBLOCKS_TRACEBACK=1 shows the details."
    )


def run(args: list[str]) -> int:
    """Run one command and return its exit status."""
    import click

    from combinatorics.errors import InputError, WorkerCrashed
    from treeblocks.app import app
    from treeblocks.console import remark, showing_progress

    try:
        try:
            with showing_progress(), app.make_context("treeblocks", _shielded(args)) as context:
                app.invoke(context)
        finally:
            sys.stdout.flush()
        return 0
    except click.exceptions.Exit as finished:
        return finished.exit_code
    except SystemExit as finished:
        return int(finished.code or 0)
    except click.ClickException as error:
        error.show()
    except (InputError, WorkerCrashed) as error:
        remark(f"error: {error}")
    except MemoryError:
        remark("error: out of memory; try a smaller request")
    except OSError as error:
        if isinstance(error, BrokenPipeError) and _is_listing(args):
            return 0
        remark(f"error: cannot write the output: {error.strerror}")
    except Exception as fault:
        _report(fault)
        return _FAULT
    return 2


def _interrupted(*_: object) -> None:
    """Unwind, so that a half-written file is removed. A quick second signal must not stop that."""
    deadline = time.monotonic() + 3

    def again(*_: object) -> None:
        if time.monotonic() > deadline:
            os._exit(130)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, again)
    raise KeyboardInterrupt


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # unused, and slow to start
    gc.set_threshold(200_000, 50, 100)  # trees are many small objects without cycles
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupted)
    guard_streams(stop_with_reader=_is_listing(sys.argv[1:]))
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collection at exit


if __name__ == "__main__":
    main()
