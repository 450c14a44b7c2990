"""Whether the expansion of a formula by total degree is also its expansion in a given order.

In powers of x first, 1/(x + y^2) begins with 1/y^2. By total degree it begins with 1/x. The two
agree if the first terms of each divisor, by total degree, also have its lowest power of x, and if
no argument of a function has a negative one. Known terms cannot show that, since y^2 may be cut
off. So a lower bound on the exponent of each variable (its valuation) is read from the formula.

Nothing is asked of the variable that comes last: among terms that agree in all others, the total
degree orders by that one.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.algebra.series.growth import Exact
from combinatorics.errors import InputError
from combinatorics.language.nodes import Aggregate, Arithmetic, Call, Conditional, Negative, Node
from combinatorics.language.series import calls
from combinatorics.language.series.orders import TERMS_SET_ASIDE, OrderBounds
from combinatorics.language.series.tails import Tail
from combinatorics.language.series_symbols import SeriesFunction
from combinatorics.runtime import budget

if TYPE_CHECKING:
    from combinatorics.language.series.expanding import DefiningEquation, Frame

Valuation = list[Exact]  # a lower bound for each variable
_HIGHEST_BOUND = 4  # that is sought for the late terms of a sum
_Origins = tuple[frozenset[int], ...]  # for each variable of an equation, those that are put in


def order_matters(node: Node, frame: "Frame", last: set[int]) -> bool:
    """Whether the total degree may not serve, for the orders that end with a variable in `last`."""
    called: list[tuple[DefiningEquation, _Origins]] = []

    def is_in_doubt(formula: Node, inside: "Frame", origins: _Origins) -> bool:
        doubts: set[int] = set()
        _Valuations(origins, doubts, called).of(formula, inside)
        if doubts <= last:
            return False
        from combinatorics.language.series.cancelling import divisors_cancel

        return not divisors_cancel(formula, inside)

    own = tuple(frozenset([i]) for i in range(frame.ring.variables))
    return is_in_doubt(node, frame, own) or any(
        is_in_doubt(x.body, x.frame(frame.ring._replace(variables=x.variables), frame.lookup), by)
        for x, by in called
    )


class _Valuations:
    """It adds to the variables in `doubts`, and to the equations that are `called`.

    The bound for a variable in doubt means nothing.
    """

    def __init__(
        self, origins: _Origins, doubts: set[int], called: list[tuple["DefiningEquation", _Origins]]
    ) -> None:
        self._origins, self._doubts, self._called = origins, doubts, called
        self._zero: Valuation = [0] * len(origins)

    def of(self, node: Node, frame: "Frame") -> Valuation:
        if not frame.is_series(node):
            return self._zero
        if len(used := _used(node, frame)) < 2:
            series = frame.series(node).enclosure()
            order = 0 if series.is_zero else int(series.order)
            return [order * (i in used) for i in range(len(self._zero))]
        match node:
            case Negative(operand):
                return self.of(operand, frame)
            case Arithmetic("+" | "-" | "*" as sign, left, right):
                parts = self.of(left, frame), self.of(right, frame)
                return _each(sum if sign == "*" else min, parts)
            case Arithmetic("/", left, right):
                return _each(sum, [self.of(left, frame), self._power(right, -1, frame)])
            case Arithmetic("^", base, exponent) if frame.is_series(exponent):
                return self._of_function(node.args, frame)
            case Arithmetic("^", base, exponent):
                return self._power(base, frame.number(exponent), frame)
            case Conditional(condition, then, otherwise):
                return self.of(then if frame.value(condition) else otherwise, frame)
            case Aggregate("sum" | "product", "range" | "from"):
                return self._aggregate(node, frame)
            case Call():
                return self._call(node, frame)
        raise node.error(calls.NO_SERIES)

    def _require(self, valuation: Valuation, least: Sequence[Exact]) -> None:
        for origin, bound, needed in zip(self._origins, valuation, least, strict=True):
            if bound < needed:
                self._doubts |= origin

    def _of_function(self, arguments: Iterable[Node], frame: "Frame") -> Valuation:
        for argument in arguments:
            self._require(self.of(argument, frame), self._zero)
        return self._zero

    def _power(self, base: Node, exponent: Exact, frame: "Frame") -> Valuation:
        valuation = self.of(base, frame)
        if (exponent < 0 or exponent.denominator > 1) and len(_used(base, frame)) > 1:
            first = _first_exponents(base, frame)
            if len(first) == 1 or (first and len(valuation) == 2):
                self._require(valuation, _each(min, first))
            else:
                self._doubts.update(*self._origins)
        return [bound * exponent for bound in valuation]

    def _aggregate(self, node: Aggregate, frame: "Frame") -> Valuation:
        indices = frame.indices(node)
        terms = [self.of(node.term, inside) for inside in frame.of_terms(node, indices)]
        rest = self._tail(node, indices.stop, frame) if node.over == "from" else self._zero
        if node.operation == "sum":
            return _each(min, [rest, *terms])
        return _each(sum, [self._zero, *terms])

    def _tail(self, node: Aggregate, stop: int, frame: "Frame") -> Valuation:
        """The terms from `stop` on do not count, but must have no negative exponent either."""
        inside, end = frame.inside(node.variable, stop), stop
        starts = [stop + x for x in TERMS_SET_ASIDE[:-1]] if calls.may_look_ahead(node) else [stop]

        def fixed(part: Node, name: str) -> Exact:
            return self.of(part, inside)[inside.variables[name]]

        names = frozenset(inside.variables)
        tails = {k: Tail(OrderBounds.of(node.variable, k, inside), names, fixed) for k in starts}
        bounds = list(self._zero)
        for name, place in inside.variables.items():
            while bounds[place] < _HIGHEST_BOUND and tails[stop].is_power_series_in(
                name, node.term, bounds[place] + 1
            ):
                bounds[place] += 1
            shown = (k for k in starts if tails[k].is_power_series_in(name, node.term))
            if (start := next(shown, None)) is None:
                self._doubts |= self._origins[place]
            else:
                end = max(end, start)
        for k in range(stop, end + calls.may_look_ahead(node)):
            try:
                for later in frame.of_terms(node, range(k, k + 1)):
                    self._of_function([node.term], later)
            except InputError:  # a later term may be undefined
                budget.check()
        return bounds

    def _call(self, call: Call, frame: "Frame") -> Valuation:
        if isinstance(call.meaning, SeriesFunction):
            if call.meaning.name == "sqrt":
                return self._power(call.arguments[0], calls.HALF, frame)
            return self._of_function(call.arguments[:1], frame)
        if not calls.is_equation(calls.formula_of(call)):
            return self.of(frame.expander.written_out(call), frame)
        equation, inner = frame.equation(call)
        origins = tuple(
            frozenset[int]().union(*(self._origins[i] for i in _used(x, frame))) for x in inner
        )
        if equation.variables > 1 and (equation, origins) not in self._called:
            self._called.append((equation, origins))
        return self._of_function(inner, frame)


def _used(node: Node, frame: "Frame") -> set[int]:
    return {i for name, i in frame.variables.items() if name in node.names}


def _each(join: Callable[[Iterable[Exact]], Exact], parts: Iterable[Sequence[Exact]]) -> Valuation:
    return [join(bounds) for bounds in zip(*parts, strict=True)]


def _first_exponents(node: Node, frame: "Frame") -> list[tuple[int, ...]]:
    """Those of the terms of least total degree; none, if these are not a polynomial."""
    series = frame.series(node).enclosure()
    if not series.has_terms and not series.is_zero:
        raise Imprecise
    try:
        return list(series.cut(series.shift + 1).terms())
    except InputError:
        return []
