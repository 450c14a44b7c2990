"""Proofs as text, Markdown and LaTeX; exported queries, and cvc5's answers to them."""

import shutil
import subprocess

import pytest

from combinatorics import InputError
from proofs import verify
from proofs.core.argument import Argument, Query, Step, Unproved
from proofs.core.warrants import DEFINITION, Checked
from proofs.library import minima
from proofs.paper.write_up import queries, write_up
from proofs.python_facts.explaining import steps_for
from proofs.python_facts.proposition import Proposition
from proofs.render import latex
from proofs.render.documents import document, render
from proofs.smt.export import export
from proofs.smt.second_solver import confirm
from proofs.smt.solver import ask
from tests.support import treeblocks

AWKWARD = "50% of $x_1$ & #2 {\\input{x}} <b>*é*</b> ☃\n\n# [a](b) `\\end{document} %` `a_b_c^2`"
AWKWARD += (
    " `mean(harmonic(k)^2 for k in range(n) if not k%2 == 1 or k > 1e3) + n!^2 + isqrt(Δ_CS)`"
)
POSITIVE = "(declare-const x Int)\n(assert (> x 0))"


@pytest.fixture(scope="module")
def reports():
    return verify("lemma-1", "proposition-10", "proposition-11", "three-minima", max_n=9)


@pytest.mark.parametrize(
    ("formula", "typeset"),
    [
        ("a - (b - c) - d", "a - (b - c) - d"),
        ("(a + b)*c", r"(a + b) \cdot c"),
        ("a*(b%2)", r"a \cdot (b \bmod 2)"),
        ("a%2 + 1", r"(a \bmod 2) + 1"),
        ("(-2)^k == -2^k", "(-2)^{k} = -2^{k}"),
        ("(2^a)^b != 2^a^b", r"(2^{a})^{b} \ne 2^{a^{b}}"),
        ("2*3 - -n", r"2 \cdot 3 - (-n)"),
        ("2*n//3", r"\left\lfloor \frac{2 \, n}{3} \right\rfloor"),
        ("(a/b)^2", r"\left(\frac{a}{b}\right)^{2}"),
        ("binomial(n, 2) >= min_na(T_a)", r"\binom{n}{2} \ge \mathrm{min}_{\mathrm{na}}(T_{a})"),
        ("factorial(n - 1)", "(n - 1)!"),
        ("-2*b", r"-2 \, b"),
        ("sum(i + 1 for i in range(1, n + 1))", r"\sum_{i = 1}^{n} (i + 1)"),
        ("2*product(i for i in range(n))", r"2 \cdot \left(\prod_{i = 0}^{n - 1} i\right)"),
        ("max(f(T) for T in shapes(n))", r"\max_{T \in \mathrm{shapes}(n)} f(T)"),
        (
            "count(T for T in ranked(n) if f(T) > 1)",
            r"\#\left\{T \in \mathrm{ranked}(n) : f(T) > 1\right\}",
        ),
        ("(a < b) + 1", "(a < b) + 1"),
    ],
)
def test_formulas_in_latex(formula, typeset):
    assert latex.formula(formula) == f"${typeset}$"


def test_text_stays_text():
    argument = Argument(
        (AWKWARD,), (Step(AWKWARD, Checked(AWKWARD)), Step("- 1. x", DEFINITION)), (AWKWARD,)
    )
    tex, markdown = (render(AWKWARD, argument, form, AWKWARD) for form in ("latex", "markdown"))
    assert tex.isascii() and "\\input" not in tex and "\\end{document}" not in tex
    assert r"\texttt{\textbackslash{}end\{document\} \%}" in tex
    assert r"\<b\>\*é\*\</b\> ☃ \# \[a\](b)" in markdown and "\n2. \\- 1. x" in markdown
    with pytest.raises(InputError, match="Did you mean latex"):
        render("", argument, "latx")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(reports, tmp_path):
    awkward = render(
        AWKWARD,
        Argument((AWKWARD,), (Step("[" + AWKWARD, DEFINITION, details=(AWKWARD,)),)),
        "latex",
    )
    whole = write_up(reports, "latex")
    body = whole.split("\\begin{document}")[1].split("\\end{document}")[0]
    (tmp_path / "proof.tex").write_text(document([awkward, body], "latex"))
    command = ["pdflatex", "-halt-on-error", "-draftmode", "-interaction=nonstopmode", "proof.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_what_only_holds_gets_no_proof(reports):
    text = write_up(reports[-1:])
    assert "holds, not proved" in text and "Proof" not in text
    assert queries(reports[-1:]) == []


def test_facts_become_steps_after_those_that_they_use():
    steps = steps_for([(minima.mb_is_minimal, (("I", "na"),))])
    assert [step.text.split(").")[0] for step in steps] == [
        "Fact (value on mb halves",
        "Fact (mb beats every join of two mb trees",
        "Fact (no tree beats mb",
        "Fact (mb is minimal",
    ]
    assert all("Let `I` be `na`." in step.text for step in steps)
    assert [[query.answer for query in step.queries] for step in steps] == [["unsat", "sat"]] * 4
    with pytest.raises(Unproved):
        steps_for([Proposition(lambda w, n: n > 0, "z3")])


def test_cvc5_confirms_a_sample(reports, tmp_path):
    answer, query = ask(
        "a square\n(assert false) ../é", "(declare-const x Real) (assert (< (* x x) 0.0))"
    )
    lemmas = steps_for([minima.gap_is_not_negative])
    files = export([*queries(reports), *lemmas[0].queries, query, query], tmp_path / "new" / "dir")
    assert answer == "unsat" and len(files) == 15
    assert [found.outcome for found in confirm(tmp_path)] == ["confirmed"] * 15


def test_cvc5_contradicts_a_wrong_answer(tmp_path):
    export([Query("wrong", POSITIVE, "unsat")], tmp_path)
    assert [(x.found, x.outcome) for x in confirm(tmp_path)] == [("sat", "contradicted")]
    status, out, _ = treeblocks(f"verify --confirm {tmp_path}")
    assert status == 1 and "must be unsat, cvc5 says sat" in out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{POSITIVE}\n(check-sat)", "needs one line"),
        ("(set-info :status sat)\n(set-logic ALL)(assert (> y 0))(check-sat)", "not declared"),
        ("(set-info :status sat)\n(set-logic ALL)", "one .check-sat"),
        ('(set-info :status sat)\n(echo "sat")(check-sat)', "no command echo"),
    ],
)
def test_a_file_that_is_no_query(tmp_path, text, cause):
    (tmp_path / "q.smt2").write_text(text)
    with pytest.raises(InputError, match=cause):
        list(confirm(tmp_path))
    with pytest.raises(InputError, match="it is a file"):
        export([], tmp_path / "q.smt2")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--format latex", "goes with --explain"),
        ("--explain --format pdf", "unknown format"),
        ("--explain --json", "cannot be used together"),
        ("--confirm nowhere", "not a folder"),
        ("--confirm .", "no .smt2 file"),
    ],
)
def test_mistakes_on_the_command_line(tmp_path, monkeypatch, line, cause):
    monkeypatch.chdir(tmp_path)
    status, out, err = treeblocks(f"verify {line}")
    assert (status, out) == (2, "") and cause in err


def test_a_fact_that_meets_no_case_says_so():
    status, out, _ = treeblocks("verify discussion-sackin-minima --max-n 10")
    assert status == 0 and "proved for all n" in out and "cases met: none" in out
