"""Statements in SMT-LIB, as text. What is plainly true or false is simplified away.

>>> implication("p", all_of("q", "true"))
'(or (not p) q)'
"""

from proofs.core.argument import Unproved

_LONGEST = 50_000  # characters in a term


def too_long() -> Unproved:
    return Unproved("the formula is too long for the solver")


def applied(operator: str, parts: list[str], neutral: str = "") -> str:
    """The operator on the parts. A single part stands alone, and none at all give `neutral`."""
    if len(parts) < 2:
        return parts[0] if parts else neutral
    if len(text := f"({operator} {' '.join(parts)})") > _LONGEST:
        raise too_long()
    return text


def all_of(*parts: str) -> str:
    if "false" in parts:
        return "false"
    return applied("and", [part for part in dict.fromkeys(parts) if part != "true"], "true")


def any_of(*parts: str) -> str:
    if "true" in parts:
        return "true"
    return applied("or", [part for part in dict.fromkeys(parts) if part != "false"], "false")


def negation(truth: str) -> str:
    return {"true": "false", "false": "true"}.get(truth, f"(not {truth})")


def implication(premise: str, conclusion: str) -> str:
    return any_of(negation(premise), conclusion)


def assertions(*truths: str) -> list[str]:
    """The lines of a script that assert these."""
    return [f"(assert {truth})" for truth in truths if truth != "true"]
