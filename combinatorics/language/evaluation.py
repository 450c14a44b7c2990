"""Turn a resolved formula into a Python function of its variables."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from combinatorics import limits
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import simplest, total, whole
from combinatorics.exact.scalar import Scalar
from combinatorics.language.callables import Function
from combinatorics.language.functions import OPERATORS, Primitive, exact, multiply
from combinatorics.language.nodes import (
    Node,
)
from combinatorics.language.resolving import Names, resolved
from combinatorics.language.syntax import parse

Values = dict[str, Any]
Code = Callable[[Values], Any]
Meanings = Callable[[Function], Callable[..., Any]]
_BUDGET = " terms left"  # no variable can have this name
_CONNECTIVES: dict[str, Callable[..., Code]] = {
    "not": lambda p: lambda v: p(v) == 0,
    "and": lambda p, q: lambda v: q(v) if p(v) else False,
    "or": lambda p, q: lambda v: True if p(v) else q(v),
    "implies": lambda p, q: lambda v: q(v) if p(v) else True,
    "iff": lambda p, q: lambda v: p(v) == q(v),
    "if": lambda p, then, otherwise: lambda v: then(v) if p(v) else otherwise(v),
}


def own_meaning(function: Function) -> Callable[..., Scalar]:
    return function.call if isinstance(function, Primitive) else function


def compiled(node: Node, meaning: Meanings = own_meaning) -> Code:
    """The formula as a function of a dictionary of variables.

    The code is plain arithmetic, so it runs on any `Scalar`. `meaning` may put other code in the
    place of a function, as a prover does.

    >>> compiled(resolved(parse("n^2 / 6"), {"n": "number"}, Names()))({"n": 3})
    Fraction(3, 2)
    """
    if node.kind in ("number", "truth"):
        value = node.value if node.kind == "number" else bool(node.value)
        return lambda v: value
    if node.kind == "name":
        name = node.name
        return lambda v: v[name]
    if node.kind == "aggregate" and node.function:
        raise node.error("an aggregate over trees cannot stand here")
    args = [compiled(arg, meaning) for arg in node.args]
    if node.kind in _CONNECTIVES:
        return _CONNECTIVES[node.kind](*args)
    if node.kind == "compare":
        return _chain(node.words, args)
    if node.kind == "aggregate":
        return _over_range(node, *args)
    code = _applied(node, meaning(node.function) if node.function else OPERATORS[node.kind], args)
    if not node.names and all(part.kind in ("number", *OPERATORS) for part in node.walk()):
        value = code({})  # now, so that 9^9^9^9 is refused before any work starts
        return lambda v: value
    return code


def _located(node: Node, error: ZeroDivisionError | InputError) -> InputError:
    """The error with a caret under `node`, unless it has one."""
    if isinstance(error, ZeroDivisionError):
        return node.error("division by zero", UndefinedError)
    return error if "\n" in str(error) else node.error(str(error), type(error))


def _applied(node: Node, call: Callable[..., Any], args: Sequence[Code]) -> Code:
    first, last = args[0], args[-1]

    def unary(v: Values) -> object:
        x = first(v)
        try:
            return exact(call(x))
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    def binary(v: Values) -> object:
        x, y = first(v), last(v)
        try:
            return call(x, y)
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    def general(v: Values) -> object:
        values = [arg(v) for arg in args]
        try:
            return call(*values)
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    return {1: unary, 2: binary}.get(len(args), general)


def _chain(signs: tuple[str, ...], sides: list[Code]) -> Code:
    if len(signs) == 1:
        holds, (x, y) = OPERATORS[signs[0]], sides
        return lambda v: holds(x(v), y(v))

    def compare(v: Values) -> Scalar:
        left = sides[0](v)
        verdict: Scalar = True
        for sign, side in zip(signs, sides[1:], strict=True):
            if not verdict:
                return False
            verdict = OPERATORS[sign](left, left := side(v))
        return verdict

    return compare


def _sum(terms: list[Scalar]) -> Scalar:
    return total(terms) if len(terms) > 20 else simplest(sum(terms))


def _mean(terms: list[Scalar]) -> Scalar:
    return OPERATORS["/"](_sum(terms), len(terms))


_OF_LISTS: dict[str, Callable[[list[Scalar]], Scalar]] = {
    "count": len,
    "sum": _sum,
    "product": lambda terms: reduce(multiply, [1, *terms]),
    "min": min,
    "max": max,
    "mean": _mean,
    "variance": lambda xs: simplest(_mean([multiply(x, x) for x in xs]) - _mean(xs) * _mean(xs)),
}


def _over_range(node: Node, term: Code, condition: Code, *bounds: Code) -> Code:
    operation, name = node.words[0], node.name
    flat = all(part.kind != "aggregate" for arg in node.args[:2] for part in arg.walk())

    def checked_range(budget: list[int], *ends: Scalar) -> range:
        numbers = [whole(end, "an argument of range") for end in ends]
        if numbers[2:] == [0]:
            raise InputError("the step of a range cannot be 0")
        steps = range(*numbers)
        budget[0] += len(steps[: limits.SUM_TERMS.most + 1])
        limits.SUM_TERMS.enforce(budget[0], "too long a range")
        return steps

    def on_lanes(v: Values, steps: range) -> list[Scalar] | None:
        from combinatorics.exact.vectorise import at_once, span

        places = span(steps.start, steps.stop, steps.step)
        if (chosen := at_once(lambda i: condition(v | {name: i}), places)) is None:
            return None
        terms = at_once(lambda i: term(v | {name: i}), places.take(chosen.floats() != 0))
        return None if terms is None else terms.tolist()

    def finished(terms: list[Scalar]) -> Scalar:
        if not terms and operation in ("min", "max", "mean", "variance"):
            raise UndefinedError(f"this {operation} is over nothing")
        return _OF_LISTS[operation](terms)

    ranged = _applied(node, checked_range, [lambda v: v.setdefault(_BUDGET, [0]), *bounds])

    def terms(v: Values) -> list[Scalar]:
        steps = ranged(v)
        if flat and len(steps) > 100 and max(abs(steps.start), abs(steps.stop)) < 2**60:
            if all(type(v[x]) is int for x in node.names) and (found := on_lanes(v, steps)):
                return found
        inner = dict(v)
        return [term(inner) for inner[name] in steps if condition(inner)]

    return _applied(node, finished, [terms])


def formula(text: str, *variables: str) -> Callable[..., Any]:
    """Arithmetic in these variables, as a function of them."""
    code = compiled(resolved(parse(text), dict.fromkeys(variables, "number"), Names(), "number"))
    return lambda *values: code(dict(zip(variables, values, strict=True)))


def read_number(text: str) -> int:
    """A whole number in any of its spellings.

    >>> read_number("1e4"), read_number("10_000"), read_number("2^10 + 5")
    (10000, 10000, 1029)
    """
    return whole(formula(text)(), repr(text[:40]))
