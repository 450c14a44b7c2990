"""The distribution of a sum of tolls that are linear in a and b, by values at roots of unity.

The polynomial P_n, with the weight of each value as a coefficient, is a sum of products P_a P_b.
At a root of unity modulo a prime these are products of words, so a size costs one pass over an
array. A discrete Fourier transform gives the coefficients modulo that prime, and the Chinese
remainder theorem gives them whole.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from flint import fmpz

from combinatorics import progress
from combinatorics.counting.columns import Rows
from combinatorics.counting.extremes import all_splits
from combinatorics.counting.models import SHAPES, UNIFORM, YULE, Model
from combinatorics.counting.pace import Inapplicable
from combinatorics.exact.lanes import Array, Lanes, objects
from combinatorics.exact.numbers import whole
from combinatorics.indices.fold import GREATEST, LEAST, Fold, State, toll_at
from combinatorics.language.analysis import degree

_FROM, _MOST_POINTS = 40, 60000


def by_residues(fold: Fold, model: Model, n: int) -> Rows:
    if n < _FROM or model not in (SHAPES, UNIFORM, YULE) or not fold.toll_node:
        raise Inapplicable
    if degree(fold.toll_node) != 1:
        raise Inapplicable
    x, y, z = (toll_at(fold, a, b) for a, b in ((1, 1), (2, 1), (2, 2)))
    if not (isinstance(x, int) and isinstance(y, int) and isinstance(z, int)) or x == y == z:
        raise Inapplicable
    unit = math.gcd(y - x, z - y)
    least, greatest = (whole(all_splits(fold, sign).value(n), "") for sign in (LEAST, GREATEST))
    constant = (x - (y - x) - (z - y)) * (n - 1)
    if (greatest - least) // unit >= _MOST_POINTS:
        raise Inapplicable
    unit *= -1 if (y - x, z - y) < (0, 0) else 1  # so that an index and its multiples share work
    low, high = sorted((end - constant) // unit for end in (least, greatest))
    weights = _coefficients((y - x) // unit, (z - y) // unit, model, n, low, high)
    found = np.flatnonzero(weights != 0)
    return Rows(State({fold: Lanes.of(found + low) * unit + constant}), len(found), weights[found])


@lru_cache(maxsize=32)
def _coefficients(of_a: int, of_b: int, model: Model, n: int, low: int, high: int) -> Array:
    """The weights of the values low..high, for the toll of_a * a + of_b * b."""
    side = math.isqrt(high - low) + 1
    total, modulus, found = model.total(n), 1, objects([0] * (high - low + 1))
    for prime, root in _fields(side * side, max(side, n)):
        progress.report("finding a distribution", modulus.bit_length(), total.bit_length())
        powers = _powers(root, side * side, prime)
        values = _at_the_roots(of_a, of_b, model, n, powers, prime)
        residues = _transformed(values, powers, side, prime)[np.arange(low, high + 1) % side**2]
        steps = (residues - (found % prime).astype(np.int64)) * pow(modulus, -1, prime) % prime
        found, modulus = found + steps.astype(object) * modulus, modulus * prime
        if modulus > total:
            break
    if found.sum() != total:
        raise Inapplicable  # the primes ran out
    return found


def _fields(order: int, terms: int) -> Iterator[tuple[int, int]]:
    """Primes, each with a root of unity of this order. So many products add up within a word."""
    divisors = [order // int(factor) for factor, _ in fmpz(order).factor()]
    top = math.isqrt(2**63 // (terms + 1))
    for prime in range(top - (top - 1) % order, 2**16, -order):
        if fmpz(prime).is_prime():
            roots = (pow(base, (prime - 1) // order, prime) for base in range(2, prime))
            yield prime, next(x for x in roots if all(pow(x, d, prime) != 1 for d in divisors))


def _reduced(values: Array, prime: int) -> Array:
    return np.asarray(values - values // prime * prime)  # quicker than %


def _powers(root: int, count: int, prime: int) -> Array:
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.append(powers, _reduced(powers * pow(root, len(powers), prime), prime))
    return powers[:count]


def _at_the_roots(of_a: int, of_b: int, model: Model, n: int, powers: Array, prime: int) -> Array:
    """P_n at each power of the root. Under the Yule model the steps keep probabilities."""
    count = len(powers)
    points = np.arange(count)
    steps = powers[points * np.array([[of_a % count], [of_b % count]]) % count]
    plain, shifts = np.ones((n + 1, count), dtype=np.int64), steps
    larger, smaller = (
        np.empty((n, count), dtype=np.int64),
        np.empty((n // 2 + 1, count), dtype=np.int64),
    )
    doubled, twins = 2 * points % count, {}
    for m in range(1, n):
        larger[m] = _reduced(plain[m] * shifts[0], prime)
        if 2 * m <= n:
            smaller[m] = _reduced(plain[m] * shifts[1], prime)
            second = plain[m][doubled] if model == SHAPES else 0
            both = _reduced(shifts[0] * shifts[1], prime)
            twins[2 * m] = _reduced(larger[m] * smaller[m] + both * second, prime)
        shifts = _reduced(shifts * steps, prime)
        below = m // 2  # the unequal splits of m + 1
        apart = np.einsum("ij,ij->j", larger[m : m - below : -1], smaller[1 : below + 1])
        twice = 2 * _reduced(apart, prime) + twins.pop(m + 1, 0)
        divisor = {SHAPES: 2, YULE: m}.get(model, 1)
        plain[m + 1] = _reduced(twice * pow(divisor, -1, prime), prime)
    return _reduced(plain[n] * (model.total(n) % prime if model == YULE else 1), prime)


def _transformed(values: Array, powers: Array, side: int, prime: int) -> Array:
    """The inverse transform of length side^2, as two of length `side`."""
    count, exponents = side * side, np.outer(np.arange(side), np.arange(side))
    short, turns = powers[-exponents * side % count], powers[-exponents % count]
    turned = _reduced(_reduced(short @ values.reshape(side, side), prime) * turns, prime)
    return _reduced(_reduced(turned @ short, prime).T.ravel() * pow(count, -1, prime), prime)
