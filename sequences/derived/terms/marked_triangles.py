"""The triangle of the trees with n leaves on which an index is k, and the recurrence of its rows.

The series F(x, y) has y^k for each such tree. If a F^2 + b F + c = 0, then w = 2 a F + b is a root
of the discriminant D, so 2 D w' = D' w. That is linear in F, and its coefficients of x^n y^k are a
recurrence in n and k.
"""

from functools import reduce

from flint import fmpq_mpoly, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.rational_functions import past_roots
from combinatorics.algebra.quotients import by_powers
from combinatorics.algebra.series_equations.algebra import X_PLACE, Y_PLACE, Z_PLACE
from combinatorics.algebra.series_equations.resultants import equation_for
from combinatorics.counting.models import SETS
from combinatorics.counting.questions import TreeAggregate
from combinatorics.exact.numbers import from_flint, simplest, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import Fold
from combinatorics.indices.lowering import SIZE, lowered
from combinatorics.language import (
    Aggregate,
    Call,
    Node,
    Relation,
    Variable,
    collected,
    conjuncts,
    in_brackets,
    joined,
    linear_node,
    linear_terms,
    parsed,
    primitive,
    signed_sum,
    substituted,
    written,
)
from sequences.derived.closed_forms.closed_moments import LABELLINGS
from sequences.derived.notes import Inference
from sequences.derived.series_nodes import in_atoms
from sequences.derived.terms.tree_aggregates import WEIGHTS, automaton
from sequences.derived.terms.workspace import Workspace
from sequences.derived.trees.symbolic_method import TreeSeries

_FIRST_ROWS = 12  # leaves, by which the recurrence must take over


class MarkedTriangle:
    """Let t(n, k) be the `count` over its `weight`. For n >= `determined_from` the sum of
    (c + d n) t(n - i, k - j) is 0, over the items (i, j): (c, d) of `recurrence`. That fixes row n.

    The trees of row n have n + `more` leaves, and no index beyond `most` times that.
    """

    def __init__(
        self,
        workspace: Workspace,
        count: Aggregate,
        equation: fmpq_mpoly,
        more: int,
        span: tuple[int, int],
    ) -> None:
        self._workspace, self._count, self._more, self._span = workspace, count, more, span
        self.weight = substituted(parsed(WEIGHTS[count.over], "n"), {"n": count.bounds[0]})
        with_theta, plain, right = _differential_equation(equation)
        found: dict[tuple[int, int], tuple[Rational, Rational]] = {}
        lowest = min(int(e[X_PLACE]) for p in (with_theta, plain) for e in p.monoms())
        for polynomial, has_theta in ((plain, False), (with_theta, True)):
            for exponents, factor in polynomial.terms():
                i, j, c = (
                    int(exponents[X_PLACE]) - lowest,
                    int(exponents[Y_PLACE]),
                    from_flint(factor),
                )
                constant, slope = found.get((i, j), (0, 0))
                found[i, j] = (constant + c * (more - i), slope + c) if has_theta else (c, 0)
        self.recurrence = found
        leading = next(pair for (i, _), pair in found.items() if not i)
        start = int(right.degrees()[X_PLACE]) + 1 - lowest - more
        self.determined_from = past_roots(
            fmpq_poly(list(map(to_flint, leading))), max(start, 1 - more)
        )
        if self.determined_from + more > _FIRST_ROWS:
            raise Underivable("the recurrence of the rows begins too late")
        self._rows: list[fmpq_poly] = []  # by the number of leaves, less 1; y^e for the index e

    def row(self, n: int) -> dict[int, Rational]:
        """The counts that are not 0, by k."""
        if n + self._more < 1:
            raise Underivable("there is no tree without leaves")
        while len(self._rows) < n + self._more:
            self._rows.append(self._next(len(self._rows) + 1 - self._more))
        weight, terms = self._weight_at(n), self._rows[n + self._more - 1].coeffs()
        return {
            e - self._span[0]: simplest(from_flint(c) * weight) for e, c in enumerate(terms) if c
        }

    def _weight_at(self, n: int) -> Rational:
        return self._workspace.value(self.weight, {"n": n})

    def _next(self, n: int) -> fmpq_poly:
        if n < self.determined_from:
            shift, most = self._span
            ks = range(-shift, most * (n + self._more) + 1 - shift)
            counts = [self._workspace.value(self._count, {"n": n, "k": k}) for k in ks]
            return fmpq_poly(list(map(to_flint, counts))) / to_flint(self._weight_at(n))
        leading, rest = fmpq_poly(), fmpq_poly()
        for (i, j), (constant, slope) in self.recurrence.items():
            term = fmpq_poly([to_flint(constant + slope * n)]).left_shift(j)
            if not i:
                leading += term
            elif i <= len(self._rows):
                rest -= term * self._rows[-i]
        return rest / leading

    @property
    def text(self) -> str:
        terms = []
        for (i, j), (constant, slope) in sorted(self.recurrence.items()):
            term = Call("t", (linear_node(1, "n", -i), linear_node(1, "k", -j)))
            terms.append(in_brackets(linear_node(slope, "n", constant)) * term)
        return f"`{written(signed_sum(terms))} == 0` for `n >= {self.determined_from}`"


def _differential_equation(equation: fmpq_mpoly) -> list[fmpq_mpoly]:
    """A, B and C with A theta F + B F = C."""

    def theta(p: fmpq_mpoly) -> fmpq_mpoly:
        return p.derivative(X_PLACE) * p.context().gen(X_PLACE)

    match by_powers(equation, Z_PLACE):
        case [c, b]:
            return [b * 0, b, -c]
        case [c, b, a]:
            d = b * b - 4 * a * c
            parts = [
                4 * a * d,
                4 * d * theta(a) - 2 * a * theta(d),
                b * theta(d) - 2 * d * theta(b),
            ]
            common = reduce(lambda p, q: p.gcd(q), parts)
            return [p / common for p in parts]
    raise Underivable("the series in two variables is not a root of a quadratic equation")


def offset_from(node: Node, variable: str) -> int:
    """The whole number d, for a formula that is the variable plus d."""
    if node.names == {variable} and all(primitive(x) in ("+", "-") for x in node.walk() if x.args):
        factors = {term: c for c, term in collected(linear_terms(node))}
        offset = factors.pop(None, 0)
        if factors == {Variable(variable): 1} and offset.denominator == 1:
            return int(offset)
    raise Underivable(f"{written(node)} is not {variable} plus a number")


def rows_of(workspace: Workspace, count: Aggregate) -> MarkedTriangle:
    """For a count over plane or labelled trees with one condition `index(T) == k + d`."""
    if count.operation != "count" or count.over not in ("ordered", "labelled"):
        raise Underivable("only a count of plane or labelled trees has a series in two variables")
    more, function = offset_from(count.bounds[0], "n"), lowered(count).function
    assert isinstance(function, TreeAggregate)
    parts = conjuncts(function.condition)
    match [part for part in parts if "k" in part.names]:
        case [Relation(("==",), (index, value)) as marking] if isinstance(index.function, Fold):
            shift = offset_from(value, "k")
        case _:
            raise Underivable("k is not the value of an index")
    size = SIZE - parsed(f"{more}")
    others = substituted(joined("and", (x for x in parts if x != marking)), {"n": size})
    machine = automaton(others, index, count.over)
    if machine.weights.folds != [index.function]:
        raise Underivable("the index does not count vertices of finitely many kinds")
    found = TreeSeries(workspace.algebra, machine, SETS[count.over], is_marked=True)
    equation = equation_for(found.series)
    rows = MarkedTriangle(workspace, count, equation, more, (shift, found.most_marks))
    workspace.note(*found.notes(f"`{written(count)}`, with `y` marking the index", "U(x)"))
    workspace.note(*([LABELLINGS] if count.over == "labelled" else []))
    text = f"`{written(in_atoms(workspace.algebra, equation, 'U'))} == 0`"
    workspace.show(
        "By resultants, the series `U` in `x` and `y` obeys", [text], Inference.ELIMINATION
    )
    sentence = f"So the count, divided by `{written(rows.weight)}`, is a triangle `t` that obeys"
    workspace.show(sentence, [rows.text], Inference.CLOSURE)
    return rows
