"""Whether the divisors of a formula in several variables cancel, so that no order is needed.

Known terms cannot show that: x/(x + y^50) seems to be 1. So it is shown from the formula. The
divisor x - y^2 cancels in (exp(x) - exp(y^2))/(x - y^2), since the numerator is 0 at x = y^2.
"""

from typing import TYPE_CHECKING

import sympy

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
from combinatorics.language.series_symbols import ELEMENTARY, SeriesFunction
from combinatorics.runtime import budget

if TYPE_CHECKING:
    from combinatorics.language.series.expanding import Frame

_MOST_PARTS = 12  # terms of a sum, or factors of a power


class _NotShown(Exception):
    pass


def divisors_cancel(node: Node, frame: "Frame") -> bool:
    """Whether it is shown to be a power series in all variables, over a monomial at most."""
    try:
        _cancelled(_formula(node, frame), may_have_poles=True)
    except (_NotShown, sympy.PolynomialError):
        return False
    return True


def _constant_term(series: sympy.Expr) -> sympy.Expr:
    found = series.subs(dict.fromkeys(series.free_symbols, 0))
    return found if found.is_Rational else sympy.S.Zero  # which shows nothing


def _cancelled(formula: sympy.Expr, may_have_poles: bool = False) -> sympy.Expr:
    top, bottom = sympy.together(formula).as_numer_denom()
    parts = (x for x in sympy.Mul.make_args(bottom) if not _constant_term(x))
    factors = (pair for x in parts for pair in sympy.factor_list(x)[1])
    bottom = sympy.Mul(*(_but_for_a_unit(x) ** times for x, times in factors))
    poles = [pair for pair in sympy.factor_list(bottom)[1] if not _constant_term(pair[0])]
    if len(poles) > 1 and not all(factor.is_polynomial() for factor, _ in poles):
        raise _NotShown  # they may have a common factor
    for factor, times in poles:
        if not (may_have_poles and factor.is_Symbol):
            _check_divides(factor, times, top)
    return formula


def _but_for_a_unit(factor: sympy.Expr) -> sympy.Expr:
    """exp(u) - exp(v) is u - v times a series that begins with 1 or -1."""
    match sympy.Add.make_args(factor):
        case (one, other):
            for plus, minus in ((one, -other), (other, -one)):
                if all(x == 1 or isinstance(x, sympy.exp) for x in (plus, minus)):
                    u, v = (sympy.S.Zero if x == 1 else x.exp for x in (plus, minus))
                    return sympy.expand(u - v) if (u - v).is_polynomial() else factor
    return factor


def _check_divides(factor: sympy.Expr, times: int, top: sympy.Expr) -> None:
    """Where the factor is 0, the top must vanish to this order."""
    x = next((x for x in sympy.ordered(factor.free_symbols) if factor.diff(x).is_Rational), None)
    if x is None or not factor.diff(x) or times > _MOST_PARTS:
        raise _NotShown
    zero = sympy.expand(x - factor / factor.diff(x))
    for order in range(times):
        budget.check()
        if sympy.cancel(top.diff(x, order).subs(x, zero)) != 0:
            raise _NotShown


def _formula(node: Node, frame: "Frame") -> sympy.Expr:
    if not frame.is_series(node):
        return sympy.Rational(frame.number(node))
    match node:
        case Variable(name):
            return sympy.Symbol(name)
        case Negative(operand):
            return -_formula(operand, frame)
        case Arithmetic("+" | "-" | "*" | "/" as sign, left, right):
            one, other = _formula(left, frame), _formula(right, frame)
            return {"+": one + other, "-": one - other, "*": one * other, "/": one / other}[sign]
        case Arithmetic("^", base, exponent):
            return _power(_formula(base, frame), _formula(exponent, frame))
        case Conditional(condition, then, otherwise):
            return _formula(then if frame.value(condition) else otherwise, frame)
        case Aggregate("sum" | "product", "range") if not frame.indices(node)[_MOST_PARTS:]:
            terms = (_formula(node.term, x) for x in frame.of_terms(node, frame.indices(node)))
            return (sympy.Add if node.operation == "sum" else sympy.Mul)(*terms)
        case Call():
            return _call(node, frame)
    raise _NotShown


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if exponent.is_Rational and abs(exponent) > _MOST_PARTS and not base.is_Symbol:
        raise _NotShown
    if not exponent.is_Integer and _constant_term(_cancelled(base)) <= 0:
        raise _NotShown
    if exponent.is_Rational:
        return base**exponent
    return sympy.exp(_cancelled(exponent * sympy.log(base)), evaluate=False)


def _call(call: Call, frame: "Frame") -> sympy.Expr:
    function = call.meaning
    if not isinstance(function, SeriesFunction) and not calls.is_equation(calls.formula_of(call)):
        return _formula(frame.expander.written_out(call), frame)
    arguments = [_cancelled(_formula(x, frame)) for x in call.arguments]
    if not isinstance(function, SeriesFunction):
        unknown = sympy.Function(call.name)(*arguments)
        if len(arguments) > 1:
            return unknown
        series = frame.lookup(frame.equation(call)[0], 1).enclosure()
        return sympy.Rational(series.coefficient((0,))) + arguments[0] * unknown
    if function.name == "sqrt":
        return _power(arguments[0], sympy.S.Half)
    if function.name not in ELEMENTARY:
        raise _NotShown
    return getattr(sympy, function.name.replace("arc", "a"))(*arguments)
