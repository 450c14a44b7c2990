"""A claim holds whatever the sequences of its indices are, if they cancel.

In `4*variance_yule_nb(n) == (-2)^2*variance_yule_nb(n)` nothing need be known of the variance but
that it exists. This is how most proofs by linearity end.
"""

from combinatorics.counting.questions import Question
from combinatorics.language import (
    TRUE,
    Arithmetic,
    Conditional,
    Constant,
    Node,
    Relation,
    compared,
    constant_value,
    joined,
    polynomial,
    written,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, combined, methods
from proofs.core.warrants import BY_ALGEBRA
from proofs.provers.reductions.counts.tree_sums import ONE, tree_sums
from proofs.provers.reductions.subgoals import (
    Reasons,
    defined_on_all_trees,
    lemma,
    premise_and_rest,
    unbound_parts,
    under,
)
from proofs.provers.shared import samples
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import is_defined

_ZERO = Constant(0)


def prove(goal: Goal) -> Outcome:
    premise, claim = premise_and_rest(goal.claim)
    if not isinstance(claim, Relation) or goal.trees:
        raise Unproved("it is no comparison of sequences")
    asked = {x: x.function for x in unbound_parts(claim) if isinstance(x.function, Question)}
    sums = [total for total in tree_sums(claim, goal.start) if total.node not in asked]
    unknowns = [*asked, *(total.node for total in sums)]
    if not unknowns or not all(is_at_least(1, part.args[0], goal.start) for part in asked):
        raise Unproved("it has no sequences of indices that are sure to exist")
    if (terms := polynomial(Arithmetic("-", *claim.sides), unknowns)) is None:
        raise Unproved("it is no polynomial in the sequences of its indices")
    rest = compared(terms.pop((), _ZERO), claim.signs[0], _ZERO)
    if any(constant_value(factor) for factor in terms.values()):
        raise Unproved("the sequences of its indices do not cancel")
    needs: list[Node] = [compared(x, "==", _ZERO) for x in terms.values() if constant_value(x) != 0]
    remainder = under(premise, joined("and", [*needs, rest]))
    if not samples.seems_true(remainder, goal.start):
        raise Unproved("the sequences of its indices do not cancel")
    why: Reasons = [defined_on_all_trees(goal, x.fold) for x in asked.values()]
    for total in sums:
        if (total.term, total.condition) != (ONE, TRUE):
            why.append(lemma(goal, is_defined(Conditional(total.condition, total.term, _ZERO)), 1))
    proof = lemma(goal, remainder)
    why += [proof] if remainder.names else []
    text = f"In `{written(claim)}` the sequences of the indices cancel, and what is left is true."
    used = methods([Argument(("algebra",), ()), *(x for x in why if isinstance(x, Argument))])
    return combined(used, [*why, Step(text, BY_ALGEBRA)])
