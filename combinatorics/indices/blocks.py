"""The values of indices and statistics on whole ranges of shapes, as columns in Furnas order."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from combinatorics.exact.lanes import Column, Lanes, Ratios
from combinatorics.exact.vectorise import concatenate, span
from combinatorics.families.rule import joins
from combinatorics.families.series import count_shapes
from combinatorics.indices.index import (
    Index,
    rescaled,
    toll_at,
)
from combinatorics.indices.names import Measure
from combinatorics.indices.tolls import sackin

Block = dict[str, Any]
TABLED = 20  # blocks for more leaves are put together from tables for fewer


def _height(x: Block, y: Block, n: int) -> Lanes:
    return Lanes(np.maximum(x["height"].array, y["height"].array) + 1, n)


def _inverse_height(height: Lanes, n: int) -> Ratios:
    """1 / height over one common denominator, and 0 for a leaf."""
    common = math.lcm(*range(1, n + 1))
    return Ratios(Lanes.of([0, *(common // h for h in range(1, n + 1))]).take(height.array), common)


# Each statistic's column from those of the two subtrees. `twins` is 1 where these are equal.
_JOINS: dict[str, Callable[[Block, Block, int, Any], Any]] = {
    "height": lambda x, y, n, twins: _height(x, y, n),
    "symmetry_nodes": lambda x, y, n, twins: (
        x["symmetry_nodes"] + y["symmetry_nodes"] + (1 - twins)
    ),
    "b1": lambda x, y, n, twins: (
        x["b1"] + y["b1"] + _inverse_height(x["height"], n) + _inverse_height(y["height"], n)
    ),
    "b2": lambda x, y, n, twins: (x["b2"] + y["b2"]) / 2 + 1,
    "squared depths": lambda x, y, n, twins: (
        x["squared depths"] + y["squared depths"] + 2 * (x["sackin"] + y["sackin"]) + n
    ),
}
_NEEDS = {"b1": ["b1", "height"], "depth_variance": ["squared depths"], "furnas": []}


class Blocks:
    """Columns of some measures, for any range of positions among the shapes with n leaves."""

    def __init__(self, measures: Iterable[Measure]) -> None:
        self._measures = list(measures)
        self._indices = {m.name: m for m in self._measures if isinstance(m, Index)}
        others = [m.name for m in self._measures if not isinstance(m, Index)]
        self._statistics = {need for name in others for need in _NEEDS.get(name, [name])}
        if "depth_variance" in others:
            self._indices["sackin"] = sackin
        names = (*self._indices, *self._statistics)
        self._tables = {1: {name: Lanes.of([0]) for name in names}}

    def columns(self, n: int, start: int, stop: int) -> list[Column]:
        """One column a measure, for the positions start..stop-1, which count from 0."""
        block = self._block(n, start, stop)

        def finished(measure: Measure) -> Any:
            if isinstance(measure, Index):
                return rescaled(measure, block[measure.name], n)
            if measure.name == "depth_variance":
                return (n * block["squared depths"] - block["sackin"] ** 2) / n**2
            return span(start + 1, stop + 1) if measure.name == "furnas" else block[measure.name]

        return list(map(finished, self._measures))

    def _block(self, n: int, start: int, stop: int) -> Block:
        if n <= TABLED:
            return self._rows(n, slice(start, stop))
        return self._assemble(n, start, stop)

    def _rows(self, n: int, where: Any) -> Block:
        if n not in self._tables:
            self._tables[n] = self._assemble(n, 0, count_shapes(n))
        return {name: values.take(where) for name, values in self._tables[n].items()}

    def _assemble(self, n: int, start: int, stop: int) -> Block:
        pieces = []
        for b in range(1, n // 2 + 1):
            size = joins(count_shapes(n - b), count_shapes(b), 2 * b == n)
            if start < size and stop > 0:
                for x, y, twins in self._sides(n - b, b, max(start, 0), min(stop, size)):
                    piece = {name: _JOINS[name](x, y, n, twins) for name in self._statistics}
                    for name, index in self._indices.items():
                        piece[name] = x[name] + (y[name] + toll_at(index, n - b, b))
                    pieces.append(piece)
            start, stop = start - size, stop - size
        if len(pieces) == 1:
            return pieces[0]
        return {name: concatenate([piece[name] for piece in pieces]) for name in pieces[0]}

    def _sides(self, a: int, b: int, start: int, stop: int) -> Iterator[tuple[Block, Block, Any]]:
        """The larger and the smaller subtrees of the trees start..stop-1 on the split (a, b)."""
        width = count_shapes(a)
        if a == b:
            rows = np.arange(width)
            firsts = rows * width - rows * (rows - 1) // 2
            positions = np.arange(start, stop)
            smaller = np.searchsorted(firsts, positions, side="right") - 1
            larger = positions - firsts[smaller] + smaller
            yield self._rows(a, larger), self._rows(b, smaller), Lanes(larger == smaller, 1)
        elif a < TABLED - 2:
            smaller, larger = np.divmod(np.arange(start, stop), width)
            yield self._rows(a, larger), self._rows(b, smaller), 0
        else:
            for row in range(start // width, (stop - 1) // width + 1):
                first, last = max(start - row * width, 0), min(stop - row * width, width)
                yield self._block(a, first, last), self._rows(b, [row]), 0
