"""The fast evaluator: it turns a resolved formula into a Python function of its variables.

Each node becomes a closure over the closures of its parts. The closures do plain arithmetic, so
the same code runs on exact numbers, on columns of them, and on the symbols of the provers.

>>> formula("sum(i^2 for i in range(n + 1))", "n")(10)
385
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, assert_never

from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.numbers import exact, simplest, total, whole
from combinatorics.exact.scalar import Scalar
from combinatorics.language.callables import Function
from combinatorics.language.functions import Primitive
from combinatorics.language.nodes import (
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
)
from combinatorics.language.operators import OPERATORS, RELATIONS, multiply
from combinatorics.language.parsing.resolving import Names, resolved
from combinatorics.language.parsing.syntax import parse
from combinatorics.runtime import budget, limits

Values = dict[str, Any]
Code = Callable[[Values], Any]
Meanings = Callable[[Function], Callable[..., Any]]
_TERMS_SO_FAR = " terms so far"  # a key among the variables, which no variable can have
_BETWEEN_CHECKS = 64  # terms of a range, after which the budget is checked again
_CONNECTIVES: dict[str, Callable[[Code, Code], Code]] = {
    "and": lambda p, q: lambda v: q(v) if p(v) else False,
    "or": lambda p, q: lambda v: True if p(v) else q(v),
    "implies": lambda p, q: lambda v: q(v) if p(v) else True,
    "iff": lambda p, q: lambda v: p(v) == q(v),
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
    args = [] if node.bound else [compiled(arg, meaning) for arg in node.args]
    match node:
        case Constant(value) | Boolean(value):
            return lambda v: value
        case Variable(name):
            return lambda v: v[name]
        case Arithmetic(sign):
            return _precomputed(node, _applied(node, OPERATORS[sign], args))
        case Negative():
            return _precomputed(node, _applied(node, OPERATORS["negate"], args))
        case Indicator():
            return _applied(node, OPERATORS["indicator"], args)
        case Not():
            operand = args[0]
            return lambda v: operand(v) == 0
        case Connective(word):
            return _CONNECTIVES[word](*args)
        case Relation(signs):
            return _chain(signs, args)
        case Conditional():
            condition, then, otherwise = args
            return lambda v: then(v) if condition(v) else otherwise(v)
        case Call():
            assert node.meaning, "the formula must be resolved"
            return _applied(node, meaning(node.meaning), args)
        case Aggregate(over="range"):
            return _over_range(node, *(compiled(arg, meaning) for arg in node.args))
        case Aggregate(over="from"):
            raise node.error("an infinite sum or product stands only inside [x^n] ...")
        case Aggregate():
            raise node.error("an aggregate over trees cannot stand here")
        case Coefficient():
            from combinatorics.language.series.coefficients import coefficient_code

            return coefficient_code(node, lambda part: compiled(part, meaning))
        case _:
            assert_never(node)


def _precomputed(node: Node, code: Code) -> Code:
    """Arithmetic on numbers alone is done now, so that 9^9^9^9 is refused before any work starts.

    If it is undefined, that is said only when it is reached: it may lie in a branch never taken.
    """
    if node.names or not all(isinstance(x, Constant | Arithmetic | Negative) for x in node.walk()):
        return code
    try:
        value = code({})
    except LimitError:
        raise
    except InputError:
        return code
    return lambda v: value


def _located(node: Node, error: ZeroDivisionError | InputError) -> InputError:
    """The error with a caret under `node`, unless it has one or is no fault of the formula."""
    if isinstance(error, ZeroDivisionError):
        return node.error("division by zero", UndefinedError)
    if isinstance(error, budget.OutOfTime) or "\n" in str(error):
        return error
    return node.error(str(error), type(error))


def _applied(node: Node, call: Callable[..., Any], args: Sequence[Code]) -> Code:
    first, last = args[0], args[-1]

    def unary(v: Values) -> object:
        x = first(v)
        try:
            value = call(x)
            return value if type(value) is int else exact(value)
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    def binary(v: Values) -> object:
        x, y = first(v), last(v)
        try:
            value = call(x, y)
            return value if type(value) is int else exact(value)
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    def general(v: Values) -> object:
        values = [arg(v) for arg in args]
        try:
            return exact(call(*values))
        except (ZeroDivisionError, InputError) as error:
            raise _located(node, error) from None

    return {1: unary, 2: binary}.get(len(args), general)


def _chain(signs: tuple[str, ...], sides: list[Code]) -> Code:
    if len(signs) == 1:
        holds, (x, y) = RELATIONS[signs[0]], sides
        return lambda v: holds(x(v), y(v))

    def compare(v: Values) -> Scalar:
        left = sides[0](v)
        verdict: Scalar = True
        for sign, side in zip(signs, sides[1:], strict=True):
            if not verdict:
                return False
            right = side(v)
            verdict, left = RELATIONS[sign](left, right), right
        return verdict

    return compare


def _sum(terms: list[Scalar]) -> Scalar:
    return total(terms) if len(terms) > 20 else simplest(sum(terms))


def _mean(terms: list[Scalar]) -> Scalar:
    return OPERATORS["/"](_sum(terms), len(terms))


def _variance(terms: list[Scalar]) -> Scalar:
    mean = _mean(terms)
    return simplest(_mean([multiply(x, x) for x in terms]) - multiply(mean, mean))


_OF_LISTS: dict[str, Callable[[list[Scalar]], Scalar]] = {
    "count": len,
    "sum": _sum,
    "product": lambda terms: reduce(multiply, [1, *terms]),
    "min": min,
    "max": max,
    "mean": _mean,
    "variance": _variance,
}


def _checked_range(terms_so_far: list[int], *ends: Scalar) -> range:
    """`terms_so_far` holds one number: the length of all ranges in this evaluation."""
    numbers = [whole(end, "an argument of range") for end in ends]
    if numbers[2:] == [0]:
        raise InputError("the step of a range cannot be 0")
    steps = range(*numbers)
    terms_so_far[0] += len(steps[: limits.SUM_TERMS.most + 1])
    limits.SUM_TERMS.enforce(terms_so_far[0], "too long a range")
    return steps


def _over_range(node: Aggregate, term: Code, condition: Code, *bounds: Code) -> Code:
    operation, name = node.operation, node.variable
    is_innermost = not any(part.bound for x in (node.term, node.condition) for part in x.walk())
    ranged = _applied(node, _checked_range, [lambda v: v.setdefault(_TERMS_SO_FAR, [0]), *bounds])

    def suits_columns(v: Values, steps: range) -> bool:
        if not is_innermost or len(steps) <= 100:
            return False
        fits_words = max(abs(steps.start), abs(steps.stop)) < 2**60
        return fits_words and all(type(v[x]) is int for x in node.names)

    def on_columns(v: Values, steps: range) -> list[Scalar] | None:
        from combinatorics.exact.vectorise import at_once, span

        budget.check()
        places = span(steps.start, steps.stop, steps.step)
        if (chosen := at_once(lambda i: condition(v | {name: i}), places)) is None:
            return None
        terms = at_once(lambda i: term(v | {name: i}), places.take((chosen != 0).array != 0))
        return None if terms is None else terms.tolist()

    def terms(v: Values) -> list[Scalar]:
        steps = ranged(v)
        if suits_columns(v, steps) and (found := on_columns(v, steps)) is not None:
            return found
        inner, found = dict(v), []
        for start in range(0, len(steps), _BETWEEN_CHECKS):
            budget.check()
            for inner[name] in steps[start : start + _BETWEEN_CHECKS]:
                if condition(inner):
                    found.append(term(inner))
        return found

    def finished(terms: list[Scalar]) -> Scalar:
        if not terms and operation in ("min", "max", "mean", "variance"):
            raise UndefinedError(f"this {operation} is over nothing")
        return _OF_LISTS[operation](terms)

    return _applied(node, finished, [terms])


def formula(text: str, *variables: str) -> Callable[..., Any]:
    """Arithmetic in these variables, as a function of them."""
    code = compiled(resolved(parse(text), dict.fromkeys(variables, "number"), Names(), "number"))

    def function(*values: object) -> object:
        return code(dict(zip(variables, values, strict=True)))

    vars(function)["formula"] = text, variables  # for `fingerprint`
    return function


def read_number(text: str) -> int:
    """A whole number in any of its spellings.

    >>> read_number("1e4"), read_number("10_000"), read_number("2^10 + 5")
    (10000, 10000, 1029)
    """
    return whole(formula(text)(), repr(text[:40]))
