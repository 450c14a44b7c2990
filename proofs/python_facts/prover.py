"""Prove a fact together with everything that it rests on."""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache

from proofs.core.argument import Unproved
from proofs.python_facts import by_z3
from proofs.python_facts.proposition import Choice, Fact, Prover, Reasoning

_open: ContextVar[frozenset[tuple[Fact, Choice]]] = ContextVar("open", default=frozenset())


@dataclass(frozen=True)
class Proof:
    """`rests_on` holds every fact used, directly or not. `failure` is None for a whole proof."""

    method: str
    rests_on: frozenset[Fact] = frozenset()
    failure: str | None = None
    reasoning: Reasoning | None = field(default=None, repr=False, compare=False)


def method_of(fact: Fact) -> str:
    if isinstance(fact.prover, Prover):
        return fact.prover.method
    return f"{fact.prover} induction" if fact.induction else f"{fact.prover}"


def _argue(fact: Fact, choice: Choice) -> Reasoning:
    if isinstance(fact.prover, Prover):
        return fact.prover.argue(fact, choice)
    if fact.prover == "sympy":
        from proofs.python_facts import by_sympy

        return by_sympy.argue(fact, choice)
    return {"z3": by_z3.argue}[str(fact.prover)](fact, choice)


def support(used: Iterable[tuple[Fact, Choice]]) -> frozenset[Fact]:
    """Prove the facts that an argument assumed. Returns them with all that they rest on."""
    found: set[Fact] = set()
    for fact, choice in used:
        if (fact, choice) in _open.get():
            raise Unproved(f"the argument is circular at {fact.name}")
        if (proof := prove_choice(fact, choice)).failure:
            raise Unproved(f"it rests on {fact.name}, which is not proved: {proof.failure}")
        found |= {fact, *proof.rests_on}
    return frozenset(found)


@lru_cache(maxsize=1024)
def prove_choice(fact: Fact, choice: Choice) -> Proof:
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


def prove(fact: Fact) -> Proof:
    """Prove a fact for each of its choices."""
    rests_on: set[Fact] = set()
    for choice in fact.every_choice():
        if (proof := prove_choice(fact, choice)).failure:
            return proof
        rests_on |= proof.rests_on
    return Proof(method_of(fact), frozenset(rests_on))


def fact_names(facts: Iterable[Fact]) -> tuple[str, ...]:
    return tuple(sorted(fact.name for fact in facts))
