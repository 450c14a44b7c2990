"""What can go wrong with a power series."""

from combinatorics.errors import InputError


class NotFixed(InputError):
    """An equation leaves a choice for its series, as far as can be told. First terms may help."""


class NoSolution(InputError):
    """No power series with the given first terms obeys the equation. It fails at this `degree`."""

    def __init__(self, message: str, degree: int = 0) -> None:
        super().__init__(message)
        self.degree = degree


class OrderMatters(InputError):
    """A series in several variables may depend on the one in whose powers it is expanded first."""


class Imprecise(Exception):
    """Too few terms are known to go on, say of a divisor. The work is repeated with more."""
