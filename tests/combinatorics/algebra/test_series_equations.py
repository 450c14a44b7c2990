"""The expansion of each elementary function obeys the equation that is recorded for it."""

from fractions import Fraction

import pytest

from combinatorics.algebra.series_equations import elementary_functions as elementary
from combinatorics.algebra.series_equations.algebra import SeriesAlgebra

FUNCTIONS = {
    "exp": (elementary.exponential, 1),
    "log": (lambda y: elementary.logarithm(1 + y), 0),
    "sin": (lambda y: elementary.sine_and_cosine(y)[0], 0),
    "cos": (lambda y: elementary.sine_and_cosine(y)[1], 1),
    "square root": (lambda y: elementary.power(1 + y, Fraction(1, 2)), 1),
    "cube root": (lambda y: elementary.power(1 + y, Fraction(1, 3)), 1),
}
ARGUMENTS = (lambda x: x * 0, lambda x: x, lambda x: x**3 * 2, lambda x: x**2 / (3 - x - x**2))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_expansions_obey_their_equations(name):
    function, first = FUNCTIONS[name]
    for argument in ARGUMENTS:
        algebra = SeriesAlgebra()
        (atom,) = function(argument(algebra.x)).atoms
        for length in (1, 2, 3, 4, 7, 40):
            assert atom.expansion(length)[0] == first
            assert algebra.expansion(atom.unknown.equation, length).is_zero()
