"""Find a linear dependence among columns of terms, and judge whether it is chance.

Each row is an equation. Which rows to use, and whether it is worth solving, is seen modulo a prime.
The coefficients are then found exactly, and every row is checked exactly. `fit` is given a target
and a basis, and solves from the last rows, since the first terms may be exceptions.
`first_dependence` takes as few columns as will do, and solves from the earliest rows: those that
come later are predictions.

>>> fibonacci = [1, 1, 2, 3, 5, 8, 13, 21]
>>> columns = [fibonacci[i : i + 6] for i in range(3)]
>>> first_dependence(columns, lambda j: columns[j])
Dependence(factors=[-1, -1, 1], predicted=4)
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, nmod, nmod_mat

from combinatorics.algebra.linear_algebra import coordinates, pivots
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import Node, raised
from combinatorics.runtime import budget
from sequences.guessing.formula_parts import sum_of
from sequences.guessing.guesses import SPARE

Key = TypeVar("Key")
PRIME = 2**61 - 1  # it fits a machine word, and all but never divides a determinant by chance
_WINDOW = 130  # terms, among which those to solve with are chosen
_EXCEPTIONS = 4  # first terms that a formula may get wrong
STAGES = (24, 110)  # the most unknowns of a first, quick search, and of a second one
_CAUTION = 4  # times as many rows must be predicted as ever seemed to be, and then were not
_SURPRISE = 16  # bits that the predicted terms must carry, unless they are many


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
    if len(used) < size or not _outweighs(run - size, length - run, late):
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
    if not _outweighs(run - size, max(len(places) - len(window) + length - run, 0), late):
        return None
    return Fit(coefficients, places[-run], run - size)


def _outweighs(confirmed: int, exceptions: int, late: bool) -> bool:
    return confirmed >= SPARE + exceptions // 2 and (late or exceptions <= _EXCEPTIONS)


class Dependence(NamedTuple):
    """The `factors` of the first columns, of which the last is 1. So many rows were not used."""

    factors: list[fmpq]
    predicted: int

    def polynomials(self, unknowns: Sequence[tuple[Key, int]]) -> dict[Key, fmpq_poly]:
        """If each column is a power of a variable times something: the factor of each thing."""
        found = {key: fmpq_poly() for key, _ in unknowns}
        for (key, power), factor in zip(unknowns, self.factors, strict=False):
            found[key] += fmpq_poly([factor]).left_shift(power)
        return found


def rows_for(unknowns: int) -> int:
    """How many equations are looked at modulo the prime."""
    return unknowns + unknowns // 4 + 2 * SPARE


def first_dependence(
    residues: Sequence[Sequence[int | nmod]], exact: Callable[[int], Sequence[fmpq | int]]
) -> Dependence | None:
    """`residues` has the first rows of each column, and `exact` gives all rows of one."""
    budget.check()
    if len(residues) < 2:
        return None
    independent = pivots(nmod_mat([*map(list, residues)], PRIME).transpose())
    size = sum(i == j for i, j in enumerate(independent))
    if size in (0, len(residues)):
        return None
    used = pivots(nmod_mat([*map(list, residues[:size])], PRIME))
    if len(residues[0]) - used[-1] - 1 < SPARE:
        return None
    *columns, last = (list(exact(j)) for j in range(size + 1))
    predicted = len(last) - used[-1] - 1
    # Rows that were passed over also seemed predicted, until a later one brought something new.
    false_hope = max((later - earlier - 1 for earlier, later in pairwise(used)), default=0)
    if predicted < _CAUTION * false_hope:
        return None
    factors = coordinates([last[i] for i in used], [[x[i] for i in used] for x in columns])
    if factors is None:  # the prime divides a denominator
        return None
    if (fmpq_mat([factors]) * fmpq_mat(columns)).entries() != last:
        return None
    return Dependence([*(-x for x in factors), fmpq(1)], predicted)


def is_convincing(terms: Sequence[Rational], predicted: int) -> bool:
    """Whether it can hardly be chance that a formula predicts so many of the last terms.

    A few more zeros, or a few more steps of a staircase, are no surprise.
    """
    used = len(terms) - predicted
    if predicted < max(SPARE, used // 4):
        return False
    steps = [later - earlier for earlier, later in pairwise(terms)]
    return predicted >= 2 * used or min(_bits(x, predicted) for x in (terms, steps)) >= _SURPRISE


def _bits(terms: Sequence[Rational], last: int) -> float:
    """The information in the last terms: a new value by its length, another by its rarity."""
    times = Counter(terms)
    return sum(
        math.log2(len(terms) / times[x]) if times[x] > 1 else x.numerator.bit_length() + 2
        for x in terms[-last:]
    )
