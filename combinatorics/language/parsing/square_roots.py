"""Square roots under `floor` and `ceil`, rewritten exactly with `isqrt`.

What stands under the floor is brought into the form p + q*sqrt(r), where p, q and r have no root.
With p = u/v in lowest terms, its floor is (u + floor(v*q*sqrt(r)))//v. And floor(sqrt(y)) is
isqrt(floor(y)), for any y >= 0. So `floor(sqrt(2n) + 1/2)` becomes `(1 + isqrt(floor(4*2*n)))//2`.
"""

from fractions import Fraction
from typing import NamedTuple

from combinatorics.exact.numbers import simplest
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import (
    TRUE,
    Aggregate,
    Arithmetic,
    Call,
    Conditional,
    Constant,
    Indicator,
    Negative,
    Node,
    Variable,
    call,
    compared,
    joined,
    shifted,
    unused_name,
)
from combinatorics.language.series_symbols import SERIES_FUNCTIONS

SQRT = SERIES_FUNCTIONS["sqrt"]
_ZERO, _ONE = Constant(0), Constant(1)
_HALF = _ONE / 2


class _Surd(NamedTuple):
    """p + q*sqrt(r). Without a root, r is None."""

    p: Node
    q: Node = _ZERO
    r: Node | None = None


def _radicand(node: Node) -> Node | None:
    match node:
        case Call(arguments=(radicand,)) if node.function is SQRT:
            return radicand
        case Arithmetic("^", radicand, exponent) if exponent == _HALF:
            return radicand
    return None


def has_root(node: Node) -> bool:
    return any(_radicand(part) for part in node.walk())


def _negated(x: Node) -> Node:
    match x:
        case Constant(value):
            return Constant(-value)
        case Negative(operand):
            return operand
    return -x


def _plus(x: Node, y: Node) -> Node:
    if isinstance(x, Constant) and isinstance(y, Constant):
        return Constant(simplest(x.value + y.value))
    return y if x == _ZERO else x if y == _ZERO else x + y


def _times(x: Node, y: Node) -> Node:
    if isinstance(x, Constant) and isinstance(y, Constant):
        return Constant(simplest(x.value * y.value))
    if _ZERO in (x, y):
        return _ZERO
    return y if x == _ONE else x if y == _ONE else x * y


def _over(x: Node, y: Node) -> Node:
    if isinstance(y, Constant) and y.value:
        return _times(x, Constant(simplest(1 / Fraction(y.value))))
    return x / y


def _product(x: _Surd, y: _Surd, r: Node) -> _Surd:
    p = _plus(_times(x.p, y.p), _times(_times(x.q, y.q), r))
    return _Surd(p, _plus(_times(x.p, y.q), _times(x.q, y.p)), r)


def _quotient(x: _Surd, y: _Surd, r: Node) -> _Surd:
    if y.r is None:
        return _Surd(_over(x.p, y.p), _over(x.q, y.p), r)
    conjugate = _Surd(y.p, _negated(y.q), r)
    return _quotient(_product(x, conjugate, r), _Surd(_product(y, conjugate, r).p), r)


def _power(x: _Surd, exponent: Node) -> _Surd:
    """By the binomial theorem: the even powers of the root make p, and the odd ones q."""
    assert x.r
    radicand, j = (
        x.r,
        Variable(unused_name("j", x.p.names | x.q.names | x.r.names | exponent.names)),
    )

    def part(first: int) -> Node:
        factors = (
            call(FUNCTIONS["binomial"], exponent, j),
            x.p ** (exponent - j),
            x.q**j,
            radicand ** (j // 2),
        )
        bounds = Constant(first), shifted(exponent, 1), Constant(2)
        total = Aggregate("sum", "range", j.name, joined("*", factors), TRUE, bounds)
        no_value = call(FUNCTIONS["undefined"], exponent)
        return Conditional(compared(exponent, ">=", _ZERO), total, no_value)

    return _Surd(part(0), part(1), radicand)


def _surd(node: Node) -> _Surd:
    if not has_root(node):
        match node:
            case Arithmetic("/", Constant() as top, Constant() as bottom):
                return _Surd(_over(top, bottom))
            case Negative(Constant() as number):
                return _Surd(_negated(number))
        return _Surd(node)
    if (radicand := _radicand(node)) and not has_root(radicand):
        return _Surd(_ZERO, _ONE, radicand)
    match node:
        case Negative(operand):
            p, q, r = _surd(operand)
            return _Surd(_negated(p), _negated(q), r)
        case Arithmetic("^", base, exponent) if not has_root(exponent):
            return _power(_surd(base), exponent)
        case Arithmetic("+" | "-" | "*" | "/" as sign, left, right):
            x, y = _surd(left), _surd(-right if sign == "-" else right)
            r = x.r or y.r
            if r and y.r in (r, None):
                if sign in "+-":
                    return _Surd(_plus(x.p, y.p), _plus(x.q, y.q), r)
                return _product(x, y, r) if sign == "*" else _quotient(x, y, r)
    raise node.error("under floor and ceil, one square root may stand in + - * / and powers")


def _floor_of_multiple(q: Node, r: Node) -> Node:
    """floor(q*sqrt(r))."""
    square = _times(_times(q, q), r)
    root = call(FUNCTIONS["isqrt"], call(FUNCTIONS["floor"], square))
    is_inexact = Indicator(compared(root**2, "<", square))
    if_negative = -(root + is_inexact)
    if isinstance(q, Constant):
        return root if q.value >= 0 else if_negative
    return Conditional(compared(q, ">=", _ZERO), root, if_negative)


def floor_with_root(node: Node) -> Node:
    """The floor of a resolved formula that has a square root, as a formula that has none."""
    p, q, r = _surd(node)
    assert r
    u: Node
    v: Node
    if isinstance(p, Constant):
        u, v = Constant(p.value.numerator), Constant(p.value.denominator)
    else:
        u, v = call(FUNCTIONS["numerator"], p), call(FUNCTIONS["denominator"], p)
    top = _plus(u, _floor_of_multiple(_times(v, q), r))
    return top if v == _ONE else top // v


def ceiling_with_root(node: Node) -> Node:
    return _negated(floor_with_root((-node).at(node)))
