"""What an aggregate needs to know of some rows, in a form that adds up over blocks.

For a mean that is the total weight and the weighted sum of the term.

>>> summary = Summary("mean", weight=2, first=17)
>>> summary.include(Summary("mean", weight=1, first=4))
>>> summary.result()
7
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from combinatorics.counting.states import Rows, on_rows, taken
from combinatorics.errors import UndefinedError
from combinatorics.exact.columns import NumberColumn, groups
from combinatorics.exact.numbers import Number, divide, exact, from_flint, simplest, total
from combinatorics.indices.lowering import TREE
from combinatorics.language import TRUE, Node, multiply
from combinatorics.runtime import limits


@dataclass
class Summary:
    """The sums of the weight, of the term and of its square; its optimum; or its distribution."""

    operation: str
    weight: Number = 0
    first: Number = 0
    second: Number = 0
    best: Number | None = None
    weights: Counter[Number] = field(default_factory=Counter)

    def include(self, other: "Summary") -> None:
        self.weight += other.weight
        self.first += other.first
        self.second += other.second
        self.weights.update(other.weights)
        limits.DISTINCT_VALUES.enforce(len(self.weights), "the values are too scattered")
        bests = [x for x in (self.best, other.best) if x is not None]
        self.best = (min if self.operation == "min" else max)(bests, default=None)

    def result(self, copies: Number = 1) -> Number:
        """`copies` is the number of trees to a unit of weight."""
        if self.operation in ("count", "sum"):
            return simplest((self.weight if self.operation == "count" else self.first) * copies)
        if not self.weight:
            raise UndefinedError(f"no tree meets the condition, so there is no {self.operation}")
        if self.best is not None:
            return simplest(self.best)
        if self.operation == "mean":
            return divide(self.first, self.weight)
        assert self.operation == "variance"
        spread = self.second * self.weight - exact(self.first * self.first)
        return divide(spread, self.weight * self.weight)


def summarised(
    operation: str,
    term: Node,
    condition: Node,
    numbers: Mapping[str, Number],
    rows: Rows,
    position: int = 0,
) -> Summary:
    state, size, weights = rows
    if condition != TRUE and size:
        chosen = np.flatnonzero(on_rows(condition).holds({**numbers, TREE: state}, size))
        state, size = taken(state, chosen), len(chosen)
        weights = None if weights is None else weights[chosen]
    if not size or operation == "count":
        return Summary(operation, size if weights is None else from_flint(weights.sum()))
    values = on_rows(term)({**numbers, TREE: state}, size)
    if operation in ("min", "max") and isinstance(values, NumberColumn):
        ends = values.take([int((np.argmin if operation == "min" else np.argmax)(values.array))])
        return Summary(operation, 1, best=ends.tolist()[0])
    first, places = groups([values])
    distinct = values.take(first).tolist()
    if operation in ("min", "max"):
        return Summary(operation, 1, best=(min if operation == "min" else max)(distinct))
    if weights is None:
        sums = np.bincount(places).tolist()
    else:
        order = np.argsort(places, kind="stable")
        starts = np.searchsorted(places[order], np.arange(len(first)))
        sums = np.add.reduceat(weights[order], starts).tolist()
        sums = sums if type(sums[0]) is int else list(map(from_flint, sums))
    if operation == "distribution":
        return Summary(operation, weights=Counter(dict(zip(distinct, sums, strict=True))))
    pairs = list(zip(distinct, sums, strict=True))
    squares = [multiply(x, x) * weight for x, weight in pairs if operation == "variance"]
    return Summary(operation, total(sums), total(x * weight for x, weight in pairs), total(squares))
