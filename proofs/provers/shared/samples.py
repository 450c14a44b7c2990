"""Trees on which statements are evaluated: all small ones, and some larger for testing guesses."""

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
from combinatorics.indices import literal
from combinatorics.indices.fold import Fold
from combinatorics.language.callables import Function
from combinatorics.language.evaluation import Code, Values, compiled, own_meaning
from combinatorics.language.nodes import (
    Node,
)
from combinatorics.trees.special import caterpillar, echelon, gfb, mb
from combinatorics.trees.tree import LEAF, Tree
from proofs.provers.shared.tree_formulas import (
    ECHELON,
    GFB,
    MB,
    NUMBER,
    SPLIT,
    TREE,
    Lemma,
    folds_in,
)

BASE = 8  # leaves, up to which a statement is proved by evaluating it
EVERY_SHAPE, LARGEST, _TALLEST = 10, 40, 600


@lru_cache(maxsize=512)
def _remembering(function: Function) -> Callable[..., Number]:
    def value(argument: Any) -> Any:
        if function.gives == "tree" and function not in (MB, GFB, ECHELON) and argument > _TALLEST:
            raise LimitError("the tree is too tall for a sample")
        return function(argument)

    return lru_cache(maxsize=2048)(value)


def _meaning(function: Function) -> Callable[..., Scalar]:
    slow = isinstance(function, Fold) or function.gives == "tree"
    return _remembering(function) if slow else own_meaning(function)


def code_of(node: Node) -> Code:
    return compiled(node, _meaning)


def _random_tree(n: int, draw: random.Random) -> Tree:
    forest = [LEAF] * n
    while len(forest) > 1:
        draw.shuffle(forest)
        forest.append(Tree(forest.pop(), forest.pop()))
    return forest[0]


@cache
def trees() -> list[Tree]:
    """By size. None is tall, since some folds have twice the digits at each level."""
    draw, kinds = random.Random(0), (mb, gfb, echelon)
    found = [tree for n in range(1, EVERY_SHAPE + 1) for tree in literal.all_shapes(n)]
    found += map(caterpillar, range(EVERY_SHAPE + 1, 16))
    for n in (11, 12, 13, 14, 15, 16, 17, 20, 23, 24, 27, 31, 32, 33, LARGEST):
        found += [*(kind(n) for kind in kinds), _random_tree(n, draw)]
        found += [Tree(mb(n - b), mb(b)) for b in (1, 2, 4, n // 3, n // 2 - 1)]
    return sorted(dict.fromkeys(found), key=lambda tree: tree.leaves)


@cache
def cases(level: int) -> list[Values]:
    """Values for the variables of a lemma, by size."""
    if level == NUMBER:
        return [{"n": n} for n in range(1, LARGEST + 1)]
    if level == SPLIT:
        return [{"n": n, "a": n - b, "b": b} for n in range(25) for b in range(1, n // 2 + 1)]
    return [{"n": tree.leaves, "T": tree} for tree in trees()]


def failures(lemma: Lemma) -> Iterator[int]:
    """The sizes of the samples on which it is false or undefined."""
    code, last = code_of(lemma.says), 15 if _explodes(lemma) else LARGEST
    for case in cases(lemma.level):
        try:
            if case["n"] <= last and not code(dict(case)):
                yield case["n"]
        except InputError as error:
            if case["n"] <= BASE or not isinstance(error, LimitError):
                yield case["n"]


def _explodes(lemma: Lemma) -> bool:
    folds = [x for x in lemma.says.functions() if isinstance(x, Fold)]
    return bool(lemma.kinds - {MB, GFB, ECHELON}) and any(map(explodes, folds))


@lru_cache(maxsize=256)
def explodes(fold: Fold) -> bool:
    """Whether its values on tall trees are too long to compute with."""
    try:
        return len(str(fold(caterpillar(12)))) > 40
    except ValueError:
        return True


def holds_in_base_cases(lemma: Lemma) -> bool:
    """Whether it is defined and true in every case with at most BASE leaves."""
    return _holds(lemma.says, (dict(case) for case in cases(lemma.level) if case["n"] <= BASE))


def is_plausible(lemma: Lemma) -> bool:
    return next(failures(lemma), None) is None


def _holds(claim: Node, cases: Iterable[Values]) -> bool:
    try:
        with patience(1):
            return all(map(code_of(claim), cases))
    except InputError:
        return False


def seems_true(claim: Node, start: int) -> bool:
    """Whether it holds on the samples from `start` on, as far as any sequence is quick to reach."""
    far = not any(isinstance(x, Question) and not x.fold.toll for x in claim.functions())
    sizes = range(start, LARGEST + 1 if far and not any(map(explodes, folds_in(claim))) else 13)
    every = cases(TREE if claim.names & {"T", "U"} else NUMBER)
    return _holds(claim, ({"U": x.get("T"), **x} for x in every if x["n"] in sizes))


def holds_on_all_shapes(claim: Node, sizes: range) -> bool:
    """Whether it is found to hold for each of these n, and for all trees T and U."""
    names = sorted(claim.names & {"T", "U"})
    if names and sizes[-1] > BASE:
        return False
    every = ((n, x) for n in sizes for x in product(*(literal.all_shapes(n) for _ in names)))
    return _holds(claim, ({"n": n, **dict(zip(names, x, strict=True))} for n, x in every))
