"""Halving recurrences, which give f(2n) and f(2n + 1) from the terms near f(n).

The least Colless value, for one, has f(2n) = 2 f(n) and f(2n + 1) = f(n) + f(n + 1) + 1.
"""

from collections.abc import Iterator
from itertools import groupby

from combinatorics.indices.fold import N
from combinatorics.language import compared, shifted
from sequences.guessing.combinations import BasisFunction, Multiples, fit
from sequences.guessing.guesses import Guess, Source


def halving_recurrences(source: Source) -> Iterator[Guess]:
    """f(2n) and f(2n + 1), each from f near n, a polynomial and the parity of n."""
    f, powers = source.values, Multiples()

    def term(factor: int, shift: int) -> BasisFunction:
        argument = shifted(N if factor == 1 else factor * N, shift)
        return BasisFunction(lambda n: f.get(factor * n + shift), source.at(argument))

    near = {shift: term(1, shift) for shift in (-1, 0, 1, 2)}
    parity = Multiples(BasisFunction(lambda n: n % 2, N % 2))
    bases = [
        [*map(near.__getitem__, shifts), *powers.up_to(degree), *parity.up_to(odd)]
        for shifts in ((0,), (1,), (0, 1), (-1, 0), (-1, 0, 1), (0, 1, 2))
        for degree in range(-1, 7)
        for odd in range(-1, max(degree, 1))
    ]
    for odd in (0, 1):
        target = term(2, odd)
        places = range(max((min(f) + 1 - odd) // 2, 1), (max(f) - odd) // 2 + 1)
        for _, alike in groupby(sorted(bases, key=len), key=len):
            fits = [(x, basis) for basis in alike if (x := fit(target, basis, places))]
            if fits:
                found, basis = min(fits, key=lambda pair: pair[0].start)
                equation = compared(target.factors[0], "==", found.of(basis))
                yield Guess("recurrence", equation, "n", found.start, found.confirmed)
                break
