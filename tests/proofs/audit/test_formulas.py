"""What follows from a formula for all terms: proofs and b-files."""

from math import comb, factorial

import sympy

from proofs import audit
from tests.proofs.audit.entries import CATALAN, ONES, PASCAL, SQUARES, bfile, entry


def test_proofs_come_from_the_named_definition():
    name = "a(0) = 0; a(2n) = a(n), a(2n+1) = a(n) + 1."
    late = "Conjecture: a(n) = wt(n) + [n = 100]."
    lines = "Conjecture: a(n) = A000120(n).", late, "a(n) = wt(n) + [n = 2^70]."
    found = audit(entry(ONES, *lines, name=name))
    assert [x.verdict for x in found[:4]] == ["holds", "holds", "proved", "refuted"]
    assert found[2].definition.startswith("the name") and found[3].n == 100
    assert found[4].verdict != "proved"


def test_nothing_is_proved_from_itself_from_a_conjecture_or_from_mere_terms(tmp_path):
    (tmp_path / "A900002.seq").write_text(entry(SQUARES, number="A900002"))
    lines = "Conjecture: a(n) = n^2.", "a(n) = A900002(n).", "It seems that a(n) = n*n."
    assert {x.verdict for x in audit(entry(SQUARES, *lines), tmp_path)} == {"holds"}
    found = audit(entry(SQUARES, *lines, "a(n) = n^2 = n*n."), tmp_path)
    assert [x.verdict for x in found] == ["proved", "holds", "proved", "holds", "holds"]
    assert found[0].definition == "line 4"
    # A name that does not give the listed terms is no definition.
    found = audit(entry([*SQUARES, 0], "a(n) = n^2 for n < 9.", name="a(n) = n^2."))
    assert [x.verdict for x in found] == ["refuted", "holds"]


def test_a_b_file_from_two_formulas(tmp_path):
    lines = "a(n) = n.", "(n+1)a(n) - (4n-2)a(n-1) = 0.", "G.f. satisfies x*A(x)^2 - A(x) + 1 = 0."
    status, terms, err = bfile(tmp_path, entry(CATALAN, *lines))
    assert (status, terms) == (0, [(n, sympy.catalan(n)) for n in range(61)])
    assert "line 2" in err and "line 3" in err and "agrees for n = 0..60" in err


def test_a_b_file_of_a_triangle_and_from_an_offset(tmp_path):
    text = entry(PASCAL, "T(n,k) = T(n-1,k) + T(n-1,k-1).", keywords="tabl")
    rows = [comb(n, k) for n in range(11) for k in range(n + 1)]
    assert bfile(tmp_path, text)[1] == list(enumerate(rows[:61]))
    text = entry([factorial(n) for n in range(3, 12)], "a(n+1) = (n+1)a(n).", offset=3)
    assert bfile(tmp_path, text)[1] == [(n, factorial(n)) for n in range(3, 61)]


def test_no_b_file_that_may_be_wrong(tmp_path):
    guess = entry(SQUARES, "Conjecture: a(n) = n^2.")
    status, terms, err = bfile(tmp_path, guess)
    assert (status, terms, "--conjectures" in err) == (2, [], True)
    assert bfile(tmp_path, guess, "--to 60 --conjectures")[1][-1] == (60, 3600)
    rivals = entry(SQUARES, "a(n) = n^2.", "a(n) = n^2 + [n = 50].")
    status, terms, err = bfile(tmp_path, rivals)
    assert (status, terms, "differ at n = 50" in err) == (1, [], True)
    assert bfile(tmp_path, rivals, "--to 50 --line 1")[1][-1] == (50, 2500)
    for text in (
        entry(SQUARES, "a(n) = n^2 for n <= 30."),
        entry(SQUARES, "a(n) = n^2. This fails for large n."),
        entry(SQUARES, "a(2n) = 4a(n)."),
        entry(SQUARES, "a(n) = n^2.", keywords="fini"),
    ):
        assert bfile(tmp_path, text)[:2] == (2, [])
