"""A sympy expression that passes for a Python integer, so that the closed forms run on it.

>>> bare((Symbolic(sympy.Symbol("n")) + 1) // 2)
floor(n/2 + 1/2)
"""

import operator
from collections.abc import Callable
from functools import partial

import sympy

from combinatorics.exact.overloading import forwarded
from combinatorics.exact.scalar import Scalar
from combinatorics.trees.special import binary_expansion


def bare(value: object) -> sympy.Expr:
    """The sympy expression of a `Symbolic` or a number."""
    return value.expression if isinstance(value, Symbolic) else sympy.Rational(value)


_pair = partial(forwarded, bare)


class Symbolic:
    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression

    __add__, __radd__ = _pair(operator.add)
    __sub__, __rsub__ = _pair(operator.sub)
    __mul__, __rmul__ = _pair(operator.mul)
    __truediv__, __rtruediv__ = _pair(operator.truediv)
    __floordiv__, __rfloordiv__ = _pair(lambda x, y: sympy.floor(x / y))
    __mod__, __rmod__ = _pair(lambda x, y: sympy.Mod(x, y, evaluate=False))
    __lshift__, __rlshift__ = _pair(lambda x, y: x * 2**y)

    def __neg__(self) -> "Symbolic":
        return type(self)(-self.expression)

    def __abs__(self) -> "Symbolic":
        return type(self)(sympy.Abs(self.expression))

    def __bool__(self) -> bool:
        raise TypeError("a symbol has no truth value")

    def __eq__(self, other: object) -> bool:
        raise TypeError("whether a symbol equals something is not known")

    __hash__ = object.__hash__

    def bit_length(self) -> "Symbolic":
        return type(self)(ceil_log2(self.expression + 1))

    def iterate(self, step: Callable[..., Scalar], start: Scalar, *fixed: object) -> "Symbolic":
        """A sum as sympy's Sum. It is empty if it ends before 1, which sympy has to be told."""
        i = sympy.Symbol("i", integer=True, positive=True)
        term = bare(step(0, Symbolic(i), *fixed))
        return type(self)(bare(start) + sympy.Sum(term, (i, 1, sympy.Max(self.expression, 0))))


class ceil_log2(sympy.Function):  # type: ignore[misc]
    """The least k with n <= 2^k. Unlike ceiling(log(n, 2)), it evaluates at any size."""

    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, n: sympy.Expr) -> int | None:
        return (int(n) - 1).bit_length() if n.is_Integer else None


class popcount(sympy.Function):  # type: ignore[misc]
    """The paper's binary weight w(n)."""

    is_integer = is_positive = True

    @classmethod
    def eval(cls, n: sympy.Expr) -> int | None:
        return int(n).bit_count() if n.is_Integer else None


class exponent(sympy.Function):  # type: ignore[misc]
    """log2 of the paper's f_n(i): the place of the i-th binary 1 of n, from the right."""

    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, n: sympy.Expr, i: sympy.Expr) -> int | None:
        return binary_expansion(int(n))[0](int(i)) if n.is_Integer and i.is_Integer else None
