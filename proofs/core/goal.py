"""What a prover is given, what it may answer, and how it hands a part of its work to the others.

A prover is a function `prove(goal)`. It returns an `Argument` if the claim is defined and true for
every n >= start, or a `Refutation`, or it raises `Unproved`. Any other exception is a bug.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from combinatorics.errors import LimitError
from combinatorics.language import Node, written
from combinatorics.runtime import budget
from combinatorics.trees.special import mb
from combinatorics.trees.tree import Tree
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.warrants import SUBSTITUTION

_DEEPEST = 8  # goals that wait for one another; reductions can make new ones without end


class Refutation(NamedTuple):
    """The claim fails at n, and at `k` and on `trees` if it speaks of those.

    It is the `least` if the claim fails at no smaller n >= start.
    """

    n: int
    least: bool
    method: str
    trees: tuple[Tree, ...] = ()
    k: int | None = None


Outcome = Argument | Refutation


@dataclass(frozen=True)
class Goal:
    """`claim` is to hold for all n >= `start`, all trees T and U with n leaves, and all integers k.

    The range of k is a premise, as in `implies(1 <= k and k <= n, ...)`. The claim is resolved,
    not lowered, and in the form that `normal_form.py` describes. `start` may be 0 if there are no
    trees. Nothing says that it has been evaluated anywhere, or is defined.
    """

    claim: Node
    start: int
    attempt: "Attempt" = field(compare=False, repr=False)

    @property
    def trees(self) -> tuple[str, ...]:
        return tuple(name for name in "TU" if name in self.claim.names)

    @property
    def has_k(self) -> bool:
        return "k" in self.claim.names

    @property
    def text(self) -> str:
        return written(self.claim)

    def settle(self, claim: Node, start: int | None = None) -> Outcome:
        """What all the provers make of another claim, by default from the same start."""
        return self.attempt.settle(claim, self.start if start is None else start)

    def lemma(self, claim: Node, start: int | None = None) -> Argument:
        """The proof of another claim. If that is false, this goal is merely `Unproved`."""
        if isinstance(outcome := self.settle(claim, start), Refutation):
            raise Unproved(f"{written(claim)} fails at n = {outcome.n}")
        return outcome


class ListedProver(NamedTuple):
    """A row of the table of provers. Only one that `takes_k` is shown goals with the variable k."""

    prove: Callable[[Goal], Outcome]
    takes_k: bool = False


def _in_turn(goal: Goal, provers: Iterable[ListedProver]) -> Outcome:
    """The outcome of the first prover that has one. Otherwise the first that got stuck says why."""
    reasons: list[Unproved] = []
    for prove, takes_k in provers:
        if goal.has_k and not takes_k:
            continue
        budget.check()
        try:
            return prove(goal)
        except Unproved as reason:
            reasons.append(reason)
        except LimitError as reason:  # of a size, or of this prover's own share of the budget
            reasons.append(Unproved(str(reason)))
    budget.check()
    if stuck := [reason for reason in reasons if isinstance(reason, Stuck)]:
        raise stuck[0]
    raise Unproved("; ".join(dict.fromkeys(map(str, reasons))))


class Attempt:
    """The work on one claim. Each goal is tried once, and none may rest on itself."""

    def __init__(
        self, provers: Sequence[ListedProver], normal: Callable[[Node, int], Node]
    ) -> None:
        self._provers, self._normal = provers, normal
        self._settled: dict[Goal, Outcome | Unproved] = {}
        self._open: list[Goal] = []

    def settle(self, claim: Node, start: int) -> Outcome:
        """The outcome of the first prover that has one."""
        goal = Goal(self._normal(claim, start), start, self)
        if goal in self._open or len(self._open) >= _DEEPEST:
            raise Unproved(f"the argument for {goal.text} does not come to an end")
        if goal not in self._settled:
            self._open.append(goal)
            try:
                self._settled[goal] = self._tried(goal)
            finally:
                self._open.pop()
        if isinstance(outcome := self._settled[goal], Unproved):
            raise outcome
        return _for_claim(outcome, goal, claim) if isinstance(outcome, Refutation) else outcome

    def _tried(self, goal: Goal) -> Outcome | Unproved:
        try:
            return _in_turn(goal, self._provers)
        except Unproved as reason:
            return reason


def _for_claim(failure: Refutation, goal: Goal, claim: Node) -> Refutation:
    """A failure of the goal as one of the claim. Where the normal form has dropped a variable,
    as in `sackin(T) > 0 if n < 15 else n < 77` from n = 20, any value of it will do."""
    known = dict(zip(goal.trees, failure.trees, strict=True))
    trees = tuple(known[x] if x in known else mb(failure.n) for x in "TU" if x in claim.names)
    k = 0 if "k" in claim.names and not goal.has_k else failure.k
    return failure._replace(trees=trees, k=k)


def combined(methods: tuple[str, ...], parts: Iterable[Step | Argument]) -> Argument:
    """One proof from steps and the proofs of lemmas, in this order. No step is given twice."""
    pieces = [Argument((), (part,)) if isinstance(part, Step) else part for part in parts]
    steps = dict.fromkeys(step for piece in pieces for step in piece.steps)
    ids = dict.fromkeys(id for piece in pieces for id in piece.rests_on)
    return Argument(methods, tuple(steps), tuple(ids))


def by_way_of(goal: Goal, claim: Node, why: Iterable[Step | Argument]) -> Outcome:
    """The outcome of a claim that is equivalent to the goal at each n, for the reasons given."""
    if isinstance(outcome := goal.settle(claim), Refutation):
        if len(outcome.trees) != len(goal.trees) or (outcome.k is not None) != goal.has_k:
            raise Unproved(f"it fails at n = {outcome.n}, on a tree that is not known")
        return outcome
    is_evident = not claim.names and outcome.methods == ("evaluation",)
    parts = (
        [*why]
        if is_evident
        else [*why, Step(f"It remains to show `{written(claim)}`.", SUBSTITUTION), outcome]
    )
    return combined(methods(part for part in parts if isinstance(part, Argument)), parts)


def methods(arguments: Iterable[Argument]) -> tuple[str, ...]:
    """Their methods, each once. A plain deduction by z3 is named only if there is no other."""
    named = dict.fromkeys(x for argument in arguments for x in argument.methods if x != "z3")
    return tuple(named) or ("z3",)
