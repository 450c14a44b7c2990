"""Power series: against closed forms and published terms, and fast against plain."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, factorial

import pytest
from hypothesis import given, settings, strategies

from combinatorics import InputError, LimitError
from combinatorics.algebra.series.errors import NoSolution, NotFixed
from combinatorics.algebra.series.growth import Growth
from combinatorics.indices.lowering import lowered
from combinatorics.language import compiled, parse, resolved
from combinatorics.language.series.coefficients import expansion, expecting
from combinatorics.reference.plain import Plain
from sequences.known.vocabulary import vocabulary


def node_of(text, define=()):
    return resolved(parse(text), {"n": "number", "k": "number"}, vocabulary(define), "number")


def fast(text, define=()):
    code = compiled(lowered(node_of(text, define)))
    return lambda n, k=0: code({"n": n, "k": k})


def plain(text, define=()):
    node, evaluator = node_of(text, define), Plain()
    return lambda n, k=0: evaluator.value(node, {"n": n, "k": k})


def catalan(n):
    return comb(2 * n, n) // (n + 1)


both = pytest.mark.parametrize("evaluator", [fast, plain])
PARTITIONS = [1, 1, 2, 3, 5, 7, 11, 15, 22, 30, 42, 56, 77]  # A000041
ROOTED = [0, 1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842]  # A000081
SHAPES = [0, 1, 1, 1, 2, 3, 6, 11, 23, 46, 98, 207, 451, 983]  # A001190
ZIGZAG = [1, 1, 1, 2, 5, 16, 61, 272, 1385, 7936, 50521]  # A000111
CATALAN = [catalan(n) for n in range(20)]
KNOWN = [
    ("[x^n] (1 - sqrt(1 - 4*x))/(2*x)", "", CATALAN),
    ("[x^n] 1/(1 - x - x^2)", "", [1, 1, 2, 3, 5, 8, 13, 21, 34]),
    ("[x^n] (4 - 16*x)^(-1/2)", "", [Fraction(comb(2 * n, n), 2) for n in range(9)]),
    ("[x^n] (-8*x^3*(1 + x)^3)^(1/3)", "", [0, -2, -2, 0, 0]),
    ("[x^n] (x^100 + x^101)/x^99", "", [0, 1, 1, 0]),
    ("[x^n] x^40/((1 + x^40) - 1)", "", [1, 0, 0]),
    ("[x^(n-1)] 1/(x - x^2)", "", [1, 1, 1, 1]),
    ("[x^n] (1 + x)^(2*n)", "", [comb(2 * n, n) for n in range(12)]),
    ("[x^n] (1 + x + x^2)^n", "", [1, 1, 3, 7, 19, 51, 141, 393]),  # A002426
    ("[x^n] (1 + x)^(10^30)", "", [comb(10**30, n) for n in range(5)]),
    ("n!*[x^n] exp(exp(x) - 1)", "", [1, 1, 2, 5, 15, 52, 203, 877, 4140]),  # A000110
    ("n!*[x^n] (sec(x) + tan(x))", "", ZIGZAG),
    ("n!*[x^n] -LambertW(-x)", "", [0] + [n ** (n - 1) for n in range(1, 9)]),
    ("n!*[x^n] (1 + x)^x", "", [1, 0, 2, -3, 20, -90, 594]),  # A007113
    ("n*[x^n] log(1/(1 - x - x^2))", "", [0, 1, 3, 4, 7, 11, 18]),
    ("[x^n] arcsin(sin(x)) + [x^n] arctanh(tanh(x))", "", [0, 2, 0, 0, 0, 0, 0, 0]),
    ("[x^n] (arcsinh(sinh(x)) + arctan(tan(x)) + cosh(x)*sech(x))", "", [1, 2, 0, 0, 0, 0]),
    ("[x^(n+1)] reversion(x - x^2)", "", CATALAN),
    ("[x^n] derivative(integral(1/(1 - 2*x), x)*x)", "", [0, 2, 3, Fraction(16, 3)]),
    ("[x^n] Sum_{k>=0} x^(2^k)", "", [0, 1, 1, 0, 1, 0, 0, 0, 1, 0]),
    ("[x^n] Sum_{k>=1} x^k/(1 - x^k)", "", [0, 1, 2, 2, 3, 2, 4, 2, 4, 3, 4]),
    ("[x^n] Sum_{k>=0} x^((k - 50)^2)", "", [1, 2, 0, 0, 2, 0, 0, 0, 0, 2]),
    ("[x^n] Sum_{k>=0} x^(2^k)/x^k", "", [0, 2, 1, 0, 0, 1, 0]),
    ("[x^n] Sum_{k>=0} x^(k // 2)", "", [2, 2, 2, 2]),
    ("[x^n] Sum_{k>=0} catalan(k)*x^k", "", CATALAN),
    ("[x^n] Sum_{j>=1} Sum_{k>=1} x^(j*k)", "", [0, 1, 2, 2, 3, 2, 4]),
    ("[x^n] Product_{k>=1} 1/(1 - x^k)", "", PARTITIONS),
    ("[x^n] Sum_{k>=0} x^(k^2)/(Product_{j=1..k} (1 - x^j)^2)", "", PARTITIONS),
    ("[x^n] exp(Sum_{k>=1} x^k/(k*(1 - x^k)))", "", PARTITIONS),
    ("[x^n] Sum_{k>=0} Product_{j=1..k} (1 - (1 - x)^j)", "", [1, 1, 2, 5, 15, 53, 217]),  # A022493
    ("[x^n] Product_{k>=0} (1 + 2*x^(2^k))", "", [2 ** n.bit_count() for n in range(18)]),
    ("[x^n] A(x)", "A(x) = x + (A(x)^2 + A(x^2))/2", SHAPES),
    ("[x^n] A(x)", "A(x) = 1 - sqrt(1 - 2*x - A(x^2))", SHAPES),
    ("[x^n] A(x)", "A(x) = x + A(x)^2", [0, *CATALAN]),
    ("[x^n] A(x)", "A(0) = 1; A(x) = x + A(x)^2", [1] + [-x for x in CATALAN]),
    ("[x^n] A(x)", "A(x) = 1 + x*A(x)^2", CATALAN),
    ("[x^n] A(x)", "A(x) = 1/(1 - x*A(x))", CATALAN),
    ("[x^n] A(x)", "A(x) = 1 + x/A(x)", [1, 1, -1, 2, -5, 14]),
    ("[x^n] A(x)", "A(x) = 2*A(x) + x", [0, -1, 0, 0]),
    ("[x^n] A(x)", "x*A(x)^2 - A(x) + 1 = 0", CATALAN),
    ("[x^n] (A(x) - A(0))/x", "A(x) = 1/(1 - x*A(x))", CATALAN[1:]),
    ("[x^n] A(x)", "A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", ROOTED),
    ("a(n)", "a(n) = 0 if n == 0 else [x^(n-1)] Product_{k>=1} 1/(1 - x^k)^a(k)", ROOTED),
    (
        "[x^n] A(x)",
        "A(x) = x^2/(1 + x)*exp(Sum_{k>=1} A(x^k)/(k*x^k))",
        [0, 0, 1, 0, 1, 1, 2, 3, 6, 10, 19, 35],  # A001678
    ),
    ("n!*[x^n] A(x)", "A(x) = x*exp(A(x))", [0] + [n ** (n - 1) for n in range(1, 9)]),
    ("n!*[x^n] A(x)", "A(x) = 1 + integral((1 + A(x)^2)/2, x)", ZIGZAG),
    ("n!*[x^n] A(x)", "A(0) = 1; 2*A'(x) = 1 + A(x)^2", ZIGZAG),
    ("[x^n] A(x)", "A(x) = 1 + x*A(x) + x^2*A'(x)", [factorial(n) for n in range(12)]),
    ("[x^n] A(x)", "A(x) = 1 + x*A(2*x)", [2 ** comb(n, 2) for n in range(9)]),
    ("[x^n] A(x)", "A(x) = 1 + x*A(x/(1 - x))/(1 - x)", [1, 1, 2, 5, 15, 52, 203, 877]),
    (
        "[x^n] A(x)",
        "A(0) = 0; A(x) = x + A(x^2 + x^3)",
        [0, 1, 1, 1, 1, 2, 2, 3, 4, 5, 8, 14],
    ),  # A014535
    ("[x^n] A(x)", "A(x) = x + x*A(A(x))", [0, 1, 1, 2, 6, 23, 104, 531]),  # A030266
    ("[x^n] A(x)", "A(0) = 1; A(x) = (1 + x)*A(x^2)", [1] * 9),
    ("[x^n] A(x)", "A(x) = x*B(x); B(x) = 1/(1 - A(x))", [0, *CATALAN]),
    ("[x^n] A(x)", "A(x) = x + A(x)*B(x); B(x) = A(x)", [0, *CATALAN]),
    ("[x^n] C(x^2)", "C(x) = (1 - sqrt(1 - 4*x))/(2*x)", [1, 0, 1, 0, 2, 0, 5, 0, 14]),
    ("[x^n] B(x, 1)", "B(x, y) = y + x*B(x, y)^2", CATALAN),
    (
        "[x^n] H(3, x)",
        "H(k, x) = x if k == 0 else x + H(k - 1, x)^2",
        [0, 1, 1, 2, 5, 6, 6, 4, 1, 0],
    ),
]


@pytest.mark.sampled(3)
@both
@pytest.mark.parametrize(("text", "define", "terms"), KNOWN)
def test_known_series(evaluator, text, define, terms):
    term = evaluator(text, [define] if define else [])
    assert [term(n) for n in range(len(terms))] == terms


def narayana(n, k):
    return comb(n, k) * comb(n, k - 1) // n if 1 <= k <= n else 0


def stirling(n, k):
    return sum((-1) ** (k - j) * comb(k, j) * j**n for j in range(k + 1)) // factorial(k)


@both
@pytest.mark.parametrize(
    ("text", "define", "entry"),
    [
        ("[x^n*y^k] 1/(1 - x - x*y)", "", comb),
        ("[y^k] [x^n] 1/(1 - x - y)", "", lambda n, k: comb(n + k, k)),
        ("[x^k] (1 + x)^n", "", comb),
        ("n!*[x^n*y^k] exp(y*(exp(x) - 1))", "", stirling),
        ("n!*[x^n] (exp(x) - 1)^k/k!", "", stirling),
        ("[x^n*y^k] A(x, y)", "A(x, y) = x*(A(x, y) + y)*(A(x, y) + 1)", narayana),
        ("[x^n*y^k] (1 - x - x*y - sqrt((1 - x - x*y)^2 - 4*x^2*y))/(2*x)", "", narayana),
        ("[x^n*y^k] (1/(1 - x - x*y) - 1/(1 - x))/y", "", lambda n, k: comb(n, k + 1)),
        ("[x^n*y^k] derivative(1/(1 - x - x*y), y)", "", lambda n, k: (k + 1) * comb(n, k + 1)),
        ("n!*k!*[x^n*y^k] (sinh(x + y) + cosh(x + y))", "", lambda n, k: 1),
    ],
)
def test_triangles(evaluator, text, define, entry):
    term = evaluator(text, [define] if define else [])
    places = [(n, k) for n in reversed(range(6)) for k in range(6)]
    assert [term(*place) for place in places] == [entry(*place) for place in places]


def walks(steps, n):
    """How many walks with n of these steps end at each place."""
    return Counter(
        tuple(map(sum, zip((0, 0), *walk, strict=True))) for walk in product(steps, repeat=n)
    )


@pytest.mark.sampled(5)
@both
@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("[y^k] [x^n] 1/(1 - x*(y + 1/y^2))", [(1, 0), (-2, 0)]),
        ("[y^k] [x^n] y^2/(y^2 - x*y^3 - x)", [(1, 0), (-2, 0)]),
        ("[y^k] [x^n] 1/(1 - x*(y + 1/y))", [(1, 0), (-1, 0)]),
        ("[y^k] [x^n] (1 - x*(y^3 + y^(-9)))^(-1)", [(3, 0), (-9, 0)]),
        ("[x^k] [y^n] 1/(1 - y*(x + 1/x^2))", [(1, 0), (-2, 0)]),
        ("n!*[y^k] [x^n] exp(x*(y + 1/y^2))", [(1, 0), (-2, 0)]),
        ("[y^k] [x^n] Sum_{j>=0} x^j*(y + 1/y^2)^j", [(1, 0), (-2, 0)]),
        ("[y^k] (y + 1/y^2)^n", [(1, 0), (-2, 0)]),
        ("[y^k*z^0] (y + z + 1/(y*z))^n", [(1, 0), (0, 1), (-1, -1)]),
        ("[z^0] [y^k] (y + z + 1/(y*z))^n", [(1, 0), (0, 1), (-1, -1)]),
        ("[z^0] [y^k] [x^n] 1/(1 - x*(y + z + 1/(y*z)))", [(1, 0), (0, 1), (-1, -1)]),
        ("[y^k*z^0] [x^n] 1/(1 - x*(y + z + 1/(y*z)))", [(1, 0), (0, 1), (-1, -1)]),
    ],
)
def test_coefficients_that_count_walks(evaluator, text, steps):
    term, places = evaluator(text), list(product(range(7), range(-2, 3)))
    assert [term(n, k) for n, k in places] == [walks(steps, n)[k, 0] for n, k in places]


@pytest.mark.sampled(5)
@both
@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("[y^k] [x^n] 1/(x + y^2)", lambda n, k: (-1) ** n * (k == -2 * n - 2)),
        ("[y^k] [x^n] y^50/(x + y^50)", lambda n, k: (-1) ** n * (k == -50 * n)),
        (
            "[x^k] [y^n] 1/(x + y^2)",
            lambda n, k: (n % 2 == 0 and k == -n // 2 - 1) * (-1) ** (n // 2),
        ),
        ("[y^k] [x^n] 1/(y - x)", lambda n, k: k == -n - 1),
        ("[y^k] [x^n] 1/(1 - y - x/y^2)", lambda n, k: comb(k + 3 * n, n) if k >= -2 * n else 0),
        (
            "[y^k] [x^n] (1/(1 - x) + 1/(1 - x*y^5/x^2))",
            lambda n, k: k == 0 or (n > 0 and k == -5 * n and -1),
        ),
        ("[y^k] [x^n] sqrt(x^2 + 2*x*y^2 + y^4)", lambda n, k: (n, k) in ((1, 0), (0, 2))),
    ],
)
def test_the_inner_coefficient_is_taken_first(evaluator, text, entry):
    term = evaluator(text)
    for n, k in product(range(4), range(-6, 4)):
        found = _outcome(lambda n, k=k: term(n, k), n)
        assert found == entry(n, k) or (found is None and evaluator is plain and "sqrt" in text)


@both
@pytest.mark.parametrize(
    ("text", "define"),
    [
        ("[x^n*y^k] 1/(1 - x*(y + 1/y^2))", ""),
        ("[y^k*x^n] 1/(1 - x*(y + 1/y^2))", ""),
        ("[x^n*y^k] y^50/(x + y^50)", ""),
        ("[y^k] [x^n] exp(y)/(1 - x/y^9)", ""),
        ("[y^k] [x^n] Sum_{j>=2} y^j/(x + y^j)", ""),
        ("[y^k] [x^n] A(x, y)", "A(x, y) = 1/(1 - x/y^50) + x*A(x, y)"),
    ],
)
def test_a_coefficient_whose_order_is_open_or_out_of_reach_is_refused(evaluator, text, define):
    with pytest.raises(InputError):
        evaluator(text, [define] if define else [])(0, 0)


@pytest.mark.parametrize("bracket", ["[x^n*y^k]", "[y^k*x^n]", "[y^k] [x^n]"])
def test_a_divisor_whose_poles_cancel(bracket):
    define = ["N(x, y) = (1 - x - x*y - sqrt((1 - x - x*y)^2 - 4*x^2*y))/(2*x*y)"]
    term = fast(f"{bracket} (1/(1/(1 + N(x, y))) - 1)", define)
    for n, k in product(range(1, 6), range(5)):
        assert term(n, k) == narayana(n, k + 1)


@pytest.mark.sampled(5)
@both
@pytest.mark.parametrize(
    ("call", "define", "terms"),
    [
        ("A(x, 1)", "A(0) = 1; A(x, y)^2 - A(x, y) + x*y = 0", [1, -1, -1, -2, -5]),
        ("A(x, 2)", "A(0) = 0; A(x, y)^2 - A(x, y) + x*y = 0", [0, 2, 4, 16, 80]),
        ("A(x, 0)", "A(0) = 1; A(x, y)^2 - A(x, y) + x*y = 0", [1, 0, 0]),
        ("A(1, x)", "A(0) = 1; A(x, y)^2 - A(x, y) + x*y = 0", [1, -1, -1, -2, -5]),
        ("A(x, 1, 1)", "A(0) = 1; A(x, y, z)^2 - A(x, y, z) + x*y*z = 0", [1, -1, -1, -2, -5]),
        ("A(x, 1)", "A(0) = 1; (A(x, y) - 1 - y)*(A(x, y) - y) + x = 0", [2, -1, -1, -2, -5]),
        ("A(x, -1)", "(A(x, y) - 1 - y)*(A(x, y) - y) = x", [-1, -1, 1, -2, 5]),
        ("A(x, 1)", "A(x, y) = x*y + (A(x, y)^2 + A(x^2, y^2))/2", SHAPES),
        ("A(x, 1)", "A(x, y) = x*y + A(x, y)*B(x, y); B(x, y) = A(x, y)", [0, *CATALAN[:6]]),
        (
            "A(x, 1)",
            "A(x, y) = x*y + exp(A(x, y)) - 1 - A(x, y)",
            [0, 1, Fraction(1, 2), Fraction(2, 3)],
        ),
        ("A(x, 2)", "A(0) = 1; A(x, y) - A(x, y)^max(y, 1) - x = 0", [1, -1, -1, -2, -5]),
    ],
)
def test_a_series_keeps_its_branch_at_a_number(evaluator, call, define, terms):
    term = evaluator(f"[x^n] {call}", [define])
    assert [term(n) for n in range(len(terms))] == terms


@both
def test_a_branch_that_is_no_polynomial_at_0_is_not_guessed(evaluator):
    """At y = -2 the iteration leads to 2, and the series in y is a branch that has -1."""
    with pytest.raises(NotFixed, match="several solutions"):
        evaluator("[x^n] A(x, -2)", ["A(x, y) = x + y + A(x, y)^2"])(1)


@both
@pytest.mark.parametrize("name", "AB")
def test_a_system_treats_its_series_alike(evaluator, name):
    system = "A(x) = 1 + x - B(x)^2; B(x) = 1 + x - A(x)^2"
    with pytest.raises(NotFixed):
        evaluator(f"[x^n] {name}(x)", [system])(0)
    term = evaluator(f"[x^n] {name}(x)", [f"A(0) = 1; {system}"])
    assert [term(0), term(1)] == {"A": [1, 1], "B": [0, -1]}[name]


def test_the_solution_in_two_variables_has_no_negative_exponent():
    with pytest.raises(NoSolution):
        fast("[x^n*y^k] A(x, y)", ["A(x, y) = x^2 + y*A(x, y) + A(x, y)"])(1, 1)


def test_a_divisor_in_two_variables_may_cancel():
    term = fast("[x^n*y^k] (1/(1 - x) - 1/(1 - y))/(x - y)")
    assert {term(n, k) for n in range(5) for k in range(5)} == {1}
    with pytest.raises(InputError, match="does not cancel"):
        fast("[x^n*y^k] x/(x - y)")(0, 0)


@pytest.mark.parametrize(
    ("define", "error"),
    [
        ("A(x) = A(x)", NotFixed),
        ("A(x) = A(x)^2", NotFixed),
        ("A(x) = A(-x)", NotFixed),
        ("A(x) = x + A(x^2)", NotFixed),
        ("A(x) = (1 + x)*A(x^2)", NotFixed),
        ("A(x) = x + B(x^2); B(x) = A(x^2)", NotFixed),
        ("A(x) = x*A'(x)/30 + x", NotFixed),  # any multiple of x^30 can be added
        ("A(x)^2 = 1 + x", NotFixed),
        ("A(x) = 1 + A(x)", NoSolution),
        ("A(x) = x + A(x)", NoSolution),
        ("A(x) = x*A'(x)/30 + x^30", NoSolution),
        ("A(0) = 2; A(x) = x + A(x)^2", NoSolution),
    ],
)
def test_an_equation_that_does_not_fix_its_series(define, error):
    with pytest.raises(error, match=r"equation of [AB]\(x\)"):
        fast("[x^n] A(x)", [define])(40)


@both
@pytest.mark.parametrize(
    ("series", "message"),
    [
        ("Sum_{k>=0} x", "converge"),
        ("Sum_{k>=0} x^1000", "converge"),
        ("Sum_{k>=0} x^(k % 1000)", "converge"),
        ("Sum_{k>=0} x^(10^6 - k)", "converge"),
        ("Sum_{k>=0} x^(1000*k - k^2)", "converge"),
        ("Sum_{k>=0} x^k/(x^k + x^(2*k))", "converge"),
        ("Sum_{k>=0} x^k/((k - 10^5) + x^k)", "converge"),
        ("Sum_{k>=0} (x^k if k != 10^6 else 1)", "converge"),
        ("Sum_{k>=0} (1 + x)^k/2^k", "converge"),
        ("Product_{k>=1} (2 + x^k)", "converge"),
        ("Product_{k>=1} (1 + x/k^2)", "converge"),
        ("sqrt(x)", "fractional power"),
        ("sqrt(2 + x)", "not rational"),
        ("sqrt(x - 1)", "not rational"),
        ("exp(1 + x)", "constant term"),
        ("log(x)", "constant term"),
        ("floor(x)", "cannot stand here"),
        ("x/0", "division by zero"),
        ("integral(1/x)", "does not exist"),
    ],
)
def test_what_is_no_power_series_is_refused(evaluator, series, message):
    with pytest.raises(InputError, match=message):
        evaluator(f"[x^n] {series}")(3)


def test_a_pole_in_a_later_term_does_not_spoil_the_earlier_ones():
    term = fast("[x^n] Sum_{k>=0} x^k/(k - 7)")
    assert [term(n) for n in range(7)] == [Fraction(1, n - 7) for n in range(7)]
    with pytest.raises(InputError, match="division by zero"):
        term(7)


def test_work_out_of_reach_is_refused():
    for text in ("[x^n] exp(exp(x) - 1)", "[x^n] Product_{k>=0} 1/(1 - 3*x^(2^k))"):
        with pytest.raises(LimitError):
            fast(text)(10**6)
    assert fast("[x^n] (1 + x)^3")(10**30) == 0


def test_far_coefficients():
    assert fast("[x^n] A(x)", ["A(x) = 1 + x*A(x)^2"])(1500) == catalan(1500)
    assert fast("[x^n] (1 - sqrt(1 - 4*x))/(2*x)")(1500) == catalan(1500)
    term, shapes = fast("[x^n] A(x)", ["A(x) = x + (A(x)^2 + A(x^2))/2"]), fast("shapes(n)")
    with expecting(300):
        assert all(term(n) == shapes(n) for n in range(1, 301))


@pytest.mark.parametrize(
    ("series", "define"),
    [
        ("(1 + x^7)/((1 - x)^3*(2 + x))", ""),
        ("1/(1 - x*C(x)) + sqrt(1 - x/3)", "C(x) = (1 - sqrt(1 - 4*x))/(2*x)"),
        ("sqrt((1 + sqrt(1 - 16*x))/2) + (1 + x)^(-1/3)*0", ""),
        ("sqrt((1 - x)^2) + x^30", ""),
        ("A(x)^2/x", "A(x) = x + x*A(x)^3"),
        ("A(x)", "A(0) = 1; A(x) = x + A(x)^2"),
        ("A(x) + B(x)", "A(x) = x + B(x)^2; B(x) = x/(1 - A(x))"),
        ("(1 + x)^(45 + 1/2)", ""),
    ],
)
def test_the_recurrence_of_an_algebraic_series_agrees_with_its_expansion(series, define):
    define = [define] if define else []
    node = resolved(parse(series), {"x": "number"}, vocabulary(define), in_series=True)
    expected, term = expansion(node, "x", 1200, compiled), fast(f"[x^n] ({series})", define)
    assert [term(n) for n in (1199, 450, 0, 31)] == [expected[n] for n in (1199, 450, 0, 31)]


def test_one_very_far_coefficient():
    assert fast("[x^n] 1/((1 - x)*(1 - x^2))")(10**40) == 10**40 // 2 + 1
    assert fast("[x^n] A(x)", ["A(x) = 1 + x*A(x)^2"])(20000) == catalan(20000)
    with pytest.raises(LimitError):
        fast("[x^n] 1/(1 - x - x^2)")(10**40)


@pytest.mark.parametrize(
    ("series", "term"),
    [
        ("Product_{k=1..3} 1/(1 - x^k)", lambda n: ((n + 3) ** 2 + 6) // 12),
        ("Sum_{k=1..40} k/(1 - x^k)", lambda n: sum(k for k in range(1, 41) if n % k == 0)),
        ("Sum_{k=1..3} Product_{j=1..k} 1/(1 - x)", lambda n: 2 + n + comb(n + 2, 2)),
        ("sum(x^k/(1 - x^6) for k in range(6) if k % 2 == 1)", lambda n: n % 2),
        ("Sum_{k=1..2} (x if k == 1 else 1/(1 - x))", lambda n: 1),
        ("1/((1 - x)*(1 - x^700))", lambda n: n // 700 + 1),
        ("(1 + x^9)/(x^3*(1 - x)^2)", lambda n: 2 * n - 1),
    ],
)
def test_far_coefficients_of_rational_series(series, term):
    found, places = fast(f"[x^n] ({series})"), (10**9, 10**9 + 1, 500, 7)
    assert [found(n) for n in places] == [term(n) for n in places]


def test_a_series_may_depend_on_a_tree():
    term = fast("max([x^2] (1 + x)^colless(T) for T in shapes(n))")
    assert [term(n) for n in range(1, 9)] == [comb(comb(n - 1, 2), 2) for n in range(1, 9)]


def test_a_whole_expansion():
    node = resolved(parse("x/(1 - x)^2"), {"x": "number"}, vocabulary(), in_series=True)
    assert expansion(node, "x", 4, compiled) == [0, 1, 2, 3]


def _outcome(term, n):
    try:
        return term(n)
    except LimitError:
        return None
    except InputError:
        return "refused"


def formulas(*leaves):
    patterns = [
        *("({} + {})", "({} - {})", "({}*{})", "({}/(1 - x*{}))", "(x*{})", "({})^2", "({})^3"),
        *("sqrt(1 + x*{})", "exp(x*{})", "log(1 + x*{})", "(1 + x*{})^(-2/3)", "tan(x*{})"),
        *("integral({}, x)", "(x*derivative({}, x))", "((x*{} + x^2)/x)", "LambertW(x*{})"),
    ]
    return strategies.recursive(
        strategies.sampled_from(leaves),
        lambda below: strategies.builds(
            str.format, strategies.sampled_from(patterns), below, below
        ),
        max_leaves=6,
    )


@settings(max_examples=60)
@given(formulas("x", "2", "1/3", "x^3"), strategies.integers(0, 9))
def test_fast_and_plain_agree(series, n):
    expected = _outcome(plain(f"[x^n] ({series})"), n)
    assert expected in (None, _outcome(fast(f"[x^n] ({series})"), n))


@settings(max_examples=40)
@given(formulas("x", "1", "A(x)", "A(x)", "A(x^2)", "A(-x)", "A(x*A(x))"))
def test_the_solution_obeys_its_equation(series):
    """The plain evaluator puts the solution into the equation, and raises if that fails."""
    define = [f"A(x) = 1 + x*{series}"]
    expected = _outcome(plain("[x^n] A(x)", define), 8)
    assert expected in (None, _outcome(fast("[x^n] A(x)", define), 8))


@given(
    strategies.lists(
        strategies.tuples(
            strategies.tuples(
                strategies.sampled_from([Fraction(1, 2), 1, 2, 3]), strategies.integers(0, 3)
            ),
            strategies.integers(-50, 50),
        ),
        max_size=4,
    ),
    strategies.integers(-3, 12),
)
def test_what_is_called_nonnegative_is_so(terms, first):
    growth = Growth(terms)
    if growth.is_nonnegative_from(first):
        assert all(growth(k) >= 0 for k in range(first, first + 60))


@both
@pytest.mark.parametrize(
    ("call", "define", "terms"),
    [
        ("H(2, x)", "H(k, x) = x + H(k, x)^k", [0, *CATALAN[:5]]),
        ("H(2, x)", "H(t, x) = x + H(t, x)^t", [0, *CATALAN[:5]]),
        ("H(2, x)", "H(t, x) = x + P(H(t, x), t); P(y, k) = y^k", [0, *CATALAN[:5]]),
        ("H(3, x)", "H(k, x) = x + H(k, x)^k", [0, 1, 0, 1, 0, 3]),
        ("H(2, x)", "H(k, x) = x + x*H(k, x) + H(k, x)^k", [0, 1, 2, 6, 22]),
        ("H(6, x)", "H(k, x) = x + k*H(k, H(k, x))^2", [0, 1, 6, 144]),
        ("H(6, x)", "H(t, x) = x + t*H(t, H(t, x))^2", [0, 1, 6, 144]),
        ("H(2, x)", "H(k, x) = (k + x + H(k, x)^2)/(k + 1)", [1, 1, 1, 2]),
    ],
)
def test_an_equation_with_a_parameter(evaluator, call, define, terms):
    term = evaluator(f"[x^n] {call}", [define])
    assert [term(n) for n in range(len(terms))] == terms


@both
@pytest.mark.parametrize(
    ("define", "same", "terms", "other"),
    [
        ("A(x, y) = x + sqrt((1 - 2*y)^2)*x*A(x, y)", "-1", [0, 1, 3, 9], "1"),
        ("A(x, y) = sqrt((1 + y)^2 + x)", "1", [2, Fraction(1, 4)], "-3"),
        ("A(x, y) = ((1 + y)^2 + x)^(1/2)", "1", [2, Fraction(1, 4)], "-3"),
        ("A(x, y) = sqrt((1 - y - x)^2)", "-1", [2, -1, 0], "1"),
        ("A(x, y) = x*R((1 - y)^2); R(t) = sqrt(t)", "-1", [0, 2], "2"),
        ("A(x, y) = Sum_{j>=0} x^j*sqrt((1 - j*y)^2)", "-1", [1, 2, 3], "1"),
        ("A(x, y) = x*sqrt((1 - y)^2 + 4*A(x, y))", "-1", [0, 2, 2], "3"),
    ],
)
def test_a_number_does_not_change_the_sign_of_a_root(evaluator, define, same, terms, other):
    term = evaluator(f"[x^n] A(x, {same})", [define])
    assert [term(n) for n in range(len(terms))] == terms
    with pytest.raises(InputError, match="another sign"):
        evaluator(f"[x^n] A(x, {other})", [define])(3)


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("n!*[x^n*y^k] exp((exp(x*y) - 1)/y)", lambda n, k: stirling(n, n - k) if k <= n else 0),
        (
            "n!*[x^n*y^k] exp(y + (exp(x*y) - 1)/y)",
            lambda n, k: sum(
                Fraction(stirling(n, n - j), factorial(k - j)) for j in range(min(n, k) + 1)
            ),
        ),
        ("[x^n*y^k*z^1] (x*C(x) - y*C(y))/(x - y)/(1 - z)", lambda n, k: catalan(n + k)),
        (
            "n!*[x^n*y^k] exp((Sum_{j>=1} (x*y)^j/j!)/y)",
            lambda n, k: stirling(n, n - k) if k <= n else 0,
        ),
        ("[x^n*y^k] log((1 + x*y)^(1/y))", lambda n, k: Fraction((-1) ** k * (n == k + 1), k + 1)),
        (
            "[x^n*y^k] 1/((x - y^2)/(exp(x) - exp(y^2)))",
            lambda n, k: Fraction(k % 2 == 0, factorial(n + k // 2 + 1)),
        ),
        (
            "[x^n*y^k] (exp(x) - exp(y^2))/(x - y^2)",
            lambda n, k: Fraction(k % 2 == 0, factorial(n + k // 2 + 1)),
        ),
    ],
)
def test_a_division_that_is_exact_needs_no_order(text, entry):
    term = fast(text, ["C(x) = 1 + x*C(x)^2"])
    assert all(term(n, k) == entry(n, k) for n, k in product(range(4), repeat=2))


@pytest.mark.parametrize(
    "series",
    [
        "exp(y)*x/(x + y^50)",
        "(exp(x) - exp(y^2) + y^50)/(x - y^2)^30",
        "exp(y)/(1 - x*(exp(x*y) - 1 + y^50)/x^2)",
    ],
)
def test_a_division_that_only_seems_exact_is_refused(series):
    with pytest.raises(InputError):
        fast(f"[x^n*y^k] {series}")(0)


@both
@pytest.mark.parametrize("late", [10, 300])
def test_a_late_term_with_a_negative_exponent_counts(evaluator, late):
    term = evaluator(f"[y^n] [x^0] 1/(1 - Sum_{{j>=1}} y^(j^2)*x^((j - {late})^2 - 1))")
    assert _outcome(term, 0) in (0, None)


@both
def test_the_stirling_numbers_need_no_order(evaluator):
    assert evaluator("n!*[x^n*y^k] exp((exp(x*y) - 1)/y)")(4, 2) == stirling(4, 2)


@both
def test_a_seed_is_not_blamed_on_the_equations(evaluator):
    system = "B(x) = 1/(1 - A(x)); A(x) = x + B(x) - 1 - A(x)"
    with pytest.raises(NotFixed, match="constant term"):  # B(0) may be 1 or 2
        evaluator("[x^n] B(x)", [system])(0)
    term = evaluator("[x^n] B(x)", [f"B(0) = 1; {system}"])
    assert [term(n) for n in range(6)] == [1, 1, 2, 6, 22, 90]
