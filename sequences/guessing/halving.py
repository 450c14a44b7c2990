"""Halving recurrences, which give f(2n) and f(2n + 1) from the terms near f(n).

The least Colless value, for one, has f(2n) = 2 f(n) and f(2n + 1) = f(n) + f(n + 1) + 1.
"""

from collections.abc import Iterator
from itertools import groupby

from combinatorics.algebra.holonomic.rational_functions import sum_text
from sequences.guessing.combinations import BasisFunction, Multiples, fit
from sequences.guessing.guesses import Guess, Source, bracketed, shifted


def halving_recurrences(source: Source) -> Iterator[Guess]:
    """f(2n) and f(2n + 1), each from f near n, a polynomial and the parity of n."""
    f, powers = source.values, Multiples()

    def term(factor: int, shift: int) -> BasisFunction:
        text = source.at(shifted(shift, "n" if factor == 1 else f"{factor}*n"))
        return BasisFunction(text, lambda n: f.get(factor * n + shift))

    near = {shift: term(1, shift) for shift in (-1, 0, 1, 2)}
    parity = Multiples(BasisFunction("(n % 2)", lambda n: n % 2))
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
                texts = (bracketed(column.text) for column in basis)
                claim = f"{target.text} == {sum_text(zip(found.factors, texts, strict=True))}"
                yield Guess("recurrence", claim, "n", found.start, found.confirmed)
                break
