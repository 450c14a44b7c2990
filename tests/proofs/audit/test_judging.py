"""One statement against the listed terms."""

from math import comb

import pytest

from proofs import audit
from tests.proofs.audit.entries import CATALAN, FIBONACCI, PASCAL, SQUARES, entry, verdicts


@pytest.mark.parametrize(
    ("terms", "lines"),
    [
        ([(n + 1) % 2 for n in range(20)], ["a(n) = n + 1 mod 2."]),
        ([comb(n + 2, 2) for n in range(20)], ["a(n) = Sum_{k=0..n} k + 1."]),
        (FIBONACCI[1:], ["a(n) = Sum_{k=0..n+1} binomial(n-k, k)."]),
        ([5, *SQUARES[1:]], ["a(0) = 5, a(n) = n^2.", "a(n) = n^2 and a(n) >= n, for n > 0."]),
        ([5, *SQUARES[1:]], ["For n > 0:", "a(n) = n^2."]),
        ([0, 1, *[n.bit_length() for n in range(2, 20)]], ["a(2n) = a(n) + 1."]),
        ([0, *CATALAN], ["a(n) = Sum_{k=1..n-1} a(k)a(n-k)."]),
    ],
)
def test_an_authors_other_conventions_raise_no_alarm(terms, lines):
    assert set(verdicts(terms, *lines)) == {"h"}


def test_a_refutation_helps():
    lines = "a(n) = (n+1)^2.", "a(n) = n^2 + [n < 2].", "a(n) = n^2 + [n = 20].", "G.f.: 1/(1-x)."
    shifted, late, once, series = audit(entry(SQUARES, *lines), effort=0)
    assert (shifted.n, shifted.left, shifted.right, shifted.shift) == (0, 0, 1, 1)
    assert (late.n, late.holds_from, late.shift) == (0, 2, None)
    assert (once.n, once.left, once.right, once.holds_from) == (20, 400, 401, None)
    assert (series.line, series.n, series.left, series.right) == (4, 0, 0, 1)
    assert "a(n + 1) for a(n)" in shifted.reason and "from n = 2" in late.reason


@pytest.mark.sampled(3)
@pytest.mark.parametrize("place", [0, 6, len(CATALAN) - 1])
def test_one_changed_term_is_noticed(place):
    terms = [term + (i == place) for i, term in enumerate(CATALAN)]
    lines = (
        "G.f. satisfies A(x) = 1 + x*A(x)^2.",
        "(n+1)a(n) = (4n-2)a(n-1).",
        "a(n) = C(2n,n)/(n+1).",
    )
    assert verdicts(terms, *lines) == "rrr"
    assert verdicts(terms, number="A000108") == ("r" if place else "s")


def test_a_title_may_mean_another_sequence_but_hides_no_slip():
    assert verdicts(SQUARES, name="Denominators of this: a(n) = 1/n^2.") == "s"
    assert verdicts([*SQUARES, 0], name="The squares: a(n) = n^2.") == "r"


def test_triangles():
    lines = "T(n,k) = T(n-1,k) + T(n-1,k-1).", "Sum_{k=0..n} T(n,k) = 2^n.", "T(n,1) = n + 1."
    assert verdicts(PASCAL, *lines, "G.f.: 1/(1-x-x*y).", keywords="tabl") == "hhrh"
    # Nothing says where k starts, so a lone failure may be our misreading.
    assert verdicts(PASCAL, "T(n,1) = 1.", offset=1, keywords="tabl") == "h"
    assert verdicts(PASCAL, "T(n,1) = 7.", offset=1, keywords="tabl") == "s"
    assert verdicts(PASCAL, "T(n,k) = C(n+k,k).", name="By antidiagonals.", keywords="tabl") == "h"
    halves = [comb(n - k, k) for n in range(10) for k in range(n // 2 + 1)]
    assert verdicts(halves, "T(n,k) = binomial(n-k,k).", keywords="tabf") == "h"
    assert verdicts([*halves[:-1], 0], "T(n,k) = binomial(n-k,k).", keywords="tabf") == "r"


def test_a_single_value_excuses_no_other():
    assert verdicts(SQUARES, "a(9) = 81.", "a(n) = n^2 + [n = 3].") == "hr"
