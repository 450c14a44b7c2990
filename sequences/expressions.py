"""The closed forms as sympy expressions.

The formulas of the special trees are plain arithmetic, so they are simply run on a symbol. A
symbol has no truth value, so conditions are translated one by one.
"""

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.numbers import whole
from combinatorics.indices.known import on_echelon
from combinatorics.language import (
    OPERATORS,
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Conditional,
    Connective,
    Constant,
    Defined,
    Function,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    compiled,
    conjuncts,
    decided,
)
from sequences.named import function_of
from sequences.names import sequence

if TYPE_CHECKING:
    import sympy

_MOST_TERMS = 1000  # of a sum that is written out


def closed_form(name: str, n: "sympy.Expr | None" = None) -> "sympy.Expr":
    """A sympy expression for a sequence, in the symbol `n` (by default Symbol("n")).

    These exist for the least and greatest values of the paper's six integer indices, for their
    values on the special trees, and for arithmetic on those. They hold for one leaf or more.
    A condition gives a `Piecewise`.

    >>> closed_form("min_sackin")
    -2**ceil_log2(n) + n*(ceil_log2(n) + 1)
    >>> closed_form("echelon_na").subs("n", 11).doit()
    23
    """
    import sympy

    named = sequence(name)
    function, symbol = function_of(named), sympy.Symbol("n") if n is None else n
    try:
        if isinstance(function, Defined) and not function.is_recursive:
            (parameter,) = function.parameters
            body = decided(function.body, {Variable(parameter): (1, math.inf)})
            return _expression(body, {parameter: symbol})
        return _called(function, [symbol])
    except (_NoClosedForm, TypeError):  # the latter from an operation that symbols lack
        raise InputError(f"treeblocks has no closed form for {named.name}") from None


class _NoClosedForm(Exception):
    pass


def _called(function: Function, args: list["sympy.Expr"]) -> "sympy.Expr":
    from combinatorics.indices.symbolic import Symbolic, bare, exponent, popcount

    if isinstance(function, Defined) and not function.is_recursive:
        # Conditions such as n >= 1 stay: the argument need not be a number of leaves.
        return _expression(function.body, dict(zip(function.parameters, args, strict=True)))
    if not isinstance(function, Question) or not function.fold.toll:
        raise _NoClosedForm
    formulas, tree, (n,) = function.fold.known.formulas, function.special_tree, args
    if tree is None or "echelon" not in formulas:
        raise _NoClosedForm
    if tree != "echelon":  # these six indices have one value on the gfb and the mb tree
        return bare(formulas[tree.replace("gfb", "mb")](Symbolic(n)))
    symbol: Callable[[sympy.Expr], int] = Symbolic  # type: ignore[assignment]
    name = function.fold.name
    return bare(on_echelon(name, lambda i: symbol(exponent(n, bare(i))), symbol(popcount(n))))


def _expression(node: Node, values: Mapping[str, "sympy.Expr"]) -> "sympy.Expr":
    import sympy

    from combinatorics.indices.symbolic import Symbolic, bare

    def of(part: Node) -> "sympy.Expr":
        return _expression(part, values)

    match node:
        case Boolean(value):
            return sympy.true if value else sympy.false
        case Relation((sign,), (left, right)):
            return sympy.Rel(of(left), of(right), sign)
        case Relation():
            return sympy.And(*map(of, conjuncts(node)))
        case Connective(word, left, right):
            words = {"and": sympy.And, "or": sympy.Or, "implies": sympy.Implies}
            return words.get(word, sympy.Equivalent)(of(left), of(right))
        case Not(operand):
            return sympy.Not(of(operand))
        case Indicator(operand):
            return sympy.Piecewise((1, of(operand)), (0, True))
        case Conditional(condition, then, otherwise):
            return sympy.Piecewise((of(then), of(condition)), (of(otherwise), True))
        case Call(_, arguments, Function() as function):
            return _called(function, list(map(of, arguments)))
        case Arithmetic(sign, left, right):
            x, y = of(left), of(right)
            return x**y if sign == "^" else bare(OPERATORS[sign](Symbolic(x), Symbolic(y)))
        case Negative(operand):
            return -of(operand)
        case Constant(value):
            return bare(value)
        case Variable(name):
            return values[name]
        case Aggregate(operation="sum", over="range") if not any(x.names for x in node.bounds):
            ends = (whole(compiled(end)({}), "an argument of range") for end in node.bounds)
            term = Conditional(node.condition, node.term, Constant(0))
            steps = range(*ends)
            if len(steps[: _MOST_TERMS + 1]) <= _MOST_TERMS:
                cases = ({**values, node.variable: sympy.Integer(i)} for i in steps)
                return sympy.Add(*(_expression(term, case) for case in cases))
    raise _NoClosedForm
