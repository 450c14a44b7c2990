"""A count or a sum over trees, as the coefficients of its generating function."""

from functools import lru_cache
from typing import Any

from combinatorics.algebra.errors import Underivable
from combinatorics.counting.models import SETS
from combinatorics.exact.numbers import simplest
from combinatorics.exact.scalar import Rational
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import TRUE, Function, Node, Variable, parsed, substituted, written
from sequences.derived.closed_forms.closed_moments import LABELLINGS
from sequences.derived.notes import Inference, Note
from sequences.derived.terms.workspace import THETA, Scaled, SeriesCoefficients, Workspace
from sequences.derived.trees.automaton import TreeAutomaton, automaton_of
from sequences.derived.trees.symbolic_method import TreeSeries

# The number of trees to each unit of a coefficient.
WEIGHTS = {
    "shapes": "1",
    "ordered": "1",
    "labelled": "factorial(n)/2^(n - 1)",
    "ranked": "factorial(n)*factorial(n - 1)/2^(n - 1)",
}


@lru_cache(maxsize=64)
def _automaton(condition: Node, term: Node, of_shapes: bool) -> TreeAutomaton | Underivable:
    try:
        return automaton_of(condition, term, of_shapes)
    except Underivable as reason:
        return reason


def automaton(condition: Node, term: Node, of_set: str) -> TreeAutomaton:
    """It is remembered, and so is a failure."""
    if isinstance(found := _automaton(condition, term, of_set == "shapes"), Underivable):
        raise found.with_traceback(None)
    return found


def described(operation: str, of_set: str, term: Node, condition: Node) -> str:
    """A lowered aggregate, much as the user wrote it."""

    def text(node: Node) -> str:
        return written(substituted(node, {TREE: Variable("T"), SIZE.name: Variable("n")}))

    only = "" if condition == TRUE else f" if {text(condition)}"
    return f"{operation}({'T' if operation == 'count' else text(term)} for T in {of_set}(n){only})"


def over_trees(
    workspace: Workspace, operation: str, of_set: str, term: Node, condition: Node
) -> Scaled:
    """For a lowered term and condition in `TREE` and `SIZE`."""

    def derive() -> Scaled:
        if operation not in ("count", "sum"):
            raise Underivable(f"this {operation} over trees has no generating function")
        found = TreeSeries(workspace.algebra, automaton(condition, term, of_set), SETS[of_set])
        name, about = workspace.name(), f"`{described(operation, of_set, term, condition)}`"
        if found.has_derivatives:
            workspace.note(THETA)
        workspace.note(*found.notes(about, f"{name.capitalize()}(x)"))
        weight = "" if WEIGHTS[of_set] == "1" else f"{WEIGHTS[of_set]}*"
        if weight:
            workspace.note(LABELLINGS)
        text = (
            f"So the {operation} is `{weight}{name}(n)`, where `{name}(n)` is the coefficient of "
            f"`x^n` in `{name.capitalize()}(x)`."
        )
        workspace.note(Note(text, Inference.DEFINITION))
        sequence = SeriesCoefficients(workspace, name, found.series)
        return Scaled(sequence, 1, parsed(WEIGHTS[of_set], "n"))

    return workspace.remembered((operation, of_set, term, condition), derive)


def derived_value(
    workspace: Workspace, function: Function, args: tuple[Any, ...]
) -> Rational | None:
    """A moment or an aggregate over trees at numbers, from what has been derived of it; or None."""
    n, *parameters = args
    if function in workspace.formulas and all(x == n for x in parameters):
        formula, start = workspace.formulas[function]
        return workspace.value(formula, {"n": n}) if n >= start else None
    for known, given, (sequence, _, weight) in workspace.aggregates:
        if known is function and parameters == [workspace.value(x, {SIZE.name: n}) for x in given]:
            return simplest(workspace.value(weight, {"n": n}) * sequence.term(n))
    return None
