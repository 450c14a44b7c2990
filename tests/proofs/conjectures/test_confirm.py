"""The confirmation of counterexamples, and the probing of large n."""

import pytest

from combinatorics.exact import logarithms
from combinatorics.language import FUNCTIONS
from proofs import conjecture
from proofs.conjectures.claim import Claim
from proofs.conjectures.confirm import confirmations
from proofs.conjectures.probing import probes
from proofs.core.goal import Refutation
from sequences import sequence


def confirmed(claim, n, trees):
    return list(confirmations(claim, Refutation(n, True, "a test", trees), by_proof=True))[-1]


def probe(claim, first, **more):
    return [None, *probes(claim, first, **more)][-1]


def test_logarithms_with_a_repeated_large_prime():
    found = conjecture("floor(log2(65537^3*65539)) < 40").counterexample
    assert list(found.values.values()) == [(65537**3 * 65539).bit_length() - 1]
    claim = "log2(n^3*(n + 2)) == 3*log2(n) + log2(n + 2)"
    assert probe(Claim(claim), 65530, seconds=0.2) is None and Claim(claim).holds_at(65537)


def test_a_fault_in_the_arithmetic_of_the_search_is_not_confirmed(monkeypatch):
    monkeypatch.setattr(logarithms, "_log2", lambda m: logarithms.Log2({3: 1}))
    monkeypatch.setattr(FUNCTIONS["popcount"], "call", lambda n: 0)
    for text in ("log2(n^2) == 2*log2(n)", "popcount(n) > 0"):
        claim = Claim(text)
        assert not claim.holds_at(6)
        with pytest.raises(AssertionError, match="deny"):
            confirmed(claim, 6, ())


@pytest.mark.parametrize(
    ("formula", "n", "way"),
    [
        ("sum(colless(T) for T in ranked(n) if cherries(T) > 1)", 8, "the literal definitions"),
        (
            "variance(height(T) for T in labelled(n)) + count(T for T in ordered(n))",
            8,
            "the literal definitions",
        ),
        (
            "partitions_min_b1(n) + count_max_b2(n) + mean_shapes_b1(n) + f(400*n)",
            9,
            "the literal definitions",
        ),
        (
            "shapes(n) + A091894(n//3) + A000788(n//3) + caterpillar_deep(9*n)",
            30,
            "the literal definitions",
        ),
        ("count_min_colless(n) + max_stairs2(n) + min_s_shape(n)", 22, "optimum over all splits"),
        ("partitions_min_sackin(n) + count_min_sackin(n)", 44, "optimum over all splits"),
        (
            "variance_yule_stairs2(n) + mean(sackin(T) for T in ordered(n))",
            20,
            "moments over all splits",
        ),
        ("gfb_quartet(n) + echelon_b1(n)", 10**9, "the rules of the indices in plain arithmetic"),
        ("min_colless(n)", 10**9, "a special tree that is proved to be optimal"),
        (
            "mean_yule_height(n)",
            20,
            "a second evaluation only, being too large for the literal definitions",
        ),
    ],
)
def test_each_way_gives_the_value_of_the_library(formula, n, way):
    define = ["f(n) = 0 if n == 0 else f(n - 1) + n", "deep(T) = 0 if n == 1 else 1 + deep(L)"]
    found = confirmed(Claim(f"{formula} < -1", define), n, ())
    assert found.values[formula] == sequence(formula, define)(n)
    assert found.confirmed_by.endswith(way)


def test_what_no_evaluation_reaches_is_said_to_be_unconfirmed():
    found = confirmed(Claim("harmonic(n) < 30"), 10**14, ())
    assert found.confirmed_by == "its proof only, being too large to evaluate"


def test_probing():
    first = next(n for n in range(5000) if (n * n).bit_count() >= 18)
    assert probe(Claim("popcount(n^2) < 18"), 100)[:2] == (first, True)
    assert probe(Claim("isqrt(n) != 0 and n != 123456789012"), 100)[:2] == (123456789012, False)
    late = probe(Claim("popcount(n^2) < 60"), 100)
    assert (late.n**2).bit_count() >= 60 and not late.least
    assert probe(Claim("height(T) < 300"), 20).trees[0].height == 300
    assert probe(Claim("popcount(10^9 - n) < 31"), 1, seconds=0.3) is None
