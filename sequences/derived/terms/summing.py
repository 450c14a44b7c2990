"""A sum over a range whose term depends on m too: by telescoping, or as a convolution.

The range is first cut into pieces on which the term has one closed form. A piece of fixed length is
added term by term. On a long piece, a product of factorials goes to creative telescoping, and a
product with sequences in it must be a convolution, or one half of a symmetric one.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ONE, ZERO, Form, M, X, grouped, linear
from combinatorics.algebra.errors import Underivable
from combinatorics.language import TRUE, Aggregate, Conditional, Constant, Node
from sequences.derived.closed_forms.formula_reader import Finer, Forms, with_a_period
from sequences.derived.terms.convolutions import Factors, NotAConvolution, convolved
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.summands import Crossing, Factorial, FinerInK, Power, SummandReader
from sequences.derived.terms.telescoping import Hypergeometric, summed
from sequences.derived.terms.term_products import Products, SequenceTerm
from sequences.derived.terms.workspace import Workspace

# The term at an index, as a reader reads it.
Summand = Callable[[DerivedSequenceReader, Form], Form]
_ONE_BY_ONE = 100  # terms of a sum of fixed length, each of which lengthens the form
_FIXED_START = 4  # any number serves; a summand is more often undefined at the first few
_PERIODS_OF_K = (1, 2, 3, 4)


class RangePiece(NamedTuple):
    """The term is `form` for `low` <= k <= `high`."""

    low: Form
    high: Form
    form: Form


def sequence_reader(workspace: Workspace) -> DerivedSequenceReader:
    """The reader that knows all the methods of this package."""
    return DerivedSequenceReader(workspace, summation)


def by_classes(workspace: Workspace, node: Node, variable: str) -> tuple[list[Products], int]:
    """A lowered formula at p m + r, for each r below a period p; and the m it holds from."""

    def read(period: int) -> tuple[list[Products], int]:
        reader = sequence_reader(workspace)
        forms = [reader.form(node, {variable: M * period + r}) for r in range(period)]
        return list(map(reader.products, forms)), reader.first

    return with_a_period(read)


def summation(reader: DerivedSequenceReader, node: Aggregate, values: Forms) -> Form:
    ends = [reader.whole(reader.form(end, values)) for end in node.bounds]
    low, stop, step = (*ends, ONE)[:3] if len(ends) > 1 else (ZERO, ends[0], ONE)
    if not step.constant:
        raise Underivable("the step of a range is not a number")
    for end in (low, stop):
        linear(end)
    if step == 1:
        origin, high = ZERO, stop - 1
    else:
        origin, low, high = low, ZERO, -reader.floor((low - stop) / step) - 1
    term: Node = node.term
    if node.condition != TRUE:
        term = Conditional(node.condition, term, Constant(0))

    def summand(period: int, r: int, inner: DerivedSequenceReader, k: Form) -> Form:
        return inner.form(term, {**values, node.variable: origin + (k * period + r) * step})

    for period in _PERIODS_OF_K:
        try:
            total = ZERO
            for r in range(period):
                first, last = -reader.floor((r - low) / period), reader.floor((high - r) / period)
                total += _over(reader, partial(summand, period, r), first, last)
            return total
        except FinerInK:
            continue
    raise Underivable("a term of a sum depends on a remainder with too long a period")


def pieces(
    reader: DerivedSequenceReader, summand: Summand, low: Form, high: Form
) -> Iterator[RangePiece]:
    """The range low <= k <= high, cut into single places and long pieces with one closed form."""
    if (length := (high - low + 1).constant) is not None:
        if length > _ONE_BY_ONE:
            raise Underivable("a sum has too many terms to add them one by one")
        yield from (
            RangePiece(low + i, low + i, summand(reader, low + i)) for i in range(int(length))
        )
    elif reader.sign(high - low) > 0:
        try:
            form = summand(SummandReader(reader, low, high), X)
        except Crossing as crossing:
            middle = reader.floor(crossing.root)
            for ends in ((low, middle - 1), (middle, middle), (middle + 1, high)):
                yield from pieces(reader, summand, *ends)
        else:
            yield RangePiece(low, high, form)


def _over(
    reader: DerivedSequenceReader, summand: Summand, low: Form, high: Form, may_mirror: bool = True
) -> Form:
    """The sum over low <= k <= high."""
    total = ZERO
    for first, last, form in pieces(reader, summand, low, high):
        if first == last:
            total += form
            continue
        try:
            total += sum(
                (_of_product(reader, *x, first, last) for x in _products(reader, form)), ZERO
            )
        except NotAConvolution:
            if not may_mirror:
                raise
            if first.constant is None:  # as the difference of two sums from a fixed place
                fixed = Form.of(_FIXED_START)
                total += _over(reader, summand, fixed, reader.natural(last - fixed) + fixed, False)
                total -= _over(
                    reader, summand, fixed, reader.natural(first - fixed) + fixed - 1, False
                )
            else:
                total += _by_symmetry(reader, summand, form, first, last)
    return total


def _products(reader: DerivedSequenceReader, form: Form) -> list[tuple[Form, Form, Factors]]:
    """Each as a factor that is free of k, a rational function, and the factors that have k."""
    found: list[tuple[Form, Form, Factors]] = []
    for powers, rational in grouped(form):
        outer, factors = ONE, {}
        for generator, times in powers.items():
            x = reader.placeholders.meanings.get(generator)
            if isinstance(x, Power) or (isinstance(x, SequenceTerm | Factorial) and x.along):
                factors[x] = times
            else:
                outer *= Form.of(generator) ** times
        found.append((outer, rational, factors))
    return found


def _of_product(
    reader: DerivedSequenceReader,
    outer: Form,
    rational: Form,
    factors: Factors,
    low: Form,
    high: Form,
) -> Form:
    if not any(isinstance(x, SequenceTerm) for x in factors):
        factorials = {x: e for x, e in factors.items() if isinstance(x, Factorial)}
        base = math.prod(Fraction(x.base) ** e for x, e in factors.items() if isinstance(x, Power))
        try:
            return outer * summed(reader, Hypergeometric(rational, factorials, base), low, high)
        except Finer:
            raise
        except Underivable as reason:
            try:
                return outer * convolved(reader, rational, factors, low, high)
            except Underivable:
                raise reason from None
    return outer * convolved(reader, rational, factors, low, high)


def _by_symmetry(
    reader: DerivedSequenceReader, summand: Summand, form: Form, low: Form, high: Form
) -> Form:
    """If the term is the same at k and at c - k, and the range ends near c/2, it is about one half
    of the sum up to c - low."""
    terms = [
        x
        for _, _, factors in _products(reader, form)
        for x in factors
        if isinstance(x, SequenceTerm)
    ]
    pairs = (
        (x, y)
        for x in terms
        for y in terms
        if x.sequence is y.sequence and x.along == -y.along == 1
    )
    for x, y in pairs:
        mirror = M * (y.stride - x.stride) + y.offset - x.offset
        gap = (mirror - high * 2 - 1).constant  # the terms between the range and its image
        if gap is None:
            continue
        try:
            if summand(SummandReader(reader, low, high), mirror - X) != form:
                continue
        except Crossing:
            continue
        whole = _over(reader, summand, low, mirror - low, may_mirror=False)
        missed = _over(reader, summand, high + 1, mirror - high - 1)
        doubled = _over(reader, summand, mirror - high, high)
        return (whole - missed + doubled) / 2
    raise Underivable("a sum with a sequence in it is not a convolution")
