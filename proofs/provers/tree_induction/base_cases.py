"""The base cases of an induction at the root, checked by the plain evaluator.

A lemma with the second variable k has infinitely many cases at each size. Its only base case is
the leaf, whose values the plain evaluator gives, and the solver checks that for all k.
"""

from functools import lru_cache

from proofs.core.argument import Unproved
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.plain_values import PlainValues, plain_value

BASE = 8  # leaves, up to which a statement is proved by evaluating it


def last_base_case(lemma: Lemma) -> int:
    """The number of leaves above which the induction step has to prove a lemma."""
    return 1 if lemma.has_k else BASE


@lru_cache(maxsize=1024)
def hold(lemma: Lemma) -> bool:
    """Whether a lemma without k is true for every number, split or shape of the base cases."""
    plain = PlainValues()
    cases = (case for case in samples.cases(lemma.level) if case["n"] <= BASE)
    try:
        return all(plain_value(lemma.statement, case, plain) for case in cases)
    except Unproved:
        return False
