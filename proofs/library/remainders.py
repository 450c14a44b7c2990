"""What the proofs need about remainders modulo 2^j, and about the distances e_j.

Here e_j is the distance from n to the nearest multiple of 2^j: for n = 11 it is 1, 1, 3 and 5 at
j = 1, 2, 3 and 4. The least Colless value is a sum of these, and they give the optimal splits.
"""

from collections.abc import Iterator

from combinatorics.exact.numbers import series
from combinatorics.indices.partitions import distance
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Hints, Truth, fact, hypothesis
from proofs.python_facts.world import World


@fact()
def remainder_is_below_the_power(w: World, j: int, x: int) -> Truth:
    """If `j >= 0`, then `0 <= x%2^j < 2^j and (0 <= x < 2^j implies x%2^j == x)`."""
    w.assume(j >= 0)
    rest = x % (1 << j)
    return 0 <= rest < 1 << j and (rest == x or not 0 <= x < 1 << j)


@remainder_is_below_the_power.proof(induction="j")
def _(w: World, j: int, x: int) -> Hints:
    yield hypothesis(j - 1, x // 2)


@fact()
def remainders_add(w: World, j: int, x: int, y: int, carry: int) -> Truth:
    """For `j >= 0` and `0 <= carry <= 1`, `(x + y + carry)%2^j` is `x%2^j + y%2^j + carry`, less
    `2^j` if that sum reaches `2^j`."""
    w.assume(j >= 0 and 0 <= carry <= 1)
    power = 1 << j
    both = x % power + y % power + carry
    return (x + y + carry) % power == (both if both < power else both - power)


@remainders_add.proof(induction="j")
def _(w: World, j: int, x: int, y: int, carry: int) -> Hints:
    yield hypothesis(j - 1, x // 2, y // 2, (x % 2 + y % 2 + carry) // 2)


@fact()
def higher_power_leaves_no_remainder(w: World, j: int, k: int) -> Truth:
    """If `0 <= j <= k`, then `2^k%2^j == 0`."""
    w.assume(0 <= j <= k)
    return (1 << k) % (1 << j) == 0


@higher_power_leaves_no_remainder.proof(induction="j")
def _(w: World, j: int, k: int) -> Hints:
    yield hypothesis(j - 1, k - 1)


def _exponents_and_numbers(w: ConcreteWorld) -> Iterator[tuple[int, int]]:
    return ((j, n) for n in range(w.reach + 1) for j in range(1, 13))


@fact(cases=_exponents_and_numbers, scope="values to n = {reach}")
def distance_is_to_the_nearest_multiple(w: World, j: int, n: int) -> Truth:
    """If `j >= 1`, then `distance(j, n) == min(n%2^j, 2^j - n%2^j)`.

    So e_j is the paper's 2^j times the distance from n / 2^j to the nearest integer.
    """
    w.assume(j >= 1)
    return distance(j, n) == min(n % (1 << j), (1 << j) - n % (1 << j))


@distance_is_to_the_nearest_multiple.proof()
def _(w: World, j: int, n: int) -> Hints:
    yield remainder_is_below_the_power(j, n)


@fact()
def distance_splits_over_halves(w: World, j: int, n: int) -> Truth:
    """If `j >= 2`, then `distance(j, n) == distance(j - 1, (n + 1)//2) + distance(j - 1, n//2)`."""
    w.assume(j >= 2)
    return distance(j, n) == distance(j - 1, (n + 1) // 2) + distance(j - 1, n // 2)


@distance_splits_over_halves.proof()
def _(w: World, j: int, n: int) -> Hints:
    yield remainders_add(j - 1, n // 2, 0, n % 2)
    yield remainder_is_below_the_power(j - 1, 0)
    yield remainder_is_below_the_power(j - 1, n // 2)


@fact()
def distances_split_over_halves(w: World, k: int, n: int) -> Truth:
    """If `k >= 1`, then `distances(k, n) == n%2 + distances(k - 1, (n + 1)//2) + distances(k - 1,
    n//2)`."""
    w.assume(k >= 1)
    halves = series(distance, k - 1, (n + 1) // 2) + series(distance, k - 1, n // 2)
    return series(distance, k, n) == n % 2 + halves


@distances_split_over_halves.proof(induction="k")
def _(w: World, k: int, n: int) -> Hints:
    yield hypothesis(k - 1, n)
    yield distance_splits_over_halves(k, n)
    yield remainder_is_below_the_power(k - 1, n // 2)
    yield series(distance, k - 1, n)


def aligned(i: int, a: int, b: int) -> Truth:
    """Whether 2^i divides a or b."""
    return (a % (1 << i) == 0) | (b % (1 << i) == 0)


@fact()
def difference_is_distance_iff_aligned_and_near(w: World, i: int, a: int, b: int) -> Truth:
    """If `i >= 0 and a >= b`, then `a - b == distance(i + 1, a + b) iff (a%2^i == 0 or b%2^i == 0)
    and a - b <= 2^i`."""
    w.assume(i >= 0 and a >= b)
    return (a - b == distance(i + 1, a + b)) == aligned(i, a, b) & (a - b <= 1 << i)


@difference_is_distance_iff_aligned_and_near.proof()
def _(w: World, i: int, a: int, b: int) -> Hints:
    yield from (remainders_add(i + 1, x, a - b, 0) for x in (2 * b, a + b))
    yield from (remainder_is_below_the_power(i + 1, x) for x in (a - b, a + b))
    yield from (remainder_is_below_the_power(i, x) for x in (a, b))
    yield (2 * a) % (1 << (i + 1))
