"""An index that is a monotone function of another one has the extremal trees of that one.

The least value of `2^sackin(T)` is `2^min_sackin(n)`, and as many trees have it. That the function
is monotone is a claim about two trees T and U, which the other provers settle. A product over the
vertices is treated likewise, as an image of the sum of its logarithms.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from combinatorics.counting.optima.products import logarithm_of
from combinatorics.counting.questions import Question
from combinatorics.indices.fold import Fold, N, readings
from combinatorics.language import (
    FUNCTIONS,
    MIRRORED,
    Arithmetic,
    Call,
    Connective,
    Constant,
    Node,
    Relation,
    Variable,
    call,
    compared,
    is_whole_where_defined,
    replaced,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import Rule
from proofs.provers.reductions.subgoals import Reasons, defined_on_all_trees, lemma
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import sequence_of
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import implies, index_on, template
from proofs.provers.tree_induction.known_optima import logarithm_defined

MONOTONE_IMAGE = Rule(
    "monotone image",
    "Let `J(T) == h(I(T))` on the trees with `n` leaves. If `h` rises on the values of `I`, the "
    "least `J` is `h` of the least `I`. If it rises strictly, the two have the same minima. The "
    "same goes for maxima, and with the ends exchanged if `h` falls.",
)
_U = Variable("U")


class _Image(NamedTuple):
    """`outer` rises, or falls, with `inner`. `formula` gives it in T and n, if there is one."""

    outer: Fold
    inner: Fold
    rises: bool
    is_strict: bool
    formula: Node | None


def _on_inner(image: _Image, start: int, value: Node) -> Node | None:
    """For a value of the outer index on a tree with n leaves, that of the inner one on it."""
    match value:
        case Call(meaning=Fold() as fold, arguments=(Variable() as tree,)) if fold is image.outer:
            return call(image.inner, tree)
        case Call(meaning=Question(fold=fold, topic=topic, model=None), arguments=(size,)):
            if fold is image.outer and is_at_least(1, size, start):
                return sequence_of(topic if image.rises else topic.mirrored(), image.inner, size)
    return None


def _is_count(node: Node) -> bool:
    return isinstance(asked := node.function, Question) and asked.what in ("count", "partitions")


def _rewritten(image: _Image, start: int, node: Node) -> Node:
    """A claim about the outer index as one about the inner, as far as that can be done."""
    if node.bound or not node.args:
        return node
    on_inner = partial(_on_inner, image, start)
    if isinstance(node, Relation) and image.is_strict:
        left, right = map(on_inner, node.sides)
        sizes = {N if isinstance(x.function, Fold) else x.args[0] for x in (left, right) if x}
        if left and right and len(sizes) == 1 and not any(map(_is_count, node.sides)):
            return compared(left, node.signs[0] if image.rises else MIRRORED[node.signs[0]], right)
    if isinstance(node.function, Question) and (inner := on_inner(node)):
        if _is_count(node):
            return inner if image.is_strict else node
        if image.formula:
            at_size = substituted(image.formula, {"n": node.args[0]})
            return replaced(at_size, index_on(image.inner), inner)
    return node.with_args(_rewritten(image, start, arg) for arg in node.args)


def _order(image: _Image) -> Node:
    """The claim about T and U that says how the outer index moves with the inner."""
    sign = "<" if image.is_strict else "<="
    assert image.formula is not None
    sides = [(x, substituted(x, {"T": _U})) for x in (index_on(image.inner), image.formula)]
    inner = compared(sides[0][0], sign, sides[0][1])
    outer = compared(sides[1][0], sign if image.rises else MIRRORED[sign], sides[1][1])
    return Connective("iff", inner, outer) if image.is_strict else implies(inner, outer)


def _images_by_formula(fold: Fold) -> Iterator[_Image]:
    if fold.finishes and not fold.scale and len(found := readings(fold.node)) == 1:
        if not any(part.bound for part in fold.node.walk()):
            for is_strict, rises in product((True, False), repeat=2):
                yield _Image(fold, found[0][0], rises, is_strict, fold.node)


def _extremised(claim: Node) -> list[Fold]:
    asked = (x for x in claim.functions() if isinstance(x, Question))
    return list(dict.fromkeys(x.fold for x in asked if x.end))


def prove(goal: Goal) -> Outcome:
    for fold in _extremised(goal.claim):
        for image in _images_by_formula(fold):
            claim = _rewritten(image, goal.start, goal.claim)
            weak = image._replace(is_strict=False)
            if image.is_strict and claim == _rewritten(weak, goal.start, goal.claim):
                continue  # the weaker property will do
            if claim != goal.claim and samples.seems_true_of_pairs(_order(image)):
                how = (
                    f"{'rises' if image.rises else 'falls'}{' strictly' if image.is_strict else ''}"
                )
                text = f"So `{written(fold.node)}` {how} with `{image.inner.name}(T)`."
                why: Reasons = [lemma(goal, _order(image), 1), Step(text, MONOTONE_IMAGE)]
                return by_way_of(goal, claim, why)
    raise Unproved("none of its indices is a monotone function of another")


def _without_powers(exponent: Fold, node: Node) -> Node:
    """`2^x == 2^y` as `x == y`, where x is a value of the exponent and y a whole number too."""
    match node:
        case Relation(signs, (Arithmetic("^", Constant(2), x), Arithmetic("^", Constant(2), y))):
            asked = x.function
            is_exponent = isinstance(asked, Question) and asked.fold is exponent and not asked.model
            if is_exponent and is_whole_where_defined(y):
                return Relation(signs, (x, y))
    return node


def by_logarithms(goal: Goal) -> Outcome:
    """Compare the values of a product of powers of two by their exponents."""
    used = (x.fold if isinstance(x, Question) else x for x in goal.claim.functions())
    for fold in used:
        if isinstance(fold, Fold) and (exponent := logarithm_of(fold)):
            formula = template("2^x", x=index_on(exponent)) if fold.leaf == 1 else None
            claim = _rewritten(_Image(fold, exponent, True, True, formula), goal.start, goal.claim)
            if claim != goal.claim and FUNCTIONS["log2"] not in exponent.body.functions():
                why = [logarithm_defined(fold, exponent), defined_on_all_trees(goal, exponent)]
                return by_way_of(goal, _without_powers(exponent, claim), why)
    raise Unproved("it compares no products of powers of two")
