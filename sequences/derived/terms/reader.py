"""Read a formula whose parts need not have closed forms: each such term becomes a placeholder.

A count of trees, a coefficient of a series and a user's recurrence are each derived once, as a
sequence. The formula is then a polynomial in terms of these, such as `u(m + 1) - 4*u(m)`.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import PLACEHOLDERS, VARIABLES, Form, M, linear
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.series_equations.algebra import LONGEST_EXPANSION, Expression
from combinatorics.counting.questions import TreeAggregate
from combinatorics.errors import InputError
from combinatorics.exact.numbers import simplest, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.lowering import SIZE
from combinatorics.language import (
    TRUE,
    Aggregate,
    Coefficient,
    Constant,
    Defined,
    Function,
    Node,
    parsed,
    primitive,
    reached,
    substituted,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.closed_forms.form_nodes import form_text
from sequences.derived.closed_forms.formula_reader import Finer, Forms, with_a_period
from sequences.derived.closed_forms.solving import FirstOrderReader
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import expression_node
from sequences.derived.terms.as_series import ALTERNATING, series_from
from sequences.derived.terms.hypergeometric import binomials_of, by_ratio, powers_of
from sequences.derived.terms.series_formulas import SeriesTranslator
from sequences.derived.terms.solutions import closed_term
from sequences.derived.terms.term_products import Placeholders, Products, SequenceTerm, split
from sequences.derived.terms.tree_aggregates import over_trees
from sequences.derived.terms.user_recurrences import Recursive
from sequences.derived.terms.workspace import Scaled, SeriesCoefficients, Workspace
from sequences.known.vocabulary import SHAPES

Summation = Callable[["DerivedSequenceReader", Aggregate, Forms], Form]
_FACTORIALS = ("binomial", "factorial")
_LONGEST_PRODUCT = 200  # factors before a product takes its final form
_SAMPLED = 8  # first terms, among which a definition must begin


class RuleBeingRead(NamedTuple):
    """The rule of `function` is being read at the argument `at`."""

    function: Function
    at: Form


class DerivedSequenceReader(FirstOrderReader):
    """`summation` reads a sum over a range that has no closed form."""

    def __init__(self, workspace: Workspace, summation: Summation, depth: int = 0) -> None:
        super().__init__(workspace, depth)
        self.workspace, self.summation = workspace, summation
        self.placeholders = Placeholders()
        self.defining: RuleBeingRead | None = None

    def _fresh(self) -> "DerivedSequenceReader":
        return DerivedSequenceReader(self.workspace, self.summation, self.depth)

    def products(self, form: Form) -> Products:
        return self.placeholders.products(form)

    def refuse_alternating(self, form: Form) -> None:
        if any(self.placeholders.meanings.get(g) == ALTERNATING for g in form.generators):
            raise Finer

    def sign(self, form: Form) -> int:
        self.refuse_alternating(form)
        return super().sign(form)

    def floor(self, x: Form) -> Form:
        self.refuse_alternating(x)
        return super().floor(x)

    def power(self, base: Form, exponent: Form) -> Form:
        if not (number := base.constant) or exponent.constant is not None:
            return super().power(base, exponent)
        slope, offset = linear(self.whole(exponent))
        if number < 0:
            size = self.power(-base, exponent) * (-1 if offset % 2 else 1)
            return size * self.placeholders.form(ALTERNATING) if slope % 2 else size
        try:
            return super().power(base, exponent)
        except Underivable:
            ratio, first = (
                super(DerivedSequenceReader, self).power(base, Form.of(e)) for e in (slope, offset)
            )
            return self.term(powers_of(self.workspace, ratio.constant or 1), M) * first

    def binomial(self, x: Form, y: Form) -> Form:
        if not isinstance(top := x.constant, Fraction) or y.constant is not None:
            return super().binomial(x, y)
        return self.term(binomials_of(self.workspace, top), y)

    def in_closed_form(self, form: Form) -> Form:
        """With a closed form in the place of each term of a derived sequence."""
        self.refuse_alternating(form)
        new = {}
        for generator in sorted(form.generators.intersection(PLACEHOLDERS)):
            term = self.placeholders.meanings[generator]
            if not isinstance(term, SequenceTerm) or term.along:
                raise Underivable("a term of a sum has no closed form")
            new[generator] = closed_term(self, self.workspace, term)
        return form.replaced(new)

    def term(self, scaled: Scaled, argument: Form) -> Form:
        """A derived sequence at an argument that is linear in the variables."""
        self.natural(argument - scaled.start)
        along = linear(argument.replaced({VARIABLES[0]: 0, VARIABLES[1]: M}))[0]
        stride, offset = linear(argument - Form.of(VARIABLES[1]) * along)
        weight = self.form(scaled.weight, {"n": argument})
        if not stride and not along:
            return weight * scaled.sequence.term(offset)
        return weight * self.placeholders.form(SequenceTerm(scaled.sequence, stride, offset, along))

    def called(self, function: Function, args: list[Form]) -> Form:
        if function is SHAPES:
            return self.term(
                over_trees(self.workspace, "count", "shapes", Constant(1), TRUE), args[0]
            )
        if isinstance(function, TreeAggregate):
            return self._over_trees(function, args)
        if not isinstance(function, Defined) or not function.is_recursive:
            return super().called(function, args)
        if function.arity[0] > 1:
            raise Underivable(f"{function.name} has a recurrence in two variables")
        self._check_that_it_ends(function, self.whole(args[0]))
        if function not in self.workspace.sequences and VARIABLES[1] not in args[0].generators:
            try:
                return super().called(function, args)
            except Underivable:
                pass
        return self.term(self._defined(function), args[0])

    def _over_trees(self, function: TreeAggregate, args: list[Form]) -> Form:
        size = self.whole(args[0])
        if not size.bottom.is_one() or size.top.total_degree() != 1:
            raise Underivable("the number of leaves is not linear in n")
        given = [_in_the_size(arg, size) for arg in args[1:]]
        if function.condition == TRUE and function.of_set != "shapes":
            try:
                return super().called(function, args)
            except Underivable:
                pass
        new = dict(zip(function.parameters, given, strict=True))
        term, condition = substituted(function.term, new), substituted(function.condition, new)
        if function.operation == "mean":
            total, count = (
                self.term(
                    over_trees(self.workspace, operation, function.of_set, x, condition), size
                )
                for operation, x in (("sum", term), ("count", Constant(1)))
            )
            return self.divided(total, self.in_closed_form(count))
        found = over_trees(self.workspace, function.operation, function.of_set, term, condition)
        self.workspace.aggregates.append((function, given, found))
        return self.term(found, size)

    def _check_that_it_ends(self, function: Defined, argument: Form) -> None:
        """A rule comes back to itself at a smaller argument.

        It may use another sequence at the same argument, if the rule of that one is not being read.
        """
        if self.defining and self.defining.function in reached([function]):
            least = 1 if function in self.workspace.being_defined else 0
            if self.sign(self.defining.at - argument) < least:
                raise Underivable(f"the rule of {function.name} does not go to smaller arguments")

    def _defined(self, function: Defined) -> Scaled:
        workspace = self.workspace

        def derive() -> Scaled:
            is_exponential = function.is_recursive and _has_binomial_sum(function.node)

            def value(n: int) -> Rational:
                term = workspace.term(function, n)
                return simplest(Fraction(term, math.factorial(n))) if is_exponential else term

            start = _start_of(function)
            is_named = function.is_recursive and not is_exponential
            sequence = Recursive(
                workspace, function.name if is_named else workspace.name(), value, start
            )
            scaled = Scaled(sequence, start, parsed("factorial(n)" if is_exponential else "1", "n"))
            if is_exponential:
                text = f"Let `{sequence.name}(n)` be `{function.name}(n)/factorial(n)`."
                workspace.note(Note(text, Inference.DEFINITION))
            workspace.sequences[function] = scaled
            workspace.being_defined.append(function)
            try:
                sequence.define(*with_a_period(partial(self._rule, function, scaled)))
            finally:
                workspace.being_defined.pop()
            return scaled

        return workspace.remembered(function, derive)

    def _rule(self, function: Defined, scaled: Scaled, period: int) -> tuple[list[Products], int]:
        reader, classes = self._fresh(), []
        for n in (M * period + r for r in range(period)):
            reader.defining = RuleBeingRead(function, n)
            body = reader.form(function.node, {function.parameters[0]: n})
            classes.append(reader.products(reader.term(scaled, n) - body))
        return classes, reader.first

    def aggregate(self, node: Aggregate, values: Forms) -> Form:
        if not self._leads_back(node):
            try:
                return super().aggregate(node, values)
            except Underivable:
                pass
        if node.over == "range" and node.operation == "product":
            return self._product(node, values)
        if node.over != "range" or node.operation not in ("sum", "count"):
            raise Underivable(f"this {node.operation} has no recurrence here")
        return self.summation(self, node, values)

    def _product(self, node: Aggregate, values: Forms) -> Form:
        """That of a rational function, from a fixed number on."""
        *low, high = (self.form(end, values) for end in node.bounds)
        inner, begin = FirstOrderReader(self.workspace, self.depth), low[0].constant if low else 0
        if len(low) > 1 or node.condition != TRUE or not isinstance(begin, int):
            raise Underivable("this product has no recurrence here")
        ratio = inner.form(node.term, {node.variable: M})
        if (
            ratio == 0
            or not ratio.is_rational
            or max(inner.first, -begin, begin) > _LONGEST_PRODUCT
        ):
            raise Underivable("this product has no recurrence here")
        start = max(inner.first, begin)
        first = self.workspace.value(replace(node, bounds=(Constant(begin), Constant(start))))
        about = f"the product of `{form_text(ratio, 'i')}` over `{begin} <= i < n`"
        return self.term(by_ratio(self.workspace, about, split(ratio)[1], start, first), high)

    def _leads_back(self, node: Node) -> bool:
        return any(
            function in self.workspace.being_defined for function in reached(node.functions())
        )

    def coefficient(self, node: Coefficient, values: Forms) -> Form:
        outer = {name: values[name].constant for name in node.series.names - set(node.variables)}
        numbers = {name: Constant(x) for name, x in outer.items() if x is not None}
        if len(node.variables) > 1 or len(numbers) < len(outer) or self._leads_back(node.series):
            raise Underivable("a series depends on more than one variable")
        formula, variable = substituted(node.series, numbers), node.variables[0]

        def derive() -> Scaled:
            series = SeriesTranslator(self.workspace, self._ordinary).series(formula, variable)
            name = self.workspace.name()
            sentence = f"Let `{name}(n)` be the coefficient of `x^n` in"
            self.workspace.show(
                sentence, [f"`{written(expression_node(series))}`"], Inference.DEFINITION
            )
            return Scaled(SeriesCoefficients(self.workspace, name, series), 0)

        exponent = self.whole(self.form(node.exponents[0], values))
        return self.term(self.workspace.remembered((formula, variable), derive), exponent)

    def _ordinary(self, term: Node, variable: str, first: int) -> Expression:
        """The sum of term x^k over k >= first, where k is the `variable` of the term."""
        reader = self._fresh()
        try:
            products = reader.products(reader.form(term, {variable: M}))
        except Finer:
            raise Underivable("the terms of an infinite sum depend on a remainder") from None
        if not 0 <= first <= (late := max(first, reader.first)) <= LONGEST_EXPANSION:
            raise Underivable("the terms of an infinite sum begin too early or too late")
        early = (self.workspace.value(term, {variable: k}) for k in range(first, late))
        polynomial = fmpq_poly([*[0] * first, *map(to_flint, early)])
        return series_from(self.workspace, products, late) + self.workspace.algebra.polynomial(
            polynomial
        )

    def as_sequence(self, node: Node, variable: str, argument: Form) -> Form:
        """A formula in one variable, as a sequence of its own at an argument."""
        if self._leads_back(node):
            raise Underivable("a rule comes back to itself inside a double sum")
        function = self.workspace.formulas_as_functions.setdefault(
            node, Defined("a sum", (variable,)).define(node, lambda body: body)
        )
        return self.term(self._defined(function), argument)


def _in_the_size(parameter: Form, size: Form) -> Node:
    """A parameter of an aggregate over trees, as a linear formula in their size."""
    if parameter == size:
        return SIZE
    for variable in size.generators:
        gains = (x.replaced({variable: 1}) - x.replaced({variable: 0}) for x in (parameter, size))
        slope = Form.__truediv__(*gains).constant
        if slope is not None and (rest := (parameter - size * slope).constant) is not None:
            multiple = Constant(slope) * SIZE
            return multiple + Constant(rest) if slope else Constant(rest)
    raise Underivable("a condition on trees has a parameter that does not follow from their size")


def _has_binomial_sum(node: Node) -> bool:
    """Whether its series is better taken to be exponential."""
    sums = (part for part in node.walk() if isinstance(part, Aggregate))
    return any(primitive(x) in _FACTORIALS for part in sums for x in part.term.walk())


def _start_of(function: Defined) -> int:
    """Where it seems to begin. Nothing rests on this: all terms from there on are shown defined."""
    for n in range(_SAMPLED // 2, -1, -1):
        try:
            function(n)
        except budget.OutOfTime:
            raise
        except InputError:
            return n + 1 if n < _SAMPLED // 2 else _SAMPLED
    return 0
