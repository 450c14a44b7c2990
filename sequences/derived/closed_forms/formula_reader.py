"""Read a formula as a closed form, for all large values of its variables.

Each comparison on the way has one answer from some m on. The reader takes that answer, and keeps
the greatest such m as `first`. It also moves `first` past every place where a part is undefined.

>>> from combinatorics.language import parsed
>>> from combinatorics.algebra.closed_forms.forms import M
>>> reader = ExplicitFormulaReader()
>>> reader.form(parsed("max(n, 5)*n/(n - 3)", "n"), {"n": M}) == M * M / (M - 3), reader.first
(True, 6)
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import product
from typing import TypeVar

from combinatorics.algebra.closed_forms import forms
from combinatorics.algebra.closed_forms.eventual_signs import eventual_sign
from combinatorics.algebra.closed_forms.forms import ONE, VARIABLES, ZERO, Form
from combinatorics.algebra.errors import Underivable
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    RELATIONS,
    Aggregate,
    Arithmetic,
    Call,
    Coefficient,
    Constant,
    Defined,
    Function,
    Interpreter,
    Node,
    Variable,
    Wanted,
    built_in_function,
    call,
    compiled,
    written,
)
from combinatorics.language.analysis.derived_operations import derived
from combinatorics.runtime import budget
from sequences.derived.notes import Note
from sequences.known.vocabulary import Catalogued

Forms = Mapping[str, Form]
Evaluator = Callable[[Node, Mapping[str, Rational]], object]
Result = TypeVar("Result")
# The formula is read once for each residue class. 60 serves all divisors up to 6 together.
_LONGEST_PERIOD = 60
_DEEPEST = 12  # definitions inside one another


class Finer(Underivable):
    """The formula depends on a remainder of its variable, so needs a period `times` as long."""

    def __init__(self, times: int = 2) -> None:
        super().__init__("a remainder has too long a period")
        self.times = times


def with_a_period(read: Callable[[int], Result]) -> Result:
    """The result of a reading on the residue classes of a period that is long enough for it."""
    period = 1
    while period <= _LONGEST_PERIOD:
        try:
            return read(period)
        except Finer as finer:
            period *= finer.times
    raise Underivable("a remainder has too long a period")


def fast_value(node: Node, variables: Mapping[str, Rational]) -> object:
    return compiled(node)(dict(variables))


class Context:
    """What the readers of one claim share: the source of single values, and the notes so far."""

    def __init__(self, evaluator: Evaluator = fast_value) -> None:
        self._evaluator = evaluator
        self.notes: dict[Note, None] = {}

    def value(self, node: Node, variables: Mapping[str, Rational] = {}) -> Rational:
        try:
            value = self._evaluator(node, variables)
        except budget.OutOfTime:
            raise
        except InputError as error:
            raise Underivable(str(error)) from None
        if not isinstance(value, int | Fraction):
            raise Underivable("a logarithm has no closed form here")
        return value

    def term(self, function: Function, *arguments: Rational) -> Rational:
        return self.value(call(function, *map(Constant, arguments)))

    def note(self, *notes: Note) -> None:
        self.notes |= dict.fromkeys(notes)

    def formula(self, function: Function) -> tuple[Node, int] | None:
        """A formula in n for a function, and the n from which it holds; if one is known."""
        return None


def constants(arguments: list[Form]) -> list[Rational] | None:
    numbers = [x for argument in arguments if (x := argument.constant) is not None]
    return numbers if len(numbers) == len(arguments) else None


class ExplicitFormulaReader(Interpreter[Form]):
    """All that it has returned is defined and right wherever the variables are at least `first`.

    It reads lowered formulas. Subclasses add what they know of sums, recurrences and series.
    """

    def __init__(self, context: Context | None = None, depth: int = 0) -> None:
        self.first, self.context, self.depth = 1, context or Context(), depth

    def sign(self, form: Form) -> int:
        sign, first = eventual_sign(form)
        self.first = max(self.first, first)
        return sign

    def compare(self, left: Node, sign: str, right: Node, values: Forms) -> bool:
        difference = self.form(left, values) - self.form(right, values)
        return bool(RELATIONS[sign](self.sign(difference), 0))

    def number(self, value: Rational) -> Form:
        return Form.of(value)

    def refusal(self, node: Node, wanted: Wanted) -> Exception:
        return Underivable(f"{written(node)} is not a {wanted}")

    def truth(self, node: Node, values: Forms) -> bool:
        return super().truth(self.branch(node, values), values)

    def form(self, node: Node, values: Forms) -> Form:
        budget.check()
        match node:
            case Variable(name) if name not in values:
                raise Underivable(f"{name} has no closed form")
            case Arithmetic("//" | "%" | "^") | Call():
                return self._operation(node, values)
            case Aggregate():
                return self.aggregate(node, values)
            case Coefficient():
                return self.coefficient(node, values)
        return super().form(node, values)

    def _operation(self, node: Arithmetic | Call, values: Forms) -> Form:
        if node.function and (node.function.takes, node.function.gives) != ("number", "number"):
            raise Underivable(f"{written(node)} has no closed form")
        args = [self.form(arg, values) for arg in node.args]
        if (numbers := constants(args)) is not None:
            return Form.of(self.context.value(node.with_args(map(Constant, numbers))))
        names = {f"#{i}": arg for i, arg in enumerate(args)}
        if simpler := derived(node.with_args(map(Variable, names))):
            return self.form(simpler, names)
        if isinstance(node, Arithmetic):
            return self.arithmetic(node.sign, *args)
        if record := built_in_function(node):
            return self.built_in(record.name, args)
        assert node.function, "the formula must be resolved"
        if self.depth > _DEEPEST or node.function.opaque:
            raise Underivable(f"{node.name} has no closed form")
        self.depth += 1
        try:
            return self.called(node.function, args)
        finally:
            self.depth -= 1

    def arithmetic(self, sign: str, x: Form, y: Form) -> Form:
        match sign:
            case "/":
                return self.divided(x, y)
            case "//":
                return self.floor(self.divided(x, y))
            case "^":
                return self.power(x, y)
        return x.joined(sign, y)

    def built_in(self, name: str, args: list[Form]) -> Form:
        x, y = args[0], args[-1]
        match name:
            case "floor":
                return self.floor(x)
            case "max":
                for other in args[1:]:
                    x = other if self.sign(other - x) > 0 else x
                return x
            case "factorial":
                return self.factorial(x)
            case "harmonic" if isinstance(order := y.constant if args[1:] else 1, int):
                return forms.harmonic(self.natural(x), order)
            case "catalan":
                return self.divided(self.binomial(self.natural(x) * 2, x), x + 1)
            case "binomial":
                return self.binomial(x, y)
            case "double_factorial":
                half = self.floor((self.whole(x) + 1) / 2)
                even = self.factorial(half) * self.power(Form.of(2), half)
                return even if half * 2 == x else self.factorial(half * 2) / even
        raise Underivable(f"{name} has no closed form")

    def divided(self, x: Form, y: Form) -> Form:
        self.sign(y)  # from there on it is not 0
        return x / y

    def natural(self, x: Form) -> Form:
        if self.sign(x) < 0:
            raise Underivable("an argument is negative for large n")
        return self.whole(x)

    def whole(self, x: Form) -> Form:
        if self.floor(x) != x:
            raise Underivable("an argument is not whole")
        return x

    def factorial(self, x: Form) -> Form:
        return forms.factorial(self.natural(x))

    def floor(self, x: Form) -> Form:
        """A polynomial is whole everywhere if it is so on a grid as wide as its degrees."""
        if not x.generators <= set(VARIABLES) or not x.bottom.is_one():
            raise Underivable("only a polynomial can be rounded in closed form")
        if all(c.q == 1 for c in x.top.coeffs()):
            return x
        grid = product(*(range(max(degree, 0) + 1) for degree in x.top.degrees()[:2]))
        values = {(x.top.subs({0: i, 1: j}).leading_coefficient()) for i, j in grid}
        if len(parts := {Fraction(int(r.p % r.q), int(r.q)) for r in values}) > 1:
            varying = x.top - x.top.subs({0: 0, 1: 0})
            denominator = math.lcm(*(int(c.q) for c in varying.coeffs()))
            factors = (p for p in range(2, _LONGEST_PERIOD + 1) if denominator % p == 0)
            raise Finer(next(factors, denominator))
        return x - parts.pop()

    def power(self, base: Form, exponent: Form) -> Form:
        if isinstance(times := exponent.constant, int):
            if (number := base.constant) and abs(times) <= 4096:
                return Form.of(Fraction(number) ** times)
            return base**times if times >= 0 else self.divided(ONE, base**-times)
        if base == 0 and self.sign(self.whole(exponent)) > 0:
            return ZERO
        if not (number := base.constant):
            raise Underivable("this power has no closed form")
        is_negative = number < 0 and self.floor(exponent / 2) * 2 != exponent
        size = forms.power(max(number, -number), self.whole(exponent))
        return -size if is_negative else size

    def binomial(self, x: Form, y: Form) -> Form:
        if isinstance(count := y.constant, int):
            return forms.binomial(x, count)
        if self.sign(self.whole(y)) < 0:
            return ZERO
        if self.sign(self.whole(x)) < 0:
            return self.power(-ONE, y) * self.binomial(y - x - 1, y)
        if self.sign(x - y) < 0:
            return ZERO
        return self.factorial(x) / (self.factorial(y) * self.factorial(x - y))

    def called(self, function: Function, args: list[Form]) -> Form:
        """A function that is not built in, at arguments that are not all numbers."""
        if known := self.context.formula(function):
            self.natural(args[0] - known[1])
            if any(arg != args[0] for arg in args):
                raise Underivable(f"this {function.name} has no closed form")
            return self.form(known[0], {"n": args[0]})
        if not isinstance(function, Defined) or function.is_recursive:
            raise Underivable(f"{function.name} has no closed form")
        if isinstance(function, Catalogued):
            self.natural(args[0] - function.offset)
        return self.form(function.node, dict(zip(function.parameters, args, strict=True)))

    def aggregate(self, node: Aggregate, values: Forms) -> Form:
        raise Underivable("this sum has no closed form")

    def coefficient(self, node: Coefficient, values: Forms) -> Form:
        raise Underivable("this coefficient has no closed form")
