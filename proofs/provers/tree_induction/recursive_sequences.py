"""What the solver may be told of a user's recursive sequence, so that it can apply it to an index.

For `f(n) = n if n < 2 else f(n - 1) + f(n - 2)`, three things are proved by induction on n: that f
is defined for all n >= 0, that it is never below 0, and that it rises. With its own recurrence,
that is enough for claims such as `f(height(T) + 2) <= n` on height-balanced trees.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, permutations
from typing import NamedTuple

from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    TRUE,
    Aggregate,
    Call,
    Coefficient,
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
from proofs.core.argument import Query, Step, Unproved
from proofs.core.warrants import INDUCTION
from proofs.provers.shared.plain_values import PlainValues, plain_value
from proofs.provers.shared.tree_formulas import implies, template
from proofs.provers.tree_induction.function_facts import FunctionFacts
from proofs.provers.tree_induction.number_encoding import NumberEncoding, Values, no_term
from proofs.smt.number_terms import Atom, NumberTerm
from proofs.smt.solver import ask
from proofs.smt.truth_terms import all_of, implication, negation

_EFFORT = 300_000
_FIRST_ARGUMENTS = (0, 1, 2)  # where a sequence may start
_BASE_CASES, _LISTED = 9, 5  # terms that are evaluated, and that the solver is told
_X, _Y, _N = map(Variable, "xyn")


class _InductionStep(NumberEncoding):
    """The recurrence at one argument. It needs each call to be at a smaller one, from `first`."""

    def __init__(self, sequence: Defined, first: int, is_whole: bool) -> None:
        super().__init__()
        self._sequence, self._first = sequence, first
        self._sort = "Int" if is_whole else "Real"
        self.calls: dict[NumberTerm, NumberTerm] = {}  # the value at each argument
        self.has_whole_arguments = True  # as their form shows

    def term(self, x: NumberTerm) -> NumberTerm:
        symbol = self.symbol(self._sequence, self._sequence.name, "Int", self._sort)
        value = NumberTerm.of(Atom(f"({symbol} {x.written('Int')})", self._sort))
        return self.calls.setdefault(x, value)

    def recurrence(self, x: NumberTerm) -> tuple[NumberTerm, str]:
        """The right side of the definition at x, and the condition that it is defined."""
        self._at = x
        return self.with_needs(self.number, self._sequence.body, {self._sequence.parameters[0]: x})

    def other_number(self, node: Call | Aggregate | Coefficient, values: Values) -> NumberTerm:
        if node.function is not self._sequence:
            raise no_term(node)
        argument = self.number(node.args[0], values)
        self.has_whole_arguments &= argument.is_whole
        x = self.whole(argument)
        self.need(self.is_between(self._first, x, self._at - 1))
        return self.term(x)

    @staticmethod
    def is_between(low: int, x: NumberTerm, high: NumberTerm) -> str:
        return all_of(x.compared(">=", low), x.compared("<=", high))

    def follows(self, about: str, wanted: str, *given: str) -> Query | None:
        script = self.script(*given, negation(wanted))
        answer, query = ask(f"{self._sequence.name} {about}", script, "unsat", _EFFORT)
        return query if answer == "unsat" else None


class _Induction:
    """The inductions on one sequence, whose first `terms` are known from the argument `first`."""

    def __init__(self, sequence: Defined, first: int, terms: list[Rational]) -> None:
        self._sequence, self._first, self._terms = sequence, first, terms
        self.least: Rational | None = None
        step = _InductionStep(sequence, first, is_whole=True)
        is_whole = step.recurrence(step.natural("n"))[0].is_whole
        self.is_whole = is_whole and all(isinstance(term, int) for term in terms)

    def _step(self) -> tuple[_InductionStep, NumberTerm]:
        step = _InductionStep(self._sequence, self._first, self.is_whole)
        return step, step.natural("n") + self._first + len(self._terms)

    def _bounded_below(self, step: _InductionStep, last: NumberTerm) -> list[str]:
        if self.least is None:
            return []
        return [
            implication(step.is_between(self._first, x, last), value.compared(">=", self.least))
            for x, value in step.calls.items()
        ]

    def is_defined_and_at_least(self, least: Rational | None) -> Query | None:
        self.least = least
        step, n = self._step()
        value, is_defined = step.recurrence(n)
        bound = "true" if least is None else value.compared(">=", least)
        given = self._bounded_below(step, n - 1)
        return step.follows("is defined", all_of(is_defined, bound), *given)

    def rises_from(self, start: int) -> Query | None:
        """That f(n + 1) >= f(n), given that f rises between `start` and n."""
        step, n = self._step()
        given = [step.term(x).compared("==", step.recurrence(x)[0]) for x in (n, n + 1)]
        for (x, at_x), (y, at_y) in permutations(step.calls.items(), 2):
            in_order = all_of(step.is_between(start, x, y), y.compared("<=", n))
            given.append(implication(in_order, at_x.compared("<=", at_y)))
        wanted = step.term(n + 1).compared(">=", step.term(n))
        return step.follows("rises", wanted, *given, *self._bounded_below(step, n))


class SequenceFacts(NamedTuple):
    """What the solver is told of a sequence, and the steps that prove it."""

    facts: FunctionFacts
    steps: tuple[Step, ...]


def _first_terms(sequence: Defined) -> tuple[int, list[Rational]]:
    plain = PlainValues()
    for first in _FIRST_ARGUMENTS:
        arguments = range(first, first + _BASE_CASES + 1)
        try:
            terms = [plain_value(call(sequence, Constant(i)), {}, plain) for i in arguments]
        except Unproved:
            continue
        if all(isinstance(term, int | Fraction) for term in terms):
            return first, terms
    raise Unproved(f"{sequence.name} has no rational first terms")


def _is_whole_at_all_integers(sequence: Defined) -> bool:
    """Whether the recurrence plainly leads from integers to integers, even before it starts."""
    step = _InductionStep(sequence, 0, is_whole=True)
    return step.recurrence(step.integer("n"))[0].is_whole and step.has_whole_arguments


def _proved_facts(sequence: Defined) -> SequenceFacts:
    first, terms = _first_terms(sequence)
    induction = _Induction(sequence, first, terms[:_BASE_CASES])
    defined = induction.is_defined_and_at_least(min(terms))
    if not (defined := defined or induction.is_defined_and_at_least(None)):
        raise Unproved(f"z3 cannot show that {sequence.name} is defined for all n >= {first}")
    at_x, at_y, at_n = (call(sequence, variable) for variable in (_X, _Y, _N))
    in_range = compared(_X, ">=", Constant(first))
    always = [
        implies(compared(_X, "==", Constant(i)), compared(at_x, "==", Constant(term)))
        for i, term in enumerate(terms[:_LISTED], first)
    ]
    bound = ""
    if induction.least is not None:
        always.append(implies(in_range, compared(at_x, ">=", Constant(induction.least))))
        bound = f" and `{written(compared(at_n, '>=', Constant(induction.least)))}`"
    base = f"The terms up to `n == {first + _BASE_CASES}` were evaluated."
    text = (
        f"By induction on `n >= {first}`, `{written(at_n)}` is defined{bound}: its recurrence "
        f"calls it only at smaller whole numbers from {first}. {base}"
    )
    steps = [Step(text, INDUCTION, (defined,))]
    pairs: Node = TRUE
    falls = [i for i, (x, y) in enumerate(pairwise(terms), first + 1) if x > y]
    start = max(falls, default=first)
    if start < first + _LISTED and (rising := induction.rises_from(start)):
        in_order = template("z <= x <= y", z=Constant(start))
        pairs = implies(in_order, compared(at_x, "<=", at_y))
        statement = f"{sequence.name}(n + 1) >= {written(at_n)}"
        text = f"By induction on `n >= {start}`, the recurrence gives `{statement}`. {base}"
        steps.append(Step(text, INDUCTION, (rising,)))
    recurrence = compared(at_x, "==", substituted(sequence.body, {sequence.parameters[0]: _X}))
    facts = FunctionFacts(
        domain=template("x == floor(x) and x >= z", z=Constant(first)),
        takes_whole=True,
        gives_whole=induction.is_whole,
        is_natural=False,
        always=joined("and", always),
        steps=implies(in_range, recurrence),
        pairs=pairs,
        may_go_beyond=True,
        fits_all_integers=not induction.is_whole or _is_whole_at_all_integers(sequence),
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
