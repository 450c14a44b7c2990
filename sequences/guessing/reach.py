"""Compute the terms of a sequence in turn, for as long as they come quickly."""

import time
from collections.abc import Callable, Iterable
from fractions import Fraction
from numbers import Integral

from combinatorics.counting.pace import patience
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.scalar import Rational
from combinatorics.runtime import budget
from sequences.guessing.guesses import Values

_ONE_TERM = 2  # seconds
_LONGEST = 3400  # bits; after a term with a thousand digits no other is asked for


def rational(name: str, term: object) -> Rational:
    if isinstance(term, Integral):
        return int(term)
    if not isinstance(term, Fraction):
        raise InputError(f"guess takes integers and fractions, and {name} holds other numbers")
    return term


def is_long(term: Rational) -> bool:
    return max(term.numerator.bit_length(), term.denominator.bit_length()) > _LONGEST


def within_reach(
    name: str, term: Callable[[int], object], places: Iterable[int], seconds: float, least: int = 0
) -> Values:
    """The terms in turn, until the next might end after so many seconds, or is past a limit.

    The first few, `least` of them, may take longer, and a limit on those is an error.
    """
    values: Values = {}
    begun = time.thread_time()
    for n in places:
        before, needed = time.thread_time(), len(values) < least
        try:
            with patience(_ONE_TERM if needed else min(seconds, _ONE_TERM)):
                value = values[n] = rational(name, term(n))
        except LimitError:
            budget.check()
            if needed:
                raise
            break
        now = time.thread_time()
        if len(values) >= least and (is_long(value) or now - begun + 2 * (now - before) > seconds):
            break
    return values
