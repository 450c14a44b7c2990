"""Rational functions of m, of harmonic numbers H(c m), of factorials (c m)! and of powers p^m.

A shift such as H(2m + 1) or (2m - 3)! is one of these generators with a rational function beside
it. So two closed forms are the same sequence if they are the same `Form`.

>>> factorial(M + 1) / factorial(M - 1) == M * (M + 1)
True

A second variable serves formulas in two sizes. A *placeholder* is a generator that stands for
whatever its reader says, such as the term of a sequence with no closed form. Nothing is known of
it here: it has no sign, and cannot be shifted.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import compress
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.quotients import PolynomialQuotient, composed, univariate
from combinatorics.exact.interpolation import interpolate
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational

Operand: TypeAlias = "Form | Rational"
# The ring is fixed, so it has H(c m) and (c m)! only for the c that short periods bring.
_MULTIPLES = (1, 2, 3, 4, 5, 6, 8, 12)
# A shift by d, or a power d, multiplies d factors out; and each operation takes a gcd of all terms.
_LONGEST_SHIFT = _HIGHEST_POWER = 64
_MOST_TERMS = 20000


class Generator(NamedTuple):
    """A "harmonic" number H(c m) of an order, a "factorial" (c m)!, or a "power" c^m; or the
    "variable" or "placeholder" with the number c."""

    kind: str
    c: int
    order: int = 1


GENERATORS = (
    *(Generator("variable", c) for c in (0, 1)),
    *(Generator("harmonic", c, order) for order in (1, 2, 3, 4) for c in _MULTIPLES),
    *(Generator("factorial", c) for c in (*_MULTIPLES, 7, 9, 10)),
    *(Generator("power", c) for c in (2, 3, 5, 7, 11, 13)),
    *(Generator("placeholder", c) for c in range(40)),
)
_RING = fmpq_mpoly_ctx.get(("g", len(GENERATORS)), "lex")
_PLACES = {g: i for i, g in enumerate(GENERATORS)}
_ONE = _RING.constant(1)
Powers = dict[Generator, int]


def terms(polynomial: fmpq_mpoly) -> Iterator[tuple[Powers, Rational]]:
    for exponents, factor in polynomial.terms():
        used = compress(enumerate(exponents), exponents)
        powers = {GENERATORS[i]: int(e) for i, e in used}
        yield powers, from_flint(factor)


class Form(PolynomialQuotient[fmpq_mpoly]):
    """A quotient of polynomials in the `GENERATORS`.

    >>> harmonic(M + 1) - harmonic(M) == 1 / (M + 1)
    True
    """

    __slots__ = ("_generators",)
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        bottom = _ONE if bottom is None else bottom
        if len(top) + len(bottom) > _MOST_TERMS:
            raise Underivable("the closed form is too long")
        super().__init__(top, bottom)
        self._generators: frozenset[Generator] | None = None

    @staticmethod
    def of(value: "Operand | Generator") -> "Form":
        if not isinstance(value, Generator):
            return value if isinstance(value, Form) else Form(_RING.constant(to_flint(value)))
        if value not in _PLACES:
            raise Underivable(f"no closed form has such a {value.kind} term")
        return Form(_RING.gen(_PLACES[value]))

    def __pow__(self, exponent: int) -> "Form":
        longest = max(len(self.top), len(self.bottom), 1)
        if abs(exponent) > _HIGHEST_POWER or (
            len(self.generators) > 1
            and math.comb(longest - 1 + abs(exponent), longest - 1) > 100 * _MOST_TERMS
        ):
            raise Underivable("the closed form is too long")
        return super().__pow__(exponent)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Form | int | Fraction):
            return False
        x = Form.of(other)
        return self.top == x.top and self.bottom == x.bottom

    @property
    def generators(self) -> frozenset[Generator]:
        if self._generators is None:
            parts = (p for p in (self.top, self.bottom) if not p.is_constant())
            self._generators = frozenset(
                g for p in parts for g in compress(GENERATORS, p.degrees())
            )
        return self._generators

    @property
    def is_rational(self) -> bool:
        """Whether it is a rational function of m alone."""
        return self.generators <= {VARIABLES[0]}

    def replaced(self, new: Mapping[Generator, Operand]) -> "Form":
        """With forms in the place of some generators."""
        forms = [(_PLACES[g], Form.of(x)) for g, x in new.items() if g in self.generators]
        return composed(self, forms)

    def at(self, argument: "Form") -> "Form":
        """With c m + d in the place of m."""
        return self.replaced({g: generator_at(g, argument) for g in self.generators})


VARIABLES = GENERATORS[:2]
PLACEHOLDERS = tuple(g for g in GENERATORS if g.kind == "placeholder")
M, X = map(Form.of, VARIABLES)
ZERO, ONE = Form.of(0), Form.of(1)


def linear(form: Form) -> tuple[int, int]:
    """The whole numbers c and d of c m + d."""
    if form.is_rational and form.bottom.is_one():
        if (line := univariate(form.top)).degree() <= 1 and line.denom() == 1:
            return int(line[1]), int(line[0])
    raise Underivable("an argument or exponent is not of the form c*n + d with whole c and d")


def _between(argument: Form) -> tuple[int, list[Form], int]:
    """c, the whole numbers above the lesser of c m and c m + d up to the greater, the sign of d."""
    c, d = linear(argument)
    if abs(d) > _LONGEST_SHIFT * (1 if c else 20):
        raise Underivable("an argument is shifted too far")
    return c, [M * c + i for i in range(min(d, 0) + 1, max(d, 0) + 1)], 1 if d >= 0 else -1


def harmonic(argument: Form, order: int = 1) -> Form:
    """This and `factorial` are right wherever the argument c m + d is not negative."""
    c, numbers, sign = _between(argument)
    base = Form.of(Generator("harmonic", c, order)) if c else ZERO
    return sum((x**-order * sign for x in numbers), base)


def factorial(argument: Form) -> Form:
    c, numbers, sign = _between(argument)
    base = Form.of(Generator("factorial", c)) if c else ONE
    return base * math.prod(numbers, start=ONE) ** sign


def power(base: Rational, exponent: Form) -> Form:
    """For a positive base."""
    c, d = linear(exponent)
    if max(base.numerator, base.denominator) > 2**32 or abs(d) > 4096:
        raise Underivable("the closed form is too long")
    found = Form.of(Fraction(base) ** d)
    for part, sign in ((base.numerator, 1), (base.denominator, -1)):
        for prime, times in fmpz(part).factor():
            found *= Form.of(Generator("power", int(prime))) ** (c * times * sign)
    return found


def generator_at(generator: Generator, argument: Form) -> Form:
    kind, c, order = generator
    if kind == "variable":
        return Form.of(generator) if c else argument
    if kind == "placeholder":
        raise Underivable("a term with no closed form cannot be shifted")
    if kind == "power":
        return power(c, argument)
    return harmonic(argument * c, order) if kind == "harmonic" else factorial(argument * c)


def binomial(form: Form, count: int) -> Form:
    """The binomial coefficient of a form over a whole number."""
    if count > _HIGHEST_POWER or (count > 8 and not form.generators <= set(VARIABLES)):
        raise Underivable("the closed form is too long")
    return math.prod(((form - i) / (i + 1) for i in range(count)), start=Form.of(int(count >= 0)))


def interpolated(first: int, values: Iterable[Operand]) -> Form:
    """The polynomial with these values at m = first, first + 1, ..."""
    return interpolate(map(Form.of, values), first, M)


def grouped(form: Form) -> list[tuple[Powers, Form]]:
    """As a sum of products of the other generators, each times a function of the variables."""
    count = len(VARIABLES)

    def by_the_others(polynomial: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_mpoly]:
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for exponents, factor in polynomial.terms():
            key = exponents[count:]
            groups.setdefault(key, {})[exponents[:count] + (0,) * len(key)] = factor
        return {key: _RING.from_dict(group) for key, group in groups.items()}

    (lowest, below), *more = by_the_others(form.bottom).items()
    if more:
        raise Underivable("the closed form has a sum below the line")
    groups = {
        tuple(int(e - d) for e, d in zip(key, lowest, strict=True)): Form(part, below)
        for key, part in by_the_others(form.top).items()
    }
    return [
        (dict(compress(zip(GENERATORS[count:], key, strict=True), key)), groups[key])
        for key in sorted(groups, key=lambda key: (sum(map(abs, key)), key), reverse=True)
    ]


def product(powers: Powers) -> Form:
    return math.prod((Form.of(g) ** e for g, e in powers.items()), start=ONE)
