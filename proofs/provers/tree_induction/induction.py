"""Prove a claim by induction at the root, with guessed lemmas where its own hypothesis is too weak.

The solver says which lemmas a step needs. Each of those becomes a target in turn. One whose step
fails is struck out, and the steps that used it are sought again without it. What remains at the
end is closed: every lemma that a step uses has a step of its own, or is proved apart.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from combinatorics import progress
from combinatorics.errors import InputError
from combinatorics.indices.fold import Fold
from combinatorics.language.nodes import (
    compared,
)
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Query, Unproved
from proofs.core.goal import Attempt, Goal
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.shared.tree_formulas import folds_in, index_on, with_special_trees
from proofs.provers.tree_induction import base_cases
from proofs.provers.tree_induction.obligations import CASES, Case, Deduction, Script, Target, script
from proofs.provers.tree_induction.pools import Pools
from proofs.provers.tree_induction.reals import over_the_reals
from proofs.provers.tree_induction.terms import negation
from proofs.provers.tree_induction.theory import may_be_undefined
from proofs.provers.tree_induction.writing_up import Link, written_up
from proofs.smt import solver

_EFFORT = 600_000  # of z3's steps, for one query
_FOR_A_GOAL, _FOR_A_CLAIM, _UNDECIDED = 900, 1200, 100  # queries; one without answer counts more
_SECONDS = 20  # of CPU time for a claim, since some of z3's procedures do not count their steps
_IN_A_HURRY = 1  # queries without an answer, which take by far the most time
_ask, _needed = lru_cache(maxsize=1024)(solver.ask), lru_cache(maxsize=256)(solver.needed)


class _Answer(NamedTuple):
    """If it is "unsat", the lemmas `used` are enough, as the query shows."""

    word: str
    used: list[Lemma]
    made: Script
    query: Query | None = None


@dataclass
class _Spent:
    """The work on all goals of one claim, with the lemmas that it has proved or given up."""

    hurried: bool = False
    queries: int = 0
    undecided: int = 0
    seconds: float = 0
    proved: dict[Lemma, Argument] = field(default_factory=dict)
    struck: set[Lemma] = field(default_factory=set)

    @contextmanager
    def timing(self) -> Iterator[None]:
        begun = time.process_time()
        try:
            yield
        finally:
            self.seconds += time.process_time() - begun


_spent: WeakKeyDictionary[Attempt, _Spent] = WeakKeyDictionary()


class _Search:
    """The search for a proof of `root`: the links that were found, and the lemmas that failed."""

    def __init__(self, root: Target, spent: _Spent) -> None:
        self._root, self._pools, folds = root, Pools(root), folds_in(root.statement)
        start = root.start if isinstance(root, Deduction) else 1
        self._small = min(max(start, 4), base_cases.BASE)
        self._links: dict[Target, Link] = {}
        self._cases: dict[tuple[Target, Case], _Answer] = {}
        self._apart: dict[Lemma, Argument] = {}
        self._tried: set[tuple[Target, frozenset[Lemma]]] = set()
        self._spent, self._queries = spent, 0
        doubtful = (fold for fold in folds if may_be_undefined(fold, folds))
        self._defined = [Lemma(compared(index_on(fold), "==", index_on(fold))) for fold in doubtful]

    def _is_apart(self, lemma: Lemma) -> bool:
        if lemma == self._root or lemma in self._links:
            return False
        return (
            lemma in self._pools.given
            or lemma in self._spent.proved
            or self._pools.stands_alone(lemma)
        )

    def _count(self, answer: str, effort: int = _EFFORT) -> None:
        cost = _UNDECIDED * min(effort, _EFFORT) // _EFFORT if answer == "unknown" else 1
        self._queries += cost
        self._spent.queries += cost
        self._spent.undecided += answer == "unknown"

    def _give_up_if_long(self) -> None:
        spent = self._spent
        is_long = self._queries > _FOR_A_GOAL or spent.queries > _FOR_A_CLAIM
        if is_long or spent.seconds > _SECONDS or (spent.hurried and spent.undecided > _IN_A_HURRY):
            raise Unproved("no induction at the root was found with a reasonable effort")
        progress.report("looking for a proof", spent.queries, _FOR_A_CLAIM)

    def _script(self, target: Target, used: list[Lemma], case: Case | None) -> Script:
        return script(target, used, list(filter(self._is_apart, used)), self._small, case)

    def _asked(self, target: Target, made: Script, in_reals: bool = False) -> _Answer:
        about = (
            f"{'step' if isinstance(target, Lemma) else 'deduction'}: {written(target.statement)}"
        )
        text = over_the_reals(made.refuting()) if in_reals else made.refuting()
        has_no_cases = isinstance(target, Lemma) and target.level == NUMBER
        effort = _EFFORT // 4 if in_reals else 3 * _EFFORT if has_no_cases else _EFFORT
        word, query = _ask(about, text, "unsat", effort)
        self._count(word, effort)
        return _Answer(word, list(made.used), made, query)

    def _narrowed(self, target: Target, pool: list[Lemma], case: Case | None) -> _Answer:
        """The answer with those lemmas of the pool that z3 says it needs."""
        made = self._script(target, pool, case)
        if len(offered := list(made.granted)) > 2:
            formulas = tuple(made.granted.values())
            word, core = _needed(
                made.text(negation(made.wanted)), formulas, _EFFORT, self._spent.hurried
            )
            self._count(word)
            if word != "unsat":
                return _Answer(word, offered, made)
            offered = [offered[i] for i in core]
        return self._asked(target, made if offered == pool else self._script(target, offered, case))

    def _in_one_case(self, target: Target, pool: list[Lemma], case: Case | None) -> _Answer:
        """If the answer is "unsat", none of its lemmas can be left out."""
        self._give_up_if_long()
        best, in_reals = self._narrowed(target, pool, case), False
        for few in _few_of(best.used, target) if best.word == "unknown" and case else ():
            if (
                found := self._asked(target, self._script(target, few, case), True)
            ).word == "unsat":
                best, in_reals = found, True
                break
        for lemma in sorted(best.used, key=self._cost, reverse=True):
            if best.word == "unsat" and lemma != target:
                fewer = self._script(target, [x for x in best.used if x != lemma], case)
                found = self._asked(target, fewer, in_reals)
                best = found if found.word == "unsat" else best
        return best

    def _cost(self, lemma: Lemma) -> tuple[bool, int]:
        is_free = lemma in self._links or lemma in self._pools.given or lemma in self._spent.proved
        return not is_free, lemma.statement.size

    def _link(self, target: Target, pool: list[Lemma]) -> Link | None:
        level = target.level if isinstance(target, Lemma) else NUMBER
        answers = [] if level == SPLIT else [self._in_one_case(target, pool, None)]
        if level == SPLIT or (level == TREE and answers[0].word == "unknown"):
            answers = []
            for case in CASES[level]:
                known = self._cases.get((target, case))
                if not (known and known.word == "unsat" and set(known.used) <= set(pool)):
                    known = self._cases[target, case] = self._in_one_case(target, pool, case)
                answers.append(known)
                if answers[-1].word != "unsat":
                    break
        if answers[-1].word != "unsat":
            return None
        used = tuple(dict.fromkeys(lemma for answer in answers for lemma in answer.used))
        return Link(used, tuple((x.made, x.query) for x in answers if x.query))

    def _found(self, target: Target) -> Link | None:
        for offered in self._pools.for_target(target):
            pool = [lemma for lemma in offered if lemma not in self._spent.struck]
            if isinstance(target, Deduction) and target.start:
                if same := tuple(lemma for lemma in self._pools.own if lemma in pool):
                    return Link(same, ())
            if (key := (target, frozenset(pool))) not in self._tried:
                with self._spent.timing():
                    if link := self._link(target, pool):
                        return link
                self._tried.add(key)
                self._give_up_if_long()  # before more lemmas are guessed
        return None

    def _wanted(self) -> list[Target]:
        """The root, and all that its proof uses so far."""
        found: list[Target] = list(dict.fromkeys([self._root, *self._defined]))
        for target in found:
            used = self._links[target].uses if target in self._links else ()
            found += [lemma for lemma in used if lemma not in found]
        return found

    def _settle(self, target: Target) -> bool:
        if isinstance(target, Lemma) and self._is_apart(target):
            try:
                given = self._pools.given.get(target)
                found = self._spent.proved.get(target) or (given and given())
                self._apart[target] = found or _Search(target, self._spent).proof()
            except Unproved:
                return False
        elif isinstance(target, Lemma) and not base_cases.hold(target):
            return False
        elif link := self._found(target):
            self._links[target] = link
        return target in self._links or target in self._apart

    def proof(self) -> Argument:
        while waiting := [x for x in self._wanted() if x not in self._links | self._apart]:
            if not self._settle(target := waiting[0]):
                if isinstance(target, Deduction) or target in (self._root, *self._defined):
                    raise Unproved("no induction at the root was found")
                self._spent.struck.add(target)
                self._links = {x: y for x, y in self._links.items() if target not in y.uses}
        wanted = self._wanted()[::-1]
        links = {x: self._links[x] for x in wanted if x in self._links}
        proof = written_up(links, {x: y for x, y in self._apart.items() if x in wanted}, _EFFORT)
        self._spent.proved |= {x: proof for x in links if isinstance(x, Lemma)}
        return proof


def _few_of(used: list[Lemma], target: Target) -> Iterator[list[Lemma]]:
    """Over the reals each unknown counts: the hypothesis, with the bounds on one fold at a time."""
    plain = [x for x in used if x.statement.kind == "compare" and not x.kinds and x != target]
    groups: dict[Fold, list[Lemma]] = {}
    for lemma in plain:
        if len(folds := [x for x in lemma.statement.functions() if isinstance(x, Fold)]) == 1:
            groups.setdefault(folds[0], []).append(lemma)
    for group in groups.values() or [[]]:
        yield [*(x for x in used if x == target), *group]


def prove(goal: Goal) -> Argument:
    spent = _spent.setdefault(goal.attempt, _Spent(goal.attempt.hurried))
    try:
        return _Search(Deduction(with_special_trees(goal.claim), goal.start), spent).proof()
    except InputError as reason:
        raise Unproved(str(reason)) from None
