"""Have the plain evaluator confirm a counterexample, and try a proved claim on its first cases.

Both read the claim as the user wrote it, so they are independent of the fast evaluator, of the
normal form and of the provers. If the plain evaluator disagrees, that is a fault of ours, and no
verdict is given.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import Number, brief
from combinatorics.language import Call, Node, Relation, Variable
from combinatorics.reference.literal import all_shapes, as_ours
from combinatorics.reference.plain import TooLarge, Variables
from combinatorics.runtime import budget
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.conjectures.claim import Claim
from proofs.core.goal import Refutation
from proofs.provers.shared.plain_values import AGAIN, PlainValues

_BY_PROOF = "its proof only, being too large to evaluate"
_BY_SEARCH = "the search only, being too large to evaluate again"
_FIRST_CASES = 12  # values of n
_EVERY_SHAPE = {1: 8, 2: 6}  # leaves, by the number of trees in the claim
_LONGEST_CATERPILLAR = 2000  # leaves; the plain evaluator is slow on tall trees


@dataclass(frozen=True)
class Counterexample:
    """An n at which a claim fails, with `k` and the trees T and U if it speaks of them.

    `values` holds the sides of the claim's comparisons there. n is known to be the `least`, or not.
    """

    n: int
    trees: tuple[Tree, ...]
    values: dict[str, Number | Tree]
    confirmed_by: str
    least: bool = True
    k: int | None = None


def confirmations(claim: Claim, failure: Refutation, by_proof: bool) -> Iterator[Counterexample]:
    """The failure as a counterexample, each time better confirmed. The last one counts.

    Raises AssertionError if the claim is not false there after all.
    """
    n, trees = failure.n, failure.trees
    if not claim.is_formula:
        if claim.holds_at(n, *trees):
            raise InputError(f"the predicate gives different answers for one case at n = {n}")
        yield Counterexample(n, trees, {}, "a second call of the predicate", failure.least)
        return
    k = claim.failing_k(n, trees) if failure.k is None else failure.k
    source = _BY_PROOF if by_proof else _BY_SEARCH
    yield (found := Counterexample(n, trees, {}, source, failure.least, k))
    plain, case = PlainValues(may_ask_library=True), claim.variables(n, trees)
    if k is not None:
        case["k"] = k
    with suppress(LimitError):
        try:
            holds, source = plain.value(claim.node, case), plain.sources()
        except TooLarge:
            holds, source = claim.holds_at(n, *trees), AGAIN
        if holds:
            raise AssertionError(f"the definitions deny a counterexample at n = {brief(n)}")
        yield (found := replace(found, confirmed_by=source))
    with budget.limited(1):
        values = dict(_sides(claim.node, plain, case))
    yield replace(found, values=values)


def _sides(claim: Node, plain: PlainValues, case: Variables) -> Iterator[tuple[str, Number | Tree]]:
    for side in (x for node in claim.walk() if isinstance(node, Relation) for x in node.sides):
        has_names = any(isinstance(part, Variable | Call) for part in side.walk())
        if has_names and not isinstance(side, Variable) and side.names <= case.keys():
            with suppress(InputError):  # a side that was not reached
                yield side.text, as_ours(plain.value(side, case))


def first_cases(claim: Claim, start: int) -> Iterator[int]:
    """Evaluate a proved claim from `start` on, and yield each n as it is done.

    Small n are tried on every shape, and larger ones on the special trees. Raises AssertionError
    if the claim is false or undefined in some case.
    """
    plain = PlainValues()
    for n in range(start, start + _FIRST_CASES):
        try:
            trees = _trees(n, len(claim.trees))
            cases = (claim.variables(n, case) for case in product(trees, repeat=len(claim.trees)))
            if not all(plain.value(claim.searched, case) for case in cases):
                raise AssertionError(f"a proof was found, but the claim is false at n = {brief(n)}")
        except LimitError:
            return
        except InputError as error:
            raise AssertionError(
                f"a proof was found, but the claim is undefined at n = {brief(n)}: {error}"
            ) from None
        yield n


def _trees(n: int, how_many: int) -> list[Tree]:
    if not how_many:
        return []
    if n <= _EVERY_SHAPE[how_many]:
        return list(all_shapes(n))
    kinds = (kind for kind in SPLITS if kind != "caterpillar" or n <= _LONGEST_CATERPILLAR)
    return [SPECIAL_TREES[kind](n) for kind in kinds]
