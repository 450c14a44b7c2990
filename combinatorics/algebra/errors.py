"""The one way in which a derivation gives up."""


class Underivable(Exception):
    """The method does not apply, or its result would be too large. The message says why."""
