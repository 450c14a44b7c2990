"""The links of an induction at the root, as a proof that a reader can follow."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from combinatorics.language.writing import written
from proofs.core.argument import Argument, Query, Step, Unproved
from proofs.core.goal import combined, methods
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.shared.tree_formulas import SMALLER_PARTS, at_a_join, kinds_in
from proofs.provers.tree_induction.base_cases import BASE
from proofs.provers.tree_induction.obligations import Deduction, Script, Target
from proofs.smt.solver import ask

_LONGEST = 400  # characters in a formula that is shown
_FOR = {NUMBER: "`n >= 1`", SPLIT: "`a >= b >= 1` and `n == a + b`", TREE: "every tree `T`"}
_STEP = {
    NUMBER: f"Let `n > {BASE}`.",
    SPLIT: f"Let `a + b > {BASE}`.",
    TREE: f"Let `T` with `n > {BASE}` leaves be the join of `L` and `R`, with `a >= b` leaves.",
}
_CASES = {
    SPLIT: "The cases are `b == 1` and the parities of `a` and `b`.",
    TREE: "The cases are `b == 1`, `a > b + 1`, `a == b + 1`, and `a == b` with `L == R` or not.",
}
_WHERE = {
    NUMBER: {NUMBER: "at smaller `n`", TREE: "on smaller special trees"},
    SPLIT: {
        NUMBER: "at `a`, `b` and `n`",
        SPLIT: "at smaller splits, made of the halves of `a` and `b` or with `b - 1`",
        TREE: "on smaller special trees",
    },
    TREE: {NUMBER: "at `a`, `b` and `n`", SPLIT: "at `a` and `b`", TREE: "on `L` and `R`"},
}


class Link(NamedTuple):
    """The lemmas that a target follows from, and the query for each case of its proof."""

    uses: tuple[Lemma, ...]
    cases: tuple[tuple[Script, Query], ...]


def _queries(link: Link, effort: int) -> Iterator[Query]:
    """Those of a link, and for each one that what it assumes is no contradiction."""
    for made, query in link.cases:
        about = f"assumptions can be met: {query.about}"
        answer, example = ask(about, made.satisfying(), "sat", 5 * effort)
        if answer != "sat":
            raise Unproved("z3 cannot show that the assumptions can be met")
        yield from (query, example)


def _is_definedness(lemma: Lemma) -> bool:
    return lemma.statement.words == ("==",) and lemma.statement.args[0] == lemma.statement.args[1]


def _statement(lemma: Lemma) -> str:
    if _is_definedness(lemma):
        return f"`{written(lemma.statement.args[0])}` is defined"
    return f"`{lemma.text}`"


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def _step(lemma: Lemma, link: Link, names: Mapping[Lemma, str], own: list[Lemma]) -> str:
    sources = [
        f"{_listed(cited)} {where}"
        for level, where in _WHERE[lemma.level].items()
        if (cited := [names[x] for x in own if x in link.uses and x.level == level])
    ]
    sources += [names[x] for x in link.uses if x not in own]
    follows = f"follows from {'; '.join(sources)}{'; and ' * bool(sources)}the definitions."
    cases = _CASES[lemma.level] if len(link.cases) > 1 else ""
    reads = written(at_a_join(lemma.statement)) if lemma.level == TREE else ""
    if reads and len(reads) < _LONGEST and not _is_definedness(lemma):
        return f"{_STEP[TREE]} Then {names[lemma]} reads `{reads}`. This {follows} {cases}"
    return f"{_STEP[lemma.level]} Then {names[lemma]} {follows} {cases}"


def written_up(
    links: Mapping[Target, Link], apart: Mapping[Lemma, Argument], effort: int
) -> Argument:
    """`links` has the lemmas of the induction, and perhaps the claim that is deduced from them."""
    own = [target for target in links if isinstance(target, Lemma)]
    names = {lemma: f"({i})" for i, lemma in enumerate(own, 1)}
    names |= {lemma: _statement(lemma) for lemma in apart}
    parts: list[Step | Argument] = [
        Step(
            f"Let `{kind.name}(n)` be the tree that splits off `{SMALLER_PARTS[kind]}` leaves, always."
        )
        for kind in kinds_in(*(lemma.statement for lemma in own))
        if kind.name.startswith("comb")
    ]
    parts += apart.values()
    if own:
        listed = "; ".join(f"{names[x]} {_statement(x)}, for {_FOR[x.level]}" for x in own)
        opening = f"By induction on `n`, show{' together' * (len(own) > 1)}: {listed}."
        parts.append(Step(f"{opening} Every case with `n <= {BASE}` is true.", "evaluation"))
    for lemma in own:
        queries = tuple(_queries(links[lemma], effort))
        parts.append(Step(_step(lemma, links[lemma], names, own), "z3", queries))
    for target, link in links.items():
        if isinstance(target, Deduction) and link.cases:
            sources = _listed([*(names[x] for x in link.uses), "the definitions"])
            since = (
                f"For `n >= {target.start}`, `{written(target.statement)}` follows from {sources}."
            )
            parts.append(Step(since, "z3", tuple(_queries(link, effort))))
        elif (
            isinstance(target, Deduction)
            and link.uses[0] in apart
            and target.statement.kind != "compare"
        ):
            parts.append(Step(f"Thus `{written(target.statement)}`."))
    main = Argument("z3 induction" if own else "z3", ())
    return combined(methods([*apart.values(), main]), parts)
