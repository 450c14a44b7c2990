"""The tally: for each size, the distinct states of some folds, with the weight of their trees.

The states for n leaves are the joins of those for n - b and b. `Pruning` drops the states that
cannot matter, so that the same loop is also the optimum over splits of any monotone fold.

Two equal subtrees of one vertex are called *twins*.

>>> from combinatorics.indices.table import built_in
>>> height = built_in("height")
>>> rows = Tally((height,), SHAPES, Pruning()).rows(8)
>>> rows.state[height].tolist(), rows.weights.tolist()
([3, 4, 5, 6, 7], [1, 7, 9, 5, 1])
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpq_poly, fmpz, fmpz_poly

from combinatorics.counting.models import SHAPES, Model
from combinatorics.counting.pace import Inapplicable, Pace
from combinatorics.counting.states import Rows, joined_rows, leaf_rows, on_rows, taken
from combinatorics.counting.tallies.frontier import STEEPEST, corners, edge_slopes, least_rows
from combinatorics.exact.columns import Array, Column, FractionColumn, NumberColumn, groups, objects
from combinatorics.exact.vectorise import concatenate
from combinatorics.indices.fold import TWINS, Fold, State, reading
from combinatorics.language import TRUE, Constant, Node, compared, joined
from combinatorics.runtime import budget
from combinatorics.runtime.workers import keeping_memory

_CHUNK = 2**18
_MOST_SPREAD = 10**6
Series = fmpz_poly | fmpq_poly


class Best(NamedTuple):
    """Of the states that differ in `fold` alone, only the least (sign 1) or greatest matters.

    With `against`, of those only the corners of their convex hull over that fold. If this is
    `strict`, no optimal tree has a subtree that is dropped, so the optimal trees can be counted.
    If the rules treat L and R `alike`, only corners that face the same way need be joined.
    """

    fold: Fold
    sign: int
    strict: bool
    against: Fold | None = None
    alike: bool = False


class Pruning(NamedTuple):
    """A tree matters only if every split is among `parts`, and every subtree T meets `keep`
    and has `capped` at most `cap`. The fold `exponent` is held as the exponent of a polynomial.
    """

    parts: Callable[[int], Sequence[int]] | None = None
    keep: Node = TRUE
    capped: Fold | None = None
    cap: int = 0
    best: Best | None = None
    exponent: Fold | None = None


class Joins(NamedTuple):
    """Joins of the stored rows `larger` and `smaller`, with the `state` that each gives.

    Two trees from one row are either `twins` or not, so that pair is listed twice.
    """

    b: Array
    larger: Array
    smaller: Array
    twins: Array
    state: State

    def take(self, rows: Array) -> "Joins":
        b, larger, smaller, twins = (array[rows] for array in self[:4])
        return Joins(b, larger, smaller, twins, taken(self.state, rows))


class Tally:
    """All rows of all sizes are stored end to end; those for n leaves begin at starts[n].

    Without a `model` there are no weights. With a `power`, each tree counts with that power of
    its weight, which is what tells how many pairs of trees are twins.
    """

    def __init__(
        self, folds: tuple[Fold, ...], model: Model | None, pruning: Pruning, power: int = 1
    ) -> None:
        self.folds, self.pruning, self._power = folds, pruning, power
        self._compares = any(TWINS.name in fold.join.names for fold in folds)
        self.model = model or (SHAPES if self._compares else None)
        tests = [] if pruning.keep == TRUE else [pruning.keep]
        if pruning.capped:
            tests.append(compared(reading(pruning.capped, "T"), "<=", Constant(pruning.cap)))
        self._keep = on_rows(joined("and", tests)) if tests else None
        self._keys = [
            f for f in folds if f not in (pruning.exponent, pruning.best and pruning.best.fold)
        ]
        self.state = leaf_rows(folds)
        one: fmpz | Series = fmpz(1)
        if pruning.exponent:
            one = (fmpz_poly if self.model and self.model.parameter is None else fmpq_poly)([1])
        self.weights = objects([one])
        self.starts = np.array([0, 0, 1])
        self._slopes = np.array([[-STEEPEST], [STEEPEST]])  # on a hull: of each corner's two edges
        self.rows = lru_cache(maxsize=1)(self._rows)
        self._bytes = 0
        names = ", ".join(fold.name for fold in folds) or "the trees"
        self._pace = Pace(f"the tally of {names}", self._step, lambda: self._bytes)

    def span(self, n: int) -> slice:
        if n + 1 >= len(self.starts):
            with keeping_memory():
                self._pace.extend(n)
        return slice(*self.starts[n : n + 2].tolist())

    def _rows(self, n: int) -> Rows:
        """One row for each state of the trees with n leaves."""
        span = self.span(n)
        state, size = taken(self.state, span), span.stop - span.start
        if not (exponent := self.pruning.exponent) or not size:
            return Rows(state, size, self.weights[span] if self.model else None)
        series = [objects(polynomial.coeffs()) for polynomial in self.weights[span]]
        places = [np.flatnonzero(coefficients != 0) for coefficients in series]
        state = taken(state, np.repeat(np.arange(size), list(map(len, places))))
        state[exponent] += NumberColumn.of(np.concatenate(places))
        weights = np.concatenate([x[found] for x, found in zip(series, places, strict=True)])
        return Rows(state, len(weights), weights)

    def joins(self, n: int) -> Iterator[Joins]:
        """The joins for n leaves that `keep` allows, some at a time, once the rest is stored."""
        allowed = self.pruning.parts(n) if self.pruning.parts else range(1, n // 2 + 1)
        parts = (
            np.arange(allowed.start, allowed.stop, allowed.step)
            if isinstance(allowed, range)
            else np.array(allowed)
        )
        starts = self.starts
        if starts[n] == n - 1 and (np.diff(starts[1 : n + 1]) == 1).all():  # one row for each size
            if found := self._evaluated(n, parts, n - parts - 1, parts - 1):
                yield found
            return
        b = np.repeat(parts, counts := starts[parts + 1] - starts[parts])
        smaller = np.arange(len(b)) + np.repeat(starts[parts + 1] - np.cumsum(counts), counts)
        firsts, stops = starts[n - b], starts[n - b + 1]
        if self.pruning.best and self.pruning.best.alike:
            firsts, stops = self._facing(n, parts)
        ends = np.cumsum(sizes := stops - firsts)
        for low in range(0, total := int(sizes.sum()), _CHUNK):
            high = min(low + _CHUNK, total)
            here = np.clip(ends, low, high) - np.clip(ends - sizes, low, high)
            larger = np.arange(low, high) + np.repeat(stops - ends, here)
            if found := self._evaluated(n, np.repeat(b, here), larger, np.repeat(smaller, here)):
                yield found

    def _facing(self, n: int, parts: Array) -> tuple[Array, Array]:
        """For each smaller subtree, the run of larger ones that share a tangent's slope with it."""
        firsts, stops, starts = [], [], self.starts.tolist()
        for b in parts.tolist():
            own, other = (self._slopes[:, starts[m] : starts[m + 1]] for m in (b, n - b))
            firsts.append(starts[n - b] + np.searchsorted(other[1], own[0]))
            stops.append(starts[n - b] + np.searchsorted(other[0], own[1], "right"))
        return np.concatenate(firsts), np.concatenate(stops)

    def _evaluated(self, n: int, b: Array, i: Array, j: Array) -> Joins | None:
        twins = np.zeros(len(b), dtype=np.int64)
        if 2 * b[-1] == n:
            same = np.flatnonzero(i == j)
            rows = np.concatenate((np.flatnonzero(i >= j), same))
            b, i, j, twins = b[rows], i[rows], j[rows], twins[rows]
            twins[len(rows) - len(same) :] = 1
        if not len(b):
            return None

        def states(rows: Array | slice, larger: Array, smaller: Array) -> State:
            L, R = (taken(self.state, side[rows]) for side in (larger, smaller))
            split = NumberColumn(b[rows], n), NumberColumn(twins[rows], 1)
            return joined_rows(self.folds, L, R, n, *split, len(b[rows]))

        found = Joins(b, i, j, twins, states(slice(None), i, j))
        if len(equal := np.flatnonzero((2 * b == n) & (i != j))):
            for fold, turned in states(equal, j, i).items():
                if not (found.state[fold].take(equal) == turned).array.all():
                    raise Inapplicable(f"{fold.name} tells L from R where a = b")
        if self._keep:
            found = found.take(np.flatnonzero(self._keep.holds({"T": found.state}, len(b))))
        return found if len(found.b) else None

    def _step(self, n: int) -> None:
        factors = (
            objects(self.model.joins(n) if self.model.is_plane else [1]) if self.model else None
        )
        rows = Rows(State(), 0)
        for joins in self.joins(n):
            budget.check()

            def weigh(which: Array, joins: Joins = joins) -> Array | None:
                return None if factors is None else self._weighed(n, joins, which, factors)

            found = self._merged(joins.state, len(joins.b), weigh)
            rows = self._united(rows, found) if rows.size else found
        if (best := self.pruning.best) and best.against and rows.size:
            hull = corners(rows.state[best.against], rows.state[best.fold] * best.sign)
            rows = _chosen(rows, hull)
        if rows.weights is not None:
            rows = _chosen(rows, np.flatnonzero(rows.weights != 0))
        self._store(rows)

    def _store(self, rows: Rows) -> None:
        """All at once, so that an interruption leaves the table whole."""
        state, weights = self.state, self.weights
        if (best := self.pruning.best) and best.against and rows.size:
            slopes = edge_slopes(rows.state[best.against], rows.state[best.fold] * best.sign)
            self._slopes = np.concatenate((self._slopes[:, : self.starts[-1]], slopes), axis=1)
        if rows.size:
            state = State({f: concatenate([state[f], _reduced(rows.state[f])]) for f in self.folds})
            long = [
                x for x in rows.state.values() if isinstance(x, NumberColumn) and x.bound is None
            ]
            self._bytes += rows.size * (16 * len(self.folds) + 200 * len(long))
            if rows.weights is not None:
                weights = np.concatenate((weights, rows.weights))
                self._bytes += rows.size * (60 + _bytes(rows.weights[rows.size // 2]))
        self.state, self.weights, self.starts = (
            state,
            weights,
            np.append(self.starts, self.starts[-1] + rows.size),
        )

    def _united(self, x: Rows, y: Rows) -> Rows:
        state = State({fold: concatenate([x.state[fold], y.state[fold]]) for fold in self.folds})
        both = None if x.weights is None or y.weights is None else np.append(x.weights, y.weights)
        return self._merged(
            state, x.size + y.size, lambda rows: None if both is None else both[rows]
        )

    def _merged(self, state: State, size: int, weigh: Callable[[Array], Array | None]) -> Rows:
        """One row for each key. Only the rows that are kept are weighed."""
        keys, (_, _, _, _, best, exponent) = [state[fold] for fold in self._keys], self.pruning
        first, places = groups(keys) if keys else (np.zeros(1, int), np.zeros(size, int))
        rows = np.arange(size)
        if best:
            rows = least_rows(state[best.fold] * best.sign, places, len(first))
            first[places[rows]] = rows
        merged = taken(state, first)
        if self.model is None:
            return Rows(merged, len(first))
        if exponent:
            merged[exponent], sums = self._series(state[exponent], places, len(first), weigh)
            return Rows(merged, len(first), sums)
        rows = rows[np.argsort(places[rows], kind="stable")]
        starts = np.searchsorted(places[rows], np.arange(len(first)))
        return Rows(merged, len(first), np.add.reduceat(weigh(rows), starts))  # type: ignore[arg-type]

    def _series(
        self, lows: Column, places: Array, count: int, weigh: Callable[[Array], Array | None]
    ) -> tuple[NumberColumn, Array]:
        """A row's polynomial begins at the exponent in its column."""
        if (
            not isinstance(lows, NumberColumn)
            or lows.bound is None
            or np.ptp(lows.array) > _MOST_SPREAD
        ):
            raise Inapplicable("the values are not whole numbers close together")
        least = np.full(count, lows.array.max())
        np.minimum.at(least, places, lows.array)
        shifts, sums = (lows.array - least[places]).tolist(), objects([0] * count)
        for low in range(0, len(places), 16):
            rows = np.arange(low, min(low + 16, len(places)))
            for row, series in zip(rows.tolist(), weigh(rows), strict=True):  # type: ignore[arg-type]
                sums[places[row]] += series.left_shift(shifts[row])
        if self.pruning.capped is self.pruning.exponent:
            lengths = (self.pruning.cap + 1 - least).tolist()
            sums = objects(map(lambda series, length: series.truncate(length), sums, lengths))
        return NumberColumn.of(least), sums

    def _weighed(self, n: int, joins: Joins, rows: Array, factors: Array) -> Array:
        """The weights of some joins. The pairs from one row are twins, or come in both orders."""
        assert self.model
        i, j, b, power = joins.larger[rows], joins.smaller[rows], joins.b[rows], self._power
        smaller = self.weights[j]
        if self.model.is_plane:
            smaller = smaller * (factors[b] if power == 1 else factors[b] ** power)
        weights = self.weights[i] * smaller
        for k in np.flatnonzero(i == j).tolist():
            factor, squares = factors[-1], self._squares(n // 2, int(i[k]))
            if not joins.twins[rows[k]]:
                weights[k] = (weights[k] - squares * factor**power) / 2
            else:
                weights[k] = squares * ((factor / 2) ** power if self.model.is_plane else 1)
        return np.asarray(weights)

    def _squares(self, n: int, row: int) -> fmpz | Series:
        """The weight of the pairs (T, T) in a row. Where twins are not told apart, any will do."""
        if self.model != SHAPES and not self._compares:
            return self.weights[row] * 0  # type: ignore[no-any-return]
        source = self if self.model == SHAPES else self._squared
        source.span(n)
        weight = source.weights[row]
        if not self.pruning.exponent:
            return weight  # type: ignore[no-any-return]
        if isinstance(weight, fmpz_poly):
            return weight.inflate(2)
        return fmpq_poly(weight.numer().inflate(2), weight.denom())

    @cached_property
    def _squared(self) -> "Tally":
        return Tally(self.folds, self.model, self.pruning, 2 * self._power)


def _chosen(rows: Rows, which: Array) -> Rows:
    weights = None if rows.weights is None else rows.weights[which]
    return Rows(taken(rows.state, which), len(which), weights)


def _reduced(values: Column) -> Column:
    return values.reduced() if isinstance(values, FractionColumn) else values


def _bytes(weight: object) -> int:
    if isinstance(weight, fmpz_poly | fmpq_poly):
        return int(weight.length() * (16 + _bytes(weight[weight.length() // 3])))
    return int(weight.height_bits()) // 8  # type: ignore[attr-defined]
