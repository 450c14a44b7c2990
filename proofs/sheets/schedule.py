"""The order of the work on a sheet, and how its time is shared out.

The topics are independent, so two are worked on at once where there is a second core. Most proofs
take a moment, while a hopeless search takes all that it is given. So every claim first gets a short
search, and a shorter one still if it needs a proof about the extremal trees that was not found.
What is left of the time for the sheet then goes to the claims whose search was cut short.
All this is counted in CPU time, so that a busy machine writes the same sheet.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

import proofs.provers.portfolio  # noqa: F401  # once, before the processes part
from combinatorics import budget, isolation, progress
from proofs.sheets.fact import TOPICS, Fact
from proofs.sheets.studied_index import SECONDS_OF_PROOF, StudiedIndex
from proofs.sheets.topics import lines_on

_SECONDS = 8.0  # for a sheet, on each of two cores
_FIRST_EFFORT, _TOKEN_EFFORT = 0.33, 0.04  # as shares of what `conjecture` spends on a claim
_WORTH_ANOTHER_TRY = 1.5 * _FIRST_EFFORT
# A proof on one of these topics would as a rule contain one on the others.
_BUILDS_ON = {
    "balance": ("min_trees", "max_trees"),
    "count_min": ("min_trees",),
    "count_max": ("max_trees",),
}
# Those with the longest searches come first, so that neither core is left with one at the end.
_ORDER = tuple(dict.fromkeys(["min_trees", "max_trees", "min", "max", *_BUILDS_ON, *TOPICS]))


class _Errand(NamedTuple):
    """The lines on a topic; or if a `line` is given, a new verdict on that one."""

    topic: str
    effort: float
    line: Fact | None = None


def _run(subject: StudiedIndex, errand: _Errand) -> Iterator[Fact]:
    subject = subject.with_effort(errand.effort)
    lines = (
        map(subject.judged_again, [errand.line]) if errand.line else lines_on(subject, errand.topic)
    )
    while True:
        with progress.silence():
            if not (fact := next(lines, None)):
                return
        yield fact


class _Schedule:
    """`found` has the lines so far, in no order."""

    def __init__(self, subject: StudiedIndex, effort: float, found: list[Fact]) -> None:
        self._subject, self._effort, self._found = subject, effort, found

    def run(self) -> None:
        end = budget.cpu_used() + 2 * _SECONDS * self._effort
        self._work_off([_Errand(topic, _FIRST_EFFORT * self._effort) for topic in _ORDER])
        lines = [x for x in self._found if x.was_cut_short and not self._is_hopeless(x.topic)]
        if lines:
            seconds = (end - budget.cpu_used()) / 2 / math.ceil(len(lines) / 2)
            effort = min(seconds / SECONDS_OF_PROOF, self._effort)
            if effort >= _WORTH_ANOTHER_TRY * self._effort:
                self._work_off([_Errand(line.topic, effort, line) for line in lines])

    def _is_hopeless(self, topic: str) -> bool:
        return any(x.was_cut_short for x in self._found if x.topic in _BUILDS_ON.get(topic, ()))

    def _next(self, waiting: list[_Errand], running: Iterable[_Errand]) -> _Errand | None:
        """Take the first errand that waits for no other."""
        unfinished = {errand.topic for errand in (*waiting, *running)}
        for errand in waiting:
            if unfinished.isdisjoint(_BUILDS_ON.get(errand.topic, ())):
                waiting.remove(errand)
                if not errand.line and self._is_hopeless(errand.topic):
                    return errand._replace(effort=_TOKEN_EFFORT * self._effort)
                return errand
        return None

    def _record(self, errand: _Errand, facts: Iterable[Fact]) -> None:
        for fact in facts:
            if errand.line:
                self._found[self._found.index(errand.line)] = fact
            else:
                self._found.append(fact)

    def _work_off(self, errands: Sequence[_Errand]) -> None:
        waiting, running = list(errands), dict[isolation.Job[Fact], _Errand]()
        can_travel = isolation.can_travel(self._subject)
        cores = 2 if isolation.has_spare_core() else 1
        with ExitStack() as jobs:
            while waiting or running:
                done = len(errands) - len(waiting) - len(running)
                progress.report(f"the sheet of {self._subject.name}", done, len(errands))
                errand = self._next(waiting, running.values()) if len(running) < cores else None
                if errand and can_travel:
                    running[jobs.enter_context(isolation.Job(_run, self._subject, errand))] = errand
                elif errand:
                    self._record(errand, _run(self._subject, errand))
                else:
                    job = isolation.first_ready(list(running))
                    self._record(running[job], job.results_so_far())
                    if job.is_over:
                        del running[job]


def write_into(found: list[Fact], subject: StudiedIndex, effort: float) -> None:
    """Fill a list with the lines, in no order. If the time runs out, it has those found so far."""
    _Schedule(subject, effort, found).run()
