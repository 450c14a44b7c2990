"""Prove a claim on recurrences by strong induction on n, with z3 for the step.

The step may use the recurrences at the arguments that occur, proved invariants, and the claim at
smaller n. For Cassini's identity, `F(n + 1)*F(n - 1) - F(n)^2 == (-1)^n`, it takes the recurrence
at n + 1 and n, and the claim at n - 1.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from combinatorics.language import Node, written
from combinatorics.runtime import budget
from combinatorics.runtime.budget import OutOfTime
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome
from proofs.core.warrants import BY_EVALUATION, BY_Z3, DEFINITION, INDUCTION
from proofs.provers.number_induction import invariant_guesses
from proofs.provers.number_induction.encoding import Invariant, RecurrenceEncoding
from proofs.provers.number_induction.foundations import Foundations, established
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem, shift_of
from proofs.provers.shared.plain_values import first_failure
from proofs.smt.number_terms import NumberTerm
from proofs.smt.truth_terms import all_of

_METHOD = "induction on n"
_BASE_CASES = 6  # so that the step can look back as far as its depth, and a few places more
_LATEST_START = 200  # a base case needs all earlier terms of a recurrence
_DEPTHS = (1, 2, 3)  # how far the recurrences are put in; each level multiplies the calls
_MOST_HYPOTHESES = 8  # each instance of the claim brings new calls into the query
_SECONDS_TO_SHORTEN = 0.5  # the claim is proved by then, so little time is spent on it
_SHARE, _SECONDS = 0.4, 3  # of the budget that is left; and of CPU time, outside any budget


class _ProvedStep(NamedTuple):
    step: Step
    query: RecurrenceEncoding
    known: Foundations
    depth: int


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

    def step(self, known: Foundations, depth: int, inductive: bool) -> _ProvedStep | None:
        goal, query = self._goal, RecurrenceEncoding(self._system, known.domains)
        here = {"n": query.natural("n") + self.step_from}
        if goal.has_k:
            here["k"] = query.integer("k")
        query.write_out_above(here["n"] - depth)
        wanted = query.is_defined_and_holds(goal.claim, here)
        roots = [query.with_needs(query.number, root, here)[0] for root in self._roots]
        query.unfold(depth)
        cases = {tuple(x.values()): x for x in self._smaller_cases(query, here) if inductive}
        usable = [x for x in cases.values() if _may_be_smaller(x, here)]
        for case in usable[:_MOST_HYPOTHESES]:
            in_range = case["n"].compared(">=", goal.start), case["n"].compared("<", here["n"])
            query.given(goal.claim, case, all_of(*in_range))
        query.state_invariants(known.invariants)
        query.state_roots(roots)
        if (queries := query.follows(f"the step for {goal.text}", wanted)) is None:
            return None
        text = self._in_words(known, depth, inductive)
        return _ProvedStep(
            Step(text, INDUCTION if inductive else BY_Z3, queries), query, known, depth
        )

    def _in_words(self, known: Foundations, depth: int, inductive: bool) -> str:
        sources = [f"the recurrences, put in down to the terms at `n - {depth}`"]
        if known.invariants:
            sources.append("what is shown above, at the arguments that then occur")
        if inductive:
            sources.append("the claim at smaller `n`")
        sources += [f"`isqrt(y^2) == y` for `y == {written(root)}`" for root in self._roots]
        listed = "; and ".join(sources)
        return f"For `n >= {self.step_from}`, `{self._goal.text}` follows from {listed}."

    def proof(
        self, guesses: Sequence[Sequence[Invariant]], depths: Sequence[int]
    ) -> _ProvedStep | None:
        known = established(self._system, guesses)
        return next(
            filter(None, (self.step(known, depth, inductive=True) for depth in depths)), None
        )


def _may_be_smaller(case: dict[str, NumberTerm], here: dict[str, NumberTerm]) -> bool:
    return all(x.is_whole for x in case.values()) and case["n"].compared("<", here["n"]) != "false"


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
        step, query, known, _ = _shortest_proof(induction, system, goal.claim)
    step = step._replace(queries=step.queries + query.consistency(goal.text))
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
    return Argument((_METHOD,), (*steps, step))


def _shortest_proof(
    induction: _ClaimInduction, system: RecurrenceSystem, claim: Node
) -> _ProvedStep:
    """With no invariants if it can be; else with all, and then without each that can be spared."""
    found = None
    guesses: list[list[Invariant]] = [[] for _ in system.groups]
    with suppress(Stuck):
        found = induction.proof(guesses, _DEPTHS[:2])
    if not found:
        guesses = invariant_guesses.for_each_group(system)
        found = induction.proof(guesses, _DEPTHS)
    if not found:
        raise Stuck(
            f"In an induction on `n`, z3 does not derive `{written(claim)}` from the recurrences, "
            "their bounds, and the claim at smaller `n`."
        )
    with suppress(OutOfTime), budget.limited(_SECONDS_TO_SHORTEN):
        found = induction.step(found.known, found.depth, inductive=False) or found
        for spare in reversed(found.known.invariants):
            kept = set(found.known.invariants) - {spare}
            with suppress(Stuck):
                known = established(system, [[x for x in xs if x in kept] for xs in guesses])
                found = induction.step(known, found.depth, found.step.warrant == INDUCTION) or found
    return found
