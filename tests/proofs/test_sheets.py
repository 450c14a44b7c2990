import json
import re
from fractions import Fraction
from functools import cache
from xml.etree import ElementTree

import pytest

from combinatorics import Index, InputError
from combinatorics.indices.table import ROWS
from combinatorics.language import formula, parse
from proofs import Fact, audit, conjecture, facts
from proofs.sheets.formula_lines import formula_lines
from proofs.sheets.layout import blocks
from proofs.sheets.oeis_notation import in_oeis_notation
from proofs.sheets.studied_index import StudiedIndex
from proofs.sheets.topics import lines_on
from sequences import sequence
from tests.support import ROOT, treeblocks

TOPICS = [
    *("min", "max", "min_trees", "max_trees", "count_min", "count_max"),
    *("mean_yule", "variance_yule", "mean_uniform", "variance_uniform", "balance", "relation"),
]
sheet_of = cache(facts)


def on(sheet, topic):
    return [fact for fact in sheet if fact.topic == topic]


def right_side(fact):
    return formula(fact.claim.partition(" == ")[2], "n")


def test_the_sheet_of_a_polynomial_toll():
    sheet = sheet_of("x=a^2 + b^2")
    assert list(dict.fromkeys(fact.topic for fact in sheet)) == TOPICS
    assert right_side(*on(sheet, "max"))(300) == sum(a * a + 1 for a in range(1, 300))
    # Of the two shapes with four leaves, the caterpillar has 17 and the other 12.
    for model, chance in (("yule", Fraction(2, 3)), ("uniform", Fraction(4, 5))):
        assert right_side(*on(sheet, f"mean_{model}"))(4) == 12 + 5 * chance
        assert right_side(*on(sheet, f"variance_{model}"))(4) == 25 * chance * (1 - chance)
    assert {(fact.verdict, fact.terms) for fact in sheet} == {("proved", ())}
    assert on(sheet, "min_trees")[0].claim == "iff(x(T) == min_x(n), T == mb(n))"
    assert on(sheet, "relation")[0].claim == "x(T) == quadratic_colless(T) + n^2 - n"


@pytest.mark.slow
def test_each_line_of_the_json_can_be_pasted():
    status, out, _ = treeblocks("facts", "x", "--define", "x=-(a + b)^3", "--format", "json")
    lines = json.loads(out)
    assert status == 0
    assert list(dict.fromkeys(line["topic"] for line in lines)) == TOPICS
    for line in lines:
        again = conjecture(line["claim"], start=line["start"], define=["x=-(a + b)^3"])
        wanted = "refuted" if line["topic"] == "relation" else "proved"
        assert again.verdict == line["verdict"] == wanted


@pytest.mark.slow
def test_without_a_formula_there_are_terms_and_failures():
    sheet = sheet_of("colless")
    (variance,) = on(sheet, "variance_uniform")
    assert (variance.verdict, variance.checked_to) == ("holds", len(variance.terms))
    assert variance.terms[:5] == ("0", "0", "0", "36/25", "166/49")
    assert conjecture(variance.claim, start=variance.start).verdict == "proved"  # those terms
    assert "A307689" in on(sheet, "count_min")[0].note
    failures = {x.claim: x.counterexample.n for x in on(sheet, "min_trees") if x.counterexample}
    assert failures == {
        "colless(caterpillar(n)) == min_colless(n)": 4,
        "colless(echelon(n)) == min_colless(n)": 5,
    }


@pytest.mark.heavy
def test_a_toll_in_python_is_checked_and_never_proved(monkeypatch):
    for name in ("_BY_SPLITS", "_MOMENTS"):
        monkeypatch.setattr(f"proofs.sheets.studied_index.{name}", 16)
    sheet = facts(Index(lambda a, b: int(b == 1 and a == 1), "pairs"))
    assert "proved" not in {fact.verdict for fact in sheet}
    assert on(sheet, "balance")[0].counterexample.n == 8
    assert on(sheet, "relation")[0].claim == "pairs(T) == cherries(T)"


def test_the_text_fits_a_screen_and_breaks_claims_only_at_spaces():
    sheet = sheet_of("x=a^2 + b^2")
    lines = str(sheet).splitlines()
    assert len(lines) <= 30
    assert max(map(len, lines)) <= 100
    assert all(fact.claim in " ".join(str(sheet).split()) for fact in sheet)


@pytest.mark.heavy
@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
def test_explain_adds_each_proof_and_counterexample(form):
    sheet = sheet_of("colless")
    plain, full = sheet.render(form), sheet.render(form, explain=True)
    assert "Proof" not in plain
    assert full.count("Proof, by") == sum(x.verdict == "proved" for x in sheet)
    assert full.count("Counterexample") == 2


@pytest.mark.heavy
def test_a_notebook_draws_the_trees_and_escapes_text():
    page = ElementTree.fromstring(sheet_of("colless")._repr_html_().replace("<br>", "<br/>"))
    assert [len(figure) - 1 for figure in page.iter("figure")] == [3, 1]
    assert "a >= b" in [code.text for code in page.iter("code")]


@pytest.mark.parametrize("index", ["colles", "x=1/(a - b)", "f(n) = n", "x=a +"])
def test_bad_indices(index):
    with pytest.raises(InputError):
        facts(index)


@pytest.mark.slow
def test_the_claims_behind_the_recurrence_of_a097383_are_proved():
    section = (ROOT / "docs/open-problem.md").read_text(encoding="utf-8").partition("## A097383")[2]
    define = re.findall(r'--define "(.*?)"', section)
    claims = re.findall(r"^\d\. `(.*)`$", section, re.MULTILINE)
    assert [conjecture(x, start=1, define=define).verdict for x in claims] == ["proved"] * 4


@pytest.mark.heavy
def test_a_toll_may_be_written_with_a_helper():
    claim = "iff(x(T) == max_x(n), T == caterpillar(n))"
    assert conjecture(claim, define=["x=g(a) + g(b)", "g(m) = m^2"]).verdict == "proved"
    late = ["x=g(a) + g(b)", "g(m) = m^2 if m != 90 else 0"]
    assert conjecture(claim, 10, define=late).verdict != "proved"


@pytest.mark.heavy
def test_a_recurrence_stands_where_there_is_no_closed_form():
    (mean,) = on(sheet_of("colless"), "mean_uniform")
    assert "mean_uniform_colless(n - 1)" in mean.claim
    assert conjecture(mean.claim, 90, mean.start, effort=0).verdict != "refuted"


def test_the_definition_of_an_entry_is_no_theorem():
    index = StudiedIndex("c", ("c(T) = 0 if n == 1 else (c(L) + 1)*(c(R) + 1)",), lambda: 0)
    first, *others = lines_on(index, "max")
    assert "A355108" in first.note
    assert not any("A355108" in line.claim for line in (first, *others))


def test_a_variance_that_is_not_exact_has_no_filler():
    (line,) = lines_on(StudiedIndex("s_shape", ()), "variance_yule")
    assert (line.verdict, set(line.terms)) == ("holds", {"0"})
    # With four leaves the values are log2(6) and log2(3), with the chances 2/3 and 1/3.
    assert "about 0.2222, " in line.note


def test_a_citation_is_shown():
    line = Fact("min", "n == n", 1, "proved", None, "", assumes=("All is well (Someone, 1900)",))
    assert "Assumed: All is well (Someone, 1900)." in blocks("x", "", [line], "markdown", False)[-1]


def test_a_timeout_ends_with_what_is_known():
    status, out, err = treeblocks("facts b1 --timeout 0.001 --json")
    assert (status, json.loads(out)) == (0, [])
    assert "time was up" in err


def test_without_effort_nothing_is_proved():
    (line,) = lines_on(StudiedIndex("sackin", (), lambda: 0), "max")
    assert line.verdict == "holds"


@pytest.mark.heavy
def test_the_formula_lines_of_an_entry_are_read_back(tmp_path):
    named = sequence("count(T for T in ordered(n) if pitchforks(T) == 0)")
    lines = formula_lines(named)
    assert lines == [
        "D-finite with recurrence: n*a(n) = 2*(2*n - 3)*a(n-1) - 4*(2*n - 9)*a(n-3) for n >= 4.",
        "G.f.: (1 - sqrt(1 - 4*x + 8*x^3))/2.",
    ]
    fields = [("S", ",".join(map(str, named.terms()))), ("N", "Some trees."), ("O", "1,4")]
    fields += [("F", line) for line in lines]
    (tmp_path / "A900001.seq").write_text("".join(f"%{x} A900001 {y}\n" for x, y in fields))
    verdicts = {x.line: x.verdict for x in audit(tmp_path / "A900001.seq")}
    assert {verdicts[1], verdicts[2]} <= {"holds", "proved"}


@pytest.mark.heavy
def test_a_formula_that_only_fits_the_first_terms_is_no_formula_line():
    assert formula_lines(sequence("3^n + (n > 1000)"), effort=0.3) == []


@pytest.mark.parametrize(
    "right",
    [
        "n*harmonic(n//2, 2) - (n % 3 == 1)*factorial(n + 1)^2 + 2^(n % 2)",
        "double_factorial(2*n - 1)/2^floor_log2(n) + ceil_log2(n + 1)*valuation(n, 2)",
        "(popcount(n) if n % 2 == 0 else catalan(n)) - binomial(2*n, n - 1)",
    ],
)
def test_the_notation_of_the_oeis_keeps_the_meaning(right):
    spelled = in_oeis_notation(parse(f"a(n) == {right}")).removeprefix("a(n) = ")
    assert list(sequence(spelled).terms()) == list(sequence(right).terms())


@pytest.mark.slow
def test_the_atlas_is_current():
    """If this fails, run `make atlas`."""
    atlas = (ROOT / "docs/atlas.md").read_text(encoding="utf-8")
    assert atlas.count("\n## ") == len(ROWS)
    for name in ("colless", "quartet"):
        assert sheet_of(name).render("markdown") in atlas
