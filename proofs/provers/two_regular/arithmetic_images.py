"""Make a recurrence 2-regular by passing to its remainders, or to its powers of two.

If f(n) is a polynomial with whole coefficients in earlier terms, then `f(n) % 2` obeys the same
recurrence modulo 2, and may be 2-regular though f grows fast. If f(n) is a product of earlier
terms, then `valuation(f(n), 2)` is the sum of theirs. And two products of powers of 2 compare as
their exponents do.
"""

from collections.abc import Callable
from contextlib import suppress

from combinatorics.algebra.regular.sequence import NotRegular
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    BuiltInFunction,
    Call,
    Conditional,
    Constant,
    Defined,
    Function,
    Negative,
    Node,
    Relation,
    call,
    compared,
    is_whole_where_defined,
    parsed,
    reached,
    substituted,
    written,
)
from proofs.core.argument import Step
from proofs.core.warrants import DEFINITION, Rule
from proofs.provers.two_regular.regular_reader import NATURAL
from sequences.known.own_definitions import OWN_DEFINITIONS
from sequences.known.vocabulary import Catalogued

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
EXPONENTS = Rule(
    "comparing exponents",
    "Products of powers of 2 compare as the sums of their exponents do. A sequence that is such a "
    "product of its own terms is 2 to the power of one that obeys the recurrence of the exponents.",
)
# Each is defined only where the function is defined and not 0.
_VALUATION_OF = {
    "factorial": "x - popcount(x)",
    "catalan": "popcount(x) - valuation(x + 1, 2)",
    "binomial": "popcount(y) + popcount(x - y) - popcount(x)",
}


def _template(text: str, *args: Node) -> Node:
    return substituted(parsed(text, "x", "y"), dict(zip("xy", args, strict=False)))


def _is_recurrence(function: Function | None) -> bool:
    return type(function) is Defined and function.is_recursive and len(function.parameters) == 1


class Images:
    """Rewrites a claim. Where the new one is defined, so is the old one, and they agree."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._images: dict[tuple[Function, str], Defined] = {}

    def all_steps(self) -> list[Step]:
        if not any(f"{NATURAL.name}(" in step.text for step in self.steps):
            return self.steps
        text = "Write `natural(x)` for an `x` that is shown below to be whole and not negative."
        return [Step(text, DEFINITION), *self.steps]

    def rewritten(self, node: Node) -> Node:
        match node:
            case Arithmetic("%", Call() as left, Constant(int(m))) if m > 1:
                if _is_recurrence(left.function):
                    return self._modulo(left, m)
            case Call("valuation", (x, Constant(2)), BuiltInFunction()):
                if (found := self._valuation(x)) != node:
                    self.steps.append(Step(f"`{written(node)} == {written(found)}`.", VALUATIONS))
                return found
            case Relation((sign,), (left, right)) if node.names == {"n"} and _has_exponent(node):
                with suppress(NotRegular):
                    new = compared(self._exponent(left), sign, self._exponent(right))
                    self.steps.append(Step(f"`{written(node)}` says `{written(new)}`.", EXPONENTS))
                    return new
        return node.with_args(map(self.rewritten, node.args))

    def _image(self, of: Defined, suffix: str, body: Callable[[], Node], rule: Rule) -> Defined:
        if (of, suffix) not in self._images:
            before = dict(self._images), list(self.steps)
            image = self._images[of, suffix] = Defined(f"{of.name}_{suffix}", of.parameters)
            try:
                image.define(body(), lowered)
            except NotRegular:
                self._images, self.steps = before
                raise
            head = f"{image.name}({of.parameters[0]})"
            text = f"The recurrence of `{of.name}` gives `{head} == ({written(image.body)})`."
            self.steps.append(Step(text, rule))
        return self._images[of, suffix]

    def _modulo(self, node: Node, m: int) -> Node:
        """A whole number that is congruent to the formula; for a call, its remainder."""
        match node:
            case Call(_, arguments, Defined() as f) if _is_recurrence(f):

                def body() -> Node:
                    return self._modulo(f.body, m) % Constant(m)

                # The terms are whole only if the parameter is, and f(13/3) may well be defined.
                (x,) = arguments
                at = x if is_whole_where_defined(x) else call(NATURAL, x)
                return call(self._image(f, f"mod_{m}", body, REMAINDERS), at)
            case _ if not any(map(_is_recurrence, reached(node.functions()))):
                if is_whole_where_defined(node):
                    return node
            case Arithmetic("+" | "-" | "*") | Negative():
                return node.with_args(self._modulo(arg, m) for arg in node.args)
            case Arithmetic("^", base, Constant(int(times)) as exponent) if times >= 0:
                return self._modulo(base, m) ** exponent
            case Conditional(condition, then, otherwise):
                return Conditional(condition, self._modulo(then, m), self._modulo(otherwise, m))
            case Aggregate("sum", "range"):
                return node.with_args([self._modulo(node.term, m), *node.args[1:]])
        raise NotRegular(f"{written(node)} is no polynomial in whole numbers")

    def _valuation(self, node: Node) -> Node:
        match node:
            case Arithmetic("*", left, right) if all(map(self._has_whole_factors, node.args)):
                return self._valuation(left) + self._valuation(right)
            case Arithmetic("^", base, exponent) if self._has_whole_factors(base):
                return self._valuation(base) * call(NATURAL, exponent)
            case Conditional(condition, then, otherwise):
                return Conditional(condition, self._valuation(then), self._valuation(otherwise))
            case Call(name, arguments, BuiltInFunction()) if name in _VALUATION_OF:
                return _template(_VALUATION_OF[name], *arguments)
            case Call(_, (argument,), Catalogued() as entry):
                return _of_entry(entry, argument, self._valuation)
            case Call(_, arguments, Defined() as f) if _is_recurrence(f) and _multiplies(f):
                image = self._image(f, "valuation", lambda: self._valuation(f.body), VALUATIONS)
                return call(image, *arguments)
        return _template("valuation(x, 2)", node)

    def _exponent(self, node: Node) -> Node:
        """The e such that the formula is 2^e."""
        match node:
            case Constant(int(value)) if value > 0 and value.bit_count() == 1:
                return Constant(value.bit_length() - 1)
            case Arithmetic("*" | "/" as sign, left, right):
                return Arithmetic("+" if sign == "*" else "-", *map(self._exponent, (left, right)))
            case Arithmetic("^", base, exponent):
                return self._exponent(base) * call(NATURAL, exponent)
            case Conditional(condition, then, otherwise):
                return Conditional(condition, self._exponent(then), self._exponent(otherwise))
            case Call("undefined", _, BuiltInFunction()):
                return node
            case Call(_, (argument,), Catalogued() as entry):
                return _of_entry(entry, argument, self._exponent)
            case Call(_, arguments, Defined() as f) if _is_recurrence(f):
                image = self._image(f, "exponent", lambda: self._exponent(f.body), EXPONENTS)
                return call(image, *arguments)
        raise NotRegular(f"{written(node)} is no power of 2")

    def _has_whole_factors(self, node: Node) -> bool:
        """A fraction has no valuation, so the rewritten formula would be undefined."""
        return not any(isinstance(x, Arithmetic) and x.sign == "/" for x in (node, *node.args))


def _has_exponent(node: Node) -> bool:
    """Whether it, or a definition that it uses, has a power with a variable in the exponent."""
    bodies = [x.body for x in reached(node.functions()) if isinstance(x, Defined)]
    parts = (part for formula in (node, *bodies) for part in formula.walk())
    return any(isinstance(x, Arithmetic) and x.sign == "^" and x.right.names for x in parts)


def _of_entry(entry: Catalogued, argument: Node, image: Callable[[Node], Node]) -> Node:
    """The image of its formula, defined only from its offset."""
    if entry.name in OWN_DEFINITIONS or "n" not in entry.body.names:
        raise NotRegular(f"{entry.name} is not read by its formula")
    offset = Constant(entry.offset)
    in_range = call(NATURAL, argument - offset) + offset
    return image(substituted(entry.body, {"n": in_range}))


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
