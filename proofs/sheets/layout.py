"""A fact sheet as text, Markdown, LaTeX or HTML. Prose has its formulas between backticks."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from combinatorics.exact.numbers import brief
from combinatorics.trees.drawing import draw_svg
from combinatorics.trees.tree import Tree
from proofs.render import documents
from proofs.render.documents import BINARY_TREES, inline
from proofs.sheets.fact import TOPICS, Fact

_WORTH_CITING = 160  # characters of a step
_HEADER = "topic", "verdict", "for", "statement"
_Signs = tuple[str, str, str]
_TYPESET = "=", "≤", "≥"


class SheetRow(NamedTuple):
    """Only the first row of a topic has its label."""

    label: str
    verdict: str
    span: str
    statement: str
    note: str


def _span(fact: Fact, signs: _Signs) -> str:
    equal, at_most, at_least = signs
    if fact.counterexample:
        return f"n {equal} {brief(fact.counterexample.n)}"
    if not fact.checked_to:
        return f"n {at_least} {fact.start}"
    below = f"n {at_most} {fact.checked_to}"
    return below if fact.start == 1 else f"{fact.start} {at_most} {below}"


def _note(fact: Fact) -> str:
    sentences = [fact.note] if fact.note else []
    for definition in fact.define:
        clauses = (f"`{clause.replace(' = ', ' == ')}`" for clause in definition.split("; "))
        sentences.append(f"Here {' and '.join(clauses)}.")
    return " ".join([*sentences, *(f"Assumed: {line}." for line in fact.assumes)])


def _rows(facts: Sequence[Fact], signs: _Signs) -> Iterator[SheetRow]:
    for i, fact in enumerate(facts):
        label = "" if i and facts[i - 1].topic == fact.topic else TOPICS[fact.topic]
        terms = ", ".join(f"`{term}`" for term in fact.terms)
        statement = f"first terms: {terms}" if terms else f"`{fact.claim}`"
        verdict = "computed" if terms else fact.verdict  # lest the topic seem settled
        yield SheetRow(label, verdict, _span(fact, signs), statement, _note(fact))


def _lines(statement: str, width: int) -> list[str]:
    """It breaks where it holds together least: outside brackets, and after `and` or a sign."""
    lines, depth = [], 0
    while len(statement) > width:
        places, level = [], depth
        for i, letter in enumerate(statement[: width + 1]):
            level += (letter == "(") - (letter == ")")
            if letter == " " and i > width // 6:
                word = statement[:i].rpartition(" ")[2]
                is_joint = word in ("+", "-", "==") or word.endswith(",")
                places.append((-level, 2 * (word in ("and", "else")) + is_joint, i, level))
        if not places:
            break
        *_, place, depth = max(places)
        lines.append(statement[:place])
        statement = statement[place + 1 :]
    return [*lines, statement] if statement else lines


def _text(facts: Sequence[Fact]) -> str:
    rows = [SheetRow(*_HEADER, ""), *_rows(facts, ("=", "<=", ">="))]
    widths = [max(len(row[i]) for row in rows) + 2 for i in range(3)]
    room, lines = documents.WIDTH - sum(widths), []
    for row in rows:
        first, *rest = _lines(inline(row.statement), room) + _lines(inline(row.note), room)
        lines += ["".join(map(str.ljust, row, widths)) + first]
        lines += [" " * sum(widths) + line for line in rest]
    return "\n".join([lines[0], "-" * max(map(len, lines)), *lines[1:]])


def _markdown(facts: Sequence[Fact]) -> str:
    lines = [_HEADER, ("---",) * 4]
    for label, verdict, span, statement, note in _rows(facts, _TYPESET):
        text = inline(f"{statement}. {note}" if note else statement, "markdown")
        lines.append((label, verdict, span, text))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _latex(facts: Sequence[Fact]) -> str:
    lines = [
        r"\begin{center}\small\renewcommand{\arraystretch}{1.5}",
        r"\setlength{\normallineskiplimit}{2pt}\setlength{\normallineskip}{3pt}",
        r"\begin{tabular}{@{}l p{0.55\linewidth} l l@{}}",
        r"\hline",
        r"Topic & Statement & Verdict & For \\",
        r"\hline",
    ]
    for label, verdict, span, statement, note in _rows(facts, ("==", "<=", ">=")):
        text = inline(f"{statement}. {note}" if note else statement, "latex")
        cells = label[:1].upper() + label[1:], rf"\raggedright {text}", verdict
        lines.append(" & ".join([*cells, inline(f"`{span}`", "latex")]) + r" \\")
    return "\n".join([*lines, r"\hline", r"\end{tabular}", r"\end{center}"])


def _proofs(facts: Sequence[Fact], form: str) -> Iterator[str]:
    """Each proof and counterexample. A long step that an earlier proof has is only referred to."""
    given: dict[str, str] = {}
    for number, fact in enumerate((x for x in facts if x.proof), 1):
        assert fact.proof
        steps = []
        for step in fact.proof.steps:
            if len(step.text) < _WORTH_CITING or step.text not in given:
                steps.append(step)
                given[step.text] = f"step {len(steps)} of Theorem {number}"
            else:
                steps.append(step._replace(text=f"As in {given[step.text]}.", details=()))
        statement = f"For all `n >= {fact.start}`, `{fact.claim}`."
        title = f"Theorem {number} ({TOPICS[fact.topic]})"
        yield documents.render(statement, fact.proof._replace(steps=tuple(steps)), form, title)
    for fact in facts:
        if found := fact.counterexample:
            trees = "".join(
                f", {x} = {y.newick()}" for x, y in zip("TU", found.trees, strict=False)
            )
            text = f"`{fact.claim}` fails at `n == {brief(found.n)}`{trees.replace(';', '')}"
            text += f", as confirmed by {found.confirmed_by}."
            yield documents.paragraph(text, form, f"Counterexample ({TOPICS[fact.topic]}).")


def blocks(name: str, about: str, facts: Sequence[Fact], form: str, explain: bool) -> list[str]:
    table = {"text": _text, "markdown": _markdown, "latex": _latex}[form](facts)
    opening = [] if form == "text" else [documents.heading(name, form)]
    return [
        *opening,
        documents.paragraph(about, form),
        *documents.subject(BINARY_TREES, form),
        table,
        *(_proofs(facts, form) if explain else ()),
    ]


def _html(prose: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(prose))


_COLOURS = {"proved": "#009E73", "holds": "#B87800", "refuted": "#D55E00"}
_CELL = '<{0} style="text-align:left;vertical-align:top;padding:2px 8px;{2}">{1}</{0}>'


def as_html(about: str, facts: Sequence[Fact], drawn: Mapping[str, Sequence[Tree]]) -> str:
    """`drawn` has trees under their captions."""
    rows = [[_CELL.format("th", title, "") for title in _HEADER]]
    for label, verdict, span, statement, note in _rows(facts, _TYPESET):
        rows.append(
            [
                _CELL.format("td", label, "white-space:nowrap"),
                _CELL.format(
                    "td", verdict, f"font-weight:bold;color:{_COLOURS.get(verdict, 'gray')}"
                ),
                _CELL.format("td", html.escape(span), "white-space:nowrap"),
                _CELL.format("td", "<br>".join(map(_html, filter(None, (statement, note)))), ""),
            ]
        )
    table = "".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
    figures = "".join(
        f'<figure style="display:inline-block;margin:8px">{"".join(map(draw_svg, trees))}'
        f"<figcaption>{_html(caption)}</figcaption></figure>"
        for caption, trees in drawn.items()
    )
    opening = "".join(f"<p>{_html(x)}</p>" for x in (about, *documents.subject(BINARY_TREES)))
    return f"<div>{opening}<table>{table}</table>{figures}</div>"
