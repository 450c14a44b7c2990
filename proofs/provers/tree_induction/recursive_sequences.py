"""What the solver may be told of a user's recursive sequence, so that it can apply it to an index.

For `f(n) = n if n < 2 else f(n - 1) + f(n - 2)`, three things are proved by induction on n: that f
is defined for all n >= 0, that it is never below 0, and that it rises. With its own recurrence,
that is enough for claims such as `f(height(T) + 2) <= n` on height-balanced trees. The queries are
those of `number_induction`.
"""

from functools import lru_cache
from itertools import pairwise, permutations
from typing import NamedTuple

from combinatorics.language import (
    TRUE,
    Constant,
    Defined,
    Node,
    Variable,
    call,
    compared,
    joined,
    reached,
    substituted,
    written,
)
from proofs.core.argument import Query, Step, Stuck, Unproved
from proofs.core.warrants import INDUCTION
from proofs.provers.number_induction.encoding import Domain, Invariant, RecurrenceEncoding
from proofs.provers.number_induction.foundations import Foundations, established
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem
from proofs.provers.shared.function_facts import FunctionFacts
from proofs.provers.shared.tree_formulas import implies, template

_BASE_CASES = 9  # well beyond the first cases that a definition usually lists
_LISTED = 5  # first terms that the solver is told; a sequence must start to rise among them
_SECONDS = 1  # for one query; there are few, and their answers are kept
_X, _Y, _N = map(Variable, "xyn")


class SequenceFacts(NamedTuple):
    """What the solver is told of a sequence, and the steps that prove it."""

    facts: FunctionFacts
    steps: tuple[Step, ...]


def _rising_step(
    system: RecurrenceSystem, known: Foundations, sequence: Defined, pairs: Node, last: int
) -> tuple[Query, ...] | None:
    """That f(n + 1) >= f(n) for n >= last, given that `pairs` holds of all x and y up to n.

    As an `Invariant` it would be assumed only of neighbours, and with the recurrence at one of the
    two sides. That is too little for `f(n) = f(n//2) + 1`.
    """
    query = RecurrenceEncoding(system, known.domains)
    n = query.natural("n") + last
    rises = compared(call(sequence, _N + 1), ">=", call(sequence, _N))
    wanted = query.is_defined_and_holds(rises, {"n": n})
    query.unfold(1)
    for (_, (x,)), (_, (y,)) in permutations(query.calls, 2):
        query.given(pairs, {"x": x, "y": y}, y.compared("<=", n))
    query.state_invariants(known.invariants)
    return query.follows(f"{sequence.name} rises", wanted)


def _wholeness(system: RecurrenceSystem, sequence: Defined) -> tuple[bool, bool]:
    """Whether it plainly has integer values from its first term on; and at all integers."""
    member = system.recurrences[sequence]
    query = RecurrenceEncoding(system, {sequence: Domain(TRUE, is_whole=True)})
    at_natural, at_integer = (
        query.right_side(member, (n,))[0].is_whole for n in (query.natural("n"), query.integer("i"))
    )
    starts_whole = all(isinstance(term, int) for term in member.terms)
    return at_natural and starts_whole, at_integer and query.has_whole_arguments


def _proved_facts(sequence: Defined) -> SequenceFacts:
    at_x, at_y, at_n = (call(sequence, variable) for variable in (_X, _Y, _N))
    system = RecurrenceSystem(at_n, listed=_BASE_CASES + 1, seconds=_SECONDS)
    if len(system.recurrences) > 1:
        raise Unproved(f"{sequence.name} calls another recurrence, or a sum")
    first, terms = system.recurrences[sequence].first, system.recurrences[sequence].terms
    least, last = Constant(min(terms)), first + _BASE_CASES
    try:
        known = established(system, [[Invariant(compared(at_n, ">=", least), first)]], _BASE_CASES)
    except Stuck as reason:  # its sentence is for a claim about the sequence alone
        raise Unproved(str(reason)) from None
    in_range = compared(_X, ">=", Constant(first))
    always = [
        implies(compared(_X, "==", Constant(i)), compared(at_x, "==", Constant(term)))
        for i, term in enumerate(terms[:_LISTED], first)
    ]
    bound = ""
    if known.invariants:
        always.append(implies(in_range, compared(at_x, ">=", least)))
        bound = f" and `{written(known.invariants[0].says)}`"
    base = f"The terms up to `n == {last}` were evaluated."
    text = (
        f"By induction on `n >= {first}`, `{written(at_n)}` is defined{bound}: its recurrence "
        f"calls it only at smaller whole numbers from {first}. {base}"
    )
    steps = [known.steps[0]._replace(text=text)]
    falls = [i for i, (x, y) in enumerate(pairwise(terms), first + 1) if x > y]
    start = max(falls, default=first)
    pairs = implies(template("z <= x <= y", z=Constant(start)), compared(at_x, "<=", at_y))
    rising = start < first + _LISTED and _rising_step(system, known, sequence, pairs, last)
    if rising:
        statement = f"{sequence.name}(n + 1) >= {written(at_n)}"
        text = f"By induction on `n >= {start}`, the recurrence gives `{statement}`. {base}"
        steps.append(Step(text, INDUCTION, rising))
    recurrence = compared(at_x, "==", substituted(sequence.body, {sequence.parameters[0]: _X}))
    is_whole, is_whole_at_all_integers = _wholeness(system, sequence)
    facts = FunctionFacts(
        domain=template("x == floor(x) and x >= z", z=Constant(first)),
        takes_whole=True,
        gives_whole=is_whole,
        is_natural=False,
        always=joined("and", always),
        steps=implies(in_range, recurrence),
        pairs=pairs if rising else TRUE,
        may_go_beyond=True,
        fits_all_integers=not is_whole or is_whole_at_all_integers,
    )
    return SequenceFacts(facts, tuple(steps))


@lru_cache(maxsize=64)
def _facts_or_failure(sequence: Defined) -> SequenceFacts | Unproved:
    try:
        return _proved_facts(sequence)
    except Unproved as reason:
        return reason


def is_recursive_sequence(function: object) -> bool:
    """Whether it is a sequence in one argument that is defined by a recurrence."""
    return type(function) is Defined and function.is_recursive and len(function.parameters) == 1


def sequences_in(*nodes: Node) -> list[Defined]:
    """The recursive sequences that the formulas lead to."""
    used = reached(dict.fromkeys(function for node in nodes for function in node.functions()))
    return [x for x in used if isinstance(x, Defined) and is_recursive_sequence(x)]


def facts_of(sequence: Defined) -> SequenceFacts:
    """It is `Unproved` unless the sequence can be shown to be defined from some small n on."""
    if isinstance(found := _facts_or_failure(sequence), Unproved):
        raise found
    return found


def is_readable(sequence: Defined) -> bool:
    """Whether the solver can be told of the sequence."""
    return isinstance(_facts_or_failure(sequence), SequenceFacts)
