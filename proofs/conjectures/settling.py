"""Settle a claim: the smallest cases, then the provers beside a longer search, then probes.

Each stage runs in another process with its own seconds of CPU time. So a busy machine reaches the
verdict of an idle one, and no single operation can hold the verdict up. The range that the user
asks for is no optional work: only the limits and the timeout bound it.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TypeVarTuple

from combinatorics.errors import InputError, LimitError, WorkerCrashed
from combinatorics.exact.numbers import brief, whole
from combinatorics.formats.files import PathLike
from combinatorics.indices.index import Definitions
from combinatorics.runtime import budget, isolation
from combinatorics.runtime.budget import OutOfTime
from combinatorics.runtime.workers import using, workers
from proofs.conjectures import stages
from proofs.conjectures.claim import Claim, Predicate
from proofs.conjectures.confirm import Counterexample
from proofs.conjectures.exhaustive_check import Reached
from proofs.conjectures.stages import NoProof, StageResult, StageResults
from proofs.conjectures.verdict import Verdict, assumptions
from proofs.core.argument import Argument
from proofs.core.goal import Refutation
from proofs.render.documents import BINARY_TREES
from sequences.oeis.folder import with_folder

Args = TypeVarTuple("Args")

# Seconds of CPU time. A search begins no further n after half of its own.
_SMALLEST_CASES, _FURTHER_CASES, _PROBES = 1.0, 4.5, 0.8
_PROOF, _TRIAL_OF_PROOF, _CONFIRMATION = 7.0, 1.0, 20.0
_HEAD_START = 0.5  # of the provers, by the wall clock; most proofs then need no second process
_OUT_OF_TIME = "The search for a proof ran out of time; a larger --effort gives it more."
BROKE_OFF = "The search for a proof broke off: {}."
_NOT_TRIED = "that the provers read the claim rightly; the plain evaluator cannot reach n = {}"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `conjecture`. `result` is the verdict so far, if anything was checked."""

    def __init__(self, result: Verdict | None) -> None:
        super().__init__(f"checked up to n = {result.checked_to}" if result else "nothing checked")
        self.result = result


class _Work:
    """The work on one claim. `result` is the verdict so far."""

    def __init__(self, claim: Claim, to: int | None, effort: float) -> None:
        self._claim, self._to, self._effort = claim, to, effort
        # Python code of a user's stays in this process, and so does work for an executor.
        self._can_travel = isolation.can_travel(claim)
        self._provers: isolation.Job[StageResult] | None = None
        self._late: Refutation | None = None  # from the provers, and perhaps not the first failure
        self._proof: Argument | None = None
        assumes = assumptions(claim.node) if claim.is_formula else ()
        about = BINARY_TREES if claim.is_about_trees else None
        self.result = Verdict(claim.text, "holds", 0, -1, "every n", assumes=assumes, about=about)

    @property
    def has_checked(self) -> bool:
        return self.result.checked_to >= self.result.start

    @property
    def _is_open(self) -> bool:
        return self.result.verdict == "holds" and not self._proof

    def _update(self, **fields: object) -> None:
        self.result = replace(self.result, **fields)  # type: ignore[arg-type]

    def _run(
        self, seconds: float, stage: Callable[[*Args], StageResults], *args: *Args
    ) -> StageResults:
        """The findings of a stage. Meanwhile the provers are heard, and may end it early."""
        if not self._can_travel or workers.get():
            with budget.limited(seconds):
                yield from stage(*args)
            return
        with isolation.Job(stage, *args, seconds=seconds) as job:
            while self._provers and not job.is_over:
                isolation.wait_for_any([job, self._provers], math.inf)
                yield from job.results_so_far()
                self._hear_provers()
                if self.result.verdict == "refuted" or (self._proof and self._to is None):
                    return
            yield from job

    def _optional(
        self, seconds: float, stage: Callable[[*Args], StageResults], *args: *Args
    ) -> StageResults:
        """As `_run`; but where time or a limit stops the stage, that is merely its end."""
        with suppress(LimitError):
            yield from self._run(seconds, stage, *args)

    def settle(self, start: int | None) -> None:
        try:
            self._find_start(start)
            first = self.result.start
            arguments = self._claim, first, self._to, _SMALLEST_CASES / 2
            self._follow(self._optional(_SMALLEST_CASES, stages.smallest_cases, *arguments))
            if self._is_open:
                self._prove_and_search()
        finally:
            self._stop_provers()
        if self.result.verdict == "holds" and budget.clock_left() <= 0:
            self._update(timed_out=True)

    def _find_start(self, start: int | None) -> None:
        claim, least = self._claim, 1 if self._claim.trees else 0
        if start is not None:
            start = max(whole(start, "the first n", least), claim.stated_start or 0)
        elif claim.stated_start is not None:
            start = max(claim.stated_start, least)
        else:
            (found,) = self._run(math.inf, stages.first_defined, claim)
            assert isinstance(found, int)
            start = found
        if self._to is not None and self._to < start:
            raise InputError(
                f"there is nothing to check from n = {brief(start)} to {brief(self._to)}"
            )
        self._update(start=start, checked_to=start - 1, variable=claim.variable)

    def _prove_and_search(self) -> None:
        self._start_provers()
        in_range = self.result
        try:
            self._search()
        except LimitError:
            self._wait_for_provers(math.inf)
            is_cut_short = self.has_checked and budget.clock_left() <= 0
            if self._is_open and not self._late and not is_cut_short:
                raise
        if self._is_open and self._effort and self._claim.is_formula:
            seconds = self._effort * (_PROBES if self._to is None else _PROBES / 4)
            arguments = self._claim, self.result.checked_to + 1, seconds
            *_, probed = None, *self._optional(3 * seconds, stages.likely_failures, *arguments)
            self._wait_for_provers(math.inf)
            failures = [x for x in (probed, self._late) if isinstance(x, Refutation)]
            if self.result.verdict == "holds" and failures:
                self._fail_late(min(failures, key=lambda x: (x.n, not x.least)))
        if self._proof:
            self._accept(self._proof, in_range.checked_to)

    def _search(self) -> None:
        """Go on to `to`; or without it, for a while, and in any case through the first n."""
        claim, start, first = self._claim, self.result.start, self.result.checked_to + 1
        if self._to is not None:
            if self.result.verdict == "holds" and first <= self._to:
                arguments = claim, start, first, self._to, math.inf
                self._follow(self._run(math.inf, stages.further_cases, *arguments))
            return
        if self._is_open:
            seconds = _FURTHER_CASES * max(self._effort, 1)
            by_default = claim, start, first, None, seconds / 2
            self._follow(self._optional(seconds, stages.further_cases, *by_default))
        if not self.has_checked:
            self._wait_for_provers(math.inf)
            if self._is_open and not self._late:
                self._follow(
                    self._run(math.inf, stages.further_cases, claim, start, start, start, 0)
                )

    def _follow(self, findings: Iterator[StageResult]) -> None:
        failure = None
        for finding in findings:
            if isinstance(finding, Reached):
                self._update(checked_to=finding.n, method=finding.method)
            elif isinstance(finding, Refutation):
                failure = finding
        if failure and self.result.verdict != "refuted":
            self._refute(failure)

    def _start_provers(self) -> None:
        if not (self._claim.is_provable and self._effort):
            return
        seconds, arguments = _PROOF * self._effort, (self._claim, self.result.start)
        self._update(stopped_at=_OUT_OF_TIME)
        if not self._can_travel:
            for finding in self._optional(seconds, stages.proof, *arguments):
                self._hear(finding)
            return
        self._provers = isolation.Job(stages.proof, *arguments, seconds=seconds)
        if not isolation.has_spare_core():
            self._wait_for_provers(math.inf)
        elif self._to is None:
            self._wait_for_provers(_HEAD_START)

    def _wait_for_provers(self, seconds: float) -> None:
        while self._provers:
            isolation.wait_for_any([self._provers], seconds)
            self._hear_provers()
            if seconds < math.inf:
                return

    def _hear_provers(self) -> None:
        if not (job := self._provers):
            return
        findings = []
        try:
            with suppress(OutOfTime):
                for finding in job.results_so_far():
                    findings = [finding, *job]  # their one finding is their last
        except WorkerCrashed as crash:
            self._update(stopped_at=BROKE_OFF.format(crash), crashed=str(crash))
        if job.is_over:
            self._provers = None
        for finding in findings:
            self._hear(finding)

    def _hear(self, finding: StageResult) -> None:
        if isinstance(finding, NoProof):
            self._update(stopped_at=finding.stopped_at)
        elif isinstance(finding, Argument):
            self._proof = finding
        elif isinstance(finding, Refutation):
            is_asked = self._to is None or finding.n <= self._to or self._claim.is_equation
            if finding.least and is_asked:
                self._refute(finding, by_proof=True)
            else:
                self._late = finding

    def _stop_provers(self) -> None:
        if self._provers:
            self._provers.stop()
            self._provers = None

    def _accept(self, proof: Argument, checked_before: int) -> None:
        """Say "proved", once the plain evaluator has tried the claim on its first cases."""
        start, self._proof = self.result.start, None
        tried = list(self._optional(_TRIAL_OF_PROOF, stages.trial_of_proof, self._claim, start))
        if not tried and budget.clock_left() <= 0:
            return
        self._update(
            verdict="proved",
            checked_to=checked_before if self._to is None else self.result.checked_to,
            method=proof.method,
            rests_on=proof.rests_on,
            proof=proof,
            trusted=None if tried else _NOT_TRIED.format(brief(start)),
            stopped_at=None,
        )

    def _fail_late(self, failure: Refutation) -> None:
        """The range that was asked for decides, so a failure beyond it is only a remark."""
        in_range = self.result
        self._refute(failure, by_proof=failure is self._late)
        if in_range.checked_to == self._to:
            self.result = replace(in_range, beyond=self.result.counterexample)

    def _refute(self, failure: Refutation, by_proof: bool = False) -> None:
        self._stop_provers()
        if self._proof:
            raise AssertionError(
                f"a proof was found, but the claim fails at n = {brief(failure.n)}"
            )
        least = failure.least or failure.n == self.result.checked_to + 1
        if (
            self._claim.range_of_k and not self._claim.range_of_k.is_bounded
        ):  # some k were not tried
            least = failure.n == self.result.start or (by_proof and failure.least)
        arguments = self._claim, failure._replace(least=least), by_proof
        *_, found = None, *self._optional(_CONFIRMATION, stages.confirmation, *arguments)
        if isinstance(found, Counterexample):
            self._update(
                verdict="refuted",
                checked_to=failure.n - 1 if least else self.result.checked_to,
                method=failure.method,
                counterexample=replace(found, k=found.n) if self._claim.variable == "k" else found,
                stopped_at=None,
            )
        elif budget.clock_left() > 0:
            raise LimitError(
                f"the claim fails at n = {brief(failure.n)}, but no k was found in time"
            )


def conjecture(
    claim: str | Predicate,
    to: int | None = None,
    start: int | None = None,
    define: Definitions = (),
    executor: Executor | None = None,
    *,
    row: str | None = None,
    timeout: float | None = None,
    effort: float = 1,
    oeis: PathLike | None = None,
) -> Verdict:
    """Prove a claim, find its smallest counterexample, or check it for n up to `to`.

    The claim is a formula, or a function whose parameters are named n, T and U, or some of
    these. n is a number of leaves, from `start` or from the least n at which the claim is
    defined (0 only if it has sequences that start there); T and U are shapes with n leaves. A
    formula may also have k, in the range written after it or given as `row`, such as "0..n".
    A failure past `to` is reported as `beyond`, and refutes only an equation that a prover
    decides. A sweep over shapes runs on `executor`, if given. `oeis` is a folder of other entries.

    `effort` multiplies the time for the provers and the probes, and 0 leaves them out. After
    `timeout` seconds by the wall clock, the verdict is what is known by then.

    >>> conjecture("max_nb(n) == A000788(n-1)").verdict
    'proved'
    >>> conjecture(lambda T: T.cherries <= 2).counterexample.n
    6
    """
    if not 0 <= effort <= 10**6:
        raise InputError(f"the effort is a factor from 0 to a million, not {effort}")
    with using(executor), budget.deadline(timeout):
        last = None if to is None else whole(to, "the last n")
        work = _Work(Claim(claim, with_folder(define, oeis), row), last, effort)
        try:
            work.settle(start)
        except KeyboardInterrupt:
            raise Interrupted(work.result if work.has_checked else None) from None
        except OutOfTime:
            if budget.clock_left() > 0:
                raise
    if work.result.verdict == "holds" and not work.has_checked:
        raise OutOfTime("the time was up before the first n was checked; give a longer --timeout")
    return work.result


def import_provers() -> None:
    """Before many claims: import the provers once, and not in each process that is forked."""
    import_module("proofs.provers.portfolio")


def for_all_n(claim: str, to: int, start: int, define: Definitions, effort: float = 1) -> Verdict:
    """The verdict where the range is only a last resort, so that a failure beyond it refutes.

    `WorkerCrashed` if the claim stays open because the provers crashed.
    """
    import_provers()
    found = conjecture(claim, to, start, define, effort=effort)
    if found.crashed and found.verdict == "holds" and not found.beyond:
        raise WorkerCrashed(found.crashed)
    if not found.beyond:
        return found
    return replace(found, verdict="refuted", counterexample=found.beyond, beyond=None)
