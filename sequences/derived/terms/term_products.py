"""Polynomials in the terms of derived sequences, with closed forms in m as their coefficients.

`(m + 1)*c(m) - 4^m*c(2*m - 1)` is a list of two `TermProduct`s. If each sequence in such a list
has a recurrence, the closure properties give one for the whole.
"""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import (
    PLACEHOLDERS,
    ZERO,
    Form,
    Generator,
    M,
    Powers,
    grouped,
    product,
)
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.closure import DifferenceRing
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import (
    Combination,
    RationalFunction,
    added,
    constant,
    multiplied,
    scaled,
    unknown,
)
from combinatorics.algebra.quotients import univariate
from combinatorics.algebra.series_equations.algebra import Expression
from combinatorics.exact.integer_functions import harmonic
from combinatorics.exact.numbers import from_flint, simplest
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    Node,
    Variable,
    joined,
    product_node,
    signed_sum,
    sum_node,
    written,
)
from sequences.derived.closed_forms.form_nodes import form_node
from sequences.derived.series_nodes import recurrence_node


class DerivedSequence:
    """A sequence with a `name`, its terms, and what can be derived of it when that is asked for.

    The coefficient of x^n in `series` is the term n, wherever the sequence is used. Of an
    instance of this class itself nothing is known but the name.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def term(self, n: int) -> Rational:
        raise Underivable(f"nothing is derived of {self.name}")

    @cached_property
    def recurrence(self) -> Recurrence:
        raise Underivable(f"nothing is derived of {self.name}")

    @cached_property
    def series(self) -> Expression:
        raise Underivable(f"nothing is derived of {self.name}")


class SequenceTerm(NamedTuple):
    """sequence(stride m + offset). Inside a sum the argument has `along` times k too."""

    sequence: DerivedSequence
    stride: int
    offset: int
    along: int = 0

    def node(self, variable: str) -> Node:
        parts = [(self.stride, [Variable(variable)]), (self.along, [Variable("k")])]
        return Call(self.sequence.name, (sum_node([*parts, (self.offset, [])]),))


class TermProduct(NamedTuple):
    factor: Form
    terms: tuple[SequenceTerm, ...] = ()


Products = list[TermProduct]


class Placeholders:
    """What each placeholder in the forms of one reading stands for."""

    def __init__(self) -> None:
        self._generators: dict[Hashable, Generator] = {}
        self.meanings: dict[Generator, Hashable] = {}

    def form(self, meaning: Hashable) -> Form:
        if meaning not in self._generators:
            if len(self._generators) == len(PLACEHOLDERS):
                raise Underivable("too many terms without a closed form take part")
            self._generators[meaning] = generator = PLACEHOLDERS[len(self._generators)]
            self.meanings[generator] = meaning
        return Form.of(self._generators[meaning])

    def products(self, form: Form) -> Products:
        found = []
        for powers, factor in grouped(form):
            terms: list[SequenceTerm] = []
            for generator in powers.keys() & self.meanings.keys():
                term, times = self.meanings[generator], powers.pop(generator)
                if not isinstance(term, SequenceTerm) or times < 0:
                    raise Underivable("a term without a closed form is divided by")
                terms += [term] * times
            terms.sort(key=lambda term: (term.sequence.name, -term.stride, -term.offset))
            found.append(TermProduct(factor * product(powers), tuple(terms)))
        return found


def split(factor: Form) -> tuple[Powers, RationalFunction]:
    """The factor of a product, as factorials, powers and harmonic numbers times a function."""
    ((powers, rest),) = grouped(factor)
    return powers, RationalFunction(univariate(rest.top), univariate(rest.bottom))


def form_of(polynomial: fmpq_poly) -> Form:
    return sum((M**i * from_flint(c) for i, c in enumerate(polynomial.coeffs())), ZERO)


def value_of(products: Iterable[TermProduct], m: int) -> Rational:
    total: Rational = 0
    for factor, terms in products:
        powers, function = split(factor)
        value = Fraction(from_flint(function.top(m) / function.bottom(m)))
        value *= math.prod(Fraction(_generator_value(g, m)) ** e for g, e in powers.items())
        total += value * math.prod(x.sequence.term(x.stride * m + x.offset) for x in terms)
    return simplest(total)


def _generator_value(generator: Generator, m: int) -> Rational:
    if generator.kind == "power":
        return Fraction(generator.c) ** m
    if generator.kind == "factorial":
        return math.factorial(generator.c * m)
    return harmonic(generator.c * m, generator.order)


def text_of_products(products: Iterable[TermProduct], variable: str) -> str:
    pieces = []
    for factor, terms in products:
        nodes = [term.node(variable) for term in terms]
        if (sign := factor.constant) and abs(sign) == 1:
            pieces.append(product_node(sign, nodes))
        else:
            pieces.append(joined("*", [form_node(factor, variable), *nodes]))
    return written(signed_sum(pieces))


class ProductRing(DifferenceRing):
    """A difference ring that takes products."""

    def __init__(self, first: int) -> None:
        super().__init__(first)
        self._closed: dict[Hashable, Combination] = {}

    def combination(self, products: Iterable[TermProduct]) -> Combination:
        return added(self._product(*part) for part in products)

    def _product(self, factor: Form, terms: tuple[SequenceTerm, ...]) -> Combination:
        powers, function = split(factor)
        parts = [constant(function)]
        for generator in [g for g in powers if g.kind == "harmonic"]:
            if (times := powers.pop(generator)) < 0:
                raise Underivable("a harmonic number is divided by")
            parts += [self._harmonic(generator)] * times
        if powers:
            parts.append(self._hypergeometric(powers))
        for sequence, stride, offset, _ in terms:
            parts.append(self.term(sequence, sequence.recurrence, stride, offset))
        return self.defined(multiplied(parts))

    def _harmonic(self, generator: Generator) -> Combination:
        if generator not in self._closed:
            self._closed[generator] = unknown(number := self.new())
            gain = split(Form.of(generator).at(M + 1) - Form.of(generator))[1]
            self.next[number] = added([unknown(number), constant(gain)])
        return self._closed[generator]

    def _hypergeometric(self, powers: Powers) -> Combination:
        if (key := tuple(sorted(powers.items()))) not in self._closed:
            self._closed[key] = unknown(number := self.new())
            ratio = split(product(powers).at(M + 1) / product(powers))[1]
            self.next[number] = scaled(unknown(number), ratio)
        return self._closed[key]


def recurrence_of(products: Iterable[TermProduct], first: int) -> Recurrence:
    """That of a sum of products which is meant from m = first on."""
    ring = ProductRing(first)
    return ring.recurrence(ring.combination(products))


def recurrence_text(recurrence: Recurrence, name: str, variable: str = "n") -> str:
    start = recurrence.start + recurrence.order
    return f"`{written(recurrence_node(recurrence, name, variable))}` for `{variable} >= {start}`"
