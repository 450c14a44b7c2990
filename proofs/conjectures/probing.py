"""Look for a failure far beyond the range that was searched, at n with patterned digits.

Sequences that follow the binary digits of n tend to be extreme near 2^k, or where the digits
repeat. A claim that names a large constant tends to fail beside it.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice, product

from combinatorics.counting.pace import patience
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.columns import NumberColumn
from combinatorics.exact.vectorise import at_once, span
from combinatorics.language import Arithmetic, Constant, Negative, compiled
from combinatorics.runtime import budget, progress
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from proofs.conjectures.claim import Claim
from proofs.core.goal import Refutation

METHOD = "probing large n"
_LENGTHS = (*range(1, 41), 48, 56, 64, 65, 100, 128, 200, 256)
_PERIODS = ("10", "110", "100", "1100")
_LONGEST_CATERPILLAR = 2**13  # leaves; unlike the other special trees, it has n distinct clades


def patterned(length: int) -> list[int]:
    """Numbers with so many binary digits: near 2^k, 3*2^k and 10^k, and with repeating digits."""
    low = 1 << length - 1
    repeating = [int("".join(islice(cycle(period), length)), 2) for period in _PERIODS]
    centres = [low, 2 * low, 3 * low // 2, 5 * low // 4, 10 ** len(str(low)), *repeating]
    return sorted({n for c in centres for n in range(c - 3, c + 4) if low <= n < 2 * low})


def _beside_constants(claim: Claim) -> set[int]:
    """The n next to the numbers that the claim and its definitions name."""
    bodies = [getattr(function, "body", claim.node) for function in claim.functions]
    found = set()
    for part in (part for body in (claim.node, *bodies) for part in body.walk()):
        if all(isinstance(x, Constant | Arithmetic | Negative) for x in part.walk()):
            with suppress(InputError):
                found.add(int(abs(compiled(part)({}))))
    return {n + r for n in found for r in (-1, 0, 1, 2)}


def _failure(claim: Claim, n: int) -> Refutation | None:
    """A failure at n, on special trees if the claim speaks of trees."""
    budget.check()
    kinds = [x for x in SPLITS if x != "caterpillar" or n <= _LONGEST_CATERPILLAR]
    special = [SPECIAL_TREES[kind](n) for kind in kinds if claim.trees]
    for trees in product(special, repeat=len(claim.trees)):
        with suppress(UndefinedError):
            if not claim.holds(n, *trees):
                return Refutation(n, False, METHOD, trees)
    return None


def _some_failure(claim: Claim, first: int, seconds: float) -> Refutation | None:
    named = _beside_constants(claim)
    lengths = sorted({*_LENGTHS, *(n.bit_length() for n in named if 0 < n < 2**256)})
    for done, length in enumerate(lengths):
        progress.report(METHOD, done, len(lengths))
        tried = {*patterned(length), *(n for n in named if n.bit_length() == length)}
        for n in sorted(n for n in tried if n >= first):
            before = budget.cpu_left()
            if found := _failure(claim, n):
                return found
            if before - budget.cpu_left() > seconds / 8:  # the next may take far longer
                return None
    return None


def _suspects(claim: Claim, first: int, stop: int) -> Iterator[int]:
    """The n of a range, without the runs that arrays show to be right."""
    on_arrays = stop < 2**60
    for low in range(first, stop, 2**15):
        budget.check()
        high = min(low + 2**15, stop)
        truths = at_once(claim.holds, span(low, high)) if on_arrays else None
        on_arrays = isinstance(truths, NumberColumn)
        if not (isinstance(truths, NumberColumn) and truths.array.all()):
            yield from range(low, high)


def _smaller_failures(claim: Claim, first: int, found: Refutation) -> Iterator[Refutation]:
    """Take away ever smaller powers of two while the claim fails; then try every smaller n."""
    for e in reversed(range(found.n.bit_length())):
        if (n := found.n - (1 << e)) >= first and (smaller := _failure(claim, n)):
            yield (found := smaller)
    if not claim.trees and found.n - first <= 10**8:
        for n in _suspects(claim, first, found.n):
            budget.check()
            if not claim.holds(n):  # where it is undefined, no later n counts as the least
                yield Refutation(n, True, METHOD)
                return
        yield found._replace(least=True)


def probes(claim: Claim, first: int, seconds: float = 1.5) -> Iterator[Refutation]:
    """Ever smaller failures at n >= first; one is `least` if no n from `first` on fails sooner.

    The search takes at most about `seconds` of CPU time, and making a failure smaller twice that.

    >>> *_, last = probes(Claim("popcount(n^2) < 18"), 1)
    >>> last.n, last.least
    (3915, True)
    """
    with suppress(InputError), patience(seconds / 4):
        with budget.limited(seconds):
            found = _some_failure(claim, max(first, 1), seconds)
        if found:
            yield found
            with budget.limited(2 * seconds):
                yield from _smaller_failures(claim, first, found)
