"""How the parts of a formula are read inside `[x^n] ...`.

A part that mentions no variable of the series is a number, and the ordinary evaluator finds it. A
call of a user's function on a series is either written out in place, or, if the function needs
itself, stands for the solution of its equation.
"""

from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache
from itertools import permutations

from combinatorics.language.callables import Function, reached
from combinatorics.language.nodes import (
    Arithmetic,
    Call,
    Coefficient,
    Conditional,
    Constant,
    Node,
    Variable,
    compared,
    conjuncts,
)
from combinatorics.language.parsing.clauses import SERIES_VARIABLES
from combinatorics.language.series_symbols import CALCULUS, ByFormula, Series, SeriesFunction

HALF = Fraction(1, 2)
ORDER_MATTERS = (
    "this coefficient may depend on the variable in whose powers the series is expanded first, "
    "as when a divisor does not cancel. Write the order: [y^k] [x^n] F expands in x first"
)
NO_SERIES = (
    "a power series cannot stand here. Series take + - * / ^, sums, products, "
    "and functions such as sqrt, exp and log"
)


@lru_cache(maxsize=4096)
def _calls_series(node: Node) -> bool:
    if isinstance(node, Coefficient):
        return False
    return isinstance(node.function, Series | SeriesFunction) or any(map(_calls_series, node.args))


def is_series(node: Node, variables: Collection[str]) -> bool:
    """Whether a part is a series in these variables, rather than a number."""
    return not node.names.isdisjoint(variables) or _calls_series(node)


@lru_cache(maxsize=256)
def may_look_ahead(series: Node) -> bool:
    """Whether terms may be found before they are needed.

    Not if the series has the terms of a sequence that may in turn be read off it.
    """
    formulas = (x for x in reached(series.functions()) if isinstance(x, ByFormula))
    return not any(isinstance(part, Coefficient) for x in formulas for part in x.body.walk())


def merged(node: Coefficient) -> tuple[Coefficient, list[tuple[str, ...]]]:
    """`[y^k] [x^n] F` as `[x^n*y^k] F`, and the orders in which its variables may be expanded.

    The innermost bracket comes first. The variables of one bracket have no order.
    """
    own = list(permutations(node.variables))
    if not isinstance(node.series, Coefficient):
        return node, own
    inner, orders = merged(node.series)
    inside = set(inner.variables).union(*(exponent.names for exponent in inner.exponents))
    if not inside.isdisjoint(node.variables):
        return node, own
    both = (*inner.variables, *node.variables), (*inner.exponents, *node.exponents)
    return Coefficient(*both, inner.series).at(node), [x + y for x in orders for y in own]


def formula_of(call: Call) -> ByFormula:
    """The user's function that is called on a series."""
    if call.function and call.function.takes == "number" and isinstance(call.function, ByFormula):
        return call.function
    raise call.error(NO_SERIES)


@lru_cache(maxsize=256)
def is_equation(function: ByFormula) -> bool:
    """Whether a function is expanded in its own variables, rather than written out in place."""
    if isinstance(function, Series) and (function.is_implicit or function.first_terms):
        return True
    used = function.body.functions()
    has_calculus = any(isinstance(x, SeriesFunction) and x.name in CALCULUS for x in used)
    is_recursive = isinstance(function, Function) and function in reached(used)
    return (
        has_calculus
        or is_recursive
        or constant_term(function.body, function.parameters)[0] is not None
    )


@lru_cache(maxsize=256)
def series_parameters(function: ByFormula) -> frozenset[str]:
    """Those that are variables of the series even when they are given a number."""
    functions = [x for x in reached(function.body.functions()) if isinstance(x, ByFormula)]
    in_exponents: dict[object, set[str]] = {x: set() for x in (function, *functions)}
    count = -1
    while count < (found := sum(map(len, in_exponents.values()))):
        count = found
        for caller in (function, *functions):
            for part in caller.body.walk():
                if isinstance(part, Arithmetic) and part.sign == "^":
                    in_exponents[caller] |= part.right.names
                elif isinstance(called := part.function, ByFormula):
                    pairs = zip(called.parameters, part.args, strict=False)
                    inner = in_exponents.get(called, ())
                    in_exponents[caller].update(*(x.names for name, x in pairs if name in inner))
    return SERIES_VARIABLES.intersection(function.parameters) - in_exponents[function]


def constant_term(body: Node, variables: Collection[str]) -> tuple[Node | None, Node]:
    """The two parts of `c if x == 0 else rest`, which is how A(0) = c is stored."""
    at_zero = {compared(Variable(name), "==", Constant(0)) for name in variables}
    if isinstance(body, Conditional) and set(conjuncts(body.condition)) == at_zero:
        return body.then, body.otherwise
    return None, body


def variable_of(call: Call, variables: Collection[str]) -> str:
    """The variable of a derivative, an integral or a reversion."""
    match call.arguments[1:]:
        case (Variable(name),) if name in variables:
            return name
        case () if len(variables) == 1:
            return next(iter(variables))
    example = f"{call.name}(..., {next(iter(variables), 'x')})"
    raise call.error(f"name a variable of the series, as in {example}")
