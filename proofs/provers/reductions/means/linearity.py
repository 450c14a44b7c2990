"""Means, variances and extremes follow from a linear relation between indices on all trees.

As `delta_cs(T) == -2*nb(T)`, the mean of `delta_cs` is -2 times that of `nb` in every model, its
variance is 4 times as large, and its least value is -2 times the greatest of `nb`. No closed form
is needed. A relation is either the definition of an index, or is found on samples and then proved.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from combinatorics.counting.models import SETS, Model
from combinatorics.counting.questions import Question, Topic, question
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import Fold, N, readings
from combinatorics.language import (
    TRUE,
    Aggregate,
    Arithmetic,
    Constant,
    Function,
    Node,
    Relation,
    affine,
    call,
    collected,
    compared,
    constant_value,
    joined,
    linear_combination,
    linear_terms,
    replaced,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome, by_way_of
from proofs.core.warrants import Rule
from proofs.provers.reductions.subgoals import Reasons, defined_on_all_trees, lemma, unbound_parts
from proofs.provers.shared.normal_form import fold_of
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import T, index_on
from proofs.provers.tree_induction.candidate_lemmas import relations_between

LINEARITY = Rule(
    "linearity",
    "If an index is a linear combination of others on all trees with `n` leaves, plus a function "
    "of `n`, then its mean is that combination of their means, and its variance is the quadratic "
    "form in their covariances. If there is just one other, with a factor that is not 0, the two "
    "have the same extremal trees; a negative factor exchanges minima and maxima.",
)


class Combination(NamedTuple):
    """The sum of factor * index, plus the `rest`. The factors and the rest are formulas in n."""

    factors: Mapping[Fold, Node]
    rest: Node

    @staticmethod
    def of(formula: Node) -> "Combination | None":
        """A formula in T and n, if it is linear in its indices."""
        folds = [fold for fold, _ in readings(formula)]
        form = affine(formula, list(map(index_on, folds)))
        if form is None or any("T" in part.names for part in (*form.factors.values(), form.rest)):
            return None
        return Combination({folds[i]: factor for i, factor in form.factors.items()}, form.rest)


def _times(*factors: Node) -> tuple[Rational, Node | None]:
    """A product as a term of a linear combination."""
    constant: Rational = 1
    others = []
    for factor in factors:
        if (value := constant_value(factor)) is None:
            others.append(factor)
        else:
            constant *= value
    return constant, joined("*", others) if others else None


@dataclass(frozen=True)
class _Covariance(Function):
    """That of two indices, as a sequence. It has no values, so it must cancel in the claim."""

    folds: frozenset[Fold]
    model: Model | None
    name = "covariance"


def through(combination: Combination, asked: Question, size: Node) -> Node | None:
    """The answer to a question about an index, from those about the indices that it combines."""
    factors = {fold: substituted(c, {"n": size}) for fold, c in combination.factors.items()}
    rest = _times(substituted(combination.rest, {"n": size}))

    def about(fold: Fold, topic: Topic = asked.topic) -> Node:
        return call(question(topic, fold, asked.model, False), size)

    if asked.what == "variance":
        terms = [_times(c, c, about(fold)) for fold, c in factors.items()]
        for (x, c), (y, d) in combinations(factors.items(), 2):
            covariance = call(_Covariance(frozenset({x, y}), asked.model), size)
            terms.append(_times(Constant(2), c, d, covariance))
        return linear_combination(terms)
    if not asked.end:  # a mean, or the value on a special tree
        return linear_combination([*(_times(c, about(x)) for x, c in factors.items()), rest])
    if not factors:
        return linear_combination([rest]) if asked.optimum else None
    (fold, factor), *others = factors.items()
    if others or not (slope := constant_value(factor)):
        return None
    answer = about(fold, asked.topic if slope > 0 else asked.topic.mirrored())
    return linear_combination([(slope, answer), rest]) if asked.optimum else answer


def questions_in(claim: Node, start: int) -> Iterator[tuple[Node, Question]]:
    """The parts of a claim that ask about one index, at a size that is sure to be in range."""
    for part in dict.fromkeys(unbound_parts(claim)):
        if isinstance(part.function, Question) and is_at_least(1, part.args[0], start):
            yield part, part.function
        elif isinstance(part, Aggregate) and part.answerer and part.bounds == (N,) and start >= 1:
            is_of_the_tree = part.term.names - {"n"} == {part.variable} and part.condition == TRUE
            if part.operation in ("mean", "variance") and is_of_the_tree:
                fold = fold_of(substituted(part.term, {part.variable: T}))
                yield part, question(Topic(part.operation), fold, SETS[part.over], False)


def _without_covariances(claim: Node) -> Node | None:
    """The claim, if its covariances cancel."""

    def has_covariance(term: Node | None) -> bool:
        return term is not None and any(isinstance(x, _Covariance) for x in term.functions())

    if not has_covariance(claim):
        return claim
    if not isinstance(claim, Relation):
        return None
    terms = linear_terms(Arithmetic("-", *claim.sides))
    covariances = [term for term in terms if has_covariance(term[1])]
    is_linear = all(x and isinstance(x.function, _Covariance) for _, x in covariances)
    if collected(covariances) or not is_linear:
        return None
    rest = linear_combination(term for term in terms if term not in covariances)
    return compared(rest, claim.signs[0], Constant(0))


def _rewritten(goal: Goal, formulas: Mapping[Fold, Node]) -> tuple[Node, dict[Fold, Step]] | None:
    """The claim with these formulas in place of the indices, and a step for each that was used."""
    claim, steps = goal.claim, dict[Fold, Step]()
    for part, asked in questions_in(goal.claim, goal.start):
        combination = asked.fold in formulas and Combination.of(formulas[asked.fold])
        if combination and (answer := through(combination, asked, part.args[-1])):
            claim = replaced(claim, part, answer)
            relation = written(compared(index_on(asked.fold), "==", formulas[asked.fold]))
            text = f"As `{relation}`, the sequences of `{asked.fold.name}` follow by linearity."
            steps[asked.fold] = Step(text, LINEARITY)
    result = _without_covariances(claim)
    return (result, steps) if result and steps else None


def prove(goal: Goal) -> Outcome:
    asked = [x for _, x in questions_in(goal.claim, goal.start) if not x.tree]
    folds = sorted(dict.fromkeys(x.fold for x in asked), key=lambda fold: fold.finishes)
    definitions = {fold: fold.node for fold in folds if fold.finishes}
    why: Reasons = []
    if len(folds) > 1:
        indices = {index_on(fold): fold for fold in folds}
        found = {indices[x]: rest for x, rest in relations_between(list(indices)) if x in indices}
        if result := _rewritten(goal, found):
            for fold, step in result[1].items():
                why += [lemma(goal, compared(index_on(fold), "==", found[fold]), 1), step]
            return by_way_of(goal, result[0], why)
    if result := _rewritten(goal, definitions):
        for fold, step in result[1].items():
            why += [defined_on_all_trees(goal, fold), step]
        return by_way_of(goal, result[0], why)
    raise Unproved("no linear relation holds between its indices")
