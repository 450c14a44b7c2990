"""The sequences of the catalogue as a search needs them: first terms cheaply, others on demand.

Hundreds of them are questions about an index. One pass over the shapes with few leaves answers
all of these at once, far sooner than each would set up its own tables.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.numbers import Number, divide
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import (
    SIZES,
    Fold,
    State,
    carried,
    joined_state,
    leaf_state,
    reading,
    unfolded,
)
from combinatorics.language import compiled, reached
from combinatorics.runtime.budget import OutOfTime
from combinatorics.trees.special import SPLITS
from sequences.guessing.guesses import Values
from sequences.guessing.reach import rational, within_reach
from sequences.named import NamedSequence, function_of

SMALL = 11  # leaves
_SECONDS = 0.15  # for the further terms of one candidate
_MOMENTS = 40  # leaves, up to which a moment is asked for without the terms before it


class _SmallShape(NamedTuple):
    """Its smaller side has b leaves; `sides` are the places of its subtrees among their peers."""

    b: int
    sides: tuple[int, int]
    uniform: int
    yule: int
    special: frozenset[str]


@cache
def _shapes(n: int) -> list[_SmallShape]:
    """In Furnas order."""
    if n == 1:
        return [_SmallShape(0, (0, 0), 1, 1, frozenset(SPLITS))]
    found = []
    for b in range(1, n // 2 + 1):
        larger, smaller = _shapes(n - b), _shapes(b)
        kinds = {kind for kind, split in SPLITS.items() if split(n)[1] == b}
        each = range(len(smaller)), range(len(larger))
        for j, i in combinations_with_replacement(each[0], 2) if 2 * b == n else product(*each):
            x, y, ways = larger[i], smaller[j], 1 if 2 * b == n and i == j else 2
            yule = ways * math.comb(n - 2, b - 1) * x.yule * y.yule
            special = x.special & y.special & kinds
            found.append(_SmallShape(b, (i, j), ways * x.uniform * y.uniform, yule, special))
    return found


@lru_cache(maxsize=1024)
def _carried(fold: Fold, n: int) -> list[State]:
    folds = carried([fold])
    if n == 1:
        return [leaf_state(folds)]
    below = [[], *(_carried(fold, m) for m in range(1, n))]
    return [
        joined_state(folds, below[n - b][i], below[b][j], n - b, b, 2 * b == n and i == j)
        for b, (i, j), *_ in _shapes(n)
    ]


def count_states(fold: Fold, n: int) -> int:
    """How many shapes with n leaves differ in what the fold carries."""
    return len({tuple(state.values()) for state in _carried(fold, n)})


@lru_cache(maxsize=1024)
def on_small_shapes(fold: Fold, n: int) -> list[Number]:
    """The fold on each shape, in Furnas order."""
    code = compiled(unfolded(reading(fold, "T"), SIZES))
    return [code({"T": state, "n": n}) for state in _carried(fold, n)]


@lru_cache(maxsize=1024)
def _values(fold: Fold, n: int) -> tuple[list[int], int]:
    """The same as numerators, and their one denominator."""
    values = [x if type(x) is int else rational(fold.name, x) for x in on_small_shapes(fold, n)]
    bottom = math.lcm(*(x.denominator for x in values))
    return [x.numerator * (bottom // x.denominator) for x in values], bottom


def on_small_trees(asked: Question, n: int) -> Rational:
    """The answer to a question, from every shape with n leaves."""
    (values, unit), shapes = _values(asked.fold, n), _shapes(n)
    pairs: Iterator[tuple[int, _SmallShape]] = zip(values, shapes, strict=True)
    if asked.model:
        weights = _weights(asked.model.kind, n)
        count, terms = sum(weights), [*map(int.__mul__, weights, values)]
        if asked.what == "mean":
            return divide(sum(terms), count * unit)
        squares = sum(map(int.__mul__, terms, values))
        return divide(count * squares - sum(terms) ** 2, (count * unit) ** 2)
    if asked.tree:
        return divide(next(x for x, shape in pairs if asked.tree in shape.special), unit)
    best = (min if asked.end == "min" else max)(values)
    if asked.what == "partitions":
        return len({shape.b for x, shape in pairs if x == best} - {0})
    return values.count(best) if asked.what == "count" else divide(best, unit)


@cache
def _weights(model: str, n: int) -> Sequence[int]:
    return [{"shapes": 1, "yule": x.yule, "uniform": x.uniform}[model] for x in _shapes(n)]


class Candidate:
    """A sequence of the catalogue; `asked` is the question that it is, if it is one."""

    def __init__(self, named: NamedSequence, seconds: float = _SECONDS) -> None:
        self.named, self.name, function = named, named.name, function_of(named)
        self.asked = function if isinstance(function, Question) else None
        self._term, self._seconds = cache(named.__call__), seconds
        self.is_entry = named.a_number == named.name

    @cached_property
    def folds(self) -> set[Fold]:
        """The indices that it is about."""
        functions = [self.asked.fold] if self.asked else reached([function_of(self.named)])
        return {x.total for x in functions if isinstance(x, Fold)}

    @cached_property
    def head(self) -> Values:
        """Its first terms; none if they are not rational."""
        first = self.named.offset
        try:
            if self.asked:
                return {n: on_small_trees(self.asked, n) for n in range(1, SMALL + 1)}
            return within_reach(self.name, self.named, range(first, SMALL + 1), 9 * self._seconds)
        except OutOfTime:
            raise
        except InputError:
            return {}

    def is_quick_at(self, n: int) -> bool:
        """Whether a term far out costs little."""
        if not self.asked:
            return True
        of_tolls = self.asked.fold.toll and (n <= _MOMENTS or not self.asked.model)
        return bool(of_tolls or self.asked.tree)

    def terms(self, first: int, last: int, seconds: float = 0) -> Values:
        """As many of these as are in reach."""
        head = {n: x for n, x in self.head.items() if first <= n <= last}
        begin = max(self.head, default=last) + 1
        places = range(max(first, begin) if self.is_quick_at(first) else begin, last + 1)
        try:
            later = within_reach(self.name, self._term, places, seconds or self._seconds)
        except OutOfTime:
            raise
        except InputError:
            return head
        return head | {n: x for n, x in later.items() if n >= first}
