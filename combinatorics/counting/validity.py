"""Which states a tally may drop. Each rule is read off the definitions, and holds for all n."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from combinatorics.counting.tally import Best
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import (
    TWINS,
    Fold,
    invariants,
    ranges_at_a_split,
    reading,
    readings,
)
from combinatorics.indices.lowering import TREE
from combinatorics.language.analysis import (
    Interval,
    Trend,
    bounds,
    covers,
    polynomial,
    trend,
)
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Constant,
    Node,
    Variable,
    compared,
    joined,
)

Folds = tuple[Fold, ...]
Numbers = Mapping[str, Number]


@lru_cache(maxsize=256)
def _at_a_split(folds: Folds) -> dict[Node, Interval]:
    return ranges_at_a_split(invariants(folds))


def _at_the_root(folds: Folds, numbers: Numbers) -> dict[Node, Interval]:
    known = {Variable(name): (x, x) for name, x in numbers.items() if isinstance(x, int | Fraction)}
    return known | {reading(fold, TREE): x for fold, x in invariants(folds).items()}


def read_in(*nodes: Node) -> list[Fold]:
    return list(dict.fromkeys(fold for fold, _ in readings(*nodes)))


def is_unread(fold: Fold, folds: Folds) -> bool:
    """Whether no other rule looks at it."""
    return fold not in read_in(*(other.join for other in folds if other is not fold))


@lru_cache(maxsize=256)
def _rises(fold: Fold, sign: int, folds: Folds) -> Trend | None:
    """Whether a better value on a subtree makes this fold better, and changes nothing else.

    Improving both subtrees may make them twins, so that must do no harm.
    """
    ranges, others = _at_a_split(folds), [other for other in folds if other is not fold]
    if not is_unread(fold, folds) or any(TWINS.name in other.join.names for other in others):
        return None
    twins, *sides = (
        trend(fold.join, x, ranges) for x in (TWINS, reading(fold, "L"), reading(fold, "R"))
    )
    if twins is None or twins.sign == sign or not all(side and side.sign >= 0 for side in sides):
        return None
    return Trend(1, all(side == (1, True) for side in sides))


def dominance(
    folds: Folds, objective: Node, sign: int, others: Sequence[Node], numbers: Numbers
) -> Best | None:
    """A fold of which only the best value can matter for an optimum of `objective`.

    The formulas `others` must be blind to it.
    """
    given = tuple(item for item in numbers.items() if item[0] in objective.names)
    return _dominance(folds, objective, sign, tuple(others), given)


@lru_cache(maxsize=1024)
def _dominance(
    folds: Folds,
    objective: Node,
    sign: int,
    others: tuple[Node, ...],
    given: tuple[tuple[str, Number], ...],
) -> Best | None:
    numbers = dict(given)
    ranges, found = _at_the_root(folds, numbers), []
    for fold in (fold for fold in read_in(objective) if fold not in read_in(*others)):
        outer = trend(objective, reading(fold, TREE), ranges)
        if outer and outer.sign and (inner := _rises(fold, sign * outer.sign, folds)):
            found.append(Best(fold, sign * outer.sign, inner.strict and outer.strict))
    best = max(found, key=lambda x: (x.strict, _spread(x.fold)), default=None)
    if best and len(folds) == 2 and not read_in(*others):
        return _on_the_hull(best, folds, objective, sign, numbers) or best
    return best


def _spread(fold: Fold) -> int:
    """Larger for a fold that is likely to take more values, and so gains more from pruning."""
    return sum({"/": 10, "+": 2, "*": 3, "call": 0}.get(x.kind, 1) for x in fold.join.walk())


def _on_the_hull(
    best: Best, folds: Folds, objective: Node, sign: int, numbers: Numbers
) -> Best | None:
    """Affine rules take hulls to hulls, and a concave objective is least at a corner."""
    (other,) = (fold for fold in folds if fold is not best.fold)
    sides = [reading(fold, side) for side in "LR" for fold in folds]
    alike = True
    for fold in folds:
        form = polynomial(fold.join, sides)
        if (
            not form
            or max(map(len, form)) > 1
            or any(c.names - {"a", "b", "n"} for c in form.values())
        ):
            return None
        alike &= all(form.get((i,)) == form.get((i + 2,)) for i in (0, 1))
    form = polynomial(objective, [reading(other, TREE), reading(best.fold, TREE)])
    if not form or set(form) - {(), (0,), (1,), (0, 0)}:
        return None
    curvature = sign * compiled(form.get((0, 0), Constant(0)))(dict(numbers))
    if curvature > 0:
        return None
    moves = (trend(other.join, reading(other, side), _at_a_split(folds)) for side in "LR")
    strict = best.strict and curvature < 0 and all(move and move.strict for move in moves)
    return best._replace(strict=strict, against=other, alike=alike)


@lru_cache(maxsize=256)
def hereditary(folds: Folds, conditions: tuple[Node, ...]) -> Node:
    """What every subtree T must meet: where a condition needs x != 0, and 0 passes upwards."""
    tests = []
    for condition in conditions:
        for fold in read_in(condition):
            zero: Interval = (0, 0)
            above = (bounds(fold.join, _at_a_split(folds) | {reading(fold, x): zero}) for x in "LR")
            if bounds(condition, {reading(fold, TREE): zero}) == zero and set(above) == {zero}:
                tests.append(compared(reading(fold, "T"), "!=", Constant(0)))
    return joined("and", dict.fromkeys(tests))


def as_bound(condition: Node) -> tuple[Node, str, Node] | None:
    """A comparison as (a formula of the tree, the sign, a formula without it)."""
    if condition.kind != "compare" or len(condition.words) > 1:
        return None
    (x, y), (sign,) = condition.args, condition.words
    if (TREE in x.names) == (TREE in y.names):
        return None
    return (x, sign, y) if TREE in x.names else (y, sign.translate({60: 62, 62: 60}), x)


@lru_cache(maxsize=256)
def _only_grows(fold: Fold, folds: Folds) -> bool:
    return all(covers(fold.join, reading(fold, side), _at_a_split(folds)) for side in "LR")


def cap(folds: Folds, limited: Iterable[tuple[Node, str, Number]]) -> tuple[Fold | None, int]:
    """A fold that is at least its value on each subtree, with a bound that it must not pass."""
    for side, sign, value in limited:
        if isinstance(fold := side.function, Fold) and sign in ("<", "<=", "=="):
            if _only_grows(fold, folds):
                return fold, math.ceil(value)
    return None, 0
