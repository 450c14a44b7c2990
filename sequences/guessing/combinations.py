"""Write a sequence as a linear combination of others, and test that on terms that were left out.

Which terms to use, and whether it is worth solving, is seen modulo a prime. The coefficients are
then found exactly, and every term is checked exactly.
"""

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from flint import nmod_mat

from combinatorics.algebra.linear_algebra import coordinates, pivots
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import Node
from combinatorics.runtime import budget
from sequences.guessing.formula_parts import raised, sum_of
from sequences.guessing.guesses import SPARE

PRIME = 2**61 - 1
_WINDOW = 130  # terms, among which those to solve with are chosen
_EXCEPTIONS = 4  # first terms that a formula may get wrong


def residue(x: Rational) -> int:
    if type(x) is int or not x.denominator % PRIME:
        return x.numerator % PRIME
    return x.numerator * pow(x.denominator, -1, PRIME) % PRIME


class BasisFunction:
    """A function of n, the product of the `factors`. Where it has no value it gives None."""

    def __init__(self, function: Callable[[int], Rational | None], *factors: Node) -> None:
        self._function, self.factors = function, factors
        self._values: dict[int, Rational | None] = {}
        self._residues: dict[range, list[int]] = {}

    def __call__(self, n: int) -> Rational | None:
        if n not in self._values:
            self._values[n] = self._function(n)
        return self._values[n]

    def residues(self, places: range) -> list[int]:
        """As far as it has values."""
        if places not in self._residues:
            values = takewhile(lambda x: x is not None, map(self, places))
            self._residues[places] = [residue(x or 0) for x in values]
        return self._residues[places]


class PowerTimes(BasisFunction):
    """A power of the variable times another column."""

    def __init__(self, variable: Node, power: int, other: BasisFunction) -> None:
        factors = *raised(variable, power), *other.factors
        super().__init__(lambda n: None if (x := other(n)) is None else n**power * x, *factors)
        self._power, self._other = power, other

    def residues(self, places: range) -> list[int]:
        if places not in self._residues:
            pairs = zip(places, self._other.residues(places), strict=False)
            self._residues[places] = [n**self._power * x % PRIME for n, x in pairs]
        return self._residues[places]


class Multiples:
    """A column times the powers of the variable. Each is made once."""

    def __init__(self, column: BasisFunction | None = None, variable: Node = N) -> None:
        self.column, self.variable = column or BasisFunction(lambda n: 1), variable
        self._made: list[BasisFunction] = []

    def up_to(self, degree: int) -> list[BasisFunction]:
        """The highest power first."""
        for power in range(len(self._made), degree + 1):
            self._made.append(PowerTimes(self.variable, power, self.column))
        return self._made[: degree + 1][::-1]


class Fit(NamedTuple):
    coefficients: list[Rational]
    start: int
    confirmed: int

    def of(self, basis: Sequence[BasisFunction]) -> Node:
        """The formula."""
        return sum_of(zip(self.coefficients, (x.factors for x in basis), strict=True))


def fit(
    target: BasisFunction, basis: Sequence[BasisFunction], places: range, late: bool = False
) -> Fit | None:
    """The coefficients with which the basis gives the target at all places but the first few.

    If it may begin `late`, any number of first terms may differ, for half as many more that agree.
    """
    budget.check()
    size, window = len(basis), (places if late else places[:_WINDOW])[::-1]
    if len(window) < size + SPARE:
        return None
    rows = [column.residues(window) for column in (*basis, target)]
    length = min(map(len, rows))
    if length < size + SPARE:
        return None
    used = pivots(nmod_mat([row[:length] for row in rows], PRIME))
    run = used.pop() if len(used) > size else length
    if len(used) < size or not _is_convincing(run - size, length - run, late):
        return None
    wanted, *columns = ([to_flint(x(window[j]) or 0) for j in used] for x in (target, *basis))
    if (found := coordinates(wanted, columns)) is None:
        return None
    coefficients = [*map(from_flint, found)]
    terms = [(c, column) for c, column in zip(coefficients, basis, strict=True) if c]

    def agrees(n: int) -> bool:
        values = [column(n) for _, column in terms]
        if None in values:
            return False
        return target(n) == sum(c * (x or 0) for (c, _), x in zip(terms, values, strict=True))

    run = sum(1 for _ in takewhile(agrees, places[::-1]))
    if not _is_convincing(run - size, max(len(places) - len(window) + length - run, 0), late):
        return None
    return Fit(coefficients, places[-run], run - size)


def _is_convincing(confirmed: int, exceptions: int, late: bool) -> bool:
    return confirmed >= SPARE + exceptions // 2 and (late or exceptions <= _EXCEPTIONS)
