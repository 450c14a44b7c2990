"""A claim without variables is evaluated; and a count of extremal trees equals itself."""

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.language.analysis import primitive
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Node,
    compared,
)
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import index_on

_FEW = 12  # leaves


def _is_quick(node: Node) -> bool:
    if isinstance(node.function, Question):
        return node.args[0].kind == "number" and node.args[0].value <= _FEW
    return bool(primitive(node))


def prove(goal: Goal) -> Outcome:
    claim = goal.claim
    if not claim.names and all(map(_is_quick, claim.walk())):
        try:
            if not compiled(claim)({}):
                return Refutation(goal.start, True, "evaluation")
        except InputError as reason:
            raise Unproved(str(reason)) from None
        return Argument("evaluation", (Step(f"`{goal.text}` is true.", "evaluation"),))
    if claim.words in (("==",), ("<=",), (">=",)) and claim.args[0] == claim.args[1]:
        asked = claim.args[0].function
        if isinstance(asked, Question) and not asked.model:
            if is_at_least(1, claim.args[0].args[0], goal.start):
                defined = goal.lemma(compared(index_on(asked.fold), "==", index_on(asked.fold)), 1)
                step = Step(f"`{asked.fold.name}` is defined on every tree, and the sides agree.")
                checked = step._replace(warrant="z3", queries=defined.queries)
                return Argument("z3", (checked,), defined.rests_on)
    raise Unproved("it is not trivial")
