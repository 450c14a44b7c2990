"""Which lemmas are offered to the solver for a step, in order: few and plain ones first.

A step is first tried with its own hypothesis alone. Then come the optima that are already known,
what the claim itself suggests, guessed bounds, and last the guesses about special trees. Each list
is only guessed when those before it have failed.
"""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache

from combinatorics.language import Arithmetic, BuiltInFunction, Call, Function, Node
from proofs.core.argument import Unproved
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import SPLIT, Lemma
from proofs.provers.shared.tree_formulas import (
    KINDS,
    MB,
    folds_in,
    from_size,
    has_question,
    kinds_in,
    template,
)
from proofs.provers.tree_induction import candidate_lemmas
from proofs.provers.tree_induction.known_optima import known_optima
from proofs.provers.tree_induction.obligations import Deduction, Target

# Each is offered where all its functions but floor_log2 occur, and may use those before it.
_LIBRARY = (
    "popcount(a + b) <= popcount(a) + popcount(b)",
    "popcount(n) == 1 + popcount(n - 2^floor_log2(n))",
    "popcount(n) == 1 implies echelon(n) == mb(n)",
    "popcount(n) == 1 implies gfb(n) == mb(n)",
)


@cache
def _library() -> list[Lemma]:
    return [Lemma(template(text)) for text in _LIBRARY]


def _with_library(target: Target, offer: list[Lemma]) -> list[Lemma]:
    called = {x.name for part in (target, *offer) for x in part.statement.functions()}
    called.add("floor_log2")
    fitting = (x for x in _library() if {used.name for used in x.statement.functions()} <= called)
    return list(dict.fromkeys([*offer, *fitting]))


@lru_cache(maxsize=4096)
def _slow_functions(claim: Node) -> frozenset[str]:
    """Those of its functions that bring facts into a query, and so make it slow."""
    found = set()
    for part in claim.walk():
        match part:
            case Arithmetic("^", _, exponent) if exponent.names:
                found.add("^")
            case Call(name, meaning=BuiltInFunction() as record) if record.solver:
                found.add(name)
    return frozenset(found)


def _on_only(kinds: list[Function], offer: list[Lemma]) -> list[Lemma]:
    return [lemma for lemma in offer if lemma.kinds <= set(kinds)]


class LemmaSupply:
    """The lemmas for one claim. `own` is the claim itself, if it can be an induction hypothesis.

    Unless it `may_guess`, it offers nothing but that and the optima that are `known`.
    """

    def __init__(self, root: Target, may_guess: bool = True) -> None:
        self._claim, self._folds = root.statement, folds_in(root.statement)
        self._start = root.start if isinstance(root, Deduction) else 1
        self._may_guess = may_guess
        self._on_special: dict[Function, list[Lemma]] = {}
        self.known = known_optima(self._folds)
        self.own = self._as_a_lemma() if isinstance(root, Deduction) else []

    def _as_a_lemma(self) -> list[Lemma]:
        claim, start = self._claim, self._start
        if "U" in claim.names or has_question(claim):
            return []
        if lemma := candidate_lemmas.from_its_start(claim, max(start, 1)):
            return [lemma]
        if start <= samples.LARGEST:
            raise Unproved("it fails on a small case")
        return [Lemma(from_size(start, claim))]

    def stands_alone(self, lemma: Lemma) -> bool:
        """Whether a lemma gets an induction of its own, so that it may be used at any size."""
        return lemma in _library() or (MB in lemma.kinds and lemma in self._rising)

    @cached_property
    def _rising(self) -> list[Lemma]:
        return candidate_lemmas.rising(self._folds)

    @cached_property
    def _suggested(self) -> list[Lemma]:
        return candidate_lemmas.from_claim(self._claim, self._start)

    @cached_property
    def _without_k(self) -> list[Lemma]:
        has_k = "k" in self._claim.names
        return candidate_lemmas.without_k(self._claim, self._start) if has_k else []

    @cached_property
    def _bounds(self) -> list[Lemma]:
        found = candidate_lemmas.bounds(self._folds) + candidate_lemmas.sharpened(self._claim)
        return list(dict.fromkeys(found))

    @cached_property
    def _optimal(self) -> list[Function]:
        """The kinds of special tree that seem to be the first optimum of some fold."""
        optima = (candidate_lemmas.optimal_kinds(x, s) for x in self._folds for s in (">=", "<="))
        firsts = {kinds[0] for kinds in optima if kinds}
        return [kind for kind in KINDS if kind in firsts]

    def _about(self, kinds: list[Function]) -> list[Lemma]:
        for kind in kinds:
            if kind not in self._on_special:
                found = candidate_lemmas.on_special_trees(self._claim, self._folds, kind)
                self._on_special[kind] = found
        return [lemma for kind in kinds for lemma in self._on_special[kind]]

    def _with_guesses(self, target: Target, plain: list[Lemma]) -> Iterator[list[Lemma]]:
        """Special trees come one kind at a time."""
        kinds, offer = kinds_in(target.statement), [*plain, *self._bounds]
        yield _on_only(kinds, offer)
        if isinstance(target, Lemma) and self.stands_alone(target):
            return
        if MB in kinds:
            offer += self._rising
            yield _on_only(kinds, offer)
        others = [kind for kind in self._optimal if kind not in kinds]
        choices = [kinds] if kinds else []
        choices += [[*kinds, other] for other in others]
        if isinstance(target, Deduction):
            choices.append(kinds + others)
        for chosen in choices:
            yield _on_only(chosen, offer + self._about(chosen))

    def offers(self, target: Target) -> Iterator[list[Lemma]]:
        """The lists of lemmas from which a target might follow."""
        kinds = kinds_in(target.statement)
        known = [lemma for lemma in self.known if lemma.level != SPLIT]  # those wait to be guessed
        if isinstance(target, Lemma) and target in _library():
            earlier = _library()[: _library().index(target)]
            yield [target, *(lemma for lemma in earlier if not lemma.kinds)]
            return
        if isinstance(target, Deduction):
            yield (first := _on_only(kinds, known) if kinds else known)
            yield _with_library(target, first)
            if self._without_k:
                yield first + self._without_k
        yield (itself := [target] if isinstance(target, Lemma) else self.own)
        yield _with_library(target, itself)
        if not self._may_guess:
            return
        plain = [*itself, *known, *self._suggested, *self._without_k]
        yield _on_only(kinds, plain) if isinstance(target, Lemma) else plain
        familiar = _slow_functions(target.statement) | _slow_functions(self._claim)
        for offer in self._with_guesses(target, plain):
            yield [lemma for lemma in offer if _slow_functions(lemma.statement) <= familiar]
        for offer in self._with_guesses(target, plain):
            yield _with_library(target, offer)
