"""Numbers in SMT-LIB, kept as expanded polynomials in terms that are no sums or products.

Expanding gives equal polynomials the same text, and spares the solver much of its work on products.

>>> x = NumberTerm.of(Atom("x", natural=True))
>>> ((x + 1) * (x - 1)).compared("<", x * x), (x * x).compared(">=", x)
('true', '(>= (* x x) x)')
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple, ParamSpec, TypeVar, cast

from combinatorics.counting.optima.toll_signs import SIGNS
from combinatorics.exact.numbers import simplest
from combinatorics.exact.scalar import Rational
from proofs.smt.truth_terms import applied, negation, too_long

_MOST_TERMS = 400  # expanding a product can take exponential time
_LARGEST_GRID = 2000  # points, for the test that a polynomial takes whole values

Args = ParamSpec("Args")
Result = TypeVar("Result")


def _remembered(function: Callable[Args, Result]) -> Callable[Args, Result]:
    """The queries of one search are made of the same few terms."""
    return cast(Callable[Args, Result], lru_cache(maxsize=2**14)(function))


class Atom(NamedTuple):
    """A term that is no sum or product. It is `natural` if its form shows that it is."""

    text: str
    sort: str = "Int"
    natural: bool = False

    def written(self, sort: str) -> str:
        return self.text if sort == self.sort else f"(to_real {self.text})"


Monomial = tuple[Atom, ...]


def _is_long(value: Rational) -> bool:
    return max(abs(value.numerator), value.denominator) > 10**200


def _numeral(value: Rational, sort: str) -> str:
    if value < 0:
        return f"(- {_numeral(-value, sort)})"
    if value.denominator > 1:
        return f"(/ {value.numerator}.0 {value.denominator}.0)"
    return f"{value}.0" if sort == "Real" else str(value)


def _product(coefficient: Rational, monomial: Monomial, sort: str) -> str:
    factors = [atom.written(sort) for atom in monomial]
    if coefficient != 1 or not factors:
        factors.insert(0, _numeral(coefficient, sort))
    return applied("*", factors)


class NumberTerm:
    """A polynomial with rational coefficients. Equal polynomials have the same text."""

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        collected: dict[Monomial, Rational] = {}
        for monomial, c in terms:
            collected[monomial] = collected.get(monomial, 0) + c
        self.terms = {m: simplest(c) for m, c in sorted(collected.items()) if c}
        self._hash = hash(tuple(self.terms.items()))
        if len(self.terms) > _MOST_TERMS or any(map(_is_long, self.terms.values())):
            raise too_long()

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberTerm) and self.terms == other.terms

    @staticmethod
    @_remembered
    def of(value: "NumberTerm | Atom | Rational") -> "NumberTerm":
        if isinstance(value, NumberTerm):
            return value
        return NumberTerm([((value,), 1) if isinstance(value, Atom) else ((), value)])

    @_remembered
    def __add__(self, other: "NumberTerm | Rational") -> "NumberTerm":
        return NumberTerm([*self.terms.items(), *NumberTerm.of(other).terms.items()])

    @_remembered
    def __sub__(self, other: "NumberTerm | Rational") -> "NumberTerm":
        return self + other * -1

    @_remembered
    def __mul__(self, other: "NumberTerm | Rational") -> "NumberTerm":
        pairs = product(self.terms.items(), NumberTerm.of(other).terms.items())
        return NumberTerm((tuple(sorted(p + q)), c * d) for (p, c), (q, d) in pairs)

    def __floordiv__(self, divisor: int) -> "NumberTerm":
        return (self * Fraction(1, divisor)).floor()

    def __pow__(self, exponent: int) -> "NumberTerm":
        return math.prod([self] * exponent, start=NumberTerm.of(1))

    @cached_property
    def constant(self) -> Rational | None:
        return None if any(self.terms) else self.terms.get((), 0)

    @cached_property
    def _atoms(self) -> list[Atom]:
        return list(dict.fromkeys(atom for monomial in self.terms for atom in monomial))

    @cached_property
    def _sort_of_atoms(self) -> str:
        return "Real" if any(atom.sort == "Real" for atom in self._atoms) else "Int"

    @cached_property
    def _denominator(self) -> int:
        return math.lcm(*(c.denominator for c in self.terms.values()))

    @cached_property
    def is_whole(self) -> bool:
        """Whether it takes whole values: by Newton's formula, if it does on a small grid."""
        if self._sort_of_atoms == "Real":
            return False
        rest = NumberTerm((monomial, c) for monomial, c in self.terms.items() if c.denominator > 1)
        grid = {x: range(max(m.count(x) for m in rest.terms) + 1) for x in rest._atoms}
        if math.prod(map(len, grid.values())) > _LARGEST_GRID:
            return False
        points = (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))
        return all(
            sum(c * math.prod(map(at.__getitem__, m)) for m, c in rest.terms.items()) % 1 == 0
            for at in points
        )

    @cached_property
    def is_natural(self) -> bool:
        """Whether its form shows that it is whole and not negative."""
        return all(x.natural for x in self._atoms) and all(
            c > 0 and c.denominator == 1 for c in self.terms.values()
        )

    @_remembered
    def written(self, sort: str) -> str:
        """As an Int it is rounded down."""
        if sort == "Int" and self._sort_of_atoms == "Real":
            return f"(to_int {self.written('Real')})"
        if sort == "Int" and (scale := self._denominator) > 1:
            return f"(div {(self * scale).written(sort)} {scale})"
        products = (_product(c, monomial, sort) for monomial, c in self.terms.items())
        return applied("+", list(products), _numeral(0, sort))

    @_remembered
    def floor(self) -> "NumberTerm":
        if self.is_whole:
            return self
        whole = NumberTerm(
            (m, c // 1) for m, c in self.terms.items() if all(x.sort == "Int" for x in m)
        )
        rest = self - whole
        return (
            whole if rest.constant is not None else whole + NumberTerm.of(Atom(rest.written("Int")))
        )

    def inverse(self) -> "NumberTerm":
        """1/x. At 0 it is some number, as in SMT-LIB."""
        if self.constant:
            return NumberTerm.of(1 / Fraction(self.constant))
        lead = 1 / Fraction(next(reversed(self.terms.values()), 1))
        return NumberTerm.of(Atom(f"(/ 1.0 {(self * lead).written('Real')})", "Real")) * lead

    @_remembered
    def compared(self, sign: str, other: "NumberTerm | Rational") -> str:
        """The comparison as a statement: "true" or "false" if the coefficients decide it."""
        if sign == "!=":
            return negation(self.compared("==", other))
        difference = self - other
        if all(atom.natural for atom in difference._atoms):
            verdicts = {possible in SIGNS[sign] for possible in difference._possible_signs()}
            if len(verdicts) == 1:
                return "true" if verdicts.pop() else "false"
        difference, sort = difference * difference._denominator, difference._sort_of_atoms
        left = NumberTerm((monomial, c) for monomial, c in difference.terms.items() if c > 0)
        sides = [left.written(sort), (left - difference).written(sort)]
        return applied("=" if sign == "==" else sign, sides)

    def _possible_signs(self) -> set[int]:
        """The signs that it may have, if no atom is negative."""
        signs = {1 if c > 0 else -1 for c in self.terms.values()}
        if len(signs) > 1:
            return {-1, 0, 1}
        return signs if () in self.terms else signs | {0}


@_remembered
def choice(condition: str, then: NumberTerm, otherwise: NumberTerm) -> NumberTerm:
    """`then if condition else otherwise`."""
    if condition in ("true", "false") or then == otherwise:
        return otherwise if condition == "false" else then
    if (then * -1).is_natural and (otherwise * -1).is_natural:  # keep the sign in sight
        return choice(condition, then * -1, otherwise * -1) * -1
    sort = "Int" if then.is_whole and otherwise.is_whole else "Real"
    text = applied("ite", [condition, then.written(sort), otherwise.written(sort)])
    return NumberTerm.of(Atom(text, sort, then.is_natural and otherwise.is_natural))
