"""Closed forms of sums, products and recurrences of the first order.

Each of these goes by f(m + 1) = p(m) f(m) + q(m) for large m. If P is a running product of p, and S
an indefinite sum of q/(p P), then f = P (S + c). One value of f gives the constant c.

>>> from combinatorics.language import parsed
>>> squares = parsed("sum(i^2 for i in range(n + 1))", "n")
>>> form_text(FirstOrderReader().form(squares, {"n": M}), "n")
'n*(n + 1)*(2*n + 1)/6'
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ONE, ZERO, Form, M, interpolated
from combinatorics.algebra.closed_forms.summation import antidifference, running_product
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.questions import Question
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import SIZES, TWINS, Fold
from combinatorics.indices.special_values import OnSpecial, on_special
from combinatorics.language import (
    TRUE,
    Aggregate,
    Call,
    Constant,
    Defined,
    Function,
    Node,
    Variable,
    affine,
    call,
    in_brackets,
    polynomial,
    product_node,
    rewritten,
    signed_sum,
    written,
)
from sequences.derived.closed_forms.form_nodes import form_node, form_text
from sequences.derived.closed_forms.formula_reader import Context, ExplicitFormulaReader, Forms
from sequences.derived.notes import Inference, Note

_LATEST = 150  # the m by which a closed form must begin
_LONGEST_SUM = 5000  # terms before the closed form of a sum begins


class _Sought(NamedTuple):
    """A sequence whose closed form is sought: how a note calls it, and its single values."""

    about: str
    value: Callable[[int], Rational]


class FirstOrderReader(ExplicitFormulaReader):
    """A reader that also solves sums, products, recurrences, and folds on the caterpillar."""

    def __init__(self, context: Context | None = None, depth: int = 0) -> None:
        super().__init__(context, depth)
        self._assumed: dict[Function, Form] = {}  # by induction, at M alone

    def _inner(self) -> "FirstOrderReader":
        return FirstOrderReader(self.context, self.depth)

    def called(self, function: Function, args: list[Form]) -> Form:
        if function in self._assumed and args == [M]:
            return self._assumed[function]
        if isinstance(function, Question) and function.tree == "caterpillar":
            function = on_special(function.fold, function.tree)
        if isinstance(function, OnSpecial) and function.tree == "caterpillar":
            return self._on_caterpillar(function.fold, self.natural(args[0] - 1) + 1)
        if isinstance(function, Defined) and function.is_recursive:
            return self._recurrence(function, self.natural(args[0]))
        return super().called(function, args)

    def _recurrence(self, function: Defined, argument: Form) -> Form:
        if function.arity[0] > 1:
            raise Underivable(f"the recurrence of {function.name} has no closed form")
        inner, values = self._inner(), {function.parameters[0]: M + 1}
        body = inner.branch(function.node, values)
        calls = list({part: None for part in body.walk() if part.function is function})
        if any(inner.form(part.args[0], values) != M for part in calls):
            raise Underivable(f"the recurrence of {function.name} has no closed form")
        unknown = _Sought(f"`{function.name}(m)`", partial(self.context.term, function))
        return self._solved(inner, body, calls, values, unknown, argument)

    def _on_caterpillar(self, fold: Fold, argument: Form) -> Form:
        def in_sizes(node: Node) -> Node:
            match node:
                case Call(_, (Variable(tree),), Fold() as part):
                    return call(on_special(part, "caterpillar"), SIZES[tree])
            return node

        if fold.finishes:
            return self.form(rewritten(fold.node, in_sizes), {"n": argument})
        inner, whole = self._inner(), on_special(fold, "caterpillar")
        inner.first = 2  # from there on the subtrees differ
        values = {"n": M + 1, "a": M, "b": ONE, TWINS.name: ZERO}
        body = inner.branch(rewritten(fold.join, in_sizes), values)
        unknown = _Sought(f"`{fold.name}(caterpillar(m))`", partial(self.context.term, whole))
        return self._solved(inner, body, [call(whole, SIZES["L"])], values, unknown, argument)

    def _solved(
        self,
        inner: "FirstOrderReader",
        body: Node,
        before: Sequence[Node],
        values: Forms,
        unknown: _Sought,
        at: Form,
    ) -> Form:
        """The sequence whose term m + 1 is `body`, in which each of `before` is its term m."""
        if rule := affine(body, before):
            p = sum((inner.form(factor, values) for factor in rule.factors.values()), ZERO)
            return self._continued(inner, p, inner.form(rule.rest, values), unknown, at)
        guess = interpolated(4, map(unknown.value, range(4, 12)))
        inner._assumed = {part.function: guess for part in before if part.function}
        obeys = inner.form(body, values) == guess.at(M + 1) and inner.first <= _LATEST
        if not obeys or guess.at(Form.of(first := max(inner.first, 4))) != unknown.value(first):
            raise Underivable("the recurrence is not linear, nor is its solution a polynomial")
        self._note(unknown, "its recurrence", guess, first)
        return guess.at(self.natural(at - first) + first)

    def aggregate(self, node: Aggregate, values: Forms) -> Form:
        """A sum or product from a fixed number on. A sum may be a polynomial in the others."""
        operation = "sum" if node.operation == "count" else node.operation
        is_plain = node.over == "range" and node.condition == TRUE and len(node.bounds) < 3
        if not is_plain or operation not in ("sum", "product"):
            raise Underivable(f"this {operation} has no closed form")
        *low, high = (self.form(end, values) for end in node.bounds)
        begin = low[0].constant if low else 0
        outer = [Variable(name) for name in sorted(node.term.names - {node.variable})]
        parts = polynomial(node.term, outer) if operation == "sum" or not outer else None
        if not isinstance(begin, int) or abs(begin) > _LONGEST_SUM or parts is None:
            raise Underivable(f"this {operation} has no closed form")
        total, inner = ZERO, self._inner()
        inner.first = max(inner.first, begin)
        for key, part in parts.items():
            each = inner.form(part, {node.variable: M})
            whole = replace(node, operation=operation, term=part)

            def value(end: int, whole: Aggregate = whole) -> Rational:
                return self.context.value(replace(whole, bounds=(Constant(begin), Constant(end))))

            about = f"the {operation} of `{form_text(each, 'i')}` over `{begin} <= i < m`"
            step = (ONE, each) if operation == "sum" else (each, ZERO)
            summed = self._continued(inner, *step, _Sought(about, value), high)
            total += math.prod((self.form(outer[i], values) for i in key), start=summed)
        return total

    def _continued(
        self, inner: "FirstOrderReader", p: Form, q: Form, unknown: _Sought, at: Form
    ) -> Form:
        """The sequence which from `inner.first` on goes by f(m + 1) = p f(m) + q."""
        if p == 0 and inner.first <= _LATEST:
            unknown.value(inner.first)  # which the rule may still ask for
            self.natural(at - 1 - inner.first)
            return q.at(at - 1)
        factor = running_product(p)
        total = antidifference(q / (p * factor))
        for part in (p, factor, Form(total.bottom)):
            inner.sign(part)  # from there on it is defined and not 0
        if inner.first > _LATEST:
            raise Underivable("the closed form begins too late")
        self.natural(at - inner.first)
        first = Form.of(inner.first)
        solution = factor * (
            total + unknown.value(inner.first) / factor.at(first) - total.at(first)
        )
        factors = [] if p == 1 else [in_brackets(form_node(p, "m"))]
        multiple = product_node(1, [*factors, Call("f", (Variable("m"),))])
        rule = f"`f(m + 1) == {written(signed_sum([multiple, form_node(q, 'm')]))}`"
        self._note(unknown, rule, solution, inner.first)
        return solution.at(at)

    def _note(self, unknown: _Sought, rule: str, solution: Form, first: int) -> None:
        text = (
            f"For `m >= {first}`, {unknown.about} is `{form_text(solution, 'm')}`: both obey "
            f"{rule}, and they agree at `m == {first}`."
        )
        self.context.note(Note(text, Inference.FIRST_ORDER))
