"""Replace a count of trees by what its set is: empty, one special tree, another set, or all shapes.

`count_max_colless(n)` is 1, because the caterpillar alone has the greatest Colless index. That is a
claim about all trees, which is guessed on samples and handed to the other provers.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import NamedTuple

from combinatorics.indices.fold import Fold, N, readings
from combinatorics.indices.lowering import define
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    Conditional,
    Connective,
    Constant,
    Function,
    Node,
    Not,
    call,
    compared,
    linear_combination,
    linear_terms,
    replaced,
    substituted,
    written,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import BY_EVALUATION, Rule
from proofs.provers.reductions.counts.tree_sums import (
    COPIES,
    ONE,
    TreeSum,
    offset_from_n,
    tree_sums,
    weight,
    weights_explained,
)
from proofs.provers.reductions.subgoals import Reasons, likely_lemma, premise_and_rest, under
from proofs.provers.shared.plain_values import plain_value
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import (
    NAMED_KINDS,
    implies,
    index_on,
    is_special_tree,
    template,
)
from proofs.provers.tree_induction.candidate_lemmas import closed_form
from sequences.known.vocabulary import SHAPES

SAME_SET = Rule(
    "equal sets", "Two conditions that are equivalent on all trees of a size select the same trees."
)
LEAVES_REPLACED = Rule(
    "replacing the leaves",
    "Put a copy of one fixed shape with `s` leaves in the place of each leaf. This maps the shapes "
    "with `m` leaves one to one onto those with `s*m` leaves that are either the fixed shape or "
    "the join of two such trees.",
)
_SMALL_SHAPES = ((2, 1), (3, 1), (4, 1), (4, 2))  # each is fixed by its size and its smaller part


class _Replacement(NamedTuple):
    old: Node
    new: Node
    why: Reasons


def shown_at_its_size(goal: Goal, claim: Node, size: Node, premise: Node = TRUE) -> Argument | None:
    """The proof of a claim on trees at each size in question, if the samples agree with it."""
    if size == N:
        return likely_lemma(goal, under(premise, claim))
    if isinstance(size, Arithmetic) and (size.sign, size.left) == ("^", Constant(2)):
        claim = implies(template("popcount(n) == 1"), claim)
    offset = offset_from_n(size)
    return likely_lemma(goal, claim, 1 if offset is None else goal.start + offset)


def _on_special_tree(goal: Goal, formula: Node, kind: Function) -> tuple[Node, Reasons]:
    """A formula in T on a special tree, with closed forms for its indices where they are proved."""
    why: Reasons = []
    for fold, _ in readings(formula):
        value = index_on(fold, kind)
        if closed := closed_form(fold, kind):
            start, form = closed
            if proof := likely_lemma(goal, compared(value, "==", form), start):
                why.append(proof)
                for n in reversed(range(1, start)):
                    first = Constant(plain_value(value, {"n": n}))
                    form = Conditional(compared(N, "==", Constant(n)), first, form)
                    why.append(
                        Step(f"At `n == {n}`, `{written(value)}` is {first.value}.", BY_EVALUATION)
                    )
                value = form
        formula = replaced(formula, index_on(fold), value)
    return formula, why


def _by_few_trees(goal: Goal, count: TreeSum, premise: Node) -> Iterator[_Replacement]:
    for kind in NAMED_KINDS:
        alone = Connective("iff", count.condition, is_special_tree(kind))
        if proof := shown_at_its_size(goal, alone, count.size, premise):
            copies, why = _on_special_tree(goal, weight(count.over), kind)
            reasons: Reasons = [proof, *weights_explained({count.over}), *why]
            yield _Replacement(count.node, substituted(copies, {"n": count.size}), reasons)
    if proof := shown_at_its_size(goal, Not(count.condition), count.size, premise):
        yield _Replacement(count.node, Constant(0), [proof])


@cache
def _made_of(size: int, b: int) -> Fold:
    """The fold that is 1 on the trees whose leaves have been replaced by one small shape."""
    rule = f"0 if n < {size} else (b == {b}) + 0 if n == {size} else min(it(L), it(R))"
    return define(Fold(f"made_of_{size}_split_{b}"), rule)


def _by_replacing_leaves(goal: Goal, count: TreeSum) -> Iterator[_Replacement]:
    for size, b in _SMALL_SHAPES if count.over == "shapes" else ():
        fewer = linear_combination((c // size, x) for c, x in linear_terms(count.size))
        is_multiple = all(c % size == 0 for c, _ in linear_terms(count.size))
        if is_multiple and is_at_least(1, fewer, goal.start):
            fold = _made_of(size, b)
            selected = Connective("and", template(f"n % {size} == 0"), count.condition)
            same = Connective("iff", compared(index_on(fold), "==", ONE), selected)
            if proof := likely_lemma(goal, same, 1):
                text = (
                    f"Let `{fold.name}(T)` be 1 if `T` comes from a tree by putting the shape with "
                    f"the split ({size - b}, {b}) in the place of each leaf, and 0 if not."
                )
                why: Reasons = [Step(text, LEAVES_REPLACED), proof]
                yield _Replacement(count.node, call(SHAPES, fewer), why)


def _by_weights(goal: Goal, total: TreeSum, premise: Node) -> Iterator[_Replacement]:
    """A sum over the shapes whose term is the number of copies in a set is a count in that set."""
    if not isinstance(total.node, Aggregate) or total.over != "shapes" or total.size != N:
        return
    for over in ("ordered", "labelled", "ranked"):
        for share in map(template, ("x", "x/factorial(n)")):
            same = compared(total.term, "==", substituted(share, {"x": weight(over)}))
            if proof := shown_at_its_size(goal, same, N, premise):
                count = replace(total.node, operation="count", over=over, term=ONE)
                why: Reasons = [*weights_explained({over}), proof]
                yield _Replacement(total.node, substituted(share, {"x": count}), why)


def _replacements(goal: Goal, sums: list[TreeSum], premise: Node) -> Iterator[_Replacement]:
    counts = [total for total in sums if total.term == ONE and total.condition != TRUE]
    for count in counts:
        yield from _by_few_trees(goal, count, premise)
    for x, y in combinations(counts, 2):
        if (x.over, x.size) == (y.over, y.size):
            same = Connective("iff", x.condition, y.condition)
            if proof := shown_at_its_size(goal, same, x.size, premise):
                yield _Replacement(x.node, y.node, [proof])
    for count in counts:
        yield from _by_replacing_leaves(goal, count)
    for total in sums:
        if total.term != ONE:
            yield from _by_weights(goal, total, premise)


def prove(goal: Goal) -> Outcome:
    premise, claim = premise_and_rest(goal.claim)
    sums = list(tree_sums(claim, goal.start))
    for old, new, why in _replacements(goal, sums, premise):
        rule = COPIES if any(isinstance(x, Step) and x.warrant is COPIES for x in why) else SAME_SET
        step = Step(f"Hence `{written(compared(old, '==', new))}`.", rule)
        return by_way_of(goal, under(premise, replaced(claim, old, new)), [*why, step])
    raise Unproved("it has no count of a set that is known")
