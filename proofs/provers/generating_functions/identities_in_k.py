"""Identities in n and k: of products of factorials, and for the trees with an index equal to k.

For large n the range of k falls into a few pieces, on each of which both sides have one closed
form. That decides an identity such as Pascal's rule.

A count of the trees with `cherries(T) == k` has a series in x and y, where y marks the cherries. If
that is a root of a quadratic equation, it obeys a differential equation of the first order, so each
row follows from the rows before it. The other side of the claim, taken to be 0 outside the range of
k, is shown to obey the same recurrence and to begin with the same rows.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ZERO, Form, M
from combinatorics.algebra.errors import Underivable
from combinatorics.errors import InputError
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Boolean,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Node,
    Not,
    Relation,
    Variable,
    compared,
    conjuncts,
    joined,
    primitive,
    substituted,
    written,
)
from combinatorics.runtime import budget
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined
from proofs.core.warrants import BY_ALGEBRA, BY_EVALUATION, INDUCTION, NO_EXCEPTION
from proofs.provers.closed_forms.derivation_rules import steps_of
from proofs.provers.closed_forms.prover import residue_class
from proofs.provers.generating_functions.sequence_identities import METHOD
from proofs.provers.shared.plain_values import PlainValues, plain_value
from proofs.provers.shared.syntax_checks import is_whole
from sequences.derived.closed_forms.form_nodes import form_text
from sequences.derived.closed_forms.formula_reader import with_a_period
from sequences.derived.terms.marked_triangles import MarkedTriangle, rows_of
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.summing import pieces, sequence_reader
from sequences.derived.terms.workspace import Workspace

K = Variable("k")
# Rows before the argument begins are base cases, with one evaluation for each k.
_MOST_ROWS = 60
Difference = Callable[[DerivedSequenceReader, Form, Form], Form]  # as a reader reads it at n and k


class _RangeIdentity(NamedTuple):
    """`left == right` wherever the `premise` holds, which is only for `low` <= k <= `high`."""

    premise: Node
    low: Node
    high: Node
    left: Node
    right: Node


def _with_k(claim: Node) -> Node:
    """`sum(p for k in range(...)) == 0` says that p is false for each such k."""
    match claim:
        case Relation(("==",), (Aggregate("sum" | "count", "range") as total, Constant(0))):
            is_plain = len(total.bounds) < 3 and all(map(is_whole, total.bounds))
            if is_plain and total.names == {"n"} and total.variable != "n":
                match total.term, total.condition:
                    case (Indicator(Relation(("!=",), sides)), Boolean(True)) | (
                        Constant(1),
                        Relation(("!=",), sides),
                    ):
                        pass
                    case _:
                        return claim
                *low, stop = total.bounds
                ends = compared(K, ">=", low[0] if low else Constant(0)), compared(K, "<", stop)
                equation = substituted(Relation(("==",), sides), {total.variable: K})
                return Connective("implies", joined("and", ends), equation)
    return claim


def _is_total(node: Node) -> bool:
    """Whether its top operation is defined for all numbers."""
    match node:
        case Arithmetic("/" | "//" | "%", _, divisor):
            return isinstance(divisor, Constant) and divisor.value != 0
        case Arithmetic(sign):
            return sign != "^"
    is_logic = isinstance(node, Relation | Connective | Not)
    return is_logic or not node.args or primitive(node) in ("negate", "min", "max", "floor", "ceil")


def _identity(claim: Node) -> _RangeIdentity:
    premises: list[Node] = []
    while isinstance(claim, Connective) and claim.word == "implies":
        premises, claim = premises + conjuncts(claim.left), claim.right
    lows, highs = list[Node](), list[Node]()
    for part in premises:
        if isinstance(part, Relation) and K in part.sides:
            sign, (x, y) = part.signs[0], part.sides
            if "k" not in (end := y if x == K else x).names and sign in ("<", "<=", ">", ">="):
                (highs if (sign[0] == "<") == (x == K) else lows).append(end)
    if not isinstance(claim, Relation) or claim.signs != ("==",) or not lows or not highs:
        raise Unproved("it is no identity on a range of k")
    if not all(_is_total(node) for part in premises for node in part.walk()):
        raise Unproved("the range of k may be undefined")
    left, right = sorted(claim.sides, key=lambda side: not isinstance(side, Aggregate))
    return _RangeIdentity(joined("and", premises), lows[0], highs[0], left, right)


def prove(goal: Goal) -> Outcome:
    claim = goal.claim if goal.has_k else _with_k(goal.claim)
    if goal.trees or "k" not in claim.names:
        raise Unproved("it is no identity on a range of k")
    try:
        outcome = _TriangleProof(_identity(claim), goal.start).settled()
    except budget.OutOfTime:
        raise
    except (InputError, Underivable) as reason:
        raise Unproved(str(reason)) from None
    if goal.has_k:
        return outcome
    if isinstance(outcome, Refutation):
        return outcome._replace(k=None)
    return combined((METHOD,), [Step(f"The claim says `{written(claim)}`.", NO_EXCEPTION), outcome])


class _TriangleProof:
    def __init__(self, identity: _RangeIdentity, start: int) -> None:
        self.identity, self.start, self.plain = identity, start, PlainValues()
        self.workspace = Workspace(self.plain.value)
        self.pieces: list[str] = []

    def settled(self) -> Outcome:
        premise, _, _, left, right = self.identity
        if isinstance(left, Aggregate) and left.function:
            return self._of_count(left, Conditional(premise, right, Constant(0)))
        difference = Conditional(premise, left - right, Constant(0))
        node = lowered(difference)
        end = self._zero_from(lambda reader, n, k: reader.form(node, {"n": n, "k": k}), 0, 0)
        for n, k in self._cases(end):
            if plain_value(difference, {"n": n, "k": k}, self.plain):
                return Refutation(n, True, METHOD, k=k)
        text = (
            f"For `n >= {end}` the range of `k` falls into pieces, on each of which the two sides "
            "are the same rational multiple of factorials and powers."
        )
        steps = [Step(text, BY_ALGEBRA, details=tuple(self.pieces)), *self._first_rows(end)]
        return combined((METHOD,), [*steps_of(self.workspace.notes), *steps])

    def _cases(self, end: int) -> Iterator[tuple[int, int]]:
        return ((n, k) for n in range(self.start, end) for k in self._range(n))

    def _range(self, n: int) -> range:
        low, high = (self.workspace.value(x, {"n": n}) for x in self.identity[1:3])
        return range(low.numerator // low.denominator, high.numerator // high.denominator + 1)

    def _first_rows(self, end: int) -> list[Step]:
        if end <= self.start:
            return []
        return [
            Step(f"The claim is true for `{self.start} <= n < {end}`, and each `k`.", BY_EVALUATION)
        ]

    def _zero_from(self, difference: Difference, back: int, sideways: int) -> int:
        """The n from which a difference is 0 for all k. It must be 0 as such unless k, less at
        most `sideways`, lies in the range of one of the rows from n - back to n."""

        def read(period: int) -> int:
            reader, self.pieces = sequence_reader(self.workspace), []
            for r in range(period):
                self._on_class(reader, difference, period, r, back, sideways)
            return period * reader.first

        if (end := max(with_a_period(read), self.start + back)) > self.start + _MOST_ROWS:
            raise Unproved("the identity takes its final form too late")
        return end

    def _on_class(
        self,
        reader: DerivedSequenceReader,
        difference: Difference,
        period: int,
        r: int,
        back: int,
        sideways: int,
    ) -> None:
        n = M * period + r
        lows, highs = (
            [reader.floor(reader.form(lowered(end), {"n": n - i})) for i in range(back + 1)]
            for end in self.identity[1:3]
        )
        low = -reader.built_in("max", [-x for x in lows])
        high = reader.built_in("max", highs) + sideways
        places = []
        for first, last, form in pieces(
            reader, lambda inner, k: difference(inner, n, k), low, high
        ):
            if form != 0:
                raise Unproved("the two sides have different closed forms")
            ends = form_text(first, "m"), form_text(last, "m")
            places.append(
                f"`k == {ends[0]}`" if first == last else f"`{ends[0]} <= k <= {ends[1]}`"
            )
        self.pieces.append(f"{residue_class(period, r)} the pieces are {', '.join(places)}")

    def _of_count(self, count: Aggregate, formula: Node) -> Outcome:
        rows: MarkedTriangle = rows_of(self.workspace, count)
        node = lowered(formula)

        def difference(reader: DerivedSequenceReader, n: Form, k: Form) -> Form:
            total = ZERO
            for (i, j), (constant, slope) in rows.recurrence.items():
                value = reader.form(node, {"n": n - i, "k": k - j})
                weight = reader.form(rows.weight, {"n": n - i})
                total += reader.divided(value, weight) * (n * slope + constant)
            return total

        back, sideways = (max(key[i] for key in rows.recurrence) for i in (0, 1))
        end = max(self._zero_from(difference, back, sideways), rows.determined_from)
        for n in range(self.start, end):
            row = rows.row(n)
            for k in sorted({*row, *self._range(n)}):
                values = {"n": n, "k": k}
                if plain_value(formula, values, self.plain) != row.get(k, 0):
                    if not plain_value(self.identity.premise, values, self.plain):
                        raise Unproved("some trees have a value of k outside its range")
                    return Refutation(n, False, METHOD, k=k)
        obeys = (
            f"For `n >= {end}` and all `k`, so does `{written(self.identity.right)}`, taken to "
            f"be 0 unless `{written(self.identity.premise)}`. The range of `k` falls into pieces, "
            "on each of which this is an identity between rational functions."
        )
        first = f"The rows for `{self.start} <= n < {end}` agree, for all `k`."
        steps = [
            Step(obeys, BY_ALGEBRA, details=tuple(self.pieces)),
            Step(first, BY_EVALUATION),
            Step("So all the rows agree.", INDUCTION),
        ]
        return combined((METHOD,), [*steps_of(self.workspace.notes), *steps])
