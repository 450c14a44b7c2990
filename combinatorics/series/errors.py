"""What can go wrong with a power series, and the limits on the work."""

from combinatorics.errors import InputError
from combinatorics.limits import Limit

SERIES_TERMS = Limit(10**7, "terms of a power series", "Ask for an earlier coefficient.")
SERIES_BYTES = Limit(2**29, "bytes in a power series", "Ask for an earlier coefficient.")
FAR_COEFFICIENT = Limit(
    2 * 10**6,
    "steps for one coefficient of an algebraic series, times the order of its recurrence",
    "Ask for an earlier coefficient.",
)
SERIES_CHAIN = Limit(
    2000,
    "series that need one another in a chain",
    "Give the last one a formula, as in F(k, x) = 1 if k > 100 else ...",
)


class NotFixed(InputError):
    """An equation leaves a choice for its series, as far as can be told. First terms may help."""


class NoSolution(InputError):
    """No power series with the given first terms obeys the equation. It fails at this `degree`."""

    def __init__(self, message: str, degree: int = 0) -> None:
        super().__init__(message)
        self.degree = degree


class Imprecise(Exception):
    """Too few terms are known to go on, say of a divisor. The work is repeated with more."""
