import json
import re
from fractions import Fraction
from functools import cache
from xml.etree import ElementTree

import pytest

from combinatorics import Index, InputError
from combinatorics.indices.table import ROWS
from combinatorics.language.evaluation import formula
from proofs import conjecture, facts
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


def test_each_line_of_the_json_can_be_pasted():
    status, out, _ = treeblocks("facts", "x", "--define", "x=-(a + b)^3", "--format", "json")
    lines = json.loads(out)
    assert status == 0
    assert list(dict.fromkeys(line["topic"] for line in lines)) == TOPICS
    for line in lines:
        again = conjecture(line["claim"], start=line["start"], define=["x=-(a + b)^3"])
        wanted = "refuted" if line["topic"] == "relation" else "proved"
        assert again.verdict == line["verdict"] == wanted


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


def test_a_toll_in_python_is_checked_and_never_proved(monkeypatch):
    for name in ("_BY_SPLITS", "_MOMENTS"):
        monkeypatch.setattr(f"proofs.sheets.subject.{name}", 16)
    monkeypatch.setattr("proofs.conjectures.search._SECONDS", 0.1)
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


@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
def test_explain_adds_each_proof_and_counterexample(form):
    sheet = sheet_of("colless")
    plain, full = sheet.render(form), sheet.render(form, explain=True)
    assert "Proof" not in plain
    assert full.count("Proof, by") == sum(x.verdict == "proved" for x in sheet)
    assert full.count("Counterexample") == 2


def test_a_notebook_draws_the_trees_and_escapes_text():
    page = ElementTree.fromstring(sheet_of("colless")._repr_html_().replace("<br>", "<br/>"))
    assert [len(figure) - 1 for figure in page.iter("figure")] == [3, 1]
    assert "a >= b" in [code.text for code in page.iter("code")]


@pytest.mark.parametrize("index", ["colles", "x=1/(a - b)", "f(n) = n", "x=a +"])
def test_bad_indices(index):
    with pytest.raises(InputError):
        facts(index)


def test_the_claims_behind_the_recurrence_of_a097383_are_proved():
    section = (ROOT / "docs/open-problem.md").read_text(encoding="utf-8").partition("## A097383")[2]
    define = re.findall(r'--define "(.*?)"', section)
    claims = re.findall(r"^\d\. `(.*)`$", section, re.MULTILINE)
    assert [conjecture(x, start=1, define=define).verdict for x in claims] == ["proved"] * 4


def test_a_toll_may_be_written_with_a_helper():
    claim = "iff(x(T) == max_x(n), T == caterpillar(n))"
    assert conjecture(claim, define=["x=g(a) + g(b)", "g(m) = m^2"]).verdict == "proved"
    late = ["x=g(a) + g(b)", "g(m) = m^2 if m != 90 else 0"]
    assert conjecture(claim, 10, define=late).verdict != "proved"


def test_the_atlas_is_current():
    """If this fails, run `make atlas`."""
    atlas = (ROOT / "docs/atlas.md").read_text(encoding="utf-8")
    assert atlas.count("\n## ") == len(ROWS)
    for name in ("colless", "quartet"):
        assert sheet_of(name).render("markdown") in atlas
