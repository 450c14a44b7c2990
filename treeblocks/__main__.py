"""Start the command line, and turn every expected failure into a message and an exit status."""

import contextlib
import gc
import os
import re
import signal
import sys
import time
from typing import Any


def _shielded(args: list[str]) -> list[str]:
    """Put a blank before -3 or "-d(n) >= 0", which are values and not options."""
    is_value = re.compile(r"-[0-9(.]|-\w.*[()=<> ]").match
    return [
        f" {arg}" if is_value(arg) and before not in ("-o", "--output") else arg
        for before, arg in zip(["", *args], args, strict=False)
    ]


def run(args: list[str]) -> int:
    """Run one command and return its exit status."""
    import click

    from combinatorics.errors import InputError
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
    except InputError as error:
        remark(f"error: {error}")
    except MemoryError:
        remark("error: out of memory; try a smaller request")
    except BrokenPipeError:
        _discard_output()
        return 0
    except OSError as error:
        _discard_output()
        remark(f"error: cannot write the output: {error.strerror}")
    return 2


def _discard_output() -> None:
    """Keep the interpreter from failing again when it flushes at exit."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _interrupted(*_: Any) -> None:
    """Unwind, so that a half-written file is removed. A quick second signal must not stop that."""
    deadline = time.monotonic() + 3

    def again(*_: Any) -> None:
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
    with contextlib.suppress(AttributeError, OSError):
        # Always buffered, and never stopped by a character that the terminal lacks.
        sys.stdout = open(  # noqa: SIM115
            sys.stdout.fileno(),
            "w",
            encoding=sys.stdout.encoding,
            errors="backslashreplace",
            closefd=False,
        )
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
