"""Prove a fact together with everything that it rests on.

A fact names its prover. That returns the other facts which it has assumed, and these are proved in
turn. A fact that comes to rest on itself is not proved.
"""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache

from proofs.core.argument import Unproved
from proofs.python_facts import by_z3
from proofs.python_facts.proposition import Choice, Proposition, Prover, Reasoning

_open: ContextVar[frozenset[tuple[Proposition, Choice]]] = ContextVar("open", default=frozenset())


@dataclass(frozen=True)
class Proof:
    """`rests_on` holds every fact used, directly or not. `failure` is None for a whole proof."""

    method: str
    rests_on: frozenset[Proposition] = frozenset()
    failure: str | None = None
    reasoning: Reasoning | None = field(default=None, repr=False, compare=False)


def method_of(fact: Proposition) -> str:
    if isinstance(fact.prover, Prover):
        return fact.prover.method
    return "z3 induction" if fact.induction else "z3"


def _argue(fact: Proposition, choice: Choice) -> Reasoning:
    if isinstance(fact.prover, Prover):
        return fact.prover.argue(fact, choice)
    return by_z3.argue(fact, choice)


def support(used: Iterable[tuple[Proposition, Choice]]) -> frozenset[Proposition]:
    """Prove the facts that an argument assumed. Returns them with all that they rest on."""
    found: set[Proposition] = set()
    for fact, choice in used:
        if (fact, choice) in _open.get():
            raise Unproved(f"the argument is circular at {fact.name}")
        if (proof := prove_choice(fact, choice)).failure:
            raise Unproved(f"it rests on {fact.name}, which is not proved: {proof.failure}")
        found |= {fact, *proof.rests_on}
    return frozenset(found)


@lru_cache(maxsize=1024)
def prove_choice(fact: Proposition, choice: Choice) -> Proof:
    if not fact.prover:
        return Proof("", failure="no proof is attempted")
    token = _open.set(_open.get() | {(fact, choice)})
    try:
        reasoning = _argue(fact, choice)
        return Proof(method_of(fact), support(reasoning.used), reasoning=reasoning)
    except Unproved as reason:
        return Proof(method_of(fact), failure=str(reason))
    finally:
        _open.reset(token)


def prove(fact: Proposition) -> Proof:
    """Prove a fact for each of its choices."""
    rests_on: set[Proposition] = set()
    for choice in fact.every_choice():
        if (proof := prove_choice(fact, choice)).failure:
            return proof
        rests_on |= proof.rests_on
    return Proof(method_of(fact), frozenset(rests_on))


def fact_names(facts: Iterable[Proposition]) -> tuple[str, ...]:
    return tuple(sorted(fact.name for fact in facts))
