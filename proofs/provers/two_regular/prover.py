"""The entry point for claims on sequences that follow the binary digits of n."""

from proofs.core.goal import Goal, Outcome, in_turn
from proofs.provers.two_regular import at_powers, decision


def prove(goal: Goal) -> Outcome:
    return in_turn(goal, (at_powers.prove, decision.prove))
