"""The value of a fold on a special tree, as a function of the number of leaves.

The tree is not built. The rule of the fold is applied once for each size of subtree, of which all
special trees but the caterpillar have only O(log n).

>>> from combinatorics.indices.table import built_in
>>> on_special(built_in("cherries"), "gfb")(10**20)
50000000000000000000
"""

from collections.abc import Callable, Iterable
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from combinatorics.exact.interpolation import forward_differences, newton_sum
from combinatorics.exact.numbers import ceil_log2, is_column, leaf_count, pointwise, simplest, total
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import (
    A,
    B,
    Fold,
    N,
    State,
    carried,
    joined_state,
    leaf_state,
    toll_at,
    toll_column,
)
from combinatorics.language import Function, Ranges, decided, degree
from combinatorics.runtime.recursion import SplitRecurrence
from combinatorics.trees.special import SPLITS, caterpillar_size

if TYPE_CHECKING:
    from combinatorics.exact.columns import Column, NumberColumn

_FROM = 4  # leaves, from which a toll on the caterpillar may be a polynomial
_HEIGHTS: dict[str, Callable[[int], int]] = {
    "caterpillar": lambda n: n - 1,
    **dict.fromkeys(("mb", "gfb", "echelon"), ceil_log2),
}


class OnSpecial(Function):
    """n -> the `fold` on the special `tree`. `formula` is a closed form."""

    def __init__(self, fold: Fold, tree: str) -> None:
        super().__init__(f"{tree}_{fold.name}")
        self.fold, self.tree = fold, tree
        self.formula = fold.known.formulas.get(tree)

    def __call__(self, *args: Any) -> Any:
        if (
            is_column(n := args[0])
            and n.bound
            and n >= 1
            and (found := self.on_columns(n)) is not None
        ):
            return found
        return pointwise(self._checked, n)

    @property
    def runs_on_columns(self) -> bool:
        if not self.fold.toll_node or self.tree == "echelon":
            return False
        return self.tree == "mb" or bool(self.formula)

    def on_columns(self, n: "NumberColumn") -> Any:
        """Many values at once, or None. A run of sizes on the mb tree needs a run half as long."""
        if not self.runs_on_columns:
            return None
        low, high = int(n.array.min()), int(n.array.max())
        if self.tree == "mb" and high - low < 2 * n.size:
            return self._halved(low, high).take(n.array - low)
        return self.formula and self.formula(n)

    def _halved(self, low: int, high: int) -> "Column":
        from combinatorics.exact.vectorise import column, concatenate, span

        if high - low < 64:
            return column(list(map(self.value, range(low, high + 1))))
        sizes, first = span(max(low, 2), high + 1), max(low // 2, 1)
        below, b = self._halved(first, (high + 1) // 2), sizes // 2
        larger, smaller = (below.take((side - first).array) for side in (sizes - b, b))
        values: Column = larger + smaller + toll_column(self.fold, sizes - b, b)
        return concatenate([column([0]), values]) if low == 1 else values

    def _checked(self, n: int) -> Any:
        return self.value(leaf_count(n))

    def uses(self) -> Iterable[Function]:
        return [self.fold]

    def methods(self) -> Iterable[str]:
        how = "a closed form" if self.formula else "its rule, once for each size of subtree"
        return [f"{self.fold.name} on the {self.tree} tree: {how}"]

    @cached_property
    def value(self) -> Callable[[int], Any]:
        fold, tree = self.fold, self.tree
        if self.formula:
            return self.formula
        if fold.finishes:
            return lambda n: fold.code({"T": _SpecialTreeState(tree, n), "n": n})
        if (rise := fold.rise_by_level) and (height := _HEIGHTS.get(tree)):
            return lambda n: simplest(fold.leaf + rise * height(n))
        if fold.toll and tree == "caterpillar":
            return _by_interpolation(fold) or _along_caterpillar(fold)
        if fold.toll:
            return SplitRecurrence[Scalar](
                0,
                lambda n: SPLITS[tree](n)[1:],
                lambda n, b, at: simplest(at[n - b[0]] + at[b[0]] + toll_at(fold, n - b[0], b[0])),
            )
        folds = carried([fold])
        states = SplitRecurrence[State](
            leaf_state(folds),
            lambda n: SPLITS[tree](n)[1:],
            lambda n, b, at: joined_state(
                folds, at[n - b[0]], at[b[0]], n - b[0], b[0], n == 2 * b[0]
            ),
        )
        return lambda n: states(caterpillar_size(n) if tree == "caterpillar" else n)[fold]

    def __reduce__(self) -> tuple[object, ...]:
        return OnSpecial, (self.fold, self.tree)


on_special = lru_cache(maxsize=512)(OnSpecial)


class _SpecialTreeState(State):
    def __init__(self, tree: str, n: int) -> None:
        self.tree, self.n = tree, n

    def __missing__(self, fold: Fold) -> Any:
        return on_special(fold, self.tree).value(self.n)


def _by_interpolation(fold: Fold) -> Callable[[int], Scalar] | None:
    """If toll(a, 1) is a polynomial, so is its sum: Newton's formula gives it."""
    far = float("inf")
    ranges: Ranges = {A: (_FROM, far), B: (1, 1), N: (_FROM + 1, far)}
    if not fold.toll_node or (most := degree(decided(fold.toll_node, ranges))) is None or most > 64:
        return None
    along = _along_caterpillar(fold)

    @cache
    def differences() -> list[Scalar]:
        return forward_differences(along(_FROM + i) for i in range(most + 2))

    return lambda n: along(n) if n < _FROM else newton_sum(differences(), n - _FROM)


def _along_caterpillar(fold: Fold) -> Callable[[int], Scalar]:
    latest: tuple[int, Scalar] = 1, 0

    def value(n: int) -> Scalar:
        nonlocal latest
        reached, subtotal = latest if latest[0] <= caterpillar_size(n) else (1, 0)
        if n - reached > 100:
            from combinatorics.exact.vectorise import span

            subtotal += toll_column(fold, span(reached, n), span(reached, n) * 0 + 1).total()
        else:
            subtotal += total(toll_at(fold, a, 1) for a in range(reached, n))
        latest = n, (subtotal := simplest(subtotal))
        return subtotal

    return value
