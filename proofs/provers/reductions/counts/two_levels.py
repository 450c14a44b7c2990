"""Counts of the plane or labelled trees whose leaves lie on two neighbouring levels.

Such a tree is a fully balanced one, with p leaves, in which some leaves have become cherries. So
its series is (x + x^2)^p, and there are binomial(p, n - p) of them with n leaves. The condition may
be written in any way that the induction on trees can show to mean this: as the least Sackin index,
say, or as the greatest B2.
"""

from collections.abc import Iterator
from functools import cache

from combinatorics.indices.definitions import Scope
from combinatorics.indices.fold import N
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    Connective,
    Constant,
    Node,
    Relation,
    Variable,
    affine,
    joined,
    parse,
    parsed,
    primitive,
    replaced,
    resolved,
    substituted,
    written,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of, combined
from proofs.core.warrants import DEFINITION, Rule
from proofs.provers.closed_forms.derivation_rules import steps_of
from proofs.provers.generating_functions.sequence_identities import METHOD
from proofs.provers.shared import samples
from sequences.derived.closed_forms.closed_moments import LABELLINGS
from sequences.derived.terms.tree_aggregates import WEIGHTS

TWO_LEVELS = Rule(
    "substitution at a level",
    "A plane tree whose leaves lie at the depths `h` and `h + 1`, some of them at `h`, is the "
    "fully balanced tree with `p == 2^h` leaves, of which `n - p < p` are replaced by cherries. "
    "There are `binomial(p, n - p)` such trees.",
)
EQUAL_BINOMIALS = Rule(
    "equal binomial coefficients",
    "For whole numbers `p >= 0` and `j`, `binomial(p, j)` and `binomial(p, p - j)` are defined and "
    "equal.",
)
LINEAR_EQUATION = Rule(
    "linear equation",
    "An equation that is linear in a number holds for every value of it, if it holds for 0 and 1.",
)
_SHALLOWEST = "shallowest(T) = 0 if n == 1 else 1 + min(shallowest(L), shallowest(R))"
_COUNT = "binomial(2^floor_log2(n), n - 2^floor_log2(n))"
_SAME = "p == 2^floor_log2(n) and (j == n - p or j == 2*p - n)"
_NUMBER = Variable("#count")


@cache
def _on_two_levels() -> Node:
    condition = parse("height(T) - shallowest(T) <= 1")
    return resolved(condition, {"T": "tree"}, Scope([_SHALLOWEST]), "truth")


def _counts(node: Node) -> Iterator[Aggregate]:
    """Those over all trees with n leaves that lie in no other aggregate."""
    if not node.bound:
        yield from (count for part in node.args for count in _counts(part))
    elif isinstance(node, Aggregate) and node.operation == "count" and node.bounds == (N,):
        if node.over in ("ordered", "labelled") and node.condition != TRUE:
            if node.names == {"n"} and node.variable != "n":
                yield node


def prove(goal: Goal) -> Outcome:
    for count in _counts(goal.claim) if goal.start >= 1 and not goal.trees else ():
        condition = substituted(count.condition, {count.variable: Variable("T")})
        if samples.seems_true(same := Connective("iff", condition, _on_two_levels()), goal.start):
            return _with_binomial(goal, count, goal.lemma(same))
    raise Unproved("it counts no trees with leaves on two levels")


def _with_binomial(goal: Goal, count: Aggregate, lemma: Argument) -> Outcome:
    text = "Let `shallowest(T)` be the least depth of a leaf."
    why: list[Step | Argument] = [Step(text, DEFINITION), lemma]
    why.append(Step(f"So the plane trees that meet the condition number `{_COUNT}`.", TWO_LEVELS))
    why += steps_of([LABELLINGS] if count.over == "labelled" else [])
    weight = parsed(WEIGHTS[count.over], "n")
    claim = replaced(goal.claim, count, weight * _NUMBER)
    if not isinstance(claim, Relation) or claim.signs != ("==",):
        return by_way_of(goal, replaced(claim, _NUMBER, parsed(_COUNT, "n")), why)
    for part in dict.fromkeys(x for x in claim.walk() if primitive(x) == "binomial"):
        if part.names == {"n"} and part.args[1].names:
            arguments = dict(zip("pj", part.args, strict=True))
            why.append(goal.lemma(substituted(parsed(_SAME, "n", "p", "j"), arguments)))
            why.append(Step(f"So `{written(part)}` is that number too.", EQUAL_BINOMIALS))
            claim = claim.with_args(replaced(side, part, _NUMBER) for side in claim.args)
    if affine(Arithmetic("-", *claim.args), [_NUMBER]) is None:
        raise Unproved("the claim is not linear in the number of these trees")
    cases = joined("and", (replaced(claim, _NUMBER, Constant(x)) for x in (0, 1)))
    linear = Step(
        "The claim is linear in that number, so 0 and 1 may stand for it.", LINEAR_EQUATION
    )
    return combined((METHOD,), [*why, linear, goal.lemma(cases)])
