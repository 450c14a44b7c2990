"""A referee's report on the paper: check each statement, and prove it where a proof is known.

A statement is made of facts. Each is checked on all small trees by the literal definitions, and
proved apart from that. The statement is "proved" only if all of its facts are.
"""

import re
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from combinatorics.errors import InputError, look_up
from combinatorics.exact.numbers import brief, whole
from combinatorics.runtime import limits, progress
from proofs.paper.statements import STATEMENTS, stated_in
from proofs.python_facts.concrete import CheckResult, ConcreteWorld
from proofs.python_facts.proposition import Proposition, Statement
from proofs.python_facts.proving import Proof, prove
from proofs.render.documents import BINARY_TREES

DEFAULT_MAX_N = 16
_WORST_FIRST = ("refuted", "unchecked", "holds", "proved")
_FEWEST_LEAVES = 9  # the least n at which every statement without a proof meets a case


@dataclass(frozen=True)
class Part:
    """One of the facts that make up a statement. `function` is where it stands in the code."""

    function: str
    verdict: str
    method: str
    range: str
    cases: int
    counterexample: str | None
    why_not_proved: str | None
    findings: tuple[str, ...]


def outcome(part: Part) -> str:
    return {
        "proved": f"proved for all n by {part.method}",
        "holds": f"holds, not proved ({part.why_not_proved})",
        "unchecked": f"neither checked nor proved ({part.why_not_proved})",
        "refuted": f"refuted by {part.counterexample}",
    }[part.verdict]


def extent(part: Part) -> str:
    cases = {0: "no case", 1: "1 case"}.get(part.cases, f"{part.cases:,} cases")
    return f"met {cases} ({part.range})"


@dataclass(frozen=True)
class Report:
    """The verdict on a statement: "proved" for all n, "holds" in `range`, or "refuted".

    `rests_on` names the other statements whose parts the proof uses, and `lemmas` every fact that
    it uses. Each of those was proved in the same run. A part that meets no case still has its
    proof; should that fail, the verdict is "unchecked".
    """

    id: str
    statement: str
    verdict: str
    method: str
    range: str
    cases: int
    rests_on: tuple[str, ...]
    lemmas: tuple[str, ...]
    parts: tuple[Part, ...]
    about: str = BINARY_TREES


def _statement(name: str) -> Statement:
    """Also "Lemma 2", "lemma2" and "prop-4"."""
    if not isinstance(name, str):
        raise InputError('give each id as an argument, as in verify("lemma-1", "lemma-2")')
    short = {"thm": "theorem", "lem": "lemma", "cor": "corollary", "prop": "proposition"}
    if numbered := re.fullmatch(r"([a-z]+)[-_. ]*([0-9]+)", name.strip().lower()):
        name = f"{short.get(numbered[1], numbered[1])}-{numbered[2]}"
    return look_up(name, STATEMENTS, "statement", "`treeblocks verify --list` shows the ids.")


def _part(fact: Proposition, check: CheckResult, proof: Proof) -> Part:
    unproved = "holds" if check.cases else "unchecked"
    verdict = "refuted" if check.counterexample else unproved if proof.failure else "proved"
    return Part(
        function=f"{fact.says.__module__}.{fact.name}",
        verdict=verdict,
        method=proof.method if verdict == "proved" else "checked",
        range=check.scope,
        cases=check.cases,
        counterexample=check.counterexample,
        why_not_proved=proof.failure,
        findings=check.findings,
    )


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(texts))


def _report(statement: Statement, examined: list[tuple[Part, frozenset[Proposition]]]) -> Report:
    parts = tuple(part for part, _ in examined)
    used = frozenset().union(*(facts for _, facts in examined)) - set(statement.facts)
    verdict = min((part.verdict for part in parts), key=_WORST_FIRST.index)
    methods = [
        part.method if part.verdict == verdict else f"one part {part.verdict}" for part in parts
    ]
    return Report(
        statement.id,
        statement.text,
        verdict,
        _joined(m for m in methods if f"{m} induction" not in methods),
        _joined(part.range if part.cases else f"no case in {part.range}" for part in parts),
        sum(part.cases for part in parts),
        stated_in(fact.name for fact in used),
        tuple(sorted(fact.name for fact in used)),
        parts,
    )


def statements() -> dict[str, str]:
    """The id and the wording of every statement that `verify` knows."""
    return {id: statement.text for id, statement in STATEMENTS.items()}


def verify(*ids: str, max_n: int = DEFAULT_MAX_N) -> list[Report]:
    """Check and prove the statements with these ids, or all of them.

    Each is checked by the literal definitions on every shape with up to `max_n` leaves (9
    if it is less), and by the optimum over all splits up to 2048 leaves.

    >>> [report.verdict for report in verify("lemma-1", "three-minima", max_n=9)]
    ['proved', 'holds']
    """
    chosen = list(dict.fromkeys(map(_statement, ids))) or list(STATEMENTS.values())
    max_n = whole(max_n, "the largest number of leaves", 1)
    limits.VERIFIED.enforce(max_n, f"cannot check every shape with {brief(max_n)} leaves")
    world = ConcreteWorld(max(max_n, _FEWEST_LEAVES))
    facts = dict.fromkeys(fact for statement in chosen for fact in statement.facts)
    background = ThreadPoolExecutor(1)  # z3 runs beside the checks
    try:
        proofs = {fact: background.submit(prove, fact) for fact in facts}
        checks = {}
        for done, fact in enumerate(facts):
            progress.report("checking the statements", done, len(facts))
            checks[fact] = world.check(fact)
        examined = {}
        for done, fact in enumerate(facts):
            progress.report("proving the statements", done, len(facts))
            examined[fact] = (
                _part(fact, checks[fact], proof := proofs[fact].result()),
                proof.rests_on,
            )
    finally:
        background.shutdown(cancel_futures=True)
    return [
        _report(statement, [examined[fact] for fact in statement.facts]) for statement in chosen
    ]
