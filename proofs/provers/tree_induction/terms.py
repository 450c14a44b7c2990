"""Terms of SMT-LIB: truths as text, and numbers as expanded polynomials in atoms."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple, ParamSpec, TypeVar, cast

from combinatorics.counting.exchange import SIGNS
from combinatorics.exact.numbers import simplest
from proofs.core.argument import Unproved

_MOST_TERMS, _LONGEST = 400, 50_000

Args = ParamSpec("Args")
Result = TypeVar("Result")


def _remembered(function: Callable[Args, Result]) -> Callable[Args, Result]:
    """The queries of one search are made of the same few terms."""
    return cast(Callable[Args, Result], lru_cache(maxsize=2**14)(function))


def _applied(word: str, parts: list[str], neutral: str) -> str:
    text = f"({word} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else neutral
    if len(text) > _LONGEST:
        raise Unproved("the formula is too long for the solver")
    return text


def all_of(*parts: str) -> str:
    if "false" in parts:
        return "false"
    return _applied("and", [part for part in dict.fromkeys(parts) if part != "true"], "true")


def any_of(*parts: str) -> str:
    if "true" in parts:
        return "true"
    return _applied("or", [part for part in dict.fromkeys(parts) if part != "false"], "false")


def negation(truth: str) -> str:
    return {"true": "false", "false": "true"}.get(truth, f"(not {truth})")


def implication(premise: str, conclusion: str) -> str:
    return any_of(negation(premise), conclusion)


class Atom(NamedTuple):
    """A term that is no sum or product. It is `natural` if its form shows that it is."""

    text: str
    sort: str = "Int"
    natural: bool = False

    def written(self, sort: str) -> str:
        return self.text if sort == self.sort else f"(to_real {self.text})"


Monomial = tuple[Atom, ...]
Rational = int | Fraction


def _is_long(value: Rational) -> bool:
    return max(abs(value.numerator), value.denominator) > 10**200


def _numeral(value: Rational, sort: str) -> str:
    if value < 0:
        return f"(- {_numeral(-value, sort)})"
    if value.denominator > 1:
        return f"(/ {value.numerator}.0 {value.denominator}.0)"
    return f"{value}{'.0' * (sort == 'Real')}"


class Sum:
    """A polynomial with rational coefficients. Equal polynomials have the same text."""

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        collected: dict[Monomial, Rational] = {}
        for monomial, c in terms:
            collected[monomial] = collected.get(monomial, 0) + c
        self.terms = {m: simplest(c) for m, c in sorted(collected.items()) if c}
        self._hash = hash(tuple(self.terms.items()))
        if len(self.terms) > _MOST_TERMS or any(map(_is_long, self.terms.values())):
            raise Unproved("the formula is too long for the solver")

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sum) and self.terms == other.terms

    @staticmethod
    @_remembered
    def of(value: "Sum | Atom | Rational") -> "Sum":
        if isinstance(value, Sum):
            return value
        return Sum([((value,), 1) if isinstance(value, Atom) else ((), value)])

    @_remembered
    def __add__(self, other: "Sum | Rational") -> "Sum":
        return Sum([*self.terms.items(), *Sum.of(other).terms.items()])

    @_remembered
    def __sub__(self, other: "Sum | Rational") -> "Sum":
        return self + other * -1

    @_remembered
    def __mul__(self, other: "Sum | Rational") -> "Sum":
        pairs = product(self.terms.items(), Sum.of(other).terms.items())
        return Sum((tuple(sorted(p + q)), c * d) for (p, c), (q, d) in pairs)

    def __floordiv__(self, divisor: int) -> "Sum":
        return (self * Fraction(1, divisor)).floor()

    def __pow__(self, exponent: int) -> "Sum":
        return math.prod([self] * exponent, start=Sum.of(1))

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
        rest = Sum((monomial, c) for monomial, c in self.terms.items() if c.denominator > 1)
        grid = {x: range(max(m.count(x) for m in rest.terms) + 1) for x in rest._atoms}
        if math.prod(map(len, grid.values())) > 2000:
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
        products = [
            _applied("*", [_numeral(c, sort)] * (c != 1) + [x.written(sort) for x in m], "")
            or _numeral(1, sort)
            for m, c in self.terms.items()
        ]
        return _applied("+", products, _numeral(0, sort))

    @_remembered
    def floor(self) -> "Sum":
        if self.is_whole:
            return self
        whole = Sum((m, c // 1) for m, c in self.terms.items() if all(x.sort == "Int" for x in m))
        rest = self - whole
        return whole if rest.constant is not None else whole + Sum.of(Atom(rest.written("Int")))

    def inverse(self) -> "Sum":
        """1/x. At 0 it is some number, as in SMT-LIB."""
        if self.constant:
            return Sum.of(1 / Fraction(self.constant))
        lead = 1 / Fraction(next(reversed(self.terms.values()), 1))
        return Sum.of(Atom(f"(/ 1.0 {(self * lead).written('Real')})", "Real")) * lead

    @_remembered
    def compared(self, sign: str, other: "Sum | Rational") -> str:
        if sign == "!=":
            return negation(self.compared("==", other))
        difference = self - other
        signs = {1 if c > 0 else -1 for c in difference.terms.values()}
        signs |= set() if len(signs) == 1 and () in difference.terms else {0}
        verdicts = {x in SIGNS[sign] for x in signs}
        if len(verdicts) == 1 and all(atom.natural for atom in difference._atoms):
            return str(verdicts.pop()).lower()
        difference, sort = difference * difference._denominator, difference._sort_of_atoms
        left = Sum((m, c) for m, c in difference.terms.items() if c > 0)
        return (
            f"({sign.replace('==', '=')} {left.written(sort)} {(left - difference).written(sort)})"
        )


@_remembered
def choice(condition: str, then: Sum, otherwise: Sum) -> Sum:
    if condition in ("true", "false") or then == otherwise:
        return otherwise if condition == "false" else then
    sort = "Int" if then.is_whole and otherwise.is_whole else "Real"
    text = _applied("ite", [condition, then.written(sort), otherwise.written(sort)], "")
    return Sum.of(Atom(text, sort, then.is_natural and otherwise.is_natural))
