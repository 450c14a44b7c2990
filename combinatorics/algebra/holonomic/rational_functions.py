"""Rational functions of one variable, and linear relations that have them as coefficients.

A `Combination` is a polynomial in some numbered unknowns over these functions. Every closure
property of this package is one search for a linear relation between such combinations.

>>> x = RationalFunction(X)
>>> first_relation([{"y": 1 / x}, {"y": x + 1}])
[(-1)*x^2 + (-1)*x, 1]
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import reduce
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import PolynomialQuotient
from combinatorics.runtime import budget

Key = TypeVar("Key", bound=Hashable)
Coefficient: TypeAlias = "RationalFunction | fmpq_poly | fmpq | int"
X, _ONE = fmpq_poly([0, 1]), fmpq_poly([1])
# Of a relation and its coefficients: past these the elimination outlasts any budget.
_HIGHEST_ORDER, _HIGHEST_DEGREE = 60, 1500


class RationalFunction(PolynomialQuotient[fmpq_poly]):
    __slots__ = ()

    def __init__(self, top: fmpq_poly | fmpq | int, bottom: fmpq_poly | None = _ONE) -> None:
        super().__init__(fmpq_poly(top), bottom)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def at(self, argument: fmpq_poly) -> "RationalFunction":
        return RationalFunction(self.top(argument), self.bottom(argument))

    def theta(self) -> "RationalFunction":
        """x times the derivative."""
        return self.differentiated(lambda p: X * p.derivative())


Monomial: TypeAlias = tuple[int, ...]  # the numbers of its unknowns, in order and with repeats
Combination: TypeAlias = dict[Monomial, RationalFunction]


def constant(value: Coefficient) -> Combination:
    return scaled({(): RationalFunction(1)}, value)


def unknown(number: int) -> Combination:
    return {(number,): RationalFunction(1)}


def scaled(x: Mapping[Key, RationalFunction], factor: Coefficient) -> dict[Key, RationalFunction]:
    by = factor if isinstance(factor, RationalFunction) else RationalFunction(factor)
    return {key: c * by for key, c in x.items()} if by else {}


def added(parts: Iterable[Mapping[Key, RationalFunction]]) -> dict[Key, RationalFunction]:
    total: dict[Key, RationalFunction] = {}
    for part in parts:
        for key, c in part.items():
            total[key] = total[key] + c if key in total else c
    return {key: c for key, c in total.items() if c}


def multiplied(factors: Iterable[Combination]) -> Combination:
    product = constant(1)
    for factor in factors:
        budget.check()
        product = added(
            {tuple(sorted(p + q)): c * d for q, d in factor.items()} for p, c in product.items()
        )
    return product


def common_denominator(functions: Iterable[RationalFunction]) -> fmpq_poly:
    return reduce(lambda x, y: x * (y // x.gcd(y)), (f.bottom for f in functions), _ONE)


def primitive(polynomials: Sequence[fmpq_poly]) -> list[fmpq_poly]:
    """Their multiples with whole, coprime coefficients. The last one leads with a positive one."""
    denominator = reduce(lambda x, y: x.lcm(y), (p.denom() for p in polynomials))
    whole = [p * denominator for p in polynomials]
    content = reduce(lambda x, y: x.gcd(y), (p.numer().content() for p in whole))
    return [p / (-content if whole[-1].leading_coefficient() < 0 else content) for p in whole]


def first_relation(vectors: Iterable[Mapping[Key, RationalFunction]]) -> list[fmpq_poly]:
    """Coprime polynomials c_0, ..., c_r with c_0 v_0 + ... + c_r v_r = 0, for the least r.

    The elimination keeps to polynomials. Each row carries, under the keys ("vector", i), how it
    was made from the vectors.
    """
    rows: list[tuple[Hashable, dict[Hashable, fmpq_poly]]] = []
    zero = fmpq_poly()
    for i, vector in enumerate(vectors):
        bottom = common_denominator(vector.values())
        row: dict[Hashable, fmpq_poly] = {("vector", i): bottom}
        row |= {("entry", key): c.top * (bottom // c.bottom) for key, c in vector.items()}
        for pivot, other in rows:
            if pivot in row:
                row = _eliminated(row, other, pivot)
        made_of = [("vector", j) for j in range(i + 1)]
        if not (entries := [key for key in row if key not in made_of]):
            return primitive([row.get(key, zero) for key in made_of])
        if i > _HIGHEST_ORDER or max(p.degree() for p in row.values()) > _HIGHEST_DEGREE:
            break
        rows.append((min(entries, key=lambda key: row[key].degree()), row))
    raise Underivable("the linear relation would be too large")


def _eliminated(
    row: dict[Hashable, fmpq_poly], other: dict[Hashable, fmpq_poly], pivot: Hashable
) -> dict[Hashable, fmpq_poly]:
    budget.check()
    common, zero = row[pivot].gcd(other[pivot]), fmpq_poly()
    mine, theirs = other[pivot] // common, row[pivot] // common
    found = {key: row.get(key, zero) * mine - other.get(key, zero) * theirs for key in row | other}
    keys = [key for key, p in found.items() if not p.is_zero()]
    content = reduce(lambda x, y: x.gcd(y), (found[key] for key in keys))
    return dict(zip(keys, primitive([found[key] // content for key in keys]), strict=True))


def whole_roots(polynomial: fmpq_poly) -> list[int]:
    """In rising order."""
    return sorted(int(root.p) for root, _ in polynomial.roots() if root.q == 1)


def past_roots(polynomial: fmpq_poly, start: int) -> int:
    """The least n >= start from which a polynomial is not 0 at any whole number."""
    return max([start, *(root + 1 for root in whole_roots(polynomial))])
