"""A product over the inner vertices has the extremal trees of the sum of its logarithms.

The fold `P(T) = 1 if n == 1 else (n - 1)*P(L)*P(R)` is 2 to the power of the sum of the tolls
`log2(n - 1)`. So whatever is known of sums of tolls serves such products too.
"""

from fractions import Fraction
from functools import lru_cache

from combinatorics.errors import InputError
from combinatorics.indices.fold import TWINS, Fold, reading
from combinatorics.indices.lowering import sum_of
from combinatorics.language import (
    FUNCTIONS,
    Arithmetic,
    Conditional,
    Constant,
    Node,
    Variable,
    call,
    compared,
    is_whole_where_defined,
    polynomial,
    replaced,
)


def _logarithm(factor: Node) -> Node:
    """`log2(factor)`, without a logarithm where the factor is plainly a power of two."""
    match factor:
        case Constant(int(value)) if value > 0 and value.bit_count() == 1:
            return Constant(value.bit_length() - 1)
        case Conditional(condition, then, otherwise):
            return Conditional(condition, _logarithm(then), _logarithm(otherwise))
        case Arithmetic("^", Constant(2), exponent) if is_whole_where_defined(exponent):
            return exponent
    return call(FUNCTIONS["log2"], factor)


def factor_of(fold: Fold) -> Node | None:
    """The c with P(T) = c*P(L)*P(R), if it depends on the split alone and P is positive on a leaf.

    It may also depend on whether L == R.
    """
    if fold.finishes or not fold.is_formula:
        return None
    terms = polynomial(fold.join, [reading(fold, "L"), reading(fold, "R")])
    if terms is None or list(terms) != [(0, 1)] or terms[0, 1].names - {"a", "b", "n", TWINS.name}:
        return None
    try:
        if not (isinstance(fold.leaf, int | Fraction) and fold.leaf > 0):
            return None
    except InputError:
        return None
    twins = compared(Variable("L"), "==", Variable("R"))
    return replaced(terms[0, 1], compared(TWINS, ">", Constant(0)), twins)


@lru_cache(maxsize=256)
def logarithm_of(fold: Fold) -> Fold | None:
    """The sum I of tolls with P(T) = P(leaf)^n * 2^I(T), wherever I is defined; or None."""
    factor = factor_of(fold)
    if factor is None or TWINS.name in factor.names:
        return None
    return sum_of(Fold(f"log2_{fold.name}"), _logarithm(factor))
