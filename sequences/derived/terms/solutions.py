"""Closed forms of sequences with recurrences: sums of powers and of central binomial coefficients.

The leading terms of a recurrence tell which powers c^m its solutions can grow like. A closed form
is sought among their multiples by rational functions, with a linear system on the first terms. What
is found is then proved: its difference from the sequence has a recurrence, and enough first terms
of that are 0.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import ONE, ZERO, Form, M, factorial, power
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.linear_algebra import echelon
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.language import linear_node, written
from combinatorics.runtime import budget
from sequences.derived.closed_forms.form_nodes import form_text
from sequences.derived.closed_forms.formula_reader import ExplicitFormulaReader, Finer
from sequences.derived.notes import Inference
from sequences.derived.terms.term_products import (
    DerivedSequence,
    Placeholders,
    SequenceTerm,
    TermProduct,
    recurrence_of,
    recurrence_text,
    value_of,
)
from sequences.derived.terms.workspace import Workspace

# A closed form is fitted to terms and then proved, so these only bound the linear systems tried.
_PERIODS = (1, 2, 3, 4, 5, 6, 12)
_MOST_UNKNOWNS, _SPARE, _WIDEST = 120, 4, 6
_CENTRAL = factorial(M * 2) / (factorial(M) ** 2 * power(4, M))


class Solution(NamedTuple):
    """The term p m + r is `classes[r]` for m >= `first`. The `proofs` are the recurrences of the
    differences, whose terms are 0 until they are determined."""

    classes: list[Form]
    first: int
    proofs: list[Recurrence]


def closed_solution(sequence: DerivedSequence) -> Solution:
    for period in _PERIODS:
        sections = [[TermProduct(ONE, (SequenceTerm(sequence, period, r),))] for r in range(period)]
        try:
            found = [_of_section(section) for section in sections]
        except _OtherRoots:
            continue
        proofs = [proof for _, proof in found]
        return Solution([form for form, _ in found], max(x.start for x in proofs), proofs)
    raise Underivable(f"{sequence.name} has no closed form in rational powers")


def closed_term(reader: ExplicitFormulaReader, workspace: Workspace, term: SequenceTerm) -> Form:
    """The closed form of one term, with a note on why it is right."""
    classes, first, proofs = closed_solution(term.sequence)
    if term.stride % len(classes):
        raise Finer(len(classes) // math.gcd(len(classes), term.stride))
    whole, r = divmod(term.offset, len(classes))
    m = reader.natural(M * (term.stride // len(classes)) + whole - first) + first
    argument = written(linear_node(len(classes), "m", r))
    sentence = (
        f"For `m >= {first}`, `{term.sequence.name}({argument}) == {form_text(classes[r], 'm')}`. "
        f"For their difference `e(m)` is 0 at {proofs[r].order} places in a row, past all roots "
        "of the leading coefficient of"
    )
    workspace.show(sentence, [recurrence_text(proofs[r], "e", "m")], Inference.CLOSURE)
    return classes[r].at(m)


class _OtherRoots(Underivable):
    """Not all rates of growth are positive rational numbers. Those of a multisection may be."""


def _rates(recurrence: Recurrence, slope: int) -> list[Fraction]:
    """The c for which a solution may have a(m + 1)/a(m) near c m^slope."""
    degrees = [p.degree() + slope * i for i, p in enumerate(recurrence.coefficients)]
    highest = max(d for d, p in zip(degrees, recurrence.coefficients, strict=True) if p.length())
    leading = fmpq_poly(
        [
            p[highest - slope * i] if highest >= slope * i else 0
            for i, p in enumerate(recurrence.coefficients)
        ]
    )
    roots = leading.roots()
    if sum(times for root, times in roots if root >= 0) < leading.degree():
        raise _OtherRoots("a rate of growth is not a positive rational number")
    return [Fraction(from_flint(root)) for root, _ in roots if root > 0]


def _candidates(recurrence: Recurrence) -> Iterator[tuple[Form, int]]:
    """Closed forms, each with the greatest degree of a polynomial that it is multiplied by."""
    degree, width = recurrence.order + 3, min(recurrence.order + 2, _WIDEST)
    has_constant_coefficients = all(p.degree() < 1 for p in recurrence.coefficients)
    below = math.prod(((M + j + 1) * (M * 2 - 2 * j - 1) for j in range(width)), start=ONE)
    for rate in _rates(recurrence, 0):
        yield power(rate, M), degree
        if not has_constant_coefficients:
            yield power(rate, M) * _CENTRAL / below, degree + 2 * width
    for rate in _rates(recurrence, -1):
        yield power(rate, M) / factorial(M), 2 * degree


def _of_section(section: list[TermProduct]) -> tuple[Form, Recurrence]:
    recurrence = recurrence_of(section, 1)
    candidates = list(_candidates(recurrence))
    if (count := sum(degree + 1 for _, degree in candidates)) > _MOST_UNKNOWNS:
        raise Underivable("a closed form would be too long")
    products = Placeholders().products
    parts = [(products(form), degree) for form, degree in candidates]
    rows = []
    for m in range(recurrence.determined_from, recurrence.determined_from + count + _SPARE):
        budget.check()
        values = ((to_flint(value_of(part, m)), degree) for part, degree in parts)
        row = [value * m**i for value, degree in values for i in range(degree + 1)]
        rows.append([*row, to_flint(value_of(section, m))])
    basis = [form * M**i for form, degree in candidates for i in range(degree + 1)]
    found = ZERO
    for pivot, row in echelon(rows).items():
        if pivot == count:
            raise Underivable("the sequence has no closed form of the usual kinds")
        found += basis[pivot] * from_flint(row[-1])
    difference = [*section, *products(-found)]
    proof = recurrence_of(difference, recurrence.determined_from)
    proof = proof.from_on(proof.determined_from - proof.order)
    if any(value_of(difference, m) for m in range(proof.start, proof.determined_from)):
        raise Underivable("the sequence has no closed form of the usual kinds")
    return found, proof
