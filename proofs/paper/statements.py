"""Every statement by its id."""

from collections.abc import Iterable

from proofs.paper.numbered import NUMBERED
from proofs.paper.unnumbered import UNNUMBERED

STATEMENTS = {statement.id: statement for statement in (*NUMBERED, *UNNUMBERED)}


def stated_in(fact_names: Iterable[str]) -> tuple[str, ...]:
    """For each of these facts that is part of a statement, the id of the shortest such one."""
    owner: dict[str, str] = {}
    for statement in sorted(STATEMENTS.values(), key=lambda statement: len(statement.facts)):
        for fact in statement.facts:
            owner.setdefault(fact.name, statement.id)
    owners = {owner.get(name) for name in fact_names}
    return tuple(id for id in STATEMENTS if id in owners)
