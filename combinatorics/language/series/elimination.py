"""See that a series in one variable is algebraic, and find its recurrence.

Each root, and each series that has an equation, becomes an unknown with one polynomial relation.
For sqrt(1 - 4*x) that is y^2 = 1 - 4*x. Resultants remove these unknowns, and leave a polynomial
in x and the series. Its first terms then tell which factor of that polynomial is 0.
A rational series has no unknowns, and its denominator is its recurrence.
"""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.differential import of_algebraic
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.quotients import PolynomialQuotient, bivariate, univariate
from combinatorics.algebra.series.algebraic import ByRecurrence, may_vanish
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.algebra.series.truncated import Truncated
from combinatorics.exact.numbers import to_flint, whole
from combinatorics.language.nodes import (
    Aggregate,
    Arithmetic,
    Call,
    Conditional,
    Negative,
    Node,
    Variable,
)
from combinatorics.language.series import calls
from combinatorics.language.series.expanding import Expander, Values
from combinatorics.language.series_symbols import ByFormula, Series, SeriesFunction
from combinatorics.runtime import budget

_UNKNOWNS = 4  # roots and series with equations
_DEGREE_IN_X, _DEGREE = 60, 8  # the most, in x and in an unknown
_RATIONAL_DEGREE = 5000  # the most, without unknowns
_TERMS_PER_DEGREE = 1000  # with fewer terms, a rational series of high degree is quicker to expand
# They tell which factor of the resultant is 0, and as a rule they also start the recurrence.
_FIRST_TERMS = 100
_CONTEXT = fmpq_mpoly_ctx.get(("v", 2 + _UNKNOWNS), "lex")
_X, _SERIES, *_OTHERS = _CONTEXT.gens()
_ONE = _CONTEXT.constant(1)
_Ratio = PolynomialQuotient[fmpq_mpoly]


def _small(polynomial: fmpq_mpoly, leeway: int = 1) -> fmpq_mpoly:
    in_x, *others = polynomial.degrees()
    if in_x > _DEGREE_IN_X * leeway or max(others) > _DEGREE * leeway:
        raise Underivable("the degree is too high")
    return polynomial


class _Polynomials:
    """Reads formulas as quotients of polynomials, and collects the relations of the unknowns.

    As long as there are none, the degree in x may be as high as `rational_degree`.
    """

    def __init__(self, expander: Expander, rational_degree: int) -> None:
        self._expander, self._rational_degree = expander, rational_degree
        self._unknowns: dict[object, fmpq_mpoly] = {}
        self.relations: list[fmpq_mpoly] = []

    def _unknown(self, key: object, relation: Callable[[fmpq_mpoly], fmpq_mpoly]) -> fmpq_mpoly:
        if key not in self._unknowns:
            if len(self._unknowns) == _UNKNOWNS:
                raise Underivable("there are too many unknowns")
            unknown = self._unknowns[key] = _OTHERS[len(self._unknowns)]
            self.relations.append(_small(relation(unknown)))
        return self._unknowns[key]

    def _number(self, node: Node, values: Values) -> Fraction:
        if not isinstance(value := self._expander.value(node, values), int | Fraction):
            raise Underivable("a number is not rational")
        return Fraction(value)

    def read(self, node: Node, x: str, values: Values) -> _Ratio:
        return self._checked(self._read(node, x, values))

    def _check_degree(self, degree: int) -> None:
        if degree > (_DEGREE_IN_X if self._unknowns else self._rational_degree):
            raise Underivable("the degree is too high")

    def _checked(self, quotient: _Ratio) -> _Ratio:
        budget.check()
        for part in (quotient.top, quotient.bottom):
            self._check_degree(int((_small(part) if self._unknowns else part).degrees()[0]))
        return quotient

    def _read(self, node: Node, x: str, values: Values) -> _Ratio:
        if not calls.is_series(node, [x]):
            return PolynomialQuotient(_ONE * to_flint(self._number(node, values)))
        match node:
            case Variable():
                return PolynomialQuotient(_X)
            case Negative(operand):
                return -self.read(operand, x, values)
            case Arithmetic("^", base, exponent) if not calls.is_series(exponent, [x]):
                return self._power(self.read(base, x, values), self._number(exponent, values))
            case Arithmetic("+" | "-" | "*" | "/" as sign, left, right):
                return self.read(left, x, values).joined(sign, self.read(right, x, values))
            case Conditional(condition, then, otherwise):
                holds = self._expander.value(condition, values)
                return self.read(then if holds else otherwise, x, values)
            case Aggregate("sum" | "product", "range") if node.variable != x:
                return self._aggregate(node, x, values)
            case Call(arguments=(operand,), meaning=SeriesFunction(name="sqrt")):
                return self._power(self.read(operand, x, values), Fraction(1, 2))
            case Call(meaning=function) if isinstance(function, ByFormula):
                if not calls.is_equation(function):
                    return self.read(self._expander.written_out(node), x, values)
                if node.arguments == (Variable(x),):
                    return PolynomialQuotient(
                        self._unknown(function, lambda y: self._equation(function, y))
                    )
        raise Underivable("the series is not seen to be algebraic")

    def _aggregate(self, node: Aggregate, x: str, values: Values) -> _Ratio:
        ends = (whole(self._number(end, values), "the end of a range") for end in node.bounds)
        indices, is_sum = range(*ends), node.operation == "sum"
        self._check_degree(len(indices[: _RATIONAL_DEGREE + 1]))
        total = PolynomialQuotient(_ONE * (0 if is_sum else 1))
        for inside in ({**values, node.variable: index} for index in indices):
            if self._expander.value(node.condition, inside):
                term = self.read(node.term, x, inside)
                total = self._checked(total.joined("+" if is_sum else "*", term))
        return total

    def _power(self, base: _Ratio, exponent: Fraction) -> _Ratio:
        times, root = abs(exponent.numerator), exponent.denominator
        self._check_degree(
            times
            if self._unknowns
            else times * max(int(part.degrees()[0]) for part in (base.top, base.bottom, _X)) // root
        )
        if root > _DEGREE:
            raise Underivable("the degree is too high")
        if root > 1:
            key = str(base), root
            base = PolynomialQuotient(
                self._unknown(key, lambda y: (base - PolynomialQuotient(y**root)).top)
            )
        return base**exponent.numerator

    def _equation(self, function: ByFormula, unknown: fmpq_mpoly) -> fmpq_mpoly:
        _, body = calls.constant_term(self._expander.body(function), function.parameters)
        side = self.read(body, function.parameters[0], {})
        is_implicit = isinstance(function, Series) and function.is_implicit
        return (side if is_implicit else side - PolynomialQuotient(unknown)).top


def _eliminated(relations: list[fmpq_mpoly]) -> fmpq_mpoly:
    """A polynomial in x and the series alone, which is 0 if all these are."""
    for unknown in reversed(range(2, _CONTEXT.nvars())):
        having = sorted((p for p in relations if p.degrees()[unknown] > 0), key=len)
        relations = [p for p in relations if p.degrees()[unknown] <= 0]
        for other in having[1:]:
            budget.check()
            relations.append(_small(having[0].resultant(other, unknown), leeway=3))
    useful = [p for p in relations if p.degrees()[1] > 0]
    if not useful:
        raise Underivable("the resultants vanish")
    return useful[0]


def by_recurrence(
    node: Node,
    x: str,
    values: Values,
    expander: Expander,
    expanded: Callable[[int], Truncated],
    precision: int,
) -> ByRecurrence | None:
    """The series of a formula, if it is algebraic, for the terms below `precision`.

    `expanded` gives so many of its first terms.
    """
    degree = min(max(precision // _TERMS_PER_DEGREE, _DEGREE_IN_X), _RATIONAL_DEGREE)
    reader, series = _Polynomials(expander, degree), expanded(_FIRST_TERMS)
    try:
        quotient = reader.read(node, x, values)
        if reader.relations:
            recurrence, pole = _of_algebraic(quotient, reader.relations, series), 0
        else:
            recurrence, pole = _of_rational(quotient)
    except Underivable:
        return None
    needed = max(recurrence.determined_from, recurrence.order, 1)
    if not recurrence.order or needed > degree + 4 * _FIRST_TERMS:
        return None
    series = expanded(needed) if needed > _FIRST_TERMS else series
    return ByRecurrence(recurrence, [series.coefficient((n - pole,)) for n in range(needed)], pole)


def _of_rational(quotient: _Ratio) -> tuple[Recurrence, int]:
    """The recurrence of x^pole times the series, and the order of that pole."""
    bottom = univariate(quotient.bottom)
    pole = Univariate(bottom).valuation()
    factors = bottom.right_shift(pole).coeffs()
    start = max(int(quotient.top.degrees()[0]) + 2 - len(factors), 0)
    return Recurrence.of([fmpq_poly([factor]) for factor in reversed(factors)], start), pole


def _of_algebraic(quotient: _Ratio, relations: list[fmpq_mpoly], series: Truncated) -> Recurrence:
    _, factors = _eliminated([(quotient - PolynomialQuotient(_SERIES)).top, *relations]).factor()
    possible = [factor for factor, _ in factors if may_vanish(bivariate(factor), series)]
    if series.order < 0 or len(possible) != 1 or possible[0].degrees()[1] < 1:
        raise Underivable("the first terms do not tell the equation")
    return of_algebraic(bivariate(_small(possible[0]))).recurrence()
