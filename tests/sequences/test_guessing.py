import json
import math
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings, strategies

from combinatorics import LimitError
from combinatorics.counting.questions import question
from combinatorics.language.evaluation import formula
from sequences import guess, parse_terms, sequence
from sequences.guessing.candidates import on_small_trees
from sequences.guessing.claims import Source, called
from sequences.guessing.forms import closed_forms
from sequences.vocabulary import KINDS, vocabulary
from tests.support import treeblocks


def claims(*args, **options):
    return [g.claim for g in guess(*args, **options)]


def test_guessing_matches_in_disguise():
    assert "f(n) == -3*min_sackin(n + 2)" in claims([-15, -24, -36, -48, -60, -72, -87, -102])
    assert "f(n) == A000788(n + 1) - A000788(n)" in claims(
        [(n + 1).bit_count() for n in range(1, 30)]
    )
    assert "f(n) == A296062(n)" in claims(
        parse_terms("0 0\n1 0\n2 1\n3 0\n4 2\n5 2\n6 2\n7 0\n8 3\n")
    )


def test_guessing_recurrences_and_polynomials():
    assert {
        "min_colless(2*n) == 2*min_colless(n)",
        "min_colless(2*n + 1) == min_colless(n) + min_colless(n + 1) + 1",
    } <= set(claims("min_colless"))
    assert "max_sackin(n) == n^2/2 + n/2 - 1" in claims("max_sackin")
    (found,) = guess("a", along="2^k-3")
    assert (found.claim, found.start) == ("a(2^k-3) == k^2/2 - 3*k/2 + 2", 2)


def test_a_fit_that_later_terms_deny_is_not_reported():
    assert (
        claims([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71]) == []
    )
    squares = [n * n + 7 for n in range(1, 41)]
    assert "f(n) == n^2 + 7" in claims(squares)
    squares[20] += 1
    assert "f(n) == n^2 + 7" not in claims(squares)
    assert claims("shapes", along="2^k") == []


def harmonic(n, order=1):
    return sum(Fraction(1, i**order) for i in range(1, n + 1))


def closed_form(term, count=40):
    source = Source(called("f"), {n: term(n) for n in range(1, count + 1)})
    return next((formula(g.claim.partition("==")[2], "n") for g in closed_forms(source)), None)


@pytest.mark.parametrize(
    "term",
    [
        lambda n: n**3 // 3,
        lambda n: Fraction(n * (n - 1), 4 * n - 6),
        lambda n: 7 * n * n - 4 * n * n * harmonic(n, 2) - 2 * n * harmonic(n) - n,
        lambda n: n * Fraction(4 ** (n - 1), math.comb(2 * n - 2, n - 1)) - n,
        lambda n: harmonic(n) / (n + 1),
        lambda n: n * n.bit_length() - 2 ** n.bit_length() + n.bit_count(),
    ],
)
def test_a_closed_form_goes_on_past_its_terms(term):
    found = closed_form(term)
    assert [found(n) for n in (64, 101, 300)] == [term(n) for n in (64, 101, 300)]


@settings(max_examples=6)
@given(strategies.integers(), strategies.integers(6, 24))
def test_noise_has_no_closed_form(seed, count):
    random = Random(seed)
    assert closed_form(lambda n: Fraction(random.randrange(10**6), 7), count) is None


def test_aliases_share_a_line_that_names_the_entry():
    (match,) = (g for g in guess("max_nb") if g.kind == "match")
    assert match.claim == "max_nb(n) == A000788(n - 1)"
    (match,) = guess([0, 0, 1, 0, 2, 2, 2, 0])
    assert (match.claim, match.oeis) == ("f(n) == min_colless(n)", "f(n) == A296062(n - 1)")


def test_linear_relations():
    colless, cophenetic = sequence("min_colless"), sequence("min_cophenetic")
    assert "f(n) == 3*min_colless(n) + n^2" in claims(
        [3 * colless(n) + n * n for n in range(1, 21)]
    )
    (found,) = guess([5 * colless(n) - 7 * cophenetic(n) for n in range(1, 19)])[:1]
    right = sequence(found.claim.partition("==")[2])
    assert (found.kind, right(77)) == ("relation", 5 * colless(77) - 7 * cophenetic(77))


@pytest.mark.parametrize("index", ["corrected_colless", "b1", "width_over_height"])
def test_the_first_terms_of_a_candidate_are_those_of_its_sequence(index):
    for kind, model, _ in KINDS.values():
        asked = question(kind, vocabulary().index(index), model)
        assert [on_small_trees(asked, n) for n in (1, 2, 8)] == [asked(n) for n in (1, 2, 8)]


@pytest.mark.parametrize(
    ("source", "row"), [("n if n % 2 == 1 else -n // 2", None), ("n*(n + 1)/2 + k", "0..n")]
)
def test_the_claims_about_a_formula_can_be_pasted(source, row):
    found = guess(source, row=row, start=0)
    assert {"recurrence", "closed form"} <= {g.kind for g in found}
    for g in found:
        holds = sequence(f"1 if {g.claim} else 0", g.define)
        assert set(holds.terms(g.start, 200)) == {1}


def test_a_slow_sequence_is_guessed_from_the_terms_in_reach():
    assert "n*min_width(n) == 2*n" in claims("n*min_width(n)")


@pytest.mark.parametrize("along", ["2^k+101", "-101 + 2**(k + 1)", "10^10^(k + 1)"])
def test_terms_out_of_reach_are_refused(along):
    with pytest.raises(LimitError):
        guess("a", along=along)


def test_the_json_of_a_guess():
    (found,) = json.loads(treeblocks("guess", "min_sackin", "--along", "2^k+101", "--json").out)
    assert found["claim"] == "min_sackin(2^k+101) == k*2^k + 101*k + 202"
    assert (found["status"], found["kind"], found["start"]) == ("guessed", "closed form", 7)
