"""The index that a sheet is about: its terms, and the verdicts on claims about it.

How far terms go depends on the definition of the index, and not on the speed of the machine.
"""

import time
from collections.abc import Callable, Iterator
from functools import cached_property

from combinatorics.counting.pace import patience
from combinatorics.counting.planner import SIGNS, Plan
from combinatorics.counting.questions import Question, on_tree, question
from combinatorics.errors import InexactError, LimitError, WorkerCrashed
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import Index
from combinatorics.indices.lowering import SIZE
from combinatorics.indices.table import ROWS, built_in
from combinatorics.language import TRUE
from combinatorics.runtime import budget
from combinatorics.trees.special import SPLITS
from proofs.conjectures.settling import BROKE_OFF, for_all_n
from proofs.sheets.fact import Fact
from sequences.guessing.candidates import SMALL, count_states
from sequences.guessing.guesses import Source, called
from sequences.guessing.reach import is_long, within_reach
from sequences.known.vocabulary import TOPICS, vocabulary

# The last n of the terms: where they take O(n^2) steps, a short tally, and anything else.
_BY_SPLITS, _MOMENTS, _BY_TALLY, _OTHERWISE = 256, 64, 32, 16
_FOR_RECURRENCES = 128  # terms
_FEW_STATES = 16  # among the shapes with SMALL leaves, for a tally to be short
_SECONDS = 6  # of CPU time for one sequence; no built-in index comes near


class StudiedIndex:
    """`effort` gives that for the next claim, in the sense of `conjecture`."""

    def __init__(
        self, name: str, define: tuple[Index | str, ...], effort: Callable[[], float] = lambda: 1
    ) -> None:
        self.names, self.define = vocabulary(define, trust=False), define
        self.effort = effort
        self.fold = self.names.index(name)
        self.name = next(x for x in self.names.index_names() if self.names.index(x) is self.fold)
        self._terms: dict[tuple[str, int], dict[int, Number]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return StudiedIndex, (self.name, self.define)

    def with_effort(self, effort: Callable[[], float]) -> "StudiedIndex":
        other = StudiedIndex(self.name, self.define, effort)
        other._terms = self._terms
        return other

    @cached_property
    def others(self) -> list[Fold]:
        """The other built-in indices, in the order of their table."""
        visible = (x for x in self.names.index_names() if x in ROWS and x not in self.names.own)
        return [built_in(x) for x in visible if x != self.name]

    @cached_property
    def elders(self) -> list[Fold]:
        """Those that come before it, and so are fit to describe it."""
        if self.name in self.names.own:
            return self.others
        return [x for x in self.others if [*ROWS].index(x.name) < [*ROWS].index(self.name)]

    def asked(self, kind: str) -> Question:
        """`kind` is the start of the name of one of its sequences, such as "count_min"."""
        return question(TOPICS[kind][0], self.fold, TOPICS[kind][1], False)

    def reach(self, kind: str) -> int:
        asked = self.asked(kind)
        if kind in SPLITS or (self.fold.toll and not asked.model):
            return _BY_SPLITS
        if self.fold.toll:
            return _MOMENTS
        plain = _BY_TALLY if count_states(self.fold, SMALL) <= _FEW_STATES else _OTHERWISE
        if asked.model:
            return plain
        plan = Plan(on_tree(self.fold), TRUE, {SIZE.name: _BY_TALLY}, False)
        best = plan.pruning(plan.term, SIGNS[kind[-3:]]).best
        if not best or (kind.startswith("count") and not best.strict):
            return plain
        is_one_a_size = len(plan.folds) == 1 or (best.strict and best.against)
        return _BY_SPLITS if is_one_a_size else _BY_TALLY

    def terms(self, kind: str, most: int = _BY_SPLITS) -> dict[int, Number]:
        """From n = 1, as far as they are exact, short and in reach; but at `most` so many."""
        if (kind, most) not in self._terms:
            self._terms[kind, most] = dict(enumerate(self._exact(kind, most), 1))
        return self._terms[kind, most]

    def _exact(self, kind: str, most: int) -> Iterator[Number]:
        last = min(self.reach(kind), most)
        if kind.startswith("count"):
            last = min(last, len(self.terms(kind[-3:], most)))
        deadline = time.thread_time() + _SECONDS
        for n in range(1, last + 1):
            if n > SMALL and time.thread_time() > deadline:
                return
            try:
                with patience(_SECONDS):
                    term = self.asked(kind)(n)
            except InexactError:
                return
            except LimitError:
                budget.check()
                if n <= SMALL // 2:
                    raise
                return
            if isinstance(term, float) or (not isinstance(term, Log2) and is_long(term)):
                return
            yield term

    def for_recurrences(self, kind: str) -> Source | None:
        """The terms to guess a recurrence from: more of a moment, where they are cheap."""
        source = self.source(kind, _FOR_RECURRENCES)
        if source and self.fold.toll and self.asked(kind).model and len(source.values) == _MOMENTS:
            places = range(1, _FOR_RECURRENCES + 1)
            return source._replace(values=within_reach(kind, self.asked(kind), places, _SECONDS))
        return source

    def source(self, kind: str, last: int = _BY_SPLITS) -> Source | None:
        """The terms to guess from, if they are rational."""
        terms = self.terms(kind)
        rational = {n: x for n, x in terms.items() if not isinstance(x, Log2 | float)}
        if not terms or len(rational) < len(terms):
            return None
        return Source(called(f"{kind}_{self.name}"), {n: rational[n] for n in terms if n <= last})

    def judged(
        self,
        topic: str,
        claim: str,
        start: int,
        to: int,
        note: str = "",
        define: tuple[str, ...] = (),
    ) -> Fact:
        """The verdict of `conjecture`. Where `to` is out of its reach, the range is shortened."""
        crash = ""
        while True:
            try:
                with patience(_SECONDS):
                    given = [*self.define, *define]
                    found = for_all_n(
                        claim, max(to, start), start, given, 0 if crash else self.effort()
                    )
                break
            except WorkerCrashed as error:
                if crash:
                    raise
                crash = BROKE_OFF.format(error)  # the range can still be checked
            except LimitError:
                budget.check()
                if to <= start:
                    raise
                to = 3 * to // 4
        return Fact(
            topic,
            claim,
            start,
            found.verdict,
            None if found.verdict == "proved" else found.checked_to,
            found.method,
            found.rests_on,
            found.counterexample,
            note="" if found.verdict == "refuted" else f"{note} {crash}".strip(),
            proof=found.proof,
            define=define,
            assumes=found.assumes,
        )
