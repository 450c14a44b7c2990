"""Tables that grow by one size at a time, and refuse early what would take too long.

A table measures its own cost at small sizes, and extrapolates. If the first 100 sizes took 1 second
and the first 75 took 0.42, the cost grows as n^3, and 300 seconds last for about 670 sizes:

>>> spent = [(n / 100) ** 3 for n in range(101)]
>>> round(100 * _growth(spent, 300))
669
"""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from combinatorics.errors import LimitError
from combinatorics.exact.numbers import brief
from combinatorics.runtime import budget, limits, progress

_TRIAL, _LONG_TRIAL = 0.4, 1.0  # seconds of work, from which the rest can be told
_EXPONENTIAL = 9  # a power of n from which the growth is taken to be exponential
_patience: ContextVar[float] = ContextVar("patience", default=limits.SECONDS.most)


class Inapplicable(Exception):
    """A method has found that it is not valid for its fold."""


class OutOfReach(LimitError):
    """Too much work for the size that was asked. `reach` is about the largest that is not."""

    def __init__(self, message: str, reach: int = 0) -> None:
        super().__init__(message)
        self.reach = reach


def out_of_reach(limit: limits.Limit, subject: str, reach: int) -> OutOfReach:
    stated = f"the limit is {limit.most:,} {limit.unit}"
    more = "" if limit.way_round.startswith("Use") else f" {limit.way_round}"  # "Use a smaller n"
    return OutOfReach(f"{subject}: {stated}. About {reach:,} leaves are in reach.{more}", reach)


@contextmanager
def patience(seconds: float) -> Iterator[None]:
    """Refuse, meanwhile, any table that would take longer than this."""
    token = _patience.set(min(seconds, _patience.get()))
    try:
        yield
    finally:
        _patience.reset(token)


def seconds_allowed() -> float:
    """What one table may cost at present, by `patience` and by the budget of CPU time.

    A deadline by the wall clock ends work, but has no say in what is begun.
    """
    return max(min(_patience.get(), budget.cpu_left()), 1e-3)


class Pace:
    """Runs step(n) for n = 2, 3, ... as far as it is asked, and times the steps.

    `size` gives the bytes that the table holds. Both it and the time are taken to go on growing
    by the power of n that they have lately grown by.
    """

    def __init__(self, task: str, step: Callable[[int], None], size: Callable[[], int]) -> None:
        self._task, self._step, self._size = task, step, size
        self._spent, self._held = [0.0, 0.0], [0.0, 0.0]
        self._growing = threading.RLock()

    def extend(self, goal: int) -> None:
        with self._growing:
            before, seconds = self._spent[-1], seconds_allowed()
            while (n := len(self._spent)) <= goal:
                budget.check()
                self._refuse_beyond_reach(goal, before, seconds)
                if n < goal:
                    progress.report(self._task, n**3, goal**3)
                begun = time.thread_time()
                self._step(n)
                self._held.append(self._size())
                self._spent.append(self._spent[-1] + time.thread_time() - begun)

    def _refuse_beyond_reach(self, goal: int, before: float, seconds: float) -> None:
        n = len(self._spent) - 1
        if n < 8 or (self._spent[n] < min(_TRIAL, seconds / 2) and self._held[n] < 2**26):
            return
        if self._should_try_longer(seconds):
            return
        limit = limits.SECONDS._replace(most=math.ceil(seconds))
        room = limits.memory()
        budgets = (self._spent, before + seconds, limit), (self._held, room.most, room)
        for used, most, limit in budgets:
            if n * _growth(used, most) < goal:
                reach = n * min(_likely_growth(x, top) for x, top, _ in budgets)
                subject = f"{self._task} cannot go on to {brief(goal)} leaves"
                raise out_of_reach(limit, subject, max(int(reach), n))

    def _should_try_longer(self, seconds: float) -> bool:
        """Whether a longer trial is affordable. Growth by a low power takes longer to show."""
        if self._spent[-1] > min(_LONG_TRIAL, seconds / 10) or self._held[-1] >= 2**26:
            return False
        return _power(self._spent, 3 / 4) < _EXPONENTIAL / 2


def _power(used: Sequence[float], since: float) -> float:
    """The power of n by which the use has grown since this share of the sizes; at least 1."""
    n = len(used) - 1
    earlier = int(n * since)
    return max(math.log(used[n] / used[earlier], n / earlier), 1) if used[earlier] else 1


def _growth(used: Sequence[float], most: float) -> float:
    """By what factor n can grow before `most` is used, if the power stays.

    This is hopeful, so that nothing is refused that could be done.
    """
    return float((most / used[-1]) ** (1 / _power(used, 3 / 4))) if used[-1] else math.inf


def _likely_growth(used: Sequence[float], most: float) -> float:
    """The same as it is likely to turn out.

    At small sizes fixed costs hide a part of the growth, and numbers are short. So the power rises
    later on. The rate of that rise is fitted to long runs of three tallies and a table of moments.
    """
    if not used[-1]:
        return math.inf
    room = math.log(most / used[-1])
    if (latest := _power(used, 3 / 4)) > _EXPONENTIAL:
        return 1 + room / latest
    power = _power(used, 1 / 2)
    return math.exp(room / (power + (0.08 + 0.03 * power) * max(room, 0)))
