"""Counts of the plane, labelled or ranked trees whose shapes are caterpillars or Sackin minima."""

from collections.abc import Callable, Iterator

from combinatorics.indices.fold import N, reading
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.indices.table import built_in
from combinatorics.language.analysis import primitive
from combinatorics.language.nodes import (
    TRUE,
    Arithmetic,
    Connective,
    Constant,
    Node,
    Variable,
    call,
    compared,
    joined,
    replaced,
    substituted,
)
from combinatorics.language.resolving import parsed
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of, combined
from proofs.library import minima, splits
from proofs.provers.closed_forms.moments import COPIES
from proofs.provers.closed_forms.reading import expanded
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import asking
from proofs.python_facts.explaining import steps_for
from proofs.python_facts.prover import fact_names, support

_T, _MINIMA = Variable("T"), Variable("#minima")
_ROW = "popcount(p) == 1 and p <= n <= 2*p and (j == n - p or j == 2*p - n)"
_VANDERMONDE = (
    "Let `F(k)` have the number of plane Sackin minima with `2^k + j` leaves at `x^j`, for "
    "`0 <= j <= 2^k`. Then `F(0) == 1 + x`, and by these facts `F(k + 1) == F(k)^2`. So for a "
    "power of two `p` with `p <= n <= 2*p`, there are `binomial(p, n - p)` of them."
)


def _counts(node: Node) -> Iterator[Node]:
    if node.kind != "aggregate":
        yield from (count for part in node.args for count in _counts(part))
    elif node.function and node.words[0] == "count" and node.words[1] != "shapes":
        if node.args[2] == N and node.args[1] != TRUE and node.name != "n":
            yield node


def _same_trees(goal: Goal, count: Node, known: Node) -> list[Argument]:
    """The proof that the count is of the trees that meet a known condition."""
    condition = substituted(count.args[1], {count.name: _T})
    if condition == known:
        return []
    if not samples.seems_true(claim := Connective("iff", condition, known), goal.start):
        raise Unproved("it has no count of a set that is known")
    return [goal.lemma(claim)]


def _of_caterpillars(goal: Goal, count: Node) -> Outcome:
    why = _same_trees(goal, count, compared(_T, "==", call(TREE_FUNCTIONS["caterpillar"], N)))
    text = "2^(n - 2)" if count.words[1] == "ordered" else "factorial(n)/2"
    step = Step(
        "For `n >= 2` the caterpillar has one order of branching, and no symmetry but that of its "
        f"cherry. So `{written(count)} == {text}`."
    )
    value = parsed(f"1 if n == 1 else {text}", "n")
    return by_way_of(goal, replaced(goal.claim, count, value), [*why, step])


def _of_sackin_minima(goal: Goal, count: Node) -> Outcome:
    """The claim must be an equation that is linear in their number. Then it is true if it is so
    with 0 and with 1 in the place of that number."""
    sackin, claim = built_in("sackin"), goal.claim
    if count.words[1] == "ranked" or claim.words != ("==",):
        raise Unproved("it has no count of a set that is known")
    why = _same_trees(goal, count, compared(reading(sackin, "T"), "==", asking("min", sackin)))
    copies = "1" if count.words[1] == "ordered" else "factorial(n)/2^(n - 1)"
    claim = replaced(claim, count, Arithmetic("*", parsed(copies, "n"), _MINIMA))
    for part in dict.fromkeys(x for x in claim.walk() if primitive(x) == "binomial"):
        if part.names == {"n"} and part.args[1].names:
            row = substituted(parsed(_ROW, "n", "p", "j"), dict(zip("pj", part.args, strict=True)))
            why.append(goal.lemma(row))
            claim = replaced(claim, part, _MINIMA)
    form = expanded(Arithmetic("-", *claim.args), [_MINIMA])
    if form is None or max(map(len, form)) > 1:
        raise Unproved("the claim is not linear in the number of Sackin minima")
    rest = goal.lemma(joined("and", (replaced(claim, _MINIMA, Constant(x)) for x in (0, 1))))
    used = [
        (minima.minimal_iff_split_and_subtrees_are, (("I", "sackin"),)),
        (splits.sackin_split_is_optimal_iff_between_powers, ()),
    ]
    facts = Argument("", steps_for(used), fact_names(support(used)))
    steps = [Step(_VANDERMONDE), *[Step(COPIES)] * (count.words[1] == "labelled")]
    linear = Step("The claim is linear in that number, so it is enough to put 0 and 1 for it.")
    return combined("generating functions", [facts, *steps, *why, linear, rest])


_KNOWN: tuple[Callable[[Goal, Node], Outcome], ...] = (_of_caterpillars, _of_sackin_minima)


def prove(goal: Goal) -> Outcome:
    for count in _counts(goal.claim) if goal.start and not goal.trees else ():
        for known in _KNOWN:
            try:
                return known(goal, count)
            except Unproved:
                continue
    raise Unproved("it has no count of a set that is known")
