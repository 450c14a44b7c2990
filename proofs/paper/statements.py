"""Every statement by its id."""

from proofs.engine.facts import Fact
from proofs.paper.numbered import NUMBERED
from proofs.paper.unnumbered import UNNUMBERED

STATEMENTS = {statement.id: statement for statement in (*NUMBERED, *UNNUMBERED)}


def stated_in(facts: frozenset[Fact]) -> tuple[str, ...]:
    """For each of the facts that is part of a statement, the id of the shortest such one."""
    by_length = sorted(STATEMENTS.values(), key=lambda statement: len(statement.facts))
    owners = {next((s.id for s in by_length if fact in s.facts), None) for fact in facts}
    return tuple(id for id in STATEMENTS if id in owners)
