"""What stands around the provers: the trial of a proof, the budget, the variable k, and faults."""

import json
import math
import os
from itertools import repeat

import pytest

from combinatorics import InputError
from combinatorics.runtime import budget, isolation
from proofs import conjecture
from proofs.conjectures.claim import Claim
from proofs.conjectures.confirm import first_cases
from proofs.conjectures.probing import probes
from proofs.core.argument import Argument
from proofs.provers.shared import plain_tables
from proofs.provers.two_regular import near_powers
from tests.support import treeblocks


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr(isolation, "can_travel", lambda *things: False)


def test_a_refutation_has_its_tree_though_the_normal_form_has_none():
    found = conjecture("(sackin(T) > 0 if n < 15 else n < 77)", start=20).counterexample
    assert (found.n, [tree.leaves for tree in found.trees]) == (77, [77])


@pytest.mark.parametrize("claim", ["sackin(T) != 16", "n*n < 30", "1/(n - 5) < 2"])
def test_a_wrong_proof_is_caught_by_the_plain_evaluator(claim):
    with pytest.raises(AssertionError, match="a proof was found"):
        list(first_cases(Claim(claim), 1))


def test_a_fault_of_ours_is_no_verdict(in_this_process, monkeypatch):
    """The fast evaluator and a prover agree on something false."""
    monkeypatch.setattr(Claim, "holds", lambda *args: True)
    monkeypatch.setattr("proofs.provers.portfolio.settle", lambda *args: Argument(("magic",), ()))
    status, out, err = treeblocks("conjecture 'n < 3'")
    assert (status, out) == (70, "")
    assert "a fault in treeblocks" in err and "Traceback" not in err


def test_a_proof_that_the_plain_evaluator_cannot_try_says_so():
    assert conjecture("max_cophenetic(n) > n^2", start=20).trusted is None
    assert "cannot reach" in conjecture("max_cophenetic(n) > n^2", start=10**40).trusted


def test_wrong_splits_give_no_polynomial(monkeypatch):
    monkeypatch.setattr(near_powers, "_offsets", lambda index, r: {0})
    near_powers._polynomial.cache_clear()
    with pytest.raises(AssertionError, match="wrong value"):
        near_powers.derive("count_min_sackin", 3)
    near_powers._polynomial.cache_clear()


def test_a_recurrence_without_end_is_bad_input():
    status, _, err = treeblocks("conjecture 'n < 100 or f(n) == 1' --define 'f(n) = f(n)'")
    assert status == 2 and "does not end" in err


def test_an_index_may_have_the_name_of_a_label_for_the_solver():
    assert conjecture("use(T) + cherries(T) <= n", define="use(T) = height(T)").verdict == "proved"


@pytest.mark.parametrize(
    ("claim", "row", "place"),
    [
        ("binomial(n, k) < 100", "0..n", (9, 4)),
        ("binomial(n, k) < 100 for n > 10, 0 <= k <= n", None, (11, 3)),
        ("height(T) != 2*k + 3 for 1 <= k < n", None, (6, 1)),
        ("n*k < 500 for k >= 1", None, (15, 34)),
        ("2^k < 1000 for k >= 3", None, (10, 10)),
    ],
)
def test_a_counterexample_reports_k(claim, row, place):
    found = conjecture(claim, row=row).counterexample
    assert (found.n, found.k) == place


def test_ranges_after_a_claim():
    assert conjecture("n^2 > 50 for n > 7").start == 8
    assert conjecture("n^2 > 50, n >= 3").counterexample.n == 3
    assert treeblocks("conjecture 'min_colless(2^k) == 0 for k >= 0'").out.startswith(
        "proved for all k >= 0"
    )
    for claim, row in (
        ("k < n", None),
        ("n > 0", "0..n"),
        ("k <= n", "0-n"),
        ("2^n >= 1 for n >= -3", None),
    ):
        with pytest.raises(InputError):
            conjecture(claim, row=row)


def test_the_papers_letters_are_named_unless_they_are_the_users():
    assert "the paper's" in treeblocks("conjecture 'a(n) == n'").err
    assert treeblocks("conjecture 'a(n) == n' --define 'a(n) = n'").err == ""


def test_a_claim_that_only_holds_says_where_the_proof_stopped():
    result = conjecture("f(n) != 0", to=5, define="f(n) = 1 if n < 2 else f(n - 1)^2 - n*f(n - 2)")
    assert result.verdict == "holds" and "The nearest attempt" in result.explain()


def test_both_cores_reach_the_verdicts_of_one(two_cores):
    assert conjecture("height(T) + cherries(T) <= n", to=12).verdict == "proved"
    assert conjecture("height(T) < 21").counterexample.n == 22
    assert conjecture("popcount(n) < 40", to=100).beyond.n == 2**40 - 1


def test_a_timeout_gives_what_is_known():
    """No machine sweeps the 10^10 shapes with 32 leaves in three seconds."""
    claim = "furnas(T)*b1(T) != 1/1009"
    status, out, err = treeblocks(f"conjecture '{claim}' --to 32 --timeout 3 --json")
    if status == 2:  # on a machine so busy that not even n = 1 was done
        assert "--timeout" in err
    else:
        assert json.loads(out)["timed_out"] and json.loads(out)["checked_to"] < 32
    for flag in ("--timeout 0", "--timeout soon", "--effort -1", "--effort nan"):
        assert treeblocks(f"conjecture 'n > 0' {flag}").status == 2


def one_huge_operation():
    from flint import fmpz

    yield "begun"
    yield fmpz(2**521 - 1).__mul__(2**607 - 1).__mul__(2**1279 - 1).factor()


@pytest.mark.skipif(os.name != "posix", reason="there is no timer of CPU time")
def test_a_budget_stops_one_huge_operation_and_keeps_what_came_before():
    found = []
    with pytest.raises(budget.OutOfTime), isolation.Job(one_huge_operation, seconds=0.5) as job:
        found.extend(job)
    assert found == ["begun"]


def test_a_job_raises_the_errors_of_its_task_and_charges_its_time():
    with pytest.raises(ZeroDivisionError):
        isolation.within(5, divmod, 1, 0)
    with budget.limited(50):
        before = budget.cpu_left()
        assert isolation.within(math.inf, plain_tables.shapes, 300) == plain_tables.shapes(300)
        assert budget.cpu_left() < before
    with isolation.Job(repeat, 1) as endless:
        assert next(iter(endless)) == 1
    assert endless.is_over


def test_a_failure_is_the_least_only_if_all_before_it_was_tried():
    assert not conjecture("k < 100 and n < 5 for k >= 0", effort=0).counterexample.least
    *_, found = probes(Claim("popcount(n) < 15 + 0/(n - 20000)"), 10001)
    assert (found.n, found.least) == (2**15 - 1, False)


def test_the_range_of_k_is_read_only_where_the_earlier_premises_hold():
    assert conjecture("k <= 100 for n != 3, 0 <= k <= 10/(n - 3)", to=9, effort=0).checked_to == 9


def test_a_predicate_is_checked_in_its_range_alone():
    result = conjecture(lambda n: n < 50, to=20)
    assert (result.verdict, result.checked_to, result.beyond) == ("holds", 20, None)
