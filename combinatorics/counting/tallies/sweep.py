"""The sweep: folds on every shape, as columns in Furnas order, in ranges that workers can share.

It is the method of last resort: it serves any question, but there are about 2.48^n shapes.

>>> from combinatorics.indices.table import built_in
>>> sackin = built_in("sackin")
>>> Sweep((sackin,)).rows(5).state[sackin].tolist()
[14, 13, 12]
"""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cache
from typing import TypeVar

import numpy as np

from combinatorics.counting.models import SHAPES, Model
from combinatorics.counting.pace import out_of_reach, seconds_allowed
from combinatorics.counting.states import Rows, joined_rows, leaf_rows, taken
from combinatorics.errors import InputError
from combinatorics.exact.columns import FractionColumn, NumberColumn, objects
from combinatorics.exact.numbers import brief, from_flint, is_column, to_flint
from combinatorics.exact.vectorise import concatenate
from combinatorics.indices.fold import Fold, State
from combinatorics.indices.lowering import define
from combinatorics.language import Primitive
from combinatorics.runtime import budget, limits, progress
from combinatorics.runtime.workers import in_order, workers
from combinatorics.trees.enumeration import count_shapes, joins

R = TypeVar("R")
BLOCK = 2**16
_A_SECOND = 200_000  # shapes, at the pace of a sweep with fractions
_SAMPLED = 12  # leaves, up to which `is_slow` looks
TABLED = 20  # blocks for more leaves are put together from tables for fewer


@cache
def _weight(model: Model) -> Fold:
    fold = Fold("weight")
    fold.rebuilt = _weight, (model,)
    factor = Primitive("factor", cache(lambda n, b: from_flint(model.joins(n)[b])), (2, 2))
    rule = "it(L)*it(R)*(factor(n, b)/2 if L == R else factor(n, b))"
    return define(fold, f"1 if n == 1 else {rule}", factor=factor)


class Sweep:
    """The carried `folds` on any range of positions among the shapes with n leaves."""

    def __init__(self, folds: tuple[Fold, ...], model: Model | None = None) -> None:
        self.folds, self.model, self.token = folds, model, os.urandom(16)
        self._weight = _weight(model) if model and model != SHAPES else None
        self._folds = (*folds, self._weight) if self._weight else folds
        self._tables = {1: leaf_rows(self._folds)}

    def is_slow(self, n: int) -> bool:
        """Whether some fold holds logarithms, profiles or long numbers, which go one at a time.

        The sizes up to n are tried in turn, as far as 12 leaves, and only until that shows.
        """
        for size in range(1, min(n, _SAMPLED) + 1):
            try:
                state = self._block(size, 0, count_shapes(size))
            except budget.OutOfTime:
                raise
            except InputError:  # the sweep itself will meet it, if it gets so far
                return False
            if any(
                isinstance(x := state[fold], NumberColumn) and x.bound is None
                for fold in self.folds
            ):
                return True
        return False

    def refuse_beyond_reach(self, n: int) -> None:
        limit = limits.SWEPT if workers.get() else limits.SWEPT_ALONE
        limit = limits.SWEPT_SLOWLY if n > _SAMPLED and self.is_slow(n) else limit
        if (seconds := seconds_allowed()) < limits.SECONDS.most:
            quick = (m for m in range(16, limit.most) if count_shapes(m + 1) > seconds * _A_SECOND)
            limit = limit._replace(most=next(quick, limit.most))
        if n > limit.most:
            raise out_of_reach(limit, f"cannot sweep the shapes with {brief(n)} leaves", limit.most)

    def rows(self, n: int, start: int = 0, stop: int | None = None) -> Rows:
        """The positions start..stop-1, which count from 0. Shapes have no weights: each is 1."""
        stop = count_shapes(n) if stop is None else stop
        state = self._block(n, start, stop)
        if not self._weight:
            return Rows(state, stop - start)
        weights = state.pop(self._weight)
        whole = isinstance(weights, NumberColumn)
        entries = (
            weights.array.astype(object) if whole else objects(map(to_flint, weights.tolist()))
        )
        return Rows(state, stop - start, entries)

    def each_block(self, n: int, task: Callable[[Rows, int], R]) -> Generator[R, None, None]:
        """task(rows, their first position) on every block in turn, by the workers if any."""
        count = count_shapes(n)
        size = BLOCK
        if workers.get():
            size = 2**14 if n > _SAMPLED and self.is_slow(n) else 2**22
        ranges = ((self, task, n, low, min(low + size, count)) for low in range(0, count, size))
        with closing(in_order(_on_blocks, ranges, n)) as results:
            for done, found in enumerate(results):
                budget.check()
                progress.report(f"shapes with {n} leaves", done * size, count)
                yield from found

    def _block(self, n: int, start: int, stop: int) -> State:
        return self._rows(n, slice(start, stop)) if n <= TABLED else self._assemble(n, start, stop)

    def _rows(self, n: int, where: slice | np.ndarray) -> State:
        if n not in self._tables:
            table = self._assemble(n, 0, count_shapes(n))
            self._tables[n] = State({fold: _tidy(values) for fold, values in table.items()})
        return taken(self._tables[n], where)

    def _assemble(self, n: int, start: int, stop: int) -> State:
        pieces = []
        for b in range(1, n // 2 + 1):
            budget.check()
            size = joins(count_shapes(n - b), count_shapes(b), 2 * b == n)
            if start < size and stop > 0:
                for L, R, twins, count in self._sides(n - b, b, max(start, 0), min(stop, size)):
                    pieces.append(joined_rows(self._folds, L, R, n, b, twins, count))
            start, stop = start - size, stop - size
        if len(pieces) == 1:
            return pieces[0]
        return State({fold: concatenate([x[fold] for x in pieces]) for fold in self._folds})

    def _sides(
        self, a: int, b: int, start: int, stop: int
    ) -> Iterator[tuple[State, State, NumberColumn | int, int]]:
        """The larger and the smaller subtrees of the trees start..stop-1 on the split (a, b)."""
        width = count_shapes(a)
        if a == b:
            rows = np.arange(width)
            firsts = rows * width - rows * (rows - 1) // 2
            positions = np.arange(start, stop)
            smaller = np.searchsorted(firsts, positions, side="right") - 1
            larger = positions - firsts[smaller] + smaller
            twins = NumberColumn(larger == smaller, 1)
            yield self._rows(a, larger), self._rows(b, smaller), twins, stop - start
        elif a < TABLED - 2:
            smaller, larger = np.divmod(np.arange(start, stop), width)
            yield self._rows(a, larger), self._rows(b, smaller), 0, stop - start
        else:
            for row in range(start // width, (stop - 1) // width + 1):
                first, last = max(start - row * width, 0), min(stop - row * width, width)
                one = State(
                    {f: x.tolist()[0] for f, x in self._rows(b, slice(row, row + 1)).items()}
                )
                yield self._block(a, first, last), one, 0, last - first

    def __reduce__(self) -> tuple[object, ...]:
        return _received, (self.token, self.folds, self.model)


def _tidy(values: NumberColumn | FractionColumn) -> NumberColumn | FractionColumn:
    if isinstance(values, FractionColumn):
        return values.reduced() if is_column(values.bottom) or values.bottom > 2**40 else values
    return values


def _on_blocks(
    sweep: Sweep, task: Callable[[Rows, int], R], n: int, start: int, stop: int
) -> list[R]:
    lows = range(start, stop, BLOCK)
    return [task(sweep.rows(n, low, min(low + BLOCK, stop)), low) for low in lows]


_latest: dict[bytes, Sweep] = {}


def _received(token: bytes, folds: tuple[Fold, ...], model: Model | None) -> Sweep:
    """A worker keeps the tables of the sweep that it saw last, for the copies of the folds too."""
    sweep = Sweep(folds, model)
    if earlier := _latest.get(token):
        names = dict(zip(earlier._folds, sweep._folds, strict=True))
        for n, table in list(earlier._tables.items()):
            sweep._tables[n] = State({names[fold]: values for fold, values in table.items()})
    _latest.clear()
    _latest[token] = sweep
    return sweep
