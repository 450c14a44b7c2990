"""Make a recurrence 2-regular by passing to its remainders, or to its powers of two.

If f(n) is a polynomial with whole coefficients in earlier terms, then `f(n) % 2` obeys the same
recurrence modulo 2, and may be 2-regular though f grows fast. If f(n) is a product of earlier
terms, then `valuation(f(n), 2)` is the sum of theirs.
"""

from collections.abc import Callable

from combinatorics.indices.lowering import lowered
from combinatorics.language.callables import Function, reached
from combinatorics.language.functions import BuiltInFunction
from combinatorics.language.nodes import (
    Aggregate,
    Arithmetic,
    Call,
    Conditional,
    Constant,
    Negative,
    Node,
    call,
    substituted,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.resolving import parsed
from combinatorics.language.writing import written
from proofs.core.argument import Step
from proofs.core.warrants import Rule
from proofs.provers.shared.syntax_checks import is_whole_where_defined
from sequences.regular.sequence import NotRegular
from sequences.vocabulary import Catalogued

REMAINDERS = Rule(
    "a recurrence modulo m",
    "If a sequence is a polynomial in its own terms and in whole numbers, then its remainders "
    "modulo `m` obey the same recurrence, reduced modulo `m`.",
)
VALUATIONS = Rule(
    "the valuation of a product",
    "The exponent of 2 in a product of whole numbers is the sum of those in its factors. In `m!` "
    "it is `m - popcount(m)` (Legendre), which gives it for binomials and Catalan numbers.",
)
# Each is defined only where the function is defined and not 0. `popcount(y)` asks for y >= 0.
_VALUATION_OF = {
    "factorial": "x - popcount(x)",
    "catalan": "popcount(x + 1) - 1 + 0*popcount(x)",
    "binomial": "popcount(y) + popcount(x - y) - popcount(x)",
}
_VALUATION_OF_POWER = "x*y + 0*popcount(y)"  # x is that of the base


def _template(text: str, *args: Node) -> Node:
    return substituted(parsed(text, "x", "y"), dict(zip("xy", args, strict=False)))


def _is_recurrence(function: Function | None) -> bool:
    return type(function) is Defined and function.is_recursive and len(function.parameters) == 1


class Images:
    """Rewrites a claim. Where the new one is defined, so is the old one, and they agree."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._images: dict[tuple[Function, str], Defined] = {}

    def rewritten(self, node: Node) -> Node:
        match node:
            case Arithmetic("%", Call() as left, Constant(int(m))) if m > 1:
                if _is_recurrence(left.function):
                    return self._modulo(left, m)
            case Call("valuation", (x, Constant(2)), BuiltInFunction()):
                if (found := self._valuation(x)) != node:
                    self.steps.append(Step(f"`{written(node)} == {written(found)}`.", VALUATIONS))
                return found
        return node.with_args(map(self.rewritten, node.args))

    def _image(self, of: Defined, suffix: str, body: Callable[[], Node], rule: Rule) -> Defined:
        if (of, suffix) not in self._images:
            image = self._images[of, suffix] = Defined(f"{of.name}_{suffix}", of.parameters)
            image.define(body(), lowered)
            head = f"{image.name}({of.parameters[0]})"
            text = f"The recurrence of `{of.name}` gives `{head} == ({written(image.body)})`."
            self.steps.append(Step(text, rule))
        return self._images[of, suffix]

    def _modulo(self, node: Node, m: int) -> Node:
        """A whole number that is congruent to the formula; for a call, its remainder."""
        match node:
            case Call(_, arguments, Defined() as f) if _is_recurrence(f):

                def body() -> Node:
                    return Arithmetic("%", self._modulo(f.body, m), Constant(m))

                return call(self._image(f, f"mod_{m}", body, REMAINDERS), *arguments)
            case _ if not any(map(_is_recurrence, reached(node.functions()))):
                if is_whole_where_defined(node):
                    return node
            case Arithmetic("+" | "-" | "*") | Negative():
                return node.with_args(self._modulo(arg, m) for arg in node.args)
            case Arithmetic("^", base, Constant(int(times)) as exponent) if times >= 0:
                return Arithmetic("^", self._modulo(base, m), exponent)
            case Conditional(condition, then, otherwise):
                return Conditional(condition, self._modulo(then, m), self._modulo(otherwise, m))
            case Aggregate("sum", "range"):
                return node.with_args([self._modulo(node.term, m), *node.args[1:]])
        raise NotRegular(f"{written(node)} is no polynomial in whole numbers")

    def _valuation(self, node: Node) -> Node:
        match node:
            case Arithmetic("*", left, right) if all(map(self._has_whole_factors, node.args)):
                return Arithmetic("+", self._valuation(left), self._valuation(right))
            case Arithmetic("^", base, exponent) if self._has_whole_factors(base):
                return _template(_VALUATION_OF_POWER, self._valuation(base), exponent)
            case Conditional(condition, then, otherwise):
                return Conditional(condition, self._valuation(then), self._valuation(otherwise))
            case Call(name, arguments, BuiltInFunction()) if name in _VALUATION_OF:
                return _template(_VALUATION_OF[name], *arguments)
            case Call(_, (argument,), Catalogued() as entry):
                body = substituted(entry.body, {"n": argument})
                in_range = _template("0*popcount(x - y)", argument, Constant(entry.offset))
                return Arithmetic("+", self._valuation(body), in_range)
            case Call(_, arguments, Defined() as f) if _is_recurrence(f) and _multiplies(f):
                image = self._image(f, "valuation", lambda: self._valuation(f.body), VALUATIONS)
                return call(image, *arguments)
        return _template("valuation(x, 2)", node)

    def _has_whole_factors(self, node: Node) -> bool:
        """A fraction has no valuation, so the rewritten formula would be undefined."""
        return not any(isinstance(x, Arithmetic) and x.sign == "/" for x in (node, *node.args))


def _multiplies(function: Defined) -> bool:
    """Whether its calls of itself stand in products and powers alone."""

    def is_product(node: Node) -> bool:
        match node:
            case Arithmetic("*", left, right):
                return is_product(left) and is_product(right)
            case Arithmetic("^", base, _):
                return is_product(base)
            case Conditional(_, then, otherwise):
                return is_product(then) and is_product(otherwise)
        return node.function is function or function not in node.functions()

    return is_product(function.body)
