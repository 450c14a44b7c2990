"""Derived series, recurrences and closed forms, against brute force and literal sums."""

import math
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies

from combinatorics import LimitError
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.pace import patience
from proofs.conjectures.claim import Claim
from proofs.provers.shared.plain_values import PlainValues
from sequences import sequence
from sequences.derived.formulas import derived_formulas
from sequences.derived.terms.summing import by_classes
from sequences.derived.terms.term_products import value_of
from sequences.derived.terms.workspace import Workspace
from sequences.named import function_of
from tests.proofs.outcomes import outcome, provers_in

DEFINE = [
    "strahler(T) = 0 if n == 1 else max(strahler(L), strahler(R)) + (strahler(L) == strahler(R))",
    "avl(T) = n == 1 or (avl(L) and avl(R) and abs(height(L) - height(R)) <= 1)",
    "fours=n == 4 and b == 2",
    "spine=b == 1",
    "twos(T) = 1 if n == 1 else twos(L)*twos(R)*(2 if b == 1 else 1)",
]
CONDITIONS = [
    "pitchforks(T) == 0",
    "cherries(T) % 2 == 1",
    "cherries(T) <= 2",
    "height(T) >= n - 2",
    "2*cherries(T) >= n - 1",
    "strahler(T) == 2",
    "avl(T) and height(T) <= 3",
    "fours(T) == 1",
    "spine(T) == n - 3",
    "n % 3 == 1",
    "T == caterpillar(n)",
]
TERMS = ["1", "n", "sackin(T)", "cherries(T)^2", "cophenetic(T) - n*b2(T)", "twos(T)"]
SETS = ["shapes", "ordered", "labelled", "ranked"]
NO_PITCHFORK = "count(T for T in ordered(n) if pitchforks(T) == 0)"


def function(text):
    return function_of(sequence(text, DEFINE))


@pytest.mark.heavy
@settings(max_examples=20)
@given(*map(strategies.sampled_from, (TERMS, SETS, CONDITIONS, ["true", *CONDITIONS])))
def test_series_of_trees_against_brute_force(term, of_set, one, other):
    sums = function(f"sum({term} for T in {of_set}(n) if {one} and {other})")
    try:
        classes, first = by_classes(Workspace(), sums.node, "n")
    except Underivable:
        assume(False)
    plain = PlainValues()
    for n in range(first * len(classes), 9):
        m, r = divmod(n, len(classes))
        assert value_of(classes[r], m) == plain.value(sums.body, {"n": n})


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (NO_PITCHFORK, 2),
        ("count(T for T in shapes(n) if cherries(T) == 2)", 3),
        ("count(T for T in labelled(n) if cherries(T) == 2)", 3),
        ("count(T for T in ranked(n) if cherries(T) == 2)", 3),
        ("sum(sackin(T) for T in ordered(n) if pitchforks(T) >= 0)", 3),
        ("count(T for T in shapes(n) if pitchforks(T) == 0)", 1),
        ("A001764(n) + 0*fibonacci(n)", 2),
        ("[x^n] reversion(x - x^2 - x^3)", 2),
    ],
)
def test_each_derived_formula_is_proved_as_a_claim(text, kinds):
    found = derived_formulas(function(text), "f")
    assert len(found) == kinds
    for _, claim, start, define in found:
        provers = provers_in("closed_forms", "generating_functions")
        assert outcome(provers, claim, start, [f"f(n) = {text}", *define]) == "proved", claim


def test_a_far_mean_comes_from_its_closed_form():
    n, mean = 3000, sequence("mean_yule_sackin")
    assert mean(n) == 2 * n * sum(Fraction(1, j) for j in range(2, n + 1))  # Kirkpatrick, Slatkin
    assert mean.methods() == ["a closed form, derived from the definition"]
    with pytest.raises(LimitError, match="steps"):
        mean(10**9)


def test_far_counts_come_from_their_recurrence():
    def literal(n):
        """By Lagrange inversion of F - F^2 = x - 2 x^3."""
        return sum(
            math.comb(2 * j - 2, j - 1) // j * math.comb(j, (n - j) // 2) * (-2) ** ((n - j) // 2)
            for j in range(2 - n % 2, n + 1, 2)
        )

    trees = sequence(f"{NO_PITCHFORK} + 0")
    assert trees(1001) == literal(1001)
    assert list(trees.terms(700, 703)) == list(map(literal, range(700, 704)))
    assert list(trees.terms(to=90))[-3:] == list(map(literal, (88, 89, 90)))
    assert "recurrence" in trees.methods()[0]


def test_a_count_that_is_a_polynomial_reaches_any_size():
    n = 10**12 + 1
    assert sequence("count(T for T in shapes(n) if cherries(T) == 2)")(n) == (n - 2) ** 2 // 4


def test_a_series_may_have_a_moment_in_its_definition():
    terms = sequence("[x^n] A(x)", ["A(x) = mean_yule_sackin(3)/(1 - 2*x)"]).terms(to=3)
    assert list(terms) == [10, 20, 40]


def test_a_claim_is_never_evaluated_by_a_derived_formula():
    assert sequence("mean_yule_cherries")(3 * 10**9) == 10**9
    with pytest.raises(LimitError), patience(0.1):
        Claim("mean_yule_cherries(n) == n/3").holds(3 * 10**9)
