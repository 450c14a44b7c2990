"""Turn a polynomial in terms into a power series, by the dictionary of generating functions.

| term | series |
|---|---|
| a(m + d) | A(x)/x^d |
| m a(m) | theta A |
| c^m a(m) | A(c x) |
| a(2m) | (A(x) + A(-x))/2, at x^(2m) |

What is not of this kind must have a recurrence, and becomes a series with a differential equation.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from combinatorics.algebra.closed_forms.forms import ONE, M, product
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import (
    RationalFunction,
    X,
    common_denominator,
    past_roots,
)
from combinatorics.algebra.series_equations.algebra import Expression
from combinatorics.algebra.series_equations.elementary_functions import applied, rational_root
from combinatorics.exact.scalar import Rational
from sequences.derived.notes import Inference
from sequences.derived.terms.term_products import (
    DerivedSequence,
    Products,
    SequenceTerm,
    TermProduct,
    form_of,
    recurrence_of,
    split,
    text_of_products,
    value_of,
)
from sequences.derived.terms.workspace import SeriesCoefficients, Workspace


class _Alternating(DerivedSequence):
    def term(self, n: int) -> Rational:
        return -1 if n % 2 else 1

    @cached_property
    def recurrence(self) -> Recurrence:
        return Recurrence.of([[1], [1]], 0)


ALTERNATING = SequenceTerm(_Alternating("(-1)^"), 1, 0)


def _by_dictionary(workspace: Workspace, part: TermProduct, step: int) -> Expression | None:
    """The sum of part(m) x^(step m), but for finitely many terms; None if it is not so plain."""
    powers, function = split(part.factor)
    terms = [term for term in part.terms if term != ALTERNATING]
    if len(terms) > 1 or not function.bottom.is_one() or any(g.kind != "power" for g in powers):
        return None
    ratio: Rational = math.prod((Fraction(g.c) ** e for g, e in powers.items()), start=1)
    ratio *= (-1) ** part.terms.count(ALTERNATING)
    x = workspace.algebra.x
    if not terms:
        return applied(function.top, (1 - x * ratio) ** -1).at(1, step)
    sequence, stride, offset, _ = terms[0]
    root = ratio if stride == 1 else rational_root(ratio, stride)
    if stride > 2 or step % stride or root is None:
        return None
    series = sequence.series / x**offset
    if stride == 2:
        series = (series + series.at(-1, 1)) / 2
    return applied(function.top(X / stride), series.at(root, 1)).at(1, step // stride)


def _translated(workspace: Workspace, products: Products, first: int, step: int) -> Expression:
    """A series with the value at m at x^(step m), for each m >= first, and 0 between those."""
    total, others = workspace.algebra.number(0), []
    for part in products:
        if (series := _by_dictionary(workspace, part, step)) is None:
            others.append(part)
        else:
            total += series
    if not others:
        return total
    about = f"`{text_of_products(others, 'n')}`, from `n == {first}` on,"
    recurrence = recurrence_of(others, first)
    series = workspace.by_recurrence(
        "H", about, lambda m: value_of(others, m) if m >= first else 0, recurrence
    )
    return total + series.at(1, step)


def relation_series(
    workspace: Workspace, classes: Sequence[Products], first: int
) -> tuple[Expression, int]:
    """A series, and an m from which the products on each class n = p m + r are 0 just if it is.

    Each class is divided by the factorials and powers of its first product.
    """
    period, scaled = len(classes), []
    for products in classes:
        powers = {g: e for g, e in split(products[0].factor)[0].items() if g.kind != "harmonic"}
        scaled.append([TermProduct(factor / product(powers), terms) for factor, terms in products])
    denominator = common_denominator(
        RationalFunction(1, split(part.factor)[1].bottom((X - r) / period))
        for r, products in enumerate(scaled)
        for part in products
    )
    first = max(first, -(-past_roots(denominator, 0) // period))
    has_halves = any(x.stride == 2 for products in classes for p in products for x in p.terms)
    spread = 2 if has_halves and period % 2 else 1
    total = workspace.algebra.number(0)
    for r, products in enumerate(scaled):
        multiplier = form_of(denominator(X * period + r))
        cleared = [TermProduct(factor * multiplier, terms) for factor, terms in products]
        series = _translated(workspace, cleared, first, spread * period)
        total += series * workspace.algebra.x ** (spread * r)
    return total - total.below(spread * period * first), first


def shifted(products: Products, by: int) -> Products:
    """At m + by."""
    found = []
    for factor, terms in products:
        sign = (-1) ** (by % 2 * terms.count(ALTERNATING))
        moved = (
            x if x == ALTERNATING else x._replace(offset=x.offset + x.stride * by) for x in terms
        )
        found.append(TermProduct(factor.at(M + by) * sign, tuple(moved)))
    return found


def series_from(workspace: Workspace, products: Products, first: int) -> Expression:
    """The sum of products(m) x^m over m >= first. They must be defined for all these m."""
    if first < 0:
        return series_from(workspace, shifted(products, first), 0) * workspace.algebra.x**first
    try:
        series = _translated(workspace, products, first, 1)
    except Underivable:
        return _by_own_equation(workspace, products, first)
    return series - series.below(first)


def _by_own_equation(workspace: Workspace, products: Products, first: int) -> Expression:
    """For a term such as a(m)/m, whose series is not a formula in that of a."""
    unknown = workspace.series_with("G", lambda m: value_of(products, m) if m >= first else 0)
    own = SequenceTerm(SeriesCoefficients(workspace, unknown.name.lower(), unknown.series), 1, 0)
    unknown.obeys(relation_series(workspace, [[TermProduct(-ONE, (own,)), *products]], first)[0])
    sentence = f"The series `{unknown.name}(x)` of `{text_of_products(products, 'n')}` obeys"
    workspace.show_equation(sentence, unknown, Inference.SERIES_OF_A_RECURRENCE)
    return unknown.series
