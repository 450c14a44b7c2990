"""Put the value on a special tree in place of a least or greatest value, where that is proved."""

from collections.abc import Iterator

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import LEAST
from combinatorics.language.nodes import Node, compared, rewritten
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.engine.argument import Argument, Step
from proofs.engine.facts import Unproved
from proofs.provers.goal import Goal, Outcome, by_way_of
from proofs.provers.normal import asking
from proofs.provers.rooted.guesses import optimal_kinds
from proofs.provers.rooted.words import on


def _proofs(goal: Goal, asked: Question) -> Iterator[tuple[str, Argument]]:
    sign = ">=" if asked.sign == LEAST else "<="
    for kind in [x for x in optimal_kinds(asked.fold, sign) if x.name in SPLITS][:2]:
        try:
            yield kind.name, goal.lemma(compared(on(asked.fold), sign, on(asked.fold, kind)), 1)
        except Unproved:
            continue


def prove(goal: Goal) -> Outcome:
    trees: dict[Question, str] = {}
    why: list[Step | Argument] = []
    for asked in goal.claim.functions():
        if isinstance(asked, Question) and asked.kind in ("min", "max"):
            if found := next(_proofs(goal, asked), None):
                trees[asked], lemma = found
                value = written(asking(trees[asked], asked.fold))
                why += [lemma, Step(f"Hence `{asked.name}(n) == {value}` for all `n >= 1`.")]
    if not trees:
        raise Unproved("no extreme value is that of a special tree")

    def rule(node: Node) -> Node:
        if isinstance(asked := node.function, Question) and asked in trees:
            return asking(trees[asked], asked.fold, *node.args)
        return node

    return by_way_of(goal, rewritten(goal.claim, rule), why)
