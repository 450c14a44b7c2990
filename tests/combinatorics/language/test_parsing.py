"""The OEIS's notation in the one grammar. The expected values are Python's and sympy's."""

from fractions import Fraction
from math import comb, factorial, gcd, prod

import pytest
import sympy
from hypothesis import given, settings, strategies

from combinatorics import InputError
from combinatorics.language import TwoReadings, parse, parse_claim, parsed, resolved, written
from combinatorics.reference.plain import Plain
from sequences import sequence
from sequences.known.vocabulary import vocabulary

ROOT5 = sympy.sqrt(5)
FORMS = {
    "2n": lambda n: 2 * n,
    "n²! + n!² + 2^n²": lambda n: factorial(n * n) + factorial(n) ** 2 + 2 ** (n * n),
    "Sum_{t=1..n} t + wt(n)": lambda n: comb(n + 1, 2) + n.bit_count(),
    "[4 divides n^2] + 2[3 does not divide n+1]": lambda n: (n % 2 == 0) + 2 * (n % 3 != 2),
    "[n(n+1) is a multiple of 4] + [n+1 is not divisible by 2]": lambda n: (
        (n % 4 in (0, 3)) + (n % 2 == 0)
    ),
    "[n is an odd prime] + 2[n+1 is a square] + 4[n is a power of 3]": lambda n: (
        (n in (3, 5, 7, 11, 13, 17)) + 2 * (n in (0, 3, 8, 15)) + 4 * (n in (1, 3, 9))
    ),
    "[n squarefree] + 2[n is composite]": lambda n: (
        (n > 0 and n % 4 > 0 and n % 9 > 0) + 2 * (n > 1 and not sympy.isprime(n))
    ),
    "(n XOR n+3) + (n AND 5) + 10(n OR 2)": lambda n: (n ^ n + 3) + (n & 5) + 10 * (n | 2),
    "if n < 3 then 1 else if n < 5 then n else 0": lambda n: 1 if n < 3 else n * (n < 5),
    "floor(3*log(n+1)/log(2))": lambda n: ((n + 1) ** 3).bit_length() - 1,
    "n![x^n] d/dx exp(2x)": lambda n: 2 ** (n + 1),
    "min(i + j for i in range(n + 2) for j in range(i))": lambda n: 1,
    "Max_{i=0..n+1, j=i..1} (i - 2j)": lambda n: 0,
    "n(n+1)/2": lambda n: n * (n + 1) // 2,
    "(n-1)(n-2)": lambda n: (n - 1) * (n - 2),
    "n(n+1)^2 - (n(n+1))^2": lambda n: n * (n + 1) ** 2 - (n * (n + 1)) ** 2,
    "2n(n+1)! - 3n!": lambda n: 2 * n * factorial(n + 1) - 3 * factorial(n),
    "(-1)^n (n+1) 2^(n-1)n": lambda n: (-1) ** n * (n + 1) * 2 ** (n - 1) * n,
    "-n(n+1) + 2n^2 + 2n mod 3": lambda n: -n * (n + 1) + 2 * n * n + 2 * n % 3,
    "(1/2)n + 2^{n+1}": lambda n: Fraction(n, 2) + 2 ** (n + 1),
    "Sum_{k=0..n} k^2 + 1": lambda n: sum(k * k for k in range(n + 1)) + 1,
    "Sum_{k=0..n-1} 1 + k - 3": lambda n: sum(1 + k for k in range(n)) - 3,
    "Sum_{k=1..n} k + Sum_{k=1..n} k(k+1)": lambda n: comb(n + 1, 2) + 2 * comb(n + 2, 3),
    "Sum_{k=n/3..n/2} k": lambda n: sum(k for k in range(n) if 3 * k >= n >= 2 * k),
    "Sum_{n/3<k<n/2} k": lambda n: sum(k for k in range(n) if 3 * k > n > 2 * k),
    "Sum_{d|n} d(d+1)": lambda n: sum(d * (d + 1) for d in sympy.divisors(n)),
    "Sum_{k=1..n, gcd(k,n)=1} k": lambda n: sum(k for k in range(1, n + 1) if gcd(k, n) == 1),
    "Sum_{i=0..n, j=0..i, j odd} 1": lambda n: sum((i + 1) // 2 for i in range(n + 1)),
    "Sum_{0<=i<j<=n} 1": lambda n: comb(n + 1, 2),
    "Sum_{k=1}^{n} k + sum(k=1..n, k) + sum(k, k=1..n) + sum(k=1,n,k)": lambda n: 2 * n * (n + 1),
    "Product_{k=1..n} (2k-1)/2": lambda n: Fraction(prod(range(1, 2 * n, 2)), 2**n),
    "Min_{k=0..n} n + k(k-5)": lambda n: n + min(k * (k - 5) for k in range(n + 1)),
    "max { k(n-k) : 0 <= k <= n }": lambda n: n * n // 4,
    "ceiling(n/3) + C(n,2) + wt(n)": lambda n: -(-n // 3) + comb(n, 2) + n.bit_count(),
    "floor(log_2(3n)) + floor(log_2 n)": lambda n: (3 * n).bit_length() + n.bit_length() - 2,
    "2[n=1] + [n>2 and n odd]": lambda n: 2 * (n == 1) + (n > 2 and n % 2 == 1),
    "n^2 == -2 (mod 3)": lambda n: n % 3 != 0,
    "n ≡ 1 (mod n//2 + 1)": lambda n: (n - 1) % (n // 2 + 1) == 0,
    "round(sqrt(2n))": lambda n: sympy.floor(sympy.sqrt(2 * n) + sympy.S.Half),
    "ceiling((sqrt(8n+1)-1)/2)": lambda n: sympy.ceiling((sympy.sqrt(8 * n + 1) - 1) / 2),
    "floor((7-n)/(1+sqrt(5)))": lambda n: sympy.floor((7 - n) / (1 + ROOT5)),
    "round(((1+sqrt(5))/2)^n/sqrt(5))": sympy.fibonacci,
    "[x^n] (1 - sqrt(1 - 4*x))/(2*x)": sympy.catalan,
    "n!*[x^n] exp(exp(x) - 1)": sympy.bell,
    "[x^n*y^2] 1/(1-x-xy)": lambda n: comb(n, 2),
    "[x^n] 1/(1-x) * 3^n + 1": lambda n: 3**n + 1,
    "[x^n] 1/(1-3x) % 2": lambda n: 1,
    "[x^n] Sum_{k>=0} x^2^k + x^3": lambda n: (n.bit_count() == 1) + (n == 3),
}


@pytest.mark.sampled(2)
@pytest.mark.parametrize("text", FORMS)
def test_a_form_has_its_value_in_both_evaluators_and_when_written_back(text):
    expected = [FORMS[text](n) for n in range(1, 19)]
    node = resolved(parse(text), {"n": "number"}, vocabulary())
    assert list(sequence(text).terms(to=18)) == expected
    assert list(sequence(written(node)).terms(to=18)) == expected
    assert [Plain().value(node, {"n": n}) for n in range(1, 9)] == expected[:8]


@pytest.mark.heavy
@settings(derandomize=True, max_examples=60, deadline=None)
@given(*[strategies.fractions(-30, 30, max_denominator=7)] * 3)
def test_the_floor_of_a_square_root_is_exact(p, q, r):
    exact = sympy.Rational(p) + sympy.Rational(q) * sympy.sqrt(sympy.Rational(abs(r)))
    for name, rounded in (("floor", sympy.floor), ("ceiling", sympy.ceiling)):
        assert sequence(f"{name}(({p})*n + ({q})*n*sqrt({abs(r)}))")(1) == rounded(exact)
        assert sequence(f"{name}({p} + sqrt({abs(r)})*({q}))")(1) == rounded(exact)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1/2n", ("1/2*n", "1/(2n)")),
        ("2^c(n+1)", ("2^c*(n+1)", "2^(c(n+1))")),
        ("1 + 2^2n", ("1 + 2^2*n", "1 + 2^(2n)")),
        ("1/n(n+1)", ("1/n*(n+1)", "1/(n(n+1))")),
        ("c mod 2n", ("c mod 2*n", "c mod (2n)")),
        ("1/nc", ("1/n*c", "1/(nc)")),
        ("n!/c!(n-c)!", ("n!/c!*(n-c)!", "n!/(c!(n-c)!)")),
        ("[n/2]", ("(n/2)", "(floor(n/2))")),
        ("2n (n > 1)", ("2n for n > 1", "2n*(n > 1)")),
        ("log_2 n/2", ("log_2(n)/2", "log_2(n/2)")),
    ],
)
def test_two_readings_are_offered_and_none_is_chosen(text, readings):
    with pytest.raises(TwoReadings, match="two ways") as caught:
        parsed(text, "n", "c")
    assert caught.value.readings == readings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Sum_{k>=0} k", "without end"),
        ("Sum_{e=1..n} (2e+1)", "two ways"),
        ("Sum_{k=1..n} k XOR n", "how far XOR"),
        ("[x^n] d/dx x*exp(x)", "how far d/dx"),
        ("n is lucky", "after 'is'"),
        ("Sum_{k} k", "expected a range"),
        ("sqrt(n)", r"floor\(sqrt"),
        ("floor(sqrt(n) + sqrt(2))", "one square root"),
        ("n < 2 (mod 3)", "modulus"),
        ("2 3", "an operator"),
        ("popcount[n]", "round brackets"),
        ("Product_{k=1..n} k / Product_{k=1..n} (k+1)", "two ways"),
        ("Sum_{k=1..n} " * 120 + "k", "nested too deeply"),
        (" + ".join(["Sum_{k=1..n} k"] * 200), "nested too deeply"),
    ],
)
def test_a_mistake(text, message):
    with pytest.raises(InputError, match=message):
        sequence(text)


def test_a_function_keeps_its_meaning_beside_a_variable():
    assert sequence("2^c(n) + n(2) + C(n, 1)", ["c(n) = 3", "n(k) = 10*k"])(5) == 8 + 20 + 5


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("f(n) = k", "true"),
        ("f(n) = k for n > 7", "n > 7"),
        ("f(n) = k, n >= 3.", "n >= 3"),
        ("f(n) = k for 1 <= k <= n", "1 <= k <= n"),
        ("For n > 1, f(n) = k if n is odd", "n > 1 and n % 2 == 1"),
        ("f(n) = k for n = 1, 3, 5, ....", "n >= 1 and n % 2 == 1"),
        ("f(n) = k for n = 4, 7, ..., 19, k > 0", "n >= 4 and n % 3 == 1 and n <= 19 and k > 0"),
        ("f(n) = k for k = 0, 1, ..., n-1", "k >= 0 and k <= n - 1"),
        ("f(n) = k if n = 1, 2 or 5", "n == 1 or n == 2 or n == 5"),
        ("f(n) = k if 3 | n+1", "(n + 1) % 3 == 0"),
        ("f(n) = k for n, k >= 2", "n >= 2 and k >= 2"),
        ("f(n) = k for primes n > 3", "isprime(n) == 1 and n > 3"),
        ("f(n) = k for all even n > 2, k = 0..n", "n % 2 == 0 and n > 2 and 0 <= k <= n"),
    ],
)
def test_the_range_of_a_claim(text, condition):
    assert tuple(map(written, parse_claim(text))) == ("f(n) == k", condition)


@pytest.mark.parametrize(
    ("definition", "terms"),
    [
        ("a(1) = a(2) = 1; a(2n) = 2a(n); a(2n+1) = a(n) + a(n+1)", [1, 1, 2, 2, 3, 4, 4, 4]),
        ("a(1) = a(2) = 1; a(n) = 2*n", [1, 1, 6, 8]),
        ("a(0) = 1, a(n+1) = (n+1)a(n)", [1, 2, 6, 24]),
        ("a(n) = a(n-1) + a(n-2) for n > 2, with a(1) = 2 and a(2) = 1.", [2, 1, 3, 4, 7]),
        ("a(1) = 5, for n > 1, a(n) = a(n-1) + n", [5, 7, 10]),
        ("a(3k) = k, a(3k-1) = 10k, a(3k+1) = -k", [0, 10, 1, -1, 20, 2]),
        ("a(n) = n/2 if n is even, a(n) = 3n+1 otherwise", [4, 1, 10, 2]),
        ("a(4n) = 0; a(n) = 1 otherwise", [1, 1, 1, 0, 1]),
        ("a(n odd) = n, a(n even) = 0", [1, 0, 3, 0]),
        ("a(n) = 2 for n <= 2; a(n) = n for n >= 2; a(1) = 7; a(1) = 3 + 4", [7, 2, 3]),
        ("T(n,0) = T(n,n) = 1; T(n,k) = T(n-1,k) + T(n-1,k-1); a(n) = T(2n,n)", [2, 6, 20]),
        ("A(x) = x + (A(x)^2 + A(x^2))/2; a(n) = [x^n] A(x)", [1, 1, 1, 2, 3, 6, 11]),
        ("A(0) = 1; x*A(x)^2 - A(x) + 1 = 0; a(n) = [x^n] A(x)", [1, 2, 5, 14]),
        ("A(0) = 0; A'(0) = 1; A''(x) + A(x) = 0; a(n) = n! [x^n] A(x)", [1, 0, -1, 0, 1]),
        ("A(0) = 1; 0 = x*A(x)^2 - A(x) + 1; a(n) = [x^n] A(x)", [1, 2, 5, 14]),
        ("a(x) = 0 if x < 2 else a(x//2) + 1", [0, 1, 1, 2]),
        ("a(n) = n = 2", [0, 1, 0]),
    ],
)
def test_a_definition_by_cases(definition, terms):
    assert list(sequence("a", [definition], start=1).terms(to=len(terms))) == terms


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("f(1) = 0; f(1) = 1; f(n) = n", r"f\(1\) has two values: 0 and 1"),
        ("f(2) = 0; f(1) = f(1 + 1) = 1; f(n) = n", r"f\(2\) has two values"),
        ("f(n,0) = 0; f(0,0) = 1; f(n,k) = 2", r"f\(0, 0\) has two values"),
        ("f(n) = 1 for n <= 2; f(n) = n for n >= 2", r"f\(2\) has two values"),
        ("f(n) = 1 for n <= 10^6; f(n) = n for n >= 10^6", "ranges disjoint"),
        ("f(2n) = 1; f(3n) = 2; f(n) = 0 otherwise", "both give a value"),
        ("f(2n) = 1; f(4n) = 2 otherwise; f(4n+1) = 3", "no rule for every case"),
        ("f(n) = 1 for n = 2, 3, 5, 7, ...", "arithmetic progression"),
        ("f(n) = 1 for n = 2, 4, ...", "arithmetic progression"),
        ("f(n) = 1 for n = 1, 3, ..., 10", "does not reach"),
        ("f(n) = Sum_{s=1..n} s + sq(n); sq(n) = n^2", "two ways"),
        ("f(2n) = 1; f(4n+1) = 2", "no rule for every case"),
        ("f(2^k) = 1; f(n) = 2", "a case is a number"),
        ("f(1) = 1; f(n, k) = 2", "number of arguments"),
        ("f(n) = n for n > 3", "no case of the definition applies"),
    ],
)
def test_cases_that_do_not_fit(definition, message):
    with pytest.raises(InputError, match=message):
        sequence("f(n)", [definition])(1)
