"""`audit` and `bfile ENTRY`, on entries of our own writing, and on the shared ones."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import comb, factorial

import pytest
import sympy

from combinatorics import InputError
from proofs import audit
from proofs.audit.one_entry import findings_on
from sequences.oeis.records import read_record, record_in
from tests.support import shared, shared_table, treeblocks

SQUARES = [n * n for n in range(24)]
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(14)]
FIBONACCI = [int(sympy.fibonacci(n)) for n in range(22)]
ONES = [n.bit_count() for n in range(40)]
PASCAL = [comb(n, k) for n in range(8) for k in range(n + 1)]


def entry(terms, *formulas, name="Some numbers.", offset=0, keywords="nonn", number="A900001"):
    fields = [("S", ",".join(map(str, terms))), ("N", name), *(("F", x) for x in formulas)]
    fields += ("K", keywords), ("O", offset)
    return "".join(f"%{letter} {number} {text}\n" for letter, text in fields)


def verdicts(*args, **kwargs):
    """Without proofs: h for holds, r for refuted and s for skipped, statement by statement."""
    return "".join(x.verdict[0] for x in audit(entry(*args, **kwargs), effort=0))


@pytest.mark.parametrize(
    ("terms", "line", "expected"),
    [
        (SQUARES, "a(n) = n^2 = a(n-1) + 2n - 1 = n(n+1). - _A. Bee_, May 01 2020", "hhr"),
        (SQUARES, "a(2n) = 4a(n); a(2n+1) = 4a(n) + 4n + 1. G.f.: x(1+x)/(1-x)^3.", "hhh"),
        (
            SQUARES,
            "a(n) = n^2 [Bee, 1990, Eq. (3)]. - Ann Bee (bee(AT)example.org), Jun 2 2001",
            "h",
        ),
        (SQUARES, "n <= a(n) < 2^n for n > 4.", "hh"),
        (SQUARES, "a(n) == n (mod 2); a(n) = 0 iff n = 0.", "hh"),
        (SQUARES, "a(2^k + j) = 4^k + j(2^(k+1) + j), k >= 0, -2^k <= j < 2^k.", "h"),
        (SQUARES, "E.g.f.: (x + x^2)*exp(x).", "h"),
        (SQUARES, "Multiplicative with a(p^e) = p^(2e).", "h"),
        (SQUARES, "a(n) = 2b(n) - n, where b(0) = 0, b(n) = b(n-1) + n.", "h"),
        (SQUARES, "a(n) = A900001(n-1) + A005408(n-1) = A900002(n).", "hs"),
        (SQUARES, "a(0) = 0, a(1) = 2; thereafter a(n) = n^2.", "rh"),
        (CATALAN, "D-finite with recurrence (n+1)*a(n) +2*(-2*n+1)*a(n-1)=0.", "h"),
        (CATALAN, "G.f. A(x) satisfies A(x) = 1 + x*A(x)^2, with A(0) = 1.", "h"),
        (CATALAN, "G.f. satisfies A = 1 + zA^3.", "r"),
        (CATALAN, "G.f.: 1/(1 - x*C), where C = [1-sqrt(1-4x)]/(2x) is the Catalan function.", "h"),
        (CATALAN, "G.f.: 1/G(0), where G(k) = 1 - x/G(k+1); (continued fraction).", "h"),
        (CATALAN, "a(n) = a(0)*a(n-1) + a(1)*a(n-2) + ... + a(n-1)*a(0).", "h"),
        (CATALAN, "a(n) = hypergeom([1-n, -n], [2], 1).", "h"),
        (FIBONACCI, "a(n) = (phi^n - (1-phi)^n)/sqrt(5), where phi = (1+sqrt(5))/2.", "h"),
        (FIBONACCI, "a(n+1) = Sum_{k=0..n/2} C(n-k,k). a(2n) = F(n)*L(n).", "hh"),
        (ONES, "G.f.: 1/(1-x) * Sum_{k>=0} t/(1+t), where t = x^2^k.", "h"),
        (ONES, "a(n) = a(n/2) if n is even, a(n-1) + 1 otherwise.", "hh"),
        (ONES, "If b(n) = a(2n) then b(2n) = b(n). a^(2)(2n) = a(a(n)).", "hh"),
        (ONES, "a(n) = a([n/2]) + n mod 2.", "h"),
    ],
)
def test_what_is_read(terms, line, expected):
    assert verdicts(terms, line) == expected


@pytest.mark.parametrize(
    ("terms", "lines"),
    [
        (SQUARES, ["a(n) = 4 if n is a solution of Bee's equation."]),
        (SQUARES, ["If n is a Wieferich prime, a(n) = 1."]),
        (SQUARES, ["a(n) = n^2 + 1, except that 1 must be subtracted."]),
        (SQUARES, ["a(n) = (n-1)^2 (with offset 1)."]),
        (SQUARES, ["With a different offset: a(n) = (n+1)^2."]),
        (SQUARES, ["From _A. Bee_, Jan 01 2020: (Start)", "Put a 7 in front:", "a(n) = (n-1)^2."]),
        (SQUARES, ["Bisection: a(n) = 4n^2."]),
        (SQUARES, ["a(n) ~ n^2 + 1.", "a(n) = n^2 + O(n).", "a(n) = 1.0001*n^2."]),
        (SQUARES, ["a(n) = c*n.", "a(f(n)) = n.", "a(n) = d(n).", "a(n) = S(n) + height(n)."]),
        (SQUARES, ["a(m*n) = a(m) + a(n).", "a(p) = 4."]),
        (SQUARES, ["a(n) = 1/2n(n+1).", "a(n) = n^2 for n > 1000.", "a(n) = a(n + 1000)."]),
        (SQUARES, ["a(n) = __import__('os').system('true').", "a(n) = 9^9^9^9 + n."]),
        (SQUARES, ["Dirichlet g.f.: zeta(s-2).", "G.f. for the partial sums: 1/(1-x)."]),
        (CATALAN, ["G.f.: (1 - sqrt(1 - 4x^2))/(2x^2)."]),
    ],
)
def test_what_is_only_partly_understood_is_skipped(terms, lines):
    assert set(verdicts(terms, *lines)) == {"s"}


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


def test_a_name_may_use_another_letter():
    name = "Bee's numbers: B(n) = B(n-1) + B(n-2) with B(0) = 0 and B(1) = 1."
    assert verdicts(FIBONACCI, "a(n)!= n! for n > 2.", name=name) == "hh"


def test_blocks_and_conjectures():
    lines = [
        "Conjectures from _A. Bee_, May 01 2020: (Start)",
        "a(n) = n^2.",
        "a(n) = 3a(n-1) - 3a(n-2) +",
        "a(n-3). (End)",
        "G.f. A(x) satisfies:",
        "(1) A(x) = x(1+x)/(1-x)^3.",
        "(2) A(x) = x*A(x) + x. - _A. Bee_, May 02 2020",
        "a(n) >= n (conjectured).",
    ]
    found = [(x.line, x.verdict, x.conjecture) for x in audit(entry(SQUARES, *lines), effort=0)]
    expected = [(2, "holds", True), (3, "holds", True), (6, "holds", False), (7, "refuted", False)]
    assert found == [*expected, (8, "holds", True)]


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


def test_proofs_come_from_the_named_definition():
    name = "a(0) = 0; a(2n) = a(n), a(2n+1) = a(n) + 1."
    late = "Conjecture: a(n) = wt(n) + [n = 100]."
    lines = "Conjecture: a(n) = A000120(n).", late, "a(n) = wt(n) + [n = 2^70]."
    found = audit(entry(ONES, *lines, name=name))
    assert [x.verdict for x in found[:4]] == ["holds", "holds", "proved", "refuted"]
    assert found[2].definition.startswith("the name") and found[3].n == 100
    assert found[4].verdict != "proved"


def test_two_lines_may_mean_different_things_by_one_letter():
    lines = (
        f"a(n) = b(n) + {c}, where b(n) = n^2 - {c}{more}."
        for c, more in ((1, ""), (2, ""), (1, " + [n = 2^70]"))
    )
    first, second, third = audit(entry(SQUARES, *lines))
    assert (first.verdict, second.verdict) == ("holds", "proved") and third.verdict != "proved"


def test_a_line_does_not_change_what_a_built_in_name_means_in_another():
    own = "a(n) = n^2 + sign(n), where sign(n) = [n = 2^70]."
    for lines in ((own, "a(n) = n^2 + sign(n - 2^70)^2 - 1."), (own, "a(n) = n^2.")):
        assert "proved" not in {x.verdict for x in audit(entry(SQUARES, *lines), effort=0.5)}
    lines = "a(n) = n^2 + sign(n+1) - 1.", "a(n) = n^2 + sign(n+1), where sign(n) = [n = 2^70]."
    assert "proved" not in {x.verdict for x in audit(entry(SQUARES, *lines), effort=0.5)}


def test_a_single_value_excuses_no_other():
    assert verdicts(SQUARES, "a(9) = 81.", "a(n) = n^2 + [n = 3].") == "hr"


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


def test_the_forms_of_an_entry():
    data = ", ".join(map(str, SQUARES))
    fields = {"number": 900001, "data": data, "name": "Squares.", "offset": "0,3"}
    as_json = json.dumps([fields | {"formula": ["a(n) = n^2.", "a(n) = n."], "keyword": "nonn"}])
    page = (
        f"A900001\nSquares.\n{data}\n(list; graph; refs)\nOFFSET\n0,3\nCOMMENTS\na(n) = 5.\n"
        "FORMULA\na(n) = n^2.\na(n) = n.\nEXAMPLE\na(2) = 5.\nKEYWORD\nnonn\n"
    )
    expected = record_in(entry(SQUARES, "a(n) = n^2.", "a(n) = n.", name="Squares."), "-")
    assert record_in(as_json, "-") == record_in(page, "-") == expected
    with pytest.raises(InputError, match="is a b-file"):
        audit("0 0\n1 1\n2 4\n")


def test_the_b_file_is_compared_too(tmp_path):
    (tmp_path / "A900001.seq").write_text(entry(SQUARES, "a(n) = n^2.", "a(n) = n^2 + [n = 50]."))
    (tmp_path / "b900001.txt").write_text("".join(f"{n} {n * n}\n" for n in range(400)))
    right, wrong = audit(tmp_path, effort=0)
    assert (right.compared, wrong.verdict, wrong.n) == (400, "refuted", 50)


def test_a_folder_survives_its_bad_entries(tmp_path):
    (tmp_path / "A900001.seq").write_bytes(b"%S 1,2,\x00\xff")
    (tmp_path / "A900002.seq").write_text(entry(SQUARES, "a(n) = " + "(" * 9000, number="A900002"))
    (tmp_path / "A900003.seq").write_text(entry(SQUARES, "a(n) = n\x1b[2J.", number="A900003"))
    (tmp_path / "A900004.seq").write_text(entry(SQUARES, "a(n) = n^2.", number="A900004"))
    status, out, _ = treeblocks("audit --json --effort 0", tmp_path)
    found = json.loads(out)
    assert (status, [x["verdict"] for x in found]) == (0, ["skipped"] * 3 + ["holds"])
    assert {"entry", "line", "text", "verdict", "reason"} <= found[3].keys()
    assert "\x1b" not in treeblocks("audit --effort 0", tmp_path).out
    assert treeblocks("audit", tmp_path / "A900001.seq").status == 2
    assert treeblocks("audit", tmp_path / "A900009.seq").status == 2
    assert {x.verdict for x in audit(tmp_path, timeout=1e-9)} == {"skipped"}


@pytest.mark.slow
def test_workers_and_slow_formulas(tmp_path):
    slow = "a(n) = Sum_{i=1..900} Sum_{j=1..900} (i^j + j^i) mod (n + 7)."
    for i in range(1, 4):
        lines = "a(n) = n^2.", slow if i == 1 else "a(n) = n."
        (tmp_path / f"A90000{i}.seq").write_text(entry(SQUARES, *lines, number=f"A90000{i}"))
    status, out, _ = treeblocks("audit --json --jobs 2", tmp_path)
    expected = ["holds", "skipped", "holds", "refuted", "holds", "refuted"]
    assert (status, [x["verdict"] for x in json.loads(out)]) == (1, expected)
    with ThreadPoolExecutor(2) as executor:
        assert [x.verdict for x in audit(tmp_path, executor=executor)] == expected


def bfile(tmp_path, text, options="--to 60"):
    (path := tmp_path / "A900001.seq").write_text(text)
    status, out, err = treeblocks(f"bfile {path} {options}")
    return status, [tuple(map(int, line.split())) for line in out.splitlines()], err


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


@pytest.mark.slow
def test_the_shared_entries():
    """Most lines get a verdict, and none is refuted that the table does not know to fail."""
    found = audit(shared("oeis/entries"), effort=0)
    table = {(x["entry"], int(x["line"])): x for x in shared_table("oeis/entries/LINES.tsv")}
    kinds = ("recurrence", "closed", "gf", "inequality")
    counted = {key for key, x in table.items() if x["kind"] in kinds and not x["needs"]}
    judged = {(x.entry, x.line) for x in found if x.verdict != "skipped"}
    assert len(counted & judged) >= 0.8 * len(counted)
    refuted = {(x.entry, x.line) for x in found if x.verdict == "refuted" and x.line}
    assert all(table[key]["fails"] for key in refuted)
    for name in {x.entry for x in found if "taken as the definition" in x.reason}:
        record = read_record(shared(f"oeis/entries/{name}.seq"))
        *terms, last = record.terms
        changed = findings_on(replace(record, terms=(*terms, last + 1)), None, 0)
        was = sum(x.entry == name and x.verdict == "refuted" for x in found)
        noticed = [x for x in changed if x.verdict == "refuted" or "as it was read" in x.reason]
        assert len(noticed) > was, name
