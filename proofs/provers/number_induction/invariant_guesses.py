"""Guess invariants of recurrences from their first terms. A guess proves nothing.

The guesses are bounds, monotonicity, and quadratic relations. For the binary trees of each height,
1, 1, 3, 21, 651, ..., with partial sums S, they include
`f(n) == (S(n) - f(n))^2 - (S(n) - f(n)) + 1` in expanded form.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations_with_replacement

from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import BuiltInFunction, Call, Constant, Node, compared
from proofs.core.argument import Unproved
from proofs.provers.number_induction.encoding import Invariant
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem, RecursiveSequence
from proofs.provers.shared.linear_relations import linear_relations
from proofs.provers.shared.plain_values import plain_value

LATEST_START = 3  # so many first terms may be exceptions to an invariant
_SPARE_TERMS = 3  # that a relation must predict
_MOST_RELATIONS, _MOST_PARTS = 3, 60  # each guess has a query of its own, and stands in the others
_LARGEST_BOUND = 10**9  # a greater least term would only put a long numeral into the proof
_BEFORE = N - 1


def _span(recurrences: Sequence[RecursiveSequence]) -> range:
    """The n at which all have known terms, at n - 1 too."""
    return range(
        max(x.first for x in recurrences) + 1, min(x.first + len(x.terms) for x in recurrences)
    )


def _with_start(system: RecurrenceSystem, says: Node, span: range) -> Iterator[Invariant]:
    start = span.stop
    try:
        while start > span.start and plain_value(says, {"n": start - 1}, system.plain):
            start -= 1
    except Unproved:
        pass
    if start <= span.start + LATEST_START:
        yield Invariant(says, start)


def _columns(
    system: RecurrenceSystem, terms: Sequence[Node], span: range
) -> dict[Node, list[Rational]]:
    return {x: [plain_value(x, {"n": n}, system.plain) for n in span] for x in terms}


def for_each_group(system: RecurrenceSystem) -> list[list[Invariant]]:
    groups = system.groups
    return [_invariants(system, x, list(chain(*groups[:i]))) for i, x in enumerate(groups)]


def _invariants(
    system: RecurrenceSystem, group: Sequence[RecursiveSequence], known: Sequence[RecursiveSequence]
) -> list[Invariant]:
    """About a group of sequences, and those that are `known` before it."""
    found: list[Invariant] = []
    for member in (x for x in group if not x.is_triangle):
        now, before, span = member.at(N), member.at(_BEFORE), _span([member])
        whole = range(member.first, span.stop)
        bounds = [compared(now, ">=", Constant(1)), compared(now, ">", Constant(0))]
        bounds += [compared(now, ">=", Constant(0)), compared(now, "<=", Constant(0))]
        found += [x for bound in bounds for x in _with_start(system, bound, whole)][:1]
        if 1 < (least := min(member.terms) // 1) < _LARGEST_BOUND:
            found += _with_start(system, compared(now, ">=", Constant(least)), whole)
        steps = compared(now, ">=", before), compared(now, "<=", before)
        found += [x for step in steps for x in _with_start(system, step, span)][:1]
        for says in (
            compared(now, "<=", N),
            compared(now, "<=", before + 1),
        ):
            found += _with_start(system, says, span)
    return found + _relations(system, group, [x for x in (*known, *group) if not x.is_triangle])


def _relations(
    system: RecurrenceSystem,
    group: Sequence[RecursiveSequence],
    sequences: Sequence[RecursiveSequence],
) -> list[Invariant]:
    if not sequences:
        return []
    span, own = _span(sequences), {member.function for member in group}
    late = span[1:]
    values = [x.at(N) for x in sequences]
    for candidates in (values, [N, *values], [N, *(x.at(_BEFORE) for x in sequences), *values]):
        linear = dict(linear_relations(_columns(system, [Constant(1), *candidates], late)))
        factors = [x for x in candidates if x not in linear]
        squares = [x * y for x, y in combinations_with_replacement(factors, 2)]
        if len(terms := [Constant(1), *factors, *squares]) + _SPARE_TERMS <= len(late):
            found = linear or dict(linear_relations(_columns(system, terms, late)))
            relations = (compared(left, "==", right) for left, right in found.items())
            short = [x for x in relations if own & set(x.functions()) and x.size <= _MOST_PARTS]
            if short:
                return [y for x in short[:_MOST_RELATIONS] for y in _with_start(system, x, span)]
    return []


def square_roots(system: RecurrenceSystem, claim: Node) -> Iterator[Node]:
    """Linear formulas in the sequences that seem to be the values of an `isqrt` in the claim."""
    sequences = [x for x in system.recurrences.values() if not x.is_triangle]
    for node in claim.walk() if sequences else ():
        match node:
            case Call("isqrt", _, BuiltInFunction()) if node.names == {"n"}:
                terms = [Constant(1), N, *(x.at(N) for x in sequences), node]
                try:
                    columns = _columns(system, terms, _span(sequences)[1:-2])
                except Unproved:
                    continue
                yield from (value for term, value in linear_relations(columns) if term == node)
