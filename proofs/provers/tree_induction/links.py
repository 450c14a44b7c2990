"""Ask the solver whether one target follows from some lemmas, and from which of them.

The answer is a *link*: the few lemmas that are needed, and a query for each case of the step. If
the solver cannot decide a step at once, it gets the cases one by one, and then the same over the
real numbers, where products are no obstacle.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from combinatorics.indices.fold import Fold
from combinatorics.language import Relation, written
from proofs.core.argument import Query
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.tree_induction.obligations import CASES, Script, SplitCase, Target, script
from proofs.smt import solver
from proofs.smt.real_relaxation import over_the_reals

EFFORT = 600_000  # of z3's steps, for one query
_UNDECIDED = 100  # a query without an answer takes about as long as so many others
ask, needed = lru_cache(maxsize=1024)(solver.ask), lru_cache(maxsize=256)(solver.needed)
_script = lru_cache(maxsize=64)(script)


class CaseAnswer(NamedTuple):
    """The solver's word on one case. If it is "unsat", the lemmas `used` are enough."""

    word: str
    case: SplitCase | None
    used: list[Lemma]
    script: Script
    query: Query | None = None
    is_over_the_reals: bool = False

    @property
    def is_proof(self) -> bool:
        return self.word == "unsat"


class Link(NamedTuple):
    """The lemmas that a target follows from, and the answer in each case of its proof."""

    uses: tuple[Lemma, ...]
    cases: tuple[CaseAnswer, ...]


class LinkFinder:
    """Finds the links of one proof. It tells `spend` the cost of each query, 1 for a quick one.

    `is_apart` tells the lemmas that have a proof of their own, and `is_free` those that the proof
    has anyway. The trees with up to `small` leaves are listed in each query.
    """

    def __init__(
        self,
        small: int,
        is_apart: Callable[[Lemma], bool],
        is_free: Callable[[Lemma], bool],
        spend: Callable[[int], None],
    ) -> None:
        self._small, self._is_apart, self._is_free, self._spend = small, is_apart, is_free, spend
        self._proved_cases: dict[tuple[Target, SplitCase], CaseAnswer] = {}
        self.last_failure: dict[Target, CaseAnswer] = {}

    def _script(self, target: Target, used: list[Lemma], case: SplitCase | None) -> Script:
        return _script(target, tuple(used), tuple(filter(self._is_apart, used)), self._small, case)

    def _count(self, word: str, effort: int) -> None:
        self._spend(_UNDECIDED * min(effort, EFFORT) // EFFORT if word == "unknown" else 1)

    def _asked(
        self, target: Target, used: list[Lemma], case: SplitCase | None, in_reals: bool = False
    ) -> CaseAnswer:
        made = self._script(target, used, case)
        about = (
            f"{'step' if isinstance(target, Lemma) else 'deduction'}: {written(target.statement)}"
        )
        if in_reals:
            text, effort = over_the_reals(made.refuting(with_hints=False)), EFFORT // 4
        else:
            has_no_cases = isinstance(target, Lemma) and target.level == NUMBER
            text, effort = made.refuting(), 3 * EFFORT if has_no_cases else EFFORT
        word, query = ask(about, text, "unsat", effort)
        self._count(word, effort)
        return CaseAnswer(word, case, used, made, query, in_reals)

    def _narrowed(self, target: Target, offer: list[Lemma], case: SplitCase | None) -> CaseAnswer:
        """The answer with those lemmas of the offer that z3 says it needs."""
        made = self._script(target, offer, case)
        statements = made.by_lemma()
        if len(lemmas := list(statements)) > 2:
            word, core = needed(made.denial(), tuple(statements.values()), EFFORT)
            self._count(word, EFFORT)
            if word != "unsat":
                return CaseAnswer(word, case, lemmas, made)
            lemmas = [lemmas[i] for i in core]
        return self._asked(target, lemmas, case)

    def _in_one_case(
        self, target: Target, offer: list[Lemma], case: SplitCase | None
    ) -> CaseAnswer:
        """If the answer is a proof, none of its lemmas can be left out."""
        best = self._narrowed(target, offer, case)
        if best.word == "unknown" and case:
            tries = (self._asked(target, few, case, True) for few in _few_of(best.used, target))
            best = next((answer for answer in tries if answer.is_proof), best)
        dearest_first = sorted(best.used, key=lambda x: (self._is_free(x), -x.statement.size))
        for lemma in dearest_first:
            if best.is_proof and lemma != target:
                fewer = [other for other in best.used if other != lemma]
                answer = self._asked(target, fewer, case, best.is_over_the_reals)
                best = answer if answer.is_proof else best
        return best

    def _next_case(
        self, target: Target, offer: list[Lemma], case: SplitCase, earlier: list[CaseAnswer]
    ) -> CaseAnswer:
        """The lemmas of the earlier cases are tried first, since they make the proof no longer."""
        known = self._proved_cases.get((target, case))
        if known and set(known.used) <= set(offer):
            return known
        so_far = list(dict.fromkeys(lemma for answer in earlier for lemma in answer.used))
        answer = None
        if so_far and not any(x.is_over_the_reals for x in earlier):
            answer = self._asked(target, so_far, case)
        if not (answer and answer.is_proof):
            answer = self._in_one_case(target, offer, case)
        if answer.is_proof:
            self._proved_cases[target, case] = answer
        return answer

    def link(self, target: Target, offer: list[Lemma]) -> Link | None:
        """The proof of a target from some lemmas of the offer, if the solver finds one."""
        level = target.level if isinstance(target, Lemma) else NUMBER
        answers = [] if level == SPLIT else [self._in_one_case(target, offer, None)]
        is_too_hard = level == TREE and answers[0].word == "unknown"
        if level == SPLIT or (is_too_hard and "k" not in target.statement.names):
            answers = []
            for case in CASES[level]:
                answers.append(self._next_case(target, offer, case, answers))
                if not answers[-1].is_proof:
                    break
        if not answers[-1].is_proof:
            self.last_failure[target] = answers[-1]
            return None
        uses = dict.fromkeys(lemma for answer in answers for lemma in answer.used)
        return Link(tuple(uses), tuple(answers))


def _few_of(used: list[Lemma], target: Target) -> Iterator[list[Lemma]]:
    """Over the reals each unknown counts: the hypothesis, with the bounds on one fold at a time."""
    groups: dict[Fold, list[Lemma]] = {}
    for lemma in used:
        if isinstance(lemma.statement, Relation) and not lemma.kinds and lemma != target:
            folds = [x for x in lemma.statement.functions() if isinstance(x, Fold)]
            if len(folds) == 1:
                groups.setdefault(folds[0], []).append(lemma)
    for group in groups.values() or [[]]:
        yield [*(lemma for lemma in used if lemma == target), *group]
