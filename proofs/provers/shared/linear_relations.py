"""Find linear relations between formulas, from columns of their values on samples."""

from collections.abc import Iterator, Mapping, Sequence

from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import Node, linear_combination


def linear_relations(columns: Mapping[Node, Sequence[Rational]]) -> Iterator[tuple[Node, Node]]:
    """Each term whose column is a linear combination of those before it, with that combination."""
    from combinatorics.algebra.linear_algebra import echelon  # which loads FLINT

    terms, samples = list(columns), dict.fromkeys(zip(*columns.values(), strict=True))
    rows = echelon([[*map(to_flint, sample)] for sample in samples])
    for j, term in enumerate(terms):
        if j not in rows:
            shares = [(from_flint(row[j]), terms[pivot]) for pivot, row in rows.items()]
            yield term, linear_combination(reversed(shares))
