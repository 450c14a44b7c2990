"""The order of the work on a sheet, and how its time is shared out.

The topics are independent, so two are worked on at once where there is a second core. Most proofs
take a moment, while a hopeless search takes all that it is given. So every claim first gets a short
search. What is left of the time for the sheet then goes to the claims whose search was cut short.
All this is counted in CPU time, so that a busy machine writes the same sheet.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import TypeVar

import proofs.provers.portfolio  # noqa: F401  # once, before the processes part
from combinatorics import budget, isolation, progress
from proofs.sheets.fact import TOPICS, Fact
from proofs.sheets.studied_index import SECONDS_OF_PROOF, StudiedIndex
from proofs.sheets.topics import lines_on

Item = TypeVar("Item")
Task = Callable[[StudiedIndex, Item], Iterable[Fact]]
_SECONDS = 8.0  # for a sheet, on each of two cores
_WORTH_ANOTHER_TRY = 1.5  # times the first search
# Those with the longest searches come first, so that neither core is left with one at the end.
_SLOWEST_FIRST = ("balance", "min_trees", "max_trees", "min", "max", "count_min", "count_max")


def _in_parallel(
    task: Task[Item], subject: StudiedIndex, items: Sequence[Item]
) -> Iterator[tuple[Item, Fact]]:
    """What the task finds for each item, as it comes."""
    if not isolation.can_travel(subject):
        for done, item in enumerate(items):
            progress.report(f"the sheet of {subject.name}", done, len(items))
            yield from ((item, fact) for fact in task(subject, item))
        return
    waiting, running = list(items), dict[isolation.Job[Fact], Item]()
    cores = 2 if isolation.has_spare_core() else 1
    with ExitStack() as jobs:
        while waiting or running:
            done = len(items) - len(waiting) - len(running)
            progress.report(f"the sheet of {subject.name}", done, len(items))
            while waiting and len(running) < cores:
                item = waiting.pop(0)
                running[jobs.enter_context(isolation.Job(task, subject, item))] = item
            job = isolation.first_ready(list(running))
            yield from ((running[job], fact) for fact in job.results_so_far())
            if job.is_over:
                del running[job]


def _quietly(subject: StudiedIndex, topic: str) -> Iterator[Fact]:
    lines = lines_on(subject, topic)
    while True:
        with progress.silence():
            if not (fact := next(lines, None)):
                return
        yield fact


def _again(subject: StudiedIndex, attempt: tuple[int, Fact, float]) -> Iterator[Fact]:
    _, fact, effort = attempt
    with progress.silence():
        again = subject.judged_again(fact, effort)
    yield again


def write_into(found: list[Fact], subject: StudiedIndex) -> None:
    """Fill a list with the lines, in no order. If the time runs out, it has those found so far."""
    end = budget.cpu_used() + 2 * _SECONDS * subject.effort
    for _, fact in _in_parallel(_quietly, subject, list(dict.fromkeys([*_SLOWEST_FIRST, *TOPICS]))):
        found.append(fact)
    left = end - budget.cpu_used()
    places = [i for i, fact in enumerate(found) if fact.was_cut_short]
    if not places:
        return
    effort = min(left / 2 / math.ceil(len(places) / 2) / SECONDS_OF_PROOF, subject.effort)
    if effort >= _WORTH_ANOTHER_TRY * subject.first_effort:
        attempts = [(i, found[i], effort) for i in places]
        for (i, _, _), fact in _in_parallel(_again, subject, attempts):
            found[i] = fact
