"""Read the formula inside `[x^n] ...` as an expression in series that have equations.

`sqrt(1 - 4*x)` becomes a series R with R^2 = 1 - 4x, and `exp(F)` a series E with E' = F' E. A
user's `A(x) = ...` becomes a series whose first terms the evaluator gives. Its equation must be
shown to have exactly one solution that begins so.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.series_equations import elementary_functions as elementary
from combinatorics.algebra.series_equations.algebra import Expression, SeriesAtom, Unknown, reached
from combinatorics.algebra.series_equations.uniqueness import has_one_solution
from combinatorics.exact.numbers import whole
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
    Indicator,
    Interpreter,
    Node,
    Series,
    SeriesFunction,
    Variable,
    Wanted,
    call,
    callables,
    compared,
    joined,
    polynomial_node,
    substituted,
    written,
)
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import expression_node
from sequences.derived.terms.workspace import Workspace
from sequences.known.vocabulary import Catalogued

Scope = Mapping[str, Expression]
# The sum over k >= first of a formula in the variable k, times x^k.
OrdinarySeries = Callable[[Node, str, int], Expression]
_HALF = Fraction(1, 2)
# Calls and finite sums are written out, by recursion and term by term.
_DEEPEST, _LONGEST_SUM = 24, 64


class SeriesTranslator(Interpreter[Expression]):
    """The numbers in a formula must be written out: its only variables are those of the series."""

    def __init__(self, workspace: Workspace, ordinary: OrdinarySeries) -> None:
        self.workspace, self.algebra, self._ordinary = workspace, workspace.algebra, ordinary
        self._depth = 0

    def series(self, node: Node, variable: str) -> Expression:
        """The whole formula. It notes the equations of the series that it is written in."""
        before = set(self.algebra.meanings)
        found = self.form(node, {variable: self.algebra.x})
        new = {x: _meaning(*given) for x, given in self.algebra.meanings.items() if x not in before}
        for unknown, name in new.items():
            sentence = f"`{unknown.name}(x)`, which is `{name}`, obeys"
            self.workspace.show_equation(sentence, unknown, Inference.ALGEBRA)
        for unknown, name in new.items():
            if unknown in self.workspace.by_equation:
                self._check_solution(name, unknown)
        return found

    def _check_solution(self, name: str, unknown: Unknown) -> None:
        system = [x for x in reached([SeriesAtom(unknown)]) if unknown in reached([SeriesAtom(x)])]
        if (terms := has_one_solution(system)) is None:
            raise Underivable(f"the equation of {name} is not shown to have just one solution")
        first = written(polynomial_node(unknown.expansion(terms), "x", rising=True))
        text = (
            f"Just one solution `{unknown.name}(x)` has `{first}` as its terms below `x^{terms}`."
        )
        self.workspace.note(Note(text, Inference.UNIQUE_SOLUTION))

    def number(self, value: Rational) -> Expression:
        return self.algebra.number(value)

    def refusal(self, node: Node, wanted: Wanted) -> Exception:
        return Underivable("a series depends on more than its variable")

    def arithmetic(self, sign: str, x: Expression, y: Expression) -> Expression:
        match sign:
            case "+" | "-" | "*" | "/":
                return x.joined(sign, y)
            case "^" if (exponent := y.constant) is not None:
                return elementary.power(x, exponent)
            case "^":
                return elementary.exponential(y * elementary.logarithm(x))
        raise Underivable("a series is rounded")

    def truth(self, node: Node, scope: Scope) -> bool:
        if node.names:
            raise self.refusal(node, "statement")
        return bool(self.workspace.value(Indicator(node)))

    def form(self, node: Node, scope: Scope) -> Expression:
        if not node.names:
            if not any(isinstance(f, Series | SeriesFunction) for f in node.functions()):
                return self.number(self.workspace.value(node))
        match node:
            case Call():
                return self._call(node, scope)
            case Aggregate() if node.condition == TRUE and not any(x.names for x in node.bounds):
                return self._aggregate(node, scope)
            case Indicator():
                raise Underivable("a series stands in a condition")
        return super().form(node, scope)

    def _call(self, node: Call, scope: Scope) -> Expression:
        function = node.meaning
        if isinstance(function, SeriesFunction):
            return self._built_in(function.name, node, scope)
        is_formula = isinstance(function, Series | Defined) and not isinstance(function, Catalogued)
        if not is_formula or self._depth > _DEEPEST:
            raise Underivable(f"{node.name} of a series has no equation here")
        assert isinstance(function, Series | Defined)
        self._depth += 1
        try:
            if _is_given_by_equation(function):
                return self._at(function, self.form(node.arguments[0], scope))
            given = dict(zip(function.parameters, node.arguments, strict=True))
            numbers = {
                x: Constant(self.workspace.value(y)) for x, y in given.items() if not y.names
            }
            inner = {x: self.form(y, scope) for x, y in given.items() if y.names}
            return self.form(substituted(function.node, numbers), inner)
        finally:
            self._depth -= 1

    def _unknown(self, name: str, node: Node, variable: str) -> Unknown:
        """The series of a formula in one variable, with its terms from the evaluator."""

        def term(n: int) -> Rational:
            return self.workspace.value(Coefficient((variable,), (Constant(n),), node))

        if any(term(-n) for n in (1, 2, 3)):
            raise Underivable(f"{written(node)} has a negative power of {variable}")
        unknown = self.workspace.series_with(name, term)
        self.algebra.meanings[unknown] = written(node), None
        self.workspace.by_equation.add(unknown)
        return unknown

    def _equation(self, function: Series | Defined, own: Unknown, at: Expression) -> Expression:
        """What is 0 if `own` is the series at an argument."""
        (variable,), rule = function.parameters, function.node
        if isinstance(rule, Conditional):  # A(0) = ... has only chosen among the solutions
            if rule.condition == compared(Variable(variable), "==", Constant(0)):
                rule = rule.otherwise
        body = self.form(rule, {variable: at})
        return body if isinstance(function, Series) and function.is_implicit else own.series - body

    def _at(self, function: Series | Defined, argument: Expression) -> Expression:
        """At an argument other than c x^s it is a new series, with the equation taken there."""
        if (key := (function, str(argument))) in self.workspace.solutions:
            return self.workspace.solutions[key].series
        series = self._by_equation(function)
        if not argument.atoms and argument.bottom.is_one() and len(argument.top) == 1:
            return series.at(*_monomial(argument))
        is_inside = self.workspace.solutions[function].equation is None
        if is_inside or not argument.below(1).top.is_zero():
            raise Underivable(f"{function.name} is taken at another series in its own equation")

        def expand(length: int) -> fmpq_poly:
            inner, total = argument.expansion(length), fmpq_poly()
            for c in reversed(series.expansion(length).coeffs()):
                total = total.mul_low(inner, length) + c
            return total

        own = self.workspace.solutions[key] = self.algebra.unknown(
            function.name.capitalize(), expand
        )
        self.algebra.meanings[own] = function.name + "({})", argument
        own.obeys(self._equation(function, own, argument))
        return own.series

    def _by_equation(self, function: Series | Defined) -> Expression:
        if len(function.parameters) > 1:
            raise Underivable(f"{function.name} is a series in several variables")
        if function not in self.workspace.solutions:
            (variable,) = function.parameters
            own = self._unknown(function.name, call(function, Variable(variable)), variable)
            self.workspace.solutions[function] = own
            own.obeys(self._equation(function, own, self.algebra.x))
        return self.workspace.solutions[function].series

    def _built_in(self, name: str, node: Call, scope: Scope) -> Expression:
        x, operand = self.algebra.x, node.arguments[0]
        if name in ("derivative", "integral", "reversion", "LambertW"):
            names = sorted(node.names) or sorted(scope)
            if len(names) != 1 or scope.get(names[0]) is not x:
                raise Underivable(f"{name} is taken of a series at another argument")
            if node.arguments[1:] not in ((), (Variable(names[0]),)):
                raise Underivable(f"{name} is taken by another variable")
            if name == "derivative":
                return self.form(operand, scope).theta() / x
            if name == "integral":
                return elementary.with_theta(self.form(operand, scope) * x)
            own = self._unknown("W", node, names[0])
            if name == "reversion":
                own.obeys(self.form(operand, {names[0]: own.series}) - x)
            else:
                own.obeys(
                    own.series * elementary.exponential(own.series) - self.form(operand, scope)
                )
            return own.series
        return _elementary(name, self.form(operand, scope))

    def _aggregate(self, node: Aggregate, scope: Scope) -> Expression:
        ends = [whole(self.workspace.value(end), "the end of a range") for end in node.bounds]
        if node.over == "from" and node.operation == "sum":
            return self._power_series(node, scope, ends[0])
        if node.over != "range" or node.operation not in ("sum", "product"):
            raise Underivable(f"this {node.operation} of series has no equation here")
        if len(range(*ends)[: _LONGEST_SUM + 1]) > _LONGEST_SUM:
            raise Underivable(f"this {node.operation} of series is too long")
        sign, total = ("+", 0) if node.operation == "sum" else ("*", 1)
        found = self.number(total)
        for i in range(*ends):
            term = self.form(substituted(node.term, {node.variable: Constant(i)}), scope)
            found = self.arithmetic(sign, found, term)
        return found

    def _power_series(self, node: Aggregate, scope: Scope, first: int) -> Expression:
        """The sum over k of a number that depends on k, times (c x^s)^k."""
        index = Variable(node.variable)
        above, below = _factors(node.term)
        with_x = [part for part in above + below if part.names - {node.variable}]
        match with_x:
            case [Arithmetic("^", base, exponent) as power] if exponent == index and power in above:
                if node.variable not in base.names:
                    above.remove(power)
                    one = Constant(1)
                    term = joined("*", above, one) / joined("*", below, one)
                    series = self._ordinary(term, node.variable, first)
                    return series.at(*_monomial(self.form(base, scope)))
        raise Underivable("this infinite sum has no equation here")


def _is_given_by_equation(function: Series | Defined) -> bool:
    if isinstance(function, Defined):
        return function.is_recursive and len(function.parameters) == 1
    return function.is_implicit or function in callables.reached(function.body.functions())


def _factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Those above the line, and those below it."""
    match node:
        case Arithmetic("*", left, right):
            (p, q), (r, s) = _factors(left), _factors(right)
            return p + r, q + s
        case Arithmetic("/", left, right):
            above, below = _factors(left)
            return above, [*below, right]
    return [node], []


def _monomial(series: Expression) -> tuple[Rational, int]:
    """c and s, for the series c x^s."""
    if series.atoms or not series.bottom.is_one() or len(series.top) != 1 or series.order() < 1:
        raise Underivable("a series that is given by an equation is taken at another series")
    return series.coefficient(series.order()), series.order()


def _meaning(formula: str, argument: Expression | None) -> str:
    return formula.format(written(expression_node(argument))) if argument else formula


def _elementary(name: str, y: Expression) -> Expression:
    match name:
        case "sqrt":
            return elementary.power(y, _HALF)
        case "exp":
            return elementary.exponential(y)
        case "log":
            return elementary.logarithm(y)
        case "sin" | "cos" | "tan" | "sec":
            sine, cosine = elementary.sine_and_cosine(y)
            return {"sin": sine, "cos": cosine, "tan": sine / cosine, "sec": cosine**-1}[name]
        case "sinh" | "cosh" | "tanh" | "sech":
            up, down = elementary.exponential(y), elementary.exponential(-y)
            sine, cosine = (up - down) / 2, (up + down) / 2
            return {"sinh": sine, "cosh": cosine, "tanh": sine / cosine, "sech": cosine**-1}[name]
    if name not in _INVERSES or not y.below(1).top.is_zero():
        raise Underivable(f"this {name} of a series has no equation here")
    sign, exponent = _INVERSES[name]
    return elementary.with_theta(y.theta() / elementary.power(y * y * sign + 1, exponent))


# The derivative of each is 1/(1 + sign y^2)^exponent.
_INVERSES: dict[str, tuple[int, Rational]] = {
    "arctan": (1, 1),
    "arctanh": (-1, 1),
    "arcsin": (-1, _HALF),
    "arcsinh": (1, _HALF),
}
