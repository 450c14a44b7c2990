"""The recurrences behind a claim, in groups that call each other, with their first terms.

A sum or product over a range counts as one too: `sum(f(i) for i in range(1, m + 1))` is the
sequence `S(m) = 0 if m < 1 else S(m - 1) + f(m)`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from combinatorics.errors import InputError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    Call,
    Conditional,
    Constant,
    Defined,
    Function,
    Node,
    Variable,
    call,
    compared,
    constant_value,
    inlined,
    linear_terms,
    substituted,
    unused_name,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Unproved
from proofs.provers.shared.plain_values import PlainValues, plain_value

_MOST_SEQUENCES = 6  # each brings its own guesses, and their products, into every query
_MOST_TERMS, _FEWEST_TERMS = 40, 8  # enough to guess a quadratic relation; and for the base cases
_MOST_BITS = 3000  # in the last term that is computed, since a recurrence may square its terms
_M = Variable("m")


@dataclass(eq=False)
class RecursiveSequence:
    """A sequence in one argument has these `terms` from `first` on. One in two has none listed.

    A partial sum has a `lag` if a recurrence at n calls it so far below n - 1.
    """

    function: Defined
    first: int = 0
    terms: tuple[Rational, ...] = ()
    lag: int = 0

    @property
    def is_triangle(self) -> bool:
        """Whether it has two arguments."""
        return len(self.function.parameters) == 2

    def at(self, *args: Node) -> Node:
        return call(self.function, *args)


class RecurrenceSystem:
    """`groups` come callees first, and so do the members of a group where they call at n itself.

    With `listed`, each sequence has exactly so many first terms, however long they are. Each query
    about the system gets `seconds`.
    """

    def __init__(self, claim: Node, listed: int | None = None, seconds: float = 0.2) -> None:
        self._listed, self.seconds = listed, seconds
        self.plain = PlainValues()
        self.recurrences: dict[Function, RecursiveSequence] = {}
        self._totals: dict[tuple[str, int, Node], Defined] = {}
        self._calls: dict[Function, list[Call]] = {}
        self._taken = {function.name for function in claim.functions()}
        waiting = list(self._calls_in(claim))
        for node in waiting:
            if isinstance(function := node.function, Defined) and function not in self._calls:
                self._calls[function] = list(self._calls_in(function.body))
                waiting += self._calls[function]
                if len(self._calls) > _MOST_SEQUENCES or len(function.parameters) > 2:
                    raise Unproved("the claim has too many recurrences, or too many arguments")
        if not self._calls:
            raise Unproved("the claim has no recurrence")
        self.recurrences = {f: self._with_terms(f) for f in self._calls if isinstance(f, Defined)}
        self.groups = self._in_groups()
        self._set_lags()

    def _set_lags(self) -> None:
        for caller, sequence in self.recurrences.items():
            for node in self._calls[caller]:
                shift = shift_of(node.arguments[0], sequence.function.parameters[0])
                if node.function and node.function in self.totals and isinstance(shift, int):
                    total = self.recurrences[node.function]
                    total.lag = max(total.lag, -shift - 1)

    @property
    def totals(self) -> list[Defined]:
        """The sequences that stand for sums and products."""
        return list(self._totals.values())

    def as_call(self, node: Aggregate) -> Call:
        """A sum or product from a fixed first number, whose term has no other variable."""
        *_, low, high = Constant(0), *node.bounds
        first = constant_value(low)
        is_simple = node.over == "range" and len(node.bounds) < 3 and isinstance(first, int)
        is_local = node.term.names | node.condition.names <= {node.variable}
        if not (is_simple and is_local) or node.operation not in ("sum", "count", "product"):
            raise Unproved(f"{written(node)} is no partial sum or product")
        assert isinstance(first, int)
        sign, empty = ("*", Constant(1)) if node.operation == "product" else ("+", Constant(0))
        term = (
            node.term if node.condition == TRUE else Conditional(node.condition, node.term, empty)
        )
        key = sign, first, substituted(term, {node.variable: _M})
        if key not in self._totals:
            name = unused_name(f"{'P' if sign == '*' else 'S'}{len(self._totals) + 1}", self._taken)
            total = self._totals[key] = Defined(name, (_M.name,))
            step = Arithmetic(sign, call(total, _M - 1), key[2])
            total.define(Conditional(compared(_M, "<", Constant(first)), empty, step), lowered)
        return call(self._totals[key], high - 1)

    def _calls_in(self, node: Node) -> Iterator[Call]:
        """The calls of recurrences, also through definitions that are not recursive."""
        match node:
            case Aggregate():
                yield from self._calls_in(self.as_call(node))
                return
            case Call(meaning=Defined() as function):
                self._taken.add(function.name)
                if function.is_recursive:
                    yield node
                else:
                    yield from self._calls_in(inlined(node, function.body))
        for arg in node.args:
            yield from self._calls_in(arg)

    def _with_terms(self, function: Defined) -> RecursiveSequence:
        if len(function.parameters) == 2:
            return RecursiveSequence(function)
        for first in range(-1 if function in self.totals else 0, 4):
            terms = tuple(self._terms_from(function, first))
            if len(terms) >= (self._listed or _FEWEST_TERMS):
                return RecursiveSequence(function, first, terms)
        raise Unproved(f"{function.name} has too few first terms that are rational and short")

    def _terms_from(self, function: Defined, first: int) -> Iterator[Rational]:
        for n in range(first, first + (self._listed or _MOST_TERMS)):
            try:
                if n == first:
                    function(n)  # the fast evaluator sees sooner that a recurrence does not end
                term = plain_value(call(function, Constant(n)), {}, self.plain)
            except (Unproved, InputError):
                budget.check()
                return
            if not isinstance(term, int | Fraction):
                return
            yield term
            bits = term.numerator.bit_length() + term.denominator.bit_length()
            if bits > _MOST_BITS and not self._listed:
                return

    def _reached(self, function: Function) -> frozenset[Function]:
        found = [function]
        for caller in found:
            found += {x.function for x in self._calls[caller] if x.function} - set(found)
        return frozenset(found)

    def _in_groups(self) -> list[list[RecursiveSequence]]:
        groups: dict[frozenset[Function], list[RecursiveSequence]] = {}
        for function, recurrence in self.recurrences.items():
            groups.setdefault(self._reached(function), []).append(recurrence)
        return [self._in_order(groups[key]) for key in sorted(groups, key=len)]

    def _in_order(self, group: list[RecursiveSequence]) -> list[RecursiveSequence]:
        at_n_itself = {
            member: [
                callee
                for node in self._calls[member.function]
                if node.function
                and (callee := self.recurrences[node.function]) in group
                and shift_of(node.arguments[0], member.function.parameters[0]) == 0
            ]
            for member in group
        }
        try:
            return list(TopologicalSorter(at_n_itself).static_order())
        except CycleError:
            raise Unproved("a recurrence calls itself at its own first argument") from None


def shift_of(node: Node, variable: str) -> Rational | None:
    """c, if the formula is the variable plus c."""
    terms = linear_terms(node)
    if [(c, x) for c, x in terms if x] != [(1, Variable(variable))]:
        return None
    return sum(c for c, x in terms if not x)
