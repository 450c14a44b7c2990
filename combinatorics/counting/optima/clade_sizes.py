"""The extremal trees of a sum, over the inner vertices, of a function g of the clade size.

The *clade size* of a vertex is the number of leaves below it. If g rises, the caterpillar has the
greatest sum. If g is convex as well, the maximally balanced tree has the least, and if it is
concave, the gfb tree. The provers show why. Here the hypotheses are checked for the toll at hand.

A toll u(a) + u(b) + w(n) is such a sum in disguise, with g = u + w, since every vertex but the
root is a child once. Thus `log2(binomial(n - 2, a - 1))` has g(n) = -log2(n - 1).
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from combinatorics.algebra.cones import SignedForm, Unreadable, X, Y, coefficients, pieces, uncut
from combinatorics.counting.optima.toll_signs import ANY_SIGN, form
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import A, B, Fold, N
from combinatorics.indices.optima import Optimum, Reason
from combinatorics.language import (
    FUNCTIONS,
    Arithmetic,
    BuiltInFunction,
    Call,
    Constant,
    Node,
    Term,
    call,
    collected,
    compiled,
    constant_value,
    linear_combination,
    linear_terms,
    primitive,
    rewritten,
    substituted,
)
from combinatorics.runtime import budget

_LOG2, _FACTORIAL = FUNCTIONS["log2"], FUNCTIONS["factorial"]
_STEEPEST = 4  # the greatest p in harmonic(p*n + c) or log2(factorial(p*n + c))


def _as_linear(node: Node) -> tuple[int, int, int] | None:
    """The whole numbers p, q and c for which a formula is p*a + q*b + c, with n = a + b."""
    value = uncut(lambda: form(node, {"a": X, "b": Y, "n": X + Y}))
    if value is None or value.degree not in (0, 1) or value.bottom != {0: 1}:
        return None
    return coefficients(value)


def _in_one_size(node: Node) -> Node:
    """A linear part such as `n - a - 1` in the one size that it depends on: `b - 1`."""
    if not isinstance(node, Arithmetic) or not node.names or not (linear := _as_linear(node)):
        return node
    p, q, c = linear
    sizes: list[Term] = [(p, N)] if p == q else [(p, A), (q, B)]
    return linear_combination([*sizes, (c, None)])


def _logarithms(argument: Node, factor: Rational) -> list[Term]:
    """factor * log2(argument), taken apart as far as the argument is a product."""
    match argument:
        case Arithmetic("*", left, right):
            return _logarithms(left, factor) + _logarithms(right, factor)
        case Arithmetic("/", left, right):
            return _logarithms(left, factor) + _logarithms(right, -factor)
        case Arithmetic("^", base, Constant(int(power))) if power:
            return _logarithms(base, factor * power)
        case Call("binomial", (top, bottom), BuiltInFunction()) if bottom.names:
            parts = (top, 1), (bottom, -1), (_in_one_size(top - bottom), -1)
            return [(factor * c, call(_LOG2, call(_FACTORIAL, x))) for x, c in parts]
    return [(factor, call(_LOG2, argument))]


def _terms_by_size(toll: Node) -> dict[str, list[Term]]:
    """The terms of a toll that depend on a, on b and on n, each written in n."""
    found: dict[str, list[Term]] = {"a": [], "b": [], "n": []}
    for factor, term in linear_terms(rewritten(toll, _in_one_size)):
        is_logarithm = term is not None and primitive(term) == "log2"
        parts = _logarithms(term.args[0], factor) if term and is_logarithm else [(factor, term)]
        for c, part in parts:
            if part is None:
                continue
            if len(part.names) > 1:
                raise Unreadable
            (size,) = part.names or "n"
            found[size].append((c, substituted(part, {size: N})))
    return found


def _has_signs(node: Node, first: int, signs: tuple[int, ...]) -> bool:
    """Whether a formula in n is shown to be defined, with one of the signs, for all n >= first."""
    try:
        for piece in pieces(lambda n, _: form(node, {"n": n}), X + first, SignedForm.of(0), signs):
            if piece.value is None:
                value = compiled(node)({"n": piece.pair[0]})
                if (value > 0) - (value < 0) not in signs:
                    return False
    except budget.OutOfTime:
        raise
    except (Unreadable, InputError):
        return False
    return True


def _steps_of(argument: Node, first: int) -> list[Node]:
    """The whole numbers that a natural number p*n + c passes, as n goes from n to n + 1."""
    p, q, c = _as_linear(argument) or (0, 0, 0)
    if not 1 <= p == q <= _STEEPEST or p * first + c < 0:
        raise Unreadable
    return [linear_combination([(p, N), (c + i, None)]) for i in range(1, p + 1)]


def _next(node: Node) -> Node:
    return rewritten(substituted(node, {"n": N + 1}), _in_one_size)


def _ratio(term: Node) -> Rational | None:
    """The r > 0 of a term r^(n + c)."""
    match term:
        case Arithmetic("^", base, exponent) if (_as_linear(exponent) or (0, 0))[:2] == (1, 1):
            ratio = constant_value(base)
            return ratio if ratio and ratio > 0 else None
    return None


def _difference(term: Node, first: int) -> list[Term]:
    """term(n + 1) - term(n). It is `Unreadable` unless the term is defined for all n >= first."""
    match term:
        case Call("harmonic", (argument,), BuiltInFunction()):
            return [(1, 1 / x) for x in _steps_of(argument, first)]
        case Call("harmonic", (argument, Constant(int()) as order), BuiltInFunction()):
            powers = (x**order for x in _steps_of(argument, first))
            return [(1, 1 / power) for power in powers]
        case Call("log2", (inner,), BuiltInFunction()) if primitive(inner) == "factorial":
            return [(1, call(_LOG2, x)) for x in _steps_of(inner.args[0], first)]
    if ratio := _ratio(term):
        return [(ratio - 1, term)]
    if not _has_signs(term, first, ANY_SIGN):
        raise Unreadable
    return [(1, _next(term)), (-1, term)]


def _differences(terms: list[Term], first: int) -> list[Term]:
    parts = ((c * d, x) for c, term in terms if term for d, x in _difference(term, first))
    return collected(parts)


def _groups(terms: list[Term]) -> Iterator[list[Term]]:
    """The terms whose signs can be read together: logarithms, rational ones, and each power."""
    powers: list[Term] = [(c, x) for c, x in terms if x and _ratio(x)]
    logarithms: list[Term] = [(c, x) for c, x in terms if x and _LOG2 in x.functions()]
    yield from ([power] for power in powers)
    yield logarithms
    yield [term for term in terms if term not in powers and term not in logarithms]


def _keeps_sign(terms: list[Term], sign: int, strictly: bool) -> bool:
    """Whether a sum is 0 or has this sign for all n >= 2; or `strictly`, whether it is never 0."""

    def has_signs(group: list[Term], signs: tuple[int, ...]) -> bool:
        if len(group) == 1 and (term := group[0][1]) and _ratio(term):
            return (1 if group[0][0] > 0 else -1) in signs
        scale = math.lcm(*(Fraction(c).denominator for c, _ in group))
        return _has_signs(linear_combination((c * scale, x) for c, x in group), 2, signs)

    groups = [group for group in _groups(terms) if group]
    if not all(has_signs(group, (0, sign)) for group in groups):
        return False
    return not strictly or any(has_signs(group, (sign,)) for group in groups)


class CladeFunction(NamedTuple):
    """The sum of `g` over the clade sizes n >= 2 differs from the index by a function of n alone.

    `first` is g(n + 1) - g(n), and `second` is the same difference of that.
    """

    g: Node
    first: list[Term]
    second: list[Term]


@lru_cache(maxsize=256)
def clade_function(fold: Fold) -> CladeFunction | None:
    """The function of the clade size that a fold sums, if one is found that is always defined."""
    if fold.toll_node is None:
        return None
    try:
        terms = _terms_by_size(fold.toll_node)
        if set(collected(terms["a"])) != set(collected(terms["b"])):
            return None
        _differences(terms["a"] + terms["b"], 1)  # these must be defined at a leaf too
        first = _differences(terms["a"] + terms["n"], 2)
        g = linear_combination(collected(terms["a"] + terms["n"]))
        return CladeFunction(g, first, _differences(first, 2))
    except Unreadable:
        return None


class ByCladeSizes(NamedTuple):
    """An optimum, with the function whose differences show it."""

    optimum: Optimum
    function: CladeFunction


@lru_cache(maxsize=256)
def by_clade_sizes(fold: Fold, sign: int) -> tuple[ByCladeSizes, ...]:
    """The special trees that have the least sum of sign * toll, by the shape of the function.

    >>> from combinatorics.indices.table import built_in
    >>> [(x.optimum.tree, x.optimum.alone) for x in by_clade_sizes(built_in("s_shape"), 1)]
    [('gfb', True)]
    """
    if not (function := clade_function(fold)):
        return ()
    first, second, found = function.first, function.second, list[Optimum]()
    if _keeps_sign(first, -sign, strictly=False):
        found.append(Optimum("caterpillar", Reason.MONOTONE, _keeps_sign(first, -sign, True)))
    elif _keeps_sign(first, sign, strictly=False):
        for tree, reason, bend in (("mb", Reason.CONVEX, sign), ("gfb", Reason.CONCAVE, -sign)):
            if _keeps_sign(second, bend, strictly=False):
                alone = _keeps_sign(first, sign, True) and _keeps_sign(second, bend, True)
                found.append(Optimum(tree, reason, alone))
    return tuple(ByCladeSizes(optimum, function) for optimum in found)
