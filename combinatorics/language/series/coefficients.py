"""The value of `[x^n] ...`, with the expansions kept for the next n.

An expansion that is too short is made again with twice the terms, so all terms in turn cost a small
multiple of the last one. A caller who knows the last n says so by `expecting`. A long algebraic
series is not expanded at all, but continued by its recurrence.

Several variables are expanded by total degree, where `valuations` shows that this gives the same as
the order that is written. Otherwise they are expanded in that order, one by one.
"""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING

from combinatorics.algebra.series.errors import Imprecise, OrderMatters
from combinatorics.algebra.series.growth import Exact
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import pointwise, whole
from combinatorics.language.nodes import Call, Coefficient, Node, Variable
from combinatorics.language.series.calls import ORDER_MATTERS, may_look_ahead, merged
from combinatorics.runtime import budget, limits

if TYPE_CHECKING:
    from combinatorics.algebra.series.algebraic import ByRecurrence
    from combinatorics.algebra.series.truncated import Truncated
    from combinatorics.language.series.expanding import Compiler, Values

    Expansion = Truncated | ByRecurrence

Monomial = Mapping[str, int]  # the exponent of each variable
_Last = Callable[[], Monomial | None]  # the last one that will be asked for, if that is known
_Method = Callable[["Values", Monomial, _Last], Exact]  # its coefficient, for these numbers

_last_n: ContextVar[int | None] = ContextVar("the last n that will be asked for", default=None)
_BY_RECURRENCE_FROM = 400  # terms, from which an algebraic series is worth recognising
_KEPT = 2000  # expansions of one series, for different values of its numbers
_MOST_LOSS = 2000  # terms that divisions may cost, beyond as many as are asked for
_SHORTEST_TRIAL = 32  # terms of an expansion that shows whether a long one is in reach


@contextmanager
def expecting(last: int) -> Iterator[None]:
    """Meanwhile the terms up to n = last will be asked for, so no series need go further."""
    token = _last_n.set(last)
    try:
        yield
    finally:
        _last_n.reset(token)


class _Expansions:
    """Those of one formula, by the values of the numbers in it.

    If they are `iterated`, the variables are taken in their order. If not, they serve for every
    order, or for those that end with the variable in `last`.
    """

    def __init__(
        self,
        node: Node,
        variables: tuple[str, ...],
        compiler: "Compiler",
        last: Collection[str] = (),
        iterated: bool = False,
    ) -> None:
        from combinatorics.algebra.series.truncated import SeriesRing
        from combinatorics.language.series.expanding import Expander
        from combinatorics.language.series.roots import check_signs

        self._ring, self._last = SeriesRing(len(variables), 0, iterated), last
        self.node, self.variables, self.expander = node, variables, Expander(compiler, check_signs)
        self.parameters = sorted(node.names.difference(variables))
        self._kept: dict[tuple[object, ...], Expansion] = {}
        self._loss = 0  # terms that the last expansion fell short by

    def _series(self, numbers: "Values", cap: int) -> "Truncated":
        """With the terms below `cap`, but for those that are lost on the way."""
        from combinatorics.language.series.expanding import Frame
        from combinatorics.language.series.valuations import order_matters

        ring, lookup = self._ring._replace(cap=cap), self.expander.solver.lookup
        frame = Frame.of(self.expander, ring, lookup, self.variables, numbers)
        if ring.variables > 1 and not ring.iterated:
            if order_matters(self.node, frame, {frame.variables[x] for x in self._last}):
                raise OrderMatters(ORDER_MATTERS)
        return frame.series(self.node).enclosure()

    def coefficient(self, values: "Values", wanted: Monomial, last: _Last) -> Exact:
        def precision(monomial: Monomial | None) -> int:
            return self._ring.degree(self._exponents(monomial)) + 1 if monomial else 0

        found = self._reaching(values, max(precision(wanted), 1), lambda: precision(last()))
        return found.coefficient(self._exponents(wanted))

    def _exponents(self, monomial: Monomial) -> tuple[int, ...]:
        return tuple(monomial[name] for name in self.variables)

    def _reaching(self, values: "Values", precision: int, last: Callable[[], int]) -> "Expansion":
        """An expansion with this precision. `last` gives the highest that may be needed, or 0."""
        key = tuple(values[name] for name in self.parameters)
        old = self._kept.get(key)
        if old is not None and old.precision >= precision:
            return old
        numbers = dict(zip(self.parameters, key, strict=True))
        found: Expansion | None = None
        if may_look_ahead(self.node):
            growth = 2 if len(self.variables) == 1 else 1.3
            hope = int(growth * old.precision) + 8 if old else 0
            if (enough := last()) >= precision:
                hope = min(hope, enough)
            if len(self.variables) == 1 and max(hope, precision) > _BY_RECURRENCE_FROM:
                found = self._by_recurrence(numbers, precision)
            if not found and hope > precision:
                found = self._if_possible(numbers, hope)
        if len(self._kept) >= _KEPT:
            self._kept.clear()
        found = self._kept[key] = found or self.expanded(numbers, precision)
        return found

    def _by_recurrence(self, numbers: "Values", wanted: int) -> "ByRecurrence | None":
        from combinatorics.language.series.elimination import by_recurrence

        def first_terms(precision: int) -> "Truncated":
            if not (found := self._if_possible(numbers, precision)):
                raise Imprecise
            return found

        with suppress(Imprecise):
            return by_recurrence(
                self.node, self.variables[0], numbers, self.expander, first_terms, wanted
            )
        return None

    def _if_possible(self, numbers: "Values", precision: int) -> "Truncated | None":
        """A later term may be undefined or out of reach, which says nothing of the earlier ones."""
        try:
            return self.expanded(numbers, precision)
        except budget.OutOfTime:
            raise
        except InputError:
            return None

    def expanded(self, numbers: "Values", precision: int) -> "Truncated":
        if exact := self._tried_shorter(numbers, precision):
            return exact
        loss = self._loss if may_look_ahead(self.node) else 0
        while loss <= precision + _MOST_LOSS:
            try:
                found = self._series(numbers, precision + loss)
            except Imprecise:
                loss = 2 * loss + 4
                continue
            if found.precision >= precision:
                self._loss = loss
                return found
            loss += max(precision - int(found.precision), loss // 2)
        raise self.node.error(
            f"this cannot be expanded: a divisor in it is 0, or is 0 up to degree {_MOST_LOSS:,}"
        )

    def _tried_shorter(self, numbers: "Values", precision: int) -> "Truncated | None":
        """Refuse what shorter expansions show to be out of reach. One of them may be enough."""
        shortest = _SHORTEST_TRIAL // len(self.variables)
        trials = [precision >> i for i in range(precision.bit_length(), 2, -1)]
        sizes, times = list[float](), list[float]()
        for terms in (terms for terms in trials if terms >= shortest):
            began = time.thread_time()
            with suppress(Imprecise):
                found = self._series(numbers, terms)
                if found.precision >= precision:
                    return found
                self._loss = max(terms - int(found.precision), 0)
                sizes.append(found.poly.bytes() + 1)
                times.append(time.thread_time() - began)
            limits.SERIES_TERMS.enforce(precision, "too long a series")
            doublings = (precision // terms).bit_length() - 1
            if len(sizes) > 1 and terms >= 256:
                size = sizes[-1] * min(sizes[-1] / sizes[-2], 8) ** doublings
                room = min(limits.SERIES_BYTES.most, limits.memory().most // 4)
                limits.SERIES_BYTES._replace(most=room).enforce(size, "too large a series")
            if len(times) > 1 and times[-2] > 0.1:
                seconds = times[-1] * min(times[-1] / times[-2], 8) ** doublings
                limits.SECONDS.enforce(seconds, "this series takes too long")
        return None


def _either(*methods: _Method) -> _Method:
    """The one that has worked last is tried first. If none works, the first one says why."""
    turns = list(methods)

    def coefficient(values: "Values", wanted: Monomial, last: _Last) -> Exact:
        errors: dict[_Method, InputError] = {}
        for method in turns:
            try:
                found = method(values, wanted, last)
            except LimitError:
                raise
            except InputError as error:
                errors[method] = error
            else:
                turns.insert(0, turns.pop(turns.index(method)))
                return found
        raise errors[methods[0]]

    return coefficient


def _in_order(series: Node, order: tuple[str, ...], compiler: "Compiler") -> _Method:
    """For several variables."""
    method = _either(
        _Expansions(series, order, compiler, last=order[-1:]).coefficient,
        _Expansions(series, order, compiler, iterated=True).coefficient,
    )

    def coefficient(values: "Values", wanted: Monomial, last: _Last) -> Exact:
        try:
            return method(values, wanted, last)
        except OrderMatters:
            raise InputError(
                f"this cannot be expanded in powers of {order[0]} first: with such divisors, their "
                f"coefficients must be rational functions of {', '.join(order[1:])}"
            ) from None

    return coefficient


def _method(series: Node, orders: list[tuple[str, ...]], compiler: "Compiler") -> _Method:
    """The coefficient that all these orders give."""
    if len(orders) == 1 and len(orders[0]) > 1:
        return _in_order(series, orders[0], compiler)
    at_once = _Expansions(series, orders[0], compiler).coefficient
    if len(orders) == 1:
        return at_once
    in_order = cache(lambda order: _in_order(series, order, compiler))

    def agreed(values: "Values", wanted: Monomial, last: _Last) -> Exact:
        found: set[Exact] = {in_order(order)(values, wanted, last) for order in orders}
        if len(found) > 1:
            raise OrderMatters(ORDER_MATTERS)
        return found.pop()

    return _either(at_once, agreed)


def _without_trees(node: Node, bound: tuple[str, ...], on_trees: dict[str, Node]) -> Node:
    """With a new name for each number that is read off a tree from outside, such as sackin(T).

    Expansions are kept by numbers, and a tree may stand for many at once.
    """
    if isinstance(node, Call) and node.function and node.function.takes == "tree":
        if node.function.gives == "number" and node.names and node.names.isdisjoint(bound):
            on_trees[name := f" number {len(on_trees)}"] = node
            return Variable(name).at(node)
    inside = (*bound, *node.bound)
    return node.with_args(_without_trees(part, inside, on_trees) for part in node.args)


def coefficient_code(
    node: Coefficient, compiler: "Compiler"
) -> Callable[[dict[str, object]], object]:
    """`[x^n] ...` as a function of a dictionary of variables. `compiler` does that for numbers."""
    on_trees: dict[str, Node] = {}
    node, orders = merged(node)
    node = node.with_args(_without_trees(part, node.variables, on_trees) for part in node.args)
    method = _method(node.series, orders, compiler)
    names, codes = sorted(node.names), [compiler(exponent) for exponent in node.exponents]
    is_fixed = "n" not in node.series.names

    def monomial(values: dict[str, object]) -> Monomial:
        exponents = (whole(code(values), "the exponent of a coefficient") for code in codes)
        return dict(zip(node.variables, exponents, strict=True))

    def last_monomial(values: dict[str, object]) -> Monomial | None:
        if (last := _last_n.get()) is not None and is_fixed and "n" in values:
            with suppress(InputError):
                return monomial(values | {"n": last})
        return None

    def coefficient(*arguments: object) -> Exact:
        values = dict(zip(names, arguments, strict=True))
        try:
            return method(values, monomial(values), lambda: last_monomial(values))
        except InputError as error:
            if "\n" in str(error) or type(error) not in (InputError, OrderMatters):
                raise
            raise node.error(str(error)) from None

    parts = [compiler(on_trees.get(name, Variable(name))) for name in names]
    return lambda values: pointwise(coefficient, *(part(values) for part in parts))


def expansion(
    node: Node, variable: str, order: int, compiler: "Compiler", values: "Values | None" = None
) -> list[Exact]:
    """The first `order` coefficients of a resolved formula, which must be a power series."""
    series = _Expansions(node, (variable,), compiler).expanded(values or {}, max(order, 1))
    if series.order < 0:
        raise node.error("this is no power series: it has a negative exponent")
    return [series.coefficient((degree,)) for degree in range(order)]
