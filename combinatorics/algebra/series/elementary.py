"""The elementary functions of a power series, each with its derivative.

The coefficients must stay rational. So the argument of `log` has the constant term 1, and that of
any other function has none.

>>> from combinatorics.algebra.series.truncated import SeriesRing
>>> applied("tan", SeriesRing(variables=1, cap=6).variable(0)).coefficient((5,))
Fraction(2, 15)
"""

from collections.abc import Callable
from fractions import Fraction
from math import factorial

from flint import fmpq, fmpz

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.algebra.series.polynomials import Polynomial, Univariate
from combinatorics.algebra.series.truncated import EXACT, Truncated
from combinatorics.errors import InputError

_IN_FLINT = {"arcsin": "asin", "arctan": "atan", "arcsinh": "asinh", "arctanh": "atanh"}
_RECIPROCALS = {"sec": "cos", "sech": "cosh"}


def applied(name: str, argument: Truncated) -> Truncated:
    """The function of this name, of a series."""
    ring = argument.ring
    one = ring.constant(1)
    if name in _RECIPROCALS:
        return one / applied(_RECIPROCALS[name], argument)
    small = argument - one if name == "log" else argument
    if small.order < 1:
        if not small.has_terms:
            raise Imprecise
        raise InputError(
            f"{name} needs a power series with the constant term {int(name == 'log')}, "
            "or its coefficients are not rational"
        )
    if small.is_zero:
        return Truncated(ring, _of_polynomial(name, small.poly, 1), 0, EXACT)
    terms = int(min(small.precision, max(ring.cap, 1)))
    poly = small.cut(terms).poly.shifted(small.shift) if small.order < terms else one.poly.scaled(0)
    return Truncated(ring, _of_polynomial(name, poly, terms), 0, terms)


def _of_polynomial(name: str, small: Polynomial, terms: int) -> Polynomial:
    if name == "exp":
        return small.exp(terms)
    if name == "log":
        return (small + small.number(1)).log(terms)
    if name == "LambertW":
        taylor = [fmpq(fmpz(-n) ** (n - 1), factorial(n)) for n in range(1, terms)]
        return small.inside(Univariate.of([0, *taylor]), terms)
    method = _IN_FLINT.get(name, name)
    if isinstance(small, Univariate):
        return small.applied(method, terms)
    return small.inside(Univariate.of([0, 1]).applied(method, terms), terms)


def _one_plus_square(f: Truncated, sign: int) -> Truncated:
    return f.ring.constant(1) + (f * f).scaled(sign)


# From the argument f and the value g of the function.
DERIVATIVES: dict[str, Callable[[Truncated, Truncated], Truncated]] = {
    "exp": lambda f, g: g,
    "log": lambda f, g: f.power(-1),
    "LambertW": lambda f, g: applied("exp", -g) / (g + g.ring.constant(1)),
    "sin": lambda f, g: applied("cos", f),
    "cos": lambda f, g: -applied("sin", f),
    "tan": lambda f, g: _one_plus_square(g, 1),
    "sec": lambda f, g: g * applied("tan", f),
    "arcsin": lambda f, g: _one_plus_square(f, -1).power(Fraction(-1, 2)),
    "arctan": lambda f, g: _one_plus_square(f, 1).power(-1),
    "sinh": lambda f, g: applied("cosh", f),
    "cosh": lambda f, g: applied("sinh", f),
    "tanh": lambda f, g: _one_plus_square(g, -1),
    "sech": lambda f, g: -g * applied("tanh", f),
    "arcsinh": lambda f, g: _one_plus_square(f, 1).power(Fraction(-1, 2)),
    "arctanh": lambda f, g: _one_plus_square(f, -1).power(-1),
}
