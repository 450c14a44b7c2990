"""Look for a failure far beyond the range that was searched, at n with patterned digits."""

import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice, product

from combinatorics import progress
from combinatorics.counting.pace import patience
from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.lanes import Lanes
from combinatorics.exact.vectorise import at_once, span
from combinatorics.language.callables import reached
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import OPERATORS
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim
from proofs.core.goal import Refutation

METHOD = "probing large n"
_LENGTHS = (*range(1, 41), 48, 56, 64, 65, 100, 128, 200, 256)
_PERIODS = ("10", "110", "100", "1100")
_LONGEST_CATERPILLAR = 2**13


def patterned(length: int) -> list[int]:
    """Numbers with so many binary digits: near 2^k, 3*2^k and 10^k, and with repeating digits."""
    low = 1 << length - 1
    repeating = [int("".join(islice(cycle(period), length)), 2) for period in _PERIODS]
    centres = [low, 2 * low, 3 * low // 2, 5 * low // 4, 10 ** len(str(low)), *repeating]
    return sorted({n for c in centres for n in range(c - 3, c + 4) if low <= n < 2 * low})


def _beside_constants(claim: Claim) -> set[int]:
    """The n next to the numbers that the claim and its definitions name."""
    bodies = [getattr(function, "body", claim.node) for function in reached(claim.node.functions())]
    found = set()
    for part in (part for body in (claim.node, *bodies) for part in body.walk()):
        if all(x.kind in ("number", *OPERATORS) for x in part.walk()):
            with suppress(InputError):
                found.add(int(abs(compiled(part)({}))))
    return {n + r for n in found for r in (-1, 0, 1, 2)}


class _Probe:
    def __init__(self, claim: Claim, seconds: float) -> None:
        self.claim, self.seconds = claim, seconds
        self.renew()

    def renew(self) -> None:
        self.deadline = time.process_time() + self.seconds

    def failure(self, n: int) -> tuple[Tree, ...] | None:
        """The trees on which the claim fails at n. Raises LimitError if no more can be tried."""
        if (begun := time.process_time()) > self.deadline:
            raise LimitError("the time is up")
        kinds = [x for x in SPLITS if x != "caterpillar" or n <= _LONGEST_CATERPILLAR]
        special = [SPECIAL_TREES[kind](n) for kind in kinds if self.claim.trees]
        for trees in product(special, repeat=len(self.claim.trees)):
            with suppress(UndefinedError):
                if not self.claim.holds(n, *trees):
                    return trees
        if time.process_time() - begun > self.seconds / 8:  # the next may take far longer
            self.deadline = 0
        return None

    def found(self, first: int) -> Refutation | None:
        named = _beside_constants(self.claim)
        lengths = sorted({*_LENGTHS, *(n.bit_length() for n in named if 0 < n < 2**256)})
        with suppress(InputError):
            for done, length in enumerate(lengths):
                progress.report(METHOD, done, len(lengths))
                tried = {*patterned(length), *(n for n in named if n.bit_length() == length)}
                for n in sorted(n for n in tried if n >= first):
                    if (trees := self.failure(n)) is not None:
                        return Refutation(n, False, METHOD, trees)
        return None

    def lowered(self, found: Refutation, first: int) -> Refutation:
        """Take away ever smaller powers of two, as long as the claim still fails."""
        with suppress(InputError):
            for e in reversed(range(found.n.bit_length())):
                if (n := found.n - (1 << e)) >= first and (trees := self.failure(n)) is not None:
                    found = found._replace(n=n, trees=trees)
        return found

    def suspects(self, first: int, stop: int) -> Iterator[int]:
        """The n of a range, without the runs that arrays show to be right."""
        on_lanes = stop < 2**60
        for low in range(first, stop, 2**15):
            high = min(low + 2**15, stop)
            verdicts = at_once(self.claim.holds, span(low, high)) if on_lanes else None
            on_lanes = isinstance(verdicts, Lanes)
            is_right = isinstance(verdicts, Lanes) and verdicts.array.all()
            yield from range(low, low + 1 if is_right else high)

    def least(self, found: Refutation, first: int) -> Refutation:
        if self.claim.trees or found.n - first > 10**8:
            return found._replace(least=found.n == first)
        with suppress(InputError):
            n = next((n for n in self.suspects(first, found.n) if self.failure(n) == ()), found.n)
            return found._replace(n=n, least=True)
        return found


def probe(claim: Claim, first: int, seconds: float = 1.5) -> Refutation | None:
    """A failure at some n >= first, on special trees if the claim speaks of trees.

    It is marked `least` if no n from `first` on fails sooner. The search takes about `seconds` of
    CPU time, or less where the claim is cheap; making a failure smaller may take twice that.

    >>> probe(Claim("popcount(n^2) < 18"), 1)[:2]
    (3915, True)
    """
    if not claim.is_formula:
        return None
    search = _Probe(claim, seconds)
    with patience(seconds / 4):
        if (found := search.found(max(first, 1))) is None:
            return None
        search.renew()
        found = search.lowered(found, first)
        search.renew()
        return search.least(found, first)
