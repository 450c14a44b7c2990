"""Go through the cases of a claim for n = first, first + 1, ..., until one fails.

>>> from proofs.conjectures.claim import Claim
>>> *_, last = in_range(Claim("n*n < 50"), 1, 1, 20)
>>> last.n
8
"""

from collections.abc import Iterator
from contextlib import suppress
from time import thread_time
from typing import NamedTuple

from combinatorics.counting.search.tree_search import TreeSearch
from combinatorics.errors import LimitError, UndefinedError
from combinatorics.exact.columns import NumberColumn
from combinatorics.exact.numbers import brief
from combinatorics.exact.vectorise import at_once, span
from combinatorics.families.family import shape_at
from combinatorics.language import negated
from combinatorics.runtime import budget, limits, progress
from proofs.conjectures.claim import Claim
from proofs.conjectures.predicates import PredicateSearch
from proofs.conjectures.ranges import WINDOW
from proofs.core.goal import Refutation

_DEFAULT_NUMBERS = 10_000
_FIRST_NUMBERS, _FIRST_LEAVES = 64, 10  # few, since the provers wait for these
_LONGEST_BLOCK = 2**16  # values of n at once, which bounds the memory


class Reached(NamedTuple):
    """No case fails up to n, as `method` has shown."""

    n: int
    method: str


Findings = Iterator[Reached | Refutation]


def in_range(claim: Claim, start: int, first: int, to: int) -> Findings:
    """From `first` to `to`. What is out of reach is refused at once."""
    if claim.trees:
        return _on_trees(claim, first, to, to)
    limits.TERMS.enforce(to - start + 1, f"cannot check this claim up to n = {brief(to)}")
    with suppress(UndefinedError):  # it is reported when the search gets there
        claim.holds(to)
    return _on_numbers(claim, first, to)


def smallest(claim: Claim, start: int, to: int | None, seconds: float) -> Findings:
    """The few cases that come before any prover. No n is begun after so many seconds."""
    last = _FIRST_LEAVES if claim.trees else start + _FIRST_NUMBERS - 1
    last = last if to is None else min(last, to)
    found = _on_trees(claim, start, last, last) if claim.trees else _on_numbers(claim, start, last)
    return _for_a_while(found, seconds)


def by_default(claim: Claim, start: int, first: int, seconds: float) -> Findings:
    """As far as suits the method. No n is begun after so many seconds."""
    if not claim.trees:
        return _for_a_while(_on_numbers(claim, first, start + _DEFAULT_NUMBERS - 1), seconds)
    return _on_trees(claim, first, None, start, seconds)


def _for_a_while(findings: Findings, seconds: float) -> Findings:
    end = thread_time() + seconds
    for finding in findings:
        yield finding
        if thread_time() > end:
            return


def _method(claim: Claim, for_each_n: str) -> str:
    if not claim.range_of_k:
        return for_each_n.replace("every n", f"every {claim.variable}")
    if claim.range_of_k.is_bounded:
        return f"{for_each_n}, and every k"
    return f"{for_each_n}, and the first n + {WINDOW + 1} values of k"


def _on_trees(
    claim: Claim, first: int, to: int | None, at_least: int, seconds: float | None = None
) -> Findings:
    if to is not None and to < first:
        return
    search: TreeSearch | PredicateSearch
    if claim.is_formula:
        search = TreeSearch(
            negated(claim.lowered), claim.trees, to or max(first, 50), shape_at, False
        )
    else:
        search = PredicateSearch(claim)
    last = to or max(search.default, at_least)
    search.refuse_beyond_reach(last, f"cannot check this claim up to n = {brief(last)}")

    def findings() -> Findings:
        for n in range(first, last + 1):
            budget.check()
            progress.report(f"checking n = {n}", n - first, last - first + 1)
            try:
                trees = search.find(n)
            except UndefinedError as error:
                raise UndefinedError(f"at n = {n}: {error}") from None
            if trees is not None:
                yield Refutation(n, True, _method(claim, search.method), trees)
                return
            yield Reached(n, _method(claim, search.method))

    # A search among extreme values alone gets far, so it may use all of the budget.
    if seconds is None or (isinstance(search, TreeSearch) and search.seeks_an_extreme):
        yield from findings()
    else:
        yield from _for_a_while(findings(), seconds)


def _on_numbers(claim: Claim, first: int, last: int) -> Findings:
    """In blocks that double while they are quick. A long block is tried as one array."""
    method, n, size = _method(claim, "every n"), first, 1
    on_arrays = claim.is_formula and last < 2**60
    while n <= last:
        progress.report("checking", n - first, last - first + 1)
        stop, begun = min(n + size, last + 1), thread_time()
        truths = at_once(claim.holds, span(n, stop)) if on_arrays and size >= 64 else None
        on_arrays = on_arrays and (size < 64 or truths is not None)
        if isinstance(truths, NumberColumn) and truths.array.all():
            yield Reached(stop - 1, method)
        else:
            for finding in _one_by_one(claim, range(n, stop), method):
                yield finding
                if isinstance(finding, Refutation):
                    return
        if thread_time() - begun < 0.1:
            size = min(2 * size, _LONGEST_BLOCK)
        n = stop


def _one_by_one(claim: Claim, block: range, method: str) -> Findings:
    reported = thread_time()
    for n in block:
        try:
            budget.check()
            holds = claim.holds_at(n)
        except LimitError:
            yield Reached(n - 1, method)
            raise
        if not holds:
            yield Refutation(n, True, method)
            return
        if n == block[-1] or thread_time() > reported + 0.05:
            yield Reached(n, method)
            reported = thread_time()
