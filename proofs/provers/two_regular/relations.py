"""Claims on n alone whose parts are 2-regular sequences.

An equation is decided by linear algebra, and an inequality is proved by invariants of a loop over
the binary digits of n. A condition becomes a sequence of 0 and 1, by which the rest is multiplied.
"""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from combinatorics.errors import InputError
from combinatorics.indices.lowering import lowered
from combinatorics.language.analysis import ANYTHING, degree, primitive, trend
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Arithmetic,
    Connective,
    Negative,
    Node,
    Not,
    Variable,
    compared,
    conjuncts,
    joined,
    replaced,
)
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation
from proofs.library.regular_forms import by_own_definition
from proofs.provers.two_regular.reading import Quotient, Reader
from proofs.provers.two_regular.recurrences import Sequences
from proofs.python_facts.explaining import steps_for
from proofs.python_facts.prover import fact_names, support
from sequences.guessing import linear_text
from sequences.regular.automata import N
from sequences.regular.effort import effort
from sequences.regular.failures import Failure, earliest
from sequences.regular.invariants import Invariants
from sequences.regular.sequence import NotRegular
from sequences.regular.signs import BIT_LENGTH

_METHOD = "2-regular sequences"
_EFFORT = 100_000_000
_DIGITS = 4  # smaller n are evaluated, so that first values and short sums are no special case
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
Steps = list[Step]
Decision = tuple[Failure | None, Steps]


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        with effort(_EFFORT):
            return _settled(lowered(goal.claim), goal.start)
    except InputError as reason:
        raise Unproved(str(reason)) from None


def _settled(claim: Node, start: int) -> Outcome:
    """If n stands in an exponent, it is taken as floor_log2(m), and the digits are those of m."""
    is_length = any(map(_is_exponential, claim.walk()))
    first, sequences = max(start, _DIGITS if is_length else 1 << _DIGITS), Sequences()
    if is_length and first > 12:
        raise Unproved("the claim starts too late for its powers")
    n = Quotient(BIT_LENGTH - 1 if is_length else N)
    failure, steps = _decided(
        Reader(1 << first if is_length else first, {"n": n}, sequences), claim
    )
    holds = compiled(claim, by_own_definition)
    if (early := next((n for n in range(start, first) if not holds({"n": n})), None)) is not None:
        return Refutation(early, True, _METHOD)
    if failure:
        return Refutation(int(n.at(failure.n)), failure.least, _METHOD)
    opening = [Step(f"The claim is true for `{start} <= n < {first}`.", "evaluation")] * (
        start < first
    )
    if is_length:
        opening.append(Step("From here on, write `floor_log2(n)` for the `n` of the claim."))
    used = sequences.forms.used
    steps = [*steps_for(used), *sequences.steps, *opening, *steps]
    return Argument(_METHOD, tuple(dict.fromkeys(steps)), fact_names(support(used)))


def _is_exponential(node: Node) -> bool:
    if primitive(node) != "^" or node.args[0].names or degree(node.args[1]) != 1:
        return False
    return "n" in node.names and abs(compiled(node.args[0])({})) != 1


def _decided(reader: Reader | None, node: Node, wanted: bool = True, case: Node = TRUE) -> Decision:
    """Where a statement first differs from `wanted`. `case` is the reader's guard, as a formula."""
    if reader is None:
        return None, [Step(f"The case `{written(case)}` does not occur.", "a finite automaton")]

    def part(inner: Node, value: bool = wanted) -> Callable[[], Decision]:
        return partial(_decided, reader, inner, value, case)

    def split(condition: Node, then: Node, otherwise: Node) -> Decision:
        truth = reader.truth(condition)
        sides = (truth, condition, then), (1 - truth, Not(condition), otherwise)
        return _all(
            partial(
                _decided, reader.where(x), inner, wanted, joined("and", [*conjuncts(case), says])
            )
            for x, says, inner in sides
            if inner != (TRUE if wanted else FALSE)
        )

    p, q = (node.args[0], node.args[-1]) if node.args else (node, node)
    match node.kind:
        case "truth":
            n = None if node.value == wanted else reader.nonzero_at(reader.guard)
            return None if n is None else Failure(n, True), []
        case "not":
            return part(p, not wanted)()
        case "implies":
            return part(Connective("or", Not(p), q))()
        case "compare" if len(node.words) > 1:
            return part(joined("and", conjuncts(node)))()
        case "compare":
            node = compared(p, node.words[0] if wanted else _OPPOSITE[node.words[0]], q)
            if each := _apart(node):
                return _all(part(x, True) for x in each)
            return _compared(reader, node, case)
        case "and" | "or" if (node.kind == "and") == wanted:
            return _all([part(p), part(q)])
        case "and" | "or":

            def unless(x: Node, y: Node) -> Decision:
                return split(x, TRUE, y) if wanted else split(x, y, FALSE)

            def backwards(way: Callable[[], Decision]) -> Decision:
                _require_defined(reader, p)  # since it is evaluated first
                return way()

            later = (partial(unless, q, p), partial(_never_fails, part(q)))
            ways = [partial(unless, p, q), partial(_never_fails, part(p))]
            return _any([*ways, *(partial(backwards, way) for way in later)])
        case "iff":
            return _any(partial(split, x, y, Not(y)) for x, y in ((p, q), (q, p)))
    return split(*node.args)


def _all(parts: Iterable[Callable[[], Decision]]) -> Decision:
    """One failure is enough, though a part that is left open may fail sooner."""
    decisions, reason = [], None
    for part in parts:
        try:
            decisions.append(part())
        except InputError as error:
            reason = error
    failure = earliest(failure for failure, _ in decisions)
    if reason and not failure:
        raise reason
    steps = [step for _, steps in decisions for step in steps]
    return failure and Failure(failure.n, failure.least and not reason), steps


def _any(ways: Iterable[Callable[[], Decision]]) -> Decision:
    *others, last = ways
    for way in others:
        with suppress(InputError):
            return way()
    return last()


def _apart(node: Node) -> list[Node]:
    """Inequalities that together say the same, if it bounds a maximum above or a minimum below."""
    for atom in node.walk():
        if (name := primitive(atom)) in ("abs", "max", "min") and atom.names == {"n"}:
            found = trend(node, atom, {Variable("n"): (1, math.inf), atom: ANYTHING})
            if found and found.sign == (1 if name == "min" else -1):
                others = [Negative(atom.args[0])] if name == "abs" else []
                return [replaced(node, atom, arg) for arg in (*atom.args, *others)]
    return []


def _require_defined(reader: Reader, node: Node) -> None:
    for arg in node.args:
        if node.kind == "compare":
            reader.value(arg)
        else:
            _require_defined(reader, arg)


def _never_fails(part: Callable[[], Decision]) -> Decision:
    if (decision := part())[0]:
        raise NotRegular("no finite automaton tells which part of the claim is true")
    return decision


def _compared(reader: Reader, node: Node, case: Node) -> Decision:
    (left, right), sign = node.args, node.words[0]
    x, y = map(reader.value, node.args)
    gap, bottom = x.plus(y, -1)
    opening = f"For `{written(node)}`" + (f" where `{written(case)}`" if case != TRUE else "")
    first = reader.nonzero_at(gap)
    if sign == "==":
        text = (
            f"{opening}: the difference of the sides is a product of rational matrices along the "
            "binary digits of `n`. It is 0 on a basis of the vectors that these reach."
        )
        return None if first is None else Failure(first, True), [Step(text, "exact linear algebra")]
    if sign in ("<", "<=") or (sign == "!=" and first is not None and gap(first) < 0):
        gap, left, right = -gap, right, left
    outcome = reader.bounded(gap, strict := sign in ("<", ">", "!="))
    if isinstance(outcome, Failure):
        if sign == "!=" and gap(outcome.n):  # it changes sign, and may yet never be 0
            n = reader.nonzero_at(1 - reader.truth(node))
            step = Step(f"{opening}: the sign of the difference is never 0.", "a finite automaton")
            return None if n is None else Failure(n, True), [step]
        return outcome, []
    what = f"`{written(Arithmetic('-', left, right))}`"
    what += (
        ", times a positive number that makes it whole" * (strict or bottom != 1)
        + ", less 1" * strict
    )
    what += ", and 0 in other cases" * (reader.guard != 1)
    return None, _induction(f"{opening}: let `g(n)` be {what}.", outcome, reader.start)


def _induction(opening: str, found: Invariants, start: int) -> Steps:
    names = [*(f"g({linear_text([(1 << e, 'n'), (r, '')])})" for e, r in found.terms), ""]
    rows = (linear_text(zip((*row[1:], row[0]), names, strict=True)) for row in found.rows)
    listed = ", ".join(f"`{row} >= 0`" for row in rows if row not in ("0", "1"))
    if not listed:
        text = f"{opening} It is constant from `n == {found.first}` on, and never negative."
        return [Step(text, "exact linear algebra")]
    return [
        Step(
            f"{opening} It is 2-regular, and not negative for `{start} <= n < {found.first}`. "
            f"For larger `n` we show {listed}. Then `g(n) >= 0` follows.",
            "exact linear algebra",
        ),
        Step(
            f"These hold for `{found.first} <= n < {2 * found.first}`. Each of them at `2*n` and "
            "at `2*n + 1` is a sum of them at `n` and of 1, with factors that are not negative. "
            "So they hold by induction on the number of binary digits.",
            "exact linear programming",
        ),
    ]
