"""Sums of a polynomial in folds over all trees, with no distribution, in O(n^2) steps.

If each rule is linear in the folds on L and in those on R, a product of folds on a join is a sum
of products on L times products on R. The two subtrees are independent, so sums of products follow
from sums of products for fewer leaves. That takes in every sum of tolls, b2 and depth variance.

A product is given by the places of its factors. Here it is Sackin squared, over 2 shapes: 81 + 64.

>>> from combinatorics.indices.table import built_in
>>> Moments((built_in("sackin"),), SHAPES).total((0, 0), 4)
145
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np
from flint import fmpq, fmpz

from combinatorics.counting.models import SHAPES, YULE, Model
from combinatorics.counting.pace import Inapplicable, Pace
from combinatorics.counting.states import on_rows
from combinatorics.exact.columns import Array, Column, NumberColumn, objects
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, from_flint, to_flint
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import TWINS, Fold, reading
from combinatorics.language import Call, Monomial, Node, Variable, polynomial, rewritten

Expansion = dict[
    tuple[Monomial, Monomial], Column
]  # by the products on L and R; a row for each split
Parts = Callable[[int], Sequence[int]] | None
_MOST_TABLES = 200  # one for each product of folds, and these multiply with the degree


def on_sides(fold: Fold) -> Node:
    """The rule, with those of the folds that it reads on T written out."""

    def written_out(node: Node) -> Node:
        match node:
            case Call(_, (Variable("T"),), Fold() as read):
                return on_sides(read)
        return node

    return rewritten(fold.join, written_out)


def by_sides(rule: Node, folds: Sequence[Fold]) -> dict[tuple[Monomial, Monomial], Node] | None:
    """The coefficient of each product of folds on L with one on R, if the rule is a polynomial."""
    count = len(folds)
    form = polynomial(rule, [reading(fold, side) for side in "LR" for fold in folds])
    if form is None:
        return None
    return {
        (tuple(i for i in key if i < count), tuple(i - count for i in key if i >= count)): c
        for key, c in form.items()
    }


class _LogarithmMet(Exception):
    """The tables hold FLINT's numbers, and must be begun again with Python's."""


class _MomentTable:
    """Sums by size. FLINT's are kept over one denominator too, since each fraction costs a gcd."""

    def __init__(self, task: str, leaf: Scalar, step: Callable[[int], Scalar]) -> None:
        self.values: list[Any] = [0]
        self.tops: list[Scalar] = [0]
        self.bottom = fmpz(1)
        self._add(leaf)
        self.pace = Pace(task, lambda n: self._add(step(n)), self._bytes)

    def _add(self, value: Scalar) -> None:
        self.values.append(value)
        if isinstance(value, fmpq | fmpz):
            if (more := value.denominator / value.denominator.gcd(self.bottom)) > 1:
                self.tops, self.bottom = [top * more for top in self.tops], self.bottom * more
            value = value.numerator * (self.bottom / value.denominator)
        self.tops.append(value)

    def _bytes(self) -> int:
        return len(self.tops) * (getattr(self.tops[-1], "height_bits", int)() // 8 + 60)


class Moments:
    """Under Yule it keeps means, whose splits all have one factor, in place of long sums."""

    def __init__(self, folds: tuple[Fold, ...], model: Model, parts: Parts = None) -> None:
        self.folds, self.model, self._parts = folds, model, parts
        self._rules = []
        for fold in folds:
            sides = by_sides(on_sides(fold), folds)
            if not sides or max(len(side) for key in sides for side in key) > 1:
                raise Inapplicable
            self._rules.append({key: on_rows(node) for key, node in sides.items()})
        self._compares = any(TWINS.name in fold.join.names for fold in folds)
        self._tables: dict[tuple[Monomial, int], _MomentTable] = {}
        self._rule = lru_cache(maxsize=256)(self._expanded)
        self._splits = lru_cache(maxsize=4)(self._weighed_splits)
        self._logarithms = any(isinstance(fold.leaf, Log2) for fold in folds)

    def total(self, monomial: Monomial, n: int) -> Number:
        """The sum over the trees with n leaves of weight times a product of folds."""
        try:
            value = self._table(monomial, 1, n).values[n]
        except _LogarithmMet:
            self._logarithms, self._tables = True, {}
            self._splits.cache_clear()
            return self.total(monomial, n)
        value *= self.model.total(n) if self.model == YULE else 1
        return value if self._logarithms else from_flint(value)

    def _table(self, monomial: Monomial, power: int, n: int) -> _MomentTable:
        """With a `power`, each tree counts with that power of its weight."""
        key = monomial, 1 if self.model == SHAPES else power
        if key not in self._tables:
            if len(self._tables) > _MOST_TABLES or (self._logarithms and len(monomial) > 1):
                raise Inapplicable
            leaf = self._number(np.prod(objects(self.folds[i].leaf for i in monomial), initial=1))
            task = "the moments of " + ", ".join(fold.name for fold in self.folds)
            self._tables[key] = _MomentTable(task, leaf, partial(self._sum, *key))
        if n >= len((table := self._tables[key]).values):
            table.pace.extend(n)
        return table

    def _number(self, value: Any) -> Any:
        """FLINT's numbers are the quicker, but do not mix with logarithms."""
        if self._logarithms:
            return value if isinstance(value, int | Fraction | Log2) else from_flint(value)
        if isinstance(value, Log2):
            raise _LogarithmMet
        if isinstance(value, int):
            return fmpz(value)
        return to_flint(value) if isinstance(value, Fraction) else value

    def _weighed_splits(self, n: int) -> tuple[list[int], Any]:
        """The allowed b, with an equal split listed again for twins; and their factors."""
        parts = list(self._parts(n) if self._parts else range(1, n // 2 + 1))
        listed = parts + parts[-1:] * (2 * parts[-1] == n)
        if self.model.parameter is None:
            return listed, self._number(
                Fraction(2, n - 1) if self.model == YULE else 1 + self.model.is_plane
            )
        factors = self.model.joins(n)
        return listed, objects(self._number(factors[b]) for b in parts)

    def _expanded(self, monomial: Monomial, n: int) -> Expansion:
        b = NumberColumn.of(np.array(parts := self._splits(n)[0]))
        if not monomial:
            return {((), ()): b * 0 + 1}
        if len(monomial) == 1:
            twins = np.zeros(len(parts), dtype=np.int64)
            twins[-1] = 2 * parts[-1] == n
            values = {"a": n - b, "b": b, "n": n, TWINS.name: NumberColumn(twins, 1)}
            return {key: c(values, len(parts)) for key, c in self._rules[monomial[0]].items()}
        rule: Expansion = {}
        factors = self._rule(monomial[:-1], n).items(), self._rule(monomial[-1:], n).items()
        for ((p, q), c), ((r, s), d) in product(*factors):
            if _holds_logarithms(c) or _holds_logarithms(d):
                raise Inapplicable
            key = tuple(sorted(p + r)), tuple(sorted(q + s))
            rule[key] = rule[key] + c * d if key in rule else c * d
        return rule

    def _sum(self, monomial: Monomial, power: int, n: int) -> Scalar:
        (parts, factors), rule = self._splits(n), self._rule(monomial, n)
        is_even, factors = 2 * parts[-1] == n, factors**power
        sizes, is_common = parts[: len(parts) - is_even], not isinstance(factors, np.ndarray)
        if self._logarithms and any(_holds_logarithms(c) for (p, q), c in rule.items() if p or q):
            raise Inapplicable  # logarithms might be multiplied
        if self._logarithms and any(p and q for p, q in rule):
            raise Inapplicable
        rows = {key: self._entries(c) for key, c in rule.items()}
        tables = {x: self._table(x, power, n - 1) for key in rule for x in key}
        smaller = {q: objects(map(tables[q].tops.__getitem__, sizes)) for q in {q for _, q in rule}}
        inner: dict[tuple[Monomial, fmpz], Array] = {}  # what shares one long multiplication
        for (p, q), row in rows.items():
            key, terms = (p, tables[q].bottom), _times(row[: len(sizes)], smaller[q])
            inner[key] = inner[key] + terms if key in inner else terms
        whole: Scalar = self._number(0)
        last = whole
        for (p, bottom), terms in inner.items():
            terms = terms * objects([tables[p].tops[n - b] for b in sizes])
            terms = terms if is_common else terms * factors
            share = (factors if is_common else 1) * self._number(
                Fraction(1, int(bottom * tables[p].bottom))
            )
            whole, last = whole + terms.sum() * share, last + terms[-1] * share
        if is_even:
            factor = factors if is_common else factors[-1]
            whole += self._on_equal_sides(last, rows, factor, power, n // 2) - last
        return whole

    def _entries(self, coefficients: Column) -> Array:
        if isinstance(coefficients, NumberColumn) and coefficients.bound is not None:
            return coefficients.array
        return objects(map(self._number, coefficients.tolist()))

    def _on_equal_sides(
        self,
        ordered: Scalar,
        rows: dict[tuple[Monomial, Monomial], Array],
        factor: Scalar,
        power: int,
        half: int,
    ) -> Scalar:
        """From the sum over ordered pairs: halve it, and put right the pairs that are twins."""
        coefficients = {key: row[-2:].tolist() for key, row in rows.items()}
        if any(
            apart != coefficients.get(key[::-1], [0])[0] for key, (apart, _) in coefficients.items()
        ):
            raise Inapplicable("the rule tells L from R where a = b")
        if self.model == SHAPES or self._compares:
            twice = factor / self._number(Fraction(2**power, 2)) if self.model.is_plane else 2
            for (p, q), (apart, twins) in coefficients.items():
                squares = self._table(tuple(sorted(p + q)), 2 * power, half).values[half]
                ordered += squares * (twice * twins - factor * apart)
        one_half: Scalar = self._number(Fraction(1, 2))
        return ordered * one_half


def _holds_logarithms(values: Column) -> bool:
    return isinstance(values, NumberColumn) and not values.integral


def _times(coefficients: Array, values: Array) -> Array:
    return values if (coefficients == 1).all() else values * coefficients.astype(object)


moments = lru_cache(maxsize=32)(Moments)
