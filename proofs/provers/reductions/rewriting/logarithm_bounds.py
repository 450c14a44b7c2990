"""Inequalities with log2(x) in them: put a rational bound in its place.

With k = floor_log2(x), the rest log2(x) - k is concave in x/2^k and convex in 2^k/x. So chords in
the first bound it below, and chords in the second above. Both are exact at powers of two. For
example, `log2(n) <= floor_log2(n) + 2 - 2*2^floor_log2(n)/n`, and `n` times that is the least
Sackin index. Beside moments, bounds by the harmonic number serve better.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise

from combinatorics.exact.logarithms import log2
from combinatorics.language import (
    FUNCTIONS,
    Node,
    call,
    compared,
    linear_combination,
    primitive,
    replaced,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import Rule
from proofs.provers.shared.monotonicity import MONOTONICITY, direction
from proofs.provers.shared.tree_formulas import template

CHORDS = Rule(
    "chords of the logarithm",
    "For a whole `x >= 1` with `k == floor_log2(x)`, the rest `log2(x) - k` is concave in `x/2^k` "
    "and convex in `2^k/x`. So it lies above its chords in the first, and below those in the "
    "second.",
)
INTEGRAL = Rule(
    "logarithms and harmonic numbers",
    "For a whole `x >= 1`, the integral of `1/t` from 1 to `x` lies between its lower sum and the "
    "sum of its trapezoids. `log2(x)` is that integral times a constant between 1.44269 and "
    "1.4427.",
)
_GRID = 2**12  # the logarithms at the ends of a chord are rounded outwards to this


def by_harmonic(below: bool) -> Node:
    """A bound on log2(x) for whole x >= 1."""
    if below:
        return template("1.44269*(harmonic(x - 1) + 1/x - 1)")
    return template("1.4427*(harmonic(x) - (1 + 1/x)/2)")


def by_chords(pieces: int, below: bool) -> Node:
    """A bound on log2(x) for whole x >= 1, from so many chords between two powers of two."""
    rounded = math.floor if below else math.ceil
    ratio = template("x/2^floor_log2(x)" if below else "2^floor_log2(x)/x")
    ends = [1 + Fraction(i, pieces) for i in range(pieces + 1)]
    points = [(t if below else 1 / t, Fraction(rounded(log2(t) * _GRID), _GRID)) for t in ends]
    lines = []
    for (x, y), (next_x, next_y) in pairwise(points):
        slope = (next_y - y) / (next_x - x)
        lines.append(linear_combination([(slope, ratio), (y - slope * x, None)]))
    rest = call(FUNCTIONS["min" if below else "max"], *lines) if pieces > 1 else lines[0]
    return template("floor_log2(x)") + rest


def _logarithms(claim: Node) -> list[Node]:
    return list(dict.fromkeys(part for part in claim.walk() if primitive(part) == "log2"))


def _with_bounds(goal: Goal, bounds: Callable[[bool], Node], rule: Rule) -> Outcome:
    claim, steps = goal.claim, []
    for logarithm in _logarithms(claim):
        if not (found := direction(claim, logarithm, goal.start)) or not found.sign:
            raise Unproved(f"the claim does not rise or fall with {written(logarithm)}")
        bound = substituted(bounds(found.sign > 0), {"x": logarithm.args[0]})
        inequality = compared(logarithm, ">=" if found.sign > 0 else "<=", bound)
        steps.append(Step(f"We have `{written(inequality)}`.", rule))
        claim = replaced(claim, logarithm, bound)
    proof = goal.lemma(claim)
    enough = f"So it is enough to prove `{goal.text}` with each logarithm replaced by its bound."
    return combined(proof.methods, [*steps, Step(enough, MONOTONICITY), proof])


def prove(goal: Goal) -> Outcome:
    if goal.trees or not _logarithms(goal.claim):
        raise Unproved("it is no claim on n with a logarithm")
    ways: list[tuple[Callable[[bool], Node], Rule]] = [
        (partial(by_chords, 1), CHORDS),
        (by_harmonic, INTEGRAL),
        (partial(by_chords, 16), CHORDS),
    ]
    if FUNCTIONS["harmonic"] in goal.claim.functions():
        ways.sort(key=lambda way: way[1] is not INTEGRAL)
    for bounds, rule in ways:
        try:
            return _with_bounds(goal, bounds, rule)
        except Unproved:
            continue
    raise Unproved("no rational bound on its logarithms is good enough")
