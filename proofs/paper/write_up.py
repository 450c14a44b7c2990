"""The proofs behind some reports of `verify`, as a reader would follow them."""

import re
from collections.abc import Iterable, Iterator, Sequence

from proofs.core.argument import Query
from proofs.paper.statements import STATEMENTS
from proofs.paper.verification import Part, Report, extent, outcome
from proofs.python_facts.explaining import argument_for, in_order, wording
from proofs.python_facts.proposition import Proposition
from proofs.render.documents import document, heading, paragraph, render, subject

# Each is printed if the pattern occurs in a formula.
_NOTATION = {
    r"\bT\b": "A tree `T` has `n` leaves. Its subtrees at the root are `T_a` or `larger(T)` and "
    "`T_b` or `smaller(T)`, with `a >= b` leaves.",
    r"\b(min|max)_": "`min_I(n)` and `max_I(n)` are the extremes of an index `I` on the trees with "
    "`n` leaves.",
    r"miser_of_": "`minimiser_of_I(n)` and `maximiser_of_I(n)` are trees that attain them.",
    r"\b(gap|toll)_": "`toll_I(a, b)` is what a split adds to `I`, and `gap_I(a, b)` is "
    "`min_I(a) + min_I(b) + toll_I(a, b) - min_I(a + b)`: it is 0 where a minimum has that split.",
    r"\bin_M\(": "`in_M(a, b)` means `gap_colless(a, b) == 0 or a == 2^(ceil_log2(a + b) - 1)`.",
    r"\bfb\(": "`fb(k)` is the fully balanced tree `mb(2^k)`.",
    r"\bjoin\(": "`join(T, U)` has the subtrees `T` and `U` at its root.",
    r"\bdistances?\(": "`distance(j, n)` is that from `n` to the nearest multiple of `2^j`, and "
    "`distances(k, n)` is its sum over `1 <= j <= k`.",
    r"\bnumber\(": "`e(1)`, `e(2)`, ... are rising natural numbers, and `number(m)` is the sum of "
    "`2^e(j)` over `1 <= j <= m`.",
    r"block": "`block_e(t)` is `2^e(t)`, and `sackin_of_block_e(t)` is `e(t)*2^e(t)`.",
    r"\bleast_depth\(": "`least_depth(T)` is the least depth of a leaf.",
    r"\bratios\(": "`ratios(T)` is the sum of `b/a` over the splits of `T`.",
    r"\b(odd|stray)_minimum\(": "Among the trees with the root split (`a`, `b`), "
    "`stray_minimum(a, b)` is a minimum, if there is one; `odd_minimum(a, b)` is a minimum that is "
    "no join of two minima, or such a join that is no minimum, if there is one.",
}


def _parts(report: Report) -> Iterator[tuple[Proposition, Part]]:
    return zip(STATEMENTS[report.id].facts, report.parts, strict=True)


def _proved(reports: Iterable[Report]) -> list[Proposition]:
    return [fact for r in reports for fact, part in _parts(r) if part.verdict == "proved"]


def queries(reports: Iterable[Report]) -> list[Query]:
    """Every query behind the proved parts of these reports, those of their lemmas too."""
    needed = in_order(_proved(reports))
    return [query for fact in needed for query in argument_for(fact, needed[fact]).queries]


def _verdict(fact: Proposition, part: Part) -> str:
    found = "".join(f" Found: {finding}" for finding in part.findings)
    return f"({fact.title}): {outcome(part)}. Its check {extent(part)}.{found}"


def write_up(reports: Sequence[Report], form: str = "text") -> str:
    """A whole document. Each fact is proved once, before its first use."""
    waiting = in_order(_proved(reports))
    prose = [wording(fact) for fact in waiting]
    prose += (step.text for fact in waiting for step in argument_for(fact, waiting[fact]).steps)
    formulas = " ".join(re.findall("`(.+?)`", " ".join(prose)))
    notation = " ".join(text for sign, text in _NOTATION.items() if re.search(sign, formulas))
    blocks = [paragraph(notation, form, "Notation.")] if notation else []
    for report in reports:
        titles = " and ".join(f"({fact.title})" for fact, _ in _parts(report))
        blocks += [
            heading(f"{report.id}: {report.verdict}", form),
            paragraph(report.statement, form, "Statement."),
            *subject(report.about, form),
            paragraph(f"In exact terms, it says {titles}.", form),
        ]
        for fact in in_order(_proved([report])):
            if choices := waiting.pop(fact, None):
                argument = argument_for(fact, choices)
                blocks.append(
                    render(wording(fact, choices), argument, form, f"Fact ({fact.title})")
                )
        for fact, part in _parts(report):
            if part.verdict != "proved":
                blocks.append(paragraph(wording(fact), form, f"Claim ({fact.title})."))
        outcomes = " ".join(_verdict(fact, part) for fact, part in _parts(report))
        blocks.append(paragraph(outcomes, form, "Verdict."))
    return document(blocks, form)
