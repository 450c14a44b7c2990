"""The base cases of an induction at the root, checked by the plain evaluator."""

from functools import lru_cache

from proofs.core.argument import Unproved
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.plain_values import PlainValues, plain_value

BASE = 8  # leaves, up to which a statement is proved by evaluating it


@lru_cache(maxsize=1024)
def hold(lemma: Lemma) -> bool:
    """Whether it is defined and true for every number, split or shape with at most BASE leaves."""
    plain = PlainValues()
    cases = (case for case in samples.cases(lemma.level) if case["n"] <= BASE)
    try:
        return all(plain_value(lemma.statement, case, plain) for case in cases)
    except Unproved:
        return False
