"""Equations of series against sympy and known terms, and identities that fail only late."""

import math
from fractions import Fraction

import pytest
import sympy
from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.series_equations import elementary_functions as elementary
from combinatorics.algebra.series_equations.algebra import SeriesAlgebra
from combinatorics.algebra.series_equations.linear import differential_equation, polynomial_equation
from combinatorics.algebra.series_equations.recognition import algebraic_equation
from combinatorics.algebra.series_equations.uniqueness import has_one_solution, terms_that_fix
from combinatorics.algebra.series_equations.vanishing import shown_to_vanish
from combinatorics.exact.numbers import from_flint

LATE = 90  # past all the terms that are compared to choose a factor or a candidate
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


def exp(y):
    return elementary.exponential(y)


def root(y, degree=2):
    return elementary.power(y, Fraction(1, degree))


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def with_terms(algebra, term):
    return algebra.unknown("F", lambda length: fmpq_poly([term(n) for n in range(length)]))


def obeys_its_recurrence(series, terms):
    rule = differential_equation(series).recurrence()
    places = range(max(rule.start, 0), len(terms) - rule.order)
    assert len(places) > 5
    return not any(
        sum(from_flint(p(n)) * terms[n + i] for i, p in enumerate(rule.coefficients))
        for n in places
    )


SERIES = {
    "exp(x**2)/(1 - x)": lambda x: exp(x**2) / (1 - x),
    "log(1 - 2*x)*exp(x)": lambda x: elementary.logarithm(1 - x * 2) * exp(x),
    "sin(x)*cos(2*x)": lambda x: (
        elementary.sine_and_cosine(x)[0] * elementary.sine_and_cosine(x * 2)[1]
    ),
    "(1 - 4*x)**(1/2) + (1 + x)**(1/2)": lambda x: root(1 - x * 4) + root(1 + x),
    "(1 - 3*x)**(1/3)/(1 + x)": lambda x: root(1 - x * 3, 3) / (1 + x),
}


@pytest.mark.parametrize("text", SERIES)
def test_terms_and_recurrences_against_sympy(text):
    x, length = sympy.Symbol("x"), 16
    known = sum(
        math.prod(
            sympy.Poly(f.series(x, 0, length).removeO(), x) for f in sympy.Mul.make_args(part)
        )
        for part in sympy.Add.make_args(sympy.sympify(text))
    )
    terms = [Fraction(str(known.nth(n))) for n in range(length)]
    series = SERIES[text](SeriesAlgebra().x)
    assert [series.coefficient(n) for n in range(length)] == terms
    assert obeys_its_recurrence(series, terms)
    assert not obeys_its_recurrence(series, [*terms[:-1], terms[-1] + 1])


def test_the_minimal_polynomial_of_a_sum_of_roots():
    x = SeriesAlgebra().x
    # z = sqrt(p) + sqrt(q) has z^4 - 2 (p + q) z^2 + (p - q)^2 = 0.
    found = polynomial_equation(root(1 - x * 4) + root(1 + x))
    expected = [[0, 0, 25], [], [-4, 6], [], [1]]
    assert [p / found[-1][0] for p in found] == [*map(fmpq_poly, expected)]


# Each is 0 if y is x.
IDENTITIES = {
    "roots": lambda x, y: root(1 - x) * root(1 + y) - root(1 - x**2),
    "nested roots": lambda x, y: root(root(1 + y)) - root(1 + x, 4),
    "exp": lambda x, y: exp(x) * exp(y) - exp(x * 2),
    "log": lambda x, y: elementary.logarithm(exp(y)) - x,
}


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_shown_and_a_late_error_is_not(name):
    x = SeriesAlgebra().x
    shown_to_vanish(IDENTITIES[name](x, x))
    for wrong in (IDENTITIES[name](x, x) + x**LATE, IDENTITIES[name](x, x + x**LATE)):
        assert not any(wrong.coefficient(n) for n in range(LATE))
        with pytest.raises(Underivable):
            shown_to_vanish(wrong)


def test_two_roots_of_one_polynomial_that_part_late():
    algebra = SeriesAlgebra()
    x, late = algebra.x, with_terms(algebra, lambda n: int(n in (0, LATE)))
    late.obeys((late.series - 1) * (late.series - 1 - x**LATE))
    assert terms_that_fix([late]) in (None, LATE + 1)
    with pytest.raises(Underivable):
        shown_to_vanish(late.series - 1)


@pytest.mark.parametrize("factor", [1, 2])
def test_two_solutions_of_one_differential_equation_that_part_late(factor):
    algebra = SeriesAlgebra()
    one = with_terms(algebra, lambda n: int(n in (0, LATE)))
    other = with_terms(algebra, lambda n: {0: 1, LATE: factor}.get(n, 0))
    for unknown in (one, other):
        unknown.obeys(unknown.series.theta() - (unknown.series - 1) * LATE)
    assert terms_that_fix([one]) == LATE + 1
    if factor == 1:
        assert [x.terms for x in shown_to_vanish(one.series - other.series)] == [LATE + 1]
    else:
        with pytest.raises(Underivable):
            shown_to_vanish(one.series - other.series)


def test_an_equation_with_no_solution_past_a_late_term():
    algebra = SeriesAlgebra()
    zero = with_terms(algebra, lambda n: 0)
    zero.obeys(zero.series.theta() - zero.series * LATE - algebra.x**LATE)
    assert has_one_solution([zero]) is None
    zero.obeys(zero.series.theta() - zero.series * LATE)
    assert has_one_solution([zero]) == LATE + 1


def test_an_algebraic_series_is_recognised():
    ternary = Recurrence.of([[-6, -27, -27], [6, 10, 4]], 0)
    found = algebraic_equation(ternary, lambda n: math.comb(3 * n, n) // (2 * n + 1))
    assert found == [*map(fmpq_poly, ([1], [-1], [], [0, 1]))]
    assert algebraic_equation(Recurrence.of([[-1, -1], [1]], 0), math.factorial) is None


def test_a_series_that_only_begins_as_an_algebraic_one():
    # The recurrence of the Catalan numbers times n - LATE, which leaves one term free.
    factor = fmpq_poly([-LATE, 1])
    rule = Recurrence.of([(fmpq_poly(p) * factor).coeffs() for p in ([-2, -4], [2, 1])], 0)
    assert algebraic_equation(rule, lambda n: catalan(n) * (1 + (n > LATE))) is None
