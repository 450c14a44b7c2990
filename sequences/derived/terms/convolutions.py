"""A sum of u(k) v(c m - k) over all k from a fixed number on, as a product of two series.

Each factor of the term must depend on k alone, or on j = c m - k alone. A polynomial in m and k is
one in k and j. So the sum of `binomial(m, k)*f(k)*g(m - k)` is m! times the convolution of f(k)/k!
and g(j)/j!.
"""

from collections.abc import Mapping
from typing import NamedTuple

from combinatorics.algebra.closed_forms import forms
from combinatorics.algebra.closed_forms.forms import ONE, VARIABLES, ZERO, Form, M, X, linear, terms
from combinatorics.algebra.errors import Underivable
from combinatorics.language import written
from sequences.derived.notes import Inference
from sequences.derived.series_nodes import expression_node
from sequences.derived.terms.as_series import ALTERNATING, series_from
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.summands import Factorial, K, Power
from sequences.derived.terms.term_products import SequenceTerm, TermProduct, text_of_products
from sequences.derived.terms.workspace import Scaled, SeriesCoefficients

Factors = Mapping[SequenceTerm | Factorial | Power, int]


class NotAConvolution(Underivable):
    """The factors do not fall into two sides for this range."""


class _Sides(NamedTuple):
    """The factors in k, in j and in m, each written in the variable m; and the polynomial left."""

    left: TermProduct
    right: TermProduct
    outer: Form
    polynomial: Form


def convolved(
    reader: DerivedSequenceReader, rational: Form, factors: Factors, low: Form, high: Form
) -> Form:
    """The sum over low <= k <= high of a rational function times powers of the factors."""
    first, (stride, offset) = low.constant, linear(high)
    if not isinstance(first, int) or stride < 1:
        raise NotAConvolution("a sum with a sequence in it does not begin at a fixed number")
    left, right, outer, polynomial = _sides(rational, factors, stride)
    by_power: dict[int, Form] = {}  # of k, each with its polynomial in j
    for powers, c in terms(polynomial.replaced({VARIABLES[0]: (M + X) / stride}).top):
        power = powers.get(K, 0)
        by_power[power] = by_power.get(power, ZERO) + M ** powers.get(VARIABLES[0], 0) * c
    workspace = reader.workspace
    pairs = [
        (left._replace(factor=left.factor * M**power), right._replace(factor=right.factor * rest))
        for power, rest in by_power.items()
    ]
    text = " + ".join(
        f"({text_of_products([u], 'k')})*({text_of_products([v], 'j')})" for u, v in pairs
    )

    def derive() -> Scaled:
        series = workspace.algebra.number(0)
        for u, v in pairs:
            series += series_from(workspace, [u], first) * series_from(workspace, [v], -offset)
        name = workspace.name()
        sentence = (
            f"Let `{name}(n)` be the sum of `{text}` over `k + j == n`, with `k >= {first}` and "
            f"`j >= {-offset}`. Its series is"
        )
        workspace.show(
            sentence, [f"`{written(expression_node(series))}`"], Inference.SERIES_OF_A_RECURRENCE
        )
        return Scaled(SeriesCoefficients(workspace, name, series), 0)

    key = text, first, offset, left.terms, right.terms
    return reader.term(workspace.remembered(key, derive), M * stride) * outer


def _sides(rational: Form, factors: Factors, stride: int) -> _Sides:
    closed, sequences = [ONE, ONE], (list[SequenceTerm](), list[SequenceTerm]())

    def side_of(x: SequenceTerm | Factorial) -> int:
        if x.along > 0 and not x.stride:
            return 0
        if x.along < 0 and x.stride == -x.along * stride:
            return 1
        raise NotAConvolution("a sum with a sequence in it is not a convolution")

    for x, times in factors.items():
        if isinstance(x, Power):
            closed[0] *= forms.power(max(x.base, -x.base), M) ** times
            sequences[0].extend([ALTERNATING] if x.base < 0 and times % 2 else [])
        elif isinstance(x, Factorial):
            closed[side_of(x)] *= forms.factorial(M * abs(x.along)) ** times
        elif times < 0:
            raise Underivable("a term without a closed form is divided by")
        else:
            sequences[side_of(x)].extend([SequenceTerm(x.sequence, abs(x.along), x.offset)] * times)
    content, parts = rational.bottom.factor()
    outer = ONE / Form(rational.bottom * 0 + content)
    for part, times in ((Form(p), int(e)) for p, e in parts):
        in_j = part.replaced({VARIABLES[0]: (M + X) / stride})
        if K not in part.generators:
            outer /= part**times
        elif VARIABLES[0] not in part.generators:
            closed[0] /= part.replaced({K: M}) ** times
        elif K not in in_j.generators:
            closed[1] /= in_j**times
        else:
            raise NotAConvolution("a sum with a sequence in it is not a convolution")
    left, right = (TermProduct(x, tuple(y)) for x, y in zip(closed, sequences, strict=True))
    return _Sides(left, right, outer, Form(rational.top))
