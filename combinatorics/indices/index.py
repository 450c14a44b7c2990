"""An index: a sum over the inner vertices of a toll f(a, b)."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple

from combinatorics.errors import InputError, UndefinedError, look_up
from combinatorics.exact.lanes import Column, Lanes
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief, divide, simplest, total
from combinatorics.exact.vectorise import at_once, column
from combinatorics.families.rule import Rule
from combinatorics.language.formula import Formula
from combinatorics.language.syntax import parse
from combinatorics.trees.convert import as_shape
from combinatorics.trees.phylogeny import Phylogeny, is_binary, split_arrays
from combinatorics.trees.special import caterpillar, mb
from combinatorics.trees.tree import Tree

Toll = Callable[[Any, Any], Any]
_KINDS = {kind: kind for kind in ("imbalance", "balance")}


class Shortcuts(NamedTuple):
    """What a built-in index knows beyond its toll.

    `rules` gives the optimal splits (key 1 for least, -1 for greatest), `formulas` the sum of
    tolls on special trees, and `on_polytomies` that sum on a tree that is not binary.
    """

    rules: Mapping[int, Rule] = {}
    formulas: Mapping[str, Callable[[int], int]] = {}
    on_polytomies: Callable[[Phylogeny], Number] | None = None


class Index:
    """The sum of toll(a, b) over the splits of a tree, divided by scale(n) if there is a scale.

    a >= b are the numbers of leaves below a vertex's children. The toll is a Python function or
    a formula in a, b and n = a + b. Its values are exact: integers, fractions or `log2` of them.
    Where the scale is 0 the value is 0.

    >>> Index("(a - b)^2", "sq")("(((a,b),c),d);")
    5
    """

    def __init__(
        self,
        toll: Toll | str,
        name: str = "index",
        kind: str | None = None,
        scale: Callable[[int], int] | None = None,
    ) -> None:
        self.name, self.scale = name, scale
        self._kind = None if kind is None else look_up(kind, _KINDS, "kind")
        self._source, self._shortcuts = toll, Shortcuts()
        self._remembered = lru_cache(maxsize=None)(partial(toll_at, self))
        self.about = toll if isinstance(toll, str) else "a toll given in Python"
        if isinstance(toll, str):
            formula = Formula(parse(toll), dict.fromkeys("abn", "number"), wanted="number")
            self.toll: Toll = lambda a, b: formula(a=a, b=b, n=a + b)
        elif callable(toll):
            self.toll = toll
        else:
            raise InputError(f"a toll is a formula or a function of (a, b), not {brief(toll)}")

    @property
    def kind(self) -> str:
        """Whether it grows with "imbalance" or "balance". Unless given, four leaves decide."""
        return self._kind or ("balance" if self(mb(4)) > self(caterpillar(4)) else "imbalance")

    def __call__(self, tree: Any) -> Number:
        """The value on a `Tree`, or on anything that `as_tree` takes."""
        shape = as_shape(tree)
        if isinstance(shape, Tree):
            tolls = total(k * toll_at(self, a, b) for (a, b), k in shape.splits().items())
        elif self._shortcuts.on_polytomies and not is_binary(shape):
            tolls = self._shortcuts.on_polytomies(shape)
        elif shape.leaves < 400:  # too few splits for arrays to pay
            tolls = total(map(self._remembered, *(side.tolist() for side in split_arrays(shape))))
        else:
            tolls = toll_column(
                self, *(Lanes(x, shape.leaves) for x in split_arrays(shape))
            ).total()
        return rescaled(self, tolls, shape.leaves)  # type: ignore[no-any-return]

    def __reduce__(self) -> tuple[Any, ...]:
        return Index, (self._source, self.name, self._kind, self.scale)

    def __repr__(self) -> str:
        return f"<Index {self.name}: {self.about}>"


IndexLike = Index | str | Toll


def shortcuts(index: Index) -> Shortcuts:
    return index._shortcuts


def has_formula(index: Index) -> bool:
    """Whether the index is built in, or given by a formula with no Python code of a user's."""
    return type(index) is not Index or (isinstance(index._source, str) and not index.scale)


def rescaled(index: Index, tolls: Any, n: int) -> Any:
    """The value of the index from the sum of its tolls."""
    if index.scale is None:
        return tolls
    if (scale := index.scale(n)) < 0:
        raise InputError(f"the scale of {index.name} is negative at n = {brief(n)}")
    return divide(tolls, scale) if scale else tolls * 0


def toll_at(index: Index, a: int, b: int) -> Number:
    try:
        value = index.toll(a, b)
        if type(value) is float:  # as from b / a
            value = index.toll(Fraction(a), Fraction(b))
    except (ArithmeticError, UndefinedError) as error:
        cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
        where = f"a = {brief(a)}, b = {brief(b)}"
        raise InputError(f"the toll of {index.name} fails at {where}: {cause}") from None
    if isinstance(value, Fraction | Log2):
        return simplest(value)  # type: ignore[no-any-return]
    try:
        return int(operator.index(value))
    except TypeError:
        raise InputError(
            f"the toll of {index.name} gives {brief(value)} at a = {brief(a)}, b = {brief(b)}, "
            "which is not exact; use integers, fractions or combinatorics.log2"
        ) from None


def tolls_on_lanes(index: Index, a: Lanes, b: Lanes) -> Column | None:
    tolls = at_once(index.toll, a, b)
    if tolls is not None and not has_formula(index):
        # A Python function could tell lanes from numbers, so two cases are done both ways.
        ends = [side.take([0, -1]).tolist() for side in (a, b)]
        if tolls.take([0, -1]).tolist() != list(map(partial(toll_at, index), *ends)):
            return None
    return tolls


def toll_column(index: Index, a: Lanes, b: Lanes) -> Column:
    tolls = tolls_on_lanes(index, a, b) if a.size > 8 else None
    return (
        column(list(map(partial(toll_at, index), a.tolist(), b.tolist())))
        if tolls is None
        else tolls
    )
