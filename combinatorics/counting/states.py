"""Formulas on many trees at once: each fold is a column, and each row a tree or a class of them.

A *state* holds the values of some folds on a tree: all that their rules need to know of it.

>>> from combinatorics.indices.table import built_in
>>> folds = [built_in("sackin")]
>>> leaf = leaf_rows(folds)
>>> joined_rows(folds, leaf, leaf, n=2, b=1, twins=1, size=1)[folds[0]].tolist()
[2]
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.columns import Array, Column, NumberColumn, column
from combinatorics.exact.numbers import DIGITS_PER_BIT, is_column
from combinatorics.exact.scalar import Scalar
from combinatorics.exact.vectorise import each
from combinatorics.indices.fold import TWINS, Fold, State, readings
from combinatorics.language import Node, compiled
from combinatorics.runtime import limits


class Rows(NamedTuple):
    """`weights` gives what each row stands for under a model, if that was asked."""

    state: State
    size: int
    weights: Array | None = None


def taken(state: State, rows: Array | slice | list[int]) -> State:
    return State({fold: values.take(rows) for fold, values in state.items()})


class OnRows:
    """A lowered formula whose variables may be columns, or states of columns."""

    def __init__(self, node: Node) -> None:
        self._code, self._readings = compiled(node), readings(node)
        self._trees = {tree for _, tree in self._readings}
        self._numbers = sorted(node.names - self._trees)

    def __call__(self, values: Mapping[str, Any], size: int) -> Column:
        given = [values[name] for name in self._numbers]
        given += [values[tree][fold] for fold, tree in self._readings]
        varying = [i for i, value in enumerate(given) if is_column(value)]

        def row(*entries: Any) -> Any:
            here = given.copy()
            for i, entry in zip(varying, entries, strict=True):
                here[i] = entry
            local = dict(zip(self._numbers, here, strict=False))
            local |= {tree: State() for tree in self._trees}
            for (fold, tree), value in zip(self._readings, here[len(self._numbers) :], strict=True):
                local[tree][fold] = value
            return self._code(local)

        if not varying:
            return column([row()] if size else []).take(np.zeros(size, dtype=np.intp))
        return each(row, *(given[i] for i in varying))

    def holds(self, values: Mapping[str, Any], size: int) -> Array:
        """A truth, as a mask."""
        found = self(values, size)
        assert isinstance(found, NumberColumn)
        return np.asarray(found.array != 0)


on_rows = lru_cache(maxsize=256)(OnRows)


@lru_cache(maxsize=256)
def _rule(fold: Fold) -> OnRows:
    return OnRows(fold.join)


def joined_rows(
    folds: Sequence[Fold], L: State, R: State, n: int, b: Scalar, twins: Scalar, size: int
) -> State:
    """The carried folds on the joins of the rows of L and R."""
    state = State()
    values = {"T": state, "L": L, "R": R, "a": n - b, "b": b, "n": n, TWINS.name: twins}
    for fold in folds:
        try:
            found = state[fold] = _rule(fold)(values, size)
        except LimitError:
            raise
        except InputError as error:
            raise InputError(f"{fold.name} fails on a tree with {n} leaves: {error}") from None
        if isinstance(found, NumberColumn) and found.bound is None and found.integral and size:
            digits = max(abs(found.array[0]), abs(found.array[-1])).bit_length() * DIGITS_PER_BIT
            limits.NUMBER_DIGITS.enforce(digits, f"{fold.name} is too large at {n} leaves")
    return state


def leaf_rows(folds: Sequence[Fold]) -> State:
    return State({fold: column([fold.leaf]) for fold in folds})
