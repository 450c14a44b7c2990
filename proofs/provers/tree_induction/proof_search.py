"""Prove a claim by induction at the root, with guessed lemmas where its own hypothesis is too weak.

The solver says which lemmas a step needs. Each of those becomes a target in turn. One whose step
fails is struck out, and the steps that used it are sought again without it. What remains at the
end is closed: every lemma that a step uses has a step of its own, or is proved apart.

For example, with the rule c(T) = (c(L) + 1)*(c(R) + 1) the step for `c(T) < 2^n` fails on its own.
It goes through with the guess `c(T) <= 2^n/4`, whose step in turn needs `c(T) >= 0`.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from combinatorics.errors import InputError
from combinatorics.language import written
from combinatorics.runtime import budget, progress
from proofs.core.argument import Argument, Query, Stuck, Unproved
from proofs.core.goal import Attempt, Goal
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.tree_formulas import folds_in, index_on, is_defined, with_special_trees
from proofs.provers.tree_induction import base_cases, links
from proofs.provers.tree_induction.lemma_supply import LemmaSupply
from proofs.provers.tree_induction.links import Link, LinkFinder
from proofs.provers.tree_induction.obligations import Deduction, Target, script, script_for_the_leaf
from proofs.provers.tree_induction.recursive_sequences import sequences_in
from proofs.provers.tree_induction.tree_encoding import may_be_undefined
from proofs.provers.tree_induction.writing_up import where_it_stopped, written_up

# With the usual budget of 8 s for a claim, the inductions that fail get so many seconds and
# queries. The last query may take another second, and a search that goes well may run on.
_USUAL_BUDGET, _USUAL_SHARE = 8, 3.9
_FOR_A_GOAL, _FOR_A_CLAIM = 900, 1200
_LEFT_FOR_OTHERS = 0.1  # of the budget, however promising a search is


class _Exhausted(Exception):
    """The search has had its share of the budget."""


@dataclass
class _Allowance:
    """What is left for all inductions on one claim, with the lemmas they have proved or given up.

    A larger budget buys `scale` times as many seconds and queries.
    """

    seconds: float
    scale: float
    reserve: float
    queries: int = 0
    proved: dict[Lemma, Argument] = field(default_factory=dict)
    struck: set[Lemma] = field(default_factory=set)
    _begun: float = 0

    @staticmethod
    def from_budget() -> "_Allowance":
        if (left := budget.cpu_left()) == math.inf:
            return _Allowance(math.inf, 1, 0)
        scale = max(left / _USUAL_BUDGET, 1)
        return _Allowance(_USUAL_SHARE * scale, scale, left * _LEFT_FOR_OTHERS)

    def _spent(self) -> float:
        return 0 if self.seconds == math.inf else self._begun - budget.cpu_left()

    def is_overdrawn(self) -> bool:
        return self._spent() > self.seconds

    @contextmanager
    def spending(self) -> Iterator[None]:
        """Meanwhile one search runs. It ends before the budget does, and is charged if it fails."""
        with budget.limited(budget.cpu_left() - self.reserve):
            self._begun = budget.cpu_left()
            try:
                yield
            except Exception:
                self.seconds -= self._spent()
                raise


_allowances: WeakKeyDictionary[Attempt, _Allowance] = WeakKeyDictionary()


class _ProofSearch:
    """The search for a proof of `root`: the links that were found, and the lemmas that failed."""

    def __init__(self, root: Target, allowance: _Allowance, may_guess: bool = True) -> None:
        start = root.start if isinstance(root, Deduction) else 1
        small = min(max(start, 4), base_cases.BASE)
        script(root, [], [], small)  # which refuses at once what the solver has no terms for
        self._root, self._allowance, self._queries = root, allowance, 0
        self._supply = LemmaSupply(root, may_guess)
        self._finder = LinkFinder(small, self._is_apart, self._is_free, self._spend)
        self._has_failed = False
        self._links: dict[Target, Link] = {}
        self._apart: dict[Lemma, Argument] = {}
        self._on_the_leaf: dict[Lemma, Query] = {}
        self._tried: set[tuple[Target, frozenset[Lemma]]] = set()
        self._struck = allowance.struck if may_guess else set(allowance.struck)
        folds = folds_in(root.statement)
        doubtful = (fold for fold in folds if may_be_undefined(fold, folds))
        self._required = [root, *(Lemma(is_defined(index_on(fold))) for fold in doubtful)]

    def _is_known(self, lemma: Lemma) -> bool:
        return lemma in self._supply.known or lemma in self._allowance.proved

    def _is_free(self, lemma: Lemma) -> bool:
        return lemma in self._links or self._is_known(lemma)

    def _is_apart(self, lemma: Lemma) -> bool:
        if lemma == self._root or lemma in self._links:
            return False
        return self._is_known(lemma) or self._supply.stands_alone(lemma)

    def _is_promising(self) -> bool:
        """Whether the claim's own step has been made, and no lemma or query has failed yet."""
        steps = (*self._supply.own, self._root)
        return not self._has_failed and any(self._links[x].cases for x in steps if x in self._links)

    def _spend(self, cost: int) -> None:
        allowance = self._allowance
        self._has_failed = self._has_failed or cost > 1
        self._queries += cost
        allowance.queries += cost
        most = _FOR_A_CLAIM * allowance.scale
        if self._queries > _FOR_A_GOAL * allowance.scale or allowance.queries > most:
            raise _Exhausted
        if allowance.is_overdrawn() and not self._is_promising():
            raise _Exhausted
        progress.report("looking for a proof", allowance.queries, int(most))

    def _found(self, target: Target) -> Link | None:
        for offered in self._supply.offers(target):
            offer = [lemma for lemma in dict.fromkeys(offered) if lemma not in self._struck]
            if isinstance(target, Deduction) and target.start:
                if itself := tuple(lemma for lemma in self._supply.own if lemma in offer):
                    return Link(itself, ())
            if (key := (target, frozenset(offer))) not in self._tried:
                if link := self._finder.link(target, offer):
                    return link
                self._tried.add(key)
        return None

    def _wanted(self) -> list[Target]:
        """The root, and all that its proof uses so far."""
        found = list(dict.fromkeys(self._required))
        for target in found:
            used = self._links[target].uses if target in self._links else ()
            found += [lemma for lemma in used if lemma not in found]
        return found

    def _proof_apart(self, lemma: Lemma) -> Argument:
        if lemma in self._allowance.proved:
            return self._allowance.proved[lemma]
        if lemma in self._supply.known:
            return self._supply.known[lemma]()
        return _ProofSearch(lemma, self._allowance).proof()

    def _has_base_cases(self, lemma: Lemma) -> bool:
        if not lemma.has_k:
            return base_cases.hold(lemma)
        about = f"on the leaf: {lemma.text}"
        word, query = links.ask(about, script_for_the_leaf(lemma), "unsat", links.EFFORT)
        self._on_the_leaf[lemma] = query
        return word == "unsat"

    def _settle(self, target: Target) -> bool:
        if isinstance(target, Lemma) and self._is_apart(target):
            try:
                self._apart[target] = self._proof_apart(target)
            except Unproved:
                return False
        elif isinstance(target, Lemma) and not self._has_base_cases(target):
            return False
        elif link := self._found(target):
            self._links[target] = link
        return target in self._links or target in self._apart

    def stuck(self, why: str = "") -> Stuck:
        """Where the proof stands. The step of the claim itself says the most, if it has failed."""
        failures = self._finder.last_failure
        for target in (*self._required[1:], *self._supply.own, self._root):
            if target in failures and (target not in self._links or target in self._supply.own):
                return Stuck(f"{where_it_stopped(target, failures[target])} {why}".strip())
        claim = written(self._root.statement)
        return Stuck(f"No induction at the root was found for `{claim}`. {why}".strip())

    def _shorten(self) -> None:
        """If the claim's step does not use its own hypothesis, it may need no induction at all."""
        for own in self._supply.own:
            users = [target for target, link in self._links.items() if own in link.uses]
            if users == [self._root] and own in self._links and self._links[own].uses:
                if link := self._finder.link(self._root, list(self._links[own].uses)):
                    self._links[self._root] = link

    def proof(self) -> Argument:
        while waiting := [x for x in self._wanted() if x not in self._links | self._apart]:
            if not self._settle(target := waiting[0]):
                if isinstance(target, Deduction) or target in self._required:
                    raise self.stuck()
                self._struck.add(target)
                self._has_failed = True
                self._links = {x: y for x, y in self._links.items() if target not in y.uses}
        with suppress(_Exhausted):
            self._shorten()
        wanted = self._wanted()[::-1]
        found = {target: self._links[target] for target in wanted if target in self._links}
        apart = {lemma: proof for lemma, proof in self._apart.items() if lemma in wanted}
        proof = written_up(found, apart, self._on_the_leaf)
        self._allowance.proved |= {lemma: proof for lemma in found if isinstance(lemma, Lemma)}
        return proof


def prove(goal: Goal, may_guess: bool = True) -> Argument:
    """Unless it `may_guess` lemmas, it tries the claim's own hypothesis and gives up quickly."""
    claim = with_special_trees(goal.claim)
    if sequences_in(claim) and not (goal.trees or goal.has_k or folds_in(claim)):
        raise Unproved("it is about sequences, not trees")
    if goal.attempt not in _allowances:
        _allowances[goal.attempt] = _Allowance.from_budget()
    allowance, search = _allowances[goal.attempt], None
    try:
        with allowance.spending():
            search = _ProofSearch(Deduction(claim, goal.start), allowance, may_guess)
            return search.proof()
    except (_Exhausted, budget.OutOfTime):
        budget.check()
        why = "The search for lemmas was then cut short; a larger --effort goes on with it."
        raise search.stuck(why) if search else Unproved(why) from None
    except InputError as reason:
        raise Unproved(str(reason)) from None
