"""Proofs as text, Markdown and LaTeX."""

import shutil
import subprocess

import pytest

from combinatorics import InputError
from proofs.core.argument import Argument, Step
from proofs.core.warrants import DEFINITION, Checked
from proofs.paper.write_up import write_up
from proofs.render import latex
from proofs.render.documents import document, render

AWKWARD = "50% of $x_1$ & #2 {\\input{x}} <b>*é*</b> ☃\n\n# [a](b) `\\end{document} %` `a_b_c^2`"
AWKWARD += (
    " `mean(harmonic(k)^2 for k in range(n) if not k%2 == 1 or k > 1e3) + n!^2 + isqrt(Δ_CS)`"
)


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
