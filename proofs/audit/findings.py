"""What an audit says of one statement."""

from dataclasses import dataclass, field

from combinatorics.exact.numbers import Number

VERDICTS = ("proved", "holds", "refuted", "skipped")


@dataclass(frozen=True)
class Finding:
    """The `verdict` on the statement `text`, in a `line` of an `entry`, and the `reason` for it.

    `line` is 0 for the name, and 1 for the first formula line. The verdict is "proved" for all n
    from the `definition`, by a `method`; "holds" on the terms `compared`; "refuted"; or "skipped".
    `conjecture` tells that the entry marks the statement as one.

    A refuted statement first fails at `n`, or `at` these values of its variables, where its sides
    are `left` and `right`. It may be right with a(n + `shift`) for a(n), or from n = `holds_from`.
    `claim` is the statement in our language, as it was read.
    """

    entry: str
    line: int
    text: str
    verdict: str
    reason: str
    conjecture: bool = False
    compared: int = 0
    n: int | None = None
    at: dict[str, int] = field(default_factory=dict, hash=False)
    left: Number | None = None
    right: Number | None = None
    shift: int | None = None
    holds_from: int | None = None
    claim: str | None = None
    definition: str | None = None
    method: str | None = None
    assumes: tuple[str, ...] = ()
