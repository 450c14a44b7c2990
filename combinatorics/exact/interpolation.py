"""Newton's interpolation at consecutive whole numbers, for numbers and for symbols alike.

A polynomial p of degree d is the sum, over i = 0..d, of binomial(x - first, i) times the i-th
forward difference of p at `first`. So the squares follow from three of them:

>>> interpolate([1, 4, 9], first=1, at=10)
100
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any, Protocol, Self, TypeVar

from combinatorics.exact.numbers import simplest


class Algebra(Protocol):
    """Whatever can be added, multiplied, and scaled by a fraction."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...


A = TypeVar("A", bound=Algebra)


def forward_differences(values: Iterable[A]) -> list[A]:
    """The first value, the first of the differences, the first of their differences, and so on.

    >>> forward_differences([1, 4, 9, 16])
    [1, 3, 2, 0]
    """
    row, firsts = list(values), []
    while row:
        firsts.append(row[0])
        row = [later - earlier for earlier, later in pairwise(row)]
    return firsts


def newton_sum(differences: Iterable[object], x: A) -> A:
    """The sum over i of binomial(x, i) * differences[i]."""
    total = x * 0
    binomial = total + 1
    for i, difference in enumerate(differences):
        if i:
            binomial = simplest(binomial * (x - (i - 1)) * Fraction(1, i))
        total = total + binomial * difference
    return simplest(total)


def interpolate(values: Iterable[Algebra], first: int, at: A) -> A:
    """The polynomial of least degree with these values at first, first + 1, ..., taken `at`."""
    return newton_sum(forward_differences(values), at - first)
