"""Inequalities with log2(x) in them: put a rational bound in its place.

With k = floor_log2(x), the rest log2(x) - k is concave in x/2^k and convex in 2^k/x. So chords in
the first bound it below, and chords in the second above. Both are exact at powers of two.
Beside moments, bounds by the harmonic number serve better.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import pairwise

from combinatorics.exact.logarithms import log2
from combinatorics.language.analysis import primitive
from combinatorics.language.nodes import (
    Node,
    compared,
    replaced,
    substituted,
)
from combinatorics.language.resolving import parsed
from combinatorics.language.writing import written
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.provers.shared.monotonicity import direction
from sequences.guessing import linear_text

_GRID = 2**12  # the logarithms at the ends of a chord are rounded outwards to this


def _by_harmonic(below: bool) -> Node:
    """The integral of 1/t lies between its lower sum and its trapezoids; 1/ln 2 is 1.442695..."""
    text = "1.44269*(harmonic(x - 1) + 1/x - 1)" if below else "1.4427*(harmonic(x) - (1 + 1/x)/2)"
    return parsed(text, "x")


def _by_chords(pieces: int, below: bool) -> Node:
    rounded, ratio = (
        (math.floor, "x/2^floor_log2(x)") if below else (math.ceil, "2^floor_log2(x)/x")
    )
    ends = [1 + Fraction(i, pieces) for i in range(pieces + 1)]
    points = [(t if below else 1 / t, Fraction(rounded(log2(t) * _GRID), _GRID)) for t in ends]
    slopes = [(x, y, (v - y) / (u - x)) for (x, y), (u, v) in pairwise(points)]
    lines = ", ".join(linear_text([(s, ratio), (y - s * x, "")]) for x, y, s in slopes)
    return parsed(f"floor_log2(x) + {('min' if below else 'max') * (pieces > 1)}({lines})", "x")


def _proved(goal: Goal, bounds: Callable[[bool], Node], why: str) -> Outcome:
    claim, steps = goal.claim, []
    for atom in dict.fromkeys(part for part in claim.walk() if primitive(part) == "log2"):
        if not (found := direction(claim, atom, goal.start)) or not found.sign:
            raise Unproved(f"the claim does not rise or fall with {written(atom)}")
        bound = substituted(bounds(found.sign > 0), {"x": atom.args[0]})
        said = written(compared(atom, ">=" if found.sign > 0 else "<=", bound))
        steps.append(Step(f"By {why}, `{said}`."))
        claim = replaced(claim, atom, bound)
    lemma = goal.lemma(claim)
    enough = Step("So it is enough to prove the claim with each logarithm replaced by its bound.")
    return combined(lemma.method, [*steps, enough, lemma])


def prove(goal: Goal) -> Outcome:
    if goal.trees or all(primitive(part) != "log2" for part in goal.claim.walk()):
        raise Unproved("it is no claim on n with a logarithm")
    with suppress(Unproved):
        return _proved(goal, partial(_by_chords, 1), "concavity")
    with suppress(Unproved):
        return _proved(goal, _by_harmonic, "comparing a sum with an integral")
    return _proved(goal, partial(_by_chords, 16), "concavity")
