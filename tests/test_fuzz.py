"""A seeded sample of the fuzzer's cases, and that its checks can fail."""

from random import Random

import pytest

from combinatorics.counting.tallies import validity
from combinatorics.language import FUNCTIONS
from fuzz import checks
from fuzz.random_claims import THEOREMS, RandomClaim, as_claim, with_parameters
from fuzz.random_entries import RandomEntry
from fuzz.random_formulas import RandomFormula
from proofs.conjectures.claim import Claim
from proofs.core.argument import Argument


def sample(kind, numbers):
    cases = (checks.case_of(2025, number) for number in numbers)
    return [checks.check(kind, case) for its_kind, case in cases if its_kind == kind]


@pytest.mark.parametrize("cases", [100, pytest.param(400, marks=pytest.mark.heavy)])
def test_the_evaluators_agree_on_a_sample(cases):
    outcomes = sample("formula", range(cases))
    assert outcomes.count("compared") > len(outcomes) // 2


def test_no_search_passes_over_a_failure_in_a_sample():
    assert "searched" in sample("search", range(80))


@pytest.mark.parametrize("cases", [40, pytest.param(120, marks=pytest.mark.heavy)])
def test_no_entry_of_a_sample_is_misread(cases):
    assert {x.partition(": ")[2] for x in sample("entry", range(cases))} == {"b-file", "refused"}


def test_a_misread_entry_is_noticed():
    text = "%S 0,1,2,3,4,5\n%N Some numbers.\n%F a(n) = n.\n%F a(n) = 0.\n%O 0"
    with pytest.raises(checks.Fault, match="at n = 6"):
        checks.check_entry(RandomEntry(text, [0, 1, 2, 3, 4, 5, 0], set(), "an end"))
    with pytest.raises(checks.Fault, match="line 2 is refuted"):
        checks.check_entry(RandomEntry(text, [0, 1], {(2, "refuted")}, "an end"))


def test_no_false_claim_of_a_small_sample_is_proved():
    assert len(sample("provers", range(24))) == 6


@pytest.mark.slow
def test_no_false_claim_of_a_larger_sample_is_proved():
    assert {"proved", "refuted"} <= set(sample("provers", range(24, 450)))


@pytest.mark.slow
@pytest.mark.parametrize("kind", THEOREMS)
def test_the_theorems_are_true_before_they_are_spoilt(kind):
    for theorem in THEOREMS[kind]:
        case = as_claim(with_parameters(theorem, Random(kind)))
        claim = Claim(case.text, case.define)
        assert checks.first_plain_failure(claim, list(range(case.start, case.start + 8))) is None


def test_a_wrong_value_is_noticed(monkeypatch):
    monkeypatch.setattr(FUNCTIONS["isqrt"], "call", lambda n: n // 2)
    with pytest.raises(checks.Fault, match="at n = 1"):
        checks.check_formula(RandomFormula("(isqrt(n))", ()))


def test_a_hidden_pole_is_noticed(monkeypatch):
    monkeypatch.setattr(validity, "_is_defined_here", lambda *args: True)
    with pytest.raises(checks.Fault, match="plainly a whole number from 1"):
        checks.check_formula(
            RandomFormula("(max(floor_log2(5*colless(T)) for T in shapes(8*n)))", ())
        )


@pytest.mark.parametrize("text", ["n < 1000", "0/(n - 1000) == 0", "cherries(T) < 4"])
def test_a_false_proof_is_noticed(text, monkeypatch):
    monkeypatch.setattr(checks, "settle", lambda claim, start: Argument(("by fiat",), ()))
    with pytest.raises(checks.Fault, match="it is proved, but"):
        checks.check_provers(RandomClaim(text, (), 1, (1000,)))
