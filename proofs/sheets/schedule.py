"""The order of the work on a sheet, and how its time is shared out.

The topics fall into two halves, one around the minimum and one around the maximum. Each half has
its own seconds of CPU time, and its own core if there are two. So a busy machine, or one with a
single core, writes the same sheet.

Most proofs take a moment, while a hopeless search takes all that it is given. Within a half the
quick topics therefore come first. Then each claim may use most of what is left: where one search
fails, those for the claims that build on it would as a rule fail too.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import proofs.provers.portfolio  # noqa: F401  # once, before the processes part
from combinatorics.runtime import budget, isolation, progress
from proofs.sheets.extremal_trees import caterpillar_end
from proofs.sheets.fact import TOPICS, Fact
from proofs.sheets.studied_index import StudiedIndex
from proofs.sheets.topics import lines_on

_SECONDS = 7.0  # for each half
_SECONDS_OF_PROOF = 7.5  # that `conjecture` spends on provers and probes, with the effort 1
_LEAST_EFFORT, _EFFORT_ON_MOMENTS, _MOST_EFFORT = 0.08, 0.35, 0.65  # for one claim


def _halves(subject: StudiedIndex) -> list[list[str]]:
    """The end at which the caterpillar stands is the easier one, so it takes more topics."""
    easier = caterpillar_end(subject)
    harder = "min" if easier == "max" else "max"
    return [
        ["mean_yule", "variance_yule", "relation", harder, f"{harder}_trees", f"count_{harder}"],
        [
            "mean_uniform",
            "variance_uniform",
            easier,
            f"{easier}_trees",
            f"count_{easier}",
            "balance",
        ],
    ]


def _lines(subject: StudiedIndex, topics: Sequence[str], effort: float) -> Iterator[Fact]:
    end = budget.cpu_used() + _SECONDS * effort

    def share() -> float:
        left = (end - budget.cpu_used()) / _SECONDS_OF_PROOF
        return max(min(left, _MOST_EFFORT * effort), _LEAST_EFFORT * effort)

    with progress.silence():
        for topic in topics:
            if topic.startswith("count") and not subject.fold.toll:
                subject.terms(topic)  # now, so that the processes that judge inherit the tables
    for topic in topics:
        is_moment = topic.startswith(("mean", "variance"))
        its_effort = (lambda: _EFFORT_ON_MOMENTS * effort) if is_moment else share
        lines = lines_on(subject.with_effort(its_effort), topic)
        while True:
            with progress.silence():
                fact = next(lines, None)
            if not fact:
                break
            yield fact


def found_lines(subject: StudiedIndex, effort: float) -> Iterator[Fact]:
    """The lines of a sheet as they are found. Those on one topic come in their order."""
    halves, begun = _halves(subject), set[str]()
    if isolation.can_travel(subject) and isolation.has_spare_core():
        facts = _side_by_side(subject, halves, effort)
    elif isolation.can_travel(subject):
        facts = _in_turn(subject, halves, effort)
    else:
        facts = (fact for topics in halves for fact in _lines(subject, topics, effort))
    for fact in facts:
        begun.add(fact.topic)
        progress.report(f"the sheet of {subject.name}", len(begun) - 1, len(TOPICS))
        yield fact


def _in_turn(subject: StudiedIndex, halves: list[list[str]], effort: float) -> Iterator[Fact]:
    for topics in halves:
        with isolation.Job(_lines, subject, topics, effort) as job:
            yield from job


def _side_by_side(subject: StudiedIndex, halves: list[list[str]], effort: float) -> Iterator[Fact]:
    with ExitStack() as stack:
        jobs = [stack.enter_context(isolation.Job(_lines, subject, x, effort)) for x in halves]
        while running := [job for job in jobs if not job.is_over]:
            yield from isolation.first_ready(running).results_so_far()
