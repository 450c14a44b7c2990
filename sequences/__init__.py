"""Named integer sequences of tree balance, their OEIS entries and b-files, and guessing.

>>> from sequences import sequence
>>> list(sequence("a").terms(to=12))
[1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4]
"""

from combinatorics.lazy import on_demand

_HOMES = {
    ".expressions": "closed_form",
    ".guessing.guesses": "Guess",
    ".guessing.guesser": "guess",
    ".named": "NamedSequence",
    ".names": "catalogue family sequence",
    ".oeis.checking": "Check check",
    ".oeis.reading": "Terms parse_terms read_terms",
    ".oeis.submissions": "BFile entry write_bfile",
    "combinatorics.algebra.regular.sequence": "Regular",
}
__all__, __getattr__, __dir__ = on_demand(__name__, _HOMES)
