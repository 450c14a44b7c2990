"""A generating function: rational, algebraic, or given by a Mahler or differential equation.

Each guess is written in the language, expanded from that text, and compared with the terms. So what
is printed can be pasted, and its equation does fix its series.

>>> from sequences.guessing.guesses import called
>>> terms = dict(enumerate([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]))
>>> generating_function(Source(called("f"), terms), None, "A").guess.claim
'f(n) == [x^n] (1 - sqrt(1 - 4*x))/(2*x)'
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.differential import of_algebraic
from combinatorics.algebra.holonomic.rational_functions import X, primitive
from combinatorics.algebra.series.errors import NotFixed
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.errors import InputError
from combinatorics.exact.numbers import decimal, simplest, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.definitions import Scope
from combinatorics.indices.fold import N
from combinatorics.language import (
    Call,
    Coefficient,
    Node,
    Variable,
    compiled,
    parse,
    raised,
    resolved,
    shifted,
    signed_sum,
    spelled,
    written,
)
from combinatorics.language.series.coefficients import expansion
from combinatorics.runtime import budget
from sequences.derived.series_nodes import (
    first_coefficient,
    quadratic_roots,
    quotient_node,
    recurrence_node,
)
from sequences.guessing.combinations import is_convincing
from sequences.guessing.formula_parts import as_factor
from sequences.guessing.guesses import Guess, Source
from sequences.guessing.linear_recurrences import MOST_EXCEPTIONS, LinearRecurrence
from sequences.guessing.series_equations import (
    ALGEBRAIC,
    DIFFERENTIAL,
    MAHLER,
    A,
    Family,
    FittedEquation,
    Product,
    simplest_equation,
)

_COMPARED = 288  # terms of the series as it is written: 256 from the latest first one on
_LATEST_FIRST = 32  # past this n, the first term goes with x^0 rather than with x^n
_MOST_FIRST_TERMS = 8  # that are given with an equation
_LONGEST_RECURRENCE = 1000  # characters, of one that follows from an algebraic equation


class _TermsAsSeries(NamedTuple):
    """The coefficient of x^i is the term at n = i + `origin`, over n! if it `is_exponential`."""

    terms: Sequence[Rational]
    origin: int
    is_exponential: bool

    @property
    def zeros(self) -> int:
        return next(i for i, x in enumerate(self.terms) if x)


class GeneratingFunction(NamedTuple):
    """`algebraic` has the coefficients of its polynomial equation, if it is ordinary with one."""

    guess: Guess
    algebraic: Sequence[fmpq_poly] = ()
    origin: int = 0

    def recurrence(self, source: Source) -> LinearRecurrence | None:
        """That which follows from the algebraic equation. It may need more terms than there are."""
        if not self.algebraic:
            return None
        try:
            rule = of_algebraic(self.algebraic).recurrence().shifted(-self.origin)
        except Underivable:
            return None
        if not rule.order or len(written(recurrence_node(rule, "f"))) > _LONGEST_RECURRENCE:
            return None
        coefficients = [p(X - rule.order) for p in reversed(rule.coefficients)]
        start = max(rule.start, min(source.values)) + rule.order
        found = LinearRecurrence(coefficients, fmpq_poly(), start, self.guess.confirmed)
        if not all(found.holds_at(n, source.values) for n in source.values if n >= start):
            return None
        return found.from_earliest(source.values)


def generating_function(
    source: Source, recurrence: LinearRecurrence | None, name: str
) -> GeneratingFunction | None:
    """The first of the kinds that fits. `name` is free for a series that needs an equation."""
    f = source.values
    first = next((n for n, x in f.items() if x), None)
    if first is None:
        return None
    origin = 0 if 0 <= first <= _LATEST_FIRST else first
    ordinary = _TermsAsSeries([f.get(n, 0) for n in range(origin, max(f) + 1)], origin, False)
    if recurrence and recurrence.is_constant:
        return _written(source, ordinary, _rational(ordinary, recurrence), name)
    attempts = [(ordinary, ALGEBRAIC)]
    if origin == 0:
        scaled = [simplest(Fraction(x, math.factorial(n))) for n, x in enumerate(ordinary.terms)]
        exponential = _TermsAsSeries(scaled, 0, True)
        attempts += [(exponential, ALGEBRAIC)]
    if not recurrence:
        attempts += [(ordinary, MAHLER), (ordinary, DIFFERENTIAL)]
        attempts += [(exponential, DIFFERENTIAL)] if origin == 0 else []
    for series, families in attempts:
        for equation in _equations(series, families):
            is_likely = is_convincing([x for n, x in f.items() if n >= first], equation.predicted)
            if is_likely and (found := _written(source, series, equation, name)):
                return found
    return None


def _rational(series: _TermsAsSeries, recurrence: LinearRecurrence) -> FittedEquation:
    bottom = fmpq_poly([p[0] for p in recurrence.coefficients])
    known = Univariate.of([to_flint(x) for x in series.terms]).poly
    top = bottom.mul_low(known, len(series.terms))
    return FittedEquation({(): -top, (A,): bottom}, recurrence.confirmed, 0)


def _equations(series: _TermsAsSeries, families: Sequence[Family]) -> list[FittedEquation]:
    """Those of the series as it is, and without its first zeros; the simpler one first."""
    found, zeros = [], series.zeros
    if zeros <= 2 or families is DIFFERENTIAL:
        found.append(simplest_equation(series.terms, families))
    if zeros and families is not DIFFERENTIAL:
        stripped = simplest_equation(series.terms[zeros:], families)
        found.append(stripped.times_power(zeros) if stripped else None)
    natural = (x for x in found if x and not _has_many_exceptions(x, zeros))
    return sorted(natural, key=lambda equation: -equation.predicted)


def _has_many_exceptions(equation: FittedEquation, zeros: int) -> bool:
    """Any terms at all can be put into the part of an equation that is free of the series."""
    degrees = {product: p.degree() for product, p in equation.polynomials.items()}
    free = degrees.pop((), 0)
    return not degrees or free - 2 * zeros > max(degrees.values()) + MOST_EXCEPTIONS


def _product_nodes(name: str, product: Product) -> list[Node]:
    factors = []
    for (step, order), exponent in Counter(product).items():
        factors += raised(Call(name + "'" * order, (*raised(Variable("x"), step),)), exponent)
    return factors


def _definition(name: str, polynomials: Mapping[Product, fmpq_poly]) -> str:
    """The equation, solved for A(x) where that is natural, and otherwise as a sum that is 0."""
    own = polynomials.get((A,), fmpq_poly())
    others = {product: p for product, p in polynomials.items() if product != (A,)}
    has_derivatives = any(factor.derivative for product in others for factor in product)
    is_linear = all(len(product) < 2 for product in others)
    if own[0] and not has_derivatives and (is_linear or own.degree() == 0):
        terms = (quotient_node(-p, own, _product_nodes(name, x)) for x, p in others.items())
        return f"{name}(x) = {written(signed_sum(terms))}"
    whole = [*zip(polynomials, primitive(list(polynomials.values())), strict=True)][::-1]
    sign = 1 if first_coefficient(whole[0][1]) > 0 else -1
    terms = (quotient_node(sign * p, times=_product_nodes(name, x)) for x, p in whole)
    return f"{written(signed_sum(terms))} = 0"


def _formulas(
    series: _TermsAsSeries, equation: FittedEquation, name: str
) -> Iterator[tuple[Node, tuple[str, ...]]]:
    """Ways to write the series, each with the definition that it needs."""
    polynomials = equation.polynomials
    if polynomials.keys() == {(), (A,)}:
        yield quotient_node(-polynomials[()], polynomials[A,]), ()
        return
    if polynomials.keys() <= {(), (A,), (A, A)} and (A, A) in polynomials:
        roots = quadratic_roots(*(polynomials.get((A,) * i, fmpq_poly()) for i in range(3)))
        yield from ((root, ()) for root in roots)
        return
    clauses, definition = [], _definition(name, polynomials)
    for i, term in enumerate(series.terms[:_MOST_FIRST_TERMS]):
        primes, value = "'" * i, decimal(simplest(term * math.factorial(i)))
        clauses.append(f"{name}{primes}(0) = {value}")
        yield Call(name, (Variable("x"),)), ("; ".join([*clauses, definition]),)


def _expands_to(formula: Node, define: Sequence[str], terms: Sequence[Rational]) -> bool:
    """It is read as if it had been pasted, since the parser refuses a sum that is too long."""
    node = resolved(parse(written(formula)), {"x": "number"}, Scope(define), in_series=True)
    return expansion(node, "x", len(terms), compiled) == list(terms)


def _written(
    source: Source, series: _TermsAsSeries, equation: FittedEquation, name: str
) -> GeneratingFunction | None:
    compared = series.terms[:_COMPARED]
    for formula, define in _formulas(series, equation, name):
        try:
            if _expands_to(formula, define, compared):
                break
        except budget.OutOfTime:
            raise
        except InputError as error:
            if define and not isinstance(error, NotFixed):
                return None
    else:
        return None
    exponent = shifted(N, -series.origin)
    right: Node = Coefficient(("x",), (exponent,), formula)
    spelling = f"[x^{written(as_factor(exponent))}] {written(as_factor(formula))}"
    if series.is_exponential:
        right, spelling = Call("factorial", (N,), is_built_in=True) * right, f"n!*{spelling}"
    confirmed = max(equation.predicted - (len(series.terms) - len(compared)), 0)
    first = min(source.values)
    start = max(first, 0) if series.is_exponential else first
    claim = source.equals(spelled(right, spelling))
    last = source.short_of_last(series.origin + len(compared) - 1)
    guess = Guess(
        "generating function", claim, "n", start, confirmed, None, define, compared_to=last
    )
    products = equation.polynomials
    if series.is_exponential or any(factor != A for product in products for factor in product):
        return GeneratingFunction(guess)
    degrees = range(max(map(len, products)) + 1)
    return GeneratingFunction(
        guess, [products.get((A,) * i, fmpq_poly()) for i in degrees], series.origin
    )
