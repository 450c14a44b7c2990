"""An index: a sum over the inner vertices of a toll f(a, b)."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from combinatorics.errors import InputError, UndefinedError, look_up
from combinatorics.exact.lanes import Column, Lanes
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief, divide, simplest, total
from combinatorics.exact.vectorise import at_once, column
from combinatorics.families.rule import Rule
from combinatorics.formats.convert import as_shape
from combinatorics.formats.phylogeny import Phylogeny, is_binary, split_arrays
from combinatorics.formulas.formula import Formula
from combinatorics.formulas.syntax import parse
from combinatorics.trees.tree import Tree

Toll = Callable[[Any, Any], Any]
_KINDS = {kind: kind for kind in ("imbalance", "balance")}


class Index:
    """The sum of toll(a, b) over the splits of a tree, divided by scale(n) if there is a scale.

    a >= b are the numbers of leaves below a vertex's children. The toll is a Python function or
    a formula in a, b and n = a + b. Its values are exact: integers, fractions or `log2` of them.
    `kind` says whether the index grows with "imbalance" or with "balance". Where the scale is 0
    the value is 0.

    >>> Index("(a - b)^2", "sq")("(((a,b),c),d);")
    5
    """

    # What a built-in index knows beyond its toll; see `tolls.BuiltIn`.
    rules: Mapping[int, Rule] = {}
    formulas: Mapping[str, Callable[[int], int]] = {}
    on_polytomies: Callable[[Phylogeny], Number] | None = None

    def __init__(
        self,
        toll: Toll | str,
        name: str = "index",
        kind: str = "imbalance",
        scale: Callable[[int], int] | None = None,
    ) -> None:
        self.name, self.kind, self.scale = name, look_up(kind, _KINDS, "kind"), scale
        self._source = toll
        self.about = toll if isinstance(toll, str) else "a toll given in Python"
        if isinstance(toll, str):
            formula = Formula(parse(toll), dict.fromkeys("abn", "number"), wanted="number")
            self.toll: Toll = lambda a, b: formula(a=a, b=b, n=a + b)
        elif callable(toll):
            self.toll = toll
        else:
            raise InputError(f"a toll is a formula or a function of (a, b), not {brief(toll)}")

    def __call__(self, tree: Any) -> Number:
        """The value on a `Tree`, or on anything that `as_tree` takes."""
        shape = as_shape(tree)
        if isinstance(shape, Tree):
            tolls = total(k * self.exact_toll(a, b) for (a, b), k in shape.splits().items())
        elif self.on_polytomies and not is_binary(shape):
            tolls = self.on_polytomies(shape)
        else:
            a, b = (Lanes(side, shape.leaves) for side in split_arrays(shape))
            tolls = self.tolls(a, b).total() if a.size else 0
        return self.scaled(tolls, shape.leaves)  # type: ignore[no-any-return]

    def scaled(self, tolls: Any, n: int) -> Any:
        """The value of the index from the sum of its tolls."""
        if self.scale is None:
            return tolls
        if (scale := self.scale(n)) < 0:
            raise InputError(f"the scale of {self.name} is negative at n = {brief(n)}")
        return divide(tolls, scale) if scale else tolls * 0

    def exact_toll(self, a: int, b: int) -> Number:
        try:
            value = self.toll(a, b)
            if type(value) is float:  # as from b / a
                value = self.toll(Fraction(a), Fraction(b))
        except (ArithmeticError, UndefinedError) as error:
            cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
            where = f"a = {brief(a)}, b = {brief(b)}"
            raise InputError(f"the toll of {self.name} fails at {where}: {cause}") from None
        if isinstance(value, Fraction | Log2):
            return simplest(value)  # type: ignore[no-any-return]
        try:
            return int(operator.index(value))
        except TypeError:
            raise InputError(
                f"the toll of {self.name} gives {brief(value)} at a = {brief(a)}, b = {brief(b)}, "
                "which is not exact; use integers, fractions or combinatorics.log2"
            ) from None

    def tolls_at_once(self, a: Lanes, b: Lanes) -> Column | None:
        tolls = at_once(self.toll, a, b)
        if tolls is not None and not self.formulas and not isinstance(self._source, str):
            # A Python function could tell lanes from numbers, so one case is done both ways.
            if tolls.take([-1]).tolist() != [self.exact_toll(int(a.array[-1]), int(b.array[-1]))]:
                return None
        return tolls

    def tolls(self, a: Lanes, b: Lanes) -> Column:
        tolls = self.tolls_at_once(a, b) if a.size > 8 else None
        return (
            column(list(map(self.exact_toll, a.tolist(), b.tolist()))) if tolls is None else tolls
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Index, (self._source, self.name, self.kind, self.scale)

    def __repr__(self) -> str:
        return f"<Index {self.name}: {self.about}>"


IndexLike = Index | str | Toll
