"""Numbers to try, and the values of the plain evaluator."""

from fractions import Fraction

from combinatorics import InputError
from combinatorics.reference.plain import Plain

NUMBERS = sorted([*range(-3, 11), 16, 31, Fraction(-5, 2), Fraction(1, 3), Fraction(7, 2)])


def plainly(node, **values):
    """The value, or None if there is none."""
    try:
        return Plain().value(node, values)
    except InputError:
        return None
