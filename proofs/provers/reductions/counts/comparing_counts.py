"""Compare counts of trees without knowing any of them.

At one size, counts and sums over any sets of trees are sums over the shapes, with weights. So it is
enough to compare them shape by shape: there are at least as many plane trees with two cherries as
shapes, since `2^symmetry_nodes(T) >= 1`. From one size to the next, a set is no larger than another
if adding a leaf at the root maps it into that one.
"""

from combinatorics.indices.fold import N
from combinatorics.language import (
    TRUE,
    Arithmetic,
    Conditional,
    Constant,
    Indicator,
    Node,
    Relation,
    affine,
    call,
    collected,
    compared,
    constant_value,
    joined,
    linear_terms,
    shifted,
    substituted,
    written,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, combined, methods
from proofs.core.warrants import Rule
from proofs.provers.reductions.counts.known_sets import shown_at_its_size
from proofs.provers.reductions.counts.tree_sums import (
    ONE,
    TreeSum,
    per_plane_form,
    tree_sums,
    weight,
    weights_explained,
)
from proofs.provers.reductions.subgoals import premise_and_rest, under
from proofs.provers.shared.tree_formulas import MB, T, at_a_join, implies, is_defined

SHAPE_BY_SHAPE = Rule(
    "shape by shape",
    "A linear equation or inequality between sums over the shapes with `n` leaves holds if it "
    "holds for the terms at each shape. In particular, a set is no larger than one that contains "
    "it.",
)
ADDING_A_LEAF = Rule(
    "adding a leaf",
    "Joining a tree to a new leaf at the root maps the shapes, and the plane, labelled or ranked "
    "trees, one to one into those with one more leaf.",
)
_ZERO = Constant(0)


def _product(*factors: Node) -> Node:
    return joined("*", [factor for factor in factors if factor != ONE], ONE)


def _shown(goal: Goal, premise: Node, claim: Node, size: Node = N) -> Argument:
    if not (proof := shown_at_its_size(goal, claim, size, premise)):
        raise Unproved(f"its counts cannot be compared, for lack of {written(claim)}")
    return proof


def _by_a_map(goal: Goal, premise: Node, smaller: TreeSum, larger: TreeSum) -> Argument:
    """That one count is at most another, by inclusion or by adding a leaf."""
    growth = collected(linear_terms(larger.size - smaller.size))
    if not growth:
        image, rule, how = larger.condition, SHAPE_BY_SHAPE, "the one set lies in the other"
    elif growth == [(1, None)]:
        beside_a_leaf: dict[str, Node] = {
            "L": T,
            "R": call(MB, ONE),
            "a": N,
            "b": ONE,
            "n": shifted(N, 1),
        }
        at_join = at_a_join(larger.condition)
        if "T" in at_join.names:
            raise Unproved("its condition cannot be read at a join")
        image, rule = substituted(at_join, beside_a_leaf), ADDING_A_LEAF
        how = "adding a leaf at the root maps the one set into the other"
    else:
        raise Unproved("its counts are at sizes that differ by more than a leaf")
    proofs = []
    if (smaller.condition, image) != (TRUE, TRUE):
        proofs.append(_shown(goal, premise, implies(smaller.condition, image), smaller.size))
    if larger.condition != TRUE:
        proofs.append(_shown(goal, premise, is_defined(Indicator(larger.condition)), larger.size))
    if premise != TRUE:
        proofs.append(goal.lemma(is_defined(Indicator(premise))))
    end = Step(f"Here {how}, so `{written(compared(smaller.node, '<=', larger.node))}`.", rule)
    return combined(methods(proofs) if proofs else ("an injection",), [*proofs, end])


def _shape_by_shape(goal: Goal, premise: Node, claim: Relation, sums: list[TreeSum]) -> Argument:
    form = affine(Arithmetic("-", *claim.sides), [total.node for total in sums])
    if form is None or constant_value(form.rest) != 0 or any(total.size != N for total in sums):
        raise Unproved("it is no linear comparison of counts of one size")
    sets, conditions = {total.over for total in sums}, {total.condition for total in sums}
    weigh = weight if "shapes" in sets else per_plane_form  # a common factor is left out
    parts = []
    for place, factor in form.factors.items():
        total = sums[place]
        term = _product(weigh(total.over), total.term) if len(sets) > 1 else total.term
        if len(conditions) > 1 and total.condition != TRUE:
            term = Conditional(total.condition, term, _ZERO)
        parts.append(_product(factor, term))
    each = compared(joined("+", parts), claim.signs[0], _ZERO)
    claims: list[Node] = [each]
    if len(conditions) == 1:  # the factors must have values even if no tree meets the condition
        factors = [x for x in form.factors.values() if constant_value(x) is None]
        claims = [under(sums[0].condition, each), *map(is_defined, factors)]
    proofs = [_shown(goal, premise, statement) for statement in claims]
    end = Step(f"Adding up over the shapes gives `{written(claim)}`.", SHAPE_BY_SHAPE)
    weights = weights_explained(sets) if len(sets) > 1 else []
    return combined(methods(proofs), [*weights, *proofs, end])


def prove(goal: Goal) -> Outcome:
    premise, claim = premise_and_rest(goal.claim)
    if not isinstance(claim, Relation) or claim.signs[0] not in ("==", "<=", ">=") or goal.trees:
        raise Unproved("it compares no counts")
    if len(sums := list(tree_sums(claim, goal.start))) < 2:
        raise Unproved("it compares no counts")
    if claim.signs != ("==",) and claim.sides == tuple(total.node for total in sums):
        smaller, larger = sums if claim.signs == ("<=",) else sums[::-1]
        if smaller.over == larger.over and smaller.term == larger.term == ONE:
            return _by_a_map(goal, premise, smaller, larger)
    return _shape_by_shape(goal, premise, claim, sums)
