"""The echelon tree alone maximises stairs2, a result that the paper cites.

Let F(n) be the sum of b/a over the splits of the echelon tree. Any other split (a, b) loses:
F(a) + F(b) + b/a < F(a + b). To see it, take the leading power of two p off a, and compare with
the split (a - p, b), or with (a - p, b - p) if b >= p.
"""

from combinatorics.exact.numbers import ceil_log2, divide
from combinatorics.trees.special import echelon_split
from combinatorics.trees.tree import Tree
from proofs.python_facts.proposition import Hints, Let, Truth, Value, fact, hypothesis
from proofs.python_facts.world import World


def _over(x: Value, y: Value) -> Value:
    return divide(x, y)


def _sum(w: World, n: int) -> Value:
    return w.stairs2.tolls(w.echelon(n))


@fact()
def fully_balanced_has_ratio_one_throughout(w: World, k: int) -> Truth:
    """If `k >= 0`, then `ratios(echelon(2^k)) == 2^k - 1`."""
    w.assume(k >= 0)
    return _sum(w, 1 << k) == (1 << k) - 1


@fully_balanced_has_ratio_one_throughout.proof(induction="k")
def _(w: World, k: int) -> Hints:
    yield hypothesis(k - 1)


@fact()
def ratios_of_echelon_shed_a_power(w: World, k: int, r: int) -> Truth:
    """If `k >= 0 and 1 <= r <= 2^k`, then
    `ratios(echelon(2^k + r)) == 2^k - 1 + ratios(echelon(r)) + r/2^k`."""
    w.assume(k >= 0 and 1 <= r <= 1 << k)
    return _sum(w, (1 << k) + r) == (1 << k) - 1 + _sum(w, r) + _over(r, 1 << k)


@ratios_of_echelon_shed_a_power.proof()
def _(w: World, k: int, r: int) -> Hints:
    yield fully_balanced_has_ratio_one_throughout(k)


def _ratio(x: Value, y: Value) -> Value:
    return _over(y, x) if x >= y else _over(x, y)


@fact("z3")
def ratios_gain_while_the_rest_fits(w: World, u: Value, v: Value, z: Value) -> Truth:
    """If `u > 0 and v > 0 and z > 0`, then
    `u/z + v/(z + u) < (u + v)/z + min(u, v)/max(u, v)`."""
    w.assume(u > 0 and v > 0 and z > 0)
    return _over(u, z) + _over(v, z + u) < _over(u + v, z) + _ratio(u, v)


@fact("z3")
def ratios_gain_when_the_rest_overflows(w: World, u: Value, v: Value, z: Value) -> Truth:
    """If `0 < u < z and 0 < v <= z < u + v`, then
    `u/z + v/(z + u) + (u + v - z)/z < 1 + min(u, v)/max(u, v) + (u + v - z)/(2*z)`."""
    w.assume(0 < u < z and 0 < v <= z < u + v)
    before = _over(u, z) + _over(v, z + u) + _over(u + v - z, z)
    return before < 1 + _ratio(u, v) + _over(u + v - z, 2 * z)


@fact("z3")
def ratios_gain_when_both_parts_are_large(w: World, u: Value, v: Value, z: Value) -> Truth:
    """If `0 < v <= u < z`, then `u/z + v/z + (z + v)/(z + u) < 1 + v/u + (u + v)/(2*z)`."""
    w.assume(0 < v <= u < z)
    return _over(u, z) + _over(v, z) + _over(z + v, z + u) < 1 + _over(v, u) + _over(u + v, 2 * z)


def _gain(w: World, a: int, b: int) -> Value:
    return _sum(w, a + b) - _sum(w, a) - _sum(w, b) - _over(b, a)


@fact(cases=lambda w: ((a, b) for a in range(1, 65) for b in range(1, a + 1)), scope="a to 64")
def only_the_echelon_split_maximises_stairs2(w: World, a: int, b: int) -> Truth:
    """For `a >= b >= 1`, `ratios(echelon(a)) + ratios(echelon(b)) + b/a` is at most
    `ratios(echelon(a + b))`, with equality exactly for the echelon split."""
    w.assume(a >= b >= 1)
    return _gain(w, a, b) == 0 if a == echelon_split(a + b)[0] else _gain(w, a, b) > 0


@only_the_echelon_split_maximises_stairs2.proof(induction="a b", opaque_division=True)
def _(w: World, a: int, b: int) -> Hints:
    k = ceil_log2(a + 1) - 1
    p, u = 1 << k, a - (1 << k)
    yield from (Let("k", k), Let("p", p), Let("u", u))
    shed = ratios_of_echelon_shed_a_power
    if u == 0:
        yield from (shed(k, b), fully_balanced_has_ratio_one_throughout(k))
    elif b > p:
        yield from (shed(k, u), shed(k, b - p), shed(k + 1, u + b - p), hypothesis(u, b - p))
        yield ratios_gain_when_both_parts_are_large(u, b - p, p)
    else:
        yield from (shed(k, u), hypothesis(u, b) if u >= b else hypothesis(b, u))
        if u + b <= p:
            yield from (shed(k, u + b), ratios_gain_while_the_rest_fits(u, b, p))
        else:
            yield from (shed(k, u + b - p), shed(k + 1, u + b - p))
            yield ratios_gain_when_the_rest_overflows(u, b, p)


@fact()
def other_trees_have_smaller_ratios_than_echelon(w: World, T: Tree) -> Truth:
    """If `T != echelon(n)`, then `ratios(T) < ratios(echelon(n))`."""
    w.assume(w.echelon(T.leaves) != T)
    return w.stairs2.tolls(T) < _sum(w, T.leaves)


@other_trees_have_smaller_ratios_than_echelon.proof(induction="T", opaque_division=True)
def _(w: World, T: Tree) -> Hints:
    yield from map(hypothesis, T.children)
    yield only_the_echelon_split_maximises_stairs2(*(child.leaves for child in T.children))


@fact()
def only_echelon_maximises_stairs2(w: World, T: Tree) -> Truth:
    """`stairs2(T) == max_stairs2(n) iff T == echelon(n)`."""
    return w.stairs2.maximal(T) == (w.echelon(T.leaves) == T)


@only_echelon_maximises_stairs2.proof()
def _(w: World, T: Tree) -> Hints:
    yield from map(other_trees_have_smaller_ratios_than_echelon, (T, w.stairs2.a_maximum(T.leaves)))
