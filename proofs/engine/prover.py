"""Prove a fact together with everything that it rests on."""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache

from proofs.engine.facts import Choice, Fact, Unproved

_METHODS = {
    ("z3", True): "z3 induction",
    ("z3", False): "z3",
    ("sympy", True): "sympy induction",
    ("sympy", False): "sympy",
    ("regular", False): "2-regular sequences",
}
_open: ContextVar[frozenset[tuple[Fact, Choice]]] = ContextVar("open", default=frozenset())


@dataclass(frozen=True)
class Proof:
    """`rests_on` holds every fact used, directly or not. `failure` is None for a whole proof."""

    method: str
    rests_on: frozenset[Fact] = frozenset()
    failure: str | None = None


def method_of(fact: Fact) -> str:
    return _METHODS[fact.prover or "", bool(fact.induction)]


def _argue(fact: Fact, choice: Choice) -> list[tuple[Fact, Choice]]:
    if fact.prover == "z3":
        from proofs.engine import induction

        return induction.prove(fact, choice)
    if fact.prover == "sympy":
        from proofs.engine import algebra

        return algebra.prove(fact, choice)
    from proofs.paper import regular_forms

    return regular_forms.prove(fact, choice)


def support(used: Iterable[tuple[Fact, Choice]]) -> frozenset[Fact]:
    """Prove the facts that an argument assumed. Returns them with all that they rest on."""
    found: set[Fact] = set()
    for fact, choice in used:
        if (fact, choice) in _open.get():
            raise Unproved(f"the argument is circular at {fact.name}")
        if (proof := _prove_choice(fact, choice)).failure:
            raise Unproved(f"it rests on {fact.name}, which is not proved: {proof.failure}")
        found |= {fact, *proof.rests_on}
    return frozenset(found)


@lru_cache(maxsize=1024)
def _prove_choice(fact: Fact, choice: Choice) -> Proof:
    if not fact.prover:
        return Proof("", failure="no proof is attempted")
    token = _open.set(_open.get() | {(fact, choice)})
    try:
        return Proof(method_of(fact), support(_argue(fact, choice)))
    except Unproved as reason:
        return Proof(method_of(fact), failure=str(reason))
    finally:
        _open.reset(token)


def prove(fact: Fact) -> Proof:
    """Prove a fact for each of its choices."""
    proofs = [_prove_choice(fact, choice) for choice in fact.every_choice()]
    failed = next((proof for proof in proofs if proof.failure), None)
    return failed or Proof(proofs[0].method, frozenset().union(*(p.rests_on for p in proofs)))
