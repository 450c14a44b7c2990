"""Settle a claim: a quick search for a counterexample, the provers, the full range, then probes."""

import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace

from combinatorics import limits, progress
from combinatorics.counting.questions import Question
from combinatorics.counting.search import Search, negated
from combinatorics.counting.workers import using
from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.lanes import Lanes
from combinatorics.exact.numbers import brief, whole
from combinatorics.exact.vectorise import at_once, span
from combinatorics.families.family import shape_at
from combinatorics.indices.index import Definitions
from combinatorics.indices.lowering import lowered
from combinatorics.language.evaluation import compiled
from combinatorics.trees.special import caterpillar, mb
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim, Predicate
from proofs.conjectures.confirm import confirmed
from proofs.conjectures.extremal import on_extremal_trees
from proofs.conjectures.predicates import PredicateSearch
from proofs.conjectures.probing import probe
from proofs.conjectures.verdict import Verdict, assumptions, with_notation
from proofs.core.argument import Argument, Unproved
from proofs.core.goal import Refutation
from proofs.paper.statements import stated_in
from proofs.provers.portfolio import settle
from sequences.triangles import Triangle
from sequences.vocabulary import SHAPES, Catalogued

_SECONDS = 3  # without `to`, no further n is begun after this
_SECONDS_ON_EXTREMES = 15  # of CPU time, where only extreme values are counted
Step = tuple[int, tuple[Tree, ...] | None]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `conjecture`. `result` is the verdict so far, if anything was checked."""

    def __init__(self, result: Verdict | None) -> None:
        super().__init__(f"checked up to n = {result.checked_to}" if result else "nothing checked")
        self.result = result


def _defined_at_zero(claim: Claim) -> bool:
    """Whether the claim speaks of sequences, and each of them has a term there."""
    if claim.trees or not claim.is_formula:
        return False
    ours = Question | Catalogued | Triangle
    calls = [x for x in claim.node.walk() if isinstance(x.function, ours) or x.function is SHAPES]
    try:
        for node in (*calls, claim.node):
            if node.names <= {"n"}:
                compiled(lowered(node))({"n": 0})
    except InputError:
        return False
    return any(call.names for call in calls)


def _least_defined(claim: Claim) -> int:
    if _defined_at_zero(claim):
        return 0
    first_error = None
    for n in range(1, 1001 if not claim.trees else 51):
        for special in (mb, caterpillar):
            try:
                claim.holds_at(n, *(special(n) for _ in claim.trees))
                return n
            except UndefinedError as error:
                first_error = first_error or error
    raise UndefinedError(f"the claim is undefined for every small n; try --from. {first_error}")


class _Search:
    """`result` is the verdict so far, and `late` a failure that may not be the first."""

    def __init__(self, claim: Claim, start: int) -> None:
        self.claim = claim
        self.late: Refutation | None = None
        self._at_least_until = 0.0
        assumes = assumptions(claim.node) if claim.is_formula else ()
        self.result = Verdict(claim.text, "holds", start, start - 1, "every n", assumes=assumes)

    @property
    def is_open(self) -> bool:
        return self.result.verdict == "holds"

    def run(self, to: int | None, quick: bool = False) -> None:
        """Go on up to `to`. Without it, to the default or for a few seconds."""
        deadline = time.monotonic() + (_SECONDS / 6 if quick else _SECONDS)
        for n, trees in (self._on_trees if self.claim.trees else self._on_numbers)(to, quick):
            if trees is not None:
                self.refute(Refutation(n, True, self.result.method, trees))
                return
            self.result = replace(self.result, checked_to=n)
            if (quick or to is None) and time.monotonic() > deadline:
                if time.process_time() > self._at_least_until:
                    return

    def prove(self, to: int | None, hurried: bool) -> None:
        try:
            outcome = settle(self.claim.node, self.result.start, hurried)
        except Unproved:
            return
        if isinstance(outcome, Argument):
            proof = with_notation(outcome, self.claim.node)
            proof = proof._replace(rests_on=stated_in(proof.rests_on))
            found = replace(self.result, method=proof.method, rests_on=proof.rests_on, proof=proof)
            self.result = replace(found, verdict="proved")
        elif outcome.least and (to is None or outcome.n <= to or self.claim.node.words == ("==",)):
            self.refute(outcome)
        else:
            self.late = outcome

    def look_further(self, seconds: float) -> None:
        """Before the verdict is "holds", try the n and the trees that are likeliest to fail."""
        claim, first = self.claim, self.result.checked_to + 1
        if not claim.is_formula:
            return
        found = on_extremal_trees(claim, first, seconds) if claim.trees else None
        found = found or probe(claim, first, seconds)
        if failures := [x for x in (found, self.late) if x]:
            self.refute(min(failures, key=lambda x: (x.n, not x.least)))

    def refute(self, failure: Refutation) -> None:
        least = failure.least or failure.n == self.result.checked_to + 1
        self.result = replace(
            self.result,
            verdict="refuted",
            checked_to=failure.n - 1 if least else self.result.checked_to,
            method=failure.method,
            counterexample=replace(confirmed(self.claim, failure.n, failure.trees), least=least),
            proof=None,
        )

    def _on_trees(self, to: int | None, quick: bool) -> Iterator[Step]:
        first = self.result.checked_to + 1
        if quick:
            to = min(to or 10, 10)
        if to is not None and to < first:
            return
        claim = self.claim
        search = (
            Search(negated(claim.lowered), claim.trees, to or max(first, 50), shape_at, trust=False)
            if claim.is_formula
            else PredicateSearch(claim)
        )
        last = to or max(search.default, self.result.start)
        search.refuse_beyond_reach(last, f"cannot check this claim up to n = {brief(last)}")
        if isinstance(search, Search) and search.seeks_an_extreme and not quick:
            self._at_least_until = time.process_time() + _SECONDS_ON_EXTREMES
        for n in range(first, last + 1):
            progress.report(f"checking n = {n}", n - first, last - first + 1)
            try:
                found = search.find(n)
            except UndefinedError as error:
                raise UndefinedError(f"at n = {n}: {error}") from None
            if self.result.verdict != "proved":
                self.result = replace(self.result, method=search.method)
            yield n, found

    def _on_numbers(self, to: int | None, quick: bool) -> Iterator[Step]:
        claim, start, n = self.claim, self.result.start, self.result.checked_to + 1
        last = start + 9999 if to is None else to
        last = min(last, start + 63) if quick else last
        limits.TERMS.enforce(last - start + 1, f"cannot check this claim up to n = {brief(last)}")
        if to is not None and not quick:
            with suppress(UndefinedError):  # reported when the search gets there
                claim.holds(last)  # refuses at once if a sequence cannot go that far
        size, on_lanes = 1, claim.is_formula and last < 2**60
        while n <= last:
            progress.report("checking", n - start, last - start + 1)
            stop, begun = min(n + size, last + 1), time.monotonic()
            verdicts = at_once(claim.holds, span(n, stop)) if on_lanes and size >= 64 else None
            on_lanes = on_lanes and (size < 64 or verdicts is not None)
            if not (isinstance(verdicts, Lanes) and verdicts.array.all()):
                yield from ((m, None if claim.holds_at(m) else ()) for m in range(n, stop))
            yield stop - 1, None
            n, size = stop, min(2 * size, 2**16) if time.monotonic() - begun < 0.1 else size


def conjecture(
    claim: str | Predicate,
    to: int | None = None,
    start: int | None = None,
    define: Definitions = (),
    executor: Executor | None = None,
) -> Verdict:
    """Prove a claim, find its smallest counterexample, or check it for n up to `to`.

    The claim is a formula, or a function whose parameters are named n, T and U, or some of
    these. n is a number of leaves, from `start` or from the least n at which the claim is
    defined (0 only if it has sequences that start there); T and U are shapes with n leaves.
    A failure past `to` is reported as `beyond`, and refutes only an equation that a prover
    decides. A sweep over shapes runs on `executor`, if given.

    >>> conjecture("max_nb(n) == A000788(n-1)").verdict
    'proved'
    >>> conjecture(lambda T: T.cherries <= 2).counterexample.n
    6
    """
    with using(executor):
        return _settled(Claim(claim, define), to, start, hurried=to is not None)


def for_all_n(claim: str, to: int, start: int, define: Definitions, hurried: bool) -> Verdict:
    """The verdict where the range is only a last resort, so that a failure beyond it refutes."""
    found = _settled(Claim(claim, define), to, start, hurried)
    if not found.beyond:
        return found
    return replace(found, verdict="refuted", counterexample=found.beyond, beyond=None)


def _settled(parsed: Claim, to: int | None, start: int | None, hurried: bool) -> Verdict:
    least = 1 if parsed.trees else 0
    start = _least_defined(parsed) if start is None else whole(start, "the first n", least)
    if to is not None and (to := whole(to, "the last n")) < start:
        raise InputError(f"there is nothing to check from n = {brief(start)} to {brief(to)}")
    search = _Search(parsed, start)
    try:
        with suppress(LimitError):  # it comes again below, unless a prover settles the claim
            search.run(to, quick=True)
        if search.is_open and parsed.is_provable:
            search.prove(to, hurried)
        try:
            if search.is_open or (search.result.verdict == "proved" and to):
                search.run(to)
        except LimitError:
            unchecked = to is not None or search.result.checked_to < start
            if search.is_open and unchecked and not search.late:
                raise
        if search.is_open:
            in_range = search.result
            search.look_further(_SECONDS / 2 if to is None else _SECONDS / 12)
            if in_range.checked_to == to:  # the range that was asked for decides
                return replace(in_range, beyond=search.result.counterexample)
    except KeyboardInterrupt:
        raise Interrupted(search.result if search.result.checked_to >= start else None) from None
    return search.result
