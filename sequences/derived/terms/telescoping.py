"""The recurrence of a sum of a hypergeometric term, by Zeilberger's creative telescoping.

It looks for polynomials c_i(m) and a rational *certificate* R(m, k) such that

    c_0 t(m, k) + ... + c_J t(m + J, k) = G(m, k + 1) - G(m, k),  with G = R t.

That is one identity between rational functions, and it is checked once it is found. It is summed
only over those k at which every factorial and every denominator is known to be in order. The terms
near the two ends are added one by one, so nothing is assumed to vanish outside the range.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import ONE, VARIABLES, ZERO, Form, M, X
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.closure import with_right_side
from combinatorics.algebra.holonomic.rational_functions import RationalFunction, first_relation
from combinatorics.algebra.quotients import bivariate
from combinatorics.exact.numbers import from_flint, simplest
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    Constant,
    Node,
    Variable,
    factored_sum,
    in_brackets,
    linear_node,
    raised,
    sum_node,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.closed_forms.form_nodes import form_node, form_text
from sequences.derived.notes import Inference
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.summands import Crossing, Factorial, K, SummandReader, rising
from sequences.derived.terms.term_products import (
    SequenceTerm,
    form_of,
    recurrence_of,
    recurrence_text,
    text_of_products,
)
from sequences.derived.terms.workspace import WithRecurrence

# They end a search that need not succeed: for the order of the recurrence, the degree of the
# certificate, and the terms at the ends of the range that are added one by one.
_HIGHEST_ORDER, _HIGHEST_DEGREE, _WIDEST_MARGIN = 6, 40, 24


class Hypergeometric(NamedTuple):
    """`rational`(m, k) times powers of `factorials` times `base`^k."""

    rational: Form
    factorials: dict[Factorial, int]
    base: Rational

    def ratio(self, in_m: int, in_k: int) -> Form:
        """By what the factorials and the power grow when m and k do."""
        found = Form.of(Fraction(self.base) ** in_k)
        for x, times in self.factorials.items():
            found *= rising(x.argument(M, X), x.stride * in_m + x.along * in_k) ** times
        return found

    def at(self, reader: DerivedSequenceReader, m: Form, k: Form) -> Form:
        found = self.rational.replaced({VARIABLES[0]: m, K: k})
        for x, times in self.factorials.items():
            found *= reader.factorial(x.argument(m, k)) ** times
        return found * reader.power(Form.of(self.base), k)

    def value(self, m: int, k: int) -> Fraction:
        top, bottom = (
            from_flint(p.subs({0: m, 1: k}).leading_coefficient())
            for p in (self.rational.top, self.rational.bottom)
        )
        found = Fraction(top) / bottom * Fraction(self.base) ** k
        for x, times in self.factorials.items():
            found *= Fraction(math.factorial(x.stride * m + x.along * k)) ** times
        return found

    @property
    def node(self) -> Node:
        node, m, k = form_node(self.rational, "m", {K: "k"}), Variable("m"), Variable("k")
        factors: list[tuple[Node, int]] = [
            (Call("factorial", (sum_node([(x.stride, [m]), (x.along, [k])]),)), times)
            for x, times in sorted(self.factorials.items(), key=lambda item: -item[1])
        ]
        if self.base != 1:
            factors.append((in_brackets(Constant(self.base)) ** k, 1))
        for base, times in factors:
            (factor,) = raised(base, abs(times))
            node = node / factor if times < 0 else factor if node == Constant(1) else node * factor
        return node


def summed(reader: DerivedSequenceReader, term: Hypergeometric, low: Form, high: Form) -> Form:
    """The sum over low <= k <= high. On that range the term is defined as it stands."""
    factors, multiple = _telescoper(term)
    order, partner = len(factors) - 1, term._replace(rational=multiple)
    begin, end = _inner_range(reader, multiple, low, high, order)
    right = partner.at(reader, M, end + 1) - partner.at(reader, M, begin)
    for i, factor in enumerate(factors):
        near = (*_between(low.at(M + i), begin - 1), *_between(end + 1, high.at(M + i)))
        right += sum((term.at(reader, M + i, k) for k in near), ZERO) * form_of(factor)
    workspace, name = reader.workspace, reader.workspace.name()
    products = reader.products(right)

    def combination(function: str, *others: Node) -> str:
        shifts = ([Call(function, (linear_node(1, "m", i), *others))] for i in range(order + 1))
        return written(factored_sum(zip(factors, shifts, strict=True), "m"))

    def between(x: Form, y: Form) -> str:
        return f"`{form_text(x, 'm')} <= k <= {form_text(y, 'm')}`"

    certificate = form_text(multiple / term.rational, "m", {K: "k"})
    lines = [
        f"`{combination('t', Variable('k'))} == G(m, k + 1) - G(m, k)` for {between(begin, end)}",
        f"the certificate `G(m, k) == t(m, k)*({certificate})`",
        f"with the terms at the ends `{combination(name)} == "
        f"{text_of_products(products, 'm')}` for `m >= {reader.first}`",
    ]
    sentence = (
        f"Let `{name}(m)` be the sum of `t(m, k) == {written(term.node)}` over "
        f"{between(low, high)}. Creative telescoping yields"
    )
    if not order:
        workspace.show(sentence, lines, Inference.TELESCOPING)
        return reader.divided(right, form_of(factors[0]))
    recurrence = with_right_side(factors, reader.first, recurrence_of(products, reader.first))
    workspace.show(
        sentence, [*lines, f"so {recurrence_text(recurrence, name, 'm')}"], Inference.TELESCOPING
    )

    @cache
    def value(m: int) -> Rational:
        first, last = (int(x.at(Form.of(m)).constant or 0) for x in (low, high))
        budget.check()
        return simplest(sum((term.value(m, k) for k in range(first, last + 1)), Fraction()))

    sequence = WithRecurrence(workspace, name, recurrence, value, reader.first)
    return reader.placeholders.form(SequenceTerm(sequence, 1, 0))


def _between(low: Form, high: Form) -> Iterator[Form]:
    length = (high - low + 1).constant
    assert isinstance(length, int) and length >= 0
    return (low + i for i in range(length))


def _inner_range(
    reader: DerivedSequenceReader, multiple: Form, low: Form, high: Form, order: int
) -> tuple[Form, Form]:
    """The k at which k and k + 1 lie in the range for each shift of m, away from all poles."""
    begin = low.at(M + order) if reader.sign(low.at(M + 1) - low) > 0 else low
    end = high.at(M + order) if reader.sign(high.at(M + 1) - high) < 0 else high
    for margin in range(_WIDEST_MARGIN):
        try:
            SummandReader(reader, begin + margin, end - margin).sign(Form(multiple.bottom))
        except Crossing:
            continue
        reader.natural(end - begin - 2 * margin)
        return begin + margin, end - margin - 1
    raise Underivable("the certificate of a sum has a pole inside its range")


def _moved(form: Form, in_m: int, in_k: int) -> Form:
    m, k, *others = form.top.context().gens()
    return Form(*(p.compose(m + in_m, k + in_k, *others) for p in (form.top, form.bottom)))


def _telescoper(term: Hypergeometric) -> tuple[list[fmpq_poly], Form]:
    """The c_i, and the rational function that makes G from the factorials and the power."""
    shifts = []
    for order in range(_HIGHEST_ORDER + 1):
        shifts.append(_moved(term.rational, order, 0) * term.ratio(order, 0))
        if found := _by_gosper(shifts, term.ratio(0, 1)):
            factors, multiple = found
            left = sum((x * form_of(c) for c, x in zip(factors, shifts, strict=False)), ZERO)
            if left != _moved(multiple, 0, 1) * term.ratio(0, 1) - multiple:
                raise AssertionError("a certificate is wrong: a bug in treeblocks")
            return found
    raise Underivable(f"a sum has no recurrence of order up to {_HIGHEST_ORDER} by telescoping")


def _by_gosper(shifts: list[Form], step: Form) -> tuple[list[fmpq_poly], Form] | None:
    """Solve A(k) y(k + 1) - B(k - 1) y(k) = C(k) (c_0 P_0 + ...) for a polynomial y and the c_i."""
    common = ONE
    for shift in shifts:
        common *= Form((shift * common).bottom)
    above, below, gathered = _gosper_form(step * common / _moved(common, 0, 1))
    below = _moved(below, 0, -1)
    wanted = [shift * common * gathered for shift in shifts]
    degree = _degree_bound(above, below, max(int(x.top.degrees()[1]) for x in wanted))
    powers = list(range(degree + 1))
    while True:
        budget.check()
        images = [below * X**i - above * (X + 1) ** i for i in powers]
        try:
            relation = first_relation(map(_vector, [*images, *wanted]))
        except Underivable:
            return None
        if len(relation) > len(powers):
            break
        del powers[len(relation) - 1]  # it solves the equation with 0 on the right
    y = sum((X**i * form_of(c) for i, c in zip(powers, relation, strict=False)), ZERO)
    return relation[len(powers) :], below * y / (gathered * common)


def _vector(form: Form) -> dict[int, RationalFunction]:
    return {i: RationalFunction(c) for i, c in enumerate(bivariate(form.top)) if not c.is_zero()}


def _gosper_form(step: Form) -> tuple[Form, Form, Form]:
    """Polynomials A, B and C with step = A/B C(k + 1)/C(k), where no A(k) and B(k + h) meet."""
    gathered = ONE
    while pair := next(_shifted_pairs(step), None):
        factor, gap = pair
        for h in range(gap):
            gathered *= _moved(factor, 0, h)
        step *= factor / _moved(factor, 0, gap)
    return Form(step.top), Form(step.bottom), gathered


def _shifted_pairs(step: Form) -> Iterator[tuple[Form, int]]:
    """Factors f below the line for which f(k + h) stands above it, with their h > 0."""
    tops, bottoms = (
        [p for p, _ in x.factor()[1] if p.degrees()[1] > 0] for x in (step.top, step.bottom)
    )
    for top in tops:
        for bottom in bottoms:
            p, q = bivariate(top), bivariate(bottom)
            if len(p) == len(q) and p[-1] == q[-1]:
                gap = form_of(p[-2] - q[-2]) / form_of(q[-1] * (len(q) - 1))
                h = gap.constant
                if isinstance(h, int) and 0 < h <= _HIGHEST_DEGREE:
                    if _moved(Form(bottom), 0, h) == Form(top):
                        yield Form(bottom), h


def _degree_bound(above: Form, below: Form, wanted: int) -> int:
    """On y. A bound that is too low would only lose a solution."""
    p, q = bivariate(above.top), bivariate(below.top)
    if len(p) != len(q) or p[-1] != q[-1]:
        return min(wanted - max(len(p), len(q)) + 1, _HIGHEST_DEGREE)
    special = (form_of(q[-2] - p[-2]) / form_of(p[-1])).constant if len(p) > 1 else 0
    return min(
        max(wanted - len(p) + 2, special if isinstance(special, int) else 0), _HIGHEST_DEGREE
    )
