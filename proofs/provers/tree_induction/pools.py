"""Which lemmas are offered to the solver for a step, in order: few and plain ones first."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache

from combinatorics.counting.questions import Question
from combinatorics.language.analysis import primitive
from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    Node,
)
from proofs.core.argument import Unproved
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.tree_formulas import (
    MB,
    SMALLER_PARTS,
    folds_in,
    from_size,
    kinds_in,
    template,
)
from proofs.provers.tree_induction import arithmetic, guesses
from proofs.provers.tree_induction.given import given
from proofs.provers.tree_induction.obligations import Deduction, Target


@lru_cache(maxsize=4096)
def _hard_functions(claim: Node) -> frozenset[str]:
    """Those of its functions that make a query slow."""
    hard = (x for x in claim.walk() if x.kind != "^" or x.args[1].names)
    return frozenset(map(primitive, hard)) & {"^", *arithmetic.FACTS}


def _on_only(kinds: list[Function], pool: list[Lemma]) -> list[Lemma]:
    return [lemma for lemma in pool if lemma.kinds <= set(kinds)]


@cache
def _library() -> list[Lemma]:
    return [Lemma(template(text)) for text in arithmetic.LEMMAS]


def _with_library(target: Target, pool: list[Lemma]) -> list[Lemma]:
    called = {x.name for part in (target, *pool) for x in part.statement.functions()} | {
        "floor_log2"
    }
    fitting = (x for x in _library() if {used.name for used in x.statement.functions()} <= called)
    return list(dict.fromkeys([*pool, *fitting]))


class Pools:
    """The lemmas for one claim. `own` is the claim itself, if it can be an induction hypothesis."""

    def __init__(self, root: Target) -> None:
        self._claim, self._folds = root.statement, folds_in(root.statement)
        self._start = root.start if isinstance(root, Deduction) else 1
        self._on_special: dict[Function, list[Lemma]] = {}
        self.given = given(self._folds)
        self.own = self._as_a_lemma() if isinstance(root, Deduction) else []

    def _as_a_lemma(self) -> list[Lemma]:
        claim, start = self._claim, self._start
        if "U" in claim.names or any(isinstance(x, Question) for x in claim.functions()):
            return []
        if lemma := guesses.from_its_start(claim, max(start, 1)):
            return [lemma]
        if start <= samples.LARGEST:
            raise Unproved("it fails on a small case")
        return [Lemma(from_size(start, claim))]

    def stands_alone(self, lemma: Lemma) -> bool:
        """Whether a lemma gets an induction of its own, so that it may be used at any size."""
        return lemma in _library() or (MB in lemma.kinds and lemma in self._rising)

    @cached_property
    def _rising(self) -> list[Lemma]:
        return guesses.rising(self._folds)

    @cached_property
    def _suggested(self) -> list[Lemma]:
        return guesses.from_claim(self._claim, self._start)

    @cached_property
    def _bounds(self) -> list[Lemma]:
        return guesses.bounds(self._folds)

    @cached_property
    def _optimal(self) -> list[Function]:
        firsts = [guesses.optimal_kinds(x, sign)[:1] for x in self._folds for sign in (">=", "<=")]
        return [kind for kind in SMALLER_PARTS if [kind] in firsts]

    def _about(self, kinds: list[Function]) -> list[Lemma]:
        for kind in kinds:
            if kind not in self._on_special:
                self._on_special[kind] = guesses.on_special_trees(self._claim, self._folds, kind)
        return [lemma for kind in kinds for lemma in self._on_special[kind]]

    def _with_guesses(self, target: Target, plain: list[Lemma]) -> Iterator[list[Lemma]]:
        """Special trees come one kind at a time."""
        kinds, pool = kinds_in(target.statement), [*plain, *self._bounds]
        yield _on_only(kinds, pool)
        if isinstance(target, Lemma) and self.stands_alone(target):
            return
        if MB in kinds:
            yield _on_only(kinds, pool := pool + self._rising)
        others = [kind for kind in self._optimal if kind not in kinds]
        choices = [kinds] * bool(kinds) + [[*kinds, other] for other in others]
        for chosen in choices + [kinds + others] * isinstance(target, Deduction):
            yield _on_only(chosen, pool + self._about(chosen))

    def for_target(self, target: Target) -> Iterator[list[Lemma]]:
        kinds, known = kinds_in(target.statement), list(self.given)
        if isinstance(target, Lemma) and target in _library():
            yield [target, *(x for x in _library()[: _library().index(target)] if not x.kinds)]
            return
        if isinstance(target, Deduction):
            yield (first := _on_only(kinds, known) if kinds else known)
            yield _with_library(target, first)
        yield (itself := [target] if isinstance(target, Lemma) else self.own)
        yield _with_library(target, itself)
        plain = [*itself, *known, *self._suggested]
        yield _on_only(kinds, plain) if isinstance(target, Lemma) else plain
        familiar = _hard_functions(target.statement) | _hard_functions(self._claim)
        for pool in self._with_guesses(target, plain):
            yield [lemma for lemma in pool if _hard_functions(lemma.statement) <= familiar]
        for pool in self._with_guesses(target, plain):
            yield _with_library(target, pool)
