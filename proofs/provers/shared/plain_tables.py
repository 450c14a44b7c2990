"""Plain tables over all splits, which answer questions on sums of tolls beyond brute force.

They are the textbook dynamic programs, in Python's own numbers.

>>> [shapes(n) for n in range(1, 9)]
[1, 1, 1, 2, 3, 6, 11, 23]
"""

import math
import operator
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import Fold
from combinatorics.language import Arithmetic, Constant, Negative, Node, Variable
from combinatorics.reference.literal import Literal
from combinatorics.reference.plain import TooLarge, tidy
from combinatorics.reference.plain_logarithms import PlainLog
from combinatorics.runtime import budget

_ON_ROWS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_MOST_LEAVES = {"simple": 3000, int: 700, Fraction: 300, PlainLog: 100}


def _tolls(toll: Node, n: int, plain: Literal) -> list[Number]:
    """At the splits with b = 1, 2, ..., n // 2."""
    half = n // 2
    match toll:
        case Arithmetic(sign, left, right) if _is_simple(toll):
            return list(map(_ON_ROWS[sign], _tolls(left, n, plain), _tolls(right, n, plain)))
        case Constant(value):
            return [value] * half
        case Variable("a"):
            return list(range(n - 1, n - half - 1, -1))
        case Variable("b"):
            return list(range(1, half + 1))
        case Variable("n"):
            return [n] * half
    return [plain.value(toll, {"a": n - b, "b": b, "n": n}) for b in range(1, half + 1)]


def _is_simple(toll: Node) -> bool:
    """Whether it is a polynomial with whole coefficients, written with + - and * alone."""
    match toll:
        case Arithmetic(sign, left, right):
            return sign in _ON_ROWS and _is_simple(left) and _is_simple(right)
        case Negative(operand):
            return _is_simple(operand)
        case Constant(value):
            return isinstance(value, int)
    return isinstance(toll, Variable)


def _toll_of(fold: Fold, n: int, most: int) -> Node:
    """The toll, if the tables can reach n with it and a tree's index rises with its sum."""
    if (toll := fold.total.toll_node) and (fold.scale is None or fold.scale(n)):
        kinds = {type(x) for m in range(2, 9) for x in _tolls(toll, m, Literal())}
        reach = min(_MOST_LEAVES[kind] for kind in (["simple"] if _is_simple(toll) else kinds))
        if n <= min(reach, most):
            return toll
    raise TooLarge("this is too large for plain tables")


class PlainOptimum(NamedTuple):
    """The optimal sum, and for each number of leaves the smaller parts of the optimal splits."""

    total: Number
    parts: list[list[int]]

    def counts(self) -> list[int]:
        """The number of optimal shapes, for each number of leaves."""
        counts = [0, 1]
        for m, parts in enumerate(self.parts[2:], 2):
            pairs = (
                counts[b] * counts[m - b] if 2 * b < m else math.comb(counts[b] + 1, 2)
                for b in parts
            )
            counts.append(sum(pairs))
        return counts


@lru_cache(maxsize=16)
def optimum(fold: Fold, end: str, n: int) -> PlainOptimum:
    """`end` is "min" or "max". The subtrees of an optimal tree are optimal."""
    toll, plain = _toll_of(fold, n, 3000), Literal()
    best: list[Number] = [0, 0]
    parts: list[list[int]] = [[], []]
    for m in range(2, n + 1):
        budget.check()
        below = map(operator.add, reversed(best), best[1:])
        totals = list(map(operator.add, _tolls(toll, m, plain), below))
        best.append(min(totals) if end == "min" else max(totals))
        parts.append([b for b, total in enumerate(totals, 1) if total == best[m]])
    return PlainOptimum(best[n], parts)


@lru_cache(maxsize=16)
def moments(fold: Fold, ranked: bool, n: int, squares: bool) -> tuple[Any, Any]:
    """The mean of the sum of tolls over plane trees, with orders of branching if `ranked`; and
    its variance if `squares`."""
    toll, plain = _toll_of(fold, n, 700), Literal()
    trees, first, second = [0, 1], list[Any]([0, 0]), list[Any]([0, 0])
    for m in range(2, n + 1):
        budget.check()
        sums: list[Number] = [0, 0, 0]
        for b, t in enumerate(_tolls(toll, m, plain), 1):
            a = m - b
            ways = (math.comb(m - 2, b - 1) if ranked else 1) * (1 if a == b else 2)
            pairs, below = trees[a] * trees[b], first[a] * trees[b] + first[b] * trees[a]
            sums[0] += ways * pairs
            sums[1] += ways * (below + t * pairs)
            if squares:
                inner = second[a] * trees[b] + 2 * first[a] * first[b] + second[b] * trees[a]
                sums[2] += ways * (inner + 2 * t * below + t * t * pairs)
        for table, total in zip((trees, first, second), sums, strict=True):
            table.append(total)
    mean = first[n] * Fraction(1, trees[n])
    return tidy(mean), tidy(Fraction(second[n], trees[n]) - mean * mean) if squares else 0


def shapes(n: int) -> int:
    """The unordered pairs of smaller shapes."""
    if n > 1000:
        raise TooLarge("this is too large for plain tables")
    counts = [0, 1]
    for m in range(2, n + 1):
        ordered = sum(counts[b] * counts[m - b] for b in range(1, m))
        symmetric = 0 if m % 2 else counts[m // 2]
        counts.append((ordered + symmetric) // 2)
    return counts[n]
