"""OEIS entries that the catalogue computes from trees, as 2-regular sequences without any tree.

Each is built from that entry's own definition, so an identity with it is a theorem and not a
restatement.

>>> [OWN_DEFINITIONS["A000788"]()(n) for n in range(8)]
[0, 1, 2, 4, 5, 7, 9, 12]
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from combinatorics.algebra.regular.automata import POPCOUNT, N
from combinatorics.algebra.regular.sequence import Regular
from combinatorics.exact.numbers import pointwise, whole
from combinatorics.language import Function, own_meaning
from sequences.known.vocabulary import Catalogued

_Unknown = Callable[[Regular], Regular]  # the f of a recurrence


def _summed(terms: Regular) -> Regular:
    return terms.partial_sums()(N + 1)


def _lowest_bit(f: _Unknown, m: Regular) -> Regular | int:
    return 1 if m(0) % 2 else 2 * f(m // 2)


def _a296062(f: _Unknown, m: Regular) -> Regular:
    return 2 * f(m // 2) if m(0) % 2 else f(m // 2) + f(m // 2 - 1) + 1


OWN_DEFINITIONS: dict[str, Callable[[], Regular]] = {
    "A000096": cache(lambda: N * (N + 3) / 2),
    "A000217": cache(lambda: N * (N + 1) / 2),
    "A000788": cache(lambda: _summed(POPCOUNT)),
    "A006520": cache(lambda: _summed(Regular.from_recurrence(_lowest_bit, [0, 1]))),
    "A174605": cache(lambda: _summed(N - POPCOUNT)),
    "A296062": cache(lambda: Regular.from_recurrence(_a296062, [0, 0])),
}


def by_own_definition(function: Function) -> Callable[..., Any]:
    """An A-number goes by its entry's own definition, lest we compare a sequence with itself."""
    if not isinstance(function, Catalogued) or function.name not in OWN_DEFINITIONS:
        return own_meaning(function)
    own, offset = OWN_DEFINITIONS[function.name](), function.offset
    return lambda n: pointwise(lambda m: function(m) if whole(m, "n") < offset else own(m), n)
