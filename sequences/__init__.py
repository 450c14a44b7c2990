"""Named integer sequences of tree balance, their OEIS entries and b-files, and guessing.

>>> list(sequence("a").terms(to=12))
[1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4]
"""

from sequences.expressions import closed_form
from sequences.guessing import Guess, guess
from sequences.named import NamedSequence
from sequences.names import catalogue, family, sequence
from sequences.oeis.checking import Check, check
from sequences.oeis.reading import Terms, parse_terms, read_terms
from sequences.oeis.writing import BFile, entry, write_bfile
from sequences.regular.sequence import Regular

__all__ = [  # noqa: RUF022
    # sequences
    "sequence", "catalogue", "NamedSequence", "closed_form", "Regular", "guess", "Guess",
    "family",
    # the OEIS
    "write_bfile", "BFile", "entry", "read_terms", "parse_terms", "Terms", "check", "Check",
]  # fmt: skip
