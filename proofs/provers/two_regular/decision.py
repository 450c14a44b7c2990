"""Decide a claim on n alone whose parts are 2-regular sequences.

An equation is decided by linear algebra, and an inequality is proved by invariants of a loop over
the binary digits of n. A condition becomes a sequence of 0 and 1, by which the rest is multiplied.
So `iff(mb_colless(n) == 0, popcount(n) == 1)` is an equation where `popcount(n) == 1`, and an
inequality elsewhere.
"""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from combinatorics.algebra.regular.automata import N
from combinatorics.algebra.regular.effort import effort
from combinatorics.algebra.regular.failures import Failure, earliest
from combinatorics.algebra.regular.inequalities import NoInvariants
from combinatorics.algebra.regular.sequence import NotRegular
from combinatorics.algebra.regular.signs import BIT_LENGTH, whole_multiplier
from combinatorics.errors import InputError
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    ANYTHING,
    FALSE,
    OPPOSITE,
    TRUE,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Conditional,
    Connective,
    Node,
    Not,
    Relation,
    Variable,
    compared,
    conjuncts,
    constant_value,
    degree,
    joined,
    replaced,
    trend,
    written,
)
from combinatorics.runtime.budget import OutOfTime
from proofs.core.argument import Argument, Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, Refutation
from proofs.core.warrants import BY_EVALUATION, DEFINITION, Checked
from proofs.library.regular_forms import BY_LINEAR_ALGEBRA
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.two_regular.arithmetic_images import Images
from proofs.provers.two_regular.named_sequences import NamedSequences
from proofs.provers.two_regular.ratios import ONE, Ratio, product
from proofs.provers.two_regular.regular_reader import RegularReader
from proofs.provers.two_regular.writing_up import by_invariants, with_recurrences
from proofs.python_facts.explaining import steps_for
from proofs.python_facts.proving import fact_names, support

_METHOD = "2-regular sequences"
_BY_AN_AUTOMATON = Checked("a finite automaton")
_EFFORT = 100_000_000  # operations for one claim, after which the other provers get their turn
_DIGITS = 4  # smaller n are evaluated, so that first values and short sums are no special case
Decision = tuple[Failure | None, list[Step]]


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    with suppress(Unproved, NotRegular):
        images = Images()
        if (claim := images.rewritten(goal.claim)) != goal.claim:
            return _attempt(goal, claim, images.all_steps())
    return _attempt(goal, goal.claim, [])


def _attempt(goal: Goal, claim: Node, opening: list[Step]) -> Outcome:
    try:
        with effort(_EFFORT):
            return _settled(goal, lowered(claim), opening)
    except OutOfTime:
        raise
    except NoInvariants:
        raise Stuck(
            f"The parts of `{goal.text}` are 2-regular, but no invariants were found that prove an "
            "inequality among them by induction on the binary digits."
        ) from None
    except InputError as reason:
        raise Unproved(str(reason)) from None


def _settled(goal: Goal, claim: Node, opening: list[Step]) -> Outcome:
    """If n stands in an exponent, it is taken as floor_log2(m), and the digits are those of m."""
    is_length, start = any(map(_is_exponential, claim.walk())), goal.start
    first, sequences = max(start, _DIGITS if is_length else 1 << _DIGITS), NamedSequences()
    if is_length and first > 12:
        raise Unproved("the claim starts too late for its powers")
    n = Ratio(BIT_LENGTH - 1 if is_length else N)
    reader = RegularReader(1 << first if is_length else first, {"n": n}, sequences)
    failure, steps = _decided(reader, claim)
    if early := first_failure(goal.claim, range(start, first), sequences.plain):
        return Refutation(early.n, True, _METHOD)
    if failure:
        return Refutation(int(n.at(failure.n)), failure.least, _METHOD)
    if is_length:
        renaming = "From here on, write `floor_log2(n)` for the `n` of the claim."
        steps.insert(0, Step(renaming, DEFINITION))
    if start < first:
        steps.insert(0, Step(f"The claim is true for `{start} <= n < {first}`.", BY_EVALUATION))
    used = sequences.forms.used
    steps = [*opening, *steps_for(used), *sequences.steps(), *steps]
    return Argument((_METHOD,), tuple(dict.fromkeys(steps)), fact_names(support(used)))


def _is_exponential(node: Node) -> bool:
    match node:
        case Arithmetic("^", base, exponent) if not base.names and "n" in exponent.names:
            return degree(exponent) == 1 and constant_value(base) not in (1, -1)
    return False


def _decided(
    reader: RegularReader | None, node: Node, wanted: bool = True, case: Node = TRUE
) -> Decision:
    """Where a statement first differs from `wanted`. `case` is the reader's guard, as a formula."""
    if reader is None:
        return None, [Step(f"The case `{written(case)}` does not occur.", _BY_AN_AUTOMATON)]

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

    def unless(x: Node, y: Node) -> Decision:
        return split(x, TRUE, y) if wanted else split(x, y, FALSE)

    def after_defining(first: Node, way: Callable[[], Decision]) -> Decision:
        _require_defined(reader, first)  # since it is evaluated first
        return way()

    match node:
        case Boolean(value):
            n = None if value == wanted else reader.nonzero_at(reader.guard)
            return None if n is None else Failure(n, True), []
        case Not(operand):
            return part(operand, not wanted)()
        case Relation((sign,), (left, right)):
            node = compared(left, sign if wanted else OPPOSITE[sign], right)
            if each := _without_extreme(node):
                return _all(part(x, True) for x in each)
            return _compared(reader, node, case)
        case Relation():
            return part(joined("and", conjuncts(node)))()
        case Connective("implies", p, q):
            return part(Connective("or", Not(p), q))()
        case Connective("iff", p, q):
            return _any(partial(split, x, y, Not(y)) for x, y in ((p, q), (q, p)))
        case Connective(word, p, q) if (word == "and") == wanted:
            return _all([part(p), part(q)])
        case Connective(_, p, q):
            ways = [partial(unless, p, q), partial(_never_fails, part(p))]
            backwards = partial(unless, q, p), partial(_never_fails, part(q))
            return _any([*ways, *(partial(after_defining, p, way) for way in backwards)])
        case Conditional(condition, then, otherwise):
            return split(condition, then, otherwise)
    raise NotRegular(f"{written(node)} is no statement")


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


def _without_extreme(node: Node) -> list[Node]:
    """Inequalities that together say the same, if it bounds a maximum above or a minimum below."""
    for atom in node.walk():
        match atom:
            case Call("abs" | "max" | "min" as name, parts, BuiltInFunction()):
                found = trend(node, atom, {Variable("n"): (1, math.inf), atom: ANYTHING})
                if atom.names == {"n"} and found and found.sign == (1 if name == "min" else -1):
                    parts = (*parts, -parts[0]) if name == "abs" else parts
                    each = [replaced(node, atom, part) for part in parts]
                    return [] if any(atom in x.walk() for x in each) else each
    return []


def _require_defined(reader: RegularReader, node: Node) -> None:
    for arg in node.args:
        if isinstance(node, Relation):
            reader.value(arg)
        else:
            _require_defined(reader, arg)


def _never_fails(part: Callable[[], Decision]) -> Decision:
    if (decision := part())[0]:
        raise NotRegular("no finite automaton tells which part of the claim is true")
    return decision


def _compared(reader: RegularReader, node: Relation, case: Node) -> Decision:
    (left, right), sign = node.sides, node.signs[0]
    x, y = reader.value(left), reader.value(right)
    gap, denominator = x.plus(y, -1)
    opening = f"For `{written(node)}`" + (f" where `{written(case)}`" if case != TRUE else "")
    first = reader.nonzero_at(gap)
    if sign == "==":
        return (
            (None, [_both_sides(reader, opening, x, y)])
            if first is None
            else (Failure(first, True), [])
        )
    if sign in ("<", "<=") or (sign == "!=" and first is not None and gap(first) < 0):
        gap, left, right = -gap, right, left
    outcome = reader.bounded(gap, strict := sign in ("<", ">", "!="))
    if isinstance(outcome, Failure):
        if sign == "!=" and gap(outcome.n):  # it changes sign, and may yet never be 0
            n = reader.nonzero_at(1 - reader.truth(node))
            step = Step(f"{opening}: the sign of the difference is never 0.", _BY_AN_AUTOMATON)
            return None if n is None else Failure(n, True), [step]
        return outcome, []
    meaning = [f"`{written(Arithmetic('-', left, right))}`"]
    if denominator != 1:
        meaning.append("times the sizes of its divisors")
    if strict:
        factor, base = whole_multiplier(product(reader.guard, gap))
        if base > 1:
            meaning.append(f"times `{factor}*{base}^(floor_log2(n) + 1)`, which makes it whole")
        elif factor > 1:
            meaning.append(f"times {factor}, which makes it whole")
        meaning.append("less 1")
    if reader.guard != 1:
        meaning.append("and 0 in other cases")
    opening = f"{opening}: for `n >= {reader.start}` let `g(n)` be {', '.join(meaning)}."
    return None, by_invariants(opening, reader.excess(gap, strict), outcome, reader.start)


def _both_sides(reader: RegularReader, opening: str, x: Ratio, y: Ratio) -> Step:
    sides = product(x.numerator, y.denominator), product(y.numerator, x.denominator)
    simpler = product(reader.guard, min(sides, key=lambda side: side.dimension))
    subject = "each side"
    if x.denominator is not ONE or y.denominator is not ONE:
        subject += ", times the denominators of both,"
    others = ", which is 0 in other cases" if reader.guard is not ONE else ""
    text = (
        f"{opening}: for `n >= {reader.start}`, {subject} is the same 2-regular sequence "
        f"`g`{others}."
    )
    return with_recurrences(text, simpler, BY_LINEAR_ALGEBRA)
