"""The normal form of a claim. From n = start on, it is defined where the claim is, with its value.

- A definition that is not recursive is written out. So is an A-number that stands for one of our
  sequences, where its argument is plainly in range.
- What has a name gets it: `sackin(mb(m))` is `mb_sackin(m)`, and an aggregate of one index over
  all trees is `min_I(m)`, `count_min_I(m)`, `mean_yule_I(m)` or the like.
- A chain of comparisons is a conjunction, `not` is moved into a comparison, two truths are
  compared by `iff`, and a branch that no n >= start takes is dropped.

Denominators, extremes and synonyms are left to provers, since those steps belong in the proof.
"""

import math
from functools import lru_cache

from combinatorics.counting.models import SETS
from combinatorics.counting.questions import Question, question
from combinatorics.counting.search import negated
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import lowered
from combinatorics.language.analysis import Ranges, bounds, decided, primitive
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Connective,
    Constant,
    Node,
    Variable,
    call,
    conjuncts,
    joined,
    substituted,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.library.regular_forms import OWN_DEFINITIONS
from sequences.vocabulary import Catalogued


def is_whole(node: Node) -> bool:
    """Whether its form shows that it is defined and a whole number, for all whole n >= 0."""
    kind, last = primitive(node), node.args[-1] if node.args else node
    if kind in ("number", "name"):
        return node == N or (kind == "number" and node.value % 1 == 0)
    if kind == "^":
        return all(map(is_whole, node.args)) and bounds(last, {N: (0, math.inf)})[0] >= 0
    by_a_number = kind in ("//", "%") and last.kind == "number" and last.value > 0
    total = by_a_number or kind in ("+", "-", "*", "negate", "min", "max", "abs")
    return total and all(map(is_whole, node.args))


def is_at_least(least: int, node: Node, start: int) -> bool:
    """Whether its form shows that it is a whole number from `least`, for all n >= start."""
    return is_whole(node) and bounds(node, {N: (start, math.inf)})[0] >= least


def asking(kind: str, fold: Fold, size: Node = N) -> Node:
    return call(question(kind, fold, None, False), size)


@lru_cache(maxsize=256)
def fold_of(term: Node) -> Fold:
    """A formula in T and n as an index."""
    if isinstance(term.function, Fold) and term.args[0].kind == "name":
        return term.function
    return Fold(f"[{written(term)}]").define(term, lowered)


def _is_needed(name: str, node: Node) -> bool:
    """Whether the formula cannot be evaluated without the variable."""
    lazy = node.kind in ("if", "and", "or", "implies", "compare")
    parts = node.args[:1] if lazy else node.args[2:] if node.kind == "aggregate" else node.args
    return node == Variable(name) or any(_is_needed(name, part) for part in parts)


def _written_out(node: Node, ranges: Ranges) -> Node | None:
    used = node.function
    if not isinstance(used, Defined) or used.is_recursive:
        return None
    args = dict(zip(used.parameters, node.args, strict=True))
    if isinstance(used, Catalogued):
        in_range = is_whole(size := node.args[0]) and bounds(size, ranges)[0] >= used.offset
        if used.name in OWN_DEFINITIONS or not (ranges and in_range):
            return None
    harmless = (
        not x.args or (ranges and is_whole(x)) or _is_needed(name, used.body)
        for name, x in args.items()
    )
    return substituted(used.body, args) if all(harmless) else None


def _named(node: Node) -> Node:
    """An aggregate over trees, as a `Question` if it is one."""
    (operation, over), (term, condition, size) = node.words, node.args

    def index(part: Node) -> Fold | None:
        free = part.names - {node.name}
        if node.name not in part.names or (free and (free != {"n"} or size != N)):
            return None
        return fold_of(substituted(part, {node.name: Variable("T")}))

    if condition == TRUE and operation in ("min", "max") and (fold := index(term)):
        return asking(operation, fold, size)
    if condition == TRUE and operation in ("mean", "variance") and (fold := index(term)):
        if fold is term.function:
            return call(question(operation, fold, SETS[over], False), size)
    if (operation, over, condition.words) == ("count", "shapes", ("==",)):
        for side, best in (condition.args, condition.args[::-1]):
            asked = best.function
            if isinstance(asked, Question) and asked.kind in ("min", "max"):
                if best.args == (size,) and node.name not in size.names:
                    if asked.fold is index(side):
                        return asking(f"count_{asked.kind}", asked.fold, size)
    return node


def _logic(node: Node) -> Node:
    if node.kind == "not" and node.args[0].kind in ("compare", "not"):
        return negated(node.args[0])
    if node.kind != "compare":
        return node
    if len(node.words) > 1:
        return joined("and", (_logic(part) for part in conjuncts(node)))
    if node.words == ("==",) and all(side.kind == "indicator" for side in node.args):
        return Connective("iff", *tuple(side.args[0] for side in node.args))
    return node


def _settled(condition: Node, ranges: Ranges) -> Node:
    if condition.kind == "compare" and all(map(is_whole, condition.args)):
        low, high = bounds(condition, ranges)
        return TRUE if low else condition if high else FALSE
    return condition


def _normal(node: Node, ranges: Ranges) -> Node:
    if not node.args:
        return node
    inside = {} if node.kind == "aggregate" and node.name == "n" else ranges
    node = node.with_args(_normal(x, inside if i < 2 else ranges) for i, x in enumerate(node.args))
    if body := _written_out(node, ranges):
        return _normal(body, ranges)
    if isinstance(node.function, Fold) and (tree := node.args[0]).kind == "call":
        return asking(tree.name, node.function, *tree.args) if tree.name in SPLITS else node
    if node.kind == "aggregate":
        return _named(node) if node.function else node
    if ranges and node.kind in ("if", "implies"):
        first = _settled(node.args[0], ranges)
        if first.kind == "truth":
            return decided(node.with_args([first, *node.args[1:]]), {})
    if primitive(node) == "negate" and node.args[0].kind == "number":
        return Constant(-node.args[0].value)
    return _logic(node)


def normal(claim: Node, start: int) -> Node:
    """
    >>> from proofs.conjectures.claim import Claim
    >>> written(normal(Claim("not max(nb(T) for T in ranked(n)) > -d(n)/2").node, 1))
    'max_nb(n) <= -min_delta_cs(n)/2'
    """
    return _normal(claim, {N: (start, math.inf)})
