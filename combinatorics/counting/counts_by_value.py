"""Counts of the trees on which a formula meets a bound, where a plan for each would cost most.

Both cases come up when terms are listed. The entries `count(T for T in shapes(n) if I(T) == k)` of
one row of a triangle are read from one distribution. And a bound on the height alone, as in
`count_min_height`, is answered by one or two coefficients of a series.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from combinatorics.counting.conditions import as_bound
from combinatorics.counting.models import SETS, copies
from combinatorics.errors import InputError
from combinatorics.exact.numbers import divide, is_column, leaf_count
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold
from combinatorics.indices.lowering import SIZE
from combinatorics.language import Code, Node, Variable, compared, compiled, conjuncts, joined

_CAP = Variable("#cap")


class _HeightBound(NamedTuple):
    """A bound on a fold that rises with the height."""

    fold: Fold
    sign: str
    limit: Code


class CountsByValue:
    """(n, *parameters) -> a count of trees, or a column of them; None if it has no quick way."""

    def __init__(
        self, of_set: str, condition: Node, parameters: tuple[str, ...], trust: bool
    ) -> None:
        self._set, self._condition, self._parameters = of_set, condition, parameters
        self._trust = trust
        self.methods: dict[str, None] = {}

    def __call__(self, n: Any, *given: Scalar) -> Scalar | None:
        if is_column(n):
            return None
        is_row = any(map(is_column, given))
        if not is_row and not self._height_bound:
            return None
        numbers = dict(zip(self._parameters, given, strict=True))
        numbers[SIZE.name] = leaf_count(n)
        if not is_row:
            return self._by_height(numbers)
        try:
            return self._row(numbers)
        except InputError:  # it shows again, at its own entry, if that needs what failed
            return None

    @cached_property
    def _height_bound(self) -> _HeightBound | None:
        bound = as_bound(self._condition)
        if not bound or bound.sign not in ("<", "<=", "=="):
            return None
        if not isinstance(fold := bound.of_tree.function, Fold) or not fold.rise_by_level:
            return None
        self.methods[f"the count: one series for each value of {fold.name}"] = None
        return _HeightBound(fold, bound.sign, compiled(bound.limit))

    def _by_height(self, numbers: dict[str, Any]) -> int:
        from combinatorics.counting.special.heights import weight_up_to

        assert self._height_bound
        (fold, sign, limit), n = self._height_bound, numbers[SIZE.name]
        model = SETS[self._set]
        height = divide(limit(numbers) - fold.leaf, fold.rise_by_level)
        below = 0 if sign == "<=" else weight_up_to(model, n, math.ceil(height) - 1)
        if sign == "<":
            return self._trees(int(below), n)
        return self._trees(int(weight_up_to(model, n, math.floor(height)) - below), n)

    def _trees(self, weight: int, n: int) -> int:
        factor = copies(self._set, n)
        return weight if factor == 1 else weight * factor.numerator // factor.denominator

    def _row(self, numbers: Mapping[str, Any]) -> Scalar | None:
        """Many counts from one distribution, if they differ only in the value that is asked for."""
        from combinatorics.counting.planner import Plan
        from combinatorics.counting.states import on_rows
        from combinatorics.counting.tallies.validity import has_value_on_every_tree
        from combinatorics.exact.columns import NumberColumn, objects

        varying = {name: x for name, x in numbers.items() if is_column(x)}
        fixed = {name: x for name, x in numbers.items() if name not in varying}
        conditions = conjuncts(self._condition)
        others = [part for part in conditions if part.names.isdisjoint(varying)]
        bounds = [as_bound(part) for part in conditions if part not in others]
        if len(bounds) != 1 or not (bound := bounds[0]) or bound.sign != "==":
            return None
        if not bound.of_tree.names.isdisjoint(varying):
            return None
        if conditions[-1] in others and not has_value_on_every_tree(bound.of_tree, fixed):
            return None  # it would come last, and so be evaluated on fewer trees
        wanted = on_rows(bound.limit)(numbers, next(iter(varying.values())).size).tolist()
        capped = joined("and", [*others, compared(bound.of_tree, "<=", _CAP)])
        fixed[_CAP.name] = max(wanted)
        plan = Plan(bound.of_tree, capped, fixed, self._trust, is_one_of_many=True)
        weights: Mapping[Any, Any] = plan.answer("distribution", SETS[self._set]).weights
        self.methods |= dict.fromkeys(plan.methods)
        counts = list(map(weights.get, wanted, repeat(0)))
        if (factor := copies(self._set, plan.n)) != 1:
            counts = [weight * factor.numerator // factor.denominator for weight in counts]
        return NumberColumn(objects(counts), None)
