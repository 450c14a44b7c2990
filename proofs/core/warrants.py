"""Why a step of a proof may be believed. Each step has one of these two warrants.

A `Rule` is a constant of the module that applies it. docs/trust.md lists all of them, and a test
keeps that list in step with the code.
"""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Checked:
    """Checked in this run, `by` a solver, exact algebra or the plain evaluator."""

    by: str


@dataclass(frozen=True)
class Rule:
    """A general inference, whose side conditions the prover checks each time that it applies it.

    `says` states it in full, for a referee. Formulas stand between backticks.
    """

    name: str
    says: str


Warrant: TypeAlias = Checked | Rule

BY_Z3 = Checked("z3")
BY_ALGEBRA = Checked("exact algebra")
BY_EVALUATION = Checked("the plain evaluator")

DEFINITION = Rule(
    "definition", "A name may be introduced for an expression, and be replaced by what it names."
)
SUBSTITUTION = Rule(
    "substitution",
    "A part of a claim may be replaced by one that is proved to be defined for the same values of "
    "the variables, and to be equal to it there.",
)
CONJUNCTION = Rule("conjunction", "A conjunction holds if each of its parts does.")
INDUCTION = Rule(
    "induction on n",
    "A claim holds for all `n` from a start if at each such `n` it follows from the claim at the "
    "smaller ones. Every `n` that the step does not cover is a base case, and is evaluated.",
)
INSTANCE = Rule(
    "instance", "What is proved for all values of its variables may be used at any of them."
)
NO_EXCEPTION = Rule(
    "no exception", "A count over a range is 0 exactly if its condition fails at every `k` there."
)
