"""Try statements on sample trees: all small ones, and some larger ones.

Samples only steer the search for a proof. They use the fast evaluator, and prove nothing.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import product
from typing import Any

from combinatorics.counting.pace import patience
from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import Number
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold
from combinatorics.language import Code, Function, Node, Values, compiled, own_meaning
from combinatorics.reference import literal
from combinatorics.runtime import budget
from combinatorics.trees.special import caterpillar, echelon, gfb, mb
from combinatorics.trees.tree import LEAF, Tree
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma, Level
from proofs.provers.shared.tree_formulas import ECHELON, GFB, MB, folds_in

EVERY_SHAPE = 10  # leaves, up to which every shape is a sample
LARGEST = 40  # leaves in a sample
_LARGEST_IF_SLOW, _EVERY_PAIR = 12, 8  # leaves; samples must cost less than a proof
_TALLEST = 600  # leaves in a tall tree that a statement may build
_LOW_TREES = frozenset([MB, GFB, ECHELON])
_VALUES_OF_K = range(-1, LARGEST + 2)


@lru_cache(maxsize=512)
def _remembering(function: Function) -> Callable[..., Number]:
    def value(argument: Any) -> Any:
        if function.gives == "tree" and function not in _LOW_TREES and argument > _TALLEST:
            raise LimitError("the tree is too tall for a sample")
        return function(argument)

    return lru_cache(maxsize=2048)(value)


def _meaning(function: Function) -> Callable[..., Scalar]:
    is_slow = isinstance(function, Fold) or function.gives == "tree"
    return _remembering(function) if is_slow else own_meaning(function)


def code_of(node: Node) -> Code:
    """The formula as a function of its variables, which remembers the values of indices."""
    return compiled(node, _meaning)


def _random_tree(n: int, draw: random.Random) -> Tree:
    forest = [LEAF] * n
    while len(forest) > 1:
        draw.shuffle(forest)
        forest.append(Tree(forest.pop(), forest.pop()))
    return forest[0]


@cache
def trees() -> list[Tree]:
    """The samples, by size. None is tall, since some folds have twice the digits at each level."""
    draw = random.Random(0)
    found = [tree for n in range(1, EVERY_SHAPE + 1) for tree in literal.all_shapes(n)]
    found += map(caterpillar, range(EVERY_SHAPE + 1, 16))
    for n in (11, 12, 13, 14, 15, 16, 17, 20, 23, 24, 27, 31, 32, 33, LARGEST):
        found += [mb(n), gfb(n), echelon(n), _random_tree(n, draw)]
        found += [Tree(mb(n - b), mb(b)) for b in (1, 2, 4, n // 3, n // 2 - 1)]
    return sorted(dict.fromkeys(found), key=lambda tree: tree.leaves)


@cache
def cases(level: Level) -> list[Values]:
    """Values for the variables of a lemma, by size."""
    if level == NUMBER:
        return [{"n": n} for n in range(1, LARGEST + 1)]
    if level == SPLIT:
        return [{"n": n, "a": n - b, "b": b} for n in range(25) for b in range(1, n // 2 + 1)]
    return [{"n": tree.leaves, "T": tree} for tree in trees()]


@lru_cache(maxsize=256)
def explodes(fold: Fold) -> bool:
    """Whether its values on tall trees are too long to compute with."""
    try:
        return len(str(fold(caterpillar(12)))) > 40
    except budget.OutOfTime:
        raise
    except ValueError:
        return True


def _holds_in(code: Code, case: Values, has_k: bool) -> bool:
    if not has_k:
        return bool(code(dict(case)))
    return all(code({**case, "k": k}) for k in _VALUES_OF_K[: case["n"] + 3])


def failures(lemma: Lemma) -> Iterator[int]:
    """The sizes of the samples on which it is false or undefined."""
    folds = [x for x in lemma.statement.functions() if isinstance(x, Fold)]
    last = 15 if lemma.kinds - _LOW_TREES and any(map(explodes, folds)) else LARGEST
    code, has_k = code_of(lemma.statement), "k" in lemma.statement.names
    budget.check()
    for case in cases(lemma.level):
        try:
            if case["n"] <= last and not _holds_in(code, case, has_k):
                yield case["n"]
        except budget.OutOfTime:
            raise
        except InputError as error:
            if case["n"] <= EVERY_SHAPE or not isinstance(error, LimitError):
                yield case["n"]


def is_plausible(lemma: Lemma) -> bool:
    """Whether it holds on all samples."""
    return next(failures(lemma), None) is None


def _holds_in_all(claim: Node, chosen: Iterable[Values]) -> bool:
    try:
        with patience(1):
            code, has_k = code_of(claim), "k" in claim.names
            return all(_holds_in(code, case, has_k) for case in chosen)
    except InputError:
        budget.check()
        return False


def seems_true(claim: Node, start: int) -> bool:
    """Whether it holds on the samples from `start` on, as far as any sequence is quick to reach."""
    is_slow = any(isinstance(x, Question) and not x.fold.toll for x in claim.functions())
    last = _LARGEST_IF_SLOW if is_slow or any(map(explodes, folds_in(claim))) else LARGEST
    every = cases(TREE if claim.names & {"T", "U"} else NUMBER)
    return _holds_in_all(claim, ({"U": x.get("T"), **x} for x in every if start <= x["n"] <= last))


def seems_true_of_pairs(claim: Node) -> bool:
    """Whether it holds for all shapes T and U of one small size."""
    pairs = (
        pair for n in range(1, _EVERY_PAIR + 1) for pair in product(literal.all_shapes(n), repeat=2)
    )
    return _holds_in_all(claim, ({"n": T.leaves, "T": T, "U": U} for T, U in pairs))
