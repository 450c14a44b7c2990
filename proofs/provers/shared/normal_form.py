"""The normal form of a claim. From n = start on, it is defined where the claim is, with its value.

- A definition that is not recursive is written out. So is an A-number that stands for one of our
  sequences, where its argument is plainly in range.
- What has a name gets it: `sackin(mb(m))` is `mb_sackin(m)`, and an aggregate of one index over
  all trees is `min_I(m)`, `count_min_I(m)`, `mean_yule_I(m)` or the like.
- A chain of comparisons is a conjunction, `not` is moved into a comparison, two truths are
  compared by `iff`, and a branch that no n >= start takes is dropped.
- Roundings have one spelling, and a comparison is solved for what it is about (`spellings`).

Denominators, extremes and synonyms are left to provers, since those steps belong in the proof.
"""

import math
from dataclasses import replace
from functools import lru_cache

from combinatorics.counting.models import SETS
from combinatorics.counting.questions import Question, Topic, question
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    FALSE,
    MIRRORED,
    OPPOSITE,
    TRUE,
    Aggregate,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Indicator,
    Node,
    Not,
    Ranges,
    Relation,
    Variable,
    bounds,
    call,
    compared,
    conjuncts,
    inlined,
    joined,
    substituted,
    written,
)
from combinatorics.trees.special import SPLITS
from proofs.provers.shared.exactness import refuse_if_inexact
from proofs.provers.shared.spellings import respelt_comparison, respelt_number
from proofs.provers.shared.syntax_checks import is_whole
from sequences.known.own_definitions import OWN_DEFINITIONS
from sequences.known.vocabulary import Catalogued


def sequence_of(topic: Topic | str, fold: Fold, size: Node = N) -> Node:
    """A call such as `min_sackin(n)`, `count_max_height(n)` or `mb_colless(n)`.

    An end or a special tree stands for the value there.
    """
    topic = Topic.value_at(topic) if isinstance(topic, str) else topic
    return call(question(topic, fold, None, False), size)


@lru_cache(maxsize=256)
def fold_of(term: Node) -> Fold:
    """A formula in T and n as an index."""
    match term:
        case Call(meaning=Fold() as fold, arguments=(Variable(),)):
            return fold
    return Fold(f"[{written(term)}]").define(term, lowered)


def _is_needed(name: str, node: Node) -> bool:
    """Whether the formula cannot be evaluated without the variable."""
    match node:
        case Variable():
            return node.name == name
        case Conditional(first) | Connective(_, first) | Relation(_, (first, *_)):
            return _is_needed(name, first)
    return any(_is_needed(name, part) for part in node.args[node.scope :])


def _written_out(node: Call, ranges: Ranges) -> Node | None:
    """The body of a definition in place of its call, if that hides no undefined argument."""
    used = node.meaning
    if not isinstance(used, Defined) or used.is_recursive:
        return None
    if isinstance(used, Catalogued):
        size = node.arguments[0]
        is_in_range = ranges and is_whole(size) and bounds(size, ranges)[0] >= used.offset
        if used.name in OWN_DEFINITIONS or not is_in_range:
            return None
    for name, argument in zip(used.parameters, node.arguments, strict=True):
        is_defined = not argument.args or (ranges and is_whole(argument))
        if not is_defined and not _is_needed(name, used.body):
            return None
    return inlined(node, used.body)


def _as_index(part: Node, aggregate: Aggregate) -> Fold | None:
    """A part of an aggregate over trees as an index, if it depends on the tree alone."""
    free = part.names - {aggregate.variable}
    if aggregate.variable not in part.names:
        return None
    if free and (free != {"n"} or aggregate.bounds != (N,)):
        return None
    return fold_of(substituted(part, {aggregate.variable: Variable("T")}))


def _as_count_of_optima(count: Aggregate) -> Node | None:
    match count.condition:
        case Relation(("==",), (side, Call(meaning=Question() as best, arguments=(size,)))):
            is_optimum = best.optimum and best.fold is _as_index(side, count)
            if is_optimum and count.bounds == (size,) and count.variable not in size.names:
                return sequence_of(Topic("count", best.end), best.fold, size)
    return None


def _named(node: Aggregate) -> Node:
    """An aggregate over trees, as a `Question` if it is one."""
    match node:
        case Aggregate("sum", term=Constant(1)):
            return _named(replace(node, operation="count"))
        case Aggregate("sum", term=Indicator(truth), condition=Boolean(True)):
            return _named(replace(node, operation="count", term=Constant(1), condition=truth))
        case Aggregate("count", "shapes"):
            return _as_count_of_optima(node) or node
        case Aggregate("min" | "max", condition=Boolean(True)):
            if fold := _as_index(node.term, node):
                return sequence_of(node.operation, fold, *node.bounds)
        case Aggregate("mean" | "variance" as moment, condition=Boolean(True)):
            if (fold := _as_index(node.term, node)) and fold is node.term.function:
                return call(question(Topic(moment), fold, SETS[node.over], False), *node.bounds)
    return node


def _is_tree(node: Node) -> bool:
    match node:
        case Conditional(_, then):
            return _is_tree(then)
        case Call(meaning=function) if function:
            return function.gives == "tree"
    return False


def _is_extreme_of(side: Node, best: Node) -> bool:
    """Whether `best` is a sequence of the index that `side` spells out, on whatever tree."""
    if not isinstance(asked := best.function, Question) or len(side.names - {"n"}) != 1:
        return False
    (tree,) = side.names - {"n"}
    return asked.fold.body == substituted(side, {tree: Variable("T")})


def _normal_comparison(node: Relation) -> Node:
    match node:
        case Relation(signs) if len(signs) > 1:
            parts = (part for part in conjuncts(node) if isinstance(part, Relation))
            return joined("and", map(_normal_comparison, parts))
        case Relation(("==",), (Indicator(left), Indicator(right))):
            return Connective("iff", left, right)
        case Relation((sign,), (left, Variable() as right)) if _is_tree(left):
            return compared(right, sign, left)
        case Relation(_, (left, right)) if _is_tree(left) or _is_tree(right):
            return node
        case Relation(_, (side, best)) if _is_extreme_of(side, best):
            return node
        case Relation((sign,), (best, side)) if _is_extreme_of(side, best):
            return compared(side, MIRRORED[sign], best)
    return respelt_comparison(node)


def _compares_whole_numbers(condition: Node) -> bool:
    if isinstance(condition, Connective | Not):
        return all(map(_compares_whole_numbers, condition.args))
    return isinstance(condition, Relation) and all(map(is_whole, condition.sides))


def _settled(condition: Node, ranges: Ranges) -> Node:
    """A comparison of whole numbers as a truth, if it is the same for all n in the range."""
    if ranges and _compares_whole_numbers(condition):
        always, sometimes = bounds(condition, ranges)
        if always or not sometimes:
            return TRUE if always else FALSE
    return condition


def _normal_logic(node: Node, ranges: Ranges) -> Node:
    match node:
        case Not(Not(operand)):
            return operand
        case Not(Relation((sign,), (left, right))):
            return compared(left, OPPOSITE[sign], right)
        case Relation():
            return _normal_comparison(node)
        case Conditional(condition, then, otherwise):
            if isinstance(truth := _settled(condition, ranges), Boolean):
                return then if truth.value else otherwise
        case Connective("implies", premise, conclusion):
            if isinstance(truth := _settled(premise, ranges), Boolean):
                return conclusion if truth.value else TRUE
    return node


def _normal(node: Node, ranges: Ranges) -> Node:
    """`ranges` holds the range of n. It is empty where an aggregate has bound the name n anew."""
    if isinstance(node, Coefficient):  # the variables of a series are no whole numbers
        return replace(node, exponents=tuple(_normal(x, ranges) for x in node.exponents))
    if not node.args:
        return node
    inside = {} if "n" in node.bound else ranges
    node = node.with_args(
        _normal(arg, inside if place < node.scope else ranges)
        for place, arg in enumerate(node.args)
    )
    match node:
        case Call(meaning=Fold() as fold, arguments=(Call(tree, (size,)),)) if tree in SPLITS:
            return sequence_of(tree, fold, size)
        case Call() if body := _written_out(node, ranges):
            return _normal(body, ranges)
        case Aggregate() if node.answerer:
            return _named(node)
    return _normal_logic(respelt_number(node), ranges)


def normal(claim: Node, start: int) -> Node:
    """The normal form for n >= start. A claim whose values may not be exact is `Unproved`.

    >>> from proofs.conjectures.claim import Claim
    >>> written(normal(Claim("not max(nb(T) for T in ranked(n)) > floor(n/2)").node, 1))
    'max_nb(n) <= n // 2'
    """
    form = _normal(claim, {N: (start, math.inf)})
    refuse_if_inexact(form)
    return form


def settled(condition: Node, start: int) -> Node:
    """A condition as true or false, if its form shows that it is the same for all n >= start."""
    return _settled(condition, {N: (start, math.inf)})
