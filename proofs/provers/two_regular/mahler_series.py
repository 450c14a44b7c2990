"""Read the coefficients of a power series as a 2-regular sequence.

Such series are closed under sums, products and x -> x^2. They include the rational functions whose
poles are roots of unity, and sums over k of rational functions of x^(2^k). An infinite product, or
a series given by a Mahler equation such as `A(x) = (1 + x)*A(x^2) + x/(1 - x)`, is fitted from its
first coefficients, and then shown to solve its equation, which has only one solution.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce

from flint import fmpq_poly

from combinatorics.algebra.regular.automata import N, at_least, composed
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.laurent_series import (
    HIGHEST_DEGREE,
    Laurent,
    PolynomialRatio,
    RegularSeries,
    X,
    add,
    constant,
    expanded,
    inverse,
    multiply,
    within_reach,
)
from combinatorics.algebra.regular.sequence import NotRegular, Regular, shifted
from combinatorics.algebra.regular.sums import dilated, sum_over_levels
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    Call,
    Coefficient,
    Conditional,
    Constant,
    Defined,
    Function,
    Negative,
    Node,
    Relation,
    Series,
    Variable,
    call,
    compiled,
    inlined,
    substituted,
    written,
)
from proofs.core.warrants import Rule
from proofs.provers.two_regular.levels import QUANTITY, linear_form, parts
from proofs.provers.two_regular.ratios import ZERO, Ratio
from proofs.provers.two_regular.regular_reader import Library, RegularReader

MAHLER_EQUATION = Rule(
    "a Mahler equation has one solution",
    "If a power series `A(x)` is a polynomial in `A(x^2)`, `A(x^4)`, ... whose factors are known "
    "series, then each late coefficient follows from earlier ones. So a series that solves the "
    "equation, and has the first coefficients of `A`, is `A`.",
)
_DEEPEST_POLE = 8  # each power of x that an equation divides by is a shift, and adds dimensions


class SeriesReader:
    """`solved` holds each series that was fitted to its equation, with its coefficients."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self.solved: dict[Node, Regular] = {}
        self._open: set[Function] = set()

    def coefficient(self, reader: RegularReader, node: Coefficient) -> Ratio:
        if len(node.variables) > 1 or not node.series.names <= set(node.variables):
            raise NotRegular("a series has a second variable")
        coefficients, pole = expanded(self._value(node.series, {}))
        exponent = reader.argument(reader.value(node.exponents[0]), 0)
        return Ratio(composed(coefficients, exponent + pole))

    def _number(self, node: Node) -> Rational:
        if node.names or not isinstance(x := self._library.plain.value(node, {}), int | Fraction):
            raise NotRegular(f"{written(node)} is no rational number")
        return x

    def _value(self, node: Node, assumed: Mapping[Function, Regular]) -> RegularSeries:
        """Of a formula in one variable."""
        match node:
            case _ if not node.names:
                return constant(self._number(node))
            case Variable():
                return PolynomialRatio(X, fmpq_poly([1]))
            case Negative(operand):
                return multiply(constant(-1), self._value(operand, assumed))
            case Arithmetic("-", left, right):
                return self._value(left + -right, assumed)
            case Arithmetic("+" | "*" | "/" as sign):
                x, y = (self._value(arg, assumed) for arg in node.args)
                return add(x, y) if sign == "+" else multiply(x, y if sign == "*" else inverse(y))
            case Arithmetic("^", left, right) if (times := self._number(right)) % 1 == 0:
                x = (
                    self._value(left, assumed)
                    if times >= 0
                    else inverse(self._value(left, assumed))
                )
                if (count := abs(int(times))) <= (
                    HIGHEST_DEGREE if isinstance(x, PolynomialRatio) else 3
                ):
                    return reduce(multiply, [x] * count) if count else constant(1)
            case Aggregate("sum" | "product", "from") if node.condition == TRUE and not any(
                function in assumed for function in node.functions()
            ):
                return self._infinite(node)
            case Call(_, (argument,), Series() as series):
                return self._at_a_power(series, argument, assumed)
            case Call(_, arguments, Defined() as helper) if type(helper) is Defined:
                if helper.is_recursive and len(arguments) == 1:
                    return self._at_a_power(helper, arguments[0], assumed)
                if len(arguments) == 1 and helper.body.names:
                    return self._value(inlined(node, helper.body), assumed)
        raise NotRegular(f"the coefficients of {written(node)} are not known to be 2-regular")

    def _at_a_power(
        self, series: Series | Defined, argument: Node, assumed: Mapping[Function, Regular]
    ) -> Laurent:
        """series(x^(2^e)). One that is being solved for needs e > 0."""
        power = self._value(argument, assumed)
        degree = power.top.degree() if isinstance(power, PolynomialRatio) else 0
        if degree < 1 or degree.bit_count() > 1 or power != (X**degree, fmpq_poly([1])):
            raise NotRegular(f"{series.name} is not taken at x, x^2, x^4, ...")
        if series in assumed and degree == 1:
            raise NotRegular(f"the equation of {series.name} is not solved for {series.name}(x)")
        found = assumed[series] if series in assumed else self._solution(series)
        for _ in range(degree.bit_length() - 1):
            found = dilated(found)
        return Laurent(found)

    def _solution(self, series: Series | Defined) -> Regular:
        (x,) = series.parameters
        if (key := call(series, Variable(x))) in self.solved:
            return self.solved[key]
        body = series.body
        match body:
            case Conditional(Relation(("==",), (Variable(), Constant(0))), Constant(), otherwise):
                body = otherwise  # it was given with its value at 0
        if (isinstance(series, Series) and series.is_implicit) or series in self._open:
            raise NotRegular(f"{series.name} is not given by a Mahler equation")
        self._open.add(series)
        try:
            if series not in body.functions():
                return expanded(self._value(body, {})).power_series()
            self._value(body, {series: ZERO})  # refuses other equations before any fit
            return self._fitted(key, x, lambda fit: expanded(self._value(body, {series: fit})))
        finally:
            self._open.remove(series)

    def _fitted(self, node: Node, x: str, right_side: Callable[[Regular], Laurent]) -> Regular:
        """The coefficients of a series that equals `right_side` of itself."""
        coefficient = Coefficient((x,), (Variable("the exponent"),), node)
        code = compiled(coefficient)

        def term(n: int) -> Rational:
            within_reach(n)
            value: Rational = code({"the exponent": n})
            return value

        def mismatch(fits: list[Regular]) -> int | None:
            if (right := right_side(fits[0])).pole > _DEEPEST_POLE:
                raise NotRegular("an equation divides by too high a power of x")
            for n in range(right.pole + 1):  # a later one follows from those up to (n + pole)/2
                if fits[0](n) != self._library.plain.value(coefficient, {"the exponent": n}):
                    raise NotRegular("no small linear representation fits the coefficients")
            return fits[0].first_difference(right.power_series())

        self.solved[node] = fitted([term], mismatch)[0]
        return self.solved[node]

    def _infinite(self, node: Aggregate) -> Laurent:
        (x,), k, first = node.names, node.variable, self._number(node.bounds[0])
        if not isinstance(first, int):
            raise NotRegular("a sum does not start at a whole number")
        if node.operation == "sum" and (found := self._of_a_sequence(node, x, first)):
            return found
        term = substituted(node.term, {k: Variable(k) + Constant(first)})
        found_parts = parts(term, k, lambda part: self._in_quantity(part, x, k))
        if node.operation == "product":
            if [part[:3] for part in found_parts] != [(0, 1, [])]:
                raise NotRegular("the factors of a product depend on more than x^(2^k)")
            factor = self._value(found_parts[0].inner, {})
            if expanded(factor).power_series()(0) != 1:
                raise NotRegular("the factors of a product do not tend to 1")
            if node not in self.solved:
                self._fitted(node, x, lambda fit: expanded(multiply(factor, Laurent(dilated(fit)))))
            return Laurent(self.solved[node])
        total = Laurent(ZERO)
        for part in found_parts:
            terms = expanded(self._value(part.inner, {})).power_series()
            if terms(0):
                raise NotRegular("the terms of a sum do not tend to 0")
            sums: RegularSeries = Laurent(
                sum_over_levels(terms, part.base, part.power, rounds_down=False)
            )
            factors = (self._value(factor, {}) for factor in part.outer)
            total = total.plus(expanded(reduce(multiply, factors, sums)))
        return total

    def _in_quantity(self, node: Node, x: str, k: str) -> Node | None:
        """x^(p*2^k + q) as t^p * x^q, where the quantity t is x^(2^k)."""
        if not (isinstance(node, Arithmetic) and node.sign == "^" and k in node.right.names):
            return None
        match node.left:
            case Variable(name) if name == x:
                exponent = node.right
            case Arithmetic("^", Variable(name), Constant(int()) as times) if name == x:
                exponent = times * node.right
            case _:
                return None
        factors: dict[Rational, Rational] = {1: 0, 2: 0}
        for part in parts(exponent, k, lambda _: None):
            if part.power or part.outer or part.base not in factors:
                raise NotRegular(f"the exponent of {written(node)} is not linear in 2^{k}")
            factors[part.base] += self._number(part.inner)
        if factors[2] % 1 or factors[2] < 1 or factors[1] % 1:
            raise NotRegular(f"the exponent of {written(node)} is not whole and rising")
        power = QUANTITY ** Constant(int(factors[2]))
        if not factors[1]:
            return power
        return power * Variable(x) ** Constant(int(factors[1]))

    def _of_a_sequence(self, node: Aggregate, x: str, first: int) -> Laurent | None:
        """The sum of f(k) * x^(k + shift)."""
        k = node.variable
        match node.term:
            case Arithmetic("*", terms, Arithmetic("^", Variable(name), exponent)) if name == x:
                form = linear_form(exponent, [k])
            case _:
                return None
        if (
            x in terms.names
            or not form
            or form[0] != 1
            or form[1] % 1
            or min(first, first + form[1]) < 0
        ):
            return None
        reader = RegularReader(first, {k: Ratio(N)}, self._library)
        return Laurent(
            shifted(reader.sequence(reader.value(terms)) * at_least(first), -int(form[1]))
        )
