"""`audit` and `bfile ENTRY` drop no text and guess nothing in silence."""

import csv
from math import comb

import pytest

from proofs import audit
from tests.proofs.audit.entries import (
    CATALAN,
    FIBONACCI,
    ONES,
    PASCAL,
    SQUARES,
    bfile,
    entry,
    verdicts,
)
from tests.support import ROOT, shared, treeblocks

MISREAD = ROOT / "tests/data/misread"
EXPECTED = list(csv.DictReader((MISREAD / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))
STEP = "Conjecture: a(n) = a(n-1) + 2n - 1."


def proved(*args, **kwargs):
    return {x.line for x in audit(entry(*args, **kwargs)) if x.verdict == "proved"}


@pytest.mark.sampled(5)
@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_made_up_entries(row):
    found = {f"{x.line}:{x.verdict}" for x in audit(MISREAD / row["file"])}
    assert found and found.isdisjoint(row["never"].split())
    if allowed := row["bfile"] and row["bfile"].split(" or "):
        status, out, _ = treeblocks("bfile --to 100", MISREAD / row["file"])
        outcomes = ["refuse"] if status else [line.replace(" ", "=") for line in out.splitlines()]
        assert set(allowed) & set(outcomes)


@pytest.mark.parametrize(
    "line",
    [
        "a(n) = n^2 [Knuth].",
        "a(n) = n^2 (see Bee and Dee, 1990, p. 12, Eq. (3.1)). Cf. A000290.",
        "a(n) = n^2. - _A. Bee_, May 01 2020; simplified by N. O. Body, Jun 02 2021",
        "a(n) = n^2. This was proved by Ann Bee. For a proof see the Dee link.",
        "Bee's formula: a(n) = n^2 for all n.",
        "G.f.: x(1+x)/(1-x)^3. - _A. Bee_ in his 1992 dissertation",
        "a(n) = 2C(n,2) + n, where C(n,k) is the binomial coefficient.",
        "a(n) = a(n-1) + 2n - 1, with initial value a(0) = 0.",
        "a(n) = n^2; a(n) ~ n^2.",
    ],
)
def test_harmless_words_cast_no_doubt(line):
    assert "taken as the definition" in audit(entry(SQUARES, line), effort=0)[0].reason


@pytest.mark.parametrize(
    "lines",
    [
        ["a(n) = n^2 (capped)."],
        ["a(n) = n^2 [Eventually]."],
        ["a(n) = n^2 (see Bee for a counterexample)."],
        ["a(n) = n^2. From 2000 on it changes."],
        ["a(n) = n^2 - _A. Bee_, May 01 2020 [Bogus. - _C. Dee_, May 02 2020]"],
        ["a(n) = n^2 excluding Carmichael numbers."],
        ["a(n) = n^2 (Asymptotic)."],
        ["a(n) = n^2, where M = 1000."],
        ["A000578: a(n) = n^2."],
        ["Partial Sums: a(n) = n^2."],
        ["Upper bound: a(n) = n^2."],
        ["a(n) = n^2. - _A. Bee_, May 01 2020", "a(n) = n^2 is false for n = 100."],
        ["Mostly: a(n) = n^2."],
        ["a(n) = n^2 for n lucky."],
        ["a(n) = n^2.", "Terms are cut to three places."],
        ["a(n) = n^2. - _A. Bee_, May 01 2020", "a(0) = 0.", "Bee's formula fails at 41."],
        ["From _A. Bee_, May 01 2020, for tiny n: (Start)", "a(n) = n^2. (End)"],
        ["From _A. Bee_, May 01 2020: (Start)", "a(n) = b(n).", "b(n) = n^2 (or so). (End)"],
    ],
)
def test_other_words_do(lines, tmp_path):
    assert not proved(SQUARES, *lines, "a(n) >= 0. - _E. Eff_, May 03 2020") - {len(lines) + 1}
    assert not proved(SQUARES, *lines, STEP)
    assert "r" not in verdicts([*SQUARES, 0], *lines)
    status, terms, err = bfile(tmp_path, entry(SQUARES, *lines))
    assert (status, terms, "were not understood" in err) == (2, [], True)


def test_words_in_the_name_cast_doubt_too():
    assert proved(SQUARES, STEP, name="Number of cells: a(n) = n^2.") == {1}
    assert not proved(SQUARES, STEP, name="Last three digits: a(n) = n^2.")
    assert not proved(SQUARES, STEP, name="a(n) = n^2, written backwards from the 50th on.")


def test_a_formula_in_doubt_needs_backing(tmp_path):
    one, other = "a(n) = n^2 (by folklore).", "a(n) = a(n-1) + 2n - 1 (as one sees)."
    for lines, options in (([one], "--line 1"), ([one, other], "")):
        status, terms, err = bfile(tmp_path, entry(SQUARES, *lines), f"--to 60 {options}")
        assert (status, terms[-1]) == (0, (60, 3600))
        assert 'warning: the words "(' in err
    assert bfile(tmp_path, entry(SQUARES, one, "a(n) = n*n (by folklore)."))[0] == 2


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "lines",
    [
        ["a(n) = n^2; a(50) = 0."],
        ["a(n) = n^2.", "a(n) = 0 if 47 divides n."],
        ["a(n) = n^2, and a(n) = 0 for n > 55."],
        ["a(n) = n^2, a(A900002(n)) = 0."],
        ["a(n) = n^2, a(n) >= 0 for n < 40."],
        ["a(n) = a(n-1) + 2n - 1 mod 1000."],
        ["a(n) == n^2 mod 1000."],
        ["a(n) = n^2 for n >= 0 with floor(n/50) = 0."],
        ["a(n) = n^2, where floor(n/50) = 0."],
        ["For n < 50:", "a(n) = n^2.", "a(n) = n*n. - _A. Bee_, May 01 2020"],
        ["For n < 50:", "a(n) = n^2."],
        ["If n is not divisible by 31, then a(n) > 0 and a(n) = a(n-1) + 2n - 1."],
        ["a(n) = n^2; for n >= 50, a(n) = A900002(n)."],
    ],
)
def test_an_exception_past_the_listed_terms_is_not_passed_over(lines, tmp_path):
    status, terms, _ = bfile(tmp_path, entry(SQUARES, *lines))
    assert status and not terms
    assert len(lines) + 1 not in proved(SQUARES, *lines, STEP)


def test_an_exception_past_the_b_file_does_not_stop_it(tmp_path):
    text = entry(SQUARES, "a(n) = n^2; a(10^9) = 0.")
    assert bfile(tmp_path, text)[1][-1] == (60, 3600)
    assert not proved(SQUARES, "a(n) = n^2; a(10^9) = 0.", STEP)


def test_a_statement_is_shown_as_written_and_as_read(tmp_path):
    line = "For n > 1, a(n) = 4*a(n/2) if 4 divides n^2 (n < 9^9)"
    (path := tmp_path / "A900001.seq").write_text(
        entry(SQUARES, f"{line}. - _A. Bee_, May 01 2020")
    )
    shown = treeblocks("audit", path).out.splitlines()
    assert shown[:2] == [
        f"A900001 line 1: {line}",
        "  read as: a(n) == 4*a(n/2) for n > 1 and n^2 % 4 == 0 and n < 9^9",
    ]


def test_a_proof_names_its_range():
    _, finding = audit(entry(SQUARES, "a(n) = n^2.", "a(n) <= 4 for n < 3."))
    assert finding.verdict == "proved" and finding.reason.endswith("n >= 0 with n < 3")


def test_a_late_failure_never_shows_as_holds():
    lines = "Conjecture: a(2^k) < 10^8.", "Conjecture: a(n) < 10^7, a(n) > 0 for n > 0."
    found = audit(entry(SQUARES, "a(n) = n^2.", *lines, "a(n) < 10^8."))
    assert [x.verdict for x in found] == ["holds", "refuted", "refuted", "proved", "skipped"]
    assert (found[1].at, found[2].n) == ({"k": 14}, 3163)
    assert "n = 10000" in found[4].reason and "not line 4" in found[3].assumes[0]


@pytest.mark.parametrize(
    "lines",
    [
        ["a(n) = n^2.", "This is a conjecture.", STEP],
        [STEP, "Equivalently, a(n) = n^2."],
        ["Conjectures: a(n) = n^2.", "G.f.: x(1+x)/(1-x)^3. - _A. Bee_, May 01 2020"],
        ["Conjectures:", "a(n) = n^2. - _A. Bee_, May 01 2020", "a(n) = n*n. - _A. Bee_"],
        ["From _A. Bee_, May 01 2020: (Start)", STEP, "a(n) = n^2. (End)"],
        ["Open problem: a(n) = n^2.", STEP],
    ],
)
def test_the_mark_of_a_conjecture_reaches_other_lines(lines):
    assert not proved(SQUARES, *lines)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    ("terms", "lines", "keywords"),
    [
        (SQUARES, ["a(n) = n*sigma(n) - n for n > 1 and tau(n) = 2."], "nonn"),
        (SQUARES, ["a(n) = n*sigma(n) - n at prime numbers."], "nonn"),
        ([5, 7, *SQUARES[2:]], ["For n > 1:", "a(n) = n^2.", "a(n) = n*n."], "nonn"),
        ([5, 7, *SQUARES[2:]], ["Let n > 1.", "a(n) = n^2.", "a(n) = n*n."], "nonn"),
        ([5, 7, *SQUARES[2:]], ["For n > 1, a(n) = n^2.", "Equivalently, a(n) = n*n."], "nonn"),
        (FIBONACCI, ["a(n)^2 - a(n+1)*a(n-1) = +-1."], "nonn"),
        (FIBONACCI, ["G.f. of A000984: 1/sqrt(1-4x)."], "nonn"),
        ([n * (n % 5 > 0) for n in range(30)], ["a(n) = n, but a(5n) = 0."], "nonn"),
        (PASCAL, ["T(n,k) = t(n-k,k), where t(n,k) = binomial(n+k,k)."], "tabl"),
        (PASCAL, ["T(n,n) = 1; thereafter T(n,k) = C(n,k) - [k = n]."], "tabl"),
        (PASCAL, ["T(n,k) = C(n,k).", "Square array: T(n,k) = binomial(n+k,k)."], "tabl"),
    ],
)
def test_what_its_author_meant_rightly_is_not_refuted(terms, lines, keywords):
    assert "r" not in verdicts(terms, *lines, keywords=keywords)


def test_a_stated_exception_is_no_typo(tmp_path):
    text = entry(range(30), "a(n) = n.", "a(n) = 0 if 100 divides n.")
    (tmp_path / "A900001.seq").write_text(text)
    lines = (f"{n} {n * (n % 100 > 0)}\n" for n in range(250))
    (tmp_path / "b900001.txt").write_text("".join(lines))
    assert [(x.line, x.verdict) for x in audit(tmp_path)] == [(1, "refuted"), (2, "holds")]


@pytest.mark.heavy
def test_a_typo_in_a_b_file_is_reported_once(tmp_path):
    text = entry(FIBONACCI, "a(n) = a(n-1) + a(n-2).", "G.f.: x/(1-x-x^2).", "a(n) >= 0.")
    terms = FIBONACCI.copy()
    while len(terms) < 90:
        terms.append(terms[-1] + terms[-2])
    lines = (f"{n} {x + 100 * (n == 70)}\n" for n, x in enumerate(terms))
    (tmp_path / "b900001.txt").write_text("".join(lines))
    status, written, err = bfile(tmp_path, text)
    assert (status, written, err.count("typo at n = 70")) == (1, [], 1)
    refuted = [x for x in audit(tmp_path, effort=0) if x.verdict == "refuted"]
    assert [(x.text, x.n, x.right) for x in refuted] == [("the b-file", 70, terms[70])]
    assert bfile(tmp_path, text, "--to 89 --line 1")[1] == list(enumerate(terms))


def test_a_refusal_says_why_formula_by_formula(tmp_path):
    lines = "a(n) = n.", "a(2n) = 4a(n).", "a(n) >= n.", "a(n) = A900002(n).", STEP
    err = bfile(tmp_path, entry(SQUARES, *lines))[2].splitlines()
    words = "refuted: at n = 2", "only some of", "no rule", "--oeis", "--conjectures"
    assert [x in line for x, line in zip(words, err[2::2], strict=True)] == [True] * 5


def thirds(n):
    return [comb(n - 2 * k, k) for k in range(n // 3 + 1)]


def pascal(n):
    return [comb(n, k) for k in range(n + 1)]


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("row", "keywords", "name", "line"),
    [
        (thirds, "tabf", "Triangle read by rows.", "T(n,m) = binomial(n-2m, m)*[3m <= n]."),
        (thirds, "tabf", "Triangle read by rows.", "G.f.: 1/(1 - z - t*z^3)."),
        (pascal, "tabl", "Triangle read by rows.", "G.f. G = G(t,z) satisfies G = 1 + z(1+t)G."),
        (pascal, "tabl", "Triangle.", "G.f.: 1 + G, where G = G(t,z) satisfies G = z(1+t)(1+G)."),
        (pascal, "tabl", "Triangle.", "G.f.: zG + 1, where G=G(t,z) satisfies G - zG - tzG = 1+t."),
        (pascal, "tabl", "Triangle read by rows.", "E.g.f.: exp(x*(1+y))."),
        (
            pascal,
            "tabl",
            "Triangle T(n,k) = T(n-1,k) + T(n-1,k-1) for 0 < k < n, read by rows.",
            "T(n,0) = T(n,n) = 1.",
        ),
        (
            lambda d: [(d - k + 1) ** k for k in range(d + 1)],
            "tabl",
            "Square array read by antidiagonals.",
            "A(n,k) = (n+1)^k.",
        ),
    ],
)
def test_a_triangle_gets_its_b_file(row, keywords, name, line, tmp_path):
    terms = [term for n in range(40) for term in row(n)]
    text = entry(terms[:40], line, name=name, keywords=keywords)
    assert bfile(tmp_path, text, "--to 120")[1] == list(enumerate(terms[:121]))


def test_a_row_polynomial_is_no_generating_function():
    assert verdicts(PASCAL, "Sum_{k=0..n} T(n,k)*x^k = x^n.", keywords="tabl") == "s"


def test_a_remark_in_a_list_stays_there():
    lines = "a(n) = n^2.", "From _A. Bee_, May 01 2020: (Start)", "Small trees abound. (End)"
    assert proved(SQUARES, *lines, STEP) == {4}


def test_a_column_is_no_list_of_first_values(tmp_path):
    assert bfile(tmp_path, entry(PASCAL, "T(n,k) = C(n,k) for k > 0.", keywords="tabl"))[0] == 2


@pytest.mark.slow
def test_most_of_the_further_entries_get_a_b_file():
    paths = sorted(shared("oeis/more-entries").glob("*.seq"))
    assert sum(treeblocks("bfile --to 80", path).status == 0 for path in paths) >= 9


@pytest.mark.sampled(4)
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
