"""Which states a tally may drop. Each rule is read off the definitions, and holds for all n.

For example, `height(T) = 1 + max(height(L), height(R))` never falls when the height of a subtree
rises. So the least height for n leaves follows from the least heights for fewer leaves, and all
other states can go.

Dropping a state must change neither the answer nor whether there is one. So each rule also asks
`domains` whether a formula could be undefined just on the trees that it drops.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from combinatorics.counting.tallies.tally import Best
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import SIZES, TWINS, A, B, Fold, N, carried, reading, readings
from combinatorics.indices.invariants import invariants, ranges_at_a_split
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import (
    Arithmetic,
    Assumptions,
    Call,
    Constant,
    Interval,
    Node,
    NumberSet,
    Trend,
    Variable,
    affine,
    bounds,
    compared,
    compiled,
    covers,
    is_defined,
    joined,
    number_set,
    polynomial,
    trend,
)

Folds = tuple[Fold, ...]
Numbers = Mapping[str, Number]


def read_in(*nodes: Node) -> list[Fold]:
    return list(dict.fromkeys(fold for fold, _ in readings(*nodes)))


@lru_cache(maxsize=256)
def _at_a_split(folds: Folds) -> Assumptions:
    """What the rules may assume. The set of each fold holds its leaf, and passes upwards."""
    ranges = ranges_at_a_split(invariants(folds))
    of_folds = {fold: NumberSet.of(fold.leaf) for fold in folds}
    while True:
        sets: dict[Node, NumberSet] = dict.fromkeys((A, B, N, TWINS), NumberSet.WHOLE)
        sets |= {reading(fold, tree): of_folds[fold] for fold in folds for tree in SIZES}
        known = Assumptions(ranges, sets)
        wider = {fold: max(of_folds[fold], number_set(fold.join, known)) for fold in folds}
        if wider == of_folds:
            return known
        of_folds = wider


def _at_the_root(folds: Folds, values: Mapping[Node, Number]) -> Assumptions:
    """What a question may assume, where some formulas have these values."""
    ranges: dict[Node, Interval] = {SIZE: (1, math.inf)}
    ranges |= {node: (x, x) for node, x in values.items() if isinstance(x, int | Fraction)}
    sets = {SIZE: NumberSet.WHOLE, **{node: NumberSet.of(x) for node, x in values.items()}}
    below = _at_a_split(folds)
    for fold in folds:
        ranges[reading(fold, TREE)] = below.ranges[reading(fold, "T")]
        sets[reading(fold, TREE)] = below.sets[reading(fold, "T")]
    return Assumptions(ranges, sets)


@lru_cache(maxsize=1024)
def is_total(fold: Fold) -> bool:
    """Whether a carried fold is sure to have a value on every tree."""
    if fold.is_built_in:
        return True
    folds = carried([fold])
    return all(x.is_built_in or is_defined(x.join, _at_a_split(folds)) for x in folds)


@lru_cache(maxsize=1024)
def _is_defined_for_every_n(node: Node, varying: tuple[Node, ...] | None) -> bool:
    """It has parameters of any size. They are taken to be rational, which the caller checks."""
    known = _at_the_root(carried(read_in(node)), {})
    parameters: dict[Node, NumberSet] = {
        Variable(name): NumberSet.RATIONAL for name in node.names - {TREE}
    }
    return is_defined(node, known._replace(sets={**parameters, **known.sets}), varying)


def _is_defined_here(node: Node, numbers: Numbers, varying: tuple[Node, ...] | None = None) -> bool:
    """`domains.is_defined` for a formula of the tree, with the help of the numbers in it."""
    is_rational = all(isinstance(x, int | Fraction) for x in numbers.values())
    if is_rational and _is_defined_for_every_n(node, varying):
        return True
    values: dict[Node, Number] = {}
    for part in _parts_without_the_tree(node, numbers):
        try:
            values[part] = _code(part)(dict(numbers))
        except LimitError:
            return False
        except InputError:
            continue  # it may stand in a branch that is never taken
    return is_defined(node, _at_the_root(carried(read_in(node)), values), varying)


_code = lru_cache(maxsize=1024)(compiled)


def _parts_without_the_tree(node: Node, names: Collection[str]) -> Iterable[Node]:
    if node.names <= set(names):
        return [] if isinstance(node, Constant) else [node]
    return [] if node.bound else [x for y in node.args for x in _parts_without_the_tree(y, names)]


def has_value_on_every_tree(node: Node, numbers: Numbers) -> bool:
    """Whether a formula of the tree, and each fold that it reads, is sure to be defined."""
    return all(map(is_total, read_in(node))) and _is_defined_here(node, numbers)


def is_unread(fold: Fold, folds: Folds) -> bool:
    """Whether no other rule looks at it."""
    return fold not in read_in(*(other.join for other in folds if other is not fold))


@lru_cache(maxsize=256)
def _rises(fold: Fold, sign: int, folds: Folds) -> Trend | None:
    """Whether a better value on a subtree makes this fold better, and changes nothing else.

    Improving both subtrees may make them twins, so that must do no harm.
    """
    known, others = _at_a_split(folds), [other for other in folds if other is not fold]
    if not is_unread(fold, folds) or any(TWINS.name in other.join.names for other in others):
        return None
    atoms = TWINS, reading(fold, "L"), reading(fold, "R")
    if not fold.is_built_in and not is_defined(fold.join, known, atoms):
        return None
    twins, *sides = (trend(fold.join, atom, known.ranges) for atom in atoms)
    if twins is None or twins.sign == sign or not all(side and side.sign >= 0 for side in sides):
        return None
    return Trend(1, all(side == Trend(1, True) for side in sides))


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
    numbers, found = dict(given), []
    ranges = _at_the_root(folds, {Variable(name): x for name, x in given}).ranges
    for fold in (fold for fold in read_in(objective) if fold not in read_in(*others)):
        atom = reading(fold, TREE)
        outer = trend(objective, atom, ranges)
        if outer and outer.sign and (inner := _rises(fold, sign * outer.sign, folds)):
            if _is_defined_here(objective, numbers, (atom,)):
                found.append(Best(fold, sign * outer.sign, inner.strict and outer.strict))
    best = max(found, key=lambda x: (x.strict, _spread(x.fold)), default=None)
    if best and len(folds) == 2 and not read_in(*others):
        return _on_the_hull(best, folds, objective, sign, numbers) or best
    return best


_SPREADS = {"/": 10, "*": 3, "+": 2}


def _spread(fold: Fold) -> int:
    """Larger for a fold that is likely to take more values, and so gains more from pruning."""
    parts = [part for part in fold.join.walk() if not isinstance(part, Call)]
    return sum(_SPREADS.get(x.sign, 1) if isinstance(x, Arithmetic) else 1 for x in parts)


def _on_the_hull(
    best: Best, folds: Folds, objective: Node, sign: int, numbers: Numbers
) -> Best | None:
    """Affine rules take hulls to hulls, and a concave objective is least at a corner."""
    (other,) = (fold for fold in folds if fold is not best.fold)
    known = _at_a_split(folds)
    if known.sets[reading(other, "T")] == NumberSet.REAL:  # a slope would divide by a logarithm
        return None
    sides = [reading(fold, side) for side in "LR" for fold in folds]
    alike = True
    for fold in folds:
        rule = affine(fold.join, sides)
        if not rule or any(x.names - {"a", "b", "n"} for x in (rule.rest, *rule.factors.values())):
            return None
        alike &= all(rule.factors.get(i) == rule.factors.get(i + 2) for i in (0, 1))
    form = polynomial(objective, [reading(other, TREE), reading(best.fold, TREE)])
    if not form or set(form) - {(), (0,), (1,), (0, 0)}:
        return None
    curvature = sign * _code(form.get((0, 0), Constant(0)))(dict(numbers))
    if curvature > 0:
        return None
    moves = (trend(other.join, reading(other, side), known.ranges) for side in "LR")
    strict = best.strict and curvature < 0 and all(move and move.strict for move in moves)
    return best._replace(strict=strict, against=other, alike=alike)


@lru_cache(maxsize=256)
def hereditary(folds: Folds, conditions: tuple[Node, ...]) -> Node:
    """What every subtree T must meet: where a condition needs x != 0, and 0 passes upwards."""
    tests = []
    ranges = dict(_at_a_split(folds).ranges)
    zero: Interval = (0, 0)
    for condition in conditions:
        for fold in read_in(condition):
            above = (bounds(fold.join, ranges | {reading(fold, side): zero}) for side in "LR")
            if bounds(condition, {reading(fold, TREE): zero}) == zero and set(above) == {zero}:
                tests.append(compared(reading(fold, "T"), "!=", Constant(0)))
    return joined("and", dict.fromkeys(tests))


@lru_cache(maxsize=256)
def _only_grows(fold: Fold, folds: Folds) -> bool:
    ranges = _at_a_split(folds).ranges
    return all(covers(fold.join, reading(fold, side), ranges) for side in "LR")


def cap(folds: Folds, limited: Iterable[tuple[Node, str, Number]]) -> tuple[Fold | None, int]:
    """A fold that is at least its value on each subtree, with a bound that it must not pass."""
    for side, sign, value in limited:
        if isinstance(fold := side.function, Fold) and sign in ("<", "<=", "=="):
            if _only_grows(fold, folds):
                return fold, math.ceil(value)
    return None, 0
