"""The distribution of a sum of tolls that are linear in a and b, by values at roots of unity.

The polynomial P_n, with the weight of each value as a coefficient, is a sum of products P_a P_b.
At a root of unity modulo a prime these are products of machine words, so a size costs one pass
over an array. A discrete Fourier transform gives the coefficients modulo that prime, and the
Chinese remainder theorem gives them whole. One table serves all sizes up to its last.

>>> from combinatorics.indices.table import built_in
>>> rows = by_residues(built_in("colless"), SHAPES, 40, None, False)
>>> rows.state[built_in("colless")].tolist()[-2:], rows.weights.tolist()[-2:]
([738, 741], [1, 1])
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpz

from combinatorics.counting.models import SHAPES, UNIFORM, YULE, Model
from combinatorics.counting.optima.extremes import all_splits
from combinatorics.counting.pace import Inapplicable, out_of_reach, seconds_allowed
from combinatorics.counting.states import Rows
from combinatorics.exact.columns import Array, NumberColumn
from combinatorics.exact.numbers import brief
from combinatorics.indices.fold import GREATEST, LEAST, Fold, State, toll_at
from combinatorics.language import degree
from combinatorics.runtime import budget, limits, progress

_FROM = 26  # leaves, below which a tally is as quick
# The work grows as n^2 times the points, and each prime must be 1 modulo their number.
_MOST_LEAVES, _MOST_POINTS = 2000, 200_000
_SMALL_TABLE = 2**25  # bytes, up to which all sizes are kept even if only one was asked for
_PRODUCTS_A_SECOND = 5 * 10**8  # an estimate, to refuse a table before it is begun


class _LinearToll(NamedTuple):
    """The toll unit * (of_a * a + of_b * b) + constant, with coprime of_a and of_b."""

    of_a: int
    of_b: int
    unit: int
    constant: int


@lru_cache(maxsize=64)
def _linear(fold: Fold) -> _LinearToll | None:
    if not fold.toll_node or degree(fold.toll_node) != 1:
        return None
    x, y, z = (toll_at(fold, a, b) for a, b in ((1, 1), (2, 1), (2, 2)))
    if not (isinstance(x, int) and isinstance(y, int) and isinstance(z, int)) or x == y == z:
        return None
    of_a, of_b = y - x, z - y
    unit = math.gcd(of_a, of_b)
    if (of_a, of_b) < (0, 0):  # so that an index and its multiples share a table
        unit = -unit
    return _LinearToll(of_a // unit, of_b // unit, unit, x - of_a - of_b)


def _exponents(fold: Fold, toll: _LinearToll, n: int) -> range:
    """The range of the sums of of_a * a + of_b * b over the trees with n leaves."""
    ends = (all_splits(fold, sign).value(n) for sign in (LEAST, GREATEST))
    low, high = sorted((end - toll.constant * (n - 1)) // toll.unit for end in ends)
    return range(low, high + 1)


_tables: dict[tuple[int, int, Model], "_ResidueTable"] = {}


def by_residues(fold: Fold, model: Model, n: int, cap: int | None, is_one_of_many: bool) -> Rows:
    """All values with their weights; `Inapplicable` where a tally is likely to be quicker.

    That is so if only a few values, up to `cap`, are wanted. If this `is_one_of_many` sizes, the
    table is made for later ones too.
    """
    if model not in (SHAPES, UNIFORM, YULE) or not (toll := _linear(fold)):
        raise Inapplicable
    key = toll.of_a, toll.of_b, model
    table = _tables.get(key)
    if table is None or n not in table.sizes:
        if n < _FROM:
            raise Inapplicable
        if cap is not None and n <= _MOST_LEAVES:
            least, greatest = (all_splits(fold, sign).value(n) for sign in (LEAST, GREATEST))
            if 8 * (cap - least) < greatest - least:
                raise Inapplicable
        _refuse_beyond_reach(fold, toll, model, n)
        goes_on = table is not None and is_one_of_many and 0 <= n - table.sizes.stop < 3
        last = n * 6 // 5 if goes_on and _is_in_reach(fold, toll, model, n * 6 // 5) else n
        table = _new_table(fold, toll, model, range(n, last + 1), is_one_of_many)
        _tables.pop(key, None)
        _tables[key] = table
        if len(_tables) > 8 or sum(x.bytes for x in _tables.values()) > 8 * _SMALL_TABLE:
            _tables.clear()
            _tables[key] = table
    exponents = _exponents(fold, toll, n)
    weights = table.coefficients(n, exponents)
    found = np.flatnonzero(weights)
    values = NumberColumn.of(found + exponents.start) * toll.unit + toll.constant * (n - 1)
    return Rows(State({fold: values}), len(found), weights[found])


def _is_in_reach(fold: Fold, toll: _LinearToll, model: Model, n: int) -> bool:
    if n > _MOST_LEAVES:
        return False
    exponents = _exponents(fold, toll, n)
    points = exponents.stop - exponents.start
    products = _primes_needed(model, n) * points * n * n // 4
    fits_memory = 8 * 3 * points * n <= limits.memory().most
    is_quick = products <= _PRODUCTS_A_SECOND * max(seconds_allowed(), 1)
    return points <= _MOST_POINTS and fits_memory and is_quick


def _refuse_beyond_reach(fold: Fold, toll: _LinearToll, model: Model, n: int) -> None:
    if _is_in_reach(fold, toll, model, n):
        return
    reach = _FROM
    while reach < n and _is_in_reach(fold, toll, model, further := reach + reach // 16):
        reach = further
    subject = f"cannot find the distribution of {fold.name} for {brief(n)} leaves"
    raise out_of_reach(limits.SECONDS, subject, reach)


def _primes_needed(model: Model, n: int) -> int:
    return model.total(n).bit_length() // 27 + 1


def _new_table(
    fold: Fold, toll: _LinearToll, model: Model, sizes: range, keeps_all: bool
) -> "_ResidueTable":
    """A table for the first of these sizes; and for all others up to the last, if there is room."""
    ranges = (_exponents(fold, toll, m) for m in range(1, sizes.stop))
    points = max(x.stop - x.start for x in ranges)
    each = 4 * _primes_needed(model, sizes[-1]) * points
    room = limits.memory().most // 4 if keeps_all else _SMALL_TABLE
    if each * sizes[-1] <= room:
        return _ResidueTable(toll, model, range(1, sizes.stop), points)
    return _ResidueTable(toll, model, sizes[: max(room // each, 1) if keeps_all else 1], points)


class _ResidueTable:
    """For each prime in turn, P_n at the powers of a root of unity, for each n in `sizes`."""

    def __init__(self, toll: _LinearToll, model: Model, sizes: range, points: int) -> None:
        self._model, self.sizes = model, sizes
        self._residues: list[tuple[_PrimeField, Array]] = []
        self.coefficients = lru_cache(maxsize=2)(self._coefficients)
        last, modulus = sizes[-1], 1
        total = model.total(last)
        for field in _fields(_three_factors(points), last):
            progress.report("finding a distribution", modulus.bit_length(), total.bit_length())
            values = _at_the_roots(toll, model, last, field)
            self._residues.append((field, values[sizes.start :].astype(np.int32)))
            if (modulus := modulus * field.prime) > total:
                break
        else:
            raise Inapplicable  # the primes ran out
        self.bytes = sum(values.nbytes for _, values in self._residues)

    def _coefficients(self, n: int, exponents: range) -> Array:
        total, modulus = self._model.total(n), 1
        primes, residues = [], []
        for field, values in self._residues:
            scale = total if self._model == YULE else 1  # the table holds probabilities
            found = field.coefficients(values[n - self.sizes.start], scale)
            residues.append(found[np.arange(exponents.start, exponents.stop) % field.order])
            primes.append(field.prime)
            if (modulus := modulus * field.prime) > total:
                break
        weights = _by_chinese_remainders(residues, primes)
        assert weights.sum() == total, "the weights of a distribution must add up to their total"
        return weights


def _three_factors(least: int) -> tuple[int, int, int]:
    """Three numbers near the cube root of `least`, whose product is that or a little more."""
    root = 1
    while root**3 < least:
        root += 1
    near = range(max(root - 3, 1), root + 3)
    return min(((r, s, -(-least // (r * s))) for r in near for s in near), key=math.prod)


def _reduced(values: Array, prime: int) -> Array:
    return np.asarray(values - values // prime * prime)  # quicker than %


class _PrimeField:
    """The whole numbers modulo a `prime`, with the `powers` of a root of unity of some `order`."""

    def __init__(self, prime: int, root: int, factors: Sequence[int]) -> None:
        self.prime, self._factors, self.order = prime, factors, math.prod(factors)
        powers = np.ones(1, dtype=np.int64)
        while len(powers) < self.order:
            powers = np.append(powers, _reduced(powers * pow(root, len(powers), prime), prime))
        self.powers = powers[: self.order]

    @cached_property
    def _stages(self) -> list[tuple[Array, Array]]:
        """For each factor of the order: a short transform, and the powers that follow it."""
        stages, length = [], self.order
        for factor in self._factors:
            short, rest = np.arange(factor), np.arange(length // factor)
            matrix = -np.outer(short, short) * (self.order // factor)
            turns = -np.outer(short, rest) * (self.order // length)
            stages.append((self.powers[matrix % self.order], self.powers[turns % self.order]))
            length //= factor
        return stages

    def coefficients(self, values: Array, scale: int) -> Array:
        """The inverse Fourier transform, times `scale`, by Cooley and Tukey's method."""
        values = values.astype(np.int64)
        for matrix, turns in self._stages:
            blocks = values.reshape(-1, *turns.shape)
            if turns.shape[1] == 1:
                values = _reduced(np.einsum("ij,kj->ik", blocks[:, :, 0], matrix), self.prime)
            else:
                values = _reduced(np.einsum("kj,ijl->ikl", matrix, blocks), self.prime)
                values = _reduced(values * turns, self.prime)
        factor = scale * pow(self.order, -1, self.prime) % self.prime
        return _reduced(values.reshape(self._factors).T.ravel() * factor, self.prime)


def _fields(factors: Sequence[int], leaves: int) -> Iterator[_PrimeField]:
    """Their primes are so small that a sum over splits, or in a transform, fits a word."""
    order = math.prod(factors)
    divisors = [order // int(factor) for factor, _ in fmpz(order).factor()]
    top = math.isqrt(2**63 // (max(leaves // 2, *factors) + 2))
    for prime in range(top - (top - 1) % order, 2**16, -order):
        if fmpz(prime).is_prime():
            roots = (pow(base, (prime - 1) // order, prime) for base in range(2, prime))
            root = next(x for x in roots if all(pow(x, d, prime) != 1 for d in divisors))
            yield _PrimeField(prime, root, factors)


def _at_the_roots(toll: _LinearToll, model: Model, n: int, field: _PrimeField) -> Array:
    """Row m holds P_m at each power of the root. Under the Yule model P_m has probabilities."""
    prime, count = field.prime, field.order
    points = np.arange(count)
    steps = field.powers[points * np.array([[toll.of_a % count], [toll.of_b % count]]) % count]
    values = np.ones((n + 1, count), dtype=np.int64)
    larger = np.empty((n, count), dtype=np.int64)  # P_m x^(of_a * m)
    smaller = np.empty((n // 2 + 1, count), dtype=np.int64)  # P_m x^(of_b * m)
    shifts, doubled, on_equal_split = steps, 2 * points % count, {}
    for m in range(1, n):
        budget.check()
        larger[m] = _reduced(values[m] * shifts[0], prime)
        if 2 * m <= n:
            smaller[m] = _reduced(values[m] * shifts[1], prime)
            ordered = larger[m] * smaller[m]
            if model == SHAPES:  # P_m(x^2) counts the pairs of equal subtrees
                ordered += _reduced(shifts[0] * shifts[1], prime) * values[m][doubled]
            on_equal_split[2 * m] = _reduced(ordered, prime)
        else:
            shifts, steps = shifts[:1], steps[:1]
        shifts = _reduced(shifts * steps, prime)
        below = m // 2  # the unequal splits of m + 1
        apart = np.einsum("ij,ij->j", larger[m : m - below : -1], smaller[1 : below + 1])
        twice = 2 * _reduced(apart, prime) + on_equal_split.pop(m + 1, 0)
        divisor = {SHAPES: 2, UNIFORM: 1, YULE: m}[model]
        values[m + 1] = _reduced(twice * pow(divisor, -1, prime), prime)
    return values


def _by_chinese_remainders(residues: Sequence[Array], primes: Sequence[int]) -> Array:
    """Python's integers with these residues. Garner's method finds their digits in words first."""
    digits: list[Array] = []
    for rest, prime in zip(residues, primes, strict=True):
        for digit, base in zip(digits, primes, strict=False):
            rest = _reduced((rest - digit) * pow(base, -1, prime), prime)
        digits.append(rest)
    numbers = None
    for i in reversed(range(0, len(digits), 2)):  # two digits still fit a word
        pair = digits[i] + digits[i + 1] * primes[i] if i + 1 < len(digits) else digits[i]
        low = pair.astype(object)
        numbers = low if numbers is None else numbers * (primes[i] * primes[i + 1]) + low
    assert numbers is not None
    return numbers
