"""How an index relates to the built-in ones.

Among trees of one size it may be a linear combination of a few of them. The factors are found for
each size, and then guessed as sequences.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations

from flint import fmpq

from combinatorics.algebra.linear_algebra import coordinates
from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.families.random_trees import random_trees
from combinatorics.indices.fold import Fold
from combinatorics.language import (
    Arithmetic,
    Call,
    Constant,
    Names,
    Node,
    Variable,
    compiled,
    joined,
    resolved,
    signed_sum,
    unspelled,
    without_minus,
    written,
)
from combinatorics.reference.literal import all_shapes
from combinatorics.runtime import budget
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from combinatorics.trees.tree import Tree
from proofs.sheets.fact import Fact
from proofs.sheets.studied_index import StudiedIndex
from sequences.guessing.closed_forms import closed_forms
from sequences.guessing.guesses import Source, called

_SIZES = range(9, 31)  # smaller trees are too few to fix the factors; 22 terms fix a closed form
_PROBE = 14  # leaves of the trees on which the indices are chosen
_MOST = 3  # indices in a combination
_PAIRS = 12  # leaves, up to which a claim on two trees is checked
_REFERENCES = 2  # of the first built-in indices, whose orders of the trees are compared


@cache
def _sample(n: int) -> list[Tree]:
    size = 24 if n == _PROBE else 6
    drawn = (x for model in ("yule", "uniform") for x in random_trees(n, size, model, seed=n))
    return [*(SPECIAL_TREES[kind](n) for kind in SPLITS), *drawn]


@lru_cache(maxsize=512)
def _column(fold: Fold, n: int) -> list[fmpq] | None:
    values = list(map(fold, _sample(n)))
    return None if any(isinstance(x, Log2) for x in values) else [*map(to_flint, values)]


def _factors(fold: Fold, others: Sequence[Fold], n: int) -> list[Rational] | None:
    """Of the others, and last of 1, if these give the fold on the sample in just one way."""
    own, *columns = (_column(x, n) for x in (fold, *others))
    if not own or None in columns:
        return None
    found = coordinates(own, [*filter(None, columns), [1] * len(own)])
    return None if found is None else [*map(from_flint, found)]


def _combinations(subject: StudiedIndex) -> Iterator[Sequence[Fold]]:
    """Of elder indices first, and of few."""
    fold = subject.fold
    plain = [x for x in subject.others if not x.scale and not x.finishes and x.added]
    elders = [x for x in subject.elders if x in plain or x is fold.total or x.name == "height"]
    distinct = [x for x in plain if not _factors(fold, [x], _PROBE)]
    for pool in (elders, distinct):
        independent: list[Fold] = []
        for other in pool:
            if _column(other, _PROBE) and not any(
                _factors(other, [x], _PROBE) for x in independent
            ):
                independent.append(other)
        for size in range(_MOST + 1):
            yield from (x for x in combinations(independent, size) if _factors(fold, x, _PROBE))


def _identity(subject: StudiedIndex, others: Sequence[Fold]) -> tuple[str, int] | None:
    """The claim and its start, if the factors have formulas."""
    rows = {n: row for n in _SIZES if (row := _factors(subject.fold, others, n))}
    if len(rows) < len(_SIZES):
        return None
    formulas = []
    for i in range(len(others) + 1):
        found = next(closed_forms(Source(called("c"), {n: rows[n][i] for n in rows})), None)
        if not found or found.start > _SIZES[0]:
            return None
        formulas.append(found.right)
    factors = [
        compiled(resolved(unspelled(x), {"n": "number"}, Names(), "number")) for x in formulas
    ]

    def holds(n: int) -> bool:
        try:
            *cs, rest = (factor({"n": n}) for factor in factors)
        except InputError:
            budget.check()
            return False
        return all(
            subject.fold(tree) == sum((c * x(tree) for c, x in zip(cs, others, strict=True)), rest)
            for tree in all_shapes(n)
        )

    start = max((n for n in range(1, _SIZES[0] + 1) if not holds(n)), default=0) + 1
    terms = [*map(_times, formulas, others), formulas[-1]]
    right = signed_sum(sorted(terms, key=_begins_with_minus))
    claim = f"{subject.name}(T) == {written(right)}"
    return (claim, start) if start < _SIZES[0] else None


def _times(factor: Node, fold: Fold) -> Node:
    """The index stands last in the numerator."""
    node, index = unspelled(factor), Call(fold.name, (Variable("T"),))
    top, *bottom = node.args if isinstance(node, Arithmetic) and node.sign == "/" else [node]
    product = index if top == Constant(1) else -index if top == -Constant(1) else top * index
    return joined("/", [product, *bottom])


def _begins_with_minus(term: Node) -> bool:
    while isinstance(term, Arithmetic) and term.sign in ("+", "-"):
        term = term.left
    return bool(without_minus(term))


def relation_lines(subject: StudiedIndex) -> Iterator[Fact]:
    """An identity; or else whether it orders the trees as the best known indices do."""
    for others in _combinations(subject):
        if identity := _identity(subject, others):
            yield (fact := subject.judged("relation", *identity, _PROBE))
            if fact.verdict != "refuted":
                return
            break
    for other in subject.others[:_REFERENCES]:
        sign = "<=" if other.kind == subject.fold.kind else ">="
        ordered = f"{subject.name}(T) {sign} {subject.name}(U)"
        claim = f"implies({other.name}(T) < {other.name}(U), {ordered})"
        yield subject.judged("relation", claim, 1, _PAIRS)
