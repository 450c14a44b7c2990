"""Sums, products, extremes and coefficients, as the OEIS writes them.

`Sum_{k=0..n} f(k)` becomes the aggregate `sum(f(k) for k in range(0, n + 1))`. No bracket closes
such a sum, so a rule says where its term ends: at the next + or - outside brackets, or later if its
variable is used later. So `Sum_{k=0..n} k + 1` adds 1 once, and `Min_{k=1..n} n + f(k)` is one
minimum. The older forms `sum(k=0..n, f(k))` and `sum(f(k), k=0..n)` are read too.
"""

from dataclasses import replace
from typing import NamedTuple

from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Arithmetic,
    Call,
    Coefficient,
    Constant,
    Node,
    Operation,
    Variable,
    compared,
    joined,
    shifted,
)
from combinatorics.language.parsing.precedence import POWER, OperatorParser
from combinatorics.language.parsing.tokens import two_readings

BIG_OPERATORS: dict[str, Operation] = {
    "sum": "sum",
    "product": "product",
    "prod": "product",
    "min": "min",
    "max": "max",
}
_INFINITY = ("oo", "inf", "infinity", "∞")
_TWO_LETTER_FUNCTIONS = ("wt", "mu", "pi", "ln", "lg")
_ROUNDED = ("floor", "ceil", "ceiling")
_FRACTIONAL = ("log2", "log_2", "sqrt")


class RunningIndex(NamedTuple):
    """A variable that runs from `first` to `last`, or without end, where the condition holds."""

    variable: str
    first: Node
    last: Node | None
    condition: Node = TRUE


def mentions(node: Node, variables: tuple[str, ...]) -> bool:
    """Whether one of the variables is free in a formula that is not resolved yet.

    There a product without a sign may still look like a name, as xy does, or like a call.
    """
    if isinstance(node, Variable | Call):
        is_glued = len(node.name) == 2 and node.name.isalpha()
        is_glued = is_glued and not (node.args and node.name in _TWO_LETTER_FUNCTIONS)
        if any(name == node.name or (is_glued and name in node.name) for name in variables):
            return True
    inside = tuple(name for name in variables if name not in node.bound)
    return any(
        mentions(arg, inside if i < node.scope else variables) for i, arg in enumerate(node.args)
    )


def _may_be_fractional(node: Node) -> bool:
    match node:
        case Call(name) if name.lower() in _ROUNDED:
            return False
        case Call(name) if name.lower() in _FRACTIONAL:
            return True
        case Arithmetic("/"):
            return True
        case Constant(value):
            return not isinstance(value, int)
    return any(map(_may_be_fractional, node.args))


def _rounded(way: str, bound: Node) -> Node:
    return Call(way, (bound,), is_built_in=True).at(bound) if _may_be_fractional(bound) else bound


def _least(sign: str, bound: Node) -> Node:
    """The least whole k with `bound < k` or `bound <= k`."""
    return shifted(_rounded("floor", bound), 1) if sign == "<" else _rounded("ceil", bound)


def _greatest(sign: str, bound: Node) -> Node:
    """The greatest whole k with `k < bound` or `k <= bound`."""
    return shifted(_rounded("ceil", bound), -1) if sign == "<" else _rounded("floor", bound)


def _upper_end(parser: OperatorParser) -> Node | None:
    return None if parser.accept_word(*_INFINITY) else _greatest("<=", parser.side())


def _index(parser: OperatorParser) -> RunningIndex | None:
    """One of k=0..n, k>=0, 0<k<n and d|n; None if what comes next is none of them."""
    before, name = parser.at, parser.next.text
    if parser.next.kind == "name":
        parser.at += 1
        if parser.accept("=="):
            first = parser.side()
            if parser.accept("..", "..."):
                return RunningIndex(name, _least("<=", first), _upper_end(parser))
        elif parser.accept(">", ">="):
            sign = parser.last.kind.replace(">", "<")
            return RunningIndex(name, _least(sign, parser.side()), None)
        elif parser.accept("|") or parser.accept_word("divides"):
            multiple = parser.side()
            remainder = multiple % Variable(name)
            return RunningIndex(name, Constant(1), multiple, compared(remainder, "==", Constant(0)))
    parser.at = before
    low = parser.side()
    if parser.accept("<", "<=") and parser.next.kind == "name":
        first, name = _least(parser.last.kind, low), parser.expect("name")
        if parser.accept("<", "<="):
            sign = parser.last.kind
            if parser.accept_word(*_INFINITY):
                return RunningIndex(name, first, None)
            return RunningIndex(name, first, _greatest(sign, parser.side()))
    parser.at = before
    return None


def _first_index(parser: OperatorParser) -> RunningIndex:
    if index := _index(parser):
        return index
    raise parser.fail("expected a range, such as k=0..n, 0<k<n, k>=0 or d|n")


def _longer_chain(parser: OperatorParser, indices: list[RunningIndex]) -> list[RunningIndex]:
    """`0 <= i <= j` was read, and `<= n` follows: then j is an index too, and runs outside."""
    inner = indices[0]
    names = inner.last.names if inner.last else frozenset()
    if len(names) != 1 or parser.last.text not in names:
        raise parser.fail("expected a range, such as 0 <= i < j <= n")
    variable, sign = parser.last.text, parser.expect(parser.next.kind)
    return [RunningIndex(variable, inner.first, _greatest(sign, parser.side())), *indices]


def _indices(parser: OperatorParser) -> list[RunningIndex]:
    """A range, with more ranges and conditions after commas: `i=0..n, j=0..i, i+j odd`."""
    indices = [_first_index(parser)]
    while parser.next.kind in ("<", "<="):
        indices = _longer_chain(parser, indices)
    while parser.accept(",", "and", ";"):
        before, another = parser.at, _index(parser)
        if another and another.variable not in ("n", *parser.bound, *_variables(indices)):
            indices.append(another)
        else:
            parser.at = before
            condition = parser.expression()
            if indices[-1].condition != TRUE:
                condition = joined("and", [indices[-1].condition, condition])
            indices[-1] = indices[-1]._replace(condition=condition)
    return indices


def _variables(indices: list[RunningIndex]) -> tuple[str, ...]:
    return tuple(index.variable for index in indices)


def where_it_has_terms(inner: Node, condition: Node) -> Node:
    """The condition on an outer index. An extreme over two indices passes over empty rows."""
    assert isinstance(inner, Aggregate)
    if inner.operation not in ("min", "max") or (inner.over != "range" and inner.condition == TRUE):
        return condition
    has_terms = compared(replace(inner, operation="count", term=Constant(1)), ">", Constant(0))
    if inner.condition == TRUE and len(inner.bounds) <= 2:
        *_, first, end = Constant(0), *inner.bounds
        has_terms = compared(first, "<", end)
    return has_terms if condition == TRUE else joined("and", [condition, has_terms])


def _over(
    parser: OperatorParser,
    start: int,
    operation: Operation,
    indices: list[RunningIndex],
    term: Node,
) -> Node:
    for depth, (variable, first, last, condition) in enumerate(reversed(indices)):
        if depth:
            condition = where_it_has_terms(term, condition)
        over, bounds = ("from", (first,)) if last is None else ("range", (first, shifted(last, 1)))
        term = parser.placed(Aggregate(operation, over, variable, term, condition, bounds), start)
    return term


def _term(parser: OperatorParser, variables: tuple[str, ...], whole_product: bool) -> Node:
    """What an operator applies to: up to the last factor or summand that has a variable of it.

    With `whole_product`, the first summand is taken whole in any case.
    """
    outer, parser.bound = parser.bound, (*parser.bound, *variables)
    start = parser.next.start
    term = so_far = parser.expression(POWER["*"])
    end = parser.at
    while longer := parser.extended(so_far, start, POWER["=="]):
        if not isinstance(longer, Arithmetic):
            raise longer.error("it is not clear how far XOR applies: put brackets round it")
        is_factor = POWER[longer.sign] == POWER["*"]
        if mentions(longer.right, variables) or (is_factor and whole_product):
            term, end = longer, parser.at
        so_far = longer
    parser.at, parser.bound = end, outer
    return term


def subscripted(parser: OperatorParser, start: int, operation: Operation) -> Node:
    """What follows `Sum_` or `min` where a brace comes next."""
    parser.expect("{")
    if parser.source[parser.last.start - 1] != "_":
        if closed := _inside_brackets(parser, start, operation, "}"):
            return closed
    before = parser.at
    if parser.next.kind == "name" and parser.ahead(1).kind == "==":
        variable = parser.expect("name")
        parser.expect("==")
        first = parser.side()
        if parser.accept("}") and parser.accept("^"):  # Sum_{k=0}^{n}, as in TeX
            braced = parser.accept("{")
            last = (
                _upper_end(parser) if braced or parser.next.text in _INFINITY else parser.operand()
            )
            if braced:
                parser.expect("}")
            return _applied(parser, start, operation, [RunningIndex(variable, first, last)])
    parser.at = before
    indices = _indices(parser)
    parser.expect("}")
    return _applied(parser, start, operation, indices)


def _applied(
    parser: OperatorParser, start: int, operation: Operation, indices: list[RunningIndex]
) -> Node:
    inner = parser.next.start
    term = _term(parser, _variables(indices), whole_product=True)
    source, end = parser.source, parser.last.end
    match term:
        case Arithmetic("*" | "/" as sign, left, Aggregate() as right) if (
            operation == "product" and term.end == end and not mentions(right, _variables(indices))
        ):
            gap = source.rfind(sign, left.end, right.start)
            gap = gap if gap >= 0 else right.start
            apart = f"({source[start:gap].rstrip()}){source[gap:end]}"
            raise two_readings(source, start, end, apart, f"{source[start:inner]}({term.text})")
    return _over(parser, start, operation, indices, term)


def _inside_brackets(
    parser: OperatorParser, start: int, operation: Operation, closing: str
) -> Node | None:
    """`k=0..n, term)` or `term, k=0..n)`; in braces also `term : 0<k<n }`. Else None."""
    before = parser.at
    if index := _index(parser):
        if parser.accept(","):
            outer, parser.bound = parser.bound, (*parser.bound, index.variable)
            term = parser.expression()
            parser.bound = outer
            parser.expect(closing)
            return _over(parser, start, operation, [index], term)
    elif parser.ahead(1).kind != "==" or closing == "}":
        term = parser.expression()
        if parser.accept(",", ":", "|", ";"):
            indices = _indices(parser)
            parser.expect(closing)
            return _over(parser, start, operation, indices, term)
    else:  # sum(k=1, n, term), as in PARI/GP
        variable = parser.expect("name")
        parser.expect("==")
        first = parser.side()
        if parser.accept(","):
            last = _upper_end(parser)
            parser.expect(",")
            term = parser.expression()
            parser.expect(closing)
            return _over(parser, start, operation, [RunningIndex(variable, first, last)], term)
    parser.at = before
    return None


def in_round_brackets(parser: OperatorParser, start: int, operation: Operation) -> Node | None:
    """What follows `sum(` or `product(`, if it has a range in one of the OEIS's older forms."""
    depth, commas, has_range = 0, 0, False
    for token in parser.tokens[parser.at :]:
        if token.kind in ("(", "[", "{"):
            depth += 1
        elif token.kind in (")", "]", "}"):
            depth -= 1
        if depth < 0 or (depth == 0 and token.kind == "for"):
            break
        if depth == 0 and token.kind == ",":
            commas += 1
        if depth == 0 and token.kind in ("..", "..."):
            has_range = True
    # A user may have a function `product`, and min(k >= 0, 1) compares two numbers.
    has_no_end = operation == "product" and parser.ahead(1).kind in (">", ">=")
    if commas and (has_range or has_no_end or operation == "sum"):
        return _inside_brackets(parser, start, operation, ")")
    return None


def coefficient(parser: OperatorParser, start: int, monomial: Node) -> Node | None:
    """What follows `[x^n*y^k]`; None if the square brackets hold no product of powers."""
    powers: dict[str, Node] = {}
    factors = [monomial]
    while factors:
        match factors.pop():
            case Arithmetic("*", left, right):
                factors += right, left
            case Arithmetic("^", Variable(name), exponent) if name not in powers:
                powers[name] = exponent
            case Variable(name) if name not in powers:
                powers[name] = Constant(1)
            case _:
                return None
    variables = tuple(powers)
    if "n" in powers or not (parser.factor_follows() or parser.next.kind in ("number", "-")):
        return None
    series = _term(parser, variables, whole_product=False)
    return parser.placed(Coefficient(variables, tuple(powers.values()), series), start)
