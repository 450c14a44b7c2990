"""The ways in which a proof by solver can be wrong, each of which must be rejected."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies

from combinatorics.exact.numbers import ceil_log2, series
from combinatorics.indices.partitions import distance
from proofs.core.argument import Unproved
from proofs.library.identities import na_is_local
from proofs.library.minima import crossed_halves, least_value_halves
from proofs.library.regular_forms import REGULAR
from proofs.library.splits import minima_are_the_joins_of_minima_over_m
from proofs.paper.costs import na_takes_linear_time
from proofs.python_facts import by_z3
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Proposition, hypothesis
from proofs.python_facts.proving import prove
from proofs.smt.solver import ask
from proofs.smt.symbolic_numbers import Theory


def subadditive(factor):
    def says(w, a, b):
        w.assume(a >= b >= 1)
        return w.delta_cs.least(a + b) <= w.delta_cs.least(a) + w.delta_cs.least(b) - factor * b

    def hints(w, a, b):
        yield from (least_value_halves(w.delta_cs, n) for n in (a, b, a + b))
        yield from (hypothesis(*half) for half in crossed_halves(a, b))

    return Proposition(says, "z3", "a b", hints=hints)


def test_a_false_claim_with_a_good_induction_step_fails_at_its_base():
    assert prove(subadditive(2)).failure is None
    assert "gap" in prove(subadditive(3)).failure


@pytest.mark.parametrize(
    "hints",
    [
        lambda w, n: [hypothesis(n)],
        lambda w, n: [hypothesis(n + 1)],
        lambda w, n: [hypothesis(n - 1)],
    ],
)
def test_the_hypothesis_needs_a_smaller_argument_and_a_bottom(hints):
    assert prove(Proposition(lambda w, n: n != n, "z3", "n", hints=hints)).failure


def test_impossible_assumptions_prove_nothing():
    def says(w, n):
        w.assume(n > 0 > n)
        return False

    assert "assumptions" in prove(Proposition(says, "z3")).failure
    assert ConcreteWorld(9).check(Proposition(says)).cases == 0


def test_a_proof_falls_with_what_it_rests_on():
    false = Proposition(lambda w, n: n > 0, "z3")
    unproved = Proposition(lambda w, n: n == n)
    for lemma in (false, unproved):
        fact = Proposition(
            lambda w, n: n == n, "z3", hints=lambda w, n, lemma=lemma: [lemma(n * n + 1)]
        )
        assert "rests on" in prove(fact).failure


def test_two_facts_cannot_prove_each_other():
    first, second = Proposition(lambda w, n: n > 0, "z3"), Proposition(lambda w, n: n > 0, "z3")
    first.hints, second.hints = (lambda w, n: [second(n)]), (lambda w, n: [first(n)])
    assert "circular" in prove(first).failure


def test_running_out_of_effort_is_no_proof():
    with pytest.raises(Unproved, match="cannot decide"):
        by_z3.argue(subadditive(2), (), effort=2000)


def test_regular_sequences_prove_equations_only():
    assert (
        prove(
            Proposition(lambda w, n: w.colless.least(2 * n) == 2 * w.colless.least(n), REGULAR)
        ).failure
        is None
    )
    assert prove(Proposition(lambda w, n: w.colless.least(n) != 0, REGULAR)).failure


def test_an_induction_on_trees_checks_the_leaf():
    def failure(says):
        hints = lambda w, T: map(hypothesis, T.children)  # noqa: E731
        return prove(Proposition(says, "z3", "T", hints=hints)).failure

    assert failure(lambda w, T: w.sackin(T) - w.na(T) - w.nb(T) == 0) is None
    assert failure(lambda w, T: w.sackin(T) - w.na(T) - w.nb(T) == T.leaves)
    assert failure(lambda w, T: not w.sackin(T) == w.sackin(T))  # noqa: SIM201


@pytest.mark.parametrize(
    "says",
    [
        lambda w, place, T, U: place(T) == T,  # true at the root alone
        lambda w, place, T, U: place(T).leaves > T.leaves,  # false at the root alone
        lambda w, place, T, U: place(T).leaves < T.leaves + 10**9,
        lambda w, place, T, U: w.na(place(T)) - w.na(place(U)) == w.na(T) - w.na(U),
    ],
)
def test_a_place_is_any_vertex_of_any_tree(says):
    assert "gap" in prove(replace(na_is_local, says=says)).failure


@settings(max_examples=12)
@given(strategies.integers(-9, 40), strategies.integers(1, 4))
def test_terms_mean_what_python_means(x, j):
    def function(x, j):
        for i in range(5):  # mentioning a term unfolds its definition
            _ = (x // 2**i) % (1 << (j - i)) if j >= i else 0, series(distance, j - i, x)
            _ = x % (1 << (j - i)) if j >= i else 0
        return x % (1 << j) + abs(x) // 3 + x % 5 + min(x, j) + (1 << j) + (-x).__ceil__()

    theory = Theory()
    X, J = theory.apply("x", "Int"), theory.apply("j", "Int")
    given_ = f"(and {(x == X).text} {(j == J).text})"
    equal = theory.formula(lambda: function(X, J) == function(x, j))[0]
    theory.define(theory.apply("k", "Int"), lambda: ceil_log2(abs(X) + 1) == abs(x).bit_length())
    scripts = (theory.script(given_, text) for text in (f"(not {equal})", equal))
    assert [ask("", script)[0] for script in scripts] == ["unsat", "sat"]


def test_the_product_rule_needs_its_premise():
    def says(w, a, b):
        w.assume(a > b >= 1)
        return w.delta_cs.minima_at(a, b) == w.delta_cs.minima(a) * w.delta_cs.minima(b)

    def hints(w, a, b):
        return map(minima_are_the_joins_of_minima_over_m, w.exceptions(w.delta_cs, a, b))

    assert "gap" in prove(Proposition(says, "z3", hints=hints)).failure


def test_a_dearer_toll_is_counted(monkeypatch):
    monkeypatch.setattr(ConcreteWorld(9).na.index, "toll", lambda a, b: a + b - b + 0)
    assert "gap" in prove(replace(na_takes_linear_time)).failure


def test_a_claim_that_fails_only_for_a_large_tree():
    def says(w, T):
        return w.depths(T)[1] < 10**9

    hints = lambda w, T: map(hypothesis, T.children)  # noqa: E731
    assert "gap" in prove(Proposition(says, "z3", "T", hints=hints)).failure


def test_a_sum_of_fractions_is_not_taken_for_an_integer():
    def half(i):
        return Fraction(1, 2)

    def says(w, n):
        w.assume(n >= 0)
        return series(half, n) < 0 or n == 0

    assert "expected Int" in prove(Proposition(says, "z3")).failure
