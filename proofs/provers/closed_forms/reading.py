"""Read a formula as a closed form, for all large values of its variables."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import SIZES, TWINS, Fold
from combinatorics.indices.special_values import OnSpecial, on_special
from combinatorics.language.analysis import Polynomial, polynomial, primitive
from combinatorics.language.callables import Function
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import OPERATORS
from combinatorics.language.nodes import (
    TRUE,
    Constant,
    Node,
    Variable,
    call,
    rewritten,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.writing import written
from combinatorics.trees.special import caterpillar
from proofs.core.argument import Unproved
from proofs.provers.closed_forms import forms
from proofs.provers.closed_forms.forms import VARIABLES, ZERO, Form, M, Rational
from proofs.provers.closed_forms.signs import eventual_sign
from sequences.vocabulary import Catalogued

Forms = Mapping[str, Form]
_DEEPEST = 12  # definitions inside one another
_LONGEST_SUM = 5000  # terms before the closed form of a sum begins


class Finer(Unproved):
    """The formula depends on a remainder of its variable, so needs a longer period."""


class Reader:
    """All that it has returned is defined and right wherever the variables are at least `first`.

    `given` gives a formula in n for a function, and the n from which that holds.
    """

    def __init__(self, given: Callable[[Function], tuple[Node, int] | None] = lambda _: None):
        self.first, self._given, self._depth = 1, given, 0
        self._assumed: dict[Function, Form] = {}  # by induction, at M alone

    def sign(self, form: Form) -> int:
        sign, first = eventual_sign(form)
        self.first = max(self.first, first)
        return sign

    def truth(self, node: Node, values: Forms) -> bool:
        def part(i: int) -> bool:
            return self.truth(node.args[i], values)

        match node.kind:
            case "truth":
                return bool(node.value)
            case "not":
                return not part(0)
            case "and":
                return part(0) and part(1)
            case "or":
                return part(0) or part(1)
            case "implies":
                return not part(0) or part(1)
            case "iff":
                return part(0) == part(1)
            case "if":
                return part(1 if part(0) else 2)
            case "compare":
                return all(
                    OPERATORS[sign](self.sign(self.form(x, values) - self.form(y, values)), 0)
                    for sign, x, y in zip(node.words, node.args, node.args[1:], strict=False)
                )
        raise Unproved(f"{written(node)} has no closed form")

    def form(self, node: Node, values: Forms) -> Form:
        match node.kind:
            case "number":
                return Form.of(node.value)
            case "name" if node.name in values:
                return values[node.name]
            case "indicator":
                return Form.of(int(self.truth(node.args[0], values)))
            case "if":
                return self.form(node.args[1 if self.truth(node.args[0], values) else 2], values)
            case "aggregate" if not node.function:
                return self._over_range(node, values)
            case "aggregate" | "name":
                raise Unproved(f"{written(node)} has no closed form")
        args = [self.form(arg, values) for arg in node.args]
        if node.function and not primitive(node):
            return self._called(node.function, args)
        numbers = [arg.constant for arg in args]
        if None not in numbers:
            return Form.of(_number(node.function or OPERATORS[node.kind], *numbers))
        return self._applied(primitive(node), args)

    def _applied(self, name: str, args: list[Form]) -> Form:
        x, y = args[0], args[-1]
        match name:
            case "+" | "-" | "*":
                sum_or_product: Form = _RING_OPERATORS[name](x, y)
                return sum_or_product
            case "negate":
                return -x
            case "/":
                return self._divided(x, y)
            case "//":
                return self.floor(self._divided(x, y))
            case "%":
                return x - y * self.floor(self._divided(x, y))
            case "floor":
                return self.floor(x)
            case "ceil":
                return -self.floor(-x)
            case "abs":
                return x * self.sign(x)
            case "min" | "max":
                for other in args[1:]:
                    x = other if (self.sign(other - x) > 0) == (name == "max") else x
                return x
            case "^":
                return self._power(x, y)
            case "factorial":
                return self._factorial(x)
            case "harmonic" if isinstance(order := y.constant if args[1:] else 1, int):
                return forms.harmonic(self._natural(x), order)
            case "catalan":
                return self._binomial(self._natural(x) * 2, x) / (x + 1)
            case "binomial":
                return self._binomial(x, y)
            case "double_factorial":
                odd = self._applied("%", [self._natural(x), Form.of(2)]).constant
                even = self._factorial(half := self.floor((x + 1) / 2)) * forms.power(2, half)
                return self._factorial(half * 2) / even if odd else even
        raise Unproved(f"{name} has no closed form")

    def _divided(self, x: Form, y: Form) -> Form:
        self.sign(y)  # from there on it is not 0
        return x / y

    def _natural(self, x: Form) -> Form:
        if self.sign(x) < 0:
            raise Unproved("an argument is negative for large n")
        return self._whole(x)

    def _whole(self, x: Form) -> Form:
        if self.floor(x) != x:
            raise Unproved("an argument is not whole")
        return x

    def _factorial(self, x: Form) -> Form:
        return forms.factorial(self._natural(x))

    def floor(self, x: Form) -> Form:
        """A polynomial is whole everywhere if it is so on a grid as wide as its degrees."""
        if not x.generators <= set(VARIABLES) or not x.bottom.is_one():
            raise Unproved("only a polynomial can be rounded in closed form")
        grid = product(*(range(max(degree, 0) + 1) for degree in x.top.degrees()[:2]))
        rests = {(x.top.subs({0: i, 1: j}).leading_coefficient()) for i, j in grid}
        if len(parts := {Fraction(int(r.p % r.q), int(r.q)) for r in rests}) > 1:
            raise Finer("a remainder has too long a period")
        return x - parts.pop()

    def _power(self, base: Form, exponent: Form) -> Form:
        if isinstance(times := exponent.constant, int):
            return base**times if times >= 0 else self._divided(forms.ONE, base**-times)
        if not (number := base.constant):
            raise Unproved("this power has no closed form")
        odd = number < 0 and self.floor(exponent / 2) * 2 != exponent
        size = forms.power(max(number, -number), self._whole(exponent))
        return -size if odd else size

    def _binomial(self, x: Form, y: Form) -> Form:
        if isinstance(count := y.constant, int):
            return forms.falling(x, count)
        if self.sign(self._whole(y)) < 0 or self.sign(self._natural(x) - y) < 0:
            return ZERO
        return self._factorial(x) / (self._factorial(y) * self._factorial(x - y))

    def _called(self, function: Function, args: list[Form]) -> Form:
        if all(arg.constant is not None for arg in args) and function.gives == "number":
            return Form.of(_number(function, *(arg.constant for arg in args)))
        if function in self._assumed and args == [M]:
            return self._assumed[function]
        if self._depth > _DEEPEST or function.opaque:
            raise Unproved(f"{function.name} has no closed form")
        self._depth += 1
        try:
            if given := self._given(function):
                self._natural(args[0] - given[1])
                if any(arg != args[0] for arg in args):
                    raise Unproved(f"this {function.name} has no closed form")
                return self.form(given[0], {"n": args[0]})
            if isinstance(function, Question) and function.kind == "caterpillar":
                function = on_special(function.fold, function.kind)
            if isinstance(function, OnSpecial) and function.tree == "caterpillar":
                return self._on_caterpillar(function.fold, self._natural(args[0] - 1) + 1)
            if not isinstance(function, Defined):
                raise Unproved(f"{function.name} has no closed form")
            if function.is_recursive:
                return self._recurrence(function, self._natural(args[0]))
            if isinstance(function, Catalogued):
                self._natural(args[0] - function.offset)
            return self.form(function.node, dict(zip(function.parameters, args, strict=True)))
        finally:
            self._depth -= 1

    def _inner(self) -> "Reader":
        inner = Reader(self._given)
        inner._depth = self._depth
        return inner

    def _recurrence(self, function: Defined, argument: Form) -> Form:
        if function.arity[0] > 1:
            raise Unproved(f"the recurrence of {function.name} has no closed form")
        inner, values = self._inner(), {function.parameters[0]: M + 1}
        body = inner._branch(function.node, values)
        calls = list({part: None for part in body.walk() if part.function is function})
        if any(inner.form(part.args[0], values) != M for part in calls):
            raise Unproved(f"the recurrence of {function.name} has no closed form")
        return self._solved(inner, body, calls, values, function, argument)

    def _on_caterpillar(self, fold: Fold, argument: Form) -> Form:
        def in_sizes(node: Node) -> Node:
            if not isinstance(node.function, Fold):
                return node
            return call(on_special(node.function, "caterpillar"), SIZES[node.args[0].name])

        if fold.finishes:
            return self.form(rewritten(fold.node, in_sizes), {"n": argument})
        inner, whole = self._inner(), on_special(fold, "caterpillar")
        inner.first = 2  # from there on the subtrees differ
        values = {"n": M + 1, "a": M, "b": forms.ONE, TWINS.name: ZERO}
        body = inner._branch(rewritten(fold.join, in_sizes), values)
        before = [call(whole, SIZES["L"])]
        return self._solved(inner, body, before, values, lambda n: fold(caterpillar(n)), argument)

    def _branch(self, node: Node, values: Forms) -> Node:
        while node.kind == "if":
            node = node.args[1 if self.truth(node.args[0], values) else 2]
        return node

    def _solved(
        self,
        inner: "Reader",
        body: Node,
        before: Sequence[Node],
        values: Forms,
        value: Callable[[int], Scalar],
        at: Form,
    ) -> Form:
        """The sequence whose term m + 1 is `body`, in which each of `before` is its term m."""
        if (parts := expanded(body, before)) is not None and max(map(len, parts)) <= 1:
            found = {key: inner.form(part, values) for key, part in parts.items()}
            p = sum((x for key, x in found.items() if key), ZERO)
            return self._continued(inner, p, found.get((), ZERO), value, at)
        guess = forms.interpolated(4, [_number(value, m) for m in range(4, 12)])
        inner._assumed = {part.function: guess for part in before if part.function}
        if inner.form(body, values) != guess.at(M + 1) or inner.first > 150:
            raise Unproved("the recurrence is not linear, nor is its solution a polynomial")
        if guess.at(Form.of(first := max(inner.first, 4))) != _number(value, first):
            raise Unproved("the recurrence is not linear, nor is its solution a polynomial")
        return guess.at(self._natural(at - first) + first)

    def _over_range(self, node: Node, values: Forms) -> Form:
        """A sum or product from a fixed number on. A sum may be a polynomial in the others."""
        (term, condition, *ends), operation, inner = node.args, node.words[0], self._inner()
        operation = "sum" if operation == "count" else operation
        low, high, *stride = [ZERO] * (len(ends) == 1) + [self.form(end, values) for end in ends]
        outer = [Variable(name) for name in sorted(term.names - {node.name})]
        parts = expanded(term, outer) if operation == "sum" or not outer else None
        begin = low.constant
        if (
            not isinstance(begin, int)
            or begin < -_LONGEST_SUM
            or parts is None
            or condition != TRUE
            or stride
            or operation not in ("sum", "product")
        ):
            raise Unproved(f"{written(node)} has no closed form")
        total = ZERO
        for key, part in parts.items():
            code, each = compiled(part), inner.form(part, {node.name: M})

            def value(end: int, code: Callable[..., Scalar] = code) -> Scalar:
                numbers = (code({node.name: i}) for i in range(begin, end))
                return sum(numbers) if operation == "sum" else math.prod(numbers)

            inner.first = max(inner.first, begin)
            step = (forms.ONE, each) if operation == "sum" else (each, ZERO)
            summed = self._continued(inner, *step, value, high)
            total += math.prod((self.form(outer[i], values) for i in key), start=summed)
        return total

    def _continued(
        self, inner: "Reader", p: Form, q: Form, value: Callable[[int], Scalar], at: Form
    ) -> Form:
        """The sequence `value`, which from `inner.first` on goes by f(m + 1) = p f(m) + q."""
        if p == 0 and inner.first <= 150:
            _number(value, inner.first)  # which the rule may still ask for
            self._natural(at - 1 - inner.first)
            return q.at(at - 1)
        factor = _running_product(p)
        total = forms.antidifference(q / (p * factor))
        for part in (p, factor, Form(total.bottom)):
            inner.sign(part)  # from there on it is defined and not 0
        if inner.first > 150:
            raise Unproved("the closed form begins too late")
        self._natural(at - inner.first)
        first = Form.of(inner.first)
        known = _number(value, inner.first) / factor.at(first) - total.at(first)
        return (factor * (total + known)).at(at)


_RING_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def expanded(node: Node, atoms: Sequence[Node]) -> Polynomial | None:
    """As a polynomial in the atoms. A power 0 is refused, as it would hide an undefined base."""
    hides = any(part.kind == "^" and part.args[1] == Constant(0) for part in node.walk())
    return None if hides else polynomial(node, atoms)


def _running_product(step: Form) -> Form:
    """A P with P(m + 1) = step(m) P(m), for a product of linear factors m + k and 2m + k."""
    if not step.is_rational or step == 0:
        raise Unproved("this product has no closed form")
    found = forms.ONE
    for side, sign in ((step.top, 1), (step.bottom, -1)):
        for root, times in forms.in_m(side).roots():
            k, c = int(-root.p), int(root.q)
            whole = forms.factorial(M * c + k - 1)
            found *= (whole / forms.factorial(M + (k - 1) // 2) if c == 2 else whole) ** (
                sign * times
            )
    rest = (step * found / found.at(M + 1)).constant
    if rest is None or rest < 0:
        raise Unproved("this product has no closed form")
    return found * forms.power(rest, M)


def _number(function: Callable[..., Any], *args: Any) -> Rational:
    try:
        value = function(*args)
    except (InputError, ZeroDivisionError) as error:
        raise Unproved(str(error)) from None
    if not isinstance(value, int | Fraction):
        raise Unproved("a logarithm has no closed form here")
    return value
