"""The options --timeout and --effort, which bound the search for a verdict."""

import math
from typing import Annotated

from combinatorics.errors import InputError
from treeblocks import console
from treeblocks.commands.options import option

Timeout = Annotated[
    str | None, option("--timeout", "SECONDS", "End by then, with what is known so far.")
]
Effort = Annotated[
    str | None,
    option("--effort", "FACTOR", "Search so many times as long for a proof; 0 for not at all."),
]


def _decimal(text: str, flag: str) -> float:
    try:
        if 0 <= (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise InputError(f"{flag} takes a number such as 5 or 0.5, not {text.strip()[:40]!r}")


def timeout_of(text: str | None) -> float | None:
    """The seconds that are left of the timeout, which began when the command did."""
    if text is None:
        return None
    if not (seconds := _decimal(text, "--timeout")):
        raise InputError("--timeout takes a positive number of seconds")
    return max(seconds - console.seconds_running(), 0.01)


def effort_of(text: str | None) -> float:
    return 1 if text is None else _decimal(text, "--effort")
