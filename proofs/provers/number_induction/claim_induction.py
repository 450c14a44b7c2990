"""Prove a claim on recurrences by strong induction on n, with z3 for the step.

The step may use the recurrences at the arguments that occur, proved invariants, and the claim at
smaller n. For Cassini's identity, `F(n + 1)*F(n - 1) - F(n)^2 == (-1)^n`, it takes the recurrence
at n + 1 and n, and the claim at n - 1.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from combinatorics import budget
from combinatorics.budget import OutOfTime
from combinatorics.language.nodes import Node
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, takes_k
from proofs.core.warrants import BY_EVALUATION, BY_Z3, DEFINITION, INDUCTION
from proofs.provers.number_induction import invariant_guesses
from proofs.provers.number_induction.encoding import Invariant, RecurrenceEncoding
from proofs.provers.number_induction.foundations import Foundations, established
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem, shift_of
from proofs.provers.shared.plain_values import first_failure
from proofs.smt.number_terms import NumberTerm
from proofs.smt.truth_terms import all_of

_METHOD = "induction on n"
_BASE_CASES, _LATEST_START = 6, 200
_DEPTHS = (1, 2, 3)
_MOST_HYPOTHESES = 8
_SHARE, _SECONDS = 0.4, 3  # of the budget that is left; and of CPU time, outside any budget


class _ClaimInduction:
    def __init__(self, goal: Goal, system: RecurrenceSystem) -> None:
        self._goal, self._system = goal, system
        self._roots = list(invariant_guesses.square_roots(system, goal.claim))
        # With k there is no end to the cases at one n, so the step has to cover every n.
        self.step_from = goal.start if goal.has_k else goal.start + _BASE_CASES

    def _smaller_cases(
        self, query: RecurrenceEncoding, here: dict[str, NumberTerm]
    ) -> Iterator[dict[str, NumberTerm]]:
        """n - 1 and n - 2; and each case in which the claim has a call that the query has."""
        for back in (1, 2):
            yield here | {"n": here["n"] - back}
        for node in self._goal.claim.walk():
            shifts = [shift_of(arg, name) for arg, name in zip(node.args, here, strict=False)]
            for function, args in list(query.calls):
                if function is node.function and None not in shifts:
                    moved = (arg - (shift or 0) for arg, shift in zip(args, shifts, strict=False))
                    yield here | dict(zip(here, moved, strict=False))

    def step(self, known: Foundations, depth: int, inductive: bool) -> Step | None:
        goal, query = self._goal, RecurrenceEncoding(self._system, known.domains)
        here = {"n": query.natural("n") + self.step_from}
        if goal.has_k:
            here["k"] = query.integer("k")
        wanted = query.is_defined_and_holds(goal.claim, here)
        roots = [query.with_needs(query.number, root, here)[0] for root in self._roots]
        query.unfold(depth)
        cases = {tuple(x.values()): x for x in self._smaller_cases(query, here) if x != here}
        for case in list(cases.values())[:_MOST_HYPOTHESES] if inductive else ():
            if all(x.is_whole for x in case.values()):
                n = case["n"]
                query.given(
                    goal.claim,
                    case,
                    all_of(n.compared(">=", goal.start), n.compared("<", here["n"])),
                )
        query.state_invariants(known.invariants)
        query.state_roots(roots)
        if (queries := query.follows(f"the step for {goal.text}", wanted)) is None:
            return None
        text = self._in_words(known, depth, inductive)
        return Step(text, INDUCTION if inductive else BY_Z3, queries + query.consistency(goal.text))

    def _in_words(self, known: Foundations, depth: int, inductive: bool) -> str:
        levels = {1: "once", 2: "twice", 3: "three times"}[depth]
        sources = [f"putting in the recurrences {levels}"]
        if known.invariants:
            sources.append("what is shown above, at the arguments that then occur")
        if inductive:
            sources.append("the claim at smaller `n`")
        sources += [f"`isqrt(y^2) == y` for `y == {written(root)}`" for root in self._roots]
        listed = "; and ".join(sources)
        return f"For `n >= {self.step_from}`, `{self._goal.text}` follows from {listed}."

    def proof(
        self, guesses: Sequence[Sequence[Invariant]], depths: Sequence[int]
    ) -> tuple[Foundations, int, Step] | None:
        known = established(self._system, guesses)
        for depth in depths:
            if step := self.step(known, depth, inductive=True):
                return known, depth, self.step(known, depth, inductive=False) or step
        return None


@takes_k
def prove(goal: Goal) -> Outcome:
    if goal.trees or goal.start > _LATEST_START:
        raise Unproved("the claim speaks of trees, or starts too late")
    left = budget.cpu_left()
    with budget.limited(_SHARE * left if left < math.inf else _SECONDS):
        system = RecurrenceSystem(goal.claim)
        induction = _ClaimInduction(goal, system)
        base = range(goal.start, induction.step_from)
        if failure := first_failure(goal.claim, base, system.plain):
            return failure._replace(least=True)
        known, step = _shortest_proof(induction, system, goal.claim)
    steps = [
        Step(
            f"Put `{x.name}(m) == ({written(x.body)})`, for a sum or product up to `m`.", DEFINITION
        )
        for x in system.totals
    ]
    steps += known.steps
    if base:
        steps.append(
            Step(f"The claim is true for `{base.start} <= n < {base.stop}`.", BY_EVALUATION)
        )
    return Argument(_METHOD, (*steps, step))


def _shortest_proof(
    induction: _ClaimInduction, system: RecurrenceSystem, claim: Node
) -> tuple[Foundations, Step]:
    """With no invariants if it can be; else with all, and then without each that can be spared."""
    with suppress(Stuck):
        if found := induction.proof([[] for _ in system.groups], _DEPTHS[:2]):
            return found[0], found[2]
    guesses = [
        invariant_guesses.invariants(
            system, group, [x for earlier in system.groups[:i] for x in earlier]
        )
        for i, group in enumerate(system.groups)
    ]
    if not (found := induction.proof(guesses, _DEPTHS)):
        raise Stuck(
            f"In an induction on `n`, z3 does not derive `{written(claim)}` from the recurrences, "
            "their bounds, and the claim at smaller `n`."
        )
    with suppress(OutOfTime):
        for spare in reversed(found[0].invariants):
            fewer = [
                [x for x in group if x in found[0].invariants and x != spare] for group in guesses
            ]
            with suppress(Stuck):
                found = induction.proof(fewer, [found[1]]) or found
    return found[0], found[2]
