"""Write a statement and its proof as text, Markdown or LaTeX.

In all prose, a formula stands between backticks, in the language of claims. Everything else is
plain text, and stays text in each format.
"""

import re
import textwrap
from collections.abc import Callable, Iterable
from typing import assert_never

from combinatorics.errors import look_up
from proofs.core.argument import Argument, Step
from proofs.core.warrants import DEFINITION, Checked, Rule
from proofs.render import latex

FORMATS = ("text", "markdown", "latex")
BINARY_TREES = "rooted binary trees"
WIDTH = 100  # characters of a line of text, which a terminal shows without wrapping


def format_named(name: str) -> str:
    """One of FORMATS, from what a user typed."""
    return look_up(name, {form: form for form in FORMATS}, "format")


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#$~&]", r"\\\g<0>", text)


_WRITERS: dict[str, tuple[Callable[[str], str], Callable[[str], str]]] = {
    "text": (str, str),
    "markdown": (_markdown, "`{}`".format),
    "latex": (latex.escaped, latex.formula),
}


def _pieces(text: str) -> list[str]:
    """Prose and formulas in turn, without line breaks and control characters."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return re.split(r"`([^`]+)`", " ".join(printable.split()))


def inline(text: str, form: str = "text") -> str:
    """Prose with formulas, on one line.

    >>> print(inline("100% of `n/2 <= 2^k`", "latex"))
    100\\% of $\\frac{n}{2} \\le 2^{k}$
    """
    pieces = _pieces(text)
    prose, formula = _WRITERS[format_named(form)]
    return "".join(formula(piece) if i % 2 else prose(piece) for i, piece in enumerate(pieces))


def paragraph(text: str, form: str = "text", lead: str = "") -> str:
    """A paragraph that opens with `lead`, in bold where the format has it."""
    if form == "text":
        return _wrapped(f"{lead} {text}")
    text, lead = inline(text, form), inline(lead, form)
    if form == "markdown":
        return f"**{lead}** {text}".strip() if lead else re.sub(r"^(\d*)([-+.)])", r"\1\\\2", text)
    return rf"\noindent\textbf{{{lead}}} {text}" if lead else rf"\noindent {text}"


def heading(text: str, form: str = "text") -> str:
    text = inline(text, form)
    underlined = f"{text}\n{'=' * min(len(text), WIDTH)}"
    return {"text": underlined, "markdown": f"## {text}", "latex": rf"\section*{{{text}}}"}[form]


def _wrapped(text: str, first: str = "") -> str:
    """Lines break inside a formula only if it is long."""
    pieces = _pieces(text)
    pieces[1::2] = [x.replace(" ", "\0") if len(x) < WIDTH // 2 else x for x in pieces[1::2]]
    return textwrap.fill(
        "".join(pieces),
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_long_words=False,
        break_on_hyphens=False,
    ).replace("\0", " ")


def _warrant(step: Step) -> str:
    """Why the step may be believed. A definition needs no remark."""
    count = len(step.queries)
    queries = f", in {count} {'query' if count == 1 else 'queries'}" if count else ""
    conditions = f"; its conditions checked by z3{queries}" if count else ""
    match step.warrant:
        case Checked(by):
            return f"Checked by {by}{queries}."
        case Rule(name):
            return "" if step.warrant == DEFINITION else f"Rule: {name}{conditions}."
        case _:
            assert_never(step.warrant)


def _item(number: int, step: Step, form: str) -> str:
    prose = step.text
    if step.details and not step.names_appendix:
        prose += " See the appendix."
    text, check = inline(prose, form), inline(_warrant(step), form)
    if form == "latex":
        return rf"\item{{}} {text}" + (rf" \emph{{{check}}}" if check else "")
    if form == "markdown":
        return f"{number}. {paragraph(prose, form)}" + (f" *{check}*" if check else "")
    return _wrapped(prose + (f" [{check}]" if check else ""), f"{number:>3}. ")


def _appendix(number: int, details: tuple[str, ...], form: str) -> str:
    opening = paragraph("", form, f"Appendix to step {number}.")
    if form == "latex":
        items = (rf"\item{{}} {inline(line, form)}" for line in details)
        return "\n".join([opening, r"\begin{itemize}", *items, r"\end{itemize}"])
    if form == "markdown":
        return "\n".join([opening, "", *(f"- {paragraph(line, form)}" for line in details)])
    return "\n".join([opening, *(_wrapped(line, "  - ") for line in details)])


def subject(about: str | None, form: str = "text") -> list[str]:
    """The paragraph that says which trees a statement is about, if it is about any."""
    return [paragraph(f"This is about {about}.", form)] if about else []


def render(
    statement: str,
    argument: Argument,
    form: str = "text",
    title: str = "Theorem",
    about: str | None = None,
) -> str:
    """A statement with its proof. LaTeX needs `document` around it, or the package amsmath.

    >>> step = Step("Both sides are `n`.", Checked("sympy"))
    >>> print(render("`n + 0 == n`.", Argument(("algebra",), (step,))))
    Theorem. n + 0 == n.
    <BLANKLINE>
    Proof, by algebra.
      1. Both sides are n. [Checked by sympy.]
    """
    form = format_named(form)
    items = [_item(number, step, form) for number, step in enumerate(argument.steps, 1)]
    if form == "latex" and items:
        items = [r"\begin{enumerate}", *items, r"\end{enumerate}"]
    opening = paragraph("", form, f"Proof, by {argument.method}.")
    gap = [""] if form == "markdown" else []
    blocks = [paragraph(statement, form, f"{title}."), *subject(about, form)]
    blocks.append("\n".join([opening, *gap, *items]))
    if argument.rests_on:
        ids = ", ".join(argument.rests_on)
        blocks.append(paragraph(f"This rests on {ids} (see treeblocks verify).", form))
    for number, step in enumerate(argument.steps, 1):
        if step.details:
            blocks.append(_appendix(number, step.details, form))
    return "\n\n".join(blocks)


def document(blocks: Iterable[str], form: str = "text") -> str:
    """Headings, paragraphs and proofs as one whole file."""
    body = "\n\n".join(blocks)
    return latex.document(body) if format_named(form) == "latex" else body
