"""Read a sum over a range as a 2-regular sequence. Three kinds of term are known.

- A polynomial in the outer variables, as in `sum(n*popcount(k) for k in range(n))`: partial sums.
- A term in `n//2^k`, as in `sum(2^k*(n//2^k) for k in range(floor_log2(n) + 1))`.
- A product of sequences at linear arguments and of binomials modulo 2, as in
  `sum(binomial(n - k, k) % 2 for k in range(n//2 + 1))`, which counts digit by digit.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce

from combinatorics.algebra.regular import automata
from combinatorics.algebra.regular.automata import N, composed
from combinatorics.algebra.regular.sequence import NotRegular, Regular, shifted
from combinatorics.algebra.regular.signs import BIT_LENGTH
from combinatorics.algebra.regular.sums import (
    Factor,
    LinearForm,
    OddBinomial,
    sum_over_k,
    sum_over_levels,
)
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    BuiltInFunction,
    Call,
    Constant,
    Indicator,
    Negative,
    Node,
    Variable,
    constant_value,
    linear_terms,
    polynomial,
    substituted,
    written,
)
from combinatorics.language.analysis.derived_operations import derived
from proofs.provers.two_regular.levels import QUANTITY, geometric, linear_form, parts
from proofs.provers.two_regular.ratios import ONE, ZERO, Ratio, number
from proofs.provers.two_regular.regular_reader import RegularReader


def summed(reader: RegularReader, node: Aggregate) -> Ratio:
    if node.over != "range" or node.operation not in ("sum", "count"):
        raise _unknown(node)
    ends = [reader.whole(reader.value(end)) for end in node.bounds]
    low, high, *stride = [ZERO, *ends] if len(ends) == 1 else ends
    step = Ratio(stride[0]).constant if stride else 1
    outer = [Variable(name) for name in sorted(node.term.names - {node.variable})]
    is_local = node.condition.names <= {node.variable}
    if is_local and (monomials := polynomial(node.term, outer)) is not None:
        terms = [([outer[i] for i in key], part) for key, part in monomials.items()]
        return _by_partial_sums(reader, node, terms, low, high, step)
    if step != 1:
        raise _unknown(node)
    if node.condition == TRUE and any(_dividend(x, node.variable) for x in node.term.walk()):
        return _by_levels(reader, node, low, high)
    return _Products(reader, node, low, high).total()


def _unknown(node: Node) -> NotRegular:
    return NotRegular(f"{written(node)} is not known to be 2-regular")


def _reader_of_terms(
    outer: RegularReader, name: str, start: int, greatest: Sequence[Regular]
) -> RegularReader:
    """A reader of formulas in one variable, which runs from `start` to one of the `greatest`."""

    def require_smaller(_: RegularReader, argument: Regular) -> None:
        inner.require(shifted(argument, 1) - argument, "an argument in a sum falls")
        assert outer.require_smaller
        for last in greatest:
            outer.require_smaller(outer, composed(argument, last))

    inner = RegularReader(start, {name: Ratio(N)}, outer.library, depth=outer.depth + 1)
    return replace(inner, assumed=outer.assumed, require_smaller=require_smaller)


def _times(reader: RegularReader, factors: Sequence[Node], total: Regular) -> Ratio:
    return reduce(Ratio.times, map(reader.value, factors), Ratio(total))


def _by_partial_sums(
    reader: RegularReader,
    node: Aggregate,
    terms: Sequence[tuple[Sequence[Node], Node]],
    low: Regular,
    high: Regular,
    step: Rational | None,
) -> Ratio:
    begin = Ratio(low).constant
    if begin is None and step == 1:
        begin = next((i for i in (2, 1) if reader.is_never_negative(low - i)), 0)
    if begin is None or begin < 0 or not step or step < 0:
        raise _unknown(node)
    reader.require(low - begin, "a range starts below 0")
    reader.require(high - low, "a range runs backwards")
    counted = automata.floor((N - begin) / step) - automata.floor((N - begin - 1) / step)
    inner = _reader_of_terms(reader, node.variable, int(begin), [high - 1]).where(counted)
    if inner:
        inner = inner.where(counted := counted * inner.truth(node.condition))
    total = number(0)
    for factors, part in terms if inner else ():
        assert inner
        sums = (counted * inner.sequence(inner.value(part))).partial_sums()
        total = total.plus(_times(reader, factors, composed(sums, high) - composed(sums, low)))
    return total


def _dividend(node: Node, k: str) -> tuple[Node, Rational] | None:
    """x and c, if the formula is x // (c*2^k) or the remainder of that, and x has no k."""
    match node:
        case Arithmetic("//" | "%", x, y) | Call(
            "floor", (Arithmetic("/", x, y),), BuiltInFunction()
        ):
            if k not in x.names and (power := geometric(y, k)) and power[1] == 2:
                return x, power[0]
    return None


def _by_levels(reader: RegularReader, node: Aggregate, low: Regular, high: Regular) -> Ratio:
    """With the levels counted from the first one, the quantity is x // 2^(first + k)."""
    k, first = node.variable, Ratio(low).constant
    dividends = {found[0] for part in node.term.walk() if (found := _dividend(part, k))}
    if len(dividends) > 1 or not isinstance(first, int) or not 0 <= first <= 8:
        raise _unknown(node)

    def in_quantity(part: Node) -> Node | None:
        if not (found := _dividend(part, k)):
            return None
        if isinstance(part, Arithmetic) and part.sign == "%":
            return derived(part)
        if (divisor := Fraction(found[1], 2**first)).denominator > 1:
            raise _unknown(node)
        return QUANTITY // Constant(int(divisor))

    x = reader.argument(reader.value(dividends.pop()), 0)
    beyond = high - composed(BIT_LENGTH, x)  # the levels at which the quantity is 0
    reader.require(beyond, "a sum stops before the leading digit")
    meets_zero = reader.nonzero_at(beyond) is not None
    quantity = automata.floor(x / 2**first)
    inner = _reader_of_terms(reader, QUANTITY.name, 0 if meets_zero else 1, [quantity])
    term = substituted(node.term, {k: Variable(k) + Constant(first)})
    total = number(0)
    for part in parts(term, k, in_quantity):
        terms = inner.sequence(inner.value(part.inner))
        if meets_zero and terms(0):
            raise _unknown(node)
        sums = sum_over_levels(terms, part.base, part.power, rounds_down=True)
        total = total.plus(_times(reader, part.outer, composed(sums, quantity)))
    return total


class _Products:
    """A sum over k with one outer variable, whose term is a polynomial in known factors."""

    def __init__(self, reader: RegularReader, node: Aggregate, low: Regular, high: Regular) -> None:
        if len(node.names) != 1:
            raise _unknown(node)
        self._reader, self._node, self._names = reader, node, [*node.names, node.variable]
        self._outer = reader.argument(reader.value(Variable(self._names[0])), 0)
        reader.require(low, "a range starts below 0")
        self._ends = low, high - 1

    def total(self) -> Ratio:
        node = self._node
        term = node.term
        if node.condition != TRUE:
            term = Indicator(node.condition) * term
        atoms = list(dict.fromkeys(_atoms(term)))
        if (monomials := polynomial(term, atoms)) is None:
            raise _unknown(node)
        *_, first, stop = Constant(0), *node.bounds[:2]
        limit, start = self._below(stop), self._below(first)
        from_first = Factor(ONE, LinearForm(-start.of_n, -start.of_k, -start.constant - 1))
        read = list(map(self._factor, atoms))
        total = ZERO
        for monomial, coefficient in monomials.items():
            factors = [x for i in monomial if isinstance(x := read[i], Factor)]
            binomials = [x for i in monomial if isinstance(x := read[i], OddBinomial)]
            weight = self._reader.value(coefficient).constant
            if weight is None:
                raise _unknown(node)
            total += sum_over_k(limit, [from_first, *factors], binomials) * weight
        return Ratio(composed(total, self._outer))

    def _below(self, end: Node) -> LinearForm:
        """A form that is not negative just if k < end. The end may round one linear formula."""
        rounded = [
            (c, x) for c, x in linear_terms(end) if isinstance(x, Arithmetic) and x.sign == "//"
        ]
        exact = end
        if len(rounded) == 1 and rounded[0][0] == 1:
            quotient = rounded[0][1]
            rest = [x for x in linear_terms(end) if x != rounded[0]]
            if any(c % 1 or not (x is None or isinstance(x, Variable)) for c, x in rest):
                raise _unknown(self._node)
            exact = quotient.left / quotient.right
            for c, x in rest:
                exact = exact + Constant(c) * (x or Constant(1))
        if not (form := linear_form(exact, self._names[:1])):
            raise _unknown(self._node)
        return _whole_multiple([form[0], -1, form[1] - 1])

    def _linear(self, node: Node) -> LinearForm:
        form = linear_form(node, self._names)
        if not form or any(x % 1 for x in form):
            raise _unknown(self._node)
        return LinearForm(*map(int, form))

    def _at_the_ends(self, form: LinearForm) -> list[Regular]:
        return [form.of_n * self._outer + form.of_k * k + form.constant for k in self._ends]

    def _factor(self, atom: Node) -> Factor | OddBinomial:
        match atom:
            case Arithmetic("%", Call("binomial", (top, bottom), BuiltInFunction()), Constant(2)):
                for value in self._at_the_ends(self._linear(top)):
                    self._reader.require(value, "the top of a binomial is negative")
                return OddBinomial(self._linear(top), self._linear(bottom))
        pieces = dict(self._linear_pieces(atom))
        argument = _whole_multiple(next(iter(pieces.values())))
        place = 0 if argument.of_n else 1

        def in_argument(node: Node) -> Node:
            if node not in pieces:
                return node.with_args(map(in_argument, node.args))
            form = pieces[node]
            ratio = Fraction(form[place], argument[place])
            if form[1 - place] != ratio * argument[1 - place]:
                raise _unknown(self._node)
            multiple = Constant(ratio) * QUANTITY
            return multiple + Constant(form[2] - ratio * argument.constant)

        ends, reader = self._at_the_ends(argument), self._reader
        for least in (2, 1, 0):
            if all(reader.is_never_negative(end - least) for end in ends):
                inner = _reader_of_terms(reader, QUANTITY.name, least, ends)
                return Factor(inner.sequence(inner.value(in_argument(atom))), argument)
        raise _unknown(self._node)

    def _linear_pieces(self, node: Node) -> Iterator[tuple[Node, list[Rational]]]:
        """The largest parts that have a variable and are linear."""
        if not node.names:
            return
        if node.bound:
            raise _unknown(self._node)
        if form := linear_form(node, self._names):
            if not any(form[:2]):
                raise _unknown(self._node)
            yield node, form
            return
        for arg in node.args:
            yield from self._linear_pieces(arg)


def _whole_multiple(form: Sequence[Rational]) -> LinearForm:
    scale = math.lcm(*(x.denominator for x in form))
    return LinearForm(*(int(x * scale) for x in form))


def _atoms(node: Node) -> Iterator[Node]:
    """The parts with variables in which the formula is a polynomial."""
    match node:
        case _ if not node.names:
            return
        case Arithmetic("+" | "-" | "*") | Negative():
            for arg in node.args:
                yield from _atoms(arg)
        case Arithmetic("/", left, right) if not right.names and constant_value(right):
            yield from _atoms(left)
        case _:
            yield node
